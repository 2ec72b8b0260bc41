"""Probability distributions, with Excel's domains. `scipy.special` is imported when one is first used."""

import math
from collections.abc import Callable

from xl_fatigue.formula.library.declaration import Builtin, require
from xl_fatigue.formula.values import DIV0, Failed, unsupported

_MOST_FREEDOM = 10**10


def special(name: str, *numbers: float) -> float:
    import scipy.special

    return float(getattr(scipy.special, name)(*numbers))


def _freedom(*counts: int) -> None:
    require(all(1 <= count <= _MOST_FREEDOM for count in counts))


def _normal(x: float, mean: float = 0.0, deviation: float = 1.0, cumulative: bool = True) -> float:
    require(deviation > 0)
    z = (x - mean) / deviation
    return special("ndtr", z) if cumulative else math.exp(-z * z / 2) / (deviation * math.sqrt(math.tau))


def _normal_inverse(p: float, mean: float = 0.0, deviation: float = 1.0) -> float:
    require(0 < p < 1 and deviation > 0)
    return mean + deviation * special("ndtri", p)


def _lognormal(x: float, mean: float, deviation: float, cumulative: bool = True) -> float:
    require(x > 0)
    return _normal(math.log(x), mean, deviation, cumulative) / (1 if cumulative else x)


def _weibull(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and shape > 0 and scale > 0)
    if x == 0 and shape <= 1 and not cumulative:
        raise unsupported("WEIBULL.DIST(0,…)")
    hazard = math.pow(x / scale, shape)
    if cumulative:
        return -math.expm1(-hazard)
    return shape / scale * math.pow(x / scale, shape - 1) * math.exp(-hazard)


def _exponential(x: float, rate: float, cumulative: bool) -> float:
    require(x >= 0 and rate > 0)
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


def _gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and shape > 0 and scale > 0)
    if cumulative:
        return special("gammainc", shape, x / scale)
    if x == 0 and shape == 1:
        raise unsupported("GAMMA.DIST(0,1,…)")
    return math.exp(special("xlogy", shape - 1, x / scale) - x / scale - math.lgamma(shape)) / scale


def _gamma_inverse(p: float, shape: float, scale: float) -> float:
    require(0 <= p < 1 and shape > 0 and scale > 0)
    return scale * special("gammaincinv", shape, p)


def _log_gamma(x: float) -> float:
    require(x > 0)
    return special("gammaln", x)


def _chi_square_above(x: float, freedom: int) -> float:
    require(x >= 0 and 1 <= freedom <= _MOST_FREEDOM)
    return special("chdtrc", freedom, x)


def _chi_square_above_inverse(p: float, freedom: int) -> float:
    require(0 < p <= 1 and 1 <= freedom <= _MOST_FREEDOM)
    return special("chdtri", freedom, p)


def student(x: float, freedom: int, cumulative: bool = True) -> float:
    _freedom(freedom)
    if cumulative:
        return special("stdtr", freedom, x)
    log_height = -(freedom + 1) / 2 * math.log1p(x * x / freedom) - special("betaln", 0.5, freedom / 2)
    return math.exp(log_height) / math.sqrt(freedom)


def _student_tails(x: float, freedom: int, tails: int = 2) -> float:
    require(x >= 0 and tails in (1, 2))
    return tails * student(-x, freedom)


def _student_inverse(p: float, freedom: int) -> float:
    require(0 < p < 1 and 1 <= freedom <= _MOST_FREEDOM)
    return 0.0 if p == 0.5 else special("stdtrit", freedom, p)


def _student_two_tailed_inverse(p: float, freedom: int) -> float:
    return -_student_inverse(p / 2, freedom)


def _student_half_width(level: float, deviation: float, size: int) -> float:
    require(0 < level < 1 and deviation > 0 and size >= 1)
    if size == 1:
        raise Failed(DIV0)
    return deviation / math.sqrt(size) * _student_two_tailed_inverse(level, size - 1)


def _fisher_inverse(p: float, first: int, second: int) -> float:
    require(0 <= p < 1)
    _freedom(first, second)
    return special("fdtri", first, second, p)


def _fisher_above_inverse(p: float, first: int, second: int) -> float:
    """By the reciprocal, since 1 - p would lose a small p."""
    require(0 < p <= 1)
    _freedom(first, second)
    return 0.0 if p == 1 else 1 / special("fdtri", second, first, p)


def _beta(x: float, a: float, b: float, cumulative: bool, low: float = 0.0, high: float = 1.0) -> float:
    require(a > 0 and b > 0 and low <= x <= high and low < high)
    share = (x - low) / (high - low)
    if cumulative:
        return special("betainc", a, b, share)
    if (share, a) == (0, 1) or (share, b) == (1, 1):
        raise unsupported("BETA.DIST(0,1,…)")
    logs = special("xlogy", a - 1, share) + special("xlog1py", b - 1, -share) - special("betaln", a, b)
    return math.exp(logs) / (high - low)


def _beta_inverse(p: float, a: float, b: float, low: float = 0.0, high: float = 1.0) -> float:
    require(0 < p < 1 and a > 0 and b > 0 and low < high)
    return low + (high - low) * special("betaincinv", a, b, p)


def _binomial(successes: int, trials: int, p: float, cumulative: bool) -> float:
    require(0 <= successes <= trials < 2**31 and 0 <= p <= 1)
    misses = trials - successes
    if cumulative:
        return special("betainc", misses, successes + 1, 1 - p) if misses else 1.0
    ways = -math.log(trials + 1) - special("betaln", misses + 1, successes + 1)
    return math.exp(ways + special("xlogy", successes, p) + special("xlog1py", misses, -p))


_DECLARED: dict[str, tuple[str, Callable[..., float]]] = {
    "NORMSDIST": ("n", _normal),
    "NORM.S.DIST": ("nb", lambda z, cumulative: _normal(z, cumulative=cumulative)),
    "NORMDIST NORM.DIST": ("nnnb", _normal),
    "NORMSINV NORM.S.INV": ("n", _normal_inverse),
    "NORMINV NORM.INV": ("nnn", _normal_inverse),
    "LOGNORMDIST": ("nnn", _lognormal),
    "LOGNORM.DIST": ("nnnb", _lognormal),
    "LOGINV LOGNORM.INV": ("nnn", lambda *arguments: math.exp(_normal_inverse(*arguments))),
    "WEIBULL WEIBULL.DIST": ("nnnb", _weibull),
    "EXPON.DIST": ("nnb", _exponential),
    "GAMMADIST GAMMA.DIST": ("nnnb", _gamma),
    "GAMMAINV GAMMA.INV": ("nnn", _gamma_inverse),
    "GAMMALN GAMMALN.PRECISE": ("n", _log_gamma),
    "CHISQ.DIST": ("nib", lambda x, freedom, cumulative: _gamma(x, freedom / 2, 2, cumulative)),
    "CHISQ.INV": ("ni", lambda p, freedom: _gamma_inverse(p, freedom / 2, 2)),
    "CHIDIST CHISQ.DIST.RT": ("ni", _chi_square_above),
    "CHIINV CHISQ.INV.RT": ("ni", _chi_square_above_inverse),
    "T.DIST": ("nib", student),
    "T.DIST.RT": ("ni", lambda x, freedom: student(-x, freedom)),
    "T.DIST.2T": ("ni", _student_tails),
    "TDIST": ("nii", _student_tails),
    "T.INV": ("ni", _student_inverse),
    "TINV T.INV.2T": ("ni", _student_two_tailed_inverse),
    "CONFIDENCE.T": ("nni", _student_half_width),
    "F.INV": ("nii", _fisher_inverse),
    "FINV F.INV.RT": ("nii", _fisher_above_inverse),
    "BETA.DIST": ("nnnb?nn", _beta),
    "BETAINV BETA.INV": ("nnn?nn", _beta_inverse),
    "BINOMDIST BINOM.DIST": ("iinb", _binomial),
}
FUNCTIONS = {name: Builtin(*declared) for names, declared in _DECLARED.items() for name in names.split()}
