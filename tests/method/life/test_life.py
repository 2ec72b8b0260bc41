import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import independent
from tests.published import CHEN_FILLED, CHEN_LAP, FAN, FAN_FAILED, YAO_370, YAO_500, public_data
from xl_fatigue import ModelError, call, life_check, life_fit, life_fit_bound, n9595


def share_within(hits, rate):
    """Whether a simulated share is within three standard errors of a rate."""
    return abs(np.mean(hits) - rate) < 3 * np.sqrt(rate * (1 - rate) / len(hits))


@given(st.lists(st.tuples(st.floats(1e2, 1e8), st.booleans()), min_size=1, max_size=20), st.floats(1, 8))
def test_n9595_agrees_with_scipy_stats(specimens, alpha):
    lives, failed = map(list, zip(*specimens, strict=True))
    assert n9595(lives, alpha, 1.3, failed) == pytest.approx(independent.n95(lives, alpha, 1.3, failed))


def test_huge_lives_do_not_overflow():
    assert n9595([1e200, 2e200], "Al") == pytest.approx(1e200 * independent.n95([1, 2], 4))


def test_a_specimen_that_has_not_started_changes_nothing():
    assert n9595([*CHEN_LAP, 0], "Al", 1.3, [1] * 6 + [0]) == pytest.approx(89703.1858)


@pytest.mark.parametrize(("n", "stop"), [(3, np.inf), (6, np.inf), (6, 1.1), (6, 0.9), (10, 0.7), (5, 0.5)])
def test_n9595_holds_its_confidence(n, stop):
    true_life = (-np.log(0.95)) ** 0.25
    samples = np.random.default_rng(n).weibull(4, (4000, n))
    held = [n9595(np.minimum(lives, stop), "Al", failed=lives < stop) <= true_life for lives in samples]
    assert share_within(held, 0.95) if stop == np.inf else np.mean(held) >= 0.95


@pytest.mark.parametrize(("n", "alpha"), [(2, 4), (5, 1.5), (12, 4)])
def test_fit_bound_holds_its_confidence_on_complete_samples(n, alpha):
    true_life = (-np.log(0.95)) ** (1 / alpha)
    samples = np.random.default_rng(n).weibull(alpha, (1000, n))
    assert share_within([life_fit_bound(lives, 0.95, 0.95) <= true_life for lives in samples], 0.95)


@pytest.mark.parametrize(
    ("name", "shape", "scale"),
    [
        ("bearing_cage.csv", 2.035319, 11792.178),
        ("lieblein_zelen.csv", 2.101847, 81.874559),
        ("alloy_t7987.csv", 3.033259, 198.0744),
        ("titanium_crack_initiation.csv", 1.558838, 453.6888),
        ("birnbaum_saunders_6061t6.csv", 3.949155, 1545.7995),
    ],
)
def test_fit_matches_r_survreg(name, shape, scale):
    data = public_data(name)
    counts = data.get("count") or [stress == 21000 for stress in data.get("max_stress_psi", [])] or 1
    lives = next(values for column, values in data.items() if column.endswith(("cycles", "hours")))
    columns = [np.repeat(values, np.array(counts, dtype=int)).tolist() for values in (lives, data["failed"])]
    assert call("LIFE_FIT", *columns)[0] == pytest.approx([shape, scale], rel=5e-7)


@pytest.mark.parametrize("survivors_at", [3e5, 1e7])
def test_five_failures_among_400_survivors(survivors_at):
    from scipy import stats

    lives, failed = CHEN_LAP[:5] + [survivors_at] * 400, [1] * 5 + [0] * 400
    data = stats.CensoredData.right_censored(np.array(lives) / 1e5, np.logical_not(failed))
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    with np.errstate(over="raise"):
        assert life_fit(lives, failed) == pytest.approx((shape, scale * 1e5), rel=2e-3)
    assert call("LIFE_FIT_BOUND", lives, 0.95, 0.95, failed) < scale * 1e5 * (-np.log(0.95)) ** (1 / shape)


def test_fit_of_nearly_tied_lives():
    assert life_fit([1e6, 1e6 + 1]).alpha == pytest.approx(2.399357 / np.log1p(1e-6), rel=1e-6)


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("LIFE_FIT", [2e5] * 4), "#NUM!", "same value"),
        (("LIFE_FIT_BOUND", [2e5] * 4, 0.95, 0.95), "#NUM!", "same value"),
        (("LIFE_FIT", [2e5, ">3e5"]), "#N/A", "two failures"),
        (("LIFE_BETA", [">3e5"], "Al"), "#N/A", "No specimen has failed"),
        (("N95_95", [">3e5"], "Al", 1, None, 1.2), "#N/A", "No specimen has failed"),
        (("N95_95", CHEN_LAP[:3], "Al", 1, None, "handbook"), "#NUM!", "No handbook S_C"),
        (("N95_95", CHEN_LAP, 2.5, 1, None, None, "handbook"), "#NUM!", "No handbook S_R"),
        (("N95_95", CHEN_LAP, "Al", 0.9), "#NUM!", "s_t, the entry 0.9"),
        (("N95_95", [1e5, -2e5], "Al"), "#NUM!", "row 2"),
        (("N95_95", [1e5, 0], "Al"), "#NUM!", "row 2"),
        (("LIFE_BOUND", CHEN_LAP, "Al", 95, 0.95), "#NUM!", "reliability, the entry 95"),
        (("LIFE_SC", 2.5, "Al"), "#NUM!", "whole number"),
    ],
)
def test_refusals(cells, code, words):
    error = call(*cells)
    assert error.code == code
    assert words in error.message


def test_python_callers_get_a_value_error():
    with pytest.raises(ValueError, match=r"lives\[1\] = -2"):
        n9595([1, -2], "Al")
    with pytest.raises(ModelError, match="must be 1"):
        n9595([1, 2], "Al", failed=["F", "S"])


@pytest.mark.parametrize(
    "cells",
    [
        (CHEN_LAP, "Al", 1.3),
        (CHEN_FILLED, "Al", 1.3),
        (YAO_370, "Ti"),
        (YAO_500, "Ti"),
        (FAN, "Al", 1.3, FAN_FAILED),
    ],
)
def test_published_sets_draw_no_warning(cells):
    assert call("LIFE_CHECK", *cells) == "OK"


@pytest.mark.parametrize(
    ("lives", "words"),
    [
        ([*CHEN_LAP[:5], 2500000], "2500000 is too long"),
        ([*CHEN_LAP[:5], ">2500000"], "2500000 is too long"),
        ([*CHEN_LAP[:5], 25000], "25000 is too short"),
        (CHEN_LAP[:4], "these data have 4"),
        ([6e4, 1e5, 1.5e5, 2.5e5, 4e5, 6e5, 7e5], "scatter more than"),
        ([life / 100 for life in CHEN_LAP], "outside 3500"),
        ([life * 100 for life in CHEN_LAP], "outside 3500"),
    ],
)
def test_warnings(lives, words):
    assert words in call("LIFE_CHECK", lives, "Al")


@pytest.mark.parametrize("n", [5, 10])
def test_false_alarms_are_at_the_documented_rates(n):
    samples = 3e5 * np.random.default_rng(n).weibull(4, (2500, n))
    said = [" ".join(warning.en for warning in life_check(lives, "Al")) for lives in samples]
    assert share_within(["scatter" in words for words in said], 0.05)
    assert share_within(["belong" in words for words in said], 0.02)
    assert share_within([bool(words) for words in said], 0.055)


def test_scatter_alarms_more_often_when_a_test_is_stopped_at_a_fixed_count():
    samples = 3e5 * np.random.default_rng(1).weibull(4, (2000, 10))
    warnings = [life_check(np.minimum(lives, 3e5), "Al", failed=lives < 3e5) for lives in samples]
    assert share_within([any("scatter" in warning.en for warning in said) for said in warnings], 0.09)


# Chen 2016, table 3, and Yao 2009, sections 2.2 and 2.3.
@pytest.mark.parametrize(
    ("alpha", "n", "s_c"),
    [(4, 4, 1.175), (4, 5, 1.16), (4, 6, 1.15), (4, 7, 1.13), (4, 8, 1.125), (3, 5, 1.218), (3, 6, 1.205)],
)
def test_every_handbook_factor_is_the_printed_one(alpha, n, s_c):
    life = call("N95_95", [1e5] * n, alpha, 1, None, "handbook", "handbook")
    assert life == pytest.approx(1e5 / s_c / {4: 2.1, 3: 2.7}[alpha])
