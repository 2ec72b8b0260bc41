"""Joins a plain function of `method` to cells: read its arguments, call it, shape its result."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.each_cell import each_cell, varies
from xl_fatigue.cells.errors import Refused, Result, Value, out_of_range
from xl_fatigue.cells.tables import TableReader

Shaper = Callable[[Any, Arguments], Result]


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


def as_words(warnings: Any, given: Arguments) -> Result:
    return " ".join(map(str, warnings)) or "OK"


def beside_rows(values: Any, given: Arguments) -> Result:
    """One value for each row of the spectrum, in its shape, with empty text beside blank rows."""
    first = next((given[name] for name in given.kept if not given[name].is_single), None)
    if first is None:
        return _value(values[0])
    cells: list[Value] = [""] * len(first)
    for index, value in zip(given.kept[first.name].tolist(), values.tolist(), strict=True):
        cells[index] = _value(value)
    return first.shaped(cells)


def bind(
    method: Callable[..., Any],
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
            return each_cell(method, given, values, ranged)
        return shape(method(**values), given)

    return compute
