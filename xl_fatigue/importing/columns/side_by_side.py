"""Crack readings with a column for each specimen: sizes beside one column of times, or times beside sizes."""

import re
from dataclasses import replace
from itertools import pairwise

from xl_fatigue.cells.units import pattern, unit_of, words
from xl_fatigue.importing.grids.grid import column_letter, is_number
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.headers import (
    PLAIN,
    Header,
    is_name_or_unit,
    recognise,
    time_unit,
    with_unit_of,
)
from xl_fatigue.importing.vocabulary.layouts import Column
from xl_fatigue.text import Text

_NO_SPECIMEN = re.compile(
    pattern("mean|average|avg|max|min|std|sd|load|force|stress|temp(erature)?|freq(uency)?|rate|da|δ")
    + r"|\b(allow(ed|able)|limit|critical)\b|平均|均值|载荷|应力|温度|频率|速率|增量|允许|许用|限值|临界"
)
# The two tips of one crack, or its depth and its length, are not two specimens.
_OF_ONE_CRACK = re.compile(r"(?i:left|right|front|back|depth)|[左右深]|[正背]面|^2?c\b")
_UNIT_AT_END = re.compile(r"\s*([(（\[].*|/\D*)$")
_TWICE_A = re.compile(r"(?<![A-Za-z\d.-])(?<![Tt]able )(?<![表图])2a(?![A-Za-z\d])")

_TIP_TO_TIP = Text(
    'The row "{row}" says "2a", but the workbook takes the crack length a. Convert the values to a, and '
    'remove "2a". If "2a" is only a name, change that name.',
    "“{row}”中写有“2a”，而工作簿需要的是裂纹长度 a。请把数值换算为 a，并删去“2a”。若“2a”只是名称，请改名。",
)
_TWO_TIMES = Text(
    "Columns {first} and {second} have different units of time. Convert all times to one unit, and correct "
    "the headers.",
    "{first}和 {second}的时间单位不同。请把所有时间换算为同一单位，并改正表头。",
)


def _specimen(table: Table, index: int, column: Column) -> str:
    """The lowest tier of the header that is more than a unit."""
    names = [_UNIT_AT_END.sub("", tier) for tier in table.titles[index]]
    names = [name for name in names if name and (len(name) == 1 or not is_name_or_unit(name, (column,)))]
    return names[-1] if names else column_letter(index)


def _is_like(title: str, column: Column) -> bool:
    return bool(recognise((re.sub(r"\d", "", title),), (column,)) or unit_of(title, column.kind))


def _is_specimen(table: Table, index: int, column: Column, shared: Column) -> bool:
    header, title = table.headers.get(index), table.whole_title(index)
    if not any(is_number(row.cells.get(index)) for row in table.body):
        return False
    if header or index in table.told:
        return bool(header and header.column is column)
    if _NO_SPECIMEN.search(words(title)) or _OF_ONE_CRACK.search(title):
        return False
    if unit_of(title, column.kind) is not None:
        return True
    return not _is_like(title, shared) and bool(re.search(r"\d|\b[A-Z]$", title))


def _refuse_other_measures(table: Table, indexes: list[int], column: Column) -> None:
    for row in table.grid.rows[: table.end]:
        said = " ".join(str(cell) for i, cell in row.cells.items() if i not in table.told - {*indexes})
        # Specimens may be called 1a and 2a.
        if _TWICE_A.search(said) and not re.search(r"\b1a\b", said):
            raise row.refusal(_TIP_TO_TIP)
    units = {time_unit(table.headers[index].text): table.column(index) for index in reversed(indexes)}
    stated = [where for unit, where in units.items() if unit and column.kind == "time"]
    if stated[1:]:
        raise table.header_row.refusal(_TWO_TIMES, first=stated[-1], second=stated[0])


def find_specimens(table: Table) -> bool:
    """Gives the specimens' columns their headers. False if the table does not have this form."""
    time, size = table.layout.columns[-2:]
    for shared, column in ((time, size), (size, time)):
        found = [index for index, header in table.headers.items() if header.column is shared]
        if len(found) != 1 or table.missing()[0].key != "specimen":
            continue
        marks = table.numbers(found[0])
        indexes = [index for index in sorted(table.titles) if _is_specimen(table, index, column, shared)]
        # In "t, a1, t2, a2" each specimen has times of its own.
        is_paired = any(
            _is_like(table.title(i), shared) for i in table.titles.keys() - {*table.told, *found, *indexes}
        )
        if len(indexes) < 2 or is_paired or any(a >= b for a, b in pairwise(marks)):
            continue
        for index in indexes:
            title = table.whole_title(index)
            if index not in table.told:
                table.headers[index] = with_unit_of(title, Header(column, title, PLAIN))
            table.side_by_side[index] = _specimen(table, index, column)
        _refuse_other_measures(table, indexes, column)
        # A unit may be written once, over the first specimen.
        first, *others = (table.headers[index] for index in indexes)
        if not any(header.factor for header in others):
            table.headers |= {i: replace(table.headers[i], factor=first.factor) for i in indexes}
        if len(set(table.side_by_side.values())) < len(indexes):
            table.side_by_side = {index: column_letter(index) for index in indexes}
        return True
    return False
