"""Every cell function, in the order of the reference."""

from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.functions import design, eifs, life, rating, sn_curve, support


def find(name: str) -> Function | None:
    return _BY_ANY_NAME.get(name.strip().upper())


GROUPS = {
    life.GROUP: life.FUNCTIONS,
    rating.GROUP: rating.FUNCTIONS,
    sn_curve.GROUP: sn_curve.FUNCTIONS,
    design.GROUP: design.FUNCTIONS,
    eifs.GROUP: eifs.FUNCTIONS,
    support.GROUP: support.functions(find),
}
FUNCTIONS: dict[str, Function] = {function.name: function for group in GROUPS.values() for function in group}
_BY_ANY_NAME = FUNCTIONS | {alias: function for function in FUNCTIONS.values() for alias in function.aliases}
