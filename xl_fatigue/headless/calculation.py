"""The outcome of recalculating a workbook, or of evaluating one formula."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from xl_fatigue.cells.errors import UNCALCULATED, UNREADABLE, CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.engine import Engine, explained
from xl_fatigue.formula.grid import Grid, check_size
from xl_fatigue.formula.own_functions import own_calls
from xl_fatigue.formula.parser import parse
from xl_fatigue.formula.sheet import Area, Book, DefinedName, Formula, Operand, Sheet
from xl_fatigue.formula.values import DELIBERATE_NA, Scalar, Uncalculable
from xl_fatigue.headless.reader import read_book
from xl_fatigue.text import Refusal, Text
from xl_fatigue.xlsx.addresses import LAST_COLUMN, LAST_ROW, address
from xl_fatigue.xlsx.package import Package, open_package
from xl_fatigue.xlsx.sheet_patch import Value

Shown = Scalar | list[list[Scalar]]
Kind = Literal["error", "uncalculated"]
Progress = Callable[[Text, float], None]

_TEMPLATE_PROBLEM, _FORMAT = "xlf_problem", "xlf_format"
_DISPLACED = Text(
    "These entries share a cell or have lost theirs, after a cut and paste: {names}. The results cannot be "
    "trusted. Run xl-fatigue upgrade, which reads each setting beside its label.",
    "剪切粘贴后，以下输入共用同一单元格或已失去单元格：{names}。结果不可信。"
    "请运行 xl-fatigue upgrade，它按标签旁的位置读取各项设置。",
)
_READING = Text("Reading", "正在读取")
CALCULATING = Text("Calculating", "正在计算")


@dataclass(frozen=True)
class Problem:
    """`source` is the cell where the trouble began, if that is another one.

    For an out_ name that fails by itself, `sheet` is empty and `cell` is the name.
    """

    sheet: str
    cell: str
    kind: Kind
    code: str
    reason: str
    source: str | None = None


@dataclass(frozen=True)
class DoubtedCell:
    sheet: str
    cell: str
    name: str
    words: str


class Calculation:
    """In a package that `is_new`, the plain formulas have their results already."""

    def __init__(self, package: Package, engine: Engine, *, is_new: bool = False) -> None:
        self.package = package
        self.is_new = is_new
        self.book = engine.book
        self._engine = engine

    @cached_property
    def values(self) -> dict[tuple[str, str], Value]:
        """Every formula cell's result, by sheet name and address."""
        return {
            (formula.area.sheet.name, address(row, column)): self.result(formula, row, column)
            for formula, row, column in self.formula_cells()
        }

    @cached_property
    def problems(self) -> list[Problem]:
        """Formula cells that were not calculated or are errors, except an #N/A that is deliberate."""
        problems = []
        for formula, row, column in self.formula_cells():
            error = self.result(formula, row, column)
            if not isinstance(error, CellError) or error is DELIBERATE_NA:
                continue
            place = formula.area.sheet.name, address(row, column)
            if formula.failure:
                problems.append(
                    Problem(*place, "uncalculated", error.code, error.message, formula.failure.source)
                )
            elif (origin := self._engine.origin(error)) and origin is not formula:
                reason = str(reasons.INHERITED.format(cell=origin.label))
                problems.append(Problem(*place, "error", error.code, reason, origin.label))
            else:
                problems.append(Problem(*place, "error", error.code, error.message))
        return [*problems, *self._failed_outputs(), *self._refused_entries()]

    @cached_property
    def doubts(self) -> list[DoubtedCell]:
        """The doubts about each call of our functions. A template has its own: those that are still open."""
        if self.format > 1:
            return list(self._open_doubts())
        return [
            DoubtedCell(
                formula.area.sheet.name, address(formula.area.top, formula.area.left), doubt.name, str(doubt)
            )
            for formula in self.book.formulas()
            for doubt in self._engine.doubts.get(formula, ())
        ]

    @cached_property
    def format(self) -> int:
        """The format of one of our templates, and 0 for any other workbook."""
        number = self.named(_FORMAT) if (None, _FORMAT) in self.book.names else None
        return int(number) if isinstance(number, float) else 0

    def places(self, prefix: str) -> dict[str, Area | None]:
        """The cells of each name that begins so. None if they are gone."""
        found: dict[str, Area | None] = {}
        for (scope, key), defined in self.book.names.items():
            if key.startswith(prefix) and scope is None:
                found[key] = None
                with suppress(Uncalculable):
                    area = self._engine.evaluate(defined.tree, None)
                    found[key] = area if isinstance(area, Area) else None
        return found

    def displaced_entries(self) -> list[str]:
        """Format 1 reads its entries by name, and a name follows a cell that is cut and pasted."""
        places = self.places("in_")
        taken = Counter((area.sheet, *cell) for area in places.values() if area for cell in area.positions())
        return [
            name
            for name, area in places.items()
            if not area or any(taken[area.sheet, *cell] > 1 for cell in area.positions())
        ]

    @cached_property
    def outputs(self) -> dict[str, Shown]:
        """The values of the names that begin with out_."""
        return {defined.label: self.value_of(defined) for defined in self._output_names()}

    @cached_property
    def own_formulas(self) -> dict[Formula, list[str]]:
        """The formulas that call xl_fatigue's functions, with the names of those."""
        found: dict[Formula, list[str]] = {}
        for sheet in self.book.sheets.values():
            trees = {id(formula.tree): formula.tree for formula in sheet.formulas}
            calls = {key: own_calls(tree, self.book, sheet) for key, tree in trees.items()}
            found |= {
                formula: calls[id(formula.tree)] for formula in sheet.formulas if calls[id(formula.tree)]
            }
        return found

    def named(self, name: str) -> Shown:
        """A defined name's value: one value for one cell, else rows. A blank cell is None.

        A name that belongs to one sheet is "Sheet!name", or just "name" if there is no other.
        """
        sheet, _, bare = name.lower().rpartition("!")
        found = [defined for (_, key), defined in self.book.names.items() if key == bare]
        if sheet or len(found) > 1:
            found = [
                defined for defined in found if (defined.scope.name.lower() if defined.scope else "") == sheet
            ]
        if not found:
            raise KeyError(name)
        return self.value_of(found[0])

    def value_of(self, defined: DefinedName) -> Shown:
        try:
            return self.shown(self._engine.evaluate(defined.tree, defined.scope))
        except Uncalculable as failure:
            return _uncalculated(failure)

    def shown(self, operand: Operand) -> Shown:
        if not isinstance(operand, Area):
            return _unwrapped(operand)
        area = operand.used() if operand.bottom == LAST_ROW or operand.right == LAST_COLUMN else operand
        check_size(area.height, area.width)
        cells = [_content(area.sheet, row, column) for row, column in area.positions()]
        return _unwrapped(Grid(area.height, area.width, cells))

    def result(self, formula: Formula, row: int, column: int) -> Value:
        return result_on(formula.area.sheet, row, column)

    def _output_names(self) -> list[DefinedName]:
        return [defined for (_, key), defined in self.book.names.items() if key.startswith("out_")]

    def _failed_outputs(self) -> Iterator[Problem]:
        """A result can fail with no formula cell to show it, as when its cell has been deleted."""
        reported = {error for error in self.values.values() if isinstance(error, CellError)}
        for defined in self._output_names():
            for error in errors_in(self.outputs[defined.label]):
                if error is not DELIBERATE_NA and error not in reported:
                    kind: Kind = "uncalculated" if error.code == UNCALCULATED else "error"
                    yield Problem("", defined.label, kind, error.code, error.message)
                    break

    def _refused_entries(self) -> Iterator[Problem]:
        """Our templates show a message where a formula would show an error."""
        with suppress(KeyError):
            if isinstance(message := self.named(_TEMPLATE_PROBLEM), str) and message:
                yield Problem("", _TEMPLATE_PROBLEM, "error", UNREADABLE, message)
        if self.format == 1 and (names := self.displaced_entries()):
            yield Problem("", names[0], "error", "#REF!", str(_DISPLACED.format(names=", ".join(names))))

    def _open_doubts(self) -> Iterator[DoubtedCell]:
        prefix = "in_accept_" if self.format == 2 else "in_reason_"
        places = self.places(prefix)
        words, is_open = self.named("doubt_words"), self.named("doubt_open")
        in_order = sorted(((name, area) for name, area in places.items() if area), key=lambda one: one[1].top)
        log = self.places("in_log_picks").get("in_log_picks")
        if isinstance(words, list) and isinstance(is_open, list):
            for (name, own), [said], [counts] in zip(in_order, words, is_open, strict=False):
                if counts == 1:
                    area = log or own
                    cell = address(area.top, area.left)
                    yield DoubtedCell(area.sheet.name, cell, name.removeprefix(prefix), str(said))

    def formula_cells(self) -> Iterator[tuple[Formula, int, int]]:
        for formula in self.book.formulas():
            for row, column in formula.area.positions():
                yield formula, row, column


def recalculate(path: Path, progress: Progress = lambda stage, share: None) -> Calculation:
    """Calculate every formula in the workbook afresh. The file is only read."""
    return calculate(open_package(Path(path)), progress)


def calculate(package: Package, progress: Progress) -> Calculation:
    spills: dict[str, tuple[int, int]] = {}
    while True:
        engine = Engine(read_book(package, lambda share: progress(_READING, share)))
        engine.reserve_spills(spills)
        engine.run(lambda share: progress(CALCULATING, share))
        found = engine.outgrown_spills()
        if found.keys() <= spills.keys():
            return Calculation(package, engine)
        spills |= found


def evaluate(formula: str) -> Shown:
    """The result of a formula that refers to no cell, as an array formula would give it."""
    try:
        result = Engine(Book()).evaluate(parse(formula), None)
    except Uncalculable as failure:
        raise Refusal(failure.reason) from None
    assert not isinstance(result, Area)
    return _unwrapped(result)


def errors_in(result: Shown) -> list[CellError]:
    rows = result if isinstance(result, list) else [[result]]
    return [value for row in rows for value in row if isinstance(value, CellError)]


def result_on(sheet: Sheet, row: int, column: int) -> Value:
    value = _content(sheet, row, column)
    assert value is not None
    return value


def _content(sheet: Sheet, row: int, column: int) -> Scalar:
    content = sheet.content(row, column)
    if not isinstance(content, Formula):
        return content
    assert content.failure is not None
    return _uncalculated(content.failure)


def _uncalculated(failure: Uncalculable) -> CellError:
    reason = reasons.DEPENDS.format(cell=failure.source) if failure.source else failure.reason
    return CellError(UNCALCULATED, str(reason))


def _unwrapped(result: Scalar | Grid) -> Shown:
    if isinstance(result, Grid):
        rows = [[_with_message(value) for value in row] for row in result.rows()]
        return rows if len(result.cells) > 1 else rows[0][0]
    return _with_message(result)


def _with_message(value: Scalar) -> Scalar:
    return explained(value) if isinstance(value, CellError) and value is not DELIBERATE_NA else value
