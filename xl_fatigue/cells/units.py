"""The units that a header may state, each with its factor to cycles, MPa, mm, N or mm²."""

import re
import unicodedata
from decimal import Decimal

# 1 lbf is 4.4482216152605 N and 1 in is 25.4 mm, both by definition.
_POUND = Decimal("4.4482216152605")
KSI = 1000 * _POUND / Decimal("645.16")
_ONE = Decimal(1)

_MULTIPLES = {
    "kilocycles?|k cycles?|kc|thousands?( of)?|千|x 1 ?000": Decimal(1000),
    "万|x 10 ?000|tens? (of )?thousands?( of)?": Decimal(10_000),
    "十万|hundreds? (of )?thousands?( of)?": Decimal(100_000),
    "千万": Decimal(10_000_000),
    "megacycles?|millions?( of)?|百万": Decimal(1_000_000),
    **{rf"(x )?(10 \^ {power}|1 e {power})": Decimal(10**power) for power in range(2, 8)},
}
_CYCLES = "cycles?|cyc|周次|次|周|循环"
OTHER_TIMES = "(flight )?(hours?|hrs?|h)|fh|flights?|blocks?|(飞行)?小时|飞行次数|飞行|起落|块"
UNITS: dict[str, dict[str, Decimal]] = {
    "life": {_CYCLES: _ONE, **_MULTIPLES},
    "time": {f"{_CYCLES}|{OTHER_TIMES}": _ONE, **_MULTIPLES},
    "stress": {
        r"mpa|n mm (\^ )?2|兆帕": _ONE,
        "ksi": KSI,
        "psi": KSI / 1000,
        "gpa": Decimal(1000),
        "kpa": Decimal("0.001"),
        "pa": Decimal("0.000001"),
        r"kgf? mm (\^ )?2": Decimal("9.80665"),
        r"dan mm (\^ )?2": Decimal(10),
    },
    "length": {
        "mm|毫米": _ONE,
        "μ m|um|microns?|微米": Decimal("0.001"),
        "cm|厘米": Decimal(10),
        "m|米": Decimal(1000),
        "inch(es)?|in|英寸": Decimal("25.4"),
        "mils?": Decimal("0.0254"),
    },
    "force": {"n|牛": _ONE, "kn|千牛": Decimal(1000), "lbf?": _POUND, "kips?": 1000 * _POUND},
    "area": {
        r"mm (\^ )?2|平方毫米": _ONE,
        r"cm (\^ )?2": Decimal(100),
        r"m (\^ )?2": Decimal(1_000_000),
        r"in (\^ )?2": Decimal("645.16"),
    },
    "plain": {"(?!)": _ONE},
}
# What no factor can turn into cycles or MPa.
_FOREIGN = {"life": OTHER_TIMES, "stress": "kn|lbf?|kips?|千牛"}
# Also ordinary words, so in a title they count only in brackets or after "unit".
_COMMON_WORDS = re.compile("in|m|米|千|万|kc|mil|pa")
# The 1 of "S1 ksi" or of "gauge 1 (ksi)" is no quantity.
_NUMBER_IN_A_NAME = re.compile(r"[a-z]_?\d+|\d(?=\s*[(（\[/_\n])", re.I)
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")
_WORD = re.compile(r"[a-z]+|[\u4e00-\u9fff]+|\d+|-(?=\d)|[^\s_.,:;/()\[\]{}*?'\-–—【】、。]")


def words(text: str) -> str:
    """Lower case, with one space between words and no punctuation. 10³ keeps its meaning."""
    text = _SUPERSCRIPTS.sub(lambda raised: "^" + raised[0], text)
    text = unicodedata.normalize("NFKC", text).casefold().replace("×", " x ").replace("单位", " ")
    return " ".join(_WORD.findall(re.sub(r"\*(?=\s*10)", " x ", text)))


def pattern(names: str) -> str:
    """`names` as a pattern for whole words of `words()`. Chinese has no spaces between its words."""
    spaced = re.sub(r" \??", " ?", names)
    return rf"(?<![a-z\d])(?:{spaced})(?![a-z\d])"


def other_unit_in(text: str, kind: str) -> str | None:
    """A unit other than ours that a title, a footnote or a number format lays down."""
    plain = words(_NUMBER_IN_A_NAME.sub(r"\g<0> |", text))
    marked = re.findall(r"[(（\[/]([^)）\]]*)|(?:units?|单位)(.*)", text, re.I)
    marked_words = " ".join(words(inside or after) for inside, after in marked).split()
    others = [pattern(names) for names, factor in UNITS[kind].items() if factor != 1]
    # The longest first, since 百万 holds 万.
    for found in sorted((m for one in others for m in re.finditer(one, plain)), key=lambda m: -len(m[0])):
        # "目标寿命 10 万次" gives a quantity, not the table's unit.
        if re.search(r"\d ?[十百千]?$", plain[: found.start()]):
            continue
        is_unit = plain == found[0] or found[0] in marked_words or re.match("[次周]", plain[found.end() :])
        if is_unit or not _COMMON_WORDS.fullmatch(found[0]):
            return found[0]
    return None


def states_unit(header: str, kind: str) -> bool:
    """Whether a unit follows the name, as in "life (cycles)". A bare "cycles" is only a name."""
    aside = words("".join(re.split(r"[(（\[/\n]", header, maxsplit=1)[1:]))
    return any(re.search(pattern(names), aside) for names in UNITS[kind])


def unit_of(header: str, kind: str) -> Decimal | str | None:
    """The factor of the unit that a header names, its name if it has no factor, or None if it names none."""
    plain = words(header)
    if other := other_unit_in(header, kind):
        return next(factor for names, factor in UNITS[kind].items() if re.fullmatch(pattern(names), other))
    if foreign := re.search(pattern(_FOREIGN.get(kind, "(?!)")), plain):
        return foreign[0]
    own = next(iter(UNITS[kind]))
    return _ONE if re.search(pattern(own), plain) and (kind != "life" or states_unit(header, kind)) else None
