"""The S-N line fitted to lives at any stresses, with runouts, and its lower curve.

x is ln A(σmax, R), or ln σmax where the material has no S and σm0. The bound holds at each stress, and not at
all of them at once.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    Array,
    OutsideModel,
    Real,
    TooLittleData,
    at_least,
    choice,
    plain,
    positive,
    require,
)
from xl_fatigue.method.dfr.stress_life import N0, R0, amplitude, stress_at, stress_ratio
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.method.life.likelihood import NO_ROOT, Regression, reach
from xl_fatigue.method.life.sample import Sample, beside, sample
from xl_fatigue.method.materials import MaterialLike, constants, has_line, shape
from xl_fatigue.text import Text

SCATTERS = ("weibull", "known", "lognormal")
# A line flatter than this has no S worth the name.
_FLAT = -0.01
_Z_975 = 1.959963984540054

_ONE_RATIO = Text(
    "This stress ratio differs from the first one. "
    "Without a material, all ratios must be the same. Enter the material.",
    "该应力比与第一个应力比不同。未给出材料时，所有应力比必须相同。请给出材料。",
)
_NO_SHAPE = Text(
    'The scatter "known" takes α from the material, but no material is given. Enter the material.',
    '分散性取 "known"（已知）时 α 来自材料，但未给出材料。请填写材料。',
)
_NO_FALL = Text(
    "The data do not show that the life falls as the stress rises, so they give no DFR. "
    "Test over a wider range of stress.",
    "数据不足以表明寿命随应力升高而降低，无法求 DFR。请扩大应力范围。",
)


class SnFit(NamedTuple):
    """A figure that is unbounded is infinite, and one that does not apply is NaN."""

    b0: float
    b1: float
    sigma: float
    s: float
    s_lower: float
    s_upper: float
    p: float


def log_load(
    s_max: ArrayLike, ratio: ArrayLike, material: MaterialLike | None, first_ratio: float, prefix: str = ""
) -> Array:
    names = (f"{prefix}s_max", f"{prefix}ratio")
    if has_line(material):
        return np.log(amplitude(s_max, ratio, constants(material), names))
    ratios = stress_ratio(names[1], ratio)
    require(ratios == first_ratio, names[1], ratios, _ONE_RATIO)
    return np.log(positive(names[0], s_max)) + np.zeros_like(ratios)


def points(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike | None,
    failed: ArrayLike | None,
) -> tuple[Sample, Array]:
    """The lives, and the x of each."""
    tested = sample(lives, failed)
    stresses, ratios = beside(tested, s_max, ratio)
    loads = log_load(stresses, ratios, material, ratios[0])
    return tested, np.broadcast_to(loads, tested.started.size)[tested.started]


def fitted(tested: Sample, x: Array, material: MaterialLike | None, scatter: str) -> Regression:
    choice("scatter", scatter, SCATTERS)
    if scatter != "known":
        return Regression(tested, x, normal=scatter == "lognormal")
    if material is None:
        raise TooLittleData(_NO_SHAPE, "material")
    return Regression(tested, x, normal=False, sigma=1 / shape(material))


def sn_fit(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike | None = None,
    failed: ArrayLike | None = None,
    scatter: str = "weibull",
) -> SnFit:
    """ln N = b0 + b1·x + σW; S = 10^(−1/b1) with its 95% interval; and the p of the material's own S."""
    line = fitted(*points(lives, s_max, ratio, material, failed), material, scatter)
    slopes = (line.slope, line.slope_limit(_Z_975), line.slope_limit(-_Z_975))
    p = math.nan
    if has_line(material):
        p = math.erfc(abs(line.root_at_slope(-1 / math.log10(constants(material).s))) / math.sqrt(2))
    s, lower, upper = (10 ** (-1 / slope) if slope < _FLAT else math.inf for slope in slopes)
    return SnFit(line.intercept, line.slope, line.sigma, s, lower, upper, p)


def sn_life(
    at_s_max: ArrayLike,
    at_ratio: ArrayLike,
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike | None = None,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    scatter: str = "weibull",
) -> Real:
    """The 95/95 life at a load, on the lower curve of the fitted line."""
    line = fitted(*points(lives, s_max, ratio, material, failed), material, scatter)
    loads = log_load(at_s_max, at_ratio, material, np.ravel(ratio)[0], "at_")
    bounds = [line.lower_life(x, LEVEL, LEVEL) for x in loads.ravel().tolist()]
    return plain(np.reshape(bounds, loads.shape) / at_least("s_t", s_t, 1))


def sn_dfr(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    scatter: str = "weibull",
) -> float:
    """The stress at R = 0.06 at which the lower curve gives 1e5 cycles. It does not use the material's S."""
    known, log_life = constants(material), math.log(N0 * at_least("s_t", s_t, 1))
    line = fitted(*points(lives, s_max, ratio, known, failed), known, scatter)
    goal = line.guarded(LEVEL)
    if line.root_at_slope(0.0) > -goal:
        raise OutsideModel(_NO_FALL, "lives")
    estimate = (log_life - line.log_life(0.0, LEVEL)) / line.slope
    x = reach(lambda x: line.root_at_life(log_life, x, LEVEL), goal, estimate, line.sigma / 2 / line.slope)
    if math.isnan(x):
        raise OutsideModel(NO_ROOT, "lives")
    return float(stress_at(np.exp(x), R0, known))
