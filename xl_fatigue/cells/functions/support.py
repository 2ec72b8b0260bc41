"""Functions about the add-in itself."""

from functools import partial

from xl_fatigue.cells.arguments import Arguments
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.errors import CellError, Result
from xl_fatigue.cells.evaluation import Finder, call_found
from xl_fatigue.cells.functions.shared import column, number, optional
from xl_fatigue.text import Text
from xl_fatigue.version import __version__

GROUP = Text("Support", "辅助")

# As many as the longest function takes.
_PASSED_ON = tuple(
    optional(
        column(f"arg_{k}", f"That function's argument {k}.", f"该函数的第 {k} 个参数。"), zero_is_legal=True
    )
    for k in range(1, 12)
)


def _why(find: Finder, given: Arguments) -> Result:
    cells = tuple(given.raw.get(parameter.name) for parameter in _PASSED_ON)
    result = call_found(find, given.single("name"), cells)
    values = [value for row in result for value in row] if isinstance(result, list) else [result]
    return next((value.message for value in values if isinstance(value, CellError)), "")


def functions(find: Finder) -> list[Function]:
    """`find` looks up the function that a call asks about."""
    return [
        Function(
            "XLF_WHY",
            GROUP,
            Text(
                "Why a call gives an error, and the remedy; empty text if it gives none.",
                "说明某次调用出错的原因和解决办法；没有错误则返回空文本。",
            ),
            (
                number(
                    "name",
                    'The function\'s name in quotes, such as "N95_95".',
                    '加引号的函数名，如 "N95_95"。',
                    kind="word",
                ),
                *_PASSED_ON,
            ),
            Example(("LIFE_SR", "Al"), "", "the definition"),
            partial(_why, find),
        ),
        Function(
            "XLF_VERSION",
            GROUP,
            Text("The version of xl_fatigue.", "xl_fatigue 的版本号。"),
            (),
            Example((), __version__, "the package"),
            lambda given: __version__,
        ),
    ]
