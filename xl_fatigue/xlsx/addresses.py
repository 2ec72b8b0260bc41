"""A1 addresses. Rows and columns count from 1."""

import re
from functools import cache

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@cache
def column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def position(cell: str) -> tuple[int, int]:
    """The row and column of "B7"."""
    match = _ADDRESS.fullmatch(cell)
    if match:
        row, column = int(match[2]), column_number(match[1])
        if 1 <= row <= LAST_ROW and column <= LAST_COLUMN:
            return row, column
    raise ValueError(f"no such cell: {cell}")


def bounds(cells: str) -> tuple[int, int, int, int]:
    """The top, left, bottom and right of "B7:C9" or "B7"."""
    first, _, last = cells.partition(":")
    (top, left), (bottom, right) = position(first), position(last or first)
    return min(top, bottom), min(left, right), max(top, bottom), max(left, right)


def qualified(sheet: str, cells: str) -> str:
    """Sheet!B7, quoted as a formula would need it."""
    if not sheet.isidentifier():
        sheet = "'" + sheet.replace("'", "''") + "'"
    return f"{sheet}!{cells}"
