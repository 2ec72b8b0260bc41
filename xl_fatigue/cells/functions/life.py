"""Life statistics."""

from xl_fatigue.cells.binding import as_words, bind
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions.shared import (
    CHEN_LAP_JOINT,
    CONFIDENCE,
    DERIVED,
    FAILED,
    FAN_FAILED,
    FAN_PANEL,
    LIVES,
    RELIABILITY,
    S_C,
    S_R,
    S_T,
    SHAPE,
    by_default_95,
    number,
)
from xl_fatigue.cells.tables import lives_of
from xl_fatigue.method.life import doubts, fit, known_shape
from xl_fatigue.text import Text

GROUP = Text("Life statistics", "寿命统计")

FUNCTIONS = [
    Function(
        "N95_95",
        GROUP,
        Text(
            "Life at 95% reliability and 95% confidence. It takes survivors, and needs no failure.",
            "95% 可靠度、95% 置信度的寿命。可含越出和进行中的试件，也适用于无破坏的情况。",
        ),
        (LIVES, SHAPE, S_T, FAILED, S_C, S_R),
        Example((CHEN_LAP_JOINT, "Al", 1.3, None, "handbook", "handbook"), 89799, "Chen 2016, table 4", 1e-4),
        bind(known_shape.n9595, lives_of()),
        aliases=("N9595",),
    ),
    Function(
        "LIFE_BETA",
        GROUP,
        Text(
            "Characteristic life β, for the material's Weibull shape.", "按材料的威布尔形状参数求特征寿命 β。"
        ),
        (LIVES, SHAPE, FAILED),
        Example((FAN_PANEL, "Al", FAN_FAILED), 283684.1, "Fan 2015, table 4"),
        bind(known_shape.life_beta, lives_of()),
    ),
    Function(
        "LIFE_BOUND",
        GROUP,
        Text("Life at any reliability and confidence.", "任意可靠度和置信度下的寿命。"),
        (LIVES, SHAPE, RELIABILITY, CONFIDENCE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 0.99, 0.9), 80055.0217, DERIVED),
        bind(known_shape.life_bound, lives_of(), each=("reliability", "confidence")),
    ),
    Function(
        "LIFE_SC",
        GROUP,
        Text(
            "Exact confidence factor S_C, when every specimen failed.", "全部试件破坏时的精确置信度系数 S_C。"
        ),
        (number("n", "Number of specimens.", "试件数。"), SHAPE, by_default_95(CONFIDENCE)),
        Example((6, "Al"), 1.15052011, DERIVED),
        bind(known_shape.life_sc, each=True),
    ),
    Function(
        "LIFE_SR",
        GROUP,
        Text("Exact reliability factor S_R.", "精确的可靠度系数 S_R。"),
        (SHAPE, by_default_95(RELIABILITY)),
        Example(("Ti",), 2.69140963, DERIVED),
        bind(known_shape.life_sr, each=True),
    ),
    Function(
        "LIFE_FIT",
        GROUP,
        Text(
            "Maximum-likelihood Weibull fit. One row: shape α, characteristic life β.",
            "威布尔分布的极大似然拟合。返回一行：形状参数 α、特征寿命 β。",
        ),
        (LIVES, FAILED),
        Example((FAN_PANEL, FAN_FAILED), [[3.58312555, 281262.216]], DERIVED),
        bind(fit.life_fit, lives_of()),
    ),
    Function(
        "LIFE_FIT_BOUND",
        GROUP,
        Text(
            "Lower bound on life, with the Weibull shape estimated from the lives.",
            "形状参数由数据估计时的寿命置信下限。",
        ),
        (LIVES, RELIABILITY, CONFIDENCE, FAILED),
        Example((CHEN_LAP_JOINT, 0.95, 0.95), 59908.2881, DERIVED, 1e-4),
        bind(fit.life_fit_bound, lives_of()),
    ),
    Function(
        "LIFE_CHECK",
        GROUP,
        Text(
            "Warnings, or OK: too few failures, wide scatter, a stray life, a life off the S-N line.",
            "给出文字警告或 OK：破坏数不足、分散性过大、存在异常寿命、寿命超出 S-N 直线范围。",
        ),
        (LIVES, SHAPE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 1.3), "OK", "Chen 2016, table 2"),
        bind(doubts.life_check, lives_of(), shape=as_words),
    ),
]
