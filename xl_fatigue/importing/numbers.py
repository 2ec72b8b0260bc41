"""The cells of a column of numbers: the cell layer reads them, with what the rest of the file proves."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from xl_fatigue.cells.numbers import is_blank, read_life, read_number, tidy
from xl_fatigue.cells.units import other_unit_in
from xl_fatigue.importing.headers import Header
from xl_fatigue.importing.sources.grid import ERROR_VALUE
from xl_fatigue.importing.sources.sheets import Uncalculated
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_DIGITS = re.compile(r"\d[\d., ]*\d")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+")
_OTHER_MARK = {".": ",", ",": "."}
_SHAPE = str.maketrans("23456789", "11111111")
# In MPa. No structural metal is tested at more, so a reading of the marks that gives more is the wrong one.
_HIGHEST_STRESS = 3000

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
    'is not a whole number of cycles. If the lives are in thousands, add --column "{name}=life (x1000)". If '
    'they are in tens of thousands, add --column "{name}=life (x10000)". Write any other unit in the header.',
    '不是整数循环次数。若寿命以千次计，请加上 --column "{name}=寿命(x1000)"；'
    '若以万次计，请加上 --column "{name}=寿命(x10000)"。其他单位请写在表头中。',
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


@lru_cache(maxsize=4096, typed=True)
def is_number(cell: object) -> bool:
    """Whether the cell is meant as a number, though it may turn out to be ambiguous or mistyped."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool)
    return bool(
        re.match(r"[>≥= +-]*\.?\d[\d., ]*($|[e×x*^万+⁰¹²³⁴⁵⁶⁷⁸⁹]|mpa|mm|cycles|次)", tidy(cell).lower())
    )


@lru_cache(maxsize=4096, typed=True)
def number_in(cell: object) -> float | None:
    """Roughly, to tell the shape of a file: the mark in 1,250 is not settled yet."""
    if not isinstance(cell, str):
        return float(str(cell)) if is_number(cell) else None
    text = re.sub(r"^([+-]?\d+),(\d+)\b(?![.,])", r"\1.\2", tidy(cell))
    with suppress(Unreadable):
        return read_number(text, "stress")
    with suppress(Unreadable):
        return read_life(text)[0]
    return None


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


def refuse_without_value(cell: object, errors_too: bool = True) -> None:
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


@dataclass
class NumberReader:
    header: Header
    decimal_mark: str | None
    semicolons: bool
    # The lives of specimens, which may be marked as runouts, and unlike counts in a spectrum are whole.
    lives: bool
    # How --column would name the column.
    name: str

    def __post_init__(self) -> None:
        self.kind, self.factor = self.header.column.kind, self.header.factor or Decimal(1)

    def _is_too_high(self, digits: str) -> bool:
        """With its mark as a thousands mark."""
        return self.kind == "stress" and int(re.sub(r"\D", "", digits)) * self.factor > _HIGHEST_STRESS

    def settle_mark_by_size(self, cells: Iterable[object]) -> None:
        """120.375 MPa has decimals. So has 120,375, unless the column has no unit and may be in psi."""
        found = (_EITHER_WAY.search(cell) for cell in cells if isinstance(cell, str))
        if self.kind == "stress" and not self.decimal_mark:
            mark = next((digits[1] for digits in found if digits and self._is_too_high(digits[0])), None)
            self.decimal_mark = mark if mark == "." or self.header.factor or self.semicolons else None

    def read(self, cell: object, number_format: str = "") -> tuple[float, bool]:
        """The number in our unit, and whether it is marked as a survivor's. Or `Unreadable`."""
        refuse_without_value(cell)
        if is_blank(cell):
            raise Unreadable(BLANK)
        if _holds_more(number_format, self.kind, self.factor):
            raise Unreadable(_FORMAT.format(format=number_format))
        survivor = False
        if isinstance(cell, str):
            text = self._settle_marks(tidy(cell))
            if self.lives:
                number, survivor = read_life(text)
            elif self.kind == "stress" or self.kind == "length":
                number = read_number(text, self.kind)
            elif self.kind in ("force", "area", "plain"):
                number = read_number(text)
            else:
                number = read_number(text, "time" if self.kind == "time" and text.isascii() else "life")
            if self.factor != 1 and re.search(r"[^\W\dex⁰¹²³⁴⁵⁶⁷⁸⁹]", text.lower()):
                raise Unreadable(_TWO_UNITS)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            number = cell
        else:
            raise Unreadable(_NOT_A_NUMBER)
        # In decimals, so that 22.98 万 is 229800 exactly.
        converted = float(Decimal(repr(number)) * self.factor)
        if not math.isfinite(converted):
            raise Unreadable(_TOO_LARGE)
        if self.lives and self.factor == 1 and converted < 1000 and converted % 1:
            raise Unreadable(_FRACTION.format(name=self.name))
        return converted, survivor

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

    def _settle_marks(self, text: str) -> str:
        digits = _DIGITS.search(text)
        if not digits:
            return text
        doubtful = _EITHER_WAY.fullmatch(digits[0])
        if not doubtful:
            is_decimal = self.decimal_mark == "," and re.fullmatch(r"\d+,\d+", digits[0])
            whole_life = self.lives and self.factor == 1 and digits.end() == len(text)
            return text.replace(",", ".") if is_decimal and not whole_life else text
        mark = doubtful[1]
        as_decimal, as_thousands = text.replace(mark, "."), text.replace(mark, "")
        scaled = self.factor != 1 or re.search("[e×x*万]", text[digits.end() :].lower().replace("cycle", ""))
        counts = self.kind in ("life", "time")
        may_be_thousands = self.kind == "stress" and not self._is_too_high(digits[0])
        if self.decimal_mark == _OTHER_MARK[mark] and (
            may_be_thousands or (counts and not (scaled and mark == "."))
        ):
            return as_thousands
        # Semicolons come with decimal commas, so there a count's mark proves nothing either way.
        unproven = self.decimal_mark is None and not (counts and self.semicolons) and not may_be_thousands
        if self.lives and not scaled:
            # 229.846 cycles is no life: it is in thousands, or has a thousands mark.
            if mark == "," and self.decimal_mark is None:
                return as_thousands
        elif self.decimal_mark == mark or (unproven and mark == "."):
            return as_decimal
        elif unproven and self.kind == "life" and not scaled:
            return as_thousands
        raise Unreadable(_AMBIGUOUS.format(mark=mark))
