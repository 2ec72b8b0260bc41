"""Small workbooks for the tests. Apart from Chen's lives, all data in them is synthetic."""

import zipfile

import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from xl_fatigue.headless import recalculate

# Chen (2016), table 4: lap joints at 105 MPa and R = 0.06, with a specimen factor of 1.3.
CHEN = [229846, 340122, 267432, 195697, 342748, 191576]
CHEN_N95_95 = 89703.1858
CHEN_DFR = 102.211396
LIVES = {f"A{row}": life for row, life in enumerate(CHEN, 1)}
LIFE_ROWS = "".join(
    f'<row r="{cell[1:]}"><c r="{cell}"><v>{life}</v></c></row>' for cell, life in LIVES.items()
)

SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def write_book(path, cells, names=(), prepare=None):
    """Keys are "B7" on the sheet Data or "Other!B7". A key such as "B7:B9" makes an array formula."""
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for place, content in cells.items():
        title, _, where = place.rpartition("!")
        title = title or "Data"
        sheet = book[title] if title in book else book.create_sheet(title)
        sheet[where.partition(":")[0]] = ArrayFormula(where, content) if ":" in where else content
    for name, formula in dict(names).items():
        title, _, bare = name.rpartition("!")
        (book[title] if title else book).defined_names[bare] = DefinedName(bare, attr_text=formula)
    if prepare:
        prepare(book)
    book.save(path)
    return path


def calculate(folder, cells, names=(), prepare=None):
    return recalculate(write_book(folder / "book.xlsx", cells, names, prepare))


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_parts(path, content):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return path


def sheet_xml(rows):
    return f'<worksheet xmlns="{MAIN}"><dimension ref="A1"/><sheetData>{rows}</sheetData></worksheet>'


def raw_book(path, rows):
    """A workbook whose sheet holds exactly this XML."""
    return write_parts(path, parts(write_book(path, {})) | {SHEET: sheet_xml(rows)})


def cached(path):
    """What another reader finds stored in the first sheet."""
    sheet = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    return {
        cell.coordinate: cell.value for row in sheet.iter_rows() for cell in row if cell.value is not None
    }


def troubles(calculation):
    return {problem.cell: problem.code for problem in calculation.problems}
