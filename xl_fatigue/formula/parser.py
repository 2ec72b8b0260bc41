"""Parsing a formula as an .xlsx file stores it (ECMA-376 part 1, 18.17)."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.grid import Grid
from xl_fatigue.formula.nodes import Call, Chain, Constant, Name, Node, Reference, TablePart, Unreadable
from xl_fatigue.formula.tokens import Token, fill_down, tokenize
from xl_fatigue.formula.values import DELIBERATE_NA, REF, Scalar, Uncalculable, unsupported
from xl_fatigue.text import Text

# Excel allows 8,192 characters as typed; its prefixes make the stored text longer.
LONGEST_FORMULA = 16_384

_PRECEDENCE = {
    "=": 1,
    "<>": 1,
    "<": 1,
    ">": 1,
    "<=": 1,
    ">=": 1,
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
}
_STORED_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.|_XLUDF\.|_XLL\.)+")
_REFERENCE_KINDS = ("area", "name", "table", "call")
_END = Token("end", "")
_THE_END = Text("its end", "末尾")
_A_REFERENCE = Text("a cell reference", "单元格引用")
_UNION = Text("a list of ranges in brackets", "括号中的多个区域")


def parse(formula: str, row: int = 1, column: int = 1) -> Node:
    """The tree of the formula in that cell. One that cannot be read gives an `Unreadable`."""
    if len(formula) > LONGEST_FORMULA:
        return Unreadable(reasons.TOO_COMPLEX)
    return _parse_tokens(tokenize(formula.strip().removeprefix("="), row, column))


class ColumnParser:
    """Parses a sheet from the top. A formula that only repeats the one above is not even tokenized."""

    def __init__(self) -> None:
        self._above: dict[int, tuple[Node, Callable[[int], str] | None]] = {}

    def parse(self, formula: str, row: int, column: int) -> Node:
        above, text_in = self._above.get(column, (None, None))
        if above and text_in and text_in(row) == formula:
            return above
        tree = parse(formula, row, column)
        self._above[column] = tree, fill_down(formula, row) if tree is above else None
        return tree


@lru_cache(maxsize=1024)
def _parse_tokens(tokens: tuple[Token, ...]) -> Node:
    try:
        return _Parser(tokens).formula()
    except (Uncalculable, RecursionError) as failure:
        reason = failure.reason if isinstance(failure, Uncalculable) else reasons.TOO_COMPLEX
        return Unreadable(reason, tuple(_function_name(token) for token in tokens if token.kind == "call"))


def _function_name(token: Token) -> str:
    return _STORED_PREFIX.sub("", token.text.upper())


def _without_layout(tokens: tuple[Token, ...]) -> list[Token]:
    """Drop white space, except between two references, where it is the intersection operator."""
    kept = []
    for before, token, after in zip((_END, *tokens), tokens, (*tokens[1:], _END), strict=False):
        if token.kind != "space":
            kept.append(token)
        elif (
            before.kind in ("area", "name", "table") or before.text == ")"
        ) and after.kind in _REFERENCE_KINDS:
            kept.append(Token("operator", " "))
    return kept


class _Parser:
    def __init__(self, tokens: tuple[Token, ...]) -> None:
        self._ahead = [_END, *reversed(_without_layout(tokens))]

    def formula(self) -> Node:
        tree = self._expression()
        if self._ahead[-1] is not _END:
            raise self._stuck()
        return tree

    def _next_operator(self) -> str:
        return self._ahead[-1].text if self._ahead[-1].kind == "operator" else ""

    def _take(self, operator: str) -> bool:
        found = self._next_operator() == operator
        if found:
            self._ahead.pop()
        return found

    def _expect(self, operator: str) -> None:
        if not self._take(operator):
            raise self._stuck()

    def _stuck(self) -> Uncalculable:
        token = self._ahead[-1]
        place = _THE_END if token is _END else f"'{token.text[:20]}'" if token.text else _A_REFERENCE
        return Uncalculable(reasons.UNREADABLE.format(place=place))

    def _expression(self, weakest: int = 1) -> Node:
        tree = self._signed()
        while (level := _PRECEDENCE.get(self._next_operator(), 0)) >= weakest:
            operands, operators = [tree], []
            while _PRECEDENCE.get(self._next_operator()) == level:
                operators.append(self._ahead.pop().text)
                operands.append(self._expression(level + 1))
            tree = Chain(tuple(operands), tuple(operators))
        return tree

    def _signed(self) -> Node:
        """In Excel a sign binds more tightly than ^, so -2^2 is 4."""
        if self._take("-"):
            return Chain((Constant(-1.0), self._signed()), ("*",))
        if self._take("+"):
            return Call("+", (self._signed(),))
        if self._take("@"):
            return Call("SINGLE", (self._signed(),))
        tree = self._range()
        while self._take(" "):
            tree = Call(" ", (tree, self._range()))
        while self._take("%"):
            tree = Chain((tree, Constant(100.0)), ("/",))
        return tree

    def _range(self) -> Node:
        tree = self._primary()
        while self._take(":"):
            tree = Call(":", (tree, self._primary()))
        return tree

    def _primary(self) -> Node:
        if self._take("("):
            tree = self._expression()
            if self._next_operator() == ",":
                raise unsupported(_UNION)
            self._expect(")")
            return Call("(", (tree,)) if isinstance(tree, Chain) and tree.operators[0] in "+-" else tree
        if self._take("{"):
            return self._array()
        token = self._ahead[-1]
        if token.kind not in _REFERENCE_KINDS or _is_truth(token):
            return Constant(self._literal())
        self._ahead.pop()
        if token.kind == "call":
            foreign = token.prefix is not None or token.text.upper().startswith(("_XLUDF.", "_XLL."))
            return Call(_function_name(token), self._arguments(), foreign)
        # [0] is this workbook; any other bracket, or a file name, is a link.
        sheet = (token.prefix or "").removeprefix("[0]") or None
        if sheet and "[" in sheet:
            return Unreadable(reasons.LINKED)
        if token.kind == "area":
            top, left, bottom, right = token.edges
            return Reference(sheet, top, left, bottom, right, is_cell=(top, left) == (bottom, right))
        if token.kind == "name":
            return Name(sheet, token.text)
        table, _, selector = token.text.partition("[")
        return Unreadable(reasons.LINKED) if sheet else TablePart(table, selector[:-1])

    def _arguments(self) -> tuple[Node, ...]:
        arguments: list[Node] = []
        while not self._take(")"):
            if arguments:
                self._expect(",")
            arguments.append(Constant(None) if self._next_operator() in (",", ")") else self._expression())
        return tuple(arguments)

    def _array(self) -> Node:
        rows = [[self._literal()]]
        while not self._take("}"):
            if self._take(";"):
                rows.append([])
            else:
                self._expect(",")
            rows[-1].append(self._literal())
        if len({len(row) for row in rows}) > 1:
            raise Uncalculable(reasons.UNREADABLE.format(place="'}'"))
        return Constant(Grid.of_rows(rows))

    def _literal(self) -> Scalar:
        sign = "-" if self._take("-") else "+" if self._take("+") else ""
        token = self._ahead[-1]
        value: Scalar
        if token.kind == "number" and token.prefix is None and math.isfinite(float(token.text)):
            value = float(sign + token.text)
        elif sign:
            raise self._stuck()
        elif token.kind == "text":
            value = token.text[1:-1].replace('""', '"')
        elif token.kind == "error":
            code = token.text.upper()
            value = DELIBERATE_NA if code == "#N/A" else REF if code.startswith("#REF!") else CellError(code)
        elif _is_truth(token):
            value = token.text.upper() == "TRUE"
        else:
            raise self._stuck()
        self._ahead.pop()
        return value


def _is_truth(token: Token) -> bool:
    return token.kind == "name" and token.prefix is None and token.text.upper() in ("TRUE", "FALSE")
