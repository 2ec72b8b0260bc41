"""Small-crack growth, da/dt = Q·a, from fracture-surface readings. Zhou 2018, sections 2.1 and 2.3."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    Array,
    ModelError,
    OutsideModel,
    Real,
    TooLittleData,
    at_least,
    plain,
    positive,
    same_size,
)
from xl_fatigue.text import Text

_SPECIMEN = Text("specimen {name} at stress {stress:g}", "试件 {name}（应力 {stress:g}）")
_THIS_SPECIMEN = Text("this specimen", "该试件")
_NO_READING = Text("No reading has been entered yet. Enter t and a.", "尚未输入判读数据。请输入 t 和 a。")
TWO_READINGS = Text(
    "There are fewer than two readings of {who}. Add readings. Remove the specimen only if it has no more.",
    "{who}的判读数据少于 2 个。请补充数据；确实无法再判读时才删除该试件。",
)
_SAME_TIME = Text(
    "There are two readings of {who} at this time. Keep one, or check the specimen's name.",
    "{who}在该时刻有两个判读值。请只保留一个，或检查试件编号。",
)
_SHRINKS = Text(
    "The crack of {who} shrinks: it was {before:g} at an earlier time. Check both readings.",
    "{who}的裂纹变短了：更早时刻为 {before:g}。请核对这两个判读值。",
)
_NO_GROWTH = Text(
    "The crack of {who} does not grow. Check its readings.", "{who}的裂纹没有扩展。请核对其判读值。"
)
_BEFORE_START = Text(
    "The crack of {who} is already past this size at time 0. Check that its times count from the start of "
    "the test. If they do, you may choose a larger a_r, but keep the true repair size.",
    "{who}的裂纹在 0 时刻已超过该尺寸。请核对其时间是否从试验开始算起；若是，可选更大的 a_r，"
    "但修理尺寸应保持实际值。",
)
_THREE_LEVELS = Text(
    "A fit of Q against stress needs three stress levels, and the data have {levels}. Test another level.",
    "拟合 Q 与应力的关系至少需要 3 个应力水平，目前有 {levels} 个。请补做应力水平。",
)
_NOT_RISING = Text(
    "Q does not rise with stress. Check which Q belongs to which stress.",
    "Q 未随应力升高而增大。请核对 Q 与应力的对应关系。",
)


def name_text(name: Hashable) -> str:
    return f"{name:.15g}" if isinstance(name, float) else str(name)


def specimen_words(name: Hashable, stress: float) -> Text:
    return _SPECIMEN.format(name=name_text(name), stress=stress)


@dataclass(frozen=True)
class Curve:
    """One specimen's readings, in order of time."""

    who: Text
    t: Array
    log_a: Array
    # The sums of squares about the means, from which a level's common slope is pooled.
    s_tt: float
    s_ta: float
    # A fit, its trials, its doubts and its bounds each ask for the same times.
    _times: dict[float, float] = field(default_factory=dict, init=False)

    @property
    def q(self) -> float:
        return self.s_ta / self.s_tt

    def time_at(self, log_size: ArrayLike) -> Array:
        """When the crack first reaches a size. Beyond the readings it follows its own slope."""
        wanted = np.asarray(log_size, dtype=float)
        inside = np.minimum(np.maximum(wanted, self.log_a[0]), self.log_a[-1])
        # np.interp takes the last of equal sizes, so it is run backward to get the first.
        reached = np.interp(-inside, -self.log_a[::-1], self.t[::-1])
        return np.asarray(reached + (wanted - inside) / self.q)

    def ttci(self, a_r: float) -> float:
        time = self._times.get(a_r) if isinstance(a_r, float) else None
        if time is None:
            size = positive("a_r", a_r)
            time = self._times[size.item()] = float(self.time_at(np.log(size)))
        if time <= 0:
            raise OutsideModel(_BEFORE_START.format(who=self.who), "a_r", {None: a_r})
        return time

    def covers(self, a_r: float) -> bool:
        return bool(self.log_a[0] - 1e-12 <= np.log(a_r) <= self.log_a[-1] + 1e-12)


class Specimen(NamedTuple):
    name: Hashable
    stress: float
    curve: Curve


def _curve(who: Text, rows: Sequence[int], t: Array, a: Array) -> Curve:
    """Check and fit the readings in these rows of the whole table, so that errors give the table's row."""
    if len(rows) < 2:
        raise TooLittleData(TWO_READINGS.format(who=who), "a", {row: a[row].item() for row in rows})
    order = np.array(rows)[np.argsort(t[rows], kind="stable")]
    times, sizes = t[order], a[order]
    for step in np.flatnonzero((times[1:] == times[:-1]) | (sizes[1:] < sizes[:-1])):
        row = int(order[step + 1])
        if times[step] == times[step + 1]:
            raise OutsideModel(_SAME_TIME.format(who=who), "t", {row: t[row].item()})
        raise OutsideModel(_SHRINKS.format(who=who, before=sizes[step]), "a", {row: a[row].item()})
    log_a, centred = np.log(sizes), times - times.sum() / times.size
    if log_a[0] == log_a[-1]:
        raise OutsideModel(_NO_GROWTH.format(who=who), "a", {int(order[-1]): sizes[-1].item()})
    return Curve(who, times, log_a, centred @ centred, centred @ (log_a - log_a[0]))


def _columns(t: ArrayLike, a: ArrayLike) -> tuple[Array, Array]:
    same_size(t=np.size(t), a=np.size(a))
    if not np.size(t):
        raise TooLittleData(_NO_READING, "a")
    return np.asarray(t, dtype=float).ravel(), np.asarray(a, dtype=float).ravel()


def one_curve(t: ArrayLike, a: ArrayLike) -> Curve:
    times, sizes = _columns(t, a)
    return _curve(_THIS_SPECIMEN, range(times.size), at_least("t", times, 0), positive("a", sizes))


def specimens(specimen: Sequence[Hashable], stress: ArrayLike, t: ArrayLike, a: ArrayLike) -> list[Specimen]:
    """Split a table of readings into specimens, in order of entry. One name at two stresses is two."""
    times, sizes = _columns(t, a)
    stresses = positive("stress", np.full(times.size, stress) if np.ndim(stress) == 0 else np.ravel(stress))
    same_size(t=times.size, specimen=len(specimen), stress=stresses.size)
    return list(
        _split(tuple(zip(specimen, stresses.tolist(), strict=True)), times.tobytes(), sizes.tobytes())
    )


@lru_cache(maxsize=1)
def _split(keys: tuple[tuple[Hashable, float], ...], t: bytes, a: bytes) -> list[Specimen]:
    """The last table is remembered, since a fit, its doubts and its bounds each ask for it."""
    times, sizes = np.frombuffer(t), np.frombuffer(a)
    try:
        at_least("t", times, 0)
        positive("a", sizes)
    except ModelError as error:
        who = specimen_words(*keys[next(iter(error.culprits)) or 0])
        error.text = Text("{why} ({who})", "{why}（{who}）").format(why=error.text, who=who)
        raise
    rows: dict[tuple[Hashable, float], list[int]] = {}
    for row, key in enumerate(keys):
        rows.setdefault(key, []).append(row)
    return [Specimen(*key, _curve(specimen_words(*key), own, times, sizes)) for key, own in rows.items()]


def crack_q(t: ArrayLike, a: ArrayLike) -> float:
    """One specimen's growth rate: the least-squares slope of ln a on t, per unit of t.

    >>> round(crack_q([0, 10, 20], [1, np.e, np.e**2]), 9)
    0.1
    """
    return float(one_curve(t, a).q)


def crack_ttci(t: ArrayLike, a: ArrayLike, a_r: float) -> float:
    """One specimen's time to crack size a_r, interpolated in ln a.

    >>> round(crack_ttci([100, 200], [0.5, 2.0], 1.0), 6)
    150.0
    """
    return one_curve(t, a).ttci(a_r)


class PowerLaw(NamedTuple):
    xi: float
    gamma: float


def _log_line(stresses: ArrayLike, qs: ArrayLike) -> tuple[float, float]:
    x, y = np.log(positive("stresses", np.ravel(stresses))), np.log(positive("qs", np.ravel(qs)))
    same_size(stresses=x.size, qs=y.size)
    levels = np.unique(x).size
    if levels < 3:
        raise TooLittleData(_THREE_LEVELS.format(levels=levels), "stresses")
    centred = x - x.mean()
    gamma = float(centred @ (y - y[0]) / (centred @ centred))
    if gamma <= 0:
        raise OutsideModel(_NOT_RISING, "qs")
    return float(y.mean() - gamma * x.mean()), gamma


def crack_q_fit(stresses: ArrayLike, qs: ArrayLike) -> PowerLaw:
    """ξ and γ of Q = ξ·σ^γ, by least squares in logs over three or more levels. Zhou 2018, eqs. 8 to 10.

    >>> [round(value, 9) for value in crack_q_fit([1, 2, 4], [3, 12, 48])]
    [3.0, 2.0]
    """
    log_xi, gamma = _log_line(stresses, qs)
    return PowerLaw(float(np.exp(log_xi)), gamma)


def crack_q_at(stress: ArrayLike, stresses: ArrayLike, qs: ArrayLike) -> Real:
    """Q at a stress, from the fitted power law."""
    log_xi, gamma = _log_line(stresses, qs)
    return plain(np.exp(log_xi + gamma * np.log(positive("stress", stress))))
