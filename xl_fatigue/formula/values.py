"""Cell values, and Excel's rules for turning one kind into another."""

import math
import re
from decimal import Decimal

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.text import Text

# None is a blank cell or a skipped argument. Numbers are always floats.
Scalar = float | str | bool | CellError | None

LONGEST_TEXT = 32_767

DIV0 = CellError("#DIV/0!")
NA = CellError("#N/A")
NULL = CellError("#NULL!")
NUM = CellError("#NUM!")
REF = CellError("#REF!")
VALUE = CellError("#VALUE!")
# What NA() gives and what pads an array. It is told from any other #N/A by identity.
DELIBERATE_NA = CellError("#N/A")

_NUMBER = re.compile(
    r"[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d++)(?:\.\d*+)?|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII
)
_HALF_WIDTH = {0x3000: 0x20, **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}}
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_REGIONAL = re.compile(
    rf"""\d+\ *[-/]\ *\d+(?:\ *[-/]\ *\d+)?(?:\ +\d+:[\d:.]*)?(?:\ *[ap]m?)?   # a date
    | \d+:[\d:.]*(?:\ *[ap]m?)? | \d+\ +[ap]m? | (?:\d+\ *[年月日时分秒]\ *){{2,}}
    | [\d\ ,/-]*{_MONTH}[\d\ ,./:-]*
    | [+-]?\d+\ +\d+/\d+ | [+-]?\d+(?:,\d{{3,}})+(?:\.\d*)? | [+-]\ +[\d.,]+ | \([$¥￥€£]?[\d.,]+\)
    | [+-]?[$¥￥€£%]\ *[+-]?[\d.,]+ | [+-]?[\d.,]+\ *€""",
    re.VERBOSE | re.IGNORECASE,
)


class Failed(Exception):
    """The operation's result is this cell error."""

    def __init__(self, error: CellError) -> None:
        self.error = error


class Uncalculable(Exception):
    """We cannot say what Excel would give. Unlike a cell error, IFERROR does not catch this."""

    def __init__(self, reason: Text, source: str | None = None) -> None:
        self.reason = reason
        self.source = source


def unsupported(what: object) -> Uncalculable:
    return Uncalculable(reasons.UNSUPPORTED.format(what=what))


def error_for(fault: Failed | ArithmeticError) -> CellError:
    if isinstance(fault, Failed):
        return fault.error
    return DIV0 if isinstance(fault, ZeroDivisionError) else NUM


def checked(value: Scalar) -> Scalar:
    if isinstance(value, CellError):
        raise Failed(value)
    return value


def half_width(text: str) -> str:
    """Only on an East Asian PC does Excel take a full-width character for its usual form."""
    return text.translate(_HALF_WIDTH)


def plain_number(text: str) -> float | None:
    """The number that English and Chinese Excel both read in `text`, if any."""
    text = text.strip(" ")
    digits = text.removesuffix("%").rstrip(" ")
    if not _NUMBER.fullmatch(digits):
        return None
    number = float(digits.replace(",", "")) / (100 if text.endswith("%") else 1)
    return number if math.isfinite(number) else None


def is_regional(text: str) -> bool:
    """Whether Excel may read `text` as a date, a time, a fraction or money, or its full-width digits."""
    if not text.isascii() and plain_number(half_width(text)) is not None:
        return True
    return len(text) < 64 and any(map(str.isdigit, text)) and bool(_REGIONAL.fullmatch(text.strip(" ")))


def to_number(value: Scalar) -> float:
    if isinstance(value, float):
        return value
    if isinstance(value, CellError):
        raise Failed(value)
    if not isinstance(value, str):
        return 1.0 if value else 0.0
    number = plain_number(value)
    if number is not None:
        return number
    if is_regional(value):
        raise Uncalculable(reasons.REGIONAL_TEXT.format(text=value))
    raise Failed(VALUE)


def to_integer(value: Scalar) -> int:
    return int(to_number(value))


def to_truth(value: Scalar) -> bool:
    if isinstance(value, str):
        if value.upper() not in ("TRUE", "FALSE"):
            raise Failed(VALUE)
        return value.upper() == "TRUE"
    return bool(checked(value))


def to_text(value: Scalar) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return _number_as_text(value)
    return "" if checked(value) is None else str(value).upper()


def as_shown(number: float) -> Decimal:
    """The 15 digits that Excel keeps for showing, rounding and comparing."""
    return Decimal(f"{number + 0.0:.15g}")


def _number_as_text(number: float) -> str:
    shown = as_shown(number)
    positional = f"{shown:f}"
    if len(positional.lstrip("-")) <= 20:
        return positional
    mantissa, exponent = f"{shown.normalize():E}".split("E")
    return f"{mantissa}E{int(exponent):+03d}"


def settled(result: Scalar) -> Scalar:
    """A function's result as a cell can hold it."""
    if isinstance(result, float):
        return result + 0.0 if math.isfinite(result) else NUM
    if isinstance(result, str):
        return result if len(result) <= LONGEST_TEXT else VALUE
    if isinstance(result, int) and not isinstance(result, bool):
        return float(result)
    return result
