"""Every cell function, in the order of the reference."""

from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.functions import design, eifs, life, rating, sn_curve, support


def find(name: str) -> Function | None:
    return _BY_ANY_NAME.get(name.strip().upper())


FUNCTIONS: dict[str, Function] = {
    function.name: function
    for group in (
        life.FUNCTIONS,
        rating.FUNCTIONS,
        sn_curve.FUNCTIONS,
        design.FUNCTIONS,
        eifs.FUNCTIONS,
        support.functions(find),
    )
    for function in group
}
_BY_ANY_NAME = FUNCTIONS | {alias: function for function in FUNCTIONS.values() for alias in function.aliases}
