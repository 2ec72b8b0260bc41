"""How the mathematics refuses its input."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_fatigue.text import Text

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Real: TypeAlias = float | Array


class ModelError(ValueError):
    """A refused input: why, in which argument, and which of its values (by index, if it is an array)."""

    def __init__(self, text: Text, argument: str = "", culprits: dict[int | None, object] | None = None):
        super().__init__(text)
        self.text = text
        self.argument = argument
        self.culprits = culprits or {}

    def __str__(self) -> str:
        for index, value in self.culprits.items():
            return f"{self.argument}{'' if index is None else f'[{index}]'} = {value}: {self.text}"
        return f"{self.argument}: {self.text}" if self.argument else str(self.text)


class OutsideModel(ModelError):
    """The numbers are readable, but the model does not hold for them."""


class TooLittleData(ModelError):
    """There is no answer yet; more data will give one."""


class Unreadable(ModelError):
    """The input is not of the kind that is needed."""


_POSITIVE = Text(
    "The value must be a number greater than 0. Check the entry.", "该值必须是大于 0 的数。请检查输入。"
)
_AT_LEAST = Text(
    "The value must be {bound:g} or more. Check the entry.", "该值不得小于 {bound:g}。请检查输入。"
)
_FINITE = Text("The value must be a finite number. Check the entry.", "该值必须是有限的数。请检查输入。")
_PROBABILITY = Text(
    "A probability must be above 0 and below 1. Enter 95% as 0.95 or as 95%.",
    "概率必须大于 0 且小于 1。95% 请输入 0.95 或 95%。",
)
_SAME_SIZE = Text(
    "It has {size} entries, but {other} has {expected}. Select ranges of the same size.",
    "它有 {size} 项，而 {other} 有 {expected} 项。请选择大小相同的区域。",
)
_CHOICE = Text(
    "This is not one of the choices. Use one of these: {choices}.",
    "这不是可用的选项。请使用以下之一：{choices}。",
)


def require(holds: ArrayLike, argument: str, values: ArrayLike, text: Text) -> None:
    holds = np.asarray(holds)
    if holds.all():
        return
    if holds.ndim == 0:
        raise OutsideModel(text, argument, {None: np.asarray(values).item()})
    bad = np.flatnonzero(~holds)
    shown = np.broadcast_to(values, holds.shape).ravel()[bad]
    raise OutsideModel(text, argument, dict(zip(bad.tolist(), shown.tolist(), strict=True)))


def finite(argument: str, values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    require(np.isfinite(array), argument, array, _FINITE)
    return array


def positive(argument: str, values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    require((array > 0) & (array < math.inf), argument, array, _POSITIVE)
    return array


def at_least(argument: str, values: ArrayLike, bound: float) -> Array:
    array = np.asarray(values, dtype=float)
    holds = (array >= bound) & (array < math.inf)
    if not holds.all():
        require(holds, argument, array, _AT_LEAST.format(bound=bound))
    return array


def probability(argument: str, values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    require((array > 0) & (array < 1), argument, array, _PROBABILITY)
    return array


def same_size(**sizes: int) -> None:
    """Refuse the first argument whose size differs from that of the first one named."""
    other, expected = next(iter(sizes.items()))
    for argument, size in sizes.items():
        if size != expected:
            raise Unreadable(_SAME_SIZE.format(size=size, other=other, expected=expected), argument)


def choice(argument: str, word: object, choices: tuple[str, ...]) -> None:
    if word not in choices:
        raise Unreadable(_CHOICE.format(choices=", ".join(choices)), argument, {None: word})


@contextmanager
def renaming(**names: str) -> Iterator[None]:
    """Make an inner function's error blame the caller's own argument."""
    try:
        yield
    except ModelError as error:
        error.argument = names.get(error.argument, error.argument)
        raise


def plain(values: ArrayLike) -> Real:
    """A float for one value, an array for several."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array
