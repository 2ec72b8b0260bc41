"""Weibull life with the shape estimated from the sample."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, OutsideModel, TooLittleData, probability
from xl_fatigue.method.life.sample import Sample, sample
from xl_fatigue.method.roots import root_from
from xl_fatigue.text import Text

_TWO_FAILURES = Text(
    "At least two failures are needed to fit the Weibull shape, and the count so far is {failures}. "
    "Until then, use the material's α.",
    "拟合形状参数至少需要 2 个破坏数据，目前有 {failures} 个。在此之前请使用材料的 α。",
)
_TIED = Text(
    "All failures have the same value, so there is no scatter to fit. Check for copied entries.",
    "所有破坏数据都相同，没有可拟合的分散性。请检查是否误复制了数据。",
)
NO_BOUND = Text(
    "The confidence bound is too far from the data to be calculated. "
    "Check the reliability and the confidence, or test more specimens.",
    "置信限离数据太远，无法计算。请核对可靠度和置信度，或增加试件。",
)


class WeibullFit(NamedTuple):
    alpha: float
    beta: float


def maximum_likelihood(tested: Sample) -> WeibullFit:
    failures = tested.failures
    if failures < 2:
        raise TooLittleData(_TWO_FAILURES.format(failures=failures), "lives")
    # Measured from the longest life, no power of a life can overflow.
    powers = np.empty((3, tested.lives.size))
    logs = np.log(tested.lives, out=powers[1])
    top = float(logs[logs.argmax()])
    logs -= top
    broken = logs[tested.failed]
    if broken[broken.argmax()] - broken[broken.argmin()] < 1e-12:
        raise OutsideModel(_TIED, "lives")
    powers[0], powers[2] = 1.0, logs * logs
    mean = float(logs.dot(tested.failed)) / failures
    # Newton's method inside a bracket: ten times as fast here as a general root finder.
    low, high = -1 / mean, math.inf
    alpha = 1.5 * low
    for _ in range(200):
        total, first, second = powers.dot(np.exp(alpha * logs)).tolist()
        centre = first / total
        score = centre - mean - 1 / alpha
        step = score / (second / total - centre * centre + 1 / (alpha * alpha))
        if abs(step) < 1e-6 * alpha:
            # What this last step leaves is of the order of its square.
            alpha, log_mean = alpha - step, math.log(total / failures) - step * centre
            return WeibullFit(alpha, math.exp(top + log_mean / alpha))
        low, high = (alpha, high) if score < 0 else (low, alpha)
        alpha = alpha - step if low < alpha - step < high else (low + high) / 2
    raise ArithmeticError("the Weibull fit did not converge")


def life_fit(lives: ArrayLike, failed: ArrayLike | None = None) -> WeibullFit:
    """Maximum-likelihood shape α and scale β, with survivors. It needs two distinct failures.

    With two lives the estimate has a closed form, α = 2.39936 / ln(N₂ / N₁):

    >>> round(life_fit([1, math.e]).alpha, 5)
    2.39936
    """
    return maximum_likelihood(sample(lives, failed))


class Conditional(NamedTuple):
    """The distribution of z = α / α̂ given the sample's configuration, on an even grid of ln z.

    This is Lawless's conditional method.
    """

    fit: WeibullFit
    z: Array
    weights: Array
    log_sums: Array  # ln Σ (N / β̂)^(α̂ z)


def conditional(tested: Sample) -> Conditional:
    fit, failures = maximum_likelihood(tested), tested.failures
    residuals = fit.alpha * (np.log(tested.lives) - math.log(fit.beta))
    # The density of ln z is about 1/√r wide, with a left tail that falls as z^(r − 1).
    width = 1 / math.sqrt(failures)
    log_z = np.arange(-10 * width - 30 / (failures - 1), math.log1p(40 * width**2 + 12 * width), width / 40)
    z = np.exp(log_z)
    distinct, counts = np.unique(residuals, return_counts=True)
    below_top = distinct - distinct[-1]
    pieces = np.array_split(z, min(z.size, 1 + z.size * distinct.size // 1_000_000))
    sums = np.concatenate([np.exp(np.outer(piece, below_top)) @ counts for piece in pieces])
    log_sums = z * distinct[-1] + np.log(sums)
    log_density = (failures - 1) * log_z + z * residuals[tested.failed].sum() - failures * log_sums
    weights = np.exp(log_density - log_density.max())
    return Conditional(fit, z, weights / weights.sum(), log_sums)


def life_fit_bound(
    lives: ArrayLike, reliability: float, confidence: float, failed: ArrayLike | None = None
) -> float:
    """Lawless's conditional lower bound on the life at `reliability`, with the shape estimated.

    Exact for complete and failure-terminated samples; approximate for other censoring.
    """
    from scipy.special import gammainc

    log_hazard = math.log(-math.log(probability("reliability", reliability)))
    level = float(probability("confidence", confidence))
    tested = sample(lives, failed)
    given = conditional(tested)

    def excess_confidence(pivot: float) -> float:
        exponent = np.minimum(log_hazard + pivot * given.z + given.log_sums, 700)
        return float(given.weights @ gammainc(tested.failures, np.exp(exponent))) - level

    at_estimate = excess_confidence(-log_hazard)
    pivot = root_from(
        excess_confidence, -log_hazard, math.copysign(1.0, -at_estimate), at_estimate, doublings=40
    )
    # Past this reach the bound leaves the range of a float.
    if not abs(pivot) < 600 * given.fit.alpha:
        raise OutsideModel(NO_BOUND, "lives")
    return given.fit.beta * math.exp(-pivot / given.fit.alpha)
