"""Finding a table by where its numbers begin, for a file whose header is missing or has no name we know."""

import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.units import UNITS, pattern, words
from xl_fatigue.importing.grids.grid import (
    ERROR_VALUE,
    MOST_TITLE_ROWS,
    Grid,
    Row,
    is_moment,
    is_value,
    number_in,
)
from xl_fatigue.importing.grids.separators import GAPS, SPACES
from xl_fatigue.importing.tables.by_names import MOST_TIERS
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.headers import recognise
from xl_fatigue.importing.vocabulary.layouts import LOAD_HISTORY, Layout

_NO_VALUE = re.compile(rf"[+-]?(nan|inf)|n/?a|null|none|{ERROR_VALUE.pattern}", re.I)
_STRESS_UNIT = re.compile(pattern("|".join(UNITS["stress"])))
_STRESS = re.compile(".*(stress|σ|sigma|history|应力).*")
# A cell in a row of units, or in a rule under the names.
_UNDER_A_NAME = re.compile(r"[(（\[].*[)）\]]|[-=_/—]+|k?N|m?V|mm|[µμu]ε")


def _is_unit(cell: object) -> bool:
    return bool(_STRESS_UNIT.fullmatch(words(str(cell))))


@dataclass
class Block:
    table: Table
    # The columns of numbers and of times, and the last few rows that we have seen of them.
    columns: list[int]
    sample: list[Row]

    def has_moments(self, index: int) -> bool:
        return any(is_moment(row.cells.get(index)) for row in self.sample)

    def rises(self, index: int) -> bool:
        numbers = self.table.numbers(index)
        return self.has_moments(index) or (len(numbers) > 2 and all(a < b for a, b in pairwise(numbers)))

    @property
    def width(self) -> int:
        return int(median(row.field_count for row in self.sample))

    def is_timed(self, *columns: int) -> bool:
        """Whether it may be a history, and one of these columns its times."""
        return LOAD_HISTORY in self.table.layout.columns and any(map(self.rises, columns))

    def may_be_one_column(self) -> bool:
        """Whether nothing tells if a line such as 19,9 is one number or two."""
        table = self.table
        if table.titles or self.width < 2 or table.told - {0} or self.is_timed(*self.columns):
            return False
        return all(number_in(self.as_written(row)) is not None for row in table.body)

    def as_written(self, row: Row) -> str:
        return (self.table.grid.separator or "").join(map(str, row.cells.values()))


def _is_faulty_data(row: Row, columns: list[int], layout: Layout) -> bool:
    """Whether a row above the numbers belongs to them. It must then be refused, not taken for a title."""
    cells = [row.cells.get(index) for index in columns]
    if all(is_value(cell) or is_blank(cell) or _NO_VALUE.fullmatch(str(cell)) for cell in row.cells.values()):
        return True
    is_header = any(recognise((str(cell),), layout.columns) for cell in row.cells.values())
    return any(map(is_value, cells)) and not is_header and max(row.cells) >= columns[-1]


def block_in(grid: Grid, layout: Layout) -> Block | None:
    rows = grid.rows
    sample = [row for row in rows if any(map(is_value, row.cells.values()))][-5:]
    filled = [index for row in sample for index, cell in row.cells.items() if is_value(cell)]
    columns = sorted({index for index in filled if 2 * filled.count(index) > len(sample)})
    full = (n for n, row in enumerate(rows) if all(is_value(row.cells.get(index)) for index in columns))
    if not columns or (end := next(full, len(rows))) >= min(len(rows), MOST_TITLE_ROWS + MOST_TIERS):
        return None
    while end and _is_faulty_data(rows[end - 1], columns, layout):
        end -= 1

    def heads(row: Row) -> bool:
        if grid.separator in (SPACES, GAPS):
            return row.field_count == median(one.field_count for one in sample)
        return len(row.cells) > 1 or max(row.cells) >= columns[-1]

    start = end
    while start and end - start < MOST_TIERS and heads(rows[start - 1]):
        start -= 1
        if not any(
            _is_unit(cell) or _UNDER_A_NAME.fullmatch(str(cell)) for cell in rows[start].cells.values()
        ):
            break
    return Block(Table(grid, layout, start, end), columns, sample)


def _is_one_column(split: Block, whole: Block) -> bool:
    table, names = split.table, list(split.table.header_row.cells.values())
    known = {header.column for header in table.headers.values()}
    if split.width < 2:
        return len(known) < 2 or len(table.titles) < 2
    if split.is_timed(split.columns[0]) or table.told - {0}:
        return False
    takes_history = LOAD_HISTORY in table.layout.columns
    if table.grid.separator == SPACES and not takes_history:
        # "181 250" under "fatigue life", or under no header at all.
        return len(known) < 2
    if table.titles:
        # "stress,ksi" and "gauge, ksi" are one name each, but "cycles,MPa" is two.
        is_one_name = _STRESS.fullmatch(words(str(names[0]))) or ", " in whole.table.title(0)
        return bool(is_one_name) and len(names) == 2 and _is_unit(names[1]) and not _is_unit(names[0])
    title = whole.table.whole_title(0)
    is_named = recognise((title,), table.layout.columns) or any(
        whole.table.named(name) and (name != "A" or not takes_history) for name, _ in table.layout.told
    )
    return bool(title and is_named) or len({row.field_count for row in table.body}) > 1


def settled(grid: Grid, layout: Layout) -> Grid:
    """Where each line, such as 19,9, may be one number or two, the header above them must say which."""
    if not grid.as_one_column or not (whole := block_in(grid.as_one_column, layout)):
        return grid
    split = block_in(grid, layout)
    return grid if split and not _is_one_column(split, whole) else grid.as_one_column
