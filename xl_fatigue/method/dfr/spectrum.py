"""Rainflow counting, and Miner's sum over the rows of a spectrum."""

from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    Array,
    Flags,
    OutsideModel,
    TooLittleData,
    at_least,
    choice,
    finite,
    positive,
    require,
    same_size,
)
from xl_fatigue.method.dfr.stress_life import (
    N0,
    R0,
    amplitude,
    amplitude_between,
    amplitude_factor,
    life_factor,
    rated_amplitude,
    stress_at,
)
from xl_fatigue.method.materials import Material, MaterialLike, constants
from xl_fatigue.text import Text

MODES = ("repeat", "once")
# A cycle exactly at the fatigue limit counts, whichever way its minimum was rounded.
LIMIT_TOLERANCE = 1e-12

_NO_CYCLE = Text("needs at least two different loads. Enter more.", "至少需要两个不同的载荷值。请继续输入。")
_NO_ROW = Text("the spectrum has no row yet. Enter at least one.", "载荷谱尚无数据。请至少输入一行。")
_MIN_ABOVE_MAX = Text(
    "the minimum is above its maximum. Check that the columns are not swapped.",
    "最小应力大于最大应力。请检查两列是否颠倒。",
)
_NO_DAMAGE = Text(
    "no cycle does damage, so the life has no end. Check the counts and the fatigue limit.",
    "没有任何循环造成损伤，寿命无限。请检查循环数和疲劳极限。",
)


def _turning_points(loads: Array) -> Array:
    distinct = loads[np.append(True, loads[1:] != loads[:-1])]
    rising = distinct[1:] > distinct[:-1]
    turns: Flags = np.concatenate([[True], rising[1:] != rising[:-1], [True]])
    return np.asarray(distinct[turns])


def spectrum_count(history: ArrayLike, mode: str = "repeat") -> Array:
    """Rows of (max, min, count) by ASTM E1049 rainflow counting, largest range first, with no binning.

    A repeating block is counted from its highest peak round to that peak, which closes every cycle.

    >>> spectrum_count([0, 5, 2, 4]).tolist()
    [[5.0, 0.0, 1.0], [4.0, 2.0, 1.0]]
    """
    from rainflow import extract_cycles

    choice("mode", mode, MODES)
    loads = finite("history", np.ravel(history))
    if not loads.size or loads.min() == loads.max():
        raise TooLittleData(_NO_CYCLE, "history")
    if mode == "repeat":
        peak = loads.argmax()
        loads = np.concatenate([loads[peak:], loads[: peak + 1]])
    points = _turning_points(loads)
    # The last point is doubled because rainflow 3.2 finds nothing in a history of two.
    points = np.append(points, points[-1])
    cycles = np.fromiter(chain.from_iterable(extract_cycles(points.tolist())), float).reshape(-1, 5)
    counts, (first, last) = cycles[:, 2], points[cycles[:, 3:].T.astype(int)]
    high, low = np.maximum(first, last), np.minimum(first, last)
    order = np.lexsort((low, -high, low - high))
    high, low = high[order], low[order]
    new = np.flatnonzero(np.append(True, (high[1:] != high[:-1]) | (low[1:] != low[:-1])))
    return np.column_stack([high[new], low[new], np.add.reduceat(counts[order], new)])


def _damage(
    rated: Array,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: Material,
    limit: float | None,
) -> Array:
    high, low = finite("s_max", np.ravel(s_max)), finite("s_min", np.ravel(s_min))
    counts = at_least("cycles", np.ravel(cycles), 0)
    same_size(s_max=high.size, s_min=low.size, cycles=counts.size)
    if not high.size:
        raise TooLittleData(_NO_ROW, "s_max")
    require(low <= high, "s_min", low, _MIN_ABOVE_MAX)
    amplitudes = amplitude_between(high, low, material)
    threshold = 0.0 if limit is None else amplitude(limit, R0, material, ("limit", "limit"))
    damaging = (amplitudes > 0) & (amplitudes >= threshold * (1 - LIMIT_TOLERANCE))
    damage = np.zeros(high.size)
    damage[damaging] = counts[damaging] / (N0 * life_factor(amplitudes[damaging] / rated, material))
    return damage


def _total(damage: Array) -> float:
    if not damage.any():
        raise OutsideModel(_NO_DAMAGE, "cycles")
    return float(damage.sum())


def dfr_damage(
    dfr: float,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    limit: float | None = None,
) -> Array:
    """The damage n / N of each row. Cycles below `limit`, a maximum stress at R = 0.06, do none.

    >>> dfr_damage(100, [100], [6], [1000], "Al").round(9).tolist()  # N is 1e5 by the DFR's definition
    [0.01]
    """
    known = constants(material)
    return _damage(rated_amplitude(dfr, known), s_max, s_min, cycles, known, limit)


def dfr_blocks(
    dfr: float,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    limit: float | None = None,
) -> float:
    """The 95/95 life in repeats of the spectrum, by Miner's rule."""
    return 1 / _total(dfr_damage(dfr, s_max, s_min, cycles, material, limit))


def dfr_required(
    blocks: float,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    frf: float = 1.0,
    limit: float | None = None,
) -> float:
    """The DFR whose life is `blocks` times the fatigue reliability factor `frf`."""
    known = constants(material)
    goal = positive("blocks", blocks) * at_least("frf", frf, 1)
    # Damage is a power of the rated amplitude, so one trial at any amplitude gives the answer.
    trial = np.asarray(known.s_m0)
    life = 1 / _total(_damage(trial, s_max, s_min, cycles, known, limit))
    return float(stress_at(trial * amplitude_factor(life / goal, known), R0, known))


def dfr_margin(
    dfr: float,
    blocks: float,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    frf: float = 1.0,
    limit: float | None = None,
) -> float:
    """The margin DFR / required DFR − 1. It is negative where the detail falls short."""
    rated_amplitude(dfr, constants(material))
    return dfr / dfr_required(blocks, s_max, s_min, cycles, material, frf, limit) - 1
