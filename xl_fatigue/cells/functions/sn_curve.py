"""The S-N line fitted to test lives."""

from dataclasses import replace

from xl_fatigue.cells.binding import bind, with_gaps
from xl_fatigue.cells.declaration import Example, Function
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
)
from xl_fatigue.cells.tables import lives_of
from xl_fatigue.method.dfr import sn_curve, summary
from xl_fatigue.text import Text

GROUP = Text("S-N curve from tests", "由试验拟合 S-N 曲线")

_ANY_METAL = replace(
    optional(MATERIAL),
    help=Text(
        f"{MATERIAL.help.en} Leave it blank for any metal at one ratio.",
        f"{MATERIAL.help.zh}留空则适用于任何金属，但应力比须相同。",
    ),
)
_SCATTER = optional(
    number(
        "scatter",
        '"weibull" (default, α estimated), "known" (the material\'s α) or "lognormal".',
        '"weibull"（默认，α 由数据估计）、"known"（取材料的 α）或 "lognormal"（对数正态）。',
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
            "The line ln N = b0 + b1·x + σW, with runouts. One row: b0, b1, σ, S, its lower and upper 95% "
            "limit, p of the material's S.",
            "拟合 ln N = b0 + b1·x + σW，可含越出。返回一行：b0、b1、σ、S、S 的 95% 下限和上限、材料 S 值的 "
            "p 值。",
        ),
        (LIVES, STRESSES, RATIOS, _ANY_METAL, FAILED, _SCATTER),
        Example(
            _YAO, [[43.17968, -5.497825, 0.3494016, 1.520163, 1.415564, 1.678246, 0.001225932]], BY_R, 1e-5
        ),
        bind(sn_curve.sn_fit, _SPECIMENS, shape=with_gaps),
    ),
    Function(
        "SN_LIFE",
        GROUP,
        Text(
            "The 95/95 life at a load, on the fitted S-N line.", "按拟合的 S-N 曲线求某载荷下的 95/95 寿命。"
        ),
        (
            number(
                "at_s_max",
                "Maximum stress at which the life is wanted, MPa.",
                "所求寿命对应的最大应力，MPa。",
                "stress",
            ),
            number("at_ratio", "Its stress ratio.", "其应力比。"),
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
    ),
    Function(
        "SN_DFR",
        GROUP,
        Text(
            "The DFR on the fitted S-N line, MPa. It does not use the material's S.",
            "按拟合的 S-N 曲线求 DFR，MPa。不使用材料的 S。",
        ),
        (CYCLES, STRESSES, RATIOS, MATERIAL, S_T, FAILED, _SCATTER),
        Example(_YAO, 333.4421, BY_R, 1e-5),
        bind(sn_curve.sn_dfr, _SPECIMENS),
    ),
    Function(
        "XLF_SN",
        GROUP,
        Text("x", "x"),
        (
            CYCLES,
            STRESSES,
            RATIOS,
            number("at_ratio", "x", "x"),
            _ANY_METAL,
            S_T,
            FAILED,
            optional(number("at_s_max", "x", "x", "stress")),
            optional(number("stamp", "x", "x")),
        ),
        Example(_YAO, 1, BY_R),
        bind(summary.sn_tables, _SPECIMENS),
    ),
]
