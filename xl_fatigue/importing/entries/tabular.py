"""From a table to its columns, with notes of what was converted, and the doubts that remain."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from xl_fatigue.cells.units import OTHER_TIMES, other_unit_in, pattern, words
from xl_fatigue.importing.entries.loads import Columns, refuse_classes, work_out_loads
from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.entries.surroundings import (
    doubt_other_meaning,
    doubt_own_stresses,
    other_columns,
    our_unit,
    refuse_likelier_column,
    refuse_unit_elsewhere,
)
from xl_fatigue.importing.entries.understood import columns_read, first_row, taken_as
from xl_fatigue.importing.entries.values import Values
from xl_fatigue.importing.grids.grid import shown
from xl_fatigue.importing.tables.table import Table, listed
from xl_fatigue.importing.vocabulary.headers import TOLD, WEAK, inconvertible
from xl_fatigue.importing.vocabulary.layouts import LOAD_KEYS, NUMERIC
from xl_fatigue.importing.vocabulary.told import ratio_in
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.kit.filling import MOST_ROWS, Rows

_CUMULATIVE = re.compile(r"exceed\w*|cum(ulative|\b)|累[积计]|超越", re.I)

_NO_ENTRIES = Text(
    "The header has no values under it. Export the data again.", "表头下没有数据。请重新导出数据。"
)
_TOO_MANY = Text(
    "The file has {count} entries, and the template holds {most}. Split the file, or use the cell functions.",
    "文件有 {count} 行数据，而模板最多容纳 {most} 行。请拆分文件，或直接使用单元格函数。",
)
_INCONVERTIBLE = Text(
    'The header of column {column} says "{unknown}", which is not a unit that can be converted to {unit}. '
    "Convert the values to {unit}, and correct the header.",
    "{column}的表头写有“{unknown}”，它不是可换算为 {unit} 的单位。请把数值换算为 {unit}，并改正表头。",
)
_UNKNOWN_UNIT = Text(
    'The header of column {column} says "{unknown}", which is not a unit that we know. If the values are in '
    '{unit}, add --column "{name}={key} ({unit})". If they are not, convert them and correct the header.',
    "{column}的表头写有“{unknown}”，它不是已知的单位。若数值的单位是 {unit}，"
    '请加上 --column "{name}={key}({unit})"；否则请换算数值，并改正表头。',
)
_CONVERTED = Text(
    "Column {column} was multiplied by {factor:.9g} to give {unit}.",
    "{column}已乘以 {factor:.9g}，换算为 {unit}。",
)
_ONE_SPECIMEN = Text(
    "The lives rise from row to row as a machine's counter does, and no names tell the specimens apart. If "
    "this is the log of one specimen, keep only its last row.",
    "寿命像试验机的计数那样逐行递增，且没有编号区分各试件。若这是同一个试件的过程记录，请只保留最后一行。",
)
_OWN_TIME = Text(
    "Column {column} keeps its unit of time. Enter the other times of the workbook in that unit.",
    "{column}保留原时间单位。工作簿中的其他时间请使用同一单位。",
)
_ABOVE = Text('This text stands above the table: "{row}".', "表格上方写有：“{row}”。")
_GUESSED = Text(
    "A header of the file is vague. The import took column {guesses}. Check that this is right.",
    "文件的表头含义不明确。导入时把 {guesses}。请核对是否正确。",
)
_LOAD_AS_STRESS = Text(
    "These columns of the file state no unit, and were taken as stresses in MPa: {columns}. Check that they "
    "are not forces.",
    "文件中的以下各列未标明单位，已按应力（MPa）导入：{columns}。请核对它们不是力。",
)
_NOT_WHOLE = Text(
    "The number of specimens is not a whole number of 1 or more. Correct it.",
    "件数不是大于或等于 1 的整数。请改正。",
)


@dataclass
class Entries:
    """Columns of equal length, in cycles, MPa and mm, and what the user must be told about them."""

    rows_are: Rows
    columns: Columns
    notes: list[Text]
    # Which column became what, and the first row.
    understood: list[Text]
    doubts: list[Text] = field(default_factory=list)
    extras: list[tuple[str, list[object]]] = field(default_factory=list)
    # The file's header of each column, and a stress ratio that a title or a footnote mentions.
    headers: dict[str, str] = field(default_factory=dict)
    mentioned_ratio: float | None = None
    is_condensed: bool = False
    # The names in --column that the file has.
    named: set[str] = field(default_factory=set)


def refuse_unknown_unit(table: Table, index: int) -> None:
    header = table.headers[index]
    kind, title, place = header.column.kind, table.whole_title(index), table.place(index)
    cumulative = _CUMULATIVE.search(title) if (kind, table.layout.rows_are) == ("life", "spectrum") else None
    foreign = cumulative[0] if cumulative and not header.is_counter else None
    if not (header.unknown or foreign):
        return
    if foreign := foreign or inconvertible(header.text, kind) or inconvertible(title, kind):
        raise table.header_row.refusal(_INCONVERTIBLE, unknown=shown(foreign), unit=our_unit(kind), **place)
    unit = other_unit_in(header.text, kind) or our_unit(kind)
    raise table.header_row.refusal(_UNKNOWN_UNIT, unknown=shown(header.unknown), unit=unit, **place)


def notes_above(table: Table) -> list[Text]:
    return [row.says(_ABOVE, row=row.whole()) for row in table.grid.rows[: table.start]]


def _check_headers(body: Body) -> None:
    """Refuses a unit that is not certain, notes each conversion, and doubts what was guessed."""
    table, guesses, loads, own_times = body.table, [], [], []
    converted: dict[tuple[float, Text | str], list[Text]] = {}
    for index in body.at.values():
        header = table.headers[index]
        column, unit = header.column, our_unit(header.column.kind)
        if column.kind not in NUMERIC:
            # Under a header that does not ask for a status, F and S may be types of specimen.
            is_by_content = header.certainty == WEAK and header.text == "status"
            if is_by_content and all(len(str(row.cells.get(index))) == 1 for row in body.entries):
                guesses.append(taken_as(table, index))
            continue
        refuse_unknown_unit(table, index)
        refuse_unit_elsewhere(table, index, body.left_out)
        doubt_other_meaning(body, index)
        if header.certainty == WEAK:
            refuse_likelier_column(table, index)
            if column.key in LOAD_KEYS and table.layout.rows_are == "specimens":
                guesses.append(taken_as(table, index))
        is_load = re.search("load|载荷", words(header.text)) and header.certainty != TOLD
        if column.kind == "stress" and is_load and not header.factor:
            loads.append(table.column(index))
        if column.kind == "time" and re.search(pattern(OTHER_TIMES), words(header.text)):
            unit = Text("the time", "时间")
            own_times.append(table.column(index))
        if header.factor and header.factor != 1:
            converted.setdefault((float(header.factor), unit), []).append(table.column(index))
    body.notes += [_OWN_TIME.format(column=listed(own_times))] * bool(own_times)
    for (factor, unit), columns in converted.items():
        body.notes.append(_CONVERTED.format(factor=factor, unit=unit, column=listed(columns)))
    body.doubts += [_GUESSED.format(guesses=listed(guesses))] * bool(guesses)
    body.doubts += [_LOAD_AS_STRESS.format(columns=listed(loads))] * bool(loads)


def _repeat_rows(entries: Entries, positions: list[int]) -> None:
    for cells in (*entries.columns.values(), *(cells for _, cells in entries.extras)):
        cells[:] = [cells[position] for position in positions]


def _one_row_for_each_specimen(body: Body, entries: Entries) -> None:
    positions: list[int] = []
    for position, count in enumerate(entries.columns.pop("specimens in the row")):
        if not isinstance(count, float) or count < 1 or count % 1:
            raise body.entries[position].refusal(_NOT_WHOLE)
        _check_size(len(positions) + int(count), body.table)
        positions += [position] * int(count)
    _repeat_rows(entries, positions)


def _one_row_for_each_reading(body: Body, entries: Entries) -> None:
    """The specimens that stood side by side, one below another."""
    table = body.table
    key = table.headers[min(table.side_by_side)].column.key
    readings = [
        (position, name, value)
        for index, name in table.side_by_side.items()
        for position, value in enumerate(entries.columns.pop(f"{key} {index}"))
        if value is not None
    ]
    _check_size(len(readings), table)
    positions, names, values = map(list, zip(*readings, strict=True))
    _repeat_rows(entries, positions)
    entries.columns |= {"specimen": names, key: values}
    entries.headers[key] = table.title(min(table.side_by_side))


def _is_log_of_one_specimen(columns: Columns) -> bool:
    """A machine writes a row at equal steps, or from the first cycles on."""
    lives = [life for life in columns["cycles"] if isinstance(life, float)]
    steps = [b - a for a, b in pairwise(lives)]
    if len(steps) < 3 or min(steps) <= 0 or len(set(columns.get("id", [])) - {None}) > 1:
        return False
    is_regular = Counter(steps).most_common(1)[0][1] >= max(3, len(steps) / 2)
    return is_regular or lives[0] <= min(100, lives[-1] / 1000)


def _check_size(count: int, table: Table) -> None:
    if count > (most := MOST_ROWS[table.layout.rows_are]):
        raise Refusal(_TOO_MANY.format(count=count, most=most))


def read_table(table: Table, at: dict[str, int]) -> Entries:
    body, rows_are = Body(table, at), table.layout.rows_are
    refuse_classes(body)
    _check_headers(body)
    if not body.entries:
        raise table.header_row.refusal(_NO_ENTRIES)
    _check_size(len(body.entries), table)
    columns = Values(body).columns
    counts = columns.get("cycles", [None])
    if counts[-1] is not None:
        body.check_unlabelled_total([count for count in counts if isinstance(count, float)])
    if rows_are in ("specimens", "spectrum"):
        work_out_loads(body, columns)
    elif rows_are == "readings":
        doubt_own_stresses(body)
    plain = {*columns, "max stress", "min stress" if rows_are == "spectrum" else "R"}
    extras = other_columns(body, {index for key, index in body.at.items() if key in plain})
    around = " ; ".join(row.whole() for row in (*table.grid.rows[: table.end], *body.left_out))
    headers = {key: table.title(index) or table.name(index) for key, index in body.at.items()}
    notes = [*table.grid.notes, *notes_above(table), *body.notes]
    if rows_are == "specimens" and _is_log_of_one_specimen(columns):
        body.doubts.append(_ONE_SPECIMEN)
    entries = Entries(rows_are, columns, notes, [], body.doubts, extras, headers, ratio_in(around))
    if "specimens in the row" in columns:
        _one_row_for_each_specimen(body, entries)
    if table.side_by_side:
        _one_row_for_each_reading(body, entries)
    entries.understood = [columns_read(table, at.values()), first_row(columns, table.layout)]
    return entries
