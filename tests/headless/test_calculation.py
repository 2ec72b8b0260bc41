"""Our functions in a lab's workbook, the order of calculation, and what is reported."""

import datetime

import pytest
from openpyxl.worksheet.table import Table
from pytest import approx

from tests.books import (
    CHEN,
    CHEN_DFR,
    CHEN_N95_95,
    LIFE_ROWS,
    LIVES,
    calculate,
    raw_book,
    troubles,
)
from xl_fatigue.formula import own_functions, sheet
from xl_fatigue.headless import UNCALCULATED, recalculate


@pytest.fixture
def calls(monkeypatch):
    """The arguments of each call that reaches our functions."""
    seen, call = [], own_functions.examine
    monkeypatch.setattr(
        own_functions, "examine", lambda name, *cells: seen.append(cells) or call(name, *cells)
    )
    return seen


@pytest.mark.parametrize(
    "function",
    [
        "N95_95",
        "n95_95",
        "N9595",
        "[1]!N95_95",
        "_xludf.N95_95",
        "xl_fatigue.xlam!N95_95",
        "'C:\\Users\\试验 室\\O''Neil (2)\\XLSTART\\xl_fatigue.xlam'!N95_95",
    ],
)
def test_every_saved_form_of_a_call(tmp_path, function):
    calculation = calculate(tmp_path, LIVES | {"C1": f'={function}(A1:A6,"Al",1.3)'})
    assert calculation.values == {("Data", "C1"): approx(CHEN_N95_95)}
    assert calculation.problems == []


def test_names_other_sheets_and_whole_columns(tmp_path):
    cells = {f"试验 1!B{row}": life for row, life in enumerate(["寿命", *CHEN], 1)}
    cells |= {"A1": 105, "A2": '=DFR_SINGLE(IN_LIVES,in_s_max,0.06,"Al",s_t)'}
    names = {"in_lives": "'试验 1'!$B:$B", "in_s_max": "Data!$A$1", "out_dfr": "Data!$A$2"}
    calculation = calculate(tmp_path, cells, names | {"s_t": "9", "Data!s_t": "1.3"})
    assert calculation.named("out_dfr") == approx(CHEN_DFR)
    assert calculation.named("in_lives") == [["寿命"], *([life] for life in CHEN)]
    assert (calculation.named("s_t"), calculation.named("Data!s_t")) == (9, 1.3)
    with pytest.raises(KeyError):
        calculation.named("nothing")


def test_a_relative_name_follows_the_cell_that_uses_it(tmp_path):
    calculation = calculate(tmp_path, LIVES | {"B3": "=to_the_left"}, {"to_the_left": "Data!XFD1"})
    assert calculation.values["Data", "B3"] == CHEN[2]


def test_structured_references(tmp_path):
    cells = {"A1": "life #", "B1": "twice"} | {f"A{row}": life for row, life in enumerate(CHEN, 2)}
    cells |= {f"B{row}": "=2*Tests[[#This Row],[life '#]]" for row in range(2, 8)}
    cells |= {"D1": '=N95_95(Tests[life \'#],"Al",1.3)', "D2": "=SUM(Tests[])", "D3": "=ROWS(Tests[#All])"}
    cells["D4"] = "=SUM(Tests[[#All],twice])"
    table = Table(displayName="Tests", ref="A1:B7")
    values = calculate(tmp_path, cells, prepare=lambda book: book.active.add_table(table)).values
    assert [values["Data", cell] for cell in ("D1", "D2", "D3")] == [approx(CHEN_N95_95), 3 * sum(CHEN), 7]
    assert values["Data", "D4"].code == UNCALCULATED


def test_skipped_blank_and_zero_arguments_stay_apart(tmp_path, calls):
    calculate(tmp_path, {"A1": 0, "A3": "x", "A4": False, "C1": "=N95_95(A1:A4,,0,A2,A1,)"})
    assert calls == [([[0], [None], ["x"], [False]], None, 0, None, 0, None)]


def test_whole_columns_of_one_call_are_cut_to_one_length(tmp_path, calls):
    cells = LIVES | {"Other!A2": 0, "E900": "a note", "C1": '=N95_95(A:A,"Al",1,Other!A:A)'}
    calculate(tmp_path, cells | {"C2:C2": '=N95_95(IF(A:A>0,A:A,""),"Al")'})
    assert calls[0][0] == [[life] for life in CHEN]
    assert calls[0][3] == [[None], [0], [None], [None], [None], [None]]
    assert len(calls[1][0]) == 901


@pytest.mark.parametrize("number_format", ["yyyy-mm-dd", 'yyyy"年"m"月"d"日"', "h:mm"])
def test_a_date_among_the_lives_is_refused(tmp_path, number_format):
    def as_date(book):
        book.active["A3"].number_format = number_format

    [problem] = calculate(tmp_path, LIVES | {"C1": '=N95_95(A1:A6,"Al")'}, prepare=as_date).problems
    assert (problem.cell, problem.code) == ("C1", "#VALUE!")
    assert "date" in problem.reason


def test_dates_are_numbers_to_excels_own_functions(tmp_path):
    cells = {
        "A1": datetime.date(2024, 3, 1),
        "A2": datetime.date(2024, 2, 1),
        "B1": "=A1-A2",
        "B2": "=YEAR(A1)",
    }
    values = calculate(tmp_path, cells, prepare=lambda book: setattr(book, "iso_dates", True)).values
    assert list(values.values()) == [29, 2024]


def test_arithmetic_on_a_range_needs_array_entry(tmp_path):
    formula = '=N95_95(A1:A6*2,"Al",1.3)'
    calculation = calculate(tmp_path, LIVES | {"C1": formula, "D1:D1": formula})
    assert calculation.values["Data", "D1"] == approx(2 * CHEN_N95_95)
    [problem] = calculation.problems
    assert problem.cell == "C1" and "Ctrl+Shift+Enter" in problem.reason


def test_shared_formulas_move_and_stale_values_are_ignored(tmp_path):
    rows = (
        '<row r="8"><c r="B8"><f t="shared" ref="B8:C9" si="0">A1+$A$1</f><v>1</v></c>'
        '<c r="C8"><f t="shared" si="0"/><v>1</v></c></row>'
        '<row r="9"><c r="B9"><f t="shared" si="0"/><v>1</v></c>'
        '<c r="C9"><f t="shared" si="7"/><v>1</v></c></row>'
    )
    calculation = recalculate(raw_book(tmp_path / "shared.xlsx", LIFE_ROWS + rows))
    assert [calculation.values["Data", cell] for cell in ("B8", "C8", "B9")] == [
        2 * CHEN[0],
        CHEN[0],
        sum(CHEN[:2]),
    ]
    assert troubles(calculation) == {"C9": UNCALCULATED}


def test_a_formula_that_breaks_the_pattern_of_its_column(tmp_path):
    cells = LIVES | {f"B{row}": f'=A{row}&"A{row}%"&A$1' for row in range(1, 7)}
    cells |= {f"C{row}": f"=A{row}*10%" for row in range(1, 7)} | {"C5": "=A4*10%"}
    values = calculate(tmp_path, cells).values
    assert values["Data", "B6"] == f"{CHEN[5]}A6%{CHEN[0]}"
    assert [values["Data", f"C{row}"] for row in (4, 5, 6)] == approx(
        [CHEN[3] / 10, CHEN[3] / 10, CHEN[5] / 10]
    )


def test_an_array_is_padded_cut_or_repeated(tmp_path):
    calculation = calculate(tmp_path, {"A1:C3": "={1,2;3,4}", "E1:E1": "={1,2;3,4}", "G1:H2": "={5,6}"})
    shown = {cell: getattr(value, "code", value) for (_, cell), value in calculation.values.items()}
    padding = dict.fromkeys(("C1", "C2", "A3", "B3", "C3"), "#N/A")
    assert (
        shown == {"A1": 1, "B1": 2, "A2": 3, "B2": 4, "E1": 1, "G1": 5, "H1": 6, "G2": 5, "H2": 6} | padding
    )
    assert calculation.problems == []


def test_only_a_deliberate_na_is_no_problem(tmp_path):
    cells = {"A1": "=NA()", "A2": "=LN(A1)*2", "A3": "=MATCH(1,{2},0)", "A4": '=N95_95(B1:B5,"Al")'}
    cells |= {"A5": '=N95_95(A1:A2,"Al")', "A6": "=IFERROR(A4,NA())", "C1": "#N/A", "A7": "=C1"}
    assert troubles(calculate(tmp_path, cells)) == dict.fromkeys(("A3", "A4", "A5", "A7"), "#N/A")


def test_an_error_is_traced_to_its_first_cell(tmp_path):
    cells = {"A1": "=Other!A1+1", "Other!A1": '=DFR_LIFE(100,-5,0.06,"Al")'}
    inherited, first = calculate(tmp_path, cells).problems
    assert (inherited.kind, inherited.code, inherited.source) == ("error", "#NUM!", "Other!A1")
    assert first.source is None and "s_max" in first.reason


def test_all_that_depends_on_an_uncalculated_cell_is_uncalculated(tmp_path):
    cells = {
        "A1": "=ISERROR(A2)",
        "A2": "=COUNT(B:B)",
        "A3": "=IFERROR(via_name,1)",
        "A4": "=1+1",
        "B7": "=MY_MACRO()",
    }
    calculation = calculate(tmp_path, cells | {"C1:C2": '=INDIRECT("A1")'}, {"via_name": "Data!$A$2*2"})
    sources = {
        problem.cell: problem.source for problem in calculation.problems if problem.kind == "uncalculated"
    }
    assert sources == dict.fromkeys(("A1", "A2", "A3", "C1", "C2"), "Data!B7") | {"B7": None}
    assert calculation.values["Data", "A4"] == 2


def test_circular_references(tmp_path):
    cells = {"A1": "=A2", "A2": "=IFERROR(SUM(A1:A1),0)", "A3": "=loop", "A4": "=ROW(A4)+ROWS(A:A)*0"}
    calculation = calculate(tmp_path, cells, {"loop": "loop+1"})
    assert troubles(calculation) == dict.fromkeys(("A1", "A2", "A3"), UNCALCULATED)
    assert "circular" in calculation.values["Data", "A2"].message


def test_a_result_name_whose_cell_was_deleted_is_a_problem(tmp_path):
    assert troubles(calculate(tmp_path, {"A1": 1}, {"out_dfr": "Data!#REF!"})) == {"out_dfr": "#REF!"}


@pytest.mark.parametrize(("saved", "fits"), [("B8:B13", True), ("B8:B10", False)])
def test_a_spilled_array_must_fit_its_saved_range(tmp_path, saved, fits):
    rows = (
        '<row r="7"><c r="C7"><f>B13</f></c><c r="D7"><f>SUM(_xlfn.ANCHORARRAY(B8))</f></c></row>'
        f'<row r="8"><c r="B8" cm="1"><f t="array" ref="{saved}">A1:A6*2</f></c></row>'
    )
    values = recalculate(raw_book(tmp_path / "spill.xlsx", LIFE_ROWS + rows)).values
    found = [getattr(values["Data", cell], "code", values["Data", cell]) for cell in ("B8", "C7", "D7")]
    assert found == ([2 * CHEN[0], 2 * CHEN[5], 2 * sum(CHEN)] if fits else [UNCALCULATED] * 3)


def test_a_data_table_is_not_calculated(tmp_path):
    rows = '<row r="1"><c r="B1"><f t="dataTable" ref="B1:B2" r1="A1"/><v>1</v></c></row>'
    rows += '<row r="2"><c r="B2"><v>2</v></c><c r="C2"><f>B2</f></c></row>'
    calculation = recalculate(raw_book(tmp_path / "table.xlsx", rows))
    assert troubles(calculation) == dict.fromkeys(("B1", "B2", "C2"), UNCALCULATED)


def test_a_long_chain_needs_no_recursion(tmp_path):
    cells = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 3001)} | {"B1": "=" + "+".join(["A1"] * 2000)}
    assert calculate(tmp_path, cells).values["Data", "B1"] == 3000 * 2000


def test_a_column_of_lookups_reads_its_range_once(tmp_path, monkeypatch, calls):
    reads, read = [], sheet._read
    monkeypatch.setattr(sheet, "_read", lambda area: reads.append(area) or read(area))
    cells = {f"A{row}": 1000 * row for row in range(1, 301)}
    for row in range(1, 301):
        cells[f"B{row}"] = (
            f'=MATCH(A{row},A$1:A$300,0)+COUNTIF(A$1:A$300,"<"&A{row})+0*LIFE_BETA(A$1:A$300,"Al")'
        )
    assert list(calculate(tmp_path, cells).values.values()) == list(range(1, 600, 2))
    assert (len(reads), len(calls)) == (1, 1)
