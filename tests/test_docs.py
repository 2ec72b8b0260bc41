"""The manual's examples run, its links lead somewhere, and its generated page is current."""

import re

import pytest

from tests.published import ROOT
from tools.reference import example_formula, reference_page
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.headless import evaluate

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
}
# A table row that holds a formula, and in its next cell the result as rounded there.
ROWS = [row for text in PAGES.values() for row in re.findall(r"\| `(=[^`]+)` \| (-?[\d,]+\.?\d*) \|", text)]


def test_the_reference_is_generated_from_the_registry():
    assert PAGES[ROOT / "docs" / "functions.md"] == reference_page(), "run: python -m tools.regenerate"


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_the_references_examples_run_as_printed(function):
    example = function.example

    def near(value):
        if isinstance(value, list):
            return [near(part) for part in value]
        return value if isinstance(value, str) else pytest.approx(value, rel=example.tolerance, abs=0)

    assert evaluate(example_formula(function)) == near(example.expected)


def test_the_manual_has_figures_to_check():
    assert len(ROWS) > 20


@pytest.mark.parametrize(("formula", "printed"), ROWS)
def test_the_manuals_figures_are_todays(formula, printed):
    for name, cells in re.findall(r"`([a-z_0-9]+)` is `(\{[^`]+\})`", "".join(PAGES.values())):
        formula = re.sub(rf"\b{name}\b", cells, formula)
    assert f"{evaluate(formula):,.{len(printed.partition('.')[2])}f}" == printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#]+)(?:#[^)]*)?\)", PAGES[page])
    assert [target for target in targets if "://" not in target and not (page.parent / target).exists()] == []
