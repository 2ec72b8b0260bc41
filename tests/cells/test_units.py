"""The unit that a header or a title names."""

import pytest

from xl_fatigue.cells.units import unit_of


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("N1 (kilocycles)", 1000),
        ("steel_1 kilocycles", 1000),
        ("批次 2（万次）", 10_000),
        ("目标 10 万次", None),
    ],
)
def test_a_number_hides_a_unit_only_if_it_is_its_quantity(header, factor):
    assert unit_of(header, "life") == factor


@pytest.mark.parametrize(
    ("header", "factor"),
    [("N（十万次）", 1e5), ("N（百万次）", 1e6), ("N（千万次）", 1e7), ("N (tens of thousands)", 1e4)],
)
def test_a_multiple_is_not_taken_for_a_part_of_its_name(header, factor):
    assert unit_of(header, "life") == factor
