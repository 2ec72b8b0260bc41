"""Initial fatigue quality by Zhou's method, beside bounds with confidence. Its fits need the add-in."""

import math
import random

from xl_fatigue.cells.functions.holds import ONE_SCATTER
from xl_fatigue.method.doubts import SAME_STRESS
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import all_numbers, holds
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    FAIL,
    PASS,
    PERCENT,
    PROBABILITY,
    SIZE,
    SMALL,
    Check,
    Column,
    Layout,
    Listing,
    Printed,
    Result,
    Setting,
    Step,
    Tab,
    Table,
    Verdict,
    listing_of,
    whole_numbers,
)
from xl_fatigue.workbooks.kit.units import MM, NO_UNIT, STRESS_UNIT, TIME_UNIT, TIME_UNITS
from xl_fatigue.workbooks.kit.words import Either, Say, Words, number_of_things, sentence, symbol
from xl_fatigue.workbooks.parts.eifs_conclusion import eifs_conclusion
from xl_fatigue.workbooks.parts.eifs_doubts import add_doubts
from xl_fatigue.workbooks.parts.eifs_plots import distribution_plot, exceedance_plot, readings_plot
from xl_fatigue.workbooks.parts.forces import KN, area_setting, force
from xl_fatigue.workbooks.parts.log_report import range_of
from xl_fatigue.workbooks.parts.material import UNIT_OF_STRESS
from xl_fatigue.workbooks.parts.readings import (
    FITTED,
    FROM_READINGS,
    LEVELS,
    TRIALS,
    add_fits,
    levels_table,
    readings_table,
    specimens_entered,
    tabled,
)

_CONVENTIONS: list[Words] = [
    Text(
        "Cracks grow as da/dt = Q·a^b, with b = 1 unless stated. The EIFS has the distribution F(x) = "
        "exp(−(ln(x_u/x)/Qβ)^α), where α and Qβ are the means over the stress levels. The estimates follow "
        "Zhou 2018, with the measured Q = ξ·σ^γ, and have no confidence term. His table 6 takes each "
        "level's Q as Qβ/β instead; that life is given only for comparison.",
        "裂纹按 da/dt = Q·a^b 扩展，未注明时 b = 1。EIFS 的分布为 F(x) = exp(−(ln(x_u/x)/Qβ)^α)，"
        "α 和 Qβ 取各应力水平的平均值。估计值按周俊杰等（2018）、用实测的 Q = ξ·σ^γ 求得，不含置信度。"
        "周文表 6 改取各水平的 Q 为 Qβ/β，该寿命仅供对照。",
    ),
    Text(
        "The bounds have 95% confidence. That of the flaw takes x_u = a_r, and that of the life is "
        "the lower Weibull S-N curve of the times to the repair size. For N independent holes, each "
        "has the reliability R^(1/N).",
        "置信限的置信度为 95%。缺陷的置信上限取 x_u = a_r；"
        "寿命的置信下限取达到修理尺寸时间的威布尔 S-N 下限曲线。"
        "对 N 个相互独立的孔，每个孔的可靠度取 R^(1/N)。",
    ),
    ONE_SCATTER,
]
_HAS_LIFE = "COUNT(out_life,out_life_bound)>0"
_READINGS = Text("readings", "判读数据")
_OPTIMISED = Text(
    "With readings you may leave it blank, and it is then optimised.", "使用判读数据时可留空，由程序优化。"
)
_SETTINGS = [
    Setting("time_unit", Text("Unit of time", "时间单位"), bounds=None, choices=TIME_UNITS),
    UNIT_OF_STRESS,
    Setting(
        "a_r",
        Text("Reference crack a_r", "参考裂纹尺寸 a_r"),
        MM,
        needed=f"NOT({FROM_READINGS})",
        hint=_OPTIMISED,
        reported="FALSE",
    ),
    Setting(
        "x_u",
        Text("Upper limit x_u", "分布上限 x_u"),
        MM,
        needed=f"NOT({FROM_READINGS})",
        hint=_OPTIMISED,
        reported="FALSE",
    ),
    Setting("allowed", Text("Allowed flaw", "许用初始缺陷"), MM, default=0.127, initial=0.127),
    Setting("design_stress", Text("Design stress", "设计应力水平"), STRESS_UNIT),
    Setting("repair_size", Text("Repair size", "经济修理尺寸"), MM),
    Setting("design_life", Text("Design life", "设计寿命"), TIME_UNIT),
    Setting(
        "reliability",
        Text("Reliability of the life", "寿命的可靠度"),
        bounds=PROBABILITY,
        default=0.95,
        initial=0.95,
        reported=_HAS_LIFE,
    ),
    Setting(
        "holes",
        Text("Number of like holes", "相同孔的个数"),
        bounds=whole_numbers(1_000_000),
        default=1,
        initial=1,
        reported=_HAS_LIFE,
        hint=Text(
            "The holes that have this stress. Both lives are then for the first of them to need repair.",
            "处于该应力的孔的个数。两个寿命均指其中第一个孔需要修理的时间。",
        ),
    ),
    Setting(
        "source",
        Text("Source of the data", "数据来源"),
        bounds=None,
        choices=(_READINGS, Text("levels", "分布参数")),
        default=_READINGS,
        initial=_READINGS,
        hint=Text(
            "Choose levels if you have no readings, and enter each level's TTCI "
            "distribution on the Levels tab.",
            "若没有判读数据，请选“分布参数”，并在该页直接填写各水平的 TTCI 分布。",
        ),
    ),
    area_setting(),
]
_FLAW, _FLAW_BOUND = (
    Text("EIFS_95, estimate", "缺陷估计值 EIFS_95"),
    Text("EIFS 95/95, bound", "缺陷置信上限 EIFS 95/95"),
)
_LIFE, _LIFE_BOUND = Text("Life, estimate", "经济寿命估计值"), Text("Life, lower bound", "经济寿命置信下限")
_Q, _IMPLIED = Text("Q at design stress", "设计应力下 Q"), Text("Life by Zhou's table 6", "按周文表 6 的寿命")
_EXCEEDANCE = Text("Exceedance per hole", "单孔裂纹超越概率")
_VERDICTS = (
    Text("Flaw, as estimated", "缺陷（按估计值）"),
    Text("Flaw, with confidence", "缺陷（按置信限）"),
    Text("Life, as estimated", "寿命（按估计值）"),
    Text("Life, with confidence", "寿命（按置信限）"),
)
_CRACKED = Text("Holes to repair in the design life", "设计寿命内需修孔数")


def _add_steps(layout: Layout, levels: Table) -> None:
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
        Step(
            "flaw",
            f"used_x_u*EXP(-q_beta*(-LN({LEVEL}))^(1/alpha))",
            _FLAW,
            "x_u·exp(−Qβ·(−ln 0.95)^(1/α))",
            SIZE,
        ),
        Step("flaw_bound", "fit_bound", _FLAW_BOUND, "EIFS_95_95", SIZE),
        Step(
            "hole_reliability",
            "reliability^(1/holes)",
            Text("Reliability of each hole", "每个孔的可靠度"),
            "reliability^(1 / holes)",
            "0.000000",
        ),
        Step("one_growth", f"q_beta*(-LN({LEVEL}))^(1/alpha)+LN(repair_size/used_x_u)"),
        Step(
            "q_power",
            'IF(level_count>=3,SLOPE(level_log_q,level_log_stress),"")',
            Text("Exponent γ (Q = ξ·σ^γ)", "指数 γ (Q = ξ·σ^γ)"),
            "least squares in logs",
            FACTOR,
        ),
        Step(
            "q_factor",
            'IF(level_count>=3,EXP(INTERCEPT(level_log_q,level_log_stress)),"")',
            Text("Factor ξ (Q = ξ·σ^γ)", "系数 ξ (Q = ξ·σ^γ)"),
            style=SMALL,
        ),
        Step("q_of_level", f"SUMPRODUCT(--{at_design},level_q)/SUMPRODUCT(--{at_design})"),
        Step(
            "design_q",
            "IF(level_count>=3,q_factor*design_stress^q_power,q_of_level)",
            _Q,
            "ξ·σ^γ, or that of a level at this stress",
            SMALL,
        ),
        Step(
            "growth",
            "q_beta*(-LN(hole_reliability))^(1/alpha)+LN(repair_size/used_x_u)",
            Text("Growth to the repair size", "到修理尺寸的扩展量"),
            "Qβ·(−ln reliability)^(1/α) + ln(a / x_u)",
            FACTOR,
        ),
        Step("economic_life", 'IF(growth<0,"",growth/design_q)', _LIFE, "growth / Q", CYCLES),
        Step("lowest_life", "fit_life", _LIFE_BOUND, "EIFS_LIFE_BOUND", CYCLES),
        Step(
            "implied_life",
            'IF(AND(growth>=0,level_count>=3,SLOPE(level_log_implied,level_log_stress)>0),growth/EXP(FORECAST(LN(design_stress),level_log_implied,level_log_stress)),"")',
            _IMPLIED,
            "growth / Q, with Q fitted to Qβ/β",
            CYCLES,
        ),
        Step(
            "exceedance",
            "1-EXP(-((MAX(0,LN(used_x_u/repair_size)+design_q*design_life)/q_beta)^alpha))",
            _EXCEEDANCE,
            "1 − F(a·exp(−Q·t))",
            PERCENT,
        ),
        Step("holes_cracked", "holes*exceedance", _CRACKED, "holes × exceedance", FACTOR),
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


def _level_listings(levels: Table) -> list[Listing]:
    """The levels' distributions, and Zhou's check of one hole's predicted life against those tested."""
    fitted = listing_of(Text("Stress levels", "各应力水平"), "level_count", levels, LEVELS)
    *distribution, shortest, mean, predicted = fitted.columns
    verdicts = [
        Check('INDEX(level_shortest,{line})=""', NO_UNIT),
        Check("INDEX(level_life,{line})<=INDEX(level_shortest,{line})", Text("yes", "是")),
        Check("TRUE", Text("no", "否")),
    ]
    check = [distribution[0], predicted, shortest, mean, Printed(Text("Conservative", "是否保守"), verdicts)]
    return [
        fitted._replace(columns=distribution),
        Listing(
            Text("Check against tests", "与试验寿命对比"), "IF(shown,COUNT(level_life),0)", check, LEVELS
        ),
    ]


def _counted() -> Words:
    one, several = (
        Text(" at {low:g} {unit}", "，应力 {low:g} {unit}"),
        Text(" at {low:g} to {high:g} {unit}", "，应力 {low:g} 至 {high:g} {unit}"),
    )
    readings = Text("{n} specimens with {readings} readings, in ", "试件 {n} 件，判读值 {readings} 个，")
    sizes = Say(
        Text("; cracks of {low:g} to {high:g} mm", "；裂纹 {low:g} 至 {high:g} mm"),
        low="MIN(readings_a)",
        high="MAX(readings_a)",
    )
    return sentence(
        Either(FROM_READINGS, Say(readings, n="specimen_count", readings="COUNTA(readings_a)")),
        number_of_things("level_count", "{n} level", "{n} levels", "应力水平 {n} 个"),
        range_of("level_stress", one, several),
        Either(f"AND({FROM_READINGS},COUNT(readings_a)>0)", sizes),
        Text("; the lives are for ", "；寿命按"),
        number_of_things("holes", "{n} hole", "{n} holes", " {n} 个孔计"),
    )


def _add_sensitivity(layout: Layout) -> Listing:
    """Data fix x_u only weakly, so it is moved from near the largest EIFS up to a_r."""
    depth = "[@q_beta]*(-LN({}))^(1/[@alpha])"
    columns = [
        *(
            Column(name, f'IF({FITTED},{tabled("[@row]", column)},"")', label, style, unit=unit)
            for name, column, label, style, unit in (
                ("x_u", 2, symbol("x_u"), SIZE, MM),
                ("alpha", 3, symbol("α"), FACTOR, NO_UNIT),
                ("q_beta", 4, symbol("Qβ"), FACTOR, NO_UNIT),
                ("error", 5, Text("Squared error", "偏差平方和"), "0.0000", NO_UNIT),
            )
        ),
        Column("flaw", f'IFERROR([@x_u]*EXP(-{depth.format(LEVEL)}),"")', symbol("EIFS_95"), SIZE, unit=MM),
        Column(
            "life",
            f'IFERROR(MAX(0,({depth.format("hole_reliability")}+LN(repair_size/[@x_u]))/design_q),"")',
            Text("Life", "经济寿命"),
            CYCLES,
            unit=TIME_UNIT,
        ),
    ]
    layout.tables.append(Table("trial", TRIALS, columns))
    return listing_of(
        Text("Sensitivity to x_u", "对 x_u 的敏感性"), "COUNT(trial_x_u)", layout.tables[-1], TRIALS
    )


def layout(filling: Filling) -> Layout:
    layout, readings = Layout(conventions=_CONVENTIONS), readings_table(filling)
    levels, specimens = add_fits(layout, readings, filling)
    _add_steps(layout, levels)
    add_doubts(layout)
    layout.charts = [distribution_plot(specimens), exceedance_plot()]
    layout.missing += [
        Check(f"AND({FROM_READINGS},COUNTA(readings_a)=0)", Text("the readings", "判读数据")),
        Check(
            f"AND({FROM_READINGS},COUNTA(readings_a)>0,COUNTA(readings_stress)=0)",
            Text(
                "the stress: enter it in the row of the first reading", "应力水平：请填在第一个判读值所在的行"
            ),
        ),
        Check(
            f"AND(NOT({FROM_READINGS}),COUNTA(given_typed_stress)=0)",
            Text("the levels, on their own tab", "分布参数（在其所在的页）"),
        ),
    ]
    exponent = [
        Result("b", Text("Fitted exponent b", "拟合的扩展指数 b"), "fit_b"),
        Result("b_lower", Text("90% interval, from", "90% 区间下限"), "fit_b_lower"),
        Result("b_upper", Text("90% interval, to", "90% 区间上限"), "fit_b_upper"),
    ]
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
        Result("xi", Text("Factor ξ (Q = ξ·σ^γ)", "系数 ξ (Q = ξ·σ^γ)"), "q_factor", style=SMALL),
        Result("gamma", Text("Exponent γ (Q = ξ·σ^γ)", "指数 γ (Q = ξ·σ^γ)"), "q_power", style=FACTOR),
        Result("q", _Q, "design_q", style=SMALL),
        *exponent,
    ]
    layout.steps.append(Step("force_max", force("highest_load"), always=True))
    label = Text("Force at the highest stress", "最高应力的载荷")
    layout.results.append(
        Result("force_max", label, "force_max", KN, "#,##0.000", "ISNUMBER(force_max)", always=True)
    )
    layout.tabs = [
        Tab(
            readings,
            _SETTINGS,
            readings_plot(readings),
            ["b", "b_lower", "b_upper", "eifs_95_95_at_b", "force_max"],
        ),
        Tab(levels_table(), [], layout.charts[0]),
    ]
    layout.main, layout.counted = ["life", "eifs_95"], _counted()
    layout.headline = [
        ("eifs_95", "verdict_flaw"),
        ("eifs_95_95", "verdict_flaw_bound"),
        ("life", "verdict_life"),
        ("life_bound", "verdict_life_bound"),
    ]
    for (name, verdict), label in zip(layout.headline, _VERDICTS, strict=True):
        goal, test = (
            ("design_life", f"out_{name}>=design_life")
            if "life" in name
            else ("allowed", f"out_{name}<=allowed")
        )
        layout.verdicts.append(
            Verdict(verdict, label, all_numbers(f"out_{name}", goal), [(test, PASS), ("TRUE", FAIL)])
        )
    layout.conclusion = eifs_conclusion()
    layout.listings = [
        *_level_listings(levels),
        _add_sensitivity(layout),
        listing_of(
            Text("Specimens", "试件"),
            "specimen_count",
            specimens,
            max(specimens_entered(filling), 30),
            readings.title,
        ),
    ]
    return layout


def _synthetic_readings() -> Entries:
    """Zhou prints no readings, so these are drawn from the paper's distribution and its fitted Q."""
    draw = random.Random(2018).random
    rows = []
    for prefix, stress, q in (("M", 134.676, 4.573e-4), ("H", 154.877, 6.434e-4), ("L", 121.208, 3.534e-4)):
        # Near the ranks k / (n + 1), so that so few specimens still resemble the distribution.
        shares = sorted(((k + 0.7 + 0.6 * draw()) / 9 for k in range(8)), key=lambda _: draw())
        for name, share in zip((f"{prefix}{number}" for number in range(1, 9)), shares, strict=True):
            eifs = 0.5 * math.exp(-6.739 * (-math.log(1 - share)) ** (1 / 2.84))
            # Read from the last marker backward, at every third block of 125 hours.
            last, first = (int(math.log(size / eifs) / q / 125) for size in (1.6, 0.3))
            for block in range(last, max(first, 0), -3):
                size = round(eifs * math.exp(q * 125 * block) * (0.98 + 0.04 * draw()), 3)
                rows.append(
                    (name if block == last else None, stress if block == last else None, 125 * block, size)
                )
    return dict(
        zip(("in_specimen", "in_stress", "in_t", "in_a"), map(list, zip(*rows, strict=True)), strict=True)
    )


def example() -> Entries:
    return _synthetic_readings() | {
        "in_test": Text("Example with SYNTHETIC readings", "示例（虚构数据）"),
        "in_detail": Text(
            "Fastener hole, 7475-T7351, after Zhou 2018", "紧固孔，7475-T7351，参照周俊杰等 2018"
        ),
        "in_time_unit": Text("hours", "小时"),
        "in_a_r": 0.9,
        "in_x_u": 0.5,
        "in_design_stress": 105.11,
        "in_repair_size": 0.8,
        "in_design_life": 10000,
        "in_level_stress": [134.676, 154.877, 121.208],
        "in_level_alpha": [4.2, 2.27, 2.04],
        "in_level_beta": [12024, 9593, 24812],
        "in_level_epsilon": [1089, 981, 1828],
        "in_note": Text(
            "The readings are SYNTHETIC, drawn from the parameters of Zhou and Wang 2018. Choose levels as "
            "the source to use its table 3. The EIFS is then 0.0468, where the paper prints 0.0355 against "
            "its own eq. 16. The economic life is about 11,370 h with the measured Q, which is the cautious "
            "reading. The paper's 15,826 h follows its own equations, with Q = Qβ/β.",
            "判读数据是按周俊杰等（2018）的参数随机生成的虚构数据。把数据来源选为“分布参数”即用论文的表 3。"
            "此时 EIFS 为 0.0468，论文印为 0.0355，与其式 16 不符。按实测的 Q，经济寿命约为 11,370 h，"
            "这是偏保守的取法。论文的 15,826 h 符合其自身的公式，取 Q = Qβ/β。",
        ),
    }
