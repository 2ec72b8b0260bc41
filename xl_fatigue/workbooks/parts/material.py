"""The material's settings, and the stress-life model as formula text."""

from xl_fatigue.method.materials import ALUMINIUM, SHAPE_RANGE, TITANIUM
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import among, first_of, say
from xl_fatigue.workbooks.kit.layout import Bounds, Check, Column, Field, Layout, Step, Table

STRAIGHT_LINE = (3.5e3, 3.5e6)
ENOUGH_FAILURES, OUTLIER_LEVEL = 5, 0.01
# The names that the formulas know; the add-in knows more.
NAMES = {
    ALUMINIUM: (
        "al",
        "aluminium",
        "aluminum",
        "铝",
        "铝合金",
        "2024-t3",
        "2024-t351",
        "7075-t6",
        "7475-t7351",
        "al-li-s4",
    ),
    TITANIUM: ("ti", "titanium", "钛", "钛合金", "tc4", "ti-6al-4v"),
}
# The add-in's argument: a name and two blanks, or three constants.
MATERIAL = "x_material"
MODEL = Text(
    "Life follows N = 1e5·(A/A_DFR)^(−1/lg S), A = σa·σm0/(σm0 − σm); DFR is σmax at R = 0.06 for 1e5 "
    "cycles, 95/95.",
    "寿命按等寿命线与 S-N 直线计算；DFR 为 R = 0.06、1e5 次循环、95/95 时的最大应力。",
)
AMPLITUDE = "A = σa·σm0 / (σm0 − σm)"

_CUSTOM = among("v_material", ("custom", "自定义"))
_LOW, _HIGH = SHAPE_RANGE
_CONSTANTS = (
    (
        "alpha",
        "α",
        "",
        Text("Weibull shape α", "形状参数"),
        Bounds(f"AND({{x}}>={_LOW},{{x}}<={_HIGH})", f"{_LOW:g} – {_HIGH:g}"),
    ),
    ("s", "S", "", Text("S-N slope parameter S", "斜率参数"), Bounds("{x}>1", "> 1")),
    ("s_m0", "σm0", "MPa", Text("Intercept σm0", "等寿命线交点"), Bounds("{x}>N(v_s)", "> S")),
)


def amplitude(s_max: str, ratio: str = "0.06") -> str:
    return f"({s_max}*(1-{ratio})/2*w_s_m0/(w_s_m0-{s_max}*(1+{ratio})/2))"


def stress(equivalent: str, ratio: str = "0.06") -> str:
    return f"(2*{equivalent}*w_s_m0/(w_s_m0*(1-{ratio})+{equivalent}*(1+{ratio})))"


def amplitude_at(life: str, rated: str = "w_rated") -> str:
    """The equivalent amplitude that gives this life."""
    return f"({rated}*(100000/{life})^LOG10(w_s))"


def life_at(equivalent: str, rated: str = "w_rated") -> str:
    return f"(100000*({rated}/{equivalent})^(1/LOG10(w_s)))"


def mean_too_high(s_max: str, ratio: str = "0.06") -> str:
    return f"AND(ISNUMBER(w_s_m0),ISNUMBER({ratio}),N({s_max})*(1+N({ratio}))/2>=N(w_s_m0))"


def mean_check(s_max: str, label: Text, ratio: str = "0.06") -> Check:
    words = say(
        f"{label.en}: its mean stress is at or above σm0, outside the model. Check it and the material.",
        f"{label.zh}的平均应力达到或超过 σm0，超出模型范围。请检查该值和材料。",
    )
    return Check("stop", mean_too_high(s_max, ratio), words)


def add_material(layout: Layout) -> None:
    hint = Text(
        "Al or Ti. For any other, choose custom and enter α, S and σm0 from your handbook.",
        "Al（铝合金）或 Ti（钛合金）。其他材料请选 custom，并填写手册中的 α、S、σm0。",
    )
    layout.fields.append(
        Field("material", Text("Material", "材料"), bounds=None, choices=("Al", "Ti", "custom"), hint=hint)
    )
    layout.steps.append(Step("w_custom", Text("Own constants", "自定义材料"), _CUSTOM, always=True))
    arguments = []
    for index, (name, symbol, unit, label, bounds) in enumerate(_CONSTANTS):
        custom = Text(f"Custom {symbol}", f"自定义{label.zh}")
        layout.fields.append(Field(name, custom, unit, bounds, needed="w_custom", hint=hint))
        cases = [(among("v_material", names), f"{known[index]:g}") for known, names in NAMES.items()]
        known = f"Al {ALUMINIUM[index]:g}, Ti {TITANIUM[index]:g}"
        layout.steps.append(
            Step(f"w_{name}", label, first_of([("w_custom", f"v_{name}"), *cases]), known, always=True)
        )
        passed = first_of([("w_custom", f"in_{name}")], "in_material" if index == 0 else '""')
        arguments.append((f"@k={index + 1}", passed))
    title = Text("Material for the add-in", "传给插件的材料")
    layout.hidden_tables.append(Table("material", title, 3, (Column(MATERIAL, title, first_of(arguments)),)))
    layout.checks += [
        Check(
            "stop",
            'AND(v_material<>"",NOT(w_custom),v_alpha&v_s&v_s_m0<>"")',
            say(
                "A named material and custom constants are both entered. Choose custom, or clear the "
                "constants.",
                "同时填写了材料名和自定义常数。请把材料选为 custom，或清除这些常数。",
            ),
        ),
        Check(
            "unread",
            'AND(v_material<>"",NOT(w_custom),w_alpha="")',
            say(
                "The formulas do not know this material. Choose Al, Ti or custom.",
                "普通公式不认识该材料。请选择 Al、Ti 或 custom。",
            ),
        ),
    ]
