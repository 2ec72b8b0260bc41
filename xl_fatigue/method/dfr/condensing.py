"""Fewer rows for a counted spectrum, on the safe side.

Each cycle's count is shared among the four corners of its cell in a grid of amplitude and mean, so that its
average amplitude and mean stay as they were. Damage is convex in each of the two, so it can only rise:
for any material with S ≤ 10, any DFR and any scale. A fatigue limit breaks that convexity.
"""

import numpy as np
from numpy.typing import NDArray

from xl_fatigue.method.checks import Array
from xl_fatigue.method.dfr.counting import merged
from xl_fatigue.method.materials import ALUMINIUM, TITANIUM

# Half of the 1% that is allowed, which leaves room for other constants and scales.
_AIM = 0.005
_MOST_NODES = 20_000
_SMALLEST_SHARE = 1 / 300


def _damage(rows: Array) -> Array:
    """In aluminium and in titanium, up to a factor. A mean too near σm0 is refused later, by the template."""
    high, low, counts = rows.T
    mean, sums = (high + low) / 2, []
    for material in (ALUMINIUM, TITANIUM):
        room = max(material.s_m0, 1.1 * mean.max()) - mean
        sums.append(counts @ ((high - low) / room) ** (1 / np.log10(material.s)))
    return np.array(sums)


def _neighbours(values: Array, nodes: Array) -> list[tuple[NDArray[np.intp], Array]]:
    below = np.clip(np.searchsorted(nodes, values) - 1, 0, nodes.size - 2)
    share = np.clip((values - nodes[below]) / np.maximum(np.diff(nodes)[below], 1e-300), 0, 1)
    return [(below, 1 - share), (below + 1, share)]


def _on_grid(rows: Array, size: int) -> Array:
    high, low, counts = rows.T
    amplitude, mean = (high - low) / 2, (high + low) / 2
    amplitudes = np.append(0, amplitude.max() * np.geomspace(_SMALLEST_SHARE, 1, 4 * size))
    means = np.linspace(mean.min(), mean.max(), size)
    shares = np.zeros((amplitudes.size, size))
    for row, of_row in _neighbours(amplitude, amplitudes):
        for column, of_column in _neighbours(mean, means):
            np.add.at(shares, (row, column), counts * of_row * of_column)
    at_amplitude, at_mean = np.nonzero(shares[1:])
    half, middle = amplitudes[1:][at_amplitude], means[at_mean]
    return merged(middle + half, middle - half, np.ceil(1e4 * shares[1:][at_amplitude, at_mean]) / 1e4)


def condensed(rows: Array) -> tuple[Array, float]:
    """Rows of (max, min, count), and the share by which the damage rose in aluminium or titanium.

    The rows come back as they are if a grid that is fine enough would have no fewer.
    """
    exact, size = _damage(rows), 12
    while True:
        fewer = _on_grid(rows, size)
        if len(fewer) >= len(rows):
            return rows, 0.0
        rise = float((_damage(fewer) / exact).max() - 1)
        size += size // 4
        if rise < _AIM or 4 * size**2 > _MOST_NODES:
            return fewer, rise
