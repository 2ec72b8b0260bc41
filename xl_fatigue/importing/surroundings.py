"""Titles, footnotes and other columns that may change the meaning of a column."""

import re

from xl_fatigue.cells.units import other_unit_in, pattern, states_unit, words
from xl_fatigue.importing.headers import TOLD, Header, is_name_or_unit
from xl_fatigue.importing.sources.grid import Row, shown
from xl_fatigue.importing.table import Table
from xl_fatigue.text import Text

_NOT_THE_VALUE = re.compile(pattern("amplitude|range|mean|log|lg|ln|幅值?|平均|对数"))

_UNIT_ELSEWHERE = Text(
    '"{value}" may give the unit of column {letter} ("{header}"). Put the unit into that header, or add '
    '--column "{name}={key} (UNIT)".',
    "“{value}”可能是 {letter} 列（“{header}”）的单位。请把单位写进该列表头，"
    '或加上 --column "{name}={key}(单位)"。',
)
_QUALIFIED = Text(
    '"{value}" stands above column {letter} ("{header}"). Say what the column holds, as in '
    '--column "{name}={key}".',
    '{letter} 列（“{header}”）上方写有“{value}”。请指明该列的含义，如 --column "{name}={key}"。',
)


def refuse_unit_elsewhere(table: Table, index: int, header: Header, footnotes: list[Row]) -> None:
    """A title's "Unit: ksi" must not be passed over because the header itself names no unit."""
    column = header.column
    fields = {"key": Text(column.key, column.chinese), **table.place(index)}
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
            texts += table.titles.get(index, ())
        for text in [*texts, " ".join(texts)]:
            if other_unit_in(text, column.kind):
                raise row.refusal(_UNIT_ELSEWHERE, value=shown(text), **fields)


def refuse_likelier_column(table: Table, index: int, header: Header) -> None:
    """A column "N" may not be the lives if an unknown header, "Life to crack", stands beside it."""
    for other in sorted(table.titles.keys() - table.headers.keys() - table.told.keys()):
        if re.match(pattern(header.column.names), words(table.titles[other][-1])):
            raise table.two_columns(index, other, header.column)
