"""Whether a block of numbers may be a load history, and which of its columns are clocks."""

import re
from itertools import pairwise

from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.tables.by_numbers import Block
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.headers import WEAK, inconvertible, recognise
from xl_fatigue.importing.vocabulary.layouts import LOAD_HISTORY, LOAD_KEYS, SPECTRUM

TIME_NAME = re.compile(pattern("time( stamp)?|date( time)?|seconds?|时间|时刻|日期"))
# These are names of a clock only if the column never falls.
SHORT_TIME_NAME = re.compile(pattern("t|(s|sec|ms)$"))
SERIAL_NAME = re.compile(pattern("index|point|sample|step|no|#|序号|点号"))
_OF_A_SPECTRUM = re.compile(pattern("max|min|range|amplitude|mean|cycles?|count|life|最[大小]|幅|次数|寿命"))
OTHER_QUANTITY = re.compile(pattern("pressure|modulus|ratio|rate|intensity|压[力强]|[油液气]压|模量|应力比"))


def is_time(block: Block, index: int) -> bool:
    """Whether its cells or its header say that it holds times."""
    is_named = TIME_NAME.search(words(block.table.whole_title(index))) and not is_stress(block.table, index)
    return block.has_moments(index) or bool(is_named)


def is_clock(block: Block, index: int, *names: re.Pattern[str]) -> bool:
    title, numbers = words(block.table.whole_title(index)), block.table.numbers(index)
    if block.has_moments(index) or (not title and index == block.columns[0] != block.columns[-1]):
        return block.rises(index)
    is_named = TIME_NAME.search(title) or any(name.match(title) for name in names)
    return bool(is_named) and len(set(numbers)) > 1 and all(a <= b for a, b in pairwise(numbers))


def channels_of(block: Block) -> list[int]:
    """The columns of numbers that are no times, and that --column has given no other meaning."""
    free = [index for index in block.columns if index not in block.table.told]
    return [i for i in free if not (is_time(block, i) or is_clock(block, i, SHORT_TIME_NAME, SERIAL_NAME))]


def is_stress(table: Table, index: int) -> bool:
    header = table.headers.get(index)
    return bool(header and header.column is LOAD_HISTORY and not OTHER_QUANTITY.search(words(header.text)))


def may_be_history(block: Block) -> bool:
    """Not if a header belongs to a spectrum, which must never pass for a history."""
    for index in channels_of(block):
        title = block.table.whole_title(index)
        header = recognise((title,), SPECTRUM.columns)
        is_known = header and (header.column.key in (*LOAD_KEYS, "from", "cycles") and not header.unknown)
        if header and is_known and (header.certainty != WEAK or len(block.columns) > 1):
            return False
        if _OF_A_SPECTRUM.search(words(title)) and not inconvertible(title, "stress"):
            return False
    return True
