"""Running a declared function on cells, with every refusal turned into a cell error."""

from collections.abc import Callable
from typing import Any

import numpy as np

from xl_fatigue.cells.arguments import Arguments, Doubts
from xl_fatigue.cells.collector import collector_paused
from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.errors import UNREADABLE, CellError, Refused, Result, out_of_range
from xl_fatigue.cells.gaps import is_pandas, under_its_titles
from xl_fatigue.cells.header_units import refuse_other_units
from xl_fatigue.cells.ranges import shown
from xl_fatigue.method.checks import ModelError
from xl_fatigue.text import Text

Finder = Callable[[str], Function | None]

_UNKNOWN = Text(
    "{name} is not a function of xl_fatigue. Check the spelling.",
    "{name} 不是 xl_fatigue 的函数。请检查拼写。",
)
_TOO_MANY = Text(
    "{name} takes at most {most} arguments ({names}), but {count} were given. Select the data as one range.",
    "{name} 最多 {most} 个参数（{names}），实际给了 {count} 个。请把数据选成一个区域。",
)
_FAULT = Text(
    "{name} stopped because of an internal error in xl_fatigue ({fault}). "
    "Please report it, and send the workbook.",
    "{name} 遇到 xl_fatigue 的内部错误（{fault}）。请连同工作簿一起反馈。",
)


def evaluate(function: Function, cells: tuple[object, ...], doubts: Doubts = None) -> Result:
    """Bad data gives a CellError; only a fault in the program raises."""
    most = len(function.parameters)
    if len(cells) > most and any(cell is not None for cell in cells[most:]):
        names = ", ".join(parameter.name for parameter in function.parameters)
        why = _TOO_MANY.format(name=function.name, most=most, names=names, count=len(cells))
        return CellError(UNREADABLE, str(why))
    given = Arguments(function.parameters, cells, doubts)
    try:
        with np.errstate(all="ignore"):
            refuse_other_units(
                Arguments(function.parameters, tuple(map(under_its_titles, cells)))
                if any(map(is_pandas, cells))
                else given
            )
            return function.compute(given)
    except Refused as refused:
        return refused.error
    except ModelError as error:
        return given.explain(error)
    except ArithmeticError:
        return out_of_range()


def _advised(result: Any, advice: Text) -> Any:
    if isinstance(result, list):
        return [_advised(part, advice) for part in result]
    return CellError(result.code, f"{result.message} {advice}") if isinstance(result, CellError) else result


@collector_paused()
def call_found(find: Finder, name: str, cells: tuple[object, ...], doubts: Doubts = None) -> Result:
    function = find(name) if isinstance(name, str) else None
    if function is None:
        return CellError("#NAME?", str(_UNKNOWN.format(name=shown(name))))
    try:
        result = evaluate(function, cells, doubts)
        return _advised(result, function.advice) if function.advice else result
    except Exception as fault:
        # A traceback in a cell would read as text, and the host would go on calculating with it.
        return CellError(UNREADABLE, str(_FAULT.format(name=function.name, fault=type(fault).__name__)))
