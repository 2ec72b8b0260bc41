"""Formulas that read a typed number as `cells.numbers` does, in two steps: tidy the text, then read it.

They refuse the rarer forms. They never leave a mark to the PC's region: `decimal_point` is its own.
"""

from dataclasses import dataclass

from xl_fatigue.cells.numbers import UNIT_WORDS
from xl_fatigue.workbooks.kit.formulas import (
    UNREAD,
    first_of,
    full_width,
    is_blank,
    narrowed,
    squeezed,
    without,
)
from xl_fatigue.workbooks.kit.layout import Column
from xl_fatigue.workbooks.kit.units import LIFE_UNIT, LIFE_UNITS, quantity_of
from xl_fatigue.workbooks.kit.words import Words, quoted

DECIMAL_POINT = "MID(1/2,2,1)"
# "<" stands before the text and "|" after it, so that a mark or a unit is dropped only at an end.
_SURVIVOR_MARKS = [("<>=", "<"), ("<>", "<"), ("<≥", "<"), ("< ", "<"), ("+|", "|"), (" |", "|")]
_POWERS = [(f"×10{raised}|", f"e{power}|") for power, raised in enumerate("³⁴⁵⁶⁷", 3)]


@dataclass(frozen=True)
class ReadColumn(Column):
    """What was read from the `entry` with this key. It stands on Working, by default under that label."""

    entry: str = ""


def _has(piece: str, text: str) -> str:
    return f"ISNUMBER(FIND({quoted(piece)},{text}))"


def tidied(cell: str, unit: Words, *, survivors: bool = False) -> str:
    """A number as it is, "" for a blank, and text with its unit dropped. Calc counts TRUE as a number."""
    quantity = quantity_of(unit)
    characters = "0123456789 .,+-e" + "%" * (quantity == "plain") + ">=" * survivors
    text = f'TRIM(SUBSTITUTE({narrowed(f"LOWER({cell})", characters)},"\u00a0"," "))'
    text = f'SUBSTITUTE({text},"|","?")&"|"'
    if survivors:
        text = f'"<"&SUBSTITUTE({text},"<","?")'
    changes = [*_SURVIVOR_MARKS, ("<", "")] * survivors
    if quantity == "stress":
        text = f'SUBSTITUTE(SUBSTITUTE({text},"兆帕","mpa"),"{full_width("mpa")}","mpa")'
        text = f'SUBSTITUTE({text},LOWER(stress_unit)&"|","|")'
    else:
        changes += [(f"{word}|", "|") for word in sorted(UNIT_WORDS.get(quantity, ()), key=len, reverse=True)]
    changes += [(" |", "|"), ("−", "-"), ("×10^", "e"), ("万|", "e4|")]
    changes += {"life": [*_POWERS, ("x10^", "e"), (" e", "e")], "plain": [("%|", "e-2|")]}.get(quantity, [])
    for old, new in changes:
        text = f"SUBSTITUTE({text},{quoted(old)},{quoted(new)})"
    cases = [
        (f"ISBLANK({cell})", '""'),
        (f"ISTEXT({cell})", f'IF({is_blank(squeezed(cell))},"",{text})'),
        (f"ISLOGICAL({cell})", UNREAD),
    ]
    return first_of(cases, f"IFERROR({cell},{UNREAD})")


def number_of(text: str, cell: str, unit: Words) -> str:
    """`text` is the cell, tidied. Gives its number, "" or UNREAD. A life is given in cycles."""
    is_life, power = quantity_of(unit) == "life", _has("e", text)
    decimals = f'(LEN({text})-FIND(",",{text})-1)'
    allowed = f"{decimals}<3" if is_life else f'OR({decimals}<>3,LEFT({text},2)="0,")'
    rest = f'SUBSTITUTE({text},"e","")'
    holds = f"AND(NOT({_has(' ', text)}),IF({_has(',', text)},AND(NOT({power}),{allowed}),TRUE))"
    digits = f'SUBSTITUTE({text},",",".")'
    if is_life:
        commas = f'SUBSTITUTE({text}," ",",")'
        width = f'4*(LEN({text})-LEN(SUBSTITUTE({commas},",","")))'
        grouped = (
            f'AND(COUNT(FIND(".",{text}),FIND("e",{text}))=0,{_has(",", text)}<>{_has(" ", text)},{width}<9,'
            f'ABS(LEN({text})-{width}-3)<2,LEFT({text})<>"0",LEFT(RIGHT({commas},5))=",",'
            f'LEFT(RIGHT({commas},{width}+1))=",")'
        )
        # In 229.846 the point may be a thousands mark.
        holds = f'OR({grouped},AND({holds},OR({power},LEFT(RIGHT({text},5))<>".")))'
        digits = f'IF({grouped},SUBSTITUTE({commas},",",""),{digits})'
    # With an exponent at its end, no text is taken for a date or a time.
    value = f'VALUE(SUBSTITUTE(SUBSTITUTE({digits},".",decimal_point),"|",IF({power},"","e0")))'
    plain = f'ISNUMBER(FIND(LEFT({text}),"0123456789+-.")),EXACT(UPPER({rest}),{rest})'
    number = f"IF(ISTEXT({text}),IF(AND({plain},{holds}),{value},{UNREAD}),{text})"
    if unit is LIFE_UNIT:
        # A unit that is typed with the life outranks the chosen one.
        stated = ",".join(f"FIND({quoted(word)},LOWER({cell}))" for word in ("万", "cycle", "次", "循环"))
        chosen = [(f"life_unit={quoted(name.en)}", str(cycles)) for name, cycles in LIFE_UNITS.items()]
        number += "*" + first_of([(f"COUNT({stated})>0", "1"), *chosen], "1")
    return f'IF({text}="","",IFERROR({number},{UNREAD}))'


def is_marked(cell: str) -> str:
    """Whether a life that can be read is written as a survivor's: >500000, ≥500000 or 500000+."""
    marks = ",".join(map(quoted, (">", "＞", "≥", "+|", "＋|")))
    text = without(squeezed(cell), '"\u00a0"')
    return f'IF(ISTEXT({cell}),SUMPRODUCT(--ISNUMBER(FIND({{{marks}}},{text}&"|")))>0,FALSE)'


def read_column(
    name: str, typed: str, unit: Words, label: Words | None = None, *, survivors: bool = False
) -> list[Column]:
    """Gives the column `name`, with the number of the entry `typed`."""
    return [
        # On the same sheet, since the number's formula refers to it a dozen times.
        Column(f"{name}_text", tidied(f"[@{typed}]", unit, survivors=survivors), sheet="working"),
        ReadColumn(name, number_of(f"[@{name}_text]", f"[@{typed}]", unit), label, entry=typed),
    ]
