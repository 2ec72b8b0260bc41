"""Numbers as people type them. What could mean two things is refused."""

import math
import re

from xl_fatigue.cells.parameters import Quantity
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

# Not NFKC, which would turn 10⁵ into 105 and ① into 1.
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | {"。": ".", "−": "-", "–": "-", "—": "-", "―": "-", "≧": "≥", "⩾": "≥", "㎫": "MPa", "㎜": "mm"}
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u202d\u2060\ufeff", "")
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?"
    r"(?:(?P<digits>[0-9.][0-9., ]*?)(?:e(?P<e>[+-]?[0-9]{1,3})| ?[×x*·] ?10\^(?P<times>[+-]?[0-9]{1,3}))?"
    r"|10\^(?P<power>[+-]?[0-9]{1,3}))"
    r" ?(?P<scale>[万萬亿%]?) ?(?P<unit>[a-z次循环周兆帕毫米]*)"
)
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[ ,.])[0-9]{3}(?:(?P=mark)[0-9]{3})*)(?P<rest>[.,][0-9]+)?"
)
_SURVIVOR = re.compile(r"(?:>=|>|≥) ?(.+)|(.*[^ e^]) ?\+")
_SCALES = {"": 0, "万": 4, "萬": 4, "亿": 8, "%": -2}
UNIT_WORDS: dict[Quantity, tuple[str, ...]] = {
    "life": ("cycles", "cycle", "次", "循环", "次循环", "周次"),
    "stress": ("mpa", "兆帕"),
    "length": ("mm", "毫米"),
}
_LONGEST = 80
# More grouped digits than this are several lives pasted into one cell: 229 846 340 122.
_MOST_GROUPED_DIGITS = 10

_NOT_A_NUMBER = Text(
    "is not a number. Enter one number, with no words. Check whether the letter O was typed for a zero.",
    "不是数字。请只输入一个数，不带文字；注意是否把 0 误输为字母 O。",
)
_AMBIGUOUS = Text(
    "is ambiguous: the comma may be a decimal mark or a thousands mark. "
    "Write decimals with a point, and thousands with no mark.",
    "有歧义：逗号可能是小数点，也可能是千位分隔符。小数请用小数点，千位不加分隔符。",
)
_SEVERAL = Text(
    "looks like several numbers in one cell. Enter one number in each cell, with no spaces or commas.",
    "像是一个单元格里有多个数。请每格只输入一个数，不加空格或逗号。",
)
_UNIT = Text(
    "has a unit that cannot be used here. Convert the value, and enter only the number.",
    "带有此处不适用的单位。请换算后只输入数字。",
)


def tidy(text: str) -> str:
    """Half-width characters, with single spaces between words and none around them."""
    return " ".join(text.translate(_PLAIN).split())


def word_key(text: str) -> str:
    """A word as it is compared: case, spaces and the width of its characters do not matter."""
    return tidy(text).replace(" ", "").casefold()


def is_blank(cell: object) -> bool:
    """No entry: an empty cell, empty text, a dash or a slash."""
    return cell is None or (isinstance(cell, str) and tidy(cell) in ("", "-", "--", "/"))


def _decimal(digits: str, quantity: Quantity) -> str:
    """The digits with a point for a decimal mark, and no thousands marks."""
    if re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", digits):
        return digits
    grouped = _GROUPED.fullmatch(digits)
    if grouped and grouped["mark"] != (grouped["rest"] or "_")[0]:
        whole, rest = grouped["whole"].replace(grouped["mark"], ""), grouped["rest"] or ""
        if len(whole) > _MOST_GROUPED_DIGITS or (
            rest.startswith(",") and len(rest) > 3 and quantity == "life"
        ):
            raise Unreadable(_SEVERAL)
        if digits.count(",") == 1 and grouped["mark"] == "," and not rest and quantity != "life":
            raise Unreadable(_AMBIGUOUS)
        return f"{whole}.{rest[1:]}"
    comma = re.fullmatch(r"([0-9]+),([0-9]+)", digits)
    if not comma:
        raise Unreadable(_NOT_A_NUMBER)
    whole, fraction = comma.groups()
    if quantity == "life" and len(fraction) > 2:
        raise Unreadable(_SEVERAL)
    if len(fraction) == 3 and whole != "0":
        raise Unreadable(_AMBIGUOUS)
    return f"{whole}.{fraction}"


def read_number(text: str, quantity: Quantity = "plain") -> float:
    """The number in this text, or `Unreadable` with the reason."""
    words = _RAISED.sub(lambda raised: "^" + raised[0].translate(_SUPERSCRIPTS), tidy(text).lower())
    found = _NUMBER.fullmatch(words) if len(words) <= _LONGEST else None
    if not found:
        raise Unreadable(_NOT_A_NUMBER)
    if found["unit"] and found["unit"] not in UNIT_WORDS.get(quantity, ()):
        raise Unreadable(_NOT_A_NUMBER if len(found["unit"]) == 1 and found["unit"] in "oile" else _UNIT)
    if found["scale"] == "%" and quantity != "plain":
        raise Unreadable(_UNIT)
    exponent = int(found["e"] or found["times"] or found["power"] or 0) + _SCALES[found["scale"]]
    number = float(f"{found['sign']}{_decimal((found['digits'] or '1').strip(), quantity)}e{exponent}")
    if not math.isfinite(number):
        raise Unreadable(_NOT_A_NUMBER)
    return number


def read_life(text: str) -> tuple[float, bool]:
    """A life, and whether it is marked as a survivor's: >500000, ≥500000 or 500000+."""
    words = tidy(text)
    marked = _SURVIVOR.fullmatch(words) if len(words) <= _LONGEST else None
    return read_number((marked[1] or marked[2]) if marked else words, "life"), marked is not None
