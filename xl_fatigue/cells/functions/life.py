"""Life statistics."""

from xl_fatigue.cells.binding import as_check, bind, with_gaps
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions import holds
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
from xl_fatigue.text import Text, joined

GROUP = Text("Life statistics", "寿命统计")

FUNCTIONS = [
    Function(
        "N95_95",
        Text(
            "The life at 95% reliability and 95% confidence (N95/95), in cycles. "
            "It counts runouts and running specimens, and works even if no specimen has failed.",
            "95% 可靠度、95% 置信度的寿命（N95/95，循环数）。可含越出和进行中的试件，也适用于无破坏的情况。",
        ),
        (LIVES, SHAPE, S_T, FAILED, S_C, S_R),
        Example((CHEN_LAP_JOINT, "Al", 1.3, None, "handbook", "handbook"), 89799, "Chen 2016, table 4", 1e-4),
        bind(known_shape.n9595, lives_of()),
        holds=holds.FIXED_PLAN,
        aliases=("N9595",),
    ),
    Function(
        "LIFE_BETA",
        Text(
            "The characteristic life β of the Weibull distribution, in cycles, with the material's shape α.",
            "按材料的形状参数 α 求威布尔分布的特征寿命 β（循环数）。",
        ),
        (LIVES, SHAPE, FAILED),
        Example((FAN_PANEL, "Al", FAN_FAILED), 283684.1, "Fan 2015, table 4"),
        bind(known_shape.life_beta, lives_of()),
        holds=joined(
            holds.KNOWN_SHAPE, Text("At least one specimen must have failed.", "至少须有 1 个试件破坏。")
        ),
    ),
    Function(
        "LIFE_BOUND",
        Text(
            "The lower confidence bound on the life, in cycles, "
            "at the reliability and confidence that you choose.",
            "给定可靠度和置信度下的寿命置信下限（循环数）。",
        ),
        (LIVES, SHAPE, RELIABILITY, CONFIDENCE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 0.99, 0.9), 80055.0217, DERIVED),
        bind(known_shape.life_bound, lives_of(), each=("reliability", "confidence")),
        holds=holds.FIXED_PLAN,
    ),
    Function(
        "LIFE_SC",
        Text(
            "The exact confidence factor S_C, for a test in which every specimen failed.",
            "全部试件破坏时的精确置信度系数 S_C。",
        ),
        (number("n", "Number of specimens.", "试件数。"), SHAPE, by_default_95(CONFIDENCE)),
        Example((6, "Al"), 1.15052011, DERIVED),
        bind(known_shape.life_sc, each=True),
        holds=holds.KNOWN_SHAPE,
    ),
    Function(
        "LIFE_SR",
        Text(
            "The exact reliability factor S_R: "
            "the characteristic life divided by the life at this reliability.",
            "精确的可靠度系数 S_R：特征寿命与该可靠度下的寿命之比。",
        ),
        (SHAPE, by_default_95(RELIABILITY)),
        Example(("Ti",), 2.69140963, DERIVED),
        bind(known_shape.life_sr, each=True),
        holds=holds.KNOWN_SHAPE,
    ),
    Function(
        "LIFE_FIT",
        Text(
            "The Weibull distribution fitted to the lives by maximum likelihood. "
            "The result is one row: the shape α, and the characteristic life β in cycles.",
            "威布尔分布的极大似然拟合。返回一行：形状参数 α、特征寿命 β（循环数）。",
        ),
        (LIVES, FAILED),
        Example((FAN_PANEL, FAN_FAILED), [[3.58312555, 281262.216]], DERIVED),
        bind(fit.life_fit, lives_of()),
        holds=holds.FITTED_SHAPE,
    ),
    Function(
        "LIFE_FIT_BOUND",
        Text(
            "The lower confidence bound on the life, in cycles, "
            "with the Weibull shape estimated from the lives instead of taken from the material.",
            "寿命的置信下限（循环数）。威布尔形状参数由寿命数据估计，而不取自材料。",
        ),
        (LIVES, RELIABILITY, CONFIDENCE, FAILED),
        Example((CHEN_LAP_JOINT, 0.95, 0.95), 59908.2881, DERIVED, 1e-4),
        bind(fit.life_fit_bound, lives_of()),
        holds=joined(
            holds.FITTED_SHAPE,
            Text(
                "The bound is exact if all specimens failed, or if the test stopped at a failure. "
                "With other runouts it is approximate.",
                "全部试件破坏或试验在某次破坏时停止，该置信限是精确的；有其他越出时是近似的。",
            ),
        ),
    ),
    Function(
        "LIFE_CHECK",
        Text(
            "The doubts about the result of N95_95, such as too few failures, wide scatter, "
            "or an unusual or repeated life. In a sheet, it gives OK if there are none.",
            "关于 N95_95 结果的疑点，如破坏数不足、分散性过大、寿命异常或重复。在表格中，没有疑点则显示 OK。",
        ),
        (LIVES, SHAPE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 1.3), "OK", "Chen 2016, table 2"),
        as_check(bind(known_shape.n9595, lives_of())),
        holds=holds.FIXED_PLAN,
    ),
    Function(
        "LIFE_SEQUENTIAL",
        Text(
            "N95/95 under the sequential plan, in cycles. "
            "It keeps its confidence whenever you stop the test. Choose this plan before the test starts.",
            "序贯方案的 N95/95（循环数）：无论何时停止试验，置信度都成立。须在试验前选定该方案。",
        ),
        (LIVES, SHAPE, S_T, FAILED),
        Example((CHEN_LAP_JOINT, "Al", 1.3), 85684.19, BY_R),
        bind(sequential.life_sequential, lives_of()),
        holds=holds.KNOWN_SHAPE,
    ),
    Function(
        "LIFE_LOGNORMAL",
        Text(
            "The safe life, in cycles, for lives with a lognormal distribution. It counts runouts.",
            "寿命服从对数正态分布时的安全寿命（循环数），可含越出的试件。",
        ),
        (
            LIVES,
            optional(
                number(
                    "sigma",
                    "Standard deviation of lg N. By default it is estimated from the lives.",
                    "lg N 的标准差，默认由寿命数据估计。",
                )
            ),
            S_T,
            FAILED,
            by_default_95(RELIABILITY),
            by_default_95(CONFIDENCE),
        ),
        Example((CHEN_LAP_JOINT, 0.14), 120385.3, BY_R),
        bind(lognormal.life_lognormal, lives_of()),
        holds=Text(
            "lg N must follow a normal distribution. "
            "Estimating sigma needs two different lives, or four failures if there are runouts.",
            "lg N 须服从正态分布。估计 sigma 需要 2 个不同的寿命；有越出时需要 4 个破坏数据。",
        ),
    ),
    Function(
        "LIFE_COMPARE",
        Text(
            "Compares the lives of two groups tested at the same load. The result is one row: "
            "the ratio β1/β2, its lower and upper confidence limits, and the p-value for no difference.",
            "比较同一载荷下的两组寿命。返回一行：比值 β1/β2、其置信下限和上限、无差异假设的 p 值。",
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
        holds=joined(
            holds.KNOWN_SHAPE,
            Text(
                "Both groups must have the same α, and at least one specimen must have failed.",
                "两组的 α 须相同，且至少有 1 个试件破坏。",
            ),
        ),
    ),
]
