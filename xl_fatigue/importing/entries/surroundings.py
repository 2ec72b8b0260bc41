"""Titles, footnotes and other columns that may change the meaning of a column."""

import re
from itertools import islice

from xl_fatigue.cells.units import other_unit_in, pattern, states_unit, words
from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.grids.grid import Row, shown
from xl_fatigue.importing.tables.table import Table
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
_OUR_UNITS = {"stress": "MPa", "length": "mm", "force": "N", "area": "mm²"}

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
    for row in table.body:
        for cell in (cell for i, cell in row.cells.items() if i not in table.headers):
            if is_name_or_unit(str(cell), (column,)) and (unit := other_unit_in(str(cell), column.kind)):
                raise row.refusal(_UNIT_ELSEWHERE, value=shown(cell), unit=unit, **fields)
    for row in [*table.grid.rows[: table.end], *footnotes]:
        texts = [str(cell) for cell in row.cells.values()]
        if row in table.grid.rows[table.start : table.end] and len(texts) > 1:
            # Its own tiers, and cells beside the table; not the headers of other columns.
            used = {tier for other in table.headers.values() for tier in other.text.split("\n")}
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
