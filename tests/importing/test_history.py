"""Raw load histories. All but the standard's are synthetic."""

import csv
import io
from functools import partial

import numpy as np
import openpyxl
import pytest
import rainflow
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.independent import AL, TI, miner
from xl_fatigue.importing.filling import imported
from xl_fatigue.making.creating import write_filled
from xl_fatigue.text import Refusal

# ASTM E1049, figure 6, times 10. Counted as a repeating block (figure 7), its ranges are 9, 7, 4 and 3.
ASTM = [-20, 10, -30, 50, -10, 30, -40, 40, -20]
# NIST SP 811.
KSI = 6.894757
COUNTED = [[50, 40, 30, 10], [-40, -30, -10, -20], [1, 1, 1, 1]]


def spectrum(filling):
    return [filling.entries[f"in_{name}"] for name in ("s_max", "s_min", "cycles")]


@pytest.fixture
def history(fill):
    return partial(fill, template="detail_life")


def written(header, line, loads=ASTM):
    return header + "\n".join(line.format(time=time, load=load) for time, load in enumerate(loads))


@pytest.mark.parametrize(
    ("header", "line", "options", "doubt"),
    [
        ("应力(MPa)\n", "{load}", [], None),
        ("Wing root\n\ntime (s);stress\n", "{time},5;{load},0", [], None),
        ("stress\n", "{load}\n", [], None),
        ("stress, MPa\n", "{load},0", [], None),
        ("# stress (MPa)\n", "{load:.3e}", [], None),
        ("stress\n------\n", "{load}", [], None),
        ("time (min),load (kN),stress\n", "{time},7,{load},", [], None),
        ("time,oil pressure (MPa),root stress (MPa)\n", "{time},7,{load}", [], None),
        ("date time stress\n", "2025-03-01 10:00:0{time} {load}", [], None),
        ("date;time;stress\n", "01.03.2025;10:00:0{time},5;{load},0", [], None),
        ("time,stress\n", "1 March 2025 10:00:0{time},{load}", [], None),
        ("event,stress\n", "taxi,{load}", [], None),
        ("time,left,right\n", "{time},7,{load}", ["right=history (MPa)"], None),
        ("Time  Wing root  Wing tip\n", "{time} {load} 7", ["Wing root=载荷历程(MPa)"], None),
        ("Time,1,2\n", "{time},7,{load}", ["2=history (MPa)"], None),
        ("", "{time} {load},0", ["A=time", "B=history (MPa)"], None),
        ("", "{load},23", ["A=history (MPa)", "B=ignore"], None),
        ("", "{load}", [], "states no unit"),
        ("", "{time},{load}", [], "states no unit"),
        ("time,load\n", "{time},{load}", [], "states no unit"),
        ("Yield stress (ksi),70\ntime,stress\n", "{time},{load}", [], "states no unit"),
        ("Supply pressure in psi\nstress\n", "{load}", [], "states no unit"),
        ("no,stress,repeats\n", "{time},{load},3", [], "counts cycles"),
    ],
)
def test_a_history_is_counted(history, header, line, options, doubt):
    filling = history(written(header, line), *options)
    assert spectrum(filling) == COUNTED
    assert [doubt in finding.words.en for finding in filling.findings] == [True] * bool(doubt)
    assert "9 points" in filling.notes[1].en and "ASTM E1049" in filling.notes[1].en


@pytest.mark.parametrize(
    ("text", "options", "doubted"),
    [
        (written("Gauge 3 (ksi)\n", "{load}"), [], False),
        (written("gauge 3 ksi\n", "{load}"), [], False),
        (written("stress, ksi\n", "{load},0"), [], False),
        (written("gauge, ksi\n", "{load},0"), [], False),
        (written("Unit: ksi\nstress\n", "{load}"), [], False),
        (written("Wing root in ksi, test 12\nstress\n", "{load}"), [], True),
        (written("time,stress\n", "{time},{load}") + "\nNote: all in ksi", [], True),
        (written("t,a,b (ksi)\n", "{time},7,{load}"), ["b=history (MPa)"], False),
    ],
)
def test_the_unit_is_found_wherever_it_stands(history, text, options, doubted):
    filling = history(text, *options)
    assert (spectrum(filling)[0][0], bool(filling.findings)) == (pytest.approx(50 * KSI), doubted)


def test_a_history_in_a_workbook(tmp_path):
    def read(*more):
        book = openpyxl.Workbook()
        for cell in ["stress (ksi)", *ASTM * 40, *more]:
            book.active.append([None, cell])
        book.create_sheet("Notes").append(["Wing root"])
        book.save(tmp_path / "loads.xlsx")
        return spectrum(imported("detail_life", [tmp_path / "loads.xlsx"]))

    assert (read()[0][0], read()[2]) == (pytest.approx(50 * KSI), [40] * 4)
    for cell, words in (
        ("=MAX(B2:B361)", "not a point"),
        ("=B2", "no saved result"),
        ("#N/A", "error value"),
    ):
        with pytest.raises(Refusal, match=f"row 362.*{words}"):
            read(cell)


# Past the rows that are read to find the header.
LONG = written("time,stress,other\n", "{time},{load},7", ASTM * 40)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("stress,cycles\n100,1\n120,2\n90,3", 'No column is headed "max stress"'),
        ("n,MPa\n1000,120\n50,180\n700,90", 'No column is headed "max stress"'),
        ("S_a,repeats\n40,900\n60,20\n80,50", 'No column is headed "cycles"'),
        ("stress (MPa)\n620.5\n12,375", "Line 3.*ambiguous"),
        ("stress,n\n100,1\n120,5\n90,3", 'No column is headed "max stress"'),
        ("stress range (MPa)\n100\n120\n90", 'No column is headed "cycles"'),
        ("stress,count of blocks\n100,1\n120,5\n90,3", 'No column is headed "max stress"'),
        ("100,1\n120,2\n140,3", "have no header"),
        ("100,5\n120,2\n90,3", "one number or several"),
        ("load (kN)\n1\n5\n2", '"kN", which is not a unit'),
        ("time,load (N)\n0,1\n1,5\n2,2", '"N", which is not a unit'),
        ("stress (0.1 MPa)\n1\n5\n2", '"0.1", which is not a unit'),
        ("stress\n1\n5\nnan\n2", "Line 4"),
        ("stress (ksi)\nn/a\n5\n2", "Line 2"),
        ("stress (ksi)\nl80\n5\n2", "Line 2"),
        ("stress (ksi)\nabout 20\n5\n2", "Line 2"),
        ("stress (ksi)\n20 ksi\n5\n2", "Line 2"),
        ("time,stress\n", "no data"),
        ("stress\n850\n1.200\n20", "Line 3.*ambiguous"),
        ("stress (psi)\n26.100\n900\n2.900", "Line 2.*ambiguous"),
        ("stress\n26,100\n900\n2,900", "Line 2.*ambiguous"),
        ("time,stress\n0,1,5\n1,19,9\n2,1,5", "Line 2.*3 fields"),
        ("time\n0\n2\n1", "holds times"),
        ("0\n1\n2\n3", "holds times"),
        ("time stress\n0\n1\n2", "holds times"),
        ("stress\n5\n5", "two different"),
        pytest.param(LONG + "\n360,1O,7", 'Line 362.*"1O"', id="mistyped"),
        pytest.param(LONG + "\n360,,7", "Line 362.*blank", id="blank"),
        pytest.param(LONG + "\n360,7", "Line 362.*2 fields", id="short"),
        pytest.param(LONG + "\n360,19,9,7", "Line 362.*4 fields", id="wide"),
        pytest.param(LONG + "\nMax,50,7", "Line 362.*not a point", id="statistic"),
        pytest.param(LONG + "\n# ksi from here\n360,1,7", "Line 362.*not a point", id="heading"),
        pytest.param(LONG + '\n360,"5,7\n361,1,7', "Line 362.*quotation mark", id="quote"),
        pytest.param('stress\n1\n5\n"2\n90', "Line 4.*quotation mark", id="early quote"),
        pytest.param("stress\n" + "1\n2\n" * 500_000 + "1", "too long", id="too long"),
    ],
)
def test_what_is_no_history_is_refused(history, text, words):
    with pytest.raises(Refusal, match=words):
        history(text)


def test_the_decimal_mark_is_proven_by_the_whole_column_or_by_its_size(history):
    assert spectrum(history("stress (psi)\n" + "26.100\n900\n" * 200 + "620,5"))[0][0] == pytest.approx(
        26.1 * KSI
    )
    assert spectrum(history("time;stress\n0,5;1,250\n1,5;2,500"))[:2] == [[2.5], [1.25]]
    for text in ("stress\n120.375\n1.250", "stress (MPa)\n120,375\n1,250"):
        assert spectrum(history(text))[:2] == [[120.375], [1.25]]


@pytest.mark.parametrize("option", ["A=ignore", "A=time"])
def test_a_column_with_another_meaning_is_never_counted(history, option):
    with pytest.raises(Refusal, match="which column is the stress"):
        history(written("x\n", "{load}"), option)


def test_a_unit_that_only_the_format_shows_is_refused(tmp_path):
    book = openpyxl.Workbook()
    for line, cell in enumerate(["stress", *ASTM], 1):
        book.active.cell(line, 1, cell).number_format = '0 "ksi"'
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(Refusal, match=r"row 2.*only its format"):
        imported("detail_life", [tmp_path / "loads.xlsx"])


def test_a_long_history_needs_no_header(history):
    assert spectrum(history(written("", "{time},{load}", [5, 100] * 200))) == [[100], [5], [200]]


UNITS = {"MPa": 1, "N/mm²": 1, "ksi": KSI, "psi": KSI / 1000, "kPa": 0.001}
HEADERS = [
    "{name} ({unit})",
    "{name}[{unit}]",
    "{name}/{unit}",
    "{name}_{unit}",
    "{name}\n{unit}",
    "{name}\n({unit})",
]
CLOCKS = ["{}", "{}.5", "10:00:0{}", "2025-03-01T10:00:0{}"]


@settings(max_examples=150)
@given(
    separator=st.sampled_from([",", ";", "\t", " ", "|", "xlsx"]),
    marks=st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")]),
    decimals=st.sampled_from([1, 2, 3, 6]),
    unit=st.sampled_from(sorted(UNITS)),
    style=st.sampled_from(HEADERS),
    names=st.sampled_from([("time", "stress", "load"), ("时间", "应力", "载荷"), ("t", "Gauge2", "Gauge1")]),
    clock=st.sampled_from(CLOCKS),
    order=st.sampled_from([[1], [0, 1], [1, 0], [0, 2, 1], [1, 2, 0]]),
    above=st.sampled_from(["", "# ", "Wing root\n\n", "Sample rate: 100 Hz\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "gb18030"]),
)
def test_one_history_written_in_many_ways(
    tmp_path_factory, separator, marks, decimals, unit, style, names, clock, order, above, encoding
):
    def number(value):
        text = f"{value:,.{decimals}f}".translate({ord("."): marks[0], ord(","): marks[1]})
        return round(value, decimals) if separator == "xlsx" else text

    units = ("s", unit, "kN")
    tiers = [style.format(name=name, unit=its).split("\n") for name, its in zip(names, units, strict=True)]
    points = [
        (clock.format(time).replace(".", marks[0]), number(load / UNITS[unit]), number(load / 8))
        for time, load in enumerate(ASTM)
    ]
    rows = [[row[index] for index in order] for row in (*zip(*tiers, strict=True), *points)]
    path = tmp_path_factory.getbasetemp() / ("loads.xlsx" if separator == "xlsx" else "loads.txt")
    if separator == "xlsx":
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for line, row in enumerate([[above], *rows]):
                sheet.write_row(line, 0, row)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=separator if order[1:] else "\t").writerows(rows)
        path.write_bytes((above + text.getvalue()).encode(encoding))
    filling = imported("detail_life", [path])
    rounding = UNITS[unit] * 10.0**-decimals + 1e-4
    assert spectrum(filling) == [pytest.approx(column, abs=rounding) for column in COUNTED]
    assert not filling.findings


def test_a_long_history_is_condensed_on_the_safe_side(history, tmp_path):
    loads = np.round(90 + 12 * np.random.default_rng(1).standard_normal(30_000), 3)
    filling = history("stress\n" + "\n".join(map(str, loads)), example=True)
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
    [doubt] = filling.findings
    assert "condensed" in doubt.words.en
    calculation = write_filled("detail_life", tmp_path / "out.xlsx", filling, "en")
    assert f"It rose by {max(rises[:2]):.2%}" in calculation.named("in_note")
    assert calculation.named("out_life") == pytest.approx(1 / miner(149.333982, rows, AL))
    assert not calculation.problems and "condensed" not in calculation.named("out_warnings")
    filling.entries |= {"in_limit": 40, "in_s_max": [130], "in_s_min": [0], "in_cycles": [1]}
    assert "condensed" in write_filled("detail_life", tmp_path / "limit.xlsx", filling).named("out_warnings")


def test_the_details_of_the_example_are_doubted_under_a_new_spectrum(history):
    filling = history("stress\n" + "\n".join(map(str, ASTM)), template="detail_table", example=True)
    assert spectrum(filling) == COUNTED and filling.entries["in_details"]
    assert "is the example's" in filling.findings[0].words.en


def test_a_gap_is_doubted_and_full_width_digits_are_read(history):
    filling = history("stress\n－２０．５\n10\n\n-5\n50")
    assert spectrum(filling)[1] == [-20.5, -5] and "blank lines" in filling.findings[0].words.en


def test_a_spectrum_under_a_number_is_no_history(history):
    assert spectrum(history("2024\ns_max,s_min,cycles\n130,-20,1")) == [[130], [-20], [1]]


def test_a_million_points(history):
    filling = history("stress\n" + "100.25\n-10.25\n" * 500_000, template="detail_table")
    assert spectrum(filling) == [[100.25], [-10.25], [500_000]]


def test_a_history_that_condensing_would_not_shorten_stays_exact(history):
    loads = np.round(np.random.default_rng(1).uniform(-300, 300, 6300), 3)
    filling = history("stress\n" + "\n".join(map(str, loads)))
    counts = spectrum(filling)[2]
    assert len(counts) > 2000 and set(counts) == {1}
    assert not filling.findings and "condensed" not in " ".join(note.en for note in filling.notes)
