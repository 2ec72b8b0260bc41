"""All that the eifs template shows, in one table, since a host is slow to pass the readings."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from numpy.typing import ArrayLike

from xl_fatigue.method.checks import ModelError, at_least
from xl_fatigue.method.eifs.bounds import eifs_life_bound, flaw_bound
from xl_fatigue.method.eifs.crack import Specimen, specimens
from xl_fatigue.method.eifs.distribution import eifs_bound
from xl_fatigue.method.eifs.exponent import fitted_exponent
from xl_fatigue.method.eifs.fit import eifs_fit
from xl_fatigue.method.eifs.levels import eifs_levels, eifs_specimens
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.method.reviewing import doubts_of, names_of

WIDTH, STAMPED_WIDTH, _MOST_TRIALS = 6, 11, 20


def _at_fitted_b(tested: list[Specimen], a_r: float) -> list[object]:
    """b, its limits, and the bound at it. A b below 1 is taken as 1, which is safe."""
    figures: list[object] = []
    with suppress(ModelError):
        fitted = fitted_exponent(tested)
        figures += [*fitted, flaw_bound(tested, a_r, max(fitted.b, 1))]
    return figures


def _tested_lives(tested: list[Specimen], stress: float, a_repair: float) -> list[object]:
    """The shortest and the mean time to the repair size, as Zhou's table 5 has them."""
    times = [float(one.curve.time_at(math.log(a_repair))) for one in tested if one.stress == stress]
    return [min(times), sum(times) / len(times)]


def eifs_tables(
    specimen: Sequence[Hashable],
    stress: ArrayLike,
    t: ArrayLike,
    a: ArrayLike,
    a_r: float | None = None,
    x_u: float | None = None,
    a_repair: float | None = None,
    design_stress: float | None = None,
    reliability: float = LEVEL,
    trials: float = 0,
    stamp: float | None = None,
) -> list[list[object]]:
    """Two rows of figures, then the trials, the levels and the specimens. A life with no bound is "".

    With a `stamp`, the first two rows and those of the levels go on for five more columns.
    """
    data: dict[str, Any] = {"specimen": specimen, "stress": stress, "t": t, "a": a}
    fitted = eifs_fit(**data, a_r=a_r, x_u=x_u)
    doubts = doubts_of(eifs_fit, data | {"a_r": a_r, "x_u": x_u}, fitted)
    levels, each = eifs_levels(**data, a_r=fitted.a_r, x_u=fitted.x_u), eifs_specimens(**data, a_r=fitted.a_r)
    life: object = ""
    life_doubts = []
    if a_repair is not None and design_stress is not None:
        service: dict[str, Any] = data | {
            "a_repair": a_repair,
            "design_stress": design_stress,
            "reliability": reliability,
        }
        with suppress(ModelError):
            life = eifs_life_bound(**service)
            life_doubts = doubts_of(eifs_life_bound, service, life)
    # From near the largest EIFS up to a_r.
    count, largest = min(int(at_least("trials", trials, 0)), _MOST_TRIALS), max(row.eifs for row in each)
    sizes = (min(fitted.a_r, largest * (fitted.a_r / largest) ** (k / count)) for k in range(1, count + 1))
    tried = [eifs_fit(**data, a_r=fitted.a_r, x_u=size) for size in sizes]
    counts = count, len(levels), len(each), names_of(doubts + life_doubts)
    rows = [[*row, *[""] * (WIDTH - len(row))] for row in ((*fitted, life), counts, *tried, *levels, *each)]
    if stamp is None:
        return rows
    tested, flaws = specimens(**data), [row.eifs for row in each]
    bounds = eifs_bound(flaws, fitted.a_r), eifs_bound(flaws, fitted.x_u)
    rows[0] += [stamp, *bounds, names_of(doubts), names_of(life_doubts)]
    rows[1] += _at_fitted_b(tested, fitted.a_r)
    for row, level in zip(rows[2 + count :], levels, strict=False):
        row += [] if a_repair is None else _tested_lives(tested, level.stress, a_repair)
    return [row + [""] * (STAMPED_WIDTH - len(row)) for row in rows]
