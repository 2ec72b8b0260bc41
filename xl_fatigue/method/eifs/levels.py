"""From readings to each specimen's EIFS and each stress level's TTCI distribution."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, OutsideModel, TooLittleData, positive
from xl_fatigue.method.eifs.crack import Curve, Specimen, specimens
from xl_fatigue.text import Text

# Two points always lie on a line, so they say nothing of the fit.
MIN_SPECIMENS = 3

_TOO_FEW = Text(
    "Each stress level needs at least {least} specimens, but the level {stress:g} has only {n}. "
    "Check the stresses, or add specimens. If you must leave that level out, say so in the report.",
    "应力水平 {stress:g} 只有 {n} 个试件，至少需要 {least} 个。请核对应力，或补充试件；"
    "若只能舍去该水平，请在报告中说明。",
)
_ABOVE_A_R = Text(
    "x_u must not be greater than a_r = {a_r:g}. Choose a smaller x_u.",
    "x_u 不得大于 a_r = {a_r:g}。请减小 x_u。",
)
_BELOW_EIFS = Text(
    "x_u must be greater than the EIFS of {who}, which is {eifs:.4g}. Choose a larger x_u.",
    "x_u 必须大于{who}的 EIFS（{eifs:.4g}）。请增大 x_u。",
)
_TIED = Text(
    "All specimens at the stress level {stress:g} have the same time to crack initiation (TTCI). "
    "Check for copied readings.",
    "应力水平 {stress:g} 的所有试件的裂纹形成时间（TTCI）相同。请检查是否误复制了数据。",
)


class Level(NamedTuple):
    stress: float
    q: float
    curves: list[Curve]

    def log_eifs(self, log_a_r: Array) -> Array:
        """ln EIFS = ln a_r − Q·TTCI: a row for each a_r, a column for each specimen."""
        times = np.array([curve.time_at(log_a_r) for curve in self.curves]).T
        return log_a_r[:, None] - self.q * times


class SpecimenRow(NamedTuple):
    specimen: Hashable
    stress: float
    q: float
    ttci: float
    eifs: float


class LevelRow(NamedTuple):
    stress: float
    n: int
    q: float
    alpha: float
    beta: float
    epsilon: float


def levels_of(tested: list[Specimen], least: int = MIN_SPECIMENS) -> list[Level]:
    """The levels by rising stress, each with the slope common to its specimens."""
    grouped: dict[float, list[Curve]] = {}
    for one in sorted(tested, key=lambda one: one.stress):
        grouped.setdefault(one.stress, []).append(one.curve)
    levels = []
    for stress, curves in grouped.items():
        if len(curves) < least:
            raise TooLittleData(_TOO_FEW.format(stress=stress, n=len(curves), least=least), "specimen")
        # fsum, so that the order of the rows cannot change even the last digit.
        q = np.divide(math.fsum(curve.s_ta for curve in curves), math.fsum(curve.s_tt for curve in curves))
        levels.append(Level(stress, float(q), curves))
    return levels


def rank_regression(log_depths: Array) -> tuple[Array, Array]:
    """Weibull shape and scale from the logs of values sorted along the last axis, at ranks k / (n + 1)."""
    n = log_depths.shape[-1]
    y = np.log(-np.log1p(-np.arange(1, n + 1) / (n + 1)))
    mean = log_depths @ np.full(n, 1 / n)
    centred = log_depths - mean[..., None]
    alpha = (centred @ y) / np.einsum("...i,...i", centred, centred)
    return alpha, np.exp(mean - y.mean() / alpha)


def level_rows(levels: list[Level], a_r: float, x_u: float) -> list[LevelRow]:
    if positive("x_u", x_u) > positive("a_r", a_r):
        raise OutsideModel(_ABOVE_A_R.format(a_r=a_r), "x_u", {None: x_u})
    rows = []
    for level in levels:
        epsilon = math.log(a_r / x_u) / level.q
        ttci = np.array([curve.ttci(a_r) for curve in level.curves])
        if ttci.min() <= epsilon:
            who, eifs = level.curves[ttci.argmin()].who, a_r * math.exp(-level.q * ttci.min())
            raise OutsideModel(_BELOW_EIFS.format(who=who, eifs=eifs), "x_u", {None: x_u})
        if np.ptp(ttci) <= 1e-12 * ttci.max():
            raise OutsideModel(_TIED.format(stress=level.stress), "t")
        alpha, beta = rank_regression(np.log(np.sort(ttci) - epsilon))
        rows.append(LevelRow(level.stress, ttci.size, level.q, float(alpha), float(beta), epsilon))
    return rows


def eifs_specimens(
    specimen: Sequence[Hashable], stress: ArrayLike, t: ArrayLike, a: ArrayLike, a_r: float
) -> list[SpecimenRow]:
    """Each specimen's own Q, its TTCI, and EIFS = a_r · exp(−Q·TTCI) with its level's Q. Zhou 2018, eq. 3."""
    tested = specimens(specimen, stress, t, a)
    common = {level.stress: level.q for level in levels_of(tested, least=1)}
    rows = []
    for name, load, curve in tested:
        ttci = curve.ttci(a_r)
        rows.append(SpecimenRow(name, load, float(curve.q), ttci, a_r * math.exp(-common[load] * ttci)))
    return rows


def eifs_levels(
    specimen: Sequence[Hashable], stress: ArrayLike, t: ArrayLike, a: ArrayLike, a_r: float, x_u: float
) -> list[LevelRow]:
    """Each level's Q and three-parameter Weibull TTCI, with ε = ln(a_r / x_u) / Q. Zhou 2018, table 3."""
    return level_rows(levels_of(specimens(specimen, stress, t, a)), a_r, x_u)
