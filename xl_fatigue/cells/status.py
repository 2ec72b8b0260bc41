"""What became of a specimen, in the words that labs write."""

from typing import Literal

import numpy as np

from xl_fatigue.cells.numbers import is_blank, word_key
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

Status = Literal["failed", "runout", "running", "invalid"]

# As our own lists and messages write them.
STATUS_NAMES = {
    "failed": Text("failed", "破坏"),
    "runout": Text("runout", "越出"),
    "running": Text("running", "进行中"),
    "invalid": Text("invalid", "无效"),
}
WORDS: dict[Status, tuple[str, ...]] = {
    "failed": (
        *("failed", "f", "fail", "failure", "broken", "fractured", "fracture"),
        *("断裂", "破坏", "开裂", "失效", "试样断裂", "试件断裂"),
    ),
    "runout": (
        *("runout", "run-out", "s", "suspended", "survived", "censored", "right-censored"),
        *("right", "ro", "intact", "unbroken", "nofailure", "notfailed"),
        *("越出", "未断", "中止", "未断裂", "未破坏", "删失", "截尾", "达到设定次数"),
    ),
    "running": ("running", "进行中"),
    "invalid": ("invalid", "无效", "作废"),
}
_BY_WORD = {word: status for status, words in WORDS.items() for word in words}
FLAGS: dict[str, Status] = {"1": "failed", "true": "failed", "0": "runout", "false": "runout"}
# What a remark may hold if the specimen did not fail. A space is the start or the end of a word.
NOT_A_FAILURE = (
    *(" runout", " run out", " run-out", " ro ", " no ", " not ", " none ", " never ", " without ", " dnf "),
    *(" intact", " running", " invalid", " void ", " grip", " removed", " unbroke", " unfail", " uncrack"),
    *(" suspen", " surviv", " censor", " stop", " halt", " abort", " terminat", " discontinu", " interrupt"),
    *("未", "没", "无", "停", "越出", "中止", "终止", "中断", "完好", "达到", "作废", "删失", "截尾"),
    *("进行中", "夹持", ">"),
)
# What labs call a row that sums up the others.
SUMMARY_WORDS = (
    *("mean", "average", "avg", "median", "total", "sum"),
    *("平均", "平均值", "均值", "中值", "中位数", "合计", "总计"),
)

_UNKNOWN = Text(
    "is not a status. Use failed, runout, running or invalid; or 1 for failed and 0 for survived.",
    "不是有效的状态。请用 破坏、越出、进行中 或 无效；也可用 1 表示破坏、0 表示未破坏。",
)


def status_word(cell: object) -> Status | None:
    """The status that a word states; None for anything else, 1 and 0 included."""
    return _BY_WORD.get(word_key(cell)) if isinstance(cell, str) else None


def is_status_text(text: str) -> bool:
    return word_key(text) in _BY_WORD or word_key(text) in FLAGS


def read_status(cell: object) -> Status | None:
    """The status in a cell, None if it is blank, or `Unreadable`."""
    if is_blank(cell):
        return None
    if isinstance(cell, str) and is_status_text(cell):
        return status_word(cell) or FLAGS[word_key(cell)]
    if isinstance(cell, int | float | np.number | np.bool_) and cell in (0, 1):
        return "failed" if cell else "runout"
    raise Unreadable(_UNKNOWN)
