"""A detail's DFR from its factors, its life and margin under a spectrum, and that life against test."""

from xl_fatigue.cells.functions.shared import FAN_PANEL
from xl_fatigue.method import doubts
from xl_fatigue.method.dfr.spectrum import LIMIT_TOLERANCE
from xl_fatigue.method.dfr.stress_life import HIGH_LIMIT
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREY, ORANGE, RED
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    PERCENT,
    SMALL,
    STRESS,
    Axis,
    Call,
    Chart,
    Check,
    Column,
    Layout,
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
from xl_fatigue.workbooks.kit.units import IN_BLOCKS, IN_CYCLES, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, Words, about, beside, sentence, symbol, with_unit
from xl_fatigue.workbooks.parts.forces import add_forces, area_setting
from xl_fatigue.workbooks.parts.log import FAILED, RUNOUT, Log
from xl_fatigue.workbooks.parts.log_report import specimen_listing, specimens_counted
from xl_fatigue.workbooks.parts.log_slips import add_log
from xl_fatigue.workbooks.parts.material import (
    MEAN_TOO_HIGH,
    MODEL,
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    life_at,
    limit_step,
    mean_check,
    odd_stress,
    rated_step,
    stress,
)
from xl_fatigue.workbooks.parts.reliable_life import (
    WEIBULL,
    add_factors,
    add_reliable_life,
    add_specimen_factor,
    factors_used,
)
from xl_fatigue.workbooks.parts.slips import odd_factor
from xl_fatigue.workbooks.parts.spectrum import (
    FACTORS,
    FRF,
    MARGIN_IN_PERCENT,
    MINER,
    SPECTRUM,
    add_damage_doubts,
    add_spectrum,
    exceedance_plot,
    margin_conclusion,
    margin_verdict,
    spectrum_counted,
    spectrum_listing,
)
from xl_fatigue.workbooks.parts.weibull_paper import weibull_paper

LOG = Log(Text("Tests", "试验"), s_max="", verdicts=("against_test",))

UNCONSERVATIVE = Doubt(
    "unconservative",
    Text("A prediction above the test", "预测高于试验"),
    Text(
        "The prediction is not conservative: it is {times:.2f} times the tested N95/95. Check "
        "the DFR and its factors.",
        "预测偏危险：为试验 N95/95 的 {times:.2f} 倍。请核对 DFR 及其修正系数。",
    ),
)
_BASE = Setting(
    "base",
    Text("Base DFR", "DFR 基本值"),
    STRESS_UNIT,
    needed="TRUE",
    hint=Text(
        "Take it from your handbook. If the detail's DFR is known, enter it here with no factors.",
        "取自手册。若已知细节的 DFR，直接填在此处，系数留空。",
    ),
    read_as="base_dfr",
)
_BLOCKS = Setting(
    "blocks",
    Text("Required life", "要求的寿命"),
    IN_BLOCKS,
    hint=Text(
        "For constant amplitude, enter one load case with 1 cycle. The blocks are then cycles.",
        "等幅载荷只填一行、循环数填 1，此时谱块数即循环数。",
    ),
)
_LIMIT = Setting(
    "limit",
    Text("Fatigue limit (R = 0.06)", "疲劳极限 (R = 0.06)"),
    STRESS_UNIT,
    hint=Text(
        "Cycles below it do no damage. If it is blank, all cycles count.",
        "低于它的循环不计损伤；留空则全部计入。",
    ),
    read_as="fatigue_limit",
)
_DFR, _LIFE = Text("DFR of the detail", "细节的 DFR"), Text("Predicted N95/95", "预测寿命 N95/95")
_DAMAGE, _REQUIRED = Text("Damage per block", "每块损伤"), Text("Required DFR", "所需的 DFR")
_MARGIN, _TIMES = Text("Margin", "疲劳裕度"), Text("Predicted / tested", "预测与试验之比")
_BELOW_LIMIT = Text(", with a fatigue limit of {limit:g} {unit}", "，疲劳极限 {limit:g} {unit}")
_FACTORS = [f"factor_{name}" for name in FACTORS]


def _add_damage(layout: Layout, table: Table) -> None:
    counts = f"AND({{0}}>0,{{0}}>=limit_amplitude*(1-{LIMIT_TOLERANCE:.0E}))"
    table.rules.append(Rule("AND(ISNUMBER(s_m0),(N([@high])+N([@low]))/2>=N(s_m0))", MEAN_TOO_HIGH))
    table.columns += [
        Column(
            "amplitude",
            'IF(OR([@high]="",rated_amplitude=""),"",([@high]-[@low])/2*s_m0/(s_m0-([@high]+[@low])/2))',
            with_unit(Text("Amplitude A", "当量幅值 A"), STRESS_UNIT),
            STRESS,
        ),
        Column(
            "life",
            f'IF([@amplitude]="","",IF({counts.format("[@amplitude]")},{life_at("[@amplitude]")},"∞"))',
            with_unit(symbol("N95/95"), IN_CYCLES),
            CYCLES,
        ),
        Column("damage", 'IF([@life]="","",IF([@life]="∞",0,[@cycles]/[@life]))', _DAMAGE, SMALL),
    ]
    layout.steps += [
        Step(
            "factor_product",
            "IF(COUNT(factors_each)=0,1,PRODUCT(factors_each))",
            Text("Product of the factors", "修正系数之积"),
            "A·B·C·D·E·F·U·η·R_c",
            "0.0000",
        ),
        Step(
            "detail_dfr",
            "MIN(base_dfr*factor_product,cutoff)",
            _DFR,
            "min(DFR_base·A·B·C·…, DFR_cutoff)",
            STRESS,
        ),
        rated_step(f'IF(0.53*detail_dfr<s_m0,{amplitude("detail_dfr")},"")', STRESS),
        limit_step(f'IF(fatigue_limit="",0,{amplitude("fatigue_limit")})', STRESS),
        Step(
            "block_damage",
            'IF(COUNT(spectrum_amplitude)>0,SUM(spectrum_damage),"")',
            _DAMAGE,
            "D = Σ n / N,  N = 1e5·(A_DFR / A)^(1/lg S)",
            SMALL,
        ),
        Step("predicted_life", "1/block_damage", _LIFE, "1 / D", CYCLES),
        Step(
            "needed_amplitude",
            "rated_amplitude*(blocks*reliability_frf*block_damage)^(1/exponent)",
            Text("Amplitude needed", "所需的当量幅值"),
            "A_req = A_DFR·(N_req·FRF·D)^lg S",
            STRESS,
        ),
        Step(
            "required_dfr",
            stress("needed_amplitude"),
            _REQUIRED,
            "2·A_req·σm0 / (0.94·σm0 + 1.06·A_req)",
            STRESS,
        ),
        Step("margin", "detail_dfr/required_dfr-1", _MARGIN, "DFR / DFR_req − 1", PERCENT),
    ]
    layout.tables.append(
        Table("factors", len(_FACTORS), [Column("each", f"CHOOSE([@row],{','.join(_FACTORS)})")])
    )
    add_damage_doubts(layout, table, counts=counts)
    layout.calls += [
        Call(
            "life_by_addin",
            "DFR_BLOCKS",
            f"detail_dfr,{SPECTRUM},fatigue_limit",
            "spectrum_rows>0",
            "predicted_life",
        ),
        Call(
            "margin_by_addin",
            "DFR_MARGIN",
            f"detail_dfr,blocks,{SPECTRUM},reliability_frf,fatigue_limit",
            "ISNUMBER(margin)",
            "margin",
        ),
    ]
    layout.late_faults += [
        mean_check("detail_dfr", _DFR),
        Check("N(fatigue_limit)>=detail_dfr", about(_LIMIT.label, HIGH_LIMIT)),
        Check(
            "AND(ISNUMBER(block_damage),N(block_damage)=0)",
            Text(
                "No cycle does damage. Check the counts and the fatigue limit.",
                "没有任何循环造成损伤。请检查循环数和疲劳极限。",
            ),
        ),
    ]


def _life_plot() -> Chart:
    ratings, lives = "detail_dfr,required_dfr", "predicted_life,test_safe_life,goal"
    rating = "({left}+({right}-{left})*([@row]-1)/15)"
    return Chart(
        "life",
        Say(Text("Life against DFR ({unit})", "寿命与 DFR（{unit}）"), unit=STRESS_UNIT),
        Axis(symbol("DFR"), f"0.9*MIN({ratings})", f"1.1*MAX({ratings})"),
        Axis(Text("Life (blocks)", "寿命（块）"), f"MIN({lives})/1.5", f"1.5*MAX({lives})", "decades"),
        [
            Series(
                Text("Model", "模型"),
                16,
                rating,
                f"predicted_life*({amplitude(rating)}/rated_amplitude)^exponent",
                "line",
                BLUE,
            ),
            Series(Text("Predicted", "预测"), 1, "detail_dfr", "predicted_life", "diamond", RED),
            Series(Text("Tested", "试验"), 1, "detail_dfr", "test_safe_life", "circle", ORANGE),
            Series(Text("Required", "要求"), 1, "required_dfr", "goal", "square", GREY),
        ],
        "shown,ISNUMBER(predicted_life)",
    )


def _conclusion() -> list[Words]:
    life = Text("The predicted N95/95 is {life} blocks", "预测寿命 N95/95 为 {life} 块")
    margin = Text(", and the margin is {margin}%", "，裕度为 {margin}%")
    tested = Text(
        "; the prediction is {times:.2f} times the tested N95/95", "；预测值为试验 N95/95 的 {times:.2f} 倍"
    )
    return [
        Say(life, life=beside("out_life", "goal", "IF(out_life<100,2,0)")),
        Either("ISNUMBER(out_margin)", Say(margin, margin=MARGIN_IN_PERCENT)),
        margin_conclusion(),
        Either("ISNUMBER(out_ratio)", Say(tested, times="out_ratio")),
        Either('against_test_tone="bad"', Text(", which is not conservative", "，偏危险")),
    ]


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[MODEL, MINER, Either("test_count>0", WEIBULL)])
    material, spectrum = add_material(layout), add_spectrum(layout, filling)
    _add_damage(layout, spectrum)
    specimen_factor = add_specimen_factor(layout, "test_count>0", *LOG.verdicts)
    layout.rare_settings.append(_LIMIT)
    add_factors(layout, "test_count>0")
    tests = add_log(layout, LOG, filling)
    add_reliable_life(layout, LOG, tests)
    layout.steps += [
        Step("goal", "blocks*reliability_frf"),
        Step("against_test", "predicted_life/test_safe_life", _TIMES, style=STRESS),
    ]
    layout.calls.append(
        Call(
            "tested_by_addin",
            "N95_95",
            "test_used,material_constants,specimen_factor,test_failed,s_c,s_r",
            "test_count>0",
            "test_safe_life",
        )
    )
    factors = [Setting(name, label) for name, label in zip(_FACTORS, FACTORS.values(), strict=True)]
    cutoff = Setting("cutoff", Text("DFR cutoff", "DFR 截止值"), STRESS_UNIT)
    layout.charts = [exceedance_plot(layout), _life_plot()]
    layout.missing.append(Check('AND(base_dfr="",spectrum_rows=0)', Text("the spectrum", "载荷谱")))
    layout.faults.append(mean_check("fatigue_limit", _LIMIT.label))
    layout.doubts += [
        odd_stress("detail_dfr", "base_dfr"),
        odd_factor("factors_each", "s_t"),
        raised(UNCONSERVATIVE, "N(against_test)>1", times="against_test"),
        raised(
            doubts.LIMIT_ABOVE_REQUIRED, "AND(ISNUMBER(required_dfr),N(fatigue_limit)>=N(required_dfr))"
        ).only("verdict"),
    ]
    layout.awaited.append(Check("spectrum_rows=0", Text("The spectrum is still missing.", "尚缺载荷谱。")))
    layout.notes += [
        Check(
            'blocks=""',
            Text("The required life is missing, so there is no margin.", "未填要求的寿命，故没有裕度。"),
        ),
        Check(
            "detail_dfr<base_dfr*factor_product", Text("The DFR is capped at its cutoff.", "DFR 已取截止值。")
        ),
    ]
    layout.results = [
        Result("life", _LIFE, "predicted_life", IN_BLOCKS, CYCLES),
        Result("dfr", _DFR, "detail_dfr", STRESS_UNIT),
        Result("damage", _DAMAGE, "block_damage", style=SMALL),
        Result("required", _REQUIRED, "required_dfr", STRESS_UNIT),
        Result("margin", _MARGIN, "margin", style=PERCENT),
        Result("tested", Text("Tested N95/95", "试验寿命 N95/95"), "test_safe_life", IN_BLOCKS, CYCLES),
        Result("ratio", _TIMES, "against_test"),
    ]
    layout.constants += factors_used(LOG, "test_count>0")
    forces = add_forces(layout, LOG, "highest_peak", "lowest_valley")
    layout.tabs = [
        Tab(spectrum, [material, UNIT_OF_STRESS, _BLOCKS, FRF, _BASE, cutoff, *factors], layout.charts[0]),
        Tab(tests, [specimen_factor, area_setting()], weibull_paper(LOG, tests), forces),
    ]
    against = [
        ("AND(out_ratio<=1,test_running+test_awaited>0)", Outcome(Text("Met so far", "目前达到"), "open")),
        ("out_ratio<=1", Outcome(Text("Conservative", "保守"), "good")),
        ("TRUE", Outcome(Text("UNCONSERVATIVE", "偏危险"), "bad")),
    ]
    layout.verdicts = [
        margin_verdict(Text("Margin ≥ 0, by analysis", "分析裕度 ≥ 0")),
        Verdict(
            "against_test", Text("Prediction against test", "与试验对比"), "ISNUMBER(out_ratio)", against
        ),
    ]
    layout.headline = [("margin", "verdict"), ("life", ""), ("dfr", ""), ("ratio", "against_test")]
    by_row = [
        Printed(symbol("N95/95"), 'IF(shown,{life},"")', CYCLES, 68, IN_CYCLES),
        Printed(Text("Share of damage", "损伤占比"), 'IF(shown,{damage}/block_damage,"")', PERCENT, 90),
    ]
    layout.listings = [spectrum_listing(by_row), specimen_listing(filling, LOG)]
    layout.counted = sentence(
        *spectrum_counted(),
        Either('fatigue_limit<>""', Say(_BELOW_LIMIT, limit="fatigue_limit", unit=STRESS_UNIT)),
        *(Either("test_lines>0", piece) for piece in (Text("; ", "；"), *specimens_counted(LOG))),
    )
    layout.main, layout.conclusion = ["margin", "life"], _conclusion()
    return layout


def example() -> Entries:
    factors = {"a": 0.95, "b": 1, "c": 1, "d": 0.974, "e": 1, "u": 1.14, "r_c": 1.17}
    holes = [Text(f"Rivet hole {hole}", f"铆钉孔 {hole}") for hole in (8, 19, 6, 1, 3)]
    return LOG.example(FAN_PANEL, [FAILED, RUNOUT, *[FAILED] * 4]) | {
        "in_test": Text("Example: Fan 2015", "示例：樊优优等 2015"),
        "in_detail": Text("Wing panel rivet hole, 2024-T351", "机翼壁板铆钉孔，2024-T351"),
        "in_material": "Al",
        "in_base": 121,
        **{f"in_factor_{name}": factor for name, factor in factors.items()},
        "in_blocks": 60000,
        "in_s_t": 1.3,
        "in_area": 5873,
        "in_labels": [Text("Constant amplitude", "等幅")],
        "in_s_max": [127.7],
        "in_s_min": [7.662],
        "in_cycles": [1],
        "in_locations": [holes[0], Text("Fuel hole 3", "串油孔 3"), *holes[1:]],
        "in_note": Text(
            "The data are from Fan and Chang 2015; the required life of 60,000 is synthetic. The paper's "
            "DFR of 149.7 and life of 199,738 differ from ours only by the rounding of its factors. Its "
            "tested life of 207,827 uses S_C = 0.5, from a handbook that we have not read, which may give "
            "credit for the panel's many holes. This workbook treats each panel as one specimen and gives "
            "86,242, so here the prediction is above the test.",
            "数据取自樊优优等（2015）；要求的寿命 60,000 是虚构的。"
            "论文的 DFR 149.7 和寿命 199,738 与本表的差别仅来自系数的舍入。"
            "论文的试验寿命 207,827 用了 S_C = 0.5，该值取自我们未见到的手册，"
            "可能计入了壁板上孔数众多的影响。本工作簿把每块壁板视为一个试件，"
            "得到 86,242，故此处预测高于试验。",
        ),
    }
