"""The synthetic files of inputs/. Their results are worked out from the imported entries, by the papers."""

import csv
import re

import pytest

from tests import independent
from tests.published import ROOT
from tests.workbooks.typing_in import Typed
from xl_fatigue.importing.filling import imported
from xl_fatigue.making.creating import write_filled
from xl_fatigue.text import Refusal

INPUTS = ROOT / "tests" / "importing" / "inputs"
LIVES = [151000, 188000, 214000, 243000, 260000]
# Of the examples of dfr_single and detail_life.
S_T, DETAIL_DFR = 1.3, 149.333982


def read(name, template, *options, example=False):
    return imported(template, list(INPUTS.rglob(name)), options, example=example)


def doubts(filling):
    return " ".join(finding.words.en for finding in filling.findings)


def spectrum(filling):
    return list(zip(*(filling.entries[f"in_{name}"] for name in ("s_max", "s_min", "cycles")), strict=True))


@pytest.mark.parametrize(
    ("name", "options", "dfr"),
    [
        *((name, [], 70.86) for name in ("min_stress.csv", "ratio_zh.csv", "load_and_area.csv")),
        *((name, [], 112.44) for name in ("stop_reason.csv", "runout_flag.csv", "censored_word.csv")),
        ("censor_flag.csv", ["censor=failed"], 112.44),
        *((name, [], 109.91) for name in ("windows_1252.csv", "empty_fill.xlsx", "strict.xlsx")),
        ("status_letter.csv", [], 106.34),
        ("needless_doubts.csv", [], 103.80),
        *((f"tab_{name}.txt", [], 140.37) for name in ("ids", "spaced_thousands", "remarks")),
        *(("reversals.csv", options, 140.37) for options in ([], ["D=cycles"], ["D=life"])),
        *(("log_life.csv", options, 79.75) for options in ([], ["lgN=cycles"])),
        ("superscript_times_ten.xlsx", [], 135.83),
    ],
)
def test_the_dfr_of_a_log(name, options, dfr):
    entries = read(name, "dfr_single", *options).entries
    failed = [status != "runout" for status in entries.get("in_failed", [])]
    life = independent.n95(entries["in_lives"], 4, S_T, failed)
    found = independent.chen_dfr(life, entries["in_s_max"], entries["in_ratio"], independent.AL)
    assert found == pytest.approx(dfr, abs=0.005)


@pytest.mark.parametrize(
    ("name", "options", "blocks"),
    [
        ("history_hash_header.txt", ["root=history (MPa)"], 13_384),
        ("history_spaced_header.txt", ["root=history (MPa)"], 13_384),
        ("history_decimal_commas.csv", ["stress (ksi)=history"], 47_193),
        ("history_decimal_commas.csv", [], 47_193),
        ("history_thousands.txt", [], 12_598),
        ("history_title_unit.csv", [], 13_384),
        ("history_timestamps.csv", [], 13_384),
        ("history_units_row.txt", ["Gauge2=history"], 13_384),
        ("history_extra_column.csv", [], 13_384),
        ("history_dan.csv", [], 13_384),
        *(("history_one_column.csv", options, 13_278) for options in ([], ["A=history"])),
        ("peak_valley_log.csv", ["Cycle=counter"], 49_379),
        ("from_to.csv", [], 37_443),
    ],
)
def test_the_life_under_a_history_or_a_spectrum(name, options, blocks):
    filling = read(name, "detail_life", *options)
    assert round(1 / independent.miner(DETAIL_DFR, spectrum(filling), independent.AL)) == blocks
    assert bool(filling.findings) == (name == "history_title_unit.csv")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("history_hash_header.txt", '--column "root=history", --column "tip=history".'),
        ("history_multiplier.csv", 'says "×10"'),
        (
            "history_empty_column.csv",
            'Column B ("stress (MPa)") should hold the load history, but it is empty',
        ),
        ("history_bad_value.csv", 'Line 2: The value "NaN" in column B'),
        ("histogram_no_header.csv", "The numbers have no header"),
        ("peak_valley_log.csv", 'If each row is a single cycle, add --column "Cycle=counter".'),
        ("range_mean_matrix.csv", "range-mean matrix, which cannot be imported. List its cells as rows"),
    ],
)
def test_a_refusal_gives_the_true_cause(name, words):
    with pytest.raises(Refusal, match=re.escape(words)):
        read(name, "detail_life")


def test_spectra():
    assert spectrum(read("range_mean.csv", "detail_life")) == [(140, 0, 1), (110, 70, 25)]
    rows = spectrum(read("histogram_no_header.csv", "detail_life", "A=stress range R=0", "B=cycles"))
    assert (len(rows), rows[0], rows[-1]) == (24, (5, 0, 90), (120, 0, 1))


def test_doubts_are_raised_only_where_they_are_needed():
    assert "工艺" in doubts(read("two_processes.csv", "dfr_single"))
    assert not read("needless_doubts.csv", "dfr_single").findings


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("counter_log_one_specimen.csv", "the log of one specimen"),
        ("amplitude_in_note.csv", '"Note: stresses are amplitudes"'),
        ("status_letters.csv", 'column E ("type") as the status'),
    ],
)
def test_a_log_that_may_mean_something_else_raises_one_doubt(name, words):
    [finding] = read(name, "dfr_single").findings
    assert words in finding.words.en


def test_superscripts():
    entries = read("superscript_runout.xlsx", "sn_curve").entries
    assert (entries["in_lives"][-2:], entries["in_failed"]) == ([1e6, 1e7], [None] * 7 + ["runout"] * 2)
    with pytest.raises(Refusal, match=r'row 4: The value "132940¹" .* has a superscript'):
        read("superscript_footnote.xlsx", "dfr_single")


def test_cracks_side_by_side():
    entries = read("cracks_side_by_side.csv", "eifs").entries
    assert entries["in_specimen"] == ["S1"] * 3 + ["S2"] * 4 + ["S3"] * 4 + ["S4"] * 4
    assert entries["in_t"][7:11] == [7500, 9000, 10500, 12000]
    assert entries["in_a"][7:11] == [0.38, 0.61, 0.97, 1.53]


def test_many_holes_are_read_as_written():
    entries = read("many_holes.csv", "eifs").entries
    _, *rows = csv.reader((INPUTS / "many_holes.csv").read_text().splitlines())
    found = zip(*(entries[f"in_{name}"] for name in ("specimen", "stress", "t", "a")), strict=True)
    assert list(found) == [(name, *map(float, numbers)) for name, *numbers in rows]


def test_logs():
    assert read("status_letters.csv", "dfr_single").entries["in_failed"].count("runout") == 1
    assert read("two_processes.csv", "dfr_compare").entries["in_lives_2"] == LIVES[2:]
    assert read("unit_as_header.csv", "dfr_single").entries["in_stresses"] == [130, 125, 120, 115, 110]
    mixed = read("mixed_separators.csv", "dfr_single").entries
    assert (mixed["in_lives"], mixed["in_failed"]) == (LIVES, ["failed"] * 2 + ["runout"] * 3)


def test_s_n_data():
    assert read("runout_sign.csv", "sn_curve").entries["in_failed"] == [None] * 6 + ["runout"]
    bare = read("no_header.dat", "sn_curve", "A=max stress", "B=cycles").entries
    assert bare["in_stresses"] == [300, 300, 240, 240, 190, 190]
    assert bare["in_lives"] == [31200, 40100, 121000, 150300, 410000, 520500]
    bent = read("bent_curve.csv", "sn_curve").entries
    assert bent["in_stresses"] == [stress for stress in (300, 240, 200, 170, 155) for _ in range(4)]
    assert (bent["in_lives"][0], bent["in_lives"][-1], bent["in_ratio"]) == (25_500, 4_720_000, 0.06)
    typed = {name.removeprefix("in_"): cells for name, cells in bent.items() if name != "in_s_max"}
    assert "not_straight" in Typed("sn_curve", typed).doubts


def test_readings_with_no_stress_give_no_result_until_it_is_entered(tmp_path):
    filling = read("readings_one_stress.csv", "eifs", example=True)
    assert (filling.entries["in_a"], filling.column("in_stress")) == ([0.5, 2] * 3, [])
    assert any("gave no stress" in note.en for note in filling.notes)
    calculation = write_filled("eifs", tmp_path / "out.xlsx", filling, "en")
    assert "Still missing: the stress" in calculation.named("out_status")
    assert not isinstance(calculation.named("out_alpha"), float)
