"""The one stress-life model, and its inverses. Stresses are in the unit of σm0.

    A(σmax, R) = σa · σm0 / (σm0 − σm)        the amplitude at zero mean that gives the same life
    N = n0 · (A(σmax, R) / A(rating, r0))^(−1 / lg S)

Dong, eqs. 7 to 15; Fan 2015, eqs. 2 and 3. Every function takes arrays as well as numbers.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, Real, finite, plain, positive, require
from xl_fatigue.method.materials import Material, MaterialLike, constants
from xl_fatigue.text import Text

N0 = 1e5
R0 = 0.06

_RATIO = Text(
    "The stress ratio must be below 1. Enter the minimum stress divided by the maximum stress.",
    "应力比必须小于 1。请输入最小应力除以最大应力所得的值。",
)
_MEAN = Text(
    "The mean stress is at or above σm0 = {s_m0:g}, where the model does not hold. "
    "Check the stress, its unit and the material.",
    "平均应力达到或超过 σm0 = {s_m0:g}，超出模型范围。请检查应力、单位和材料。",
)
HIGH_LIMIT = Text(
    "The fatigue limit is at or above the fatigue strength at 100000 cycles. "
    "Check the limit, its stress ratio and the DFR.",
    "疲劳极限达到或超过 100000 次循环的强度。请核对疲劳极限、其应力比和 DFR。",
)
_NO_STRESS = Text(
    "No stress gives this result at this stress ratio. Check the ratio and the life.",
    "在该应力比下没有对应的应力。请核对应力比和寿命。",
)
_NO_RATIO = Text(
    "No stress ratio gives this life at this stress. Check the stress and the life.",
    "在该应力下没有应力比能给出此寿命。请核对应力和寿命。",
)


def amplitude_between(s_max: Array, s_min: Array, material: Material, argument: str = "s_max") -> Array:
    mean = (s_max + s_min) / 2
    inside = mean < material.s_m0
    if not inside.all():
        require(inside, argument, s_max, _MEAN.format(s_m0=material.s_m0))
    return (s_max - s_min) / 2 * material.s_m0 / (material.s_m0 - mean)


def stress_ratio(argument: str, ratio: ArrayLike) -> Array:
    values = finite(argument, ratio)
    require(values < 1, argument, values, _RATIO)
    return values


def amplitude(
    s_max: ArrayLike, ratio: ArrayLike, material: Material, names: tuple[str, str] = ("s_max", "ratio")
) -> Array:
    """A(σmax, R). `names` are the arguments that an error blames."""
    stress = positive(names[0], s_max)
    return amplitude_between(stress, stress * stress_ratio(names[1], ratio), material, names[0])


def stress_at(equivalent: Array, ratio: ArrayLike, material: Material, argument: str = "ratio") -> Array:
    """The σmax at which A(σmax, R) is `equivalent`."""
    r = stress_ratio(argument, ratio)
    divisor = material.s_m0 * (1 - r) + equivalent * (1 + r)
    require(divisor > 0, argument, r, _NO_STRESS)
    return 2 * equivalent * material.s_m0 / divisor


def rated_amplitude(dfr: ArrayLike, material: Material, r0: ArrayLike = R0) -> Array:
    return amplitude(dfr, r0, material, ("dfr", "r0"))


def limit_amplitude(limit: ArrayLike, limit_ratio: ArrayLike, material: Material, rated: Real) -> Array:
    """The amplitude of a fatigue limit, which lies below `rated`, the amplitude for 1e5 cycles."""
    at_limit = amplitude(limit, limit_ratio, material, ("limit", "limit_ratio"))
    require(at_limit < rated, "limit", limit, HIGH_LIMIT)
    return at_limit


def life_factor(amplitude_factor: Array, material: Material) -> Array:
    """By how much the life changes when the amplitude changes by this factor."""
    return amplitude_factor ** (-1 / math.log10(material.s))


def amplitude_factor(life_factor: ArrayLike, material: Material) -> Array:
    """By how much the amplitude changes when the life changes by this factor."""
    return np.asarray(np.power(life_factor, -math.log10(material.s)), dtype=float)


def _allowed_amplitude(
    dfr: ArrayLike, life: ArrayLike, material: Material, n0: ArrayLike, r0: ArrayLike
) -> Array:
    factor = amplitude_factor(positive("life", life) / positive("n0", n0), material)
    return rated_amplitude(dfr, material, r0) * factor


def dfr_from_life(
    life: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    n0: ArrayLike = N0,
    r0: ArrayLike = R0,
) -> Real:
    """The rating, at n0 and r0, of a detail whose N95/95 at this stress is `life`.

    >>> round(dfr_from_life(89799, 105, 0.06, "Al"), 2)  # Chen 2016, table 4
    102.24
    """
    known = constants(material)
    factor = amplitude_factor(positive("n0", n0) / positive("life", life), known)
    return plain(stress_at(amplitude(s_max, ratio, known) * factor, r0, known, "r0"))


def dfr_life(
    dfr: ArrayLike,
    s_max: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    n0: ArrayLike = N0,
    r0: ArrayLike = R0,
) -> Real:
    """N95/95 at constant amplitude.

    >>> round(dfr_life(149.7, 127.7, 0.06, "Al"))  # Fan 2015, table 2
    199738
    """
    known = constants(material)
    rated = rated_amplitude(dfr, known, r0)
    return plain(positive("n0", n0) * life_factor(amplitude(s_max, ratio, known) / rated, known))


def dfr_stress(
    dfr: ArrayLike,
    life: ArrayLike,
    ratio: ArrayLike,
    material: MaterialLike,
    n0: ArrayLike = N0,
    r0: ArrayLike = R0,
) -> Real:
    """The maximum stress allowed for `life`.

    >>> round(dfr_stress(149.7, 199738, 0.06, "Al"), 1)  # Fan 2015, table 2
    127.7
    """
    known = constants(material)
    return plain(stress_at(_allowed_amplitude(dfr, life, known, n0, r0), ratio, known))


def dfr_ratio(
    dfr: ArrayLike,
    life: ArrayLike,
    s_max: ArrayLike,
    material: MaterialLike,
    n0: ArrayLike = N0,
    r0: ArrayLike = R0,
) -> Real:
    """The stress ratio at which `s_max` gives `life`.

    >>> round(dfr_ratio(149.7, 199738, 127.7, "Al"), 4)  # Fan 2015, table 2
    0.06
    """
    known = constants(material)
    allowed, stress = _allowed_amplitude(dfr, life, known, n0, r0), positive("s_max", s_max)
    # Below σm0 a stress reaches only amplitudes below σm0, and above it only those above.
    require((known.s_m0 - stress) * (known.s_m0 - allowed) > 0, "s_max", stress, _NO_RATIO)
    return plain(1 - 2 * allowed * (known.s_m0 - stress) / (stress * (known.s_m0 - allowed)))
