"""Sums, counts and statistics. In a range only numbers count; typed directly, "5" and TRUE do too."""

import math
import statistics
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from contextlib import suppress

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula.grid import Grid, first_error
from xl_fatigue.formula.library.declaration import Builtin, require
from xl_fatigue.formula.nodes import Call, walk
from xl_fatigue.formula.sheet import Area, Operand, as_grid
from xl_fatigue.formula.values import DIV0, NA, VALUE, Failed, Scalar, checked, to_number, unsupported
from xl_fatigue.text import Text

_BLANKS = Text("blank cells in a rearranged array", "重排后的数组中的空单元格")
_HIDDEN_ROWS = Text("SUBTOTAL over hidden rows or other subtotals", "含隐藏行或其他分类汇总的 SUBTOTAL")


def entries(operand: Area | Grid) -> list[Scalar]:
    if isinstance(operand, Area):
        return operand.used().read().cells
    if None not in operand.cells:
        return operand.cells
    if not operand.blanks_are_zero:
        raise unsupported(_BLANKS)
    return [0.0 if value is None else value for value in operand.cells]


def only_numbers(values: list[Scalar]) -> list[float]:
    found = [value for value in values if type(value) is float]
    if len(found) < len(values):
        checked(first_error(values))
    return found


def numbers(operands: Iterable[Operand]) -> list[float]:
    found: list[float] = []
    for operand in operands:
        found += only_numbers(entries(operand)) if isinstance(operand, Area | Grid) else [to_number(operand)]
    return found


def pairs(first: Operand, second: Operand) -> tuple[list[float], list[float]]:
    """The places where both hold a number."""
    left, right = (
        entries(side) if isinstance(side, Grid) else as_grid(side).cells for side in (first, second)
    )
    checked(first_error(left))
    checked(first_error(right))
    if len(left) != len(right):
        raise Failed(NA)
    both = [(a, b) for a, b in zip(left, right, strict=True) if type(a) is float and type(b) is float]
    return [a for a, _ in both], [b for _, b in both]


def total(values: Iterable[float]) -> float:
    try:
        return math.fsum(values)
    except ValueError:
        raise OverflowError from None


def mean(values: list[float]) -> float:
    return total(values) / len(values)


def _ascending(operand: Operand) -> list[float]:
    if not isinstance(operand, Area):
        return sorted(numbers([operand]))
    grid = operand.used().read()
    checked(grid.first_error)
    return grid.ascending[0]


def _kth(name: str, operand: Operand, k: float) -> float:
    ascending = _ascending(operand)
    require(0 < k < len(ascending) + 1)
    if not k.is_integer():
        raise unsupported(f"{name}(…,{k:g})")
    return ascending[int(k) - 1 if name == "SMALL" else -int(k)]


def _rank(number: float, operand: Operand, rising: bool = False, *, average: bool = False) -> Scalar:
    try:
        ascending = _ascending(operand)
    except Failed as failed:
        raise unsupported(f"RANK(…,{failed.error.code})") from None
    below, up_to = bisect_left(ascending, number), bisect_right(ascending, number)
    if below == up_to:
        return NA
    return (below if rising else len(ascending) - up_to) + ((up_to - below + 1) / 2 if average else 1)


def _count(*operands: Operand) -> int:
    count = 0
    for operand in operands:
        if isinstance(operand, Area | Grid):
            count += list(map(type, entries(operand))).count(float)
        else:
            with suppress(Failed):
                to_number(operand)
                count += 1
    return count


def _count_filled(*operands: Operand) -> int:
    lists: list[list[Scalar]] = [
        entries(operand) if isinstance(operand, Area | Grid) else [0.0] for operand in operands
    ]
    return sum(len(values) - values.count(None) for values in lists)


def _sum_product(*operands: Operand) -> float:
    grids = [as_grid(operand) for operand in operands]
    if len({(grid.height, grid.width) for grid in grids}) > 1:
        checked(next((operand for operand in operands if isinstance(operand, CellError)), None))
        raise Failed(VALUE)
    # Text counts as 0 in a range, but not where it is the whole argument.
    if any(len(grid.cells) == 1 and isinstance(grid.cells[0], str) for grid in grids):
        raise Failed(VALUE)
    height, width, varied = grids[0].height, grids[0].width, max(grid.varied for grid in grids)
    factors = []
    for grid in grids:
        cells = grid.cells[: varied * width]
        checked(first_error(cells))
        factors.append([value if type(value) is float else 0.0 for value in cells])
    products = list(map(math.prod, zip(*factors, strict=True)))
    return total([*products, total(products[-width:]) * (height - varied)])


def fitted_line(ys: list[float], xs: list[float]) -> tuple[float, float]:
    if len(set(xs)) < 2:
        raise Failed(DIV0)
    try:
        line = statistics.linear_regression(xs, ys)
    except ValueError:
        raise OverflowError from None
    return line.slope, line.intercept


def _forecast(x: float, known_y: Operand, known_x: Operand) -> float:
    slope, intercept = fitted_line(*pairs(known_y, known_x))
    return intercept + slope * x


def _spread(function: Callable[[list[float]], float], fewest: int) -> Builtin:
    def compute(*operands: Operand) -> Scalar:
        values = numbers(operands)
        return function(values) if len(values) >= fewest else DIV0

    return Builtin("r*r", compute)


def _of_numbers(function: Callable[[list[float]], float]) -> Builtin:
    return Builtin("r*r", lambda *operands: function(numbers(operands)))


_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


def _subtotal(code: int, *operands: Operand) -> Operand:
    if not (1 <= code <= 11 or 101 <= code <= 111):
        return VALUE
    for area in operands:
        if not isinstance(area, Area):
            return area if isinstance(area, CellError) else VALUE
        trees = {
            id(formula.tree): formula.tree
            for formula in area.sheet.formulas
            if area.top <= formula.area.top <= area.bottom and area.left <= formula.area.left <= area.right
        }
        calls = {node.name for tree in trees.values() for node in walk(tree) if isinstance(node, Call)}
        if "SUBTOTAL" in calls or any(area.top <= row <= area.bottom for row in area.sheet.hidden_rows):
            raise unsupported(_HIDDEN_ROWS)
    return FUNCTIONS[_SUBTOTALS[code % 100 - 1]].apply(list(operands))


FUNCTIONS: dict[str, Builtin] = {
    "SUM": _of_numbers(total),
    "SUMSQ": _of_numbers(lambda values: total(value * value for value in values)),
    "PRODUCT": _of_numbers(lambda values: math.prod(values) if values else 0.0),
    "AVERAGE": _of_numbers(mean),
    "MIN": _of_numbers(lambda values: min(values, default=0.0)),
    "MAX": _of_numbers(lambda values: max(values, default=0.0)),
    "COUNT": Builtin("r*r", _count),
    "COUNTA": Builtin("r*r", _count_filled),
    "SUMPRODUCT": Builtin("a*a", _sum_product),
    "SUBTOTAL": Builtin("ir*r", _subtotal),
    "SMALL": Builtin("rn", lambda operand, k: _kth("SMALL", operand, k)),
    "LARGE": Builtin("rn", lambda operand, k: _kth("LARGE", operand, k)),
    **dict.fromkeys(("RANK", "RANK.EQ"), Builtin("nr?b", _rank)),
    "RANK.AVG": Builtin("nr?b", lambda *arguments: _rank(*arguments, average=True)),
    "SLOPE": Builtin("aa", lambda ys, xs: fitted_line(*pairs(ys, xs))[0]),
    "INTERCEPT": Builtin("aa", lambda ys, xs: fitted_line(*pairs(ys, xs))[1]),
    **dict.fromkeys(("FORECAST", "FORECAST.LINEAR"), Builtin("naa", _forecast)),
    **dict.fromkeys(("STDEV", "STDEV.S"), _spread(statistics.stdev, 2)),
    **dict.fromkeys(("STDEVP", "STDEV.P"), _spread(statistics.pstdev, 1)),
    **dict.fromkeys(("VAR", "VAR.S"), _spread(statistics.variance, 2)),
    **dict.fromkeys(("VARP", "VAR.P"), _spread(statistics.pvariance, 1)),
}
