"""Finding a table by the names in its header."""

import re

from xl_fatigue.importing.grids.grid import MOST_TITLE_ROWS, Grid, Row, is_number
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.headers import PLAIN, WEAK, is_name_or_unit
from xl_fatigue.importing.vocabulary.layouts import LOAD_KEYS, Layout
from xl_fatigue.text import Text

MOST_TIERS = 3

_NO_DATA = Text("The file holds no data. Export it again.", "文件中没有数据。请重新导出。")
_NO_COLUMN = Text(
    'No column is headed "{key}". The row reads "{row}". Give the right column that header, or add '
    '--column "HEADER={key}", with its header or its letter in place of HEADER.{more}',
    "找不到表头为“{key}”的列。该行内容为“{row}”。请给相应的列加上该表头，"
    '或加上 --column "表头={key}"，并把“表头”换成该列的表头或列字母。{more}',
)
_OTHER_LOADS = Text(
    " The load may also be a minimum, a mean, an amplitude or a range. A force can be used only beside a "
    "column for the section area, and both must state their units.",
    "载荷也可以是最小应力、平均应力、应力幅或应力范围。力只有在另有截面积一列、且两列都标明单位时才能使用。",
)
_SIDE_BY_SIDE = Text(
    ' If the specimens stand side by side, head their columns as in "S1 (mm)" or "S1 (cycles)".',
    "若各试件并排成列，请把各列的表头写成“S1 (mm)”或“S1 (次)”的形式。",
)
_SECOND_TABLE = Text(
    'Another table begins here ("{row}"), besides the one at row {line}. Join the two, or delete one.',
    "此处是另一张表的表头（“{row}”），而第 {line} 行已有一张表。请合并两表，或删去其一。",
)


def _continues_header(row: Row, first: Row, layout: Layout) -> bool:
    cells = list(row.cells.values())
    # The names of specimens, under a name for all their columns.
    if (
        layout.rows_are == "readings"
        and len(first.cells) == 2 <= len(cells)
        and min(row.cells) == max(first.cells)
    ):
        return True
    if not all(isinstance(cell, str) and not is_number(cell) for cell in cells):
        return False
    return any(is_name_or_unit(str(cell), layout.columns) for cell in cells)


def candidates(grid: Grid, layout: Layout, most_rows: int | None = MOST_TITLE_ROWS) -> list[Table]:
    """A table for each row that could begin a header, complete or not."""
    tables = []
    for start, row in enumerate(grid.rows[:most_rows]):
        numbers = sum(map(is_number, row.cells.values()))
        # Specimens that stand side by side may be headed 1, 2, 3.
        is_named = layout.rows_are == "readings" and not is_number(next(iter(row.cells.values())))
        if 2 * numbers >= len(row.cells) and not is_named:
            continue
        end = start + 1
        while end < min(len(grid.rows), start + MOST_TIERS) and _continues_header(
            grid.rows[end], row, layout
        ):
            end += 1
        table = Table(grid, layout, start, end)
        # In a row of data, an "N" for "no" must not pass for a header.
        is_sure = any(h.certainty == PLAIN and h.column.required for h in table.headers.values())
        if is_sure or not numbers:
            tables.append(table)
    return tables


def why_none(grids: list[Grid], tables: list[Table], layout: Layout) -> Text:
    """Names what the row most like a header lacks."""
    nearest = max(tables, key=Table.merit, default=None)
    if not any(re.search(r"\d", row.whole()) for grid in grids for row in grid.rows):
        return next((grid.damage for grid in grids if grid.damage), _NO_DATA)
    if not nearest or not nearest.headers:
        nearest = Table(next(grid for grid in grids if grid.rows), layout, 0, 1)
    if nearest.grid.damage or not nearest.missing():
        return nearest.grid.damage or _NO_DATA
    return what_is_missing(nearest)


def what_is_missing(table: Table) -> Text:
    column = table.missing()[0]
    more = _OTHER_LOADS if column.key in LOAD_KEYS else _SIDE_BY_SIDE if column.key == "specimen" else ""
    return table.header_row.says(_NO_COLUMN, key=column.title, more=more)


def refuse_second_table(table: Table) -> None:
    for other in candidates(table.grid, table.layout, None):
        apart = other.end <= table.start or other.start >= table.end
        if not apart or other.missing() or other.numbers_in_header() or not other.lines_up():
            continue
        if other.has_numbers() and any(header.certainty != WEAK for header in other.headers.values()):
            row = max(other.grid.rows[other.start : other.end], key=lambda row: len(row.cells))
            # A title such as "Life (Al)" has the real header, not numbers, under it.
            between = other.body[: table.start - other.end]
            if other.start >= table.end or any(is_number(c) for row in between for c in row.cells.values()):
                raise row.refusal(_SECOND_TABLE, line=table.header_row.line)
