"""Evaluating one formula's tree in one cell."""

from collections import OrderedDict
from collections.abc import Callable
from enum import Enum, auto
from functools import lru_cache
from typing import Any, TypeVar

from xl_fatigue.cells.registry import find
from xl_fatigue.formula import reasons
from xl_fatigue.formula.grid import Grid, each
from xl_fatigue.formula.library import BUILTINS
from xl_fatigue.formula.library.declaration import Builtin
from xl_fatigue.formula.library.strings import EAST_ASIAN
from xl_fatigue.formula.nodes import Call, Chain, Constant, Edge, Name, Node, Reference, TablePart
from xl_fatigue.formula.operators import LAST_OPERATORS, OPERATORS, Operator
from xl_fatigue.formula.own_functions import call_own
from xl_fatigue.formula.sheet import Area, Book, Operand, Sheet
from xl_fatigue.formula.tables import table_part
from xl_fatigue.formula.values import VALUE, Failed, Scalar, Uncalculable, unsupported
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.text import Text
from xl_fatigue.xlsx.addresses import LAST_COLUMN, LAST_ROW

T = TypeVar("T")

_MOST_REMEMBERED = 2048
_DATES_FROM_1904 = Text("dates in the 1904 date system", "1904 日期系统中的日期")


class Mode(Enum):
    """What becomes of a range where one value is expected."""

    INTERSECT = auto()  # An ordinary formula: the cell in the formula's own row or column.
    ARRAY = auto()  # An array formula or a defined name: every cell.
    ARRAY_ARGUMENT = auto()  # Inside SUMPRODUCT and its like: every cell, but not through IF.
    REFUSE = auto()  # Excel would take one cell where the author surely meant all.

    def guarded(self) -> "Mode":
        return Mode.REFUSE if self is Mode.ARRAY_ARGUMENT else self


Form = Callable[["Evaluator", tuple[Node, ...], Mode], Operand]


class Evaluator:
    """`forms` are the functions that choose which of their arguments to evaluate, with their counts."""

    def __init__(self, book: Book, forms: dict[str, tuple[Form, range]]) -> None:
        self.book = book
        self._forms = forms
        self._remembered: OrderedDict[object, Any] = OrderedDict()
        self.enter(None, 1, 1)

    def enter(self, sheet: Sheet | None, row: int, column: int, cells: Area | None = None) -> None:
        self.sheet = sheet
        self.row = row
        self.column = column
        self.cells = cells
        self.locals: dict[str, Operand] = {}
        self.tested_an_array = False
        self.doubts: list[DoubtWarning] = []
        self._names: dict[int, Operand] = {}
        self._open_names: set[int] = set()

    def result(self, tree: Node, mode: Mode) -> Scalar | Grid:
        if isinstance(tree, Chain):
            return self._chain(tree, mode, LAST_OPERATORS)
        return self.value(tree, mode)

    def value(self, node: Node, mode: Mode) -> Scalar | Grid:
        if type(node) is Reference and node.is_cell:
            row, column = _place(node.top, self.row, LAST_ROW), _place(node.left, self.column, LAST_COLUMN)
            return self.find_sheet(node.sheet).value(row, column)
        operand = node.value if type(node) is Constant else self.operand(node, mode)
        if isinstance(operand, Area):
            return self._area_value(operand, mode)
        return operand.cells[0] if type(operand) is Grid and len(operand.cells) == 1 else operand

    def operand(self, node: Node, mode: Mode) -> Operand:
        """Like `value`, but a reference stays a reference."""
        try:
            if isinstance(node, Call):
                return self._call(node, mode)
            if isinstance(node, Chain):
                return self._chain(node, mode, OPERATORS)
            if isinstance(node, Reference):
                return self._area(node)
            if isinstance(node, Constant):
                return node.value
            if isinstance(node, Name):
                return self._name(node)
            if isinstance(node, TablePart):
                return self._table(node)
        except Failed as failed:
            return failed.error
        raise Uncalculable(node.reason)

    def find_sheet(self, name: str | None) -> Sheet:
        sheet = self.sheet if name is None else self.book.sheets.get(name.lower())
        if sheet is None:
            raise Uncalculable(
                reasons.UNKNOWN_SHEET.format(name=name) if self.book.sheets else reasons.NO_CELLS
            )
        return sheet

    def _area(self, node: Reference) -> Area:
        top, bottom = _span(node.top, node.bottom, self.row, LAST_ROW)
        left, right = _span(node.left, node.right, self.column, LAST_COLUMN)
        return Area(self.find_sheet(node.sheet), top, left, bottom, right)

    def _area_value(self, area: Area, mode: Mode) -> Scalar | Grid:
        if area.is_cell:
            return area.sheet.value(area.top, area.left)
        if mode is Mode.REFUSE:
            raise Uncalculable(reasons.NEEDS_ARRAY_ENTRY)
        if mode is not Mode.INTERSECT:
            return area.read()
        row = area.top if area.height == 1 else self.row
        column = area.left if area.width == 1 else self.column
        if area.top <= row <= area.bottom and area.left <= column <= area.right:
            return area.sheet.value(row, column)
        return VALUE

    def _chain(self, node: Chain, mode: Mode, last: dict[str, Operator]) -> Scalar | Grid:
        left = self.value(node.operands[0], mode)
        for step, symbol in enumerate(node.operators, 1):
            apply = (last if step == len(node.operators) else OPERATORS)[symbol]
            right = self.value(node.operands[step], mode)
            if isinstance(left, Grid) or isinstance(right, Grid):
                left = each(apply, (left, right))
            else:
                left = apply(left, right)
        return left

    def _name(self, node: Name) -> Operand:
        if node.name.lower() in self.locals:
            return self.locals[node.name.lower()]
        defined = self.book.find_name(node.name, self.find_sheet(node.sheet) if node.sheet else self.sheet)
        if defined is None:
            return self._table(TablePart(node.name, ""))
        if id(defined) not in self._names:
            if id(defined) in self._open_names:
                raise Uncalculable(reasons.CIRCULAR)
            self._open_names.add(id(defined))
            outside = self.sheet, self.locals
            self.sheet, self.locals = defined.scope or self.sheet, {}
            self._names[id(defined)] = self.operand(defined.tree, Mode.ARRAY)
            self.sheet, self.locals = outside
        return self._names[id(defined)]

    def _table(self, node: TablePart) -> Area:
        table = self.book.tables.get(node.table.lower())
        if table is None:
            raise Uncalculable(reasons.UNKNOWN_NAME.format(name=node.table or f"[{node.selector}]"))
        return table_part(table, node.selector, self.row)

    def _call(self, node: Call, mode: Mode) -> Operand:
        if _is_own(node.name):
            mode = mode if mode is Mode.ARRAY else Mode.REFUSE
            operands = [self.operand(argument, mode) for argument in node.arguments]
            result, doubts = self._remember(node.name, operands, lambda: call_own(node.name, operands))
            self.doubts += doubts
            return result
        if node.name in self._forms and not node.foreign:
            form, counts = self._forms[node.name]
            if len(node.arguments) not in counts:
                raise _miscounted(node)
            return form(self, node.arguments, mode)
        builtin = None if node.foreign else BUILTINS.get(node.name)
        if builtin is None:
            raise Uncalculable(reasons.UNKNOWN_FUNCTION.format(name=node.name))
        if len(node.arguments) not in builtin.counts:
            raise _miscounted(node)
        if builtin.uses_dates and self.book.counts_from_1904:
            raise unsupported(_DATES_FROM_1904)
        marked = node.name in EAST_ASIAN and self.book.find_name("xlf_format", None)
        if marked and self.value(marked.tree, Mode.ARRAY) in (1, 2, 3):
            builtin = EAST_ASIAN[node.name]
        return self._builtin(builtin, node, mode)

    def _builtin(self, builtin: Builtin, node: Call, mode: Mode) -> Operand:
        operands: list[Operand] = []
        for kind, argument in zip(builtin.kinds, node.arguments, strict=False):
            if kind == "r":
                operands.append(self.operand(argument, mode))
            elif kind == "a":
                operands.append(self.operand(argument, mode if mode is Mode.ARRAY else Mode.ARRAY_ARGUMENT))
            else:
                operands.append(self.value(argument, mode.guarded() if builtin.guarded else mode))
        if operands and type(operands[0]) is Grid and node.name.startswith("IS"):
            self.tested_an_array = True
        if builtin.takes_ranges and any(map(_is_costly, operands)):
            return self._remember(node.name, operands, lambda: builtin.apply(operands))
        return builtin.apply(operands)

    def _remember(self, name: str, operands: list[Operand], compute: Callable[[], T]) -> T:
        """A column that repeats one call on fixed ranges pays for it once."""
        kinds = tuple(map(type, operands))
        if Area not in kinds or not {Area, float, str, bool, type(None)}.issuperset(kinds):
            return compute()
        key = (name, kinds, *operands)
        if key in self._remembered:
            result: T = self._remembered.pop(key)
        else:
            result = compute()
            if isinstance(result, Grid) and len(result.cells) > _MOST_REMEMBERED:
                return result
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.popitem(last=False)
        self._remembered[key] = result
        return result


@lru_cache(maxsize=1024)
def _is_own(name: str) -> bool:
    return find(name) is not None


def _is_costly(operand: Operand) -> bool:
    """A few cells of one row are read sooner than they are remembered."""
    return type(operand) is Area and (operand.bottom > operand.top or operand.right - operand.left > 30)


def _place(edge: Edge, origin: int, last: int) -> int:
    """A relative reference wraps round the sheet, which is how a defined name points up or left."""
    return (origin + edge.number - 1) % last + 1 if edge.relative else edge.number


def _span(one: Edge, other: Edge, origin: int, last: int) -> tuple[int, int]:
    start, end = _place(one, origin, last), _place(other, origin, last)
    return (start, end) if start <= end else (end, start)


def _miscounted(node: Call) -> Uncalculable:
    return Uncalculable(reasons.ARGUMENT_COUNT.format(name=node.name, count=len(node.arguments)))
