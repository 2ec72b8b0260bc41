"""What the report says. Each table is held, cell by cell, against one written out from the entries."""

import math
import re
from collections import Counter
from statistics import geometric_mean

import numpy as np
import openpyxl
import pytest

from tests import independent
from tests.workbooks.clean import CLEAN, LIVES, LONG, SHORT
from tests.workbooks.test_reasons import FOUR, WHY, accepted
from tests.workbooks.typing_in import Typed, in_turn
from xl_fatigue import call
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped

single = pytest.mark.xdist_group("dfr_single")
ATTACH = "Attach these tabs: "


def table(sheet, title, rows):
    """Its header, and so many rows. Each must be followed by no other."""
    printed = sheet.printed("Report")
    start = printed.index([title]) + 1
    assert len(printed) == start + rows + 1 or len(printed[start + rows + 1]) == 1
    return printed[start : start + rows + 1]


def near(rows, tolerance=1e-6):
    return [
        [cell if isinstance(cell, str) else pytest.approx(cell, tolerance) for cell in row] for row in rows
    ]


def attached(sheet):
    said = [cell for row in sheet.printed("Report") for cell in row if ATTACH in str(cell)]
    return said[0].partition(ATTACH)[2].split(", ") if said else []


@single
def test_the_specimens():
    entries = {
        "ids": ["A", "B", None, "D", "E"],
        "lives": [LIVES[0], ">500000", None, 9000, "12万"],
        "failed": [None, None, None, "invalid", "running"],
        "stresses": [None, 110],
        "ratios": [0.1],
        "dates": [46000, 46001],
        "locations": ["Hole 3"],
        "remarks": [None, None, None, "Broke in the grip"],
    }
    assert table(Typed("dfr_single", CLEAN["dfr_single"] | entries), "Specimens", 5) == [
        ["Specimen", "σmax\n(MPa)", "R", "Life\n(cycles)", "Status", "Date", "Failure location"],
        ["A", 120, 0.1, LIVES[0], "failed", 46000, "Hole 3"],
        ["B", 110, 0.06, 500000, "runout", 46001],
        ["D", 9000, "invalid"],
        ["Remarks: Broke in the grip"],
        ["E", 120, 0.06, 120000, "running"],
    ]


@pytest.mark.parametrize(
    ("template", "kind"),
    [
        pytest.param(*one, marks=pytest.mark.xdist_group(one[0]))
        for one in (("dfr_compare", "Group"), ("dfr_two_point", "Level"))
    ],
)
def test_the_specimens_of_two_logs(template, kind):
    entries = {
        "ids_1": ["A", "B"],
        "lives_1": SHORT[:2],
        "ids_2": list("CDE"),
        "lives_2": LONG[:3],
        "failed_2": [1, 0],
    }
    assert table(Typed(template, CLEAN[template] | entries), "Specimens", 5) == [
        ["Specimen", kind, "Life\n(cycles)", "Status", "Date", "Failure location"],
        ["A", 1, SHORT[0], "failed"],
        ["B", 1, SHORT[1], "failed"],
        ["C", 2, LONG[0], "failed"],
        ["D", 2, LONG[1], "runout"],
        ["E", 2, LONG[2], "failed"],
    ]


def amplitude(high, low):
    return (high - low) / 2 * 310 / (310 - (high + low) / 2)


def life(dfr, high, low):
    return 1e5 * (amplitude(dfr, 0.06 * dfr) / amplitude(high, low)) ** (1 / math.log10(2))


def stress_at(equivalent, ratio=0.06):
    return equivalent / ((1 - ratio) / 2 + equivalent * (1 + ratio) / 2 / 310)


FLIGHT = [["GAG", 130, -20, 1], ["gust", 100, 60, 8], ["turn", 90, 70, 60]]
SPECTRUM_HEAD = ["Load case", "σmax\n(MPa)", "σmin\n(MPa)", "Cycles\n(per block)"]


@pytest.mark.xdist_group("detail_life")
def test_the_spectrum_and_the_tests_of_a_detail():
    sheet = Typed("detail_life", CLEAN["detail_life"] | {"ids": ["P1"], "lives": LIVES[:1], "s_t": 1})
    damages = [cycles / life(150, high, low) for _, high, low, cycles in FLIGHT]
    rows = [
        [*row, life(150, *row[1:3]), damage / sum(damages)]
        for row, damage in zip(FLIGHT, damages, strict=True)
    ]
    assert table(sheet, "Spectrum", 3) == near(
        [[*SPECTRUM_HEAD, "N95/95\n(cycles)", "Share of damage"], *rows]
    )
    assert table(sheet, "Specimens", 1)[1] == ["P1", LIVES[0], "failed"]


@pytest.mark.xdist_group("detail_table")
def test_the_details():
    def row(name, scale, made_of, dfr):
        blocks = 1 / sum(cycles / life(dfr, scale * high, scale * low) for _, high, low, cycles in FLIGHT)
        required = stress_at(amplitude(dfr, 0.06 * dfr) * (40000 / blocks) ** math.log10(2))
        return [name, scale, *made_of, dfr, blocks, required, dfr / required - 1]

    entries = {
        "details": ["a", "b"],
        "scales": [0.8, 1],
        "factors_a": [None, 0.95],
        "factors_u": [None, 1.2],
        "cutoffs": [145],
    }
    sheet = Typed("detail_table", CLEAN["detail_table"] | entries)
    assert table(sheet, "Spectrum", 3) == [SPECTRUM_HEAD, *FLIGHT]
    head = [
        "Detail",
        "Scale",
        "Base\n(MPa)",
        "Cutoff\n(MPa)",
        "DFR\n(MPa)",
        "Life\n(blocks)",
        "Required\n(MPa)",
        "Margin",
    ]
    worst, best = row("b", 1, [140], 140 * 0.95 * 1.2), row("a", 0.8, [150, 145], 145)
    assert table(sheet, "Details, worst first", 3) == near([head, worst, ["Factors: A 0.95  U 1.2"], best])
    assert sheet.printed("Ranking")[-2:] == near([row("b", 1, [], 140 * 0.95 * 1.2), row("a", 0.8, [], 145)])


@pytest.mark.xdist_group("dfr_strength")
def test_the_strengths():
    sheet, rated, rows = Typed("dfr_strength", CLEAN["dfr_strength"]), amplitude(120, 7.2), []
    for level in (0.5, 0.9, 0.95, 0.99, 0.999, 0.9999):
        k = (math.log(level) / math.log(0.95)) ** 0.25
        factor = k ** math.log10(2)
        rows.append(
            [level, k, stress_at(rated * factor), 120 * k ** (1 / 3), stress_at(2 * rated * factor, 0)]
        )
    head = ["Reliability Rs", "Factor k", "DFRR\n(MPa)", "Power law\n(MPa)", "DFRSR\n(MPa)"]
    assert table(sheet, "Other reliabilities", 6) == near([head, *rows])
    shares = {k / 20: math.log(k / 20 + 1.5) / math.log(2.2) for k in range(15)}
    rows = [[size, share, 120 * share ** (1 / 3)] for size, share in shares.items()]
    assert table(sheet, "Other crack sizes", 15) == near(
        [["Crack size a\n(mm)", "N / N0", "DFR\n(MPa)"], *rows]
    )
    assert ["Specimens"] not in sheet.printed("Report")


@pytest.mark.xdist_group("sn_curve")
def test_the_curve():
    """With two levels the lognormal line goes through their geometric means. The bounds are SN_LIFE's."""
    entries = CLEAN["sn_curve"]
    head, *rows = table(Typed("sn_curve", entries), "Lives in cycles", 9)
    scatters = [f"{life} life\n({kind})" for kind in ("Weibull", "lognormal") for life in ("Median", "95/95")]
    assert head == ["σmax\n(MPa)", *scatters]
    data = (entries["lives"], entries["stresses"], 0.06, "Al", 1.3, None)
    for k, (stress, weibull, weibull_bound, lognormal, lognormal_bound) in enumerate(rows):
        assert stress == round(175 * (105 / 175) ** (k / 8))
        share = math.log(amplitude(stress, 0.06 * stress) / amplitude(175, 10.5))
        share /= math.log(amplitude(105, 6.3) / amplitude(175, 10.5))
        assert lognormal == pytest.approx(
            geometric_mean(SHORT) ** (1 - share) * geometric_mean(LONG) ** share
        )
        assert weibull == pytest.approx(lognormal, rel=0.05) and weibull != lognormal
        assert [weibull_bound, lognormal_bound] == [
            pytest.approx(call("SN_LIFE", stress, 0.06, *data, kind)) for kind in ("weibull", "lognormal")
        ]


@pytest.mark.xdist_group("eifs")
def test_the_levels_the_trials_of_x_u_and_the_flaws():
    """test_eifs_template.py has the table that checks the levels against their tests."""
    entries = CLEAN["eifs"]
    sheet, readings = Typed("eifs", entries), [entries[name] for name in ("specimen", "stress", "t", "a")]
    levels, own, _ = independent.zhou(*readings, 0.9, 0.6)
    head = ["Stress\n(MPa)", "Specimens", "Q", "α", "β\n(hours)", "ε\n(hours)"]
    assert table(sheet, "Stress levels", 3) == near([head, *levels])

    slope, intercept = np.polyfit(*np.log([(row[0], row[2]) for row in levels]).T, 1)
    rows = table(sheet, "Sensitivity to x_u", 5)[1:]
    for x_u, *printed in rows:
        alpha, q_beta, error = independent.zhou(*readings, 0.9, x_u)[2]
        depth = q_beta * (-math.log(0.95)) ** (1 / alpha)
        life = (depth + math.log(0.8 / x_u)) / math.exp(intercept + slope * math.log(125))
        assert printed == pytest.approx([alpha, q_beta, error, x_u * math.exp(-depth), life])
    assert rows[-1][0] == 0.9

    def rate(key):
        points = [(t, math.log(a)) for name, at, t, a in zip(*readings, strict=True) if (at, name) == key]
        return np.polyfit(*np.transpose(points), 1)[0]

    rows = [[name, stress, rate((stress, name)), *own[stress, name]] for stress, name in own]
    assert table(sheet, "Specimens", 15)[1:] == near(rows)


CONCLUSIONS = [
    ("dfr_single", FOUR | {"target": None}, "The DFR is 107.45 MPa; 1 doubt is still open."),
    (
        "dfr_single",
        FOUR,
        "The DFR is 107.45 MPa, but there is no verdict yet on the target of 100 MPa; 1 doubt is still open.",
    ),
    (
        "dfr_single",
        FOUR | {"accept_few_failures": WHY},
        "The DFR is 107.45 MPa, which meets the target of 100 MPa; 1 doubt was accepted.",
    ),
    (
        "dfr_single",
        FOUR | {"accept_few_failures": WHY, "target": 107.455},
        "The DFR is 107.454614 MPa, which does not meet the target of 107.455 MPa; 1 doubt was accepted.",
    ),
    ("dfr_single", FOUR | {"target": None, "planned": 6}, "The DFR is 107.45 MPa; the test has not ended."),
    ("dfr_single", {}, "There is no result, and so no conclusion."),
    (
        "dfr_compare",
        CLEAN["dfr_compare"] | {"name_1": "New"},
        "New is better than Group 2, with 95% confidence.",
    ),
    (
        "dfr_compare",
        CLEAN["dfr_compare"] | {"s_t": None},
        "There is no verdict on the two groups yet; 1 doubt is still open.",
    ),
    (
        "detail_life",
        CLEAN["detail_life"],
        "The predicted N95/95 is # blocks, and the margin is #%, "
        "so the required life of 40000 blocks is met.",
    ),
    (
        "detail_table",
        CLEAN["detail_table"] | {"frf": 10},
        "The lowest margin of the 2 details is -#%, "
        "so the required life of 40000 blocks × FRF 10 is not met.",
    ),
    (
        "eifs",
        CLEAN["eifs"] | {"design_life": 4500},
        "With 95% confidence, 95% of the initial flaws are below # mm (allowed 0.5 mm: met), "
        "and the economic life is at least # hours (design life 4500 hours: not met); "
        "with no confidence level, the flaw is only estimated at # mm (allowed 0.5 mm: met), "
        "and the life at # hours (design life 4500 hours: met).",
    ),
]


@pytest.mark.parametrize(
    ("template", "entries", "sentence"),
    [pytest.param(*one, marks=pytest.mark.xdist_group(one[0])) for one in CONCLUSIONS],
)
def test_page_1_opens_with_the_conclusion(template, entries, sentence):
    """A # stands for a figure, which must be one of the results."""
    sheet = Typed(template, entries)
    [opening] = sheet.printed("Report")[1]
    found = re.fullmatch(re.escape(sentence).replace(r"\#", r"([\d.]+)"), opening)
    assert found, opening
    names = {
        "detail_life": "life margin",
        "detail_table": "margin",
        "eifs": "eifs_95_95 life_bound eifs_95 life",
    }
    results = [
        abs(sheet[name]) * (100 if name == "margin" else 1) for name in names.get(template, "").split()
    ]
    assert [float(figure) for figure in found.groups()] == pytest.approx(results, rel=0.005)


@pytest.mark.parametrize("share", [0.99999, 1.00001])
@pytest.mark.xdist_group("eifs")
def test_rounding_never_carries_a_figure_across_its_goal(share):
    sheet = Typed("eifs", CLEAN["eifs"])
    goals = {"allowed": sheet["eifs_95_95"] / share, "design_life": sheet["life_bound"] * share}
    said = Typed("eifs", CLEAN["eifs"] | goals | {"accept_fails_at_fitted_b": WHY})["summary"]
    (flaw, allowed, met), (life, wanted, also) = re.findall(r"([\d.]+) \w+ \(\D+([\d.]+) \w+: (.*?)\)", said)[
        :2
    ]
    assert float(flaw) < float(allowed) if share < 1 else float(flaw) > float(allowed)
    assert float(life) > float(wanted) if share < 1 else float(life) < float(wanted)
    assert met == also == ("met" if share < 1 else "not met")


@pytest.mark.xdist_group("detail_life")
def test_a_margin_just_below_0_is_not_printed_as_0():
    blocks = Typed("detail_life", CLEAN["detail_life"])["life"] * 1.0001
    said = Typed("detail_life", CLEAN["detail_life"] | {"blocks": blocks})["summary"]
    assert re.search(r"margin is -0\.00\d+%.* is not met", said)


@single
def test_each_doubt_is_printed_with_its_own_answer():
    entries = accepted("dfr_single", FOUR) | {"ids": list("ABCC")}
    [[box]] = [row for row in Typed("dfr_single", entries).printed("Report") if WHY in str(row)]
    answers = {said.split()[0]: answer for said, answer in re.findall("• (.*)\n→ (.*)", box)}
    assert answers == {"Two": "Not accepted.", "The": f"Accepted, for this reason: {WHY}"}


def settings_used(sheet):
    report = sheet.calculation.book.sheets["report"]
    sheet.printed()
    cells = ((report.content(row, 16), report.content(row, 24)) for row in range(1, 45))
    return {label: value for label, value in cells if label and value not in (None, "", "—")}


@single
@pytest.mark.parametrize("plan", ["fixed", "sequential"])
def test_only_the_plan_that_was_used_is_printed(plan):
    sheet = Typed("dfr_single", CLEAN["dfr_single"] | {"plan": plan})
    said = str(sheet.printed("Report"))
    assert ("b(k)" in said, "The plan is fixed" in said) == (plan == "sequential", plan == "fixed")
    assert list(settings_used(sheet).items())[:7] == [
        ("Test plan", plan),
        ("Material", "Al"),
        ("Test stress σmax", 120),
        ("Stress ratio R", 0.06),
        ("Target DFR", 100),
        ("Choice of S_C", "exact"),
        ("Choice of S_R", "exact"),
    ]


@pytest.mark.xdist_group("dfr_strength")
@pytest.mark.parametrize(
    ("material", "source"),
    [
        ({}, "Chen"),
        ({"material": "TC4"}, "Yao"),
        ({"material": "custom", "alpha": 3, "s": 2, "s_m0": 400}, "the author"),
    ],
)
def test_a_known_dfr_prints_its_source_and_nothing_of_specimens(material, source):
    said = str(Typed("dfr_strength", CLEAN["dfr_strength"] | {"s_max": 99} | material).printed("Report"))
    assert [name for name in ("Chen", "Yao", "the author") if name in said] == [source]
    assert not [
        unused for unused in ("S_C", "S_T", "Test stress", "Stress ratio", "atigue limit (") if unused in said
    ]


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_no_label_appears_twice(template):
    sheet = Typed(template, CLEAN[template])
    rows = sheet.printed("Report")
    report = sheet.calculation.book.sheets["report"]
    end = next(row for row in range(1, report.last_row) if report.content(row, 1) == "Method")
    labels = Counter(
        str(report.content(row, column) or "").strip() for row in range(1, end) for column in (1, 16)
    )
    assert len(labels) > 15 and [label for label, count in labels.items() if count > 1] == [""]
    assert not [row for row in rows if "\n(" in str(row[1:2]) and len(set(row)) < len(row)]
    assert attached(sheet) == []


@pytest.mark.slow
@pytest.mark.parametrize("template", TEMPLATES)
def test_in_two_languages_page_1_has_room_for_two_doubts_and_their_reasons(template):
    assert Typed(template, CLEAN[template], "both").named("report_room") >= 12


@single
@pytest.mark.parametrize("lang", ["en", "both"])
def test_ordinary_texts_are_printed_whole(lang):
    texts = {
        "ids": [f"WLP-2026-BATCH-7-{k}" for k in range(12)],
        "locations": [f"Second rivet row, hole {k}, at the countersink" for k in range(12)],
        "remarks": [f"断口 {k} 的裂纹源位于孔边划痕处，已拍照存档。" * 3 for k in range(6)]
        + ["The crack started at a scratch, and the surface was photographed. " * 2 for _ in range(6)],
    }
    lives = [life + 1009 * k for k in range(2) for life in LIVES]
    entries = CLEAN["dfr_single"] | texts | {"lives": lives, "s_t": None, "machine": "Rig seven " * 9}
    sheet = Typed(
        "dfr_single", accepted("dfr_single", entries, lang) | {"log_reasons": ["By the plan. " * 40]}, lang
    )
    said = str(sheet.printed("报告 " * (lang == "both") + "Report"))
    wanted = [*(text for column in texts.values() for text in column), "Rig seven " * 9, "By the plan. " * 40]
    assert not [text for text in wanted if text.strip() not in said] and "ttach" not in said


@single
@pytest.mark.parametrize(
    ("entries", "tab"),
    [
        *(({column: [None, "word " * 60]}, "Test") for column in ("ids", "locations", "remarks")),
        ({"lives": [life + 1009 * k for k in range(5) for life in LIVES]}, "Test"),
        ({"detail": "word " * 60}, "More"),
        ({"note": "word\n" * 60}, "More"),
        ({"log_reasons": ["word " * 2000]}, "Doubts"),
        ({"s_t": None, "accept_s_t_blank": "word " * 2000}, "Doubts"),
    ],
)
def test_what_has_no_room_is_never_cut_in_silence(entries, tab):
    assert attached(Typed("dfr_single", CLEAN["dfr_single"] | entries)) == [tab]


@single
def test_the_rows_that_have_no_room_are_counted():
    lives = [life + 1009 * k for k in range(5) for life in LIVES]
    rows = Typed("dfr_single", CLEAN["dfr_single"] | {"lives": lives}).printed("Report")
    listed = [row[2] for row in rows if row[-1] == "failed"]
    assert listed == lives[: len(listed)] and rows[-1][0].startswith(f"{30 - len(listed)} more row")


@single
def test_the_conditions_and_the_forces():
    """Fan 2015: 750 kN on 5,873 mm² is 127.7 MPa. The forces do not wait for the lives."""
    conditions = {
        name: f"<{name}>"
        for name in ("standard", "specimen_type", "machine", "frequency", "waveform", "environment")
    }
    sheet = Typed("dfr_single", {"s_max": 127.7, "area": 5873} | conditions)
    assert (sheet["force_max"], sheet["force_min"]) == pytest.approx((750, 45), abs=0.05)
    assert not [text for text in conditions.values() if text not in str(sheet.printed("Report"))]


@pytest.mark.slow
@pytest.mark.parametrize("template", TEMPLATES)
def test_every_printed_page_carries_the_test_number(template):
    book = openpyxl.load_workbook(shipped(template, True, "en"), data_only=True)
    for sheet in (one for one in book if one.sheet_state == "visible"):
        assert "Test no. Example" in sheet["A1"].value
        assert (sheet.print_title_rows or "").startswith("$1:") or sheet.page_setup.fitToHeight in (1, None)
        # Excel may ignore the breaks of a sheet that is fitted to its pages.
        fitting = sheet.sheet_properties.pageSetUpPr
        assert not (sheet.row_breaks.brk and fitting and fitting.fitToPage)
