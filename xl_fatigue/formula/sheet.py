"""A workbook in memory: sheets, their cells, and rectangles of them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, cast

from xl_fatigue.formula.grid import Grid, check_size
from xl_fatigue.formula.nodes import Node
from xl_fatigue.formula.values import Scalar, Uncalculable
from xl_fatigue.xlsx.addresses import address, qualified

_SPARE_CELLS = 200_000


@dataclass(eq=False, slots=True)
class Formula:
    """It stands in each of its cells until they have values, and for good if it cannot be calculated."""

    area: "Area"
    tree: Node
    is_array: bool = False
    spills: bool = False
    new_size: tuple[int, int] | None = None
    done: bool = False
    failure: Uncalculable | None = None

    @property
    def label(self) -> str:
        return qualified(self.area.sheet.name, address(self.area.top, self.area.left))


class Pending(Exception):
    """The formulas in this area must be calculated first."""

    def __init__(self, area: "Area") -> None:
        self.area = area


class Sheet:
    def __init__(self, book: "Book", name: str, part: str) -> None:
        self.book = book
        self.name = name
        self.part = part
        self.columns: dict[int, dict[int, Scalar | Formula]] = {}
        self.formulas: list[Formula] = []
        self.arrays: dict[tuple[int, int], Formula] = {}
        self.dates: set[tuple[int, int]] = set()
        self.hidden_rows: set[int] = set()
        self.last_row = 1
        self.last_column = 1

    def put(self, row: int, column: int, content: Scalar | Formula) -> None:
        self.columns.setdefault(column, {})[row] = content
        if row > self.last_row:
            self.last_row = row
        if column > self.last_column:
            self.last_column = column

    def add(self, formula: Formula) -> None:
        self.formulas.append(formula)
        area = formula.area
        if not formula.is_array:
            self.put(area.top, area.left, formula)
            return
        self.arrays[area.top, area.left] = formula
        for row, column in area.positions():
            if self.content(row, column) is not None:
                raise ValueError(f"array formulas overlap at {address(row, column)}")
            self.put(row, column, formula)

    def content(self, row: int, column: int) -> Scalar | Formula:
        cells = self.columns.get(column)
        return cells.get(row) if cells else None

    def value(self, row: int, column: int) -> Scalar:
        content = cells.get(row) if (cells := self.columns.get(column)) else None
        if isinstance(content, Formula):
            raise _not_ready(content, Area(self, row, column, row, column))
        return content


class Area(NamedTuple):
    sheet: Sheet
    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def positions(self) -> Iterator[tuple[int, int]]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column

    def part(self, top: int, left: int, height: int, width: int) -> "Area":
        """A block of it. `top` and `left` count from 0."""
        top, left = self.top + top, self.left + left
        return Area(self.sheet, top, left, top + height - 1, left + width - 1)

    def used(self) -> "Area":
        """Without the blank rows and columns past the end of the sheet; at least one cell."""
        bottom = max(self.top, min(self.bottom, self.sheet.last_row))
        right = max(self.left, min(self.right, self.sheet.last_column))
        return Area(self.sheet, self.top, self.left, bottom, right)

    def waiting(self) -> Iterator[Formula]:
        for row, column in self.used().positions():
            content = self.sheet.content(row, column)
            if isinstance(content, Formula) and not content.done:
                yield content

    def read(self) -> Grid:
        return self.sheet.book.grid(self)


Operand = Scalar | Grid | Area


@dataclass(frozen=True)
class Table:
    area: Area
    headings: tuple[str, ...]
    header_rows: int
    total_rows: int
    part: str


@dataclass(frozen=True)
class DefinedName:
    name: str
    scope: Sheet | None
    tree: Node

    @property
    def label(self) -> str:
        return qualified(self.scope.name, self.name) if self.scope else self.name


@dataclass
class Book:
    """Sheets, names and tables are keyed in lower case, as Excel ignores case in them.

    `listed_sheets` has chart sheets too, since a defined name gives its sheet as a place in that list.
    """

    sheets: dict[str, Sheet] = field(default_factory=dict)
    listed_sheets: list[Sheet] = field(default_factory=list)
    names: dict[tuple[Sheet | None, str], DefinedName] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    counts_from_1904: bool = False
    _grids: dict[Area, Grid] = field(default_factory=dict)
    _room: int = -1

    def formulas(self) -> Iterator[Formula]:
        return chain.from_iterable(sheet.formulas for sheet in self.sheets.values())

    def find_name(self, name: str, sheet: Sheet | None) -> DefinedName | None:
        return self.names.get((sheet, name.lower())) or self.names.get((None, name.lower()))

    def grid(self, area: Area) -> Grid:
        """The values in an area. Recent ones are kept, since many formulas read the same range."""
        grid = self._grids.get(area)
        if grid is None:
            grid = _read(area)
            if self._room < 0:
                self._grids.clear()
                columns = (cells for sheet in self.sheets.values() for cells in sheet.columns.values())
                self._room = _SPARE_CELLS + 3 * sum(map(len, columns))
            self._grids[area] = grid
            # The blank end of a whole column is never indexed, so it takes far less memory.
            self._room -= 10 + grid.varied * grid.width + len(grid.cells) // 32
        return grid


def _read(area: Area) -> Grid:
    check_size(area.height, area.width)
    rows = range(area.top, min(area.bottom, area.used().bottom + 1) + 1)
    columns = [
        map(area.sheet.columns.get(column, {}).get, rows) for column in range(area.left, area.right + 1)
    ]
    cells = list(columns[0] if area.width == 1 else chain.from_iterable(zip(*columns, strict=True)))
    if Formula in set(map(type, cells)):
        raise _not_ready(next(cell for cell in cells if isinstance(cell, Formula)), area)
    return Grid(area.height, area.width, cast(list[Scalar], cells))


def _not_ready(formula: Formula, area: Area) -> Exception:
    if formula.failure is None:
        return Pending(area)
    return Uncalculable(formula.failure.reason, formula.failure.source or formula.label)


def as_grid(operand: Operand) -> Grid:
    if isinstance(operand, Area):
        return operand.read()
    return operand if isinstance(operand, Grid) else Grid(1, 1, [operand])


def first_value(operand: Operand) -> Scalar:
    if isinstance(operand, Area):
        return operand.sheet.value(operand.top, operand.left)
    return operand.cells[0] if isinstance(operand, Grid) else operand
