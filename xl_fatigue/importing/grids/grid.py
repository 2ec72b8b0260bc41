"""A sheet or a text file as rows of cells, and what a cell looks like before its column is known."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import lru_cache
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

from xl_fatigue.cells.numbers import read_life, read_number, tidy
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Refusal, Text
from xl_fatigue.xlsx.addresses import column_letters

ERROR_VALUE = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")
_MOMENT = re.compile(
    r"(?=\d)(\d{1,4}([-/.年])(\d\d?|[a-z]{3})(\2|月)\d{1,4}日?)?[ T]?"
    r"(\d+:\d\d(:\d\d)?([.,]\d+)?( ?[AP]M)?(Z|[+-]\d\d:?\d\d)?)?",
    re.I,
)
# Enough for the titles, the header and a sample of the numbers.
FIRST_ROWS = 300
MOST_TITLE_ROWS = 100
# More than any template holds.
MOST_ROWS = 21_000
MOST_COLUMNS = 200

_LINE = Text("Line {line}: {what}", "第 {line} 行：{what}")
_ROW = Text('Sheet "{sheet}", row {line}: {what}', "工作表“{sheet}”第 {line} 行：{what}")
TOO_LARGE = Text(
    "The file is too large. A table may have 5 MB of text or 20 MB of unpacked workbook, {rows} rows and "
    "{columns} columns. A load history may have 60 MB of text. Copy only the data into a new file.",
    "文件过大。数据表最多可有 5 MB 文本或解压后 20 MB 的工作簿、{rows} 行和 {columns} 列；"
    "载荷历程最多可有 60 MB 文本。请只把数据复制到新文件中。",
).format(rows=MOST_ROWS, columns=MOST_COLUMNS)


class Uncalculated(str):
    """The formula of a cell whose value the file does not hold."""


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


def is_moment(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_MOMENT.fullmatch(cell))
    return isinstance(cell, date | time | timedelta)


def is_value(cell: object) -> bool:
    return number_in(cell) is not None or is_moment(cell) or isinstance(cell, Uncalculated)


def shown(value: object) -> str:
    """A value as a one-line message quotes it."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(value)).split())
    return text if len(text) <= 60 else text[:59] + "…"


def column_letter(index: int) -> str:
    return column_letters(index + 1)


class Row(NamedTuple):
    """A row that is not empty. Its mappings are keyed by column, from 0."""

    line: int
    cells: dict[int, object]
    # Of a line of text, the empty fields included.
    field_count: int = 0
    sheet: str | None = None
    # The values that merged cells cover: those written further up, and those written to the left.
    merged_down: Mapping[int, object] = MappingProxyType({})
    merged_across: Mapping[int, object] = MappingProxyType({})
    formulas: Mapping[int, str] = MappingProxyType({})
    formats: Mapping[int, str] = MappingProxyType({})
    hidden_or_struck: bool = False

    def text(self) -> str:
        return shown(self.whole())

    def whole(self) -> str:
        return " | ".join(map(str, self.cells.values()))

    def says(self, what: Text, **fields: object) -> Text:
        """The row's own text fills {row}."""
        said = what.format(**{"row": self.text(), **fields})
        return (_LINE if self.sheet is None else _ROW).format(line=self.line, sheet=self.sheet, what=said)

    def refusal(self, what: Text, **fields: object) -> Refusal:
        return Refusal(self.says(what, **fields))


def text_row(line: int, fields: list[str]) -> Row:
    return Row(line, {index: part.strip() for index, part in enumerate(fields) if part.strip()}, len(fields))


def lines_of(rows: list[Row]) -> str:
    return ", ".join(str(row.line) for row in rows[:20]) + "…" * (len(rows) > 20)


@dataclass
class Grid:
    """`rows` holds only the first rows at first. The others are read from `unread` once, if it is chosen."""

    unread: Iterator[Row]
    is_too_large_for_a_table: bool
    sheet: str | None = None
    separator: str | None = None
    notes: list[Text] = field(default_factory=list)
    # What `unread` makes its rows of, in a text. A million rows would take seconds to make.
    unread_fields: Iterable[tuple[int, list[str]]] = ()
    rows: list[Row] = field(default_factory=list)
    # Why the first rows end early, if they do.
    damage: Text | None = None
    # The other reading of a text whose lines, such as 19,9, may each be one number.
    as_one_column: "Grid | None" = None

    def __post_init__(self) -> None:
        try:
            self.rows.extend(islice(self.unread, FIRST_ROWS))
        except Refusal as refusal:
            self.damage = refusal.text

    def refuse_damage(self) -> None:
        if self.damage:
            raise Refusal(self.damage)

    def read_as_table(self) -> None:
        self.refuse_damage()
        self.rows += islice(self.unread, MOST_ROWS)
        width = max(max(row.cells) + 1 for row in self.rows)
        if self.is_too_large_for_a_table or len(self.rows) > MOST_ROWS or width > MOST_COLUMNS:
            raise Refusal(TOO_LARGE)
