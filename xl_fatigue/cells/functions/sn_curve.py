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
    STRESSES,
    YAO_370_MPA,
    YAO_500_MPA,
    number,
    optional,
    with_more_help,
)
from xl_fatigue.cells.tables import lives_of
from xl_fatigue.method.dfr import sn_curve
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

FUNCTIONS = [
    Function(
        "SN_FIT",
        GROUP,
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
        GROUP,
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
        GROUP,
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
]
