"""The flaw size and the economic life with confidence. Neither needs x_u."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, at_least, positive, probability, renaming
from xl_fatigue.method.eifs.crack import Specimen, specimens
from xl_fatigue.method.eifs.exponent import straightened
from xl_fatigue.method.eifs.levels import levels_of
from xl_fatigue.method.life.fit import life_fit_bound
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.method.life.likelihood import Regression
from xl_fatigue.method.life.sample import Sample, sample


def flaw_bound(tested: list[Specimen], a_r: float, b: float) -> float:
    levels = levels_of(straightened(tested, a_r, b))
    depths = [level.q * curve.ttci(a_r) for level in levels for curve in level.curves]
    with renaming(lives="t"):
        depth = life_fit_bound(depths, LEVEL, LEVEL)
    return a_r * math.exp(-depth if b == 1 else -math.log1p((b - 1) * depth) / (b - 1))


def eifs_95_95(
    specimen: Sequence[Hashable], stress: ArrayLike, t: ArrayLike, a: ArrayLike, a_r: float, b: float = 1.0
) -> float:
    """The flaw size that 95% of details stay under, with 95% confidence. Choose a_r before the test.

    It takes x_u = a_r, so that Q·TTCI is Weibull, with the 95/95 bound y. The flaw is a_r·exp(−y), or with
    the growth exponent b = 1 + c it is a_r·(1 + c·y)^(−1/c).
    """
    return flaw_bound(specimens(specimen, stress, t, a), a_r, float(at_least("b", b, 1)))


def times_to(tested: list[Specimen], size: float) -> tuple[Sample, Array]:
    """Each specimen's time to this size, and its ln σ."""
    return sample([one.curve.ttci(size) for one in tested]), np.log([one.stress for one in tested])


def eifs_life_bound(
    specimen: Sequence[Hashable],
    stress: ArrayLike,
    t: ArrayLike,
    a: ArrayLike,
    a_repair: float,
    design_stress: float,
    reliability: float = LEVEL,
    confidence: float = LEVEL,
) -> float:
    """The economic life with confidence: the lower Weibull S-N curve of the times to `a_repair`."""
    tested, x = specimens(specimen, stress, t, a), math.log(positive("design_stress", design_stress))
    levels = float(probability("reliability", reliability)), float(probability("confidence", confidence))
    with renaming(a_r="a_repair", lives="specimen", s_max="stress"):
        return Regression(*times_to(tested, a_repair), normal=False).lower_life(x, *levels)
