"""One file, opened once: which of a template's tables it holds, or whether it is a load history."""

from collections.abc import Collection, Sequence
from pathlib import Path

from xl_fatigue.importing import by_names
from xl_fatigue.importing.by_numbers import Block, blocks
from xl_fatigue.importing.entries import Entries, read_table
from xl_fatigue.importing.history import may_be_history, read_history
from xl_fatigue.importing.layouts import HISTORY, Layout
from xl_fatigue.importing.sources.delimited import NO_SEPARATOR, text_grids
from xl_fatigue.importing.sources.grid import TOO_LARGE, Grid
from xl_fatigue.importing.sources.sheets import sheet_grids
from xl_fatigue.importing.table import Table, listed
from xl_fatigue.importing.told import history_names
from xl_fatigue.text import Refusal, Text

_MOST_TEXT_BYTES = 60_000_000
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")

_UNREADABLE = Text(
    "The file cannot be read ({reason}). Check its name, and close it in other programs.",
    "无法读取文件（{reason}）。请检查文件名，并在其他程序中关闭它。",
)
_SHEETS = Text(
    "Several sheets hold data that could be imported. Add one of these options: {options}.",
    "有多个工作表含有可导入的数据。请加上以下选项之一：{options}。",
)
_SHEET = Text('--sheet "{sheet}"', '--sheet "{sheet}"')
_NO_SHEET = Text(
    'The workbook has no sheet "{sheet}" with anything in it. Choose one of its sheets: {sheets}.',
    "工作簿中没有名为“{sheet}”且有内容的工作表。请从现有工作表中选择：{sheets}。",
)
_NOT_THERE = Text(
    'An option --column names "{name}", but it fits no column of this table. The row reads "{row}". '
    "Correct the option, or leave it out.",
    "选项 --column 指定了“{name}”，但它不适用于此表的任何一列。该行内容为“{row}”。请改正或去掉该选项。",
)
_ONE_OR_TWO = Text(
    'The line "{row}" may be one number or several, and no header says which. Put a header above the '
    'numbers: one name, such as "stress (MPa)", if each line is one number, or else a name for each column.',
    "“{row}”可能是一个数，也可能是几个数，而没有表头可供判断。请在数字上方加上表头："
    "若每行是一个数，只写一个名称，如“应力(MPa)”；否则请写出每一列的名称。",
)
_OR_HISTORY = Text(
    '{why} If the file is a load history, add --column "HEADER=history" instead.',
    '{why}若该文件是载荷历程，请改为加上 --column "表头=载荷历程"。',
)
_OTHER_SHEETS = Text("These sheets were not used: {sheets}.", "以下工作表未使用：{sheets}。")


def _grids(path: Path, may_be_long: bool) -> list[Grid]:
    try:
        with path.open("rb") as file:
            is_workbook = (
                file.peek().startswith(_WORKBOOK_STARTS) or path.suffix.lower() in _WORKBOOK_SUFFIXES
            )
            content = b"" if is_workbook else file.read(_MOST_TEXT_BYTES + 1)
    except OSError as error:
        raise Refusal(_UNREADABLE.format(reason=error.strerror or error)) from error
    if len(content) > _MOST_TEXT_BYTES:
        raise Refusal(TOO_LARGE)
    return sheet_grids(path, may_be_long) if is_workbook else list(text_grids(content))


def _quoted(grids: list[Grid]) -> str:
    return ", ".join(f'"{grid.sheet}"' for grid in grids)


def _refuse_several_sheets(tables: list[Table]) -> None:
    if tables[1:] and tables[0].grid.sheet is not None:
        options = listed(_SHEET.format(sheet=table.grid.sheet) for table in tables)
        raise Refusal(_SHEETS.format(options=options))


def _candidates(grids: list[Grid], layout: Layout) -> list[Table]:
    tables = [table for grid in grids for table in by_names.candidates(grid, layout)]
    # Only --column can name the columns of a table that has no header.
    for block in blocks(grids, layout) if layout.told else ():
        tables += [block.table] * (not block.table.titles and not block.may_be_one_column())
    return tables


def _table(grids: list[Grid], candidates: list[Table]) -> Table | None:
    bests = [table for grid in grids if (table := by_names.best([t for t in candidates if t.grid is grid]))]
    bests = [table for table in bests if table.has_numbers()] or bests
    _refuse_several_sheets(bests)
    table = by_names.best(bests)
    if table and table.header_row.field_count == 1 and table.end <= table.start + 1:
        return next((other for other in bests if other.grid.separator == NO_SEPARATOR), table)
    return table


def _find(grids: list[Grid], layouts: Sequence[Layout]) -> Table | Block:
    history = layouts[-1] if layouts[-1].columns is HISTORY.columns else None
    tables = layouts[:-1] if history else layouts
    is_told = bool(history and history_names(history))
    for layout in tables:
        candidates = _candidates(grids, layout)
        if not (is_told and layout.rows_are == "spectrum") and (table := _table(grids, candidates)):
            return table
    why = by_names.why_none(grids, candidates, layout)
    if history and not is_told and set(layout.told) - set(history.told):
        history = None
    found = blocks(grids, history or layout) if history or layout.told else []
    for block in filter(Block.may_be_one_column, found):
        raise block.table.header_row.refusal(_ONE_OR_TWO, row=block.as_written(block.table.header_row))
    if not (history and found):
        raise Refusal(why)
    if not (is_told or any(map(may_be_history, found))):
        raise Refusal(_OR_HISTORY.format(why=why))
    found = [block for block in found if block.table.told] or found
    _refuse_several_sheets([block.table for block in found])
    return found[0]


def read_entries(
    layouts: Sequence[Layout], path: Path, sheet: str | None = None, spare: Collection[str] | None = None
) -> Entries:
    """Read a text file or a workbook, or raise a Refusal that says where and why.

    With two files, an option may be meant for the other. `spare` then holds the names that need not be here.
    """
    grids = _grids(path, may_be_long=len(layouts) > 1)
    chosen = [
        grid for grid in grids if not (sheet and grid.sheet) or grid.sheet.casefold() == sheet.casefold()
    ]
    if grids and not chosen and spare is None:
        raise Refusal(_NO_SHEET.format(sheet=sheet, sheets=_quoted(grids)))
    found = _find(chosen or grids, layouts)
    table = found.table if isinstance(found, Block) else found
    names = [name for layout in layouts for name, _ in layout.told]
    named = set(filter(table.named, names))
    # Once the history is named, no other option can change the result.
    for name in (isinstance(found, Block) and history_names(table.layout)) or names:
        if name not in (*named, *(spare or ())):
            raise table.header_row.refusal(_NOT_THERE, name=name)
    entries = read_history(found) if isinstance(found, Block) else read_table(table)
    entries.named = named
    if others := [grid for grid in grids if grid.sheet != table.grid.sheet]:
        entries.notes.append(_OTHER_SHEETS.format(sheets=_quoted(others)))
    return entries
