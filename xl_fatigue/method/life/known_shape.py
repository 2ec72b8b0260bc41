"""Reliable life of a Weibull distribution with known shape. Lives are in any one unit."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import (
    Array,
    OutsideModel,
    Real,
    TooLittleData,
    at_least,
    choice,
    plain,
    probability,
    require,
)
from xl_fatigue.method.life.sample import power_norm, sample
from xl_fatigue.method.materials import MaterialLike, shape
from xl_fatigue.text import Text

Factor: TypeAlias = float | Literal["handbook", "exact"] | None

LEVEL = 0.95

# By α, then by failures: Chen 2016, table 3, and Yao 2009, sections 2.2 and 2.3.
HANDBOOK_S_C = {4.0: {4: 1.175, 5: 1.160, 6: 1.150, 7: 1.130, 8: 1.125}, 3.0: {5: 1.218, 6: 1.205}}
HANDBOOK_S_R = {4.0: 2.1, 3.0: 2.7}

_NO_FAILURE = Text(
    "No specimen has failed yet, so there is no characteristic life. "
    "Use N95_95 with the exact factors, which needs no failure.",
    "尚无试件破坏，没有特征寿命。请使用取精确系数的 N95_95，它不需要破坏数据。",
)
_NO_HANDBOOK_S_C = Text(
    "No handbook S_C is built in for α = {alpha:g} with {failures} failures (only for α = 4 with 4 to 8, "
    "and α = 3 with 5 or 6). Leave this argument blank to use the exact factor.",
    "α = {alpha:g}、破坏 {failures} 件时没有内置的手册 S_C（仅有 α = 4 时 4 至 8 件，α = 3 时 5 或 6 件）。"
    "请将此参数留空，以使用精确系数。",
)
_NO_HANDBOOK_S_R = Text(
    "No handbook S_R is built in for α = {alpha:g}. Leave this argument blank to use the exact factor.",
    "α = {alpha:g} 时没有内置的手册 S_R。请将此参数留空，以使用精确系数。",
)
_WHOLE = Text(
    "The number of specimens must be a whole number. Check the entry.", "试件数必须是整数。请检查输入。"
)


def half_chi_squared(failures: ArrayLike, confidence: ArrayLike, *, censored: bool) -> Array:
    """χ²(confidence; ν) / 2, with ν = 2r, or 2r + 2 when any specimen survived."""
    from scipy.special import gammaincinv

    return np.asarray(gammaincinv(np.add(failures, censored), probability("confidence", confidence)))


def specimen_count(n: ArrayLike) -> Array:
    count = at_least("n", n, 1)
    require(count == np.round(count), "n", count, _WHOLE)
    return count


def life_beta(lives: ArrayLike, material: MaterialLike, failed: ArrayLike | None = None) -> float:
    """Characteristic life β = (Σ N^α / r)^(1/α), summed over survivors too. Chen 2016, eq. 2.

    >>> round(life_beta([229846, 340122, 267432, 195697, 342748, 191576], "Al"))
    281923
    """
    alpha, tested = shape(material), sample(lives, failed)
    if not tested.failures:
        raise TooLittleData(_NO_FAILURE, "lives")
    return float(power_norm(tested.lives, alpha) / tested.failures ** (1 / alpha))


def life_sc(n: ArrayLike, material: MaterialLike, confidence: ArrayLike = LEVEL) -> Real:
    """Confidence factor of n failures and no survivor: S_C = (χ²(confidence; 2n) / 2n)^(1/α).

    >>> round(life_sc(6, "Al"), 2)  # Chen 2016, table 3
    1.15
    """
    count = specimen_count(n)
    return plain((half_chi_squared(count, confidence, censored=False) / count) ** (1 / shape(material)))


def life_sr(material: MaterialLike, reliability: ArrayLike = LEVEL) -> Real:
    """Reliability factor S_R = (−ln reliability)^(−1/α). Chen 2016, eq. 4.

    >>> round(life_sr("Al"), 1)
    2.1
    """
    return plain((-np.log(probability("reliability", reliability))) ** (-1 / shape(material)))


def life_bound(
    lives: ArrayLike,
    material: MaterialLike,
    reliability: ArrayLike,
    confidence: ArrayLike,
    s_t: ArrayLike = 1.0,
    failed: ArrayLike | None = None,
) -> Real:
    """Life at any pair of levels: (2 Σ N^α / χ²)^(1/α) / (S_T · S_R). It holds with no failure too."""
    alpha, tested = shape(material), sample(lives, failed)
    quantile = half_chi_squared(tested.failures, confidence, censored=tested.censored)
    beta_bound = power_norm(tested.lives, alpha) / quantile ** (1 / alpha)
    return plain(beta_bound / (at_least("s_t", s_t, 1) * life_sr(alpha, reliability)))


def _stated(argument: str, factor: Factor, printed: float | None, not_printed: Text) -> float | None:
    """The factor that the user stated or took from the handbook; None for the exact one."""
    if not isinstance(factor, str):
        return None if factor is None else float(at_least(argument, factor, 1))
    choice(argument, factor, ("exact", "handbook"))
    if factor == "exact":
        return None
    if printed is None:
        raise OutsideModel(not_printed, argument, {None: factor})
    return printed


def n9595(
    lives: ArrayLike,
    material: MaterialLike,
    s_t: float = 1.0,
    failed: ArrayLike | None = None,
    s_c: Factor = None,
    s_r: Factor = None,
) -> float:
    """Life at 95% reliability and 95% confidence: β / (S_T · S_C · S_R). Chen 2016, eq. 3.

    >>> lives = [229846, 340122, 267432, 195697, 342748, 191576]
    >>> round(n9595(lives, "Al", 1.3, s_c="handbook", s_r="handbook"))
    89799
    """
    alpha, tested = shape(material), sample(lives, failed)
    failures = tested.failures
    printed_s_c = HANDBOOK_S_C.get(alpha, {}).get(failures)
    confidence = _stated("s_c", s_c, printed_s_c, _NO_HANDBOOK_S_C.format(alpha=alpha, failures=failures))
    reliability = _stated("s_r", s_r, HANDBOOK_S_R.get(alpha), _NO_HANDBOOK_S_R.format(alpha=alpha))
    if confidence is None:
        quantile = half_chi_squared(failures, LEVEL, censored=tested.censored)
        beta_bound = power_norm(tested.lives, alpha) / float(quantile ** (1 / alpha))
    else:
        beta_bound = life_beta(lives, alpha, failed) / confidence
    return float(beta_bound / (at_least("s_t", s_t, 1) * (reliability or life_sr(alpha))))
