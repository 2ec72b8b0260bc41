"""Condensing a counted spectrum. The spectra are synthetic."""

import numpy as np
import pytest

from tests.independent import AL, TI, miner
from xl_fatigue.method.dfr.condensing import condensed


def random_rows(count, cycles):
    mean, amplitude = np.random.default_rng(1).uniform((70, 20), (110, 60), (count, 2)).T
    return np.column_stack([mean + amplitude, mean - amplitude, np.full(count, cycles)])


@pytest.mark.parametrize("cycles", [1, 1e-4])
def test_counts_are_rounded_up(cycles):
    """Sharing a count among the corners of its cell keeps the sums of the counts and of the ranges."""
    rows = random_rows(2500, cycles)
    fewer, rise = condensed(rows)
    assert len(fewer) <= len(rows)
    assert fewer[:, 2].sum() >= rows[:, 2].sum()
    assert (fewer[:, 0] - fewer[:, 1]) @ fewer[:, 2] >= (rows[:, 0] - rows[:, 1]) @ rows[:, 2]
    rises = [miner(150, fewer, metal) / miner(150, rows, metal) - 1 for metal in (AL, TI)]
    assert min(rises) >= 0 and max(rises) == pytest.approx(rise)


def test_condensing_never_adds_rows():
    rows = random_rows(30, 1)
    fewer, rise = condensed(rows)
    assert (fewer.tolist(), rise) == (rows.tolist(), 0)
