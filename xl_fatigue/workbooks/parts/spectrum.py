"""The spectrum of one block or flight, its exceedance plot, and what every life under it needs."""

import re

from xl_fatigue.method import doubts
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import NAVY, ORANGE
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import UNREAD, number_in
from xl_fatigue.workbooks.kit.layout import (
    ANY_NUMBER,
    NOT_NEGATIVE,
    ONE_OR_MORE,
    PERCENT,
    Axis,
    Chart,
    Column,
    Entry,
    Layout,
    Listing,
    Printed,
    Rule,
    Series,
    Setting,
    Step,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.words import Say, symbol, with_unit
from xl_fatigue.workbooks.parts.material import STRESS_UNIT
from xl_fatigue.workbooks.parts.specimens import PLAIN_NUMBER

MINER = Text(
    "Miner's sum over one block or flight, with no effect of sequence. A blank factor is 1. The margin is "
    "DFR / required DFR − 1.",
    "按 Miner 法则累积一个谱块（或一次飞行）的损伤，不计顺序效应；留空的系数取 1；裕度为 DFR / 所需 DFR − "
    "1。",
)
# Fan 2015, section 1.2.
FACTORS = {
    "a": Text("A, hole filling", "孔充填系数"),
    "b": Text("B, alloy and finish", "合金和表面系数"),
    "c": Text("C, countersink", "埋头深度系数"),
    "d": Text("D, stack thickness", "材料叠层系数"),
    "e": Text("E, clamping", "螺栓夹紧系数"),
    "f": Text("F, roughness", "表面粗糙度系数"),
    "u": Text("U, pad-up", "凸台有效系数"),
    "eta": Text("η, riveted thickness", "铆接厚度系数"),
    "r_c": Text("R_c, component", "构件系数"),
    "other": Text("Any other factor", "其他系数"),
}
FRF = Setting(
    "frf",
    Text("Reliability factor FRF", "可靠性系数"),
    bounds=ONE_OR_MORE,
    default=1,
    initial=1,
    read_as="reliability_frf",
)
SPECTRUM = "spectrum_high,spectrum_low,spectrum_cycles,material_constants"

_CASE, _COUNT = Text("Load case", "载荷情况"), Text("Cycles a block", "每块循环数")
_S_MAX, _S_MIN = with_unit(symbol("σmax"), STRESS_UNIT), with_unit(symbol("σmin"), STRESS_UNIT)
_LEVELS = 30


def add_spectrum(layout: Layout, filling: Filling) -> Table:
    """Gives the columns `high`, `low` and `cycles`, and the step `spectrum_rows`."""
    entries = [
        Entry("label", "labels", _CASE, 150, style="@"),
        Entry("typed_high", "s_max", _S_MAX, 80, ANY_NUMBER),
        Entry("typed_low", "s_min", _S_MIN, 80, ANY_NUMBER),
        Entry("typed_cycles", "cycles", _COUNT, 100, NOT_NEGATIVE),
    ]
    rules = [
        Rule(f"OR([@high]={UNREAD},[@low]={UNREAD},[@cycles]={UNREAD})", PLAIN_NUMBER),
        Rule("OR(COUNT([@high],[@low],[@cycles])={1,2})", Text("complete the row.", "请补全该行。")),
        Rule("N([@low])>N([@high])", Text("σmin is above σmax.", "最小应力大于最大应力。")),
        Rule("N([@cycles])<0", Text("cycles cannot be negative.", "循环数不能为负。")),
    ]
    columns = [Column(name, number_in(f"[@typed_{name}]")) for name in ("high", "low", "cycles")]
    columns.append(Column("listed", 'N([above:listed])+IF([@high]="",0,1)'))
    layout.steps.append(
        Step("spectrum_rows", "MAX(spectrum_listed)", Text("Rows of the spectrum", "载荷谱行数"), always=True)
    )
    rows = filling.room("spectrum", "in_s_max")
    return Table(
        "spectrum",
        rows,
        columns,
        Text("Spectrum", "载荷谱"),
        entries,
        rules,
        ("typed_high", "typed_low", "typed_cycles"),
    )


def add_damage_doubts(layout: Layout, table: Table, whose: Text) -> None:
    """The table has each row's `life` and `damage`, for the detail that the verdict rests on."""
    line, doubt = doubts.OFF_THE_LINE, doubts.DAMAGE_OFF_THE_LINE
    table.columns.append(
        Column("compressed", f'IF([@damage]="",0,IF([@low]<{doubts.COMPRESSION.low}*[@high],[@damage],0))')
    )
    shares = {
        "short_share": (
            f'SUMIF(spectrum_life,"<{line.low:.0f}",spectrum_damage)',
            Text("below the line", "过短寿命"),
            f"N < {line.low:.0f}",
        ),
        "long_share": (
            f'SUMIF(spectrum_life,">{line.high:.0f}",spectrum_damage)',
            Text("above the line", "过长寿命"),
            f"N > {line.high:.0f}",
        ),
        "compressed_share": ("SUM(spectrum_compressed)", Text("in compression", "受压行"), "R < −1"),
    }
    layout.steps += [
        Step(
            name,
            f"{formula}/SUM(spectrum_damage)",
            Text(f"{whose.en} {where.en}", f"{where.zh}的{whose.zh}"),
            equation,
            PERCENT,
        )
        for name, (formula, where, equation) in shares.items()
    ]
    layout.doubts += [
        raised(
            doubt,
            f"OR(N(short_share)>{doubt.low},N(long_share)>{doubt.high})",
            share="short_share+long_share",
        ),
        raised(doubts.COMPRESSION, f"N(compressed_share)>{doubts.COMPRESSION.high}"),
    ]


def exceedance_plot(layout: Layout) -> Chart:
    def level(column: str) -> str:
        return (
            f"MIN(spectrum_{column})+(MAX(spectrum_{column})-MIN(spectrum_{column}))*([@row]-1)/{_LEVELS - 1}"
        )

    columns = {
        "peak": level("high"),
        "valley": level("low"),
        "above": 'SUMIF(spectrum_high,">="&ROUND([@peak]-0.000001,7),spectrum_cycles)',
        "below": 'SUMIF(spectrum_low,"<="&ROUND([@valley]+0.000001,7),spectrum_cycles)',
    }
    levels = Table(
        "exceedance", _LEVELS, [Column(name, formula, sheet="plot") for name, formula in columns.items()]
    )
    layout.tables.append(levels)
    fewest = "MAX(MIN(exceedance_above,exceedance_below),SUM(spectrum_cycles)/1000000000)"
    return Chart(
        "exceedance",
        Say(Text("Exceedance of the spectrum ({unit})", "载荷谱的超越曲线（{unit}）"), unit=STRESS_UNIT),
        Axis(Text("Cycles a block", "每块累积次数"), fewest, "SUM(spectrum_cycles)", "decades"),
        Axis(Text("Stress", "应力"), "MIN(spectrum_low,0)", "MAX(spectrum_high,0)"),
        [
            Series(Text("Peaks above", "峰值"), levels, "[@above]", "[@peak]", "trace", NAVY),
            Series(Text("Valleys below", "谷值"), levels, "[@below]", "[@valley]", "trace", ORANGE),
        ],
        "SUM(spectrum_cycles)>0,MAX(spectrum_fault)=0",
    )


def spectrum_listing(more: list[Printed], rows: int = 0) -> Listing:
    """Formulas in `more` name a column as {column}."""
    columns = [
        Printed(_CASE, 'LEFT({label}&"",36)', share=5),
        Printed(_S_MAX, "{high}", "0.0##"),
        Printed(_S_MIN, "{low}", "0.0##"),
        Printed(_COUNT, "{cycles}", share=3),
        *more,
    ]
    in_line = r"INDEX(spectrum_\1,MATCH({line},spectrum_listed,0))"
    listed = [
        column._replace(formula=re.sub(r"\{(\w+)\}", in_line, str(column.formula))) for column in columns
    ]
    return Listing(Text("Spectrum", "载荷谱"), "spectrum_rows", listed, rows)
