"""Excel's own functions and operators, with LibreOffice as the second opinion."""

import re
from pathlib import Path

import pytest

from tests.books import write_book
from tests.libreoffice import LibreOffice
from xl_fatigue import CellError
from xl_fatigue.formula.forms import FORMS
from xl_fatigue.formula.library import BUILTINS
from xl_fatigue.headless import UNCALCULATED, recalculate

COLUMNS = {
    "A": [3, 1.5, -2, 0, 7, 7, 12.25, 100],
    "B": [2, 4, 9, 1, 5, 6, 8, 30],
    "C": [5, None, "abc", '=""', 2.5, "Abd", "a*c", 0],
    "D": [1, "=1/0", 3, "=NA()", 5, 6, 7, 8],
    "E": [10, 20, 30, 40, 50, 60, 70, 80],
    "F": ["5", 5, "x", None, " 7 ", "1e3", 3, 4],
}
NAMES = {"lives": "Data!$B$1:$B$8", "twice": "2*SUM(lives)"}
LINES = Path(__file__).with_name("compared_formulas.txt").read_text(encoding="utf-8").splitlines()
FORMULAS = [formula for line in LINES if not line.startswith("#") for formula in line.split(" | ")]
FIRST_ROW = 20


def test_every_function_is_compared():
    compared = set(re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join(FORMULAS)))
    # LibreOffice 7 lacks these; test_excel_rules.py and test_calculation.py cover them.
    newer = {"XLOOKUP", "LET", "SINGLE", "ANCHORARRAY", "FILTER", "UNIQUE", "SORT"}
    assert {name for name in {*BUILTINS, *FORMS} if name[0].isalpha()} - compared == newer


def test_the_manual_lists_the_functions():
    manual = (Path(__file__).parents[2] / "docs" / "calc.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| \w[\w ]* \| `([A-Z0-9. ]+)` \|$", manual, re.MULTILINE)
    assert set(" ".join(rows).split()) == {name for name in {*BUILTINS, *FORMS} if name[0].isalpha()}


def agree(ours, theirs):
    if isinstance(ours, CellError):
        # LibreOffice has codes of its own for a bad argument, so only these two must be the same.
        same_code = isinstance(theirs, CellError) and (
            ours.code == theirs.code or theirs.code not in ("#N/A", "#DIV/0!")
        )
        return ours.code != UNCALCULATED and same_code
    if isinstance(ours, str) or not isinstance(theirs, float | int):
        return ours == theirs
    return float(ours) == pytest.approx(theirs, rel=1e-9, abs=0)


@pytest.mark.libreoffice
def test_results_agree_with_libreoffice(tmp_path):
    cells = {
        f"{column}{row}": value for column, values in COLUMNS.items() for row, value in enumerate(values, 1)
    }
    cells["O's 2!A1"] = 21
    for row, formula in enumerate(FORMULAS, FIRST_ROW):
        text = re.sub(r"~(?=[A-Z])", "_xlfn.", formula)
        cells |= {f"T{row}:T{row}": f"={text[1:-1]}"} if text[0] == "{" else {f"T{row}": f"={text}"}
    path = write_book(tmp_path / "compared.xlsx", cells, NAMES)
    with LibreOffice(with_functions=False) as office:
        book = office.open(path)
        book.recalculate()
        theirs = book.get(f"Data!T{FIRST_ROW}:T{FIRST_ROW + len(FORMULAS) - 1}")
    values = recalculate(path).values
    ours = [values["Data", f"T{row}"] for row in range(FIRST_ROW, FIRST_ROW + len(FORMULAS))]
    compared = zip(FORMULAS, ours, theirs, strict=True)
    differences = [f"{formula}: {a!r}, not {b!r}" for formula, a, [b] in compared if not agree(a, b)]
    assert not differences, "\n".join(differences)
