"""Every outcome of every verdict, a thousandth to either side of its boundary."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from tests import independent
from tests.independent import AL, chen_dfr, miner, n95
from tests.published import CHEN_LAP
from tests.workbooks.clean import CLEAN, LIVES, LONG, SHORT
from tests.workbooks.typing_in import Typed, in_turn
from xl_fatigue import call, sn_fit
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.units import STRESS_UNIT

KSI = 6.894757293168361
RUNNING = [1] * 5 + ["running"]
ROWS = list(zip(*(CLEAN["detail_life"][name] for name in ("s_max", "s_min", "cycles")), strict=True))
READINGS = [CLEAN["eifs"][name] for name in ("specimen", "stress", "t", "a")]


def single(failed=None):
    return chen_dfr(n95(LIVES, 4, 1.3, failed), 120, 0.06, AL)


def sequential(failures):
    scale = (sum(life**4 for life in LIVES) * 0.6 / (math.log(20) - failures * math.log(0.4))) ** 0.25
    return chen_dfr(stats.weibull_min.ppf(0.05, 4, scale=scale) / 1.3, 120, 0.06, AL)


def cutoff(failed=None):
    lives = n95(SHORT, 4, 1.3), n95(LONG, 4, 1.3, failed)
    return math.exp(np.interp(math.log(1e5), np.log(lives), np.log([175, 105])))


def fitted(failed=None):
    """SN_DFR is held to R's result elsewhere."""
    return call("SN_DFR", SHORT + LONG, [175] * 6 + [105] * 6, 0.06, "Al", 1.3, failed)


def scaled(times):
    """Group 1 as group 2 times a factor, so that the ratio of their sums is its fourth power."""
    return {"s_max_1": 105, "lives_1": [times * life + 1e-3 for life in CHEN_LAP]}


F_95 = stats.f.ppf(0.95, 12, 12)


def shortfall_at_equal_lives():
    total = sum(float(life) ** 4 for life in CHEN_LAP)
    beta = ((total * F_95 + total) / 12) ** 0.25
    one, two = (stats.weibull_min.ppf(0.05, 4, scale=b) / 1.3 for b in (beta / F_95**0.25, beta))
    return 1 - chen_dfr(one, 105, 0.06, AL) / chen_dfr(two, 105, 0.06, AL)


def eifs_estimates():
    levels, _, (alpha, q_beta, _) = independent.zhou(*READINGS, 0.9, 0.6)
    stress, _, rates = np.array(levels).T[:3]
    q = math.exp(np.polyval(np.polyfit(np.log(stress), np.log(rates), 1), math.log(125)))
    depth = stats.weibull_min.ppf(0.05, alpha, scale=q_beta)
    return 0.6 * math.exp(-depth), (depth + math.log(0.8 / 0.6)) / q


def s_at_5_percent():
    """The upper end of the 95% interval of S."""
    return sn_fit(SHORT + LONG, [175] * 6 + [105] * 6, 0.06, "Al").s_upper


def setting(name, **more):
    return lambda value: {name: value, **more}


# The template and its verdict; the entries for a value; its boundary; and the outcomes below and above it.
BOUNDARIES = {
    "single": ("dfr_single", "verdict", setting("target"), single, "PASS", "FAIL"),
    "single, running": (
        *("dfr_single", "verdict", setting("target", failed=RUNNING), lambda: single([1] * 5 + [0])),
        *("Met so far", "Not yet"),
    ),
    "single, more planned": (
        "dfr_single",
        "verdict",
        setting("target", planned=7),
        single,
        "Met so far",
        "Not yet",
    ),
    "single, as planned": ("dfr_single", "verdict", setting("target", planned=6), single, "PASS", "FAIL"),
    "single, awaited": (
        "dfr_single",
        "verdict",
        setting("target", ids=list("abcdefg")),
        single,
        *["Data missing"] * 2,
    ),
    "single, doubted": (
        "dfr_single",
        "verdict",
        setting("target", ids=list("abcdee")),
        single,
        "REVIEW",
        "FAIL",
    ),
    "sequential": (
        "dfr_single",
        "verdict",
        setting("target", plan="sequential"),
        lambda: sequential(5),
        "PASS",
        "FAIL",
    ),
    "sequential, running": (
        *("dfr_single", "verdict", setting("target", plan="sequential", failed=[1] * 4 + ["running"] * 2)),
        *(lambda: sequential(4), "PASS", "Not yet"),
    ),
    "two points": ("dfr_two_point", "verdict", setting("target"), cutoff, "PASS", "FAIL"),
    "two points, running": (
        *("dfr_two_point", "verdict", setting("target", failed_2=RUNNING), lambda: cutoff([1] * 5 + [0])),
        *("Met so far", "Not yet"),
    ),
    "two points, awaited": (
        *("dfr_two_point", "verdict", setting("target", ids_2=list("abcdefg")), cutoff),
        *["Data missing"] * 2,
    ),
    "curve": ("sn_curve", "verdict", setting("target"), fitted, "PASS", "FAIL"),
    "curve, running": (
        *("sn_curve", "verdict", setting("target", failed=RUNNING), lambda: fitted([1] * 5 + [0] + [1] * 6)),
        *("Met so far", "Not yet"),
    ),
    "curve, awaited": (
        "sn_curve",
        "verdict",
        setting("target", ids=list("abcdefghijklm")),
        fitted,
        *["Data missing"] * 2,
    ),
    "curve, S": (
        *("sn_curve", "s_fits", setting("s", material="custom", alpha=4, s_m0=310), s_at_5_percent),
        *("S fits", "S does not fit"),
    ),
    "better": ("dfr_compare", "verdict", scaled, lambda: F_95**0.25, "Not shown to differ", "Better"),
    "worse": ("dfr_compare", "verdict", scaled, lambda: F_95**-0.25, "Worse", "Not shown to differ"),
    "no worse": (
        *("dfr_compare", "verdict", setting("margin", **scaled(1)), shortfall_at_equal_lives),
        *("Not shown to differ", "No worse"),
    ),
    "better, running": (
        *("dfr_compare", "verdict", lambda times: scaled(times) | {"failed_1": RUNNING}, lambda: 2),
        *["Still running"] * 2,
    ),
    "better, awaited": (
        *("dfr_compare", "verdict", lambda times: scaled(times) | {"ids_2": list("abcdefg")}, lambda: 2),
        *["Data missing"] * 2,
    ),
    "margin": ("detail_life", "verdict", setting("blocks"), lambda: 1 / miner(150, ROWS, AL), "PASS", "FAIL"),
    "margin, FRF": (
        "detail_life",
        "verdict",
        setting("frf"),
        lambda: 1 / miner(150, ROWS, AL) / 40000,
        "PASS",
        "FAIL",
    ),
    "margin, awaited": (
        "detail_life",
        "verdict",
        setting("blocks", labels=list("abcd")),
        lambda: 9e4,
        *["Data missing"] * 2,
    ),
    "against test": (
        *(
            "detail_life",
            "against_test",
            setting("s_t", lives=LONG),
            lambda: n95(LONG, 4) * miner(150, ROWS, AL),
        ),
        *("Conservative", "UNCONSERVATIVE"),
    ),
    "against test, running": (
        *("detail_life", "against_test", setting("s_t", lives=LONG, failed=RUNNING)),
        *(lambda: n95(LONG, 4, 1, [1] * 5 + [0]) * miner(150, ROWS, AL), "Met so far", "UNCONSERVATIVE"),
    ),
    "margins": (
        "detail_table",
        "verdict",
        setting("blocks"),
        lambda: 1 / miner(150, ROWS, AL),
        "PASS",
        "FAIL",
    ),
    "margins, the last": (
        *("detail_table", "verdict", lambda base: {"scales": [0.8, 1], "bases": [140, base]}),
        *(lambda: optimize.brentq(lambda dfr: 1 / miner(dfr, ROWS, AL) - 40000, 50, 300), "FAIL", "PASS"),
    ),
    "margins, awaited": (
        *("detail_table", "verdict", setting("blocks", labels=list("abcd")), lambda: 9e4),
        *["Data missing"] * 2,
    ),
    "flaw": ("eifs", "verdict_flaw", setting("allowed"), lambda: eifs_estimates()[0], "FAIL", "PASS"),
    "flaw's bound": (
        *(
            "eifs",
            "verdict_flaw_bound",
            setting("allowed", accept_fails_at_fitted_b="Synthetic"),
            lambda: call("EIFS_95_95", *READINGS, 0.9),
        ),
        *("FAIL", "PASS"),
    ),
    "life": ("eifs", "verdict_life", setting("design_life"), lambda: eifs_estimates()[1], "PASS", "FAIL"),
    "life's bound": (
        *("eifs", "verdict_life_bound", setting("design_life")),
        *(lambda: call("EIFS_LIFE_BOUND", *READINGS, 0.8, 125), "PASS", "FAIL"),
    ),
}


@pytest.mark.parametrize("name", in_turn(BOUNDARIES, lambda name: BOUNDARIES[name][0]))
def test_a_thousandth_to_either_side(name):
    template, verdict, entries, boundary, *outcomes = BOUNDARIES[name]
    at = boundary()
    assert [
        Typed(template, CLEAN[template] | entries(at * side))[verdict] for side in (0.999, 1.001)
    ] == outcomes


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_table_has_every_outcome(template):
    tried = {
        (verdict, one) for own, verdict, _, _, *both in BOUNDARIES.values() for one in both if own == template
    }
    verdicts = [verdict for verdict in TEMPLATES[template].layout(Filling()).verdicts if verdict.label]
    assert tried >= {(verdict.name, outcome.words.en) for verdict in verdicts for _, outcome in verdict.cases}


@pytest.mark.xdist_group("dfr_compare")
@pytest.mark.parametrize(
    ("entries", "said"),
    [
        (scaled(2), "Peened is better than Plain"),
        (scaled(0.5), "Peened is worse than Plain"),
        (scaled(1), "Peened and Plain are not shown to differ"),
        (scaled(1) | {"margin": 0.1}, "Peened is no worse than Plain by more than 10%"),
        (scaled(2) | {"s_t": None}, "REVIEW"),
    ],
)
def test_the_conclusion_names_the_groups(entries, said):
    sheet = Typed("dfr_compare", CLEAN["dfr_compare"] | {"name_1": "Peened", "name_2": "Plain"} | entries)
    assert sheet["conclusion"].startswith(said)


@pytest.mark.parametrize("template", in_turn(TEMPLATES, str))
def test_a_clean_filling_draws_no_doubt(template):
    sheet = Typed(template, CLEAN[template])
    assert (sheet.doubts, sheet["status"].count("Calculated, with no doubts")) == (set(), 1)


def converted(entries, names, factor):
    return entries | {name: (np.array(entries[name]) / factor).tolist() for name in names if name in entries}


STRESSES = [
    "s_max",
    "s_max_1",
    "s_max_2",
    "s_min",
    "stresses",
    "target",
    "base",
    "bases",
    "dfr",
    "stress",
    "design_stress",
]


@pytest.mark.parametrize("template", in_turn(TEMPLATES, str))
def test_every_unit_gives_the_same_results(template):
    layout, base = TEMPLATES[template].layout(Filling()), CLEAN[template]
    if template == "dfr_strength":
        base = base | {"dfr": None, "s_max": 120, "s_t": 1, "lives": LIVES}
    base = {name: value for name, value in base.items() if value is not None}
    if template == "dfr_single":
        base |= {"failed": [1] * 4 + [0, 1], "runout": LIVES[4]}
    if layout.is_tested:
        base |= {"area_1" if template == "dfr_compare" else "area": 50}
    choices = {
        one.name: [choice.en for choice in one.choices]
        for one in layout.settings
        if one.name.endswith("_unit")
    }
    factors = {"ksi": KSI, "thousands": 1000, "10000s": 10000, "flights": 1, "cycles": 1}
    names = [
        *(result.name for result in layout.results),
        *(verdict.name for verdict in layout.verdicts),
        "doubts",
    ]
    in_stress = {result.name for result in layout.results if result.unit is STRESS_UNIT}

    def results(entries, stress=1):
        sheet = Typed(template, entries)
        found = {name: sheet[name] for name in names if name != "intercept"}
        return {
            name: value * stress if name in in_stress and value != "—" else value
            for name, value in found.items()
        }

    expected = results(base)
    for name, (_, *others) in choices.items():
        for unit in others:
            scaled_entries = STRESSES if name == "stress_unit" else ["lives", "lives_1", "lives_2", "runout"]
            entries = converted(base, scaled_entries, factors[unit]) | {name: unit}
            assert results(entries, KSI if unit == "ksi" else 1) == pytest.approx(expected), unit


@pytest.mark.xdist_group("detail_life")
@pytest.mark.parametrize(("limit", "counted"), [(99.9, 2), (100.1, 1)])
def test_a_cycle_counts_from_the_fatigue_limit_up(limit, counted):
    rows = [(130, -20, 1), (100, 6, 8)]
    spectrum = dict(zip(("s_max", "s_min", "cycles"), map(list, zip(*rows, strict=True)), strict=True))
    sheet = Typed("detail_life", {"material": "Al", "base": 150, "limit": limit} | spectrum)
    assert sheet["life"] == pytest.approx(1 / miner(150, rows[:counted], AL))
