"""The spectrum of one block or flight, its exceedance plot, and what every life under it needs."""

import re

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import NAVY, ORANGE
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import UNREAD, holds
from xl_fatigue.workbooks.kit.layout import (
    ANY_NUMBER,
    FAIL,
    NOT_NEGATIVE,
    ONE_OR_MORE,
    PASS,
    PERCENT,
    Axis,
    Chart,
    Check,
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
    Verdict,
    raised,
)
from xl_fatigue.workbooks.kit.numbers import read_column
from xl_fatigue.workbooks.kit.units import NO_UNIT, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import (
    Either,
    Say,
    Words,
    beside,
    judged,
    number_of_things,
    symbol,
    with_unit,
)
from xl_fatigue.workbooks.parts.log import PLAIN_NUMBER
from xl_fatigue.workbooks.parts.material import amplitude_at
from xl_fatigue.workbooks.parts.rating import DATA_MISSING

MINER = Text(
    "Damage is Miner's sum D = Σ n/N over one block or flight, with no effect of sequence, and the life "
    "is 1/D. A blank factor counts as 1. The required DFR gives the required life × FRF, and the margin "
    "is DFR / required DFR − 1.",
    "损伤按 Miner 法则 D = Σ n/N 对一个谱块（或一次飞行）累积，不计顺序效应，寿命为 1/D。留空的系数取 1。"
    "所需的 DFR 对应要求的寿命 × FRF，裕度为 DFR / 所需 DFR − 1。",
)
# Fan 2015, section 1.2.
FACTORS = {
    "a": Text("A, hole filling", "孔充填系数 A"),
    "b": Text("B, alloy and finish", "合金和表面系数 B"),
    "c": Text("C, countersink", "埋头深度系数 C"),
    "d": Text("D, stack thickness", "材料叠层系数 D"),
    "e": Text("E, clamping", "螺栓夹紧系数 E"),
    "f": Text("F, roughness", "表面粗糙度系数 F"),
    "u": Text("U, pad-up", "凸台有效系数 U"),
    "eta": Text("η, riveted thickness", "铆接厚度系数 η"),
    "r_c": Text("R_c, component", "构件系数 R_c"),
    "other": Text("Any other factor", "其他系数"),
}
FRF = Setting("frf", Text("Reliability factor FRF", "可靠性系数 FRF"), bounds=ONE_OR_MORE, initial=1)
SPECTRUM = "spectrum_high,spectrum_low,spectrum_cycles,material_constants"

FRF_BLANK = Doubt(
    "frf_blank",
    Text("FRF has not been entered", "未填可靠性系数 FRF"),
    Text(
        "The fatigue reliability factor FRF is blank, so it counts as 1. Enter the factor that "
        "applies, or 1 if none does.",
        "疲劳可靠性系数 FRF 未填写，已按 1 计。请填写适用的系数；若不需要，请填 1。",
    ),
)
ZERO_CYCLES = Doubt(
    "zero_cycles",
    Text("A load case with no cycles", "载荷情况没有循环"),
    Text(
        "A load case has 0 cycles per block, so it does no damage. Enter its cycles. Clear the row only if "
        "that load does not occur.",
        "有载荷情况的每块循环数为 0，不产生损伤。请填写其循环数；只有该载荷不出现时才清除该行。",
    ),
)
# The share that this cycle would add to the damage, in place of the block's most damaging one.
NO_GROUND_AIR_GROUND = Doubt(
    "no_ground_air_ground",
    Text("No ground-air-ground cycle", "缺少地空地循环"),
    Text(
        "Every block reaches both {peak:g} and {valley:g}, but no load case spans them. That cycle, in place "
        "of the block's most damaging one, would add {share:.0%} to the damage. If the load does pass from "
        "one to the other, as in a flight, enter that cycle in place of the most damaging one.",
        "每个谱块都达到 {peak:g} 和 {valley:g}，却没有载荷情况跨越二者。以该循环代替块中损伤最大的一次循环，"
        "损伤将增加 {share:.0%}。若载荷确实在二者之间往返（如一次飞行），请作此替换。",
    ),
    low=0.1,
)
_LONG_LIVES = Text(
    "{share:.0%} of the damage comes from lives above {end:.0f} cycles. The S-N line was extended to them, "
    "which is cautious.",
    "{share:.0%} 的损伤来自 {end:.0f} 次以上的寿命。S-N 直线已延长至此，这是偏保守的。",
)
_AWAITED = Text(
    "A load case has a name but no numbers. Complete its row. Clear it only if that load does not occur.",
    "有载荷情况只有名称而没有数值。请补全该行；只有该载荷不出现时才清除它。",
)
_TITLE = Text("Spectrum", "载荷谱")
_CASE, _COUNT = Text("Load case", "载荷情况"), Text("Cycles per block", "每块循环数")
_S_MAX, _S_MIN = symbol("σmax"), symbol("σmin")
_LEVELS = 30


def add_spectrum(layout: Layout, filling: Filling) -> Table:
    """Needs `stress_unit` and `frf`.

    Gives the columns `high`, `low` and `cycles`, and `spectrum_rows`, `spectrum_awaited`, `highest_peak`,
    `lowest_valley` and `reliability_frf`.
    """
    entries = [
        Entry("label", "labels", _CASE, 130, style="@"),
        Entry("typed_high", "s_max", with_unit(_S_MAX, STRESS_UNIT), 64, ANY_NUMBER),
        Entry("typed_low", "s_min", with_unit(_S_MIN, STRESS_UNIT), 64, ANY_NUMBER),
        Entry("typed_cycles", "cycles", _COUNT, 84, NOT_NEGATIVE),
    ]
    rules = [
        Rule(f"OR([@high]={UNREAD},[@low]={UNREAD},[@cycles]={UNREAD})", PLAIN_NUMBER),
        Rule(
            "OR(COUNT([@high],[@low],[@cycles])={1,2})",
            Text("A stress or the cycles are missing. Complete the row.", "缺少应力或循环数。请补全该行。"),
        ),
        Rule(
            "N([@low])>N([@high])",
            Text("σmin is above σmax. Check that they are not swapped.", "σmin 大于 σmax。请检查是否颠倒。"),
        ),
        Rule("N([@cycles])<0", Text("The cycles are negative. Correct them.", "循环数为负。请改正。")),
    ]
    columns = [
        *read_column("high", "typed_high", STRESS_UNIT),
        *read_column("low", "typed_low", STRESS_UNIT),
        *read_column("cycles", "typed_cycles", NO_UNIT),
        Column("listed", 'N([above:listed])+IF([@high]="",0,1)'),
    ]
    layout.steps += [
        Step(
            "spectrum_rows", "MAX(spectrum_listed)", Text("Rows of the spectrum", "载荷谱行数"), always=True
        ),
        Step("spectrum_awaited", 'SUMPRODUCT((TRIM(spectrum_label)<>"")*(spectrum_high=""))', always=True),
        Step("highest_peak", 'IF(spectrum_rows>0,MAX(spectrum_high),"")', always=True),
        Step("lowest_valley", 'IF(spectrum_rows>0,MIN(spectrum_low),"")', always=True),
        Step("reliability_frf", 'IF(frf="",1,frf)', FRF.label, "FRF"),
    ]
    layout.notes.append(Check("spectrum_awaited>0", _AWAITED))
    layout.doubts += [
        raised(FRF_BLANK, 'AND(frf="",blocks<>"")').only("verdict"),
        raised(ZERO_CYCLES, "COUNTIF(spectrum_cycles,0)>0"),
    ]
    rows = filling.room("spectrum", "in_s_max")
    return Table(
        "spectrum", rows, columns, _TITLE, entries, rules, ("typed_high", "typed_low", "typed_cycles")
    )


def spectrum_counted() -> list[Words]:
    """The pieces of "5 load cases, 44 cycles, from −30 to 118 MPa"."""
    return [
        number_of_things("spectrum_rows", "{n} load case, ", "{n} load cases, ", "载荷情况 {n} 个，"),
        number_of_things("ROUND(SUM(spectrum_cycles),3)", "{n} cycle", "{n} cycles", "循环 {n} 次"),
        Say(
            Text(", from {low:g} to {high:g} {unit}", "，应力 {low:g} 至 {high:g} {unit}"),
            low="N(lowest_valley)",
            high="N(highest_peak)",
            unit=STRESS_UNIT,
        ),
    ]


def margin_verdict(label: Text) -> Verdict:
    """Needs `out_margin`."""
    cases = [("spectrum_awaited>0", DATA_MISSING), ("out_margin>=0", PASS), ("TRUE", FAIL)]
    return Verdict("verdict", label, "ISNUMBER(out_margin)", cases)


MARGIN_IN_PERCENT = beside("100*out_margin", "0", "1")


def margin_conclusion() -> Words:
    """Needs `blocks`, and the verdict on the margin."""
    factor = Either("reliability_frf<>1", Say(symbol(" × FRF {frf}"), frf="reliability_frf"))
    goal = Say(Text("{blocks} blocks{factor}", "{blocks} 块{factor}"), blocks="blocks", factor=factor)
    outcomes = (
        Text(", so the required life of {goal} is met", "，满足寿命要求 {goal}"),
        Text(", so the required life of {goal} is not met", "，不满足寿命要求 {goal}"),
        Text(
            ", but there is no verdict yet on the required life of {goal}", "，但对寿命要求 {goal} 尚无结论"
        ),
    )
    return judged("verdict", *(Say(outcome, goal=goal) for outcome in outcomes))


def _add_once_a_block(layout: Layout, table: Table) -> None:
    """Gives `once_high`, `once_low` and `once_amplitude`: the extremes that a block reaches at least once.

    Rows of rare flights have less than one cycle. How many such rows to pass over is found by halving.
    """
    halvings, columns = table.rows.bit_length(), []
    for name, pick, beyond in (("high", "LARGE", ">="), ("low", "SMALL", "<="), ("amplitude", "LARGE", ">=")):
        values, passed = f"spectrum_{name}", f"N([above:{name}])"
        trial = f"{passed}+2^({halvings}-[@row])"
        rare = f"SUMPRODUCT(--({values}{beyond}{pick}({values},{{}})),spectrum_cycles)<0.999999"
        tried = f"IF({rare.format(trial)},{trial},{passed})"
        columns.append(Column(name, f"IFERROR(IF(rare_{name},{tried},0),{passed})"))
        layout.steps += [
            Step(f"rare_{name}", rare.format(1)),
            Step(f"once_{name}", f"{pick}({values},1+INDEX(passed_{name},{halvings}))"),
        ]
    layout.tables.append(Table("passed", halvings, columns))


def add_damage_doubts(layout: Layout, table: Table, scale: str = "1", counts: str = "TRUE") -> None:
    """Needs `rated_amplitude`, and the columns `amplitude` and `damage`, of the detail that is judged.

    That detail's stresses are at `scale`. A cycle does damage if it `counts`, with {0} for its amplitude.
    """
    line, doubt, lowest_ratio = doubts.OFF_THE_LINE, doubts.DAMAGE_OFF_THE_LINE, doubts.COMPRESSION.low

    def over_rows(test: str, column: str = "damage") -> str:
        return f"SUMPRODUCT(--({test}),spectrum_{column})"

    def damage_of_one(amplitude: str) -> str:
        return f"IF({counts.format(amplitude)},({amplitude}/rated_amplitude)^exponent/100000,0)"

    shares = {
        "short_share": (
            f"spectrum_amplitude>{amplitude_at(f'{line.low:.0f}')}",
            Text("Damage from lives below the line", "过短寿命的损伤占比"),
            f"N < {line.low:.0f}",
        ),
        "long_share": (
            f"spectrum_amplitude<{amplitude_at(f'{line.high:.0f}')}",
            Text("Damage from lives above the line", "过长寿命的损伤占比"),
            f"N > {line.high:.0f}",
        ),
        "compressed_share": (
            holds(f"spectrum_low<{lowest_ratio}*spectrum_high"),
            Text("Damage from compression", "受压行的损伤占比"),
            f"R < {lowest_ratio}",
        ),
    }
    layout.steps += [
        Step(name, f"{over_rows(test)}/SUM(spectrum_damage)", label, equation, PERCENT)
        for name, (test, label, equation) in shares.items()
    ]
    _add_once_a_block(layout, table)
    rare = "spectrum_amplitude>once_amplitude"
    layout.steps += [
        Step("span_amplitude", f"{scale}*(once_high-once_low)/2/(1-{scale}*(once_high+once_low)/2/s_m0)"),
        Step(
            "worst_cycle",
            f"{over_rows(rare)}+(1-{over_rows(rare, 'cycles')})*{damage_of_one('once_amplitude')}",
        ),
        Step("span_share", f"({damage_of_one('span_amplitude')}-worst_cycle)/SUM(spectrum_damage)"),
    ]
    none_on_the_line = "N(long_share)>1-1E-12"
    layout.notes.append(
        Check(
            f"AND(N(long_share)>{doubt.high},NOT({none_on_the_line}))",
            Say(_LONG_LIVES, share="long_share", end=line.high),
        )
    )
    layout.doubts += [
        raised(
            NO_GROUND_AIR_GROUND,
            f"N(span_share)>={NO_GROUND_AIR_GROUND.low}",
            peak="once_high",
            valley="once_low",
            share="span_share",
        ),
        raised(doubt, f"OR(N(short_share)>{doubt.low},{none_on_the_line})", share="short_share+long_share"),
        raised(doubts.COMPRESSION, f"N(compressed_share)>{doubts.COMPRESSION.high}"),
    ]


def exceedance_plot(layout: Layout) -> Chart:
    """Needs what `add_spectrum` gives."""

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
    return Chart(
        "exceedance",
        Say(Text("Exceedance of the spectrum ({unit})", "载荷谱的超越曲线（{unit}）"), unit=STRESS_UNIT),
        Axis(Text("Exceedances per block", "每块超越次数"), scale="decades"),
        Axis(Text("Stress", "应力")),
        [
            Series(Text("Peaks", "峰值"), levels, "[@above]", "[@peak]", "trace", NAVY),
            Series(Text("Valleys", "谷值"), levels, "[@below]", "[@valley]", "trace", ORANGE),
        ],
        "SUM(spectrum_cycles)>0,MAX(spectrum_fault)=0",
    )


def spectrum_listing(more: list[Printed]) -> Listing:
    """Formulas in `more` name a column as {column}."""
    columns = [
        Printed(_CASE, '{label}&""', "@", 192),
        Printed(_S_MAX, "{high}", "0.0##", 72, STRESS_UNIT),
        Printed(_S_MIN, "{low}", "0.0##", 72, STRESS_UNIT),
        Printed(Text("Cycles", "循环数"), "{cycles}", "General", 72, Text("per block", "每块")),
        *more,
    ]
    in_line = r"INDEX(spectrum_\1,MATCH({line},spectrum_listed,0))"
    listed = [
        column._replace(formula=re.sub(r"\{(\w+)\}", in_line, str(column.formula))) for column in columns
    ]
    return Listing(_TITLE, "spectrum_rows", listed, 20, (_TITLE,))
