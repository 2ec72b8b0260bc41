"""`--column HEADER=MEANING`. A meaning is any header that we understand, or the word "ignore"."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from xl_fatigue.cells.numbers import word_key
from xl_fatigue.cells.status import Status, status_word
from xl_fatigue.cells.units import states_unit, words
from xl_fatigue.importing.vocabulary.headers import TOLD, Header, inconvertible, recognise, with_unit_of
from xl_fatigue.importing.vocabulary.layouts import LOAD_HISTORY, NUMERIC, SPECTRUM, Column, Layout
from xl_fatigue.text import Refusal, Text

_IGNORE, _HISTORY = ("ignore", "忽略"), ("history", "载荷历程")
_RATIO = re.compile(r"(?<![a-z])R\s*[=＝]\s*([-−]?(?:0,|\d*\.?)\d+)(?![\d.,]*\s*(?:mm|\d))", re.I)
_OWN_WORDS = re.compile(r"(?:status|状态)\s*[(（,，:：](.*[=＝].*?)[)）]?", re.I)
_OWN_WORD = re.compile(r"\s*(.+?)\s*[=＝]([^=＝,，;；、]+)(?:[,，;；、]|$)")

_NO_MEANING = Text(
    'The option --column "{option}" is not understood. Write HEADER=MEANING, where the meaning is ignore, or '
    "one of these: {keys}.",
    '无法理解选项 --column "{option}"。请写成“表头=含义”，含义可为 忽略，或以下之一：{keys}。',
)
_UNFINISHED = Text(
    'The option --column "{option}" is not complete. Replace each question mark: after R= by the stress '
    "ratio, and after a status word by failed, runout, running or invalid.",
    '选项 --column "{option}" 尚未填完。请替换每个问号：R= 之后填应力比，'
    "状态用语之后填 破坏、越出、进行中 或 无效。",
)
_NO_STATUS = Text(
    'In the option --column "{option}", "{word}" is not a status. Write failed, runout, running or invalid.',
    '选项 --column "{option}" 中的“{word}”不是状态。请写 破坏、越出、进行中 或 无效。',
)


def ratio_in(text: str) -> float | None:
    found = _RATIO.search(text)
    return float(found[1].replace("−", "-").replace(",", ".")) if found else None


def _pairs(meaning: str) -> list[tuple[str, str]]:
    listed = _OWN_WORDS.fullmatch(meaning)
    return _OWN_WORD.findall(listed[1]) if listed else []


def own_statuses(meaning: str) -> dict[str, Status | None]:
    """What the lab's own words mean, from a meaning such as "status (C=runout, B=failed)"."""
    return {word_key(word): status_word(status) for word, status in _pairs(meaning)}


def _understood(meaning: str, columns: tuple[Column, ...]) -> Header | None:
    if words(meaning).split(" ")[0] in _HISTORY:
        return with_unit_of(meaning, Header(LOAD_HISTORY, meaning, TOLD)) if LOAD_HISTORY in columns else None
    if words(meaning) in ("counter", "循环序号") and columns is SPECTRUM.columns:
        return Header(columns[-1], meaning, TOLD, is_counter=True)
    name = "status" if _pairs(meaning) else _RATIO.sub("", meaning).strip(" ,")
    header = recognise((name,), tuple(column for column in columns if column is not LOAD_HISTORY))
    if not header or (header.unknown and header.column.kind in NUMERIC):
        return None
    return replace(header, text=meaning if _pairs(meaning) else header.text, certainty=TOLD)


def _applies(meaning: str, layout: Layout) -> bool:
    # A template that takes no history ignores a column that is said to be one.
    ignored = _IGNORE + _HISTORY * (layout.rows_are in ("specimens", "readings"))
    return words(meaning).split(" ")[0] in ignored or bool(_understood(meaning, layout.columns))


def _split(option: str, layouts: Sequence[Layout]) -> tuple[str, str]:
    """Both sides may hold an equals sign, so the first split that gives a meaning counts."""
    if re.search(r"[=＝] ?[?？]", option):
        raise Refusal(_UNFINISHED.format(option=option))
    for sign in re.finditer("[=＝]", option):
        meaning = option[sign.end() :].strip()
        if any(_applies(meaning, layout) for layout in layouts):
            for _, status in _pairs(meaning):
                if not status_word(status):
                    raise Refusal(_NO_STATUS.format(option=option, word=status.strip()))
            return option[: sign.start()].strip(), meaning
    titles = dict.fromkeys(column.title for layout in layouts for column in layout.columns)
    keys = Text(", ".join(title.en for title in titles), "、".join(title.zh for title in titles))
    raise Refusal(_NO_MEANING.format(option=option, keys=keys))


def with_options(layouts: Sequence[Layout], options: Iterable[str]) -> list[Layout]:
    """Each layout gets the options that mean something in it."""
    told = [_split(option, layouts) for option in options]
    return [replace(one, told=tuple(pair for pair in told if _applies(pair[1], one))) for one in layouts]


def history_names(layout: Layout) -> list[str]:
    """The names that --column gives as the history's."""
    return [name for name, meaning in layout.told if words(meaning).split(" ")[0] in _HISTORY]


def told_header(title: str, meaning: str, columns: tuple[Column, ...]) -> Header | None:
    """None for a column that is ignored. A unit in the file's own header holds unless the meaning has one."""
    header = _understood(meaning, columns)
    if not header or header.column.kind not in NUMERIC:
        return header
    # Only "life (cycles)" overrules a header that says reversals or lg N.
    if header.factor or not states_unit(meaning, "life"):
        header = header.with_form_of(title)
    own = with_unit_of(title, header)
    # "history (MPa)" is copied from the manual, and must not turn a channel in ksi or kN into MPa.
    if header.column is LOAD_HISTORY and (inconvertible(title, "stress") or own.factor not in (None, 1)):
        return own
    return header if header.factor or header.unknown or states_unit(meaning, header.column.kind) else own
