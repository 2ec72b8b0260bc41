"""What one header means: which column of the template it names, and in what unit."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, lru_cache

from xl_fatigue.cells.units import UNITS, pattern, unit_of, words
from xl_fatigue.importing.vocabulary.layouts import NUMERIC, Column
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.units import IN_CYCLES, IN_FLIGHTS, IN_HOURS

TOLD, PLAIN, WITH_UNKNOWN_WORDS, WEAK = 4, 3, 2, 1
_LONGEST_HEADER = 120
_ASIDE = re.compile(r"[(（\[【/,，:：\n]")
MULTIPLIER = re.compile(
    r"([×*]|(?<![a-z])x(?= ?10)) ?\d[\d.,^⁰¹²³⁴⁵⁶⁷⁸⁹⁻-]*|10 ?[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+-?\d*"
    r"|(?<=[(（\[/]) ?(0[.,]0*1|10+|1e-?\d)\b",
    re.I,
)
# The units of a rig's other channels. Most are letters too, so they count only where a unit stands.
_NO_STRESS = re.compile(
    r"(?:[(（\[/\n] ?|_)(k?N|[µμu]?ε|(?i:microstrain|bar|hz)|m?V|mm|°[CF]|℃|m?s|g|%) ?(?:[)）\]]|$)"
)
_NO_FACTOR = {
    "stress": _NO_STRESS,
    "life": re.compile(r"[(（\[/\n_] ?(s|sec(?:onds)?|min(?:utes)?|days?|秒|分钟|天) ?(?:[)）\]]|$)", re.I),
}
_PER_AREA = re.compile(
    r"\b(?!N/mm)[^\W\d]+ ?/ ?([cm]?m|in|ft)\^?[2²]|(?<![a-z])([^\Wkmg_]pa|[^\Wkp_]si|hbar)\b", re.I
)
_BRACKETED = re.compile(r"[(（\[/]\s*([^)）\]\n]+)")
# What stands in brackets may be a unit, unless it says where or what was measured.
_NO_UNIT = re.compile(
    pattern("root|tip|left|right|upper|lower|wing|spar|skin|hole|net|gross|nominal|max|peak|ga(u)?ge|channel")
    + r"|^[a-z ]*\d+$|[翼左右孔净]|测点|通道|名义"
)
_REVERSALS = re.compile(
    r"reversal|half.?cycle|反[向复]|半循环"
    r"|((^|[(（\[/,\n]|life|cycles|l[gn]|log(10)?|寿命|数)\W*2\W?|(?<![\w.-])2)N.?f?(?![a-z])",
    re.I,
)
_LOGARITHM = re.compile(
    r"(?<![a-z])(lg|ln|log)_?(10|₁₀)?[ _]?(\(|2?N_?[fi]?(?![a-z])|of |life|cycles|rev|寿命|循环|\))|对数",
    re.I,
)
# The workbook has a name for the first three.
_TIME_UNITS: dict[str, Text | str] = {
    r"hours?|hrs?|f?h(?! \d)|小时": IN_HOURS,
    "flights?|飞行次数|起落": IN_FLIGHTS,
    "(kilo|mega)?cycles?|循环|周次|[千万]?次": IN_CYCLES,
    "blocks?|块": "blocks",
    "days?|天": "days",
}


@dataclass(frozen=True)
class Header:
    column: Column
    text: str
    certainty: int
    # None if the header states no unit.
    factor: Decimal | None = None
    # What follows the name and is not understood. After the name of a number it may be a unit.
    unknown: str = ""
    # The forms of a life. Two reversals make a cycle, and a counter numbers rows of one cycle each.
    log_base: float | None = None
    is_reversals: bool = False
    is_counter: bool = False

    def with_form_of(self, title: str) -> "Header":
        if self.column.kind not in ("life", "time"):
            return self
        logarithm = _LOGARITHM.search(title)
        base = logarithm and (math.e if logarithm[0].lower().startswith("ln") else 10)
        is_reversals = self.is_reversals or bool(_REVERSALS.search(title))
        return replace(self, log_base=self.log_base or base, is_reversals=is_reversals)

    @property
    def meaning(self) -> Text:
        """As --column takes it, without the unit."""
        name = Text("reversals", "反向次数") if self.is_reversals else self.column.title
        log = {10: "lg ", math.e: "ln "}.get(self.log_base or 0, "")
        return Text("counter", "循环序号") if self.is_counter else Text(log + name.en, log + name.zh)


@cache
def _vocabulary(column: Column) -> list[tuple[re.Pattern[str], int, Decimal | None]]:
    """Each pattern with the certainty that it gives as a name, and its factor as a unit."""
    entries: list[tuple[str, int, Decimal | None]] = [(column.names, PLAIN, None)]
    entries += [(column.weak_names, WEAK, None), (column.fillers, 0, None), ("in|units?", 0, None)]
    # Units first, so that a last "in" is inches.
    units = [(names, 0, factor) for names, factor in UNITS.get(column.kind, {}).items()]
    return [(re.compile(pattern(names)), rank, factor) for names, rank, factor in units + entries if names]


def _parse(text: str, column: Column) -> tuple[int, list[Decimal]] | None:
    """The certainty and the factors, if the text consists wholly of the column's names and units."""
    rest, certainty, factors = words(text), 0, []
    while rest:
        for end in range(len(rest), 0, -1):
            if rest[end - 1 : end + 1].isascii() and rest[end : end + 1] not in ("", " "):
                continue
            matches = [entry for entry in _vocabulary(column) if entry[0].fullmatch(rest[:end])]
            if matches:
                break
        else:
            return None
        certainty = max(certainty, *(rank for _, rank, _ in matches))
        if rest[:end] != "in" or end == len(rest):
            factors += [factor for _, _, factor in matches if factor is not None]
        rest = rest[end:].strip()
    return certainty, factors


def _one_factor(factors: list[Decimal], column: Column) -> set[Decimal]:
    """The word "cycles" says nothing against a "万" beside it, but "MPa" does against a "ksi"."""
    return set(factors) - {Decimal(1)} if column.kind in ("life", "time") else set(factors)


def _exact(text: str, column: Column) -> Header | None:
    certainty, factors = _parse(text, column) or (0, [])
    stated = _one_factor(factors, column)
    if not certainty:
        return None
    if len(stated) > 1:
        return Header(column, text, WITH_UNKNOWN_WORDS, unknown=text)
    return Header(column, text, certainty, stated.pop() if stated else None)


def _with_aside(text: str, column: Column) -> Header | None:
    for aside in reversed(list(_ASIDE.finditer(text))):
        name = _exact(text[: aside.start()], column)
        if name:
            certainty = min(name.certainty, WITH_UNKNOWN_WORDS)
            return Header(column, text, certainty, unknown=text[aside.start() :])
    return None


def inconvertible(title: str, kind: str) -> str | None:
    """A unit or a multiplier in a header that no factor of ours stands for."""
    unit, multiplier = unit_of(title, kind), MULTIPLIER.search(title)
    if multiplier and not (kind in ("life", "time") and isinstance(unit, Decimal) and unit != 1):
        return multiplier[0]
    if unit is None and kind in _NO_FACTOR and (other := _NO_FACTOR[kind].search(title)):
        return other[1]
    if unit is None and kind == "stress" and (other := _PER_AREA.search(title)):
        return other[0]
    if not isinstance(unit, str):
        return None
    as_written = re.search(re.escape(unit), title, re.I)
    return as_written[0] if as_written else unit


def time_unit(title: str) -> Text | str | None:
    """Brackets come first, since a specimen may be called H."""
    texts = map(words, (*_BRACKETED.findall(title), title))
    found = (unit for text in texts for names, unit in _TIME_UNITS.items() if re.search(pattern(names), text))
    return next(found, None)


def with_unit_of(title: str, header: Header) -> Header:
    """For a title that we do not understand word for word. The 2 of "gauge 2 ksi" is part of its name."""
    kind = header.column.kind
    unit = unit_of(re.sub(r"(?<=\d) ", "\n", title) if kind == "stress" else title, kind)
    asides = _BRACKETED.findall(title) if unit is None and kind in ("stress", "length") else []
    unknown = inconvertible(title, kind) or next(
        (one for one in asides if not _NO_UNIT.search(words(one))), ""
    )
    return replace(header, factor=unit if isinstance(unit, Decimal) else None, unknown=unknown)


def _meanings(tiers: tuple[str, ...], columns: tuple[Column, ...]) -> Iterator[Header | None]:
    whole = "\n".join(tiers)
    for column in columns:
        if column.anywhere and re.search(pattern(column.names), words(whole)):
            yield with_unit_of(whole, Header(column, whole, PLAIN))
    # The upper tiers may be a title or the name of a group of columns.
    texts = ["\n".join(tiers[start:]) for start in range(len(tiers))]
    texts = [text for text in texts if len(text) <= _LONGEST_HEADER]
    for reading in (_exact, _with_aside):
        for text in texts:
            yield from (reading(text, column) for column in columns)


@lru_cache(maxsize=4096)
def recognise(tiers: tuple[str, ...], columns: tuple[Column, ...]) -> Header | None:
    """`tiers` holds the header's cells from the top, for a header may take several rows."""
    header = next(filter(None, _meanings(tiers, columns)), None)
    return header and header.with_form_of(header.text)


@lru_cache(maxsize=4096)
def is_name_or_unit(text: str, columns: tuple[Column, ...]) -> bool:
    """Whether the text could be a tier of the header of a column of numbers."""
    if not words(text) or len(text) > _LONGEST_HEADER:
        return False
    return any(_parse(text, column) for column in columns if column.kind in NUMERIC)
