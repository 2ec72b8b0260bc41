"""Two processes, batches or conditions, each at its own load: is the first better than the second?"""

from xl_fatigue.cells.functions.shared import CHEN_FILLED_HOLE, CHEN_LAP_JOINT
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    PROBABILITY,
    STRESS,
    Call,
    Check,
    Layout,
    Outcome,
    Result,
    Setting,
    Step,
    Tab,
    Verdict,
)
from xl_fatigue.workbooks.kit.words import Say
from xl_fatigue.workbooks.parts.material import (
    MODEL,
    STRESS_UNIT,
    UNIT_OF_STRESS,
    add_material,
    compression,
    odd_factor,
    odd_stress,
    stress,
)
from xl_fatigue.workbooks.parts.rating import DATA_MISSING, add_single_point, load_settings
from xl_fatigue.workbooks.parts.reliable_life import WEIBULL, add_factors, add_specimen_factor
from xl_fatigue.workbooks.parts.specimens import IN_CYCLES, UNIT_OF_LIFE, Log, add_log, specimen_listing
from xl_fatigue.workbooks.parts.weibull_paper import two_groups_paper

LOGS = [
    Log(
        Text(f"Group {group}", f"第{group}组"),
        f"group_{group}",
        f"_{group}",
        f"s_max_{group}",
        f"ratio_{group}",
    )
    for group in (1, 2)
]

_METHOD = Text(
    "The ratio of the two sums of N^α has the F distribution. The interval is two-sided at 90%, so each "
    "limit is a 95% "
    "bound. It compares the true DFRs; the two reported DFRs also depend on the numbers of specimens.",
    "两组 N^α 之和的比服从 F 分布。区间的双侧置信度为 90%，即上下限各为 95% 的单侧限。比较的是真实 DFR；"
    "两组各自报告的 DFR 还与试件数有关。",
)
_MARGIN = Setting(
    "margin",
    Text("Shortfall allowed", "容许的降低比例"),
    bounds=PROBABILITY,
    hint=Text(
        "Enter 0.05 to ask whether group 1 is no more than 5% below group 2.",
        "填 0.05 即检验第 1 组的 DFR 是否比第 2 组低不超过 5%。",
    ),
    read_as="allowed_shortfall",
)
_RATIOS = {
    "estimate": Text("DFR ratio, 1 to 2", "DFR 之比"),
    "lower": Text("Its lower limit", "其下限"),
    "upper": Text("Its upper limit", "其上限"),
}


def _add_ratio(layout: Layout) -> None:
    """A figure that is unbounded, because a group has no failure, stays blank."""
    lives = {
        "estimate": ("sum_ratio*group_2_failures/group_1_failures", "u·r₂ / r₁"),
        "lower": (
            "sum_ratio*group_2_failures/group_1_events/FINV(0.05,2*group_1_events,2*group_2_failures)",
            "u·r₂ / (k₁·F(2k₁, 2r₂))",
        ),
        "upper": (
            "sum_ratio*group_2_events/group_1_failures*FINV(0.05,2*group_2_events,2*group_1_failures)",
            "u·k₂·F(2k₂, 2r₁) / r₁",
        ),
    }
    layout.steps.append(
        Step(
            "sum_ratio",
            'IF(group_1_count>0,group_1_sum/group_2_sum,"")',
            Text("Ratio of the sums", "幂之和的比"),
            "u = U₁ / U₂",
            FACTOR,
        )
    )
    for which, (power, equation) in lives.items():
        of = _RATIOS[which]
        beta_2 = f"((group_1_sum/{which}_power+group_2_sum)/(group_1_failures+group_2_failures))^(1/alpha)"
        layout.steps += [
            Step(f"{which}_power", power, Text(f"{of.en}: (β₁/β₂)^α", of.zh), equation, FACTOR),
            Step(
                f"{which}_life",
                f"{beta_2}/(specimen_factor*exact_s_r)",
                Text("Group 2's life with it, in 1e5", "相应的第 2 组寿命"),
                "L = ((U₁/λ^α + U₂) / (r₁ + r₂))^(1/α) / (S_T·S_R)",
                FACTOR,
            ),
            Step(
                f"{which}_first",
                f"group_1_amplitude*({which}_life*{which}_power^(1/alpha))^(1/exponent)",
                Text("Group 1's amplitude for 1e5", "第 1 组的额定幅值"),
                "A₁·(λ·L)^lg S",
                STRESS,
            ),
            Step(
                f"{which}_second",
                f"group_2_amplitude*{which}_life^(1/exponent)",
                Text("Group 2's amplitude for 1e5", "第 2 组的额定幅值"),
                "A₂·L^lg S",
                STRESS,
            ),
            Step(
                f"{which}_ratio",
                f"{stress(f'{which}_first')}/({stress(f'{which}_second')})",
                of,
                "DFR₁ / DFR₂",
                FACTOR,
            ),
        ]
    arguments = (
        "group_1_life,s_max_1,ratio_1,group_2_life,s_max_2,ratio_2,material_constants,specimen_factor,"
        "group_1_failed,group_2_failed"
    )
    layout.calls.append(
        Call(
            "ratio_by_addin",
            "DFR_COMPARE",
            arguments,
            "ISNUMBER(estimate_ratio)",
            "estimate_ratio",
            ("estimate", "lower", "upper"),
        )
    )


def _verdicts() -> list[Verdict]:
    """The same outcome in a word, and in a sentence."""
    within = "IF(COUNT(lower_ratio,allowed_shortfall)=2,lower_ratio>=1-allowed_shortfall,FALSE)"
    worse = "IF(ISNUMBER(upper_ratio),upper_ratio<1,FALSE)"
    no_worse = Text(
        "Group 1 is no worse than group 2 by more than {margin:.1%}, with 95% confidence.",
        "第 1 组比第 2 组低不超过 {margin:.1%}（置信度 95%）。",
    )
    outcomes: list[tuple[str, Outcome, Text | Say]] = [
        (
            "group_1_awaited+group_2_awaited>0",
            DATA_MISSING,
            Text("A specimen is listed with no life.", "有试件已列出但没有寿命。"),
        ),
        (
            "group_1_running+group_2_running>0",
            Outcome(Text("Still running", "仍在进行"), "open"),
            Text("The comparison holds only once the test has ended.", "试验结束后才能下结论。"),
        ),
        (
            "N(lower_ratio)>1",
            Outcome(Text("Better", "更好"), "good"),
            Text(
                "Group 1 is better than group 2, with 95% confidence.", "第 1 组优于第 2 组（置信度 95%）。"
            ),
        ),
        (within, Outcome(Text("No worse", "不差于"), "good"), Say(no_worse, margin="allowed_shortfall")),
        (
            worse,
            Outcome(Text("Worse", "更差"), "bad"),
            Text("Group 1 is worse than group 2, with 95% confidence.", "第 1 组劣于第 2 组（置信度 95%）。"),
        ),
        (
            "TRUE",
            Outcome(Text("Not shown to differ", "未显示差异"), "open"),
            Text(
                "The groups are not shown to differ. That does not show that they are equal.",
                "未显示两组有差异，但这并不证明两组相同。",
            ),
        ),
    ]
    compared = "COUNT(lower_ratio,upper_ratio)>0"
    return [
        Verdict(
            "verdict",
            Text("Group 1 against 2", "第 1 组相对第 2 组"),
            compared,
            [(test, word) for test, word, _ in outcomes],
        ),
        Verdict(
            "conclusion",
            None,
            compared,
            [(test, word._replace(words=sentence)) for test, word, sentence in outcomes],
        ),
    ]


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[_METHOD, WEIBULL, MODEL])
    material, specimen_factor = add_material(layout), add_specimen_factor(layout)
    add_factors(layout)
    groups = [(log, add_log(layout, log, filling)) for log in LOGS]
    stresses = [name for log, table in groups for name in add_single_point(layout, log, table)]
    _add_ratio(layout)
    layout.charts = [two_groups_paper(groups)]
    first, second = (
        [Setting(f"name{log.suffix}", log.label("Name", "名称"), bounds=None), *load_settings(log)]
        for log in LOGS
    )
    layout.tabs = [
        Tab(
            groups[0][1],
            [*first, material, specimen_factor, _MARGIN, UNIT_OF_STRESS, UNIT_OF_LIFE],
            layout.charts[0],
        ),
        Tab(groups[1][1], second, layout.charts[0]),
    ]
    layout.missing += [Check(f"{log}_count=0", log.label("Lives", "寿命")) for log in LOGS]
    layout.doubts += [odd_stress(*stresses), compression("ratio_1", "ratio_2"), odd_factor("s_t")]
    ratings = Text(
        "DFR: {first:.2f} for group 1, and {second:.2f} for group 2, in {unit}.",
        "DFR：第 1 组 {first:.2f}，第 2 组 {second:.2f}（{unit}）。",
    )
    layout.notes.append(
        Check("TRUE", Say(ratings, first="group_1_dfr", second="group_2_dfr", unit=STRESS_UNIT))
    )
    layout.notes.append(
        Check(
            "group_1_failures*group_2_failures=0",
            Text(
                "A group has no failure, so the ratio is unbounded on one side.",
                "有一组没有破坏，比值的一侧无界。",
            ),
        )
    )
    for log in LOGS:
        layout.results += [
            Result(f"dfr{log.suffix}", log.label("DFR", "额定值"), f"{log}_dfr", STRESS_UNIT),
            Result(
                f"n95_95{log.suffix}", log.label("N95/95", "可靠寿命"), f"{log}_safe_life", IN_CYCLES, CYCLES
            ),
            Result(f"s_c{log.suffix}", log.label("S_C", "置信度系数"), f"{log}_s_c", style=FACTOR),
        ]
    layout.results += [
        Result("ratio" if which == "estimate" else which, label, f"{which}_ratio", style=FACTOR)
        for which, label in _RATIOS.items()
    ]
    layout.constants.append(
        Result("s_r", Text("Reliability factor S_R", "可靠度系数"), "reliability_factor", style=FACTOR)
    )
    layout.verdicts = _verdicts()
    layout.headline = [("ratio", "verdict"), ("lower", ""), ("upper", "")]
    layout.listings = [specimen_listing(filling, *LOGS)]
    return layout


def example() -> Entries:
    return (
        LOGS[0].example(CHEN_FILLED_HOLE)
        | LOGS[1].example(CHEN_LAP_JOINT)
        | {
            "in_test": Text("Example: Chen 2016", "示例"),
            "in_detail": Text("Two riveted joints, Al-Li-S4", "两种铆接结构"),
            "in_material": "Al",
            "in_name_1": Text("Filled hole", "填充孔"),
            "in_name_2": Text("Lap joint", "搭接"),
            "in_s_max_1": 175,
            "in_s_max_2": 105,
            "in_s_t": 1.3,
            "in_note": Text(
                "Lives from Chen et al. 2016, table 2. The paper prints 169.41 and 102.24 MPa, from the "
                "handbook's factors.",
                "数据取自陈安等（2016）表 2。论文的 169.41 和 102.24 MPa 用的是手册系数。",
            ),
        }
    )
