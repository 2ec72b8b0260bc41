"""Functions that give arrays: picking one stress level's rows, fitting a straight line, and matrices."""

import math
from collections.abc import Callable

from xl_fatigue.formula.grid import Grid, check_size, key_of
from xl_fatigue.formula.library.aggregates import fitted_line, mean, pairs, total
from xl_fatigue.formula.library.declaration import Builtin, require
from xl_fatigue.formula.sheet import Operand, as_grid
from xl_fatigue.formula.values import VALUE, Failed, Scalar, checked, to_number, to_truth, unsupported
from xl_fatigue.text import Text

_NOTHING_LEFT = Text("a FILTER that keeps no row", "没有保留任何行的 FILTER")
_OTHER_FIT = Text("a fit other than one straight line through scattered points", "一元直线拟合以外的回归")


def _filter(operand: Operand, conditions: Operand, otherwise: Operand = None) -> Operand:
    grid, keep = as_grid(operand), as_grid(conditions)
    by_rows = (keep.height, keep.width) == (grid.height, 1)
    if not by_rows and (keep.height, keep.width) != (1, grid.width):
        return VALUE
    places = [place for place, condition in enumerate(keep.cells) if to_truth(condition)]
    if not places:
        if otherwise is None:
            raise unsupported(_NOTHING_LEFT)
        return otherwise
    if by_rows:
        return Grid.of_rows([grid.cells[place * grid.width : (place + 1) * grid.width] for place in places])
    return Grid.of_rows([[row[place] for place in places] for row in grid.rows()])


def _unique(operand: Operand) -> Grid:
    first: dict[object, list[Scalar]] = {}
    for row in as_grid(operand).rows():
        first.setdefault(tuple(key_of(checked(value)) for value in row), row)
    return Grid.of_rows(list(first.values()))


def _sort(operand: Operand, column: Scalar = None, direction: Scalar = None) -> Operand:
    grid = as_grid(operand)
    place = 0 if column is None else int(to_number(column)) - 1
    if not 0 <= place < grid.width or direction not in (None, 1.0, -1.0):
        return VALUE
    if any(type(value) is not float for value in grid.cells[place :: grid.width]):
        raise unsupported('SORT({"a",…})')
    return Grid.of_rows(sorted(grid.rows(), key=lambda row: to_number(row[place]), reverse=direction == -1.0))


def _points(known_y: Operand, known_x: Operand) -> tuple[list[float], list[float]]:
    """Unlike SLOPE, LINEST and TREND allow no blank and no text."""
    y_grid, x_grid = as_grid(known_y), as_grid(known_x)
    if (y_grid.height, y_grid.width) != (x_grid.height, x_grid.width) or known_x is None:
        raise unsupported(_OTHER_FIT)
    ys, xs = pairs(known_y, known_x)
    if len(ys) < len(y_grid.cells):
        raise Failed(VALUE)
    if len(set(xs)) < 2:
        raise unsupported(_OTHER_FIT)
    return ys, xs


def _line_estimate(known_y: Operand, known_x: Operand, constant: Scalar = None, full: bool = False) -> Grid:
    ys, xs = _points(known_y, known_x)
    if constant is not None and not to_truth(constant):
        raise unsupported(_OTHER_FIT)
    slope, intercept = fitted_line(ys, xs)
    if not full:
        return Grid.of_rows([[slope, intercept]])
    middle, freedom = mean(xs), len(xs) - 2.0
    x_squares = total((x - middle) ** 2 for x in xs)
    explained = slope**2 * x_squares
    residual = total((y - intercept - slope * x) ** 2 for x, y in zip(xs, ys, strict=True))
    if not freedom or residual <= 1e-20 * explained:
        raise unsupported(_OTHER_FIT)
    variance = residual / freedom
    return Grid.of_rows(
        [
            [slope, intercept],
            [math.sqrt(variance / x_squares), math.sqrt(variance * (1 / len(xs) + middle**2 / x_squares))],
            [explained / (explained + residual), math.sqrt(variance)],
            [explained / variance, freedom],
            [explained, residual],
        ]
    )


def _trend(known_y: Operand, known_x: Operand, new_x: Operand = None) -> Operand:
    slope, intercept = fitted_line(*_points(known_y, known_x))
    grid = as_grid(known_x if new_x is None else new_x)
    if any(type(checked(x)) is not float for x in grid.cells):
        raise Failed(VALUE)
    return Grid(grid.height, grid.width, [intercept + slope * to_number(x) for x in grid.cells])


def _mapped(function: Callable[[float], float], operand: Operand) -> Grid:
    grid = as_grid(operand)
    cells = [function(value) if type(value) is float else checked(value) for value in grid.cells]
    return Grid(grid.height, grid.width, cells)


def _logarithm(value: float) -> float:
    require(value > 0)
    return math.log(value)


def _growth(known_y: Operand, *others: Operand) -> Grid:
    return _mapped(math.exp, _trend(_mapped(_logarithm, known_y), *others))


def _exponential_estimate(
    known_y: Operand, known_x: Operand, constant: Scalar = None, full: bool = False
) -> Grid:
    line = _line_estimate(_mapped(_logarithm, known_y), known_x, constant, full)
    return Grid(line.height, 2, [*_mapped(math.exp, line.part(0, 0, 1, 2)).cells, *line.cells[2:]])


def _matrix_product(first: Operand, second: Operand) -> Operand:
    import numpy as np

    left, right = as_grid(first), as_grid(second)
    if left.width != right.height or any(
        type(checked(value)) is not float for value in left.cells + right.cells
    ):
        return VALUE
    check_size(left.height, right.width)
    with np.errstate(all="ignore"):
        return Grid.of_rows((np.array(left.rows()) @ np.array(right.rows())).tolist())


def _finite(result: Operand) -> Operand:
    if isinstance(result, Grid) and not all(math.isfinite(to_number(value)) for value in result.cells):
        raise OverflowError
    return result


FUNCTIONS = {
    "FILTER": Builtin("aa?r", _filter),
    "UNIQUE": Builtin("a", _unique),
    "SORT": Builtin("a?vv", _sort),
    "LINEST": Builtin("aa?vb", lambda *arguments: _finite(_line_estimate(*arguments))),
    "TREND": Builtin("aa?a", lambda *arguments: _finite(_trend(*arguments))),
    "LOGEST": Builtin("aa?vb", lambda *arguments: _finite(_exponential_estimate(*arguments))),
    "GROWTH": Builtin("aa?a", lambda *arguments: _finite(_growth(*arguments))),
    "MMULT": Builtin("aa", lambda *arguments: _finite(_matrix_product(*arguments))),
}
