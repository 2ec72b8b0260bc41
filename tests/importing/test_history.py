"""Raw load histories. All but the standard's are synthetic."""

import numpy as np
import openpyxl
import pytest
import rainflow

from tests.independent import AL, TI, miner
from xl_fatigue.importing.filling import imported
from xl_fatigue.making.creating import write_filled
from xl_fatigue.text import Refusal

# ASTM E1049, figure 6, times 10. Counted as a repeating block (figure 7), its ranges are 9, 7, 4 and 3.
ASTM = [-20, 10, -30, 50, -10, 30, -40, 40, -20]
COUNTED = [[50, 40, 30, 10], [-40, -30, -10, -20], [1, 1, 1, 1]]


def spectrum(filling):
    return [filling.entries[f"in_{name}"] for name in ("s_max", "s_min", "cycles")]


def history(tmp_path, text, *options, template="detail_life", example=False):
    (tmp_path / "loads.csv").write_text(text, encoding="utf-8")
    return imported(template, [tmp_path / "loads.csv"], options, example=example)


@pytest.mark.parametrize(
    ("header", "line", "options", "doubted"),
    [
        ("应力(MPa)\n", "{load}", [], False),
        ("Wing root\n\ntime (s);stress\n", "{time},5;{load},0", [], False),
        ("", "{load}", [], True),
        ("stress\n", "{load}\n", [], False),
        ("time,left,right\n", "{time},7,{load}", ["right=history (MPa)"], False),
    ],
)
def test_a_history_is_counted(tmp_path, header, line, options, doubted):
    text = header + "\n".join(line.format(time=time, load=load) for time, load in enumerate(ASTM))
    filling = history(tmp_path, text, *options)
    assert (spectrum(filling), bool(filling.findings)) == (COUNTED, doubted)
    assert "9 points" in filling.notes[1].en and "ASTM E1049" in filling.notes[1].en


def test_a_history_in_a_workbook_and_in_ksi(tmp_path):
    book = openpyxl.Workbook()
    for cell in ["stress (ksi)", *ASTM]:
        book.active.append([None, cell])
    book.save(tmp_path / "loads.xlsx")
    assert spectrum(imported("detail_life", [tmp_path / "loads.xlsx"]))[0][0] == pytest.approx(50 * 6.894757)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("stress,cycles\n100,1\n120,2\n140,3", "no column is headed max stress"),
        ("100,1\n120,2\n140,3", "no column is headed"),
        ("load (kN)\n1\n5\n2", "no stress"),
        ("stress\n1\n5\nnan\n2", "line 4"),
        ("stress\n1\n5,5\n2", "line 3"),
        ("stress (ksi)\nn/a\n5\n2", "line 2"),
        ("stress\n5\n5", "two different"),
        pytest.param("stress\n" + "1\n2\n" * 500_001, "too long", id="too long"),
    ],
)
def test_what_is_no_history_is_refused(tmp_path, text, words):
    with pytest.raises(Refusal, match=words):
        history(tmp_path, text)


def test_a_long_history_is_condensed_on_the_safe_side(tmp_path):
    loads = np.round(90 + 12 * np.random.default_rng(1).standard_normal(30_000), 3)
    filling = history(tmp_path, "stress\n" + "\n".join(map(str, loads)), example=True)
    block = np.concatenate([loads[loads.argmax() :], loads[: loads.argmax() + 1]])
    exact = [
        (mean + size / 2, mean - size / 2, count) for size, mean, count, *_ in rainflow.extract_cycles(block)
    ]
    rows = list(zip(*spectrum(filling), strict=True))
    assert len(rows) < 2000 < len(exact)
    rises = [
        miner(150, rows, metal) / miner(150, exact, metal) - 1
        for metal in (AL, TI, (3, 1.5, 400), (3, 4, 250))
    ]
    assert min(rises) > 0 and max(rises[:2]) < 0.01
    calculation = write_filled("detail_life", tmp_path / "out.xlsx", filling, "en")
    assert f"It rose by {max(rises[:2]):.2%}" in calculation.named("in_note")
    assert calculation.named("out_life") == pytest.approx(1 / miner(149.333982, rows, AL))
    assert not calculation.problems and "condensed" not in calculation.named("out_warnings")
    filling.entries["in_limit"] = 40
    assert "condensed" in write_filled("detail_life", tmp_path / "limit.xlsx", filling).named("out_warnings")


def test_the_details_of_the_example_are_doubted_under_a_new_spectrum(tmp_path):
    filling = history(tmp_path, "stress\n" + "\n".join(map(str, ASTM)), template="detail_table", example=True)
    assert spectrum(filling) == COUNTED and filling.entries["in_details"]
    assert "is the example's" in filling.findings[0].words.en


def test_a_gap_is_doubted_and_full_width_digits_are_read(tmp_path):
    filling = history(tmp_path, "stress\n－２０．５\n10\n\n-5\n50")
    assert spectrum(filling)[1] == [-20.5, -5] and "blank lines" in filling.findings[0].words.en


def test_a_spectrum_under_a_number_is_no_history(tmp_path):
    assert spectrum(history(tmp_path, "2024\ns_max,s_min,cycles\n130,-20,1")) == [[130], [-20], [1]]


@pytest.mark.parametrize("template", ["detail_life", "detail_table"])
def test_a_million_points(tmp_path, template):
    filling = history(tmp_path, "stress\n" + "100.25\n-10.25\n" * 500_000, template=template)
    assert spectrum(filling) == [[100.25], [-10.25], [500_000]]
