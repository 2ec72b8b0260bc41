"""A table in a grid: its header, what each column means, and the words that name a column to the user."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from xl_fatigue.cells.units import words
from xl_fatigue.importing.grids.grid import Grid, Row, column_letter, is_number, number_in, shown
from xl_fatigue.importing.grids.separators import SPACES
from xl_fatigue.importing.vocabulary.headers import Header, recognise
from xl_fatigue.importing.vocabulary.layouts import LOAD_KEYS, NUMERIC, Column, Layout
from xl_fatigue.importing.vocabulary.told import told_header
from xl_fatigue.text import Refusal, Text

# As NumPy marks a header. "# of cycles" and "# specimens" are counts.
_COMMENT_MARK = re.compile(r"^# *(?! |of |specimens|samples|$)", re.I)

_TITLED = Text('{letter} ("{title}")', "{letter} 列（“{title}”）")
_UNTITLED = Text("{letter}", "{letter} 列")
_CELL = Text('The value "{value}" in column {column} {why}', "{column}中的“{value}”{why}")
_EMPTY_CELL = Text("The cell in column {column} {why}", "{column}的单元格{why}")
_RAGGED = Text(
    'The line "{row}" has {count} fields, but the table has {expected}. A number may contain the separator, '
    "or a value may be missing. Correct the line, or save the file as .xlsx.",
    "该行“{row}”有 {count} 个字段，而表格有 {expected} 个。可能是数字中含有分隔符，或缺少某个值。"
    "请改正该行，或把文件另存为 .xlsx。",
)
_TWO_COLUMNS = Text(
    'Columns {first} and {second} could both be the {key}. If the first is, add --column "{a}={key}". If the '
    'second is, add --column "{b}={key}".',
    '{first}和 {second}都可能是{key}。若是前者，请加上 --column "{a}={key}"；'
    '若是后者，请加上 --column "{b}={key}"。',
)


def listed(items: Iterable[Text], most: int = 8) -> Text:
    items = list(items)
    items[most:] = [Text("…", "…")] * (len(items) > most)
    return Text(", ".join(item.en for item in items), "、".join(item.zh for item in items))


@dataclass
class Table:
    grid: Grid
    layout: Layout
    # The header takes the rows from `start` up to `end`. They are equal if there is none.
    start: int
    end: int
    titles: dict[int, tuple[str, ...]] = field(default_factory=dict)
    headers: dict[int, Header] = field(default_factory=dict)
    # The columns that --column names. One that has no header is ignored, and so is a counter.
    told: set[int] = field(default_factory=set)
    # The specimen of each column, where readings stand side by side.
    side_by_side: dict[int, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        tiers = self.grid.rows[self.start : self.end]
        for row in tiers:
            # A merged name stands over each column of its group, but only a lower tier tells them apart.
            group = row.merged_across if row is not tiers[-1] else {}
            for index, cell in {**group, **row.cells}.items():
                title = str(cell) if index else _COMMENT_MARK.sub("", str(cell))
                self.titles[index] = (*self.titles.get(index, ()), title)
        meanings = {i: recognise(self.titles[i], self.layout.columns) for i in sorted(self.titles)}
        for name, meaning in self.layout.told:
            for index in self.named(name):
                self.told.add(index)
                meanings[index] = told_header(self.whole_title(index), meaning, self.layout.columns)
        self.headers = _usable({index: header for index, header in meanings.items() if header})

    @property
    def header_row(self) -> Row:
        return self.grid.rows[self.start]

    @property
    def body(self) -> list[Row]:
        return self.grid.rows[self.end :]

    def named(self, name: str) -> list[int]:
        """The columns that --column means: by their header, their letter, or their header less its unit."""

        def titled(cut: str) -> list[int]:
            wanted = words(_COMMENT_MARK.sub("", name))
            return [
                index
                for index, tiers in self.titles.items()
                if wanted and wanted in (words(re.split(cut, one)[0]) for one in (*tiers, " ".join(tiers)))
            ]

        lettered = []
        if any(is_number(cell) for row in self.body[:1] for cell in row.cells.values()):
            filled = self.titles.keys() | {index for row in self.body for index in row.cells}
            lettered = [index for index in filled if column_letter(index) == name]
        return titled("(?!)") or lettered or titled(r"[(（\[/]")

    def numbers(self, index: int) -> list[float]:
        return [n for row in self.body if (n := number_in(row.cells.get(index))) is not None]

    def whole_title(self, index: int) -> str:
        return "\n".join(self.titles.get(index, ()))

    def title(self, index: int) -> str:
        return shown(self.whole_title(index))

    def column(self, index: int) -> Text:
        """How a message names a column."""
        title = self.title(index)
        return (_TITLED if title else _UNTITLED).format(letter=column_letter(index), title=title)

    def name(self, index: int) -> str:
        """How --column can name it, and no other, in any shell."""
        title = self.title(index)
        is_plain = self.named(title) == [index] and not re.search('["“”$`\\\\!%=＝?？]', title)
        return title if is_plain else column_letter(index)

    def place(self, index: int) -> dict[str, object]:
        key = {"key": self.headers[index].meaning} if index in self.headers else {}
        return {"column": self.column(index), "name": self.name(index), **key}

    def bad_cell(self, row: Row, index: int, cell: object, why: Text) -> Refusal:
        what = _EMPTY_CELL if cell is None else _CELL
        return row.refusal(what, value=shown(cell), column=self.column(index), why=why)

    def ragged(self, row: Row, expected: int) -> Refusal:
        return row.refusal(_RAGGED, count=row.field_count, expected=expected)

    def two_columns(self, a: int, b: int, column: Column) -> Refusal:
        names = {"first": self.column(a), "second": self.column(b), "a": self.name(a), "b": self.name(b)}
        return self.header_row.refusal(_TWO_COLUMNS, key=column.title, **names)

    def missing(self) -> list[Column]:
        found = {header.column for header in self.headers.values()}
        loads = [column for column in self.layout.columns if column.key in LOAD_KEYS and column.key != "R"]
        has_load = not found.isdisjoint(loads) or any(column.key == "from" for column in found)
        absent = loads[:1] if self.layout.needs_load and not has_load else []
        return absent + [column for column in self.layout.columns if column.required and column not in found]

    def numbers_in_header(self) -> int:
        return sum(map(is_number, self.header_row.cells.values())) if self.titles else 0

    def merit(self) -> tuple[int, ...]:
        """Higher for a likelier header. Of two that say the same, the shorter leaves a title a title."""
        headers = self.headers.values()
        return (
            self.lines_up(),
            len(self.told),
            len({header.column for header in headers}) - self.numbers_in_header(),
            sum(header.certainty for header in headers),
            sum(header.text.count("\n") for header in headers if not header.unknown),
            self.start - self.end,
            self._is_as_wide_as_its_data(),
        )

    def lines_up(self) -> bool:
        """Where spaces separate the columns, they split a title into words too."""
        return self.grid.separator != SPACES or self._is_as_wide_as_its_data()

    def _is_as_wide_as_its_data(self) -> bool:
        return any(row.field_count == self.header_row.field_count for row in self.body[:1])

    def has_numbers(self) -> bool:
        indexes = [i for i, header in self.headers.items() if header.column.kind in NUMERIC]
        return any(is_number(row.cells.get(i)) for row in self.body[:3] for i in indexes)


def _usable(headers: dict[int, Header]) -> dict[int, Header]:
    """A force is of use only beside an area, each with its unit. "R (mm)" is no ratio."""
    both = {"force", "area"} <= {header.column.kind for header in headers.values() if header.factor}
    usable = {
        index: header
        for index, header in headers.items()
        if not (header.column.kind in ("force", "area") and not (both and header.factor))
        and not (header.column.kind == "plain" and header.unknown)
    }
    # Beside other loads, "from" and "to" are times or airports.
    loads = {header.column.key for header in usable.values() if header.column.kind in ("stress", "force")}
    return {i: h for i, h in usable.items() if loads == {"from", "to"} or h.column.key not in ("from", "to")}
