"""The general EIFS distribution, F(x) = exp(−(ln(x_u / x) / Qβ)^α), and what follows from it.

Zhou 2018, eqs. 6, 13, 14 and 16. Sizes are in mm; time is in the unit of 1/Q.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method import checks
from xl_fatigue.method.checks import (
    Array,
    OutsideModel,
    Real,
    TooLittleData,
    at_least,
    plain,
    positive,
    require,
    same_size,
)
from xl_fatigue.method.life.fit import life_fit_bound
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text

_ABOVE_X_U = Text(
    "Every EIFS must be below x_u = {x_u:g}. Choose a larger x_u.",
    "每个 EIFS 都必须小于 x_u = {x_u:g}。请增大 x_u。",
)
_TWO_VALUES = Text(
    "The confidence bound needs the EIFS of at least two specimens. Enter more values.",
    "求置信限至少需要 2 个试件的 EIFS。请继续输入。",
)
_NO_LEVEL = Text(
    "No stress level has been entered yet. Enter α, β and ε for each level.",
    "尚未输入应力水平。请输入各水平的 α、β 和 ε。",
)
_NO_Q = Text(
    "x_u must be below a_r, because Q = ln(a_r / x_u) / ε must be positive. Check both sizes.",
    "x_u 必须小于 a_r，因为 Q = ln(a_r / x_u) / ε 须为正。请核对这两个尺寸。",
)
_ALREADY = Text(
    "Too many details already have a flaw of this size at time 0, so this reliability is never met. "
    "Check the crack size, and whether x_u should be so far above it.",
    "0 时刻已有过多细节的缺陷达到该尺寸，无法满足该可靠度。请核对裂纹尺寸，以及 x_u 是否应比它大这么多。",
)


class Distribution(NamedTuple):
    alpha: float
    q_beta: float


def _log_depth(alpha: ArrayLike, q_beta: ArrayLike, level: Array) -> Array:
    """ln(x_u / x) for the flaw x that this share of details stays under."""
    return positive("q_beta", q_beta) * (-np.log(level)) ** (1 / positive("alpha", alpha))


def _hazard(log_depth: Array, alpha: ArrayLike, q_beta: ArrayLike) -> Array:
    return (np.maximum(log_depth, 0) / positive("q_beta", q_beta)) ** positive("alpha", alpha)


def eifs_95(x_u: ArrayLike, alpha: ArrayLike, q_beta: ArrayLike, probability: ArrayLike = LEVEL) -> Real:
    """The flaw size that 95% of details stay under. Zhou's eq. 16: it has no confidence term."""
    depth = _log_depth(alpha, q_beta, checks.probability("probability", probability))
    return plain(positive("x_u", x_u) * np.exp(-depth))


def eifs_bound(eifs: ArrayLike, x_u: float, probability: float = LEVEL, confidence: float = LEVEL) -> float:
    """An upper confidence bound on that flaw size, for given x_u and Q: ln(x_u / EIFS) is Weibull."""
    sizes, upper = positive("eifs", np.ravel(eifs)), float(positive("x_u", x_u))
    require(sizes < upper, "eifs", sizes, _ABOVE_X_U.format(x_u=upper))
    if sizes.size < 2:
        raise TooLittleData(_TWO_VALUES, "eifs")
    level = float(checks.probability("probability", probability))
    with checks.renaming(lives="eifs"):
        return upper * float(np.exp(-life_fit_bound(np.log(upper / sizes), level, confidence)))


def eifs_cdf(x: ArrayLike, x_u: ArrayLike, alpha: ArrayLike, q_beta: ArrayLike) -> Real:
    """The share of details whose initial flaw is at most x.

    >>> eifs_cdf(0.5, 0.5, 2.84, 6.739)
    1.0
    """
    with np.errstate(divide="ignore"):
        depth = np.log(positive("x_u", x_u)) - np.log(at_least("x", x, 0))
    return plain(np.exp(-_hazard(depth, alpha, q_beta)))


def eifs_pool(alpha: ArrayLike, beta: ArrayLike, epsilon: ArrayLike, a_r: float, x_u: float) -> Distribution:
    """The general α and Qβ: the means over the levels, each with Q = ln(a_r / x_u) / ε.

    >>> pooled = eifs_pool([4.2, 2.27, 2.04], [12024, 9593, 24812], [1089, 981, 1828], 0.9, 0.5)
    >>> round(pooled.alpha, 2), round(pooled.q_beta, 2)  # Zhou 2018, tables 3 and 4
    (2.84, 6.74)
    """
    shapes, scales = positive("alpha", np.ravel(alpha)), positive("beta", np.ravel(beta))
    shifts = positive("epsilon", np.ravel(epsilon))
    same_size(alpha=shapes.size, beta=scales.size, epsilon=shifts.size)
    if not shapes.size:
        raise TooLittleData(_NO_LEVEL, "alpha")
    growth = np.log(positive("a_r", a_r) / positive("x_u", x_u))
    if growth <= 0:
        raise OutsideModel(_NO_Q, "x_u", {None: x_u})
    return Distribution(float(shapes.mean()), float((growth / shifts * scales).mean()))


def eifs_life(
    a: ArrayLike,
    q: ArrayLike,
    x_u: ArrayLike,
    alpha: ArrayLike,
    q_beta: ArrayLike,
    reliability: ArrayLike = LEVEL,
) -> Real:
    """The time for which a crack stays under size a: the economic life, if a is the repair limit.

    >>> round(eifs_life(0.8, 6.739 / 37615, 0.5, 2.84, 6.739), -2)  # Zhou 2018, table 6
    15800.0
    """
    size, depth = positive("a", a), _log_depth(alpha, q_beta, checks.probability("reliability", reliability))
    growth = depth + np.log(size / positive("x_u", x_u))
    life = growth / positive("q", q)
    require(life >= 0, "a", size, _ALREADY)
    return plain(life)


def eifs_exceedance(
    a: ArrayLike, t: ArrayLike, q: ArrayLike, x_u: ArrayLike, alpha: ArrayLike, q_beta: ArrayLike
) -> Real:
    """The chance that a crack exceeds size a at time t: 1 − F(a · exp(−Q·t))."""
    depth = np.log(positive("x_u", x_u) / positive("a", a)) + positive("q", q) * at_least("t", t, 0)
    return plain(-np.expm1(-_hazard(depth, alpha, q_beta)))
