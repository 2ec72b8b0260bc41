"""A function of `method` as scripts and notebooks get it."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from xl_fatigue.cells.docstrings import docstring
from xl_fatigue.cells.gaps import gaps_in
from xl_fatigue.cells.registry import find
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.method.reviewing import doubts_of, reviews, warning
from xl_fatigue.text import Text

P = ParamSpec("P")
R = TypeVar("R")

_GAP = Text(
    "It holds a masked or missing value. "
    "Remove that row from every argument, or use `call`, which reads it as a blank cell.",
    "其中有被屏蔽或缺失的值。请从所有参数中删去该行，或改用 `call`，它会把该值当作空单元格。",
)


def public(method: Callable[P, R]) -> Callable[P, R]:
    """It refuses masked values, warns of its doubts, and is described in the words of its declaration."""
    names = inspect.signature(method).parameters

    @wraps(method)
    def checked(*arguments: P.args, **named: P.kwargs) -> R:
        # numpy would drop the mask, and count the values under it.
        for name, value in (*zip(names, arguments, strict=False), *named.items()):
            if (gaps := gaps_in(value)) is not None and gaps.any():
                raise Unreadable(_GAP, name)
        return method(*arguments, **named)

    declared = find(method.__name__)
    assert declared, f"{method.__name__} is not declared in cells/functions"
    checked.__doc__ = docstring(method, declared)
    # help() would spell out every ArrayLike, in several lines. The docstring names each type.
    untyped = [one.replace(annotation=one.empty) for one in names.values()]
    vars(checked)["__signature__"] = inspect.Signature(untyped)
    # `warning` stays outermost, so that a doubt points at the user's own line.
    reviews(checked)(lambda call: doubts_of(method, {name: vars(call)[name] for name in names}, call.result))
    return warning(checked)
