"""Initial fatigue quality."""

from collections.abc import Sequence

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.binding import as_check, bind
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.errors import Result
from xl_fatigue.cells.functions import holds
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

_X_U = number(
    "x_u",
    "Upper limit of the equivalent initial flaw size (EIFS), in mm.",
    "当量初始缺陷尺寸（EIFS）的上限，mm。",
    "length",
)
_A_R = number(
    "a_r",
    "Reference crack size, in mm. The time to reach it is the time to crack initiation (TTCI).",
    "参考裂纹尺寸，mm。达到该尺寸的时间即裂纹形成时间（TTCI）。",
    "length",
)
_DISTRIBUTION = (
    _X_U,
    number("alpha", "Shape α of the general EIFS distribution.", "通用 EIFS 分布的形状参数 α。"),
    number("q_beta", "Scale Qβ of the general EIFS distribution.", "通用 EIFS 分布的尺度参数 Qβ。"),
)
_PROBABILITY = by_default_95(
    number(
        "probability",
        "The fraction of details whose flaw is not larger than the result.",
        "缺陷尺寸不超过所求结果的细节所占比例。",
    )
)
_Q = number(
    "q",
    "Crack growth rate Q at the service stress, per unit of time.",
    "使用应力下的裂纹扩展参数 Q（每单位时间）。",
)
_CURVE = (
    column(
        "t",
        "The time of each reading, in hours, flights or cycles. Use one unit throughout.",
        "各判读值的时间（小时、飞行次数或循环数），单位须统一。",
        "time",
    ),
    column("a", "The crack size of each reading, in mm.", "各判读值的裂纹尺寸，mm。", "length"),
)
_READINGS = (
    column(
        "specimen",
        "The name of the specimen, for each reading. In a sheet, a blank cell repeats the name above it.",
        "各判读值的试件编号。在表格中，留空表示同上。",
    ),
    column(
        "stress",
        "The stress level of each reading, in MPa. In a sheet, a blank cell repeats the stress above it.",
        "各判读值的应力水平，MPa。在表格中，留空表示同上。",
        "stress",
    ),
    *_CURVE,
)
_SERVICE = (
    number(
        "a_repair",
        "The largest crack that is economical to repair, in mm.",
        "经济修理尺寸，即可经济修理的最大裂纹尺寸，mm。",
        "length",
    ),
    number("design_stress", "The design stress level, in MPa.", "设计应力水平，MPa。", "stress"),
)
_RATES = (
    column("stresses", "Three or more stress levels, in MPa.", "至少 3 个应力水平，MPa。", "stress"),
    column(
        "qs",
        "The crack growth rate Q at each stress level, per unit of time.",
        "各应力水平的裂纹扩展参数 Q（每单位时间）。",
    ),
)

_ZHOU = (0.5, 2.84, 6.739)


def _doubling_twice(
    stresses: list[float], times: Sequence[float], size: float, doubling: float
) -> tuple[object, ...]:
    """Synthetic readings of cracks that each reach `size` at one of the times."""
    rows = [
        (chr(ord("A") + number), stress, time + side * doubling, size * 2**side)
        for number, (stress, time) in enumerate(zip(stresses, times, strict=True))
        for side in (-1, 0, 1)
    ]
    return tuple(map(list, zip(*rows, strict=True)))


_THREE_CRACKS = _doubling_twice([120] * 3, [3000, 4000, 6000], 1, 1000)
_NINE_CRACKS = _doubling_twice(
    [120] * 9, [3100, 4400, 5000, 5900, 6300, 7200, 7700, 8500, 9600], 0.9, 693.1472
)
_THREE_LEVELS = _doubling_twice(
    [134.676] * 8 + [154.877] * 8 + [121.208] * 8,
    [
        *(19125, 18125, 16125, 13750, 21875, 18500, 14625, 17500),
        *(18375, 15125, 15750, 9125, 9625, 14500, 11625, 11875),
        *(24750, 30000, 25125, 24625, 32875, 39250, 53000, 26125),
    ],
    0.8,
    1000,
)
_DOUBLING = 0.000693147181
_SYNTHETIC = f"{DERIVED}, synthetic readings"
_FIT: list[float | str] = [1, 0.5, 1.70090825, 2.77097224, 0.00227818727]
_LEVEL: list[float | str] = [120, 3, _DOUBLING, 1.70090825, 3997.6679, 1000]
_SPECIMENS: list[list[float | str]] = [
    ["A", 120, _DOUBLING, 3000, 1 / 8],
    ["B", 120, _DOUBLING, 4000, 1 / 16],
    ["C", 120, _DOUBLING, 6000, 1 / 64],
]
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
        GROUP,
        Text(
            "The initial flaw size that 95% of details do not exceed, in mm. "
            "This is an estimate with no confidence level. For a confidence bound, use EIFS_95_95.",
            "95% 的细节不超过的当量初始缺陷尺寸，mm。这是估计值，不含置信度；求置信限请用 EIFS_95_95。",
        ),
        (*_DISTRIBUTION, _PROBABILITY),
        Example(_ZHOU, 0.0468314497, "Zhou 2018, eq. 16 with table 4"),
        _eifs_95,
        holds=holds.DISTRIBUTION,
        advice=Text(
            "If you have crack readings, use EIFS_95_FIT.", "若手头是裂纹判读数据，请用 EIFS_95_FIT。"
        ),
    ),
    Function(
        "EIFS_95_FIT",
        GROUP,
        Text(
            "The initial flaw size that 95% of details do not exceed, in mm, straight from crack readings. "
            "It is EIFS_95 with the parameters of EIFS_FIT: an estimate with no confidence level.",
            "直接由裂纹判读数据求 95% 的细节不超过的当量初始缺陷尺寸，mm。"
            "即把 EIFS_FIT 的参数代入 EIFS_95，是估计值，不含置信度。",
        ),
        (*_READINGS, optional(_A_R), optional(_X_U)),
        Example((*_THREE_CRACKS, 1, 0.5), 0.308361174, _SYNTHETIC),
        bind(fit.eifs_95_fit, readings),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "EIFS_BOUND",
        GROUP,
        Text(
            "The upper confidence bound on the flaw size that 95% of details do not exceed, in mm. "
            "It is calculated from the EIFS of each specimen, for a given x_u.",
            "95% 的细节不超过的缺陷尺寸的置信上限，mm。给定 x_u，由各试件的 EIFS 求得。",
        ),
        (
            column("eifs", "The EIFS of each specimen, in mm.", "各试件的 EIFS，mm。", "length"),
            _X_U,
            _PROBABILITY,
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
        GROUP,
        Text(
            "The fraction of details whose initial flaw is not larger than x.",
            "当量初始缺陷尺寸不超过 x 的细节所占比例。",
        ),
        (number("x", "Flaw size, in mm.", "缺陷尺寸，mm。", "length"), *_DISTRIBUTION),
        Example((0.127, *_ZHOU), 0.989208042, "Zhou 2018, eq. 6 with table 4"),
        bind(distribution.eifs_cdf, each=True),
        holds=holds.DISTRIBUTION,
    ),
    Function(
        "CRACK_Q",
        GROUP,
        Text(
            "The crack growth rate Q of one specimen, per unit of time. It is the slope of ln a against t.",
            "单个试件的裂纹扩展参数 Q（每单位时间），即 ln a 对 t 的斜率。",
        ),
        _CURVE,
        Example(([2000, 3000, 4000], [0.5, 1, 2]), _DOUBLING, "ln 2 / 1000"),
        bind(crack.crack_q, rows_of("t", "a", measured="a")),
        holds=holds.READINGS,
    ),
    Function(
        "CRACK_TTCI",
        GROUP,
        Text(
            "The time at which the crack of one specimen reaches a_r (TTCI), in the unit of t. "
            "Outside the readings, it is extrapolated along their slope.",
            "单个试件的裂纹达到 a_r 的时间（TTCI），单位与 t 相同。超出判读范围时按其斜率外推。",
        ),
        (*_CURVE, _A_R),
        Example(([2000, 4000], [0.5, 2], 1), 3000, "halfway in ln a"),
        bind(crack.crack_ttci, rows_of("t", "a", measured="a")),
        holds=holds.READINGS,
    ),
    Function(
        "EIFS_SPECIMENS",
        GROUP,
        Text(
            "A table with one row for each specimen, in the order entered: "
            "its name, its stress in MPa, its Q, its TTCI in the unit of t, and its EIFS in mm.",
            "按输入顺序每个试件一行：试件编号、应力（MPa）、该试件的 Q、TTCI（单位与 t 相同）、EIFS（mm）。",
        ),
        (*_READINGS, _A_R),
        Example((*_THREE_CRACKS, 1), _SPECIMENS, _SYNTHETIC),
        bind(levels.eifs_specimens, readings),
        holds=holds.READINGS,
    ),
    Function(
        "EIFS_LEVELS",
        GROUP,
        Text(
            "A table with one row for each stress level, lowest first: the stress in MPa, "
            "the number of specimens, Q, and the Weibull parameters α, β and ε of the TTCI.",
            "按应力从低到高每个水平一行：应力（MPa）、试件数、Q，以及 TTCI 的威布尔参数 α、β、ε。",
        ),
        (*_READINGS, _A_R, _X_U),
        Example((*_THREE_CRACKS, 1, 0.5), [_LEVEL], _SYNTHETIC),
        bind(levels.eifs_levels, readings),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "EIFS_POOL",
        GROUP,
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
            _A_R,
            _X_U,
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
        GROUP,
        Text(
            "Fits the general EIFS distribution to crack readings. If you omit a_r or x_u, the "
            "value that fits best is chosen. The result is one row: a_r and x_u in mm, α, Qβ, and "
            "the sum of squared errors.",
            "由裂纹判读数据拟合通用 EIFS 分布。省略 a_r 或 x_u 时自动选取拟合最好的值。"
            "返回一行：a_r 和 x_u（mm）、α、Qβ、偏差平方和。",
        ),
        (*_READINGS, optional(_A_R), optional(_X_U)),
        Example((*_THREE_CRACKS, 1, 0.5), [_FIT], _SYNTHETIC),
        bind(fit.eifs_fit, readings),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "EIFS_CHECK",
        GROUP,
        Text(
            "The doubts about the result of EIFS_FIT, such as a TTCI outside the readings, "
            "an x_u at the end of its allowed range, or crack growth that is not exponential. "
            "In a sheet, it gives OK if there are none.",
            "关于 EIFS_FIT 结果的疑点，如 TTCI 超出判读范围、x_u 落在边界上、裂纹不按指数规律扩展。"
            "在表格中，没有疑点则显示 OK。",
        ),
        (*_READINGS, optional(_A_R), optional(_X_U)),
        Example((*_THREE_CRACKS, 1, 0.5), "OK", "synthetic readings that all span a_r"),
        as_check(bind(fit.eifs_fit, readings)),
        holds=holds.BOUNDED_LEVELS,
    ),
    Function(
        "CRACK_Q_FIT",
        GROUP,
        Text(
            "Fits the crack growth rate to the stress as Q = ξ·σ^γ, from three or more stress levels. "
            "The result is one row: ξ and γ.",
            "由至少 3 个应力水平拟合 Q = ξ·σ^γ。返回一行：ξ、γ。",
        ),
        _RATES,
        Example(([100, 200, 400], [0.0001, 0.0004, 0.0016]), [[1e-8, 2]], "an exact square law"),
        bind(crack.crack_q_fit, rows_of("stresses", "qs")),
        holds=holds.POWER_LAW,
    ),
    Function(
        "CRACK_Q_AT",
        GROUP,
        Text(
            "The crack growth rate Q at a given stress, per unit of time, "
            "from Q = ξ·σ^γ fitted to three or more stress levels.",
            "由至少 3 个应力水平拟合 Q = ξ·σ^γ，求给定应力下的裂纹扩展参数 Q（每单位时间）。",
        ),
        (
            number(
                "stress", "The stress at which to calculate Q, in MPa.", "所求 Q 对应的应力，MPa。", "stress"
            ),
            *_RATES,
        ),
        Example((150, [100, 200, 400], [0.0001, 0.0004, 0.0016]), 0.000225, "an exact square law"),
        bind(crack.crack_q_at, rows_of("stresses", "qs"), each=True),
        holds=holds.POWER_LAW,
    ),
    Function(
        "EIFS_LIFE",
        GROUP,
        Text(
            "The time for a crack to reach size a, at a given reliability, in the unit of 1/Q. "
            "If a is the repair size, this is the economic life.",
            "给定可靠度下裂纹达到 a 的时间，单位与 1/Q 相同。a 取经济修理尺寸时即为经济寿命。",
        ),
        (CRACK, _Q, *_DISTRIBUTION, by_default_95(RELIABILITY)),
        Example((0.8, 0.000179157251, *_ZHOU), 15826, "Zhou 2018, table 6", 0.002),
        bind(distribution.eifs_life, each=True),
        holds=holds.DISTRIBUTION,
    ),
    Function(
        "EIFS_EXCEEDANCE",
        GROUP,
        Text(
            "The probability that a crack is larger than size a at time t.", "t 时刻裂纹超过尺寸 a 的概率。"
        ),
        (
            CRACK,
            number("t", "Time in service, in the unit of 1/Q.", "使用时间，单位与 1/Q 相同。", "time"),
            _Q,
            *_DISTRIBUTION,
        ),
        Example((0.8, 10000, 0.00025, *_ZHOU), 0.0325764402, "Zhou 2018, eq. 13"),
        bind(distribution.eifs_exceedance, each=True),
        holds=holds.DISTRIBUTION,
    ),
    Function(
        "EIFS_95_95",
        GROUP,
        Text(
            "The initial flaw size that 95% of details do not exceed, with 95% confidence, in mm. "
            "It needs no x_u. Choose a_r before you see the data.",
            "95% 置信度下 95% 的细节不超过的缺陷尺寸（mm），不需要 x_u。a_r 须事先选定。",
        ),
        (
            *_READINGS,
            _A_R,
            optional(
                number(
                    "b",
                    "Growth exponent b of da/dt = Q·a^b, 1 or more. Default 1. CRACK_B fits it.",
                    "da/dt = Q·a^b 的扩展指数 b，不小于 1，默认 1。可用 CRACK_B 拟合。",
                )
            ),
        ),
        Example((*_NINE_CRACKS, 0.9), 0.2085742, f"{BY_R}, synthetic readings", 1e-5),
        bind(bounds.eifs_95_95, readings),
        holds=holds.LEVELS,
    ),
    Function(
        "CRACK_B",
        GROUP,
        Text(
            "The growth exponent b of da/dt = Q·a^b, fitted to the readings. It returns one row: b, and the "
            "lower and upper limit of its 90% interval.",
            "由判读数据拟合 da/dt = Q·a^b 的扩展指数 b。返回一行：b 及其 90% 区间的下限和上限。",
        ),
        _READINGS,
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
        GROUP,
        Text(
            "The lower confidence bound on the economic life, in the unit of t. "
            "It is calculated from the time that each specimen takes to reach the repair size.",
            "经济寿命的置信下限，单位与 t 相同。由各试件达到修理尺寸的时间求得。",
        ),
        (*_READINGS, *_SERVICE, by_default_95(RELIABILITY), by_default_95(CONFIDENCE)),
        Example((*_THREE_LEVELS, 0.8, 105.11), 16416.8, f"{BY_R}, synthetic readings", 1e-5),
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
        GROUP,
        Text(
            "Used by the eifs template. It returns all its tables at once: "
            "the results of EIFS_FIT and EIFS_LIFE_BOUND, the row counts and the names of the doubts, "
            "and then the rows of the trials, EIFS_LEVELS and EIFS_SPECIMENS.",
            "供 eifs 模板使用，读一次数据给出全部表格：EIFS_FIT 与 EIFS_LIFE_BOUND；各表行数和疑点名称；"
            "其后依次为试算、EIFS_LEVELS 和 EIFS_SPECIMENS 的各行。",
        ),
        (
            *_READINGS,
            *map(optional, (_A_R, _X_U, *_SERVICE)),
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
            (*_THREE_CRACKS, 1, 0.5),
            [[*_FIT, ""], [0, 1, 3, "", "", ""], _LEVEL, *([*row, ""] for row in _SPECIMENS)],
            _SYNTHETIC,
        ),
        bind(summary.eifs_tables, readings),
    ),
]
