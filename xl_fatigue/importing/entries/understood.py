"""What the import says that it read: the user's defence against a misreading that nobody foresaw."""

from collections.abc import Iterable

from xl_fatigue.cells.status import STATUS_NAMES
from xl_fatigue.importing.entries.loads import Columns
from xl_fatigue.importing.grids.grid import shown
from xl_fatigue.importing.tables.table import Table, listed
from xl_fatigue.importing.vocabulary.layouts import Layout
from xl_fatigue.text import Text

_AS = Text("{column} as the {key}", "{column}作为{key}")
_EACH = Text(
    "{first} to {last} as the {key} of {count} specimens ({names})",
    "{first}至 {last}作为 {count} 个试件（{names}）的{key}",
)
_COLUMNS = Text("The import took these columns: {columns}.", "导入了以下各列：{columns}。")
_FIRST_ROW = Text("The first row was read as: {name}{values}.", "第一行读作：{name}{values}。")
_NAMED_VALUE = Text("{key} = {value}", "{key} = {value}")
_ONE_CYCLE = Text("1 cycle", "1 次")
_VALUES = {
    "stress": Text("{value} MPa", "{value} MPa"),
    "ratio": Text("R = {value}", "R = {value}"),
    "s_max": Text("maximum {value} MPa", "最大 {value} MPa"),
    "s_min": Text("minimum {value} MPa", "最小 {value} MPa"),
    "cycles": Text("{value} cycles", "{value} 次"),
    "a": Text("a = {value} mm", "a = {value} mm"),
    "base": Text("base DFR {value} MPa", "基准 DFR {value} MPa"),
}
# In a sentence, where the name that --column takes would not be understood.
_IN_WORDS = {"R": "stress ratio", "t": "time", "a": "crack length", "from": "start", "to": "end"}


def taken_as(table: Table, index: int) -> Text:
    meaning, alike = table.headers[index].meaning, list(table.side_by_side)
    key = meaning._replace(en=_IN_WORDS.get(meaning.en, meaning.en))
    if index in alike:
        first, last, names = table.column(index), table.column(alike[-1]), table.side_by_side.values()
        return _EACH.format(
            first=first, last=last, key=key, count=len(alike), names=", ".join(map(shown, names))
        )
    return _AS.format(column=table.column(index), key=key)


def columns_read(table: Table, indexes: Iterable[int]) -> Text:
    named = sorted(set(indexes) - set(list(table.side_by_side)[1:]))
    return _COLUMNS.format(columns=listed((taken_as(table, index) for index in named), 20))


def first_row(columns: Columns, layout: Layout) -> Text:
    """Such as "Coupon 101: 150 MPa, R = 0.06, 181,250 cycles, failed"."""
    row = {key: cells[0] for key, cells in columns.items() if cells[0] is not None}
    titles = {column.key: column.title for column in layout.columns}
    said = []
    for key in sorted(row, key=lambda key: key not in ("stress", "ratio", "s_max", "s_min")):
        if isinstance(row[key], float):
            form = _ONE_CYCLE if (key, row[key]) == ("cycles", 1) else _VALUES.get(key, _NAMED_VALUE)
            said.append(form.format(key=titles.get(key), value=f"{row[key]:,.10g}"))
    if layout.rows_are == "specimens" and ("cycles" in row or "status" in row):
        said.append(STATUS_NAMES[str(row.get("status", "failed"))])
    name = " ".join(shown(row[key]) for key in ("group", layout.columns[0].key) if key in row)
    return _FIRST_ROW.format(name=Text(f"{name}: ", f"{name}：") if name else "", values=listed(said, 20))
