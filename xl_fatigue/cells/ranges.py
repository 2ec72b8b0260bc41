"""One argument's cells: their shape, the numbers in them, and how to name one in a message."""

import datetime
import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from numbers import Real

import numpy as np

from xl_fatigue.cells.errors import TOO_LITTLE_DATA, UNREADABLE, CellError, Refused, Value
from xl_fatigue.cells.gaps import is_masked_array, is_pandas, pandas_cells
from xl_fatigue.cells.numbers import is_blank, read_life, read_number, tidy
from xl_fatigue.cells.parameters import Quantity
from xl_fatigue.cells.status import is_status_text
from xl_fatigue.method.checks import Array, Flags, Unreadable
from xl_fatigue.text import Text, joined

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
    "is text in which the point may be a decimal mark or a thousands mark. "
    "Enter it as a number, with no thousands mark.",
    "是文本，其中的点可能是小数点，也可能是千位分隔符。请按数字输入，不加千位分隔符。",
)
_TOO_MANY = Text(
    "has more than 1,048,576 entries. Select only the cells that hold data.",
    "超过 1,048,576 项。请只选择有数据的单元格。",
)
_RAGGED = Text("has rows of different lengths. Give a rectangular range.", "的各行长度不同。请传入矩形区域。")
_IS_ERROR = Text("is an error cell. Correct that cell first.", "是错误值。请先改正该单元格。")
_IS_DATE = Text(
    "is a date or a time, not a number. Set the cell's format to General, and enter the number again.",
    "是日期或时间，不是数字。请把单元格格式设为“常规”后重新输入。",
)
_IS_BOOLEAN = Text(
    "is TRUE or FALSE, not a number. Enter a number.", "是逻辑值（TRUE 或 FALSE），不是数字。请输入数字。"
)
_NOT_FINITE = Text("is not a finite number. Enter a number.", "不是有限的数。请输入数字。")
_MASKED = Text(
    "is masked, and a blank here would stand for a value. Give the value, or mask the whole row.",
    "被屏蔽，而此处留空会被当作某个值。请给出该值，或屏蔽整行。",
)
# A template replaces these words by its own, so no message uses them for anything else.
OF_THE_RANGE = Text("of the range", "所选区域")
_ROW = Text("row {row} {of}", "{of}第 {row} 行")
_COLUMN = Text("column {column} {of}", "{of}第 {column} 列")
_CELL = Text("row {row}, column {column} {of}", "{of}第 {row} 行第 {column} 列")
# By whether the place is known, and the value.
_SENTENCES = {
    (True, True): Text(
        "In argument {name}, {place}, the entry {value} {why}", "参数 {name} 中，{place}的 {value} {why}"
    ),
    (True, False): Text("In argument {name}, {place} {why}", "参数 {name} 中，{place}{why}"),
    (False, True): Text("In argument {name}, the entry {value} {why}", "参数 {name} 中的 {value} {why}"),
    (False, False): Text("Argument {name} {why}", "参数 {name} {why}"),
}
_NEEDS_MORE = Text("needs more data.", "的数据不足。")
_UNUSABLE = Text("cannot be used.", "无法使用。")


def shown(value: object) -> str:
    if isinstance(value, CellError):
        return value.code
    if isinstance(value, int) and value.bit_length() > 1000:
        return "∞"
    words = f"{value:.12g}" if isinstance(value, float) else str(value)
    words = words if len(words) <= 40 else words[:39] + "…"
    return f'"{words}"' if isinstance(value, str) else words


@lru_cache(maxsize=8)
def _ending_with(code: str, reason: Text) -> Text:
    """Remembered, since every cell of a long range may have the same reason."""
    # It may begin with "specimen", but a symbol such as α or x_u keeps its case.
    english = re.sub(r"^[a-z](?=[a-z]* )", lambda first: first[0].upper(), reason.en)
    return joined(_NEEDS_MORE if code == TOO_LITTLE_DATA else _UNUSABLE, Text(english, reason.zh))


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
        self._masked: Flags | None = None
        if is_pandas(given):
            given = pandas_cells(given)
        if isinstance(given, np.ndarray):
            self._refuse_size(given.size)
            if is_masked_array(given):
                self._masked = np.ma.getmaskarray(given).ravel()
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

    def _place(self, index: int | None) -> Text | None:
        if index is None or len(self.cells) <= 1:
            return None
        row, column = divmod(index, self.width)
        words = _CELL if self.is_block else _ROW if self.width == 1 else _COLUMN
        return words.format(row=row + 1, column=column + 1, of=OF_THE_RANGE)

    def error(self, code: str, why: Text, index: int | None = None, value: object = None) -> CellError:
        """A sentence that names this argument, the cell and its value. `why` ends it: "is not a number"."""
        if value is None and index is not None and not is_blank(self.cells[index]):
            value = self.cells[index]
        place = self._place(index)
        sentence = _SENTENCES[place is not None, value is not None]
        return CellError(code, str(sentence.format(name=self.name, value=shown(value), place=place, why=why)))

    def refusal(self, code: str, reason: Text, index: int | None = None, value: object = None) -> CellError:
        """As `error`, for a reason that is a sentence of its own, as those of `method` are."""
        return self.error(code, _ending_with(code, reason), index, value)

    def refuse_masked(self, needed: Flags | bool = True) -> None:
        """For an argument in which a blank means something: failed, a default, or the same as above."""
        if self._masked is not None and self._masked.any():
            for index in np.flatnonzero(self._masked & needed)[:1].tolist():
                raise Refused(self.error(UNREADABLE, _MASKED, index if len(self) > 1 else None))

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
