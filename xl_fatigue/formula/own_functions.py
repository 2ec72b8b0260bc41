"""Calling xl_fatigue's functions from a formula, and finding the formulas that do."""

from datetime import datetime, timedelta

from xl_fatigue.cells.calling import examine
from xl_fatigue.cells.registry import find
from xl_fatigue.formula.grid import Grid
from xl_fatigue.formula.nodes import Call, Name, Node, Unreadable, walk
from xl_fatigue.formula.sheet import Area, Book, Operand, Sheet
from xl_fatigue.formula.values import NA, settled
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.xlsx.addresses import LAST_COLUMN, LAST_ROW

_LAST_DAY = 2_958_465


def call_own(name: str, operands: list[Operand]) -> tuple[Operand, list[DoubtWarning]]:
    result, doubts = examine(name, *map(_cells, _trimmed(operands)))
    if not isinstance(result, list):
        return settled(result), doubts
    rows = [[settled(value) for value in row] for row in result]
    return Grid.of_rows(rows) if rows and rows[0] else NA, doubts


def _trimmed(operands: list[Operand]) -> list[Operand]:
    """Cut every range that runs to the sheet's edge to one common length, so that pairs stay aligned."""
    heights, widths = list(map(_filled_height, operands)), list(map(_filled_width, operands))

    def trim(operand: Operand, is_tall: int, is_wide: int) -> Operand:
        if not isinstance(operand, Area | Grid) or not (is_tall or is_wide):
            return operand
        height = min(max(heights), operand.height) if is_tall else operand.height
        return operand.part(0, 0, height, min(max(widths), operand.width) if is_wide else operand.width)

    return list(map(trim, operands, heights, widths))


def _filled_height(operand: Operand) -> int:
    """The rows in use of a whole column, or of an array made from one; 0 for anything else."""
    if isinstance(operand, Grid) and operand.height == LAST_ROW:
        return operand.varied if set(operand.cells[-operand.width :]) <= {None, ""} else LAST_ROW
    if not isinstance(operand, Area) or operand.bottom < LAST_ROW:
        return 0
    columns = [
        cells for column, cells in operand.sheet.columns.items() if operand.left <= column <= operand.right
    ]
    return max([operand.top, *map(max, columns)]) - operand.top + 1


def _filled_width(operand: Operand) -> int:
    return operand.used().width if isinstance(operand, Area) and operand.right == LAST_COLUMN else 0


def _cells(operand: Operand) -> object:
    if isinstance(operand, Grid):
        return operand.rows()
    if not isinstance(operand, Area):
        return operand
    rows: list[list[object]] = [list(row) for row in operand.read().rows()]
    if operand.sheet.dates:
        for row, column in operand.sheet.dates.intersection(operand.used().positions()):
            cells, place = rows[row - operand.top], column - operand.left
            serial = cells[place]
            if isinstance(serial, float):
                cells[place] = _date(serial, operand.sheet.book)
    return rows[0][0] if operand.is_cell else rows


def _date(serial: float, book: Book) -> datetime:
    """Only for the refusal's message, so a serial outside the calendar is clamped."""
    days = serial + 1462 if book.counts_from_1904 else serial + (serial < 60)
    return datetime(1899, 12, 30) + timedelta(days=min(max(days, 0), _LAST_DAY))


def own_calls(tree: Node, book: Book, sheet: Sheet | None) -> list[str]:
    """Our functions that a formula calls, itself or through defined names."""
    found = map(find, all_calls(tree, book, sheet))
    return list(dict.fromkeys(function.name for function in found if function))


def all_calls(tree: Node, book: Book, sheet: Sheet | None) -> list[str]:
    called: list[str] = []
    trees, seen = [tree], set()
    while trees:
        for node in walk(trees.pop()):
            if isinstance(node, Unreadable):
                called += node.calls
            elif isinstance(node, Call):
                called.append(node.name)
            elif isinstance(node, Name):
                scope = book.sheets.get(node.sheet.lower()) if node.sheet else sheet
                defined = book.find_name(node.name, scope)
                if defined and id(defined) not in seen:
                    seen.add(id(defined))
                    trees.append(defined.tree)
    return called
