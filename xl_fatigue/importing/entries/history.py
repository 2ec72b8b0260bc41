"""A load history: the column of a table that is a stress, counted into a spectrum."""

import re
from collections.abc import Iterator
from dataclasses import replace

from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.columns.history import may_be_counts
from xl_fatigue.importing.entries.points import NO_POINT, Points
from xl_fatigue.importing.entries.rows import left_out
from xl_fatigue.importing.entries.tabular import Entries, notes_above, refuse_unknown_unit
from xl_fatigue.importing.grids.grid import Row
from xl_fatigue.importing.tables.by_numbers import Block
from xl_fatigue.importing.tables.channels import (
    OTHER_QUANTITY,
    SERIAL_NAME,
    SHORT_TIME_NAME,
    TIME_NAME,
    channels_of,
    is_clock,
    is_stress,
)
from xl_fatigue.importing.tables.table import Table, listed
from xl_fatigue.importing.vocabulary.headers import WEAK, Header, is_name_or_unit, recognise, with_unit_of
from xl_fatigue.importing.vocabulary.layouts import HISTORY, LOAD_HISTORY
from xl_fatigue.method.checks import Array
from xl_fatigue.method.dfr.condensing import condensed
from xl_fatigue.method.dfr.counting import spectrum_count
from xl_fatigue.text import Text

# More rows than this make a workbook slow.
_MOST_EXACT_ROWS = 2000
_FIGURE = re.compile(r"\d ?([kmg]?pa|[kp]si)|(pa|[kp]si)\W*\d", re.I)
_BARE_STRESS = re.compile(pattern("stress|σ|sigma|应力"))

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
_FIRST_POINTS = Text(
    "The import took column {column} as the load history. Its first points were read as: {points} MPa.",
    "导入时把 {column}作为载荷历程。其最前面的几个点读作：{points} MPa。",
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
        is_other = titled.unknown or _FIGURE.search(text) or OTHER_QUANTITY.search(words(text))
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
    if index in block.table.told or any(is_clock(block, other, SHORT_TIME_NAME) for other in block.columns):
        return []
    others = [other for other in block.columns if other not in (index, *block.table.told)]
    return [
        other for other in others if may_be_counts(block, other) and not is_clock(block, other, SERIAL_NAME)
    ]


def read_history(block: Block, index: int) -> Entries:
    table, column, title = block.table, block.table.column(index), words(block.table.whole_title(index))
    if block.has_moments(index) or (TIME_NAME.search(title) and not is_stress(table, index)):
        raise table.header_row.refusal(_TIMES, column=column)
    _refuse_load_as_header(table, index)
    points = Points(block, index)
    doubts = [*_settle_unit(table, index, points.footnotes)]
    loads = points.loads()
    if loads.min() == loads.max():
        raise table.header_row.refusal(_FLAT, column=column)
    # A single ramp is one cycle, but only if the file leaves no room for a mix-up.
    may_be_ramp = _BARE_STRESS.search(title) and block.columns == [index] and not TIME_NAME.search(title)
    if loads.size > 2 and (loads[1:] >= loads[:-1]).all() and not may_be_ramp:
        raise table.header_row.refusal(_TIMES, column=column)
    if counts := _may_count_cycles(block, index):
        doubts.append(_MAY_BE_COUNTS.format(columns=listed(map(table.column, counts))))
    doubts += [_GAPS] * points.has_gaps()
    entries = _counted(loads, column, float(table.headers[index].factor or 1))
    if unused := [table.column(other) for other in channels_of(block) if other != index]:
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
    first = _FIRST_POINTS.format(column=column, points=", ".join(f"{load:.9g}" for load in loads[:4]))
    return Entries("spectrum", columns, notes, [first], is_condensed=is_condensed)
