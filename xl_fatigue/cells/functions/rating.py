"""DFR from tests."""

from xl_fatigue.cells.binding import bind, with_gaps
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions import holds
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
from xl_fatigue.text import Text, joined

GROUP = Text("DFR from tests", "由试验求 DFR")


_LEVEL = Text("Level", "应力水平")
_TARGET = number(
    "target_dfr",
    "The target DFR that the test must demonstrate, in MPa.",
    "试验须验证的目标 DFR，MPa。",
    "stress",
)
_PLAN = optional(
    number(
        "plan",
        'The test plan: "fixed" (default), or "sequential", '
        "which lets you stop as soon as the target is met.",
        '试验方案："fixed"（固定方案，默认）或 "sequential"（序贯方案，达标即可停止试验）。',
        kind="word",
    )
)
_AXES = number(
    "axes",
    "The axes on which the line is straight: "
    '"loglog" (default), "semilog" (stress against lg N) or "linear".',
    '直线所在的坐标："loglog"（双对数，默认）、"semilog"（应力对 lg N）或 "linear"（线性）。',
    kind="word",
)

FUNCTIONS = [
    Function(
        "DFR_SINGLE",
        Text(
            "The detail fatigue rating (DFR) from lives tested at one stress, in MPa. "
            "This is the single-point method.",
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
        holds=holds.TESTED_DFR,
    ),
    Function(
        "DFR_TWO_POINT",
        Text(
            "The DFR or its cutoff value from lives tested at two stresses, both at R = 0.06, in MPa. "
            "This is the two-point method.",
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
        holds=joined(
            holds.FIXED_PLAN,
            Text(
                "One N95/95 should be below 100000 cycles, and the other above.",
                "两个 N95/95 应分别位于 100000 次循环的两侧。",
            ),
        ),
    ),
    Function(
        "DFR_POOLED",
        Text(
            "One DFR from specimens tested at different stresses or stress ratios, in MPa.",
            "把应力和应力比各不相同的试件合并求一个 DFR，MPa。",
        ),
        (CYCLES, STRESSES, RATIOS, MATERIAL, S_T, FAILED),
        Example((CHEN_LAP_JOINT, [105, 105, 110, 110, 100, 100], 0.06, "Al", 1.3), 102.077492, DERIVED),
        bind(rating.dfr_pooled, lives_of(beside=("s_max", "ratio"))),
        holds=joined(
            holds.TESTED_DFR,
            Text(
                "The confidence holds only if the material's S is right for the part.",
                "只有材料的 S 适用于该零件时，置信度才成立。",
            ),
        ),
    ),
    Function(
        "DFR_RUN_TO",
        Text(
            "The number of cycles that every running specimen must reach without failing, "
            "to demonstrate the target DFR. It is 0 if the target is already met.",
            "为达到目标 DFR，各进行中的试件须无破坏达到的循环数；已达到则为 0。",
        ),
        (
            _TARGET,
            in_fixed_unit(
                column(
                    "lives",
                    "The lives of the specimens that have finished, in cycles. It may be empty.",
                    "已结束试件的寿命（循环数），可为空。",
                    "life",
                )
            ),
            in_fixed_unit(
                column(
                    "running",
                    "The cycles so far of each running specimen. "
                    "Enter 0 for a specimen that has not started.",
                    "各进行中试件目前的循环数，未开始的填 0。",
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
        holds=joined(
            holds.KNOWN_SHAPE,
            holds.LINE,
            Text(
                "Only the sequential plan keeps its confidence if you stop as soon as the target is met.",
                "若达标即停止试验，只有序贯方案能保持置信度。",
            ),
        ),
    ),
    Function(
        "DFR_SEQUENTIAL",
        Text(
            "The DFR under the sequential plan, in MPa. It keeps its confidence whenever you stop the test. "
            "The stresses may differ. Choose this plan before the test starts.",
            "序贯方案的 DFR（MPa）：无论何时停止试验，置信度都成立。应力可以不同。须在试验前选定该方案。",
        ),
        (CYCLES, STRESSES, RATIOS, MATERIAL, S_T, FAILED),
        Example((CHEN_LAP_JOINT, 105, 0.06, "Al", 1.3), 101.05, DERIVED, 1e-4),
        bind(rating.dfr_sequential, lives_of(beside=("s_max", "ratio"))),
        holds=joined(holds.KNOWN_SHAPE, holds.LINE),
    ),
    Function(
        "DFR_PASS_CHANCE",
        Text(
            "The probability that a test of n specimens demonstrates the target DFR, "
            "if the part has this true DFR. Use it to plan the number of specimens.",
            "真实 DFR 为给定值时，用 n 个试件能验证达到目标 DFR 的概率。可用于确定试件数。",
        ),
        (
            number(
                "n",
                "Number of specimens. Under the sequential plan, "
                "it is the largest number that you will test.",
                "试件数；序贯方案下为最多的试件数。",
            ),
            number(
                "true_dfr",
                "The DFR that you expect the part to have, in MPa.",
                "预计的真实 DFR，MPa。",
                "stress",
            ),
            _TARGET,
            MATERIAL,
            _PLAN,
        ),
        Example((6, 105, 100, "Al", "sequential"), 0.561857, BY_R),
        bind(rating.dfr_pass_chance, each=True),
        holds=joined(
            holds.KNOWN_SHAPE,
            Text(
                "Under the fixed plan, every specimen is tested until it fails.",
                "固定方案下，每个试件都试验到破坏。",
            ),
        ),
    ),
    Function(
        "DFR_COMPARE",
        Text(
            "Compares the true DFRs of two groups, which may be tested at different loads. "
            "The result is one row: the ratio DFR1/DFR2, and its lower and upper confidence limits.",
            "比较两组试件的真实 DFR，两组的载荷可以不同。返回一行：比值 DFR1/DFR2、其置信下限和上限。",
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
        holds=holds.TESTED_DFR,
    ),
]
