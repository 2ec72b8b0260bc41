"""Ordinary slips, none of which may give a PASS or a wrong number."""

import numpy as np
import pytest
from scipy import stats

from tests.published import CHEN_LAP
from tests.workbooks.clean import CLEAN, LIVES, LONG, SHORT
from tests.workbooks.scenarios import NONE, PASS, REVIEW, mismatches, named
from tests.workbooks.typing_in import Typed, in_turn
from xl_fatigue.headless import recalculate
from xl_fatigue.method.catalog import DOUBTS
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped
from xl_fatigue.workbooks.kit.filling import Filling

CHEN = {"material": "Al", "s_max": 105, "s_t": 1.3, "target": 100, "lives": CHEN_LAP}
# It gives 110.16, which fails.
B = CLEAN["dfr_single"] | {"target": 112}
STOPPED = {"lives": [*CHEN_LAP[:5], 350000], "failed": [1] * 5 + ["runout"], "target": 95}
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
    "the stress dragged down": (B | {"stresses": list(range(120, 126))}, "dragged_series"),
    "last month's stress in every row": (B | {"stresses": [140] * 6}, "no_row_at_load"),
    "last month's ratio in every row": (B | {"ratios": [-0.2] * 6}, "no_row_at_load"),
    "a life far down": (B | {"lives": [*LIVES, *[None] * 20, 330500]}, "row_apart_test"),
    "lives with no name": (
        B | {"lives": [*LIVES, 330500, 310200], "ids": list("ABCDEF")},
        "unnamed_specimen",
    ),
    "a median below": (CHEN | {"lives": [*CHEN_LAP, np.median(CHEN_LAP).item()]}, "mean_as_life"),
    "a median of five below": (CHEN | {"lives": [*CHEN_LAP[:5], np.median(CHEN_LAP[:5]).item()]}, "repeats"),
    "a geometric mean below": (CHEN | {"lives": [*CHEN_LAP, stats.gmean(CHEN_LAP).item()]}, "mean_as_life"),
    "a mean and a median below": (
        CHEN | {"lives": [*CHEN_LAP, np.mean(CHEN_LAP).item(), np.median(CHEN_LAP).item()]},
        "mean_as_life",
    ),
    "broke in the grip": (CHEN | {"remarks": [None, "Broke in the grip"]}, "remark_without_status"),
    "still running": (CHEN | {"remarks": ["still running"]}, "remark_without_status"),
    "未断": (CHEN | {"locations": ["未断"]}, "remark_without_status"),
    "a remark beside a status": (CHEN | {"remarks": ["near the grip"], "failed": ["failed"]}, None),
    "a harmless remark": (CHEN | {"remarks": ["Notch root, hole No. 3"]}, None),
    "R typed as 1:10": (CHEN | {"ratio": 70 / 1440}, "ratio_as_time"),
    "R typed as 1:10 in a row": (CHEN | {"ratios": [None, 70 / 1440]}, "ratio_as_time"),
    "R of a third": (CHEN | {"ratio": 1 / 3, "s_max": 140}, None),
    "one early failure among long runs": (
        CHEN
        | {"plan": "sequential", "target": 55, "lives": [20000, 2e6, 2e6], "failed": [1, *["running"] * 2]},
        "short_life",
    ),
}


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_raises_its_doubt(slip):
    entries, doubt = SLIPS[slip]
    sheet = Typed("dfr_single", entries)
    assert sheet["verdict"] == ("REVIEW" if doubt else "PASS")
    assert doubt in (sheet.doubts or {None})


@pytest.mark.xdist_group("dfr_single")
def test_an_unfinished_fixed_plan_never_says_stop():
    for more in ({"planned": 8}, {"failed": [1] * 5 + ["running"]}):
        sheet = Typed("dfr_single", CHEN | {"target": 95} | more)
        assert (sheet["verdict"], sheet["run_to"]) == ("Met so far", NONE)
        assert "is not finished" in sheet["warnings"] and sheet["pass_chance"] > 0
    assert Typed("dfr_single", CHEN | more | {"target": 95, "plan": "sequential"})["run_to"] == 0


@pytest.mark.xdist_group("dfr_single")
def test_a_finished_test_shows_nothing_of_going_on():
    sheet = Typed("dfr_single", CHEN | {"lives": CHEN_LAP[:4], "target": 120, "planned": 4})
    assert (sheet["verdict"], sheet["run_to"], sheet["pass_chance"]) == ("FAIL", NONE, NONE)
    said = str(sheet.printed("Test", "Report")).lower()
    assert "at least 5 failures" in said
    assert not [
        words for words in ("to meet the target", "of passing", "test on", "not finished") if words in said
    ]


@pytest.mark.xdist_group("dfr_single")
def test_a_true_runout_keeps_its_count_in_the_log():
    sheet = Typed("dfr_single", B | {"lives": [*LIVES, 1e7], "failed": [1] * 6 + [0], "runout": 1e6})
    for tab in ("Test", "Report"):
        rows = sheet.printed(tab)
        assert "refutes α" in str(rows) and any(1e7 in row for row in rows)


# The template; what is changed in its clean filling; its doubts; and its verdicts.
ELSEWHERE = {
    "runouts with no status": (
        "sn_curve",
        {"lives": [*SHORT, *LONG, 2e6, 2e6], "stresses": [175] * 6 + [105] * 6 + [70] * 2},
        {"like_runouts"},
        {"verdict": "REVIEW"},
    ),
    "one group pasted into the other": (
        *("dfr_compare", {"lives_1": CHEN_LAP, "s_max_1": 105, "margin": 0.1}),
        *({"repeats"}, {"verdict": "REVIEW"}),
    ),
    "an allowed flaw in µm": (
        *("eifs", {"allowed": 40}, {"allowed_above_a_r"}),
        {"verdict_flaw": "REVIEW", "verdict_flaw_bound": "REVIEW", "verdict_life": "PASS"},
    ),
    "1:10 in a group": ("dfr_compare", {"ratio_2": 70 / 1440}, {"ratio_as_time"}, {"verdict": "REVIEW"}),
    "1:10 on a curve": ("sn_curve", {"ratio": 70 / 1440}, {"ratio_as_time"}, {"verdict": "REVIEW"}),
    "1:10 as r0": ("dfr_strength", {"r0": 70 / 1440}, {"ratio_as_time"}, {}),
    "1:10 at the limit": ("dfr_strength", {"limit": 50, "limit_ratio": 70 / 1440}, {"ratio_as_time"}, {}),
    "a load case with no numbers": (
        "detail_life",
        {"labels": list("abcd")},
        set(),
        {"verdict": "Data missing"},
    ),
    "a load case with no cycles": (
        "detail_life",
        {"cycles": [0, 8, 60]},
        {"zero_cycles", "damage_off_the_line"},
        {"verdict": "REVIEW"},
    ),
    "no ground-air-ground": (
        "detail_table",
        {"s_min": [30, 60, -20], "cycles": [1, 8, 1], "blocks": 9000},
        {"no_ground_air_ground"},
        {"verdict": "REVIEW"},
    ),
    "a blank FRF": ("detail_life", {"frf": None}, {"frf_blank"}, {"verdict": "REVIEW"}),
    "a blank FRF, many details": ("detail_table", {"frf": None}, {"frf_blank"}, {"verdict": "REVIEW"}),
    "a load case far down": (
        "detail_life",
        {
            "labels": [],
            **{name: [*CLEAN["detail_life"][name], None, None, 1] for name in ("s_max", "s_min", "cycles")},
        },
        {"row_apart_spectrum"},
        {"verdict": "REVIEW"},
    ),
    "a limit above the required DFR": (
        "detail_life",
        {
            "limit": 130,
            "blocks": 5000,
            "labels": [],
            "s_max": [160, 120],
            "s_min": [-20, 7],
            "cycles": [1, 1000],
        },
        {"limit_above_required"},
        {"verdict": "REVIEW"},
    ),
    "few tested failures": (
        "detail_life",
        {"lives": LONG[:3], "s_t": 1},
        {"few_failures"},
        {"verdict": "PASS", "against_test": "REVIEW"},
    ),
    "the complement of the reliability": (
        "eifs",
        {"reliability": 0.05},
        {"low_reliability"},
        {"verdict_flaw": "PASS", "verdict_life": "REVIEW", "verdict_life_bound": "REVIEW"},
    ),
    "a low design stress": (
        "eifs",
        {"design_stress": 100},
        {"extrapolated"},
        {
            "verdict_flaw": "PASS",
            "verdict_flaw_bound": "PASS",
            "verdict_life": "REVIEW",
            "verdict_life_bound": "REVIEW",
        },
    ),
    "a repair size beyond the readings": (
        "eifs",
        {"repair_size": 2.5},
        {"extended_ttci"},
        {"verdict_flaw_bound": "PASS", "verdict_life": "PASS", "verdict_life_bound": "REVIEW"},
    ),
    "a_r beyond the readings": (
        "eifs",
        {"a_r": 1.7},
        {"extended_ttci"},
        {"verdict_flaw": "REVIEW", "verdict_flaw_bound": "REVIEW", "verdict_life_bound": "PASS"},
    ),
    "no unit of time": ("eifs", {"time_unit": None}, {"time_unit_blank"}, {"verdict_life": "REVIEW"}),
}


@pytest.mark.parametrize("slip", in_turn(ELSEWHERE, lambda slip: ELSEWHERE[slip][0]))
def test_a_doubt_holds_back_the_verdicts_that_it_bears_on(slip):
    template, entries, doubts, verdicts = ELSEWHERE[slip]
    sheet = Typed(template, CLEAN[template] | entries)
    assert (sheet.doubts, {name: sheet[name] for name in verdicts}) == (doubts, verdicts)


@pytest.mark.xdist_group("dfr_single")
def test_sound_samples_draw_none_of_the_templates_own_doubts():
    """tests/method/test_doubts.py measures how often they draw those of the functions."""
    samples = np.round(2.8e5 * np.random.default_rng(8).weibull(4, (25, 6)), -3)
    found = set().union(*(Typed("dfr_single", CHEN | {"lives": lives.tolist()}).doubts for lives in samples))
    assert found <= DOUBTS.keys()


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


@pytest.mark.xdist_group("eifs")
def test_the_unit_of_time_is_printed():
    report = str(Typed("eifs", CLEAN["eifs"] | {"time_unit": "cycles"}).printed("Report"))
    assert "'cycles'" in report and "hours" not in report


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
    names = [f"in_{setting.name}" for setting in TEMPLATES[template].layout(Filling()).settings]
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
    assert not mismatches({"verdict": REVIEW, "warnings": "Rows of the example"}, book.get)
    book.fill({"in_lives": [231000, 262000, 285000, 254000, 311000, 279000], "in_test": "T-17"})
    assert book.get("out_verdict") == PASS
    book.close()
