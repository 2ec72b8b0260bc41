"""Telling a 0 in a formula from a skipped argument, which Calc also passes as 0.

A 0 in a cell arrives inside a range and is never in doubt. For a bare 0 the text of the formulas decides.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Literal

Meaning = Literal["zero", "skipped", "unknown"]

_TOKEN = re.compile(r""""[^"]*"|'[^']*'|[\w.]+\s*\(|[(){}\[\];]|[\w.]+|.""", re.DOTALL)
_ADDRESS = r"(\$?('[^']*'|\w+)\.)?\$?[A-Z]{1,3}\$?\d+"
_NEVER_A_BARE_ZERO = re.compile(rf'"[^"]*"|-?[0.]*[1-9][\d.]*|{_ADDRESS}(:{_ADDRESS})?')


def calls_in(formula: str, name: str) -> Iterator[list[str]]:
    """The arguments, as written, of each call of `name` in a formula in Calc's English grammar."""
    tokens = _TOKEN.findall(formula)
    for start, opening in enumerate(tokens):
        if not opening.endswith("(") or opening[:-1].strip().upper() != name:
            continue
        arguments, depth = [""], 0
        for token in tokens[start + 1 :]:
            depth += (token[-1] in "({[") - (token in ")}]")
            if depth < 0:
                break
            if token == ";" and depth == 0:
                arguments.append("")
            else:
                arguments[-1] += token
        yield [argument.strip() for argument in arguments]


def meaning(calls: Iterable[list[str]], position: int, zeros: list[bool]) -> Meaning:
    """What the bare 0 at `position` is, if all calls that could be the one being calculated agree.

    `zeros` says of each argument received whether it is a bare 0.
    """
    skipped = {
        call[position] == ""
        for call in calls
        if len(call) == len(zeros)
        and all(
            not _NEVER_A_BARE_ZERO.fullmatch(written) if zero else written not in ("", "0")
            for written, zero in zip(call, zeros, strict=True)
        )
    }
    if len(skipped) != 1:
        return "unknown"
    return "skipped" if skipped.pop() else "zero"
