"""The growth exponent b. Virkler's figures are from a separate prototype; other readings are synthetic."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.published import public_data
from xl_fatigue import call, crack_b, eifs_95_95
from xl_fatigue.cells.calling import examine
from xl_fatigue.method.life.fit import life_fit_bound

A_R = 0.9


def g(a, b):
    return np.log(a / A_R) if b == 1 else (1 - (a / A_R) ** (1 - b)) / (b - 1)


def size_at(y, b):
    return A_R * (np.exp(-y) if b == 1 else (1 + (b - 1) * y) ** (1 / (1 - b)))


def campaign(random, b, noise=0.03, readings=8):
    """Three levels of eight specimens, each read at so many sizes. Q·TTCI is Weibull."""
    sizes, rows = np.geomspace(0.3, 1.5, readings), []
    for stress in (120, 135, 155):
        for number, depth in enumerate(7.3 * random.weibull(3.2, 8) - g(0.3, b)):
            read = np.sort(sizes * np.exp(noise * random.standard_normal(readings)))
            times = (depth + g(sizes, b)) / (2e-9 * stress**2.5)
            rows += [(number, stress, time, size) for time, size in zip(times, read, strict=True)]
    return [list(column) for column in zip(*rows, strict=True)]


def test_virklers_cracks_all_began_at_9_mm():
    data = public_data("virkler.csv")
    rows = [row for row, size in enumerate(data["crack_mm"]) if 15 <= size <= 30]
    table = [(k, 48, data[f"cycles_{k}"][row], data["crack_mm"][row]) for k in range(1, 69) for row in rows]
    readings = list(map(list, zip(*table, strict=True)))
    b, lower, upper = crack_b(*readings)
    assert (b, upper - b, b - lower) == pytest.approx((1.585, 0.060, 0.060), abs=0.0005)
    assert [eifs_95_95(*readings, 20, one) for one in (1, b, 1.6)] == pytest.approx(
        [8.09, 9.88, 9.916], abs=0.001
    )
    assert "22% larger" in call("XLF_DOUBTS", "EIFS_95_95", *readings, 20)
    assert "22% larger" in call("EIFS_CHECK", *readings, 20, 15)
    assert call("XLF_DOUBTS", "EIFS_95_95", *readings, 20, b) == ""


def test_b_is_the_mean_of_each_specimens_straightest():
    readings = campaign(np.random.default_rng(1), 1.3)
    t, a = (np.reshape(column, (24, 8)) for column in readings[2:])
    each = [
        optimize.minimize_scalar(lambda b, k=k: -stats.pearsonr(t[k], g(a[k], b))[0], (1.1, 1.5)).x
        for k in range(24)
    ]
    interval = stats.t.interval(0.9, 23, np.mean(each), stats.sem(each))
    assert crack_b(*readings) == pytest.approx((np.mean(each), *interval), abs=1e-5)


@pytest.mark.parametrize("b", [1, 1.6])
def test_the_bound_is_that_of_the_true_depths(b):
    readings = campaign(np.random.default_rng(2), b, noise=0)
    depths = [
        2e-9 * stress**2.5 * t - g(0.3, b) for _, stress, t, _ in list(zip(*readings, strict=True))[::8]
    ]
    assert eifs_95_95(*readings, A_R, b) == pytest.approx(size_at(life_fit_bound(depths, 0.95, 0.95), b))


@pytest.mark.parametrize("count", [100, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("b", [1, 1.3, 1.6])
def test_the_bound_at_the_fitted_b_holds(b, count):
    random, truth = np.random.default_rng(22), size_at(7.3 * (-np.log(0.95)) ** (1 / 3.2) - g(0.3, b), b)
    held, doubted = [], []
    for readings in (campaign(random, b) for _ in range(count)):
        held.append(eifs_95_95(*readings, A_R, max(1, crack_b(*readings).b)) >= truth)
        doubted.append(
            "growth_exponent" in {doubt.name for doubt in examine("EIFS_95_95", *readings, A_R)[1]}
        )
    print(b, np.mean(held), np.mean(doubted))
    assert np.mean(held) >= 0.94
    assert np.mean(doubted) < 0.06 if b == 1 else np.mean(doubted) > 0.9


@pytest.mark.parametrize("count", [100, pytest.param(1000, marks=pytest.mark.slow)])
def test_the_bound_holds_with_three_readings_of_each_crack(count):
    random, truth = np.random.default_rng(28), size_at(7.3 * (-np.log(0.95)) ** (1 / 3.2) - g(0.3, 1.5), 1.5)
    tests = [campaign(random, 1.5, readings=3) for _ in range(count)]
    held = np.mean([eifs_95_95(*one, A_R, max(1, crack_b(*one).b)) >= truth for one in tests])
    print("three readings", held)
    assert held >= 0.93


@pytest.mark.parametrize("name", ["EIFS_95_95", "EIFS_95_FIT", "EIFS_FIT"])
def test_with_two_readings_b_is_an_assumption(name):
    two, three = (campaign(np.random.default_rng(4), 1, 0, count) for count in (2, 3))
    assert ["b_assumed" in call("XLF_DOUBTS", name, *one, A_R) for one in (two, three)] == [True, False]
    assert call("XLF_DOUBTS", "EIFS_95_95", *two, A_R, 1.2) == ""


TWO = (list("AABB"), 120, [1, 2] * 2, [1, 2, 1, 3])


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("EIFS_95_95", *campaign(np.random.default_rng(3), 1), A_R, 0.999), "#NUM!", "1 or more"),
        (("CRACK_B", *TWO), "#N/A", "3 or more readings"),
        (("CRACK_B", "A", 120, [1, 2, 3, 4], [1, 2, 3, 5]), "#N/A", "two specimens"),
        (("CRACK_B", "A", 120, [1, 2, 3, 4], [1, 1, 1, 1]), "#NUM!", "does not grow"),
    ],
)
def test_bad_input(cells, code, words):
    error = call(*cells)
    assert (error.code, words in error.message) == (code, True), error
