"""DFR from test lives."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    OutsideModel,
    TooLittleData,
    at_least,
    choice,
    positive,
    renaming,
    same_size,
)
from xl_fatigue.method.dfr.stress_life import N0, amplitude, dfr_from_life, dfr_life, life_factor
from xl_fatigue.method.life.known_shape import LEVEL, Factor, half_chi_squared, life_sr, n9595
from xl_fatigue.method.life.sample import sample
from xl_fatigue.method.materials import MaterialLike, constants
from xl_fatigue.text import Text

AXES = ("loglog", "semilog", "linear")

_NOT_FALLING = Text(
    "life does not fall as stress rises: N95/95 is {life_1:.0f} at {s_1:g} and {life_2:.0f} at {s_2:g}. "
    "Check which lives belong to which stress.",
    "寿命未随应力升高而降低：应力 {s_1:g} 时 N95/95 为 {life_1:.0f}，应力 {s_2:g} 时为 {life_2:.0f}。"
    "请核对寿命与应力的对应关系。",
)
_NEVER_REACHES = Text(
    "the line through the two points has no positive stress at 100000 cycles. Use loglog axes, "
    "or test a level with a longer life.",
    "过两点的直线在 100000 次循环处没有正应力。请用 loglog 坐标，或补做寿命更长的应力水平。",
)
_NONE_RUNNING = Text(
    "the target is not met and no specimen is running. Enter each running count, 0 if not started.",
    "尚未达到目标，且没有进行中的试件。请输入各进行中试件的循环数，未开始的填 0。",
)


def dfr_single(
    lives: ArrayLike,
    s_max: float,
    ratio: float,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    s_c: Factor = None,
    s_r: Factor = None,
) -> float:
    """Single-point DFR: the rating for which the model gives the tested N95/95. Chen 2016, eq. 5.

    >>> lives = [229846, 340122, 267432, 195697, 342748, 191576]
    >>> round(dfr_single(lives, 105, 0.06, "Al", 1.3, s_c="handbook", s_r="handbook"), 2)
    102.24
    """
    return float(dfr_from_life(n9595(lives, material, s_t, failed, s_c, s_r), s_max, ratio, material))


def dfr_two_point(
    lives_1: ArrayLike,
    s_max_1: float,
    lives_2: ArrayLike,
    s_max_2: float,
    material: MaterialLike,
    s_t: float = 1.0,
    axes: str = "loglog",
    failed_1: ArrayLike | None = None,
    failed_2: ArrayLike | None = None,
    s_c: Factor = None,
    s_r: Factor = None,
) -> float:
    """The stress at 1e5 cycles on the line through two (N95/95, σmax) points at R = 0.06. Yao 2009, 2.3.1.

    `semilog` is stress against lg N.
    """
    choice("axes", axes, AXES)
    s_1, s_2 = float(positive("s_max_1", s_max_1)), float(positive("s_max_2", s_max_2))
    with renaming(lives="lives_1", failed="failed_1"):
        life_1 = n9595(lives_1, material, s_t, failed_1, s_c, s_r)
    with renaming(lives="lives_2", failed="failed_2"):
        life_2 = n9595(lives_2, material, s_t, failed_2, s_c, s_r)
    if not (s_1 - s_2) * (life_1 - life_2) < 0:
        raise OutsideModel(_NOT_FALLING.format(life_1=life_1, s_1=s_1, life_2=life_2, s_2=s_2), "lives_2")
    if axes == "linear":
        share = (N0 - life_1) / (life_2 - life_1)
    else:
        share = math.log(N0 / life_1) / math.log(life_2 / life_1)
    stress = s_1 * (s_2 / s_1) ** share if axes == "loglog" else s_1 + (s_2 - s_1) * share
    if not stress > 0:
        raise OutsideModel(_NEVER_REACHES, "axes", {None: axes})
    return float(stress)


def dfr_pooled(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
) -> float:
    """DFR of specimens at mixed stresses: each life is moved to one stress along the model's line."""
    known, tested = constants(material), sample(lives, failed)
    size = tested.started.size
    loads = {"s_max": np.ravel(s_max), "ratio": np.ravel(ratio)}
    same_size(lives=size, **{name: values.size for name, values in loads.items() if values.size != 1})
    amplitudes = np.broadcast_to(amplitude(loads["s_max"], loads["ratio"], known), size)[tested.started]
    # At R = −1 the maximum stress is the equivalent amplitude. Which one is chosen does not matter.
    common = float(amplitudes.max())
    moved = tested.lives * life_factor(common / amplitudes, known)
    return dfr_single(moved, common, -1.0, known, s_t, tested.failed)


def dfr_run_to(
    target_dfr: float,
    lives: ArrayLike,
    running: ArrayLike,
    s_max: float,
    ratio: float,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
) -> float:
    """The count that every running specimen must reach unbroken for the single-point DFR to meet a target.

    0 where it is met already. A specimen that is past the count is credited with what it has run.
    This is a planning figure: stopping at the first moment a test passes gives less than 95% confidence.
    """
    alpha, ended = constants(material).alpha, sample(lives, failed, may_be_empty=True)
    counts = np.sort(at_least("running", np.ravel(running), 0))
    with renaming(dfr="target_dfr"):
        needed_life = float(dfr_life(target_dfr, s_max, ratio, material))
    scale = needed_life * at_least("s_t", s_t, 1) * life_sr(alpha)
    # In these units the target is met once the sum of all powers reaches χ²/2.
    banked, powers = ((ended.lives / scale) ** alpha).sum(), (counts / scale) ** alpha
    censored = ended.censored or bool(counts.any())
    if (ended.failures or censored) and (
        banked + powers.sum() >= half_chi_squared(ended.failures, LEVEL, censored=censored)
    ):
        return 0.0
    if not counts.size:
        raise TooLittleData(_NONE_RUNNING, "running")
    missing = half_chi_squared(ended.failures, LEVEL, censored=True) - banked
    # Raise the k lowest counts to one level and leave the rest; the lowest such level is the answer.
    levels = (missing - (powers.sum() - np.cumsum(powers))) / np.arange(1, counts.size + 1)
    return float(scale * levels.min() ** (1 / alpha))
