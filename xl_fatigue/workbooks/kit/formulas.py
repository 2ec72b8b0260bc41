"""Small pieces of formula text."""

from collections.abc import Iterable

from xl_fatigue.workbooks.kit.words import quoted

# What an entry is read as when it cannot be read, and what stands in place of a result.
UNREAD = '"?"'
NOTHING = '"—"'
BLANKS = ("", "-", "--", "—", "/")


def first_of(cases: Iterable[tuple[str, str]], otherwise: str = '""') -> str:
    """The value of the first case whose test holds."""
    for test, value in reversed(list(cases)):
        otherwise = value if test == "TRUE" else f"IF({test},{value},{otherwise})"
    return otherwise


def among(text: str, words: Iterable[str]) -> str:
    """Whether a text is one of these words. Not MATCH, which takes ? and * for wildcards."""
    return f'ISNUMBER(FIND("|"&{text}&"|",{quoted("|" + "|".join(words) + "|")}))'


def is_blank(text: str) -> str:
    return among(text, BLANKS)


def without(text: str, *unwanted: str) -> str:
    for piece in unwanted:
        text = f'SUBSTITUTE({text},{piece},"")'
    return text


def text_in(cell: str) -> str:
    return f'IFERROR(TRIM({cell}&""),{UNREAD})'


def word_in(cell: str) -> str:
    """The cell's text as words are compared: half-width, in lower case, with no spaces."""
    return without(f"LOWER(ASC({text_in(cell)}))", '" "')


def all_numbers(*names: str) -> str:
    return f"COUNT({','.join(names)})={len(names)}"


def outside(low: float | str, high: float | str, *values: str) -> str:
    """Whether any number among the named cells lies outside a range. Blanks and text do not."""
    listed = ",".join(values)
    return f"AND(COUNT({listed})>0,OR(MIN({listed})<{low},MAX({listed})>{high}))"
