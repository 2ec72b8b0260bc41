"""Logic, and questions about a value."""

from collections.abc import Callable
from functools import partial

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula.grid import Grid, each
from xl_fatigue.formula.library.aggregates import entries
from xl_fatigue.formula.library.declaration import Builtin
from xl_fatigue.formula.sheet import Area, Operand, first_value
from xl_fatigue.formula.values import (
    DELIBERATE_NA,
    NA,
    VALUE,
    Failed,
    Scalar,
    plain_number,
    to_integer,
    to_truth,
    unsupported,
)

_ERROR_TYPES = (
    "#NULL!",
    "#DIV/0!",
    "#VALUE!",
    "#REF!",
    "#NAME?",
    "#NUM!",
    "#N/A",
    "#GETTING_DATA",
    "#SPILL!",
)


def _truths(operands: tuple[Operand, ...]) -> list[bool]:
    truths = []
    for operand in operands:
        if isinstance(operand, Area | Grid):
            truths += [to_truth(value) for value in entries(operand) if not isinstance(value, str | None)]
        # Excel passes over a word, but refuses a number written as text.
        elif (
            not isinstance(operand, str)
            or operand.upper() in ("TRUE", "FALSE")
            or plain_number(operand) is not None
        ):
            truths.append(to_truth(operand))
    if not truths:
        raise Failed(VALUE)
    return truths


def _error_type(value: Scalar) -> Scalar:
    if not isinstance(value, CellError):
        return NA
    if value.code == "#CALC!":
        return 14
    if value.code not in _ERROR_TYPES:
        raise unsupported(f"ERROR.TYPE({value.code})")
    return _ERROR_TYPES.index(value.code) + 1


def _is_na(value: Scalar) -> bool:
    return isinstance(value, CellError) and value.code == NA.code


def _has_parity(remainder: int, operand: Operand) -> Operand:
    """ISEVEN and ISODD take an array, but neither a range nor a boolean."""
    if isinstance(operand, Area) and not operand.is_cell:
        return VALUE
    test = Builtin(
        "v", lambda value: VALUE if isinstance(value, bool) else to_integer(value) % 2 == remainder
    )
    return test.apply([operand if isinstance(operand, Grid) else first_value(operand)])


def _keeping(name: str, keep: Callable[[Scalar], Scalar]) -> Builtin:
    """N and T. Given a range, Excel takes its first cell and LibreOffice each, so that is refused."""

    def compute(operand: Operand) -> Operand:
        if isinstance(operand, Area) and not operand.is_cell:
            raise unsupported(f"{name}(A1:A9)")
        values = operand if isinstance(operand, Grid) else first_value(operand)
        return each(lambda value: value if isinstance(value, CellError) else keep(value), [values])

    return Builtin("r", compute)


FUNCTIONS = {
    "TRUE": Builtin("", lambda: True),
    "FALSE": Builtin("", lambda: False),
    "NA": Builtin("", lambda: DELIBERATE_NA),
    "AND": Builtin("r*r", lambda *operands: all(_truths(operands))),
    "OR": Builtin("r*r", lambda *operands: any(_truths(operands))),
    "XOR": Builtin("r*r", lambda *operands: sum(_truths(operands)) % 2 == 1),
    "NOT": Builtin("b", lambda truth: not truth),
    "ISBLANK": Builtin("e", lambda value: value is None),
    "ISNUMBER": Builtin("e", lambda value: isinstance(value, float)),
    "ISTEXT": Builtin("e", lambda value: isinstance(value, str)),
    "ISNONTEXT": Builtin("e", lambda value: not isinstance(value, str)),
    "ISLOGICAL": Builtin("e", lambda value: isinstance(value, bool)),
    "ISERROR": Builtin("e", lambda value: isinstance(value, CellError)),
    "ISERR": Builtin("e", lambda value: isinstance(value, CellError) and not _is_na(value)),
    "ISNA": Builtin("e", _is_na),
    "ISEVEN": Builtin("r", partial(_has_parity, 0)),
    "ISODD": Builtin("r", partial(_has_parity, 1)),
    "ERROR.TYPE": Builtin("e", _error_type),
    "N": _keeping("N", lambda value: float(value) if isinstance(value, float | bool) else 0.0),
    "T": _keeping("T", lambda value: value if isinstance(value, str) else ""),
}
