"""How one of Excel's functions takes its arguments."""

from collections.abc import Callable
from typing import Any

from xl_fatigue.formula.grid import Grid, each
from xl_fatigue.formula.sheet import Area, Operand, first_value
from xl_fatigue.formula.values import (
    NUM,
    Failed,
    Scalar,
    checked,
    error_for,
    settled,
    to_integer,
    to_number,
    to_text,
    to_truth,
    unsupported,
)
from xl_fatigue.text import Text

_ARRAY_OF_PLACES = Text("an array of row or column numbers", "以数组给出的行号或列号")
_MOST_ARGUMENTS = 255
_RANGE_KINDS = "ra"
_READERS: dict[str, Callable[[Any], object]] = {
    "n": to_number,
    "i": to_integer,
    "p": to_integer,
    "t": to_text,
    "b": to_truth,
    "v": checked,
    **dict.fromkeys("e" + _RANGE_KINDS, lambda operand: operand),
}


class Builtin:
    """`signature` has a letter for each argument; those after "?" are optional, those after "*" repeat.

    One value, or each of an array in turn: n number, i integer, t text, b boolean, v any but an error,
    e any. p is an integer place, of which Excel takes an array whole or not by rules we cannot check.
    Whole: r a range, an array or a value; a the same, evaluated as an array even in an ordinary
    formula. `guarded` functions take arrays for their single values only in an array formula.
    """

    def __init__(
        self,
        signature: str,
        compute: Callable[..., Operand],
        *,
        guarded: bool = False,
        uses_dates: bool = False,
    ) -> None:
        fixed, _, repeated = signature.partition("*")
        required, _, optional = fixed.partition("?")
        self.kinds = (required + optional + repeated * _MOST_ARGUMENTS)[:_MOST_ARGUMENTS]
        self.counts = range(len(required), len(self.kinds) + 1, len(repeated) or 1)
        self.takes_ranges = any(kind in _RANGE_KINDS for kind in signature)
        self.guarded = guarded
        self.uses_dates = uses_dates
        self._compute = compute
        self._readers = [_READERS[kind] for kind in self.kinds]

    def apply(self, operands: list[Operand]) -> Operand:
        arrays = {
            place: operand
            for place, operand in enumerate(operands)
            if isinstance(operand, Grid) and self.kinds[place] not in _RANGE_KINDS
        }
        if not arrays:
            return self._once(operands)
        if any(self.kinds[place] == "p" for place in arrays):
            raise unsupported(_ARRAY_OF_PLACES)

        def element(*values: Scalar) -> Scalar:
            chosen = list(operands)
            for place, value in zip(arrays, values, strict=True):
                chosen[place] = value
            return first_value(self._once(chosen))

        return each(element, list(arrays.values()))

    def _once(self, operands: list[Operand]) -> Operand:
        try:
            result = self._compute(
                *[read(operand) for read, operand in zip(self._readers, operands, strict=False)]
            )
        except (Failed, ArithmeticError) as fault:
            return error_for(fault)
        return result if isinstance(result, Grid | Area) else settled(result)


def require(condition: object) -> None:
    """#NUM! unless the arguments are in the function's domain."""
    if not condition:
        raise Failed(NUM)
