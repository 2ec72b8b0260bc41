"""DFR from test lives."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    OutsideModel,
    Real,
    TooLittleData,
    at_least,
    choice,
    plain,
    positive,
    renaming,
    require,
)
from xl_fatigue.method.dfr.stress_life import N0, R0, amplitude, dfr_from_life, dfr_life, life_factor
from xl_fatigue.method.life.comparison import INTERVAL, group, life_compare
from xl_fatigue.method.life.known_shape import LEVEL, Factor, half_chi_squared, life_sr, n9595, specimen_count
from xl_fatigue.method.life.sample import Sample, beside, power_norm, sample
from xl_fatigue.method.life.sequential import PLANS, boundary, life_sequential, needed_sum
from xl_fatigue.method.materials import Material, MaterialLike, constants, has_line
from xl_fatigue.text import Text

_MOST_SPECIMENS = 10_000
AXES = ("loglog", "semilog", "linear")

_NOT_FALLING = Text(
    "The life does not fall as the stress rises: "
    "N95/95 is {life_1:.0f} at stress {s_1:g} and {life_2:.0f} at stress {s_2:g}. "
    "Check which lives belong to which stress.",
    "寿命未随应力升高而降低：应力 {s_1:g} 时 N95/95 为 {life_1:.0f}，应力 {s_2:g} 时为 {life_2:.0f}。"
    "请核对寿命与应力的对应关系。",
)
_NEVER_REACHES = Text(
    "The line through the two points has no positive stress at 100000 cycles. "
    "Use loglog axes, or test a stress level with a longer life.",
    "过两点的直线在 100000 次循环处没有正应力。请用 loglog 坐标，或补做寿命更长的应力水平。",
)
_LEAVES_THE_MODEL = Text(
    "The line through the two points gives a stress of {stress:.5g}, "
    "whose mean stress is beyond σm0 = {s_m0:g}. Test a stress level with a life nearer to 100000 cycles.",
    "过两点的直线给出 {stress:.5g}，其平均应力超过 σm0 = {s_m0:g}。请补做寿命更接近 100000 次的应力水平。",
)
_TOO_MANY = Text(
    "The sequential plan is calculated for at most 10,000 specimens. Enter a smaller number.",
    "序贯方案最多按 10000 个试件计算。请减小试件数。",
)
_NONE_RUNNING = Text(
    "The target is not met, and no specimen is running. "
    "Enter the cycles so far of each running specimen, or 0 for one that has not started.",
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
    if has_line(material):
        s_m0 = constants(material).s_m0
        if stress * (1 + R0) / 2 >= s_m0:
            raise OutsideModel(_LEAVES_THE_MODEL.format(stress=stress, s_m0=s_m0), "lives_2")
    return float(stress)


def at_one_load(
    lives: ArrayLike, s_max: ArrayLike, ratio: ArrayLike, known: Material, failed: ArrayLike | None
) -> tuple[Sample, float]:
    """The lives, each moved along the model's line to one equivalent amplitude; and that amplitude."""
    tested = sample(lives, failed)
    amplitudes = amplitude(*beside(tested, s_max, ratio), known)
    amplitudes = np.broadcast_to(amplitudes, tested.started.size)[tested.started]
    common = float(amplitudes.max())
    return tested._replace(lives=tested.lives * life_factor(common / amplitudes, known)), common


def dfr_pooled(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
) -> float:
    """DFR of specimens at mixed stresses: each life is moved to one stress along the model's line."""
    moved, common = at_one_load(lives, s_max, ratio, constants(material), failed)
    # At R = −1 the maximum stress is the equivalent amplitude.
    return dfr_single(moved.lives, common, -1.0, material, s_t, moved.failed)


def dfr_sequential(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
) -> float:
    """The DFR that holds whenever the test stops. Mixed stresses are pooled first.

    >>> round(dfr_sequential([229846, 340122, 267432, 195697, 342748, 191576], 105, 0.06, "Al", 1.3), 2)
    101.05
    """
    moved, common = at_one_load(lives, s_max, ratio, constants(material), failed)
    return float(
        dfr_from_life(life_sequential(moved.lives, material, s_t, moved.failed), common, -1.0, material)
    )


def dfr_run_to(
    target_dfr: float,
    lives: ArrayLike,
    running: ArrayLike,
    s_max: float,
    ratio: float,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    plan: str = "fixed",
) -> float:
    """The count that every running specimen must reach unbroken for the single-point DFR to meet a target.

    0 where it is met already. A specimen that is past the count is credited with what it has run.
    Only the sequential plan keeps its 95% confidence if the lab stops at the first moment that it passes.
    """
    choice("plan", plan, PLANS)
    alpha, ended = constants(material).alpha, sample(lives, failed, may_be_empty=True)
    counts = np.sort(at_least("running", np.ravel(running), 0))
    with renaming(dfr="target_dfr"):
        needed_life = float(dfr_life(target_dfr, s_max, ratio, material))
    scale = needed_life * float(at_least("s_t", s_t, 1)) * life_sr(alpha)
    # In these units the target is met once the sum of all powers reaches what the plan needs.
    banked, powers = ((ended.lives / scale) ** alpha).sum(), (counts / scale) ** alpha
    censored = ended.censored or bool(counts.any())
    if (ended.failures or censored) and (
        banked + powers.sum() >= needed_sum(ended.failures, plan, censored=censored)
    ):
        return 0.0
    if not counts.size:
        raise TooLittleData(_NONE_RUNNING, "running")
    missing = needed_sum(ended.failures, plan, censored=True) - banked
    # Raise the k lowest counts to one level and leave the rest; the lowest such level is the answer.
    levels = (missing - (powers.sum() - np.cumsum(powers))) / np.arange(1, counts.size + 1)
    return float(scale * levels.min() ** (1 / alpha))


def dfr_pass_chance(
    n: ArrayLike, true_dfr: ArrayLike, target_dfr: ArrayLike, material: MaterialLike, plan: str = "fixed"
) -> Real:
    """The chance of showing the target with n specimens: all broken if fixed, and at most n if sequential.

    >>> round(dfr_pass_chance(6, 100, 100, "Al"), 9)  # a part that only just meets the target
    0.05
    """
    from scipy.special import gammaincc, gammaln

    choice("plan", plan, PLANS)
    known, count = constants(material), specimen_count(n)
    true, target = (
        amplitude(dfr, R0, known, (name, name))
        for name, dfr in (("true_dfr", true_dfr), ("target_dfr", target_dfr))
    )
    surplus = life_factor(target / true, known) ** known.alpha
    if plan == "fixed":
        return plain(gammaincc(count, half_chi_squared(count, LEVEL, censored=False) / surplus))
    require(count <= _MOST_SPECIMENS, "n", count, _TOO_MANY)
    chance = np.zeros(np.broadcast(count, surplus).shape)
    for k in range(int(count.max())):
        mean = boundary(k) / surplus
        chance += (k < count) * boundary(0) / boundary(k) * np.exp(k * np.log(mean) - mean - gammaln(k + 1))
    return plain(np.minimum(chance, 1))


class RatingRatio(NamedTuple):
    """A figure that is unbounded is infinite."""

    ratio: float
    lower: float
    upper: float


def dfr_compare(
    lives_1: ArrayLike,
    s_max_1: float,
    ratio_1: float,
    lives_2: ArrayLike,
    s_max_2: float,
    ratio_2: float,
    material: MaterialLike,
    s_t: float = 1.0,
    failed_1: ArrayLike | None = None,
    failed_2: ArrayLike | None = None,
    confidence: float = INTERVAL,
) -> RatingRatio:
    """DFR1/DFR2 and its two-sided interval. It compares the true DFRs, not two bounds, which depend on n.

    Each life ratio of `life_compare` gives the two β that fit best with it, and so two DFRs.
    """
    known, first, second = constants(material), group(1, lives_1, failed_1), group(2, lives_2, failed_2)
    load_1 = amplitude(s_max_1, ratio_1, known, ("s_max_1", "ratio_1"))
    load_2 = amplitude(s_max_2, ratio_2, known, ("s_max_2", "ratio_2"))
    divisor = (
        (first.failures + second.failures) ** (1 / known.alpha) * at_least("s_t", s_t, 1) * life_sr(known)
    )

    def ratings(times: float) -> float:
        if times in (0, math.inf):
            return times
        life_2 = power_norm(np.append(first.lives / times, second.lives), known.alpha) / divisor
        return float(
            dfr_from_life(times * life_2, load_1, -1, known) / dfr_from_life(life_2, load_2, -1, known)
        )

    return RatingRatio(
        *map(ratings, life_compare(lives_1, lives_2, known, failed_1, failed_2, confidence)[:3])
    )
