"""How many formula cells a template has, and what a reviewer sees of them."""

import io
import re
from functools import cache

import pytest
from openpyxl.utils.cell import column_index_from_string

from tests.workbooks.typing_in import in_turn
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.book import FIRST_ROW
from xl_fatigue.workbooks.kit.contents import Pattern

# The most formula cells of each example. To raise a figure is a decision: users wait for every cell.
MOST = {
    "dfr_single": 6_000,
    "dfr_two_point": 6_700,
    "dfr_compare": 6_800,
    "sn_curve": 5_100,
    "detail_life": 11_200,
    "detail_table": 26_300,
    "dfr_strength": 5_800,
    "eifs": 9_400,
}
# A figure that is further above its count would let the template grow unseen.
SLACK = 0.1


@cache
def contents(template):
    return TEMPLATES[template].write(io.BytesIO(), TEMPLATES[template].example(), "both")


def formulas(sheet):
    rows = sheet.rows.items()
    return {(row, k): one for row, cells in rows for k, one in cells.items() if isinstance(one, Pattern)}


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_the_count_of_formula_cells(template):
    count = sum(len(formulas(sheet)) for sheet in contents(template).sheets.values())
    assert (1 - SLACK) * MOST[template] <= count <= MOST[template]


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_a_row_on_working_rests_on_nothing_hidden(template):
    """Each column, name and setting in its formulas stands on Working under a label, or is an entry."""
    written = contents(template)
    title = next(title for title in written.sheets if "Working" in title)
    working, hidden = written.sheets[title], ("Reading", "Plot data")
    labelled = {column for column, name in working.rows[FIRST_ROW - 2].items() if name}
    settings = {cells.get(2) for cells in working.rows.values() if cells.get(0)}
    assert len(labelled) > 3
    for column in labelled:
        formula = working.rows[FIRST_ROW][column].at(FIRST_ROW)
        # What was read from an entry is checked against that entry, and not by its formula.
        if "ISTEXT(" in formula:
            continue
        formula = re.sub(r'"[^"]*"', "", formula)
        assert not [sheet for sheet in hidden if sheet in formula], formula
        beside = re.findall(r"(?<![!:\d])\$([A-Z]+)\d+", formula)
        assert {column_index_from_string(letters) - 1 for letters in beside} <= {4, *labelled}, formula
        for name in set(re.findall(r"\w+", formula)) & written.names.keys() - settings - {"ready", "shown"}:
            assert not [sheet for sheet in hidden if sheet in written.names[name]], (name, formula)
