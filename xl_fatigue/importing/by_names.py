"""Finding a table by the names in its header."""

import re

from xl_fatigue.importing.headers import PLAIN, WEAK, is_name_or_unit
from xl_fatigue.importing.layouts import LOAD_KEYS, Layout
from xl_fatigue.importing.numbers import is_number
from xl_fatigue.importing.sources.grid import MOST_TITLE_ROWS, Grid, Row
from xl_fatigue.importing.table import Table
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
_SECOND_TABLE = Text(
    'Another table begins here ("{row}"), besides the one at row {line}. Join the two, or delete one.',
    "此处是另一张表的表头（“{row}”），而第 {line} 行已有一张表。请合并两表，或删去其一。",
)


def _continues_header(row: Row, layout: Layout) -> bool:
    cells = list(row.cells.values())
    if not all(isinstance(cell, str) and not is_number(cell) for cell in cells):
        return False
    return any(is_name_or_unit(str(cell), layout.columns) for cell in cells)


def candidates(grid: Grid, layout: Layout, most_rows: int | None = MOST_TITLE_ROWS) -> list[Table]:
    """A table for each row that could begin a header, complete or not."""
    tables = []
    for start, row in enumerate(grid.rows[:most_rows]):
        numbers = sum(map(is_number, row.cells.values()))
        if numbers and 2 * numbers >= len(row.cells):
            continue
        end = start + 1
        while end < min(len(grid.rows), start + MOST_TIERS) and _continues_header(grid.rows[end], layout):
            end += 1
        table = Table(grid, layout, start, end)
        # In a row of data, an "N" for "no" must not pass for a header.
        is_sure = any(h.certainty == PLAIN and h.column.required for h in table.headers.values())
        if table.lines_up() and (is_sure or not numbers):
            tables.append(table)
    return tables


def best(tables: list[Table]) -> Table | None:
    return max((table for table in tables if not table.missing()), key=Table.merit, default=None)


def why_none(grids: list[Grid], tables: list[Table], layout: Layout) -> Text:
    """Names what the row most like a header lacks."""
    nearest = max(tables, key=Table.merit, default=None)
    if not any(re.search(r"\d", row.whole()) for grid in grids for row in grid.rows):
        return next((grid.damage for grid in grids if grid.damage), _NO_DATA)
    if not nearest or not nearest.headers:
        nearest = Table(next(grid for grid in grids if grid.rows), layout, 0, 1)
    if nearest.grid.damage or not nearest.missing():
        return nearest.grid.damage or _NO_DATA
    column = nearest.missing()[0]
    return nearest.header_row.says(
        _NO_COLUMN, key=column.title, more=_OTHER_LOADS if column.key in LOAD_KEYS else ""
    )


def refuse_second_table(table: Table) -> None:
    for other in candidates(table.grid, table.layout, None):
        apart = other.end <= table.start or other.start >= table.end
        if not apart or other.missing() or other.numbers_in_header():
            continue
        if other.has_numbers() and any(header.certainty != WEAK for header in other.headers.values()):
            row = max(other.grid.rows[other.start : other.end], key=lambda row: len(row.cells))
            # A title such as "Life (Al)" has the real header, not numbers, under it.
            between = other.body[: table.start - other.end]
            if other.start >= table.end or any(is_number(c) for row in between for c in row.cells.values()):
                raise row.refusal(_SECOND_TABLE, line=table.header_row.line)


def chosen_columns(table: Table) -> dict[str, int]:
    """Where each of the template's columns is in the file."""
    chosen = {}
    for column in table.layout.columns:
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
