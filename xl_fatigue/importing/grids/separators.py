"""What separates the columns of a text. Only the shape of its lines decides, never what a header says."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from xl_fatigue.importing.grids.grid import is_value, number_in

SPACES = " "
# Columns that tabs or runs of spaces line up. A single space is then part of a cell.
GAPS = "  "
# For a file of one column, whose commas and spaces are inside its numbers.
NO_SEPARATOR = "\x1f"
_MARKS = ("\t", ";", "|", ",", "，", "；")
_GAP = re.compile(r"\s*[\t\u3000]\s*|\s{2,}")
_SAMPLE = 7
_QUOTED_BETWEEN_SPACES = re.compile(r'(?<!\S)"[^"]*"(?!\S)')
# It has a letter, and no number such as 181,250 that a comma would disguise as two words.
_MAY_BE_HEADER = re.compile(r"(?!.*(?<![\w.])\d+,\d).*[^\W\d_]")
_FOOTNOTE = re.compile(r"\W*[^\W\d]+ ?[:：]")
# A name in a header: a word with its unit, such as "root (MPa)"; all between two gaps; or all up to a unit.
_NAMES = (r"[^\W\d][^ \t(\[]* ?[(\[].*?[)\]]|[^ \t]+", r"[^ \t]+(?: [^ \t]+)*", r"\S.*?(?:[)\]]|$)")


def split(lines: Iterable[str], separator: str, strict: bool = False) -> Any:
    """A reader of the csv module."""
    if separator == GAPS:
        lines = (_GAP.sub("\t", line.strip()) + "\n" for line in lines)
    elif separator == SPACES:
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    delimiter = "\t" if separator == GAPS else separator
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _cells(line: str, separator: str) -> list[str]:
    if separator in _MARKS:
        line = _QUOTED_BETWEEN_SPACES.sub(lambda quoted: quoted[0].replace(separator, "."), line)
    return [cell.strip() for cell in next(split([line[:10_000]], separator), [])]


def _is_data(line: str) -> bool:
    spaced = _cells(line, SPACES)
    cells = (cell for mark in _MARKS if mark in line for cell in _cells(line, mark))
    is_marked = any(map(is_value, cells)) or is_value(line.strip(' "\n'))
    return is_marked or 4 * sum(map(is_value, spaced)) >= len(spaced)


def _digits(texts: list[str]) -> int:
    return len(re.findall(r"\d", "".join(texts)))


def _sample(lines: list[str]) -> list[str]:
    """The end of the table: of the last run of lines with numbers that is more than a footnote."""
    runs = [list(run)[-_SAMPLE:] for is_data, run in groupby(filter(str.strip, lines), _is_data) if is_data]
    most = max(map(_digits, runs), default=0)
    run = next((run for run in reversed(runs) if 3 * _digits(run) >= most), [])
    return [line for line in run if not _FOOTNOTE.match(line)] or run


class _Trial:
    """The lines of data, and the header above them, as one separator splits them."""

    def __init__(self, lines: list[str], sample: list[str], separator: str) -> None:
        self.separator = separator
        rows = {line: _cells(line, separator) for line in sample}
        self.rows = [rows[line] for line in sample if rows[line][1:] and any(map(is_value, rows[line]))]
        widths = Counter(len(row) for row in reversed(self.rows))
        self.width, self.alike = max(widths.items(), key=lambda pair: pair[1], default=(0, 0))
        last = max((lines.index(line) for line in sample if len(rows[line]) == self.width), default=0)
        above = (
            _names(line, self.width) if separator == SPACES and '"' not in line else _cells(line, separator)
            for line in lines[last::-1]
            if _MAY_BE_HEADER.match(line)
        )
        self.header = next((cells for cells in above if not any(map(is_value, cells))), [])
        # Separators at the end of a line may be left out.
        size = len(self.header)
        self.has_header = any(size == len(row) or row[size:] == [""] for row in self.rows)
        self.digits = _digits([cell for row in self.rows for cell in row if is_value(cell)])
        self.rows_of_values = sum(all(map(is_value, filter(None, row))) for row in self.rows)

    def merit(self) -> tuple[int, ...]:
        return len(self.rows), self.rows_of_values, self.has_header, self.digits, len(self.header)


def _by_spaces(gaps: _Trial, spaces: _Trial) -> _Trial:
    # "Coupon 101" between two gaps is one cell, but "150 0.06" is two.
    joined = [cell for row in gaps.rows for cell in row if " " in cell]
    are_cells = all(is_value(cell) or not all(map(is_value, cell.split())) for cell in joined)
    is_lined_up = gaps.alike >= spaces.alike and (gaps.has_header or not spaces.has_header)
    return gaps if is_lined_up and are_cells and (joined or not spaces.has_header) else spaces


def _chosen(lines: list[str], sample: list[str]) -> _Trial:
    """Spaces separate the columns only where no mark does."""
    mark = max((_Trial(lines, sample, mark) for mark in _MARKS), key=_Trial.merit)
    gaps = _Trial(lines, sample, GAPS)
    # Under "stress, MPa", the commas of 355,183 line up too, but they leave the gaps inside the cells.
    is_lined_up = gaps.has_header and gaps.alike >= mark.alike > 0 and gaps.digits >= mark.digits
    if mark.separator == "," and is_lined_up and all(any(map(_GAP.search, row)) for row in mark.rows):
        return gaps
    spaced = _by_spaces(gaps, _Trial(lines, sample, SPACES))
    if not mark.has_header and spaced.alike >= len(mark.rows) > 0:
        # Tabs may only line up the columns, and in "0 10,5" the comma is a decimal mark.
        is_padding = mark.separator == "\t" and spaced.separator == GAPS and spaced.has_header
        keeps_numbers = spaced.digits >= mark.digits and spaced.rows_of_values >= len(mark.rows)
        is_decimal = keeps_numbers or (
            spaced.has_header and (spaced.digits > mark.digits or not mark.header[1:])
        )
        if is_padding or (mark.separator == "," and is_decimal):
            return spaced
    unspaced = sum(len(line.split()) == 1 for line in sample)
    return mark if max(len(mark.rows) + 2 * mark.has_header, unspaced) >= spaced.alike else spaced


def _names(header: str, width: int, is_lower_tier: bool = False) -> list[str]:
    """The names in a header that only spaces divide: as many as there are columns, if that can be."""
    forms = (r"[^ \t]+", *_NAMES) if is_lower_tier else _NAMES
    ways = [re.findall(form, text.strip()) for text in (header, header.lstrip("#% ")) for form in forms]
    return next((names for names in ways if len(names) == width), ways[0])


def _squared(lines: list[str], chosen: _Trial) -> Iterator[str]:
    """Quotes the names that have spaces in them, and puts tabs into a line that was typed without them."""
    names: list[str] = []
    shapes = [list(map(is_value, row)) for row in chosen.rows]
    for line in lines:
        if '"' not in line and (chosen.separator == SPACES or "\t" not in line.strip()):
            names = _names(line, chosen.width, is_lower_tier=len(names) == chosen.width)
            is_header = len(names) == chosen.width and not (chosen.has_header or any(map(is_value, names)))
            if _FOOTNOTE.match(line) and not _FOOTNOTE.match(chosen.rows[0][0]):
                line = f'"{line.strip()}"\n'
            elif chosen.separator == SPACES or is_header or list(map(is_value, names)) in shapes:
                line = chosen.separator.join(f'"{name}"' for name in names) + "\n"
        yield line


def separated(lines: list[str]) -> dict[str, list[str]]:
    """The separator of a text that begins with these lines, with the lines made ready for it.

    No shape tells whether 19,9 or 181 250 is one number or two. NO_SEPARATOR then comes as a second choice.
    """
    sample = _sample(lines)
    chosen = _chosen(lines, sample)
    is_spaced = chosen.separator in (SPACES, "\t") and chosen.rows
    choices = {chosen.separator: list(_squared(lines, chosen)) if is_spaced else lines}
    if 2 * sum(number_in(_cells(line, NO_SEPARATOR)[0]) is not None for line in sample) > len(sample):
        choices[NO_SEPARATOR] = lines
    return choices
