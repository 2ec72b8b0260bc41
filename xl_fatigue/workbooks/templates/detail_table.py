"""Many details under one spectrum, each at its own scale of stress, ranked by margin."""

from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import NAVY, RED
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import UNREAD, text_in
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    PERCENT,
    POSITIVE,
    SMALL,
    STRESS,
    WHOLE,
    Axis,
    Call,
    Chart,
    Check,
    Column,
    Entry,
    Layout,
    Listing,
    Printed,
    Result,
    Rule,
    Series,
    Setting,
    Step,
    Tab,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.numbers import read_column
from xl_fatigue.workbooks.kit.units import IN_BLOCKS, NO_UNIT, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Say, number_of_things, sentence, symbol, with_unit
from xl_fatigue.workbooks.parts.log import PLAIN_NUMBER
from xl_fatigue.workbooks.parts.material import (
    MEAN_TOO_HIGH,
    MODEL,
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    odd_stress,
    stress,
)
from xl_fatigue.workbooks.parts.slips import DRAGGED, dragged, odd_factor, out_of_range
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

ODD_SCALE = Doubt(
    "odd_scale",
    Text("An unusual stress scale", "应力系数异常"),
    Text(
        "A stress scale lies outside {low:g} to {high:g}. Check its decimal point.",
        "有应力系数不在 {low:g} 至 {high:g} 之间。请核对小数点。",
    ),
    low=0.2,
    high=5,
)
_SCALING = Text(
    "A detail's scale multiplies every stress of the spectrum, and so its mean stresses too. Its DFR is its "
    "base value times its factors, and at most its cutoff. All cycles count: there is no fatigue limit.",
    "各细节的应力系数乘以载荷谱的全部应力，平均应力随之改变。细节的 DFR 为基本值乘以各修正系数，"
    "且不超过截止值。全部循环都计入损伤，不设疲劳极限。",
)
_DETAILS, _RANKING = Text("Details", "细节"), Text("Ranking", "排序")
_NAME, _SCALE = Text("Detail", "细节"), Text("Scale", "应力系数")
_BASE, _CUTOFF, _REQUIRED = Text("Base", "基本值"), Text("Cutoff", "截止值"), Text("Required", "所需值")
_DFR, _LIFE, _MARGIN = symbol("DFR"), Text("Life", "寿命"), Text("Margin", "裕度")
_SIGNED = "0.0%;[Red]-0.0%"
_LETTERS = {name: symbol(label.en.partition(",")[0]) for name, label in FACTORS.items()} | {
    "other": Text("Other", "其他")
}
_FACTOR_CELLS = "[@factor_a]:[@factor_other]"


def _details(filling: Filling) -> Table:
    entries = [
        Entry("name", "details", _NAME, 104, style="@"),
        Entry("typed_scale", "scales", _SCALE, 52, POSITIVE),
        Entry("typed_base", "bases", with_unit(Text("Base DFR", "DFR 基本值"), STRESS_UNIT), 64, POSITIVE),
        Entry("typed_cutoff", "cutoffs", with_unit(_CUTOFF, STRESS_UNIT), 54, POSITIVE),
        *(
            Entry(f"factor_{name}", f"factors_{name}", letter, 39, POSITIVE)
            for name, letter in _LETTERS.items()
        ),
    ]
    rules = [
        Rule(f"OR([@scale]={UNREAD},[@base]={UNREAD},[@cutoff]={UNREAD},[@product]={UNREAD})", PLAIN_NUMBER),
        Rule(
            "AND(COUNTA([@name]:[@factor_other])>0,COUNT([@scale],[@base])<2)",
            Text(
                "The detail needs a scale and a base DFR. Enter both.",
                "该细节需要应力系数和 DFR 基本值。请都填写。",
            ),
        ),
        Rule(
            f"MIN([@scale],[@base],[@cutoff],{_FACTOR_CELLS},1)<=0",
            Text("Every number must be greater than 0. Correct the row.", "各值必须大于 0。请改正该行。"),
        ),
        Rule("AND(ISNUMBER(s_m0),MAX(N([@scale])*highest_mean,0.53*N([@dfr]))>=N(s_m0))", MEAN_TOO_HIGH),
    ]
    factors = f"IF(COUNT({_FACTOR_CELLS})<COUNTA({_FACTOR_CELLS}),{UNREAD},PRODUCT({_FACTOR_CELLS},1))"
    columns = [
        *read_column("scale", "typed_scale", NO_UNIT),
        *read_column("base", "typed_base", STRESS_UNIT),
        *read_column("cutoff", "typed_cutoff", STRESS_UNIT),
        Column("product", f'IF([@base]="","",{factors})', Text("Product of the factors", "修正系数之积")),
        Column(
            "dfr",
            'IF(COUNT([@base],[@product])=2,MIN([@base]*[@product],[@cutoff]),"")',
            _DFR,
            STRESS,
            unit=STRESS_UNIT,
        ),
        Column(
            "sum",
            'IF(AND(ready,[@dfr]<>""),[@scale]^exponent*SUMPRODUCT(spectrum_weight,(1-[@scale]/s_m0*spectrum_mean)^(-exponent)),"")',
            symbol("Σ n·A^(1/lg S)"),
            SMALL,
        ),
        Column(
            "life",
            f'IF(N([@sum])>0,100000*({amplitude("[@dfr]")})^exponent/[@sum],"")',
            _LIFE,
            CYCLES,
            unit=IN_BLOCKS,
        ),
        Column(
            "needed",
            'IF([@life]="","",([@sum]*blocks*reliability_frf/100000)^(1/exponent))',
            Text("Amplitude needed", "所需的当量幅值"),
            STRESS,
        ),
        Column("required", f'IF([@life]="","",{stress("[@needed]")})', _REQUIRED, STRESS, unit=STRESS_UNIT),
        Column("margin", 'IF([@life]="","",[@dfr]/[@required]-1)', _MARGIN, PERCENT),
        Column("sort_key", 'IF([@life]="","",[@margin]+[@row]*1E-12)'),
        Column(
            "order", 'IF([@row]>detail_count,"",MATCH(SMALL(details_sort_key,[@row]),details_sort_key,0))'
        ),
    ]
    return Table(
        "details",
        filling.room("details", "in_scales"),
        columns,
        _DETAILS,
        entries,
        rules,
        ("typed_scale", "typed_base"),
        beside=[
            Column("", "[@dfr]", _DFR, STRESS, unit=STRESS_UNIT),
            Column("", 'IF(shown,[@margin],"")', _MARGIN, _SIGNED),
        ],
    )


def _add_worst(layout: Layout, spectrum: Table) -> None:
    """The verdict rests on the worst detail, so its damage is looked at row by row."""
    spectrum.columns += [
        Column("mean", "(N([@high])+N([@low]))/2", Text("Mean stress", "平均应力"), "0.00;-0.00;"),
        Column(
            "weight",
            'IF(AND(ready,[@high]<>""),[@cycles]*(([@high]-[@low])/2)^exponent,0)',
            symbol("n·σa^(1/lg S)"),
            "0.000E+00;;",
        ),
        Column(
            "amplitude",
            'IF(OR([@high]="",worst_scale=""),"",worst_scale*([@high]-[@low])/2/(1-worst_scale*[@mean]/s_m0))',
            Text("Worst detail: amplitude A", "最差细节的当量幅值 A"),
            STRESS,
        ),
        Column(
            "damage",
            'IF([@amplitude]="","",[@cycles]*([@amplitude]/rated_amplitude)^exponent/100000)',
            Text("Worst detail: damage", "最差细节的损伤"),
            SMALL,
        ),
    ]
    layout.steps += [
        Step("highest_mean", "MAX(spectrum_mean)", always=True),
        Step("detail_count", "COUNT(details_margin)", Text("Details", "细节数"), always=True),
        Step(
            "failing",
            'COUNTIF(details_margin,"<0")',
            Text("Details with a negative margin", "裕度为负的细节数"),
        ),
        *(
            Step(
                f"worst_{name}",
                f"INDEX(details_{name},MATCH(MIN(details_margin),details_margin,0))",
                Text(f"Worst detail: {en}", f"最差细节的{zh}"),
                style=style,
            )
            for name, en, zh, style in (
                ("scale", "scale", "应力系数", "General"),
                ("dfr", "DFR", " DFR", STRESS),
                ("life", "life", "寿命", CYCLES),
                ("margin", "margin", "裕度", PERCENT),
            )
        ),
        Step(
            "rated_amplitude",
            amplitude("worst_dfr"),
            Text("Worst detail: amplitude for 1e5 cycles", "最差细节 1e5 次的当量幅值"),
            style=STRESS,
        ),
    ]
    add_damage_doubts(layout, spectrum, "worst_scale")
    layout.calls.append(
        Call(
            "margin_by_addin",
            "DFR_MARGIN",
            f'worst_dfr,blocks,{SPECTRUM},reliability_frf,"",worst_scale',
            "detail_count>0",
            "worst_margin",
        )
    )


def _ranked(column: str) -> str:
    return f"INDEX(details_{column},INDEX(details_order,{{line}}))"


def _ranking(rows: int, *inputs: Printed) -> Listing:
    columns = [
        Printed(_NAME, f'{_ranked("name")}&""', "@", 192 if inputs else 320, name="ranked_details"),
        Printed(_SCALE, _ranked("scale"), width=52),
        *inputs,
        Printed(_DFR, _ranked("dfr"), STRESS, 52, STRESS_UNIT, "ranked_dfrs"),
        Printed(_LIFE, _ranked("life"), CYCLES, 72, IN_BLOCKS, "ranked_lives"),
        Printed(_REQUIRED, _ranked("required"), STRESS, 76, STRESS_UNIT, "ranked_required"),
        Printed(_MARGIN, _ranked("margin"), _SIGNED, 52, name="ranked_margins"),
    ]
    title = Text("Details, worst first", "细节（由差到好）") if inputs else _RANKING
    return Listing(title, "IF(shown,detail_count,0)", columns, rows, (_DETAILS, _RANKING))


def _inputs() -> list[Printed]:
    """What each detail's DFR is made of."""
    factors = (
        f'IF({_ranked(f"factor_{name}")}="","","  {letter.en} "&{_ranked(f"factor_{name}")})'
        for name, letter in (_LETTERS | {"other": symbol("×")}).items()
    )
    return [
        Printed(_BASE, _ranked("base"), width=48, unit=STRESS_UNIT),
        Printed(_CUTOFF, _ranked("cutoff"), width=48, unit=STRESS_UNIT),
        Printed(Text("Factors", "修正系数"), f"MID({'&'.join(factors)},3,999)", "@", below=True),
    ]


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[MODEL, MINER, _SCALING], is_tested=False)
    material, details, spectrum = add_material(layout), _details(filling), add_spectrum(layout, filling)
    _add_worst(layout, spectrum)
    rank, margin = 'IF([@order]="","",[@row])', "INDEX(details_margin,0+[@order])"
    margins = Chart(
        "margins",
        Text("Margins, worst first", "各细节的裕度（由差到好）"),
        Axis(Text("Rank", "名次"), least=0),
        Axis(_MARGIN, scale="percent"),
        [
            Series(
                Text("Margin ≥ 0", "裕度 ≥ 0"), details, rank, f'IF({margin}>=0,{margin},"")', "circle", NAVY
            ),
            Series(
                Text("Margin < 0", "裕度 < 0"), details, rank, f'IF({margin}<0,{margin},"")', "square", RED
            ),
        ],
    )
    layout.charts = [margins, exceedance_plot(layout)]
    blocks = Setting("blocks", Text("Required life", "要求的寿命"), IN_BLOCKS, needed="TRUE")
    layout.tabs = [
        Tab(details, [material, UNIT_OF_STRESS, blocks, FRF], margins),
        Tab(spectrum, [], layout.charts[1]),
    ]
    layout.missing += [
        Check("COUNT(details_base)=0", Text("the details", "细节")),
        Check("spectrum_rows=0", Text("the spectrum, on its own tab", "载荷谱（在其所在的页）")),
    ]
    layout.late_faults.append(
        Check(
            "detail_count<COUNT(details_base)",
            Text("No cycle does damage. Check the spectrum.", "没有任何循环造成损伤。请检查载荷谱。"),
        )
    )
    layout.doubts += [
        odd_stress("details_dfr", "details_base"),
        odd_factor(*(f"details_factor_{name}" for name in FACTORS)),
        out_of_range(ODD_SCALE, "details_scale"),
        raised(DRAGGED, dragged(details, "scale", "base", "cutoff")),
    ]
    worst = text_in("INDEX(details_name,INDEX(details_order,1))")
    layout.notes.append(
        Check(
            f'{worst}<>""',
            Say(Text("The lowest margin is that of {name}.", "裕度最小的细节是 {name}。"), name=worst),
        )
    )
    layout.results = [
        Result("margin", Text("Lowest margin", "最小裕度"), "worst_margin", style=PERCENT),
        Result("life", Text("Life of that detail", "该细节的寿命"), "worst_life", IN_BLOCKS, CYCLES),
        Result("failing", Text("Details that fall short", "不满足的细节数"), "failing", style=WHOLE),
        Result("n", Text("Details", "细节数"), "detail_count", style=WHOLE),
    ]
    layout.verdicts = [margin_verdict(Text("Every margin ≥ 0", "全部裕度 ≥ 0"))]
    layout.headline = [("margin", "verdict"), ("life", ""), ("failing", ""), ("n", "")]
    layout.listings = [spectrum_listing([]), _ranking(max(12, len(filling.column("in_scales"))), *_inputs())]
    lowest = Text("The lowest margin of the {n} details is {margin}%", "{n} 个细节中的最小裕度为 {margin}%")
    layout.conclusion = [Say(lowest, n="out_n", margin=MARGIN_IN_PERCENT), margin_conclusion()]
    layout.ranking = _ranking(details.rows)
    each = number_of_things("detail_count", "{n} detail; ", "{n} details; ", "细节 {n} 个；")
    layout.main, layout.counted = ["margin"], sentence(each, *spectrum_counted())
    return layout


def example() -> Entries:
    return {
        "in_test": Text("Example with SYNTHETIC data", "示例（虚构数据）"),
        "in_detail": Text("Lower wing skin", "机翼下壁板"),
        "in_material": "Al",
        "in_blocks": 60000,
        "in_details": [Text(f"Rib {rib}", f"肋 {rib}") for rib in range(1, 9)],
        "in_scales": [1.08, 1.12, 1, 0.97, 0.92, 0.85, 0.74, 0.6],
        "in_bases": [121, 121, 121, 121, 110, 110, 110, 95],
        "in_cutoffs": [165] * 8,
        "in_factors_a": [0.95] * 8,
        "in_factors_d": [0.974] * 8,
        "in_factors_u": [1.25, 1.14, 1.14, 1.14, 1.14, 1, 1, 1],
        "in_factors_r_c": [1.17] * 8,
        "in_labels": [Text("Ground-air-ground", "地空地"), Text("Manoeuvre", "机动"), Text("Gust", "突风")],
        "in_s_max": [130, 100, 90],
        "in_s_min": [-20, 60, 70],
        "in_cycles": [1, 8, 60],
        "in_note": Text(
            "The spectrum, the scales and the details are SYNTHETIC. Rib 3 has the factors of Fan and Chang "
            "2015, table 1.",
            "载荷谱、应力系数和各细节均为虚构数据。3 号肋的系数取自樊优优等（2015）表 1。",
        ),
    }
