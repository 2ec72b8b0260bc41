"""Finding a table by where its numbers begin, for a file whose header is missing or has no name we know."""

import re
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import pairwise
from statistics import median

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.units import UNITS, pattern, words
from xl_fatigue.importing.by_names import MOST_TIERS
from xl_fatigue.importing.headers import recognise
from xl_fatigue.importing.layouts import LOAD_HISTORY, Layout
from xl_fatigue.importing.numbers import number_in
from xl_fatigue.importing.sources.delimited import NO_SEPARATOR, SPACES
from xl_fatigue.importing.sources.grid import ERROR_VALUE, MOST_TITLE_ROWS, Grid, Row
from xl_fatigue.importing.sources.sheets import Uncalculated
from xl_fatigue.importing.table import Table

_MOMENT = re.compile(
    r"(?=\d)(\d{1,4}([-/.年])(\d\d?|[a-z]{3})(\2|月)\d{1,4}日?)?[ T]?"
    r"(\d+:\d\d(:\d\d)?([.,]\d+)?( ?[AP]M)?(Z|[+-]\d\d:?\d\d)?)?",
    re.I,
)
_NO_VALUE = re.compile(rf"[+-]?(nan|inf)|n/?a|null|none|{ERROR_VALUE.pattern}", re.I)
_STRESS_UNIT = re.compile(pattern("|".join(UNITS["stress"])))
# A cell in a row of units, or in a rule under the names.
_UNDER_A_NAME = re.compile(r"[(（\[].*[)）\]]|[-=_/—]+|k?N|m?V|mm|[µμu]ε")


def is_moment(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_MOMENT.fullmatch(cell))
    return isinstance(cell, date | time | timedelta)


def _is_value(cell: object) -> bool:
    return number_in(cell) is not None or is_moment(cell) or isinstance(cell, Uncalculated)


def _is_unit(cell: object) -> bool:
    return bool(_STRESS_UNIT.fullmatch(words(str(cell))))


@dataclass
class Block:
    table: Table
    # The columns of numbers and of times, and the last few rows that we have seen of them.
    columns: list[int]
    sample: list[Row]

    def numbers(self, index: int) -> list[float]:
        return [n for row in self.table.body if (n := number_in(row.cells.get(index))) is not None]

    def has_moments(self, index: int) -> bool:
        return any(is_moment(row.cells.get(index)) for row in self.sample)

    def rises(self, index: int) -> bool:
        numbers = self.numbers(index)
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

    def digits(self) -> float:
        """How many digits of a usual row are in values. A wrong separator leaves some in text."""
        values = ([str(cell) for cell in row.cells.values() if _is_value(cell)] for row in self.sample)
        return median(len(re.findall(r"\d", "".join(row))) for row in values)

    def fit(self) -> tuple[float, ...]:
        """Higher for a likelier reading. A space in a cell, as in "5 180", may be a separator."""
        cells = [str(cell) for row in self.sample for cell in row.cells.values()]
        return (
            any(self.numbers(index) for index in self.table.headers.keys() - self.table.told),
            self.digits(),
            bool(self.table.titles),
            sum(number_in(cell) is not None for cell in cells) - sum(" " in cell for cell in cells) / 2,
        )


def _is_faulty_data(row: Row, columns: list[int], layout: Layout) -> bool:
    """Whether a row above the numbers belongs to them. It must then be refused, not taken for a title."""
    cells = [row.cells.get(index) for index in columns]
    if all(
        _is_value(cell) or is_blank(cell) or _NO_VALUE.fullmatch(str(cell)) for cell in row.cells.values()
    ):
        return True
    is_header = any(recognise((str(cell),), layout.columns) for cell in row.cells.values())
    return any(map(_is_value, cells)) and not is_header and max(row.cells) >= columns[-1]


def _block(grid: Grid, layout: Layout) -> Block | None:
    rows = grid.rows
    sample = [row for row in rows if any(map(_is_value, row.cells.values()))][-5:]
    filled = [index for row in sample for index, cell in row.cells.items() if _is_value(cell)]
    columns = sorted({index for index in filled if 2 * filled.count(index) > len(sample)})
    full = (n for n, row in enumerate(rows) if all(_is_value(row.cells.get(index)) for index in columns))
    if not columns or (end := next(full, len(rows))) >= min(len(rows), MOST_TITLE_ROWS + MOST_TIERS):
        return None
    while end and _is_faulty_data(rows[end - 1], columns, layout):
        end -= 1

    def heads(row: Row) -> bool:
        if grid.separator == SPACES:
            return row.field_count == sample[-1].field_count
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
    """Where each line, such as 19,9, can be read both as one number and as two."""
    if split.is_timed(split.columns[0]):
        return False
    if split.table.titles:
        # "stress,ksi" and "gauge, ksi" are one name each, but "cycles,MPa" is two.
        names = list(split.table.header_row.cells.values())
        first = split.table.headers.get(0)
        is_one_name = (first is not None and first.column is LOAD_HISTORY) or ", " in whole.table.title(0)
        return len(names) == 2 and _is_unit(names[1]) and not _is_unit(names[0]) and is_one_name
    kinds = [header.column.kind for header in split.table.headers.values()]
    if kinds == ["life"] and split.table.grid.separator == SPACES and split.may_be_one_column():
        return True
    is_named = whole.table.headers.keys() - whole.table.told or any(
        whole.table.named(name) and name != "A" for name, _ in whole.table.layout.told
    )
    return bool(is_named) or len({row.field_count for row in split.table.body}) > 1


def blocks(grids: list[Grid], layout: Layout) -> list[Block]:
    """One for each sheet that has numbers, or that of the likeliest reading of a text."""
    found = [block for grid in grids if (block := _block(grid, layout))]
    if not found or found[0].table.grid.sheet is not None:
        return found
    split = max((block for block in found if block.width > 1), key=Block.fit, default=None)
    wholes = [block for block in found if block.table.grid.separator == NO_SEPARATOR]
    whole = max(wholes, key=Block.fit, default=None)
    if split and whole and whole.digits() >= split.digits() and _is_one_column(split, whole):
        return [whole]
    return [split or whole or found[0]]
