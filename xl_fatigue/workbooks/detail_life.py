"""A detail's DFR from its factors, its life and margin under a spectrum, and that life against test."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import first_of, say
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    ONE_OR_MORE,
    PERCENT,
    SMALL,
    STRESS,
    Call,
    Check,
    Column,
    Field,
    Layout,
    Paragraph,
    Result,
    Step,
    Table,
    Verdict,
)
from xl_fatigue.workbooks.kit.pages import FAIL, PASS, SAFE, UNSAFE
from xl_fatigue.workbooks.parts.detail_plots import add_charts
from xl_fatigue.workbooks.parts.material import (
    AMPLITUDE,
    MATERIAL,
    MODEL,
    STRAIGHT_LINE,
    add_material,
    amplitude,
    mean_check,
    mean_too_high,
    stress,
)
from xl_fatigue.workbooks.parts.reliable_life import WEIBULL, add_factor_fields, add_reliable_life, n95_call
from xl_fatigue.workbooks.parts.specimens import Log, log_table
from xl_fatigue.workbooks.parts.spectrum import spectrum_table

LOG = Log(Text("Tests", "试验"), unit=Text("Life, blocks", "寿命（谱块）"))
# Fan 2015, section 1.2.
FACTORS = {
    "a": Text("A, hole filling", "孔充填系数"),
    "b": Text("B, alloy and finish", "合金和表面处理系数"),
    "c": Text("C, countersink", "埋头深度系数"),
    "d": Text("D, stack thickness", "材料叠层系数"),
    "e": Text("E, clamping", "螺栓夹紧系数"),
    "f": Text("F, roughness", "表面粗糙度系数"),
    "u": Text("U, pad-up", "凸台有效系数"),
    "eta": Text("η, riveted thickness", "铆接厚度修正系数"),
    "r_c": Text("R_c, component", "构件疲劳额定值系数"),
    "other": Text("Any other factor", "其他系数"),
}

_MINER = Text(
    "Miner's sum over one block or flight. Cycles below the fatigue limit, if one is entered, do no damage. "
    "A blank factor is 1.",
    "按 Miner 法则累积一个谱块的损伤；低于疲劳极限的循环不计；留空的系数取 1。",
)
_LIMIT = Text("Fatigue limit at R = 0.06", "疲劳极限（可选）")
_BLOCKS = "块 blocks"
_SPECTRUM = f"in_s_max,in_s_min,in_cycles,{MATERIAL}"


def _add_fields(layout: Layout) -> None:
    add_material(layout)
    known = Text(
        "From your handbook. If the detail's DFR is known, enter it here with no factors.",
        "取自手册。若已知细节的 DFR，直接填在此处，系数留空。",
    )
    layout.fields += [
        Field("base", Text("DFR_base", "DFR 基本值"), "MPa", hint=known),
        *(Field(f"factor_{name}", label, needed="FALSE") for name, label in FACTORS.items()),
        Field("cutoff", Text("DFR_cutoff", "DFR 截止值（可选）"), "MPa", needed="FALSE"),
        Field("limit", _LIMIT, "MPa", needed="FALSE"),
        Field("blocks", Text("Required life", "要求的寿命"), _BLOCKS, needed="FALSE"),
        Field("frf", Text("Reliability factor FRF", "疲劳可靠性系数"), bounds=ONE_OR_MORE, default=1),
    ]
    factors = first_of(
        (f"@k={k}", f'IF(v_factor_{name}="",1,in_factor_{name})') for k, name in enumerate(FACTORS, 1)
    )
    title = Text("Factors", "修正系数")
    layout.hidden_tables.append(Table("factors", title, len(FACTORS), (Column("x_factors", title, factors),)))


def layout() -> Layout:
    layout = Layout(conventions=[MODEL, _MINER, WEIBULL], entry_tables=[spectrum_table(), log_table(LOG)])
    _add_fields(layout)
    layout.missing.append(('AND(v_base="",w_rows=0)', "载荷谱 The spectrum, on its tab"))
    product = "*".join(f'IF(v_factor_{name}="",1,v_factor_{name})' for name in FACTORS)
    layout.steps += [
        Step("w_rows", Text("Rows of the spectrum", "载荷谱行数"), 'SUMPRODUCT(--(w_high<>""))', always=True),
        Step(
            "w_product",
            Text("Product of the factors", "修正系数之积"),
            product,
            "A·B·C·D·E·F·U·η·R_c",
            "0.0000",
        ),
        Step(
            "w_dfr",
            Text("DFR of the detail", "细节的 DFR"),
            'IF(v_cutoff="",v_base*w_product,MIN(v_base*w_product,v_cutoff))',
            "min(DFR_base × factors, DFR_cutoff)",
            STRESS,
        ),
        Step(
            "w_rated",
            Text("Amplitude for 1e5 cycles", "1e5 次循环的当量幅值"),
            f'IF({mean_too_high("w_dfr")},"",{amplitude("w_dfr")})',
            f"{AMPLITUDE}, at DFR and R = 0.06",
            STRESS,
        ),
        Step(
            "w_threshold",
            Text("Amplitude of the limit", "疲劳极限的当量幅值"),
            f'IF(v_limit="",0,{amplitude("v_limit")})',
            AMPLITUDE,
            STRESS,
        ),
        Step(
            "w_damage",
            Text("Damage a block", "每块损伤"),
            'IF(AND(w_rows>0,ISNUMBER(w_rated)),SUM(w_row_damage),"")',
            "D = Σ n / N,  N = 1e5·(A_DFR / A)^(1/lg S)",
            SMALL,
        ),
        Step("w_blocks", Text("Predicted life", "预测寿命"), "1/w_damage", "1 / D", CYCLES),
        Step(
            "w_needed",
            Text("Amplitude needed", "所需的当量幅值"),
            "w_rated*(v_blocks*v_frf*w_damage)^LOG10(w_s)",
            "A_req = A_DFR·(blocks·FRF·D)^lg S",
            STRESS,
        ),
        Step(
            "w_required",
            Text("Required DFR", "所需的 DFR"),
            stress("w_needed"),
            "2·A_req·σm0 / (0.94·σm0 + 1.06·A_req)",
            STRESS,
        ),
        Step("w_margin", Text("Margin", "裕度"), "w_dfr/w_required-1", "DFR / required − 1", PERCENT),
        Step(
            "w_beyond",
            Text("Damage from lives off the line", "超出直线范围的损伤占比"),
            f'(SUMIF(w_row_life,"<{STRAIGHT_LINE[0]:.0f}",w_row_damage)+SUMIF(w_row_life,">{STRAIGHT_LINE[1]:.0f}",w_row_damage))/w_damage',
            "N < 3.5e3 or N > 3.5e6",
            PERCENT,
        ),
    ]
    add_factor_fields(layout)
    add_reliable_life(layout, LOG, in_cycles=False)
    layout.checks += [
        mean_check("v_limit", _LIMIT),
        Check("late", mean_too_high("w_dfr"), mean_check("w_dfr", Text("DFR", "DFR ")).words),
        Check(
            "late",
            "AND(ISNUMBER(w_damage),N(w_damage)=0)",
            say(
                "No cycle does damage. Check the counts and the fatigue limit.",
                "没有任何循环造成损伤。请检查循环数和疲劳极限。",
            ),
        ),
        Check("warn", "w_rows=0", say("The spectrum is still missing.", "尚缺载荷谱。")),
        Check(
            "warn",
            'v_blocks=""',
            say("The required life is missing, so there is no margin.", "未填要求的寿命，故没有裕度。"),
        ),
        Check(
            "warn",
            "IF(ISNUMBER(w_dfr),w_dfr<v_base*w_product,FALSE)",
            say("The DFR is capped at its cutoff.", "DFR 已取截止值。"),
        ),
        Check(
            "warn",
            "N(w_beyond)>0.1",
            say(
                "{share} of the damage comes from lives outside 3500 to 3500000 cycles, where the S-N line "
                "holds.",
                "{share} 的损伤来自 S-N 直线适用范围以外的寿命。",
                share='TEXT(w_beyond,"0%")',
            ),
        ),
        Check(
            "warn",
            f"out_against_test={UNSAFE}",
            say(
                "The prediction is UNCONSERVATIVE: {times} times the tested N95/95.",
                "预测偏危险：为试验 N95/95 的 {times} 倍。",
                times='TEXT(out_ratio,"0.00")',
            ),
        ),
    ]
    loaded, judged = "w_rows>0", 'AND(w_rows>0,v_blocks<>"")'
    layout.results = [
        Result(
            "dfr",
            Text("DFR of the detail", "细节的 DFR"),
            "w_dfr",
            (Call("DFR_DETAIL", "in_base,x_factors,in_cutoff"),),
            "MPa",
        ),
        Result(
            "life",
            Text("Predicted life N95/95", "预测寿命"),
            "w_blocks",
            (Call("DFR_BLOCKS", f"x_dfr,{_SPECTRUM},in_limit", loaded),),
            _BLOCKS,
            CYCLES,
            main=True,
        ),
        Result("damage", Text("Damage a block", "每块损伤"), "w_damage", style=SMALL),
        Result(
            "required",
            Text("Required DFR", "所需的 DFR"),
            "w_required",
            (Call("DFR_REQUIRED", f"in_blocks,{_SPECTRUM},in_frf,in_limit", judged),),
            "MPa",
        ),
        Result(
            "margin",
            Text("Margin", "疲劳裕度"),
            "w_margin",
            (Call("DFR_MARGIN", f"x_dfr,in_blocks,{_SPECTRUM},in_frf,in_limit", judged),),
            style=PERCENT,
        ),
        Result(
            "tested",
            Text("Tested life N95/95", "试验寿命"),
            "w_n95",
            (n95_call(LOG, "w_count>0"),),
            _BLOCKS,
            CYCLES,
        ),
        Result("ratio", Text("Predicted / tested", "预测与试验之比"), "w_times"),
    ]
    layout.steps.append(
        Step(
            "w_times",
            Text("Predicted / tested", "预测与试验之比"),
            'IF(w_shown,out_life/out_tested,"")',
            style=STRESS,
            always=True,
        )
    )
    layout.verdicts = [
        Verdict(
            "verdict",
            Text("Margin ≥ 0, by analysis", "分析裕度是否满足"),
            ("out_margin",),
            f"IF(out_margin>=0,{PASS},{FAIL})",
        ),
        Verdict(
            "against_test",
            Text("Prediction against test", "预测与试验对比"),
            ("out_ratio",),
            f"IF(out_ratio<=1,{SAFE},{UNSAFE})",
        ),
    ]
    summary = say(
        "Rows: {rows}. Cycles a block: {cycles}. Highest σmax: {top} MPa.",
        "共 {rows} 行，每块 {cycles} 次循环，最大应力 {top} MPa。",
        rows="w_rows",
        cycles="SUM(w_cycles)",
        top="MAX(w_high)",
    )
    layout.paragraphs.insert(
        0, Paragraph(Text("Spectrum", "载荷谱"), f'IF(AND(w_ready,w_rows>0),{summary},"")', 1)
    )
    add_charts(layout)
    return layout
