"""A sheet or a CSV file as rows of cells, and the words that point a user to a place in it."""

import re
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from xl_fatigue.text import Refusal, Text

# More than any template holds. Reading stops here.
MOST_ROWS = 21_000
MOST_COLUMNS = 200
ERROR_VALUE = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")

_LINE = Text("line {line}", "第 {line} 行")
_ROW = Text('sheet "{sheet}", row {line}', "工作表“{sheet}”第 {line} 行")
_AT = Text("{place}: {what}", "{place}：{what}")


def shown(value: object) -> str:
    """A value as a one-line message quotes it."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(value)).split())
    return text if len(text) <= 60 else text[:59] + "…"


def column_letter(index: int) -> str:
    return str(xl_col_to_name(index))


@dataclass
class Row:
    """A row that is not empty. Its dictionaries are keyed by column, from 0."""

    line: int
    cells: dict[int, object]
    sheet: str | None = None
    # The values that merged cells cover: those written further up, and those written to the left.
    merged_down: dict[int, object] = field(default_factory=dict)
    merged_across: dict[int, object] = field(default_factory=dict)
    formulas: dict[int, str] = field(default_factory=dict)
    formats: dict[int, str] = field(default_factory=dict)
    hidden_or_struck: bool = False
    field_count: int = 0

    def text(self) -> str:
        return shown(self.whole())

    def whole(self) -> str:
        return " | ".join(map(str, self.cells.values()))

    def says(self, what: Text, **fields: object) -> Text:
        place = (_LINE if self.sheet is None else _ROW).format(line=self.line, sheet=self.sheet)
        return _AT.format(place=place, what=what.format(**fields))

    def refusal(self, what: Text, **fields: object) -> Refusal:
        return Refusal(self.says(what, **fields))


def lines_of(rows: list[Row]) -> str:
    return ", ".join(str(row.line) for row in rows[:20]) + "…" * (len(rows) > 20)


@dataclass
class Grid:
    rows: list[Row]
    sheet: str | None = None
    separator: str | None = None
    cut_short: bool = False
    notes: list[Text] = field(default_factory=list)
    # Why the rows end early, if the text could not be split any further.
    damage: Text | None = None
