"""The arguments of one call, read by what their parameters declare."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_fatigue.cells.errors import OUTSIDE_MODEL, TOO_LITTLE_DATA, UNREADABLE, CellError, Refused
from xl_fatigue.cells.numbers import is_blank, word_key
from xl_fatigue.cells.parameters import Parameter
from xl_fatigue.cells.ranges import Numbers, Range, may_be_header, shown
from xl_fatigue.method.checks import ModelError, TooLittleData, Unreadable
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.text import Text, joined

# Where the doubts of a call are collected; None if nobody asks, which saves looking for them.
Doubts = list[DoubtWarning] | None

MISSING = Text("is blank. Enter a value.", "为空。请输入数值。")
_ONE_VALUE = Text(
    "takes one value, but the selected cells hold different values. Select one cell.",
    "只能是一个值，但所选单元格含有不同的值。请只选一个单元格。",
)
_POOL = Text("For specimens at different stresses, use DFR_POOLED.", "若试件应力不同，请用 DFR_POOLED。")
_MISMATCH = Text(
    "has {shape} cells (rows × columns), but {other} has {expected}. Select ranges of the same size.",
    "有 {shape} 个单元格（行 × 列），而 {other} 有 {expected} 个。请选择大小相同的区域。",
)
_SYNONYMS = {
    "手册": "handbook",
    "精确": "exact",
    "log-log": "loglog",
    "semi-log": "semilog",
    "固定": "fixed",
    "序贯": "sequential",
    "威布尔": "weibull",
    "已知": "known",
    "对数正态": "lognormal",
}


def _word(cell: object) -> object:
    if not isinstance(cell, str):
        return shown(cell)
    word = word_key(cell)
    return _SYNONYMS.get(word, word)


def refuse_mismatch(first: Range, *others: Range) -> None:
    """A row may pair with a column of the same length, but a block only with its own shape."""
    for other in others:
        if len(other) != len(first) or ((first.is_block or other.is_block) and other.width != first.width):
            shape, expected = (f"{len(cells) // cells.width}×{cells.width}" for cells in (other, first))
            why = _MISMATCH.format(shape=shape, other=first.name, expected=expected)
            raise Refused(other.error(UNREADABLE, why))


class Arguments:
    def __init__(
        self, parameters: tuple[Parameter, ...], cells: tuple[object, ...], doubts: Doubts = None
    ) -> None:
        self.doubts = doubts
        self.parameters = {parameter.name: parameter for parameter in parameters}
        self.raw = dict(zip(self.parameters, cells, strict=False))
        self._ranges: dict[str, Range] = {}
        self._numbers: dict[str, Numbers] = {}
        # For each table column, the cells that its values came from, so that errors can point back.
        self.kept: dict[str, NDArray[np.intp]] = {}

    def __getitem__(self, name: str) -> Range:
        if name not in self._ranges:
            self._ranges[name] = Range(name, self.raw.get(name))
        return self._ranges[name]

    def omitted(self, name: str) -> bool:
        if self.raw.get(name) is None:
            return True
        self[name].refuse_masked()
        return self[name].is_empty

    def numbers(self, name: str) -> Numbers:
        if name not in self._numbers:
            self._numbers[name] = self[name].numbers(self.parameters[name].quantity)
        return self._numbers[name]

    def single(self, name: str) -> Any:
        """The one value of an argument that is not omitted."""
        parameter, cells = self.parameters[name], self[name]
        if cells.is_empty:
            raise Refused(cells.error(TOO_LITTLE_DATA, MISSING))
        cells.refuse_error_cells()
        if parameter.kind == "material":
            return self._material(cells)
        entries = [cell for cell in cells.cells if not is_blank(cell)]
        if parameter.kind == "word" or (parameter.kind == "factor" and all(map(may_be_header, entries))):
            return self._only(cells, {_word(cell) for cell in entries})
        if len(entries) == 1:
            cells = Range(name, entries[0])
        numbers = cells.numbers(parameter.quantity)
        numbers.refuse_problems()
        return self._only(cells, {value for value in numbers.values.tolist() if value == value})

    def _only(self, cells: Range, values: set[Any]) -> Any:
        if len(values) == 1:
            return values.pop()
        pooled = cells.name in ("s_max", "ratio") and "lives" in self.parameters
        why = joined(_ONE_VALUE, _POOL) if pooled else _ONE_VALUE
        raise Refused(cells.error(UNREADABLE, why))

    def _material(self, cells: Range) -> Any:
        numbers = cells.numbers("stress")
        found = numbers.values[np.isfinite(numbers.values)].tolist()
        if not found and cells.types <= {str, type(None)}:
            return self._only(cells, {cell for cell in cells.cells if not is_blank(cell)})
        numbers.refuse_problems()
        return found[0] if len(cells) == 1 else tuple(found)

    def explain(self, error: ModelError, index: int | None = None) -> CellError:
        """The cell error for a refusal by the mathematics; for its culprit at `index`, or else its first."""
        code = {TooLittleData: TOO_LITTLE_DATA, Unreadable: UNREADABLE}.get(type(error), OUTSIDE_MODEL)
        if error.argument not in self.parameters:
            return CellError(code, str(error))
        if index not in error.culprits:
            index = next(iter(error.culprits), None)
        cells, value = self[error.argument], error.culprits.get(index)
        kept = self.kept.get(error.argument)
        position = None if index is None or kept is None or len(cells) == 1 else int(kept[index])
        return cells.refusal(code, error.text, position, value)
