"""Formulas of scalars, given ranges: one result for each cell, and an error only where it belongs."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_fatigue.cells.arguments import MISSING, Arguments, refuse_mismatch
from xl_fatigue.cells.errors import TOO_LITTLE_DATA, UNREADABLE, CellError, Value, out_of_range
from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.ranges import Numbers
from xl_fatigue.cells.tables import TEXT_IN_ROW
from xl_fatigue.method.checks import Flags, ModelError


def varies(given: Arguments, name: str) -> bool:
    """Whether an argument has a value for each cell. A material's three numbers are one value."""
    cells = given[name]
    if len(cells) <= 1:
        return False
    if given.parameters[name].kind != "material":
        return True
    names = [cell for cell in cells.cells if not is_blank(cell)]
    return len(names) > 1 and not np.isfinite(cells.numbers("stress").values).any()


def _settle_unread(given: Arguments, columns: dict[str, Numbers], results: list[Value]) -> Flags:
    """Put in the errors of cells that cannot be read, and return which cells are left to compute."""
    entered = np.zeros(len(results), dtype=bool) if columns else np.ones(len(results), dtype=bool)
    for name, column in columns.items():
        # An optional column alone does not make a row, unless no other argument is a range.
        if not given.parameters[name].optional or all(given.parameters[other].optional for other in columns):
            entered |= np.isfinite(column.values)
        entered[list(column.problems)] = True
    ready = entered.copy()
    for name, column in reversed(columns.items()):
        for index in np.flatnonzero(entered & np.isnan(column.values)).tolist():
            if index in column.headers:
                results[index] = given[name].error(UNREADABLE, TEXT_IN_ROW, index)
            elif index not in column.problems and given.parameters[name].optional:
                continue
            else:
                results[index] = given[name].error(TOO_LITTLE_DATA, MISSING, index)
            ready[index] = False
    for column in reversed(columns.values()):
        for index, problem in column.problems.items():
            results[index] = problem
    return ready


def _compute(
    method: Callable[..., Any],
    given: Arguments,
    fixed: dict[str, Any],
    columns: dict[str, Numbers],
    cells: NDArray[np.intp],
    results: list[Value],
) -> None:
    """Compute these cells at once. Those that the method refuses get their error, and the rest run again."""
    while cells.size:
        given.kept |= dict.fromkeys(columns, cells)
        try:
            values = method(**fixed, **{name: column.values[cells] for name, column in columns.items()})
        except ModelError as error:
            refused = [index for index in error.culprits if index is not None]
            # A fault in a shared value, or in a table such as the lives, is every cell's.
            if not refused or isinstance(fixed.get(error.argument), np.ndarray):
                shared = given.explain(error)
                for index in cells.tolist():
                    results[index] = shared
                return
            for index in refused:
                results[cells[index]] = given.explain(error, index)
            cells = np.delete(cells, refused)
            continue
        values = np.broadcast_to(values, cells.shape)
        for index, value in zip(cells.tolist(), values.tolist(), strict=True):
            results[index] = value
        for index in cells[~np.isfinite(values)].tolist():
            results[index] = out_of_range()
        return


def each_cell(
    method: Callable[..., Any], given: Arguments, fixed: dict[str, Any], ranged: list[str]
) -> list[list[Value]]:
    """Results in the shape of the first range. A blank or header row gives empty text."""
    first = given[ranged[0]]
    refuse_mismatch(*(given[name] for name in ranged))
    columns = {name: given.numbers(name) for name in ranged if name != "material"}
    results: list[Value] = [""] * len(first)
    ready = np.flatnonzero(_settle_unread(given, columns, results))
    optional = [name for name in columns if given.parameters[name].optional]
    # Cells run together if they have the same material and leave the same optionals blank.
    groups: dict[tuple[object, tuple[str, ...]], Any] = {(None, ()): ready}
    if optional or "material" in ranged:
        groups = defaultdict(list)
        for index in ready.tolist():
            material = _material_at(given, index) if "material" in ranged else None
            if isinstance(material, CellError):
                results[index] = material
                continue
            blank = tuple(name for name in optional if np.isnan(columns[name].values[index]))
            groups[material, blank].append(index)
    for (name, blank), cells in groups.items():
        shared = fixed if name is None else fixed | {"material": name}
        present = {key: column for key, column in columns.items() if key not in blank}
        _compute(method, given, shared, present, np.asarray(cells, dtype=np.intp), results)
    return first.shaped(results)


def _material_at(given: Arguments, index: int) -> str | CellError:
    cells = given["material"]
    if is_blank(cells.cells[index]):
        return cells.error(TOO_LITTLE_DATA, MISSING, index)
    return cells.passed_on(index) or str(cells.cells[index])
