"""Statistics that describe one sample, or compare two."""

import math
import statistics
from collections.abc import Callable

from xl_fatigue.formula.library.aggregates import mean, numbers, pairs, total
from xl_fatigue.formula.library.declaration import Builtin, require
from xl_fatigue.formula.library.distributions import special
from xl_fatigue.formula.sheet import Operand
from xl_fatigue.formula.values import DIV0, Failed


def _of_sample(function: Callable[[list[float]], float], *, positive: bool = False) -> Builtin:
    def compute(*operands: Operand) -> float:
        sample = numbers(operands)
        require(sample and (min(sample) > 0 or not positive))
        return function(sample)

    return Builtin("r*r", compute)


def _deviations(sample: list[float]) -> list[float]:
    centre = mean(sample)
    return [value - centre for value in sample]


def _products(first: list[float], second: list[float]) -> float:
    return total(a * b for a, b in zip(_deviations(first), _deviations(second), strict=True))


def _percentile(operand: Operand, level: float) -> float:
    sample = sorted(numbers([operand]))
    require(sample and 0 <= level <= 1)
    place = level * (len(sample) - 1)
    below = sample[math.floor(place)]
    return below + (sample[math.ceil(place)] - below) * (place % 1)


def _quartile(operand: Operand, quarter: float) -> float:
    require(quarter >= 0)
    return _percentile(operand, int(quarter) / 4)


def _correlation(first: Operand, second: Operand) -> float:
    ys, xs = pairs(first, second)
    if len(set(xs)) < 2 or len(set(ys)) < 2:
        raise Failed(DIV0)
    return _products(xs, ys) / math.sqrt(_products(xs, xs)) / math.sqrt(_products(ys, ys))


def _standard_error(known_y: Operand, known_x: Operand) -> float:
    ys, xs = pairs(known_y, known_x)
    slope = _products(xs, ys) / _products(xs, xs)
    residuals = [y - slope * x for x, y in zip(xs, ys, strict=True)]
    return math.sqrt(_products(residuals, residuals) / (len(xs) - 2))


def _variance(sample: list[float]) -> float:
    return _products(sample, sample) / (len(sample) - 1)


def _t_test(first: Operand, second: Operand, tails: int, kind: int) -> float:
    """`kind` 1 is paired, 2 assumes equal variances, and 3 is Welch's."""
    require(tails in (1, 2) and kind in (1, 2, 3))
    if kind == 1:
        differences = [a - b for a, b in zip(*pairs(first, second), strict=True)]
        gap, variance = mean(differences), _variance(differences) / len(differences)
        freedom = len(differences) - 1.0
    else:
        a, b = numbers([first]), numbers([second])
        gap, freedom = mean(a) - mean(b), len(a) + len(b) - 2.0
        variance = (_products(a, a) + _products(b, b)) / freedom * (1 / len(a) + 1 / len(b))
        if kind == 3:
            of_a, of_b = _variance(a) / len(a), _variance(b) / len(b)
            variance = of_a + of_b
            freedom = variance**2 / (of_a**2 / (len(a) - 1) + of_b**2 / (len(b) - 1))
    return tails * special("stdtr", freedom, -abs(gap) / math.sqrt(variance))


def _f_test(first: Operand, second: Operand) -> float:
    a, b = numbers([first]), numbers([second])
    below = special("fdtr", len(a) - 1, len(b) - 1, _variance(a) / _variance(b))
    return 2 * min(below, special("fdtr", len(b) - 1, len(a) - 1, _variance(b) / _variance(a)))


FUNCTIONS = {
    "MEDIAN": _of_sample(statistics.median),
    "GEOMEAN": _of_sample(statistics.geometric_mean, positive=True),
    "HARMEAN": _of_sample(lambda sample: 1 / mean([1 / value for value in sample]), positive=True),
    "DEVSQ": _of_sample(lambda sample: _products(sample, sample)),
    "AVEDEV": _of_sample(lambda sample: mean([abs(value) for value in _deviations(sample)])),
    **dict.fromkeys(("PERCENTILE", "PERCENTILE.INC"), Builtin("rn", _percentile)),
    **dict.fromkeys(("QUARTILE", "QUARTILE.INC"), Builtin("rn", _quartile)),
    **dict.fromkeys(("CORREL", "PEARSON"), Builtin("aa", _correlation)),
    "RSQ": Builtin("aa", lambda first, second: _correlation(first, second) ** 2),
    "STEYX": Builtin("aa", _standard_error),
    "T.TEST": Builtin("aaii", _t_test),
    "F.TEST": Builtin("aa", _f_test),
}
