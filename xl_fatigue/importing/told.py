"""`--column HEADER=MEANING`. A meaning is any header that we understand, or one of a few words."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from xl_fatigue.cells.units import states_unit, unit_of, words
from xl_fatigue.importing.headers import TOLD, Header, recognise
from xl_fatigue.importing.layouts import NUMERIC, Column, Layout
from xl_fatigue.text import Refusal, Text

IGNORE, HISTORY = ("ignore", "忽略"), ("history", "载荷历程")
RATIO_IN_TEXT = re.compile(r"(?<![a-z])R\s*[=＝]\s*([-−]?\d*\.?\d+)(?![\d.,]*\s*(?:mm|\d))", re.I)

_NO_MEANING = Text(
    '--column "{option}" is not understood. Write HEADER=MEANING, where the meaning is ignore, or one of: '
    "{keys}.",
    '无法理解 --column "{option}"。请写成“表头=含义”，含义可为 忽略，或：{keys}。',
)


def ratio_in(text: str) -> float | None:
    found = RATIO_IN_TEXT.search(text)
    return float(found[1].replace("−", "-")) if found else None


def _understood(meaning: str, columns: tuple[Column, ...]) -> Header | None:
    header = recognise((RATIO_IN_TEXT.sub("", meaning).strip(" ,"),), columns)
    return header if header and not (header.unknown and header.column.kind in NUMERIC) else None


def with_options(layout: Layout, options: Iterable[str]) -> Layout:
    """Both sides may hold an equals sign, so the first split that gives a meaning counts."""
    told = []
    for option in options:
        splits = [
            (option[: sign.start()], option[sign.end() :].strip()) for sign in re.finditer("[=＝]", option)
        ]
        for header, meaning in splits:
            if words(meaning).split(" ")[0] in (*IGNORE, *HISTORY) or _understood(meaning, layout.columns):
                told.append((header.strip(), meaning))
                break
        else:
            keys = Text(
                *(
                    ", ".join(side)
                    for side in zip(*((c.key, c.chinese) for c in dict.fromkeys(layout.columns)), strict=True)
                )
            )
            raise Refusal(_NO_MEANING.format(option=option, keys=keys))
    return replace(layout, told=tuple(told))


def is_named(name: str, tiers: tuple[str, ...]) -> bool:
    return bool(words(name)) and words(name) in map(words, (*tiers, " ".join(tiers)))


def told_header(title: str, meaning: str, columns: tuple[Column, ...]) -> Header | None:
    """None for a column that is ignored. A unit in the file's own header holds unless the meaning has one."""
    header = _understood(meaning, columns)
    if not header:
        return None
    header, kind = replace(header, certainty=TOLD), header.column.kind
    if kind not in NUMERIC or header.factor or states_unit(meaning, kind):
        return header
    unit = unit_of(title, kind)
    if isinstance(unit, Decimal):
        return replace(header, factor=unit)
    return replace(header, unknown=unit or "")
