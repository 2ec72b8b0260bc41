"""Warnings about a set of lives. Nothing here drops a specimen."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import OutsideModel, TooLittleData
from xl_fatigue.method.life.fit import conditional
from xl_fatigue.method.life.known_shape import n9595
from xl_fatigue.method.life.sample import Sample, sample
from xl_fatigue.method.materials import STRAIGHT_LINE, MaterialLike, shape
from xl_fatigue.text import Text

ENOUGH_FAILURES = 5
SCATTER_LEVEL = 0.05
OUTLIER_LEVEL = 0.01  # on each side

_FEW = Text(
    "Failures so far: {failures}. The method asks for {enough}: test on before you report.",
    "目前破坏 {failures} 件，方法要求至少 {enough} 件：请继续试验后再出报告。",
)
_SCATTER = Text(
    "Scatter is wider than α = {alpha:g} allows (fitted α = {fitted:.2f}), so the result may be too high. "
    "Look for mixed failure sites or batches, and compare LIFE_FIT_BOUND.",
    "分散性大于 α = {alpha:g} 所允许（拟合 α = {fitted:.2f}），结果可能偏高。"
    "请检查破坏部位或批次是否混杂，并与 LIFE_FIT_BOUND 比较。",
)
_TOO_LONG = Text(
    "The life {life:.8g} is too long to belong with the rest, and raises the result. "
    "Check the entry and its load.",
    "寿命 {life:.8g} 明显长于其余试件，会抬高结果。请核对该数据及其载荷。",
)
_TOO_SHORT = Text(
    "The life {life:.8g} is too short to belong with the rest. Check the entry and the fracture surface.",
    "寿命 {life:.8g} 明显短于其余试件。请核对该数据并检查断口。",
)
_OFF_THE_LINE = Text(
    "N95/95 = {life:.0f} is outside {low:.0f} to {high:.0f} cycles, where the straight S-N line holds. "
    "For a DFR, test at a stress that gives a life nearer 100000.",
    "N95/95 = {life:.0f}，不在 S-N 直线适用的 {low:.0f} 至 {high:.0f} 次循环内。"
    "求 DFR 时请改用寿命更接近 100000 的应力。",
)


def _scatter(tested: Sample, alpha: float) -> list[Text]:
    """Lawless's conditional test of the shape, one-sided."""
    try:
        given = conditional(tested)
    except (TooLittleData, OutsideModel):
        return []
    above = np.cumsum(given.weights[::-1])[::-1] - given.weights / 2
    if np.interp(alpha / given.fit.alpha, given.z, above) >= SCATTER_LEVEL:
        return []
    return [_SCATTER.format(alpha=alpha, fitted=given.fit.alpha)]


def _log_chance_to_outlive(tested: Sample, alpha: float, index: int) -> float | None:
    """ln of the chance that one more specimen outlives this one, as the others predict it.

    N^α is exponential, so that chance is (1 + N^α / Σ others^α)^(−their failures).
    """
    failures = tested.failures - int(tested.failed[index])
    if failures < 2:
        return None
    logs = alpha * np.log(tested.lives)
    return float(-failures * np.logaddexp(0, logs[index] - np.logaddexp.reduce(np.delete(logs, index))))


def _outliers(tested: Sample, alpha: float) -> list[Text]:
    level = OUTLIER_LEVEL / tested.lives.size
    longest = int(tested.lives.argmax())
    shortest = int(np.where(tested.failed, tested.lives, np.inf).argmin())
    found = []
    chance = _log_chance_to_outlive(tested, alpha, longest)
    if chance is not None and math.exp(chance) < level:
        found.append(_TOO_LONG.format(life=tested.lives[longest]))
    chance = _log_chance_to_outlive(tested, alpha, shortest)
    # Beside one huge life every other looks short, so that life is named alone.
    if not found and chance is not None and -math.expm1(chance) < level:
        found.append(_TOO_SHORT.format(life=tested.lives[shortest]))
    return found


def life_check(
    lives: ArrayLike, material: MaterialLike, s_t: float = 1.0, failed: ArrayLike | None = None
) -> list[Text]:
    """What should make an engineer doubt N95/95 from these lives; an empty list if nothing does.

    >>> life_check([229846, 340122, 267432, 195697, 342748, 191576], "Al", 1.3)
    []
    """
    alpha, tested = shape(material), sample(lives, failed)
    life = n9595(lives, alpha, s_t, failed)
    warnings = []
    if tested.failures < ENOUGH_FAILURES:
        warnings.append(_FEW.format(failures=tested.failures, enough=ENOUGH_FAILURES))
    warnings += _scatter(tested, alpha) + _outliers(tested, alpha)
    low, high = STRAIGHT_LINE
    if not low <= life <= high:
        warnings.append(_OFF_THE_LINE.format(life=life, low=low, high=high))
    return warnings
