"""What crosses the bridge in a real Calc. The lives are Chen's; other data are synthetic."""

import os
import signal
from datetime import datetime, time

import pytest
import xlsxwriter

from tests.libreoffice import LibreOffice
from xl_fatigue import CellError

pytestmark = pytest.mark.libreoffice

LIVES = [229846, 340122, 267432, 195697, 342748, 191576]
VALUE, NUM, NA, DIV = (CellError(code) for code in ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"))
ODD_CELLS = {
    "error": "=1/0",
    "missing": "=NA()",
    "date": datetime(2024, 3, 5),
    "time": time(12),
    "date_formula": "=DATE(2024,3,5)",
    "boolean": True,
    "comparison": "=A1>0",
    "text": "22q846",
}


def beta(lives, failures=None):
    """The Weibull scale for aluminium's shape of 4."""
    return pytest.approx((sum(life**4 for life in lives) / (failures or len(lives))) ** 0.25, rel=1e-12)


@pytest.fixture(scope="module")
def office():
    with LibreOffice(with_functions=True) as office:
        yield office


@pytest.fixture
def make(office, tmp_path):
    """Opens a sheet with the lives in A1:A6, the columns given, and the formulas down column Z."""
    books = []

    def make(*formulas, arrays=None, **columns):
        path = tmp_path / f"{len(books)}.xlsx"
        with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as workbook:
            sheet = workbook.add_worksheet("S")
            for letter, cells in {"A": LIVES, **columns, "Z": formulas}.items():
                sheet.write_column(f"{letter}1", cells)
            for where, formula in (arrays or {}).items():
                sheet.write_array_formula(where, formula)
        books.append(office.open(path))
        books[-1].recalculate()
        return books[-1]

    yield make
    for book in books:
        book.close()


@pytest.fixture
def results(make):
    def results(*formulas, **columns):
        rows = make(*formulas, **columns).get(f"S!Z1:Z{len(formulas) + 1}")
        return [row[0] for row in rows[:-1]]

    return results


@pytest.mark.parametrize("kind", ODD_CELLS)
def test_an_odd_cell_is_an_error_alone_and_in_a_range(results, kind):
    formulas = ['=LIFE_BETA(B1:B3,"Al")', '=LIFE_BETA(B2,"Al")', '=LIFE_BETA(B:B,"Al")', '=LIFE_SR("Al",B2)']
    *found, why = results(*formulas, '=XLF_WHY("LIFE_BETA",B1:B3,"Al")', B=[1e5, ODD_CELLS[kind], 2e5])
    assert all(isinstance(value, CellError) for value in found), found
    assert "lives" in why


def test_an_error_inside_a_calculated_array_is_an_error(make):
    book = make(B=[1, 0, 1], arrays={"C1": '=LIFE_BETA(A1:A3/B1:B3,"Al")'})
    assert book.get("S!C1") == DIV


def test_blanks_headers_and_text_numbers(results):
    cells = ["寿命", 1e5, None, "23万", '=""', "229 846", ">500000"]
    assert results('=LIFE_BETA(B1:B9,"铝合金")', B=cells) == [beta([1e5, 23e4, 229846, 5e5], 3)]


def test_booleans_are_statuses(results):
    assert results('=LIFE_BETA(A1:A3,"Al",B1:B3)', B=[True, False, None]) == [beta(LIVES[:3], 2)]


def test_whole_columns_stay_paired(results):
    found = results(
        '=LIFE_BETA(A:A,"Al",B:B)',
        '=LIFE_BETA(A:A,"Al",B2:B7)',
        '=LIFE_BETA(A:A,"Al",B2:B1048576)',
        '=LIFE_BETA(C:C,"Al")',
        B=[1, 0],
    )
    assert found == [beta(LIVES, 5), VALUE, VALUE, NA]


def test_an_entry_in_the_last_row_of_a_whole_column_counts(make):
    book = make('=LIFE_BETA(A:A,"Al")', '=XLF_WHY("LIFE_BETA",A:B,"Al")')
    book.set("S!A1048576", 4e5)
    assert book.get("S!Z1") == beta([*LIVES, 4e5])
    assert "too large" in book.get("S!Z2")


def test_each_refusal_is_a_real_error(results):
    formulas = ['=LIFE_SR("Al",2)', '=LIFE_SR("cheese")', "=LIFE_SR()", '=LIFE_SR("Al",0.9,1)']
    assert results(*formulas, '=IFERROR(LIFE_SR("Al",2),"caught")') == [NUM, VALUE, NA, VALUE, "caught"]


def test_an_array_result_keeps_its_rows_and_its_errors(make):
    # At its own DFR and R = 0.06 a detail lasts 100,000 cycles, by definition.
    book = make(B=[100, None, -5, 100], arrays={"C1:C500": '=DFR_LIFE(100,B1:B500,0.06,"Al")'})
    assert [row[0] for row in book.get("S!C1:C4")] == [pytest.approx(1e5), "", NUM, pytest.approx(1e5)]
    assert book.get("S!C500") == ""


# A DFR is the stress that gives 100,000 cycles at the ratio r0, so the two are told apart by that.
AT_ZERO = '=DFR_LIFE(100,100,0,"Al",100000,0)'
R0_SKIPPED = '=DFR_LIFE(100,100,0.06,"Al",100000,)'


@pytest.mark.parametrize(
    "formula",
    [
        AT_ZERO,
        R0_SKIPPED,
        '=DFR_LIFE(100,100,0,"Al",,0)',
        '=DFR_LIFE(100,100,B1,"Al",,B1)',
        '=DFR_LIFE(100,100,B1*2,"Al",,1-1)',
        '=DFR_LIFE(100,100,0.06,"Al",B2,B2)',
    ],
)
def test_a_zero_and_a_skipped_argument_are_told_apart(results, formula):
    assert results(formula, B=[0]) == [pytest.approx(1e5)]


def test_a_skipped_required_argument_is_not_zero(results):
    value, why = results('=DFR_LIFE(100,100,,"Al")', '=XLF_WHY("DFR_LIFE",100,100,,"Al")')
    assert value == NA
    assert "ratio" in why


def test_failed_zero_for_a_single_life(results):
    # With no failure there is no characteristic life.
    assert isinstance(results('=LIFE_BETA(A1,"Al",0)')[0], CellError)


def test_failed_skipped_for_a_single_life(results):
    assert results('=LIFE_BETA(A1,"Al",)') == [beta(LIVES[:1])]


def test_an_illegal_zero_in_a_cell_or_in_last_place_is_refused(results):
    assert results('=N95_95(A1:A6,"Al",B1,,1.2)', '=LIFE_SR("Al",0)', B=[0]) == [NUM, NUM]


def test_a_zero_that_could_be_either_is_an_error_with_a_way_out(results):
    written = '=DFR_LIFE(100,100,0.06,"Al",100000,0)'
    why = '=XLF_WHY("DFR_LIFE",100,100,0.06,"Al",100000,0)'
    ways_out = ['=DFR_LIFE(100,100,"0","Al",100000,"0")', '=DFR_LIFE(100,100,0.06,"Al",100000,"")']
    found = results(written, R0_SKIPPED, why, *ways_out)
    assert found[:2] == [VALUE, VALUE]
    assert found[2].startswith("Argument r0 may be 0 or skipped")
    assert found[3:] == [pytest.approx(1e5)] * 2


def test_a_skipped_argument_is_seen_in_a_filtered_row_of_a_protected_sheet(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "filtered.xlsx") as workbook:
        sheet = workbook.add_worksheet("S")
        sheet.write_column("A1", ["shown", "yes", "no"])
        sheet.write_column("B2", [AT_ZERO, R0_SKIPPED], workbook.add_format({"hidden": True}))
        sheet.autofilter("A1:B3")
        sheet.filter_column_list("A", ["yes"])
        sheet.set_row(2, options={"hidden": True})
        sheet.protect()
    book = office.open(tmp_path / "filtered.xlsx")
    book.recalculate()
    found = book.get("S!B2:B3")
    book.close()
    assert found == [[pytest.approx(1e5)]] * 2


def test_calls_that_feed_each_other_from_below(make):
    # Each is calculated while the one above is reading its argument. The life of one specimen is its β.
    book = make(*(f'=LIFE_BETA(Z{row + 1},"Al")' for row in range(1, 40)), 1e5)
    book.set("S!Z40", 2e5)
    assert book.get("S!Z1") == pytest.approx(2e5)


def test_a_circular_reference_is_an_error(results):
    assert all(
        isinstance(value, CellError) for value in results('=LIFE_BETA(Z2,"Al")', '=LIFE_BETA(Z1,"Al")')
    )


def test_an_edit_calls_only_what_depends_on_it(office, make):
    book = make('=LIFE_BETA(A1:A6,"Al")', '=LIFE_SR("Al")')
    before = office.call_count()
    book.set("S!A1", 1e5)
    assert office.calls()[before:] == ["LIFE_BETA"]
    assert book.get("S!Z1") == beta([1e5, *LIVES[1:]])


def test_a_killed_worker_comes_back_at_the_next_call(office, make):
    book = make('=LIFE_BETA(A1:A6,"Al")')
    for life in (1e5, 2e5):
        killed = office.worker_id()
        os.kill(killed, signal.SIGKILL)
        book.set("S!A1", life)
        assert book.get("S!Z1") == beta([life, *LIVES[1:]])
        assert office.worker_id() != killed


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_formulas_survive_saving(office, make, tmp_path, suffix):
    make('=LIFE_BETA(A1:A6,"Al")').save_as(tmp_path / f"saved{suffix}")
    book = office.open(tmp_path / f"saved{suffix}")
    book.set("S!A1", 1e5)
    assert book.get("S!Z1") == beta([1e5, *LIVES[1:]])
    book.close()
