"""Whole templates: making one, one edit of a full one in LibreOffice, and `calc` on each example."""

import statistics
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import best_times, command_cost, heading, ms, python, row
from tests.libreoffice import LibreOffice, python_with_uno
from tests.workbooks.scenarios import SCENARIOS, SHORT, SIXTY, write
from xl_fatigue.workbooks.catalog import shipped

_ROWS = {name: SCENARIOS["detail_life, full"].entries[name] for name in ("s_max", "s_min", "cycles")}
_DETAILS = {"scales": np.linspace(0.6, 1.2, 500).tolist(), "bases": [130] * 500, "blocks": 100}
# For each template: what makes it fuller than its test scenario, the entry that is edited, and the target.
_FULL = {
    "dfr_single": ({}, "in_lives", 100),
    "dfr_two_point": ({}, "in_lives_1", 100),
    "dfr_compare": ({"lives_1": SIXTY, "lives_2": SIXTY[::-1], "material": "Ti"}, "in_lives_1", 100),
    "sn_curve": (
        {
            "lives": SHORT[:30] + SIXTY[:30],
            "stresses": [500] * 30 + [370] * 30,
            "failed": [],
            "material": "Ti",
        },
        "in_lives",
        100,
    ),
    "detail_life": ({"lives": SIXTY}, "in_cycles", 100),
    "detail_table": (_ROWS | _DETAILS, "in_cycles", 1000),
    "dfr_strength": ({"dfr": None, "s_max": 300, "lives": SIXTY}, "in_lives", 100),
    "eifs": ({"x_u": None}, "in_a", 150),
    "eifs, optimising a_r": ({"a_r": None, "x_u": None}, "in_a", 0),
}


def _edit(office: LibreOffice, case: str, folder: Path) -> tuple[str, int]:
    template, (fuller, cell, _) = case.partition(",")[0], _FULL[case]
    book = office.open(
        write(template, SCENARIOS[f"{template}, full"].entries | fuller, folder / f"{template}.xlsx")
    )
    book.recalculate()
    value, before = book.get(cell)[0][0], office.call_count()
    seconds = [book.set(cell, value * (1 - step / 100)) for step in range(1, 8)]
    if "Calculated" not in book.get("out_status"):
        raise RuntimeError(book.get("out_status"))
    book.close()
    return ms(statistics.median(seconds)), (office.call_count() - before) // len(seconds)


def _making(template: str, folder: Path) -> str:
    """The slower of the blank and the example."""
    works = [
        partial(command_cost, "new", template, folder / "new.xlsx", "--force", *flag)
        for flag in ([], ["--example"])
    ]
    imports, *ours = best_times(partial(python, "import numpy, scipy.special"), *works, rounds=3)
    return f"{max(ours) / imports:.2f}"


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        edits = dict.fromkeys(_FULL, ("no LibreOffice", "—"))
        if python_with_uno():
            with LibreOffice(with_functions=True) as office:
                edits = {template: _edit(office, template, Path(folder)) for template in _FULL}
        heading(
            "Template", "One edit", "Calls", "Its target", "`new` ÷ imports (≤ 3)", "`calc`", "Its memory"
        )
        for template, edit in edits.items():
            if "," in template:
                row(template, *edit, *["—"] * 4)
                continue
            seconds, megabytes = command_cost("calc", shipped(template, True, "both"))
            target = f"{_FULL[template][2]} ms"
            row(template, *edit, target, _making(template, Path(folder)), ms(seconds), f"{megabytes:.0f} MB")
