"""Doubts about a set of lives. Nothing here drops a specimen.

Each test is one that a template's ordinary formulas make too.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_fatigue.method import doubts
from xl_fatigue.method.checks import Array, ModelError
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.method.life.comparison import life_compare
from xl_fatigue.method.life.fit import life_fit, life_fit_bound, maximum_likelihood
from xl_fatigue.method.life.known_shape import (
    LEVEL,
    Factor,
    half_chi_squared,
    life_beta,
    life_bound,
    life_sc,
    life_sr,
    n9595,
)
from xl_fatigue.method.life.likelihood import Regression
from xl_fatigue.method.life.lognormal import life_lognormal
from xl_fatigue.method.life.sample import Sample, sample
from xl_fatigue.method.life.sequential import life_sequential
from xl_fatigue.method.materials import MaterialLike, constants, has_line, shape
from xl_fatigue.method.reviewing import Call, doubts_of, reviews
from xl_fatigue.text import Text

Doubts = Iterator[DoubtWarning]


def outside(values: ArrayLike, low: ArrayLike, high: ArrayLike) -> list[float]:
    """The first of the values that is outside the range, if any is."""
    beyond = np.less(values, low) | np.greater(values, high)
    return list(np.broadcast_to(values, beyond.shape)[beyond][:1].tolist())


def off_the_line(lives: ArrayLike) -> Doubts:
    for life in outside(lives, doubts.OFF_THE_LINE.low, doubts.OFF_THE_LINE.high):
        yield doubts.OFF_THE_LINE(life=float(f"{life:.4g}"))


def extrapolated(stress: ArrayLike, lowest: ArrayLike, highest: ArrayLike) -> Doubts:
    doubt = doubts.EXTRAPOLATED
    for beyond in outside(stress, np.multiply(doubt.low, lowest), np.multiply(doubt.high, highest)):
        yield doubt(stress=beyond)


def odd_factors(factors: ArrayLike) -> Doubts:
    if outside(factors, doubts.ODD_FACTOR.low, doubts.ODD_FACTOR.high):
        yield doubts.ODD_FACTOR()


def odd_material(material: MaterialLike | None) -> Doubts:
    if material is not None and not isinstance(material, str):
        given = constants(material) if has_line(material) else [shape(material)]
        if any(outside(value, *usual) for value, usual in zip(given, doubts.USUAL_CONSTANTS, strict=False)):
            yield doubts.ODD_MATERIAL()


def _sums_up(lives: Array, row: int) -> bool:
    """Whether a life is the mean of all the others, or a mean or the median of those above it."""
    life, above = lives[row], lives[:row]
    averages = [lives.mean()]
    if row >= doubts.LEAST_FOR_A_MEAN:
        averages += [above.mean(), np.median(above), np.exp(np.log(above).mean())]
    # A mean is written last, and there even a round one is telling.
    telling = life % doubts.ROUND_LIFE > 0 or row + 1 == lives.size > doubts.LEAST_FOR_A_MEAN
    return bool(telling and min(abs(life - np.array(averages))) <= min(0.5, doubts.MEAN_AS_LIFE.low * life))


def slips(tested: Sample) -> Doubts:
    """Rows pasted twice, and a mean among the lives. Round figures count for less: they agree by chance."""
    lives, broken = tested.lives, np.sort(tested.lives[tested.failed])
    repeated = broken[1:][broken[1:] == broken[:-1]]
    if repeated.size >= max(2, doubts.REPEATS.low * broken.size) or (
        broken.size <= doubts.REPEATS.high and (repeated % doubts.ROUND_LIFE).any()
    ):
        yield doubts.REPEATS(count=repeated.size)
    elif doubts.LEAST_FOR_A_MEAN <= lives.size <= doubts.MEAN_AS_LIFE.high and any(
        _sums_up(lives, row) for row in np.flatnonzero(tested.failed).tolist()
    ):
        yield doubts.MEAN_AS_LIFE()


def shared_lives(first: Sample, second: Sample) -> Doubts:
    shared = np.isin(first.lives[first.failed], second.lives).sum()
    if shared >= max(2, doubts.SHARED_LIVES.low * min(first.failures, second.failures)):
        yield doubts.SHARED_LIVES(count=shared)


def growing_scatter(tested: Sample, x: Array, *, normal: bool = False) -> Doubts:
    broken, doubt = x[tested.failed], doubts.GROWING_SCATTER
    # The line could pass through two failures on one side of the mean load, and their σ would fall to 0.
    on_a_side = min((broken < broken.mean() - 1e-9).sum(), (broken > broken.mean() + 1e-9).sum())
    can_tell = broken.size >= doubt.low and on_a_side > 2
    if can_tell and Regression(tested, x, normal=normal).root_of_growing_scatter() > doubt.high:
        yield doubt()


def _scatter(tested: Sample, alpha: float) -> Doubts:
    """Lawless's conditional test of the shape, one-sided, through the modified likelihood root r*."""
    from scipy.special import ndtr

    try:
        fitted = maximum_likelihood(tested).alpha
    except ModelError:
        return
    if fitted > doubts.WIDE_SCATTER.high * alpha:
        return
    logs, count = np.log(tested.lives / tested.lives.max()), tested.failures

    def profile(shape: float) -> tuple[float, float, float]:
        """The log likelihood with β at its best, its slope, and minus its curvature."""
        powers, broken = np.exp(shape * logs), float(logs @ tested.failed)
        first, second = (float(np.average(logs**k, weights=powers)) for k in (1, 2))
        height = count * math.log(shape / powers.sum()) + shape * broken
        return height, count / shape + broken - count * first, count * (shape**-2 + second - first**2)

    (top, _, information), (height, score, _) = profile(fitted), profile(alpha)
    rho = -math.sqrt(2 * (top - height))
    q = score / math.sqrt(information) * (alpha / fitted) ** 2
    if ndtr(rho + math.log(q / rho) / rho) < doubts.WIDE_SCATTER.low:
        yield doubts.WIDE_SCATTER(alpha=alpha, fitted=fitted)


def _outliving(tested: Sample, alpha: float) -> tuple[NDArray[np.intp], Array]:
    """The specimens by rising life, and the chance of outliving each, as those before it predict it.

    N^α is exponential, so that is (1 + N^α / Σ shorter^α)^(−their failures).
    """
    order = np.lexsort((~tested.failed, tested.lives))
    powers, failed = (tested.lives[order] / tested.lives[order[-1]]) ** alpha, tested.failed[order]
    sums, failures = np.cumsum(powers), np.append(0, np.cumsum(failed)[:-1])
    chances = (np.append(0, sums[:-1]) / sums) ** failures
    return order, np.where(failures >= doubts.LONG_LIFE.high, chances, 1)


def refuting_life(tested: Sample, alpha: float, entered: Array) -> Doubts:
    """Every long life is tried, since two would hide each other. Long are survivors and the upper half.

    `entered` holds the lives as they were typed, before any was moved to another stress.
    """
    if tested.failures >= doubts.LONG_LIFE.high:
        order, chances = _outliving(tested, alpha)
        long = ~tested.failed[order] | (np.arange(order.size) >= order.size / 2)
        for row in order[long & (chances < doubts.REFUTING_LIFE.low)][:1]:
            yield doubts.REFUTING_LIFE(life=entered[row])


def _strays(tested: Sample, alpha: float, entered: Array) -> Doubts:
    (order, chances), lives = _outliving(tested, alpha), tested.lives
    if chances[np.searchsorted(lives[order], lives.max())] < doubts.LONG_LIFE.low / lives.size:
        yield doubts.LONG_LIFE(life=entered[lives.argmax()])
    # Beside one huge life every other looks short, so that life is named alone.
    elif tested.failures:
        # Against the clock Σ N^α, which runs in all specimens at once, the failures are uniform.
        powers, first = (lives / lives.max()) ** alpha, order[tested.failed[order]][0]
        clock = np.minimum(powers, powers[first]).sum() / powers.sum()
        if tested.censored + tested.failures > 1 and (
            1 - (1 - clock) ** (tested.censored + tested.failures - 1) < doubts.SHORT_LIFE.low
        ):
            yield doubts.SHORT_LIFE(life=entered[first])


def of_known_shape(tested: Sample, alpha: float, plan: str = "fixed", entered: Array | None = None) -> Doubts:
    if plan == "fixed" and tested.failures < doubts.FEW_FAILURES.low:
        yield doubts.FEW_FAILURES(failures=tested.failures)
    if plan == "sequential" and tested.lives.size < doubts.FEW_SPECIMENS.low:
        yield doubts.FEW_SPECIMENS()
    yield from _scatter(tested, alpha)
    yield from _strays(tested, alpha, tested.lives if entered is None else entered)
    yield from slips(tested if entered is None else tested._replace(lives=entered))


def stated_factors(tested: Sample, alpha: float, s_c: Factor, s_r: Factor) -> Doubts:
    if s_c == "handbook" and tested.censored:
        yield doubts.HANDBOOK_SURVIVORS()
    quantile = half_chi_squared(tested.failures, LEVEL, censored=tested.censored)
    for stated, exact in ((s_c, (quantile / tested.failures) ** (1 / alpha)), (s_r, life_sr(alpha))):
        if not isinstance(stated, str | None) and stated < doubts.LOW_FACTOR.low * exact:
            yield doubts.LOW_FACTOR()


@reviews(n9595, life_sequential, life_beta, life_bound, life_sc, life_sr, life_compare)
def _material(call: Call) -> Doubts:
    return odd_material(call.material)


@reviews(n9595, life_beta, life_bound)
def _fixed(call: Call) -> Doubts:
    return of_known_shape(sample(call.lives, call.failed), shape(call.material))


@reviews(life_sequential)
def _sequential(call: Call) -> Doubts:
    return of_known_shape(sample(call.lives, call.failed), shape(call.material), "sequential")


@reviews(n9595)
def _factors(call: Call) -> Doubts:
    return stated_factors(sample(call.lives, call.failed), shape(call.material), call.s_c, call.s_r)


@reviews(n9595, life_sequential)
def _line(call: Call) -> Doubts:
    return off_the_line(call.result)


@reviews(n9595, life_sequential, life_bound, life_lognormal)
def _specimen_factor(call: Call) -> Doubts:
    return odd_factors(call.s_t)


@reviews(life_fit, life_fit_bound, life_lognormal)
def _slips(call: Call) -> Doubts:
    return slips(sample(call.lives, call.failed))


@reviews(life_compare)
def _groups(call: Call) -> Doubts:
    groups = sample(call.lives_1, call.failed_1), sample(call.lives_2, call.failed_2)
    for tested in groups:
        yield from of_known_shape(tested, shape(call.material))
    yield from shared_lives(*groups)


@reviews(life_lognormal)
def _log_scatter(call: Call) -> Doubts:
    from scipy.special import chdtrc

    tested = sample(call.lives, call.failed)
    if call.sigma is not None and tested.failures >= 2:
        fitted, freedom = float(np.log10(tested.lives[tested.failed]).std(ddof=1)), tested.failures - 1
        if chdtrc(freedom, freedom * (fitted / call.sigma) ** 2) < doubts.WIDE_LOG_SCATTER.low:
            yield doubts.WIDE_LOG_SCATTER(sigma=call.sigma, fitted=fitted)


def life_check(
    lives: ArrayLike, material: MaterialLike, s_t: float = 1.0, failed: ArrayLike | None = None
) -> list[Text]:
    """What should make an engineer doubt N95/95 from these lives; an empty list if nothing does.

    >>> life_check([229846, 340122, 267432, 195697, 342748, 191576], "Al", 1.3)
    []
    """
    arguments = {"lives": lives, "material": material, "s_t": s_t, "failed": failed}
    return [doubt.text for doubt in doubts_of(n9595, arguments, n9595(lives, material, s_t, failed))]
