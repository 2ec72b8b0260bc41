"""Functions about the add-in itself."""

from functools import partial

from xl_fatigue.cells.arguments import Arguments, Doubts
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.errors import CellError, Result
from xl_fatigue.cells.evaluation import Finder, call_found
from xl_fatigue.cells.functions.shared import CHEN_LAP_JOINT, column, number, optional
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.method.reviewing import distinct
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


_NAME = number(
    "name", 'The function\'s name in quotes, such as "N95_95".', '加引号的函数名，如 "N95_95"。', kind="word"
)
# Their first argument names a function, and the rest are that function's.
ABOUT_A_CALL = ("XLF_WHY", "XLF_DOUBTS")


def _asked(find: Finder, given: Arguments, doubts: Doubts = None) -> Result:
    cells = tuple(given.raw.get(parameter.name) for parameter in _PASSED_ON)
    return call_found(find, given.single("name"), cells, doubts)


def _why(find: Finder, given: Arguments) -> Result:
    result = _asked(find, given)
    values = [value for row in result for value in row] if isinstance(result, list) else [result]
    return next((value.message for value in values if isinstance(value, CellError)), "")


def _doubts(find: Finder, given: Arguments) -> Result:
    """A refused call stays an error, since empty text would say that all is well."""
    doubts: list[DoubtWarning] = []
    result = _asked(find, given, doubts)
    return (
        result
        if isinstance(result, CellError)
        else " ".join(f"{one} [{one.name}]" for one in distinct(doubts))
    )


def functions(find: Finder) -> list[Function]:
    """`find` looks up the function that a call asks about."""
    return [
        Function(
            "XLF_WHY",
            Text(
                "Explains why a function gives an error with these arguments, and what to do. "
                "The result is empty text if there is no error.",
                "说明某次调用出错的原因和解决办法；没有错误则返回空文本。",
            ),
            (_NAME, *_PASSED_ON),
            Example(("LIFE_SR", "Al"), "", "the definition"),
            partial(_why, find),
        ),
        Function(
            "XLF_DOUBTS",
            Text(
                "Lists the doubts about a function's result: what you should check before you report it. "
                "The result is empty text if there are none.",
                "列出某个函数的结果的疑点，即写入报告之前应核对的事项；没有疑点则返回空文本。",
            ),
            (_NAME, *_PASSED_ON),
            Example(("N95_95", CHEN_LAP_JOINT, "Al", 1.3), "", "Chen 2016, table 2"),
            partial(_doubts, find),
        ),
        Function(
            "XLF_VERSION",
            Text("The version of xl_fatigue.", "xl_fatigue 的版本号。"),
            (),
            Example((), __version__, "the package"),
            lambda given: __version__,
        ),
    ]
