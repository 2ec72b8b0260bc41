"""All that the sn_curve template shows, in one table, so that no part of it can be older than another."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, ModelError
from xl_fatigue.method.dfr.sn_curve import points, sn_dfr, sn_fit, sn_life
from xl_fatigue.method.dfr.stress_life import R0, rated_amplitude, stress_at
from xl_fatigue.method.doubts import SAME_STRESS
from xl_fatigue.method.life.fit import life_fit_bound
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.method.life.sample import Sample
from xl_fatigue.method.materials import MaterialLike, constants, has_line
from xl_fatigue.method.reviewing import doubts_of, names_of

POINTS, WIDTH = 9, 8
LEAST_AT_A_LEVEL = 4
FITS = ("weibull", "lognormal")
# With so high a σm0 the mean stress plays no part, and a DFR is the σmax for 1e5 cycles at any one ratio.
_NO_MEAN_EFFECT = {"ratio": R0, "material": (4, 2, 1e15)}


def _tried(method: Callable[..., Any], **arguments: Any) -> Any:
    try:
        return method(**arguments)
    except ModelError:
        return math.nan


def _lowest_level(tested: Sample, stresses: Array, curve: dict[str, Any]) -> tuple[float, ...]:
    """Its 95/95 life by the curve and by its own lives, which assumes no common scatter."""
    stress = float(stresses.min())
    level = stresses <= stress * (1 + SAME_STRESS)
    if tested.failed[level].sum() < LEAST_AT_A_LEVEL:
        return ()
    own = _tried(
        life_fit_bound,
        lives=tested.lives[level],
        reliability=LEVEL,
        confidence=LEVEL,
        failed=tested.failed[level],
    )
    return _tried(sn_life, **curve, at_s_max=stress), own / curve["s_t"]


def sn_tables(
    lives: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    at_ratio: float,
    material: MaterialLike | None = None,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    at_s_max: float | None = None,
    stamp: float = 0,
) -> list[list[object]]:
    """A row of figures, a row for each fit, and the points of the curves. A figure that is missing is ""."""
    data: dict[str, Any] = {
        "lives": lives,
        "s_max": s_max,
        "ratio": ratio,
        "material": material,
        "failed": failed,
    }
    fits = [sn_fit(**data, scatter=scatter) for scatter in FITS]
    rated = data if has_line(material) else data | _NO_MEAN_EFFECT
    ratings = [_tried(sn_dfr, **rated, s_t=s_t, scatter=scatter) for scatter in FITS]
    tested, x = points(**data)
    loads, strength = np.exp(x), ratings[0]
    if has_line(material):
        known = constants(material)
        loads = np.asarray(stress_at(loads, at_ratio, known, "at_ratio"))
        if not math.isnan(strength):
            strength = float(stress_at(rated_amplitude(strength, known), at_ratio, known, "at_ratio"))
    ends = np.nanmax([*loads, strength]), np.nanmin([*loads, strength])
    stresses = [float(f"{stress:.3g}") for stress in np.geomspace(*ends, POINTS)]
    bound = data | {"at_ratio": at_ratio, "s_t": s_t}
    curves = [
        np.broadcast_to(_tried(sn_life, **bound, at_s_max=stresses, scatter=scatter), POINTS)
        for scatter in FITS
    ]
    life = math.nan if at_s_max is None else _tried(sn_life, **bound, at_s_max=at_s_max)
    lowest = _lowest_level(tested, loads, bound) if stamp else ()
    rows = [
        (stamp, strength, life, names_of(doubts_of(sn_fit, data, fits[0])), *lowest),
        *((*fit, rating) for fit, rating in zip(fits, ratings, strict=True)),
        *zip(stresses, *curves, strict=True),
    ]
    return [
        [cell if isinstance(cell, str) or math.isfinite(cell) else "" for cell in row]
        + [""] * (WIDTH - len(row))
        for row in rows
    ]
