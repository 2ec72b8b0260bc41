"""The single-point DFR of one test, while it runs."""

from xl_fatigue.cells.functions.shared import CHEN_LAP_JOINT
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    PERCENT,
    STRESS,
    WHOLE,
    Call,
    Check,
    Column,
    Layout,
    Result,
    Setting,
    Step,
    Tab,
    Table,
    whole_numbers,
)
from xl_fatigue.workbooks.kit.units import IN_CYCLES, LIFE_UNIT, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Either, sentence
from xl_fatigue.workbooks.parts.forces import add_forces, area_setting
from xl_fatigue.workbooks.parts.log import UNIT_OF_LIFE, Log
from xl_fatigue.workbooks.parts.log_report import specimen_listing, specimens_counted
from xl_fatigue.workbooks.parts.log_slips import add_log
from xl_fatigue.workbooks.parts.material import (
    MODEL,
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    life_at,
    mean_check,
    odd_stress,
    stress,
)
from xl_fatigue.workbooks.parts.rating import (
    TARGET,
    add_single_point,
    add_target,
    load_settings,
)
from xl_fatigue.workbooks.parts.reliable_life import (
    RISK,
    SEQUENTIAL,
    WEIBULL,
    add_factors,
    add_specimen_factor,
    boundary,
    factors_used,
)
from xl_fatigue.workbooks.parts.slips import odd_factor, ratio_doubts
from xl_fatigue.workbooks.parts.weibull_paper import weibull_paper

LOG = Log(Text("Test", "试验"), own_loads=True)

STOPPED_EARLY = Doubt(
    "stopped_early",
    Text("A test stopped early", "提前停止试验"),
    Text(
        "A runout was stopped before the planned runout count, or no count is stated. A fixed plan that "
        "stops once the target is met has less than 95% confidence. Enter the count that was planned "
        "before the test, and not the one that was reached.",
        "有越出试件未达到计划的越出循环数，或未填写该数。固定方案若一达标就停止，置信度会低于 95%。"
        "请填写试验前计划的越出循环数，而不是实际达到的循环数。",
    ),
)
_PLAN_USED = Either(
    SEQUENTIAL,
    Text(
        "The plan is sequential: it was chosen before the test, and the test may stop once the target is "
        "met. So b(k) = 4.993 + 1.527·k replaces χ²/2.",
        "采用序贯方案：须在试验前选定，达标即可停止，故以 b(k) = 4.993 + 1.527·k 代替 χ²/2。",
    ),
    Text(
        "The plan is fixed: each specimen runs to failure or to the runout count.",
        "采用固定方案：每个试件做到破坏或越出循环数。",
    ),
)
_GO_ON = Text(
    "The fixed plan is not finished. Run every planned specimen to failure or to the runout count, "
    "even once the target is met.",
    "固定方案尚未完成。即使已达到目标，计划内的每个试件仍须做到破坏或越出循环数。",
)
_OUT_OF_REACH = Text(
    "To meet the target, the running specimens would have to outlive the failures by more than α allows.",
    "若要达标，进行中试件的寿命须远超已破坏的试件，超出 α 所允许的范围。",
)
_EXACT_ONLY = Text(
    "The sequential plan takes only exact S_C and S_R. Choose exact, on the More tab.",
    "序贯方案只能用精确的 S_C 和 S_R。请在“更多”页选“精确”。",
)
_FIXED = Text("fixed", "固定")
_PLAN = Setting(
    "plan",
    Text("Test plan", "试验方案"),
    bounds=None,
    choices=(_FIXED, Text("sequential", "序贯")),
    default=_FIXED,
    initial=_FIXED,
    hint=Text(
        "Choose before the test. Fixed: run each specimen to failure or to the runout count. Sequential: "
        "stop once the target is met.",
        "须在试验前选定。固定：每件做到破坏或越出循环数。序贯：达标即可停止。",
    ),
)
_RUNOUT = Setting(
    "runout",
    Text("Planned runout count", "计划越出循环数"),
    LIFE_UNIT,
    read_as="runout_count",
    reported="FALSE",
)
_EXPECTED = Setting(
    "expected",
    Text("Expected DFR", "预计真值 DFR"),
    STRESS_UNIT,
    hint=Text(
        "It is used only for the probability of passing. If it is blank, the best estimate from the "
        "failures so far is used.",
        "仅用于求通过的概率。留空则取由已有破坏数据得到的最佳估计。",
    ),
    reported="FALSE",
    counts=False,
)


def _add_run_to(layout: Layout, table: Table) -> None:
    """As `dfr_run_to`: each running row tries raising all counts up to its own to one level.

    Only the sequential plan may stop at the target, so only there is a count of 0 shown.
    """
    raised = "(test_current<=[@current])"
    table.columns += [
        Column(
            "current", 'IF([@status]="running",N([@number]),0)', Text("Count so far", "目前循环数"), "#,##0;;"
        ),
        Column(
            "weight",
            'IF(AND([@status]="running",ISNUMBER([@factor])),[@factor]^alpha,0)',
            Text("Weight, if running", "进行中试件的权"),
            "0.000;;",
        ),
        Column(
            "level",
            f'IF(AND([@weight]>0,ISNUMBER(sum_to_reach)),(sum_to_reach-test_sum+SUMPRODUCT((test_weight>0)*{raised},test_power))/SUMPRODUCT(1*{raised},test_weight),"")',
            Text("(N/1e5)^α to reach", "须达到的 (N/1e5)^α"),
            FACTOR,
        ),
        Column(
            "early",
            'IF(AND([@status]="runout",OR(runout_count="",N([@number])<N(runout_count)*0.999999999)),1,0)',
        ),
    ]
    layout.notes.append(Check("AND(NOT(target_met),out_of_reach)", _OUT_OF_REACH))
    with_survivors = f"IF({SEQUENTIAL},{boundary('test_failures')},CHIINV({RISK},2*test_failures+2)/2)"
    layout.steps += [
        Step(
            "target_amplitude",
            amplitude("target"),
            Text("Amplitude of the target", "目标的当量幅值"),
            "A_target",
            STRESS,
        ),
        Step(
            "target_life",
            life_at("test_amplitude", "target_amplitude"),
            Text("N95/95 that the target needs", "目标要求的 N95/95"),
            "N_target = 1e5·(A_target / A)^(1/lg S)",
            CYCLES,
        ),
        Step(
            "target_power",
            "(target_life*specimen_factor*exact_s_r/100000)^alpha",
            Text("Its power", "其幂"),
            "K = (N_target·S_T·S_R / 1e5)^α",
            FACTOR,
        ),
        Step(
            "sum_to_reach",
            f"target_power*{with_survivors}",
            Text("Sum to reach", "须达到的幂之和"),
            Text("K·G, with survivors", "K·G，计入未破坏试件"),
            FACTOR,
        ),
        Step(
            "target_met",
            "IF(test_count>0,test_sum>=target_power*test_needed,FALSE)",
            Text("Target met already", "已达到目标"),
            "U ≥ K·G",
        ),
        Step(
            "out_of_reach",
            "IF(ISNUMBER(test_cap),MIN(test_level)*MAX(test_weight)>(test_cap/100000)^alpha,FALSE)",
        ),
        Step(
            "run_to",
            f'IF(OR(target="",test_running=0),"",IF(target_met,IF({SEQUENTIAL},0,""),'
            'IF(out_of_reach,"",100000*MIN(test_level)^(1/alpha))))',
            Text("Count to reach", "须达到的循环数"),
            Text("the lowest level of the running rows", "取进行中各行的最低水平"),
            CYCLES,
        ),
    ]
    layout.doubts.append(LOG.raised(STOPPED_EARLY, f"AND(NOT({SEQUENTIAL}),SUM(test_early)>0)"))


def _add_chance(layout: Layout, table: Table) -> None:
    mean = f"{boundary('[@row]-1')}/surplus"
    term = f"{boundary('0')}/({boundary('[@row]-1')})*EXP(([@row]-1)*LN({mean})-{mean}-GAMMALN([@row]))"
    table.columns.append(
        Column("pass_term", f'IF(AND({SEQUENTIAL},ISNUMBER(surplus),[@row]<=N(plan_size)),{term},"")')
    )
    estimated = "test_amplitude*(test_beta/(specimen_factor*exact_s_r*100000))^(1/exponent)"
    by_plan = (
        f"IF({SEQUENTIAL},MIN(1,SUM(test_pass_term)),CHIDIST(CHIINV({RISK},2*plan_size)/surplus,2*plan_size))"
    )
    layout.steps += [
        Step(
            "plan_size",
            'IF(planned="",test_lines-test_invalid,planned)',
            Text("Specimens in the plan", "计划的试件数"),
            Text("as entered, or those listed", "输入值，或已列出的件数"),
        ),
        Step("more_planned", "N(planned)>test_lines"),
        Step("unfinished", "OR(more_planned,test_running+test_awaited>0)"),
        Step(
            "true_amplitude",
            f'IF(expected="",{estimated},{amplitude("expected")})',
            Text("Amplitude of the expected DFR", "预计 DFR 的当量幅值"),
            Text("as entered, or with S_C = 1", "输入值，或取 S_C = 1"),
            STRESS,
        ),
        Step("true_dfr", stress("true_amplitude"), _EXPECTED.label, style=STRESS),
        Step(
            "surplus",
            "(true_amplitude/target_amplitude)^(alpha*exponent)",
            Text("Surplus over the target", "相对目标的富余"),
            "ρ = (A_true / A_target)^(α/lg S)",
            FACTOR,
        ),
        Step(
            "pass_chance",
            f'IF(AND(ISNUMBER(surplus),plan_size>0,unfinished),{by_plan},"")',
            Text("Probability of passing (fixed | sequential)", "通过的概率（固定 | 序贯）"),
            "P(χ²(2n) > 2G/ρ)  |  Σ b(0)/b(k)·Poisson(k; b(k)/ρ)",
            PERCENT,
        ),
    ]
    layout.calls.append(
        Call(
            "chance_by_addin",
            "DFR_PASS_CHANCE",
            "plan_size,true_dfr,target,material_constants,plan",
            "ISNUMBER(pass_chance)",
            "pass_chance",
            may_fail=True,
        )
    )


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[WEIBULL, _PLAN_USED, MODEL])
    material, specimen_factor = add_material(layout), add_specimen_factor(layout)
    add_factors(layout)
    table = add_log(layout, LOG, filling)
    stresses = add_single_point(layout, LOG, table, sequential=SEQUENTIAL, more_planned="more_planned")
    _add_run_to(layout, table)
    _add_chance(layout, table)
    handbook_life = "test_beta/(specimen_factor*test_handbook_s_c*handbook_s_r)"
    by_handbook = Text("DFR by handbook factors", "按手册系数 DFR")
    layout.steps += [
        Step(
            "handbook_life",
            f'IF(OR(mixed,{SEQUENTIAL}),"",{handbook_life})',
            Text("N95/95 by handbook factors", "按手册系数的 N95/95"),
            "β / (S_T·S_C·S_R)",
            CYCLES,
        ),
        Step(
            "handbook_rated",
            "test_amplitude*(handbook_life/100000)^(1/exponent)",
            Text("Its amplitude for 1e5 cycles", "其 1e5 次的当量幅值"),
            style=STRESS,
        ),
        Step("handbook_dfr", stress("handbook_rated"), by_handbook, style=STRESS),
    ]
    planned = Setting("planned", Text("Specimens planned", "计划的试件数"), bounds=whole_numbers(table.rows))
    settings = [
        _PLAN,
        _RUNOUT,
        material,
        *load_settings(LOG),
        specimen_factor,
        TARGET,
        UNIT_OF_STRESS,
        UNIT_OF_LIFE,
        planned,
        _EXPECTED,
        area_setting(),
    ]
    layout.charts = [weibull_paper(LOG, table)]
    layout.missing.append(Check('AND(test_count+test_running=0,planned="")', Text("the lives", "试件寿命")))
    layout.faults += [
        mean_check("target", TARGET.label),
        mean_check("expected", _EXPECTED.label),
        Check(f'AND({SEQUENTIAL},OR(s_c<>"exact",s_r<>"exact"))', _EXACT_ONLY),
    ]
    layout.doubts += [odd_stress(*stresses, "target"), *ratio_doubts("ratio", table=table), odd_factor("s_t")]
    layout.awaited.append(Check("test_count=0", Text("No specimen has started.", "尚无试件开始试验。")))
    layout.notes.append(Check(f"AND(NOT({SEQUENTIAL}),unfinished)", _GO_ON))
    layout.constants.append(Result("runout", _RUNOUT.label, "runout_count", IN_CYCLES, CYCLES))
    # It is a figure for planning, and would mislead beside the verdict of a test that has begun.
    chance = "AND(ISNUMBER(out_pass_chance),test_count=0)"
    layout.results = [
        Result("dfr", Text("DFR", "细节疲劳额定值 DFR"), "test_dfr", STRESS_UNIT),
        Result("dfr_handbook", by_handbook, "handbook_dfr", STRESS_UNIT, when="ISNUMBER(handbook_dfr)"),
        Result(
            "n95_95", Text("Reliable life N95/95", "可靠寿命 N95/95"), "test_safe_life", IN_CYCLES, CYCLES
        ),
        Result("beta", Text("Characteristic life β", "特征寿命 β"), "test_beta", IN_CYCLES, CYCLES),
        Result("n", Text("Specimens counted n", "计入的试件数"), "test_count", style=WHOLE),
        Result("failures", Text("Failures r", "破坏数"), "test_failures", style=WHOLE),
        Result("fitted_alpha", Text("Fitted α", "拟合的形状参数 α"), "test_fitted_alpha"),
        *factors_used(LOG),
        Result(
            "run_to",
            Text("Cycles to meet the target", "达标所需循环数"),
            "run_to",
            IN_CYCLES,
            "#,##0",
            "ISNUMBER(out_run_to)",
        ),
        Result(
            "pass_chance",
            Text("Probability of passing", "通过的概率"),
            "pass_chance",
            style="0%",
            when=chance,
        ),
        Result(
            "expected",
            Text("True DFR assumed for it", "其假定真值 DFR"),
            "true_dfr",
            STRESS_UNIT,
            when=chance,
        ),
    ]
    layout.tabs = [Tab(table, settings, layout.charts[0], add_forces(layout, LOG))]
    add_target(layout, Text("DFR", "DFR "), LOG, may_stop=SEQUENTIAL, more_planned="more_planned")
    layout.headline = [("dfr", "verdict"), ("n95_95", ""), ("run_to", ""), ("pass_chance", "")]
    layout.main, layout.counted = ["dfr"], sentence(*specimens_counted(LOG))
    layout.listings = [specimen_listing(filling, LOG)]
    return layout


def example() -> Entries:
    return LOG.example(CHEN_LAP_JOINT) | {
        "in_test": Text("Example: Chen 2016", "示例：陈安等 2016"),
        "in_detail": Text("Riveted lap joint, Al-Li-S4", "蒙皮铆接搭接，Al-Li-S4"),
        "in_material": "Al",
        "in_s_max": 105,
        "in_s_t": 1.3,
        "in_target": 100,
        "in_note": Text(
            "The lives are from Chen et al. 2016, table 2; the target is synthetic. The paper prints "
            "102.24 MPa, from the handbook's rounded factors (S_C = 1.15, S_R = 2.1); the exact "
            "factors give 102.21 MPa.",
            "数据取自陈安等（2016）表 2，目标值是虚构的。论文的 102.24 MPa 用的是手册中取整的系数"
            "（S_C = 1.15，S_R = 2.1）；精确系数给出 102.21 MPa。",
        ),
    }
