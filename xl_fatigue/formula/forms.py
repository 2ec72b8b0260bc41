"""Functions that evaluate only some of their arguments, or that need to know where they stand."""

from collections.abc import Callable
from functools import partial

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.evaluator import Evaluator, Form, Mode
from xl_fatigue.formula.grid import Grid, each
from xl_fatigue.formula.nodes import Constant, Name, Node, Reference, TablePart
from xl_fatigue.formula.operators import OPERATORS
from xl_fatigue.formula.parser import parse
from xl_fatigue.formula.sheet import Area, Operand, as_grid, first_value
from xl_fatigue.formula.values import (
    NA,
    VALUE,
    Failed,
    Scalar,
    Uncalculable,
    to_integer,
    to_text,
    to_truth,
    unsupported,
)

Nodes = tuple[Node, ...]

_ZERO, _FALSE = Constant(0.0), Constant(False)


def _select(
    on: Evaluator, key: Scalar | Grid, choices: Nodes, pick: Callable[[Scalar], int], mode: Mode
) -> Operand:
    if not isinstance(key, Grid):
        return on.operand(_or_zero(choices[pick(key)]), mode)

    def element(key: Scalar, *values: Scalar) -> Scalar:
        try:
            return values[pick(key)]
        except Failed as failed:
            return failed.error

    # An array constant as the key makes Excel take the choices whole, or not, by rules we cannot check.
    mode = Mode.REFUSE if mode is Mode.INTERSECT else mode
    return each(element, [key, *(on.value(_or_zero(choice), mode) for choice in choices)])


def _if(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    mode, choices = mode.guarded(), arguments[1:] if len(arguments) == 3 else (arguments[1], _FALSE)
    return _select(on, on.value(arguments[0], mode), choices, _branch, mode)


def _branch(test: Scalar) -> int:
    return 0 if test is True or (test is not False and to_truth(test)) else 1


def _or_zero(choice: Node) -> Node:
    return _ZERO if type(choice) is Constant and choice.value is None else choice


def _choose(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    def pick(value: Scalar) -> int:
        if not 1 <= to_integer(value) < len(arguments):
            raise Failed(VALUE)
        return to_integer(value) - 1

    return _select(on, on.value(arguments[0], mode.guarded()), arguments[1:], pick, mode.guarded())


def _ifs(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    for test, choice in zip(arguments[::2], arguments[1::2], strict=True):
        if to_truth(_single(on, test, mode, "IFS")):
            return on.operand(choice, mode.guarded())
    return NA


def _switch(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    key = _single(on, arguments[0], mode, "SWITCH")
    for case, choice in zip(arguments[1::2], arguments[2::2], strict=False):
        value = _single(on, case, mode, "SWITCH")
        # Unlike =, it takes a blank for neither 0 nor empty text.
        if to_truth(OPERATORS["="](key, value)) and (key is None) == (value is None):
            return on.operand(choice, mode.guarded())
    return NA if len(arguments) % 2 else on.operand(arguments[-1], mode.guarded())


def _single(on: Evaluator, node: Node, mode: Mode, function: str) -> Scalar:
    value = on.value(node, mode.guarded())
    if isinstance(value, Grid):
        raise unsupported(function + "({…})")
    return value


def _if_error(code: str | None, on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    def caught(value: Scalar) -> bool:
        return isinstance(value, CellError) and code in (None, value.code)

    tried = on.value(arguments[0], mode.guarded())
    if not isinstance(tried, Grid | CellError):
        return tried
    if not any(map(caught, tried.cells if isinstance(tried, Grid) else [tried])):
        return each(lambda value: value, [tried])
    fallback = on.value(arguments[1], mode.guarded())
    return each(lambda value, other: other if caught(value) else value, (tried, fallback))


def _let(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    outside = on.locals
    for name, definition in zip(arguments[::2], arguments[1::2], strict=False):
        if not isinstance(name, Name):
            raise unsupported("LET")
        on.locals = {**on.locals, name.name.lower(): on.operand(definition, mode)}
    result = on.operand(arguments[-1], mode)
    on.locals = outside
    return result


def _coordinate(of_rows: bool, on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    area = on.operand(arguments[0], mode) if arguments else on.cells
    if not isinstance(area, Area):
        if not arguments:
            raise Uncalculable(reasons.NO_CELLS)
        return area if isinstance(area, CellError) else VALUE
    first, last = (area.top, area.bottom) if of_rows else (area.left, area.right)
    if first == last or mode is Mode.INTERSECT:
        return float(first)
    if mode is Mode.REFUSE:
        raise Uncalculable(reasons.NEEDS_ARRAY_ENTRY)
    numbers: list[Scalar] = [float(number) for number in range(first, last + 1)]
    return Grid(len(numbers), 1, numbers) if of_rows else Grid(1, len(numbers), numbers)


def _transpose(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    grid = as_grid(on.value(arguments[0], mode if mode is Mode.ARRAY else Mode.REFUSE))
    return Grid.of_rows(list(zip(*grid.rows(), strict=True)))


def _indirect(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    text = to_text(_single(on, arguments[0], mode, "INDIRECT"))
    in_a1_style = len(arguments) == 1 or to_truth(_single(on, arguments[1], mode, "INDIRECT"))
    target = parse(text, on.row, on.column)
    if in_a1_style and isinstance(target, Reference | Name | TablePart):
        area = on.operand(target, mode)
        if isinstance(area, Area):
            return area
    raise unsupported(f'INDIRECT("{text[:40]}")')


def _spill_range(on: Evaluator, arguments: Nodes, mode: Mode) -> Operand:
    anchor = on.operand(arguments[0], mode)
    if isinstance(anchor, Area) and (formula := anchor.sheet.arrays.get((anchor.top, anchor.left))):
        # Reading it first proves that the saved range is still the right one.
        first_value(anchor)
        return formula.area
    raise unsupported("ANCHORARRAY")


FORMS: dict[str, tuple[Form, range]] = {
    "(": (lambda on, arguments, mode: on.operand(arguments[0], mode), range(1, 2)),
    "+": (lambda on, arguments, mode: on.value(arguments[0], mode), range(1, 2)),
    "SINGLE": (lambda on, arguments, mode: first_value(on.value(arguments[0], Mode.INTERSECT)), range(1, 2)),
    "IF": (_if, range(2, 4)),
    "IFS": (_ifs, range(2, 255, 2)),
    "SWITCH": (_switch, range(3, 255)),
    "CHOOSE": (_choose, range(2, 256)),
    "IFERROR": (partial(_if_error, None), range(2, 3)),
    "IFNA": (partial(_if_error, NA.code), range(2, 3)),
    "LET": (_let, range(3, 254, 2)),
    "ROW": (partial(_coordinate, True), range(2)),
    "COLUMN": (partial(_coordinate, False), range(2)),
    "TRANSPOSE": (_transpose, range(1, 2)),
    "INDIRECT": (_indirect, range(1, 3)),
    "ANCHORARRAY": (_spill_range, range(1, 2)),
}
