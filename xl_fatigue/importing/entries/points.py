"""The points of a load history: one column of a table, read to the end of the file."""

from array import array
from itertools import islice

import numpy as np

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.importing.entries.numbers import NumberReader, proven_decimal_mark
from xl_fatigue.importing.entries.rows import is_aggregate, is_footnote
from xl_fatigue.importing.grids.cells import number_in
from xl_fatigue.importing.grids.grid import MOST_TITLE_ROWS, Row, text_row
from xl_fatigue.importing.tables.by_numbers import Block
from xl_fatigue.method.checks import Array, Unreadable
from xl_fatigue.text import Refusal, Text

MOST_POINTS = 1_000_000
_NUMBER_STARTS = frozenset("0123456789+-.")

_EMPTY = Text(
    "Column {column} should hold the load history, but it is empty. Export the data again.",
    "{column}应为载荷历程，但该列为空。请重新导出数据。",
)
NO_POINT = Text(
    'The row "{row}" is not a point of the load history. Correct it or delete it.',
    "“{row}”不是载荷历程中的一个点。请改正或删除该行。",
)
_TOO_LONG = Text(
    "The load history is too long: the limit is {most} points. Keep only its peaks and valleys, or split it.",
    "载荷历程过长：上限为 {most} 个点。请只保留峰谷值，或将其拆分。",
).format(most=MOST_POINTS)


class Points:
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
            if (
                len(fields) == width
                and fields[first][:1] in _NUMBER_STARTS
                and (cell := fields[index].strip())
            ):
                self.cells.append(cell)
                self.lines.append(line)
            elif (row := text_row(line, fields)).cells:
                self._add(row)
            if len(self.cells) > MOST_POINTS:
                break
        for row in islice(self.table.grid.unread, max(0, MOST_POINTS + 1 - len(self.cells))):
            self._add(row)
        if len(self.cells) > MOST_POINTS:
            raise Refusal(_TOO_LONG)
        if self.footnotes and self.footnotes[0].line < max(self.lines, default=0):
            raise self.footnotes[0].refusal(NO_POINT)

    def _add(self, row: Row) -> None:
        lead, last = row.cells.get(self.first), max(row.cells)
        if isinstance(lead, str) and lead[0] not in _NUMBER_STARTS:
            if is_footnote(row) and len(self.footnotes) < MOST_TITLE_ROWS:
                return self.footnotes.append(row)
            if self.first != self.index and lead[0].isalpha():
                raise row.refusal(NO_POINT)
        if row.formulas and is_aggregate(row, self.index):
            raise row.refusal(NO_POINT)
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
        reader = NumberReader(
            table, self.index, proven_decimal_mark(cells) or proven_decimal_mark(others), cells
        )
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
