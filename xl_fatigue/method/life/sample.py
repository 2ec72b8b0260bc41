"""A checked set of lives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, Flags, TooLittleData, Unreadable, positive, require, same_size
from xl_fatigue.text import Text

_EMPTY = Text("No life has been entered yet. Enter at least one life.", "尚未输入寿命。请至少输入一个。")
_LIFE = Text(
    "A life must be a number greater than 0. "
    "Enter 0 only for a specimen that has not started, and mark it as running.",
    "寿命必须是大于 0 的数。只有尚未开始的试件才可填 0，并须标为进行中。",
)
_FLAGS = Text(
    "Each status must be 1 (failed) or 0 (survived). Replace any other value.",
    "状态只能是 1（破坏）或 0（未破坏）。请替换其他值。",
)


class Sample(NamedTuple):
    lives: Array
    failed: Flags
    # Where each life stood in the input, since specimens that have not started are left out.
    started: Flags

    @property
    def failures(self) -> int:
        return int(np.count_nonzero(self.failed))

    @property
    def censored(self) -> bool:
        return self.failures < self.lives.size


def sample(lives: ArrayLike, failed: ArrayLike | None = None, *, may_be_empty: bool = False) -> Sample:
    """Check lives and their flags. A survivor at 0 cycles has not started, and is no part of the sample."""
    values = np.asarray(lives, dtype=float).ravel()
    flags = np.ones(values.size, dtype=bool) if failed is None else np.asarray(failed).ravel()
    same_size(lives=values.size, failed=flags.size)
    if flags.dtype != bool:
        if flags.dtype.kind not in "iuf" or not np.isin(flags, (0, 1)).all():
            raise Unreadable(_FLAGS, "failed")
        flags = flags.astype(bool)
    started = (values > 0) & (values < np.inf)
    if np.count_nonzero(started) < values.size:
        require(started | ((values == 0) & ~flags), "lives", values, _LIFE)
        values, flags = values[started], flags[started]
    if not values.size and not may_be_empty:
        raise TooLittleData(_EMPTY, "lives")
    return Sample(values, flags, started)


def beside(tested: Sample, s_max: ArrayLike, ratio: ArrayLike) -> tuple[Array, Array]:
    """The stress and the ratio: each one value, or one for every life that was entered."""
    loads = {"s_max": np.asarray(s_max, dtype=float).ravel(), "ratio": np.asarray(ratio, dtype=float).ravel()}
    same_size(
        lives=tested.started.size, **{name: values.size for name, values in loads.items() if values.size != 1}
    )
    return loads["s_max"], loads["ratio"]


def power_norm(lives: ArrayLike, alpha: float) -> float:
    """(Σ N^α)^(1/α), scaled so that it cannot overflow."""
    values = positive("lives", lives)
    longest = values.max()
    return float(longest * ((values / longest) ** alpha).sum() ** (1 / alpha))
