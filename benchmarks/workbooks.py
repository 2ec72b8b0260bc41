"""Whole templates: making one, one edit of a full one in LibreOffice, and `calc` on each example."""

import json
import sys
import tempfile
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np

from benchmarks.measuring import CHECKOUTS, best_times, command_cost, heading, inside, ms, python, row
from tests.libreoffice import python_with_uno
from tests.workbooks.scenarios import SCENARIOS, SHORT, SIXTY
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


def _edit(editors: list[Popen[str]], case: str) -> list[str]:
    """The checkouts take turns at each of 25 edits."""
    template, (fuller, cell, _) = case.partition(",")[0], _FULL[case]
    entries, answers = SCENARIOS[f"{template}, full"].entries | fuller, []
    for step in range(1, 26):
        for editor in editors:
            print(json.dumps([template, entries, cell, 1 - step / 200]), file=editor.stdin, flush=True)
            answers.append(json.loads(editor.stdout.readline()))
    (seconds, calls), *others = np.median(np.reshape(answers, (-1, len(editors), 2)), axis=0)
    return [ms(seconds), *(f"{seconds / theirs:.2f} of {ms(theirs)}" for theirs, _ in others), f"{calls:.0f}"]


def _edits() -> dict[str, list[str]]:
    if not python_with_uno():
        return {case: ["no LibreOffice", *"—" * len(CHECKOUTS)] for case in _FULL}
    command = [sys.executable, Path(__file__).with_name("editing.py")]
    with ExitStack() as stack:
        editors = [
            stack.enter_context(Popen(command, stdin=PIPE, stdout=PIPE, **inside(one))) for one in CHECKOUTS
        ]
        return {case: _edit(editors, case) for case in _FULL}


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
        edit = ["One edit", *["÷ the other's"] * (len(CHECKOUTS) - 1), "Calls", "Its target"]
        heading("Template", *edit, "`new` ÷ imports (≤ 3)", "`calc`", "Its memory")
        for template, edit in _edits().items():
            if "," in template:
                row(template, *edit, *["—"] * 4)
                continue
            seconds, megabytes = min(command_cost("calc", shipped(template, True, "both")) for _ in range(2))
            target = f"{_FULL[template][2]} ms"
            row(template, *edit, target, _making(template, Path(folder)), ms(seconds), f"{megabytes:.0f} MB")
