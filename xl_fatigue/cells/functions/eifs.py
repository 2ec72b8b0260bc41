"""Initial fatigue quality."""

from collections.abc import Sequence

from xl_fatigue.cells.binding import as_check, bind
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions.shared import (
    BY_R,
    CONFIDENCE,
    CRACK,
    DERIVED,
    RELIABILITY,
    by_default_95,
    column,
    number,
    optional,
)
from xl_fatigue.cells.tables import list_of, readings, rows_of
from xl_fatigue.method.eifs import bounds, crack, distribution, fit, levels, summary
from xl_fatigue.text import Text

GROUP = Text("Initial fatigue quality", "原始疲劳质量")

_X_U = number("x_u", "Upper bound of the EIFS, mm.", "EIFS 的上界，mm。", "length")
_A_R = number("a_r", "Reference crack size, mm.", "参考裂纹尺寸，mm。", "length")
_DISTRIBUTION = (
    _X_U,
    number("alpha", "Shape α of the general EIFS distribution.", "通用 EIFS 分布的形状参数 α。"),
    number("q_beta", "Scale Qβ of the general EIFS distribution.", "通用 EIFS 分布的尺度参数 Qβ。"),
)
_PROBABILITY = by_default_95(
    number("probability", "Share of details that stay under it.", "不超过该尺寸的细节所占比例。")
)
_Q = number(
    "q",
    "Crack growth rate Q at the service stress, per unit of time.",
    "使用应力下的裂纹扩展参数 Q（每单位时间）。",
)
_CURVE = (
    column("t", "Time of each reading, in any one unit.", "各判读值的时间，单位须统一。", "time"),
    column("a", "Crack size of each reading, mm.", "各判读值的裂纹尺寸，mm。", "length"),
)
_READINGS = (
    column(
        "specimen",
        "Specimen of each reading. A blank repeats the one above.",
        "各判读值的试件编号，留空表示同上。",
    ),
    column(
        "stress",
        "Stress level, MPa. A blank repeats the one above.",
        "应力水平，MPa，留空表示同上。",
        "stress",
    ),
    *_CURVE,
)
_SERVICE = (
    number("a_repair", "Economic repair size, mm.", "经济修理尺寸，mm。", "length"),
    number("design_stress", "Design stress, MPa.", "设计应力水平，MPa。", "stress"),
)
_RATES = (
    column("stresses", "Three or more stress levels, MPa.", "至少 3 个应力水平，MPa。", "stress"),
    column("qs", "Q at each level.", "各应力水平的 Q。"),
)

_ZHOU = (0.5, 2.84, 6.739)
# Synthetic: three cracks that each double in 1000 hours, and reach 1 mm at 3000, 4000 and 6000.
_THREE_CRACKS = (
    ["A", "A", "B", "B", "C", "C"],
    [120] * 6,
    [2000, 4000, 3000, 5000, 5000, 7000],
    [0.5, 2, 0.5, 2, 0.5, 2],
)


def _doubling_twice(
    stresses: list[float], times: Sequence[float], size: float, doubling: float
) -> tuple[object, ...]:
    """Synthetic readings of cracks that each reach `size` at one of the times."""
    rows = [
        (number, stress, time + side * doubling, size * 2**side)
        for number, (stress, time) in enumerate(zip(stresses, times, strict=True), 1)
        for side in (-1, 1)
    ]
    return tuple(map(list, zip(*rows, strict=True)))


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

FUNCTIONS = [
    Function(
        "EIFS_95",
        GROUP,
        Text(
            "The flaw size that 95% of details stay under, mm. It has no confidence term: see EIFS_95_95.",
            "95% 的细节不超过的当量初始缺陷尺寸，mm。不含置信度，见 EIFS_95_95。",
        ),
        (*_DISTRIBUTION, _PROBABILITY),
        Example(_ZHOU, 0.0468314497, "Zhou 2018, eq. 16 with table 4"),
        bind(distribution.eifs_95, each=True),
    ),
    Function(
        "EIFS_BOUND",
        GROUP,
        Text(
            "The flaw size that 95% of details stay under, with 95% confidence for a given x_u. mm.",
            "给定 x_u，由各试件的 EIFS 求 95% 置信度下 95% 的细节不超过的缺陷尺寸。mm。",
        ),
        (
            column("eifs", "The EIFS of each specimen, mm.", "各试件的 EIFS，mm。", "length"),
            _X_U,
            _PROBABILITY,
            by_default_95(CONFIDENCE),
        ),
        Example(([0.05, 0.02, 0.01, 0.004, 0.001], 0.5), 0.346464522, f"{DERIVED}, synthetic values", 1e-5),
        bind(distribution.eifs_bound, list_of("eifs")),
    ),
    Function(
        "EIFS_CDF",
        GROUP,
        Text(
            "Share of details whose initial flaw is at most x.", "当量初始缺陷尺寸不超过 x 的细节所占比例。"
        ),
        (number("x", "Flaw size, mm.", "缺陷尺寸，mm。", "length"), *_DISTRIBUTION),
        Example((0.127, *_ZHOU), 0.989208042, "Zhou 2018, eq. 6 with table 4"),
        bind(distribution.eifs_cdf, each=True),
    ),
    Function(
        "CRACK_Q",
        GROUP,
        Text(
            "Growth rate Q of one specimen: the slope of ln a on t.",
            "单个试件的裂纹扩展参数 Q：ln a 对 t 的斜率。",
        ),
        _CURVE,
        Example(([2000, 3000, 4000], [0.5, 1, 2]), _DOUBLING, "ln 2 / 1000"),
        bind(crack.crack_q, rows_of("t", "a", measured="a")),
    ),
    Function(
        "CRACK_TTCI",
        GROUP,
        Text(
            "Time at which one specimen's crack reaches a_r. Beyond the readings it follows their slope.",
            "单个试件的裂纹达到 a_r 的时间（TTCI）。超出判读范围时按其斜率外推。",
        ),
        (*_CURVE, _A_R),
        Example(([2000, 4000], [0.5, 2], 1), 3000, "halfway in ln a"),
        bind(crack.crack_ttci, rows_of("t", "a", measured="a")),
    ),
    Function(
        "EIFS_SPECIMENS",
        GROUP,
        Text(
            "A row for each specimen, in order of entry: specimen, stress, own Q, TTCI, EIFS.",
            "按输入顺序每个试件一行：试件、应力、自身的 Q、TTCI、EIFS。",
        ),
        (*_READINGS, _A_R),
        Example((*_THREE_CRACKS, 1), _SPECIMENS, _SYNTHETIC),
        bind(levels.eifs_specimens, readings),
    ),
    Function(
        "EIFS_LEVELS",
        GROUP,
        Text(
            "A row for each stress level, by rising stress: stress, n, Q, α, β, ε.",
            "按应力从低到高每个水平一行：应力、试件数、Q、α、β、ε。",
        ),
        (*_READINGS, _A_R, _X_U),
        Example((*_THREE_CRACKS, 1, 0.5), [_LEVEL], _SYNTHETIC),
        bind(levels.eifs_levels, readings),
    ),
    Function(
        "EIFS_POOL",
        GROUP,
        Text(
            "The general EIFS distribution from the levels' TTCI parameters. One row: α, Qβ.",
            "由各应力水平的 TTCI 分布参数求通用 EIFS 分布。返回一行：α、Qβ。",
        ),
        (
            column("alpha", "Shape α of each level.", "各应力水平的形状参数 α。"),
            column("beta", "Scale β of each level.", "各应力水平的比例参数 β。", "time"),
            column("epsilon", "Lower bound ε of each level.", "各应力水平的下界 ε。", "time"),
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
    ),
    Function(
        "EIFS_FIT",
        GROUP,
        Text(
            "The general EIFS distribution from readings; a size left blank is optimised. "
            "One row: a_r, x_u, α, Qβ, squared error.",
            "由判读数据求通用 EIFS 分布，留空的尺寸自动优化。返回一行：a_r、x_u、α、Qβ、偏差平方和。",
        ),
        (*_READINGS, optional(_A_R), optional(_X_U)),
        Example((*_THREE_CRACKS, 1, 0.5), [_FIT], _SYNTHETIC),
        bind(fit.eifs_fit, readings),
    ),
    Function(
        "EIFS_CHECK",
        GROUP,
        Text(
            "The doubts about EIFS_FIT, or OK: a TTCI beyond the readings, an x_u on its bound, growth that "
            "bends.",
            "给出关于 EIFS_FIT 的疑点或 OK：TTCI 超出判读范围、x_u 落在边界上、扩展不按指数规律。",
        ),
        (*_READINGS, optional(_A_R), optional(_X_U)),
        Example((*_THREE_CRACKS, 1, 0.5), "OK", "synthetic readings that all span a_r"),
        as_check(bind(fit.eifs_fit, readings)),
    ),
    Function(
        "CRACK_Q_FIT",
        GROUP,
        Text(
            "Q = ξ·σ^γ through three or more levels. One row: ξ, γ.",
            "由至少 3 个应力水平拟合 Q = ξ·σ^γ。返回一行：ξ、γ。",
        ),
        _RATES,
        Example(([100, 200, 400], [0.0001, 0.0004, 0.0016]), [[1e-8, 2]], "an exact square law"),
        bind(crack.crack_q_fit, rows_of("stresses", "qs")),
    ),
    Function(
        "CRACK_Q_AT",
        GROUP,
        Text(
            "Q at a stress, from Q = ξ·σ^γ through three or more levels.",
            "由至少 3 个应力水平拟合的 Q = ξ·σ^γ 求某应力下的 Q。",
        ),
        (
            number("stress", "The stress at which Q is wanted, MPa.", "要求 Q 的应力，MPa。", "stress"),
            *_RATES,
        ),
        Example((150, [100, 200, 400], [0.0001, 0.0004, 0.0016]), 0.000225, "an exact square law"),
        bind(crack.crack_q_at, rows_of("stresses", "qs"), each=True),
    ),
    Function(
        "EIFS_LIFE",
        GROUP,
        Text(
            "Time to crack size a at a reliability: the economic life, if a is the repair limit.",
            "给定可靠度下裂纹达到 a 的时间；a 取经济修理极限时即为经济寿命。",
        ),
        (CRACK, _Q, *_DISTRIBUTION, by_default_95(RELIABILITY)),
        Example((0.8, 0.000179157251, *_ZHOU), 15826, "Zhou 2018, table 6", 0.002),
        bind(distribution.eifs_life, each=True),
    ),
    Function(
        "EIFS_EXCEEDANCE",
        GROUP,
        Text("Chance that a crack exceeds size a at time t.", "t 时刻裂纹超过尺寸 a 的概率。"),
        (
            CRACK,
            number("t", "Time in service, in the unit of 1/Q.", "使用时间，单位与 1/Q 相同。", "time"),
            _Q,
            *_DISTRIBUTION,
        ),
        Example((0.8, 10000, 0.00025, *_ZHOU), 0.0325764402, "Zhou 2018, eq. 13"),
        bind(distribution.eifs_exceedance, each=True),
    ),
    Function(
        "EIFS_95_95",
        GROUP,
        Text(
            "The flaw size that 95% of details stay under, with 95% confidence and no x_u, mm. Choose a_r "
            "beforehand.",
            "95% 置信度下 95% 的细节不超过的缺陷尺寸（mm），不需要 x_u。a_r 须事先选定。",
        ),
        (*_READINGS, _A_R, optional(number("b", "Growth exponent.", "扩展指数。"))),
        Example((*_NINE_CRACKS, 0.9), 0.2085742, f"{BY_R}, synthetic readings", 1e-5),
        bind(bounds.eifs_95_95, readings),
    ),
    Function(
        "EIFS_LIFE_BOUND",
        GROUP,
        Text(
            "The economic life with confidence, from each specimen's time to the repair size. It needs two "
            "stress levels.",
            "带置信度的经济寿命，由各试件达到修理尺寸的时间求得。至少需要 2 个应力水平。",
        ),
        (
            *_READINGS,
            *_SERVICE,
            by_default_95(RELIABILITY),
            by_default_95(CONFIDENCE),
        ),
        Example((*_THREE_LEVELS, 0.8, 105.11), 16416.8, f"{BY_R}, synthetic readings", 1e-5),
        bind(bounds.eifs_life_bound, readings),
    ),
    Function(
        "XLF_EIFS",
        GROUP,
        Text(
            "For the eifs template: all its tables from one reading of the data. EIFS_FIT and "
            "EIFS_LIFE_BOUND; the counts and the doubts' names; then the rows of trials, of "
            "EIFS_LEVELS and of EIFS_SPECIMENS.",
            "供 eifs 模板使用，读一次数据给出全部表格：EIFS_FIT 与 EIFS_LIFE_BOUND；各表行数和疑点名称；"
            "其后依次为试算、EIFS_LEVELS 和 EIFS_SPECIMENS 的各行。",
        ),
        (
            *_READINGS,
            *map(optional, (_A_R, _X_U, *_SERVICE)),
            by_default_95(RELIABILITY),
            optional(
                number("trials", "How many other x_u to fit, up to 20.", "另行试算的 x_u 个数，最多 20。")
            ),
            optional(number("stamp", "Stamp.", "标记。")),
        ),
        Example(
            (*_THREE_CRACKS, 1, 0.5),
            [[*_FIT, ""], [0, 1, 3, "", "", ""], _LEVEL, *([*row, ""] for row in _SPECIMENS)],
            _SYNTHETIC,
        ),
        bind(summary.eifs_tables, readings),
    ),
]
