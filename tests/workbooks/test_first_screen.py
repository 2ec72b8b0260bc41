"""What is seen on the tabs for typing, without scrolling sideways."""

import io
from functools import cache

import openpyxl
import pytest
from openpyxl.utils.cell import range_boundaries

from tests.workbooks.clean import CLEAN, LIVES
from tests.workbooks.typing_in import ROWS, Typed, in_turn
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling

single = pytest.mark.xdist_group("dfr_single")
# The entries that bear on no result.
IDLE = ("in_locations", "in_dates", "in_remarks")


@cache
def blank(template):
    TEMPLATES[template].write(file := io.BytesIO(), Filling(rows=ROWS), "both", outline=True)
    return openpyxl.load_workbook(file)


def right_edge(sheet, column):
    """In pixels. The file counts a column's width in digits of 7 pixels."""
    groups = sheet.column_dimensions.values()
    return sum(round(7 * one.width) * len(range(one.min, min(one.max, column) + 1)) for one in groups)


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_all_that_counts_ends_within_1150_pixels(template):
    book, tabs = blank(template), len(TEMPLATES[template].layout(Filling()).tabs)
    places = [
        next(defined.destinations)
        for name, defined in book.defined_names.items()
        if name.startswith("in_") and not name.startswith(IDLE)
    ]
    for sheet in (*book.worksheets[:tabs], book["疑点 Doubts"]):
        ends = [
            range_boundaries(cells.replace("$", ""))[2] for title, cells in places if title == sheet.title
        ]
        ends += [merged.max_col for merged in sheet.merged_cells.ranges]
        assert 1000 < right_edge(sheet, max(ends)) <= 1150


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_no_list_refuses_a_word(template):
    lists = [
        rule
        for sheet in blank(template)
        for rule in sheet.data_validations.dataValidation
        if rule.type == "list"
    ]
    assert len(lists) > 2 and not [rule.sqref for rule in lists if rule.showErrorMessage]


COUNTED = {
    "dfr_single": ({"failed": [1] * 5 + [0]}, "6 specimens: 5 failed, 1 runout, all at 120 MPa, R = 0.06."),
    "dfr_two_point": (
        {"failed_2": ["running", "running", "invalid"]},
        "Level 1 has 6 specimens: 6 failed, all at 175 MPa. "
        "Level 2 has 6 specimens: 3 failed, 2 running, 1 marked invalid, all at 105 MPa.",
    ),
    "dfr_compare": (
        {"lives_1": [2e5], "ids_1": ["a", "b"], "ratio_2": 0.1},
        "Group 1 has 2 specimens: 1 failed, 1 with no life, all at 140 MPa, R = 0.06. "
        "Group 2 has 6 specimens: 6 failed, all at 105 MPa, R = 0.1.",
    ),
    "sn_curve": ({"ratios": [0.1]}, "12 specimens: 12 failed, at 105 to 175 MPa, R = 0.06 to 0.1."),
    "detail_life": (
        {"limit": 50},
        "3 load cases, 69 cycles, from -20 to 130 MPa, with a fatigue limit of 50 MPa.",
    ),
    "detail_table": ({}, "2 details; 3 load cases, 69 cycles, from -20 to 130 MPa."),
    "dfr_strength": ({}, "The known DFR is used, and no specimens."),
    "eifs": (
        {"holes": 9},
        "15 specimens with 90 readings, in 3 levels at 120 to 155 MPa; cracks of "
        f"{min(CLEAN['eifs']['a']):.3f} to {max(CLEAN['eifs']['a']):.3f} mm; the lives are for 9 holes.",
    ),
}


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_it_says_what_was_counted(template):
    entries, line = COUNTED[template]
    assert Typed(template, CLEAN[template] | entries)["counted"] == line


@single
@pytest.mark.parametrize("lang", ["en", "both"])
def test_it_shows_whole_doubts_and_counts_the_rest(lang):
    slips = {
        "s_t": None,
        "ids": list("AAB"),
        "ratio": 70 / 1440,
        "stresses": [20, 21, 22, 23],
        "remarks": ["grip"],
    }
    sheet = Typed("dfr_single", CLEAN["dfr_single"] | {"lives": LIVES[:4]} | slips, lang)
    words, screen = [said for [said] in sheet.named("doubt_words") if said], sheet.named("open_warnings")
    shown = [said for said in words if said in screen]
    assert 0 < len(shown) < len(words) and shown == words[: len(shown)]
    assert screen.endswith(f"{len(words) - len(shown)} more doubts are on the Doubts tab.")
    assert screen.count("\n") < 6


@single
def test_the_probability_of_passing_is_shown_only_until_a_specimen_has_started():
    planned = CLEAN["dfr_single"] | {"lives": [], "planned": 6, "expected": 110}
    for lives, is_shown in (([], True), (LIVES[:1], False)):
        sheet = Typed("dfr_single", planned | {"lives": lives})
        assert 0 < sheet["pass_chance"] < 1
        assert (
            ["Probability of passing", sheet["pass_chance"]] in [row[:2] for row in sheet.printed("Test")]
        ) == is_shown


@pytest.mark.xdist_group("detail_table")
def test_each_detail_has_its_dfr_and_its_margin_beside_it():
    entries = {"details": ["a", "b"], "scales": [0.8, 1], "factors_a": [1.2, 0.95], "cutoffs": [165]}
    sheet = Typed("detail_table", CLEAN["detail_table"] | entries)
    [worst], [best] = sheet["ranked_margins"][:2]
    rows = sheet.printed("Details")
    beside = {
        name: row[row.index(name) - 2 : row.index(name)] for row in rows for name in "ab" if name in row
    }
    assert beside == {"a": [165, best], "b": [140 * 0.95, worst]}
