"""The growth exponent b of da/dt = Q·a^b, which Zhou takes as 1.

With c = b − 1, g(a) = (1 − (a/a_r)^−c) / c is straight in t, and tends to ln(a/a_r) as c tends to 0.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, TooLittleData, positive
from xl_fatigue.method.eifs.crack import Specimen, specimens
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text

# Three readings fix one specimen's b, and the spread among the specimens gives its error.
LEAST_READINGS = 3
# One specimen's b is sought this far on either side of 1, so that noise pushes the mean neither way.
_REACH = 3.0
_GRID = np.linspace(-1, 1, 13)

_TOO_FEW = Text(
    "A fit of b needs two specimens with {least} or more readings each, and the data "
    "have {count}. Add readings.",
    "拟合 b 至少需要 2 个试件各有 {least} 个以上的判读值，目前有 {count} 个这样的试件。请补充判读数据。",
)


class Exponent(NamedTuple):
    b: float
    lower: float
    upper: float


def _g(log_size: Array, c: ArrayLike) -> Array:
    """`log_size` is ln(a/a_r)."""
    nonzero = np.where(np.equal(c, 0), 1e-100, c)
    return np.asarray(-np.expm1(-nonzero * log_size) / nonzero)


def straightened(tested: list[Specimen], a_r: float, b: float) -> list[Specimen]:
    """The specimens with ln a_r + g in place of ln a, so that the method for b = 1 holds for them."""
    if b == 1:
        return tested
    log_a_r, result = math.log(positive("a_r", a_r)), []
    for one in tested:
        t, g = one.curve.t, _g(one.curve.log_a - log_a_r, b - 1)
        result.append(one._replace(curve=replace(one.curve, log_a=g + log_a_r, s_ta=(t - t.mean()) @ g)))
    return result


def fitted_exponent(tested: list[Specimen]) -> Exponent:
    from scipy.special import stdtrit

    # Two different sizes are equally straight at any b.
    curves = [
        one.curve
        for one in tested
        if one.curve.t.size >= LEAST_READINGS and np.count_nonzero(np.diff(one.curve.log_a)) > 1
    ]
    if len(curves) < 2:
        raise TooLittleData(_TOO_FEW.format(least=LEAST_READINGS, count=len(curves)), "a")
    counts = np.array([curve.t.size for curve in curves])
    starts, own = np.cumsum(counts) - counts, np.arange(counts.size)
    t = np.concatenate([curve.t - curve.t.mean() for curve in curves])
    log_size = np.concatenate([curve.log_a - curve.log_a.mean() for curve in curves])
    # All specimens at once, on a grid that closes in on the c at which g correlates best with t.
    best, reach = np.zeros(counts.size), _REACH
    for _ in range(8):
        trials = np.clip(best + reach * _GRID[:, None], -_REACH, _REACH)
        g = _g(log_size, np.repeat(trials, counts, axis=1))
        total, square, product = (np.add.reduceat(terms, starts, axis=1) for terms in (g, g * g, g * t))
        best = trials[(product / np.sqrt(square - total**2 / counts)).argmax(axis=0), own]
        reach *= _GRID[1] - _GRID[0]
    b, error = 1 + float(best.mean()), float(best.std(ddof=1)) / math.sqrt(best.size)
    half = error * float(stdtrit(best.size - 1, LEVEL))
    return Exponent(b, b - half, b + half)


def crack_b(specimen: Sequence[Hashable], stress: ArrayLike, t: ArrayLike, a: ArrayLike) -> Exponent:
    """The mean of each specimen's b at which g is straightest in t, and its 90% Student interval."""
    return fitted_exponent(specimens(specimen, stress, t, a))
