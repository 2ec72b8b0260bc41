"""What VBA can ask of Python: to call a function, to freshen formulas, and the ribbon's work on files."""

from collections.abc import Callable
from functools import partial

from xl_fatigue.cells.calling import call, examine
from xl_fatigue.cells.errors import UNREADABLE, CellError
from xl_fatigue.hosts.excel.bridge import wire, workbooks
from xl_fatigue.hosts.excel.bridge.stale import freshened
from xl_fatigue.text import Refusal, Text

_UNREAD_RANGES = {
    wire.SEVERAL_AREAS: Text(
        "Argument {position} is made of several separate ranges. Put the entries in one range.",
        "第 {position} 个参数由多个不相连的区域组成。请把数据放在一个区域内。",
    ),
    wire.TOO_LARGE: Text(
        "Argument {position} has more than 1,048,576 cells. Select only the cells with data.",
        "第 {position} 个参数超过 1,048,576 个单元格。请只选择有数据的单元格。",
    ),
}
_FAULT = Text(
    "xl_fatigue failed because of an internal error ({error}). Please report it, and send the workbook.",
    "xl_fatigue 内部出错（{error}）。请连同工作簿一起反馈。",
)


def _call(name: str, *arguments: object, explaining: bool = False) -> wire.Reply:
    for position, value in enumerate(arguments, start=1):
        refusal = _UNREAD_RANGES.get(wire.error_number(value) or 0)
        if refusal:
            message = str(refusal.format(position=position))
            return wire.reply(message if name == "XLF_WHY" else CellError(UNREADABLE, message))
    cells = map(wire.argument, arguments)
    result, doubts = examine(name, *cells) if explaining else (call(name, *cells), [])
    # Excel refuses text of over 255 characters inside an array, but takes it alone.
    if isinstance(result, list) and len(result) == len(result[0]) == 1:
        result = result[0][0]
    return wire.reply(result, "\n".join(map(str, doubts)))


def _freshen(*formulas: str) -> wire.Reply:
    return wire.reply([[freshened(formula) or ""] for formula in formulas])


_REQUESTS: dict[str, Callable[..., wire.Reply]] = {
    "call": _call,
    "explain": partial(_call, explaining=True),
    "freshen": _freshen,
    "create": workbooks.create,
    "import": workbooks.import_file,
    "scratch": workbooks.scratch,
    "upgrade": workbooks.upgrade,
    "review": workbooks.copy_for_reviewer,
}


def answer(request: str, *details: object) -> wire.Reply:
    try:
        return _REQUESTS[request](*details)
    except Refusal as refusal:
        return wire.reply(CellError(UNREADABLE, str(refusal)))
    except Exception as error:
        return wire.reply(CellError(UNREADABLE, str(_FAULT.format(error=repr(error)))))
