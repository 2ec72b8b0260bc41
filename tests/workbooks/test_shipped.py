"""The workbooks in templates/."""

import graphlib
import re
import zipfile
from functools import cache

import openpyxl
import pytest

from tests.workbooks.dependencies import cells_of, dependency_graph, kinds_of_formula
from tools.regenerate import SHIPPED, filling_of
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.headless import recalculate
from xl_fatigue.making.creating import create
from xl_fatigue.method.materials import ALUMINIUM, TITANIUM, constants
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES, shipped
from xl_fatigue.workbooks.parts.material import ALUMINIUM_NAMES, TITANIUM_NAMES

# All are in Excel 2007 and later, so none needs a prefix in the file.
BUILT_IN = """
    ABS AND AVERAGE CHAR CHIDIST CHIINV CHOOSE COLUMNS COUNT COUNTA COUNTIF COUNTIFS EXACT EXP FIND FINV
    GEOMEAN LARGE LENB MEDIAN UPPER
    FORECAST GAMMALN IF IFERROR INDEX INT INTERCEPT ISBLANK ISLOGICAL ISNUMBER ISTEXT LEFT LEN LN LOG10
    LOOKUP LOWER MATCH MAX MID MIN MOD N NA NORMSDIST NOT OR PRODUCT RIGHT ROUND ROUNDUP ROW ROWS SLOPE
    SMALL SQRT SUBSTITUTE SUM SUMIF SUMPRODUCT TEXT TRIM VALUE
"""
KNOWN = {*BUILT_IN.split(), *FUNCTIONS}
# One worker takes all of a template's tests, since each reads the same file.
every_template = pytest.mark.parametrize(
    "template",
    [pytest.param(name, marks=[pytest.mark.slow, pytest.mark.xdist_group(name)]) for name in TEMPLATES],
)


@cache
def example(template):
    return openpyxl.load_workbook(shipped(template, True, "both"))


def without_results(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if name.startswith("xl/")}
    results = rb'(?<=</f>)<v[^/>]*(?:/>|>[^<]*</v>)| t="(str|b|e|n)"|<c:(num|str)Cache>.*?</c:\2Cache>'
    # The cells of an array formula hold results with no formula beside them.
    return {
        name: re.findall(rb"<f.*?</f>", xml) if b'<f t="array"' in xml else re.sub(results, b"", xml)
        for name, xml in parts.items()
    }


@pytest.mark.parametrize(
    ("name", "is_example", "lang"),
    [pytest.param(*one, marks=[] if one[1:] == (True, "both") else pytest.mark.slow) for one in SHIPPED],
)
def test_shipped_workbooks_equal_their_source(name, is_example, lang, tmp_path):
    TEMPLATES[name].write(tmp_path / "new.xlsx", filling_of(name, is_example), lang)
    built, found = (
        without_results(path) for path in (tmp_path / "new.xlsx", shipped(name, is_example, lang))
    )
    assert not [part for part in built if built[part] != found.get(part)], "run: python -m tools.regenerate"


def test_the_shipped_self_test_equals_its_source(tmp_path):
    create(SELF_TEST, tmp_path / "new.xlsx")
    assert without_results(tmp_path / "new.xlsx") == without_results(shipped(SELF_TEST, False, "both"))


@every_template
def test_one_language_gives_the_same_numbers_and_none_of_the_other(template):
    english, chinese = (recalculate(shipped(template, True, lang)) for lang in ("en", "zh"))
    numbers = {name: value for name, value in english.outputs.items() if isinstance(value, float)}
    assert len(numbers) > 4 and numbers == {name: chinese.outputs[name] for name in numbers}
    for calculation, foreign in ((english, "[\u4e00-\u9fff]"), (chinese, r" (the|is|of) ")):
        shown = calculation.book.listed_sheets[:-4]
        cells = (cell for sheet in shown for column in sheet.columns.values() for cell in column.values())
        assert not [cell for cell in cells if isinstance(cell, str) and re.search(foreign, cell)]
    equations = " ".join(map(str, chinese.book.sheets["计算过程"].columns[2].values()))
    assert set(re.findall(r"\b[a-z]{4,}", equations)) == set()


@pytest.mark.parametrize(
    ("template", "name", "published"),
    [
        ("dfr_single", "out_dfr", pytest.approx(102.211396)),
        ("dfr_two_point", "out_dfr_linear", pytest.approx(375.83, abs=0.005)),
        ("detail_life", "out_tested", pytest.approx(86241.6854)),
        ("dfr_strength", "out_at_crack", pytest.approx(91, abs=0.5)),
        ("eifs", "out_q_beta", pytest.approx(6.739, rel=0.05)),
    ],
)
def test_cached_values_show_the_result(template, name, published):
    book = openpyxl.load_workbook(shipped(template, True, "both"), data_only=True, read_only=True)
    sheet, cell = next(book.defined_names[name].destinations)
    assert book[sheet][cell.replace("$", "")].value == published
    book.close()


@every_template
def test_formulas_use_only_functions_of_excel_2007(template):
    for tokens in kinds_of_formula(example(template)):
        assert {token.value.strip(":(") for token in tokens if token.type == "FUNC"} <= {*KNOWN, ")"}
    assert not [
        part for part in zipfile.ZipFile(shipped(template, False, "both")).namelist() if "vba" in part
    ]


@every_template
def test_the_array_formulas_are_ones_that_vba_can_enter(template):
    arrays = [(sheet, address) for sheet in example(template) for address in sheet.array_formulae]
    assert arrays or template not in ("eifs", "sn_curve")
    assert all(
        len(sheet[cell].value.text) <= 255 and cell not in sheet.merged_cells for sheet, cell in arrays
    )
    assert not any(sheet.protection.password for sheet in example(template))


@every_template
def test_a_reviewer_can_read_the_report(template):
    report = example(template)["报告 Report"]
    assert min(cell.font.size for cell in report._cells.values() if cell.value is not None) >= 8


@every_template
def test_no_formula_depends_on_itself_in_any_branch(template):
    assert list(graphlib.TopologicalSorter(dependency_graph(example(template))).static_order())


@every_template
def test_only_entries_are_unlocked(template):
    book = example(template)
    entries = {
        cell
        for name, defined in book.defined_names.items()
        if name.startswith("in_")
        for place in defined.destinations
        for cell in cells_of(*place)
    }
    unlocked = {
        (sheet.title, cell.coordinate)
        for sheet in book
        for cell in sheet._cells.values()
        if isinstance(cell, openpyxl.cell.Cell) and not cell.protection.locked
    }
    assert unlocked == entries
    # Pasted text takes a locked style, so they are open as ranges too.
    with zipfile.ZipFile(shipped(template, True, "both")) as archive:
        opened = {
            cell
            for number, title in enumerate(book.sheetnames, 1)
            for cells in re.findall(
                r'<protectedRange sqref="([^"]*)"', archive.read(f"xl/worksheets/sheet{number}.xml").decode()
            )
            for cell in cells_of(title, cells)
        }
    assert opened == entries


@every_template
def test_no_defined_name_is_that_of_a_function(template):
    assert not {name.upper() for name in example(template).defined_names} & {*KNOWN, "N9595"}


def test_the_formulas_know_materials_as_the_add_in_does():
    assert {*map(constants, ALUMINIUM_NAMES)} == {ALUMINIUM} and {*map(constants, TITANIUM_NAMES)} == {
        TITANIUM
    }
