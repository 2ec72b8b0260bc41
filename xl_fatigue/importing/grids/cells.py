"""What a cell looks like, before anything is known of its column."""

import re
from contextlib import suppress
from datetime import date, time, timedelta
from functools import lru_cache

from xl_fatigue.cells.numbers import read_life, read_number, tidy
from xl_fatigue.method.checks import Unreadable

ERROR_VALUE = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")
_MOMENT = re.compile(
    r"(?=\d)(\d{1,4}([-/.年])(\d\d?|[a-z]{3})(\2|月)\d{1,4}日?)?[ T]?"
    r"(\d+:\d\d(:\d\d)?([.,]\d+)?( ?[AP]M)?(Z|[+-]\d\d:?\d\d)?)?",
    re.I,
)


class Uncalculated(str):
    """The formula of a cell whose value the file does not hold."""


@lru_cache(maxsize=4096, typed=True)
def is_number(cell: object) -> bool:
    """Whether the cell is meant as a number, though it may turn out to be ambiguous or mistyped."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool)
    return bool(
        re.match(r"[>≥= +-]*\.?\d[\d., ]*($|[e×x*^万+⁰¹²³⁴⁵⁶⁷⁸⁹]|mpa|mm|cycles|次)", tidy(cell).lower())
    )


@lru_cache(maxsize=4096, typed=True)
def number_in(cell: object) -> float | None:
    """Roughly, to tell the shape of a file: the mark in 1,250 is not settled yet."""
    if not isinstance(cell, str):
        return float(str(cell)) if is_number(cell) else None
    text = re.sub(r"^([+-]?\d+),(\d+)\b(?![.,])", r"\1.\2", tidy(cell))
    with suppress(Unreadable):
        return read_number(text, "stress")
    with suppress(Unreadable):
        return read_life(text)[0]
    return None


def is_moment(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_MOMENT.fullmatch(cell))
    return isinstance(cell, date | time | timedelta)


def is_value(cell: object) -> bool:
    return number_in(cell) is not None or is_moment(cell) or isinstance(cell, Uncalculated)
