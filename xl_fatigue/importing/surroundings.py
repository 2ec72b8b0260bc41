"""What is not imported but may change the meaning of what is: titles, footnotes and other columns."""

import re

from xl_fatigue.cells.numbers import is_blank, read_number
from xl_fatigue.cells.units import other_unit_in, pattern, states_unit, words
from xl_fatigue.importing.grid import Row, column_letter, shown
from xl_fatigue.importing.headers import Header, is_name_or_unit
from xl_fatigue.importing.layouts import Layout
from xl_fatigue.importing.table import Table
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_HOW_MANY = re.compile("counts?|quantity|qty|(number of |no of )?specimens|(试件)?([件个频]数|数量)")
_VALIDITY = re.compile("(in)?valid|validity|(是否)?[有无]效性?")
_CENSORING = re.compile(pattern("cens|censor|censoring|delta|δ|删失|截尾"))
_RATIO = re.compile("((stress |load )?ratio|r|应力比|载荷比| )+")
_NOT_THE_VALUE = re.compile(pattern("amplitude|range|mean|log|lg|ln|幅值?|平均|对数"))

_UNIT_ELSEWHERE = Text(
    '"{value}" may give the unit of column {letter} ("{header}"). Put the unit into that header, '
    'as in "cycles (kilocycles)", "stress (MPa)" or "a (mm)".',
    "“{value}”可能是 {letter} 列（“{header}”）的单位。请把单位写进该列表头，"
    "如“寿命(万次)”“应力(MPa)”“a(mm)”。",
)
_QUALIFIED = Text(
    '"{value}" stands above column {letter} ("{header}"), which must hold {key} itself. '
    "Convert the values if they need it, and delete those words.",
    "{letter} 列（“{header}”）上方写有“{value}”，而该列应为{key}本身。如有必要请先换算，再删去这些文字。",
)
_GROUPED = Text(
    'column {letter} ("{header}") is {value}, so the row may stand for several specimens. '
    "Write one row for each specimen, and delete that column.",
    "{letter} 列（“{header}”）为 {value}，该行可能代表多个试件。请每个试件写一行，并删除该列。",
)
_CENSORED = Text(
    'column {letter} ("{header}") seems to mark runouts or invalid specimens. '
    'Replace it by a column "status" holding failed, runout or invalid.',
    "{letter} 列（“{header}”）似乎用于标记越出或无效试件。请改为“状态”列，填写 断裂、越出 或 无效。",
)
_RATIOS = Text(
    'column {letter} ("{header}") holds different stress ratios, and the template takes one. '
    "Make one file for each ratio.",
    "{letter} 列（“{header}”）含有不同的应力比，而模板只用一个。请按应力比分成多个文件。",
)
_RATIO_UNREAD = Text(
    'column {letter} ("{header}") is taken for the stress ratio, but "{value}" {why}',
    "{letter} 列（“{header}”）被视为应力比，但“{value}”{why}",
)
_RATIO_TAKEN = Text(
    'Column {letter} ("{header}") was taken as the stress ratio, {ratio:g}.',
    "{letter} 列（“{header}”）已用作应力比：{ratio:g}。",
)
_UNUSED = Text("Columns not used: {columns}.", "未使用的列：{columns}。")


def refuse_unit_elsewhere(table: Table, index: int, header: Header, footnotes: list[Row]) -> None:
    """A title's "Unit: ksi" must not be passed over because the header itself names no unit."""
    column = header.column
    fields = {"letter": column_letter(index), "header": table.title(index)}
    for row in table.grid.rows[max(0, table.start - 1) : table.end]:
        above = str(row.cells.get(index, row.merged_across.get(index, "")))
        # A lone cell is a title, such as "Test log".
        match = _NOT_THE_VALUE.search if len(row.cells) > 1 else _NOT_THE_VALUE.fullmatch
        if above not in header.text and match(words(above)):
            raise row.refusal(_QUALIFIED, value=shown(above), key=Text(column.key, column.chinese), **fields)
    if header.factor is not None or states_unit(header.text, column.kind):
        return
    for row in table.body:
        for cell in (cell for i, cell in row.cells.items() if i not in table.headers):
            if (
                isinstance(cell, str)
                and is_name_or_unit(cell, (column,))
                and other_unit_in(cell, column.kind)
            ):
                raise row.refusal(_UNIT_ELSEWHERE, value=shown(cell), **fields)
    for row in [*table.grid.rows[: table.end], *footnotes]:
        in_header = table.header_row.line <= row.line <= table.grid.rows[table.end - 1].line
        texts = [str(cell) for cell in row.cells.values()]
        if in_header and len(texts) > 1:
            # Its own tiers, and cells beside the table; not the headers of other columns.
            used = {tier for other in table.headers.values() for tier in other.text.split("\n")}
            filled = {i for entry in table.body for i in entry.cells}
            texts = [str(cell) for i, cell in row.cells.items() if i not in filled and str(cell) not in used]
            texts += table.titles[index]
        for text in [*texts, " ".join(texts)]:
            if other_unit_in(text, column.kind):
                raise row.refusal(_UNIT_ELSEWHERE, value=shown(text), **fields)


def refuse_likelier_column(table: Table, index: int, header: Header) -> None:
    """A column "N" may not be the lives if an unknown header, "Life to crack", stands beside it."""
    for other in sorted(table.titles.keys() - table.headers.keys()):
        if re.match(pattern(header.column.names), words(table.titles[other][-1])):
            raise table.two_columns(index, other, header.column)


def stated_ratio(table: Table, layout: Layout, entries: list[Row], notes: list[Text]) -> float | None:
    """The specimens' one stress ratio, if a column gives it. Else the template's own would stand in."""
    ratios: set[float] = set()
    for index in _ratio_columns(table, layout):
        fields = {"letter": column_letter(index), "header": table.title(index)}
        stated = [row for row in entries if not is_blank(row.cells.get(index))]
        for row in stated:
            try:
                ratios.add(read_number(str(row.cells[index])))
            except Unreadable as why:
                raise row.refusal(
                    _RATIO_UNREAD, value=shown(row.cells[index]), why=why.text, **fields
                ) from None
            if len(ratios) > 1:
                raise row.refusal(_RATIOS, **fields)
        if stated:
            notes.append(_RATIO_TAKEN.format(ratio=min(ratios), **fields))
    return min(ratios, default=None)


def _ratio_columns(table: Table, layout: Layout) -> list[int]:
    if layout.rows_are != "specimens":
        return []
    return [index for index, tiers in sorted(table.titles.items()) if _RATIO.fullmatch(words(tiers[-1]))]


def unused_columns(table: Table, layout: Layout, at: dict[str, int], entries: list[Row]) -> list[Text]:
    """A note that names them. Refuses one that the entries cannot do without."""
    filled = {index for row in entries for index, cell in row.cells.items() if not is_blank(cell)}
    unused = sorted(filled - {*at.values(), *_ratio_columns(table, layout)})
    for index in unused if layout.rows_are == "specimens" else ():
        title = words(table.titles.get(index, ("",))[-1])
        fields = {"letter": column_letter(index), "header": table.title(index)}
        values = [(row, words(str(row.cells[index]))) for row in entries if index in row.cells]
        mixed = len({value for _, value in values}) > 1
        if (_CENSORING.search(title) or (_VALIDITY.fullmatch(title) and mixed)) and "status" not in at:
            raise table.header_row.refusal(_CENSORED, **fields)
        for row, value in values:
            if _HOW_MANY.fullmatch(title) and value.isdigit() and int(value[:9]) > 1:
                raise row.refusal(_GROUPED, value=shown(value), **fields)
    names = [f'{column_letter(index)} "{table.title(index)}"'.removesuffix(' ""') for index in unused]
    return [_UNUSED.format(columns=", ".join(names))] if names else []
