"""Words in a workbook: in one language or both, as a constant or as a formula."""

import re
from collections.abc import Sequence
from string import Formatter
from typing import Literal, NamedTuple, TypeAlias

from xl_fatigue.text import Text

Lang: TypeAlias = Literal["en", "zh", "both"]

# Excel refuses a file with a longer text in a formula.
_LONGEST_TEXT = 255
_CHINESE = r"\u2e80-\uffef"
# The pixels of a Latin letter in small print, a little above their mean. A Chinese character takes two.
LETTER = 5.7
_NO_WORDS = Text("", "")


class Say:
    """Words with figures in them. Each field is a formula, other words, or a number."""

    def __init__(self, text: Text, **fields: "str | float | Words") -> None:
        self.text = text
        self.fields = fields


class Either(NamedTuple):
    """Words that depend on a test."""

    test: str
    then: "Words"
    otherwise: "Words" = _NO_WORDS


Words: TypeAlias = Text | Say | Either


def symbol(text: str) -> Text:
    return Text(text, text)


def value_of(formula: str) -> Say:
    return Say(symbol("{value}"), value=formula)


def with_unit(label: Words, unit: Words, between: str = "\n") -> Words:
    if unit == symbol(""):
        return label
    return Say(symbol("{label}" + between + "({unit})"), label=label, unit=unit)


def sentence(*pieces: Words) -> Say:
    """The pieces one after another, first all in one language."""
    names = [f"piece_{number}" for number in range(len(pieces))]
    pattern = "".join(f"{{{name}}}" for name in names)
    return Say(Text(f"{pattern}.", f"{pattern}。"), **dict(zip(names, pieces, strict=True)))


def number_of_things(count: str, one: str, several: str, zh: str) -> Either:
    """Such as "1 runout" and "2 runouts". Each text has {n} for the count."""
    return Either(f"{count}=1", Say(Text(one, zh), n=count), Say(Text(several, zh), n=count))


def first_words(cases: Sequence[tuple[str, Words]], otherwise: Words = _NO_WORDS) -> Words:
    """Those of the first case whose test holds."""
    for test, words in reversed(cases):
        otherwise = words if test == "TRUE" else Either(test, words, otherwise)
    return otherwise


def judged(verdict: str, met: Words, missed: Words, undecided: Words) -> Words:
    """Words for a verdict that is good, bad or neither, and none if it is not given."""
    tone = f"{verdict}_tone"
    return first_words([(f'{tone}="good"', met), (f'{tone}="bad"', missed), (f'{tone}<>""', undecided)])


def beside(value: str, goal: str, decimals: str) -> str:
    """A result, with four more decimals where rounding could carry it across its goal."""
    return f"ROUND({value},{decimals}+IF(ABS({value}-N({goal}))<10^-{decimals},4,0))"


def about(subject: Words, words: Words) -> Say:
    return Say(Text("{subject}: {words}", "{subject}：{words}"), subject=subject, words=words)


def quoted(words: str) -> str:
    pieces = [words[start : start + _LONGEST_TEXT] for start in range(0, len(words) or 1, _LONGEST_TEXT)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces).replace("\n", '"&CHAR(10)&"')


def spoken(text: Text, lang: Lang = "both", between: str = " ") -> str:
    if lang != "both" or text.en == text.zh:
        return text.zh if lang == "zh" else text.en
    # Symbols that end the Chinese are left to the English, unless a particle leads up to them.
    start, end = re.findall(rf"(?s)(.*?) ?([^{_CHINESE}]*)$", text.zh)[0]
    is_whole = start and start[-1] not in "的于为到"
    zh = start.rstrip("，") if is_whole and all(piece in text.en for piece in end.split()) else text.zh
    # A space alone would not show where a Chinese label that ends in DFR gives way to the English.
    return f"{zh}{' · ' if between == ' ' and zh[-1].isascii() and zh[-1].isalnum() else between}{text.en}"


def _figure(formula: str, style: str) -> str:
    """By ROUND, since what TEXT's formats mean depends on the PC's region."""
    if style.endswith("%"):
        return f'ROUND(100*({formula}),{style[1:-1]})&"%"'
    digits = style[1:-1] if style.endswith("f") else f"IF(ABS({formula})>1000,0,3)"
    return f"ROUND({formula},{digits})" if style else formula


def _pieces(words: Words, lang: Lang, between: str) -> list[str]:
    if isinstance(words, Text):
        return [quoted(spoken(words, lang, between))]
    if isinstance(words, Either):
        then, otherwise = (formula_for(one, lang, between) for one in (words.then, words.otherwise))
        return [f"IF({words.test},{then},{otherwise})"]
    if lang == "both" and words.text.en != words.text.zh:
        return [*_pieces(words, "zh", between), quoted(between), *_pieces(words, "en", between)]
    pieces = []
    for literal, name, style, _ in Formatter().parse(spoken(words.text, lang)):
        pieces += [quoted(literal)] if literal else []
        field = words.fields[name] if name else None
        if isinstance(field, Text | Say | Either):
            pieces += _pieces(field, lang, " " if name == "unit" else between)
        elif field is not None:
            pieces.append(
                _figure(field, style or "") if isinstance(field, str) else quoted(format(field, style or ""))
            )
    return pieces


def formula_for(words: Words, lang: Lang, between: str = " ") -> str:
    return "&".join(_pieces(words, lang, between)) or '""'


def outline(words: Words, lang: Lang, between: str = "\n") -> str:
    """About the most that the words will say, to size a cell by."""
    if isinstance(words, Text):
        return spoken(words, lang, between)
    if isinstance(words, Either):
        return max(outline(words.then, lang, between), outline(words.otherwise, lang, between), key=len)
    if lang == "both" and words.text.en != words.text.zh:
        return outline(words, "zh") + between + outline(words, "en")
    said = ""
    for literal, name, _, _ in Formatter().parse(spoken(words.text, lang)):
        field = words.fields[name] if name else _NO_WORDS
        inner = " " if name == "unit" else between
        said += literal + (outline(field, lang, inner) if isinstance(field, Text | Say | Either) else "0" * 6)
    return said


def pixels_of(text: str) -> int:
    return round(LETTER * (len(text) + len(re.findall(f"[{_CHINESE}]", text))))


def lines_of(text: str, pixels: int) -> int:
    return sum(1 + pixels_of(line) // pixels for line in text.split("\n"))
