"""Miner's sum over the rows of a spectrum.

`scale` multiplies every stress, the mean too. The rows are summed first, so several DFRs, lives, FRFs or
scales pair with one another and never with the rows.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    Array,
    OutsideModel,
    Real,
    TooLittleData,
    Unreadable,
    at_least,
    finite,
    plain,
    positive,
    require,
    same_size,
)
from xl_fatigue.method.dfr.stress_life import (
    N0,
    R0,
    amplitude_between,
    amplitude_factor,
    life_factor,
    limit_amplitude,
    rated_amplitude,
    stress_at,
)
from xl_fatigue.method.materials import Material, MaterialLike, constants
from xl_fatigue.text import Text

# A cycle exactly at the fatigue limit counts, whichever way its minimum was rounded.
LIMIT_TOLERANCE = 1e-12
_VALUES_AT_ONCE = 200_000

_NO_ROW = Text("The spectrum has no row yet. Enter at least one row.", "载荷谱尚无数据。请至少输入一行。")
_MIN_ABOVE_MAX = Text(
    "The minimum stress is above the maximum stress of its row. Check that the two columns are not swapped.",
    "最小应力大于同一行的最大应力。请检查两列是否颠倒。",
)
_SCALED_MEAN = Text(
    "With this scale, a mean stress reaches or exceeds σm0, where the model does not hold. "
    "Check the scale and the spectrum.",
    "乘以该系数后，平均应力达到或超过 σm0，超出模型范围。请核对应力系数和载荷谱。",
)
_SEVERAL = Text(
    "It has {count} values, but one value applies to the whole spectrum. "
    "Call the function once for each value.",
    "给出了 {count} 个值，但整个载荷谱只能用一个值。请对每个值分别调用一次函数。",
)
_NO_DAMAGE = Text(
    "No cycle does damage, so the life is unlimited. Check the numbers of cycles and the fatigue limit.",
    "没有任何循环造成损伤，寿命无限。请检查循环数和疲劳极限。",
)


def spectrum_rows(s_max: ArrayLike, s_min: ArrayLike, cycles: ArrayLike) -> tuple[Array, Array, Array]:
    high, low = finite("s_max", np.ravel(s_max)), finite("s_min", np.ravel(s_min))
    counts = at_least("cycles", np.ravel(cycles), 0)
    same_size(s_max=high.size, s_min=low.size, cycles=counts.size)
    if not high.size:
        raise TooLittleData(_NO_ROW, "s_max")
    require(low <= high, "s_min", low, _MIN_ABOVE_MAX)
    return high, low, counts


def _one_value(argument: str, values: ArrayLike) -> float:
    given = np.asarray(values, dtype=float)
    if given.size != 1:
        raise Unreadable(_SEVERAL.format(count=given.size), argument)
    return float(given.item())


def threshold(limit: float | None, material: Material, rated: Real = math.inf) -> float:
    """The amplitude below which a cycle does no damage."""
    if limit is None:
        return 0.0
    return float(limit_amplitude(_one_value("limit", limit), R0, material, rated)) * (1 - LIMIT_TOLERANCE)


def row_damage(rated: Real, amplitudes: Array, counts: Array, material: Material, lowest: float) -> Array:
    return np.where(
        amplitudes >= lowest, counts / N0 * (amplitudes / rated) ** (1 / math.log10(material.s)), 0.0
    )


def _total_damage(
    rated: float, rows: tuple[Array, Array, Array], material: Material, lowest: float, scale: ArrayLike
) -> Array:
    (high, low, counts), scales = rows, positive("scale", scale)
    if scales.ndim:
        require(scales * (high + low).max() / 2 < material.s_m0, "scale", scales, _SCALED_MEAN)
        pieces = np.array_split(
            scales.reshape(-1, 1), min(scales.size, 1 + scales.size * high.size // _VALUES_AT_ONCE)
        )
    else:
        pieces = [scales]
    sums = [
        row_damage(
            rated, amplitude_between(high * piece, low * piece, material), counts, material, lowest
        ).sum(axis=-1)
        for piece in pieces
    ]
    total = np.hstack(sums).reshape(scales.shape)
    if not scales.ndim and not total:
        raise OutsideModel(_NO_DAMAGE, "cycles")
    require(total > 0, "scale", scales, _NO_DAMAGE)
    return total


def dfr_damage(
    dfr: float,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    limit: float | None = None,
    scale: float = 1.0,
) -> Array:
    """The damage n / N of each row. Cycles below `limit`, a maximum stress at R = 0.06, do none.

    >>> dfr_damage(100, [100], [6], [1000], "Al").round(9).tolist()  # N is 1e5 by the DFR's definition
    [0.01]
    """
    known, times = constants(material), positive("scale", _one_value("scale", scale))
    rated = rated_amplitude(_one_value("dfr", dfr), known)
    high, low, counts = spectrum_rows(s_max, s_min, cycles)
    amplitudes = amplitude_between(high * times, low * times, known)
    return row_damage(rated, amplitudes, counts, known, threshold(limit, known, rated))


def dfr_blocks(
    dfr: ArrayLike,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    limit: float | None = None,
    scale: ArrayLike = 1.0,
) -> Real:
    """The 95/95 life in repeats of the spectrum, by Miner's rule."""
    known = constants(material)
    rated, rows = rated_amplitude(dfr, known), spectrum_rows(s_max, s_min, cycles)
    # Damage is a power of the rated amplitude, so one sum serves every DFR.
    highest = float(rated.max())
    life = 1 / _total_damage(highest, rows, known, threshold(limit, known, rated), scale)
    return plain(life * life_factor(highest / rated, known) if rated.size > 1 else life)


def dfr_required(
    blocks: ArrayLike,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    frf: ArrayLike = 1.0,
    limit: float | None = None,
    scale: ArrayLike = 1.0,
) -> Real:
    """The DFR whose life is `blocks` times the fatigue reliability factor `frf`."""
    known = constants(material)
    goal = positive("blocks", blocks) * at_least("frf", frf, 1)
    # Damage is a power of the rated amplitude, so one trial at any amplitude gives the answer.
    damage = _total_damage(
        known.s_m0, spectrum_rows(s_max, s_min, cycles), known, threshold(limit, known), scale
    )
    return plain(stress_at(known.s_m0 * amplitude_factor(1 / damage / goal, known), R0, known))


def dfr_margin(
    dfr: ArrayLike,
    blocks: ArrayLike,
    s_max: ArrayLike,
    s_min: ArrayLike,
    cycles: ArrayLike,
    material: MaterialLike,
    frf: ArrayLike = 1.0,
    limit: float | None = None,
    scale: ArrayLike = 1.0,
) -> Real:
    """The margin DFR / required DFR − 1. It is negative where the detail falls short."""
    known = constants(material)
    threshold(limit, known, rated_amplitude(dfr, known))
    # Not through `plain`, so that a pandas Series of DFRs keeps its index.
    margin: Real = np.divide(dfr, dfr_required(blocks, s_max, s_min, cycles, material, frf, limit, scale)) - 1
    return margin if np.ndim(margin) else float(margin)
