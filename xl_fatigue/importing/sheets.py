"""An .xlsx as grids, one for each sheet that holds anything."""

import io
import warnings
from pathlib import Path
from typing import Any

from xl_fatigue.importing.grid import MOST_COLUMNS, MOST_ROWS, Grid, Row
from xl_fatigue.text import Refusal, Text
from xl_fatigue.xlsx.package import open_package

# openpyxl holds a whole workbook in memory, at some fifty times its unpacked size.
_MOST_BYTES = 20_000_000

_TOO_LARGE = Text(
    "The workbook is too large to import from. Copy the table into a new workbook.",
    "工作簿过大，无法导入。请把数据表复制到新工作簿。",
)


class Uncalculated(str):
    """The formula of a cell whose value the file does not hold."""


def _value(cell: Any, written: Any, stale: bool) -> object:
    if written.data_type == "f":
        formula = Uncalculated(getattr(written.value, "text", written.value))
        # A formula that gave empty text has no value either, but has the type of text.
        if (cell.value is None and cell.data_type != "str") or (stale and cell.value == 0):
            return formula
    return (cell.value.strip() or None) if isinstance(cell.value, str) else cell.value


def _grid(values: Any, formulas: Any, stale: bool) -> Grid:
    grid = Grid([], sheet=values.title)
    rows: dict[int, Row] = {}
    # Not iter_rows, which would create every cell up to the last one that is merely formatted.
    for (line, column), cell in sorted(values._cells.items()):
        written = formulas.cell(line, column)
        value = _value(cell, written, stale)
        if value is None:
            continue
        if column > MOST_COLUMNS or (line not in rows and len(rows) == MOST_ROWS):
            grid.cut_short = True
            continue
        row = rows.setdefault(line, Row(line, {}, values.title))
        row.cells[column - 1] = value
        row.formats[column - 1] = cell.number_format
        if written.data_type == "f":
            row.formulas[column - 1] = str(getattr(written.value, "text", written.value))
        row.hidden_or_struck |= bool(cell.font.strike or values.row_dimensions[line].hidden)
    for merged in values.merged_cells.ranges:
        first = rows.get(merged.min_row)
        if first and merged.min_col - 1 in first.cells:
            value = first.cells[merged.min_col - 1]
            first.merged_across |= dict.fromkeys(
                range(merged.min_col, min(merged.max_col, MOST_COLUMNS)), value
            )
            for line in rows.keys() & range(merged.min_row + 1, merged.max_row + 1):
                rows[line].merged_down[merged.min_col - 1] = value
    grid.rows = list(rows.values())
    return grid


def sheet_grids(path: Path) -> list[Grid]:
    import openpyxl

    package = open_package(path)
    if sum(part.file_size for part in package.members if part.filename.endswith(".xml")) > _MOST_BYTES:
        raise Refusal(_TOO_LARGE)
    # Programs that write formulas without calculating them cache 0, and ask for a calculation on loading.
    stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in package.tree(package.workbook_part))
    try:
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(package.content), data_only=data_only, keep_links=False)
                for data_only in (True, False)
            )
            grids = [_grid(sheet, formulas[sheet.title], stale) for sheet in values.worksheets]
    # openpyxl raises whatever its parser meets.
    except Exception as fault:
        raise package.damaged(fault) from fault
    return [grid for grid in grids if grid.rows]
