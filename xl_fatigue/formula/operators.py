"""Excel's binary operators, on single values."""

import operator
from collections.abc import Callable

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula.values import (
    NUM,
    Failed,
    Scalar,
    as_shown,
    error_for,
    settled,
    to_number,
    to_text,
    unsupported,
)

Operator = Callable[[Scalar, Scalar], Scalar]

COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}

_RANK = {float: 0, str: 1, bool: 2}
_BLANK_BESIDE: dict[type, Scalar] = {float: 0.0, str: "", bool: False, type(None): 0.0}
_CANCELLED = 2.0**-50


def order(left: Scalar, right: Scalar) -> int:
    """Negative, zero or positive. Numbers come before text, and text before booleans."""
    if isinstance(left, float) and isinstance(right, float):
        if left != right and abs(left - right) < 1e-14 * abs(left) and as_shown(left) == as_shown(right):
            return 0
        return (left > right) - (left < right)
    if left is None or right is None:
        blank = _BLANK_BESIDE[type(right if left is None else left)]
        return order(blank if left is None else left, blank if right is None else right)
    if isinstance(left, str) and isinstance(right, str):
        return _text_order(left.lower(), right.lower())
    if type(left) is type(right):
        return bool(left) - bool(right)
    return _RANK[type(left)] - _RANK[type(right)]


def _text_order(left: str, right: str) -> int:
    if left and right and left != right:
        # Punctuation and Chinese sort by the PC's language, not by their codes.
        letters = (left + right).replace(" ", "")
        if not (letters.isascii() and letters.isalnum()):
            raise unsupported(f'"{left[:20]}" < "{right[:20]}"')
    return (left > right) - (left < right)


def _comparison(symbol: str) -> Operator:
    holds = COMPARISONS[symbol]
    needs_order = symbol not in ("=", "<>")

    def compare(left: Scalar, right: Scalar) -> Scalar:
        if isinstance(left, CellError):
            return left
        if isinstance(right, CellError):
            return right
        if isinstance(left, str) and isinstance(right, str) and not needs_order:
            return holds(left.lower() != right.lower(), 0)
        return holds(order(left, right), 0)

    return compare


def _arithmetic(compute: Callable[[float, float], float]) -> Operator:
    def apply(left: Scalar, right: Scalar) -> Scalar:
        try:
            return settled(compute(to_number(left), to_number(right)))
        except (Failed, ArithmeticError) as fault:
            return error_for(fault)

    return apply


def power(base: float, exponent: float) -> float:
    if base < 0 and not exponent.is_integer():
        root = 1 / exponent
        if abs(root - round(root)) < 1e-9 and round(root) % 2:
            raise unsupported(f"({base:g})^{exponent:g}")
        raise Failed(NUM)
    if base == 0 and exponent == 0:
        raise Failed(NUM)
    return float(base**exponent)


def _join(left: Scalar, right: Scalar) -> Scalar:
    try:
        return settled(to_text(left) + to_text(right))
    except Failed as failed:
        return failed.error


def _last_sum(left: float, right: float) -> float:
    total = left + right
    return 0.0 if abs(total) < _CANCELLED * abs(left) else total


OPERATORS: dict[str, Operator] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(power),
    "&": _join,
    **{symbol: _comparison(symbol) for symbol in COMPARISONS},
}

# When a formula's last step is + or - and all but rounding noise cancels, Excel gives exactly 0.
LAST_OPERATORS: dict[str, Operator] = {
    **OPERATORS,
    "+": _arithmetic(_last_sum),
    "-": _arithmetic(lambda left, right: _last_sum(left, -right)),
}
