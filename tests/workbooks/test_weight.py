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
    "dfr_single": 4_000,
    "dfr_two_point": 4_900,
    "dfr_compare": 5_000,
    "sn_curve": 2_900,
    "detail_life": 9_100,
    "detail_table": 20_700,
    "dfr_strength": 3_900,
    "eifs": 7_700,
}
# A figure that is further above its count would let the template grow unseen.
SLACK = 0.05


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
def test_working_has_short_formulas_that_rest_on_nothing_hidden(template):
    """Each column, step and setting in its formulas stands on Working, or is an entry or the add-in's."""
    written = contents(template)
    working = next(sheet for title, sheet in written.sheets.items() if "Working" in title)
    labelled = {column for column, name in working.rows[FIRST_ROW - 2].items() if name}
    steps = {row: cells.get(2) for row, cells in working.rows.items() if row >= FIRST_ROW and cells.get(0)}
    on_reading = {name for name, place in written.names.items() if "Reading'" in place or "Plot" in place}
    hidden = on_reading - {*steps.values(), *(f"{name}_words" for name in steps.values()), "ready"}
    assert len(labelled) > 3 and len(steps) > 10 and hidden
    for row, column in [*((FIRST_ROW, column) for column in labelled), *((row, 3) for row in steps)]:
        formula = re.sub(r'"[^"]*"', "", working.rows[row][column].at(row))
        # What was read from an entry is checked against that entry, and not by its formula.
        if "ISTEXT(" not in formula:
            label, name = (
                (working.rows[row][0], steps[row])
                if column == 3
                else (working.rows[row - 1][column], working.rows[row - 2][column])
            )
            # Short enough for the formula bar, and for two lines of it if it only serves another step.
            assert len(re.sub("'[^']*'!", "", formula)) <= (400 if label == name else 200), formula
            assert "Reading'" not in formula and not hidden & {*re.findall(r"\w+", formula)}, formula
            beside = re.findall(r"(?<![!:\d])\$([A-Z]+)\d+", formula)
            assert {column_index_from_string(letters) - 1 for letters in beside} <= {4, *labelled}, formula
