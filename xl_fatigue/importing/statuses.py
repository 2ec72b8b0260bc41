"""The status of each specimen: from its column, from a life such as >500000, and from nowhere else."""

import re

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.status import Status, read_status, status_word
from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.grid import Row, column_letter, shown
from xl_fatigue.importing.layouts import FAILED_FLAG, SURVIVED_FLAG
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_ANSWERS = dict.fromkeys(("1", "1 0", "true", "yes", "y", "是", "√", "✓"), True) | dict.fromkeys(
    ("0", "0 0", "false", "no", "n", "否"), False
)
_LEGEND = re.compile(r"(?<!\d)([01]) ?(?:=|为|表示)? ?([a-z]+|[\u4e00-\u9fff]+)")
_NOT_FAILED = re.compile(
    pattern(
        "run out|suspended|invalid|no failure|not (failed|broken)|unbroken"
        "|越出|未断|未破坏|未开裂|中止|无效|作废"
    )
)

_CODES = Text(
    'is a code, and the header "{header}" does not leave it plain that 1 means failed and 0 survived. '
    "Write failed or runout instead.",
    "是代码，而表头“{header}”未能表明 1 为破坏、0 为未破坏。请改写为 断裂 或 越出。",
)
_BLANK_ANSWER = Text(
    'is blank under "{header}", which may mean no. Write failed or runout.',
    "在“{header}”下为空，可能表示“否”。请填写 断裂 或 越出。",
)
_CONTRADICTION = Text(
    "the life is marked as a runout's, but the status says failed. Correct one of them.",
    "寿命标记为越出，但状态为破坏。请改正其中之一。",
)
_ELSEWHERE = Text(
    'column {letter} says "{value}", but the specimen has no status and would count as failed. '
    'Enter its status in a column headed "status".',
    "{letter} 列写着“{value}”，但该试件没有状态，会被当作已破坏。请在表头为“状态”的列中填写其状态。",
)
_DOUBT = Text(
    'column {letter} says "{value}", but the specimen counts as failed. Check its status.',
    "{letter} 列写着“{value}”，但该试件按已破坏计。请核对其状态。",
)


def status_under(header: str, cell: object, others_say_no: bool) -> Status | None:
    """The status in a cell. Under a header such as "Runout", a 1 means the opposite of the usual."""
    name = words(re.split("[(（]", header)[0])
    asks_survived = re.search(pattern(SURVIVED_FLAG), name)
    asks_failed = re.search(pattern(FAILED_FLAG), name)
    if is_blank(cell):
        if asks_failed and not asks_survived and not others_say_no:
            raise Unreadable(_BLANK_ANSWER.format(header=shown(header)))
        return None
    answer = _ANSWERS.get(words(str(cell)))
    if answer is None:
        return read_status(cell.rstrip(".。") if isinstance(cell, str) else cell)
    legend = {(digit, status_word(word) == "failed") for digit, word in _LEGEND.findall(words(header))}
    one_is_failed = not asks_survived
    unclear = bool(re.search(r"\d", header)) and not (
        legend and legend <= {("1", one_is_failed), ("0", not one_is_failed)}
    )
    if unclear or (asks_failed and asks_survived):
        raise Unreadable(_CODES.format(header=shown(header)))
    if not (asks_failed or asks_survived or str(cell)[0].isdigit()):
        return read_status(cell)
    return "failed" if answer == one_is_failed else "runout"


def says_no(cell: object) -> bool:
    return _ANSWERS.get(words(str(cell))) is False or status_word(cell) not in (None, "failed")


def settled(
    row: Row, status: Status | None, survivor: bool, others: list[int], notes: list[Text]
) -> Status | None:
    """`others` are the row's columns of text, in which a lab may have noted that the specimen survived."""
    if survivor and status == "failed":
        raise row.refusal(_CONTRADICTION)
    status = status or ("runout" if survivor else None)
    for index in others if status in (None, "failed") else ():
        text = str(row.cells[index])
        if _NOT_FAILED.search(words(text)) or status_word(text) == "running":
            fields = {"letter": column_letter(index), "value": shown(text)}
            if status is None:
                raise row.refusal(_ELSEWHERE, **fields)
            notes.append(row.says(_DOUBT, **fields))
    return status
