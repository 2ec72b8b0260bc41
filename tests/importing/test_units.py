"""Every unit gives the entries of the base unit. The factors are NIST SP 811's. Data are synthetic."""

import pytest

from xl_fatigue.cells.units import UNITS, unit_of

MULTIPLES = {
    **dict.fromkeys(("kilocycles", "k cycles", "kc", "thousands", "千次", "x1000", "×10³", "1e3"), 1e3),
    **dict.fromkeys(("万次", "x10000", "×10⁴"), 1e4),
    **dict.fromkeys(("megacycles", "millions", "百万次", "×10^6"), 1e6),
    **{"cycles": 1, "次": 1, "×10²": 1e2, "×10⁵": 1e5, "×10⁷": 1e7},
}
FACTORS = {
    "life": MULTIPLES,
    "time": MULTIPLES,
    "stress": {"MPa": 1, "N/mm²": 1, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6}
    | {"ksi": 6.894757, "psi": 6.894757e-3, "kgf/mm²": 9.80665, "daN/mm²": 10},
    "length": {"mm": 1, "µm": 1e-3, "cm": 10, "m": 1e3, "in": 25.4, "mil": 0.0254},
    "force": {"N": 1, "kN": 1e3, "lbf": 4.448222, "kip": 4448.222},
    "area": {"mm²": 1, "cm²": 100, "m²": 1e6, "in²": 645.16},
}
# The template, the file, the column's name, its value in the base unit, and the entry that results.
FILES = {
    "life": ("dfr_single", "{}\n{}", "life", 229_800, "in_lives", [229_800]),
    "time": ("eifs", "specimen,a,{}\nM1,0.5,{}", "t", 4000, "in_t", [4000]),
    "stress": ("dfr_single", "cycles,{}\n1000,{}", "max stress", 120, "in_s_max", 120),
    "length": ("eifs", "specimen,t,{}\nM1,4000,{}", "a", 0.5, "in_a", [0.5]),
    "force": ("dfr_single", "cycles,area (mm²),{}\n1000,200,{}", "max force", 24_000, "in_s_max", 120),
    "area": ("dfr_single", "cycles,max force (N),{}\n1000,24000,{}", "area", 200, "in_s_max", 120),
}


@pytest.mark.parametrize("kind", FACTORS)
def test_every_unit_gives_the_result_of_the_base_unit(fill, kind):
    template, text, name, value, entry, expected = FILES[kind]
    for unit, factor in FACTORS[kind].items():
        ways = [(f"{name} ({unit})",), ("y", f"y={name} ({unit})"), (f"y 1 ({unit})", f"y 1={name}")]
        for header, *options in ways:
            entries = fill(text.format(header, f"{value / factor:.9e}"), *options, template=template).entries
            assert entries[entry] == pytest.approx(expected, rel=1e-6), (header, options)


@pytest.mark.parametrize("kind", FACTORS)
def test_no_factor_is_left_untested(kind):
    assert {unit_of(f"({unit})", kind) for unit in FACTORS[kind]} == set(UNITS[kind].values())


@pytest.mark.parametrize("unit", FACTORS["stress"])
def test_a_history_in_every_unit(fill, unit):
    loads = "\n".join(f"{load / FACTORS['stress'][unit]:.9e}" for load in (10, 180))
    entries = fill(f"stress ({unit})\n{loads}", template="detail_life").entries
    assert entries["in_s_max"] + entries["in_s_min"] == pytest.approx([180, 10], rel=1e-6)


def test_a_cell_may_hold_its_own_multiple(fill):
    assert fill("cycles\n22.98万\n2.298e5\n2.298×10⁵\n0.002298亿").entries["in_lives"] == [229_800] * 4
