from collections import Counter

import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

from tests import independent
from tests.independent import AL
from tests.published import public_data
from xl_fatigue import ModelError, call
from xl_fatigue.method.dfr import spectrum

FLIGHT = ([130, 100, 90], [-20, 60, 70], [1, 8, 60])
histories = st.lists(st.integers(-9, 9), min_size=2, max_size=40).filter(lambda loads: len(set(loads)) > 1)
rows = st.lists(
    st.tuples(st.floats(60, 200), st.floats(-50, 50), st.floats(0.5, 100)), min_size=1, max_size=6
)


def by_range_and_mean(table):
    return sorted((high - low, (high + low) / 2, count) for high, low, count in table)


def test_astm_e1049_example():
    counted = call("SPECTRUM_COUNT", [-2, 1, -3, 5, -1, 3, -4, 4, -2], "once")
    expected = [(3, -0.5, 0.5), (4, -1, 0.5), (4, 1, 1), (6, 1, 0.5), (8, 0, 0.5), (8, 1, 0.5), (9, 0.5, 0.5)]
    assert by_range_and_mean(counted) == expected


def test_astm_e1049_files():
    counted = call("SPECTRUM_COUNT", public_data("astm_e1049_history.csv")["load"], "once")
    assert by_range_and_mean(counted) == sorted(
        zip(*public_data("astm_e1049_cycles.csv").values(), strict=True)
    )


@pytest.mark.parametrize("history", [[1, 2, 3, 4, 5], [1, 5], [5, 5, 1, 1], ["load", None, 1, 5, None]])
def test_a_ramp_is_one_half_cycle(history):
    assert call("SPECTRUM_COUNT", history, "once") == [[5, 1, 0.5]]


@pytest.mark.parametrize("digits", [0, 1, 9])
def test_a_long_history_gives_the_rainflow_packages_rows_ties_included(digits):
    history = np.round(2 * np.random.default_rng(digits).normal(size=5000), digits)
    expected = Counter()
    for _, _, count, start, end in rainflow.extract_cycles(history):
        expected[max(history[[start, end]]), min(history[[start, end]])] += count
    rows = sorted(
        ([*ends, count] for ends, count in expected.items()), key=lambda row: (row[1] - row[0], -row[0])
    )
    assert call("SPECTRUM_COUNT", history, "once") == rows


@given(histories)
def test_a_repeating_block_gives_whole_cycles(history):
    assert all(count == int(count) for _, _, count in call("SPECTRUM_COUNT", history))


@given(histories)
def test_a_repeating_block_is_what_one_more_repeat_adds(history):
    three, four, block = (
        Counter({(high, low): count for high, low, count in call("SPECTRUM_COUNT", loads, mode)})
        for loads, mode in ((history * 3, "once"), (history * 4, "once"), (history, "repeat"))
    )
    assert four - three == block


@given(rows, st.floats(80, 200))
def test_blocks_is_miners_sum_of_fans_lives(rows, dfr):
    assert call("DFR_BLOCKS", dfr, *zip(*rows, strict=True), "Al") == pytest.approx(
        1 / independent.miner(dfr, rows, AL)
    )


@given(rows, st.floats(1e2, 1e6), st.floats(1, 4), st.sampled_from([None, 10]))
def test_the_required_dfr_gives_the_life(rows, blocks, frf, limit):
    spectrum = (*zip(*rows, strict=True), "Al")
    required = call("DFR_REQUIRED", blocks, *spectrum, frf, limit)
    assert call("DFR_BLOCKS", required, *spectrum, limit) == pytest.approx(blocks * frf)
    assert call("DFR_MARGIN", required, blocks, *spectrum, frf, limit) == pytest.approx(0, abs=1e-12)


def test_cycles_below_the_limit_do_no_damage_and_those_at_it_do():
    damage = call("DFR_DAMAGE", 150, [100, 99.9], [6, 6], [1000, 1000], "Al", 100)
    assert damage == [[pytest.approx(1000 / independent.fan_life(150, 100, 0.06, AL))], [0]]


def test_a_scale_moves_the_mean_stress_too_and_may_be_a_range():
    rows = list(zip(*FLIGHT, strict=True))
    lives = [
        1 / independent.miner(150, [(k * high, k * low, n) for high, low, n in rows], AL) for k in (0.8, 1.3)
    ]
    assert call("DFR_BLOCKS", 150, *FLIGHT, "Al", None, 1.3) == pytest.approx(lives[1])
    assert sum(row[0] for row in call("DFR_DAMAGE", 150, *FLIGHT, "Al", None, 1.3)) == pytest.approx(
        1 / lives[1]
    )
    [low], [blank], [high], [beyond] = call("DFR_BLOCKS", 150, *FLIGHT, "Al", None, [0.8, None, 1.3, 9])
    assert ([low, high], blank, beyond.code) == (pytest.approx(lives), "", "#NUM!")
    assert call("DFR_MARGIN", 150, lives[1], *FLIGHT, "Al", 1, None, 1.3) == pytest.approx(0, abs=1e-12)


def miners_life(dfr, scale=1.0):
    rows = [(scale * high, scale * low, count) for high, low, count in zip(*FLIGHT, strict=True)]
    return 1 / independent.miner(dfr, rows, AL)


def test_as_many_values_as_rows_give_a_result_each():
    dfrs, scales = [130, 150, 140], [1, 0.9, 1.2]
    lives = np.array([miners_life(dfr) for dfr in dfrs])
    assert spectrum.dfr_blocks(dfrs, *FLIGHT, "Al") == pytest.approx(lives)
    assert spectrum.dfr_blocks(dfrs, *FLIGHT, "Al", scale=scales) == pytest.approx(
        list(map(miners_life, dfrs, scales))
    )
    assert spectrum.dfr_required(lives, *FLIGHT, "Al") == pytest.approx(dfrs)
    assert spectrum.dfr_required(1, *FLIGHT, "Al", frf=lives) == pytest.approx(dfrs)
    assert spectrum.dfr_margin(dfrs, lives[0], *FLIGHT, "Al") == pytest.approx([0, 2 / 13, 1 / 13])


@pytest.mark.parametrize(
    ("function", "given", "several"),
    [
        *((spectrum.dfr_damage, {"dfr": 130}, several) for several in ("dfr", "limit", "scale")),
        (spectrum.dfr_blocks, {"dfr": 130}, "limit"),
        (spectrum.dfr_required, {"blocks": 6e4}, "limit"),
        (spectrum.dfr_margin, {"dfr": 130, "blocks": 6e4}, "limit"),
    ],
)
def test_values_that_could_only_pair_with_the_rows_are_refused(function, given, several):
    rows = dict(zip(("s_max", "s_min", "cycles"), FLIGHT, strict=True))
    with pytest.raises(ModelError, match=f"{several}: It has 3 values"):
        function(**given | {several: [1.0, 1.1, 1.2]}, **rows, material="Al")


def test_damage_stays_beside_its_row():
    damage = call("DFR_DAMAGE", 100, ["max", 100, None, 50], ["min", 6, None, 50], ["n", 1000, "-", 5], "Al")
    assert damage == [[""], [pytest.approx(0.01)], [""], [0]]


def test_a_wholly_compressive_cycle_uses_the_same_line():
    amplitude = 40 * 310 / (310 + 60)
    life = independent.fan_life(100, amplitude, -1, AL)
    assert call("DFR_BLOCKS", 100, -20, -100, 1, "Al") == pytest.approx(life)


def test_a_coupon_sequence_keeps_every_reversal():
    loads = np.array(public_data("easigrow_rainflow_seq2.csv")["normalised_load"])
    counted = call("SPECTRUM_COUNT", loads.tolist(), "once")
    assert sum(2 * count * (high - low) for high, low, count in counted) == pytest.approx(
        abs(np.diff(loads)).sum()
    )


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("SPECTRUM_COUNT", [0, 5, None, -3, 4, 0]), "#VALUE!", "history, row 3 of the range is a gap"),
        (("SPECTRUM_COUNT", [0, 5, "-", -3]), "#VALUE!", "gap"),
        (("SPECTRUM_COUNT", [[0, 5], [1, 4]]), "#VALUE!", "one column or one row"),
        (("SPECTRUM_COUNT", [3, 3, 3]), "#N/A", "two different loads"),
        (
            ("DFR_BLOCKS", 150, [None, 100], [None, 120], [None, 1], "Al"),
            "#NUM!",
            "s_min, row 2 of the range, the entry 120",
        ),
        (("DFR_BLOCKS", 150, [400], [220], [1], "Al"), "#NUM!", "mean stress"),
        (("DFR_BLOCKS", 150, [100, 90], [0, 0], [1, None], "Al"), "#N/A", "cycles, row 2"),
        (("DFR_BLOCKS", 150, [100, 90], [0, 0], [1], "Al"), "#VALUE!", "same size"),
        (("DFR_BLOCKS", 150, [100], [0], [-1], "Al"), "#NUM!", "cycles"),
        (("DFR_BLOCKS", 250, *FLIGHT, "Al", 200), "#NUM!", "No cycle does damage"),
        (("DFR_REQUIRED", 1e4, *FLIGHT, "Al", 0.5), "#NUM!", "frf"),
    ],
)
def test_refusals(cells, code, words):
    error = call(*cells)
    assert error.code == code
    assert words in error.message
