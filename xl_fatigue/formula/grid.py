"""Arrays of values, and applying a function to each element as an array formula does."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import repeat

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.values import NA, Scalar, Uncalculable

MOST_CELLS = 4_194_304

Key = tuple[type, object]


def check_size(height: int, width: int) -> None:
    if height * width > MOST_CELLS:
        raise Uncalculable(reasons.TOO_LARGE.format(limit=MOST_CELLS))


def key_of(value: Scalar) -> Key:
    """Equal for values that a lookup takes as equal: case is ignored, and TRUE is not 1."""
    return type(value), value.lower() if isinstance(value, str) else value


class Grid:
    """`cells` holds the rows end to end. Rows after the first `varied` repeat the last of those.

    That lets arithmetic on a whole column cost only as much as its used part.
    """

    def __init__(
        self, height: int, width: int, cells: list[Scalar], *, blanks_are_zero: bool = False
    ) -> None:
        self.blanks_are_zero = blanks_are_zero
        self.height = height
        self.width = width
        self.varied = len(cells) // width
        self.cells = cells
        if self.varied < height:
            self.cells = cells[-width:] * height
            self.cells[: len(cells)] = cells

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[Scalar]]) -> "Grid":
        return cls(len(rows), len(rows[0]), [value for row in rows for value in row])

    def rows(self) -> list[list[Scalar]]:
        return [self.cells[start : start + self.width] for start in range(0, len(self.cells), self.width)]

    def part(self, top: int, left: int, height: int, width: int) -> "Grid":
        """A block of it. `top` and `left` count from 0."""
        starts = range(top * self.width + left, (top + height) * self.width, self.width)
        return Grid(height, width, [value for start in starts for value in self.cells[start : start + width]])

    def spread(self, height: int, width: int, padding: Scalar) -> list[Scalar]:
        """Fitted to another size: a single row or column repeats, and anything else is cut or padded."""
        if width == self.width:
            cells = self.cells[: height * width]
        else:
            cells = []
            for start in range(0, min(height, self.height) * self.width, self.width):
                row = self.cells[start : start + min(width, self.width)]
                cells += row * width if self.width == 1 else row + [padding] * (width - self.width)
        return cells * height if self.height == 1 else cells + [padding] * (height * width - len(cells))

    @cached_property
    def places(self) -> dict[Key, list[int]]:
        """Where each value stands, so that a column of lookups takes linear time."""
        places: dict[Key, list[int]] = {}
        for place, value in enumerate(self.cells):
            places.setdefault(key_of(value), []).append(place)
        return places

    @cached_property
    def ascending(self) -> tuple[list[float], list[int]]:
        """Its numbers in order, and the place of each."""
        numbers = {place: value for place, value in enumerate(self.cells) if type(value) is float}
        return sorted(numbers.values()), sorted(numbers, key=numbers.__getitem__)

    @cached_property
    def first_error(self) -> CellError | None:
        return first_error(self.cells[: self.varied * self.width])


def first_error(values: list[Scalar]) -> CellError | None:
    if CellError not in set(map(type, values)):
        return None
    return next(value for value in values if isinstance(value, CellError))


def each(function: Callable[..., Scalar], arguments: Sequence[Scalar | Grid]) -> Scalar | Grid:
    grids = [argument for argument in arguments if isinstance(argument, Grid)]
    if not grids:
        return function(*arguments)
    height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
    check_size(height, width)
    varied = max(grid.varied if grid.height in (1, height) else grid.height + 1 for grid in grids)
    streams = [
        argument.spread(varied, width, NA) if isinstance(argument, Grid) else repeat(argument)
        for argument in arguments
    ]
    # A blank that has passed through IF or IFERROR counts as 0 in Excel's MIN, AVERAGE and the rest.
    return Grid(height, width, list(map(function, *streams)), blanks_are_zero=True)
