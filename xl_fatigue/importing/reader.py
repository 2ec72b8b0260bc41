"""From a file to the columns of one table, with notes of what was converted, and the doubts that remain."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from xl_fatigue.cells.units import OTHER_TIMES, pattern, words
from xl_fatigue.importing import table as tables
from xl_fatigue.importing.entry import is_number
from xl_fatigue.importing.headers import TOLD, WEAK
from xl_fatigue.importing.layouts import LOAD_KEYS, NUMERIC, Layout
from xl_fatigue.importing.loads import Columns, work_out_loads
from xl_fatigue.importing.rows import Body
from xl_fatigue.importing.sources.delimited import NO_SEPARATOR, text_grids
from xl_fatigue.importing.sources.grid import MOST_COLUMNS, MOST_ROWS, Grid, Row, column_letter, shown
from xl_fatigue.importing.sources.sheets import sheet_grids
from xl_fatigue.importing.surroundings import refuse_likelier_column, refuse_unit_elsewhere
from xl_fatigue.importing.table import Table
from xl_fatigue.importing.told import ratio_in
from xl_fatigue.importing.unknown import know_by_content, other_columns
from xl_fatigue.importing.values import Values
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.kit import filling

_MOST_TEXT_BYTES = 5_000_000
_MOST_TITLE_ROWS = 100
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_OUR_UNITS = {"stress": "MPa", "length": "mm", "force": "N", "area": "mm²"}
_CYCLES = Text("cycles", "循环次数")

_UNREADABLE = Text(
    "Cannot read the file ({reason}). Check its name, and close it in other programs.",
    "无法读取文件（{reason}）。请检查文件名，并在其他程序中关闭它。",
)
_TOO_LARGE = Text(
    "The file is too large: over 5 MB of text, {rows} rows or {columns} columns. Keep only the table.",
    "文件过大：超过 5 MB 文本、{rows} 行或 {columns} 列。请只保留要导入的表。",
).format(rows=MOST_ROWS, columns=MOST_COLUMNS)
_SHEETS = Text(
    'The sheets {sheets} each hold such a table. Choose one, as in --sheet "{first}".',
    '工作表 {sheets} 中都有这样的表。请选择其一，如 --sheet "{first}"。',
)
_NO_SHEET = Text(
    'There is no sheet "{sheet}" with anything in it. The sheets are: {sheets}.',
    "没有名为“{sheet}”且有内容的工作表。现有工作表：{sheets}。",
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
    'If the values are in {unit}, add --column "{name}={key} ({unit})"; if not, convert them.',
    "{letter} 列的表头为“{header}”，其中“{unknown}”不是可换算为{unit}的单位。"
    '若数值的单位就是{unit}，请加上 --column "{name}={key}({unit})"；否则请先换算。',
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
_ABOVE = Text('above the table: "{row}".', "表格上方：“{row}”。")
_GUESSED = Text(
    'The file\'s column {letter} ("{header}") was taken as the {key}. Check that it is.',
    "文件的 {letter} 列（“{header}”）按{key}导入。请核对是否如此。",
)
_LOAD_AS_STRESS = Text(
    'The file\'s column {letter} ("{header}") states no unit, and was taken as a stress in MPa. Check that '
    "it is no force.",
    "文件的 {letter} 列（“{header}”）未标明单位，已按应力（MPa）导入。请核对它不是力。",
)
_NOT_WHOLE = Text("the number of specimens must be a whole number, 1 or more.", "件数须为不小于 1 的整数。")
_OTHER_SHEETS = Text("Sheets not used: {sheets}.", "未使用的工作表：{sheets}。")


class NoTable(Refusal):
    """The file may yet be a table of another kind."""


@dataclass
class Entries:
    """Columns of equal length, in cycles, MPa and mm, and what the user must be told about them."""

    columns: Columns
    notes: list[Text]
    doubts: list[Text] = field(default_factory=list)
    extras: list[tuple[str, list[object]]] = field(default_factory=list)
    # The file's header of each column, and a stress ratio that a title or a footnote mentions.
    headers: dict[str, str] = field(default_factory=dict)
    mentioned_ratio: float | None = None
    is_condensed: bool = False


def start_of(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size + 1)
    except OSError as error:
        raise Refusal(_UNREADABLE.format(reason=error.strerror or error)) from error


def is_workbook(path: Path) -> bool:
    return start_of(path, 4).startswith(_WORKBOOK_STARTS) or path.suffix.lower() in _WORKBOOK_SUFFIXES


def read_entries(layout: Layout, path: Path, sheet: str | None = None) -> Entries:
    """Read a CSV or .xlsx file, or raise a Refusal that says where and why."""
    if is_workbook(path):
        grids = sheet_grids(path)
    elif len(content := start_of(path, _MOST_TEXT_BYTES)) > _MOST_TEXT_BYTES:
        raise Refusal(_TOO_LARGE)
    else:
        grids = list(text_grids(content))
    chosen = [grid for grid in grids if sheet is None or (grid.sheet or "").casefold() == sheet.casefold()]
    if sheet is not None and not chosen:
        raise Refusal(_NO_SHEET.format(sheet=sheet, sheets=_quoted(grids) or "-"))
    if layout.told:
        _head_with_letters(chosen)
    return _entries(_find_table(chosen, layout), grids, layout)


def _head_with_letters(grids: list[Grid]) -> None:
    """So that --column can name the columns of a file that has no header."""
    for grid in grids:
        if grid.rows and is_number(grid.rows[0].cells.get(0)):
            first = grid.rows[0]
            letters: dict[int, object] = {index: f"({column_letter(index)})" for index in first.cells}
            grid.rows.insert(0, Row(0, letters, first.sheet, field_count=first.field_count))


def _quoted(grids: list[Grid]) -> str:
    return ", ".join(f'"{grid.sheet}"' for grid in grids if grid.sheet)


def _find_table(grids: list[Grid], layout: Layout) -> Table:
    by_grid = [tables.candidates(grid, layout, _MOST_TITLE_ROWS) for grid in grids]
    everything = [table for found in by_grid for table in found]
    bests = [table for found in by_grid if (table := tables.best(found, layout))]
    bests = [table for table in bests if table.has_numbers()] or bests
    table = tables.best(bests, layout)
    if not table:
        raise NoTable(tables.no_table(grids, everything, layout).text)
    if table.grid.sheet is not None and len(bests) > 1:
        raise Refusal(_SHEETS.format(sheets=_quoted([table.grid for table in bests]), first=table.grid.sheet))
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
            **table.place(index),
            "key": Text(column.key, column.chinese),
            "unit": _OUR_UNITS.get(column.kind, _CYCLES),
        }
        if column.kind not in NUMERIC:
            if header.text == column.key != words(table.title(index)):
                yield _TAKEN_AS.format(**fields)
            continue
        if header.unknown:
            raise table.header_row.refusal(_UNKNOWN_UNIT, unknown=shown(header.unknown), **fields)
        refuse_unit_elsewhere(table, index, header, body.left_out)
        if header.certainty == WEAK:
            refuse_likelier_column(table, index, header)
            yield _TAKEN_AS.format(**fields)
            if column.key in LOAD_KEYS and body.layout.rows_are == "specimens":
                body.doubts.append(_GUESSED.format(**fields))
        is_load = re.search("load|载荷", words(header.text)) and header.certainty != TOLD
        if column.kind == "stress" and is_load and not header.factor:
            body.doubts.append(_LOAD_AS_STRESS.format(**fields))
        if column.kind == "time" and re.search(pattern(OTHER_TIMES), words(header.text)):
            fields["unit"] = Text("t", "时间")
            yield _OWN_TIME.format(**fields)
        if header.factor not in (None, 1):
            yield _CONVERTED.format(factor=float(header.factor or 1), **fields)


def _one_row_each(body: Body, entries: Entries) -> None:
    counts = entries.columns.pop("specimens in the row", None)
    if counts is None:
        return
    positions: list[int] = []
    for position, (row, count) in enumerate(zip(body.entries, counts, strict=True)):
        if not isinstance(count, float) or count < 1 or count % 1:
            raise row.refusal(_NOT_WHOLE)
        _check_size(len(positions) + int(count), body.layout)
        positions += [position] * int(count)
    for cells in (*entries.columns.values(), *(cells for _, cells in entries.extras)):
        cells[:] = [cells[position] for position in positions]


def _check_size(count: int, layout: Layout) -> None:
    if count > (most := filling.MOST_ROWS[layout.rows_are]):
        raise Refusal(_TOO_MANY.format(count=count, most=most))


def _entries(table: Table, grids: list[Grid], layout: Layout) -> Entries:
    know_by_content(table, layout)
    body = Body(table, layout, tables.chosen_columns(table, layout))
    notes = [*table.grid.notes, *_header_notes(body)]
    if not body.entries:
        raise table.header_row.refusal(_NO_ENTRIES)
    _check_size(len(body.entries), layout)
    values = Values(body)
    columns, counts = values.columns, values.columns.get("cycles", [None])
    if counts[-1] is not None:
        body.check_unlabelled_total([count for count in counts if isinstance(count, float)])
    if layout.rows_are in ("specimens", "spectrum"):
        work_out_loads(body, columns, notes)
    plain = {*columns, "max stress", "min stress" if layout.rows_are == "spectrum" else "R"}
    extras = other_columns(body, {index for key, index in body.at.items() if key in plain}, notes)
    if others := [grid for grid in grids if grid.sheet != table.grid.sheet]:
        notes.append(_OTHER_SHEETS.format(sheets=_quoted(others)))
    notes += [row.says(_ABOVE, row=row.whole()) for row in table.grid.rows[: table.start]]
    around = " ; ".join(row.whole() for row in (*table.grid.rows[: table.end], *body.left_out))
    headers = {key: table.title(index) for key, index in body.at.items()}
    entries = Entries(
        columns, [*notes, *body.notes, *values.notes], body.doubts, extras, headers, ratio_in(around)
    )
    _one_row_each(body, entries)
    return entries
