"""An .xlsx as grids, one for each sheet that holds anything. The sheets are read as streams."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from html import escape, unescape
from itertools import repeat
from pathlib import Path
from typing import Any

from xl_fatigue.importing.grids.grid import MOST_COLUMNS, TOO_LARGE, Grid, Row, Uncalculated
from xl_fatigue.text import Refusal
from xl_fatigue.xlsx.addresses import bounds
from xl_fatigue.xlsx.package import Package, open_package

_MOST_TABLE_BYTES = 20_000_000
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_EMPTY_FILL = re.compile(rb"<(\w+:|)fill\s*(?:/>|>\s*</\1fill>)")
# What openpyxl does not tell of a sheet that it streams.
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([^"']+)""")
_HIDDEN_ROW = re.compile(rb"""row(?=\s[^>]*hidden=["'](?:1|true))[^>]*\sr=["'](\d+)""")
# The text of a run of characters that is formatted as a superscript.
_RAISED = re.compile(
    rb"""(vertAlign\s+val=["']superscript["'](?:(?!rPr>).){0,999}rPr>\s*<(?:\w+:)?t\b[^>]*>)([^<]*)""", re.S
)
_SUPERSCRIPTS = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_FORMULA = re.compile(rb"f(?<=[<:]f)[\s>]")


def _row(line: int, sheet: str, values: Any, written: Any, stale: bool, hidden: bool) -> Row:
    formulas = {
        index: str(getattr(cell.value, "text", cell.value))
        for index, cell in enumerate(written)
        if cell.data_type == "f"
    }
    cells: dict[int, object] = {}
    formats = {}
    for index, cell in enumerate(values):
        value = cell.value
        # A formula that gave empty text has no value either, but has the type of text.
        if index in formulas and ((value is None and cell.data_type != "str") or (stale and value == 0)):
            value = Uncalculated(formulas[index])
        elif isinstance(value, str):
            value = value.strip() or None
        if value is not None:
            cells[index], formats[index] = value, cell.number_format
            hidden = hidden or bool(cell.font.strike)
    return Row(line, cells, 0, sheet, formulas=formulas, formats=formats, hidden_or_struck=hidden)


def _merged(rows: Iterator[Row], ranges: list[bytes]) -> Iterator[Row]:
    """Only the first cell of a merged range has a value. The rows say what it covers."""
    starting = defaultdict(list)
    for top, left, bottom, right in (bounds(cells.decode()) for cells in ranges):
        starting[top].append((top, bottom, range(left - 1, min(right, MOST_COLUMNS))))
    covering: list[tuple[int, int, range, object]] = []
    for row in rows:
        covering = [one for one in covering if one[1] >= row.line]
        covering += [(*one, row.cells.get(one[2].start)) for one in starting.get(row.line, ())]
        for top, _, columns, value in covering:
            for index in columns[row.line == top :]:
                row.cells.pop(index, None)
            if value is not None and row.line == top:
                row = row._replace(merged_across={**row.merged_across, **dict.fromkeys(columns[1:], value)})
            elif value is not None:
                row = row._replace(merged_down={**row.merged_down, columns.start: value})
        yield row


def _rows(package: Package, sheet: Any, book_of_formulas: Callable[[], Any]) -> Iterator[Row]:
    # Programs that write formulas without calculating them cache 0, and ask for a calculation on loading.
    stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in package.tree(package.workbook_part))
    xml = package.xml(sheet._worksheet_path)
    ranges, has_formulas = _MERGED.findall(xml), bool(_FORMULA.search(xml))
    hidden = set(map(int, _HIDDEN_ROW.findall(xml))) if b"hidden=" in xml else set()
    del xml
    try:
        formulas = book_of_formulas()[sheet.title].rows if has_formulas else repeat(())
        rows = (
            _row(line, sheet.title, values, written, stale, line in hidden)
            for line, (values, written) in enumerate(zip(sheet.rows, formulas, strict=False), 1)
        )
        yield from (row for row in (_merged(rows, ranges) if ranges else rows) if row.cells)
    # openpyxl raises whatever its parser meets.
    except Exception as fault:
        raise package.damaged(fault) from fault


def _raised(run: re.Match[bytes]) -> bytes:
    return run[1] + escape(unescape(run[2].decode()).translate(_SUPERSCRIPTS), quote=False).encode()


def _mended(package: Package) -> bytes:
    """openpyxl reads neither the Strict namespaces nor an empty fill, and would turn 10⁷ into 107."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in {member.filename for member in package.members}:
            if name.endswith((".xml", ".rels")):
                xml = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", package.xml(name))
                xml = _RAISED.sub(_raised, xml)
                archive.writestr(name, _EMPTY_FILL.sub(rb"<\1fill><\1patternFill/></\1fill>", xml))
            else:
                archive.writestr(name, b"")
    return content.getvalue()


def sheet_grids(path: Path, may_be_long: bool) -> list[Grid]:
    import openpyxl

    package = open_package(path)
    size = sum(part.file_size for part in package.members if part.filename.endswith(".xml"))
    if size > _MOST_TABLE_BYTES and not may_be_long:
        raise Refusal(TOO_LARGE)
    content = _mended(package)
    # It warns of the styles and extensions that it drops.
    warnings.filterwarnings("ignore", module="openpyxl")

    @cache
    def book(data_only: bool = False) -> Any:
        opened = openpyxl.load_workbook(io.BytesIO(content), True, data_only=data_only, keep_links=False)
        for sheet in opened.worksheets:
            # Some programs state a wrong size.
            sheet.reset_dimensions()
        return opened

    try:
        sheets = book(data_only=True).worksheets
    except Exception as fault:
        raise package.damaged(fault) from fault
    grids = [Grid(_rows(package, sheet, book), size > _MOST_TABLE_BYTES, sheet.title) for sheet in sheets]
    for grid in grids:
        grid.refuse_damage()
    return [grid for grid in grids if grid.rows]
