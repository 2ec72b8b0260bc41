"""The S-N line fitted to test lives."""

from xl_fatigue.cells.binding import bind, with_gaps
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions import holds
from xl_fatigue.cells.functions.shared import (
    BY_R,
    CYCLES,
    FAILED,
    LIVES,
    MATERIAL,
    RATIOS,
    S_T,
    STAMP,
    STRESSES,
    YAO_370_MPA,
    YAO_500_MPA,
    number,
    optional,
    with_more_help,
)
from xl_fatigue.cells.tables import lives_of
from xl_fatigue.method.dfr import sn_curve, summary
from xl_fatigue.text import Text

GROUP = Text("S-N curve from tests", "由试验拟合 S-N 曲线")

_ANY_METAL = with_more_help(
    optional(MATERIAL),
    Text(
        "If all specimens have the same stress ratio, you may omit it, for any metal.",
        "若所有试件的应力比相同，可以省略，此时适用于任何金属。",
    ),
)
_SCATTER = optional(
    number(
        "scatter",
        'The distribution of life: "weibull" (default, with α estimated from the lives), '
        '"known" (Weibull with the material\'s α) or "lognormal".',
        '寿命的分布："weibull"（默认，α 由数据估计）、"known"（威布尔分布，'
        '取材料的 α）或 "lognormal"（对数正态）。',
        kind="word",
    )
)
_SPECIMENS = lives_of(beside=("s_max", "ratio"))
_YAO = ([*YAO_500_MPA, *YAO_370_MPA], [500] * 6 + [370] * 6, 0.06, "Ti")
_YAO_FITS: list[list[float | str]] = [
    [0, 333.442, 25052.97, "", "", "", "", ""],
    [43.17968, -5.497825, 0.3494016, 1.520163, 1.415564, 1.678246, 0.001225932, 333.442],
    [44.03586, -5.678265, 0.3589875, 1.500065, 1.408109, 1.644538, 0.000524251, 364.659],
]
_YAO_CURVES: list[list[float | str]] = [
    [500, 3240.082, 5919.432],
    [475, 5410.809, 10106.94],
    [452, 8659.922, 16447.79],
    [430, 13570.02, 26057.78],
    [408, 21269.22, 41065.51],
    [388, 32045.98, 61915.44],
    [369, 47424.67, 91448.44],
    [351, 69008.29, 132663.6],
    [333, 100946.3, 193442.6],
]

FUNCTIONS = [
    Function(
        "SN_FIT",
        Text(
            "Fits the S-N line ln N = b0 + b1·x + σW to lives and runouts, where x is the log of the load. "
            "The result is one row: b0, b1, σ, S, the lower and upper 95% limits of S, "
            "and the p-value for the material's S.",
            "由寿命（可含越出）拟合 S-N 直线 ln N = b0 + b1·x + σW，x 为载荷的对数。"
            "返回一行：b0、b1、σ、S、S 的 95% 下限和上限、材料 S 值的 p 值。",
        ),
        (LIVES, STRESSES, RATIOS, _ANY_METAL, FAILED, _SCATTER),
        Example(
            _YAO, [[43.17968, -5.497825, 0.3494016, 1.520163, 1.415564, 1.678246, 0.001225932]], BY_R, 1e-5
        ),
        bind(sn_curve.sn_fit, _SPECIMENS, shape=with_gaps),
        holds=holds.FITTED_LINE,
    ),
    Function(
        "SN_LIFE",
        Text(
            "The 95/95 life at a given load, in cycles, from the S-N line fitted to the test lives.",
            "按试验寿命拟合的 S-N 曲线，求给定载荷下的 95/95 寿命（循环数）。",
        ),
        (
            number(
                "at_s_max",
                "The maximum stress at which to calculate the life, in MPa.",
                "所求寿命对应的最大应力，MPa。",
                "stress",
            ),
            number("at_ratio", "The stress ratio at which to calculate the life.", "所求寿命对应的应力比。"),
            LIVES,
            STRESSES,
            RATIOS,
            _ANY_METAL,
            S_T,
            FAILED,
            _SCATTER,
        ),
        Example((400, 0.06, *_YAO), 25052.97, BY_R, 1e-5),
        bind(sn_curve.sn_life, _SPECIMENS, each=("at_s_max", "at_ratio")),
        holds=holds.FITTED_LINE,
    ),
    Function(
        "SN_DFR",
        Text(
            "The DFR from the S-N line fitted to the test lives, in MPa. "
            "It uses the fitted slope, not the material's S.",
            "按试验寿命拟合的 S-N 曲线求 DFR，MPa。使用拟合的斜率，而不是材料的 S。",
        ),
        (CYCLES, STRESSES, RATIOS, MATERIAL, S_T, FAILED, _SCATTER),
        Example(_YAO, 333.4421, BY_R, 1e-5),
        bind(sn_curve.sn_dfr, _SPECIMENS),
        holds=holds.FITTED_LINE,
    ),
    Function(
        "XLF_SN",
        Text(
            "Used by the sn_curve template. It returns all its figures at once: one row of results, then "
            "SN_FIT and SN_DFR for Weibull and for lognormal lives, and then SN_LIFE at nine stresses.",
            "供 sn_curve 模板使用，一次给出全部数值：一行结果；威布尔和对数正态分布下的 SN_FIT 与 SN_DFR；"
            "其后为 9 个应力下的 SN_LIFE。",
        ),
        (
            CYCLES,
            STRESSES,
            RATIOS,
            number("at_ratio", "The stress ratio of the curves.", "所求曲线的应力比。"),
            _ANY_METAL,
            S_T,
            FAILED,
            optional(
                number(
                    "at_s_max",
                    "A maximum stress at which to give the life, in MPa.",
                    "所求寿命对应的最大应力，MPa。",
                    "stress",
                )
            ),
            STAMP,
        ),
        Example(
            (*_YAO[:3], 0.06, "Ti", None, None, 400),
            [*_YAO_FITS, *([*row, "", "", "", "", ""] for row in _YAO_CURVES)],
            "SN_FIT, SN_DFR and SN_LIFE of release 1.1.0",
            1e-5,
        ),
        bind(summary.sn_tables, _SPECIMENS),
    ),
]
