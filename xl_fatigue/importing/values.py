"""The values of a table's entries, column by column."""

import re
import unicodedata
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.status import read_status
from xl_fatigue.cells.units import OTHER_TIMES, other_unit_in, pattern, words
from xl_fatigue.importing import statuses
from xl_fatigue.importing.entry import NumberReader, proven_decimal_mark
from xl_fatigue.importing.headers import Header
from xl_fatigue.importing.layouts import NUMERIC, Column
from xl_fatigue.importing.rows import Body
from xl_fatigue.importing.sources.grid import ERROR_VALUE, Row, lines_of, shown
from xl_fatigue.importing.sources.sheets import Uncalculated
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

T = TypeVar("T")

_CELL = Text('column {letter} ("{header}"): "{value}" {why}', "{letter} 列（“{header}”）：“{value}”{why}")
_UNCALCULATED = Text(
    "is a formula with no saved result. Open the file in a spreadsheet program, recalculate, and save it.",
    "是没有保存结果的公式。请用 Excel、WPS 或 LibreOffice 打开文件，重新计算后保存。",
)
_ERROR = Text("is an error value. Correct the cell.", "是错误值。请改正该单元格。")
_FORMAT = Text(
    "is shown with a unit or a sign that only its format ({format}) holds. "
    "Set the format to General, and put the unit into the header or the sign into the cell.",
    "所显示的单位或符号只存在于单元格格式（{format}）中。请改为“常规”格式，并把单位写进表头、把符号写进单元格。",
)
BLANK = Text("is blank. Enter a value, or delete the row.", "为空。请输入数值，或删除该行。")
_NO_VALUE = Text("Rows {rows} of the file have no {key}.", "文件第 {rows} 行没有{key}。")
_CONTRADICTION = Text(
    "the life is marked as a runout's, but the status says failed. Correct one of them.",
    "寿命标记为越出，但状态为破坏。请改正其中之一。",
)
_REMARKED = Text(
    'Rows {rows} of the file count as failed, but "{header}" has a remark such as "{value}". If a specimen '
    "did "
    "not break, change its status.",
    "文件第 {rows} 行按已破坏计，但“{header}”中写有“{value}”等。若试件并未破坏，请修改其状态。",
)
_DATE_AS_NAME = Text(
    "is a date; a name such as 1-2 may have been turned into one. Enter the name again as text.",
    "是日期；1-2 这样的编号可能被自动转成了日期。请按文本重新输入。",
)


def _text(cell: object, number_format: str) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        # The number 7 in the format 000 is the specimen 007.
        padding = len(number_format) if set(number_format) == {"0"} else 0
        return f"{cell:.15g}".zfill(padding)
    text = re.sub(r"[\x00-\x08\x0b-\x1f]", "", str(cell))
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


@lru_cache
def _holds_more(number_format: str, kind: str, factor: Decimal) -> bool:
    """Whether a cell's format shows a sign or a unit that its value does not have."""
    literal = "".join(re.findall(r'"[^"]*"|\\.|[>≥＞万]', re.sub(r"\[[^]]*]", "", number_format)))
    literal = re.sub(r'["\\]', "", literal)
    return bool(re.search("[>≥＞]", literal) or (factor == 1 and other_unit_in(literal, kind)))


def _less_unit_of_time(cell: object, header: Header) -> object:
    """The cell layer knows no unit of time. One that repeats the header's says nothing new."""
    unit = re.search(pattern(OTHER_TIMES), words(header.text)) if header.column.kind == "time" else None
    return cell.removesuffix(unit[0]) if unit and isinstance(cell, str) and not header.factor else cell


class Values:
    def __init__(self, body: Body) -> None:
        self.body, self.table, self.rows = body, body.table, body.entries
        self.notes: list[Text] = []
        self.survivors: set[int] = set()
        self.decimal_mark = proven_decimal_mark(row.cells.get(i) for row in self.rows for i in body.numeric)
        found = [column for column in body.layout.columns if column.key in body.at]
        self.columns = {column.key: self._column(column) for column in found}
        if body.layout.rows_are == "specimens":
            self._settle_statuses()
        if body.layout.rows_are == "readings":
            self._fill_down(*found[:2])
        for column in found:
            self._check_blanks(column)

    def _each(self, column: Column, read: Callable[[Row, object], T]) -> list[T]:
        index = self.body.at[column.key]
        values = []
        for row in self.rows:
            cell = row.cells.get(index, row.merged_down.get(index) if column.merges else None)
            try:
                if isinstance(cell, Uncalculated):
                    raise Unreadable(_UNCALCULATED)
                if ERROR_VALUE.fullmatch(str(cell)) and (
                    column.required or column.kind not in ("text", "date")
                ):
                    raise Unreadable(_ERROR)
                values.append(read(row, cell))
            except Unreadable as why:
                raise self._refusal(row, column, cell, why.text) from None
        return values

    def _refusal(self, row: Row, column: Column, cell: object, why: Text) -> Exception:
        index = self.body.at[column.key]
        value = "" if cell is None else shown(cell)
        return row.refusal(_CELL, value=value, why=why, **self.table.place(index))

    def _column(self, column: Column) -> list[object]:
        index = self.body.at[column.key]
        header = self.table.headers[index]
        lives = column.kind == "life" and self.body.layout.rows_are == "specimens"
        semicolons = self.table.grid.separator == ";"
        name = self.table.place(index)["name"]
        reader = NumberReader(
            column.kind, header.factor or Decimal(1), self.decimal_mark, semicolons, lives, name
        )
        some_say_no = column.kind == "status" and any(
            statuses.says_no(row.cells.get(index)) for row in self.rows
        )

        def read(row: Row, cell: object) -> object:
            if column.kind == "status":
                untested = is_blank(row.cells.get(self.body.at["cycles"]))
                return statuses.status_under(header.text, name, cell, some_say_no or untested)
            if is_blank(cell):
                return None
            number_format = row.formats.get(index, "")
            if column.kind in NUMERIC:
                if number_format and _holds_more(number_format, column.kind, reader.factor):
                    raise Unreadable(_FORMAT.format(format=number_format))
                number, survivor = reader.read(_less_unit_of_time(cell, header))
                self.survivors |= {row.line} if survivor else set()
                return number
            if isinstance(cell, datetime) and column.required:
                raise Unreadable(_DATE_AS_NAME)
            return (
                cell if column.kind == "date" and isinstance(cell, datetime) else _text(cell, number_format)
            )

        return self._each(column, read)

    def _settle_statuses(self) -> None:
        texts = {index for row in self.rows for index in row.cells} - {*self.body.numeric, self.body.name_at}
        texts -= {self.body.at.get("status"), *(self.table.told.keys() - self.table.headers.keys())}
        settled: list[object] = []
        remarked: dict[int, list[Row]] = {}
        for row, given in zip(self.rows, self.columns.get("status", [None] * len(self.rows)), strict=True):
            survivor = row.line in self.survivors
            if survivor and given == "failed":
                raise row.refusal(_CONTRADICTION)
            status = read_status(given) or ("runout" if survivor else None)
            settled.append(status)
            for index in texts & row.cells.keys():
                cell, is_remark = row.cells[index], index == self.body.at.get("remarks")
                if not is_blank(cell) and statuses.may_mean_unbroken(str(cell), status, is_remark):
                    remarked.setdefault(index, []).append(row)
        for index, rows in remarked.items():
            said = {"rows": lines_of(rows), "value": shown(rows[0].cells[index])}
            self.body.doubts.append(_REMARKED.format(**said, **self.table.place(index)))
        if "status" in self.columns or self.survivors:
            self.columns["status"] = settled

    def _fill_down(self, *columns: Column) -> None:
        for values in (self.columns[column.key] for column in columns):
            for position in range(1, len(values)):
                if values[position] is None:
                    values[position] = values[position - 1]

    def _check_blanks(self, column: Column) -> None:
        """A life or a reading may be still to come. What places it in the analysis may not."""
        rows_are = self.body.layout.rows_are
        blank = [position for position, value in enumerate(self.columns[column.key]) if value is None]
        measured = [self.columns[key] for key in ("cycles", "t", "a") if key in self.columns]
        if not (column.required and blank):
            return
        for position in blank:
            placed = column.merges and any(values[position] is not None for values in measured)
            if placed or rows_are == "spectrum" or (rows_are == "readings" and len(blank) == len(self.rows)):
                raise self._refusal(self.rows[position], column, None, BLANK)
        rows = lines_of([self.rows[position] for position in blank])
        self.notes.append(_NO_VALUE.format(rows=rows, key=Text(column.key, column.chinese)))
