"""A reason counts only for the result for which it was given, and the screen says what was counted."""

import pytest

from tests.workbooks.clean import CLEAN, LIVES
from tests.workbooks.typing_in import Typed, in_turn
from xl_fatigue.workbooks.catalog import TEMPLATES

single = pytest.mark.xdist_group("dfr_single")
# By tests.independent their DFR is 107.4546.
FOUR = CLEAN["dfr_single"] | {"lives": LIVES[:4]}
GIVEN = {"reason_few_failures": "Agreed with the customer"}


@single
@pytest.mark.parametrize(
    ("given_for", "verdict", "words"),
    [
        (None, "REVIEW", "pick the result"),
        (107.45, "PASS", "has been accepted"),
        ("107.45", "PASS", "has been accepted"),
        (107.4451, "PASS", "has been accepted"),
        (107.44, "REVIEW", "given for 107.44, and the result is now 107.45"),
        (107.46, "REVIEW", "have lapsed"),
        ("all", "REVIEW", "have lapsed"),
    ],
)
def test_a_reason_counts_for_the_result_as_it_is_displayed(given_for, verdict, words):
    sheet = Typed("dfr_single", FOUR | GIVEN | {"reasons_for": given_for})
    assert (sheet["verdict"], words in sheet["status"]) == (verdict, True)


@single
def test_last_months_reason_does_not_pass_this_months_specimen():
    accepted = FOUR | GIVEN | {"reasons_for": 107.45}
    assert "for the result 107.45:\\n    Agreed with" in str(Typed("dfr_single", accepted).printed("Report"))
    sheet = Typed("dfr_single", accepted | {"lives": [301200]})
    assert (sheet["verdict"], sheet.doubts) == ("REVIEW", {"few_failures"})
    assert "has lapsed; it was given for 107.45:\\n    Agreed with" in str(sheet.printed("Report"))


@single
def test_a_program_written_for_format_2_gets_its_verdict():
    sheet = Typed("dfr_single", FOUR | {"accept_few_failures": "Agreed"})
    assert sheet["verdict"] == "PASS" and "tied to no data:\\n    Agreed" in str(sheet.printed("Report"))


@single
@pytest.mark.parametrize("cell", ["reason", "accept"])
def test_no_is_no_reason(cell):
    for word in ("no", "No.", 0, "0", False, " - ", "否", "not accepted"):
        assert (
            Typed("dfr_single", FOUR | {f"{cell}_few_failures": word, "reasons_for": 107.45})["doubts"] == 1
        )


@single
def test_a_reason_accepts_one_doubt_alone():
    assert Typed("dfr_single", FOUR | GIVEN | {"reasons_for": 107.45, "ids": list("ABCC")}).doubts == {
        "repeated_name"
    }


# A doubt of each template; the result that is displayed first, with its decimals; and a change of the data.
TIED = {
    "dfr_two_point": ("s_t_blank", {"s_t": None}, "dfr", 2, {"s_max_2": 106}),
    "dfr_compare": ("s_t_blank", {"s_t": None}, "ratio", 3, {"s_max_2": 106}),
    "sn_curve": ("s_t_blank", {"s_t": None}, "dfr", 2, {"ratio": 0.1}),
    "detail_life": ("frf_blank", {"frf": None}, "margin", 3, {"blocks": 41000}),
    "detail_table": ("frf_blank", {"frf": None}, "margin", 3, {"blocks": 41000}),
    "dfr_strength": ("beyond_a0", {"a": 0.8}, "dfrs", 2, {"dfr": 121}),
    "eifs": ("extrapolated", {"design_stress": 110}, "life", 0, {"design_stress": 109}),
}


@pytest.mark.parametrize("template", in_turn(TIED))
def test_reasons_lapse_in_every_template(template):
    doubt, slip, result, decimals, change = TIED[template]
    sheet = Typed(template, CLEAN[template] | slip)
    assert sheet["main_result"] == round(sheet[result], decimals)
    given = CLEAN[template] | slip | {f"reason_{doubt}": "By the plan", "reasons_for": sheet["main_result"]}
    assert Typed(template, given).doubts == set()
    assert Typed(template, given | change).doubts == {doubt}


COUNTED = {
    "dfr_single": ({"failed": [1] * 5 + [0]}, "6 specimens: 5 failed, 1 runout, all at 120 MPa, R = 0.06."),
    "dfr_two_point": (
        {"failed_2": ["running", "running", "invalid"]},
        "Level 1 has 6 specimens: 6 failed, all at 175 MPa. "
        "Level 2 has 6 specimens: 3 failed, 2 running, 1 marked invalid, all at 105 MPa.",
    ),
    "dfr_compare": (
        {"lives_1": [2e5], "ids_1": ["a", "b"]},
        "Group 1 has 2 specimens: 1 failed, 1 with no life, all at 140 MPa. "
        "Group 2 has 6 specimens: 6 failed, all at 105 MPa.",
    ),
    "sn_curve": ({"ratios": [0.1]}, "12 specimens: 12 failed, at 105 to 175 MPa, R = 0.06 to 0.1."),
    "detail_life": ({}, "3 load cases, 69 cycles, from -20 to 130 MPa."),
    "detail_table": ({}, "2 details; 3 load cases, 69 cycles, from -20 to 130 MPa."),
    "dfr_strength": ({}, "The known DFR is used, and no specimens."),
    "eifs": (
        {"holes": 9},
        "15 specimens with 90 readings, in 3 levels at 120 to 155 MPa; the lives are for 9 holes.",
    ),
}


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_the_first_screen_says_what_was_counted(template):
    entries, line = COUNTED[template]
    assert Typed(template, CLEAN[template] | entries)["counted"] == line


@single
@pytest.mark.parametrize("lang", ["en", "both"])
def test_the_first_screen_shows_whole_doubts_and_counts_the_rest(lang):
    slips = {
        "s_t": None,
        "ids": list("AAB"),
        "ratio": 70 / 1440,
        "stresses": [20, 21, 22, 23],
        "remarks": ["grip"],
    }
    sheet = Typed("dfr_single", FOUR | slips, lang)
    words, screen = [said for [said] in sheet.named("doubt_words") if said], sheet.named("open_warnings")
    shown = [said for said in words if said in screen]
    assert 0 < len(shown) < len(words) and shown == words[: len(shown)]
    assert screen.endswith(f"{len(words) - len(shown)} more doubts are on the Doubts tab.")
    assert screen.count("\n") < 6
