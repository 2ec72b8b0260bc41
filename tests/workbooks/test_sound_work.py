"""Sound work that must not be stopped, and unsafe results that must. Data with no source are synthetic."""

import csv
import math

import numpy as np
import pytest
from scipy import optimize

from tests.independent import AL, chen_dfr, miner, n95
from tests.published import CHEN_LAP, FAN, FAN_FAILED, ROOT, YAO_370, YAO_500, public_data
from tests.workbooks.clean import CLEAN, LIVES, LONG, SHORT, readings
from tests.workbooks.typing_in import ROWS, Typed, by_the_functions, in_turn
from xl_fatigue import call
from xl_fatigue.cells.calling import examine
from xl_fatigue.text import Text
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.words import outline

CHEN = {"material": "Al", "s_max": 105, "s_t": 1.3, "target": 100, "lives": CHEN_LAP}
YAO = {"material": "Ti", "s_max_1": 500, "s_max_2": 370, "lives_1": YAO_500, "lives_2": YAO_370}
ZHOU = readings(5, each=8, stresses=(121.208, 134.676, 154.877)) | {"design_stress": 105.11, "x_u": 0.5}
TRANSPORT = [(112, -30, 1), (92, 48, 50), (85, 55, 800)]
# Five kinds of flight, each a fifth of the block.
MIXED_FLIGHTS = [*((110 + 5 * kind, -20, 0.2) for kind in range(5)), (95, 55, 8), (-5, -21, 10)]


def columns(names, rows):
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))


def example(template):
    entries = TEMPLATES[template].example().entries.items()
    return {name[3:]: entry.en if isinstance(entry, Text) else entry for name, entry in entries}


def spectrum(template, dfr, blocks, rows):
    detail = {"base": dfr} if template == "detail_life" else {"bases": [dfr], "scales": [1]}
    loads = columns(("s_max", "s_min", "cycles"), rows)
    return {"material": "Al", "blocks": blocks, "frf": 1.5} | detail | loads


# The template; its entries; and words of the note that it must show. Each is a PASS with no doubt.
SOUND = {
    **{
        f"{name}, {template}": (template, spectrum(template, *given), note)
        for template in ("detail_life", "detail_table")
        for name, (*given, note) in {
            "taxiing": (114.95, 20000, [(110, -20, 1), (95, 55, 8), (-5, -21, 10)], ""),
            "a rare peak": (170, 60000, [(120, -20, 1), (100, 60, 8), (140, 20, 0.01)], ""),
            "mixed flights": (150, 20000, MIXED_FLIGHTS, ""),
            "a transport": (170, 20000, TRANSPORT, "lives above 3500000 cycles"),
        }.items()
    },
    "Yao's stresses": ("dfr_two_point", YAO | {"s_t": 1.3, "target": 300}, "a little outside the two N95/95"),
    "Zhou's design": ("eifs", CLEAN["eifs"] | ZHOU, "The stress 105.11 is a little outside"),
    "the example": ("eifs", example("eifs"), "The stress 105.11 is a little outside"),
    "x_u at a_r": ("eifs", CLEAN["eifs"] | readings(1, each=8) | {"x_u": None}, "ended at a_r"),
    "an early failure": (
        "dfr_single",
        CHEN | {"lives": [212480, 288913, 251007, 52350, 305660, 243118, 274402], "target": 95},
        "(row 10) failed at 52350, before N95/95",
    ),
}


@pytest.mark.parametrize("case", in_turn(SOUND, lambda case: SOUND[case][0]))
def test_sound_work_passes(case):
    template, entries, note = SOUND[case]
    sheet = Typed(template, entries)
    assert (sheet.doubts, sheet["verdict_life" if template == "eifs" else "verdict"]) == (set(), "PASS")
    assert note in sheet["warnings"] and note in str(sheet.printed("Report"))
    assert by_the_functions(template, entries)[1] == set()


@pytest.mark.parametrize("template", in_turn(["detail_life", "detail_table"]))
@pytest.mark.parametrize(
    ("rows", "share"),
    [
        ([(110, -20, 1), (95, 55, 8), (-5, -21, 10)], 0.02),
        ([(110, 60, 1), (95, 55, 8), (-5, -21, 10)], 3.01),
        ([(120, -20, 1), (100, 60, 8), (140, 20, 0.01)], 0),
    ],
)
def test_the_ground_air_ground_cycle_replaces_the_worst_one(template, rows, share):
    sheet = Typed(template, spectrum(template, 114.95, 20000, rows))
    assert sheet.named("span_share") == pytest.approx(share, abs=0.005)
    assert ("no_ground_air_ground" in sheet.doubts) == (share > 0.1)


@pytest.mark.xdist_group("detail_life")
def test_rare_flights_together_reach_a_peak_once_a_block():
    rows = [(130, 70, 0.3), (120, 70, 0.3), (110, 70, 0.5), (90, 70, 5), (10, -30, 0.5), (10, -20, 0.5)]
    worst = miner(150, [(130, 70, 0.3), (120, 70, 0.3), (110, 70, 0.4)], AL)
    added = (miner(150, [(110, -20, 1)], AL) - worst) / miner(150, rows, AL)
    sheet = Typed("detail_life", spectrum("detail_life", 150, 20000, rows))
    assert sheet.named("span_share") == pytest.approx(added)
    assert "reaches both 110 and -20" in sheet["warnings"]


@pytest.mark.xdist_group("dfr_single")
def test_a_failure_before_the_reliable_life_is_named():
    others = [212480, 288913, 251007, 305660, 243118, 274402]
    boundary = optimize.brentq(lambda life: n95([life, *others], 4, 1.3) - life, 1e4, 2e5)
    said = [
        Typed("dfr_single", CHEN | {"lives": [*others, boundary * side], "ids": list("ABCDEFG")})["warnings"]
        for side in (0.999, 1.001)
    ]
    assert ["Specimen G (row 13) failed at" in one for one in said] == [True, False]


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize(
    "unfinished", [{"failed": [1, 1, "running"]}, {"planned": 6}, {"ids": list("abcd")}], ids=str
)
def test_too_few_failures_are_no_doubt_until_the_test_has_ended(unfinished):
    three = CHEN | {"lives": CHEN_LAP[:3], "target": 80}
    sheet = Typed("dfr_single", three | unfinished)
    assert sheet.doubts == set() and sheet["verdict"] != "PASS"
    assert Typed("dfr_single", three).doubts == {"few_failures"}


@pytest.mark.parametrize(("last", "doubted"), [("running", False), ("进行中", False), ("runout", True)])
def test_a_function_knows_a_running_test_by_its_status(last, doubted):
    said = call("XLF_DOUBTS", "DFR_SINGLE", CHEN_LAP[:3], 105, 0.06, "Al", 1.3, [1, 1, last])
    assert ("few_failures" in said) == doubted
    assert call("XLF_DOUBTS", "DFR_RUN_TO", 80, CHEN_LAP[:2], [2e5], 105, 0.06, "Al", 1.3) == ""


@pytest.mark.xdist_group("eifs")
def test_a_design_stress_that_rounds_to_the_tested_one_is_that_stress():
    one_level = CLEAN["eifs"] | readings(1, stresses=(134.676,))
    exact = Typed("eifs", one_level | {"design_stress": 134.676})["life"]
    sheet = Typed("eifs", one_level | {"design_stress": 134.7})
    assert (sheet["life"], sheet["verdict_life"], "outside" in sheet["warnings"]) == (exact, "PASS", False)
    assert Typed("eifs", one_level | {"design_stress": 134.9})["life"] == "—"


def virkler(sizes):
    data = public_data("virkler.csv")
    rows = [
        (k, 48, data[f"cycles_{k}"][data["crack_mm"].index(size)], size)
        for k in range(1, 69)
        for size in sizes
    ]
    return columns(("specimen", "stress", "t", "a"), rows)


@pytest.mark.slow
def test_virklers_flaw_of_9_mm_does_not_pass_as_8_5(tmp_path):
    TEMPLATES["eifs"].write(path := tmp_path / "eifs.xlsx", Filling(rows=ROWS | {"readings": 700}), "en")
    settings = {"time_unit": "cycles", "a_r": 20, "x_u": 15, "allowed": 8.5}
    sheet = Typed(path, settings | virkler((15, 20, 30)))
    figures = [sheet[name] for name in ("eifs_95_95", "b", "eifs_95_95_at_b")]
    assert figures == pytest.approx([8.16, 1.61, 9.94], abs=0.005)
    assert sheet["verdict_flaw_bound"] == "REVIEW"
    sheet = Typed(path, settings | virkler((20, 30)))
    assert (sheet.doubts, sheet["verdict_flaw"], sheet["verdict_flaw_bound"]) == (
        {"b_assumed"},
        *["REVIEW"] * 2,
    )


def many_holes():
    with (ROOT / "tests" / "importing" / "inputs" / "many_holes.csv").open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    service = {"x_u": None, "design_stress": 121.208, "holes": 1000, "design_life": 3500}
    return CLEAN["eifs"] | columns(header, [(name, *map(float, rest)) for name, *rest in rows]) | service


@pytest.mark.xdist_group("eifs")
def test_an_optimised_x_u_holds_back_the_life_of_many_holes():
    """These readings were drawn for a true life of 1,917 hours."""
    sheet = Typed("eifs", many_holes())
    assert (round(sheet["life"]), sheet["verdict_life"], sheet.doubts) == (5278, "REVIEW", {"x_u_optimised"})
    assert Typed("eifs", many_holes() | {"holes": 1}).doubts == set()
    advised = Typed("eifs", many_holes() | {"x_u": 0.8})
    assert (advised.doubts, advised["verdict_life"]) == (set(), "FAIL")


@pytest.mark.xdist_group("eifs")
def test_holes_that_are_cracked_at_the_start_withhold_only_the_estimate_of_the_life():
    sheet = Typed("eifs", example("eifs") | {"x_u": 0.9, "repair_size": 0.5, "holes": 1000})
    assert [sheet[name] for name in ("life", "life_implied", "verdict_life")] == ["—"] * 3
    assert sheet["verdict_flaw"] == "PASS" and sheet["life_bound"] > 0
    assert "too many holes have a flaw of the repair size" in sheet["warnings"]


@pytest.mark.xdist_group("eifs")
def test_the_advice_on_an_x_u_that_the_data_do_not_fix_can_be_followed():
    unfixed = CLEAN["eifs"] | readings(38, each=3, readings=5) | {"x_u": None}
    sheet = Typed("eifs", unfixed)
    optimised = sheet["eifs_95"]
    assert "x_u_on_bound" in sheet.doubts
    sheet = Typed("eifs", unfixed | {"x_u": unfixed["a_r"]})
    assert sheet["eifs_95"] > optimised and "x_u_on_bound" not in sheet.doubts


@pytest.mark.slow
def test_fans_panels_as_sixteen_like_holes_each(tmp_path):
    """Sixteen times the sum of N^4, with the same failures, is twice the life."""
    TEMPLATES["dfr_single"].write(path := tmp_path / "holes.xlsx", Filling(rows={"specimens": 96}), "en")
    panels = zip(FAN, FAN_FAILED, strict=True)
    holes = [(life, failed * (hole == 0)) for life, failed in panels for hole in range(16)]
    sheet = Typed(path, CHEN | {"s_max": 127.7} | columns(("lives", "failed"), holes))
    assert sheet["n95_95"] == pytest.approx(2 * n95(FAN, 4, 1.3, FAN_FAILED))
    assert sheet.doubts == {"stopped_early"}


def test_real_lives_scatter_more_at_the_lowest_stress():
    data = public_data("birnbaum_saunders_6061t6.csv")
    life, doubts = examine(
        "SN_LIFE", 21000, 0, np.multiply(data["kilocycles"], 1000), data["max_stress_psi"], 0
    )
    assert round(life) == 855306 and "growing_scatter" in {doubt.name for doubt in doubts}


@pytest.mark.xdist_group("eifs")
def test_scatter_that_grows_holds_back_only_the_bound_on_the_life():
    rows = [
        (f"S{k}", stress, (6 + spread * (k - 2.5) + math.log(size)) / (2e-9 * stress**2.5), size)
        for stress, spread in ((120, 1.2), (135, 0.3), (155, 0.1))
        for k in range(6)
        for size in (0.4, 0.9, 1.5)
    ]
    entries = CLEAN["eifs"] | columns(("specimen", "stress", "t", "a"), rows)
    sheet = Typed("eifs", entries)
    assert sheet.doubts == by_the_functions("eifs", entries)[1] == {"growing_scatter"}
    assert (sheet["verdict_life"], sheet["verdict_life_bound"]) == ("PASS", "REVIEW")


@pytest.mark.xdist_group("sn_curve")
@pytest.mark.parametrize("failures", [4, 3])
def test_the_lowest_levels_own_bound_stands_beside_the_curves(failures):
    failed = [1] * (6 + failures) + [0] * (6 - failures)
    entries = CLEAN["sn_curve"] | {"failed": failed, "at_stress": 105}
    sheet = Typed("sn_curve", entries)
    expected = [sheet["life"], call("LIFE_FIT_BOUND", LONG, 0.95, 0.95, failed[6:]) / 1.3]
    shown = [sheet["life_lowest_by_curve"], sheet["life_lowest_alone"]]
    assert shown == (pytest.approx(expected) if failures == 4 else ["—"] * 2)


@pytest.mark.parametrize("template", ["sn_curve", "eifs"])
def test_the_report_states_that_one_scatter_is_assumed(template):
    conventions = TEMPLATES[template].layout(Filling()).conventions
    assert any("same scatter at every stress" in text.en for text in conventions)


def with_runouts(*counts):
    failed = [1] * 6 + [0] * len(counts)
    return CHEN | {"lives": [*CHEN_LAP, *counts], "failed": failed, "runout": min(counts)}


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize(
    ("count", "doubt"),
    [(6e5, "long_life"), (1e6, "long_life"), (1.05e6, "refuting_runout"), (1e7, "refuting_runout")],
)
def test_a_long_runout_counts_up_to_where_it_would_be_too_long(count, doubt):
    sheet = Typed("dfr_single", with_runouts(count))
    assert sheet["dfr"] == pytest.approx(
        chen_dfr(n95([*CHEN_LAP, 523386], 4, 1.3, [1] * 6 + [0]), 105, 0.06, AL)
    )
    assert (round(sheet["dfr"], 2), sheet["verdict"], "agree" in sheet["agreement"]) == (
        108.53,
        "REVIEW",
        True,
    )
    assert sheet.doubts - {"wide_scatter"} == {doubt}
    assert "counts for at most 523386" in sheet["warnings"]


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize("others", [(), (5e5,), (1e7, 1e7)])
def test_a_longer_runout_never_lowers_the_dfr(others):
    dfrs = [Typed("dfr_single", with_runouts(count, *others))["dfr"] for count in np.geomspace(2e5, 2e7, 13)]
    assert dfrs == sorted(dfrs) and dfrs[0] < dfrs[-1] == dfrs[4]


@pytest.mark.xdist_group("dfr_single")
def test_one_failure_limits_a_runout_too():
    """A life outlasts one failure by the factor k with the probability 1 / (1 + k^α), here 1% / 2."""
    sheet = Typed("dfr_single", CHEN | {"lives": [2e5, 1e7], "failed": [1, 0], "runout": 1e7})
    assert sheet["n95_95"] == pytest.approx(n95([2e5, 2e5 * 199**0.25], 4, 1.3, [1, 0]))
    assert sheet.doubts == {"short_life", "few_failures"}


@pytest.mark.xdist_group("dfr_two_point")
def test_the_add_in_checks_two_points_with_the_runout_as_it_is_counted():
    sheet = Typed("dfr_two_point", CLEAN["dfr_two_point"] | {"lives_2": [*LONG, ">2e7"], "lives_1": SHORT})
    assert "agree" in sheet["agreement"] and "refuting_runout_2" in sheet.doubts


@pytest.mark.xdist_group("dfr_single")
def test_no_count_is_promised_that_would_not_be_counted():
    running = CHEN | {"lives": [*LIVES, 1000], "failed": [1] * 6 + ["running"], "plan": "sequential"}
    most = Typed("dfr_single", running | {"lives": [*LIVES, 1e7]})["dfr"]
    count = Typed("dfr_single", running | {"target": most * 0.999})["run_to"]
    assert Typed("dfr_single", running | {"lives": [*LIVES, count]})["dfr"] == pytest.approx(most * 0.999)
    sheet = Typed("dfr_single", running | {"target": most * 1.001})
    assert sheet["run_to"] == "—" and "more than α allows" in sheet["warnings"]


@pytest.mark.parametrize("template", TEMPLATES)
@pytest.mark.parametrize("lang", ["en", "zh"])
def test_doubts_and_verdicts_can_be_told_apart(template, lang):
    layout = TEMPLATES[template].layout(Filling())
    titles = [outline(doubt.title, lang) for doubt in layout.doubts]
    labels = [outline(verdict.label, lang) for verdict in layout.verdicts if verdict.label]
    assert len(set(titles)) == len(titles) and max(map(len, titles)) <= 50
    assert len(set(labels)) == len(labels)
