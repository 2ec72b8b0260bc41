"""A load history: one column of stresses, read to the end of the file and counted into a spectrum."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.columns.history import may_be_counts
from xl_fatigue.importing.entries.numbers import NumberReader, proven_decimal_mark
from xl_fatigue.importing.entries.rows import is_aggregate, is_footnote, left_out
from xl_fatigue.importing.entries.tabular import Entries, notes_above, refuse_unknown_unit
from xl_fatigue.importing.grids.grid import MOST_TITLE_ROWS, Row, number_in, text_row
from xl_fatigue.importing.tables.by_numbers import Block
from xl_fatigue.importing.tables.channels import (
    OTHER_QUANTITY,
    SERIAL_NAME,
    SHORT_TIME_NAME,
    TIME_NAME,
    channels_of,
    is_clock,
    is_time,
)
from xl_fatigue.importing.tables.table import Table, listed
from xl_fatigue.importing.vocabulary.headers import WEAK, Header, is_name_or_unit, recognise, with_unit_of
from xl_fatigue.importing.vocabulary.layouts import HISTORY, LOAD_HISTORY
from xl_fatigue.method.checks import Array, Unreadable
from xl_fatigue.method.dfr.condensing import condensed
from xl_fatigue.method.dfr.counting import spectrum_count
from xl_fatigue.text import Refusal, Text

_MOST_POINTS = 1_000_000
_NUMBER_STARTS = frozenset("0123456789+-.")
# More rows than this make a workbook slow.
_MOST_EXACT_ROWS = 2000
_FIGURE = re.compile(r"\d ?([kmg]?pa|[kp]si)|(pa|[kp]si)\W*\d", re.I)
_BARE_STRESS = re.compile(pattern("stress|σ|sigma|应力"))

_EMPTY = Text(
    "Column {column} should hold the load history, but it is empty. Export the data again.",
    "{column}应为载荷历程，但该列为空。请重新导出数据。",
)
_NO_POINT = Text(
    'The row "{row}" is not a point of the load history. Correct it or delete it.',
    "“{row}”不是载荷历程中的一个点。请改正或删除该行。",
)
_TOO_LONG = Text(
    "The load history is too long: the limit is {most} points. Keep only its peaks and valleys, or split it.",
    "载荷历程过长：上限为 {most} 个点。请只保留峰谷值，或将其拆分。",
).format(most=_MOST_POINTS)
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


class _Points:
    def __init__(self, block: Block, index: int) -> None:
        self.table, self.index, self.first, self.width = block.table, index, block.columns[0], block.width
        self.last = max(self.table.titles, default=block.columns[-1]) if self.width > 1 else 0
        self.cells: list[object] = []
        self.lines = array("I")
        self.footnotes: list[Row] = []
        self.table.grid.refuse_damage()
        for row in self.table.body:
            self._add(row)
        # Most lines of a text are plainly points, and need no row.
        width, first = self.width if self.width == self.last + 1 else -1, self.first
        for line, fields in self.table.grid.unread_fields:
            is_plain = len(fields) == width and fields[first][:1] in _NUMBER_STARTS
            if is_plain and (cell := fields[index].strip()):
                self.cells.append(cell)
                self.lines.append(line)
            elif (row := text_row(line, fields)).cells:
                self._add(row)
            if len(self.cells) > _MOST_POINTS:
                break
        for row in islice(self.table.grid.unread, max(0, _MOST_POINTS + 1 - len(self.cells))):
            self._add(row)
        if len(self.cells) > _MOST_POINTS:
            raise Refusal(_TOO_LONG)
        if self.footnotes and self.footnotes[0].line < max(self.lines, default=0):
            raise self.footnotes[0].refusal(_NO_POINT)

    def _add(self, row: Row) -> None:
        lead, last = row.cells.get(self.first), max(row.cells)
        if isinstance(lead, str) and lead[0] not in _NUMBER_STARTS:
            if is_footnote(row) and len(self.footnotes) < MOST_TITLE_ROWS:
                return self.footnotes.append(row)
            if self.first != self.index and lead[0].isalpha():
                raise row.refusal(_NO_POINT)
        if row.formulas and is_aggregate(row, self.index):
            raise row.refusal(_NO_POINT)
        # Separators at the end of a line do not count.
        is_ragged = last > self.last or (last < self.last and row.field_count != self.width)
        if self.width and is_ragged and self.index in row.cells:
            raise self.table.ragged(row, self.last + 1)
        self.cells.append(row.cells.get(self.index))
        return self.lines.append(row.line)

    def has_gaps(self) -> bool:
        """A file that is double-spaced throughout has none."""
        return 0 < self.lines[-1] - self.lines[0] + 1 - len(self.lines) < len(self.lines) - 1

    def loads(self) -> Array:
        table, cells = self.table, self.cells
        if all(map(is_blank, cells)):
            raise table.header_row.refusal(_EMPTY, column=table.column(self.index))
        others = (cell for row in table.body for cell in row.cells.values() if number_in(cell) is not None)
        mark = proven_decimal_mark(cells) or proven_decimal_mark(others)
        reader = NumberReader(table, self.index, mark, cells)
        loads = array("d")
        try:
            reader.read(cells[0], table.body[0].formats.get(self.index, ""))
            loads.extend(reader.read_many(cells))
        except Unreadable as why:
            row = Row(self.lines[len(loads)], {}, sheet=table.grid.sheet)
            raise table.bad_cell(row, self.index, cells[len(loads)], why.text) from None
        # They take ten times the memory of the loads.
        cells.clear()
        return np.frombuffer(loads)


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
            raise table.header_row.refusal(_NO_POINT)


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
    if is_time(block, index):
        raise table.header_row.refusal(_TIMES, column=column)
    _refuse_load_as_header(table, index)
    points = _Points(block, index)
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
