"""The cells of a column of numbers: the cell layer reads them, with what the rest of the file proves."""

import math
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from xl_fatigue.cells.numbers import is_blank, read_life, read_number, tidy
from xl_fatigue.cells.parameters import Quantity
from xl_fatigue.cells.units import other_unit_in
from xl_fatigue.importing.grids.grid import ERROR_VALUE, Uncalculated
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_DIGITS = re.compile(r"\d[\d., ]*\d")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+")
_OTHER_MARK = {".": ",", ",": "."}
_SHAPE = str.maketrans("23456789", "11111111")
# In MPa. No structural metal is tested at more, so a reading of the marks that gives more is the wrong one.
_HIGHEST_STRESS = 3000
# More than this suggests that "log N" is a natural logarithm, or none.
_LONGEST_LIFE = 2e9
_FOOTNOTE_MARK = re.compile(r"(?<![⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻])(?:(?<!10)|(?<=[\d.,]10))[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_QUANTITIES: dict[str, Quantity] = {"life": "life", "stress": "stress", "length": "length", "time": "time"}

# Each follows 'The value "…" in column B', as those of the cell layer do.
BLANK = Text("is blank. Enter a value, or delete the row.", "为空。请输入数值，或删除该行。")
_AMBIGUOUS = Text(
    'is ambiguous, because "{mark}" may be a decimal mark or a thousands mark. Write the numbers without '
    "thousands marks, and with more or fewer than 3 decimals.",
    "有歧义，因为“{mark}”可能是小数点，也可能是千位分隔符。请不要用千位分隔符，小数位数请多于或少于 3 位。",
)
_TWO_UNITS = Text(
    "has a unit of its own, and the header gives a unit too. Keep only one of them.",
    "自带单位，而表头也给出了单位。请只保留其一。",
)
_NOT_A_NUMBER = Text(
    "is a date, a time or TRUE/FALSE, not a number. Format the cell as a number and enter it again.",
    "是日期、时间或 TRUE/FALSE，不是数字。请把单元格设为数值格式后重新输入。",
)
_FRACTION = Text(
    'is not a whole number of cycles. If the lives are in thousands, add --column "{name}=life (x1000)"; if '
    'in tens of thousands, --column "{name}=life (x10000)"; if they are logarithms to base 10, '
    '--column "{name}=lg N". Write any other unit in the header.',
    '不是整数循环次数。若寿命以千次计，请加上 --column "{name}=寿命(x1000)"；若以万次计，请加上 '
    '--column "{name}=寿命(x10000)"；若是以 10 为底的对数，请加上 --column "{name}=lg N"。'
    "其他单位请写在表头中。",
)
_NO_LOGARITHM = Text(
    'is no likely logarithm of a life. Head the column "lg N", "ln N" or "cycles", whichever it holds.',
    "不像是寿命的对数。请按该列的实际内容，把表头写成“lg N”“ln N”或“循环次数”。",
)
_SUPERSCRIPT = Text(
    "has a superscript that is no power of ten. If it marks a footnote, move it to the remarks.",
    "带有上标，但不是十的幂。若是脚注标记，请把它移到备注中。",
)
_TOO_LARGE = Text("is too large. Correct the value.", "过大。请改正该值。")
_UNCALCULATED = Text(
    "is a formula with no saved result. Open the file in Excel, WPS or LibreOffice, recalculate and save it.",
    "是没有保存结果的公式。请用 Excel、WPS 或 LibreOffice 打开文件，重新计算后保存。",
)
_ERROR = Text("is an error value. Correct the cell.", "是错误值。请改正该单元格。")
_FORMAT = Text(
    "is shown with a unit or a sign that only its format ({format}) holds. "
    "Set the format to General, and put the unit into the header or the sign into the cell.",
    "所显示的单位或符号只存在于单元格格式（{format}）中。请改为“常规”格式，并把单位写进表头、把符号写进单元格。",
)


def _shapes(cells: Iterable[object]) -> set[str]:
    """The texts among the cells, with 1 for every digit but 0. A million numbers have only a few shapes."""
    texts, shapes = (cell for cell in cells if isinstance(cell, str)), set()
    while some := "\0".join(islice(texts, 10_000)):
        shapes.update(some.translate(_SHAPE).split("\0"))
    return shapes


def proven_decimal_mark(cells: Iterable[object]) -> str | None:
    """The decimal mark, if some of these numbers can be read in only one way, and they all agree."""
    marks = set()
    for shape in _shapes(cells):
        for digits, exponent in re.findall(f"({_DIGITS.pattern})([eE]?)", tidy(shape)):
            if grouped := _THOUSANDS.fullmatch(digits):
                marks.add(_OTHER_MARK[grouped[1]])
            elif exponent or not _EITHER_WAY.fullmatch(digits):
                marks.update(re.findall("[.,]", digits)[-1:])
    return marks.pop() if len(marks) == 1 else None


def refuse_no_value(cell: object, errors_too: bool = True) -> None:
    if isinstance(cell, Uncalculated):
        raise Unreadable(_UNCALCULATED)
    if errors_too and ERROR_VALUE.fullmatch(str(cell)):
        raise Unreadable(_ERROR)


@lru_cache
def _holds_more(number_format: str, kind: str, factor: Decimal) -> bool:
    """Whether a cell's format shows a sign or a unit that its value does not have."""
    literal = "".join(re.findall(r'"[^"]*"|\\.|[>≥＞万]', re.sub(r"\[[^]]*]", "", number_format)))
    literal = re.sub(r'["\\]', "", literal)
    return bool(re.search("[>≥＞]", literal) or (factor == 1 and other_unit_in(literal, kind)))


class NumberReader:
    """`decimal_mark` is the one that the file's other numbers prove, if they do."""

    def __init__(self, table: Table, index: int, decimal_mark: str | None, cells: Iterable[object]) -> None:
        self.header, self.name = table.headers[index], table.name(index)
        self.kind, self.factor = self.header.column.kind, self.header.factor or Decimal(1)
        # The lives of specimens may be marked as runouts, and unlike counts in a spectrum are whole.
        self.lives = self.kind == "life" and table.layout.rows_are == "specimens"
        self.semicolons = table.grid.separator == ";"
        self.decimal_mark = decimal_mark or self._mark_by_size(cells)

    def _is_too_high(self, digits: str) -> bool:
        """With its mark as a thousands mark."""
        return int(re.sub(r"\D", "", digits)) * self.factor > _HIGHEST_STRESS

    def _mark_by_size(self, cells: Iterable[object]) -> str | None:
        """120.375 MPa has decimals. So has 120,375, unless the column has no unit and may be in psi."""
        found = (_EITHER_WAY.search(cell) for cell in cells if isinstance(cell, str))
        marks = (digits[1] for digits in found if digits and self._is_too_high(digits[0]))
        mark = next(marks, None) if self.kind == "stress" else None
        return mark if mark == "." or self.header.factor or self.semicolons else None

    def read(self, cell: object, number_format: str = "") -> tuple[float, bool]:
        """The number in our unit, and whether it is marked as a survivor's. Or `Unreadable`."""
        refuse_no_value(cell)
        if is_blank(cell):
            raise Unreadable(BLANK)
        if _holds_more(number_format, self.kind, self.factor):
            raise Unreadable(_FORMAT.format(format=number_format))
        if isinstance(cell, bool) or not isinstance(cell, str | int | float):
            raise Unreadable(_NOT_A_NUMBER)
        number, survivor = self._read_text(tidy(cell)) if isinstance(cell, str) else (cell, False)
        if base := self.header.log_base:
            if not 0 <= number <= math.log(_LONGEST_LIFE, base):
                raise Unreadable(_NO_LOGARITHM)
            number = round(base**number, 3 * (self.factor != 1))
        # In decimals, so that 22.98 万 is 229800 exactly.
        converted = float(Decimal(repr(number)) * self.factor)
        if not math.isfinite(converted):
            raise Unreadable(_TOO_LARGE)
        if self.lives and self.factor == 1 and converted < 1000 and converted % 1:
            raise Unreadable(_FRACTION.format(name=self.name))
        if self.header.is_counter:
            return 1.0, False
        return converted / 2 if self.header.is_reversals else converted, survivor

    def _read_text(self, text: str) -> tuple[float, bool]:
        if _FOOTNOTE_MARK.search(text):
            raise Unreadable(_SUPERSCRIPT)
        text = self._with_plain_digits(text)
        kind = "life" if self.kind == "time" and not text.isascii() else self.kind
        quantity = _QUANTITIES.get(kind, "plain")
        read = read_life(text) if self.lives else (read_number(text, quantity), False)
        if self.factor != 1 and re.search(r"[^\W\dex⁰¹²³⁴⁵⁶⁷⁸⁹]", text.lower()):
            raise Unreadable(_TWO_UNITS)
        return read

    def read_many(self, cells: list[object]) -> Iterator[float]:
        """As `read`, with a short cut for the plain numbers that a machine writes."""
        decimals = rf"(?:[{self.decimal_mark}]\d+)?" if self.decimal_mark else ""
        is_plain = re.compile(rf"[+-]?\d{{1,30}}{decimals}(?:[eE][+-]?\d\d?)?").fullmatch
        factor, all_are_plain = float(self.factor), all(map(is_plain, _shapes(cells)))
        for cell in cells:
            if type(cell) is str and (all_are_plain or is_plain(cell)):
                yield float(cell.replace(",", ".")) * factor
            elif (type(cell) is float or type(cell) is int) and abs(cell) < 1e100:
                yield cell * factor
            else:
                yield self.read(cell)[0]

    def _with_plain_digits(self, text: str) -> str:
        """The text with a point for its decimal mark, and no mark that could be read in two ways."""
        digits = _DIGITS.search(text)
        if not digits:
            return text
        suffix = text[digits.end() :].lower().replace("cycle", "")
        is_scaled = bool(self.factor != 1 or self.header.log_base or re.search("[e×x*万]", suffix))
        if doubtful := _EITHER_WAY.fullmatch(digits[0]):
            mark = doubtful[1]
            return text.replace(mark, "." if self._is_decimal(mark, digits[0], is_scaled) else "")
        has_decimal_comma = self.decimal_mark == "," and re.fullmatch(r"\d+,\d+", digits[0])
        return text.replace(",", ".") if has_decimal_comma and (is_scaled or not self.lives) else text

    def _is_decimal(self, mark: str, digits: str, is_scaled: bool) -> bool:
        """Whether the mark in 1,250 or 1.250 is a decimal mark. `Unreadable` if nothing settles it."""
        is_count = self.kind in ("life", "time")
        is_possible_stress = self.kind == "stress" and not self._is_too_high(digits)
        if self.lives and not is_scaled:
            # A life has no decimals. So 229.846 is in thousands, or has a thousands mark.
            if mark != (self.decimal_mark or "."):
                return False
        elif mark == self.decimal_mark or self.header.log_base:
            return True
        elif self.decimal_mark:
            # The other mark is the decimal mark, so this one divides thousands, where there can be any.
            if is_possible_stress or (is_count and not (is_scaled and mark == ".")):
                return False
        # Nothing is proven. Semicolons come with decimal commas, so there a count may be written either way.
        elif not is_possible_stress and not (is_count and self.semicolons):
            if mark == ".":
                return True
            if self.kind == "life" and not is_scaled:
                return False
        raise Unreadable(_AMBIGUOUS.format(mark=mark))
