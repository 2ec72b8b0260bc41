import math

import numpy as np
import pytest

import xl_fatigue as xf
from tests import independent
from tests.independent import synthetic_readings
from tests.published import ZHOU_ALPHA, ZHOU_BETA, ZHOU_EPSILON, ZHOU_STRESS, public_data
from xl_fatigue import call

TRUE_EIFS_95 = 0.5 * math.exp(-6.739 * (-math.log(0.95)) ** (1 / 2.84))


def test_zhous_tables_4_5_and_6_follow_from_table_3():
    [[alpha, q_beta]] = call("EIFS_POOL", ZHOU_ALPHA, ZHOU_BETA, ZHOU_EPSILON, 0.9, 0.5)
    assert (round(alpha, 2), round(q_beta, 3)) == (2.84, 6.739)

    measured = [math.log(0.9 / 0.5) / epsilon for epsilon in ZHOU_EPSILON]
    fitted = call("CRACK_Q_AT", ZHOU_STRESS, ZHOU_STRESS, measured)
    table_5 = call("EIFS_LIFE", 0.8, fitted, 0.5, alpha, q_beta)
    np.testing.assert_allclose(np.ravel(table_5), [6200, 4405, 8023], rtol=3e-4)

    q = call("CRACK_Q_AT", 105.11, ZHOU_STRESS, [q_beta / beta for beta in ZHOU_BETA])
    table_6 = [q_beta / q, math.log(0.8 / 0.5) / q, call("EIFS_LIFE", 0.8, q, 0.5, alpha, q_beta)]
    np.testing.assert_allclose(table_6, [37615, 2623, 15826], rtol=3e-4)


def test_life_exceedance_and_distribution_agree():
    distribution = (0.5, 2.84, 6.739)
    life = call("EIFS_LIFE", 0.8, 2.5e-4, *distribution, 0.99)
    assert call("EIFS_EXCEEDANCE", 0.8, life, 2.5e-4, *distribution) == pytest.approx(0.01)
    assert call("EIFS_CDF", call("EIFS_95", *distribution), *distribution) == pytest.approx(0.95)
    assert call("EIFS_CDF", [0, 0.6], *distribution) == [[0], [1]]
    assert call("EIFS_EXCEEDANCE", 0.8, 0, 2.5e-4, *distribution) == 0


def assert_agrees_with_the_independent_calculation(readings, a_r, x_u):
    levels, own, general = independent.zhou(*readings, a_r, x_u)
    np.testing.assert_allclose(call("EIFS_LEVELS", *readings, a_r, x_u), levels, rtol=1e-7)
    np.testing.assert_allclose(call("EIFS_FIT", *readings, a_r, x_u), [[a_r, x_u, *general]], rtol=1e-7)
    rows = call("EIFS_SPECIMENS", *readings, a_r)
    assert len(rows) == len(own)
    for name, stress, _, ttci, eifs in rows:
        assert (ttci, eifs) == pytest.approx(own[stress, name], rel=1e-7)


@pytest.mark.parametrize("a_r", [0.9, 1.5, 2.5])
@pytest.mark.parametrize("stresses", [(120,), (120, 155), (155, 120, 135)])
def test_synthetic_readings(a_r, stresses):
    assert_agrees_with_the_independent_calculation(synthetic_readings(1, stresses=stresses), a_r, 0.5)


def test_hudak():
    data = public_data("hudak_alloy_a.csv")
    readings = [data["specimen"], [1] * len(data["cycles"]), data["cycles"], data["crack_in"]]
    assert_agrees_with_the_independent_calculation(readings, 1.25, 1.1)
    [[a_r, x_u, *general]] = call("EIFS_FIT", *readings)
    assert 0.9 < x_u <= a_r <= max(data["crack_in"])
    assert general[2] <= independent.zhou(*readings, 1.25, 1.1)[2][2]


def test_virkler():
    data = public_data("virkler.csv")
    sizes = data.pop("crack_mm")
    rows = [(name, 48, t, a) for name, times in data.items() for t, a in zip(times, sizes, strict=True)]
    readings = [list(column) for column in zip(*rows, strict=True)]
    assert_agrees_with_the_independent_calculation(readings, 20, 12)
    assert np.mean([row[3] for row in call("EIFS_SPECIMENS", *readings, 49.8)]) == pytest.approx(
        257164, abs=1
    )
    [[a_r, x_u, *general]] = call("EIFS_FIT", *readings)
    assert general == pytest.approx(independent.zhou(*readings, a_r, x_u)[2], rel=1e-6)


def test_the_fit_closes_in_on_the_truth_as_specimens_are_added():
    def misses(each):
        found = []
        for seed in range(12):
            readings = synthetic_readings(seed, each, readings=5)
            levels = xf.eifs_levels(*readings, 0.9, 0.5)
            law = xf.crack_q_fit([row.stress for row in levels], [row.q for row in levels])
            found.append([*xf.eifs_fit(*readings, 0.9, 0.5)[2:4], *law])
        return np.sqrt(np.mean(np.log(np.array(found) / [2.84, 6.739, 2e-9, 2.5]) ** 2, axis=0))

    few, some, many = misses(5), misses(25), misses(125)
    assert (many < some).all()
    assert (some < few).all()
    # The shape from 375 values has a standard error of about 1 / √375, which is 5%.
    assert (many < [0.1, 0.03, 0.03, 0.003]).all()


def test_the_optimised_fit_finds_eifs_95_more_closely_as_specimens_are_added():
    def miss(each):
        fits = [xf.eifs_fit(*synthetic_readings(seed, each, readings=5)) for seed in range(8)]
        return np.sqrt(np.mean([math.log(xf.eifs_95(*fit[1:4]) / TRUE_EIFS_95) ** 2 for fit in fits]))

    assert miss(100) < min(miss(6) / 2, 0.3)


def test_eifs_bound_covers_95_percent_and_eifs_95_does_not():
    bound_held, plain_held = [], []
    for seed in range(600):
        readings = synthetic_readings(seed, readings=3)
        sizes = [row.eifs for row in xf.eifs_specimens(*readings, 0.9)]
        if max(sizes) < 0.5:
            bound_held.append(xf.eifs_bound(sizes, 0.5) >= TRUE_EIFS_95)
            plain_held.append(xf.eifs_95(*xf.eifs_fit(*readings, 0.9, 0.5)[1:4]) >= TRUE_EIFS_95)
    assert len(bound_held) > 595
    assert np.mean(bound_held) == pytest.approx(0.95, abs=3 * math.sqrt(0.95 * 0.05 / 600))
    assert np.mean(plain_held) == pytest.approx(0.75, abs=0.05)


@pytest.mark.slow
def test_eifs_bound_falls_short_as_documented_when_x_u_is_optimised():
    held = []
    for seed in range(400):
        readings = synthetic_readings(seed, readings=4)
        sizes = [row.eifs for row in xf.eifs_specimens(*readings, 0.9)]
        held.append(xf.eifs_bound(sizes, xf.eifs_fit(*readings, 0.9).x_u) >= TRUE_EIFS_95)
    assert np.mean(held) == pytest.approx(0.86, abs=0.04)


@pytest.mark.parametrize("seed", range(3))
def test_row_order_and_the_unit_of_time_do_not_matter(seed):
    specimen, stress, t, a = readings = synthetic_readings(seed)
    fit = call("EIFS_FIT", *readings)
    order = np.random.default_rng(seed).permutation(len(t))
    assert call("EIFS_FIT", *([column[row] for row in order] for column in readings)) == fit
    np.testing.assert_allclose(
        call("EIFS_FIT", specimen, stress, [3600 * time for time in t], a), fit, rtol=1e-6
    )


def grid_errors(readings, a_r, x_u):
    """The squared error at many x_u, from each specimen's EIFS by the independent calculation."""
    own = independent.zhou(*readings, a_r, a_r)[1]
    x_u = x_u[(x_u > max(eifs for _, eifs in own.values())) & (x_u <= a_r)]
    fits = []
    for level in set(readings[1]):
        depths = np.sort(np.log(x_u[:, None] / [eifs for key, (_, eifs) in own.items() if key[0] == level]))
        y = np.log(-np.log(1 - np.arange(1, depths.shape[1] + 1) / (depths.shape[1] + 1)))
        fits.append([np.polyfit(np.log(row), y, 1) for row in depths])
    slopes, intercepts = np.array(fits).T
    alpha, q_beta = slopes.mean(axis=1)[:, None], np.exp(-intercepts / slopes).mean(axis=1)[:, None]
    sizes = np.sort([eifs for _, eifs in own.values()])
    shares = np.exp(-((np.log(x_u[:, None] / sizes) / q_beta) ** alpha))
    return ((shares - np.arange(1, sizes.size + 1) / (sizes.size + 1)) ** 2).sum(axis=1)


@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_is_no_worse_than_a_fine_grid(seed):
    readings = synthetic_readings(seed, readings=8, noise=0.03)
    [[a_r, x_u, _, _, error]] = call("EIFS_FIT", *readings)
    assert error == pytest.approx(independent.zhou(*readings, a_r, x_u)[2][2])
    sizes = np.linspace(min(readings[3]), max(readings[3]), 110)
    assert error <= 1e-12 + min(
        grid_errors(readings, size, np.geomspace(0.01, size, 70)).min() for size in sizes
    )
    [[_, _, _, _, error]] = call("EIFS_FIT", *readings, 0.9)
    assert error <= 1e-12 + grid_errors(readings, 0.9, np.geomspace(0.01, 0.9, 500)).min()
    [[_, _, _, _, error]] = call("EIFS_FIT", *readings, None, 0.5)
    assert error <= min(independent.zhou(*readings, size, 0.5)[2][2] for size in sizes[sizes > 0.5][::4])


def test_a_crack_that_rests_at_a_r_reached_it_at_the_first_reading():
    assert call("CRACK_TTCI", [400, 100, 300, 200], [2, 0.5, 1, 1], 1) == 200


LAB_TABLE = [
    ["试件", "应力", "时间", "裂纹"],
    ["M1", "120 MPa", 4000, 2],
    [None, None, 3000, "—"],
    [None, None, 2000, "0.5 mm"],
    [None, None, None, None],
    ["M2", None, 5000, 2],
    ["ｍ2", None, 4000, 1],
    [None, None, 3000, 0.5],
    [3, None, 7000, 2],
    ["3", None, 5000, 0.5],
    ["M1", 150, 2000, 2],
    [None, None, 1000, 0.5],
]


def columns(table):
    return list(zip(*table, strict=True))


def test_readings_as_a_lab_writes_them():
    q = math.log(2) / 1000
    expected = [
        ["M1", 120, q, 3000, 1 / 8],
        ["M2", 120, q, 4000, 1 / 16],
        [3, 120, q, 6000, 1 / 64],
        ["M1", 150, 2 * q, 1500, 1 / 8],
    ]
    assert call("EIFS_SPECIMENS", *columns(LAB_TABLE), 1) == [pytest.approx(row) for row in expected]


def test_the_check_names_extended_specimens_and_an_x_u_on_its_bound():
    assert "3 of 3 specimens (M1, M2, 3)" in call("EIFS_CHECK", *columns(LAB_TABLE[:10]), 3, 0.5)
    ends = {}
    for seed in range(25, 40):
        readings = synthetic_readings(seed, each=3, readings=5)
        x_u, largest = call("EIFS_FIT", *readings, 0.9)[0][1], call("EIFS_SPECIMENS", *readings, 0.9)
        end = "a_r" if x_u == 0.9 else "lowest" if x_u < 1.0001 * max(row[4] for row in largest) else "inside"
        ends.setdefault(end, set()).add("ended at the largest EIFS" in call("EIFS_CHECK", *readings, 0.9))
    assert ends == {"a_r": {False}, "inside": {False}, "lowest": {True}}


@pytest.mark.parametrize(
    ("row", "entry", "sizes", "code", "words"),
    [
        (
            6,
            [None, None, 4000, 0.4],
            (1, 0.5),
            "#NUM!",
            "a, row 7 of the range, the entry 0.4 cannot be used. The crack of specimen M2",
        ),
        (
            6,
            [None, None, 3000, 1],
            (1, 0.5),
            "#NUM!",
            "two readings of specimen M2 at stress 120 at this time",
        ),
        (6, [None, None, 4000, -1], (1, 0.5), "#NUM!", "specimen M2"),
        (6, [None, None, None, 1], (1, 0.5), "#N/A", "t, row 7"),
        (6, [None, None, 4000, "l.0"], (1, 0.5), "#VALUE!", "a, row 7"),
        (4, ["M9", None, 4000, 1], (1, 0.5), "#N/A", "fewer than two readings of specimen M9 at stress 120"),
        (
            4,
            ["M9", None, None, None],
            (1, 0.5),
            "#N/A",
            "fewer than two readings of specimen M9 at stress 120",
        ),
        (9, [None, None, 5000, 2], (1, 0.5), "#NUM!", "specimen 3 at stress 120 does not grow"),
        (8, [3, 130, 7000, 2], (1, 0.5), "#N/A", "the level 120 has only 2"),
        (1, [None, 120, 4000, 2], (1, 0.5), "#N/A", "specimen, row 2"),
        (1, ["M1", None, 4000, 2], (1, 0.5), "#N/A", "stress, row 2"),
        (
            4,
            [None] * 4,
            (1, 0.1),
            "#NUM!",
            "0.1 cannot be used. x_u must be greater than the EIFS of specimen M1",
        ),
        (4, [None] * 4, (1, 1.1), "#NUM!", "1.1 cannot be used. x_u must not be greater than a_r"),
        (4, [None] * 4, (0.1, 0.05), "#NUM!", "M1 at stress 120 is already past this size at time 0"),
    ],
)
@pytest.mark.parametrize("name", ["EIFS_LEVELS", "EIFS_FIT"])
def test_refusals_name_the_specimen_or_the_level(name, row, entry, sizes, code, words):
    table = LAB_TABLE[:10]
    table[row] = entry
    error = call(name, *columns(table), *sizes)
    assert error.code == code
    assert words in error.message


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("CRACK_Q_FIT", [100, 120, 120], [1, 2, 3]), "#N/A", "three stress levels"),
        (("CRACK_Q_AT", 90, [100, 120, 140], [3, 2, 1]), "#NUM!", "does not rise"),
        (("EIFS_BOUND", [0.1, None, 0.6], 0.5), "#NUM!", "eifs, row 3"),
        (("EIFS_POOL", [2], [1e4], [1e3], 0.5, 0.5), "#NUM!", "below a_r"),
        (("EIFS_LIFE", 0.01, 1e-4, 0.5, 2.84, 6.739), "#NUM!", "at time 0"),
        (("EIFS_FIT", *columns(LAB_TABLE[:10]), None, 5), "#NUM!", "largest crack reading"),
        (("EIFS_FIT", *columns(LAB_TABLE[:10]), None, 0.01), "#NUM!", "specimen M1"),
        (("EIFS_FIT", *columns(LAB_TABLE[:1])), "#N/A", "No reading"),
    ],
)
def test_other_refusals(cells, code, words):
    error = call(*cells)
    assert error.code == code
    assert words in error.message


def test_the_flaw_straight_from_the_readings():
    readings = synthetic_readings(3, readings=5)
    *_, (alpha, q_beta, _) = independent.zhou(*readings, 0.9, 0.6)
    flaw = 0.6 * np.exp(-q_beta * (-np.log(0.95)) ** (1 / alpha))
    assert call("EIFS_95_FIT", *readings, 0.9, 0.6) == pytest.approx(flaw)
    for sizes in ((), (0.9,), (None, 0.6)):
        fitted = call("EIFS_FIT", *readings, *sizes)[0]
        assert call("EIFS_95_FIT", *readings, *sizes) == call("EIFS_95", *fitted[1:4])
    doubts = [call("XLF_DOUBTS", name, *readings, 3, 0.6) for name in ("EIFS_95_FIT", "EIFS_FIT")]
    assert doubts[0] == doubts[1] and "extended_ttci" in doubts[0]


def test_readings_given_to_eifs_95_are_sent_on():
    names, *numbers = synthetic_readings(3, readings=5)
    numbered = [int(name[1:]) + 1 for name in names]
    for cells in ((names, *numbers), (numbered, *numbers), (names, *numbers, 0.9), numbers, numbers[1:]):
        assert "use EIFS_95_FIT" in call("XLF_WHY", "EIFS_95", *cells)
    assert call("XLF_WHY", "EIFS_95", [15, 20], [16, 40], [0.5, 0.6], [0.9, 0.95]) == ""
