"""Small pieces of formula text."""

from collections.abc import Iterable
from itertools import pairwise

from xl_fatigue.workbooks.kit.words import quoted

# What an entry is read as when it cannot be read, and what stands in place of a result.
UNREAD = '"?"'
NOTHING = '"—"'
BLANKS = ("", "-", "--", "—", "/")
# By SUBSTITUTE, since ASC, TRIM and VALUE know these forms only on an East Asian PC.
_FULL_WIDTH = {0x20: 0x3000, **{code: code + 0xFEE0 for code in range(0x21, 0x7F)}}


def first_of(cases: Iterable[tuple[str, str]], otherwise: str = '""') -> str:
    """The value of the first case whose test holds."""
    for test, value in reversed(list(cases)):
        otherwise = value if test == "TRUE" else f"IF({test},{value},{otherwise})"
    return otherwise


def full_width(text: str) -> str:
    return text.translate(_FULL_WIDTH)


def narrowed(text: str, characters: str) -> str:
    """The text, with each of these characters in place of its full-width form."""
    for character in characters:
        text = f'SUBSTITUTE({text},"{full_width(character)}","{character}")'
    return text


def spellings(words: Iterable[str]) -> str:
    """Each word in both widths, and a bar after it."""
    return "".join(f"{form}|" for word in words for form in dict.fromkeys((word, full_width(word))))


def among(text: str, words: Iterable[str]) -> str:
    """Whether a text is one of these words. Not MATCH, which takes ? and * for wildcards."""
    return f'ISNUMBER(FIND("|"&{text}&"|",{quoted("|" + spellings(words))}))'


def is_blank(text: str) -> str:
    return among(text, BLANKS)


def without(text: str, *unwanted: str) -> str:
    for piece in unwanted:
        text = f'SUBSTITUTE({text},{piece},"")'
    return text


def text_in(cell: str) -> str:
    return f"IFERROR(TRIM({narrowed(cell, ' ')}),{UNREAD})"


def squeezed(cells: str) -> str:
    """In lower case, with no spaces. It may be a whole column."""
    return without(f"LOWER({cells})", '" "', quoted(full_width(" ")))


def word_in(cell: str) -> str:
    """The cell's text as words are compared. As text, TRUE would be in the language of the PC."""
    word = narrowed(squeezed(cell), ".!")
    return f'IF(ISLOGICAL({cell}),IF({cell},"true","false"),IFERROR({word},{UNREAD}))'


def holds(test: str) -> str:
    """For SUMPRODUCT: FALSE too in a row where the test is an error, as arithmetic on "" is."""
    return f"ISNUMBER(1/({test}))"


def rises_by_one(column: str, rows: int, run: int) -> str:
    """Whether `run` numbers on end, in a column of so many rows, each exceed the last by 1."""
    shifted = [f"INDEX({column},{1 + k}):INDEX({column},{rows - run + 1 + k})" for k in range(run)]
    rises = (holds(f"ABS({lower}-{upper}-1)<0.000000001") for upper, lower in pairwise(shifted))
    return f"SUMPRODUCT({'*'.join(rises)})>0" if rows >= run else "FALSE"


def all_numbers(*names: str) -> str:
    return f"COUNT({','.join(names)})={len(names)}"


def outside(low: float | str, high: float | str, *values: str) -> str:
    """Whether any number among the named cells lies outside a range. Blanks and text do not."""
    listed = ",".join(values)
    return f"AND(COUNT({listed})>0,OR(MIN({listed})<{low},MAX({listed})>{high}))"
