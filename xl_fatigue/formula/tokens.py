"""Splitting a formula into tokens. Formulas that differ only by their position give equal tokens."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from xl_fatigue.formula.nodes import Edge
from xl_fatigue.xlsx.addresses import LAST_COLUMN, LAST_ROW, column_number

_LETTER = r"""[^\s!"'\#$%&()*+,\-/:;<=>@\[\]^{}（），；“”＝]"""
_PREFIX = rf"(?:'(?:[^']|'')++'|\[[^\[\]]++\]{_LETTER}*+|{_LETTER}++(?::{_LETTER}++)?)!"
_COLUMN = r"\$?(?:[A-W][A-Z]{2}|X[A-E][A-Z]|XF[A-D]|[A-Z]{1,2})"
_ROW = (
    r"\$?(?:10[0-3][0-9]{4}|104[0-7][0-9]{3}|1048[0-4][0-9]{2}|10485[0-6][0-9]|104857[0-6]|[1-9][0-9]{0,5})"
)
_BRACKETS = r"\[(?:'.|[^'\[\]]|\[(?:'.|[^'\[\]])*+\])*+\]"
_TOKEN = re.compile(
    rf"""(?P<operator><>|<=|>=|[-+*/^&=<>%:,;(){{}}@])
    | (?P<text>"(?:[^"]|"")*+")
    | (?P<space>\s++)
    | (?P<prefix>{_PREFIX})?
      (?: (?P<call>[^\W\d][\w.]*+)\(
        | (?P<area>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?!{_LETTER}|[(\[!])
        | (?P<error>\#(?:REF!(?:[$A-Z0-9]++(?::[$A-Z0-9]++)?)?|N/A|NAME\?|(?:DIV/0|VALUE|NUM|NULL)!))
        | (?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:E[-+]?[0-9]++)?)
        | (?P<table>{_LETTER}*+{_BRACKETS})
        | (?P<name>{_LETTER}++) )
    | (?P<unknown>.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_RELATIVE_ROW = re.compile(r"(?<![$0-9])[0-9]+")
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")


class Token(NamedTuple):
    kind: str
    text: str
    prefix: str | None = None
    edges: tuple[Edge, ...] = ()


def tokenize(formula: str, row: int, column: int) -> tuple[Token, ...]:
    tokens = []
    for match in _TOKEN.finditer(formula):
        kind = match.lastgroup or ""
        token = _token(kind, match[kind], match["prefix"])
        if kind == "area":
            edges = [
                Edge(edge.number - origin, True) if edge.relative else edge
                for edge, origin in zip(token.edges, (row, column, row, column), strict=True)
            ]
            token = Token(kind, "", token.prefix, tuple(edges))
        tokens.append(token)
    return tuple(tokens)


def fill_down(formula: str, row: int) -> Callable[[int], str]:
    """A function that gives the text this formula would have in another row of its column."""
    offsets = []

    def mark_row(match: re.Match[str]) -> str:
        offsets.append(int(match[0]) - row)
        return "%d"

    def mark_token(match: re.Match[str]) -> str:
        before = match[0].removesuffix(match["area"] or "")
        return before.replace("%", "%%") + _RELATIVE_ROW.sub(mark_row, match["area"] or "")

    template = _TOKEN.sub(mark_token, formula)
    return lambda other: template % tuple([other + offset for offset in offsets])


@lru_cache(maxsize=4096)
def _token(kind: str, text: str, prefix: str | None) -> Token:
    if prefix is not None:
        prefix = prefix[1:-2].replace("''", "'") if prefix.startswith("'") else prefix[:-1]
    if kind != "area":
        return Token(kind, text, prefix)
    first, _, last = text.partition(":")
    return Token(kind, "", prefix, (*_corner(first, 1, 1), *_corner(last or first, LAST_ROW, LAST_COLUMN)))


def _corner(text: str, open_row: int, open_column: int) -> tuple[Edge, Edge]:
    match = _CORNER.fullmatch(text)
    assert match is not None
    fixed_column, letters, fixed_row, digits = match.groups()
    return (
        Edge(int(digits), not fixed_row) if digits else Edge(open_row, False),
        Edge(column_number(letters), not fixed_column) if letters else Edge(open_column, False),
    )
