import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import xl_fatigue as xf
from tests import independent
from tests.independent import AL, TI
from tests.published import CHEN_LAP, YAO_370, YAO_500
from xl_fatigue import call

stresses, ratios, materials = st.floats(30, 280), st.floats(-1, 0.8), st.sampled_from([AL, TI, (3, 1.8, 930)])
lives = st.lists(st.floats(5e4, 6e5), min_size=1, max_size=8)


@given(stresses, stresses, ratios, materials)
def test_life_and_rating_are_the_papers_formulas(dfr, s_max, ratio, material):
    life = independent.fan_life(dfr, s_max, ratio, material)
    assert xf.dfr_life(dfr, s_max, ratio, material) == pytest.approx(life)
    assert xf.dfr_from_life(life, s_max, ratio, material) == pytest.approx(
        independent.chen_dfr(life, s_max, ratio, material)
    )


@given(stresses, stresses, ratios, materials, st.floats(1e4, 1e6), ratios)
def test_the_inverses_invert(dfr, s_max, ratio, material, n0, r0):
    life = call("DFR_LIFE", dfr, s_max, ratio, material, n0, r0)
    assert call("DFR_FROM_LIFE", life, s_max, ratio, material, n0, r0) == pytest.approx(dfr)
    assert call("DFR_STRESS", dfr, life, ratio, material, n0, r0) == pytest.approx(s_max)
    assert call("DFR_RATIO", dfr, life, s_max, material, n0, r0) == pytest.approx(ratio, abs=1e-9)


@given(stresses, st.floats(30, 100), ratios, ratios)
def test_the_limit_at_any_ratio_lies_on_the_line_at_the_knee(dfr, limit, limit_ratio, ratio):
    assume(independent.fan_life(dfr, limit, limit_ratio, AL) > 1.001e5)
    stress = xf.dfr_limit_stress(limit, limit_ratio, ratio, "Al")
    assert independent.fan_life(dfr, stress, ratio, AL) == pytest.approx(
        xf.dfr_knee_life(dfr, limit, limit_ratio, "Al")
    )


@given(lives, st.floats(60, 200), ratios)
def test_pooling_one_stress_is_the_single_point(lives, s_max, ratio):
    expected = independent.chen_dfr(independent.n95(lives, 4, 1.3), s_max, ratio, AL)
    assert xf.dfr_pooled(lives, [s_max] * len(lives), ratio, "Al", 1.3) == pytest.approx(expected)


def test_pooling_moves_each_life_along_the_line():
    loads = [(105, 0.06), (105, 0.06), (90, -0.2), (140, 0.4), (110, 0), (100, 0.1)]
    moved = [
        life * independent.fan_life(100, 105, 0.06, AL) / independent.fan_life(100, *load, AL)
        for life, load in zip(CHEN_LAP, loads, strict=True)
    ]
    failed = [1, 1, 0, 1, 1, 1]
    expected = independent.chen_dfr(independent.n95(moved, 4, 1, failed), 105, 0.06, AL)
    assert call("DFR_POOLED", CHEN_LAP, *zip(*loads, strict=True), "Al", 1, failed) == pytest.approx(expected)


@given(
    st.floats(80, 150),
    st.lists(st.floats(5e4, 6e5), max_size=5),
    st.lists(st.just(0.0) | st.floats(1e4, 6e5), min_size=1, max_size=4),
)
def test_running_to_the_count_shows_the_target(target, ended, running):
    # Not through cells, which withhold the DFR if a random life refutes α.
    count = xf.dfr_run_to(target, ended, running, 105, 0.06, "Al", 1.3)
    reached = [max(count, current) for current in running]
    dfr = xf.dfr_single(ended + reached, 105, 0.06, "Al", 1.3, [1] * len(ended) + [0] * len(running))
    assert dfr == pytest.approx(target) if count else dfr >= target


def test_run_to_with_nothing_running():
    assert call("DFR_RUN_TO", 100, CHEN_LAP, None, 105, 0.06, "Al", 1.3) == 0
    assert call("DFR_RUN_TO", 105, CHEN_LAP, None, 105, 0.06, "Al", 1.3).code == "#N/A"


@pytest.mark.parametrize(
    ("axes", "x", "y"),
    [("loglog", np.log, np.log), ("semilog", np.log, np.array), ("linear", np.array, np.array)],
)
def test_two_point_is_the_line_on_its_axes(axes, x, y):
    line = np.polyfit(x([independent.n95(YAO_500, 3), independent.n95(YAO_370, 3)]), y([500, 370]), 1)
    for cells in ((YAO_500, 500, YAO_370, 370), (YAO_370, 370, YAO_500, 500)):
        assert y(call("DFR_TWO_POINT", *cells, "Ti", 1, axes)) == pytest.approx(np.polyval(line, x(1e5)))


def test_two_points_leave_the_model_where_the_mean_stress_reaches_s_m0():
    at_1e5 = np.array(CHEN_LAP) * 1e5 / independent.n95(CHEN_LAP, 4)
    edge = 310 / 0.53
    below, above = (call("DFR_TWO_POINT", at_1e5, edge * k, 3 * at_1e5, 400, "Al") for k in (0.999, 1.001))
    assert (below, above.code) == (pytest.approx(0.999 * edge), "#NUM!")


def test_the_knee_follows_the_life_at_which_the_rating_is_stated():
    expected = independent.fan_life(200, 50, -1, AL) / 10
    assert call("DFR_KNEE_LIFE", 200, 50, -1, "Al", 1e4) == pytest.approx(expected)


SIZES = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]


@pytest.mark.parametrize(
    ("q", "table_1", "table_2"),
    [
        (1, [0, 0.18, 0.34, 0.49, 0.63, 0.76, 0.89, 1], [0, 56, 70, 79, 86, 91, 96, 100]),
        (1.5, [0.51, 0.6, 0.67, 0.75, 0.81, 0.88, 0.94, 1], [80, 84, 88, 91, 93, 96, 98, 100]),
        (2, [0.69, 0.75, 0.79, 0.84, 0.88, 0.92, 0.96, 1], [89, 91, 93, 94, 96, 97, 99, 100]),
    ],
)
def test_dongs_tables(q, table_1, table_2):
    np.testing.assert_allclose(np.ravel(call("CRACK_LIFE", 1, SIZES, 0.7, q)), table_1, atol=0.01)
    np.testing.assert_allclose(np.ravel(call("DFR_AT_CRACK", 100, SIZES, 0.7, q, 3)), table_2, atol=1)


def test_crack_life_through_the_origin():
    assert call("CRACK_LIFE", 1e5, 0, 0.7, 2, "origin") == 0
    assert call("CRACK_LIFE", 1e5, 0.2, 0.7, 2, "origin") == pytest.approx(
        1e5 * np.log10(1.1) / np.log10(1.35)
    )


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (
            ("DFR_LIFE", 150, 620, 0, "Al"),
            "#NUM!",
            "s_max, the entry 620 cannot be used. The mean stress is at or above σm0 = 310",
        ),
        (("DFR_LIFE", 600, 100, 0, "Al"), "#NUM!", "dfr, the entry 600"),
        (("DFR_LIFE", 150, 100, 1, "Al"), "#NUM!", "ratio, the entry 1"),
        (("DFR_LIFE", 150, 100, 0.06, 4), "#VALUE!", "three numbers"),
        (("DFR_RATIO", 150, 1, 100, "Al"), "#NUM!", "No stress ratio"),
        (("DFR_STRESS", 150, 1, -5, "Al"), "#NUM!", "No stress gives"),
        (("DFR_TWO_POINT", YAO_370, 500, YAO_500, 370, "Ti"), "#NUM!", "does not fall"),
        (("DFR_TWO_POINT", YAO_500, 370, YAO_370, 370, "Ti"), "#NUM!", "does not fall"),
        (("DFR_TWO_POINT", YAO_500, 500, [None], 370, "Ti"), "#N/A", "lives_2"),
        (("DFR_TWO_POINT", YAO_500, 500, YAO_370, 370, "Ti", 1, "log"), "#VALUE!", "loglog, semilog, linear"),
        (("DFR_TWO_POINT", [1e3], 500, [2e3], 370, "Ti", 1, "linear"), "#NUM!", "no positive stress"),
        (("DFR_SINGLE", [1e5, 2e5], [100, 110], 0.06, "Al"), "#VALUE!", "DFR_POOLED"),
        (("DFR_POOLED", [1e5, None, 2e5], [100, None, 700], 0.06, "Al"), "#NUM!", "s_max, row 3"),
        (("DFR_POOLED", [1e5, 2e5], [100, None], 0.06, "Al"), "#N/A", "s_max, row 2"),
        (("CRACK_LIFE", 1e5, 0.2, 0.7, 0.5), "#NUM!", "q, the entry 0.5"),
        (("DFR_DETAIL", 121, [0.95, 0]), "#NUM!", "factors, row 2"),
    ],
)
def test_refusals(cells, code, words):
    error = call(*cells)
    assert error.code == code
    assert words in error.message
