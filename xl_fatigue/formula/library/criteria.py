"""COUNTIF, SUMIF and their kin."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from weakref import WeakKeyDictionary

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.grid import Grid, Key, key_of
from xl_fatigue.formula.library.aggregates import mean, only_numbers, total
from xl_fatigue.formula.library.declaration import Builtin
from xl_fatigue.formula.library.lookup import reference
from xl_fatigue.formula.library.wildcards import has_wildcards, wildcard_pattern
from xl_fatigue.formula.operators import COMPARISONS, order
from xl_fatigue.formula.sheet import Area, Operand
from xl_fatigue.formula.values import VALUE, Failed, Scalar, Uncalculable, is_regional, plain_number

_ERROR_CODES = ("#N/A", "#VALUE!", "#NUM!", "#DIV/0!", "#REF!", "#NAME?", "#NULL!")

_indexes: WeakKeyDictionary[Grid, dict[Key, list[int]]] = WeakKeyDictionary()


@lru_cache(maxsize=16_384, typed=True)
def _loose_key(value: Scalar) -> Key:
    """To a criterion of equality, the text "5" is the number 5."""
    if isinstance(value, CellError):
        return CellError, value.code
    number = plain_number(value) if isinstance(value, str) else None
    return key_of(value if number is None else number)


class _Criterion:
    def __init__(self, criterion: Scalar) -> None:
        self._symbol = ""
        self._target: Scalar = 0.0 if criterion is None else criterion
        if isinstance(criterion, str):
            self._symbol = next((symbol for symbol in COMPARISONS if criterion.startswith(symbol)), "")
            self._target = _typed(criterion[len(self._symbol) :])
        target = self._target
        self._ordered = self._symbol not in ("", "=", "<>")
        self._pattern = (
            wildcard_pattern(target) if isinstance(target, str) and has_wildcards(target) else None
        )
        self._keys = [_loose_key(target)]
        if target == "":
            self._keys = [key_of(None)] if self._symbol else [key_of(None), key_of("")]
        self.is_equality = self._symbol in ("", "=") and not self._pattern

    def holds(self, value: Scalar) -> bool:
        if self._ordered:
            if type(value) is not type(self._target) or isinstance(value, CellError) or self._target == "":
                return False
            if isinstance(value, float) and isinstance(self._target, float):
                return COMPARISONS[self._symbol](value, self._target)
            return COMPARISONS[self._symbol](order(value, self._target), 0)
        if self._pattern:
            return (isinstance(value, str) and bool(self._pattern.match(value))) != (self._symbol == "<>")
        if self._symbol == "<>":
            # Excel's quirk: the text "5" meets both "=5" and "<>5".
            return (key_of(value) if isinstance(value, str) else _loose_key(value)) not in self._keys
        return _loose_key(value) in self._keys

    def places(self, grid: Grid, among: Sequence[int] | None) -> Sequence[int]:
        """Where it holds, in any order. `among` is what earlier criteria have left."""
        target, cells = self._target, grid.cells
        if isinstance(target, str) and is_regional(target) and grid.ascending[0]:
            raise Uncalculable(reasons.REGIONAL_TEXT.format(text=target))
        if among is not None:
            return [place for place in among if self.holds(cells[place])]
        if self.is_equality:
            index = _index(grid)
            return [place for key in self._keys for place in index.get(key, ())]
        if self._ordered and isinstance(target, float):
            numbers, places = grid.ascending
            split = (bisect_left if self._symbol in ("<", ">=") else bisect_right)(numbers, target)
            return places[:split] if "<" in self._symbol else places[split:]
        return [place for place, value in enumerate(cells) if self.holds(value)]


def _index(grid: Grid) -> dict[Key, list[int]]:
    if grid not in _indexes:
        index = _indexes[grid] = {}
        for place, key in enumerate(map(_loose_key, grid.cells)):
            index.setdefault(key, []).append(place)
    return _indexes[grid]


def _typed(text: str) -> Scalar:
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    if text.upper() in _ERROR_CODES:
        return CellError(text.upper())
    number = plain_number(text)
    return text if number is None else number


def _matching(values: Operand, conditions: Sequence[Operand]) -> tuple[Area, Sequence[int], int]:
    """The used part of `values`, the places in it that meet all conditions, and how many beyond it do."""
    areas = [reference(values), *map(reference, conditions[::2])]
    if len({(area.height, area.width) for area in areas}) > 1:
        raise Failed(VALUE)
    height, width = max(area.used().height for area in areas), max(area.used().width for area in areas)
    criteria = [_Criterion(value) for value in conditions[1::2] if not isinstance(value, Area | Grid)]
    places: Sequence[int] | None = None
    for area, criterion in sorted(
        zip(areas[1:], criteria, strict=True), key=lambda pair: not pair[1].is_equality
    ):
        places = criterion.places(area.part(0, 0, height, width).read(), places)
    beyond = areas[0].height * areas[0].width - height * width
    blanks_match = all(criterion.holds(None) for criterion in criteria)
    return areas[0].part(0, 0, height, width), places or [], beyond if blanks_match else 0


def _count(*conditions: Operand) -> int:
    _, places, beyond = _matching(conditions[0], conditions)
    return len(places) + beyond


def _many(summary: Callable[[list[float]], float]) -> Callable[..., float]:
    def compute(values: Operand, *conditions: Operand) -> float:
        area, places, _ = _matching(values, conditions)
        cells = area.read().cells
        return summary(only_numbers([cells[place] for place in places]))

    return compute


def _one(summary: Callable[[list[float]], float]) -> Callable[..., float]:
    def compute(tested: Operand, criterion: Scalar, values: Operand = None) -> float:
        area = reference(tested)
        # Only the first cell of the third argument matters: it takes the shape of the first.
        resized = area if values is None else reference(values).part(0, 0, area.height, area.width)
        return _many(summary)(resized, area, criterion)

    return compute


FUNCTIONS = {
    "COUNTBLANK": Builtin("r", lambda area: _count(area, "")),
    "COUNTIF": Builtin("re", _count),
    "COUNTIFS": Builtin("re*re", _count),
    "SUMIF": Builtin("re?r", _one(total)),
    "AVERAGEIF": Builtin("re?r", _one(mean)),
    "SUMIFS": Builtin("rre*re", _many(total)),
    "AVERAGEIFS": Builtin("rre*re", _many(mean)),
    "MINIFS": Builtin("rre*re", _many(lambda values: min(values, default=0.0))),
    "MAXIFS": Builtin("rre*re", _many(lambda values: max(values, default=0.0))),
}
