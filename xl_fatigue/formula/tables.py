"""Structured references, such as Tests[life] and Tests[[#This Row],[life]]."""

import re

from xl_fatigue.formula.sheet import Area, Table
from xl_fatigue.formula.values import REF, VALUE, Failed, unsupported

_ITEM = re.compile(r"\[((?:'.|[^'\[\]])*)\]")


def table_part(table: Table, selector: str, row: int) -> Area:
    """The cells that `selector`, the text inside the outer brackets, picks for a formula in `row`."""
    items = _ITEM.findall(selector.removeprefix("@")) or [selector.removeprefix("@")]
    if _ITEM.search(selector) and _ITEM.sub("", selector).strip("@,: "):
        raise unsupported(f"[{selector}]")
    sections = [item.strip().lower() for item in items if item.startswith("#")]
    if selector.startswith("@"):
        sections.append("#this row")
    rows = [_rows(table, section, row) for section in sections or ["#data"]]
    top, bottom = min(first for first, _ in rows), max(last for _, last in rows)
    if top > bottom:
        raise Failed(REF)
    columns = [_column(table, item) for item in items if item and not item.startswith("#")]
    columns = columns or [table.area.left, table.area.right]
    return Area(table.area.sheet, top, min(columns), bottom, max(columns))


def _rows(table: Table, section: str, row: int) -> tuple[int, int]:
    top, bottom = table.area.top, table.area.bottom
    first, last = top + table.header_rows, bottom - table.total_rows
    if section == "#this row" and not first <= row <= last:
        raise Failed(VALUE)
    sections = {
        "#all": (top, bottom),
        "#data": (first, last),
        "#headers": (top, first - 1),
        "#totals": (last + 1, bottom),
        "#this row": (row, row),
    }
    if section not in sections:
        raise unsupported(f"[{section}]")
    return sections[section]


def _column(table: Table, item: str) -> int:
    heading = re.sub("'(.)", r"\1", item).lower()
    if heading not in table.headings:
        raise unsupported(f"[{item}]")
    return table.area.left + table.headings.index(heading)
