"""Doubts about crack readings and what is fitted to them."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method import doubts
from xl_fatigue.method.checks import ModelError, TooLittleData
from xl_fatigue.method.eifs import bounds, crack, distribution, exponent, fit, levels
from xl_fatigue.method.eifs.crack import Curve, Specimen, name_text, one_curve, specimens
from xl_fatigue.method.eifs.doubts import (
    B_ASSUMED,
    EXTENDED_TTCI,
    GROWTH_EXPONENT,
    NOT_EXPONENTIAL,
    X_U_ON_BOUND,
)
from xl_fatigue.method.life.review import Doubts, extrapolated, growing_scatter, outside, slips
from xl_fatigue.method.life.sample import sample
from xl_fatigue.method.reviewing import Call, doubts_of, reviews
from xl_fatigue.text import Text

_OF_READINGS = (
    levels.eifs_specimens,
    levels.eifs_levels,
    fit.eifs_fit,
    bounds.eifs_95_95,
    bounds.eifs_life_bound,
)
_OF_ONE_SPECIMEN = (crack.crack_q, crack.crack_ttci)
# With fewer readings, the error of one of them would pass for a bend.
_LEAST_FOR_A_BEND = 4


def _bent(curves: list[Curve]) -> Doubts:
    """Each specimen's rate over its later readings, against that over its earlier ones."""
    bends = []
    for curve in curves:
        places = [0, curve.t.size // 2, -1]
        rates = np.diff(curve.log_a[places]) / np.diff(curve.t[places])
        if curve.t.size >= _LEAST_FOR_A_BEND and rates.all():
            bends.append(math.log(rates[1] / rates[0]))
    if bends:
        bend = float(np.median(bends))
        one_way = np.mean(np.sign(bends) == np.sign(bend))
        if abs(bend) > math.log(NOT_EXPONENTIAL.high) and one_way >= NOT_EXPONENTIAL.low:
            yield NOT_EXPONENTIAL(times=math.exp(bend))


def _larger_flaws(tested: list[Specimen], a_r: float, assumed: float) -> Doubts:
    try:
        fitted = exponent.fitted_exponent(tested)
    except TooLittleData:
        if assumed == 1:
            yield B_ASSUMED()
        return
    # With too few data for the bound, there is nothing to compare.
    with suppress(ModelError):
        if fitted.lower > assumed:
            used, size = (bounds.flaw_bound(tested, a_r, b) for b in (assumed, fitted.b))
            if size > GROWTH_EXPONENT.high * used:
                yield GROWTH_EXPONENT(b=fitted.b, assumed=assumed, larger=size / used - 1, size=size)


def _extended(tested: list[Specimen], size: float) -> Doubts:
    names = [one.name for one in tested if not one.curve.covers(size)]
    if names:
        shown = ", ".join(map(name_text, names[:6])) + (", …" if names[6:] else "")
        yield EXTENDED_TTCI(size=size, count=len(names), total=len(tested), names=shown)


@reviews(
    *_OF_READINGS,
    *_OF_ONE_SPECIMEN,
    exponent.crack_b,
    distribution.eifs_95,
    distribution.eifs_bound,
    distribution.eifs_cdf,
    distribution.eifs_pool,
    distribution.eifs_life,
    distribution.eifs_exceedance,
)
def _sizes(call: Call) -> Doubts:
    sizes = [
        np.ravel(size)
        for name in ("a", "a_r", "x_u", "x", "a_repair")
        if (size := vars(call).get(name)) is not None
    ]
    for size in outside(np.concatenate(sizes), 0, doubts.LARGE_CRACK.high):
        yield doubts.LARGE_CRACK(size=size)


@reviews(*_OF_READINGS)
def _readings(call: Call) -> Doubts:
    tested, given = specimens(call.specimen, call.stress, call.t, call.a), vars(call)
    fitted = call.result if isinstance(call.result, fit.EifsFit) else None
    size = fitted.a_r if fitted else given.get("a_r") or call.a_repair
    yield from _extended(tested, size)
    yield from _bent([one.curve for one in exponent.straightened(tested, size, given.get("b", 1))])
    if "a_repair" not in given:
        yield from _larger_flaws(tested, size, given.get("b", 1))
    copies = len(tested) - len({(one.curve.t.tobytes(), one.curve.log_a.tobytes()) for one in tested})
    if copies:
        yield doubts.REPEATS(count=copies)
    if fitted and call.x_u is None and fit.at_lowest_x_u(levels.levels_of(tested), fitted):
        yield X_U_ON_BOUND()


@reviews(fit.eifs_95_fit)
def _through_the_fit(call: Call) -> list[doubts.DoubtWarning]:
    arguments = {name: value for name, value in vars(call).items() if name != "result"}
    return doubts_of(fit.eifs_fit, arguments, fit.eifs_fit(**arguments))


@reviews(*_OF_ONE_SPECIMEN)
def _one_specimen(call: Call) -> Doubts:
    curve = one_curve(call.t, call.a)
    yield from _bent([curve])
    if "a_r" in vars(call):
        yield from _extended([Specimen(1, 0, curve)], call.a_r)


@reviews(distribution.eifs_bound)
def _flaws(call: Call) -> Doubts:
    return slips(sample(call.eifs))


@reviews(crack.crack_q_at)
def _rate(call: Call) -> Doubts:
    return extrapolated(call.stress, np.min(call.stresses), np.max(call.stresses))


@reviews(bounds.eifs_life_bound)
def _design_stress(call: Call) -> Doubts:
    yield from extrapolated(call.design_stress, np.min(call.stress), np.max(call.stress))
    tested = specimens(call.specimen, call.stress, call.t, call.a)
    yield from growing_scatter(*bounds.times_to(tested, call.a_repair))


def eifs_check(
    specimen: Sequence[Hashable],
    stress: ArrayLike,
    t: ArrayLike,
    a: ArrayLike,
    a_r: float | None = None,
    x_u: float | None = None,
) -> list[Text]:
    """The doubts about `eifs_fit` with these arguments; an empty list if there are none."""
    arguments = {"specimen": specimen, "stress": stress, "t": t, "a": a, "a_r": a_r, "x_u": x_u}
    result = fit.eifs_fit(specimen, stress, t, a, a_r, x_u)
    return [doubt.text for doubt in doubts_of(fit.eifs_fit, arguments, result)]
