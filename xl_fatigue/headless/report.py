"""A calculation's results and problems, as lines for a person or as JSON for a script."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula.sheet import Area
from xl_fatigue.formula.values import DELIBERATE_NA, Scalar, to_text
from xl_fatigue.headless.calculation import Calculation, DoubtedCell, Problem, Shown, errors_in
from xl_fatigue.text import Text
from xl_fatigue.version import __version__
from xl_fatigue.xlsx.addresses import address, qualified

_MOST_CELLS_LISTED = 10
_SHARES = ("out_margin", "out_pass_chance", "out_exceedance")
_CONTROLS = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ")

_MORE = Text(" and {count} more", " 等（另有 {count} 个）")
_DOUBT = Text("Doubt: {words}", "疑点：{words}")
_SUMMARY = Text(
    "Formula cells: {cells}. Errors: {errors}. Not calculated: {uncalculated}.",
    "公式单元格 {cells} 个，错误 {errors} 个，未能计算 {uncalculated} 个。",
)


def result_lines(result: Shown) -> Iterator[str]:
    """What `eval` prints: the value or its rows, then the reason for each error in the rows."""
    if not isinstance(result, list):
        yield str(result) if isinstance(result, CellError) else to_text(result)
        return
    yield from ("\t".join(map(_cell_text, row)) for row in result)
    yield from dict.fromkeys(str(error) for error in errors_in(result) if error.message)


def report_lines(calculation: Calculation) -> Iterator[str]:
    """A template leads with what its report says. The lines for scripts follow."""
    # Causes come before their consequences.
    problems = sorted(calculation.problems, key=lambda problem: problem.source is not None)
    troubles = [
        *_grouped((one, str(_DOUBT.format(words=one.words))) for one in calculation.doubts),
        *_grouped((problem, f"{problem.code} {problem.reason}") for problem in problems),
    ]
    if calculation.format:
        yield from (*_figures(calculation), *troubles, "")
    if calculation.format < 2:
        yield from _own_calls(calculation)
    for name, value in calculation.outputs.items():
        yield from _entry(name, value)
    if not calculation.format:
        yield from troubles
    errors = sum(problem.kind == "error" for problem in calculation.problems)
    uncalculated = len(calculation.problems) - errors
    yield str(_SUMMARY.format(cells=len(calculation.values), errors=errors, uncalculated=uncalculated))


def readable(name: str, value: Scalar) -> str:
    """A result with the digits that an engineer would write."""
    if not isinstance(value, float):
        return _cell_text(value)
    if name in _SHARES:
        return f"{100 * value:.3g}%"
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e10 else f"{value:.5g}"


def _figures(calculation: Calculation) -> Iterator[str]:
    """Each result with the label to its left and the unit to its right; the verdicts come first."""
    places = calculation.places("out_")
    report = places.pop("out_status", None)
    if not report:
        return

    def words(area: Area, columns: range) -> str:
        cells = (area.sheet.content(area.top, column) for column in columns)
        return next((_cell_text(cell) for cell in cells if cell and isinstance(cell, str)), "").strip()

    shown = [(name, area) for name, area in places.items() if area and area.sheet is report.sheet]
    lines = []
    for name, area in sorted(shown, key=lambda one: (one[1].left, one[1].top)):
        value, label = calculation.named(name), words(area, range(area.left - 1, 0, -1))
        if label and not isinstance(value, list) and value not in ("—", "", None):
            reach = {1: 2, 2: 5}.get(calculation.format, 12)
            unit = words(area, range(area.left + 1, area.left + reach)) if isinstance(value, float) else ""
            lines.append((isinstance(value, float), f"{label}: {readable(name, value)} {unit}".rstrip()))
    yield from (line for _, line in sorted(lines, key=lambda line: line[0]))
    for name in ("out_counted", "out_status", "out_summary"):
        yield from str(calculation.outputs.get(name, "")).splitlines()


def _own_calls(calculation: Calculation) -> Iterator[str]:
    for formula, functions in calculation.own_formulas.items():
        area = formula.area
        label = formula.label if area.is_cell else f"{formula.label}:{address(area.bottom, area.right)}"
        rows: list[list[Scalar]] = [
            [calculation.result(formula, row, column) for column in range(area.left, area.right + 1)]
            for row in range(area.top, area.bottom + 1)
        ]
        yield from _entry(f"{label}  {' '.join(functions)}", rows[0][0] if area.is_cell else rows)


def _entry(label: str, value: Shown) -> Iterator[str]:
    if not isinstance(value, list):
        yield f"{label} = {_cell_text(value)}"
        return
    yield f"{label} ="
    last = len(value)
    while last and all(cell is DELIBERATE_NA or cell in ("", None) for cell in value[last - 1]):
        last -= 1
    yield from ("    " + "\t".join(map(_cell_text, row)) for row in value[:last])


def _cell_text(value: Scalar) -> str:
    return value.code if isinstance(value, CellError) else to_text(value).translate(_CONTROLS)


def _grouped(troubles: Iterable[tuple[Problem | DoubtedCell, str]]) -> Iterator[str]:
    """Cells with one trouble share a line."""
    groups: dict[str, list[str]] = {}
    for place, trouble in troubles:
        groups.setdefault(trouble, []).append(
            qualified(place.sheet, place.cell) if place.sheet else place.cell
        )
    for trouble, cells in groups.items():
        more = _MORE.format(count=len(cells) - _MOST_CELLS_LISTED) if len(cells) > _MOST_CELLS_LISTED else ""
        yield f"{', '.join(cells[:_MOST_CELLS_LISTED])}{more}: {trouble}".translate(_CONTROLS)


def report_json(calculation: Calculation) -> str:
    """ASCII only, so that no console code page can spoil it."""
    cells = [
        {
            "sheet": formula.area.sheet.name,
            "cell": address(row, column),
            "functions": calculation.own_formulas.get(formula, []),
            "value": calculation.result(formula, row, column),
        }
        for formula, row, column in calculation.formula_cells()
    ]
    report = {
        "version": __version__,
        "ok": not calculation.problems,
        "names": calculation.outputs,
        "cells": cells,
        "problems": [asdict(problem) for problem in calculation.problems],
        "doubts": [asdict(doubt) for doubt in calculation.doubts],
    }
    return json.dumps(
        report, default=lambda error: {"error": error.code, "message": error.message}, allow_nan=False
    )
