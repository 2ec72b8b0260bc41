"""Joins a plain function of `method` to cells: read its arguments, call it, shape its result."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.each_cell import each_cell, varies
from xl_fatigue.cells.errors import (
    OUTSIDE_MODEL,
    TOO_LITTLE_DATA,
    CellError,
    Refused,
    Result,
    Value,
    out_of_range,
)
from xl_fatigue.cells.status import status_word
from xl_fatigue.cells.tables import TableReader
from xl_fatigue.method.dfr.review import refutations
from xl_fatigue.method.doubts import FEW_FAILURES
from xl_fatigue.method.eifs import review as review  # Importing it declares its reviews.
from xl_fatigue.method.reviewing import Method, doubts_of
from xl_fatigue.text import Text

Shaper = Callable[[Any, Arguments], Result]


_GAP = Text(
    "This value has no finite limit, or does not apply to these data. "
    "The other values in the row can be used.",
    "该值没有有限的界，或不适用于这些数据。同一行的其他值仍可使用。",
)


def _value(value: Any) -> Value:
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        raise Refused(out_of_range())
    return float(value)


def as_cells(result: Any, given: Arguments) -> Result:
    """A number stays one; a named tuple is one row; a list of them, or a matrix, is a table."""
    if isinstance(result, np.ndarray):
        _value(result.sum())
        rows: list[list[Value]] = result.tolist()
        return rows
    if isinstance(result, tuple):
        result = [result]
    return (
        [[_value(value) for value in row] for row in result] if isinstance(result, list) else _value(result)
    )


def with_gaps(row: Any, given: Arguments) -> Result:
    """One row, in which a figure that is unbounded or does not apply is #N/A."""
    return [
        [float(value) if math.isfinite(value) else CellError(TOO_LITTLE_DATA, str(_GAP)) for value in row]
    ]


def as_check(compute: Callable[[Arguments], Result]) -> Callable[[Arguments], Result]:
    """In place of a function's result, its doubts in words, or OK."""

    def check(given: Arguments) -> Result:
        given.doubts = [] if given.doubts is None else given.doubts
        compute(given)
        return " ".join(map(str, given.doubts)) or "OK"

    return check


def beside_rows(values: Any, given: Arguments) -> Result:
    """One value for each row of the spectrum, in its shape, with empty text beside blank rows."""
    first = next((given[name] for name in given.kept if not given[name].is_single), None)
    if first is None:
        return _value(values[0])
    cells: list[Value] = [""] * len(first)
    for index, value in zip(given.kept[first.name].tolist(), values.tolist(), strict=True):
        cells[index] = _value(value)
    return first.shaped(cells)


def _is_running(given: Arguments) -> bool:
    """The mathematics knows only survivors. Only the cells can say that more failures are to come."""
    statuses = (given[name].cells for name in given.parameters if name.startswith("failed"))
    return any(status_word(cell) == "running" for cells in statuses for cell in cells)


def _reviewed(method: Method, given: Arguments, /, **values: Any) -> Any:
    result = method(**values)
    for argument, doubt in refutations(method, values):
        raise Refused(given[argument].refusal(OUTSIDE_MODEL, doubt.text))
    if given.doubts is not None:
        found = doubts_of(method, values, result)
        given.doubts += [one for one in found if one.name != FEW_FAILURES.name or not _is_running(given)]
    return result


def bind(
    method: Method,
    *tables: TableReader,
    each: bool | tuple[str, ...] = False,
    shape: Shaper = as_cells,
) -> Callable[[Arguments], Result]:
    """`each` names the arguments that may be ranges, for one result a cell; True is all that can be."""

    def compute(given: Arguments) -> Result:
        values: dict[str, Any] = {}
        for table in tables:
            values |= table(given)
        ranged = []
        for name, parameter in given.parameters.items():
            if parameter.kind == "table" or (parameter.optional and given.omitted(name)):
                continue
            may_vary = parameter.kind in ("number", "material") if each is True else name in (each or ())
            if may_vary and varies(given, name):
                ranged.append(name)
            else:
                values[name] = given.single(name)
        if ranged:
            return each_cell(partial(_reviewed, method, given), given, values, ranged)
        return shape(_reviewed(method, given, **values), given)

    return compute
