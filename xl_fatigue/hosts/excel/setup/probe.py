"""Run in a runtime: starts its server as the add-in does, and asks for every function's known answer.

Prints the problems as JSON.
"""

import ctypes
import importlib.metadata
import json
import math
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from xl_fatigue.hosts.excel import layout
from xl_fatigue.text import Refusal, Text

_NO_PYWIN32 = Text(
    "pywin32, which connects Python to Excel, does not load ({error}). Run install.bat again.",
    "连接 Python 与 Excel 的 pywin32 无法加载（{error}）。请重新运行 install.bat。",
)
_OTHER_XLWINGS = Text(
    "The add-in needs xlwings {needed}, but {found} is installed. Run install.bat again.",
    "加载项需要 xlwings {needed}，但安装的是 {found}。请重新运行 install.bat。",
)
_NO_START = Text(
    "Python does not start when it is called as Excel calls it ({error}). Ask IT to allow {program}.",
    "无法按 Excel 的方式启动 Python（{error}）。请联系 IT 人员允许运行 {program}。",
)
_WRONG = Text(
    "{name} gives {found}, but the correct result is {expected}. "
    "Do not use this installation. Run install.bat again.",
    "{name} 的结果为 {found}，正确值应为 {expected}。请勿使用此安装，并重新运行 install.bat。",
)
_START_SERVER = 1


class Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort), ("value", ctypes.c_void_p), ("record", ctypes.c_void_p))


def _connect(folder: Path) -> Callable[..., Any]:
    if sys.platform != "win32":
        raise NotImplementedError
    try:
        import pythoncom
    except ImportError as error:
        raise Refusal(_NO_PYWIN32.format(error=error)) from error
    # Not by importing it: see serve.py.
    found = importlib.metadata.version("xlwings")
    if found != layout.XLWINGS_VERSION:
        raise Refusal(_OTHER_XLWINGS.format(needed=layout.XLWINGS_VERSION, found=found))
    outcome = Variant()
    command = f'"{folder}{layout.SERVER_COMMAND_TAIL}'.encode("mbcs")
    library = ctypes.WinDLL(str(layout.dll(folder, 64)))
    if library.XLPyDLLActivateAuto(ctypes.byref(outcome), command, _START_SERVER):
        said = ctypes.wstring_at(outcome.value).partition("\nCommand:")[0]
        program = layout.python(folder).with_name("pythonw.exe")
        raise Refusal(_NO_START.format(error=" ".join(said.split()), program=program))
    server = pythoncom.ObjectFromAddress(outcome.value, pythoncom.IID_IDispatch)
    method = (server.GetIDsOfNames("CallUDF"), 0, pythoncom.DISPATCH_METHOD, True)
    return lambda *request: server.Invoke(*method, layout.SERVER_MODULE, layout.SERVER_FUNCTION, request)


def wrong_answers(ask: Callable[..., Any]) -> Iterator[Text]:
    from xl_fatigue.cells.registry import FUNCTIONS

    for name, function in FUNCTIONS.items():
        example = function.example
        _, _, reason, *found = ask("call", name, *map(_as_range, example.arguments))
        rows = example.expected if isinstance(example.expected, list) else [[example.expected]]
        expected = [value for row in rows for value in row]
        pairs = zip(found, expected, strict=False)
        if (
            reason
            or len(found) != len(expected)
            or not all(_agree(*pair, example.tolerance) for pair in pairs)
        ):
            yield _WRONG.format(name=name, found=reason or found, expected=expected)


def _as_range(argument: object) -> object:
    if not isinstance(argument, list):
        return argument
    return tuple(tuple(row) if isinstance(row, list) else (row,) for row in argument)


def _agree(found: object, expected: float | str, tolerance: float) -> bool:
    if isinstance(expected, str):
        return found == expected
    return isinstance(found, float) and math.isclose(found, expected, rel_tol=tolerance)


if __name__ == "__main__":
    try:
        problems = list(wrong_answers(_connect(Path(sys.argv[1]))))
    except Refusal as refusal:
        problems = [refusal.text]
    print(json.dumps(problems))
