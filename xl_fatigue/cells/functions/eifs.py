"""Initial fatigue quality."""

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.binding import as_check, bind
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.errors import Result
from xl_fatigue.cells.functions import holds
from xl_fatigue.cells.functions.eifs_shared import (
    A_R,
    CURVE,
    DISTRIBUTION,
    DOUBLING,
    FIT,
    LEVEL,
    NINE_CRACKS,
    PROBABILITY,
    RATES,
    READINGS,
    SERVICE,
    SPECIMENS,
    SYNTHETIC,
    THREE_CRACKS,
    THREE_LEVELS,
    X_U,
    ZHOU,
    Q,
)
from xl_fatigue.cells.functions.shared import (
    BY_R,
    CONFIDENCE,
    CRACK,
    DERIVED,
    RELIABILITY,
    STAMP,
    by_default_95,
    column,
    number,
    optional,
)
from xl_fatigue.cells.tables import list_of, readings, rows_of
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.method.eifs import bounds, crack, distribution, exponent, fit, levels, summary
from xl_fatigue.text import Text, joined

GROUP = Text("Initial fatigue quality", "原始疲劳质量")

_NO_PARAMETERS = Text("These columns are not x_u, α and Qβ.", "这几列不是 x_u、α 和 Qβ。")


def _eifs_95(given: Arguments) -> Result:
    """Columns of readings would pass for rows of parameters, but for the size of stresses and times."""

    def above(name: str, size: float) -> bool:
        return len(given[name]) > 1 and bool((given.numbers(name).values > size).any())

    with_specimens = above("alpha", 15) and above("q_beta", 15) and above("probability", 0)
    if with_specimens or (above("x_u", 15) and above("alpha", 100)):
        raise Unreadable(_NO_PARAMETERS)
    return bind(distribution.eifs_95, each=True)(given)


FUNCTIONS = [
    Function(
        "EIFS_95",
        Text(
            "The initial flaw size that 95% of details do not exceed, in mm. "
            "This is an estimate with no confidence level. For a confidence bound, use EIFS_95_95.",
            "95% 的细节不超过的当量初始缺陷尺寸，mm。这是估计值，不含置信度；求置信限请用 EIFS_95_95。",
        ),
        (*DISTRIBUTION, PROBABILITY),
        Example(ZHOU, 0.0468314497, "Zhou 2018, eq. 16 with table 4"),
        _eifs_95,
        holds=holds.DISTRIBUTION,
        advice=Text(
            "If you have crack readings, use EIFS_95_FIT.", "若手头是裂纹判读数据，请用 EIFS_95_FIT。"
        ),
    ),
    Function(
        "EIFS_95_FIT",
        Text(
            "The initial flaw size that 95% of details do not exceed, in mm, straight from crack readings. "
            "It is EIFS_95 with the parameters of EIFS_FIT: an estimate with no confidence level.",
            "直接由裂纹判读数据求 95% 的细节不超过的当量初始缺陷尺寸，mm。"
            "即把 EIFS_FIT 的参数代入 EIFS_95，是估计值，不含置信度。",
        ),
        (*READINGS, optional(A_R), optional(X_U)),
        Example((*THREE_CRACKS, 1, 0.5), 0.308361174, SYNTHETIC),
        bind(fit.eifs_95_fit, readings),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "EIFS_BOUND",
        Text(
            "The upper confidence bound on the flaw size that 95% of details do not exceed, in mm. "
            "It is calculated from the EIFS of each specimen, for a given x_u.",
            "95% 的细节不超过的缺陷尺寸的置信上限，mm。给定 x_u，由各试件的 EIFS 求得。",
        ),
        (
            column("eifs", "The EIFS of each specimen, in mm.", "各试件的 EIFS，mm。", "length"),
            X_U,
            PROBABILITY,
            by_default_95(CONFIDENCE),
        ),
        Example(([0.05, 0.02, 0.01, 0.004, 0.001], 0.5), 0.346464522, f"{DERIVED}, synthetic values", 1e-5),
        bind(distribution.eifs_bound, list_of("eifs")),
        holds=Text(
            "It needs at least two different values, all below x_u. The confidence is lower than stated if "
            "x_u was fitted to the same data.",
            "至少需要 2 个不同的值，且都小于 x_u。若 x_u 由同一批数据拟合得到，置信度低于名义值。",
        ),
    ),
    Function(
        "EIFS_CDF",
        Text(
            "The fraction of details whose initial flaw is not larger than x.",
            "当量初始缺陷尺寸不超过 x 的细节所占比例。",
        ),
        (number("x", "Flaw size, in mm.", "缺陷尺寸，mm。", "length"), *DISTRIBUTION),
        Example((0.127, *ZHOU), 0.989208042, "Zhou 2018, eq. 6 with table 4"),
        bind(distribution.eifs_cdf, each=True),
        holds=holds.DISTRIBUTION,
    ),
    Function(
        "CRACK_Q",
        Text(
            "The crack growth rate Q of one specimen, per unit of time. It is the slope of ln a against t.",
            "单个试件的裂纹扩展参数 Q（每单位时间），即 ln a 对 t 的斜率。",
        ),
        CURVE,
        Example(([2000, 3000, 4000], [0.5, 1, 2]), DOUBLING, "ln 2 / 1000"),
        bind(crack.crack_q, rows_of("t", "a", measured="a")),
        holds=holds.READINGS,
    ),
    Function(
        "CRACK_TTCI",
        Text(
            "The time at which the crack of one specimen reaches a_r (TTCI), in the unit of t. "
            "Outside the readings, it is extrapolated along their slope.",
            "单个试件的裂纹达到 a_r 的时间（TTCI），单位与 t 相同。超出判读范围时按其斜率外推。",
        ),
        (*CURVE, A_R),
        Example(([2000, 4000], [0.5, 2], 1), 3000, "halfway in ln a"),
        bind(crack.crack_ttci, rows_of("t", "a", measured="a")),
        holds=holds.READINGS,
    ),
    Function(
        "EIFS_SPECIMENS",
        Text(
            "A table with one row for each specimen, in the order entered: "
            "its name, its stress in MPa, its Q, its TTCI in the unit of t, and its EIFS in mm.",
            "按输入顺序每个试件一行：试件编号、应力（MPa）、该试件的 Q、TTCI（单位与 t 相同）、EIFS（mm）。",
        ),
        (*READINGS, A_R),
        Example((*THREE_CRACKS, 1), SPECIMENS, SYNTHETIC),
        bind(levels.eifs_specimens, readings),
        holds=holds.READINGS,
    ),
    Function(
        "EIFS_LEVELS",
        Text(
            "A table with one row for each stress level, lowest first: the stress in MPa, "
            "the number of specimens, Q, and the Weibull parameters α, β and ε of the TTCI.",
            "按应力从低到高每个水平一行：应力（MPa）、试件数、Q，以及 TTCI 的威布尔参数 α、β、ε。",
        ),
        (*READINGS, A_R, X_U),
        Example((*THREE_CRACKS, 1, 0.5), [LEVEL], SYNTHETIC),
        bind(levels.eifs_levels, readings),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "EIFS_POOL",
        Text(
            "The general EIFS distribution, from the TTCI parameters of the stress levels. "
            "The result is one row: α and Qβ.",
            "由各应力水平的 TTCI 分布参数求通用 EIFS 分布。返回一行：α、Qβ。",
        ),
        (
            column(
                "alpha",
                "Weibull shape α of the TTCI at each stress level.",
                "各应力水平下 TTCI 的威布尔形状参数 α。",
            ),
            column(
                "beta",
                "Weibull scale β of the TTCI at each stress level, in any unit of time.",
                "各应力水平下 TTCI 的威布尔比例参数 β，时间单位任选。",
                "time",
            ),
            column(
                "epsilon",
                "Lower limit ε of the TTCI at each stress level, in the same unit as β.",
                "各应力水平下 TTCI 的下限 ε，单位与 β 相同。",
                "time",
            ),
            A_R,
            X_U,
        ),
        Example(
            ([4.2, 2.27, 2.04], [12024, 9593, 24812], [1089, 981, 1828], 0.9, 0.5),
            [[2.84, 6.739]],
            "Zhou 2018, tables 3 and 4",
            0.002,
        ),
        bind(distribution.eifs_pool, rows_of("alpha", "beta", "epsilon")),
        holds=joined(holds.SMALL_CRACKS, Text("x_u must be below a_r.", "x_u 须小于 a_r。")),
    ),
    Function(
        "EIFS_FIT",
        Text(
            "Fits the general EIFS distribution to crack readings. If you omit a_r or x_u, the "
            "value that fits best is chosen. The result is one row: a_r and x_u in mm, α, Qβ, and "
            "the sum of squared errors.",
            "由裂纹判读数据拟合通用 EIFS 分布。省略 a_r 或 x_u 时自动选取拟合最好的值。"
            "返回一行：a_r 和 x_u（mm）、α、Qβ、偏差平方和。",
        ),
        (*READINGS, optional(A_R), optional(X_U)),
        Example((*THREE_CRACKS, 1, 0.5), [FIT], SYNTHETIC),
        bind(fit.eifs_fit, readings),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "EIFS_CHECK",
        Text(
            "The doubts about the result of EIFS_FIT, such as a TTCI outside the readings, "
            "an x_u at the end of its allowed range, or crack growth that is not exponential. "
            "In a sheet, it gives OK if there are none.",
            "关于 EIFS_FIT 结果的疑点，如 TTCI 超出判读范围、x_u 落在边界上、裂纹不按指数规律扩展。"
            "在表格中，没有疑点则显示 OK。",
        ),
        (*READINGS, optional(A_R), optional(X_U)),
        Example((*THREE_CRACKS, 1, 0.5), "OK", "synthetic readings that all span a_r"),
        as_check(bind(fit.eifs_fit, readings)),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "CRACK_Q_FIT",
        Text(
            "Fits the crack growth rate to the stress as Q = ξ·σ^γ, from three or more stress levels. "
            "The result is one row: ξ and γ.",
            "由至少 3 个应力水平拟合 Q = ξ·σ^γ。返回一行：ξ、γ。",
        ),
        RATES,
        Example(([100, 200, 400], [0.0001, 0.0004, 0.0016]), [[1e-8, 2]], "an exact square law"),
        bind(crack.crack_q_fit, rows_of("stresses", "qs")),
        holds=holds.POWER_LAW,
    ),
    Function(
        "CRACK_Q_AT",
        Text(
            "The crack growth rate Q at a given stress, per unit of time, "
            "from Q = ξ·σ^γ fitted to three or more stress levels.",
            "由至少 3 个应力水平拟合 Q = ξ·σ^γ，求给定应力下的裂纹扩展参数 Q（每单位时间）。",
        ),
        (
            number(
                "stress", "The stress at which to calculate Q, in MPa.", "所求 Q 对应的应力，MPa。", "stress"
            ),
            *RATES,
        ),
        Example((150, [100, 200, 400], [0.0001, 0.0004, 0.0016]), 0.000225, "an exact square law"),
        bind(crack.crack_q_at, rows_of("stresses", "qs"), each=True),
        holds=holds.POWER_LAW,
    ),
    Function(
        "EIFS_LIFE",
        Text(
            "The time for a crack to reach size a, at a given reliability, in the unit of 1/Q. "
            "If a is the repair size, this is the economic life.",
            "给定可靠度下裂纹达到 a 的时间，单位与 1/Q 相同。a 取经济修理尺寸时即为经济寿命。",
        ),
        (CRACK, Q, *DISTRIBUTION, by_default_95(RELIABILITY)),
        Example((0.8, 0.000179157251, *ZHOU), 15826, "Zhou 2018, table 6", 0.002),
        bind(distribution.eifs_life, each=True),
        holds=holds.DISTRIBUTION,
    ),
    Function(
        "EIFS_EXCEEDANCE",
        Text(
            "The probability that a crack is larger than size a at time t.", "t 时刻裂纹超过尺寸 a 的概率。"
        ),
        (
            CRACK,
            number("t", "Time in service, in the unit of 1/Q.", "使用时间，单位与 1/Q 相同。", "time"),
            Q,
            *DISTRIBUTION,
        ),
        Example((0.8, 10000, 0.00025, *ZHOU), 0.0325764402, "Zhou 2018, eq. 13"),
        bind(distribution.eifs_exceedance, each=True),
        holds=holds.DISTRIBUTION,
    ),
    Function(
        "EIFS_95_95",
        Text(
            "The initial flaw size that 95% of details do not exceed, with 95% confidence, in mm. "
            "It needs no x_u. Choose a_r before you see the data.",
            "95% 置信度下 95% 的细节不超过的缺陷尺寸（mm），不需要 x_u。a_r 须事先选定。",
        ),
        (
            *READINGS,
            A_R,
            optional(
                number(
                    "b",
                    "Growth exponent b of da/dt = Q·a^b, 1 or more. Default 1. CRACK_B fits it.",
                    "da/dt = Q·a^b 的扩展指数 b，不小于 1，默认 1。可用 CRACK_B 拟合。",
                )
            ),
        ),
        Example((*NINE_CRACKS, 0.9), 0.2085742, f"{BY_R}, synthetic readings", 1e-5),
        bind(bounds.eifs_95_95, readings),
        holds=holds.LEVELS,
    ),
    Function(
        "CRACK_B",
        Text(
            "The growth exponent b of da/dt = Q·a^b, fitted to the readings. It returns one row: b, and the "
            "lower and upper limit of its 90% interval.",
            "由判读数据拟合 da/dt = Q·a^b 的扩展指数 b。返回一行：b 及其 90% 区间的下限和上限。",
        ),
        READINGS,
        Example(
            (["A"] * 4 + ["B"] * 4, 120, [1000, 2000, 3000, 4000] * 2, [0.25, 0.5, 1, 2, 0.3, 0.4, 0.6, 1.2]),
            [[1.5, -1.656876, 4.656876]],
            "one synthetic crack with b = 1 and one with b = 2, and Student's t",
            1e-4,
        ),
        bind(exponent.crack_b, readings),
        holds=Text(
            "At least two specimens need three readings or more. A crack must not shrink.",
            "至少要有 2 个试件各有至少 3 个判读值。裂纹不得变短。",
        ),
    ),
    Function(
        "EIFS_LIFE_BOUND",
        Text(
            "The lower confidence bound on the economic life, in the unit of t. "
            "It is calculated from the time that each specimen takes to reach the repair size.",
            "经济寿命的置信下限，单位与 t 相同。由各试件达到修理尺寸的时间求得。",
        ),
        (*READINGS, *SERVICE, by_default_95(RELIABILITY), by_default_95(CONFIDENCE)),
        Example((*THREE_LEVELS, 0.8, 105.11), 16416.8, f"{BY_R}, synthetic readings", 1e-5),
        bind(bounds.eifs_life_bound, readings),
        holds=joined(
            holds.READINGS,
            Text(
                "It needs at least five specimens, at two or more stress levels. "
                "The design stress should lie near or between the tested stresses.",
                "至少需要 5 个试件、2 个应力水平。设计应力应在试验应力范围之内或附近。",
            ),
            holds.ONE_SCATTER,
        ),
    ),
    Function(
        "XLF_EIFS",
        Text(
            "Used by the eifs template. It returns all its tables at once: "
            "the results of EIFS_FIT and EIFS_LIFE_BOUND, the row counts and the names of the doubts, "
            "and then the rows of the trials, EIFS_LEVELS and EIFS_SPECIMENS.",
            "供 eifs 模板使用，读一次数据给出全部表格：EIFS_FIT 与 EIFS_LIFE_BOUND；各表行数和疑点名称；"
            "其后依次为试算、EIFS_LEVELS 和 EIFS_SPECIMENS 的各行。",
        ),
        (
            *READINGS,
            *map(optional, (A_R, X_U, *SERVICE)),
            by_default_95(RELIABILITY),
            optional(
                number(
                    "trials",
                    "How many other values of x_u to try, up to 20.",
                    "另行试算的 x_u 个数，最多 20。",
                )
            ),
            STAMP,
        ),
        Example(
            (*THREE_CRACKS, 1, 0.5),
            [[*FIT, ""], [0, 1, 3, "", "", ""], LEVEL, *([*row, ""] for row in SPECIMENS)],
            SYNTHETIC,
        ),
        bind(summary.eifs_tables, readings),
    ),
]
