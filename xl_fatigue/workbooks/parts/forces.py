"""The forces to set on the test machine, from the specimen's section area."""

from xl_fatigue.cells.units import KSI
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.layout import Layout, Result, Setting, Step
from xl_fatigue.workbooks.kit.words import symbol
from xl_fatigue.workbooks.parts.log import Log

KN = symbol("kN")
_HINT = Text(
    "The area on which the stress is based. It gives the forces to set, and changes no other result.",
    "计算应力所依据的截面积。用于给出应设置的载荷，不影响其他结果。",
)


def area_setting(log: Log | None = None) -> Setting:
    """Of that log's specimens, or of all."""
    label = Text("Section area", "截面积")
    name, label = (f"area{log.suffix}", log.label(*label)) if log else ("area", label)
    return Setting(name, label, symbol("mm²"), hint=_HINT, counts=False)


def force(stress: str, area: str = "area") -> str:
    """In kN. Needs `stress_unit`."""
    return f'{stress}*IF(stress_unit="ksi",{KSI:.12f},1)*{area}/1000'


def add_forces(layout: Layout, log: Log, high: str = "", low: str = "", area: str = "area") -> list[str]:
    """Adds the forces of the log's load, or of these stresses, to the results. Returns their names."""
    ends = {
        "max": (high or log.s_max, log.label("Maximum force", "最大载荷")),
        "min": (low or f"{log.s_max}*{log.ratio}", log.label("Minimum force", "最小载荷")),
    }
    for end, (stress, label) in ends.items():
        name = f"force_{end}{log.suffix}"
        layout.steps.append(Step(name, force(stress, area), label, "F = σ·S₀", "0.000", always=True))
        layout.results.append(Result(name, label, name, KN, "#,##0.000", f"ISNUMBER({name})", always=True))
    return [f"force_{end}{log.suffix}" for end in ends]
