"""A load history: the column of a table that is a stress, counted into a spectrum."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.by_numbers import Block
from xl_fatigue.importing.entries import Entries, notes_above, refuse_unknown_unit
from xl_fatigue.importing.headers import (
    WEAK,
    Header,
    inconvertible,
    is_name_or_unit,
    recognise,
    with_unit_of,
)
from xl_fatigue.importing.layouts import HISTORY, LOAD_HISTORY, LOAD_KEYS, SPECTRUM
from xl_fatigue.importing.points import NO_POINT, Points
from xl_fatigue.importing.rows import left_out
from xl_fatigue.importing.sources.grid import FIRST_ROWS, Row
from xl_fatigue.importing.table import Table, listed
from xl_fatigue.method.checks import Array
from xl_fatigue.method.dfr.condensing import condensed
from xl_fatigue.method.dfr.counting import spectrum_count
from xl_fatigue.text import Text

# More rows than this make a workbook slow.
_MOST_EXACT_ROWS = 2000
_TIME = re.compile(pattern("time( stamp)?|date( time)?|seconds?|时间|时刻|日期"))
# These are names of a clock only if the column never falls.
_SHORT_TIME = re.compile(pattern("t|(s|sec|ms)$"))
_SERIAL = re.compile(pattern("index|point|sample|step|no|#|序号|点号"))
_OF_A_SPECTRUM = re.compile(pattern("max|min|range|amplitude|mean|cycles?|count|life|最[大小]|幅|次数|寿命"))
_OTHER_QUANTITY = re.compile(pattern("pressure|modulus|ratio|rate|intensity|压[力强]|[油液气]压|模量|应力比"))
_FIGURE = re.compile(r"\d ?([kmg]?pa|[kp]si)|(pa|[kp]si)\W*\d", re.I)
_BARE_STRESS = re.compile(pattern("stress|σ|sigma|应力"))

_WHICH = Text(
    "The file seems to be a load history, but it does not say which column is the stress to count. Add one "
    "of these options: {options}.",
    "该文件像是载荷历程，但未表明应对哪一列应力计数。请加上以下选项之一：{options}。",
)
_OPTION = Text('--column "{name}=history"', '--column "{name}=载荷历程"')
_NO_HEADER = Text(
    "The numbers have no header, so it is not clear what the columns hold. If they are a spectrum, name each "
    'column by its letter, as in --column "LETTER=cycles". If one column is a load history, add the option '
    "for it: {options}.",
    "数字上方没有表头，无法确定各列的含义。若是载荷谱，请按列字母逐列指明，"
    '如 --column "列字母=循环次数"；若某一列是载荷历程，请加上对应的选项：{options}。',
)
_TIMES = Text(
    "Column {column} holds times, or numbers that only rise, so it is not a load history. Export the data "
    "with a column of stresses, and give that column a header.",
    "{column}是时间或只增不减的数，不是载荷历程。请导出含应力列的数据，并给该列加上表头。",
)
_FLAT = Text(
    "The load history in column {column} needs at least two different loads. Export the data again.",
    "{column}的载荷历程至少需要两个不同的载荷值。请重新导出数据。",
)
_COUNTED = Text(
    "The spectrum was counted from the load history in column {column}, multiplied by {factor:g} to give "
    "MPa. It has {points} points, from {low:g} to {high:g} MPa. The whole history is one block, which "
    "repeats. Rainflow counting by ASTM E1049, starting and ending at the highest peak, gave {cycles:g} "
    "cycles in {rows} rows.",
    "载荷谱由 {column}的载荷历程计数得到，数值已乘以 {factor:g} 换算为 MPa。历程有 {points} 个点，"
    "范围为 {low:g} 至 {high:g} MPa。整个历程为一个重复的谱块。按 ASTM E1049 雨流法，"
    "从最高峰起、至最高峰止计数，得 {cycles:g} 个循环，共 {rows} 行。",
)
_CONDENSED = Text(
    "The cycles were condensed to {rows} rows on a grid of amplitude and mean, which can only raise the "
    "damage. It rose by {rise:.2%} at most, for aluminium or titanium at a stress scale of 1.",
    "这些循环已按幅值和均值网格压缩为 {rows} 行，损伤只会增大。"
    "对铝合金或钛合金、应力系数为 1 时，损伤最多增大 {rise:.2%}。",
)
_UNUSED = Text("These columns of the file were not used: {columns}.", "文件中的以下各列未使用：{columns}。")
_NO_UNIT = Text(
    "The load history in column {column} states no unit, and was taken as stress in MPa. Check that it is.",
    "{column}的载荷历程未标明单位，已按应力（MPa）导入。请核对是否如此。",
)
_UNIT_OF_TITLE = Text(
    'The load history in column {column} states no unit, so the unit in the title "{title}" was used. Check '
    "that it is the unit of this column.",
    "{column}的载荷历程未标明单位，因此采用了标题“{title}”中的单位。请核对它是否为该列的单位。",
)
_MAY_BE_COUNTS = Text(
    "The file has no column of times that rise, and these columns were not used: {columns}. Check that each "
    "row is one point, in the order of time, and that none of these columns counts cycles.",
    "文件中没有递增的时间列，且以下各列未使用：{columns}。请核对每行是按时间排列的一个点，"
    "且这些列都不是循环次数。",
)
_GAPS = Text(
    "The load history has blank lines, which were skipped. Check that no peak is missing.",
    "载荷历程中有空行，已跳过。请核对是否漏掉了峰值。",
)


def _is_clock(block: Block, index: int, *names: re.Pattern[str]) -> bool:
    title, numbers = words(block.table.whole_title(index)), block.numbers(index)
    if block.has_moments(index) or (not title and index == block.columns[0] != block.columns[-1]):
        return block.rises(index)
    is_named = _TIME.search(title) or any(name.match(title) for name in names)
    return bool(is_named) and len(set(numbers)) > 1 and all(a <= b for a, b in pairwise(numbers))


def _channels(block: Block) -> list[int]:
    """The columns of numbers that are no times, and that --column has given no other meaning."""
    return [
        index
        for index in block.columns
        if index not in block.table.told
        and not _is_clock(block, index, _SHORT_TIME, _SERIAL)
        and (_is_stress(block.table, index) or not _TIME.search(words(block.table.whole_title(index))))
    ]


def _is_stress(table: Table, index: int) -> bool:
    header = table.headers.get(index)
    return bool(header and header.column is LOAD_HISTORY and not _OTHER_QUANTITY.search(words(header.text)))


def _may_be_counts(block: Block, index: int) -> bool:
    title = block.table.whole_title(index)
    has_unit = re.search(r"[(（\[]", title) or inconvertible(title, "stress")
    return not has_unit and min(block.numbers(index), default=-1) >= 0


def may_be_history(block: Block) -> bool:
    """Not if a header belongs to a spectrum, which must never pass for a history."""
    for index in _channels(block):
        title = block.table.whole_title(index)
        header = recognise((title,), SPECTRUM.columns)
        is_known = header and (header.column.key in (*LOAD_KEYS, "cycles") and not header.unknown)
        if header and is_known and (header.certainty != WEAK or len(block.columns) > 1):
            return False
        if _OF_A_SPECTRUM.search(words(title)) and not inconvertible(title, "stress"):
            return False
    return True


def _stress_column(block: Block) -> int:
    table, channels = block.table, _channels(block)
    told = [index for index in sorted(table.told & table.headers.keys()) if _is_stress(table, index)]
    stresses = [index for index in table.headers if _is_stress(table, index)]
    # An empty column of stresses is a fault, unless there is another.
    stresses = [index for index in stresses if index in channels] or stresses
    possible = [index for index in channels if not inconvertible(table.whole_title(index), "stress")]
    found = told or stresses or possible or channels or block.columns[-1:]
    # With no header, a short column that rises beside positive numbers may be the bins of a histogram.
    may_be_bins = (
        not (told or table.titles or len(block.columns) == 1 or block.has_moments(block.columns[0]))
        and len(table.grid.rows) < FIRST_ROWS
        and _may_be_counts(block, found[0])
    )
    if len(found) == 1 and not may_be_bins and (told or found[0] not in table.told):
        return found[0]
    if told[1:]:
        raise table.two_columns(told[0], told[1], LOAD_HISTORY)
    offered = [index for index in found if not block.rises(index)] or found
    options = listed(_OPTION.format(name=table.name(index)) for index in offered)
    raise table.header_row.refusal(_WHICH if table.titles else _NO_HEADER, options=options)


def _settle_unit(table: Table, index: int, footnotes: list[Row]) -> Iterator[Text]:
    """Gives the column its header, and yields the doubt about its unit."""
    title, column = table.whole_title(index), table.column(index)
    header = table.headers.setdefault(index, with_unit_of(title, Header(LOAD_HISTORY, title, WEAK)))
    refuse_unknown_unit(table, index)
    if header.factor:
        return
    is_doubtful = not _BARE_STRESS.fullmatch(words(title))
    for row in [*reversed(table.grid.rows[: table.start]), *footnotes]:
        text = row.whole().replace(" | ", " ")
        titled = with_unit_of(text, header)
        # A line that gives a figure, as "Yield stress (ksi) 70" does, is about something else.
        is_other = titled.unknown or _FIGURE.search(text) or _OTHER_QUANTITY.search(words(text))
        if titled.factor and not is_other:
            table.headers[index] = titled
            if is_doubtful or not (titled.factor == 1 or is_name_or_unit(text, HISTORY.columns)):
                yield _UNIT_OF_TITLE.format(column=column, title=row.text())
            return
        is_doubtful |= bool(titled.unknown) or titled.factor not in (None, 1)
    if is_doubtful:
        yield _NO_UNIT.format(column=column)


def _refuse_load_as_header(table: Table, index: int) -> None:
    """A first load that is mistyped, such as l80 under "stress", must not be taken as the header."""
    is_odd = re.match(r"[+-]?\d" if index in table.headers else r".*\d", table.title(index))
    if is_odd and table.start and len(table.titles) == 1 and index not in table.told:
        above = table.grid.rows[table.start - 1].whole()
        if recognise((above,), table.layout.columns):
            raise table.header_row.refusal(NO_POINT)


def _may_count_cycles(block: Block, index: int) -> list[int]:
    """The other columns that could make a spectrum of a file with no clock."""
    if index in block.table.told or any(_is_clock(block, other, _SHORT_TIME) for other in block.columns):
        return []
    others = [other for other in block.columns if other not in (index, *block.table.told)]
    return [
        other for other in others if _may_be_counts(block, other) and not _is_clock(block, other, _SERIAL)
    ]


def read_history(block: Block) -> Entries:
    table, index = block.table, _stress_column(block)
    column, title = table.column(index), words(table.whole_title(index))
    if block.has_moments(index) or (_TIME.search(title) and not _is_stress(table, index)):
        raise table.header_row.refusal(_TIMES, column=column)
    _refuse_load_as_header(table, index)
    points = Points(block, index)
    doubts = [*_settle_unit(table, index, points.footnotes)]
    loads = points.loads()
    if loads.min() == loads.max():
        raise table.header_row.refusal(_FLAT, column=column)
    # A single ramp is one cycle, but only if the file leaves no room for a mix-up.
    may_be_ramp = _BARE_STRESS.search(title) and block.columns == [index] and not _TIME.search(title)
    if loads.size > 2 and (loads[1:] >= loads[:-1]).all() and not may_be_ramp:
        raise table.header_row.refusal(_TIMES, column=column)
    if counts := _may_count_cycles(block, index):
        doubts.append(_MAY_BE_COUNTS.format(columns=listed(map(table.column, counts))))
    doubts += [_GAPS] * points.has_gaps()
    entries = _counted(loads, column, float(table.headers[index].factor or 1))
    if unused := [table.column(other) for other in _channels(block) if other != index]:
        entries.notes.append(_UNUSED.format(columns=listed(unused)))
    entries.notes += [*table.grid.notes, *notes_above(table), *map(left_out, points.footnotes)]
    return replace(entries, doubts=doubts)


def _counted(loads: Array, column: Text, factor: float) -> Entries:
    exact = spectrum_count(loads)
    figures = {"points": loads.size, "low": loads.min(), "high": loads.max(), "cycles": exact[:, 2].sum()}
    notes = [_COUNTED.format(column=column, factor=factor, rows=len(exact), **figures)]
    rows, rise = condensed(exact) if len(exact) > _MOST_EXACT_ROWS else (exact, 0)
    is_condensed = len(rows) < len(exact)
    notes += [_CONDENSED.format(rows=len(rows), rise=rise)] * is_condensed
    columns = dict(zip(("s_max", "s_min", "cycles"), rows.T.tolist(), strict=True))
    return Entries(columns, notes, is_condensed=is_condensed)
