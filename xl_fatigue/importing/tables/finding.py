"""The one table of a file: by the names in its header or, failing that, by where its numbers are."""

import re
from collections.abc import Sequence
from itertools import chain, pairwise

from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.grids.grid import MOST_TITLE_ROWS, Grid, is_number, number_in
from xl_fatigue.importing.tables.by_names import candidates, why_none
from xl_fatigue.importing.tables.by_numbers import Block, block_in, settled
from xl_fatigue.importing.tables.channels import may_be_history
from xl_fatigue.importing.tables.table import Table, listed
from xl_fatigue.importing.vocabulary.layouts import HISTORY, Layout
from xl_fatigue.importing.vocabulary.told import history_names
from xl_fatigue.text import Refusal, Text

_AXIS = "range|amplitude|mean|from|to|max|min|peak|valley|幅值?|均值|平均|范围|变程|峰值?|谷值?"
_TWO_AXES = re.compile(f"{pattern(_AXIS)}.*{pattern(_AXIS)}|.*\\\\")

_SHEETS = Text(
    "Several sheets hold data that could be imported. Add one of these options: {options}.",
    "有多个工作表含有可导入的数据。请加上以下选项之一：{options}。",
)
_SHEET = Text('--sheet "{sheet}"', '--sheet "{sheet}"')
_ONE_OR_TWO = Text(
    'The line "{row}" may be one number or several, and no header says which. Put a header above the '
    'numbers: one name, such as "stress (MPa)", if each line is one number, or else a name for each column.',
    "“{row}”可能是一个数，也可能是几个数，而没有表头可供判断。请在数字上方加上表头："
    "若每行是一个数，只写一个名称，如“应力(MPa)”；否则请写出每一列的名称。",
)
_OR_HISTORY = Text(
    '{why} If the file is a load history, add --column "HEADER=history" instead.',
    '{why}若该文件是载荷历程，请改为加上 --column "表头=载荷历程"。',
)
_MATRIX = Text(
    "This is the top of a matrix of counts, such as a range-mean matrix, which cannot be imported. List its "
    'cells as rows, under headers such as "range (MPa)", "mean (MPa)" and "cycles".',
    "此处是计数矩阵（如变程-均值矩阵）的首行，无法直接导入。请把矩阵的每一格列为一行，"
    "表头可写“应力范围(MPa)”“平均应力(MPa)”和“次数”。",
)


def _refuse_several_sheets(tables: list[Table]) -> None:
    if tables[1:] and tables[0].grid.sheet is not None:
        options = listed(_SHEET.format(sheet=table.grid.sheet) for table in tables)
        raise Refusal(_SHEETS.format(options=options))


def _refuse_matrix(grid: Grid) -> None:
    """Its top row holds the classes of one axis, beside a corner that is blank or names both axes."""
    for row, below in pairwise(grid.rows[:MOST_TITLE_ROWS]):
        corner = str(row.cells.get(min(below.cells), ""))
        classes = [number_in(cell) for index, cell in row.cells.items() if index > min(below.cells)]
        # Columns that are numbered 0, 1, 2 are channels.
        is_axis = classes[1:] and None not in classes and classes[:2] not in ([0, 1], [1, 2])
        if is_axis and (_TWO_AXES.search(words(corner)) if corner else classes[2:]):
            raise row.refusal(_MATRIX)
        if is_number(corner):
            return


def _candidates(grid: Grid, layout: Layout) -> list[Table]:
    tables = candidates(grid, layout)
    # Only --column can name the columns of a table that has no header.
    block = block_in(grid, layout) if layout.told else None
    return (
        [*tables, block.table] if block and not (block.table.titles or block.may_be_one_column()) else tables
    )


def _best(by_grid: list[list[Table]]) -> Table | None:
    bests = [max(tables, key=Table.merit) for tables in by_grid if tables]
    bests = [table for table in bests if table.has_numbers()] or bests
    _refuse_several_sheets(bests)
    return bests[0] if bests else None


def _by_names(by_grid: list[list[Table]]) -> Table | None:
    whole = _best([[table for table in tables if not table.missing()] for tables in by_grid])
    # Readings that stand side by side have no column of specimens. The next step tells.
    return whole or _best(
        [[t for t in tables if t.layout.rows_are == "readings" and t.has_numbers()] for tables in by_grid]
    )


def find_table(grids: list[Grid], layouts: Sequence[Layout]) -> Table | Block:
    """A `Block` is a load history."""
    history = layouts[-1] if layouts[-1].columns is HISTORY.columns else None
    is_told = bool(history and history_names(history))
    grids = [settled(grid, layouts[-1]) for grid in grids]
    for layout in layouts[:-1] if history else layouts:
        by_grid = [_candidates(grid, layout) for grid in grids]
        if not (is_told and layout.rows_are == "spectrum") and (table := _by_names(by_grid)):
            if history and not table.titles:
                _refuse_matrix(table.grid)
            return table
    for grid in grids if history else ():
        _refuse_matrix(grid)
    why = why_none(grids, list(chain(*by_grid)), layout)
    if history and not is_told and set(layout.told) - set(history.told):
        history = None
    found = [
        block for grid in grids if (history or layout.told) and (block := block_in(grid, history or layout))
    ]
    for block in filter(Block.may_be_one_column, found):
        raise block.table.header_row.refusal(_ONE_OR_TWO, row=block.as_written(block.table.header_row))
    if not (history and found):
        raise Refusal(why)
    if not (is_told or any(map(may_be_history, found))):
        raise Refusal(_OR_HISTORY.format(why=why))
    found = [block for block in found if block.table.told] or found
    _refuse_several_sheets([block.table for block in found])
    return found[0]
