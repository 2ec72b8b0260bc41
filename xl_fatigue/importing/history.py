"""A raw load history: one column of stresses, perhaps beside its times, counted into a spectrum."""

import re
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import numpy as np

from xl_fatigue.cells.units import pattern, unit_of, words
from xl_fatigue.importing.layouts import Layout
from xl_fatigue.importing.reader import Entries, is_workbook, start_of
from xl_fatigue.importing.sources.delimited import decodings
from xl_fatigue.importing.sources.grid import column_letter, shown
from xl_fatigue.importing.sources.sheets import sheet_lines
from xl_fatigue.importing.told import HISTORY, is_named
from xl_fatigue.method.checks import Array
from xl_fatigue.method.dfr.condensing import condensed
from xl_fatigue.method.dfr.counting import spectrum_count
from xl_fatigue.text import Refusal, Text

MOST_POINTS = 1_000_000
_MOST_BYTES = 60_000_000
_MOST_TITLE_LINES = 100
# More rows than this make a workbook slow.
_MOST_EXACT_ROWS = 2000
_PADDING = ",; \t"
_PLAIN = str.maketrans("０１２３４５６７８９．－−", "0123456789.--")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|\.\d+)([eE][+-]?\d+)?")
_CLOCK = re.compile(pattern("t|time|index|point|sample|step|no|时间|时刻|序号|点号"))
_STRESS = re.compile(pattern("stress|σ|sigma|mpa|ksi|psi|gpa|应力"))
_NO_HISTORY = re.compile(pattern("max|min|range|amplitude|mean|cycles?|count|life|最[大小]|幅|次数|寿命"))

_TOO_LONG = Text(
    "The load history is too long: the limit is {most} points. Split it.",
    "载荷历程过长：上限为 {most} 个点。请拆分。",
).format(most=MOST_POINTS)
_BAD_LINE = Text(
    'line {line}: "{text}" does not fit the load history, whose lines each have {count} plain numbers.',
    "第 {line} 行：“{text}”不符合载荷历程的格式（每行 {count} 个纯数字）。",
)
_FLAT = Text("The load history needs at least two different loads.", "载荷历程至少需要两个不同的载荷值。")
_UNIT = Text(
    'The load history "{header}" is in {unit}, which is no stress. Convert it to MPa.',
    "载荷历程“{header}”的单位是 {unit}，不是应力。请换算为 MPa。",
)
_COUNTED = Text(
    "The spectrum was counted from a load history of {points} points, from {low:g} to {high:g} MPa (column "
    "{letter}, multiplied by {factor:g}). The whole history is one block, which repeats. Rainflow counting "
    "by "
    "ASTM E1049, from the highest peak round to it, gave {cycles:g} cycles in {rows} rows.",
    "载荷谱由 {points} 个点的载荷历程计数得到，范围 {low:g} 至 {high:g} MPa（{letter} 列，已乘以 "
    "{factor:g}）。"
    "整个历程为一个重复的谱块。按 ASTM E1049 雨流法从最高峰起计数，得 {cycles:g} 个循环，共 {rows} 行。",
)
_CONDENSED = Text(
    "They were condensed to {rows} rows on a grid of amplitude and mean, which can only raise the damage. It "
    "rose "
    "by {rise:.2%} at most, in aluminium or titanium at scale 1.",
    "已按幅值和均值网格压缩为 {rows} 行，损伤只会增大：对铝合金或钛合金、应力系数为 1 时，最多增大 "
    "{rise:.2%}。",
)
_ASSUMED = Text(
    'The load history ("{header}") states no unit, and was taken as stress in MPa. Check that it is.',
    "载荷历程（“{header}”）未标明单位，已按应力（MPa）导入。请核对是否如此。",
)
_GAPS = Text(
    "The load history has blank lines, which were passed over. Check that no peak is missing.",
    "载荷历程中有空行，已跳过。请核对是否漏掉了峰谷值。",
)
_AROUND = Text('Above the load history: "{text}".', "载荷历程上方：“{text}”。")


def _fields(line: str, separator: str | None) -> list[str]:
    return [field.strip(' "') for field in line.strip().rstrip(",;").split(separator)]


def _column(headers: list[str], first_rows: list[list[str]], layout: Layout) -> tuple[int, str] | None:
    """Which column is the history, and the words that may give its unit.

    A spectrum must never pass for one.
    """
    width = len(first_rows[0])
    for name, meaning in layout.told:
        if words(meaning).split(" ")[0] in HISTORY:
            named = [index for index, header in enumerate(headers) if is_named(name, (header,))]
            named += [index for index in range(width) if column_letter(index) == name]
            return (named[0], " ".join([*headers[named[0] :][:1], meaning])) if named else None
    if layout.told or width > 2 or any(_NO_HISTORY.search(words(header)) for header in headers):
        return None
    if width == 2:
        times = [float(row[0].replace(",", ".")) for row in first_rows]
        is_clock = _CLOCK.match(words(headers[0])) if headers else len(times) > 20
        if not is_clock or any(later <= earlier for earlier, later in pairwise(times)):
            return None
    return width - 1, headers[-1] if headers else ""


def _loads(lines: list[str], start: int, separator: str | None, width: int, index: int) -> Array:
    loads = np.empty(len(lines) - start)
    count = 0
    for number, line in enumerate(lines[start:], start + 1):
        fields = line.rstrip(_PADDING).split(separator)
        if not line.strip(_PADDING):
            continue
        try:
            loads[count] = float(fields[index].strip('"').replace(",", "." if separator else ","))
        except (ValueError, IndexError):
            fields = []
        if len(fields) != width or not abs(loads[count]) < 1e300:
            raise Refusal(_BAD_LINE.format(line=number, text=shown(line), count=width))
        count += 1
    if count > MOST_POINTS:
        raise Refusal(_TOO_LONG)
    return loads[:count]


def read_history(layout: Layout, path: Path, sheet: str | None) -> Entries | None:
    """None if the file is not a history."""
    if is_workbook(path):
        lines = sheet_lines(path, sheet)
    elif len(content := start_of(path, _MOST_BYTES)) > _MOST_BYTES:
        raise Refusal(_TOO_LONG)
    else:
        lines = decodings(content)[0][0].translate(_PLAIN).splitlines()
    for start, line in enumerate(lines[:_MOST_TITLE_LINES]):
        separator = next((mark for mark in "\t;," if mark in line), None)
        first_rows = [_fields(row, separator) for row in lines[start : start + 50] if row.strip(_PADDING)]
        if line.strip(_PADDING) and all(map(_NUMBER.fullmatch, first_rows[0])):
            break
    else:
        return None
    first_rows = [row for row in first_rows if all(map(_NUMBER.fullmatch, row))]
    width, titles = len(first_rows[0]), [line for line in lines[:start] if line.strip(_PADDING)]
    headers = (_fields(titles[-1], separator) if width > 1 else titles[-1:]) if titles else []
    chosen = _column(headers, first_rows, layout) if len(headers) in (0, width) or layout.told else None
    if not chosen:
        return None
    index, header = chosen
    # A first load that cannot be read must not pass for the header.
    if (
        titles[1:]
        and _STRESS.search(words(titles[-2]))
        and not _STRESS.search(words(header))
        and not layout.told
    ):
        raise Refusal(_BAD_LINE.format(line=lines.index(titles[-1]) + 1, text=shown(titles[-1]), count=width))
    unit = unit_of(header, "stress") or unit_of(" ".join(titles[:-1]), "stress")
    if isinstance(unit, str):
        raise Refusal(_UNIT.format(header=shown(header), unit=unit))
    factor = float(unit or Decimal(1))
    loads = _loads(lines, start, separator, width, index)
    entries = _counted(loads * factor, index, factor)
    # Gaps, unless the whole file is double-spaced.
    last = next(number for number in reversed(range(len(lines))) if lines[number].strip(_PADDING))
    if 0 < last + 1 - start - loads.size < loads.size - 1:
        entries.doubts.append(_GAPS)
    entries.notes += [_AROUND.format(text=title) for title in titles]
    if unit is None and not re.fullmatch(_STRESS, words(header)):
        entries.doubts.append(_ASSUMED.format(header=shown(header) or column_letter(index)))
    return entries


def _counted(loads: Array, index: int, factor: float) -> Entries:
    if loads.min() == loads.max():
        raise Refusal(_FLAT)
    rows = spectrum_count(loads)
    figures = {"points": loads.size, "low": loads.min(), "high": loads.max(), "cycles": rows[:, 2].sum()}
    notes = [_COUNTED.format(letter=column_letter(index), factor=factor, rows=len(rows), **figures)]
    is_condensed = len(rows) > _MOST_EXACT_ROWS
    if is_condensed:
        rows, rise = condensed(rows)
        notes.append(_CONDENSED.format(rows=len(rows), rise=rise))
    columns = dict(zip(("s_max", "s_min", "cycles"), rows.T.tolist(), strict=True))
    return Entries(columns, notes, is_condensed=is_condensed)
