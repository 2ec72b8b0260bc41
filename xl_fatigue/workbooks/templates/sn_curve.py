"""Lives at any stresses, with runouts: the fitted S-N line and its 95/95 curve. The fit needs the add-in."""

from dataclasses import replace

from xl_fatigue.cells.functions.holds import ONE_SCATTER
from xl_fatigue.cells.functions.shared import YAO_370_MPA, YAO_500_MPA
from xl_fatigue.method import doubts
from xl_fatigue.method.dfr.summary import POINTS, WIDTH
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.addin import stamp
from xl_fatigue.workbooks.kit.book import BLUE, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    STRESS,
    WHOLE,
    Axis,
    Call,
    Chart,
    Check,
    Column,
    Layout,
    Outcome,
    Result,
    Rule,
    Series,
    Setting,
    Step,
    Tab,
    Table,
    Verdict,
    listing_of,
    raised,
)
from xl_fatigue.workbooks.kit.units import IN_CYCLES, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Say, sentence, symbol
from xl_fatigue.workbooks.parts.forces import KN, area_setting, force
from xl_fatigue.workbooks.parts.log import UNIT_OF_LIFE, Log
from xl_fatigue.workbooks.parts.log_report import specimen_listing, specimens_counted
from xl_fatigue.workbooks.parts.log_slips import add_log
from xl_fatigue.workbooks.parts.material import (
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    mean_check,
    odd_stress,
    stress,
)
from xl_fatigue.workbooks.parts.rating import TARGET, add_target, load_settings
from xl_fatigue.workbooks.parts.reliable_life import RISK, add_specimen_factor
from xl_fatigue.workbooks.parts.slips import (
    add_extrapolation,
    by_addin,
    odd_factor,
    out_of_range,
    ratio_doubts,
)

LOG = Log(Text("Test", "试验"), s_max='""', own_loads=True)

_METHOD = Text(
    "The line ln N = b0 + b1·x + σW is fitted by maximum likelihood, with the runouts. Here x is ln A, with "
    "A = σa·σm0/(σm0 − σm), or ln σmax if no material is given. The 95/95 curve is the lower confidence "
    "bound by the modified likelihood root, with a guard of 1/r, divided by S_T. It holds at each stress, "
    "not at all stresses at once. The verdict uses Weibull lives.",
    "按极大似然法拟合直线 ln N = b0 + b1·x + σW，计入越出试件。其中 x 为 ln A，A = σa·σm0/(σm0 − σm)；"
    "未给材料时为 ln σmax。95/95 曲线是按修正似然根（另加 1/r 的余量）求得的置信下限，并除以 S_T。"
    "它对每个应力单独成立，而非对所有应力同时成立。结论按威布尔分布给出。",
)
_AT = Setting(
    "at_stress",
    Text("Stress at which to give a life", "求寿命的应力"),
    STRESS_UNIT,
    hint=Text("Enter a σmax to see the 95/95 life at it.", "填写 σmax，即可得到该应力下的 95/95 寿命。"),
)
_S_REJECTED = Text(
    "The data do not fit the handbook's S for this material. A single-point or pooled DFR rests on that S, "
    "but this curve does not.",
    "数据与手册中该材料的 S 不符。单点法和合并法的 DFR 依赖该 S，本曲线则不依赖。",
)
_SCATTERS = {"weibull": Text("Weibull", "威布尔"), "lognormal": Text("lognormal", "对数正态")}
# What XLF_SN's row for each fit holds.
_FIT = ("intercept", "slope", "sigma", "s", "s_lower", "s_upper", "p", "rating")


def _x(s_max: str, ratio: str = "ratio") -> str:
    return f'LN(IF(material="",{s_max},{amplitude(s_max, ratio)}))'


def _add_fits(layout: Layout) -> None:
    columns, numbers = ("test_life", "test_stress", "test_ratio"), ("ratio", "specimen_factor", "at_stress")
    arguments = f"{','.join(columns)},ratio,material_constants,specimen_factor,test_failed,at_stress,stamp"
    layout.calls.append(
        Call(
            "fit",
            "XLF_SN",
            arguments,
            columns=tuple(map(str, range(1, WIDTH + 1))),
            rows=3 + POINTS,
            echo="fit_echo",
        )
    )
    layout.steps += [
        Step("stamp", stamp((*columns, "test_failed", "material_constants"), numbers)),
        Step("fit_echo", "INDEX(fit_1,1)"),
        Step(
            "strength",
            "INDEX(fit_2,1)",
            Text("σmax for 1e5 cycles at R", "R 下 1e5 次的 σmax"),
            "SN_DFR",
            STRESS,
        ),
        Step(
            "life_at_stress",
            "INDEX(fit_3,1)",
            Text("95/95 life at that stress", "该应力下的 95/95 寿命"),
            "SN_LIFE",
            CYCLES,
        ),
    ]
    for row, (scatter, name) in enumerate(_SCATTERS.items(), 2):
        layout.steps += [
            Step(f"{scatter}_{figure}", f"INDEX(fit_{k},{row})") for k, figure in enumerate(_FIT, 1)
        ]
        layout.steps += [
            Step(
                f"{scatter}_dfr",
                f'IF(AND(material="",ratio<>0.06),"",{scatter}_rating)',
                Text(f"DFR, {name.en}", f"{name.zh} DFR"),
                "SN_DFR",
                STRESS,
            ),
            Step(
                f"{scatter}_median",
                f"{scatter}_intercept+{scatter}_sigma*{'LN(LN(2))' if scatter == 'weibull' else 0}",
                Text(f"Median ln N at x = 0, {name.en}", f"x = 0 处 ln N 的中值（{name.zh}）"),
                "b0 + σ·W₅₀ (SN_FIT)",
                FACTOR,
            ),
        ]
    layout.steps += [
        Step("fitted_alpha", "1/weibull_sigma", Text("Fitted α", "拟合的形状参数 α"), "1 / σ", FACTOR),
        Step(
            "slope_power",
            "-weibull_slope",
            Text("Power with which life falls", "寿命下降的幂次"),
            "−b1",
            FACTOR,
        ),
    ]


def _add_doubts(layout: Layout, table: Table) -> None:
    table.columns += [
        Column("x", f'IF(AND(ready,[@counted]=1),{_x("[@stress]", "[@ratio]")},"")', symbol("x"), FACTOR),
        Column(
            "at_ratio",
            f'IF([@x]="","",IF(material="",[@stress],{stress("EXP([@x])", "ratio")}))',
            Text("σmax at the plot's R", "折算到图中 R 的 σmax"),
            STRESS,
        ),
        Column(
            "low",
            f'IF([@x]="",0,IF([@x]<=MIN(test_x)+{doubts.NEAR_THE_LIMIT.low}*(MAX(test_x)-MIN(test_x)),1,0))',
        ),
    ]
    layout.steps += [
        Step("lowest_load", stress("EXP(MIN(test_x))")),
        Step("highest_load", stress("EXP(MAX(test_x))")),
    ]
    layout.doubts += [
        out_of_range(doubts.ODD_SLOPE, "slope_power", power="slope_power"),
        raised(
            doubts.NEAR_THE_LIMIT,
            f"1-SUMPRODUCT(test_low,test_failed)/SUM(test_low)>={doubts.NEAR_THE_LIMIT.high}",
        ),
        add_extrapolation(layout, "MIN(test_at_ratio)", "MAX(test_at_ratio)", "strength", "at_stress"),
        by_addin(doubts.NOT_STRAIGHT, "INDEX(fit_4,1)"),
        by_addin(doubts.GROWING_SCATTER, "INDEX(fit_4,1)"),
        odd_stress("lowest_load", "highest_load", "target"),
        *ratio_doubts("ratio", table=table),
        odd_factor("s_t"),
    ]


def _add_lowest_level(layout: Layout) -> list[Result]:
    """The curve's life at the lowest stress, beside a bound that does not assume one scatter."""
    results = []
    for name, column, label, function in (
        ("lowest_by_curve", 5, Text("Lowest level: 95/95 by the curve", "最低水平 95/95：按曲线"), "SN_LIFE"),
        (
            "lowest_alone",
            6,
            Text("Lowest level: 95/95 by itself", "最低水平 95/95：单独求"),
            "LIFE_FIT_BOUND / S_T",
        ),
    ):
        layout.steps.append(Step(name, f"INDEX(fit_{column},1)", label, function, CYCLES))
        results.append(Result(f"life_{name}", label, name, IN_CYCLES, CYCLES, "ISNUMBER(lowest_alone)"))
    return results


def _add_curve(layout: Layout) -> Table:
    columns = [Column("stress", "INDEX(fit_1,3+[@row])", symbol("σmax"), unit=STRESS_UNIT)]
    for k, (scatter, name) in enumerate(_SCATTERS.items(), 2):
        median = f'IFERROR(EXP({scatter}_median+{scatter}_slope*{_x("[@stress]")}),"")'
        columns += [
            Column(scatter, median, Text("Median life", "中值寿命"), CYCLES, unit=name),
            Column(
                f"{scatter}_bound",
                f"INDEX(fit_{k},3+[@row])",
                Text("95/95 life", "95/95 寿命"),
                CYCLES,
                unit=name,
            ),
        ]
    layout.tables.append(Table("curve", POINTS, columns))
    return layout.tables[-1]


def _plot(table: Table, curve: Table) -> Chart:
    lives, stresses = "test_life,100000,curve_weibull_bound", "test_at_ratio,curve_stress"
    return Chart(
        "curve",
        Say(
            Text("S-N curve at R = {ratio} ({unit})", "S-N 曲线，R = {ratio}（{unit}）"),
            ratio="ratio",
            unit=STRESS_UNIT,
        ),
        Axis(Text("Life (cycles)", "寿命（次）"), f"MAX(1,MIN({lives}))", "MAX(test_life,100000)", "decades"),
        # With the curve's stresses alone, Calc leaves the plot empty at the first result.
        Axis(symbol("σmax"), f"0.98*MIN({stresses})", f"1.02*MAX({stresses})", "log"),
        [
            Series(
                Text("Failed", "破坏"), table, "[@life]", 'IF([@failed]=1,[@at_ratio],"")', "circle", NAVY
            ),
            Series(
                Text("Runout", "越出"), table, "[@life]", 'IF([@failed]=1,"",[@at_ratio])', "triangle", ORANGE
            ),
            Series(Text("Median", "中值"), curve, "[@weibull]", "[@stress]", "line", BLUE),
            Series(
                Text("Weibull 95/95", "威布尔 95/95"), curve, "[@weibull_bound]", "[@stress]", "line", RED
            ),
            Series(
                Text("Lognormal 95/95", "对数正态 95/95"),
                curve,
                "[@lognormal_bound]",
                "[@stress]",
                "dash",
                GREY,
            ),
            Series(Text("At 1e5 cycles", "1e5 次处"), 1, "100000", "strength", "diamond", RED),
        ],
    )


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[_METHOD, ONE_SCATTER])
    material, specimen_factor = add_material(layout, needed="FALSE"), add_specimen_factor(layout)
    # The curve fits its own α, so that of the material is not printed.
    layout.constants.append(layout.constants.pop(0)._replace(when="FALSE"))
    material = replace(
        material,
        hint=Text(
            "You may leave it blank for any metal, if all specimens have one stress ratio.",
            "留空则适用于任何金属，但应力比须相同。",
        ),
    )
    table = add_log(layout, LOG, filling)
    table.rules += [
        Rule(
            'AND([@counted]=1,[@stress]="")',
            Text("The life has no stress. Enter its σmax.", "该寿命没有对应的应力。请填写其 σmax。"),
        ),
        Rule(
            'AND([@counted]=1,material="",[@ratio]<>ratio)',
            Text(
                "This ratio differs from that of the settings. Choose a material, so "
                "that it can be converted.",
                "该应力比与设置中的不同。请选择材料，以便折算。",
            ),
        ),
    ]
    _add_fits(layout)
    _add_doubts(layout, table)
    curve = _add_curve(layout)
    layout.charts = [_plot(table, curve)]
    ratio = load_settings(LOG)[1]
    settings = [material, ratio, specimen_factor, TARGET, _AT, UNIT_OF_STRESS, UNIT_OF_LIFE, area_setting()]
    at_row = 'IF([@own_stress]="","",IFERROR(' + force("[@own_stress]") + '{},""))'
    table.beside = [
        Column("", at_row.format(""), symbol("Fmax"), "0.000", unit=KN),
        Column(
            "", at_row.format('*IF([@own_ratio]="",ratio,[@own_ratio])'), symbol("Fmin"), "0.000", unit=KN
        ),
    ]
    lowest = _add_lowest_level(layout)
    layout.tabs = [Tab(table, settings, layout.charts[0], [result.name for result in lowest])]
    layout.missing.append(Check("test_count=0", Text("the lives and their stresses", "寿命及其应力")))
    layout.faults += [mean_check("target", TARGET.label), mean_check("at_stress", _AT.label, "ratio")]
    # The level of the test of the material's S.
    rejected = f"IF(ISNUMBER(out_p),out_p<{RISK},FALSE)"
    layout.notes += [
        Check(rejected, _S_REJECTED),
        Check(
            "NOT(ISNUMBER(strength))",
            Text(
                "These data cannot give the stress for 1e5 cycles. That needs more failures, or "
                "a wider range of stress.",
                "这些数据不足以给出 1e5 次循环的应力。为此需要更多破坏数据，或更宽的应力范围。",
            ),
        ),
        Check(
            'AND(material="",ratio<>0.06)',
            Text(
                "A DFR is at R = 0.06. Choose a material, so that it can be converted.",
                "DFR 对应 R = 0.06，须给出材料才能换算。",
            ),
        ),
    ]
    layout.results = [
        Result("slope", Text("Slope b1", "斜率 b1"), "weibull_slope", style=FACTOR),
        Result("intercept", Text("Intercept b0", "截距 b0"), "weibull_intercept", style=FACTOR),
        Result("fitted_alpha", Text("Fitted α", "拟合的形状参数 α"), "fitted_alpha"),
        Result("dfr", Text("DFR, Weibull", "威布尔 DFR"), "weibull_dfr", STRESS_UNIT),
        Result("dfr_lognormal", Text("DFR, lognormal", "对数正态 DFR"), "lognormal_dfr", STRESS_UNIT),
        Result("strength", Text("σmax for 1e5 cycles at R", "R 下 1e5 次的 σmax"), "strength", STRESS_UNIT),
        Result(
            "life",
            Say(
                Text("95/95 life at {stress} {unit}", "{stress} {unit} 下的 95/95 寿命"),
                stress="at_stress",
                unit=STRESS_UNIT,
            ),
            "life_at_stress",
            IN_CYCLES,
            CYCLES,
            "ISNUMBER(at_stress)",
        ),
        *lowest,
        Result("s", Text("Fitted S", "拟合的斜率参数 S"), "weibull_s"),
        Result("s_lower", Text("Its 95% interval, from", "95% 区间下限"), "weibull_s_lower"),
        Result("s_upper", Text("Its 95% interval, to", "95% 区间上限"), "weibull_s_upper"),
        Result("p", Text("p-value of the handbook's S", "手册 S 的 p 值"), "weibull_p", style="0.0000"),
        Result("failures", Text("Failures r", "破坏数"), "test_failures", style=WHOLE),
    ]
    fits = [
        (rejected, Outcome(Text("S does not fit", "不符合 S"), "open")),
        ("TRUE", Outcome(Text("S fits", "符合 S"), "plain")),
    ]
    layout.verdicts = [
        Verdict("s_fits", Text("Data against handbook S", "数据与手册的 S"), "ISNUMBER(out_p)", fits)
    ]
    layout.headline = [("dfr", "verdict"), ("strength", ""), ("s", "s_fits"), ("life", "")]
    add_target(layout, Text("DFR on the 95/95 curve", "95/95 曲线上的 DFR "), LOG)
    layout.listings = [
        listing_of(Text("Lives in cycles", "各应力的寿命（次）"), str(POINTS), curve, POINTS),
        specimen_listing(filling, LOG),
    ]
    layout.main, layout.counted = ["dfr", "strength", "slope"], sentence(*specimens_counted(LOG))
    return layout


def example() -> Entries:
    return LOG.example([*YAO_500_MPA, *YAO_370_MPA]) | {
        "in_stresses": [500] * 6 + [370] * 6,
        "in_test": Text("Example: Yao 2009", "示例：要玉宏等 2009"),
        "in_detail": Text("Cast TC4 cutoff coupon", "铸造 TC4 标准试样"),
        "in_material": "Ti",
        "in_s_t": 1,
        "in_at_stress": 400,
        "in_note": Text(
            "The lives are from Yao et al. 2009, table 1. They reject the handbook's S = 2, which is why "
            "the two levels give single-point DFRs of 299 and 373 MPa. With α estimated too, the DFR falls "
            "a little below the tested stresses.",
            "数据取自要玉宏等（2009）表 1。这些数据与手册的 S = 2 不符，"
            "因此两个应力水平的单点法 DFR 分别为 299 和 373 MPa。α 也由数据估计时，DFR 略低于试验应力范围。",
        ),
    }
