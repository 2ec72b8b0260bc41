"""Finding values, and picking parts of ranges."""

from bisect import bisect_right
from functools import cmp_to_key
from itertools import pairwise
from weakref import WeakKeyDictionary

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula.grid import Grid, key_of
from xl_fatigue.formula.library.declaration import Builtin
from xl_fatigue.formula.library.wildcards import has_wildcards, wildcard_pattern
from xl_fatigue.formula.operators import order
from xl_fatigue.formula.sheet import Area, Operand, as_grid, first_value
from xl_fatigue.formula.values import NA, NULL, REF, VALUE, Failed, Scalar, to_integer, unsupported
from xl_fatigue.text import Text
from xl_fatigue.xlsx.addresses import LAST_COLUMN, LAST_ROW

Block = Area | Grid

_UNSORTED = Text("an approximate lookup in unsorted values", "在未排序的数据中近似查找")

_candidates: WeakKeyDictionary[Grid, dict[tuple[type, int], tuple[list[int], bool]]] = WeakKeyDictionary()


def _block(operand: Operand) -> Block:
    if isinstance(operand, CellError):
        raise Failed(operand)
    return operand if isinstance(operand, Area) else as_grid(operand)


def _line(block: Block) -> Grid:
    if block.height > 1 and block.width > 1:
        raise Failed(NA)
    return block.used().read() if isinstance(block, Area) else block


def _exact(wanted: Scalar, line: Grid, *, wildcards: bool = True) -> list[int]:
    if wildcards and isinstance(wanted, str) and has_wildcards(wanted):
        pattern = wildcard_pattern(wanted)
        return [
            place for place, value in enumerate(line.cells) if isinstance(value, str) and pattern.match(value)
        ]
    return [] if wanted is None else line.places.get(key_of(wanted), [])


def _nearest(wanted: Scalar, line: Grid, direction: int) -> list[int]:
    """The last value not past `wanted`. Excel bisects, so if order matters and is wrong we refuse."""

    def compare(left: Scalar, right: Scalar) -> int:
        if isinstance(left, float) and isinstance(right, float):
            return direction * ((left > right) - (left < right))
        return direction * order(left, right)

    if wanted is None:
        wanted = 0.0
    cells, known = line.cells, _candidates.setdefault(line, {})
    if (type(wanted), direction) not in known:
        places = [place for place, value in enumerate(cells) if type(value) is type(wanted)]
        in_order = all(compare(cells[before], cells[after]) <= 0 for before, after in pairwise(places))
        known[type(wanted), direction] = places, in_order
    places, in_order = known[type(wanted), direction]
    if not in_order:
        sides = [compare(cells[place], wanted) for place in places]
        if 0 in sides or any(before > after for before, after in pairwise(side > 0 for side in sides)):
            raise unsupported(_UNSORTED)
    rank = cmp_to_key(compare)
    count = bisect_right(places, rank(wanted), key=lambda place: rank(cells[place]))
    return [places[count - 1]] if count else []


def _match(wanted: Scalar, within: Operand, kind: float = 1.0) -> int:
    line = _line(_block(within))
    places = _nearest(wanted, line, 1 if kind > 0 else -1) if kind else _exact(wanted, line)
    if not places:
        raise Failed(NA)
    return places[0] + 1


def _table_lookup(down: bool, wanted: Scalar, within: Operand, index: int, nearest: bool = True) -> Scalar:
    table = _block(within)
    keys = table.part(0, 0, table.height, 1) if down else table.part(0, 0, 1, table.width)
    place = _match(wanted, keys, nearest) - 1
    if not 1 <= index <= (table.width if down else table.height):
        return VALUE if index < 1 else REF
    return first_value(table.part(place, index - 1, 1, 1) if down else table.part(index - 1, place, 1, 1))


def _lookup(wanted: Scalar, within: Operand, results: Operand = None) -> Scalar:
    keys = _block(within)
    if results is None:
        return _table_lookup(keys.height >= keys.width, wanted, keys, min(keys.height, keys.width))
    line = _block(results)
    if min(line.height, line.width) > 1 or line.height * line.width < keys.height * keys.width:
        raise unsupported("LOOKUP")
    return first_value(_index(line, _match(wanted, keys)))


def _x_lookup(
    wanted: Scalar,
    within: Operand,
    results: Operand,
    missing: Operand = None,
    how: int = 0,
    search: Scalar = None,
) -> Operand:
    keys, table = _block(within), _block(results)
    if wanted is None or how not in (0, 2) or search not in (None, 1.0, -1.0):
        raise unsupported("XLOOKUP")
    down = keys.width == 1 and keys.height == table.height
    if not down and (keys.height, keys.width) != (1, table.width):
        return VALUE
    places = _exact(wanted, _line(keys), wildcards=how == 2)
    if not places:
        return NA if missing is None else missing
    place = places[-1 if search == -1.0 else 0]
    return table.part(place, 0, 1, table.width) if down else table.part(0, place, table.height, 1)


def _index(within: Operand, row: int, column: int | None = None) -> Operand:
    block = _block(within)
    if column is None:
        if isinstance(block, Area) and block.height > 1 and block.width > 1:
            return REF
        row, column = (0, row) if block.height == 1 else (row, 0)
    if row < 0 or column < 0:
        return VALUE
    if row > block.height or column > block.width:
        return REF
    return block.part(
        max(row - 1, 0), max(column - 1, 0), 1 if row else block.height, 1 if column else block.width
    )


def reference(operand: Operand) -> Area:
    block = _block(operand)
    if not isinstance(block, Area):
        raise Failed(VALUE)
    return block


def _offset(start: Operand, down: int, across: int, height: Scalar = None, width: Scalar = None) -> Operand:
    area = reference(start)
    rows = area.height if height is None else to_integer(height)
    columns = area.width if width is None else to_integer(width)
    if rows < 0 or columns < 0 or (height and not rows) or (width and not columns):
        raise unsupported(f"OFFSET(…,{rows},{columns})")
    moved = area.part(down, across, rows, columns)
    inside = 1 <= moved.top <= moved.bottom <= LAST_ROW and 1 <= moved.left <= moved.right <= LAST_COLUMN
    return moved if inside else REF


def _combine(first: Operand, second: Operand, *, spanning: bool) -> Operand:
    a, b = reference(first), reference(second)
    if a.sheet is not b.sheet:
        return VALUE
    near, far = (min, max) if spanning else (max, min)
    area = Area(
        a.sheet, near(a.top, b.top), near(a.left, b.left), far(a.bottom, b.bottom), far(a.right, b.right)
    )
    return area if area.height > 0 and area.width > 0 else NULL


FUNCTIONS = {
    ":": Builtin("rr", lambda first, second: _combine(first, second, spanning=True)),
    " ": Builtin("rr", lambda first, second: _combine(first, second, spanning=False)),
    "INDEX": Builtin("ap?p", _index, guarded=True),
    "OFFSET": Builtin("rii?vv", _offset, guarded=True),
    "MATCH": Builtin("vr?n", _match),
    "LOOKUP": Builtin("va?a", _lookup),
    "VLOOKUP": Builtin("vrp?b", lambda *arguments: _table_lookup(True, *arguments), guarded=True),
    "HLOOKUP": Builtin("vrp?b", lambda *arguments: _table_lookup(False, *arguments), guarded=True),
    "XLOOKUP": Builtin("vaa?riv", _x_lookup),
    "ROWS": Builtin("a", lambda operand: _block(operand).height),
    "COLUMNS": Builtin("a", lambda operand: _block(operand).width),
}
