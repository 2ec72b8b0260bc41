"""Each row's load, from any two of its maximum, minimum, mean, amplitude, range and ratio."""

import re
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.grids.grid import Row
from xl_fatigue.importing.vocabulary.headers import TOLD
from xl_fatigue.importing.vocabulary.layouts import LOAD_KEYS
from xl_fatigue.importing.vocabulary.told import ratio_in
from xl_fatigue.text import Refusal, Text

Columns = dict[str, list[object]]

# Labs round their stresses and ratios. As a share of the largest stress in the cycle.
_TOLERANCE = 0.01
_WEIGHTS = {"max": (1, 0), "min": (0, 1), "mean": (0.5, 0.5), "amplitude": (0.5, -0.5), "range": (1, -1)}
# "Variable amplitude" is a kind of loading.
_OF_CLASSES = re.compile(
    r"(?<![a-z])(?<!constant.)(?<!variable.)(ranges?|amplitudes?|(delta |[Δ∆] ?)[sσ]|[sσ]_?a)(?![a-z])"
    "|范围|变程|(?<![变等恒常])幅",
    re.I,
)

_CLASSES = Text(
    'The text "{row}" suggests that "from" and "to" are the limits of classes in a histogram. If so, give '
    'each class one value, under "range (MPa)" or "amplitude (MPa)", beside a column for the mean or R. If '
    'they are the two ends of each cycle, add --column "{name}={key}".',
    "“{row}”表明起点和终点可能是直方图各区间的上下限。若是，请给每个区间一个值，表头写“应力范围(MPa)”或"
    '“应力幅(MPa)”，并另设平均应力或 R 一列。若它们是每个循环的两端，请加上 --column "{name}={key}"。',
)
_LIKE_CLASSES = Text(
    'The columns "from" and "to" were taken as the two ends of each cycle, but they look like the classes of '
    "a histogram. If they are classes of ranges or amplitudes, the life is far too long: give each class one "
    'value, under "range (MPa)" or "amplitude (MPa)", beside a column for the mean or R, and import again.',
    "起点和终点两列已按每个循环的两端导入，但它们像是直方图的各个区间。若是应力范围或应力幅的区间，算出的寿命"
    "会严重偏长：请给每个区间一个值，表头写“应力范围(MPa)”或“应力幅(MPa)”，另设平均应力或 R 一列，"
    "再重新导入。",
)
_BLANK = Text(
    "The load is blank or incomplete. Enter it, or delete the row.", "载荷为空或不完整。请补全，或删除该行。"
)
_ONLY_ONE = Text(
    "Column {column} alone does not give the maximum and the minimum stress. Add a column for the stress "
    'ratio R, or add --column "{name}={key} R=?" with the ratio in place of the question mark.',
    "仅凭 {column}得不出最大应力和最小应力。请增加应力比 R 一列，"
    '或加上 --column "{name}={key} R=?"，并把问号换成应力比。',
)
_DISAGREE = Text(
    "Column {column} does not agree with the other loads, which give a maximum of {high:g} and a minimum of "
    '{low:g} MPa. Correct the row. If the other loads are right, you may add --column "{name}=ignore".',
    "{column}与其他载荷不符，由其他载荷得出最大应力 {high:g}、最小应力 {low:g} MPa。请改正该行。"
    '若其他载荷无误，也可加上 --column "{name}=忽略"。',
)
_IMPOSSIBLE = Text(
    "The loads give a maximum of {high:g} and a minimum of {low:g} MPa, which cannot be used. Check the "
    "value and the header of column {column}.",
    "由载荷得出最大应力 {high:g}、最小应力 {low:g} MPa，无法使用。请核对 {column}的数值和表头。",
)
_TWO_RATIOS = Text(
    "An option --column gives R = {ratio:g}, but the file or another option gives another ratio. Leave one "
    "of them out.",
    "选项 --column 给出 R = {ratio:g}，但文件或另一选项给出了不同的应力比。请去掉其一。",
)


class _Known(NamedTuple):
    """of_max·σmax + of_min·σmin = value."""

    key: str
    of_max: float
    of_min: float
    value: float


def _knowns(cells: dict[str, float]) -> list[_Known]:
    """The maximum and R come first, so that where they are given they stand as given."""
    knowns = []
    if "from" in cells and "to" in cells:
        low, high = sorted((cells["from"], cells["to"]))
        knowns = [_Known("from", *_WEIGHTS["max"], high), _Known("to", *_WEIGHTS["min"], low)]
    for key, value in cells.items():
        level, _, kind = key.partition(" ")
        if key == "R":
            knowns.append(_Known(key, value, -1, 0))
        elif kind == "stress" or (kind == "force" and cells.get("area", 0) > 0):
            knowns.append(_Known(key, *_WEIGHTS[level], value / (cells["area"] if kind == "force" else 1)))
    return sorted(knowns, key=lambda known: known.key not in ("max stress", "R"))


def _rounded(number: float) -> float:
    return float(f"{number:.13g}") + 0.0


def _solved(body: Body, row: Row, knowns: list[_Known]) -> tuple[float, float] | None:
    for first, second in combinations(knowns, 2):
        if determinant := first.of_max * second.of_min - second.of_max * first.of_min:
            high = _rounded((first.value * second.of_min - second.value * first.of_min) / determinant)
            low = _rounded((first.of_max * second.value - second.of_max * first.value) / determinant)
            break
    else:
        return None
    wrong = [
        (_DISAGREE, known)
        for known in reversed(knowns)
        if abs(known.of_max * high + known.of_min * low - known.value) > _TOLERANCE * max(abs(high), abs(low))
    ]
    if low > high or (body.layout.rows_are == "specimens" and (high <= 0 or low == high)):
        wrong.append((_IMPOSSIBLE, second))
    for why, known in wrong:
        # A ratio from --column has no column of its own.
        index = next(body.at[one.key] for one in (known, second, first) if one.key in body.at)
        raise row.refusal(why, high=high, low=low, **body.table.place(index))
    return high, low


def refuse_classes(body: Body) -> None:
    """A class of ranges from 80 to 100 MPa must not become a cycle of 20 MPa."""
    table = body.table
    if "from" in body.at and body.at["from"] not in table.told:
        for row in (*table.grid.rows[: table.end], *body.left_out):
            if _OF_CLASSES.search(row.whole()):
                raise row.refusal(_CLASSES, **table.place(body.at["from"]))


def _are_like_classes(loads: list[tuple[Any, Any]]) -> bool:
    """Classes never overlap. They adjoin, or are equally wide where empty ones are left out."""
    gaps = [low - below for (below, _), (_, low) in pairwise(sorted(set(loads)))]
    widths = {round(high - low, 6) for high, low in loads}
    return min(gaps, default=-1) >= 0 and (0 in gaps or len(widths) == 1)


def work_out_loads(body: Body, columns: Columns) -> None:
    """Replaces the load columns by `s_max` and `s_min` in a spectrum, or `stress` and `ratio` in a log."""
    given = {key: columns.pop(key) for key in (*LOAD_KEYS, "from", "to", "area") if key in columns}
    given = {key: cells for key, cells in given.items() if any(cell is not None for cell in cells)}
    for ratio in (ratio_in(meaning) for _, meaning in body.layout.told):
        if ratio is not None and set(given.setdefault("R", [ratio] * len(body.entries))) - {ratio, None}:
            raise Refusal(_TWO_RATIOS.format(ratio=ratio))
    for key in given.keys() & {"R", "area"}:
        # Written once for all rows.
        if len(stated := set(given[key]) - {None}) == 1:
            given[key] = [*stated] * len(body.entries)
    loads: list[tuple[float | None, float | None]] = []
    for position, row in enumerate(body.entries):
        cells = {key: cell for key, column in given.items() if isinstance(cell := column[position], float)}
        knowns = _knowns(cells)
        solved = _solved(body, row, knowns)
        if solved and body.layout.rows_are == "spectrum":
            loads.append(solved)
        elif solved:
            loads.append((solved[0], cells.get("R", _rounded(solved[1] / solved[0]))))
        else:
            loads.append(_part_of_a_load(body, row, given, knowns, columns["cycles"][position] is not None))
    if "from" in given and _are_like_classes(loads):
        body.doubts.append(_LIKE_CLASSES)
    keys = ("s_max", "s_min") if body.layout.rows_are == "spectrum" else ("stress", "ratio")
    for key, values in zip(keys, zip(*loads, strict=True), strict=True):
        if any(value is not None for value in values):
            columns[key] = list(values)


def _part_of_a_load(
    body: Body, row: Row, given: Columns, knowns: list[_Known], tested: bool
) -> tuple[float | None, float | None]:
    """A specimen may have a maximum alone or a ratio alone, if the file gives no more for any other."""
    levels = [known for known in knowns if known.key != "R"]
    maxima = [known.value for known in levels if known.key.startswith("max")]
    is_spectrum = body.layout.rows_are == "spectrum"
    if levels and (is_spectrum or not maxima) and len(given.keys() - {"area"}) == 1:
        index = body.at[levels[0].key]
        # The option replaces any other for this column, so it must repeat the unit that one gave.
        header, place = body.table.headers[index], body.table.place(index)
        raise row.refusal(_ONLY_ONE, **(place | {"key": header.text} if header.certainty == TOLD else place))
    others_have_more = any(not key.startswith(("max", "area")) for key in given)
    ratio = next((known.of_max for known in knowns if known.key == "R"), None)
    short = (levels and others_have_more) or (not levels and body.layout.needs_load)
    if (tested and short) or is_spectrum:
        raise row.refusal(_BLANK)
    if maxima and max(maxima) - min(maxima) > _TOLERANCE * abs(maxima[0]):
        place = body.table.place(body.at[levels[-1].key])
        raise row.refusal(_DISAGREE, high=maxima[0], low=maxima[0], **place)
    return (_rounded(maxima[0]) if maxima else None), ratio
