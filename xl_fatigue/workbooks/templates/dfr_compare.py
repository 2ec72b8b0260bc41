"""Two processes, batches or conditions, each at its own load: is the first better than the second?"""

from xl_fatigue.cells.functions.shared import CHEN_FILLED_HOLE, CHEN_LAP_JOINT
from xl_fatigue.method.doubts import SHARED_LIVES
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
    raised,
)
from xl_fatigue.workbooks.kit.units import IN_CYCLES, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, Words, first_words, sentence, value_of
from xl_fatigue.workbooks.parts.forces import add_forces, area_setting
from xl_fatigue.workbooks.parts.log import UNIT_OF_LIFE, Log
from xl_fatigue.workbooks.parts.log_report import specimen_listing, two_logs_counted
from xl_fatigue.workbooks.parts.log_slips import add_log
from xl_fatigue.workbooks.parts.material import MODEL, UNIT_OF_STRESS, add_material, odd_stress, stress
from xl_fatigue.workbooks.parts.rating import DATA_MISSING, add_single_point, load_settings
from xl_fatigue.workbooks.parts.reliable_life import (
    RISK,
    WEIBULL,
    add_factors,
    add_specimen_factor,
    factors_used,
)
from xl_fatigue.workbooks.parts.slips import odd_factor, ratio_doubts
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
    "The ratio of the two groups' sums of N^α has the F distribution. The interval is two-sided at 90%, so "
    "each limit is a 95% confidence bound. It compares the true DFRs, whereas the two reported DFRs also "
    "depend on the numbers of specimens.",
    "两组 N^α 之和的比服从 F 分布。区间的双侧置信度为 90%，即上下限各为 95% 的单侧置信限。比较的是真实 DFR；"
    "两组各自报告的 DFR 还与试件数有关。",
)
_NAMES: list[Words] = [
    Either(f'name{log.suffix}=""', log.title, value_of(f"name{log.suffix}")) for log in LOGS
]
_MARGIN = Setting(
    "margin",
    Text("Shortfall allowed", "容许的降低比例"),
    bounds=PROBABILITY,
    hint=Text(
        "Enter 0.05 to ask whether the DFR of group 1 is no more than 5% below that of group 2.",
        "填 0.05 即检验第 1 组的 DFR 是否比第 2 组低不超过 5%。",
    ),
    read_as="allowed_shortfall",
)
_RATIOS = {
    "estimate": Text("Ratio DFR₁ / DFR₂", "比值 DFR₁ / DFR₂"),
    "lower": Text("Lower confidence bound", "置信下限"),
    "upper": Text("Upper confidence bound", "置信上限"),
}


def _add_ratio(layout: Layout) -> None:
    """A figure that is unbounded, because a group has no failure, stays blank."""
    lives = {
        "estimate": ("sum_ratio*group_2_failures/group_1_failures", "u·r₂ / r₁"),
        "lower": (
            f"sum_ratio*group_2_failures/group_1_events/FINV({RISK},2*group_1_events,2*group_2_failures)",
            "u·r₂ / (k₁·F(2k₁, 2r₂))",
        ),
        "upper": (
            f"sum_ratio*group_2_events/group_1_failures*FINV({RISK},2*group_2_events,2*group_1_failures)",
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
            Step(
                f"{which}_power", power, Text(f"{of.en}: (β₁/β₂)^α", f"{of.zh}：(β₁/β₂)^α"), equation, FACTOR
            ),
            Step(
                f"{which}_life",
                f"{beta_2}/(specimen_factor*exact_s_r)",
                Text("Group 2's life with it, in 1e5", "相应的第 2 组寿命 / 1e5"),
                "L = ((U₁/λ^α + U₂) / (r₁ + r₂))^(1/α) / (S_T·S_R)",
                FACTOR,
            ),
            Step(
                f"{which}_first",
                f"group_1_amplitude*({which}_life*{which}_power^(1/alpha))^(1/exponent)",
                Text("Group 1's amplitude for 1e5", "第 1 组 1e5 次的幅值"),
                "A₁·(λ·L)^lg S",
                STRESS,
            ),
            Step(
                f"{which}_second",
                f"group_2_amplitude*{which}_life^(1/exponent)",
                Text("Group 2's amplitude for 1e5", "第 2 组 1e5 次的幅值"),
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
        "group_1_used,s_max_1,ratio_1,group_2_used,s_max_2,ratio_2,material_constants,specimen_factor,"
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


def _add_verdicts(layout: Layout) -> None:
    """The same outcome in a word, and in a sentence."""
    within = "IF(COUNT(lower_ratio,allowed_shortfall)=2,lower_ratio>=1-allowed_shortfall,FALSE)"
    worse = "IF(ISNUMBER(upper_ratio),upper_ratio<1,FALSE)"

    def said(en: str, zh: str) -> Say:
        return Say(Text(en, zh), first=_NAMES[0], second=_NAMES[1], margin="allowed_shortfall")

    outcomes: list[tuple[str, Outcome, Words]] = [
        (
            "group_1_awaited+group_2_awaited>0",
            DATA_MISSING,
            Text("There is no conclusion until every specimen has a life", "各试件都有寿命之后才能下结论"),
        ),
        (
            "group_1_running+group_2_running>0",
            Outcome(Text("Still running", "仍在进行"), "open"),
            Text("The comparison holds only once the test has ended", "试验结束后才能下结论"),
        ),
        (
            "N(lower_ratio)>1",
            Outcome(Text("Better", "更好"), "good"),
            said(
                "{first} is better than {second}, with 95% confidence", "{first} 优于 {second}（置信度 95%）"
            ),
        ),
        (
            within,
            Outcome(Text("No worse", "不差于"), "good"),
            said(
                "{first} is no worse than {second} by more than {margin:.1%}, with 95% confidence",
                "{first} 比 {second} 低不超过 {margin:.1%}（置信度 95%）",
            ),
        ),
        (
            worse,
            Outcome(Text("Worse", "更差"), "bad"),
            said(
                "{first} is worse than {second}, with 95% confidence", "{first} 劣于 {second}（置信度 95%）"
            ),
        ),
        (
            "TRUE",
            Outcome(Text("Not shown to differ", "未显示差异"), "open"),
            said(
                "{first} and {second} are not shown to differ, which does not show that they are equal",
                "未显示 {first} 与 {second} 有差异，但这并不证明两者相同",
            ),
        ),
    ]
    compared = "COUNT(lower_ratio,upper_ratio)>0"
    layout.verdicts = [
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
            [(test, word._replace(words=sentence(words))) for test, word, words in outcomes],
        ),
    ]
    held = 'OR(verdict_tone="",AND(verdict_tone="open",out_doubts>0))'
    undecided = Text("There is no verdict on the two groups yet", "对两组的对比尚无结论")
    layout.conclusion = [first_words([(held, undecided), *((test, words) for test, _, words in outcomes)])]


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[_METHOD, WEIBULL, MODEL])
    material, specimen_factor = add_material(layout), add_specimen_factor(layout)
    add_factors(layout)
    groups = [(log, add_log(layout, log, filling)) for log in LOGS]
    stresses = [name for log, table in groups for name in add_single_point(layout, log, table)]
    _add_ratio(layout)
    layout.charts = [two_groups_paper(groups, _NAMES)]
    first, second = (
        [
            Setting(f"name{log.suffix}", log.label("Name", "名称"), bounds=None),
            *load_settings(log),
            area_setting(log),
        ]
        for log in LOGS
    )
    layout.missing += [Check(f"{log}_count=0", log.label("the lives", "寿命")) for log in LOGS]
    layout.doubts += [odd_stress(*stresses), *ratio_doubts("ratio_1", "ratio_2"), odd_factor("s_t")]
    in_both = "SUMPRODUCT(group_1_failed,--ISNUMBER(MATCH(group_1_life,group_2_life,0)))"
    layout.steps.append(Step("shared_lives", in_both))
    least = f"MAX(2,{SHARED_LIVES.low}*MIN(group_1_failures,group_2_failures))"
    layout.doubts.append(raised(SHARED_LIVES, f"N(shared_lives)>={least}", count="shared_lives"))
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
            Result(f"dfr{log.suffix}", log.label("DFR", "DFR"), f"{log}_dfr", STRESS_UNIT),
            Result(
                f"n95_95{log.suffix}", log.label("N95/95", "N95/95"), f"{log}_safe_life", IN_CYCLES, CYCLES
            ),
            Result(f"s_c{log.suffix}", log.label("S_C", "置信度系数 S_C"), f"{log}_s_c", style=FACTOR),
        ]
    layout.results += [
        Result("ratio" if which == "estimate" else which, label, f"{which}_ratio", style=FACTOR)
        for which, label in _RATIOS.items()
    ]
    layout.constants.append(factors_used(LOGS[0])[1])
    shared = [material, specimen_factor, _MARGIN, UNIT_OF_STRESS, UNIT_OF_LIFE]
    layout.tabs = [
        Tab(
            table,
            settings,
            layout.charts[0],
            [f"dfr{log.suffix}", *add_forces(layout, log, area=f"area{log.suffix}")],
        )
        for (log, table), settings in zip(groups, ([*first, *shared], second), strict=True)
    ]
    layout.main, layout.counted = ["ratio", "lower", "upper"], sentence(*two_logs_counted(LOGS))
    _add_verdicts(layout)
    layout.headline = [("ratio", "verdict"), ("lower", ""), ("upper", "")]
    layout.listings = [specimen_listing(filling, *LOGS)]
    return layout


def example() -> Entries:
    return (
        LOGS[0].example(CHEN_FILLED_HOLE)
        | LOGS[1].example(CHEN_LAP_JOINT)
        | {
            "in_test": Text("Example: Chen 2016", "示例：陈安等 2016"),
            "in_detail": Text("Two riveted joints, Al-Li-S4", "两种铆接结构，Al-Li-S4"),
            "in_material": "Al",
            "in_name_1": Text("Filled hole", "填充孔"),
            "in_name_2": Text("Lap joint", "搭接"),
            "in_s_max_1": 175,
            "in_s_max_2": 105,
            "in_s_t": 1.3,
            "in_note": Text(
                "The lives are from Chen et al. 2016, table 2. The paper prints 169.41 and 102.24 MPa, "
                "from the handbook's factors.",
                "数据取自陈安等（2016）表 2。论文的 169.41 和 102.24 MPa 用的是手册系数。",
            ),
        }
    )
