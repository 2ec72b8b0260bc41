"""The safe life of lognormal lives."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import OutsideModel, TooLittleData, at_least, positive, probability
from xl_fatigue.method.life.known_shape import LEVEL, half_chi_squared
from xl_fatigue.method.life.likelihood import NO_ROOT, Regression
from xl_fatigue.method.life.sample import Sample, sample
from xl_fatigue.method.roots import root_from
from xl_fatigue.text import Text

_TWO_LIVES = Text(
    "At least two different lives are needed to estimate σ. Enter more lives, or give the argument sigma.",
    "估计 σ 至少需要 2 个不同的寿命。请继续输入，或给出 sigma。",
)


def _lower_mean(tested: Sample, sigma: float, confidence: float) -> float:
    """The lower bound on the mean of lg N, with σ known."""
    from scipy.special import log_ndtr, ndtri

    logs = np.log10(tested.lives)
    if not tested.censored:
        return float(logs.mean() - sigma * ndtri(confidence) / math.sqrt(logs.size))
    # Against their summed hazard, failures are a unit Poisson process.
    needed = float(half_chi_squared(tested.failures, confidence, censored=True))

    def excess(mean: float) -> float:
        return -float(log_ndtr((mean - logs) / sigma).sum()) - needed

    start = float(logs.max())
    return root_from(excess, start, math.copysign(sigma, excess(start)), excess(start))


def life_lognormal(
    lives: ArrayLike,
    sigma: float | None = None,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    reliability: float = LEVEL,
    confidence: float = LEVEL,
) -> float:
    """The life at a reliability and confidence. `sigma` is that of lg N, and is estimated if not given.

    With no survivor it is exact: lg N = ȳ − σ(z + z_C/√n), or ȳ − s·t′(C; n − 1, z√n)/√n.

    >>> round(life_lognormal([1e5], 0.2, reliability=0.5, confidence=0.8413447))  # one σ below 1e5
    63096
    """
    from scipy.special import nctdtrit, ndtri

    tested, factor = sample(lives, failed), float(at_least("s_t", s_t, 1))
    share, level = (
        float(probability("reliability", reliability)),
        float(probability("confidence", confidence)),
    )
    logs, z = np.log10(tested.lives), float(ndtri(share))
    if sigma is not None:
        bound = _lower_mean(tested, float(positive("sigma", sigma)), level) - z * sigma
    elif tested.censored:
        return Regression(tested, None, normal=True).lower_life(0.0, share, level) / factor
    elif np.ptp(logs) < 1e-12:
        raise (TooLittleData if logs.size < 2 else OutsideModel)(_TWO_LIVES, "lives")
    else:
        root_n = math.sqrt(logs.size)
        bound = logs.mean() - logs.std(ddof=1) * nctdtrit(logs.size - 1, z * root_n, level) / root_n
    if math.isnan(bound):
        raise OutsideModel(NO_ROOT, "lives")
    return float(10**bound / factor)
