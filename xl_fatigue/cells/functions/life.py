"""Life statistics."""

from xl_fatigue.cells.binding import as_check, bind, with_gaps
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions.shared import (
    BY_R,
    CHEN_FILLED_HOLE,
    CHEN_LAP_JOINT,
    CONFIDENCE,
    DERIVED,
    FAILED,
    FAN_FAILED,
    FAN_PANEL,
    GROUP_WORD,
    INTERVAL,
    LIVES,
    RELIABILITY,
    S_C,
    S_R,
    S_T,
    SHAPE,
    by_default_95,
    number,
    numbered,
    optional,
)
from xl_fatigue.cells.tables import lives_of
from xl_fatigue.method.life import comparison, fit, known_shape, lognormal, sequential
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
            "The doubts about N95_95, or OK: too few failures, wide scatter, a stray or repeated life, and "
            "others.",
            "给出关于 N95_95 的疑点或 OK：破坏数不足、分散性过大、寿命异常或重复等。",
        ),
        (LIVES, SHAPE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 1.3), "OK", "Chen 2016, table 2"),
        as_check(bind(known_shape.n9595, lives_of())),
    ),
    Function(
        "LIFE_SEQUENTIAL",
        GROUP,
        Text(
            "N95/95 that holds whenever the test stops. Choose this plan before the test.",
            "序贯方案的 N95/95：无论何时停止试验都成立。须在试验前选定该方案。",
        ),
        (LIVES, SHAPE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 1.3), 85684.19, BY_R),
        bind(sequential.life_sequential, lives_of()),
    ),
    Function(
        "LIFE_LOGNORMAL",
        GROUP,
        Text(
            "Safe life of lognormal lives. It takes survivors.",
            "寿命服从对数正态分布时的安全寿命，可含未破坏的试件。",
        ),
        (
            LIVES,
            optional(
                number(
                    "sigma",
                    "Standard deviation of lg N. Estimated if blank.",
                    "lg N 的标准差，留空则由数据估计。",
                )
            ),
            S_T,
            FAILED,
            by_default_95(RELIABILITY),
            by_default_95(CONFIDENCE),
        ),
        Example((CHEN_LAP_JOINT, 0.14), 120385.3, BY_R),
        bind(lognormal.life_lognormal, lives_of()),
    ),
    Function(
        "LIFE_COMPARE",
        GROUP,
        Text(
            "Two groups at one load compared. One row: β1/β2, its lower and upper limit, p of no difference.",
            "比较同一载荷下的两组寿命。返回一行：β1/β2、其下限、上限、无差异假设的 p 值。",
        ),
        (
            *(numbered(LIVES, number, GROUP_WORD) for number in (1, 2)),
            SHAPE,
            *(numbered(FAILED, number, GROUP_WORD) for number in (1, 2)),
            INTERVAL,
        ),
        Example((CHEN_LAP_JOINT, CHEN_FILLED_HOLE, "Al"), [[1.046301, 0.8172488, 1.33955, 0.7589089]], BY_R),
        bind(
            comparison.life_compare,
            lives_of("lives_1", "failed_1"),
            lives_of("lives_2", "failed_2"),
            shape=with_gaps,
        ),
    ),
]
