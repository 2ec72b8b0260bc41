"""The DFR cutoff from two stress levels, beside the single-point values."""

from xl_fatigue.cells.functions.shared import YAO_370_MPA, YAO_500_MPA
from xl_fatigue.method import doubts
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import all_numbers
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    STRESS,
    Axis,
    Call,
    Chart,
    Check,
    Layout,
    Result,
    Series,
    Step,
    Tab,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.units import IN_CYCLES, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Say, sentence, symbol
from xl_fatigue.workbooks.parts.forces import add_forces, area_setting
from xl_fatigue.workbooks.parts.log import UNIT_OF_LIFE, Log
from xl_fatigue.workbooks.parts.log_report import specimen_listing, two_logs_counted
from xl_fatigue.workbooks.parts.log_slips import add_log
from xl_fatigue.workbooks.parts.material import MODEL, UNIT_OF_STRESS, add_material, mean_check, odd_stress
from xl_fatigue.workbooks.parts.rating import (
    TARGET,
    add_single_point,
    add_target,
    load_settings,
)
from xl_fatigue.workbooks.parts.reliable_life import WEIBULL, add_factors, add_specimen_factor, factors_used
from xl_fatigue.workbooks.parts.slips import odd_factor, out_of_range

LOGS = [
    Log(Text(f"Level {level}", f"水平{level}"), f"level_{level}", f"_{level}", f"s_max_{level}", "0.06")
    for level in (1, 2)
]

_TWO_POINTS = Text(
    "The cutoff is the stress at 1e5 cycles on the line through the two points (N95/95, σmax), both at R = "
    "0.06. The verdict uses log-log axes. Between the points, linear axes give a higher stress.",
    "截止值是过两点 (N95/95, σmax) 的直线在 1e5 次循环处的应力，两点均为 R = 0.06。结论按双对数坐标给出。"
    "在两点之间，线性坐标给出的应力偏高。",
)
_NOT_FALLING = Text(
    "Life does not fall as stress rises. Check which lives belong to which stress.",
    "寿命未随应力升高而降低。请核对寿命与应力的对应关系。",
)
_JUST_BEYOND = Text(
    "1e5 cycles lies a little outside the two N95/95, so the cutoff has 92% to 95% confidence.",
    "1e5 次循环略在两个 N95/95 之外，截止值的置信度为 92% 至 95%。",
)
_CUTOFF = Text("Cutoff, log-log", "截止值（双对数）")
_LINEAR = Text("Cutoff, linear axes", "截止值（线性）")
_LIFE_1, _LIFE_2 = (f"{log}_safe_life" for log in LOGS)


def _on_log_axes(life: str) -> str:
    return f"s_max_1*({life}/{_LIFE_1})^(-1/slope_power)"


def _on_linear_axes(life: str) -> str:
    return f"s_max_1+(s_max_2-s_max_1)*({life}-{_LIFE_1})/({_LIFE_2}-{_LIFE_1})"


def _plot(tables: list[Table]) -> Chart:
    series = []
    for log, table, colour in zip(LOGS, tables, (NAVY, ORANGE), strict=True):
        survived = Text(f"{log.suffix[1:]}: survived", f"{log.suffix[1:]}：未破坏")
        series += [
            Series(log.title, table, "[@life]", f'IF([@failed]=1,{log.s_max},"")', "circle", colour),
            Series(
                survived, table, "[@life]", f'IF([@counted]>[@failed],{log.s_max},"")', "triangle", colour
            ),
        ]
    ends = f"{_LIFE_1},{_LIFE_2},100000"
    life = f"MIN({ends})*(MAX({ends})/MIN({ends}))^(([@row]-1)/15)"
    series += [
        Series(Text("Log-log", "双对数"), 16, life, _on_log_axes(life), "line", BLUE),
        Series(Text("Linear axes", "线性"), 16, life, _on_linear_axes(life), "dash", GREY),
        Series(
            symbol("N95/95"),
            2,
            f"CHOOSE([@row],{_LIFE_1},{_LIFE_2})",
            "CHOOSE([@row],s_max_1,s_max_2)",
            "square",
            BLUE,
        ),
        Series(Text("Cutoff", "截止值"), 1, "100000", "cutoff", "diamond", RED),
    ]
    lives, stresses = f"{ends},level_1_life,level_2_life", "s_max_1,s_max_2,cutoff"
    return Chart(
        "line",
        Say(Text("The line through two points ({unit})", "过两点的直线（{unit}）"), unit=STRESS_UNIT),
        Axis(Text("Life (cycles)", "寿命（次）"), f"MIN({lives})", f"MAX({lives})", "decades"),
        Axis(symbol("σmax"), f"0.98*MIN({stresses})", f"1.02*MAX({stresses})", "log"),
        series,
    )


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[WEIBULL, _TWO_POINTS, MODEL])
    material, specimen_factor = add_material(layout), add_specimen_factor(layout)
    add_factors(layout)
    tables = [add_log(layout, log, filling) for log in LOGS]
    stresses = [
        name for log, table in zip(LOGS, tables, strict=True) for name in add_single_point(layout, log, table)
    ]
    layout.charts = [_plot(tables)]
    first, second = (load_settings(log, f"{log}_count>0") for log in LOGS)
    linear = _on_linear_axes("100000")
    layout.steps += [
        Step(
            "slope_power",
            f"LN({_LIFE_1}/{_LIFE_2})/LN(s_max_2/s_max_1)",
            Text("Power with which life falls", "寿命下降的幂次"),
            "m = ln(N₁ / N₂) / ln(σ₂ / σ₁)",
            FACTOR,
        ),
        Step("cutoff", _on_log_axes("100000"), _CUTOFF, "σ₁·(1e5 / N₁)^(−1/m)", STRESS),
        Step("beyond_points", f"ABS(LN(100000/{_LIFE_1})/LN({_LIFE_2}/{_LIFE_1})-0.5)-0.5"),
        Step("linear_line", linear),
        Step(
            "linear_cutoff",
            'IF(N(linear_line)>0,linear_line,"")',
            _LINEAR,
            "σ₁ + (σ₂ − σ₁)·(1e5 − N₁) / (N₂ − N₁)",
            STRESS,
        ),
    ]
    both = all_numbers(_LIFE_1, _LIFE_2)
    arguments = (
        'level_1_used,s_max_1,level_2_used,s_max_2,material_constants,specimen_factor,"loglog",'
        "level_1_failed,level_2_failed,s_c,s_r"
    )
    layout.calls.append(Call("cutoff_by_addin", "DFR_TWO_POINT", arguments, both, "cutoff"))
    layout.missing.append(
        Check("level_1_count+level_2_count=0", Text("both levels and their lives", "两个应力水平及其寿命"))
    )
    layout.faults.append(mean_check("target", TARGET.label))
    layout.late_faults += [
        Check(f"AND({both},N(slope_power)<=0)", _NOT_FALLING),
        mean_check("cutoff", _CUTOFF),
    ]
    far = f"N(beyond_points)>={doubts.NOT_BRACKETED.high}"
    layout.notes.append(Check(f"AND(N(beyond_points)>0,NOT({far}))", _JUST_BEYOND))
    layout.doubts += [
        raised(doubts.NOT_BRACKETED, far),
        out_of_range(doubts.ODD_SLOPE, "slope_power", power="slope_power"),
        odd_stress(*stresses, "target"),
        odd_factor("s_t"),
    ]
    layout.awaited.append(
        Check(f"NOT({both})", Text("The lives of one level are still missing.", "尚缺一个应力水平的寿命。"))
    )
    layout.results = [
        Result("dfr", _CUTOFF, "cutoff", STRESS_UNIT),
        Result("dfr_linear", _LINEAR, "linear_cutoff", STRESS_UNIT),
    ]
    for log in LOGS:
        layout.results += [
            Result(f"dfr_single{log.suffix}", log.label("DFR", "单点法 DFR"), f"{log}_dfr", STRESS_UNIT),
            Result(
                f"n95_95{log.suffix}", log.label("N95/95", "N95/95"), f"{log}_safe_life", IN_CYCLES, CYCLES
            ),
            Result(f"beta{log.suffix}", log.label("β", "特征寿命 β"), f"{log}_beta", IN_CYCLES, CYCLES),
            Result(f"fitted_alpha{log.suffix}", log.label("Fitted α", "拟合的 α"), f"{log}_fitted_alpha"),
            Result(f"s_c{log.suffix}", log.label("S_C", "置信度系数 S_C"), f"{log}_s_c", style=FACTOR),
        ]
    layout.constants.append(factors_used(LOGS[0])[1])
    shared = [specimen_factor, TARGET, UNIT_OF_STRESS, UNIT_OF_LIFE, area_setting()]
    layout.tabs = [
        Tab(table, settings, layout.charts[0], add_forces(layout, log))
        for log, table, settings in zip(LOGS, tables, ([material, *first, *shared], second), strict=True)
    ]
    layout.main, layout.counted = ["dfr"], sentence(*two_logs_counted(LOGS))
    add_target(layout, Text("DFR cutoff", "DFR 截止值"), *LOGS)
    layout.headline = [("dfr", "verdict"), ("dfr_linear", ""), ("n95_95_1", ""), ("n95_95_2", "")]
    layout.listings = [specimen_listing(filling, *LOGS)]
    return layout


def example() -> Entries:
    handbook = Text("handbook", "手册")
    return (
        LOGS[0].example(YAO_500_MPA)
        | LOGS[1].example(YAO_370_MPA)
        | {
            "in_test": Text("Example: Yao 2009", "示例：要玉宏等 2009"),
            "in_detail": Text("Cast TC4 cutoff coupon", "铸造 TC4 标准试样"),
            "in_material": "Ti",
            "in_s_max_1": 500,
            "in_s_max_2": 370,
            "in_s_t": 1,
            "in_s_c": handbook,
            "in_s_r": handbook,
            "in_note": Text(
                "The lives are from Yao et al. 2009, table 1, with its S_T of 1. The paper's 375.83 MPa is "
                "the value on linear axes. Its single-point 387.30 MPa is an error: its eq. 4 divides by "
                "S^(5−lg N) where it should multiply. The first five lives at 370 MPa, which it used, give "
                "361.39 MPa. This workbook uses all six.",
                "数据取自要玉宏等（2009）表 1，S_T 按该文取 1。论文的 375.83 MPa 是线性坐标的结果。"
                "其单点法结果 387.30 MPa 有误：式 4 把应乘的 S^(5−lg N) 写成了除。"
                "用其所取的 370 MPa 下前 5 个寿命应得 361.39 MPa。本工作簿用全部 6 个。",
            ),
        }
    )
