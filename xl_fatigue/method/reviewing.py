"""Ties doubts to functions. The functions only calculate; a review looks at a finished call."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cache, wraps
from types import SimpleNamespace
from typing import Any, ParamSpec, TypeVar

import numpy as np

from xl_fatigue.method.doubts import NOT_CHECKED, DoubtWarning

P = ParamSpec("P")
R = TypeVar("R")
Method = Callable[..., Any]


class Call(SimpleNamespace):
    """A call's arguments by name, defaults included, and its `result`."""


Review = Callable[[Call], Iterable[DoubtWarning]]

_REVIEWS: dict[Method, list[Review]] = {}


def reviews(*methods: Method) -> Callable[[Review], Review]:
    """Declares that the decorated function finds doubts in calls of these."""

    def declare(review: Review) -> Review:
        for method in methods:
            _REVIEWS.setdefault(method, []).append(review)
        return review

    return declare


@cache
def _defaults(method: Method) -> dict[str, Any]:
    return {name: parameter.default for name, parameter in inspect.signature(method).parameters.items()}


def finished(method: Method, arguments: Mapping[str, Any], result: Any) -> Call:
    return Call(**_defaults(method) | dict(arguments), result=result)


def distinct(doubts: Iterable[DoubtWarning]) -> list[DoubtWarning]:
    return list({doubt.text: doubt for doubt in doubts}.values())


def names_of(doubts: Iterable[DoubtWarning]) -> str:
    """Each name once, in brackets, for a formula to search."""
    return "".join(dict.fromkeys(f"[{doubt.name}]" for doubt in doubts))


def doubts_of(method: Method, arguments: Mapping[str, Any], result: Any) -> list[DoubtWarning]:
    """A review that fails never takes the result with it, but the user hears that a check is missing."""
    call, found = finished(method, arguments, result), list[DoubtWarning]()
    with np.errstate(all="ignore"):
        for review in _REVIEWS.get(method, ()):
            try:
                found.extend(review(call))
            except Exception:
                found.append(NOT_CHECKED())
    return distinct(found)


def warning(method: Callable[P, R]) -> Callable[P, R]:
    """The function as scripts get it: it issues each of its doubts as a warning."""

    @wraps(method)
    def warned(*arguments: P.args, **named: P.kwargs) -> R:
        result = method(*arguments, **named)
        for doubt in doubts_of(method, dict(zip(_defaults(method), arguments, strict=False)) | named, result):
            warnings.warn(doubt, stacklevel=2)
        return result

    # So that pickle, and with it multiprocessing, finds this function and not the one inside.
    warned.__module__ = "xl_fatigue.api"
    return warned
