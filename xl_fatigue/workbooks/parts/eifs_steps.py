"""The working of eifs, from the fitted distribution to the flaw and the life, and the results shown."""

from xl_fatigue.method.doubts import SAME_STRESS
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import holds
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    PERCENT,
    SIZE,
    SMALL,
    Check,
    Column,
    Layout,
    Result,
    Step,
    Table,
)
from xl_fatigue.workbooks.kit.units import MM, TIME_UNIT
from xl_fatigue.workbooks.parts.forces import KN, force

_FLAW, _FLAW_BOUND = (
    Text("EIFS_95, estimate", "缺陷估计值 EIFS_95"),
    Text("EIFS 95/95, bound", "缺陷置信上限 EIFS 95/95"),
)
_LIFE, _LIFE_BOUND = Text("Life, estimate", "经济寿命估计值"), Text("Life, lower bound", "经济寿命置信下限")
_Q, _IMPLIED = Text("Q at design stress", "设计应力下 Q"), Text("Life by Zhou's table 6", "按周文表 6 的寿命")
_EXCEEDANCE = Text("Exceedance per hole", "单孔裂纹超越概率")
_CRACKED = Text("Holes to repair in the design life", "设计寿命内需修孔数")
_XI, _GAMMA = (
    Text("Factor ξ (Q = ξ·σ^γ)", "系数 ξ (Q = ξ·σ^γ)"),
    Text("Exponent γ (Q = ξ·σ^γ)", "指数 γ (Q = ξ·σ^γ)"),
)


def flaw_at(share: str | float) -> str:
    """The size that this share of the flaws does not exceed."""
    return f"used_x_u*EXP(-q_beta*(-LN({share}))^(1/alpha))"


def exceedance_at(time: str) -> str:
    return f"1-EXP(-((MAX(0,LN(used_x_u/repair_size)+design_q*{time})/q_beta)^alpha))"


def add_steps(layout: Layout, levels: Table) -> None:
    """Needs the settings of eifs, and what `add_fits` gives."""

    def logged(name: str, value: str) -> Column:
        return Column(name, f'IF([@stress]="","",LN({value}))')

    levels.columns += [
        logged("log_stress", "[@stress]"),
        logged("log_q", "[@q]"),
        logged("log_implied", "q_beta/[@beta]"),
        Column(
            "life",
            'IF(AND([@stress]<>"",N(one_growth)>0),one_growth/[@q],"")',
            Text("Predicted", "预测寿命"),
            CYCLES,
            unit=TIME_UNIT,
        ),
    ]
    at_design = holds(f"ABS(design_stress/level_stress-1)<={SAME_STRESS}")
    layout.steps += [
        Step("highest_load", 'IF(COUNT(readings_stress)>0,MAX(readings_stress),"")', always=True),
        Step("specimen_count", "COUNT(specimen_eifs)", Text("Specimens", "试件数")),
        Step("level_count", "COUNT(level_stress)", Text("Stress levels", "应力水平数")),
        Step("flaw", flaw_at(LEVEL), _FLAW, "x_u·exp(−Qβ·(−ln 0.95)^(1/α))", SIZE),
        Step("flaw_bound", "fit_bound", _FLAW_BOUND, "EIFS_95_95", SIZE),
        Step(
            "hole_reliability",
            "reliability^(1/holes)",
            Text("Reliability of each hole", "每个孔的可靠度"),
            "p^(1/n)",
            "0.000000",
        ),
        Step("one_growth", f"q_beta*(-LN({LEVEL}))^(1/alpha)+LN(repair_size/used_x_u)"),
        Step(
            "q_power",
            'IF(level_count>=3,SLOPE(level_log_q,level_log_stress),"")',
            _GAMMA,
            "ln Q = ln ξ + γ·ln σ",
            FACTOR,
        ),
        Step(
            "q_factor", 'IF(level_count>=3,EXP(INTERCEPT(level_log_q,level_log_stress)),"")', _XI, style=SMALL
        ),
        Step("q_of_level", f"SUMPRODUCT(--{at_design},level_q)/SUMPRODUCT(--{at_design})"),
        Step(
            "design_q",
            "IF(level_count>=3,q_factor*design_stress^q_power,q_of_level)",
            _Q,
            Text("ξ·σ^γ, or the Q of this level", "ξ·σ^γ，或该应力水平的 Q"),
            SMALL,
        ),
        Step(
            "growth",
            "q_beta*(-LN(hole_reliability))^(1/alpha)+LN(repair_size/used_x_u)",
            Text("Growth to the repair size", "到修理尺寸的扩展量"),
            "Q·t = Qβ·(−ln p^(1/n))^(1/α) + ln(a / x_u)",
            FACTOR,
        ),
        Step("economic_life", 'IF(growth<0,"",growth/design_q)', _LIFE, "t = (Q·t) / Q", CYCLES),
        Step("lowest_life", "fit_life", _LIFE_BOUND, "EIFS_LIFE_BOUND", CYCLES),
        Step(
            "implied_life",
            'IF(AND(growth>=0,level_count>=3,SLOPE(level_log_implied,level_log_stress)>0),growth/EXP(FORECAST(LN(design_stress),level_log_implied,level_log_stress)),"")',
            _IMPLIED,
            Text("with Q fitted to Qβ/β", "Q 由 Qβ/β 拟合"),
            CYCLES,
        ),
        Step("exceedance", exceedance_at("design_life"), _EXCEEDANCE, "1 − F(a·exp(−Q·t))", PERCENT),
        Step("holes_cracked", "holes*exceedance", _CRACKED, "n·(1 − F)", FACTOR),
    ]
    layout.late_faults += [
        Check(
            "AND(ISNUMBER(design_stress),ISNUMBER(q_power),N(q_power)<=0)",
            Text(
                "Q does not rise with stress. Check which readings belong to which stress.",
                "Q 未随应力升高而增大。请核对判读数据与应力的对应关系。",
            ),
        )
    ]


def add_results(layout: Layout) -> None:
    layout.results = [
        Result("eifs_95", _FLAW, "flaw", MM, SIZE),
        Result("eifs_95_95", _FLAW_BOUND, "flaw_bound", MM, SIZE),
        Result(
            "eifs_95_95_at_b", Text("Bound at the fitted b", "按拟合 b 的上限"), "fit_bound_at_b", MM, SIZE
        ),
        Result(
            "eifs_bound", Text("Bound at the x_u used", "按所用 x_u 的上限"), "fit_bound_at_x_u", MM, SIZE
        ),
        Result("life", _LIFE, "economic_life", TIME_UNIT, CYCLES),
        Result("life_bound", _LIFE_BOUND, "lowest_life", TIME_UNIT, CYCLES),
        Result("life_implied", _IMPLIED, "implied_life", TIME_UNIT, CYCLES),
        Result("exceedance", _EXCEEDANCE, "exceedance", style="0.00%"),
        Result("holes_cracked", _CRACKED, "holes_cracked"),
    ]
    layout.constants = [
        Result("a_r", Text("a_r used", "参考裂纹尺寸 a_r"), "used_a_r", MM, SIZE),
        Result("x_u", Text("x_u used", "分布上限 x_u"), "used_x_u", MM, SIZE),
        Result("alpha", Text("General shape α", "通用形状参数 α"), "alpha", style=FACTOR),
        Result("q_beta", Text("General scale Qβ", "通用尺度参数 Qβ"), "q_beta", style=FACTOR),
        Result("xi", _XI, "q_factor", style=SMALL),
        Result("gamma", _GAMMA, "q_power", style=FACTOR),
        Result("q", _Q, "design_q", style=SMALL),
        Result("b", Text("Fitted exponent b", "拟合的扩展指数 b"), "fit_b"),
        Result("b_lower", Text("90% interval, from", "90% 区间下限"), "fit_b_lower"),
        Result("b_upper", Text("90% interval, to", "90% 区间上限"), "fit_b_upper"),
    ]
    layout.steps.append(Step("force_max", force("highest_load"), always=True))
    label = Text("Force at the highest stress", "最高应力的载荷")
    layout.results.append(
        Result("force_max", label, "force_max", KN, "#,##0.000", "ISNUMBER(force_max)", always=True)
    )
