"""A header that names a unit is believed: the call is refused unless that unit can be right."""

from decimal import Decimal
from itertools import takewhile

import numpy as np

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.errors import UNREADABLE, Refused
from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.ranges import may_be_header
from xl_fatigue.cells.units import unit_of
from xl_fatigue.text import Text

_OURS = {"life": Text("cycles", "循环次数"), "stress": Text("MPa", "MPa"), "length": Text("mm", "mm")}
_OTHER_UNIT = Text(
    "names another unit, but this calculation is in {unit}. Convert the values, and correct the header.",
    "标明了其他单位，而本计算以{unit}为单位。请换算数值，并改正表头。",
)
_TWO_UNITS = Text(
    "names another unit than the header of {other}. Convert one of them.",
    "标明的单位与 {other} 的表头不同。请换算其中之一。",
)


def _material_is_named(given: Arguments) -> bool:
    material = given.parameters.get("material")
    if not (material and material.fixes_unit) or given.omitted("material"):
        return False
    return not np.isfinite(given["material"].numbers("stress").values).any()


def refuse_other_units(given: Arguments) -> None:
    first: dict[str, tuple[str, Decimal | str]] = {}
    for name, parameter in given.parameters.items():
        kind = "life" if name == "cycles" else parameter.quantity
        if (
            kind not in _OURS
            or not isinstance(given.raw.get(name), list | tuple | np.ndarray)
            or str not in given[name].types
        ):
            continue
        for index, cell in enumerate(
            takewhile(lambda cell: is_blank(cell) or may_be_header(cell), given[name].cells)
        ):
            unit = unit_of(cell, kind) if isinstance(cell, str) else None
            # Blocks may be flights or hours, and cycles are counted per block. Neither may be in thousands.
            if unit is None or (name in ("blocks", "cycles") and isinstance(unit, str)):
                continue
            if unit != 1 and (_material_is_named(given) if kind == "stress" else parameter.fixes_unit):
                raise Refused(given[name].error(UNREADABLE, _OTHER_UNIT.format(unit=_OURS[kind]), index))
            other, its_unit = first.setdefault(kind, (name, unit))
            if unit != its_unit and not (isinstance(unit, str) and isinstance(its_unit, str)):
                raise Refused(given[name].error(UNREADABLE, _TWO_UNITS.format(other=other), index))
