"""All that the eifs template shows, in one table, since a host is slow to pass the readings."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from numpy.typing import ArrayLike

from xl_fatigue.method.checks import ModelError, at_least
from xl_fatigue.method.eifs.bounds import eifs_life_bound
from xl_fatigue.method.eifs.fit import eifs_fit
from xl_fatigue.method.eifs.levels import eifs_levels, eifs_specimens
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.method.reviewing import doubts_of

_WIDTH, _MOST_TRIALS = 6, 20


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
) -> list[list[object]]:
    """Two rows of figures, then the trials, the levels and the specimens. A life with no bound is ""."""
    data: dict[str, Any] = {"specimen": specimen, "stress": stress, "t": t, "a": a}
    fitted = eifs_fit(**data, a_r=a_r, x_u=x_u)
    doubts = doubts_of(eifs_fit, data | {"a_r": a_r, "x_u": x_u}, fitted)
    levels, each = eifs_levels(**data, a_r=fitted.a_r, x_u=fitted.x_u), eifs_specimens(**data, a_r=fitted.a_r)
    life: object = ""
    if a_repair is not None and design_stress is not None:
        service: dict[str, Any] = data | {
            "a_repair": a_repair,
            "design_stress": design_stress,
            "reliability": reliability,
        }
        with suppress(ModelError):
            life = eifs_life_bound(**service)
            doubts += doubts_of(eifs_life_bound, service, life)
    # From near the largest EIFS up to a_r.
    count, largest = min(int(at_least("trials", trials, 0)), _MOST_TRIALS), max(row.eifs for row in each)
    sizes = (min(fitted.a_r, largest * (fitted.a_r / largest) ** (k / count)) for k in range(1, count + 1))
    tried = [eifs_fit(**data, a_r=fitted.a_r, x_u=size) for size in sizes]
    names = "".join(dict.fromkeys(f"[{doubt.name}]" for doubt in doubts))
    rows = [(*fitted, life), (count, len(levels), len(each), names), *tried, *levels, *each]
    return [[*row, *[""] * (_WIDTH - len(row))] for row in rows]
