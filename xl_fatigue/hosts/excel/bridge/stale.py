"""Rewriting a formula so that it calls our functions by their bare names."""

import re

from xl_fatigue.cells.registry import find

# Text, sheet names and table columns are matched too, so that nothing inside them is touched.
_TOKEN = re.compile(
    r"""
      "(?:[^"]|"")*"
    | (?P<book>(?:'(?:[^']|'')*'|\[\d+\]|[\w.]+)!)? (?:_xludf\.)? (?P<name>[\w.\\]+) \(
    | '(?:[^']|'')*'
    | \[ (?:'.|[^\[\]'])* \]
    | [\w.\\]+
    """,
    re.VERBOSE | re.IGNORECASE,
)
# Another add-in's function of the same name may calculate something else.
_OUR_BOOK = re.compile(r"(?:\[\d+\]|xl_fatigue[^\\/]*\.xlam\]?'?)!$", re.IGNORECASE)


def freshened(formula: str) -> str | None:
    """`formula` with no path, `_xludf.` or alias in its calls of ours. None if it has no such call."""
    calls = 0

    def bare(token: re.Match[str]) -> str:
        nonlocal calls
        function = find(token["name"]) if token["name"] else None
        if function is None or (token["book"] and not _OUR_BOOK.search(token["book"])):
            return token[0]
        calls += 1
        return f"{function.name}("

    rewritten = _TOKEN.sub(bare, formula)
    return rewritten if calls else None
