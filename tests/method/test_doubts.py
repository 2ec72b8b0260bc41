"""Slips that gave a wrong number in silence. `L` is Chen's lap joint; other data are synthetic."""

import json
import math
import pickle
import warnings

import numpy as np
import pytest

import xl_fatigue as xf
from tests import independent
from tests.books import calculate
from tests.published import CHEN_FILLED, ROOT, YAO_370, YAO_500, public_data
from tests.published import CHEN_LAP as L
from xl_fatigue import CellError, call
from xl_fatigue.cells.calling import examine
from xl_fatigue.headless.report import report_json, report_lines
from xl_fatigue.method import reviewing
from xl_fatigue.method.catalog import DOUBTS

AT_105 = (105, 0.06, "Al", 1.3)
SPECTRUM = ([160, 120], [-20, 7], [1, 1000], "Al")
IN_KSI = ([23.2, 17.4], [-2.9, 1], [1, 1000], "Al")
YAO = (YAO_500 + YAO_370, [500] * 6 + [370] * 6, 0.06, "Ti")
TWO = (YAO_500, 500, YAO_370, 370, "Ti", 1)
READINGS = independent.synthetic_readings(1)


def doubted(*cells):
    result, doubts = examine(*cells)
    assert not isinstance(result, CellError), result
    assert call("XLF_DOUBTS", *cells) == " ".join(f"{doubt} [{doubt.name}]" for doubt in doubts)
    return {doubt.name for doubt in doubts}


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("DFR_SINGLE", [*L[:5], ">1e7"], *AT_105), "#NUM!", "in a template"),
        (("DFR_SINGLE", [*L[:5], ">1e7", ">1e7"], *AT_105), "#NUM!", "refutes"),
        (("DFR_SINGLE", [*L[:5], ">10000000", ">10000001"], *AT_105), "#NUM!", "10000000"),
        (("DFR_SINGLE", [2298460, 3401220, *L[2:]], *AT_105), "#NUM!", "2298460"),
        (("DFR_SINGLE", [2298460, *L[1:]], *AT_105), "#NUM!", "2298460"),
        (("DFR_POOLED", [*L, ">1e7"], [105] * 6 + [70], 0.06, "Al", 1.3), "#NUM!", "10000000"),
        (("DFR_SEQUENTIAL", [*L[:5], ">1e7"], *AT_105), "#NUM!", "refutes"),
        (("DFR_RUN_TO", 110, L, [1e7], *AT_105), "#NUM!", "refutes"),
        (("DFR_TWO_POINT", YAO_500, 500, [*YAO_370, 4e7], 370, "Ti"), "#NUM!", "lives_2"),
        (("DFR_COMPARE", [*L, ">1e7"], 105, 0.06, L, *AT_105), "#NUM!", "lives_1"),
        (("DFR_MARGIN", 100, 5000, *SPECTRUM, 1, 130), "#NUM!", "limit, the entry 130"),
        (("DFR_BLOCKS", 100, *SPECTRUM, 100), "#NUM!", "at or above the fatigue strength"),
        (("DFR_DAMAGE", 100, *SPECTRUM, 130), "#NUM!", "at or above the fatigue strength"),
        (("DFR_KNEE_LIFE", 100, 60, -1, "Al"), "#NUM!", "at or above the fatigue strength"),
        (("DFR_TWO_POINT", [7e5] * 6, 105, [7.2e5] * 6, 90, "Al"), "#NUM!", "beyond σm0"),
        (("DFR_BLOCKS", 150, ["σmax (ksi)", 18.9], [None, 1], [None, 1], "Al"), "#VALUE!", "in MPa"),
        (("DFR_LIFE", 150, ["Load (kN)", 18.9], 0.06, "Al"), "#VALUE!", "in MPa"),
        (("DFR_SINGLE", ["寿命(万次)", 23, 34, 27], *AT_105), "#VALUE!", "in cycles"),
        (("DFR_SINGLE", ["Life (hours)", *L], *AT_105), "#VALUE!", "in cycles"),
        (("CRACK_LIFE", 1, ["a (µm)", 0.2], 0.7, 1.5), "#VALUE!", "in mm"),
        (
            ("LIFE_COMPARE", ["kilocycles", 230, 340], ["N (cycles)", *L], "Al"),
            "#VALUE!",
            "header of lives_1",
        ),
    ],
)
def test_a_number_that_would_be_wrong_is_withheld(cells, code, words):
    error = call(*cells)
    assert (error.code, words in error.message) == (code, True), error
    assert call("XLF_DOUBTS", *cells) == error


def test_a_header_whose_unit_can_be_right_is_accepted():
    in_ksi = call("DFR_LIFE", 21.7, ["σmax (ksi)", 18.9], 0.06, [4, 2, 45])[1][0]
    assert in_ksi == pytest.approx(independent.fan_life(21.7, 18.9, 0.06, (4, 2, 45)))
    assert call("N95_95", ["寿命(万次)", 23, 34], "Al") == pytest.approx(independent.n95([23, 34], 4))
    assert call("DFR_SINGLE", ["Life (cycles)", *L], ["σ (MPa)", 105], 0.06, "Al", 1.3) == pytest.approx(
        102.2114
    )
    assert call("DFR_BLOCKS", 100, ["max", 100], ["min", 6], ["cycles per flight", 1], "Al") == pytest.approx(
        1e5
    )


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("few_failures", ("DFR_SINGLE", [400000], *AT_105)),
        ("few_failures", ("LIFE_CHECK", [400000], "Al")),
        ("few_specimens", ("DFR_SEQUENTIAL", [">400000"], *AT_105)),
        ("wide_scatter", ("DFR_SINGLE", [6e4, 1e5, 1.5e5, 2.5e5, 4e5, 6e5, 7e5], *AT_105)),
        ("wide_log_scatter", ("LIFE_LOGNORMAL", L, 0.04)),
        ("long_life", ("DFR_SINGLE", [*L, 8e5], *AT_105)),
        ("short_life", ("DFR_POOLED", [*L, 25000], *AT_105)),
        ("short_life", ("DFR_SEQUENTIAL", [20000, ">2e6", ">2e6"], *AT_105)),
        ("off_the_line", ("DFR_LIFE", 120, 560, 0.06, "Al")),
        ("off_the_line", ("DFR_LIFE", 120, [120, "x", 560], 0.06, "Al")),
        ("off_the_line", ("DFR_SINGLE", [">1e7"] * 3, 90, 0.06, "Al")),
        ("damage_off_the_line", ("DFR_MARGIN", 100, 5000, *IN_KSI)),
        ("odd_stress", ("DFR_REQUIRED", 100, *IN_KSI)),
        ("odd_stress", ("DFR_SINGLE", L, 15.23, 0.06, "Al", 1.3)),
        ("odd_stress", ("DFR_RUN_TO", 16, L, [0], *AT_105)),
        ("odd_factor", ("DFR_DETAIL", 121, [95, 1, 0.974])),
        ("odd_factor", ("DFR_SINGLE", L, 105, 0.06, "Al", 13)),
        ("low_factor", ("N95_95", L, "Al", 1, None, 1, 1)),
        ("odd_material", ("DFR_SINGLE", YAO_370, 370, 0.06, [2, 3, 620])),
        ("compression", ("DFR_SINGLE", L, 1, -200, "Al", 1.3)),
        ("compression", ("DFR_BLOCKS", 100, [1], [-200], [1], "Al")),
        ("repeats", ("DFR_SINGLE", L + L, *AT_105)),
        ("repeats", ("DFR_SINGLE", [*L, L[0]], *AT_105)),
        ("repeats", ("LIFE_CHECK", [250000] * 6, "Al")),
        ("repeats", ("LIFE_COMPARE", L, L, "Al")),
        ("mean_as_life", ("DFR_SINGLE", [*L, sum(L) / 6], *AT_105)),
        ("mean_as_life", ("LIFE_FIT", [*L, round(sum(L) / 6)])),
        ("handbook_survivors", ("N95_95", [*L, ">345000"], "Al", 1, None, "handbook")),
        ("limit_above_required", ("DFR_REQUIRED", 5000, *SPECTRUM, 1, 130)),
        ("not_bracketed", ("DFR_TWO_POINT", *TWO[:5], 1.8)),
        ("odd_slope", ("DFR_TWO_POINT", YAO_500, 380, YAO_370, 370, "Ti")),
        ("linear_axes", ("DFR_TWO_POINT", *TWO, "linear")),
        ("extrapolated", ("CRACK_Q_AT", 105, [134, 134.5, 135], [1, 1.1, 1.2])),
        ("extrapolated", ("SN_LIFE", 300, 0.06, *YAO)),
        ("extrapolated", ("SN_DFR", *YAO, 1.9)),
        ("extrapolated", ("EIFS_LIFE_BOUND", *READINGS, 0.8, 100)),
        ("near_the_limit", ("SN_FIT", [*YAO[0], ">1e7", ">1e7"], [*YAO[1], 300, 300], 0.06)),
        ("beyond_a0", ("DFR_AT_CRACK", 100, 0.9, 0.7, 1.5, 3)),
        ("large_crack", ("EIFS_LIFE", 800, 2e-4, 0.5, 2.84, 6.739)),
        ("extended_ttci", ("EIFS_95_95", *READINGS, 2)),
        ("extended_ttci", ("CRACK_TTCI", [1, 2], [1, 2], 3)),
        ("not_exponential", ("CRACK_Q", [0, 1, 2, 3, 4], [1, 1.1, 1.3, 2, 4])),
    ],
)
def test_a_slip_keeps_its_number_and_draws_its_doubt(name, cells):
    assert name in doubted(*cells)


def test_virklers_long_cracks_do_not_grow_exponentially():
    data = public_data("virkler_digitised.csv")
    assert "not exponential" in call(
        "EIFS_CHECK", data["specimen"], 48, data["kilocycles"], data["crack_mm"], 20, 15
    )


@pytest.mark.parametrize(
    "cells",
    [
        ("DFR_SINGLE", L, *AT_105),
        ("DFR_SINGLE", L, *AT_105, None, "handbook", "handbook"),
        ("DFR_SINGLE", CHEN_FILLED, 175, 0.06, "Al", 1.3),
        ("DFR_SEQUENTIAL", [">200000"] * 3, *AT_105),
        ("DFR_COMPARE", CHEN_FILLED, 175, 0.06, L, *AT_105),
        ("DFR_TWO_POINT", *TWO),
        ("SN_LIFE", 400, 0.06, *YAO),
        ("DFR_MARGIN", 149.7, 60000, [130, 100, 90], [-20, 60, 70], [1, 8, 60], "Al"),
        ("DFR_SINGLE", L, 15.23, 0.06, [4, 2, 45]),
        ("EIFS_CHECK", *READINGS, 0.9, 0.5),
    ],
)
def test_sound_data_draw_no_doubt(cells):
    assert doubted(*cells) == set()


@pytest.mark.parametrize("rounded_to", [1, 1000])
def test_sound_samples_of_six_draw_a_doubt_in_under_8_percent(rounded_to):
    samples = np.round(2.8e5 * np.random.default_rng(6).weibull(4, (2000, 6)) / rounded_to) * rounded_to
    assert np.mean([call("XLF_DOUBTS", "DFR_SINGLE", lives, *AT_105) != "" for lives in samples]) < 0.08


@pytest.mark.parametrize(
    "x", [np.repeat([0, 0.2, 0.4], 2), np.repeat([0, 0.2, 0.4], 5), np.linspace(0, 0.4, 30)]
)
@pytest.mark.parametrize("stop", [np.inf, 13.1])
def test_straight_lines_are_doubted_in_under_3_percent(x, stop):
    random, found = np.random.default_rng(20), []
    for number in range(200):
        scatter = np.log(random.weibull(3, x.size)) if number % 2 else random.normal(0, 0.35, x.size)
        logs = 13 - 4 * x + scatter
        cells = np.exp(np.minimum(logs, stop)), 100 * np.exp(x), 0.06, None, (logs < stop).tolist()
        found.append("not_straight" in {doubt.name for doubt in examine("SN_FIT", *cells)[1]})
    assert np.mean(found) < 0.03


def test_a_review_that_fails_leaves_the_result_and_says_so(monkeypatch):
    monkeypatch.setitem(reviewing._REVIEWS, xf.life_sr.__wrapped__, [lambda call: 1 / 0])
    with pytest.warns(xf.DoubtWarning, match="could not be made"):
        assert xf.life_sr("Al") == pytest.approx(2.1, abs=0.005)


def test_a_spectrum_below_the_fatigue_limit_is_reviewed_too():
    assert examine("DFR_DAMAGE", 114.95, [50, 45], [20, 25], [1, 8], "Al", 60) == ([[0], [0]], [])


def test_several_dfrs_are_each_reviewed():
    with pytest.warns(xf.DoubtWarning) as caught:
        margins = xf.dfr_margin(np.array([130.0, 40]), 6e4, [130, 100, 90], [-20, 60, 70], [1, 8, 60], "Al")
    assert (margins[0] + 1) / (margins[1] + 1) == pytest.approx(130 / 40)
    assert {one.message.name for one in caught} == {"odd_stress", "damage_off_the_line"}


def test_python_keeps_the_number_and_warns():
    with pytest.warns(xf.DoubtWarning) as caught:
        assert xf.dfr_single([2298460, *L[1:]], 105, 0.06, "Al", s_t=1.3) == pytest.approx(151.0, abs=0.05)
    assert "refuting_life" in {one.message.name for one in caught}
    assert {one.filename for one in caught} == {__file__}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert math.isfinite(pickle.loads(pickle.dumps(xf.dfr_single))(L, *AT_105))


def test_calc_lists_doubts_with_their_cells_and_stays_ok(tmp_path):
    cells = {
        "A1": 400000,
        "B1": '=DFR_SINGLE(A1:A2,105,0.06,"Al")',
        "B2": '=2*DFR_SINGLE(A1:A2,105,0.06,"Al")',
    }
    calculation = calculate(tmp_path, cells)
    report = json.loads(report_json(calculation))
    assert report["ok"]
    assert [(one["cell"], one["name"]) for one in report["doubts"]] == [
        ("B1", "few_failures"),
        ("B2", "few_failures"),
    ]
    assert "Data!B1, Data!B2: Doubt: The method asks for at least 5" in "\n".join(report_lines(calculation))


@pytest.mark.parametrize("doubt", DOUBTS.values(), ids=DOUBTS)
def test_each_doubt_is_in_both_languages_and_in_the_manual(doubt):
    assert any("一" <= letter <= "鿿" for letter in doubt.words.zh)
    assert f"`{doubt.name}`" in (ROOT / "docs" / "doubts.md").read_text("utf-8")
