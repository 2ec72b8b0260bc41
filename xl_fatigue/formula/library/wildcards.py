"""Excel's wildcards: * and ?, with ~ to take either literally."""

import re
from functools import lru_cache

from xl_fatigue.formula.values import unsupported


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=256)
def wildcard_pattern(text: str, *, whole: bool = True) -> re.Pattern[str]:
    pieces = [""]
    for item in re.findall(r"~?.", text, re.DOTALL):
        if whole and item[0] == "~" and item not in ("~*", "~?", "~~"):
            raise unsupported(f'"{text[:40]}"')
        if item == "*":
            pieces.append("")
        elif item != "~":
            pieces[-1] += "." if item == "?" else re.escape(item[-1])
    if whole:
        pieces[-1] += r"\Z"
    # Atomic groups, so that many stars cannot make the match take exponential time.
    return re.compile(
        pieces[0] + "".join(f"(?>.*?{piece})" for piece in pieces[1:]), re.IGNORECASE | re.DOTALL
    )
