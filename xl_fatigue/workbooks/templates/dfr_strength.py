"""Dong's fatigue strength of a detail: DFRS, other reliabilities, the fatigue limit, and crack size."""

from dataclasses import replace

from xl_fatigue.method import doubts
from xl_fatigue.method.dfr.stress_life import HIGH_LIMIT
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.layout import (
    BELOW_ONE,
    CYCLES,
    FACTOR,
    NOT_NEGATIVE,
    ONE_OR_MORE,
    PROBABILITY,
    STRESS,
    Bounds,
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
    listing_of,
    raised,
)
from xl_fatigue.workbooks.kit.units import IN_CYCLES, MM, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, about, sentence, symbol
from xl_fatigue.workbooks.parts.forces import add_forces, area_setting
from xl_fatigue.workbooks.parts.log import UNIT_OF_LIFE, Log
from xl_fatigue.workbooks.parts.log_report import specimen_listing, specimens_counted
from xl_fatigue.workbooks.parts.log_slips import add_log
from xl_fatigue.workbooks.parts.material import (
    MODEL,
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    amplitude_at,
    life_at,
    limit_step,
    mean_check,
    odd_stress,
    rated_step,
    stress,
)
from xl_fatigue.workbooks.parts.rating import add_single_point, load_settings
from xl_fatigue.workbooks.parts.reliable_life import WEIBULL, add_factors, add_specimen_factor, factors_used
from xl_fatigue.workbooks.parts.slips import large_crack, odd_factor, out_of_range, ratio_doubts
from xl_fatigue.workbooks.parts.strength_plots import strength_plots

LOG = Log(Text("Strength", "强度"), own_loads=True)

_DONG = Text(
    "At the reliability Rs, life is multiplied by k = (ln Rs / ln 0.95)^(1/α). At the crack size a, life is "
    "multiplied by lg(a + Q)/lg(a0 + Q) (Dong, eq. 32).",
    "可靠度为 Rs 时，寿命乘以 k = (ln Rs / ln 0.95)^(1/α)。裂纹尺寸为 a 时，"
    "寿命乘以 lg(a + Q)/lg(a0 + Q)（董登科式 32）。",
)
_CONCLUSION = Text(
    "A DFR of {dfr:.2f} {unit} gives a DFRS of {dfrs:.2f} {unit}, for {n0} cycles at R = {r0:g}",
    "DFR 为 {dfr:.2f} {unit}，对应 {n0} 次循环、R = {r0:g} 的 DFRS 为 {dfrs:.2f} {unit}",
)
_CRACKED = 'crack_a0&crack_a&crack_constant<>""'
_KNOWN = Setting(
    "dfr",
    Text("Known DFR", "已知的 DFR"),
    STRESS_UNIT,
    hint=Text(
        "Enter the DFR here, or leave it blank and enter the specimens' lives.",
        "在此填写 DFR；也可留空，改为填写试件寿命。",
    ),
    read_as="known_dfr",
)
_LIMIT = Setting("limit", Text("Fatigue limit σmax", "疲劳极限 σmax"), STRESS_UNIT, read_as="fatigue_limit")
_SETTINGS = [
    Setting(
        "n0",
        Text("Reference life n0", "基准寿命 n0"),
        IN_CYCLES,
        default=100000,
        initial=100000,
        read_as="reference_life",
    ),
    Setting(
        "r0",
        Text("Reference ratio r0", "基准应力比 r0"),
        bounds=Bounds("AND({x}>=-1,{x}<1)", "≥ −1, < 1"),
        default=0.06,
        initial=0.06,
        read_as="reference_ratio",
    ),
    Setting(
        "reliability",
        Text("Other reliability Rs", "其他可靠度 Rs"),
        bounds=PROBABILITY,
        default=0.999,
        initial=0.999,
    ),
    _LIMIT,
    Setting(
        "limit_ratio",
        Text("Ratio of that limit", "该极限的应力比"),
        bounds=BELOW_ONE,
        needed='fatigue_limit<>""',
        reported='fatigue_limit<>""',
    ),
    Setting("slope", Text("Slope B_r at constant R", "定 R 斜率 B_r"), needed=_CRACKED, read_as="slope_b_r"),
    Setting("a0", Text("Reference crack size a0", "基准裂纹 a0"), MM, needed=_CRACKED, read_as="crack_a0"),
    Setting(
        "q",
        Text("Crack constant Q", "裂纹常数 Q"),
        bounds=ONE_OR_MORE,
        needed=_CRACKED,
        read_as="crack_constant",
    ),
    Setting("a", Text("Other crack size a", "其他裂纹尺寸 a"), MM, NOT_NEGATIVE, read_as="crack_a"),
]
_INVERSE = "σ(A, R) = 2·A·σm0 / ((1 − R)·σm0 + (1 + R)·A)"


def _life_share(size: str) -> str:
    return f"LN({size}+crack_constant)/LN(crack_a0+crack_constant)"


def _add_steps(layout: Layout) -> None:
    def result(
        name: str,
        formula: str,
        label: Text,
        equation: Text | str,
        unit: Say | Text = STRESS_UNIT,
        style: str = STRESS,
    ) -> None:
        layout.steps.append(Step(f"the_{name}", formula, label, equation, style))
        layout.results.append(Result(name, label, f"the_{name}", unit, style))

    def step(name: str, formula: str, label: Text, equation: str) -> None:
        layout.steps.append(Step(name, formula, label, equation, FACTOR))

    result(
        "dfr",
        'IF(known_dfr="",test_dfr,known_dfr)',
        Text("DFR", "细节疲劳额定值 DFR"),
        Text("known, or from the specimens", "已知值，或由试件求得"),
    )
    layout.steps.append(rated_step(amplitude("the_dfr"), FACTOR))
    step(
        "reference_amplitude",
        amplitude_at("reference_life"),
        Text("Amplitude for n0", "n0 次的当量幅值"),
        "A_n0 = A_DFR·(1e5 / n0)^lg S",
    )
    result(
        "dfrs",
        stress("reference_amplitude", "reference_ratio"),
        Text("DFRS (n0, r0)", "疲劳特征强度 DFRS (n0, r0)"),
        _INVERSE,
    )
    step(
        "life_factor",
        f"(LN(reliability)/LN({LEVEL}))^(1/alpha)",
        Text("Life factor for Rs", "Rs 对应的寿命系数"),
        "k = (ln Rs / ln 0.95)^(1/α)",
    )
    step(
        "amplitude_factor",
        "life_factor^(1/exponent)",
        Text("Amplitude factor for Rs", "Rs 对应的幅值系数"),
        "k^lg S",
    )
    result(
        "dfrr",
        stress("rated_amplitude*amplitude_factor"),
        Text("DFRR at Rs", "Rs 下的 DFRR"),
        "σ(A_DFR·k^lg S, 0.06)",
    )
    result(
        "dfrr_power",
        "the_dfr*life_factor^(1/slope_b_r)",
        Text("DFRR by the power law", "按幂律的 DFRR"),
        "DFR·k^(1/B_r)",
    )
    result(
        "dfrsr",
        stress("reference_amplitude*amplitude_factor", "reference_ratio"),
        Text("DFRSR at Rs", "Rs 下的 DFRSR"),
        "σ(A_n0·k^lg S, r0)",
    )
    layout.steps.append(limit_step(amplitude("fatigue_limit", "limit_ratio"), FACTOR))
    result(
        "limit",
        stress("limit_amplitude"),
        Text("Fatigue limit (R = 0.06)", "疲劳极限 (R = 0.06)"),
        "σ(A_limit, 0.06)",
    )
    result(
        "limit_r0",
        stress("limit_amplitude", "reference_ratio"),
        Text("Fatigue limit (R = r0)", "疲劳极限 (R = r0)"),
        "σ(A_limit, r0)",
    )
    result(
        "knee",
        life_at("limit_amplitude"),
        Text("Life at the knee", "拐点寿命"),
        "1e5·(A_DFR / A_limit)^(1/lg S)",
        IN_CYCLES,
        CYCLES,
    )
    result(
        "crack_share",
        _life_share("crack_a"),
        Text("Life ratio N(a) / N(a0)", "寿命比 N(a) / N(a0)"),
        "lg(a + Q) / lg(a0 + Q)",
        symbol(""),
        FACTOR,
    )
    result(
        "at_crack",
        "the_dfr*the_crack_share^(1/slope_b_r)",
        Text("DFR at a", "裂纹为 a 时的 DFR"),
        "DFR·(N(a) / N(a0))^(1/B_r)",
    )
    rated = "ISNUMBER(the_dfr)"
    layout.calls += [
        Call(
            "dfrs_by_addin",
            "DFR_STRESS",
            "the_dfr,reference_life,reference_ratio,material_constants",
            rated,
            "the_dfrs",
        ),
        Call(
            "dfrr_by_addin", "DFR_AT_RELIABILITY", "the_dfr,reliability,material_constants", rated, "the_dfrr"
        ),
        Call(
            "knee_by_addin",
            "DFR_KNEE_LIFE",
            "the_dfr,fatigue_limit,limit_ratio,material_constants",
            "ISNUMBER(the_knee)",
            "the_knee",
        ),
        Call(
            "crack_by_addin",
            "DFR_AT_CRACK",
            "the_dfr,crack_a,crack_a0,crack_constant,slope_b_r",
            "ISNUMBER(the_at_crack)",
            "the_at_crack",
        ),
    ]


def _add_tables(layout: Layout) -> list[Listing]:
    def listed(name: str, title: Text, rows: int, used: str, columns: list[Column]) -> Listing:
        guarded = [replace(column, formula=f'IFERROR({column.formula},"")') for column in columns]
        layout.tables.append(Table(name, rows, guarded))
        return listing_of(title, f"IF({used},{rows},0)", layout.tables[-1], rows)

    def rating(name: str, formula: str, label: Text, style: str = STRESS) -> Column:
        return Column(name, formula, label, style, unit=STRESS_UNIT)

    levels, times = "CHOOSE([@row],0.5,0.9,0.95,0.99,0.999,0.9999)", "[@factor]^(1/exponent)"
    reliable = [
        Column("level", levels, Text("Reliability Rs", "可靠度 Rs"), "0.00%"),
        Column("factor", f"(LN([@level])/LN({LEVEL}))^(1/alpha)", Text("Factor k", "系数 k"), FACTOR),
        rating("dfrr", stress(f"rated_amplitude*{times}"), symbol("DFRR")),
        rating("power", "the_dfr*[@factor]^(1/slope_b_r)", Text("Power law", "按幂律")),
        rating("dfrsr", stress(f"reference_amplitude*{times}", "reference_ratio"), symbol("DFRSR")),
    ]
    cracked = [
        Column("size", "crack_a0*([@row]-1)/14", Text("Crack size a", "裂纹尺寸 a"), FACTOR, unit=MM),
        Column("share", _life_share("[@size]"), symbol("N / N0"), "0.00"),
        rating("dfr", "the_dfr*[@share]^(1/slope_b_r)", symbol("DFR"), "0.0"),
    ]
    return [
        listed("reliable", Text("Other reliabilities", "其他可靠度"), 6, "ISNUMBER(the_dfr)", reliable),
        listed("cracked", Text("Other crack sizes", "其他裂纹尺寸"), 15, "ISNUMBER(crack_a0)", cracked),
    ]


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[MODEL, _DONG, Either("test_count>0", WEIBULL)])
    material, specimen_factor = add_material(layout), add_specimen_factor(layout, "test_count>0")
    add_factors(layout, "test_count>0")
    table = add_log(layout, LOG, filling)
    stresses = add_single_point(layout, LOG, table)
    _add_steps(layout)
    layout.listings = [*_add_tables(layout), specimen_listing(filling, LOG)]
    layout.charts = strength_plots(layout.tables[-1])
    tested = [*load_settings(LOG, "test_count>0"), specimen_factor, UNIT_OF_LIFE]
    settings = [material, UNIT_OF_STRESS, _KNOWN, *tested, *_SETTINGS, area_setting()]
    layout.tabs = [Tab(table, settings, layout.charts[0], add_forces(layout, LOG))]
    known = Text("The known DFR is used, and no specimens.", "采用已知的 DFR，未使用试件数据。")
    layout.main, layout.counted = ["dfrs"], Either('known_dfr=""', sentence(*specimens_counted(LOG)), known)
    layout.missing.append(
        Check('AND(known_dfr="",test_count=0)', Text("a known DFR, or the lives", "已知的 DFR 或试件寿命"))
    )
    layout.faults += [
        Check(
            'AND(known_dfr<>"",test_count>0)',
            Text(
                "A known DFR and specimen lives are both entered. Clear one of them.",
                "同时填写了已知的 DFR 和试件寿命。请清除其一。",
            ),
        ),
        mean_check("known_dfr", _KNOWN.label),
        mean_check("fatigue_limit", _LIMIT.label, "limit_ratio"),
    ]
    layout.late_faults.append(Check("N(limit_amplitude)>=rated_amplitude", about(_LIMIT.label, HIGH_LIMIT)))
    layout.doubts += [
        out_of_range(doubts.OFF_THE_LINE, "reference_life", life="reference_life")._replace(
            name="off_the_line_n0", title=Text("An n0 beyond the S-N line", "n0 超出 S-N 直线的范围")
        ),
        odd_stress(*stresses[1:], "the_dfr"),
        *ratio_doubts("ratio", "limit_ratio", "reference_ratio", table=table),
        odd_factor("s_t"),
        raised(doubts.BEYOND_A0, "N(crack_a)>N(crack_a0)"),
        large_crack("crack_a", "crack_a0"),
    ]
    layout.constants += factors_used(LOG, "test_count>0")
    layout.conclusion = [
        Say(
            _CONCLUSION,
            dfr="out_dfr",
            dfrs="out_dfrs",
            n0="reference_life",
            r0="reference_ratio",
            unit=STRESS_UNIT,
        )
    ]
    layout.headline = [("dfrs", ""), ("dfr", ""), ("dfrr", ""), ("at_crack", "")]
    return layout


def example() -> Entries:
    return {
        "in_test": Text("Example: Dong", "示例：董登科等"),
        "in_detail": Text("A detail rated at 100 MPa", "额定值为 100 MPa 的细节"),
        "in_material": "Al",
        "in_dfr": 100,
        "in_n0": 10000,
        "in_r0": 0,
        "in_slope": 3,
        "in_limit": 25,
        "in_limit_ratio": -1,
        "in_a0": 0.7,
        "in_q": 1.5,
        "in_a": 0.3,
        "in_note": Text(
            "DFR, B_r, a0 and Q are those of tables 1 and 2 of Dong, Xue and Yang; the report gives their "
            "row for Q = 1.5. n0 = 1e4 and r0 = 0 follow its advice for fighters. The material and the "
            "fatigue limit are synthetic.",
            "DFR、B_r、a0 和 Q 取自董登科等的表 1、表 2，报告中给出其中 Q = 1.5 的一行。"
            "n0 = 1e4、r0 = 0 是该文对歼击机的建议。材料和疲劳极限是虚构的。",
        ),
    }
