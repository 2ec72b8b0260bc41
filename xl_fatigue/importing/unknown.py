"""Columns that we do not understand. All are kept, and one that could change the answer raises a doubt."""

import re
from datetime import date

from xl_fatigue.cells.numbers import is_blank, word_key
from xl_fatigue.cells.status import status_word
from xl_fatigue.cells.units import words
from xl_fatigue.importing.entry import is_number
from xl_fatigue.importing.headers import WEAK, Header
from xl_fatigue.importing.layouts import Layout
from xl_fatigue.importing.rows import Body
from xl_fatigue.importing.sources.grid import shown
from xl_fatigue.importing.table import Table
from xl_fatigue.text import Text

_HOW_MANY = re.compile("counts?|quantity|qty|(number of |no of )?(specimens|units)|(试件)?([件个频]数|数量)")

_GROUPED = Text(
    'column {letter} ("{header}") is {value}, so the row may stand for several specimens. Add '
    '--column "{name}=specimens in the row" if it does, or --column "{name}=ignore".',
    "{letter} 列（“{header}”）为 {value}，该行可能代表多个试件。"
    '若是，请加上 --column "{name}=每行件数"；否则加上 --column "{name}=忽略"。',
)
_NUMBERS = Text(
    'The file\'s column {letter} ("{header}") holds numbers, and is not used. Check that it is no load, life '
    "or "
    "mark of a runout, and that the rows belong together.",
    "文件的 {letter} 列（“{header}”）是数值，未参与计算。请核对它不是载荷、寿命或越出标记，且各行可以合并。",
)
_KINDS = Text(
    'The file\'s column {letter} ("{header}") sorts the rows into kinds ({kinds}), and is not used. Check '
    "that "
    "it marks no runout, and that the rows belong together.",
    "文件的 {letter} 列（“{header}”）把各行分为几类（{kinds}），未参与计算。请核对它不是越出标记，"
    "且各行可以合并。",
)
_KEPT = Text(
    "Columns kept beside their rows, but not used: {columns}.",
    "以下各列保留在相应的行旁，未参与计算：{columns}。",
)


def know_by_content(table: Table, layout: Layout) -> None:
    """Whatever its header, a column of status words is the status. The only one of two kinds is the group."""
    rows = [row for row in table.body if any(map(is_number, row.cells.values()))]
    for column in layout.columns:
        if column.key not in ("status", "group") or any(h.column is column for h in table.headers.values()):
            continue
        fitting = []
        known = {i for i, h in table.headers.items() if (h.column.key, column.key) != ("remarks", "status")}
        for index in table.titles.keys() - known - table.told.keys():
            cells = {str(row.cells.get(index, "")) for row in rows}
            if column.key == "group":
                fits = len(cells) == 2 and "" not in cells and not any(map(is_number, cells))
            else:
                fits = "failed" in map(status_word, cells) and all(status_word(c) and c[1:] for c in cells)
            fitting += [index] * bool(fits)
        if len(fitting) == 1:
            table.headers[fitting[0]] = Header(column, column.key, WEAK)


def _as_kept(cell: object) -> object:
    """Text becomes a number only if nothing is lost by it, as the zeros of 007 would be."""
    is_plain = isinstance(cell, str) and re.fullmatch(r"-?(0|[1-9]\d{0,9})(\.\d{0,4}[1-9])?", cell, re.A)
    return float(str(cell)) if is_plain else cell


def _doubt(body: Body, index: int, cells: list[object]) -> Text | None:
    place, filled = body.table.place(index), [cell for cell in cells if not is_blank(cell)]
    if body.layout.rows_are == "specimens" and _HOW_MANY.fullmatch(words(place["header"])):
        for row, cell in zip(body.entries, cells, strict=True):
            if isinstance(cell, int | float) and cell > 1:
                raise row.refusal(_GROUPED, value=f"{cell:g}", **place)
        if set(filled) == {1}:
            return None
    if cells == list(range(1, len(cells) + 1)) and len(cells) > 2:
        return None
    if any(isinstance(cell, date) for cell in filled):
        return None
    if 2 * sum(is_number(cell) or str(cell)[0].isdigit() for cell in filled) >= len(filled):
        return _NUMBERS.format(**place)
    kinds = {word_key(str(cell or "-")): str(cell or "-") for cell in cells}
    if 1 < len(kinds) < max(3, len(cells)):
        return _KINDS.format(kinds=shown(", ".join(kinds.values())), **place)
    return None


def other_columns(body: Body, written: set[int], notes: list[Text]) -> list[tuple[str, list[object]]]:
    """Every column with anything in it, but for those that are `written` into the template's own."""
    table, kept, unused = body.table, [], []
    filled = {index for row in body.entries for index, cell in row.cells.items() if not is_blank(cell)}
    for index in sorted(filled - written):
        cells = [_as_kept(row.cells.get(index, row.merged_down.get(index))) for row in body.entries]
        place = table.place(index)
        kept.append((" ".join(table.titles.get(index, ())) or place["letter"], cells))
        if index in body.at.values():
            continue
        unused.append(f'{place["letter"]} "{place["header"]}"'.removesuffix(' ""'))
        if (index not in table.told or index in table.headers) and (doubt := _doubt(body, index, cells)):
            body.doubts.append(doubt)
    if unused:
        notes.append(_KEPT.format(columns=", ".join(unused)))
    return kept
