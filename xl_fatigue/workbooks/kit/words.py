"""Words in a workbook: in one language or both, as a constant or as a formula."""

import re
from string import Formatter
from typing import Literal, TypeAlias

from xl_fatigue.text import Text

Lang: TypeAlias = Literal["en", "zh", "both"]

# Excel refuses a file with a longer text in a formula.
_LONGEST_TEXT = 255
_SYMBOL = re.compile(
    r"^[A-FUη](?=,)|\b[A-Za-z]+_\w+|N?95/95|Q?[αβσξγ]\w*|\b(?:DFR[SR]*|FRF|[anr]0|Rs|[RSQ])\b"
)


class Say:
    """Words with figures in them. Each field is a formula, other words, or a number."""

    def __init__(self, text: Text, **fields: "str | float | Words") -> None:
        self.text = text
        self.fields = fields


Words: TypeAlias = Text | Say


def symbol(text: str) -> Text:
    return Text(text, text)


def value_of(formula: str) -> Say:
    return Say(symbol("{value}"), value=formula)


def with_unit(label: Text, unit: Words, between: str = "\n") -> Say:
    return Say(symbol("{label}" + between + "({unit})"), label=label, unit=unit)


def about(subject: Text, words: Words) -> Say:
    return Say(Text("{subject}: {words}", "{subject}：{words}"), subject=subject, words=words)


def quoted(words: str) -> str:
    pieces = [words[start : start + _LONGEST_TEXT] for start in range(0, len(words) or 1, _LONGEST_TEXT)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces).replace("\n", '"&CHAR(10)&"')


def spoken(text: Text, lang: Lang = "both", between: str = " ") -> str:
    if lang != "both" or text.en == text.zh:
        return text.zh if lang == "zh" else text.en
    # A space alone would not show where a Chinese label that ends in DFR gives way to the English.
    runs_on = between == " " and text.zh[-1].isascii() and text.zh[-1].isalnum()
    return f"{text.zh}{' · ' if runs_on else between}{text.en}"


def with_symbols(label: Text) -> Text:
    """For a workbook in Chinese alone. In a bilingual one the English half of a label has its symbols."""
    named = label.en[:1] if "=" in label.en else label.en
    symbols = [found for found in _SYMBOL.findall(named) if found not in label.zh]
    return label._replace(zh=" ".join([label.zh, *symbols]))


def _figure(formula: str, style: str) -> str:
    """By ROUND, since what TEXT's formats mean depends on the PC's region."""
    if style.endswith("%"):
        return f'ROUND(100*({formula}),{style[1:-1]})&"%"'
    digits = style[1:-1] if style.endswith("f") else f"IF(ABS({formula})>1000,0,3)"
    return f"ROUND({formula},{digits})" if style else formula


def _pieces(words: Words, lang: Lang, between: str) -> list[str]:
    if isinstance(words, Text):
        return [quoted(spoken(words, lang, between))]
    if lang == "both" and words.text.en != words.text.zh:
        return [*_pieces(words, "zh", between), quoted(between), *_pieces(words, "en", between)]
    pieces = []
    for literal, name, style, _ in Formatter().parse(spoken(words.text, lang)):
        pieces += [quoted(literal)] if literal else []
        field = words.fields[name] if name else None
        if isinstance(field, Text | Say):
            pieces += _pieces(field, lang, " " if name == "unit" else between)
        elif field is not None:
            pieces.append(
                _figure(field, style or "") if isinstance(field, str) else quoted(format(field, style or ""))
            )
    return pieces


def formula_for(words: Words, lang: Lang, between: str = " ") -> str:
    return "&".join(_pieces(words, lang, between)) or '""'


def outline(words: Words, lang: Lang) -> str:
    """About what the words will say, to size a cell by."""
    return "".join(re.findall(r'"([^"]*)"', formula_for(words, lang, "\r"))).replace("\r", "\n")


def width_of(text: str) -> int:
    """In Latin letters."""
    return len(text) + len(re.findall(r"[\u2e80-\uffef]", text))


def lines_of(text: str, letters_a_line: int) -> int:
    return sum(1 + width_of(line) // letters_a_line for line in text.split("\n"))
