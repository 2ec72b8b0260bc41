"""What ten times the input costs."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter

from benchmarks.functions import block, column, details, life_of_block
from benchmarks.measuring import Work, answered, best_times, command_cost, heading, peak_bytes, row
from tests.independent import synthetic_readings


def _lives(name: str, count: int, *others: object) -> Work:
    return partial(answered, name, column(2e5 * np.random.default_rng(1).weibull(4, count)), *others)


_CASES = {
    "N95_95, 1,000 lives": lambda times: _lives("N95_95", 1000 * times, "Al"),
    "LIFE_FIT, 1,000 lives": lambda times: _lives("LIFE_FIT", 1000 * times),
    "LIFE_FIT_BOUND, 1,000 lives": lambda times: _lives("LIFE_FIT_BOUND", 1000 * times, 0.95, 0.95),
    "DFR_LIFE, 10,000 details": lambda times: partial(answered, "DFR_LIFE", *details(10_000 * times)),
    "A block of 23,160 points": lambda times: partial(life_of_block, column(block(23160 * times))),
    "EIFS_FIT, 24 specimens": lambda times: partial(
        answered, "EIFS_FIT", *map(column, synthetic_readings(1, 8 * times))
    ),
}


def _lab_book(path: Path, rows: int) -> Path:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for index in range(rows):
            at = index + 1
            sheet.write_row(
                index, 0, [100 + index % 50, f'=DFR_LIFE(150,A{at},0.06,"Al")', f"=IF(B{at}>0,1/B{at},0)"]
            )
        sheet.write("D1", "=SUM(C:C)")
    return path


def run() -> None:
    heading("Ten times", "Time (≤ about 12)", "Memory (≤ about 12)")
    for case, make in _CASES.items():
        usual, tenfold = make(1), make(10)
        small, large = best_times(usual, tenfold, rounds=7)
        row(case, f"{large / small:.1f}", f"{peak_bytes(tenfold) / peak_bytes(usual):.1f}")
    with tempfile.TemporaryDirectory() as folder:
        small, large = (
            command_cost("calc", _lab_book(Path(folder) / "book.xlsx", rows)) for rows in (5000, 50_000)
        )
        row("`calc`, 10,000 formulas", f"{large[0] / small[0]:.1f}", f"{large[1] / small[1]:.1f}")
