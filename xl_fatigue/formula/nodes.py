"""The tree of a parsed formula. References are relative, so a filled-down column shares one tree."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from xl_fatigue.formula.grid import Grid
from xl_fatigue.formula.values import Scalar
from xl_fatigue.text import Text


class Edge(NamedTuple):
    """A row or a column: its number, or its distance from the formula's own."""

    number: int
    relative: bool


@dataclass(frozen=True, slots=True)
class Constant:
    value: Scalar | Grid


@dataclass(frozen=True, slots=True)
class Reference:
    sheet: str | None
    top: Edge
    left: Edge
    bottom: Edge
    right: Edge
    is_cell: bool


@dataclass(frozen=True, slots=True)
class Name:
    sheet: str | None
    name: str


@dataclass(frozen=True, slots=True)
class TablePart:
    table: str
    selector: str


@dataclass(frozen=True, slots=True)
class Call:
    """`name` is in capitals, without Excel's prefixes. `foreign` marks one from an add-in or a macro."""

    name: str
    arguments: tuple["Node", ...]
    foreign: bool = False


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands joined from left to right by operators of one precedence."""

    operands: tuple["Node", ...]
    operators: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Unreadable:
    """`calls` names the functions seen in the text, so that --values can still remove ours."""

    reason: Text
    calls: tuple[str, ...] = ()


Node = Constant | Reference | Name | TablePart | Call | Chain | Unreadable


def walk(tree: Node) -> Iterator[Node]:
    stack = [tree]
    while stack:
        node = stack.pop()
        yield node
        if isinstance(node, Call):
            stack += reversed(node.arguments)
        elif isinstance(node, Chain):
            stack += reversed(node.operands)
