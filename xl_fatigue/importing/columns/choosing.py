"""Which column of a table fills each column of the template."""

from itertools import pairwise

from xl_fatigue.cells.status import status_word
from xl_fatigue.cells.units import words
from xl_fatigue.importing.columns.side_by_side import find_specimens
from xl_fatigue.importing.grids.grid import is_number
from xl_fatigue.importing.tables.by_names import what_is_missing
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.headers import TOLD, WEAK, Header
from xl_fatigue.importing.vocabulary.layouts import LOAD_KEYS
from xl_fatigue.text import Refusal, Text

_COUNTER = Text(
    "Column {column} counts 1, 2, 3, so it numbers the rows and holds no lives. Give each specimen one row, "
    'with its life under the header "cycles".',
    "{column}是 1、2、3 这样的序号，不是寿命。请每个试件占一行，并把寿命写在表头“循环次数”之下。",
)
_COUNTER_OR_COUNTS = Text(
    'Column {column} counts up by one. If each row is a single cycle, add --column "{name}=counter". If the '
    'column really says how often each load occurs, add --column "{name}=occurrences".',
    '{column}逐行加一。若每行只是一个循环，请加上 --column "{name}=循环序号"；'
    '若该列确实是各级载荷的出现次数，请加上 --column "{name}=出现次数"。',
)


def _know_by_content(table: Table) -> None:
    """Whatever its header, a column of status words is the status. The only one of two kinds is the group."""
    rows = [row for row in table.body if any(map(is_number, row.cells.values()))]
    for column in table.layout.columns:
        if column.key not in ("status", "group") or any(h.column is column for h in table.headers.values()):
            continue
        fitting = []
        known = {i for i, h in table.headers.items() if (h.column.key, column.key) != ("remarks", "status")}
        for index in table.titles.keys() - known - table.told:
            cells = {str(row.cells.get(index, "")) for row in rows}
            if column.key == "group":
                fits = len(cells) == 2 and "" not in cells and not any(map(is_number, cells))
            else:
                fits = "failed" in map(status_word, cells) and all(map(status_word, cells))
                # "F" alone may be a type or a grade.
                fits = fits and (len(cells) > 1 or len(min(cells)) > 1)
            fitting += [index] * bool(fits)
        if len(fitting) == 1:
            table.headers[fitting[0]] = Header(column, column.key, WEAK)


def _is_counter(table: Table, index: int) -> bool:
    """It counts up by one, if not throughout. A log of peaks and valleys may begin at any cycle."""
    numbers = table.numbers(index)
    steps = [b - a for a, b in pairwise(numbers)]
    may_begin = numbers[:1] in ([0], [1]) or (len(numbers) > 4 and table.layout.rows_are == "spectrum")
    return may_begin and len(numbers) > 2 and (steps[:4] == [1] * 4 or steps.count(1) >= 0.75 * len(steps))


def _set_counters_aside(table: Table) -> None:
    """A counter numbers the rows. If no other column holds the cycles, only the user can say what it is."""
    lives = {i: header for i, header in table.headers.items() if header.column.key == "cycles"}
    for index, header in lives.items():
        # We print "=cycles" for any column that is missing, so that option proves nothing.
        is_stated = header.certainty == TOLD and words(header.text) not in ("cycles", "循环次数")
        if is_stated or header.factor or header.log_base or not _is_counter(table, index):
            continue
        if all(_is_counter(table, other) for other in lives):
            why = _COUNTER_OR_COUNTS if table.layout.rows_are == "spectrum" else _COUNTER
            raise table.header_row.refusal(why, **table.place(index))
        del table.headers[index]
        table.told.add(index)


def _rank(header: Header) -> tuple[bool, bool, int]:
    """Lives in cycles come before their reversals or their rounded logarithms."""
    return header.certainty == TOLD, not (header.log_base or header.is_reversals), header.certainty


def chosen_columns(table: Table) -> dict[str, int]:
    """Where each of the template's columns is in the file."""
    _know_by_content(table)
    _set_counters_aside(table)
    if table.missing() and not find_specimens(table):
        raise Refusal(what_is_missing(table))
    chosen: dict[str, int] = {}
    for column in table.layout.columns:
        ranks = {index: _rank(header) for index, header in table.headers.items() if header.column is column}
        if not ranks:
            continue
        first, *others = (index for index, rank in ranks.items() if rank == max(ranks.values()))
        if first in table.side_by_side:
            chosen |= {f"{column.key} {index}": index for index in table.side_by_side}
        elif others and (column.required or column.kind not in ("text", "date")):
            raise table.two_columns(first, others[0], column)
        # A lone "Mean" may head a calculation beside the table.
        elif table.headers[first].certainty != WEAK or column.key not in LOAD_KEYS or table.numbers(first):
            chosen[column.key] = first
    return chosen
