"""Functions of text."""

import re

from xl_fatigue.formula.grid import Grid
from xl_fatigue.formula.library.declaration import Builtin
from xl_fatigue.formula.library.wildcards import wildcard_pattern
from xl_fatigue.formula.sheet import Area, Operand, as_grid
from xl_fatigue.formula.values import (
    LONGEST_TEXT,
    VALUE,
    Failed,
    Scalar,
    half_width,
    to_number,
    to_text,
    unsupported,
)

_NO_BREAK_SPACE = 160


def _valid(condition: bool) -> None:
    if not condition:
        raise Failed(VALUE)


def _countable(text: str) -> str:
    """Versions of Excel count a character beyond U+FFFF as one or as two."""
    if not text.isascii() and max(text) > "\uffff":
        raise unsupported(f'LEN("{max(text)}")')
    return text


def _mid(text: str, start: int, count: int) -> str:
    _valid(start >= 1 and count >= 0)
    return _countable(text)[start - 1 : start - 1 + count]


def _right(text: str, count: int = 1) -> str:
    return _mid(text, max(len(text) - count, 0) + 1, count)


def _replace(text: str, start: int, count: int, new: str) -> str:
    _valid(count >= 0)
    return _mid(text, 1, start - 1) + new + text[start - 1 + count :]


def _find(wanted: str, text: str, start: int = 1) -> int:
    _valid(1 <= start <= len(text) + 1 and wanted in text[start - 1 :])
    return len(_countable(text[: text.index(wanted, start - 1)])) + 1


def _search(wanted: str, text: str, start: int = 1) -> int:
    _valid(1 <= start <= len(text) + 1)
    match = wildcard_pattern(wanted, whole=False).search(text, start - 1)
    if match is None:
        raise Failed(VALUE)
    return len(_countable(text[: match.start()])) + 1


def _substitute(text: str, old: str, new: str, *instance: Scalar) -> str:
    pieces = text.split(old) if old else [text]
    if not instance:
        return _joined(new, pieces)
    which = int(_value(*instance))
    _valid(which >= 1)
    return text if which >= len(pieces) else old.join(pieces[:which]) + new + old.join(pieces[which:])


def _joined(separator: str, pieces: list[str]) -> str:
    _valid(sum(map(len, pieces)) + len(separator) * (len(pieces) - 1) <= LONGEST_TEXT)
    return separator.join(pieces)


def _text_join(separator: str, skip_empty: bool, *operands: Operand) -> str:
    grids: list[Grid] = [
        as_grid(operand.used() if skip_empty and isinstance(operand, Area) else operand)
        for operand in operands
    ]
    pieces = [to_text(value) for grid in grids for value in grid.cells]
    return _joined(separator, [piece for piece in pieces if piece or not skip_empty])


def _repeat(text: str, count: int) -> str:
    _valid(count >= 0 and len(text) * count <= LONGEST_TEXT)
    return text * count if text else ""


def _character(code: int) -> str:
    _valid(code >= 1)
    # Past ASCII the answer depends on the PC's code page. CHAR(160) is the usual way to name U+00A0.
    if code > 127 and code != _NO_BREAK_SPACE:
        raise unsupported(f"CHAR({code})")
    return chr(code)


def _code(text: str) -> int:
    _valid(bool(text))
    if not text[0].isascii():
        raise unsupported(f'CODE("{text[0]}")')
    return ord(text[0])


def _unicode_character(code: int) -> str:
    _valid(1 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF)
    return chr(code)


def _value(value: Scalar) -> float:
    _valid(not isinstance(value, bool))
    return to_number(value)


def _already_half_width(text: str) -> str:
    if half_width(text) != text:
        raise unsupported(f'ASC("{text}")')
    return text


# For the workbooks of formats 1 to 3, which keep the results that they have on a Chinese PC.
EAST_ASIAN = {
    "ASC": Builtin("t", half_width),
    "VALUE": Builtin("v", lambda value: _value(half_width(value) if isinstance(value, str) else value)),
}
FUNCTIONS = {
    "LEN": Builtin("t", lambda text: len(_countable(text))),
    # As Excel counts on a Chinese PC, and LibreOffice on any.
    "LENB": Builtin("t", lambda text: len(_countable(text)) + len(re.findall("[\u2e80-\uffef]", text))),
    "LEFT": Builtin("t?i", lambda text, count=1: _mid(text, 1, count)),
    "RIGHT": Builtin("t?i", _right),
    "MID": Builtin("tii", _mid),
    "REPLACE": Builtin("tiit", _replace),
    "FIND": Builtin("tt?i", _find),
    "SEARCH": Builtin("tt?i", _search),
    "SUBSTITUTE": Builtin("ttt?v", _substitute),
    "TRIM": Builtin("t", lambda text: re.sub(" +", " ", text).strip(" ")),
    "CLEAN": Builtin("t", lambda text: re.sub(r"[\x00-\x1f]", "", text)),
    "LOWER": Builtin("t", str.lower),
    "UPPER": Builtin(
        "t", lambda text: "".join(letter if letter in "ßµ" else letter.upper() for letter in text)
    ),
    "ASC": Builtin("t", _already_half_width),
    "EXACT": Builtin("tt", lambda left, right: left == right),
    "REPT": Builtin("ti", _repeat),
    "CONCATENATE": Builtin("t*t", lambda *pieces: "".join(pieces)),
    "CONCAT": Builtin("r*r", lambda *operands: _text_join("", True, *operands)),
    "TEXTJOIN": Builtin("tbr*r", _text_join),
    "CHAR": Builtin("i", _character),
    "CODE": Builtin("t", _code),
    "UNICHAR": Builtin("i", _unicode_character),
    "HYPERLINK": Builtin("v?v", lambda *arguments: arguments[-1]),
    "VALUE": Builtin("v", _value),
}
