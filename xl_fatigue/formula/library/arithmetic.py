"""Functions of single numbers."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Context, Decimal

from xl_fatigue.formula.library.declaration import Builtin, require
from xl_fatigue.formula.operators import power
from xl_fatigue.formula.values import DIV0, NUM, VALUE, Failed, Scalar, as_shown, to_number, unsupported

_WIDE = Context(prec=1000)


def rounded(number: Decimal, digits: int, rule: str = ROUND_HALF_UP) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-max(-330, min(digits, 330))), rule, _WIDE)


def _rounding(rule: str) -> Callable[..., float]:
    """Excel rounds the decimal digits it shows, so ROUND(2.675, 2) is 2.68."""
    return lambda number, digits=0: float(rounded(as_shown(number), digits, rule))


def _in_domain(function: Callable[..., float]) -> Callable[..., float]:
    def compute(*numbers: float) -> float:
        try:
            return function(*numbers)
        except ValueError:
            raise Failed(NUM) from None

    return compute


def _logarithm(number: float, base: float = 10.0) -> float:
    return math.log10(number) / math.log10(base)


def _remainder(number: float, divisor: float) -> float:
    remainder = number % divisor
    # MOD(1.5, 0.1) is 0 on paper and almost 0.1 in binary, and programs disagree on which to give.
    if not divisor.is_integer() and abs(divisor - remainder) < 1e-14 * abs(number):
        raise unsupported(f"MOD({number:g},{divisor:g})")
    return remainder


def _factorial(number: float) -> float:
    require(0 <= number < 171)
    return float(math.factorial(int(number)))


def _angle(x: float, y: float) -> float:
    if x == y == 0:
        raise Failed(DIV0)
    return math.atan2(y, x)


def _nearest_multiple(*given: Scalar) -> Scalar:
    if any(isinstance(value, bool) for value in given):
        return VALUE
    # A blank cell counts as 0, but a skipped argument gives #N/A, and the two look alike here.
    if None in given:
        raise unsupported("MROUND(,)")
    number, step = map(to_number, given)
    require(number * step >= 0)
    # Excel documents the direction at a midpoint as undefined for a fractional step.
    if not step.is_integer() and abs(number / step % 1 - 0.5) < 1e-9:
        raise unsupported(f"MROUND({number:g},{step:g})")
    return _multiple(ROUND_HALF_UP)(number, step)


def _multiple(rule: str) -> Callable[[float, float], float]:
    def compute(number: float, step: float) -> float:
        require(step >= 0 or number <= 0)
        if number == 0 or (step == 0 and rule != ROUND_FLOOR):
            return 0.0
        require(math.isfinite(number / step))
        return float(rounded(as_shown(number / step), 0, rule) * as_shown(step))

    return compute


_PLAIN: dict[str, Callable[[float], float]] = {
    "ABS": abs,
    "EXP": math.exp,
    "LN": math.log,
    "LOG10": math.log10,
    "SQRT": math.sqrt,
    "SIN": math.sin,
    "COS": math.cos,
    "TAN": math.tan,
    "ASIN": math.asin,
    "ACOS": math.acos,
    "ATAN": math.atan,
    "SINH": math.sinh,
    "COSH": math.cosh,
    "TANH": math.tanh,
    "DEGREES": math.degrees,
    "RADIANS": math.radians,
    "GAMMA": math.gamma,
}

FUNCTIONS = {
    **{name: Builtin("n", _in_domain(function)) for name, function in _PLAIN.items()},
    "FACT": Builtin("n", _factorial),
    "PI": Builtin("", lambda: math.pi),
    "SIGN": Builtin("n", lambda number: (number > 0) - (number < 0)),
    "LOG": Builtin("n?n", _in_domain(_logarithm)),
    "POWER": Builtin("nn", power),
    "MOD": Builtin("nn", _remainder),
    "INT": Builtin("n", _rounding(ROUND_FLOOR)),
    "TRUNC": Builtin("n?i", _rounding(ROUND_DOWN)),
    "ROUND": Builtin("ni", _rounding(ROUND_HALF_UP)),
    "ROUNDUP": Builtin("ni", _rounding(ROUND_UP)),
    "ROUNDDOWN": Builtin("ni", _rounding(ROUND_DOWN)),
    "CEILING": Builtin("nn", _multiple(ROUND_CEILING)),
    "FLOOR": Builtin("nn", _multiple(ROUND_FLOOR)),
    "MROUND": Builtin("vv", _nearest_multiple),
    "ATAN2": Builtin("nn", _angle),
}
