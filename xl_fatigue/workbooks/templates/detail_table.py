"""Many details under one spectrum, each at its own scale of stress, ranked by margin."""

from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import GREY, NAVY, RED
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import UNREAD, number_in, outside, text_in
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FAIL,
    PASS,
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
    Verdict,
    raised,
)
from xl_fatigue.workbooks.kit.words import Say, symbol, with_unit
from xl_fatigue.workbooks.parts.material import (
    MEAN_TOO_HIGH,
    MODEL,
    STRESS_UNIT,
    UNIT_OF_STRESS,
    add_material,
    amplitude,
    life_at,
    odd_factor,
    odd_stress,
    stress,
)
from xl_fatigue.workbooks.parts.specimens import IN_BLOCKS, PLAIN_NUMBER
from xl_fatigue.workbooks.parts.spectrum import (
    FACTORS,
    FRF,
    MINER,
    SPECTRUM,
    add_damage_doubts,
    add_spectrum,
    exceedance_plot,
    spectrum_listing,
)

ODD_SCALE = Doubt(
    "odd_scale",
    Text("An unusual scale", "应力系数异常"),
    Text(
        "A stress scale lies outside {low:g} to {high:g}. Check its decimal point.",
        "有应力系数不在 {low:g} 至 {high:g} 之间。请核对小数点。",
    ),
    low=0.2,
    high=5,
)
_SCALING = Text(
    "A detail's scale multiplies every stress of the spectrum, and so its mean stresses too. All cycles "
    "count: there is no fatigue limit.",
    "各细节的应力系数乘以载荷谱的全部应力，平均应力随之改变。全部循环都计入损伤，不设疲劳极限。",
)
_NAME, _SCALE = Text("Detail", "细节"), Text("Scale", "应力系数")
_DFR, _REQUIRED = with_unit(symbol("DFR"), STRESS_UNIT), with_unit(Text("Required", "所需值"), STRESS_UNIT)
_LIFE, _MARGIN = with_unit(Text("Life", "寿命"), IN_BLOCKS), Text("Margin", "裕度")
_LETTERS = {name: symbol(label.en.partition(",")[0]) for name, label in FACTORS.items()} | {
    "other": Text("Other", "其他")
}
_FACTOR_CELLS = "[@factor_a]:[@factor_other]"


def _details(filling: Filling) -> Table:
    entries = [
        Entry("name", "details", _NAME, 130, style="@"),
        Entry("typed_scale", "scales", _SCALE, 60, POSITIVE),
        Entry("typed_base", "bases", with_unit(Text("DFR_base", "基本值"), STRESS_UNIT), 64, POSITIVE),
        Entry("typed_cutoff", "cutoffs", with_unit(Text("Cutoff", "截止值"), STRESS_UNIT), 54, POSITIVE),
        *(
            Entry(f"factor_{name}", f"factors_{name}", letter, 42, POSITIVE)
            for name, letter in _LETTERS.items()
        ),
    ]
    rules = [
        Rule(f"OR([@scale]={UNREAD},[@base]={UNREAD},[@cutoff]={UNREAD},[@product]={UNREAD})", PLAIN_NUMBER),
        Rule(
            "AND(COUNTA([@name]:[@factor_other])>0,COUNT([@scale],[@base])<2)",
            Text("enter the scale and DFR_base.", "请填写应力系数和 DFR 基本值。"),
        ),
        Rule(
            "MIN([@scale],[@base],[@cutoff],[@least],1)<=0",
            Text("every number must exceed 0.", "各值必须大于 0。"),
        ),
        Rule("AND(ISNUMBER(s_m0),MAX(N([@scale])*highest_mean,0.53*N([@dfr]))>=N(s_m0))", MEAN_TOO_HIGH),
    ]
    factors = (
        f"IF(COUNTA({_FACTOR_CELLS})=0,1,IF(COUNT({_FACTOR_CELLS})<COUNTA({_FACTOR_CELLS}),{UNREAD},"
        f"PRODUCT({_FACTOR_CELLS})))"
    )
    columns = [
        *(Column(name, number_in(f"[@typed_{name}]")) for name in ("scale", "base", "cutoff")),
        Column("product", f'IF([@base]="","",{factors})'),
        Column("least", f'IF(ISNUMBER([@product]),MIN({_FACTOR_CELLS},1),"")'),
        Column("most", f'IF(ISNUMBER([@product]),MAX({_FACTOR_CELLS},1),"")'),
        Column("dfr", 'IF(COUNT([@base],[@product])=2,MIN([@base]*[@product],[@cutoff]),"")', _DFR, STRESS),
        Column(
            "sum",
            'IF(AND(ready,[@dfr]<>""),[@scale]^exponent*SUMPRODUCT(spectrum_weight,(1-[@scale]/s_m0*spectrum_mean)^(-exponent)),"")',
            symbol("Σ n·A^(1/lg S)"),
            SMALL,
        ),
        Column("life", f'IF(N([@sum])>0,100000*({amplitude("[@dfr]")})^exponent/[@sum],"")', _LIFE, CYCLES),
        Column(
            "needed",
            'IF([@life]="","",([@sum]*blocks*reliability_frf/100000)^(1/exponent))',
            Text("Amplitude needed", "所需的当量幅值"),
            STRESS,
        ),
        Column("required", f'IF([@life]="","",{stress("[@needed]")})', _REQUIRED, STRESS),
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
        Text("Details", "细节"),
        entries,
        rules,
        ("typed_scale", "typed_base"),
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
        ),
        Column("life", f'IF(N([@amplitude])>0,{life_at("[@amplitude]")},"")'),
        Column("damage", 'IF([@life]="","",[@cycles]/[@life])'),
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
                f"INDEX(details_{name},0+INDEX(details_order,1))",
                Text(f"Worst detail: {en}", f"最差细节的{zh}"),
                style=style,
            )
            for name, en, zh, style in (
                ("scale", "scale", "应力系数", "General"),
                ("dfr", "DFR", "额定值", STRESS),
                ("life", "life", "寿命", CYCLES),
                ("margin", "margin", "裕度", PERCENT),
            )
        ),
        Step("rated_amplitude", amplitude("worst_dfr")),
    ]
    add_damage_doubts(layout, spectrum, Text("Its damage", "损伤占比"))
    layout.calls.append(
        Call(
            "margin_by_addin",
            "DFR_MARGIN",
            f'worst_dfr,blocks,{SPECTRUM},reliability_frf,"",worst_scale',
            "detail_count>0",
            "worst_margin",
        )
    )


def _ranking(rows: int) -> Listing:
    def ranked(column: str) -> str:
        return f"INDEX(details_{column},INDEX(details_order,{{line}}))"

    columns = [
        Printed(Text("Rank", "名次"), "{line}", share=1),
        Printed(_NAME, f'LEFT({ranked("name")}&"",36)', share=5, name="ranked_details"),
        Printed(_SCALE, ranked("scale")),
        Printed(_DFR, ranked("dfr"), STRESS, name="ranked_dfrs"),
        Printed(_LIFE, ranked("life"), CYCLES, name="ranked_lives"),
        Printed(_REQUIRED, ranked("required"), STRESS, name="ranked_required"),
        Printed(_MARGIN, ranked("margin"), "0.0%;[Red]-0.0%", name="ranked_margins"),
    ]
    return Listing(
        Text("Details, worst first", "各细节（裕度从小到大）"), "IF(shown,detail_count,0)", columns, rows
    )


def layout(filling: Filling) -> Layout:
    layout = Layout(conventions=[MODEL, MINER, _SCALING])
    material, details, spectrum = add_material(layout), _details(filling), add_spectrum(layout, filling)
    _add_worst(layout, spectrum)
    rank, margin = 'IF([@order]="","",[@row])', "INDEX(details_margin,0+[@order])"
    margins = Chart(
        "margins",
        Text("Margins, worst first", "各细节的裕度"),
        Axis(Text("Rank", "名次"), "0", "MAX(detail_count,4)"),
        Axis(_MARGIN, "MIN(details_margin,0)", "MAX(details_margin,0)", "percent"),
        [
            Series(Text("Enough", "满足"), details, rank, f'IF({margin}>=0,{margin},"")', "circle", NAVY),
            Series(Text("Short", "不足"), details, rank, f'IF({margin}<0,{margin},"")', "square", RED),
            Series(Text("Zero", "零裕度"), 2, "CHOOSE([@row],{left},{right})", "0", "dash", GREY),
        ],
    )
    layout.charts = [margins, exceedance_plot(layout)]
    blocks = Setting("blocks", Text("Required life", "要求的寿命"), IN_BLOCKS, needed="TRUE")
    layout.tabs = [
        Tab(details, [material, UNIT_OF_STRESS, blocks, FRF], margins),
        Tab(spectrum, [], layout.charts[1]),
    ]
    layout.missing += [
        Check("COUNT(details_base)=0", Text("Details", "细节")),
        Check("spectrum_rows=0", Text("The spectrum, on its tab", "载荷谱")),
    ]
    layout.late_faults.append(
        Check(
            "detail_count<COUNT(details_base)",
            Text("No cycle does damage. Check the spectrum.", "没有任何循环造成损伤。请检查载荷谱。"),
        )
    )
    layout.doubts += [
        odd_stress("details_dfr", "details_base"),
        odd_factor("details_least", "details_most"),
        raised(ODD_SCALE, outside(ODD_SCALE.low, ODD_SCALE.high, "details_scale")),
    ]
    worst = text_in("INDEX(details_name,INDEX(details_order,1))")
    layout.notes.append(
        Check(
            "TRUE",
            Say(
                Text("Worst: {name}. All are on the Ranking tab.", "最差：{name}。全部细节见“排序”页。"),
                name=worst,
            ),
        )
    )
    layout.results = [
        Result("margin", Text("Lowest margin", "最小裕度"), "worst_margin", style=PERCENT),
        Result("life", Text("Life of that detail", "该细节的寿命"), "worst_life", IN_BLOCKS, CYCLES),
        Result("failing", Text("Details that fall short", "不满足的细节数"), "failing", style=WHOLE),
        Result("n", Text("Details", "细节数"), "detail_count", style=WHOLE),
    ]
    layout.verdicts = [
        Verdict(
            "verdict",
            Text("Every margin ≥ 0", "是否全部满足"),
            "ISNUMBER(out_margin)",
            [("out_margin>=0", PASS), ("TRUE", FAIL)],
        )
    ]
    layout.headline = [("margin", "verdict"), ("life", ""), ("failing", ""), ("n", "")]
    layout.listings = [_ranking(0), spectrum_listing([], 10)]
    layout.long_listing = _ranking(details.rows)
    return layout


def example() -> Entries:
    return {
        "in_test": Text("Example with SYNTHETIC data", "示例（虚构数据）"),
        "in_detail": Text("Lower wing skin", "机翼下壁板"),
        "in_material": "Al",
        "in_blocks": 60000,
        "in_details": [Text(f"Rib {rib}", "肋") for rib in range(1, 9)],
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
