"""DFR from tests."""

from dataclasses import replace

from xl_fatigue.cells.binding import bind
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions.shared import (
    CHEN_LAP_JOINT,
    DERIVED,
    FAILED,
    LIVES,
    MATERIAL,
    RATIO,
    S_C,
    S_MAX,
    S_R,
    S_T,
    SHAPE,
    YAO_370_MPA,
    YAO_500_MPA,
    column,
    number,
    optional,
)
from xl_fatigue.cells.parameters import Parameter
from xl_fatigue.cells.tables import list_of, lives_of
from xl_fatigue.method.dfr import rating
from xl_fatigue.text import Text

GROUP = Text("DFR from tests", "由试验求 DFR")


def _at_level(parameter: Parameter, level: int) -> Parameter:
    words = Text(f"Level {level}. {parameter.help.en}", f"应力水平 {level}：{parameter.help.zh}")
    return replace(parameter, name=f"{parameter.name}_{level}", help=words)


_AXES = number(
    "axes",
    '"loglog" (default), "semilog" (stress against lg N) or "linear".',
    '"loglog"（双对数，默认）、"semilog"（应力对 lg N）或 "linear"（线性）。',
    kind="word",
)

FUNCTIONS = [
    Function(
        "DFR_SINGLE",
        GROUP,
        Text(
            "Detail fatigue rating from lives at one stress (single-point method), MPa.",
            "由同一应力下的寿命求细节疲劳额定值 DFR（单点法），MPa。",
        ),
        (LIVES, S_MAX, RATIO, MATERIAL, S_T, FAILED, S_C, S_R),
        Example(
            (CHEN_LAP_JOINT, 105, 0.06, "Al", 1.3, None, "handbook", "handbook"),
            102.24,
            "Chen 2016, table 4",
            1e-4,
        ),
        bind(rating.dfr_single, lives_of()),
    ),
    Function(
        "DFR_TWO_POINT",
        GROUP,
        Text(
            "DFR or its cutoff from lives at two stresses, both at R = 0.06 (two-point method), MPa.",
            "由两个应力水平（R = 0.06）的寿命求 DFR 或其截止值（双点法），MPa。",
        ),
        (
            *(_at_level(parameter, level) for level in (1, 2) for parameter in (LIVES, S_MAX)),
            SHAPE,
            S_T,
            optional(_AXES),
            _at_level(FAILED, 1),
            _at_level(FAILED, 2),
            S_C,
            S_R,
        ),
        Example(
            (YAO_500_MPA, 500, YAO_370_MPA, 370, "Ti", 1, "linear", None, None, "handbook", "handbook"),
            375.83,
            "Yao 2009, figure 2",
            1e-4,
        ),
        bind(rating.dfr_two_point, lives_of("lives_1", "failed_1"), lives_of("lives_2", "failed_2")),
    ),
    Function(
        "DFR_POOLED",
        GROUP,
        Text(
            "One DFR from specimens that each have their own stress and ratio, MPa.",
            "把应力和应力比各不相同的试件合并求一个 DFR，MPa。",
        ),
        (
            LIVES,
            column("s_max", "Maximum stress beside each life, MPa.", "各寿命对应的最大应力，MPa。", "stress"),
            column(
                "ratio",
                "Stress ratio beside each life, or one for all.",
                "各寿命对应的应力比，或一个共用值。",
            ),
            MATERIAL,
            S_T,
            FAILED,
        ),
        Example((CHEN_LAP_JOINT, [105, 105, 110, 110, 100, 100], 0.06, "Al", 1.3), 102.077492, DERIVED),
        bind(rating.dfr_pooled, lives_of(beside=("s_max", "ratio"))),
    ),
    Function(
        "DFR_RUN_TO",
        GROUP,
        Text(
            "Cycles that all running specimens must reach unbroken to show a target DFR; 0 if it is met.",
            "为达到目标 DFR，各进行中的试件须无破坏达到的循环数；已达到则为 0。",
        ),
        (
            number("target_dfr", "The DFR to be shown, MPa.", "目标 DFR，MPa。", "stress"),
            column(
                "lives",
                "Lives of the specimens that have ended. May be empty.",
                "已结束试件的寿命，可为空。",
                "life",
            ),
            column(
                "running",
                "Counts of the running specimens; 0 if not started.",
                "进行中试件的循环数，未开始填 0。",
                "life",
            ),
            S_MAX,
            RATIO,
            MATERIAL,
            S_T,
            FAILED,
        ),
        Example((105, CHEN_LAP_JOINT[:3], [120000, 0], 105, 0.06, "Al", 1.3), 323429.669, DERIVED),
        bind(rating.dfr_run_to, lives_of(), list_of("running", survivors=True)),
    ),
]
