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
    "This is not a known material. "
    "Enter Al or Ti, or select three cells that hold α, S and σm0 from your handbook.",
    "这不是已知材料。请输入 Al（铝合金）或 Ti（钛合金），或选择 3 个单元格，依次填入手册中的 α、S、σm0。",
)
_THREE = Text(
    "The material must be a name such as Al or Ti, or exactly three numbers. Enter a name, or α, S and σm0.",
    "材料必须是名称（如 Al、Ti）或恰好 3 个数。请输入名称，或输入 α、S、σm0。",
)
_SHAPE = Text(
    "A number here is read as the Weibull shape α, which must be from {low:g} to {high:g}. "
    "For an alloy, enter its full name, such as Al or 2024-T351.",
    "此处的数字按威布尔形状参数 α 读取，须在 {low:g} 至 {high:g} 之间。"
    "若指合金牌号，请输入完整名称，如 Al 或 2024-T351。",
).format(low=SHAPE_RANGE[0], high=SHAPE_RANGE[1])
_CONSTANTS = Text(
    "S must be greater than 1, and σm0 must be greater than S. "
    "Check that the three numbers are in the order α, S, σm0.",
    "S 必须大于 1，σm0 必须大于 S。请检查这 3 个数的顺序是否为 α、S、σm0。",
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
        raise OutsideModel(_SHAPE, "material", {None: alpha})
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
