"""Writing results into one worksheet's XML."""

import io
import re
from collections.abc import Callable, Iterator
from html import escape
from typing import NamedTuple

from xl_fatigue.cells.errors import UNCALCULATED, CellError
from xl_fatigue.xlsx.addresses import address, column_number
from xl_fatigue.xlsx.sheet_xml import Cell, Row, scan_elements, scan_rows
from xl_fatigue.xlsx.splice import Edit, Span, escaped, spliced, tagged

Value = float | str | bool | CellError


class Update(NamedTuple):
    """`frozen` turns the cell into a constant."""

    value: Value
    frozen: bool


Updates = dict[int, dict[int, Update]]

_NEW_FORMULA = re.compile(rb'(<c r="([A-Z]+)([0-9]+)" s="[0-9]+")><f>[^<]*</f><v>[^<]*</v>')


def fill_new_sheet(xml: bytes, cell: Callable[[int, int], tuple[str, Value]], count: int) -> bytes:
    """Gives `count` plain formulas their text and result. It knows only XlsxWriter's XML, so needs no scan.

    XlsxWriter's own way to store a result loses the type of empty text, and takes the text #N/A for an error.
    """
    filled, start = io.BytesIO(), 0
    for found in _NEW_FORMULA.finditer(xml):
        formula, value = cell(int(found[3]), column_number(found[2].decode()))
        kind, stored = _stored(b"", value, frozen=False)
        typed = f' t="{kind}"' if kind else ""
        inside = f"{typed}><f>{escape(formula, quote=False)}</f>".encode()
        filled.write(xml[start : found.end(1)] + inside + stored)
        start, count = found.end(), count - 1
    if count:
        raise RuntimeError("This version of XlsxWriter writes its cells in a way that we do not know.")
    filled.write(xml[start:])
    return filled.getvalue()


def patch_sheet(xml: bytes, last_cell: str, updates: Updates, on_row: Callable[[float], None]) -> bytes:
    """`updates` is keyed by row, then column. Cells of an array that the file lacks are added."""
    edits: list[Edit] = []
    waiting = sorted(updates, reverse=True)
    grown = False
    previous: Row | None = None

    def add_rows_before(number: int | None) -> None:
        nonlocal grown
        while waiting and (number is None or waiting[-1] < number):
            assert previous is not None
            span, row = Span(xml, previous), waiting.pop()
            cells = b"".join(_new_cell(span.prefix, row, *item) for item in sorted(updates[row].items()))
            edits.append(Edit(span.stop, span.stop, tagged(span.prefix, b"row", cells, f' r="{row}"')))
            grown = True

    for row in scan_rows(xml):
        add_rows_before(row.number)
        if waiting and waiting[-1] == row.number:
            row_updates = updates[waiting.pop()]
            missing = sorted(row_updates.keys() - {cell.column for cell in row.cells})
            edits += _patch_row(xml, row, row_updates, missing)
            grown = grown or bool(missing)
        previous = row
        on_row(row.close / len(xml))
    add_rows_before(None)
    if grown:
        # Streaming readers stop at the declared size.
        edits += [
            Span(xml, size).rewritten(b"", ref=f"A1:{last_cell}") for size in scan_elements(xml, "dimension")
        ]
    return spliced(xml, edits)


def _patch_row(xml: bytes, row: Row, updates: dict[int, Update], missing: list[int]) -> Iterator[Edit]:
    edits = [_patch_cell(xml, cell, updates[cell.column]) for cell in row.cells if cell.column in updates]
    if not missing:
        yield from edits
        return
    span, later = Span(xml, row), row.cells[::-1]
    for column in missing:
        while later and later[-1].column < column:
            later.pop()
        place = later[-1].start if later else span.close
        edits.append(Edit(place, place, _new_cell(span.prefix, row.number, column, updates[column])))
    yield span.rewritten(spliced(xml, edits, span.inside, span.close), spans=None)


def _patch_cell(xml: bytes, cell: Cell, update: Update) -> Edit:
    span = Span(xml, cell)
    kind, stored = _stored(span.prefix, *update)
    edits = [Span(xml, old).removed() for old in cell.stored]
    place = span.inside
    if cell.formula:
        formula = Span(xml, cell.formula)
        place = formula.stop
        if update.frozen:
            edits.append(formula.removed())
        elif isinstance(update.value, CellError) and update.value.code == UNCALCULATED:
            # The format's "calculate cell" flag asks a spreadsheet program to replace our #N/A.
            edits.append(formula.rewritten(xml[formula.inside : formula.close], ca="1"))
    content = spliced(xml, [*edits, Edit(place, place, stored)], span.inside, span.close)
    # vm points to a rich value that the old result had, cm to the mark of a spilling formula.
    return span.rewritten(content, t=kind, **dict.fromkeys(("vm", "cm") if update.frozen else ("vm",)))


def _new_cell(prefix: bytes, row: int, column: int, update: Update) -> bytes:
    kind, stored = _stored(prefix, *update)
    return tagged(prefix, b"c", stored, f' r="{address(row, column)}"' + (f' t="{kind}"' if kind else ""))


def _stored(prefix: bytes, value: Value, frozen: bool) -> tuple[str | None, bytes]:
    """A cell's type, and the element that holds its value."""
    kind = None
    if isinstance(value, CellError):
        kind, text = "e", "#N/A" if value.code == UNCALCULATED else value.code
    elif isinstance(value, bool):
        kind, text = "b", str(int(value))
    elif isinstance(value, str):
        kind, text = "str", value
    else:
        text = repr(float(value)).removesuffix(".0")
    space = ' xml:space="preserve"' if text != text.strip() else ""
    if kind == "str" and frozen:
        return "inlineStr", tagged(prefix, b"is", tagged(prefix, b"t", escaped(text), space))
    return kind, tagged(prefix, b"v", escaped(text), space)
