import math
import re
from dataclasses import replace

import openpyxl
import pytest

from tests.libreoffice import LibreOffice
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.workbooks.templates import self_test

# All are in Excel 2007 and later.
BUILT_IN = (
    "ABS AND CHAR CHOOSE COLUMNS COUNT COUNTIF ERROR.TYPE EXACT FIND IF IFERROR INDEX ISNUMBER ISTEXT NA NOW "
    "ROWS SUMPRODUCT"
)


@pytest.fixture
def path(tmp_path):
    self_test.build(tmp_path / "self_test.xlsx")
    return tmp_path / "self_test.xlsx"


def checks(book):
    rows = book.get(f"{self_test.SHEET}!A9:E400")
    return {label: (result, mark) for label, _, result, _, mark in rows if label}


def failing(book):
    return {label: result for label, (result, mark) in checks(book).items() if mark != "OK"}


def test_it_calls_every_function_and_nothing_newer_than_excel_2016(path):
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
    formulas = " ".join(
        re.sub('"[^"]*"', "", getattr(cell.value, "text", cell.value))
        for cell in cells
        if cell.data_type == "f"
    )
    assert set(re.findall(r"([\w.]+)\(", formulas)) == {*FUNCTIONS, *BUILT_IN.split()}


def test_the_cached_values_say_that_nothing_was_calculated(path):
    sheet = openpyxl.load_workbook(path, data_only=True)[self_test.SHEET]
    assert sheet["B3"].value == "FAIL"
    assert "Not calculated" in sheet["C3"].value
    assert {row[0] for row in sheet.iter_rows(min_row=9, min_col=5, values_only=True)} == {"—"}


@pytest.mark.slow
@pytest.mark.libreoffice
def test_it_passes_in_calc_but_a_saved_pass_is_not_believed_without_the_functions(
    with_functions, path, tmp_path
):
    book = with_functions.open(path)
    book.recalculate()
    assert failing(book) == {}
    assert book.get("out_verdict") == "PASS"
    book.save_as(tmp_path / "passed.xlsx")
    book.close()
    assert openpyxl.load_workbook(tmp_path / "passed.xlsx", data_only=True).active["B3"].value == "PASS"
    with LibreOffice(with_functions=False) as bare:
        assert bare.open(tmp_path / "passed.xlsx").get("out_verdict") == "FAIL"
        book = bare.open(path)
        book.recalculate()
        assert book.get("out_verdict") == "FAIL"
        assert "not loaded" in book.get(f"{self_test.SHEET}!C3")
        assert failing(book).keys() == checks(book).keys()


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.parametrize("name", ["LIFE_SC", "LIFE_CHECK"])
def test_one_wrong_expected_value_fails_it(with_functions, tmp_path, monkeypatch, name):
    example = FUNCTIONS[name].example
    wrong = "ok" if example.expected == "OK" else example.expected * (1 + 3 * example.tolerance)
    monkeypatch.setitem(FUNCTIONS, name, replace(FUNCTIONS[name], example=replace(example, expected=wrong)))
    self_test.build(tmp_path / "wrong.xlsx")
    book = with_functions.open(tmp_path / "wrong.xlsx")
    book.recalculate()
    assert book.get("out_verdict") == "FAIL"
    assert list(failing(book)) == [name]
    assert [
        "send it to us" in row[5] for row in book.get(f"{self_test.SHEET}!A9:F400") if row[0] == name
    ] == [True]
    book.close()


@pytest.mark.slow
@pytest.mark.libreoffice
def test_editing_a_life_gives_the_right_dfr(with_functions, path):
    inputs = openpyxl.load_workbook(path).worksheets[1]
    (title,) = (cell for row in inputs.iter_rows() for cell in row if cell.value == "DFR_SINGLE lives")
    book = with_functions.open(path)
    book.recalculate()
    book.set(f"{inputs.title}!{title.offset(row=1).coordinate}", 100_000)

    # Chen's lives with the first replaced, at 105 MPa and R = 0.06; S_T, S_C, S_R = 1.3, 1.15, 2.1.
    lives = [100_000, 340122, 267432, 195697, 342748, 191576]
    life = (sum(n**4 for n in lives) / 6) ** 0.25 / (1.3 * 1.15 * 2.1)
    # Aluminium: a tenfold life halves the amplitude at a fixed mean, and Goodman's line ends at 310 MPa.
    amplitude, mean = 0.47 * 105 * 2 ** math.log10(life / 1e5), 0.53 * 105
    dfr = 310 / (0.53 + 0.47 * (310 - mean) / amplitude)
    assert checks(book)["DFR_SINGLE"] == (pytest.approx(dfr, rel=1e-9), "FAIL")
    assert book.get("out_verdict") == "FAIL"
    book.close()
