"""From a file to a template's entry columns, with a note of everything converted or left out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xl_fatigue.cells.units import OTHER_TIMES, pattern, words
from xl_fatigue.importing import table as tables
from xl_fatigue.importing.delimited import NO_SEPARATOR, text_grids
from xl_fatigue.importing.grid import MOST_COLUMNS, MOST_ROWS, Grid, column_letter, shown
from xl_fatigue.importing.headers import WEAK
from xl_fatigue.importing.layouts import LAYOUTS, NUMERIC, Layout
from xl_fatigue.importing.rows import Body
from xl_fatigue.importing.sheets import sheet_grids
from xl_fatigue.importing.surroundings import (
    refuse_likelier_column,
    refuse_unit_elsewhere,
    stated_ratio,
    unused_columns,
)
from xl_fatigue.importing.table import Table
from xl_fatigue.importing.values import Values
from xl_fatigue.text import Refusal, Text

_MOST_TEXT_BYTES = 5_000_000
_MOST_TITLE_ROWS = 100
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_OUR_UNITS = {"stress": Text("MPa", "MPa"), "length": Text("mm", "mm")}
_CYCLES = Text("cycles", "循环次数")

_IN_FILE = Text("{name}: {why}", "{name}：{why}")
_NO_TEMPLATE = Text(
    "There is no template {name}. Choose one of: {names}.", "没有模板 {name}。可选：{names}。"
)
_UNREADABLE = Text(
    "Cannot read the file ({reason}). Check its name, and close it in other programs.",
    "无法读取文件（{reason}）。请检查文件名，并在其他程序中关闭它。",
)
_TOO_LARGE = Text(
    "The file is too large: over 5 MB of text, {rows} rows or {columns} columns. Keep only the table.",
    "文件过大：超过 5 MB 文本、{rows} 行或 {columns} 列。请只保留要导入的表。",
).format(rows=MOST_ROWS, columns=MOST_COLUMNS)
_SHEETS = Text(
    "The sheets {sheets} each hold such a table. Copy the one that you want into a file of its own.",
    "工作表 {sheets} 中都有这样的表。请把需要的那张单独另存为一个文件。",
)
_NO_ENTRIES = Text(
    "the header has no values under it. Export the data again.", "表头下没有数据。请重新导出。"
)
_TOO_MANY = Text(
    "The file has {count} entries, and the template holds {most}. Split the file, or use the cell functions.",
    "文件有 {count} 行数据，而模板最多容纳 {most} 行。请拆分文件，或直接使用单元格函数。",
)
_UNKNOWN_UNIT = Text(
    'column {letter} is headed "{header}", and "{unknown}" is not a unit that can be converted to {unit}. '
    'Convert the values if they need it, and head the column "{key}".',
    "{letter} 列的表头为“{header}”，其中“{unknown}”不是可换算为{unit}的单位。"
    "如有必要请先换算，再把表头改为“{key}”。",
)
_CONVERTED = Text(
    'Column {letter} ("{header}") was multiplied by {factor:.9g} to give {unit}.',
    "{letter} 列（“{header}”）已乘以 {factor:.9g}，换算为{unit}。",
)
_TAKEN_AS = Text('Column {letter} ("{header}") was taken as {key}.', "{letter} 列（“{header}”）按{key}导入。")
_OWN_TIME = Text(
    'Column {letter} ("{header}") keeps its unit of time. Give the template\'s other times in that unit.',
    "{letter} 列（“{header}”）保留原时间单位。模板中的其他时间请使用同一单位。",
)
_ABOVE = Text('above the table, not imported: "{row}".', "位于表格上方，未导入：“{row}”。")
_OTHER_SHEETS = Text("Sheets not used: {sheets}.", "未使用的工作表：{sheets}。")


@dataclass(frozen=True)
class Entries:
    """Columns of equal length, in cycles, MPa and mm, and what the user must be told about them."""

    columns: dict[str, list[object]]
    notes: list[Text]
    ratio: float | None = None


def read_entries(template: str, path: Path) -> Entries:
    """Read a CSV or .xlsx file for this template, or raise a Refusal that says where and why."""
    if template not in LAYOUTS:
        raise Refusal(_NO_TEMPLATE.format(name=template, names=", ".join(LAYOUTS)))
    try:
        grids = _grids(path)
        return _entries(_find_table(grids, LAYOUTS[template]), grids, LAYOUTS[template])
    except Refusal as refusal:
        if refusal.text.en.startswith(f"{path} "):
            raise
        raise Refusal(_IN_FILE.format(name=path.name, why=refusal.text)) from None


def _grids(path: Path) -> list[Grid]:
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_TEXT_BYTES + 1)
    except OSError as error:
        raise Refusal(_UNREADABLE.format(reason=error.strerror or error)) from error
    if content.startswith(_WORKBOOK_STARTS) or path.suffix.lower() in _WORKBOOK_SUFFIXES:
        return sheet_grids(path)
    if len(content) > _MOST_TEXT_BYTES:
        raise Refusal(_TOO_LARGE)
    return list(text_grids(content))


def _quoted(grids: list[Grid]) -> str:
    return ", ".join(f'"{grid.sheet}"' for grid in grids)


def _find_table(grids: list[Grid], layout: Layout) -> Table:
    by_grid = [tables.candidates(grid, layout, _MOST_TITLE_ROWS) for grid in grids]
    everything = [table for found in by_grid for table in found]
    bests = [table for found in by_grid if (table := tables.best(found, layout))]
    bests = [table for table in bests if table.has_numbers()] or bests
    table = tables.best(bests, layout)
    if not table:
        raise tables.no_table(grids, everything, layout)
    if table.grid.sheet is not None and len(bests) > 1:
        raise Refusal(_SHEETS.format(sheets=_quoted([table.grid for table in bests])))
    if table.header_row.field_count == 1 and table.end == table.start + 1:
        table = next((other for other in bests if other.grid.separator == NO_SEPARATOR), table)
    if table.grid.damage or table.grid.cut_short:
        raise Refusal(table.grid.damage or _TOO_LARGE)
    tables.refuse_second_table(table, layout)
    return table


def _header_notes(body: Body) -> Iterator[Text]:
    table = body.table
    for index in body.at.values():
        header = table.headers[index]
        column = header.column
        fields = {
            "letter": column_letter(index),
            "header": table.title(index),
            "key": Text(column.key, column.chinese),
            "unit": _OUR_UNITS.get(column.kind, _CYCLES),
        }
        if column.kind not in NUMERIC:
            continue
        if header.unknown:
            raise table.header_row.refusal(_UNKNOWN_UNIT, unknown=shown(header.unknown), **fields)
        refuse_unit_elsewhere(table, index, header, body.left_out)
        if header.certainty == WEAK:
            refuse_likelier_column(table, index, header)
            yield _TAKEN_AS.format(**fields)
        if column.kind == "time" and re.search(pattern(OTHER_TIMES), words(header.text)):
            fields["unit"] = Text("t", "时间")
            yield _OWN_TIME.format(**fields)
        if header.factor not in (None, 1):
            yield _CONVERTED.format(factor=float(header.factor or 1), **fields)


def _entries(table: Table, grids: list[Grid], layout: Layout) -> Entries:
    body = Body(table, layout, tables.chosen_columns(table, layout))
    notes = [*table.grid.notes, *_header_notes(body)]
    if not body.entries:
        raise table.header_row.refusal(_NO_ENTRIES)
    if len(body.entries) > layout.most_rows:
        raise Refusal(_TOO_MANY.format(count=len(body.entries), most=layout.most_rows))
    values = Values(body)
    counts = values.columns.get("cycles", [None])
    if counts[-1] is not None:
        body.check_unlabelled_total([count for count in counts if isinstance(count, float)])
    ratio = stated_ratio(table, layout, body.entries, notes)
    notes += unused_columns(table, layout, body.at, body.entries)
    if others := [grid for grid in grids if grid.sheet != table.grid.sheet]:
        notes.append(_OTHER_SHEETS.format(sheets=_quoted(others)))
    notes += [row.says(_ABOVE, row=row.text()) for row in table.grid.rows[: table.start]]
    return Entries(values.columns, [*notes, *body.notes, *values.notes], ratio)
