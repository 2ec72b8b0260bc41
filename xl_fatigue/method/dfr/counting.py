"""Rainflow counting by ASTM E1049."""

from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, Flags, TooLittleData, choice, finite
from xl_fatigue.text import Text

MODES = ("repeat", "once")

_NO_CYCLE = Text(
    "A load history needs at least two different loads. Enter more loads.",
    "载荷历程至少需要两个不同的载荷值。请继续输入。",
)


def _turning_points(loads: Array) -> Array:
    changes = loads[1:] != loads[:-1]
    distinct = loads if changes.all() else loads.compress(np.append(True, changes))
    rising = distinct[1:] > distinct[:-1]
    turns: Flags = np.concatenate([[True], rising[1:] != rising[:-1], [True]])
    return distinct.compress(turns)


def _cycles(points: Array) -> tuple[Array, Array, Array]:
    """The two ends and the count of each cycle.

    A range below the one before it, and not above the next, is a full cycle by the standard's own rule. All
    such are taken out at once, pass by pass, and `rainflow` counts what is left.
    """
    from rainflow import extract_cycles

    starts, ends = [], []
    while points.size > 100:
        ranges = np.abs(np.diff(points))
        inner = np.flatnonzero((ranges[1:-1] < ranges[:-2]) & (ranges[1:-1] <= ranges[2:])) + 1
        if inner.size < points.size / 100:
            break
        starts.append(points[inner])
        ends.append(points[inner + 1])
        kept = np.ones(points.size, dtype=bool)
        kept[inner] = kept[inner + 1] = False
        points = points.compress(kept)
    # The last point is doubled because rainflow 3.2 finds nothing in a history of two.
    points = np.append(points, points[-1])
    rest = np.fromiter(chain.from_iterable(extract_cycles(points.tolist())), float).reshape(-1, 5)
    first, last = points[rest[:, 3:].T.astype(int)]
    counts = np.append(np.ones(sum(map(len, starts))), rest[:, 2])
    return np.concatenate([*starts, first]), np.concatenate([*ends, last]), counts


def merged(high: Array, low: Array, counts: Array) -> Array:
    """Rows of (max, min, count), with equal cycles in one row; by falling range, then by falling maximum."""
    order = np.argsort(low - high)
    ranges = (low - high)[order]
    same = ranges[1:] == ranges[:-1]
    # Only equal ranges need the slow sort by several keys.
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
    order[tied] = order[tied][np.lexsort((low[order[tied]], -high[order[tied]], ranges[tied]))]
    high, low = high[order], low[order]
    new = np.flatnonzero(np.append(True, (high[1:] != high[:-1]) | (low[1:] != low[:-1])))
    return np.column_stack([high[new], low[new], np.add.reduceat(counts[order], new)])


def spectrum_count(history: ArrayLike, mode: str = "repeat") -> Array:
    """Rows of (max, min, count) by ASTM E1049 rainflow counting, largest range first, with no binning.

    A repeating block is counted from its highest peak round to that peak, which closes every cycle.

    >>> spectrum_count([0, 5, 2, 4]).tolist()
    [[5.0, 0.0, 1.0], [4.0, 2.0, 1.0]]
    """
    choice("mode", mode, MODES)
    loads = finite("history", np.ravel(history))
    if not loads.size or loads.min() == loads.max():
        raise TooLittleData(_NO_CYCLE, "history")
    if mode == "repeat":
        peak = loads.argmax()
        loads = np.concatenate([loads[peak:], loads[: peak + 1]])
    first, last, counts = _cycles(_turning_points(loads))
    return merged(np.maximum(first, last), np.minimum(first, last), counts)
