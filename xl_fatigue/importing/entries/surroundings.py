"""What stands around the entries and could change the answer: titles, footnotes, and unknown columns."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import islice

from xl_fatigue.cells.numbers import is_blank, word_key
from xl_fatigue.cells.units import other_unit_in, pattern, states_unit, words
from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.grids.grid import Row, column_letter, is_number, number_in, shown
from xl_fatigue.importing.tables.table import Table, listed
from xl_fatigue.importing.vocabulary.headers import TOLD, is_name_or_unit
from xl_fatigue.text import Text

_NOT_THE_VALUE = re.compile(pattern("amplitude|range|mean|log|lg|ln|幅值?|平均|对数"))
# What would make a column something else than the key. "Constant amplitude" is a kind of test.
_NO_MAXIMUM = re.compile(
    r"(?<!constant )(?<!constant-)amplitude|alternating stress|half.range|range of stress"
    r"|(stress(es)?|are)\W+range|应力(为|是|均为)?(幅|范围|变程)|幅值",
    re.I,
)
_OTHER_MEANING = {
    "max stress": _NO_MAXIMUM,
    "stress": _NO_MAXIMUM,
    "cycles": re.compile("reversal|2Nf|反向次?数", re.I),
}
_STRESS_WORD = "[mg]pa|ksi|psi|n/mm|兆帕"
_STRESS_FIGURE = re.compile(
    rf"(?<![a-z\d.])\d[\d.]*(?=(?: ?(?:[/,、和]|and) ?[\d.]+)* ?(?:{_STRESS_WORD}))", re.I
)
_OUR_UNITS = {"stress": "MPa", "length": "mm", "force": "N", "area": "mm²"}
_HOW_MANY = re.compile("counts?|quantity|qty|(number of |no of )?(specimens|units)|(试件)?([件个频]数|数量)")
_OF_A_LOAD = re.compile(
    pattern(
        "stress(es)?|loads?|forces?|strain|torque|moment|amp|amplitude|range|ratio|scale|factor|r|s|σ|sigma"
        "|[sfp](a|m|max|min)|[kmg]?pa|ksi|psi|k?n|lbf?|kips?|应[力变]|载荷|力|幅|系数"
    )
)
_OF_THE_TEST = re.compile(pattern("freq(uency)?|hz|temp(erature)?|° [cf]|humidity|频率|温度|湿度"))

_UNIT_ELSEWHERE = Text(
    'The text "{value}" may give the unit of column {column}. If it does, add '
    '--column "{name}={key} ({unit})". If the values are in {ours}, add --column "{name}={key} ({ours})".',
    '“{value}”可能是 {column}的单位。若是，请加上 --column "{name}={key}({unit})"；'
    '若数值的单位是 {ours}，请加上 --column "{name}={key}({ours})"。',
)
_CONTRADICTED = Text(
    'Column {column} was taken as the {key}, but the file says "{value}". If the column holds something '
    "else, write that in its header, and import the file again.",
    "{column}已按{key}导入，但文件中写有“{value}”。若该列是别的量，请在表头中写明，再重新导入。",
)
_QUALIFIED = Text(
    'The text "{value}" stands above column {column}, and may change its meaning. If it does, write the '
    'whole meaning in the header. If the column holds the {key}, add --column "{name}={key}".',
    "{column}上方写有“{value}”，可能改变该列的含义。若是如此，请在表头中写明完整的含义；"
    '若该列就是{key}，请加上 --column "{name}={key}"。',
)
_OWN_STRESSES = Text(
    'The specimens may have different stresses, which were not imported: "{row}". Enter the stress beside '
    "each specimen's first reading.",
    "各试件的应力可能不同，而这些应力未被导入：“{row}”。请在每个试件的第一条判读数据旁填写其应力。",
)
_GROUPED = Text(
    "Column {column} holds {value}, so the row may stand for several specimens. If it does, add "
    '--column "{name}=specimens in the row". If it is one specimen, add --column "{name}=ignore".',
    '{column}的值为 {value}，该行可能代表多个试件。若是，请加上 --column "{name}=每行件数"；'
    '若只是一个试件，请加上 --column "{name}=忽略"。',
)
_MAY_MATTER = Text(
    "These columns of the file are not used, but hold numbers or divide the rows into groups: {columns}. "
    "Check that none is a load, a life or the mark of a runout, and that the rows can be analysed together.",
    "文件中的以下各列未参与计算，但它们是数值，或把各行分成了几组：{columns}。"
    "请核对它们不是载荷、寿命或越出标记，且各行可以合并分析。",
)
_KEPT = Text(
    "These columns were kept beside their rows, but are not used: {columns}.",
    "以下各列保留在相应的行旁，但未参与计算：{columns}。",
)


def our_unit(kind: str) -> Text | str:
    return _OUR_UNITS.get(kind, Text("cycles", "次"))


def refuse_unit_elsewhere(table: Table, index: int, footnotes: list[Row]) -> None:
    """A title's "Unit: ksi" must not be passed over because the header itself names no unit."""
    header = table.headers[index]
    column, fields = header.column, {"ours": our_unit(header.column.kind), **table.place(index)}
    for row in table.grid.rows[max(0, table.start - 1) : table.end]:
        above = str(row.cells.get(index, row.merged_across.get(index, "")))
        # A lone cell is a title, such as "Test log".
        match = _NOT_THE_VALUE.search if len(row.cells) > 1 else _NOT_THE_VALUE.fullmatch
        if above not in header.text and header.certainty != TOLD and match(words(above)):
            raise row.refusal(_QUALIFIED, value=shown(above), **fields)
    if header.factor is not None or states_unit(header.text, column.kind):
        return
    for other in table.headers.values():
        if other.column.kind == column.kind == "stress" and (unit := other_unit_in(other.text, "stress")):
            raise table.header_row.refusal(_UNIT_ELSEWHERE, value=shown(other.text), unit=unit, **fields)
    for row in table.body:
        for cell in (cell for i, cell in row.cells.items() if i not in table.headers):
            if is_name_or_unit(str(cell), (column,)) and (unit := other_unit_in(str(cell), column.kind)):
                raise row.refusal(_UNIT_ELSEWHERE, value=shown(cell), unit=unit, **fields)
    for row in [*table.grid.rows[: table.end], *footnotes]:
        texts = [str(cell) for cell in row.cells.values()]
        if row in table.grid.rows[table.start : table.end] and len(texts) > 1:
            # Its own tiers, and cells beside the table; not the headers of other columns.
            used = {tier for one in table.headers.values() for tier in one.text.split("\n")}
            filled = {i for entry in table.body for i in entry.cells}
            texts = [str(cell) for i, cell in row.cells.items() if i not in filled and str(cell) not in used]
            texts += table.titles.get(index, ())
        for text in [*texts, " ".join(texts)]:
            if unit := other_unit_in(text, column.kind):
                raise row.refusal(_UNIT_ELSEWHERE, value=shown(text), unit=unit, **fields)


def refuse_likelier_column(table: Table, index: int) -> None:
    """A column "N" may not be the lives if an unknown header, "Life to crack", stands beside it."""
    column = table.headers[index].column
    for other in sorted(table.titles.keys() - table.headers.keys() - table.told):
        if re.match(pattern(column.names), words(table.titles[other][-1])):
            raise table.two_columns(index, other, column)


def doubt_other_meaning(body: Body, index: int) -> None:
    """A footnote may say that "stress" is an amplitude. So may the header that an option overruled."""
    table, header = body.table, body.table.headers[index]
    other = _OTHER_MEANING.get(header.column.key)
    if not other or header.is_reversals or re.search("max|peak|最大|峰值", table.title(index), re.I):
        return
    texts = [row.whole() for row in (*table.grid.rows[: table.start], *body.left_out)] + [table.title(index)]
    texts += [cell for row in body.entries for cell in row.cells.values() if isinstance(cell, str)]
    for text in islice(filter(other.search, texts), 1):
        body.doubts.append(_CONTRADICTED.format(value=shown(text), **table.place(index)))


def _stresses_in(cells: Iterable[object]) -> set[float | None]:
    """As in "S3 150 MPa", "120/150 MPa", or a row of numbers that is headed "stress"."""
    texts = [str(cell) for cell in cells]
    is_headed = re.search(f"{_STRESS_WORD}|stress|load|σ|s_?max|应力|载荷", texts[0], re.I)
    figures = _STRESS_FIGURE.findall(" | ".join(texts)) + (texts[1:] if is_headed else [])
    return set(map(number_in, figures)) - {None}


def doubt_own_stresses(body: Body) -> None:
    """Readings with no stress of their own would be pooled under the first that is entered."""
    table = body.table
    rows = [
        row for row in (*table.grid.rows[: table.end], *body.left_out) if _stresses_in(row.cells.values())
    ]
    stated = {stress for row in rows for stress in _stresses_in(row.cells.values())}
    is_partial = len({bool(_stresses_in(table.titles[index])) for index in table.side_by_side}) > 1
    if (len(stated) > 1 or is_partial) and rows and (table.side_by_side or "stress" not in body.at):
        body.doubts.append(_OWN_STRESSES.format(row="; ".join(row.whole() for row in rows)))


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


def _may_matter(body: Body, index: int, cells: list[object]) -> bool:
    title, filled = body.table.title(index), [cell for cell in cells if not is_blank(cell)]
    if body.layout.rows_are == "specimens" and _HOW_MANY.fullmatch(words(title)):
        for row, cell in zip(body.entries, cells, strict=True):
            if isinstance(cell, int | float) and cell > 1:
                raise row.refusal(_GROUPED, value=f"{cell:g}", **body.table.place(index))
        if set(filled) == {1}:
            return False
    is_serial = cells == list(range(1, len(cells) + 1)) and len(cells) > 2
    if is_serial or any(isinstance(cell, date) for cell in filled):
        return False
    kinds = len({word_key(str(cell)) if not is_blank(cell) else "" for cell in cells})
    if 2 * sum(is_number(cell) or str(cell)[0].isdigit() for cell in filled) >= len(filled):
        is_constant = kinds == 1 and index not in body.table.headers
        return not (is_constant and _is_condition(body, title, cells[0]))
    return 1 < kinds < max(3, len(cells))


def other_columns(body: Body, written: set[int]) -> list[tuple[str, list[object]]]:
    """Every column with anything in it, but for those that are `written` into the template's own."""
    table, kept, unused, doubted = body.table, [], [], []
    filled = {index for row in body.entries for index, cell in row.cells.items() if not is_blank(cell)}
    for index in sorted(filled - written):
        cells = [_as_kept(row.cells.get(index, row.merged_down.get(index))) for row in body.entries]
        kept.append((" ".join(table.titles.get(index, ())) or column_letter(index), cells))
        if index in body.at.values():
            continue
        unused.append(table.column(index))
        is_ignored = index in table.told and index not in table.headers
        if not (is_ignored or index in body.doubted) and _may_matter(body, index, cells):
            doubted.append(table.column(index))
    body.doubts += [_MAY_MATTER.format(columns=listed(doubted))] * bool(doubted)
    body.notes += [_KEPT.format(columns=listed(unused))] * bool(unused)
    return kept
