"""The bounds hold their confidence, in seeded simulations of parts whose truth is known."""

import math

import numpy as np
import pytest
from scipy import stats

from tests import independent
from tests.published import CHEN_LAP, FAN, FAN_FAILED, YAO_370, YAO_500, public_text
from xl_fatigue import call
from xl_fatigue.method.dfr.rating import dfr_pass_chance, dfr_run_to, dfr_sequential
from xl_fatigue.method.dfr.sn_curve import sn_fit, sn_life
from xl_fatigue.method.eifs.bounds import eifs_95_95, eifs_life_bound
from xl_fatigue.method.eifs.distribution import eifs_bound
from xl_fatigue.method.life.comparison import life_compare
from xl_fatigue.method.life.known_shape import n9595
from xl_fatigue.method.life.lognormal import life_lognormal
from xl_fatigue.method.life.sequential import life_sequential

W_95 = math.log(-math.log(0.95))
YAO = (YAO_500 + YAO_370, [500] * 6 + [370] * 6, 0.06)


def assert_share(hits, low, high=1.0):
    """Within three standard errors of the range."""
    error = 3 * math.sqrt(low * (1 - low) / len(hits))
    assert low - error < np.mean(hits) < high + error


def passes_at_some_event(bound, lives, target):
    """The bound peaks just before each failure, and at the last."""
    ordered = np.sort(lives)
    looks = [bound(np.minimum(ordered, now), "Al", failed=ordered < now) for now in ordered]
    return max(*looks, bound(ordered, "Al")) >= target


@pytest.mark.parametrize(("n", "documented"), [(3, 0.021), (6, 0.034), (10, 0.042)])
def test_the_sequential_test_passes_a_failing_part_in_under_5_percent(n, documented):
    samples = np.random.default_rng(n).weibull(4, (2000, n))
    passed = [passes_at_some_event(life_sequential, lives, math.exp(W_95 / 4)) for lives in samples]
    assert np.mean(passed) <= 0.05
    assert_share(passed, documented, documented)
    assert dfr_pass_chance(n, 100, 100, "Al", "sequential") == pytest.approx(documented, abs=0.001)


def test_the_fixed_bound_does_not_survive_looking():
    samples = np.random.default_rng(1).weibull(4, (1000, 6))
    assert_share([passes_at_some_event(n9595, lives, math.exp(W_95 / 4)) for lives in samples], 0.128, 0.128)


def test_running_to_the_sequential_count_just_meets_the_target():
    count = dfr_run_to(105, CHEN_LAP[:3], [120000, 0], 105, 0.06, "Al", 1.3, plan="sequential")
    assert dfr_sequential(
        [*CHEN_LAP[:3], count, count], 105, 0.06, "Al", 1.3, [1, 1, 1, 0, 0]
    ) == pytest.approx(105)


def campaigns(scatter, count=500):
    """Twelve specimens on the aluminium model's line for a DFR of 100; about a sixth run out."""
    stresses = np.repeat([140.0, 115.0, 95.0], 4)
    safe = np.log([independent.fan_life(100, stress, 0.06, independent.AL) for stress in stresses])
    random = np.random.default_rng(12)
    for _ in range(count):
        w = (
            random.normal(size=12) + 1.644854
            if scatter == "lognormal"
            else np.log(random.exponential(size=12)) - W_95
        )
        lives = np.exp(safe + w / 4)
        stop = 1.9e5 if scatter == "lognormal" else 2.4e5
        yield np.minimum(lives, stop), stresses, lives < stop


@pytest.mark.parametrize(
    ("scatter", "low", "high"), [("weibull", 0.948, 0.979), ("lognormal", 0.948, 0.99), ("known", 0.94, 0.99)]
)
def test_the_lower_curve_and_its_dfr_cover(scatter, low, high):
    true_life = independent.fan_life(100, 120, 0.06, independent.AL)
    tests = [
        (lives, stresses, 0.06, "Al", 1, failed, scatter) for lives, stresses, failed in campaigns(scatter)
    ]
    assert_share([sn_life(120, 0.06, *test) <= true_life for test in tests], low, high)
    ratings = [call("SN_DFR", *test) for test in tests]
    assert_share([rating <= 100 for rating in ratings if isinstance(rating, float)], low, high)


def test_the_interval_of_s_covers():
    fits = [
        sn_fit(lives, stresses, 0.06, "Al", failed) for lives, stresses, failed in campaigns("weibull", 500)
    ]
    assert_share([fit.s_lower <= 2 <= fit.s_upper for fit in fits], 0.935, 0.95)
    assert all((fit.p >= 0.05) == (fit.s_lower <= 2 <= fit.s_upper) for fit in fits)


@pytest.mark.parametrize(("sigma", "stop"), [(0.14, np.inf), (None, np.inf), (0.14, 1.1), (None, 1.3)])
def test_the_lognormal_life_covers(sigma, stop):
    samples = [
        lives for lives in 10 ** np.random.default_rng(2).normal(0, 0.14, (800, 8)) if sum(lives < stop) >= 4
    ]
    bounds = [life_lognormal(np.minimum(lives, stop), sigma, failed=lives < stop) for lives in samples]
    assert_share(np.array(bounds) <= 10 ** (-1.644854 * 0.14), 0.945, 0.95 if stop == np.inf else 1)


@pytest.mark.parametrize(
    ("alpha", "stop", "low", "high"), [(4, np.inf, 0.9, 0.9), (4, 1.1, 0.9, 0.97), (3, np.inf, 0.78, 0.78)]
)
def test_the_interval_of_two_groups_covers(alpha, stop, low, high):
    pairs = np.random.default_rng(3).weibull(alpha, (1500, 2, 6))
    found = [
        life_compare(np.minimum(a, stop), np.minimum(b, stop), "Al", a < stop, b < stop) for a, b in pairs
    ]
    assert_share([one.lower <= 1 <= one.upper for one in found], low, high)


def test_the_flaw_bound_covers_at_its_own_probability_and_confidence():
    flaws = 0.5 * np.exp(-6.739 * np.random.default_rng(4).weibull(2.84, (300, 6)))
    true_flaw = 0.5 * math.exp(-6.739 * stats.weibull_min.ppf(0.01, 2.84))
    assert_share([eifs_bound(sizes, 0.5, 0.99, 0.7) >= true_flaw for sizes in flaws], 0.7, 0.7)


def test_the_eifs_bounds_cover():
    depth = 6.739 * math.exp(W_95 / 2.84)
    true_life = (depth + math.log(0.8 / 0.5)) / (2e-9 * 105**2.5)
    tests = [independent.synthetic_readings(seed, readings=3) for seed in range(300)]
    flaws = np.array([eifs_95_95(*readings, 0.9) for readings in tests]) / (0.5 * math.exp(-depth))
    lives = np.array([eifs_life_bound(*readings, 0.8, 105) for readings in tests]) / true_life
    assert_share(flaws >= 1, 0.955)
    assert_share(lives <= 1, 0.957, 0.995)
    assert 2.3 < np.median(flaws) < 4.5
    assert 0.4 < np.median(lives) < 0.6


def test_sn_fit_gives_rs_answer_on_nelsons_superalloy():
    data = public_text("superalloy.csv")
    failed = [event == "Failure" for event in data["event"]]
    fit = call("SN_FIT", list(map(float, data["kilocycles"])), data["pstress"], 0.06, None, failed)[0]
    assert fit[:3] == pytest.approx([31.43204, -5.96002, 0.45239], abs=1e-5)
    assert fit[6].code == "#N/A"


# From a separate calculation in R.
@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("LIFE_SEQUENTIAL", FAN, "Al", 1.3, FAN_FAILED), 82377.78),
        (("LIFE_SEQUENTIAL", [">200000"] * 6, "Al"), 99654.07),
        (("DFR_PASS_CHANCE", 6, 105, 100, "Al"), 0.6527107),
        (("LIFE_COMPARE", CHEN_LAP, FAN, "Al", None, FAN_FAILED), [[0.9937916, 0.7606959, 1.331659, 1]]),
        (("LIFE_LOGNORMAL", CHEN_LAP), 97257.07),
        (("LIFE_LOGNORMAL", FAN, 0.14, 1, FAN_FAILED), 108428.1),
        (("LIFE_LOGNORMAL", [">200000"] * 3, 0.14), 105608.4),
        (("LIFE_LOGNORMAL", FAN, None, 1, FAN_FAILED), 55892.02),
        (("LIFE_LOGNORMAL", FAN, None, 1.3, FAN_FAILED), 55892.02 / 1.3),
        (
            ("SN_FIT", *YAO, "Ti", None, "known"),
            [[43.15274, -5.491818, 1 / 3, 1.520859, 1.43964, 1.638239, 4.552028e-6]],
        ),
        (("SN_LIFE", 400, 0.06, *YAO, "Ti", 1, None, "known"), 57229.99),
        (("SN_DFR", *YAO, "Ti", 1, None, "known"), 371.8065),
        (("SN_DFR", [1.3 * life for life in YAO[0]], *YAO[1:], "Ti", 1.3, None, "known"), 371.8065),
    ],
)
def test_reference_values(cells, expected):
    assert np.array(call(*cells)) == pytest.approx(np.array(expected), rel=1e-5)


def test_the_lognormal_fit_is_least_squares_when_all_failed():
    line = stats.linregress(np.log(YAO[1]), np.log(YAO[0]))
    assert sn_fit(*YAO, scatter="lognormal")[:2] == pytest.approx((line.intercept, line.slope))


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("SN_FIT", CHEN_LAP[:4], [1, 2, 3, 4], 0.06), "#N/A", "needs 5 failures"),
        (("SN_FIT", [*CHEN_LAP, ">1e6"], [105] * 6 + [80], 0.06), "#N/A", "one stress"),
        (("SN_FIT", [1e9 / s**2 for s in range(50, 56)], list(range(50, 56)), 0.06), "#NUM!", "no scatter"),
        (("SN_FIT", *YAO[:2], [0.06] * 11 + [0.1]), "#NUM!", "row 12"),
        (("SN_FIT", *YAO, None, None, "known"), "#N/A", "material"),
        (("SN_LIFE", 400, 0.1, *YAO), "#NUM!", "at_ratio"),
        (("SN_DFR", CHEN_LAP, [100, 101] * 3, 0.06, "Al"), "#NUM!", "do not show that the life falls"),
        (("LIFE_LOGNORMAL", [1e5]), "#N/A", "two different lives"),
        (("LIFE_LOGNORMAL", [1e5, 1e5]), "#NUM!", "two different lives"),
        (("LIFE_LOGNORMAL", [*CHEN_LAP[:3], ">4e5"]), "#N/A", "needs 4 failures"),
        (("LIFE_LOGNORMAL", [*CHEN_LAP[:4], ">4e5"], None, 1, None, 0.95, 1 - 1e-15), "#NUM!", "too few"),
        (("LIFE_COMPARE", [">1e5"], [">2e5"], "Al"), "#N/A", "in either group"),
        (
            ("EIFS_LIFE_BOUND", *independent.synthetic_readings(1, stresses=[120]), 0.8, 105),
            "#N/A",
            "one stress",
        ),
        (("DFR_RUN_TO", 100, CHEN_LAP, [0], 105, 0.06, "Al", 1, None, "daily"), "#VALUE!", "sequential"),
    ],
)
def test_refusals(cells, code, words):
    error = call(*cells)
    assert (error.code, words in error.message) == (code, True), error


def test_a_group_with_no_failure_is_unbounded_on_one_side():
    ratio, lower, upper, _ = call("LIFE_COMPARE", [">6e5"] * 3, CHEN_LAP, "Al")[0]
    assert (ratio.code, upper.code) == ("#N/A", "#N/A")
    u = 3 * 6e5**4 / sum(float(life) ** 4 for life in CHEN_LAP)
    assert lower == pytest.approx((u * 6 / stats.f.ppf(0.95, 2, 12)) ** 0.25)
    assert call("DFR_COMPARE", CHEN_LAP, 105, 0.06, [">6e5"] * 3, 105, 0.06, "Al")[0][:2] == [0, 0]
