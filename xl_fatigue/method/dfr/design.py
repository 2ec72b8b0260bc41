"""A rating carried to a detail, another reliability, another crack size or the fatigue limit."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Real, TooLittleData, at_least, choice, plain, positive, probability
from xl_fatigue.method.dfr.stress_life import (
    N0,
    R0,
    amplitude,
    amplitude_factor,
    life_factor,
    limit_amplitude,
    rated_amplitude,
    stress_at,
)
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.method.materials import MaterialLike, constants, shape
from xl_fatigue.text import Text

CRACK_FORMS = ("offset", "origin")

_NO_FACTOR = Text(
    "No correction factor has been entered. If no factor applies, enter 1.",
    "尚未输入修正系数。若无需修正请输入 1。",
)


def dfr_detail(base: ArrayLike, factors: ArrayLike, cutoff: ArrayLike | None = None) -> Real:
    """DFR_base times the handbook's correction factors, capped at the cutoff. Fan 2015, eq. 1.

    >>> dfr_detail(100, [1.5, 2], cutoff=250)
    250.0
    """
    if not np.size(factors):
        raise TooLittleData(_NO_FACTOR, "factors")
    rating = positive("base", base) * positive("factors", factors).prod()
    return plain(rating if cutoff is None else np.minimum(rating, positive("cutoff", cutoff)))


def dfr_at_reliability(
    dfr: ArrayLike, reliability: ArrayLike, material: MaterialLike, slope: ArrayLike | None = None
) -> Real:
    """DFRR, the rating at another reliability. Life scales by k = (ln reliability / ln 0.95)^(1/α).

    With a constant-R slope B_r the rating scales by k^(1/B_r) (Dong, eq. 6); else through the model.
    """
    k = (np.log(probability("reliability", reliability)) / math.log(LEVEL)) ** (1 / shape(material))
    if slope is not None:
        return plain(positive("dfr", dfr) * k ** (1 / positive("slope", slope)))
    known = constants(material)
    return plain(stress_at(rated_amplitude(dfr, known) * amplitude_factor(1 / k, known), R0, known))


def crack_life(life_0: ArrayLike, a: ArrayLike, a0: ArrayLike, q: ArrayLike, form: str = "offset") -> Real:
    """Life to crack size a (mm), given the life to a0. Q ≥ 1. Dong, eq. 32 (`offset`) or 30 (`origin`).

    >>> round(crack_life(1, 0.2, 0.7, 1.5), 2)  # Dong, table 1
    0.67
    """
    choice("form", form, CRACK_FORMS)
    size, reference, constant = at_least("a", a, 0), positive("a0", a0), at_least("q", q, 1)
    offset = np.log(constant) if form == "offset" else 0.0
    share = (np.log1p(size / constant) + offset) / (np.log1p(reference / constant) + offset)
    return plain(positive("life_0", life_0) * share)


def dfr_at_crack(dfr: ArrayLike, a: ArrayLike, a0: ArrayLike, q: ArrayLike, slope: ArrayLike) -> Real:
    """DFR at crack size a (mm): DFR · (lg(a + Q) / lg(a0 + Q))^(1/B_r). Dong, eq. 35.

    >>> round(dfr_at_crack(100, 0.3, 0.7, 1.5, 3))  # Dong, table 2
    91
    """
    return plain(positive("dfr", dfr) * crack_life(1.0, a, a0, q) ** (1 / positive("slope", slope)))


def dfr_limit_stress(
    limit: ArrayLike, limit_ratio: ArrayLike, ratio: ArrayLike, material: MaterialLike
) -> Real:
    """The fatigue limit, as a maximum stress, at another stress ratio. Dong, eqs. 18 and 23."""
    known = constants(material)
    return plain(stress_at(amplitude(limit, limit_ratio, known, ("limit", "limit_ratio")), ratio, known))


def dfr_knee_life(
    dfr: ArrayLike,
    limit: ArrayLike,
    limit_ratio: ArrayLike,
    material: MaterialLike,
    n0: ArrayLike = N0,
    r0: ArrayLike = R0,
) -> Real:
    """The life at which the S-N line meets the fatigue limit. Dong, eqs. 19, 20, 24 and 25."""
    known = constants(material)
    rated = rated_amplitude(dfr, known, r0) * amplitude_factor(N0 / positive("n0", n0), known)
    return plain(N0 * life_factor(limit_amplitude(limit, limit_ratio, known, rated) / rated, known))
