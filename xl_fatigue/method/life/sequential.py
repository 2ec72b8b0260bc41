"""A test that may stop at any time.

Against the clock Σ N^α / β^α, failures are a unit Poisson process, and θ^r·exp((1 − θ)·clock) is a
martingale. The chance that it ever reaches 20 is 5%, however often the lab looks.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, at_least, choice
from xl_fatigue.method.life.known_shape import LEVEL, half_chi_squared, life_sr
from xl_fatigue.method.life.sample import power_norm, sample
from xl_fatigue.method.materials import MaterialLike, shape

PLANS = ("fixed", "sequential")
# Fixed for good: a lab that chose it after seeing the lives would lose the confidence.
THETA = 0.4


def boundary(failures: ArrayLike) -> Array:
    """b(k) = −(ln(1 − C) + k·ln θ) / (1 − θ)."""
    return np.asarray(-(math.log(1 - LEVEL) + np.multiply(failures, math.log(THETA))) / (1 - THETA))


def needed_sum(failures: int, plan: str, *, censored: bool) -> float:
    """The Σ (N/β)^α that shows β with 95% confidence under a plan."""
    choice("plan", plan, PLANS)
    if plan == "sequential":
        return float(boundary(failures if censored else failures - 1))
    return float(half_chi_squared(failures, LEVEL, censored=censored))


def life_sequential(
    lives: ArrayLike, material: MaterialLike, s_t: float = 1.0, failed: ArrayLike | None = None
) -> float:
    """N95/95 that holds whenever the test stops: (Σ N^α / b(k))^(1/α) / (S_T·S_R).

    k is r while any specimen survives or runs, and else r − 1.

    >>> round(life_sequential([229846, 340122, 267432, 195697, 342748, 191576], "Al", 1.3))
    85684
    """
    alpha, tested = shape(material), sample(lives, failed)
    needed = needed_sum(tested.failures, "sequential", censored=tested.censored)
    return float(
        power_norm(tested.lives, alpha) / needed ** (1 / alpha) / (at_least("s_t", s_t, 1) * life_sr(alpha))
    )
