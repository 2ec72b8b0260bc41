"""The eifs template: its exponent, its holes, and Zhou's check."""

import numpy as np
import pytest

from tests import independent
from tests.published import ZHOU_ALPHA, ZHOU_BETA, ZHOU_EPSILON, ZHOU_STRESS
from tests.workbooks.clean import CLEAN, readings
from tests.workbooks.test_thresholds import with_exponent
from tests.workbooks.typing_in import Typed
from xl_fatigue import call

pytestmark = pytest.mark.xdist_group("eifs")
EIFS = CLEAN["eifs"]
READINGS = [EIFS[name] for name in ("specimen", "stress", "t", "a")]
ZHOU = {
    "source": "levels",
    "time_unit": "hours",
    "a_r": 0.9,
    "x_u": 0.5,
    "design_stress": 105.11,
    "repair_size": 0.8,
}
ZHOU |= {
    "level_stress": ZHOU_STRESS,
    "level_alpha": ZHOU_ALPHA,
    "level_beta": ZHOU_BETA,
    "level_epsilon": ZHOU_EPSILON,
}


def test_it_shows_what_the_single_functions_give():
    sheet = Typed("eifs", EIFS)
    assert [[sheet[name] for name in ("b", "b_lower", "b_upper")]] == call("CRACK_B", *READINGS)
    assert sheet["eifs_95_95_at_b"] == pytest.approx(call("EIFS_95_95", *READINGS, 0.9, sheet["b"]))
    flaws = [flaw for _, flaw in independent.zhou(*READINGS, 0.9, 0.6)[1].values()]
    assert sheet["eifs_bound"] == pytest.approx(call("EIFS_BOUND", flaws, 0.6))
    for [x_u], [alpha] in zip(sheet.named("trial_x_u"), sheet.named("trial_alpha"), strict=True):
        assert alpha == pytest.approx(independent.zhou(*READINGS, 0.9, x_u)[2][0])


def test_a_flaw_that_passes_only_with_b_of_1_is_held_back():
    entries = EIFS | with_exponent(1.05)
    sheet = Typed("eifs", entries)
    at_1, at_b = sheet["eifs_95_95"], sheet["eifs_95_95_at_b"]
    verdicts = [
        Typed("eifs", entries | {"allowed": size})["verdict_flaw_bound"]
        for size in (at_1 * 0.999, at_1 * 1.001, at_b * 1.001)
    ]
    assert verdicts == ["FAIL", "REVIEW", "PASS"]


def test_a_b_below_1_never_lowers_the_bound():
    sheet = Typed("eifs", EIFS | with_exponent(0.9))
    assert (sheet["b"], sheet["eifs_95_95_at_b"]) == pytest.approx((0.9, sheet["eifs_95_95"]), rel=1e-5)


def test_with_too_few_readings_it_says_that_b_was_assumed():
    sheet = Typed("eifs", EIFS | readings(1, readings=2))
    assert sheet["b"] == "—" and "b = 1 was assumed" in sheet["warnings"]
    assert [sheet[f"verdict_{name}"] for name in ("flaw", "flaw_bound", "life")] == [
        "REVIEW",
        "REVIEW",
        "PASS",
    ]
    assert "b = 1 was assumed" in Typed("eifs", ZHOU)["warnings"]
    assert "assumed" not in Typed("eifs", EIFS)["warnings"]


@pytest.mark.parametrize(("holes", "life", "cracked"), [(None, 11376, 0.0323), (100, 3759, 3.23)])
def test_zhous_parameters_for_many_holes(holes, life, cracked):
    """Those figures are for his rounded table 4, and the template pools his table 3."""
    sheet = Typed("eifs", ZHOU | {"holes": holes, "design_life": 10000})
    assert sheet["life"] == pytest.approx(life, rel=0.002)
    assert sheet["holes_cracked"] == pytest.approx(cracked, rel=0.01)
    by_table_4 = call("EIFS_LIFE", 0.8, 0.000249487602, 0.5, 2.84, 6.739, 0.95 ** (1 / (holes or 1)))
    assert by_table_4 == pytest.approx(life, abs=1)


@pytest.mark.parametrize("holes", [0, 0.5, 2.5, -1, "many"])
def test_holes_are_a_whole_number(holes):
    sheet = Typed("eifs", ZHOU | {"holes": holes})
    assert sheet["life"] == "—" and "like holes” cannot be used" in sheet["status"]


def test_zhous_check_sets_each_levels_prediction_beside_its_tests():
    levels, _, (alpha, q_beta, _) = independent.zhou(*READINGS, 0.9, 0.6)
    times = independent.zhou(*READINGS, 0.8, 0.6)[1]
    rows = Typed("eifs", EIFS | {"holes": 50}).printed("Report")
    printed = [row for row in rows if row[-1] in ("yes", "no")]
    assert len(printed) == 3
    for row, (stress, _, q, *_) in zip(printed, levels, strict=True):
        tested = [time for (level, _), (time, _) in times.items() if level == stress]
        predicted = (q_beta * (-np.log(0.95)) ** (1 / alpha) + np.log(0.8 / 0.6)) / q
        assert row[:4] == pytest.approx([stress, predicted, min(tested), np.mean(tested)])
        assert row[4] == ("yes" if predicted <= min(tested) else "no")


def test_readings_with_no_stress_ask_for_it():
    assert "Still missing: the stress" in Typed("eifs", EIFS | {"stress": []})["status"]


def test_a_fault_that_the_add_in_finds_is_named_by_its_row_of_the_sheet():
    status = Typed("eifs", EIFS | {"a": [*EIFS["a"][:3], 0.1, *EIFS["a"][4:]]})["status"]
    assert "row 10 of this sheet" in status and "shrinks" in status
