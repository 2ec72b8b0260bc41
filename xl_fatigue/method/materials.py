"""Material constants: aluminium from Chen 2016, titanium from Yao 2009. Users enter any others."""

import math
import re
import unicodedata
from collections.abc import Sequence
from numbers import Real
from typing import NamedTuple, TypeAlias, TypeGuard

from xl_fatigue.method.checks import OutsideModel, Unreadable
from xl_fatigue.text import Text


class Material(NamedTuple):
    alpha: float  # Weibull shape of life
    s: float  # the amplitude falls by this factor for ten times the life
    s_m0: float  # mean stress at which all constant-life lines meet, MPa


MaterialLike: TypeAlias = Material | str | float | Sequence[float]

ALUMINIUM = Material(4.0, 2.0, 310.0)
TITANIUM = Material(3.0, 2.0, 620.0)

# Wide for any fatigue scatter, yet it stops an alloy number such as 2024 from passing as a shape.
SHAPE_RANGE = (0.2, 50.0)

# A four-digit number counts only with its temper: steels such as 5160 have four digits too.
_ALUMINIUM = re.compile(
    r"al|alu|alumini?um(alloy)?|alalloy|铝|铝合金|铝锂合金|al-?li(-?s4)?"
    r"|((aa|al)-?)?[2567][\da]\d\d-?(t\d+|h\d{2,3}|o)(铝合金)?"
    r"|((aa|al)-?[2567]\d{3}|[2567]\d{3}铝合金|([27][abd]\d\d|l[ycd]\d\d?)(-?c[zs])?(铝合金)?)"
)
_TITANIUM = re.compile(
    r"ti|titanium(alloy)?|tialloy|钛|钛合金|(t[abc]\d\d?(-?dt)?|ti-?6(al)?-?4v?(-?eli)?)(钛合金)?"
)

_UNKNOWN = Text(
    "is not a known material. Use Al or Ti, or three cells with α, S and σm0 from your handbook.",
    "不是已知材料。请用 Al（铝合金）或 Ti（钛合金），或用三个单元格给出手册中的 α、S、σm0。",
)
_THREE = Text(
    "needs a name such as Al or Ti, or exactly three numbers: α, S and σm0.",
    "需要材料名（如 Al、Ti），或恰好三个数：α、S、σm0。",
)
_SHAPE = Text(
    "is not a Weibull shape α from {0:g} to {1:g}. For an alloy, enter its name, such as Al or 2024-T351.",
    "不是 {0:g} 至 {1:g} 之间的威布尔形状参数 α。若指合金牌号，请输入名称，如 Al 或 2024-T351。",
)
_CONSTANTS = Text(
    "S must exceed 1 and σm0 must exceed S. The order is α, S, σm0.",
    "S 必须大于 1，σm0 必须大于 S。顺序为 α、S、σm0。",
)


def _named(name: str) -> Material:
    key = re.sub(r"[‐-―−]", "-", "".join(unicodedata.normalize("NFKC", name).casefold().split()))
    if _ALUMINIUM.fullmatch(key):
        return ALUMINIUM
    if _TITANIUM.fullmatch(key):
        return TITANIUM
    raise Unreadable(_UNKNOWN, "material", {None: name})


def _checked_shape(alpha: float) -> float:
    if not SHAPE_RANGE[0] <= alpha <= SHAPE_RANGE[1]:
        raise OutsideModel(Text(*(words.format(*SHAPE_RANGE) for words in _SHAPE)), "material", {None: alpha})
    return float(alpha)


def constants(material: MaterialLike) -> Material:
    """The three constants of a material given by name or by value.

    >>> constants("2024-T351")
    Material(alpha=4.0, s=2.0, s_m0=310.0)
    """
    if isinstance(material, str):
        return _named(material)
    if isinstance(material, float | Real) or len(material) != 3:
        raise Unreadable(_THREE, "material", {None: material})
    alpha, s, s_m0 = map(float, material)
    if not 1 < s < s_m0 < math.inf:
        raise OutsideModel(_CONSTANTS, "material", {None: (alpha, s, s_m0)})
    return Material(_checked_shape(alpha), s, s_m0)


def shape(material: MaterialLike) -> float:
    """The Weibull shape α of a material; a lone number is α itself."""
    if isinstance(material, float | Real):
        return _checked_shape(float(material))
    return constants(material).alpha


def has_line(material: MaterialLike | None) -> TypeGuard[MaterialLike]:
    """Whether S and σm0 are given too, and not α alone."""
    return material is not None and not isinstance(material, float | Real)
