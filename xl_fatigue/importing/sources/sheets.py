"""An .xlsx as grids, one for each sheet that holds anything."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from xl_fatigue.importing.sources.grid import MOST_COLUMNS, MOST_ROWS, Grid, Row
from xl_fatigue.text import Refusal, Text
from xl_fatigue.xlsx.package import Package, open_package

# openpyxl holds a whole workbook in memory, at some fifty times its unpacked size.
_MOST_BYTES = 20_000_000
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_EMPTY_FILL = re.compile(rb"<(\w+:|)fill\s*(?:/>|>\s*</\1fill>)")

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


def _mended(package: Package) -> io.BytesIO:
    """openpyxl reads neither the Strict namespaces nor a fill with nothing in it. Excel reads both."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in {member.filename for member in package.members}:
            if name.endswith((".xml", ".rels")):
                xml = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", package.read(name))
                archive.writestr(name, _EMPTY_FILL.sub(rb"<\1fill><\1patternFill/></\1fill>", xml))
            else:
                archive.writestr(name, b"")
    return content


def sheet_grids(path: Path) -> list[Grid]:
    import openpyxl

    package = open_package(path)
    if sum(part.file_size for part in package.members if part.filename.endswith(".xml")) > _MOST_BYTES:
        raise Refusal(_TOO_LARGE)
    # Programs that write formulas without calculating them cache 0, and ask for a calculation on loading.
    stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in package.tree(package.workbook_part))
    content = _mended(package)
    try:
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(content, data_only=data_only, keep_links=False)
                for data_only in (True, False)
            )
            grids = [_grid(sheet, formulas[sheet.title], stale) for sheet in values.worksheets]
    # openpyxl raises whatever its parser meets.
    except Exception as fault:
        raise package.damaged(fault) from fault
    return [grid for grid in grids if grid.rows]


def sheet_lines(path: Path, sheet: str | None) -> list[str]:
    """One sheet as lines of text, read as a stream, for a load history.

    Empty if there is a choice of sheets.
    """
    import openpyxl

    package = open_package(path)
    content = _mended(package)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(content, read_only=True, data_only=True, keep_links=False)
            found = []
            for one in book.worksheets:
                if sheet is None or one.title.casefold() == sheet.casefold():
                    one.reset_dimensions()
                    rows = (("" if cell is None else str(cell) for cell in row) for row in one.values)
                    found.append(["\t".join(row).strip("\t") + "\t" for row in rows])
    except Exception as fault:
        raise package.damaged(fault) from fault
    found = [lines for lines in found if any(map(str.strip, lines))]
    return found[0] if len(found) == 1 else []
