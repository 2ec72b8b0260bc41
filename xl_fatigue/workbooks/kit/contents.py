"""What was written into a workbook, so that it can be calculated without being read back.

Rows and columns count from 0.
"""

from collections import defaultdict
from typing import NamedTuple

# In a pattern they stand for the number of a row, from two above this one to the one below it.
ROW_MARKS = {"two above": "\x01", "above:": "\x02", "@": "\x03", "below:": "\x04"}


class Pattern(NamedTuple):
    """A formula for any row. All cells of a filled-down column share one."""

    text: str
    # The rows and columns of an array formula.
    array: tuple[int, int] | None = None

    def at(self, row: int) -> str:
        text = self.text
        for number, mark in enumerate(ROW_MARKS.values(), row - 1):
            if mark in text:
                text = text.replace(mark, str(number))
        return text


class SheetContents:
    def __init__(self) -> None:
        self.rows: dict[int, dict[int, float | str | bool | Pattern | None]] = defaultdict(dict)
        # The cells that are formatted as dates.
        self.dates: set[tuple[int, int]] = set()


class Contents(NamedTuple):
    sheets: dict[str, SheetContents]
    names: dict[str, str]
