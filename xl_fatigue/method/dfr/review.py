"""Doubts about a DFR: the tests behind it, and its use in design."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method import doubts
from xl_fatigue.method.checks import Array
from xl_fatigue.method.dfr import design, rating, sn_curve, spectrum, stress_life
from xl_fatigue.method.dfr.stress_life import N0, R0, amplitude, amplitude_between, rated_amplitude, stress_at
from xl_fatigue.method.life.known_shape import n9595
from xl_fatigue.method.life.likelihood import SPARE_FAILURES, Regression
from xl_fatigue.method.life.review import (
    Doubts,
    extrapolated,
    growing_scatter,
    odd_factors,
    odd_material,
    of_known_shape,
    off_the_line,
    outside,
    refuting_life,
    shared_lives,
    slips,
    stated_factors,
)
from xl_fatigue.method.life.sample import Sample, sample
from xl_fatigue.method.materials import MaterialLike, constants, has_line, shape
from xl_fatigue.method.reviewing import Call, Method, finished, reviews

_ON_THE_LINE = (
    stress_life.dfr_from_life,
    stress_life.dfr_life,
    stress_life.dfr_stress,
    stress_life.dfr_ratio,
)
_SPECTRA = (spectrum.dfr_damage, spectrum.dfr_blocks, spectrum.dfr_required, spectrum.dfr_margin)
_FITS = (sn_curve.sn_fit, sn_curve.sn_life, sn_curve.sn_dfr)


class Group(NamedTuple):
    """Specimens behind a DFR: the argument that holds them, their lives at one load, and as entered."""

    argument: str
    tested: Sample
    entered: Array


def _unmoved(argument: str, lives: ArrayLike, failed: ArrayLike | None) -> Group:
    tested = sample(lives, failed, may_be_empty=True)
    return Group(argument, tested, tested.lives)


def _one_group(call: Call) -> list[Group]:
    return [_unmoved("lives", call.lives, call.failed)]


def _two_groups(call: Call) -> list[Group]:
    return [
        _unmoved("lives_1", call.lives_1, call.failed_1),
        _unmoved("lives_2", call.lives_2, call.failed_2),
    ]


def _pooled(call: Call) -> list[Group]:
    moved, _ = rating.at_one_load(call.lives, call.s_max, call.ratio, constants(call.material), call.failed)
    return [Group("lives", moved, sample(call.lives, call.failed).lives)]


def _with_running(call: Call) -> list[Group]:
    ended = sample(call.lives, call.failed, may_be_empty=True)
    failed = np.append(ended.failed, np.zeros(np.size(call.running), dtype=bool))
    return [_unmoved("lives", np.append(ended.lives, call.running), failed)]


def _along_the_fit(call: Call) -> list[Group]:
    """Only a fit with the material's α rests on that α."""
    if call.scatter != "known":
        return []
    tested, x = sn_curve.points(call.lives, call.s_max, call.ratio, call.material, call.failed)
    slope = sn_curve.fitted(tested, x, call.material, call.scatter).slope
    return [Group("lives", tested._replace(lives=tested.lives * np.exp(slope * (x[0] - x))), tested.lives)]


_GROUPS: dict[Method, Callable[[Call], list[Group]]] = {
    rating.dfr_single: _one_group,
    rating.dfr_two_point: _two_groups,
    rating.dfr_compare: _two_groups,
    rating.dfr_pooled: _pooled,
    rating.dfr_sequential: _pooled,
    rating.dfr_run_to: _with_running,
    sn_curve.sn_dfr: _along_the_fit,
}


def refutations(method: Method, arguments: Mapping[str, Any]) -> Iterator[tuple[str, doubts.DoubtWarning]]:
    """The doubts for which a cell withholds a DFR from tests, each with the argument at fault."""
    if method in _GROUPS:
        call = finished(method, arguments, None)
        for argument, tested, entered in _GROUPS[method](call):
            yield from ((argument, doubt) for doubt in refuting_life(tested, shape(call.material), entered))


def _review_groups(method: Method) -> None:
    @reviews(method)
    def review(call: Call) -> Doubts:
        plan = "sequential" if method is rating.dfr_sequential else vars(call).get("plan", "fixed")
        if method is rating.dfr_run_to and plan == "fixed" and np.size(call.running):
            plan = "unfinished"
        for _, tested, entered in _GROUPS[method](call):
            yield from refuting_life(tested, shape(call.material), entered)
            # A count still to be run to is a plan, and no result yet.
            if tested.lives.size and not (method is rating.dfr_run_to and call.result):
                yield from of_known_shape(tested, shape(call.material), plan, entered)
                yield from stated_factors(
                    tested, shape(call.material), vars(call).get("s_c"), vars(call).get("s_r")
                )


for _method in _GROUPS:
    _review_groups(_method)


def _odd_ratings(material: MaterialLike | None, *ratings: ArrayLike) -> Doubts:
    if has_line(material):
        s_m0 = constants(material).s_m0
        if any(outside(one, doubts.ODD_STRESS.low * s_m0, doubts.ODD_STRESS.high * s_m0) for one in ratings):
            yield doubts.ODD_STRESS()


def _test_load(material: MaterialLike | None, s_max: ArrayLike, ratio: ArrayLike) -> Doubts:
    if has_line(material):
        known = constants(material)
        yield from _odd_ratings(known, stress_at(amplitude(s_max, ratio, known), R0, known))
        yield from _compression(ratio)


def _compression(ratio: ArrayLike) -> Doubts:
    if outside(ratio, doubts.COMPRESSION.low, 1):
        yield doubts.COMPRESSION()


def _odd_slope(power: float) -> Doubts:
    if outside(power, doubts.ODD_SLOPE.low, doubts.ODD_SLOPE.high):
        yield doubts.ODD_SLOPE(power=power)


@reviews(
    *_GROUPS,
    sn_curve.sn_fit,
    sn_curve.sn_life,
    *_ON_THE_LINE,
    *_SPECTRA,
    rating.dfr_pass_chance,
    design.dfr_at_reliability,
    design.dfr_limit_stress,
    design.dfr_knee_life,
)
def _settings(call: Call) -> Doubts:
    """What any call may get wrong, whichever of these arguments it has."""
    given = vars(call)
    yield from odd_material(call.material)
    yield from odd_factors(given.get("s_t", 1))
    yield from _odd_ratings(
        call.material, *(given[name] for name in ("dfr", "true_dfr", "target_dfr") if name in given)
    )


@reviews(rating.dfr_single, rating.dfr_pooled, rating.dfr_sequential, rating.dfr_run_to, *_FITS)
def _loads(call: Call) -> Doubts:
    return _test_load(call.material, call.s_max, call.ratio)


@reviews(rating.dfr_single, rating.dfr_pooled, rating.dfr_sequential)
def _tested_life(call: Call) -> Doubts:
    yield from _odd_ratings(call.material, call.result)
    yield from off_the_line(
        stress_life.dfr_life(call.result, np.ravel(call.s_max), np.ravel(call.ratio), call.material)
    )


@reviews(rating.dfr_run_to)
def _target_life(call: Call) -> Doubts:
    return off_the_line(stress_life.dfr_life(call.target_dfr, call.s_max, call.ratio, call.material))


@reviews(rating.dfr_two_point)
def _two_points(call: Call) -> Doubts:
    life_1, life_2 = (
        n9595(tested.lives, call.material, call.s_t, tested.failed, call.s_c, call.s_r)
        for _, tested, _ in _two_groups(call)
    )
    yield from off_the_line([life_1, life_2])
    yield from _odd_ratings(call.material, call.s_max_1, call.s_max_2)
    if abs(math.log(N0 / life_1) / math.log(life_2 / life_1) - 0.5) - 0.5 >= doubts.NOT_BRACKETED.high:
        yield doubts.NOT_BRACKETED()
    yield from _odd_slope(math.log(life_1 / life_2) / math.log(call.s_max_2 / call.s_max_1))
    if call.axes == "linear":
        yield doubts.LINEAR_AXES()


@reviews(rating.dfr_compare)
def _compared(call: Call) -> Doubts:
    loads = ((call.s_max_1, call.ratio_1), (call.s_max_2, call.ratio_2))
    for (_, tested, _), load in zip(_two_groups(call), loads, strict=True):
        yield from _test_load(call.material, *load)
        yield from off_the_line(n9595(tested.lives, call.material, call.s_t, tested.failed))
    yield from shared_lives(*(group.tested for group in _two_groups(call)))


@reviews(*_FITS)
def _fit(call: Call) -> Doubts:
    tested, x = sn_curve.points(call.lives, call.s_max, call.ratio, call.material, call.failed)
    yield from slips(tested)
    yield from _odd_slope(-sn_curve.fitted(tested, x, call.material, call.scatter).slope)
    lowest = x <= x.min() + doubts.NEAR_THE_LIMIT.low * np.ptp(x)
    if 1 - tested.failed[lowest].mean() >= doubts.NEAR_THE_LIMIT.high:
        yield doubts.NEAR_THE_LIMIT()
    if tested.failures >= 2 + SPARE_FAILURES and np.unique(x[tested.failed].round(9)).size >= 3:
        free = Regression(tested, x, normal=call.scatter == "lognormal")
        if free.chance_of_bend() < doubts.NOT_STRAIGHT.low:
            yield doubts.NOT_STRAIGHT()
    yield from growing_scatter(tested, x, normal=call.scatter == "lognormal")


def _extrapolated(call: Call, s_max: ArrayLike, ratio: ArrayLike) -> Doubts:
    _, x = sn_curve.points(call.lives, call.s_max, call.ratio, call.material, call.failed)
    ends = list(np.exp([x.min(), x.max()]))
    if has_line(call.material):
        ends = [stress_at(end, ratio, constants(call.material)) for end in ends]
    return extrapolated(s_max, *ends)


@reviews(sn_curve.sn_life)
def _life_on_the_fit(call: Call) -> Doubts:
    yield from _extrapolated(call, call.at_s_max, call.at_ratio)
    for _, tested, entered in _along_the_fit(call):
        yield from of_known_shape(tested, shape(call.material), entered=entered)


@reviews(sn_curve.sn_dfr)
def _rating_on_the_fit(call: Call) -> Doubts:
    return _extrapolated(call, call.result, R0)


@reviews(*_ON_THE_LINE)
def _point_on_the_line(call: Call) -> Doubts:
    """The result is whichever of the rating, the life, the stress and the ratio is no argument."""
    given = vars(call)
    yield from off_the_line(np.append(given.get("life", call.result), call.n0))
    yield from _odd_ratings(call.material, given.get("dfr", call.result))
    yield from _compression(np.append(given.get("ratio", call.result), call.r0))


@reviews(design.dfr_limit_stress)
def _limit_ratios(call: Call) -> Doubts:
    return _compression(np.append(call.limit_ratio, call.ratio))


@reviews(design.dfr_detail)
def _factors(call: Call) -> Doubts:
    return odd_factors(call.factors)


@reviews(design.crack_life, design.dfr_at_crack)
def _crack_sizes(call: Call) -> Doubts:
    if np.any(np.greater(call.a, call.a0)):
        yield doubts.BEYOND_A0()
    for size in outside(np.append(call.a, call.a0), 0, doubts.LARGE_CRACK.high):
        yield doubts.LARGE_CRACK(size=size)


@reviews(*_SPECTRA)
def _spectrum(call: Call) -> Doubts:
    """Judged at the ends of the scales and of the ratings: the detail's DFR, or else the required one."""
    known, given = constants(call.material), vars(call)
    high, low, counts = spectrum.spectrum_rows(call.s_max, call.s_min, call.cycles)
    limit = math.nan if call.limit is None else np.asarray(call.limit, dtype=float)
    scales, ratings, limits = map(
        np.ravel, np.broadcast_arrays(call.scale, given.get("dfr", call.result), limit)
    )
    yield from _odd_ratings(known, ratings)
    if "blocks" in given and np.any(
        limit >= (call.dfr / np.add(call.result, 1) if "dfr" in given else call.result)
    ):
        yield doubts.LIMIT_ABOVE_REQUIRED()
    for place in {int(end(values)) for end in (np.argmin, np.argmax) for values in (scales, ratings)}:
        rated = rated_amplitude(ratings[place], known)
        amplitudes = amplitude_between(high * scales[place], low * scales[place], known)
        lowest = spectrum.threshold(None if call.limit is None else limits[place], known)
        damage = spectrum.row_damage(rated, amplitudes, counts, known, lowest)
        if not damage.any():
            continue
        shares, lives = damage / damage.sum(), N0 * stress_life.life_factor(amplitudes / rated, known)
        short, long = shares @ (lives < doubts.OFF_THE_LINE.low), shares @ (lives > doubts.OFF_THE_LINE.high)
        if short > doubts.DAMAGE_OFF_THE_LINE.low or lives[damage > 0].min() > doubts.OFF_THE_LINE.high:
            yield doubts.DAMAGE_OFF_THE_LINE(share=short + long)
        if shares @ (low < doubts.COMPRESSION.low * high) > doubts.COMPRESSION.high:
            yield doubts.COMPRESSION()
