"""Which column of a load history is the stress to count."""

import re

from xl_fatigue.importing.grids.grid import FIRST_ROWS
from xl_fatigue.importing.tables.by_numbers import Block
from xl_fatigue.importing.tables.channels import channels_of, is_stress
from xl_fatigue.importing.tables.table import listed
from xl_fatigue.importing.vocabulary.headers import inconvertible
from xl_fatigue.importing.vocabulary.layouts import LOAD_HISTORY
from xl_fatigue.text import Text

_WHICH = Text(
    "The file seems to be a load history, but it does not say which column is the stress to count. Add one "
    "of these options: {options}.",
    "该文件像是载荷历程，但未表明应对哪一列应力计数。请加上以下选项之一：{options}。",
)
_OPTION = Text('--column "{name}=history"', '--column "{name}=载荷历程"')
_NO_HEADER = Text(
    "The numbers have no header, so it is not clear what the columns hold. If they are a spectrum, name each "
    'column by its letter, as in --column "LETTER=cycles". If one column is a load history, add the option '
    "for it: {options}.",
    "数字上方没有表头，无法确定各列的含义。若是载荷谱，请按列字母逐列指明，"
    '如 --column "列字母=循环次数"；若某一列是载荷历程，请加上对应的选项：{options}。',
)


def may_be_counts(block: Block, index: int) -> bool:
    title = block.table.whole_title(index)
    has_unit = re.search(r"[(（\[]", title) or inconvertible(title, "stress")
    return not has_unit and min(block.table.numbers(index), default=-1) >= 0


def stress_column(block: Block) -> int:
    table, channels = block.table, channels_of(block)
    told = [index for index in sorted(table.told & table.headers.keys()) if is_stress(table, index)]
    stresses = [index for index in table.headers if is_stress(table, index)]
    # An empty column of stresses is a fault, unless there is another.
    stresses = [index for index in stresses if index in channels] or stresses
    possible = [index for index in channels if not inconvertible(table.whole_title(index), "stress")]
    found = told or stresses or possible or channels or block.columns[-1:]
    # With no header, a short column that rises beside positive numbers may be the bins of a histogram.
    may_be_bins = (
        not (told or table.titles or len(block.columns) == 1 or block.has_moments(block.columns[0]))
        and len(table.grid.rows) < FIRST_ROWS
        and may_be_counts(block, found[0])
    )
    if len(found) == 1 and not may_be_bins and (told or found[0] not in table.told):
        return found[0]
    if told[1:]:
        raise table.two_columns(told[0], told[1], LOAD_HISTORY)
    offered = [index for index in found if not block.rises(index)] or found
    options = listed(_OPTION.format(name=table.name(index)) for index in offered)
    raise table.header_row.refusal(_WHICH if table.titles else _NO_HEADER, options=options)
