"""Ordinary slips, none of which may give a PASS or a wrong number."""

import numpy as np
import pytest

from tests.published import CHEN_LAP
from tests.workbooks.scenarios import NONE, PASS, REVIEW, mismatches, named, write
from xl_fatigue.cells.calling import examine
from xl_fatigue.headless import recalculate
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped

CHEN = {"material": "Al", "s_max": 105, "s_t": 1.3, "target": 100, "lives": CHEN_LAP}
STOPPED = {"lives": [*CHEN_LAP[:5], 350000], "failed": [1] * 5 + ["runout"], "target": 95}
FLIGHT = {"material": "Al", "base": 130, "blocks": 1000, "s_max": [130], "s_min": [-20], "cycles": [1]}
# The entries, and the doubt that must hold the verdict back. With none, it is a PASS.
SLIPS = {
    "none": (CHEN, None),
    "one specimen": (CHEN | {"lives": [400000], "target": 102}, "few_failures"),
    "three runouts far off the line": (CHEN | {"lives": [">10000000"] * 3, "s_max": 90}, "off_the_line"),
    "target in ksi": (CHEN | {"target": 16}, "odd_stress"),
    "all stresses in ksi": (CHEN | {"s_max": 15.23, "target": 14}, "odd_stress"),
    "wrong unit of life": (CHEN | {"life_unit": "thousands"}, "off_the_line"),
    "factors of 1": (CHEN | {"s_c": 1, "s_r": 1}, "low_factor"),
    "α and S swapped": (
        CHEN | {"material": "custom", "alpha": 2, "s": 4, "s_m0": 310, "target": 50},
        "odd_material",
    ),
    "credit for compression": (CHEN | {"s_max": 1, "ratio": -200}, "compression"),
    "pasted twice": (CHEN | {"lives": CHEN_LAP * 2, "target": 102.5}, "repeats"),
    "a name twice": (CHEN | {"ids": list("ABCDEE")}, "repeated_name"),
    "a mean among the lives": (CHEN | {"lives": [*CHEN_LAP, np.mean(CHEN_LAP).item()]}, "mean_as_life"),
    "a row named 平均值": (CHEN | {"ids": [*"ABCDE", "平均值"]}, "mean_as_life"),
    "a stray long life": (CHEN | {"lives": [*CHEN_LAP[:5], 700000]}, "long_life"),
    "wide scatter": (CHEN | {"lives": [61000, 130000, 220000, 390000, 520000, 610000]}, "wide_scatter"),
    "the shortest left out": (
        CHEN | {"lives": [*CHEN_LAP, 9000], "failed": [None] * 6 + ["invalid"]},
        "unexplained_exclusion",
    ),
    "handbook factors with a survivor": (
        CHEN | {"lives": [*CHEN_LAP, 3e5], "failed": [1] * 6 + [0], "runout": 3e5, "s_c": "handbook"},
        "handbook_survivors",
    ),
    "S_T left blank": (CHEN | {"s_t": None}, "s_t_blank"),
    "stopped on reaching the target": (CHEN | STOPPED, "stopped_early"),
    "stopped short of the plan": (CHEN | STOPPED | {"runout": 500000}, "stopped_early"),
    "stopped as planned": (CHEN | STOPPED | {"runout": 350000}, None),
    "stopped under the sequential plan": (CHEN | STOPPED | {"plan": "序贯"}, None),
}


def open_doubts(calculation):
    return {doubt.name for doubt in calculation.doubts}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_raises_its_doubt(slip, tmp_path):
    entries, doubt = SLIPS[slip]
    calculation = recalculate(write("dfr_single", entries, tmp_path / "slip.xlsx"))
    assert calculation.named("out_verdict") == (REVIEW if doubt else PASS)
    assert doubt in (open_doubts(calculation) or {None})


@pytest.mark.slow
@pytest.mark.libreoffice
def test_the_verdict_is_the_same_without_the_add_in(without_functions):
    book, verdicts = without_functions.open(shipped("dfr_single", False, "both")), {}
    for slip, (entries, _) in SLIPS.items():
        before = {
            k: [None] * len(v) if isinstance(v, list) else book.get(k) for k, v in named(entries).items()
        }
        book.fill(named(entries))
        verdicts[slip] = book.get("out_verdict")
        book.fill(before)
    book.close()
    assert verdicts == {slip: REVIEW if doubt else PASS for slip, (_, doubt) in SLIPS.items()}


@pytest.mark.slow
@pytest.mark.libreoffice
def test_the_formulas_doubt_what_the_functions_doubt(without_functions):
    """On synthetic lives with more scatter than assumed, so that each doubt is raised and not raised."""
    book, random, seen = (
        without_functions.open(shipped("dfr_single", False, "both")),
        np.random.default_rng(3),
        set(),
    )
    for _ in range(40):
        lives = np.round(3e5 * random.weibull(random.uniform(1.5, 4), 6)).tolist()
        book.fill(named(CHEN | {"lives": lives}))
        result, doubts = examine("DFR_SINGLE", lives, 105, 0.06, "Al", 1.3)
        if isinstance(result, float):
            assert book.get("out_doubts") == len(doubts), lives
        else:
            assert book.get("out_dfr") == NONE
        seen.add(len(doubts))
    book.close()
    assert len(seen) > 2


def test_a_reason_accepts_one_doubt_and_is_printed(tmp_path):
    entries = CHEN | {"s_t": None, "ids": list("ABCDEE"), "accept_s_t_blank": "=Coupons, by the plan"}
    one = recalculate(write("dfr_single", entries, tmp_path / "one.xlsx"))
    assert (one.named("out_verdict"), open_doubts(one)) == (REVIEW, {"repeated_name"})
    both = recalculate(
        write("dfr_single", entries | {"accept_repeated_name": "Two holes"}, tmp_path / "both.xlsx")
    )
    report = " ".join(str(value) for (sheet, _), value in both.values.items() if "Report" in sheet)
    assert both.named("out_verdict") == PASS
    assert all(
        words in report for words in ("S_T is blank", "=Coupons, by the plan", "same name", "Two holes")
    )


@pytest.mark.parametrize(
    ("template", "entries", "over_example", "doubt"),
    [
        ("detail_life", FLIGHT | {"s_max": [18.9], "s_min": [-2.9]}, False, "damage_off_the_line"),
        ("detail_life", FLIGHT | {"factor_a": 2.5}, False, "odd_factor"),
        ("eifs", {"repair_size": 2.5}, True, "extended_ttci"),
        ("eifs", {"time_unit": None}, True, "time_unit_blank"),
    ],
)
def test_slips_in_other_places(template, entries, over_example, doubt, tmp_path):
    calculation = recalculate(write(template, entries, tmp_path / "slip.xlsx", over_example=over_example))
    verdicts = {value for name, value in calculation.outputs.items() if name.startswith("out_verdict")}
    assert doubt in open_doubts(calculation) and REVIEW in verdicts and PASS not in verdicts


def test_the_unit_of_time_is_printed(tmp_path):
    calculation = recalculate(
        write("eifs", {"time_unit": "cycles"}, tmp_path / "cycles.xlsx", "en", over_example=True)
    )
    report = {value for (sheet, _), value in calculation.values.items() if sheet == "Report"}
    assert "cycles" in report and "hours" not in report


@pytest.mark.slow
@pytest.mark.libreoffice
def test_a_life_below_the_table_stops_the_result(without_functions):
    book = without_functions.open(shipped("dfr_single", True, "en"))
    book.unprotect("Test")
    book.set("Test!K70", 100000)
    assert not mismatches({"dfr": NONE, "status": "holds 60 rows"}, book.get)
    book.close()


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.parametrize("template", TEMPLATES)
def test_any_setting_cut_and_pasted_counts_where_it_now_stands(template, with_functions, without_functions):
    """Each is moved onto the next. The results must be those of typing it there, in another copy."""
    office = with_functions if template in ("eifs", "sn_curve") else without_functions
    moved, typed = (office.open(shipped(template, True, lang)) for lang in ("en", "zh"))
    calculation = recalculate(shipped(template, True, "en"))
    settings = sorted(
        (area.sheet.name, area.top, name)
        for name, area in calculation.places("in_").items()
        if area.is_cell
        and not name.startswith(("in_accept", "in_test", "in_detail", "in_lab", "in_date", "in_note"))
    )
    names = [name for *_, name in settings]
    cells = {name: moved.address(name) for name in names}
    figures = [name for name, value in calculation.outputs.items() if isinstance(value, float)][:6]
    for source, target in zip(names, [*names[1:], names[0]], strict=True):
        before = {name: typed.get(name) for name in (source, target)}
        typed.fill({target: moved.get(cells[source]), source: None})
        moved.cut_and_paste(cells[source], cells[target])
        assert [moved.get(name) for name in figures] == [typed.get(name) for name in figures], (
            source,
            target,
        )
        moved.fill({cells[name]: calculation.named(name) for name in before})
        typed.fill(before)
    assert [moved.get(name) for name in figures] == pytest.approx(
        [calculation.named(name) for name in figures]
    )
    moved.close()
    typed.close()


@pytest.mark.slow
@pytest.mark.libreoffice
def test_the_pad_up_factor_moved_one_row_down_counts_once(without_functions):
    book = without_functions.open(shipped("detail_life", True, "both"))
    book.cut_and_paste(book.address("in_factor_u"), book.address("in_factor_eta"))
    assert not mismatches({"dfr": 121 * 0.95 * 0.974 * 1.14 * 1.17}, book.get)
    book.close()


@pytest.mark.slow
@pytest.mark.libreoffice
def test_four_lives_typed_over_the_examples_six(without_functions):
    book = without_functions.open(shipped("dfr_single", True, "both"))
    book.fill({"in_lives": [231000, 262000, 285000, 254000]})
    assert not mismatches({"verdict": REVIEW, "warnings": "Part of the example remains"}, book.get)
    book.fill({"in_lives": [231000, 262000, 285000, 254000, 311000, 279000], "in_test": "T-17"})
    assert book.get("out_verdict") == PASS
    book.close()
