"""Workbooks as labs keep them. All data are synthetic."""

import re
import zipfile
from datetime import datetime

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

from xl_fatigue.importing.reader import read_entries
from xl_fatigue.importing.vocabulary.layouts import LAYOUTS
from xl_fatigue.text import Refusal

LOG = [["id", "cycles"], ["A1", 1000], ["A2", 2500], ["A3", 4500]]
COLUMNS = {"id": ["A1", "A2", "A3"], "cycles": [1000, 2500, 4500]}


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.fixture
def read(tmp_path):
    def read(book, template="dfr_single", sheet=None):
        book.save(tmp_path / "data.xlsx")
        return read_entries(LAYOUTS[template], tmp_path / "data.xlsx", sheet)

    return read


def test_a_log_with_a_title_a_merged_header_and_merged_stresses(read):
    book = book_of(
        [
            [None, "搭接件疲劳试验记录"],
            [None, "试件编号", "应力/MPa", None, "寿命", "日期"],
            [None, None, "最大", "最小", "万次"],
            [None, 7, 105, 6.3, 22.98, datetime(2024, 3, 5)],
            [None, 8, None, None, "34.01", "3月6日"],
        ]
    )
    for cells in ("B1:F1", "B2:B3", "C2:D2", "F2:F3", "C4:C5", "D4:D5"):
        book.active.merge_cells(cells)
    book.active["B4"].number_format = "000"
    entries = read(book)
    assert entries.columns == {
        "id": ["007", "8"],
        "stress": [105, 105],
        "ratio": [0.06, 0.06],
        "cycles": [229_800, 340_100],
        "date": [datetime(2024, 3, 5), "3月6日"],
    }
    assert entries.extras == [("应力/MPa 最小", [6.3, 6.3])]


def test_a_spectrum_under_a_merged_header_with_its_unit(read):
    book = book_of([["Stress (ksi)", None, "Cycles"], ["max", "min"], [10, -10, 3]])
    book.active.merge_cells("A1:B1")
    stress = pytest.approx(68.94757)
    columns = read(book, "detail_life").columns
    assert (columns["s_max"], [-columns["s_min"][0]], columns["cycles"]) == ([stress], [stress], [3])


def test_a_merged_life_is_one_life(read):
    book = book_of([*LOG[:2], ["A2"], LOG[3]])
    book.active.merge_cells("B2:B3")
    assert read(book).columns["cycles"] == [1000, None, 4500]


def test_a_value_left_under_a_merged_cell_is_not_read(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "data.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A2:A3", "")
        sheet.write_column("A1", ["stress", 120, 999])
        sheet.write_column("B1", ["cycles", 1000, 2500])
    assert read_entries(LAYOUTS["dfr_single"], tmp_path / "data.xlsx").columns["stress"] == [120, 120]


def test_other_sheets_are_named_and_a_second_table_is_refused(read):
    book = book_of(LOG)
    other = book.create_sheet("Notes", 0)
    other.append(["Life"])
    entries = read(book)
    assert (entries.columns, [note.en for note in entries.notes]) == (
        COLUMNS,
        ['These sheets were not used: "Notes".'],
    )
    other.append([3000])
    with pytest.raises(Refusal, match='--sheet "Notes", --sheet "Sheet"'):
        read(book)
    assert read(book, sheet="sheet").columns == COLUMNS
    with pytest.raises(Refusal, match='no sheet "Data"'):
        read(book, sheet="Data")


def test_a_calculation_beside_the_table_takes_no_row_with_it(read):
    entries = read(book_of([["cycles", None, "Mean", 1750], [1000, None, "Max", 2500], [2500]]))
    assert entries.columns == {"cycles": [1000, 2500]}


def test_hidden_and_struck_rows_are_imported_and_doubted(read):
    book = book_of(LOG)
    book.active.row_dimensions[3].hidden = True
    book.active["B4"].font = Font(strike=True)
    entries = read(book)
    assert entries.columns == COLUMNS
    assert "struck through, but were imported: 3, 4." in entries.doubts[0].en


def test_a_formula_over_the_column_is_a_total(read):
    entries = read(book_of([*LOG, [None, "=AVERAGE(B2:B4)"]]))
    assert entries.columns == COLUMNS
    assert "row 5: This row was left out" in entries.notes[0].en


@pytest.mark.parametrize(
    ("value", "number_format", "message"),
    [
        ("=2*1000", "General", "no saved result"),
        ("#N/A", "General", "error value"),
        (datetime(2024, 3, 5), "yyyy-mm-dd", "not a number"),
        (True, "General", "not a number"),
        (23, '0.0"万"', "only its format"),
        (500000, '">"0', "only its format"),
    ],
)
@pytest.mark.parametrize("row", [3, 4])
def test_a_cell_that_is_not_plainly_a_life(read, value, number_format, message, row):
    book = book_of([[life] for _, life in LOG])
    book.active.cell(row, 1, value).number_format = number_format
    with pytest.raises(Refusal, match=f"row {row}: .*column A.*{message}"):
        read(book)


def test_saved_results_are_used_but_not_a_writers_placeholder_zero(tmp_path):
    def read(result):
        with xlsxwriter.Workbook(tmp_path / "data.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write("A1", "cycles")
            sheet.write_formula("A2", "=2*1000", None, result)
        return read_entries(LAYOUTS["dfr_single"], tmp_path / "data.xlsx").columns

    assert read(2000) == {"cycles": [2000]}
    with pytest.raises(Refusal, match="no saved result"):
        read(0)


def test_a_truncated_workbook_and_an_xls(tmp_path):
    path = tmp_path / "data.xlsx"
    book_of(LOG).save(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(Refusal, match="truncated"):
        read_entries(LAYOUTS["dfr_single"], path)
    (tmp_path / "old.xls").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600))
    with pytest.raises(Refusal, match=r"save it as \.xlsx"):
        read_entries(LAYOUTS["dfr_single"], tmp_path / "old.xls")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/",
            rb"http://purl.oclc.org/ooxml/\1/",
        ),
        (rb"<fill>.*?</fill>", b"<fill/>"),
    ],
    ids=["strict", "empty fill"],
)
def test_what_excel_reads_and_openpyxl_does_not(tmp_path, old, new):
    book_of(LOG).save(tmp_path / "plain.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "odd.xlsx", "w") as odd,
    ):
        for name in plain.namelist():
            odd.writestr(name, re.sub(old, new, plain.read(name)))
    assert read_entries(LAYOUTS["dfr_single"], tmp_path / "odd.xlsx").columns == COLUMNS
