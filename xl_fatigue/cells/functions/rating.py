"""DFR from tests."""

from xl_fatigue.cells.binding import bind, with_gaps
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions.shared import (
    BY_R,
    CHEN_FILLED_HOLE,
    CHEN_LAP_JOINT,
    CYCLES,
    DERIVED,
    FAILED,
    GROUP_WORD,
    INTERVAL,
    MATERIAL,
    RATIO,
    RATIOS,
    S_C,
    S_MAX,
    S_R,
    S_T,
    SHAPE,
    STRESSES,
    YAO_370_MPA,
    YAO_500_MPA,
    column,
    in_fixed_unit,
    number,
    numbered,
    optional,
)
from xl_fatigue.cells.tables import list_of, lives_of
from xl_fatigue.method.dfr import rating
from xl_fatigue.text import Text

GROUP = Text("DFR from tests", "由试验求 DFR")


_LEVEL = Text("Level", "应力水平")
_TARGET = number("target_dfr", "The DFR to be shown, MPa.", "目标 DFR，MPa。", "stress")
_PLAN = optional(
    number(
        "plan",
        '"fixed" (default), or "sequential", under which the test may stop once the target is met.',
        '"fixed"（固定方案，默认）或 "sequential"（序贯方案，达标即可停止试验）。',
        kind="word",
    )
)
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
        (CYCLES, S_MAX, RATIO, MATERIAL, S_T, FAILED, S_C, S_R),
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
            *(numbered(parameter, level, _LEVEL) for level in (1, 2) for parameter in (CYCLES, S_MAX)),
            SHAPE,
            S_T,
            optional(_AXES),
            numbered(FAILED, 1, _LEVEL),
            numbered(FAILED, 2, _LEVEL),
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
        (CYCLES, STRESSES, RATIOS, MATERIAL, S_T, FAILED),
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
            _TARGET,
            in_fixed_unit(
                column(
                    "lives",
                    "Lives of the specimens that have ended. May be empty.",
                    "已结束试件的寿命，可为空。",
                    "life",
                )
            ),
            in_fixed_unit(
                column(
                    "running",
                    "Counts of the running specimens; 0 if not started.",
                    "进行中试件的循环数，未开始填 0。",
                    "life",
                )
            ),
            S_MAX,
            RATIO,
            MATERIAL,
            S_T,
            FAILED,
            _PLAN,
        ),
        Example((105, CHEN_LAP_JOINT[:3], [120000, 0], 105, 0.06, "Al", 1.3), 323429.669, DERIVED),
        bind(rating.dfr_run_to, lives_of(), list_of("running", survivors=True)),
    ),
    Function(
        "DFR_SEQUENTIAL",
        GROUP,
        Text(
            "The DFR that holds whenever the test stops, MPa. Stresses may be mixed. Choose this plan before "
            "the test.",
            "序贯方案的 DFR（MPa）：无论何时停止试验都成立，应力可以不同。须在试验前选定该方案。",
        ),
        (CYCLES, STRESSES, RATIOS, MATERIAL, S_T, FAILED),
        Example((CHEN_LAP_JOINT, 105, 0.06, "Al", 1.3), 101.05, DERIVED, 1e-4),
        bind(rating.dfr_sequential, lives_of(beside=("s_max", "ratio"))),
    ),
    Function(
        "DFR_PASS_CHANCE",
        GROUP,
        Text(
            "Chance that a test of n specimens shows the target, for a part with this true DFR.",
            "真实 DFR 为给定值时，用 n 个试件能验证达到目标的概率。",
        ),
        (
            number(
                "n",
                "Number of specimens; under the sequential plan, the most.",
                "试件数；序贯方案下为最多的试件数。",
            ),
            number(
                "true_dfr",
                "The DFR that the part is thought to have, MPa.",
                "预计的真实 DFR，MPa。",
                "stress",
            ),
            _TARGET,
            MATERIAL,
            _PLAN,
        ),
        Example((6, 105, 100, "Al", "sequential"), 0.561857, BY_R),
        bind(rating.dfr_pass_chance, each=True),
    ),
    Function(
        "DFR_COMPARE",
        GROUP,
        Text(
            "The true DFRs of two groups compared, each at its own load. One row: DFR1/DFR2, its lower and "
            "upper limit.",
            "比较载荷可以不同的两组试件的真实 DFR。返回一行：DFR1/DFR2、其下限、上限。",
        ),
        (
            *(
                numbered(parameter, group, GROUP_WORD)
                for group in (1, 2)
                for parameter in (CYCLES, S_MAX, RATIO)
            ),
            MATERIAL,
            S_T,
            *(numbered(FAILED, group, GROUP_WORD) for group in (1, 2)),
            INTERVAL,
        ),
        Example(
            (CHEN_FILLED_HOLE, 175, 0.06, CHEN_LAP_JOINT, 105, 0.06, "Al", 1.3),
            [[1.648961, 1.556794, 1.742809]],
            BY_R,
        ),
        bind(
            rating.dfr_compare,
            lives_of("lives_1", "failed_1"),
            lives_of("lives_2", "failed_2"),
            shape=with_gaps,
        ),
    ),
]
