"""The three things that VBA can ask of Python: call, freshen and create."""

from collections.abc import Callable
from pathlib import Path

from xl_fatigue.cells.calling import call
from xl_fatigue.cells.errors import UNREADABLE, CellError, Result
from xl_fatigue.hosts.excel.bridge import wire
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
    "xl_fatigue failed ({error}). Please report this, with the workbook.",
    "xl_fatigue 内部出错（{error}）。请连同工作簿一起反馈。",
)


def _call(name: str, *arguments: object) -> Result:
    explaining = name == "XLF_WHY"
    for position, value in enumerate(arguments, start=1):
        refusal = _UNREAD_RANGES.get(wire.error_number(value) or 0)
        if refusal:
            message = str(refusal.format(position=position))
            return message if explaining else CellError(UNREADABLE, message)
    result = call(name, *map(wire.argument, arguments))
    # Excel refuses text of over 255 characters inside an array, but takes it alone.
    if isinstance(result, list) and len(result) == len(result[0]) == 1:
        return result[0][0]
    return result


def _freshen(*formulas: str) -> Result:
    return [[freshened(formula) or ""] for formula in formulas]


def _create(template: str, chosen: str, example: bool) -> Result:
    from xl_fatigue.hosts.creating import create

    path = Path(chosen if chosen.lower().endswith(".xlsx") else f"{chosen}.xlsx")
    if path.exists():
        exists = Text("{path} exists already. Choose another name.", "{path} 已存在。请换一个文件名。")
        raise Refusal(exists.format(path=path))
    create(template, path, example=example)
    return str(path)


_REQUESTS: dict[str, Callable[..., Result]] = {"call": _call, "freshen": _freshen, "create": _create}


def answer(request: str, *details: object) -> wire.Reply:
    try:
        return wire.reply(_REQUESTS[request](*details))
    except Refusal as refusal:
        return wire.reply(CellError(UNREADABLE, str(refusal)))
    except Exception as error:
        return wire.reply(CellError(UNREADABLE, str(_FAULT.format(error=repr(error)))))
