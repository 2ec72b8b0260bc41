"""The values of a table's entries, column by column."""

import re
import unicodedata
from collections.abc import Callable
from datetime import datetime

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.units import OTHER_TIMES, pattern, words
from xl_fatigue.importing.entries.numbers import BLANK, NumberReader, proven_decimal_mark, refuse_no_value
from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.entries.statuses import StatusReader, settle_statuses
from xl_fatigue.importing.grids.grid import Row, lines_of
from xl_fatigue.importing.vocabulary.layouts import NUMERIC, Column
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_NO_VALUE = Text(
    'These rows of the file have no value for "{key}": {rows}.', "文件中以下各行没有“{key}”的值：{rows}。"
)
_DATE_AS_NAME = Text(
    "is a date. A name such as 1-2 may have been turned into a date. Enter the name again as text.",
    "是日期。1-2 这样的编号可能被自动转成了日期。请按文本重新输入编号。",
)


def _text(cell: object, number_format: str) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        # The number 7 in the format 000 is the specimen 007.
        padding = len(number_format) if set(number_format) == {"0"} else 0
        return f"{cell:.15g}".zfill(padding)
    text = re.sub(r"[\x00-\x08\x0b-\x1f]", "", str(cell))
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


class Values:
    def __init__(self, body: Body) -> None:
        self.body, self.table, self.rows = body, body.table, body.entries
        self.survivors: set[int] = set()
        self.decimal_mark = proven_decimal_mark(row.cells.get(i) for row in self.rows for i in body.numeric)
        self.columns = {key: self._column(index) for key, index in body.at.items()}
        if self.table.layout.rows_are == "specimens":
            settle_statuses(body, self.columns, self.survivors)
        if self.table.layout.rows_are == "readings":
            self._fill_down("specimen", "stress")
        for index in body.at.values():
            if index not in self.table.side_by_side:
                self._check_blanks(self.table.headers[index].column)

    def _column(self, index: int) -> list[object]:
        column = self.table.headers[index].column
        cells = [
            row.cells.get(index, row.merged_down.get(index) if column.merges else None) for row in self.rows
        ]
        read, values = self._reader(column, index, cells), []
        for row, cell in zip(self.rows, cells, strict=True):
            try:
                refuse_no_value(cell, errors_too=column.required or column.kind not in ("text", "date"))
                values.append(None if is_blank(cell) and column.kind != "status" else read(row, cell))
            except Unreadable as why:
                raise self.table.bad_cell(row, index, cell, why.text) from None
        return values

    def _reader(self, column: Column, index: int, cells: list[object]) -> Callable[[Row, object], object]:
        if column.kind == "status":
            statuses = StatusReader(self.table, index, cells)
            self.body.notes += statuses.notes()
            return lambda row, cell: statuses.read(cell, not is_blank(row.cells.get(self.body.at["cycles"])))
        header, numbers = self.table.headers[index], NumberReader(self.table, index, self.decimal_mark, cells)
        is_time = column.kind == "time" and not header.factor
        unit_of_time = re.search(pattern(OTHER_TIMES), words(header.text)) if is_time else None

        def number(row: Row, cell: object) -> float:
            # The cell layer knows no unit of time. One that repeats the header's says nothing new.
            bare = cell.removesuffix(unit_of_time[0]) if unit_of_time and isinstance(cell, str) else cell
            value, survivor = numbers.read(bare, row.formats.get(index, ""))
            self.survivors |= {row.line} if survivor else set()
            return value

        def text(row: Row, cell: object) -> object:
            if isinstance(cell, datetime) and column.required:
                raise Unreadable(_DATE_AS_NAME)
            is_date = column.kind == "date" and isinstance(cell, datetime)
            return cell if is_date else _text(cell, row.formats.get(index, ""))

        return number if column.kind in NUMERIC else text

    def _fill_down(self, *keys: str) -> None:
        for values in (self.columns.get(key, []) for key in keys):
            for position in range(1, len(values)):
                if values[position] is None:
                    values[position] = values[position - 1]

    def _check_blanks(self, column: Column) -> None:
        """A life or a reading may be still to come. What places it in the analysis may not."""
        rows_are = self.table.layout.rows_are
        blank = [position for position, value in enumerate(self.columns[column.key]) if value is None]
        measured = [self.columns[key] for key in ("cycles", "t", "a") if key in self.columns]
        # Readings may have no stress at all, and the workbook then asks for it.
        is_needed = column.required or (column.key == "stress" and len(blank) < len(self.rows))
        if not (is_needed and blank):
            return
        for position in blank:
            placed = column.merges and any(values[position] is not None for values in measured)
            if placed or rows_are == "spectrum" or (rows_are == "readings" and len(blank) == len(self.rows)):
                raise self.table.bad_cell(self.rows[position], self.body.at[column.key], None, BLANK)
        rows = lines_of([self.rows[position] for position in blank])
        self.body.notes.append(_NO_VALUE.format(rows=rows, key=column.title))
