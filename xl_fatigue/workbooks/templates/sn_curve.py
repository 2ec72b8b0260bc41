"""Lives at any stresses, with runouts: the fitted S-N line and its 95/95 curve. The fit needs the add-in."""

from dataclasses import replace

from xl_fatigue.cells.functions.shared import YAO_370_MPA, YAO_500_MPA
from xl_fatigue.method import doubts
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import outside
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
    Listing,
    Outcome,
    Printed,
    Result,
    Rule,
    Series,
    Setting,
    Step,
    Tab,
    Table,
    Verdict,
    raised,
)
from xl_fatigue.workbooks.kit.words import Say, symbol, with_unit
from xl_fatigue.workbooks.parts.material import (
    STRESS_UNIT,
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    compression,
    mean_check,
    odd_factor,
    odd_stress,
    stress,
)
from xl_fatigue.workbooks.parts.rating import TARGET, load_settings, target_verdict
from xl_fatigue.workbooks.parts.reliable_life import add_specimen_factor
from xl_fatigue.workbooks.parts.specimens import IN_CYCLES, UNIT_OF_LIFE, Log, add_log, specimen_listing

LOG = Log(Text("Test", "试验"), s_max='""', own_loads=True)

_METHOD = Text(
    "ln N = b0 + b1·x + σW is fitted by maximum likelihood, with runouts. x is ln A, with A = σa·σm0/(σm0 − "
    "σm), or ln σmax "
    "if there is no material. The 95/95 curve is the bound by the modified likelihood root with a guard of "
    "1/r, divided "
    "by S_T. It holds at each stress, not at all at once. The verdict uses Weibull lives.",
    "按极大似然法拟合 ln N = b0 + b1·x + σW，计入越出试件。x 为当量幅值的对数，未给材料时为 ln σmax。"
    "95/95 曲线按修正似然根（另加 1/r 的余量）求得并除以 S_T，对每个应力单独成立。结论按威布尔分布给出。",
)
_AT = Setting("at_stress", Text("Life wanted at", "求寿命的应力"), STRESS_UNIT)
_SCATTERS = {"weibull": Text("Weibull", "威布尔"), "lognormal": Text("lognormal", "对数正态")}
_SPECIMENS = "test_life,test_stress"
# With so high a σm0 the mean stress plays no part, and SN_DFR gives the σmax for 1e5 cycles at any one ratio.
_NO_MEAN_EFFECT = "0.06,{4,2,1E+15}"
_POINTS = 9


def _x(s_max: str, ratio: str = "ratio") -> str:
    return f'LN(IF(material="",{s_max},{amplitude(s_max, ratio)}))'


def _add_fits(layout: Layout) -> None:
    data = f"{_SPECIMENS},test_ratio,material_constants"
    for scatter, name in _SCATTERS.items():
        rest = f'specimen_factor,test_failed,"{scatter}"'
        layout.calls += [
            Call(
                scatter,
                "SN_FIT",
                f'{data},test_failed,"{scatter}"',
                columns=("intercept", "slope", "sigma", "s", "s_lower", "s_upper", "p"),
            ),
            Call(
                f"{scatter}_curve",
                "SN_LIFE",
                f"curve_stress,ratio,{data},{rest}",
                columns=("life",),
                rows=_POINTS,
                may_fail=True,
            ),
            Call(f"{scatter}_rating", "SN_DFR", f"{data},{rest}", 'material<>""', may_fail=True),
            Call(
                f"{scatter}_plain",
                "SN_DFR",
                f"{_SPECIMENS},{_NO_MEAN_EFFECT},{rest}",
                'material=""',
                may_fail=True,
            ),
        ]
        layout.steps += [
            Step(
                f"{scatter}_dfr",
                f'IF(material="",IF(ratio=0.06,{scatter}_plain,""),{scatter}_rating)',
                Text(f"DFR, {name.en}", name.zh),
                "SN_DFR",
                STRESS,
            ),
            Step(
                f"{scatter}_median",
                f"{scatter}_intercept+{scatter}_sigma*{'LN(LN(2))' if scatter == 'weibull' else 0}",
                Text(f"Median ln N at x = 0, {name.en}", name.zh),
                "b0 + σ·W₅₀, from SN_FIT",
                FACTOR,
            ),
        ]
    layout.calls.append(
        Call(
            "life_at_stress",
            "SN_LIFE",
            f"at_stress,ratio,{data},specimen_factor,test_failed",
            'at_stress<>""',
            may_fail=True,
        )
    )
    layout.steps += [
        Step(
            "rated_amplitude",
            amplitude("weibull_dfr"),
            Text("Amplitude of the DFR", "DFR 的当量幅值"),
            "A_DFR",
            STRESS,
        ),
        Step(
            "strength",
            f'IF(material="",weibull_plain,{stress("rated_amplitude", "ratio")})',
            Text("σmax for 1e5 cycles at R", "该应力比下 1e5 次的强度"),
            style=STRESS,
        ),
        Step("fitted_alpha", "1/weibull_sigma", Text("Fitted α", "拟合的形状参数"), "1 / σ", FACTOR),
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
            Text("σmax at the plot's R", "折算的最大应力"),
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
    low, high = "MIN(test_at_ratio)*0.999999999", "MAX(test_at_ratio)*1.000000001"
    layout.doubts += [
        raised(
            doubts.ODD_SLOPE,
            outside(doubts.ODD_SLOPE.low, doubts.ODD_SLOPE.high, "slope_power"),
            power="slope_power",
        ),
        raised(
            doubts.NEAR_THE_LIMIT,
            f"1-SUMPRODUCT(test_low,test_failed)/SUM(test_low)>={doubts.NEAR_THE_LIMIT.high}",
        ),
        raised(
            doubts.EXTRAPOLATED,
            outside(low, high, "strength", "at_stress"),
            stress=f"IF({outside(low, high, 'strength')},ROUND(strength,1),at_stress)",
        ),
        odd_stress("lowest_load", "highest_load", "target"),
        compression("ratio", "test_ratio"),
        odd_factor("s_t"),
    ]


def _add_curve(layout: Layout) -> Table:
    loads = "test_at_ratio,strength"
    columns = [
        Column("exact", f'IF(ready,MAX({loads})*(MIN({loads})/MAX({loads}))^(([@row]-1)/{_POINTS - 1}),"")'),
        Column(
            "stress",
            'IF(ready,ROUND([@exact],2-INT(LOG10([@exact]))),"")',
            Text("σmax on the curve", "曲线上的最大应力"),
        ),
        *(
            Column(
                scatter,
                f'IFERROR(EXP({scatter}_median+{scatter}_slope*{_x("[@stress]")}),"")',
                Text(f"Median, {name.en}", f"中值寿命（{name.zh}）"),
                CYCLES,
            )
            for scatter, name in _SCATTERS.items()
        ),
    ]
    layout.tables.append(Table("curve", _POINTS, columns))
    return layout.tables[-1]


def _plot(table: Table, curve: Table) -> Chart:
    lives = "test_life,100000,IFERROR(MIN(weibull_curve_life),100000)"
    return Chart(
        "curve",
        Say(
            Text("S-N curve at R = {ratio} ({unit})", "S-N 曲线，R = {ratio}（{unit}）"),
            ratio="ratio",
            unit=STRESS_UNIT,
        ),
        Axis(Text("Life (cycles)", "寿命（次）"), f"MAX(1,MIN({lives}))", "MAX(test_life,100000)", "decades"),
        Axis(symbol("σmax"), "0.98*MIN(curve_stress)", "1.02*MAX(curve_stress)", "log"),
        [
            Series(
                Text("Failed", "破坏"), table, "[@life]", 'IF([@failed]=1,[@at_ratio],"")', "circle", NAVY
            ),
            Series(
                Text("Runout", "越出"), table, "[@life]", 'IF([@failed]=1,"",[@at_ratio])', "triangle", ORANGE
            ),
            Series(Text("Median", "中值"), curve, "[@weibull]", "[@stress]", "line", BLUE),
            Series(Text("Weibull 95/95", "威布尔"), curve, "weibull_curve[@life]", "[@stress]", "line", RED),
            Series(Text("Lognormal", "对数正态"), curve, "lognormal_curve[@life]", "[@stress]", "dash", GREY),
            Series(Text("At 1e5", "1e5 次"), 1, "100000", "strength", "diamond", RED),
        ],
    )


def _life_table() -> Listing:
    columns = [Printed(with_unit(symbol("σmax"), STRESS_UNIT), "INDEX(curve_stress,{line})")]
    for scatter, name in _SCATTERS.items():
        columns += [
            Printed(
                Text(f"Median, {name.en}", f"中值寿命（{name.zh}）"),
                f"INDEX(curve_{scatter},{{line}})",
                CYCLES,
                3,
            ),
            Printed(
                Text(f"95/95, {name.en}", f"可靠寿命（{name.zh}）"),
                f"INDEX({scatter}_curve_life,{{line}})",
                CYCLES,
                3,
            ),
        ]
    return Listing(
        Text("Life against stress, in cycles", "各应力下的寿命（次）"),
        f"IF(shown,{_POINTS},0)",
        columns,
        _POINTS,
    )


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[_METHOD])
    material, specimen_factor = add_material(layout, needed="FALSE"), add_specimen_factor(layout)
    material = replace(
        material,
        hint=Text("Leave it blank for any metal at one ratio.", "留空则适用于任何金属，但应力比须相同。"),
    )
    table = add_log(layout, LOG, filling)
    table.rules += [
        Rule('AND([@counted]=1,[@stress]="")', Text("enter the stress.", "请填写应力。")),
        Rule(
            'AND([@counted]=1,material="",[@ratio]<>ratio)',
            Text(
                "with no material, every ratio must be that of the settings.",
                "未给材料时，应力比须与设置中的相同。",
            ),
        ),
    ]
    _add_fits(layout)
    _add_doubts(layout, table)
    layout.charts = [_plot(table, _add_curve(layout))]
    settings = [material, load_settings(LOG)[1], specimen_factor, TARGET, _AT, UNIT_OF_STRESS, UNIT_OF_LIFE]
    layout.tabs = [Tab(table, settings, layout.charts[0])]
    layout.missing.append(Check("test_count=0", Text("Lives and stresses", "寿命和应力")))
    layout.faults += [mean_check("target", TARGET.label), mean_check("at_stress", _AT.label, "ratio")]
    layout.checksums = [
        "SUM(test_life)",
        "SUM(test_stress)",
        "SUM(test_ratio)",
        "SUMPRODUCT(test_life,test_stress,test_failed)",
    ]
    layout.notes += [
        Check(
            "NOT(ISNUMBER(strength))",
            Text(
                "The data are too weak to give the stress for 1e5 cycles. Test a wider range of stress.",
                "数据不足以给出 1e5 次循环的应力。请扩大应力范围。",
            ),
        ),
        Check(
            'AND(material="",ratio<>0.06)',
            Text("A DFR is at R = 0.06, so it needs a material.", "DFR 对应 R = 0.06，须给出材料才能换算。"),
        ),
    ]
    layout.results = [
        Result("slope", Text("Slope b1", "斜率"), "weibull_slope", style=FACTOR),
        Result("intercept", Text("Intercept b0", "截距"), "weibull_intercept", style=FACTOR),
        Result("fitted_alpha", Text("Fitted α", "拟合的形状参数"), "fitted_alpha"),
        Result("dfr", Text("DFR, Weibull", "额定值（威布尔）"), "weibull_dfr", STRESS_UNIT),
        Result("dfr_lognormal", Text("DFR, lognormal", "额定值（对数正态）"), "lognormal_dfr", STRESS_UNIT),
        Result("strength", Text("σmax for 1e5 at R", "1e5 次的强度"), "strength", STRESS_UNIT),
        Result("life", Text("95/95 life wanted", "所求的可靠寿命"), "life_at_stress", IN_CYCLES, CYCLES),
        Result("s", Text("Fitted S", "拟合的斜率参数"), "weibull_s"),
        Result("s_lower", Text("Its lower 95% limit", "其下限"), "weibull_s_lower"),
        Result("s_upper", Text("Its upper 95% limit", "其上限"), "weibull_s_upper"),
        Result("p", Text("p of the material's S", "材料 S 的 p 值"), "weibull_p", style="0.0000"),
        Result("failures", Text("Failures r", "破坏数"), "test_failures", style=WHOLE),
    ]
    fits = [
        ("out_p<0.05", Outcome(Text("S rejected", "不符"), "open")),
        ("TRUE", Outcome(Text("S fits", "相符"), "plain")),
    ]
    layout.verdicts = [
        target_verdict(LOG),
        Verdict("s_fits", Text("The material's S", "材料的 S 值"), "ISNUMBER(out_p)", fits),
    ]
    layout.headline = [("dfr", "verdict"), ("strength", ""), ("s", "s_fits"), ("life", "")]
    layout.listings = [specimen_listing(filling, LOG), _life_table()]
    return layout


def example() -> Entries:
    return LOG.example([*YAO_500_MPA, *YAO_370_MPA]) | {
        "in_stresses": [500] * 6 + [370] * 6,
        "in_test": Text("Example: Yao 2009", "示例"),
        "in_detail": Text("Cast TC4 cutoff coupon", "铸造 TC4 标准试样"),
        "in_material": "Ti",
        "in_s_t": 1,
        "in_at_stress": 400,
        "in_note": Text(
            "Lives from Yao et al. 2009, table 1. They reject the handbook's S = 2, which is why the two "
            "levels give "
            "single-point DFRs of 299 and 373 MPa. With α estimated too, the DFR falls below the tested "
            "stresses.",
            "数据取自要玉宏等（2009）表 1。这些数据与手册的 S = 2 不符，因此两个应力水平的单点法 DFR 分别为 "
            "299 和 373 MPa。"
            "α 也由数据估计时，DFR 低于试验应力范围。",
        ),
    }
