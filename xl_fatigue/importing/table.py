"""Finding the table in a grid: its header, what lies above it, and the rows below."""

from dataclasses import dataclass, field

from xl_fatigue.importing.entry import is_number
from xl_fatigue.importing.headers import PLAIN, WEAK, Header, is_name_or_unit, recognise
from xl_fatigue.importing.layouts import LOAD_KEYS, NUMERIC, Column, Layout
from xl_fatigue.importing.sources.delimited import SPACES
from xl_fatigue.importing.sources.grid import MOST_COLUMNS, Grid, Row, column_letter, shown
from xl_fatigue.importing.told import is_named, told_header
from xl_fatigue.text import Refusal, Text

_MOST_TIERS = 3

_NO_DATA = Text("The file holds no data. Export it again.", "文件中没有数据。请重新导出。")
_NO_COLUMN = Text(
    'no column is headed {missing}; the row reads "{row}". Give the column that header, or add '
    '--column "HEADER={key}" with its header or its letter.',
    "找不到表头为 {missing} 的列；该行内容为“{row}”。请给相应的列加上该表头，"
    '或加上 --column "表头={key}"（表头也可写列字母）。',
)
_NOT_THERE = Text(
    '--column names "{name}", but no column has that header; the row reads "{row}".',
    "--column 指定了“{name}”，但没有这个表头；该行内容为“{row}”。",
)
_SECOND_TABLE = Text(
    'another table begins here ("{row}"), besides the one at row {line}. Join the two, or delete one.',
    "此处是另一张表的表头（“{row}”），第 {line} 行已有一张表。请合并两表，或删去其一。",
)
_TWO_COLUMNS = Text(
    'columns {a} ("{first}") and {b} ("{second}") could both be {key}. Say which is, '
    'as in --column "{second}={key}".',
    '{a} 列（“{first}”）和 {b} 列（“{second}”）都可能是{key}。请指明是哪一列，如 --column "{second}={key}"。',
)


@dataclass
class Table:
    grid: Grid
    # The header takes the rows from `start` up to `end`.
    start: int
    end: int
    titles: dict[int, tuple[str, ...]]
    headers: dict[int, Header]
    # The columns that --column names, with the name that it uses.
    told: dict[int, str] = field(default_factory=dict)

    @property
    def header_row(self) -> Row:
        return self.grid.rows[self.start]

    @property
    def body(self) -> list[Row]:
        return self.grid.rows[self.end :]

    def title(self, index: int) -> str:
        return shown(" ".join(self.titles.get(index, ())))

    def place(self, index: int) -> dict[str, str]:
        """How a message names a column, and how --column would."""
        letter, title = column_letter(index), self.title(index)
        return {"letter": letter, "header": title, "name": title if title and title[-1] != "…" else letter}

    def two_columns(self, a: int, b: int, column: Column) -> Refusal:
        letters = {"a": column_letter(a), "b": column_letter(b)}
        key = Text(column.key, column.chinese)
        return self.header_row.refusal(
            _TWO_COLUMNS, first=self.title(a), second=self.title(b), key=key, **letters
        )

    def missing(self, layout: Layout) -> list[Column]:
        found = {header.column for header in self.headers.values()}
        loads = [column for column in layout.columns if column.key in LOAD_KEYS]
        lacking = max(0, layout.loads_needed - len(found.intersection(loads)))
        absent = [column for column in loads if column not in found][:lacking]
        return absent + [column for column in layout.columns if column.required and column not in found]

    def numbers_in_header(self) -> int:
        return sum(map(is_number, self.header_row.cells.values()))

    def merit(self) -> tuple[int, ...]:
        """Higher for a likelier header. Of two that say the same, the shorter leaves a title a title."""
        headers = self.headers.values()
        return (
            len(self.told),
            len({header.column for header in headers}) - self.numbers_in_header(),
            sum(header.certainty for header in headers),
            sum(header.text.count("\n") for header in headers if not header.unknown),
            self.start - self.end,
        )

    def splits_evenly(self) -> bool:
        """Spaces occur in any file, so it takes two known columns that line up to make them separators."""
        return len({header.column for header in self.headers.values()}) > 1 and any(
            row.field_count == self.header_row.field_count for row in self.body[:1]
        )

    def has_numbers(self) -> bool:
        indexes = [i for i, header in self.headers.items() if header.column.kind in NUMERIC]
        return any(is_number(row.cells.get(i)) for row in self.body[:3] for i in indexes)


def _continues_header(row: Row, layout: Layout) -> bool:
    cells = list(row.cells.values())
    if not all(isinstance(cell, str) and not is_number(cell) for cell in cells):
        return False
    return any(is_name_or_unit(str(cell), layout.columns) for cell in cells)


def _table_at(grid: Grid, start: int, layout: Layout) -> Table:
    end = start + 1
    while end < min(len(grid.rows), start + _MOST_TIERS) and _continues_header(grid.rows[end], layout):
        end += 1
    titles: dict[int, tuple[str, ...]] = {}
    for row in grid.rows[start:end]:
        # A merged name stands over each column of its group, but only a lower tier tells them apart.
        group = row.merged_across if row is not grid.rows[end - 1] else {}
        for index, cell in {**group, **row.cells}.items():
            titles[index] = (*titles.get(index, ()), str(cell))
    meanings = {index: recognise(titles[index], layout.columns) for index in sorted(titles)}
    told = {}
    for name, meaning in layout.told:
        named = [index for index, tiers in titles.items() if is_named(name, tiers)]
        if not named and any(
            is_number(cell) for row in grid.rows[end : end + 1] for cell in row.cells.values()
        ):
            named = [index for index in range(MOST_COLUMNS) if column_letter(index) == name]
        for index in named:
            told[index] = name
            meanings[index] = told_header(" ".join(titles.get(index, ())), meaning, layout.columns)
    return Table(grid, start, end, titles, _usable({i: one for i, one in meanings.items() if one}), told)


def _usable(headers: dict[int, Header]) -> dict[int, Header]:
    """A force is of use only beside an area, each with its unit. "R (mm)" is no ratio."""
    both = {"force", "area"} <= {header.column.kind for header in headers.values() if header.factor}
    return {
        index: header
        for index, header in headers.items()
        if not (header.column.kind in ("force", "area") and not (both and header.factor))
        and not (header.column.kind == "plain" and header.unknown)
    }


def candidates(grid: Grid, layout: Layout, most_rows: int | None = None) -> list[Table]:
    """A table for each row that could begin a header, complete or not."""
    tables = []
    for start, row in enumerate(grid.rows[:most_rows]):
        numbers = sum(map(is_number, row.cells.values()))
        if numbers and 2 * numbers >= len(row.cells):
            continue
        table = _table_at(grid, start, layout)
        if grid.separator == SPACES and not table.splits_evenly():
            continue
        # In a row of data, an "N" for "no" must not pass for a header.
        if not numbers or any(h.certainty == PLAIN and h.column.required for h in table.headers.values()):
            tables.append(table)
    return tables


def best(tables: list[Table], layout: Layout) -> Table | None:
    complete = [table for table in tables if not table.missing(layout)]
    return max(complete, key=Table.merit, default=None)


def no_table(grids: list[Grid], tables: list[Table], layout: Layout) -> Refusal:
    """Names what the row most like a header lacks."""
    nearest = max(tables, key=Table.merit, default=None)
    if not nearest or not nearest.headers:
        damage = next((grid.damage for grid in grids if grid.damage), None)
        grid = next((grid for grid in grids if grid.rows), None)
        if not grid:
            return Refusal(damage or _NO_DATA)
        nearest = Table(grid, 0, 1, {}, {})
    if nearest.grid.damage:
        return Refusal(nearest.grid.damage)
    row = nearest.header_row
    missing = nearest.missing(layout)
    names = ", ".join(f"{column.key} / {column.chinese}" for column in missing)
    return row.refusal(
        _NO_COLUMN, missing=names, key=Text(missing[0].key, missing[0].chinese), row=row.text()
    )


def refuse_second_table(table: Table, layout: Layout) -> None:
    for other in candidates(table.grid, layout):
        apart = other.end <= table.start or other.start >= table.end
        if not apart or other.missing(layout) or other.numbers_in_header():
            continue
        if other.has_numbers() and any(header.certainty != WEAK for header in other.headers.values()):
            names = other.grid.rows[other.start : other.end]
            row = max(names, key=lambda row: len(row.cells))
            # A title such as "Life (Al)" has the real header, not numbers, under it.
            if other.start > table.start or any(
                is_number(cell)
                for row in other.body[: table.start - other.end]
                for cell in row.cells.values()
            ):
                raise row.refusal(_SECOND_TABLE, row=row.text(), line=table.header_row.line)


def chosen_columns(table: Table, layout: Layout) -> dict[str, int]:
    """Where each of the template's columns is in the file."""
    for name, _ in layout.told:
        if name not in table.told.values():
            raise table.header_row.refusal(_NOT_THERE, name=name, row=table.header_row.text())
    chosen = {}
    for column in layout.columns:
        rivals = {index: header for index, header in table.headers.items() if header.column is column}
        if not rivals:
            continue
        certainty = max(header.certainty for header in rivals.values())
        first, *others = (index for index, header in rivals.items() if header.certainty == certainty)
        if others and (column.required or column.kind not in ("text", "date")):
            raise table.two_columns(first, others[0], column)
        # A lone "Mean" may head a calculation beside the table.
        has_numbers = any(is_number(row.cells.get(first)) for row in table.body)
        if has_numbers or certainty != WEAK or column.key not in LOAD_KEYS:
            chosen[column.key] = first
    return chosen
