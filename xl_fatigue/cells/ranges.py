"""One argument's cells: their shape, the numbers in them, and how to name one in a message."""

import datetime
import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain
from numbers import Real

import numpy as np

from xl_fatigue.cells.errors import UNREADABLE, CellError, Refused, Value
from xl_fatigue.cells.numbers import is_blank, read_life, read_number, tidy
from xl_fatigue.cells.parameters import Quantity
from xl_fatigue.cells.status import is_status_text
from xl_fatigue.method.checks import Array, Unreadable
from xl_fatigue.text import Text

MAX_ENTRIES = 1_048_576

_SEQUENCES = (list, tuple)
_NUMBER_TYPES = {float, int, np.float64}
_QUICK_TYPES = {*_NUMBER_TYPES, type(None)}
_ERROR_TEXT = re.compile(r"#(N/A|NAME\?|GETTING_DATA|(DIV/0|VALUE|NUM|REF|NULL|SPILL|CALC|FIELD|BLOCKED)!)")
# These have no digit, yet stand for a value, so they are no header.
_NO_HEADER = re.compile(
    r"[+-]?(nan|inf|infinity|∞)|n/?a|null|none|[#?]+|[>≥]?[〇零一二两三四五六七八九十百千万亿点]+次?",
    re.IGNORECASE,
)

_POINT_OR_THOUSANDS = re.compile(r"[>≥= ]*[1-9][0-9]{0,2}\.[0-9]{3}[ +]*")

_AMBIGUOUS_POINT = Text(
    "is text in which the point may be a thousands mark. Enter it as a number, with no thousands mark.",
    "是文本，其中的点可能是千位分隔符。请按数字输入，不加千位分隔符。",
)
_TOO_MANY = Text(
    "has more than 1,048,576 entries. Select only the cells that hold data.",
    "超过 1,048,576 项。请只选择有数据的单元格。",
)
_RAGGED = Text("its rows differ in length. Pass a rectangular range.", "各行长度不同。请传入矩形区域。")
_IS_ERROR = Text("is an error cell. Correct that cell first.", "是错误值。请先改正该单元格。")
_IS_DATE = Text(
    "is a date or a time, not a number. Set the cell's format to General, and enter the number again.",
    "是日期或时间，不是数字。请把单元格格式设为“常规”后重新输入。",
)
_IS_BOOLEAN = Text("is TRUE or FALSE, not a number. Enter a number.", "是逻辑值，不是数字。请输入数字。")
_NOT_FINITE = Text("is not a finite number. Enter a number.", "不是有限的数。请输入数字。")
_ROW = Text("{name}, row {row} of the range", "{name}（区域第 {row} 行）")
_COLUMN = Text("{name}, column {column} of the range", "{name}（区域第 {column} 列）")
_CELL = Text("{name}, row {row} column {column} of the range", "{name}（区域第 {row} 行第 {column} 列）")


def shown(value: object) -> str:
    if isinstance(value, CellError):
        return value.code
    if isinstance(value, int) and value.bit_length() > 1000:
        return "∞"
    words = f"{value:.12g}" if isinstance(value, float) else str(value)
    words = words if len(words) <= 40 else words[:39] + "…"
    return f'"{words}"' if isinstance(value, str) else words


def error_code(cell: object) -> str | None:
    """The code of an error cell, or of an error that was pasted as text."""
    if isinstance(cell, CellError):
        return cell.code
    return cell.strip() if isinstance(cell, str) and _ERROR_TEXT.fullmatch(cell.strip()) else None


def may_be_header(cell: object) -> bool:
    if not isinstance(cell, str) or any(map(str.isdigit, cell)):
        return False
    return not (is_status_text(cell) or error_code(cell) or _NO_HEADER.fullmatch(tidy(cell)))


@dataclass
class Numbers:
    """The numbers of a range, cell for cell. NaN stands wherever there is none."""

    values: Array
    headers: set[int] = field(default_factory=set)
    problems: dict[int, CellError] = field(default_factory=dict)
    survivors: set[int] = field(default_factory=set)

    def refuse_problems(self) -> None:
        for problem in self.problems.values():
            raise Refused(problem)


class Range:
    """The cells of one argument, row by row. A lone value is a range of one that `is_single`."""

    def __init__(self, name: str, given: object) -> None:
        self.name = name
        self.width = 1
        if isinstance(given, np.ndarray):
            self._refuse_size(given.size)
            given = given.tolist()
        self.is_single = not isinstance(given, _SEQUENCES)
        self.cells: list[object] = list(given) if isinstance(given, _SEQUENCES) else [given]
        self._refuse_size(len(self.cells))
        self.types = set(map(type, self.cells))
        if not self.types.isdisjoint(_SEQUENCES):
            self._join_rows()

    def _refuse_size(self, size: int) -> None:
        if size > MAX_ENTRIES:
            raise Refused(self.error(UNREADABLE, _TOO_MANY))

    def _join_rows(self) -> None:
        rows: list[list[object]] = self.cells  # type: ignore[assignment]
        if not self.types <= {list, tuple} or len(set(map(len, rows))) > 1:
            raise Refused(self.error(UNREADABLE, _RAGGED))
        self._refuse_size(len(rows) * len(rows[0]))
        self.width = len(rows[0]) or 1
        self.cells = list(chain.from_iterable(rows))
        self.types = set(map(type, self.cells))

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def is_block(self) -> bool:
        return 1 < self.width < len(self.cells)

    @property
    def is_empty(self) -> bool:
        return all(map(is_blank, self.cells))

    def shaped(self, values: list[Value]) -> list[list[Value]]:
        """One value for each of its cells, as rows of its own width."""
        if self.width == 1:
            return [[value] for value in values]
        return [values[start : start + self.width] for start in range(0, len(values), self.width)]

    def place(self, index: int | None) -> Text:
        if index is None or len(self.cells) <= 1:
            return Text(self.name, self.name)
        row, column = divmod(index, self.width)
        words = _CELL if self.is_block else _ROW if self.width == 1 else _COLUMN
        return words.format(name=self.name, row=row + 1, column=column + 1)

    def error(self, code: str, why: Text, index: int | None = None, value: object = None) -> CellError:
        """An error that names this argument, the cell, its value, and the remedy."""
        if value is None and index is not None and not is_blank(self.cells[index]):
            value = self.cells[index]
        equals = "" if value is None else f" = {shown(value)}"
        return CellError(code, f"{self.place(index)}{equals}: {why}")

    def passed_on(self, index: int) -> CellError | None:
        """The result's error, if this cell is an error cell."""
        code = error_code(self.cells[index])
        return self.error(code, _IS_ERROR, index) if code else None

    def refuse_error_cells(self) -> None:
        if not self.types <= _QUICK_TYPES:
            for index in range(len(self.cells)):
                if error := self.passed_on(index):
                    raise Refused(error)

    def numbers(self, quantity: Quantity, *, survivors: bool = False) -> Numbers:
        """Read every cell. With `survivors`, a life may be marked as a survivor's."""
        if self.types <= _QUICK_TYPES:
            try:
                values = np.array(self.cells, dtype=float)
            except OverflowError:
                pass
            else:
                blanks = self.cells.count(None) if type(None) in self.types else 0
                if np.count_nonzero(np.isfinite(values)) + blanks == values.size:
                    return Numbers(values)
        return self._numbers_one_by_one(quantity, survivors)

    def _numbers_one_by_one(self, quantity: Quantity, survivors: bool) -> Numbers:
        read = Numbers(np.full(len(self.cells), np.nan))
        leading = not self.is_single
        for index, cell in enumerate(self.cells):
            if type(cell) is float and math.isfinite(cell):
                read.values[index], leading = cell, False
            elif is_blank(cell):
                continue
            elif leading and may_be_header(cell):
                read.headers.add(index)
            else:
                leading = False
                try:
                    read.values[index], marked = _number_in(cell, quantity, survivors)
                except Unreadable as why:
                    read.problems[index] = self.passed_on(index) or self.error(UNREADABLE, why.text, index)
                else:
                    if marked:
                        read.survivors.add(index)
        return read


def _number_in(cell: object, quantity: Quantity, survivors: bool) -> tuple[float, bool]:
    if isinstance(cell, str):
        if quantity == "life" and _POINT_OR_THOUSANDS.fullmatch(tidy(cell)):
            raise Unreadable(_AMBIGUOUS_POINT)
        return read_life(cell) if survivors else (read_number(cell, quantity), False)
    if isinstance(cell, bool | np.bool_):
        raise Unreadable(_IS_BOOLEAN)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta | np.datetime64 | np.timedelta64):
        raise Unreadable(_IS_DATE)
    try:
        number = float(cell) if isinstance(cell, Real | Decimal) else math.nan
    except (OverflowError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise Unreadable(_NOT_FINITE)
    return number, False
