"""Every function as a plain `@xw.func`, for xlwings' own add-in. docs/excel.md gives the steps.

xlwings cannot return a cell error, so an error is text that begins with its code.
"""

import inspect
import re
from collections.abc import Callable

from xl_fatigue.cells.calling import call
from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.errors import CellError
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.hosts.excel.addin.vba_text import parameter_name
from xl_fatigue.hosts.excel.bridge import wire
from xl_fatigue.text import Text

try:
    import xlwings
except ModuleNotFoundError as error:
    _MISSING = Text(
        "xl_fatigue.udfs needs xlwings, on Windows. "
        "Run `pip install xlwings`, and then `xlwings addin install`.",
        "xl_fatigue.udfs 需要 Windows 上的 xlwings。"
        "请运行 `pip install xlwings`，再运行 `xlwings addin install`。",
    )
    raise ModuleNotFoundError(str(_MISSING), name="xlwings") from error

_ERROR_TEXT = re.compile(r"(#N/A|#[A-Z/0]+[!?]) ")
# Excel takes no longer text in an array.
_LONGEST_TEXT = 255


def _cells(value: object) -> object:
    """Our own error texts are errors again, or one at the top of a column would pass for its header."""
    if isinstance(value, list):
        return [_cells(entry) for entry in value]
    code = _ERROR_TEXT.match(value) if isinstance(value, str) else None
    return CellError(code[1]) if code else value


def _shown(value: object) -> object:
    if isinstance(value, list):
        return [_shown(entry) for entry in value]
    return f"{value.code} {value.message}"[:_LONGEST_TEXT] if isinstance(value, CellError) else value


def _wrapped(function: Function) -> Callable[..., object]:
    def wrapper(*given: object) -> object:
        return _shown(call(function.name, *(_cells(wire.argument(value)) for value in given)))

    names = [parameter_name(parameter.name, function.name) for parameter in function.parameters]
    optional = [
        inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None) for name in names
    ]
    wrapper.__name__, wrapper.__doc__ = function.name, str(function.help)
    # xlwings would take an annotation for a converter.
    wrapper.__annotations__, wrapper.__dict__["__signature__"] = {}, inspect.Signature(optional)
    marked: Callable[..., object] = xlwings.func(category="xl_fatigue")(wrapper)
    for name, parameter in zip(names, function.parameters, strict=True):
        # Its usual conversion would turn an error cell into a blank.
        marked = xlwings.arg(name, "raw", doc=str(parameter.help))(marked)
    return marked


globals().update({name: _wrapped(function) for name, function in FUNCTIONS.items()})
