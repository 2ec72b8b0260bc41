"""The status of each specimen: from its column, from a life such as >500000, and from nowhere else."""

import re

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.status import Status, read_status, status_word
from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.layouts import EITHER_FLAG, FAILED_FLAG, SURVIVED_FLAG
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_ANSWERS = dict.fromkeys(("1", "true", "yes", "y", "是", "√", "✓"), True) | dict.fromkeys(
    ("0", "false", "no", "n", "否"), False
)
_LEGEND = re.compile(r"(?<!\d)([01]) ?(?:=|为|表示)? ?([a-z]+|[\u4e00-\u9fff]+)")
_NOT_FAILED = re.compile(
    r"\b(run ?outs?|ro|no|not|none|never|without|dnf|intact|running|invalid|void|grip\w*|removed"
    r"|(un(broke|fail|crack)|suspen|surviv|censor|stop|halt|abort|terminat|discontinu|interrupt)\w*)"
    "|[未没无停]|越出|[中终]止|中断|完好|达到|作废|删失|截尾|进行中|夹持|>"
)
_FAILED = re.compile("fail|fractur|broke|crack|ruptur|断|裂|破坏|失效")

_OPTION = Text(
    'Add --column "{name}=failed" if 1 or yes means that it failed, or --column "{name}=runout" if it means '
    "that it did not.",
    '若 1 或“是”表示断裂，请加上 --column "{name}=断裂"；若表示未断，请加上 --column "{name}=越出"。',
)
_CODES = Text(
    "is a code, and its header leaves the meaning open. {option}", "是代码，而表头未表明其含义。{option}"
)
_BLANK_ANSWER = Text(
    "is blank, which under this header may mean no. Write failed or runout.",
    "为空，在该表头下可能表示“否”。请填写 断裂 或 越出。",
)
_OR_IGNORE = Text(
    '{why} If this column is no status, add --column "{name}=ignore".',
    '{why}若该列不是状态，请加上 --column "{name}=忽略"。',
)


def _answer(cell: object) -> bool | None:
    return _ANSWERS.get(re.sub(r"(?<=^[01]) 0+$", "", words(str(cell))))


def status_under(header: str, name: str, cell: object, others_say_no: bool) -> Status | None:
    """The status in a cell. Under a header such as "Runout", a 1 means the opposite of the usual."""
    asked = words(re.split("[(（]", header)[0])
    asks_survived, asks_failed, asks_either = (
        re.search(pattern(flag), asked) for flag in (SURVIVED_FLAG, FAILED_FLAG, EITHER_FLAG)
    )
    if is_blank(cell):
        if asks_failed and not asks_survived and not others_say_no:
            raise Unreadable(_BLANK_ANSWER)
        return None
    answer = _answer(cell)
    if answer is None:
        try:
            return read_status(cell.rstrip(".。") if isinstance(cell, str) else cell)
        except Unreadable as why:
            raise Unreadable(_OR_IGNORE.format(why=why.text, name=name)) from None
    legend = {(digit, status_word(word) == "failed") for digit, word in _LEGEND.findall(words(header))}
    one_is_failed = not asks_survived
    confirmed = bool(legend) and legend <= {("1", one_is_failed), ("0", not one_is_failed)}
    is_code = asks_failed or asks_survived or words(str(cell))[0] in "01tf"
    if (
        ((re.search(r"\d", header) or asks_either) and not confirmed)
        or (asks_failed and asks_survived)
        or not is_code
    ):
        raise Unreadable(_CODES.format(option=_OPTION.format(name=name)))
    return "failed" if answer == one_is_failed else "runout"


def says_no(cell: object) -> bool:
    return _answer(cell) is False or status_word(cell) not in (None, "failed")


def may_mean_unbroken(text: str, status: Status | None, is_remark: bool) -> bool:
    """No list of words is complete, so where there is no status any remark that does not say it broke may."""
    if status not in (None, "failed"):
        return False
    return bool(_NOT_FAILED.search(words(text))) or (
        is_remark and not status and not _FAILED.search(words(text))
    )
