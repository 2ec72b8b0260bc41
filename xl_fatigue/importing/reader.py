"""One file, opened once: which of a template's tables it holds, or whether it is a load history."""

from collections.abc import Collection, Sequence
from pathlib import Path

from xl_fatigue.importing.columns.choosing import chosen_columns
from xl_fatigue.importing.columns.history import stress_column
from xl_fatigue.importing.entries.history import read_history
from xl_fatigue.importing.entries.tabular import Entries, read_table
from xl_fatigue.importing.grids.delimited import text_grid
from xl_fatigue.importing.grids.grid import TOO_LARGE, Grid
from xl_fatigue.importing.grids.sheets import sheet_grids
from xl_fatigue.importing.tables.by_names import refuse_second_table
from xl_fatigue.importing.tables.by_numbers import Block
from xl_fatigue.importing.tables.finding import find_table
from xl_fatigue.importing.vocabulary.layouts import Layout
from xl_fatigue.importing.vocabulary.told import history_names
from xl_fatigue.text import Refusal, Text

_MOST_TEXT_BYTES = 60_000_000
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")

_UNREADABLE = Text(
    "The file cannot be read ({reason}). Check its name, and close it in other programs.",
    "无法读取文件（{reason}）。请检查文件名，并在其他程序中关闭它。",
)
_NO_SHEET = Text(
    'The workbook has no sheet "{sheet}" with anything in it. Choose one of its sheets: {sheets}.',
    "工作簿中没有名为“{sheet}”且有内容的工作表。请从现有工作表中选择：{sheets}。",
)
_NOT_THERE = Text(
    'An option --column names "{name}", but it fits no column of this table. The row reads "{row}". '
    "Correct the option, or leave it out.",
    "选项 --column 指定了“{name}”，但它不适用于此表的任何一列。该行内容为“{row}”。请改正或去掉该选项。",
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
    return sheet_grids(path, may_be_long) if is_workbook else [text_grid(content)]


def _quoted(grids: list[Grid]) -> str:
    return ", ".join(f'"{grid.sheet}"' for grid in grids)


def read_entries(
    layouts: Sequence[Layout], path: Path, sheet: str | None = None, elsewhere: Collection[str] | None = None
) -> Entries:
    """Read a text file or a workbook, or raise a Refusal that says where and why.

    With two files, `elsewhere` holds the names in --column that may be meant for the other file.
    """
    grids = _grids(path, may_be_long=len(layouts) > 1)
    chosen = [
        grid for grid in grids if not (sheet and grid.sheet) or grid.sheet.casefold() == sheet.casefold()
    ]
    if grids and not chosen and elsewhere is None:
        raise Refusal(_NO_SHEET.format(sheet=sheet, sheets=_quoted(grids)))
    found = find_table(chosen or grids, layouts)
    table = found.table if isinstance(found, Block) else found
    names = [name for layout in layouts for name, _ in layout.told]
    named = set(filter(table.named, names))
    # Once the history is named, no other option can change the result.
    for name in (isinstance(found, Block) and history_names(table.layout)) or names:
        if name not in (*named, *(elsewhere or ())):
            raise table.header_row.refusal(_NOT_THERE, name=name)
    if isinstance(found, Block):
        entries = read_history(found, stress_column(found))
    else:
        table.grid.read_as_table()
        refuse_second_table(table)
        entries = read_table(table, chosen_columns(table))
    entries.named = named
    if others := [grid for grid in grids if grid.sheet != table.grid.sheet]:
        entries.notes.append(_OTHER_SHEETS.format(sheets=_quoted(others)))
    return entries
