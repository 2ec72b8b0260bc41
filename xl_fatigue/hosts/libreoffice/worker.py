"""The process that answers Calc: one line of JSON in, one out, until Calc closes the pipe."""

import json
import os
import sys
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from xl_fatigue.cells.calling import call
from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.errors import OUTSIDE_MODEL, UNREADABLE, CellError
from xl_fatigue.cells.functions.support import ABOUT_A_CALL
from xl_fatigue.cells.registry import find
from xl_fatigue.hosts.libreoffice import zeros
from xl_fatigue.text import Text

# Names a file that gets one line for each call: the worker's process id and the function.
LOG_VARIABLE = "XL_FATIGUE_CALC_LOG"
_WHY = "XLF_WHY"

_ZERO_OR_SKIPPED = Text(
    "Argument {name} may be 0 or skipped, and LibreOffice does not say which. "
    'For zero, write "0" in quotes or refer to a cell that holds 0. To skip the argument, write "".',
    "参数 {name} 可能是 0，也可能被省略，LibreOffice 无法区分。"
    '若指 0，请写成带引号的 "0" 或引用值为 0 的单元格；若要省略，请写 ""。',
)
_TOO_LARGE = Text(
    "A range of {count:,} cells is too large. Select only the cells that hold the data.",
    "区域含 {count:,} 个单元格，过大。请只选择有数据的单元格。",
)


def _cells(value: Any) -> object:
    if isinstance(value, list):
        return [_cells(entry) for entry in value]
    if not isinstance(value, dict):
        return None if value == "" else value
    if "error" in value:
        return CellError(value["error"])
    try:
        return datetime(*value["since"]) + timedelta(days=value["days"])
    except OverflowError:
        return datetime.max


def _argument(value: Any) -> object:
    one_cell = isinstance(value, list) and len(value) == 1 and len(value[0]) == 1
    return _cells(value[0][0] if one_cell else value)


def _json(result: object) -> object:
    if isinstance(result, list):
        return [_json(entry) for entry in result]
    return {"error": result.code} if isinstance(result, CellError) else result


def _refusal(name: str, code: str, reason: Text) -> dict[str, object]:
    return {"result": str(reason) if name == _WHY else {"error": code}}


def _calls(formulas: list[str], name: str, asked: str) -> list[list[str]]:
    """The written calls that may be the one in hand, less XLF_WHY's first argument."""
    calls = [written for formula in formulas for written in zeros.calls_in(formula, name)]
    if asked in ABOUT_A_CALL:
        # With the function's own calls, so that XLF_WHY sees the ambiguity that made them errors.
        for first, *rest in (written for formula in formulas for written in zeros.calls_in(formula, asked)):
            if not first.startswith('"') or (find(first.strip('"')) or find(name)) is find(name):
                calls.append(rest)
    return calls


def _zero_meanings(request: dict[str, Any], function: Function, given: list[Any]) -> dict[int, zeros.Meaning]:
    """What each bare 0 stands for, by position."""
    bare_zeros = [value == 0 for value in given]
    meanings: dict[int, zeros.Meaning] = {}
    for position, parameter in enumerate(function.parameters[: len(given)]):
        if not bare_zeros[position]:
            continue
        # The usual way to skip an argument. Searching the formulas for each would slow a large sheet.
        if parameter.optional and not parameter.zero_is_legal and position < len(given) - 1:
            meanings[position] = "skipped"
        elif "formulas" not in request:
            meanings[position] = "unknown"
        elif request["formulas"] is None:
            meanings[position] = "zero"
        else:
            calls = _calls(request["formulas"], function.name, request["name"])
            meanings[position] = zeros.meaning(calls, position, bare_zeros)
    return meanings


def answer(request: dict[str, Any]) -> dict[str, object]:
    """The result, or a request to send the call again with the formulas that use the function."""
    name, given = request["name"], request["arguments"]
    for value in given:
        if isinstance(value, dict) and "too_large" in value:
            return _refusal(name, OUTSIDE_MODEL, _TOO_LARGE.format(count=value["too_large"]))
    arguments = [_argument(value) for value in given]
    first = 1 if name in ABOUT_A_CALL and arguments else 0
    function = find(str(arguments[0]) if first else name)
    if function:
        for position, meaning in _zero_meanings(request, function, given[first:]).items():
            if meaning == "skipped":
                arguments[first + position] = None
            elif meaning == "unknown" and "formulas" not in request:
                return {"send_formulas_of": [function.name, name]}
            elif meaning == "unknown":
                reason = _ZERO_OR_SKIPPED.format(name=function.parameters[position].name)
                return _refusal(name, UNREADABLE, reason)
    return {"result": _json(call(name, *arguments))}


def serve() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    log = os.environ.get(LOG_VARIABLE)
    for line in sys.stdin.buffer:
        request = json.loads(line)
        reply = answer(request)
        if log and "result" in reply:
            with Path(log).open("a", encoding="utf-8") as file:
                print(os.getpid(), request["name"], file=file)
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    serve()
