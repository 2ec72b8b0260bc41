"""Ranges that are read together, row for row: lives and statuses, spectra, histories, readings."""

from collections.abc import Callable, Hashable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xl_fatigue.cells.arguments import Arguments, refuse_mismatch
from xl_fatigue.cells.errors import TOO_LITTLE_DATA, UNREADABLE, Refused
from xl_fatigue.cells.numbers import is_blank, tidy
from xl_fatigue.cells.ranges import Numbers, Range, may_be_header
from xl_fatigue.cells.status import read_status, status_word
from xl_fatigue.method.checks import Array, Flags, Unreadable
from xl_fatigue.method.eifs.crack import TWO_READINGS, name_text, specimen_words
from xl_fatigue.text import Text

Columns: TypeAlias = dict[str, Any]
TableReader: TypeAlias = Callable[[Arguments], Columns]

HALF_ROW = Text(
    "is blank, but the rest of its row is filled in. Complete the row, or clear it.",
    "为空，但同一行的其他项已填写。请补全或清空该行。",
)
TEXT_IN_ROW = Text(
    "is not a number, but the rest of its row is data. Enter a number, or clear the row.",
    "不是数字，但同一行的其他项是数据。请输入数字，或清空该行。",
)
_CONTRADICTION = Text(
    "is marked as a runout, but its status says failed. Correct the life or the status.",
    "标记为越出，但其状态为破坏。请改正寿命或状态。",
)
_TOTAL = Text(
    "is the sum of all the other lives, so it looks like a total. Select the lives without the total.",
    "等于其余所有寿命之和，像是合计值。请只选寿命，不要选合计行。",
)
_GAP = Text(
    "is a gap inside the load history. Enter the missing load. If none is missing, delete the row.",
    "是载荷历程中间的空缺。请补上载荷值；若并无缺漏，则删除该行。",
)
_ONE_LINE = Text(
    "has several rows and several columns, so the order of its values is unclear. "
    "Select one column or one row.",
    "是多行多列区域，顺序不明确。请只选一列或一行。",
)
_NOTHING_ABOVE = Text(
    "is blank, and there is no entry above it to repeat. Fill it in on the row of the first reading.",
    "为空，且其上方没有可沿用的值。请在第一个判读值所在行填写。",
)
_NOT_A_NAME = Text(
    "is not a name or a number. The spreadsheet may have changed it into a date. Enter it again as text.",
    "不是名称或数字，可能已被转成日期。请按文本重新输入。",
)


def _refuse_gaps(cells: Range, numbers: Numbers, needed: Flags) -> None:
    for index in np.flatnonzero(needed & np.isnan(numbers.values))[:1].tolist():
        if index in numbers.headers:
            raise Refused(cells.error(UNREADABLE, TEXT_IN_ROW, index))
        raise Refused(cells.error(TOO_LITTLE_DATA, HALF_ROW, None if cells.is_single else index))


def _column(given: Arguments, name: str, first: Range) -> Numbers:
    """A column that pairs with `first`. A lone value stands for every row."""
    numbers = given.numbers(name)
    numbers.refuse_problems()
    if given[name].is_single:
        return Numbers(np.full(len(first), numbers.values[0]))
    refuse_mismatch(first, given[name])
    return numbers


def _keep(given: Arguments, rows: Flags, columns: Columns) -> Columns:
    kept = rows.nonzero()[0]
    given.kept |= dict.fromkeys(columns, kept)
    if kept.size == rows.size:
        return columns
    return {name: column[kept] for name, column in columns.items()}


def _is_title(statuses: Range, index: int) -> bool:
    """Such a column is often called "failed". That is its title unless the word is a status below it too."""
    return [
        row
        for row, cell in enumerate(statuses.cells)
        if isinstance(cell, str) and tidy(cell).casefold() == "failed"
    ] == [index]


def _refuse_total(cells: Range, lives: Array) -> None:
    """A whole column often ends in its own SUM, which would pass for one very long life."""
    if lives.size < 4:
        return
    longest = float(lives[lives.argmax()])
    # Round or repeated figures add up to one another by chance.
    if (
        abs(np.add.reduce(lives) - 2 * longest) < 1e-12 * longest
        and (lives % 100).any()
        and longest > 1e4
        and np.unique(lives).size > 3
    ):
        raise Refused(cells.error(UNREADABLE, _TOTAL, value=longest))


def _apply_statuses(lives: Range, numbers: Numbers, statuses: Range, failed: Flags) -> None:
    """Clear `failed` for survivors, and blank the lives of invalid specimens."""
    refuse_mismatch(lives, statuses)
    if statuses.types <= {float, int, bool} and not (numbers.headers or numbers.survivors):
        distinct = set(statuses.cells)
        if distinct <= {0, 1}:
            failed[:] = statuses.cells
            return
    statuses.refuse_error_cells()
    leading = True
    for index, (cell, life) in enumerate(zip(statuses.cells, numbers.values.tolist(), strict=True)):
        no_life = life != life and index not in numbers.problems
        leading = leading and no_life
        if cell is None:
            continue
        if leading and (may_be_header(cell) or (index in numbers.headers and _is_title(statuses, index))):
            continue
        try:
            status = read_status(cell)
        except Unreadable as why:
            raise Refused(statuses.error(UNREADABLE, why.text, index)) from None
        if status == "invalid":
            numbers.values[index] = np.nan
            numbers.problems.pop(index, None)
        elif status and index in numbers.headers:
            raise Refused(lives.error(UNREADABLE, TEXT_IN_ROW, index))
        # A bare 1 or 0 beside a blank is a filled-down formula; a word says that a count is missing.
        elif no_life and status_word(cell) in ("failed", "runout"):
            raise Refused(lives.error(TOO_LITTLE_DATA, HALF_ROW, index))
        elif status == "failed" and index in numbers.survivors:
            raise Refused(lives.error(UNREADABLE, _CONTRADICTION, index))
        elif status in ("runout", "running"):
            failed[index] = False


def lives_of(lives: str = "lives", failed: str = "failed", beside: tuple[str, ...] = ()) -> TableReader:
    """Lives with their statuses, and columns `beside` them that every life needs a value in."""

    def read(given: Arguments) -> Columns:
        cells = given[lives]
        cells.refuse_error_cells()
        numbers = cells.numbers("life", survivors=True)
        broken = np.empty(len(cells), dtype=bool)
        broken.fill(True)
        if numbers.survivors:
            broken[list(numbers.survivors)] = False
        if given.raw.get(failed) is not None:
            if len(given[failed]) > 1 or not given[failed].is_empty:
                _apply_statuses(cells, numbers, given[failed], broken)
            given[failed].refuse_masked(np.isfinite(numbers.values))
        numbers.refuse_problems()
        rows = np.isfinite(numbers.values)
        columns = {lives: numbers.values, failed: broken}
        for name in beside:
            column = _column(given, name, cells)
            _refuse_gaps(given[name], column, rows)
            for index in numbers.headers:
                if not given[name].is_single and np.isfinite(column.values[index]):
                    raise Refused(cells.error(UNREADABLE, TEXT_IN_ROW, index))
            columns[name] = column.values
        kept = _keep(given, rows, columns)
        _refuse_total(cells, kept[lives])
        return kept

    return read


def list_of(name: str, *, survivors: bool = False) -> TableReader:
    """The numbers of one range, less its blanks."""

    def read(given: Arguments) -> Columns:
        numbers = given[name].numbers(given.parameters[name].quantity, survivors=survivors)
        numbers.refuse_problems()
        return _keep(given, np.isfinite(numbers.values), {name: numbers.values})

    return read


def rows_of(*names: str, measured: str | None = None) -> TableReader:
    """Columns in which a row is whole or blank. With `measured`, a row without that value is a gap."""

    def read(given: Arguments) -> Columns:
        ranges = [name for name in names if not given[name].is_single] or list(names)
        columns = {name: _column(given, name, given[ranges[0]]) for name in names}
        rows = np.any([np.isfinite(columns[name].values) for name in ranges], axis=0)
        if measured:
            gaps = np.isnan(columns[measured].values)
            gaps[list(columns[measured].headers)] = False
            rows &= ~gaps
        for name, column in columns.items():
            _refuse_gaps(given[name], column, rows)
        return _keep(given, rows, {name: column.values for name, column in columns.items()})

    return read


def history(given: Arguments) -> Columns:
    cells = given["history"]
    if cells.is_block:
        raise Refused(cells.error(UNREADABLE, _ONE_LINE))
    columns = list_of("history")(given)
    kept = given.kept["history"]
    for step in np.flatnonzero(np.diff(kept) > 1)[:1]:
        raise Refused(cells.error(UNREADABLE, _GAP, int(kept[step]) + 1))
    return columns


def _name_in(cells: Range, index: int) -> Hashable:
    cell = cells.cells[index]
    if error := cells.passed_on(index):
        raise Refused(error)
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return float(cell)
    raise Refused(cells.error(UNREADABLE, _NOT_A_NAME, index))


def _names(cells: Range) -> list[Hashable | None]:
    """Each cell's specimen. M1, m1 and Ｍ１ are one specimen, called by the form that came first."""
    first_forms: dict[str, Hashable] = {}
    names: list[Hashable | None] = []
    for index, cell in enumerate(cells.cells):
        if index and type(cell) is str and cell == cells.cells[index - 1]:
            names.append(names[-1])
        elif is_blank(cell):
            names.append(None)
        else:
            name = _name_in(cells, index)
            names.append(first_forms.setdefault(tidy(name_text(name)).casefold(), name))
    return names


def _filled_down(cells: Range, written: Flags, kept: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each cell, the nearest one at or above it in which something is written."""
    source = np.maximum.accumulate(np.where(written, np.arange(written.size), -1))
    for index in kept[source[kept] < 0][:1].tolist():
        raise Refused(cells.error(TOO_LITTLE_DATA, _NOTHING_ABOVE, None if cells.is_single else index))
    return source


def readings(given: Arguments) -> Columns:
    """The (specimen, stress, t, a) table, with specimen and stress filled downward."""
    first = given["t"]
    refuse_mismatch(first, given["a"])
    if first.is_block:
        raise Refused(first.error(UNREADABLE, _ONE_LINE))
    columns = rows_of("t", "a", measured="a")(given)
    kept = given.kept["t"]
    names, stresses = _names(given["specimen"]), _column(given, "stress", first)
    if given["specimen"].is_single:
        names *= len(first)
    else:
        refuse_mismatch(first, given["specimen"])
    for name in ("specimen", "stress"):
        given[name].refuse_masked(np.isfinite(given.numbers("a").values))
    titles = stresses.headers | given.numbers("t").headers | given.numbers("a").headers
    for index in titles.intersection(kept.tolist()):
        raise Refused(given["stress"].error(UNREADABLE, TEXT_IN_ROW, index))
    named = np.array([name is not None for name in names], dtype=bool)
    named[: max(titles, default=-1) + 1] = False
    name_at = _filled_down(given["specimen"], named, kept)
    stress_at = _filled_down(given["stress"], np.isfinite(stresses.values), kept)
    specimen, stress = [names[row] for row in name_at[kept].tolist()], stresses.values[stress_at[kept]]
    # A specimen that is named but has no reading would otherwise vanish.
    read = {*zip(specimen, stress.tolist(), strict=True), *specimen}
    unread = np.setdiff1d(np.flatnonzero(named), kept) if kept.size else kept
    for index in unread.tolist():
        load = stresses.values[stress_at[index]].item()
        if ((names[index], load) if stress_at[index] == index else names[index]) not in read:
            why = TWO_READINGS.format(who=specimen_words(names[index], load))
            raise Refused(given["specimen"].refusal(TOO_LITTLE_DATA, why, index))
    given.kept |= {"specimen": name_at[kept], "stress": stress_at[kept]}
    return columns | {"specimen": specimen, "stress": stress}
