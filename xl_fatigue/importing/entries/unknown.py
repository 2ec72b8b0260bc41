"""Columns that we do not understand. All are kept, and one that could change the answer raises a doubt."""

import re
from datetime import date

from xl_fatigue.cells.numbers import is_blank, word_key
from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.grids.cells import is_number
from xl_fatigue.importing.grids.grid import column_letter
from xl_fatigue.importing.tables.table import listed
from xl_fatigue.text import Text

_HOW_MANY = re.compile("counts?|quantity|qty|(number of |no of )?(specimens|units)|(试件)?([件个频]数|数量)")
_OF_A_LOAD = re.compile(
    pattern(
        "stress(es)?|loads?|forces?|strain|torque|moment|amp|amplitude|range|ratio|scale|factor|r|s|σ|sigma"
        "|[sfp](a|m|max|min)|[kmg]?pa|ksi|psi|k?n|lbf?|kips?|应[力变]|载荷|力|幅|系数"
    )
)
_OF_THE_TEST = re.compile(pattern("freq(uency)?|hz|temp(erature)?|° [cf]|humidity|频率|温度|湿度"))

_GROUPED = Text(
    "Column {column} holds {value}, so the row may stand for several specimens. If it does, add "
    '--column "{name}=specimens in the row". If it is one specimen, add --column "{name}=ignore".',
    '{column}的值为 {value}，该行可能代表多个试件。若是，请加上 --column "{name}=每行件数"；'
    '若只是一个试件，请加上 --column "{name}=忽略"。',
)
_NUMBERS = Text(
    "These columns of the file hold numbers, but are not used: {columns}. Check that none is a load, a life "
    "or the mark of a runout, and that the rows can be analysed together.",
    "文件中的以下各列是数值，但未参与计算：{columns}。请核对它们不是载荷、寿命或越出标记，且各行可以合并分析。",
)
_KINDS = Text(
    "These columns of the file divide the rows into groups, but are not used: {columns}. Check that none "
    "marks a runout, and that the rows can be analysed together.",
    "文件中的以下各列把各行分成了几组，但未参与计算：{columns}。请核对它们不是越出标记，且各行可以合并分析。",
)
_KEPT = Text(
    "These columns were kept beside their rows, but are not used: {columns}.",
    "以下各列保留在相应的行旁，但未参与计算：{columns}。",
)


def _as_kept(cell: object) -> object:
    """Text becomes a number only if nothing is lost by it, as the zeros of 007 would be."""
    is_plain = isinstance(cell, str) and re.fullmatch(r"-?(0|[1-9]\d{0,9})(\.\d{0,4}[1-9])?", cell, re.A)
    return float(str(cell)) if is_plain else cell


def _is_condition(body: Body, title: str, value: object) -> bool:
    """Whether a number that is the same in every row cannot be a load, a factor or the mark of a runout."""
    if _OF_A_LOAD.search(words(title)) or not title:
        return False
    if _OF_THE_TEST.search(words(title)):
        return True
    is_flag = value in (0, 1) and "status" not in body.at
    return body.layout.rows_are in ("specimens", "readings") and not is_flag


def _concern(body: Body, index: int, cells: list[object]) -> Text | None:
    """The doubt that a column raises, if any."""
    title, filled = body.table.title(index), [cell for cell in cells if not is_blank(cell)]
    if body.layout.rows_are == "specimens" and _HOW_MANY.fullmatch(words(title)):
        for row, cell in zip(body.entries, cells, strict=True):
            if isinstance(cell, int | float) and cell > 1:
                raise row.refusal(_GROUPED, value=f"{cell:g}", **body.table.place(index))
        if set(filled) == {1}:
            return None
    is_serial = cells == list(range(1, len(cells) + 1)) and len(cells) > 2
    if is_serial or any(isinstance(cell, date) for cell in filled):
        return None
    kinds = len({word_key(str(cell)) if not is_blank(cell) else "" for cell in cells})
    if 2 * sum(is_number(cell) or str(cell)[0].isdigit() for cell in filled) >= len(filled):
        is_constant = kinds == 1 and index not in body.table.headers
        return None if is_constant and _is_condition(body, title, cells[0]) else _NUMBERS
    return _KINDS if 1 < kinds < max(3, len(cells)) else None


def other_columns(body: Body, written: set[int], notes: list[Text]) -> list[tuple[str, list[object]]]:
    """Every column with anything in it, but for those that are `written` into the template's own."""
    table, kept, unused = body.table, [], []
    doubted: dict[Text, list[Text]] = {_NUMBERS: [], _KINDS: []}
    filled = {index for row in body.entries for index, cell in row.cells.items() if not is_blank(cell)}
    for index in sorted(filled - written):
        cells = [_as_kept(row.cells.get(index, row.merged_down.get(index))) for row in body.entries]
        kept.append((" ".join(table.titles.get(index, ())) or column_letter(index), cells))
        if index in body.at.values():
            continue
        unused.append(table.column(index))
        is_ignored = index in table.told and index not in table.headers
        if not (is_ignored or index in body.doubted) and (doubt := _concern(body, index, cells)):
            doubted[doubt].append(table.column(index))
    body.doubts += [doubt.format(columns=listed(columns)) for doubt, columns in doubted.items() if columns]
    notes += [_KEPT.format(columns=listed(unused))] * bool(unused)
    return kept
