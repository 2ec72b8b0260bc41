"""Initial fatigue quality by Zhou's method, beside bounds with confidence. Its fits need the add-in."""

import math
import random

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import all_numbers
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    FAIL,
    PASS,
    PERCENT,
    PROBABILITY,
    SMALL,
    Call,
    Check,
    Column,
    Layout,
    Listing,
    Result,
    Setting,
    Step,
    Tab,
    Table,
    Verdict,
    listing_of,
)
from xl_fatigue.workbooks.kit.words import symbol, with_unit
from xl_fatigue.workbooks.parts.eifs_doubts import add_doubts
from xl_fatigue.workbooks.parts.eifs_plots import distribution_plot, exceedance_plot, readings_plot
from xl_fatigue.workbooks.parts.material import STRESS_UNIT, UNIT_OF_STRESS
from xl_fatigue.workbooks.parts.readings import (
    FITTED,
    FROM_READINGS,
    MM,
    SIZE,
    TIME_UNIT,
    TRIALS,
    add_fits,
    levels_table,
    readings_table,
    tabled,
)

_CONVENTIONS = [
    Text(
        "Cracks grow as da/dt = Q·a. F(x) = exp(−(ln(x_u/x)/Qβ)^α), with α and Qβ the means over the levels. "
        "The "
        "estimates follow Zhou 2018, with the measured Q = ξ·σ^γ, and have no confidence term.",
        "裂纹按 da/dt = Q·a 扩展；通用 α 和 Qβ 取各应力水平的平均值。估计值按周俊杰等（2018）、用实测的 Q = "
        "ξ·σ^γ 求得，不含置信度。",
    ),
    Text(
        "The bounds have 95% confidence and need no x_u: the flaw's takes x_u = a_r, and the life's is the "
        "lower Weibull "
        "S-N curve of the times to the repair size.",
        "置信限的置信度为 95%，不需要 x_u：缺陷上限取 x_u = a_r；寿命下限取达到修理尺寸时间的威布尔 S-N "
        "下限曲线。",
    ),
]
_READINGS = Text("readings", "判读数据")
_OPTIMISED = Text("With readings, a blank is optimised.", "使用判读数据时可留空，由程序优化。")
_SETTINGS = [
    Setting(
        "time_unit",
        Text("Unit of time", "时间单位"),
        bounds=None,
        choices=(Text("hours", "小时"), Text("flights", "起落"), Text("cycles", "次")),
    ),
    UNIT_OF_STRESS,
    Setting(
        "a_r",
        Text("Reference crack a_r", "参考裂纹尺寸"),
        MM,
        needed=f"NOT({FROM_READINGS})",
        hint=_OPTIMISED,
        reported=False,
    ),
    Setting(
        "x_u",
        Text("Upper bound x_u", "EIFS 上界"),
        MM,
        needed=f"NOT({FROM_READINGS})",
        hint=_OPTIMISED,
        reported=False,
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
    ),
    Setting(
        "source",
        Text("Source of the data", "数据来源"),
        bounds=None,
        choices=(_READINGS, Text("levels", "分布参数")),
        default=_READINGS,
        initial=_READINGS,
        hint=Text(
            "levels: each level's TTCI distribution, on its tab.",
            "“分布参数”指在该页直接填写各水平的 TTCI 分布。",
        ),
    ),
]
_FLAW, _FLAW_BOUND = Text("EIFS_95, estimate", "缺陷估计值"), Text("EIFS 95/95, bound", "缺陷上限")
_LIFE, _LIFE_BOUND = Text("Life, estimate", "经济寿命估计值"), Text("Life 95/95, bound", "寿命下限")
_Q, _IMPLIED = Text("Q at design stress", "设计应力下"), Text("Life with Q = Qβ/β", "对照寿命")
_EXCEEDANCE = Text("Exceedance", "设计寿命时超越概率")


def _add_steps(layout: Layout, levels: Table) -> None:
    def logged(name: str, value: str) -> Column:
        return Column(name, f'IF([@stress]="","",LN({value}))')

    levels.columns += [
        logged("log_stress", "[@stress]"),
        logged("log_q", "[@q]"),
        logged("log_implied", "q_beta/[@beta]"),
        Column(
            "life",
            'IF(AND([@stress]<>"",N(growth)>0),growth/[@q],"")',
            with_unit(Text("Life by own Q", "按本级的寿命"), TIME_UNIT),
            CYCLES,
        ),
    ]
    own_q = "INDEX(level_q,MATCH(design_stress,level_stress,0))"
    layout.steps += [
        Step("unit_of_time", 'IF(time_unit="","?",time_unit_words)', always=True),
        Step("lowest_load", "MIN(readings_stress)", always=True),
        Step("highest_load", "MAX(readings_stress)", always=True),
        Step("specimen_count", "COUNT(specimen_eifs)", Text("Specimens", "试件数")),
        Step("level_count", "COUNT(level_stress)", Text("Stress levels", "应力水平数")),
        Step(
            "flaw",
            "used_x_u*EXP(-q_beta*(-LN(0.95))^(1/alpha))",
            _FLAW,
            "x_u·exp(−Qβ·(−ln 0.95)^(1/α))",
            SIZE,
        ),
        Step(
            "flaw_bound", "flaw_by_addin", _FLAW_BOUND, "EIFS_BOUND with x_u = a_r, which is EIFS_95_95", SIZE
        ),
        Step(
            "q_power",
            'IF(level_count>=3,SLOPE(level_log_q,level_log_stress),"")',
            Text("γ of Q = ξ·σ^γ", "指数"),
            "least squares in logs",
            FACTOR,
        ),
        Step(
            "q_factor",
            'IF(level_count>=3,EXP(INTERCEPT(level_log_q,level_log_stress)),"")',
            Text("ξ of Q = ξ·σ^γ", "系数"),
            style=SMALL,
        ),
        Step(
            "design_q",
            f"IF(level_count>=3,q_factor*design_stress^q_power,{own_q})",
            _Q,
            "ξ·σ^γ, or that of a level at this stress",
            SMALL,
        ),
        Step(
            "growth",
            "q_beta*(-LN(reliability))^(1/alpha)+LN(repair_size/used_x_u)",
            Text("Growth to the repair size", "到修理尺寸的扩展量"),
            "Qβ·(−ln reliability)^(1/α) + ln(a / x_u)",
            FACTOR,
        ),
        Step("economic_life", "growth/design_q", _LIFE, "growth / Q", CYCLES),
        Step("life_bound", "fit_life", _LIFE_BOUND, "EIFS_LIFE_BOUND", CYCLES),
        Step(
            "implied_life",
            'IF(AND(level_count>=3,SLOPE(level_log_implied,level_log_stress)>0),growth/EXP(FORECAST(LN(design_stress),level_log_implied,level_log_stress)),"")',
            _IMPLIED,
            "as Zhou's table 6",
            CYCLES,
        ),
        Step(
            "exceedance",
            "1-EXP(-((MAX(0,LN(used_x_u/repair_size)+design_q*design_life)/q_beta)^alpha))",
            _EXCEEDANCE,
            "1 − F(a·exp(−Q·t))",
            PERCENT,
        ),
    ]
    layout.calls += [
        Call("flaw_by_addin", "EIFS_BOUND", "specimen_eifs,used_a_r", FITTED),
        Call("flaw_at_x_u", "EIFS_BOUND", "specimen_eifs,used_x_u", FITTED),
    ]
    layout.late_faults += [
        Check(
            "AND(ISNUMBER(design_stress),ISNUMBER(q_power),N(q_power)<=0)",
            Text(
                "Q does not rise with stress. Check which readings belong to which stress.",
                "Q 未随应力升高而增大。请核对判读数据与应力的对应关系。",
            ),
        ),
        Check(
            "N(growth)<0",
            Text(
                "Too many details have a flaw of the repair size at time 0. Choose a larger size.",
                "0 时刻已有过多细节的缺陷达到修理尺寸。请选更大的尺寸。",
            ),
        ),
    ]


def _listing(title: Text, count: str, table: Table, rows: int) -> Listing:
    return listing_of(title, f"IF(shown,{count},0)", table, rows)


def _add_sensitivity(layout: Layout) -> Listing:
    """Data fix x_u only weakly, so it is moved from near the largest EIFS up to a_r."""
    depth = "[@q_beta]*(-LN({}))^(1/[@alpha])"
    columns = [
        *(
            Column(name, f'IF({FITTED},{tabled("[@row]", column)},"")', label, style)
            for name, column, label, style in (
                ("x_u", 2, with_unit(symbol("x_u"), MM), SIZE),
                ("alpha", 3, symbol("α"), FACTOR),
                ("q_beta", 4, symbol("Qβ"), FACTOR),
                ("error", 5, Text("Squared error", "偏差平方和"), "0.0000"),
            )
        ),
        Column(
            "flaw", f'IFERROR([@x_u]*EXP(-{depth.format(0.95)}),"")', with_unit(symbol("EIFS_95"), MM), SIZE
        ),
        Column(
            "life",
            f'IFERROR(MAX(0,({depth.format("reliability")}+LN(repair_size/[@x_u]))/design_q),"")',
            with_unit(Text("Life", "经济寿命"), TIME_UNIT),
            CYCLES,
        ),
    ]
    layout.tables.append(Table("trial", TRIALS, columns))
    return _listing(
        Text("How the estimates move with x_u", "估计值对 x_u 的敏感性"),
        "COUNT(trial_x_u)",
        layout.tables[-1],
        TRIALS,
    )


def layout(filling: Filling) -> Layout:
    layout, readings = Layout(conventions=_CONVENTIONS), readings_table(filling)
    levels, specimens = add_fits(layout, readings, filling)
    _add_steps(layout, levels)
    add_doubts(layout)
    layout.charts = [distribution_plot(specimens), exceedance_plot()]
    layout.tabs = [
        Tab(readings, _SETTINGS, readings_plot(readings)),
        Tab(levels_table(), [], layout.charts[0]),
    ]
    layout.missing += [
        Check(f"AND({FROM_READINGS},COUNTA(readings_a)=0)", Text("Readings", "判读数据")),
        Check(
            f"AND(NOT({FROM_READINGS}),COUNTA(given_typed_stress)=0)",
            Text("Levels, on their tab", "分布参数"),
        ),
    ]
    sums = (
        "readings_stress",
        "readings_t",
        "readings_a",
        "given_stress",
        "given_alpha",
        "given_beta",
        "given_epsilon",
    )
    layout.checksums = [
        *(f"SUM({name})" for name in sums),
        "COUNTA(readings_specimen)",
        "SUMPRODUCT(readings_t,readings_a)",
    ]
    layout.results = [
        Result("eifs_95", _FLAW, "flaw", MM, SIZE),
        Result("eifs_95_95", _FLAW_BOUND, "flaw_bound", MM, SIZE),
        Result("eifs_bound", Text("Bound, if x_u is right", "给定 x_u 的上限"), "flaw_at_x_u", MM, SIZE),
        Result("life", _LIFE, "economic_life", TIME_UNIT, CYCLES),
        Result("life_bound", _LIFE_BOUND, "life_bound", TIME_UNIT, CYCLES),
        Result("life_implied", _IMPLIED, "implied_life", TIME_UNIT, CYCLES),
        Result("exceedance", _EXCEEDANCE, "exceedance", style="0.00%"),
        Result("alpha", Text("General shape α", "通用形状参数"), "alpha", style=FACTOR),
        Result("q_beta", Text("General scale Qβ", "通用尺度参数"), "q_beta", style=FACTOR),
    ]
    layout.constants = [
        Result("a_r", Text("a_r used", "参考裂纹尺寸"), "used_a_r", MM, SIZE),
        Result("x_u", Text("x_u used", "EIFS 上界"), "used_x_u", MM, SIZE),
        Result("xi", Text("ξ of Q = ξ·σ^γ", "系数"), "q_factor", style=SMALL),
        Result("gamma", Text("γ of Q = ξ·σ^γ", "指数"), "q_power", style=FACTOR),
        Result("q", _Q, "design_q", style=SMALL),
    ]
    layout.headline = [
        ("eifs_95", "verdict_flaw"),
        ("eifs_95_95", "verdict_flaw_bound"),
        ("life", "verdict_life"),
        ("life_bound", "verdict_life_bound"),
    ]
    for name, verdict in layout.headline:
        goal, test = (
            ("design_life", f"out_{name}>=design_life")
            if "life" in name
            else ("allowed", f"out_{name}<=allowed")
        )
        layout.verdicts.append(
            Verdict(
                verdict,
                layout.result(name).label,
                all_numbers(f"out_{name}", goal),
                [(test, PASS), ("TRUE", FAIL)],
            )
        )
    entered = len({cell for cell in filling.column("in_specimen") if cell is not None})
    layout.listings = [
        _listing(Text("Specimens", "试件"), "specimen_count", specimens, entered),
        _listing(
            Text("Stress levels", "各应力水平"),
            "level_count",
            levels,
            max(5, len(set(filling.column("in_stress")) - {None})),
        ),
        _add_sensitivity(layout),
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
        "in_detail": Text("Fastener hole, 7475-T7351, after Zhou 2018", "紧固孔"),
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
        "in_accept_extrapolated": Text("Example: the paper extrapolates too.", "示例：论文同样作了外推。"),
        "in_note": Text(
            "The readings are SYNTHETIC, drawn from the parameters of Zhou and Wang 2018. Choose levels as "
            "the source "
            "to use its table 3: the EIFS is then 0.0468 (it prints 0.0355, against its own eq. 16), and the "
            "economic "
            "life about 11,370 h. Its 15,826 h comes from fitting Qβ/β instead of the measured Q.",
            "判读数据是按周俊杰等（2018）的参数随机生成的虚构数据。把数据来源选为“分布参数”即用论文的表 3："
            "EIFS 为 0.0468（论文印为 0.0355，与其式 16 不符），经济寿命约 11370 h；论文的 15826 h 是用 Qβ/β "
            "而非实测 Q 拟合的。",
        ),
    }
