"""Calculating every formula of a book, each after those it reads."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.evaluator import Evaluator, Mode
from xl_fatigue.formula.forms import FORMS
from xl_fatigue.formula.nodes import Node
from xl_fatigue.formula.sheet import Book, Formula, Operand, Pending, Sheet, as_grid, first_value
from xl_fatigue.formula.values import DELIBERATE_NA, Scalar, Uncalculable, unsupported
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.method.reviewing import distinct
from xl_fatigue.text import Text

_PADDED_TEST = Text("an IS… array formula larger than its input", "区域大于其输入的 IS… 数组公式")


class Engine:
    """The order is found by trying: a formula that meets an uncalculated cell waits for it.

    So INDEX, OFFSET and INDIRECT need no special care, and a long chain needs no recursion.
    """

    def __init__(self, book: Book) -> None:
        self.book = book
        self._evaluator = Evaluator(book, FORMS)
        self._origins: dict[int, Formula] = {}
        self.doubts: dict[Formula, list[DoubtWarning]] = {}

    def run(self, on_progress: Callable[[float], None]) -> None:
        formulas, done = list(self.book.formulas()), count(1)
        for formula in formulas:
            if not formula.done:
                self._calculate_with_precedents(formula, lambda: on_progress(next(done) / len(formulas)))

    def outgrown_spills(self) -> dict[str, tuple[int, int]]:
        """The new height and width of each spilling formula whose saved range no longer fits it."""
        return {formula.label: formula.new_size for formula in self.book.formulas() if formula.new_size}

    def reserve_spills(self, sizes: dict[str, tuple[int, int]]) -> None:
        """Excel would spill into blank cells, so a formula that reads those must not take them for blank."""
        for formula in self.book.formulas():
            if formula.spills and formula.label in sizes:
                sheet = formula.area.sheet
                for row, column in formula.area.part(0, 0, *sizes[formula.label]).positions():
                    if sheet.content(row, column) is None:
                        sheet.put(row, column, formula)
                formula.failure, formula.done = _spill_changed(*sizes[formula.label]), True

    def evaluate(self, tree: Node, sheet: Sheet | None) -> Operand:
        """A formula that stands in no cell, once the book is calculated."""
        self._evaluator.enter(sheet, 1, 1)
        try:
            return self._evaluator.operand(tree, Mode.ARRAY)
        except RecursionError:
            raise Uncalculable(reasons.TOO_COMPLEX) from None

    def origin(self, error: CellError) -> Formula | None:
        """The formula in which an error value first appeared."""
        return self._origins.get(id(error))

    def _calculate_with_precedents(self, first: Formula, on_calculated: Callable[[], None]) -> None:
        path: dict[Formula, Iterator[Formula]] = {first: iter(())}
        while path:
            formula = next(reversed(path))
            precedent = next(path[formula], None)
            if precedent is None:
                try:
                    self._store(formula, self._result(formula))
                except Pending as pending:
                    path[formula] = pending.area.waiting()
                    continue
                except Uncalculable as failure:
                    formula.failure = Uncalculable(failure.reason, failure.source)
                except RecursionError:
                    formula.failure = Uncalculable(reasons.TOO_COMPLEX)
            elif precedent in path:
                formula.failure = Uncalculable(reasons.CIRCULAR)
            else:
                path[precedent] = iter(())
                continue
            formula.done = True
            path.popitem()
            on_calculated()

    def _result(self, formula: Formula) -> list[Scalar]:
        area = formula.area
        self._evaluator.enter(area.sheet, area.top, area.left, area)
        result = self._evaluator.result(formula.tree, Mode.ARRAY if formula.is_array else Mode.INTERSECT)
        if self._evaluator.doubts:
            self.doubts[formula] = distinct(self._evaluator.doubts)
        if not formula.is_array:
            return [first_value(result)]
        grid = as_grid(result)
        if formula.spills and (grid.height, grid.width) != (area.height, area.width):
            if isinstance(result, CellError):
                return [result] * (area.height * area.width)
            formula.new_size = grid.height, grid.width
            raise _spill_changed(*formula.new_size)
        # Excel pads what ISNUMBER and its like are given, and not their result.
        if self._evaluator.tested_an_array and (1 < grid.height < area.height or 1 < grid.width < area.width):
            raise unsupported(_PADDED_TEST)
        return grid.spread(area.height, area.width, DELIBERATE_NA)

    def _store(self, formula: Formula, values: list[Scalar]) -> None:
        sheet, top, left, *_ = area = formula.area
        places = area.positions() if formula.is_array else [(top, left)]
        for (row, column), value in zip(places, values, strict=True):
            if isinstance(value, CellError) and value is not DELIBERATE_NA and id(value) not in self._origins:
                value = explained(value)
                self._origins[id(value)] = formula
            sheet.columns[column][row] = 0.0 if value is None else value


def _spill_changed(height: int, width: int) -> Uncalculable:
    return Uncalculable(reasons.SPILL_CHANGED.format(rows=height, columns=width))


def explained(error: CellError) -> CellError:
    """A copy of the error that is sure to have a message."""
    return replace(error, message=error.message or str(reasons.BY_CODE.get(error.code, reasons.OTHER_ERROR)))
