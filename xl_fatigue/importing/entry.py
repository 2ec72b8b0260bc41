"""One cell of a column of numbers: the cell layer reads it, with what the rest of the file proves."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from xl_fatigue.cells.numbers import read_life, read_number, tidy
from xl_fatigue.importing.layouts import Kind
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_DIGITS = re.compile(r"\d[\d., ]*\d")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+")
_OTHER_MARK = {".": ",", ",": "."}

_AMBIGUOUS = Text(
    'is ambiguous: "{mark}" may be a decimal mark or a thousands mark. Write it with no thousands mark, '
    "and with other than three decimals.",
    "有歧义：“{mark}”可能是小数点，也可能是千位分隔符。请不要用千位分隔符，小数位数也不要恰为三位。",
)
_TWO_UNITS = Text(
    "has a unit of its own, and the header gives one too. Keep only one of them.",
    "自带单位，而表头也给出了单位。请只保留其一。",
)
_NOT_A_NUMBER = Text(
    "is a date, a time or TRUE/FALSE, not a number. Format the cell as a number and enter it again.",
    "是日期、时间或逻辑值，不是数字。请把单元格设为数值格式后重新输入。",
)
_FRACTION = Text(
    'is not a whole number of cycles. Give its unit in the header, or as in --column "{name}=life '
    '(kilocycles)".',
    '不是整数循环次数。请在表头写明单位，或加上如 --column "{name}=寿命(万次)"。',
)
_TOO_LARGE = Text("is too large. Check the entry.", "过大。请检查输入。")


@lru_cache(maxsize=4096, typed=True)
def is_number(cell: object) -> bool:
    """Whether the cell is meant as a number, though it may turn out to be ambiguous."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool)
    return bool(
        re.match(r"[>≥= +-]*\.?\d[\d., ]*($|[e×x*^万+⁰¹²³⁴⁵⁶⁷⁸⁹]|mpa|mm|cycles|次)", tidy(cell).lower())
    )


def proven_decimal_mark(cells: Iterable[object]) -> str | None:
    """The decimal mark, if some of these numbers can be read in only one way, and they all agree."""
    marks = set()
    for digits in (
        digits for cell in cells if isinstance(cell, str) for digits in _DIGITS.findall(tidy(cell))
    ):
        if grouped := _THOUSANDS.fullmatch(digits):
            marks.add(_OTHER_MARK[grouped[1]])
        elif not _EITHER_WAY.fullmatch(digits):
            marks.update(re.findall("[.,]", digits)[-1:])
    return marks.pop() if len(marks) == 1 else None


@dataclass(frozen=True)
class NumberReader:
    kind: Kind
    factor: Decimal
    decimal_mark: str | None
    semicolons: bool
    # The lives of specimens, which may be marked as runouts, and unlike counts in a spectrum are whole.
    lives: bool
    # How --column would name the column.
    name: str

    def read(self, cell: object) -> tuple[float, bool]:
        """The number in our unit, and whether it is marked as a survivor's. Or `Unreadable`."""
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
        if self.decimal_mark == _OTHER_MARK[mark] and counts and not (scaled and mark == "."):
            return as_thousands
        # Semicolons come with decimal commas, so there a count's mark proves nothing either way.
        unproven = self.decimal_mark is None and not (counts and self.semicolons)
        if self.lives and not scaled:
            # 229.846 cycles is no life: it is in thousands, or has a thousands mark.
            if mark == "," and self.decimal_mark is None:
                return as_thousands
        elif self.decimal_mark == mark or (unproven and mark == "."):
            return as_decimal
        elif unproven and self.kind == "life" and not scaled:
            return as_thousands
        raise Unreadable(_AMBIGUOUS.format(mark=mark))
