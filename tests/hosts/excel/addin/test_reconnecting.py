import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter._values import VBAArray, error

from tests.hosts.excel.addin.simulated_excel import SimulatedExcel
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.headless import recalculate
from xl_fatigue.hosts.excel.bridge.stale import freshened
from xl_fatigue.making.creating import create

STALE = "'C:\\Users\\张 O''Neil (lab)\\XLSTART\\xl_fatigue.xlam'!"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (f'={STALE}N95_95(A:A,"Al")/{STALE}LIFE_SR("Al")', '=N95_95(A:A,"Al")/LIFE_SR("Al")'),
        ("=@xl_fatigue.xlam!LIFE_SR(A1)", "=@LIFE_SR(A1)"),
        ("=IFERROR([1]!life_sr(A1),_xludf.XLF_VERSION())", "=IFERROR(LIFE_SR(A1),XLF_VERSION())"),
        ("=N9595(N9595,N9596)", "=N95_95(N9595,N9596)"),
        ('=LIFE_SR(A1)&"[1]!N9595("" _xludf.N9595("', '=LIFE_SR(A1)&"[1]!N9595("" _xludf.N9595("'),
        ("=[1]!LIFE_SR('N9595(x)'!A1)+'D:\\[b.xlsx]S'!A1", "=LIFE_SR('N9595(x)'!A1)+'D:\\[b.xlsx]S'!A1"),
        (
            "=N9595(T[[#Data],[N9595(a')]],T[2\" bar])+N9595(1)",
            "=N95_95(T[[#Data],[N9595(a')]],T[2\" bar])+N95_95(1)",
        ),
        ("='C:\\xl_fatigue\\theirs.xlam'!DFR_LIFE(1)", None),
        ("=MY_DFR_LIFE(1)+寿命DFR_LIFE(1)+old.DFR_LIFE(1)+DFR_LIFE", None),
        ('="DFR_LIFE("', None),
    ],
)
def test_only_our_calls_are_rewritten(before, after):
    assert freshened(before) == after


@pytest.fixture
def entered(monkeypatch):
    """The addresses that were given a formula, and Excel's settings at that moment."""
    log = {}
    original = Range.vba_set

    def logged(self, name, value, *more, **named):
        original(self, name, value, *more, **named)
        if name.startswith("Formula"):
            application = self.vba_get("Application")
            settings = (application.vba_get("Calculation"), application.vba_get("EnableEvents"))
            log[self.vba_get("Address", [False, False])] = (name, *settings)

    monkeypatch.setattr(Range, "vba_set", logged)
    return log


@pytest.fixture
def open_book(excel, tmp_path):
    def write_and_open(formulas, prepare=lambda book, sheet: None, marked=True):
        with xlsxwriter.Workbook(tmp_path / "lab.xlsx") as book:
            if marked:
                book.define_name("xlf_format", "=2")
            sheet = book.add_worksheet("试验")
            for address, formula in formulas.items():
                write = sheet.write_array_formula if ":" in address else sheet.write_formula
                write(address, formula, None, 1.0)
            prepare(book, sheet)
        excel.open(tmp_path / "lab.xlsx")

    return write_and_open


def formula(excel, address):
    return excel.range(address).vba_get("Formula")


def test_opening_enters_our_formulas_again_and_nothing_else(excel, open_book, entered):
    def more(book, sheet):
        sheet.write_string("C1", "=N9595(A1)")
        sheet.write_formula("C2", "=LIFE_SR(A1)", book.add_format({"num_format": "@"}), 1.0)
        sheet.set_row(1, None, None, {"hidden": True})
        book.define_name("factor", '=_xludf.LIFE_SR("Al")')

    open_book(
        {
            "B1": f'={STALE}N95_95(A1:A3,"Al")',
            "B2": '=IFERROR(LIFE_SR("Al"),"")',
            "B3": "=SUM(A1:A3)",
            "B4": '="DFR_LIFE("',
            "D1:E2": "{=_xludf.LIFE_FIT(A1:A3)}",
            "P9000": "=_xludf.XLF_VERSION()",
        },
        more,
    )
    manual = -4135
    plain = dict.fromkeys(["B1", "B2", "C2", "P9000"], ("Formula2", manual, False))
    assert entered == plain | {"D1:E2": ("FormulaArray", manual, False)}
    assert formula(excel, "B1") == '=N95_95(A1:A3,"Al")'
    assert formula(excel, "E2") == "=LIFE_FIT(A1:A3)"
    assert excel.range("C2").vba_get("HasFormula") and excel.range("C2").vba_get("NumberFormat") == "@"
    assert excel.app.named_range("factor").refers_to == '=LIFE_SR("Al")'
    assert (excel.application.vba_get("Calculation"), excel.application.vba_get("EnableEvents")) == (
        -4105,
        True,
    )
    assert excel.answers["AutoCorrect"].fills
    assert excel.book.vba_get("Saved")
    assert excel.messages == []


def test_excel_2016_has_no_formula2(excel, open_book, entered, monkeypatch):
    original = Range.vba_get

    def older(self, name, *more, **named):
        if name == "Formula2":
            raise error(438)
        return original(self, name, *more, **named)

    monkeypatch.setattr(Range, "vba_get", older)
    open_book({"B1": "=_xludf.LIFE_SR(A1)"})
    assert (entered["B1"][0], formula(excel, "B1")) == ("Formula", "=LIFE_SR(A1)")


def test_a_formula_that_spills_still_does(excel, open_book):
    open_book({}, lambda book, sheet: sheet.write_dynamic_array_formula("B1", "=_xludf.LIFE_FIT(A1:A3)"))
    assert excel.range("B1").vba_get("Formula2") == "=LIFE_FIT(A1:A3)"
    assert not excel.range("B1").vba_get("HasArray")


def test_someone_elses_workbook_starts_no_python(excel, open_book, entered):
    open_book({"B1": "=SUM(life_1)", "B2": "=N9595+1"})
    assert (entered, excel.python.activations, excel.messages) == ({}, [], [])


def test_opening_reads_no_formula_unless_the_workbook_is_marked_or_linked(
    excel, open_book, entered, monkeypatch
):
    read, original = set(), Range.vba_get
    monkeypatch.setattr(
        Range,
        "vba_get",
        lambda self, name, *more, **named: read.add(name) or original(self, name, *more, **named),
    )
    open_book({"B1": "=_xludf.LIFE_SR(A1)"}, marked=False)
    assert read == set()
    excel.answers["LinkSources"] = VBAArray([(1, 1)], items=["D:\\Elsewhere\\XL_FATIGUE.xlam"])
    excel.event("host_WorkbookOpen", excel.book)
    excel.idle()
    assert list(entered) == ["B1"]


@pytest.mark.parametrize(
    ("dropped", "verdict"), [("nothing", "PASS"), ("target.FormulaArray = content", "FAIL")]
)
@pytest.mark.slow
def test_the_self_test_fails_if_array_formulas_are_not_entered_again(
    addin, tmp_path, monkeypatch, dropped, verdict
):
    """The interpreter's cells cannot call VBA.

    So the calls that it did not bind become #NAME?, for `calc`.
    """
    bound, original = set(), Range.vba_set

    def binding(self, name, *more, **named):
        original(self, name, *more, **named)
        if name.startswith("Formula"):
            bound.add(
                (
                    self.vba_get("Worksheet").vba_get("Name"),
                    self.vba_get("Address", [False, False]).split(":")[0],
                )
            )

    monkeypatch.setattr(Range, "vba_set", binding)
    create("self_test", path := tmp_path / "self_test.xlsx")
    SimulatedExcel(addin, edit=lambda source: source.replace(f"    {dropped}", "")).open(path)
    book = openpyxl.load_workbook(path)
    for sheet in book:
        for cell in sheet._cells.values():
            text = getattr(cell.value, "text", cell.value)
            if cell.data_type == "f" and freshened(text) and (sheet.title, cell.coordinate) not in bound:
                cell.value = "#NAME?"
    book.save(path)
    calculation = recalculate(path)
    failed = {
        calculation.book.listed_sheets[0].content(int(cell[1:]), 1)
        for (_, cell), value in calculation.values.items()
        if value == "FAIL" and cell[0] == "E"
    }
    assert calculation.named("out_verdict") == verdict
    assert all("array" in label for label in failed)


def test_a_bound_workbook_is_left_alone_until_the_user_asks(excel, open_book, entered):
    excel.answers["LinkSources"] = VBAArray([(1, 1)], items=[excel.addin.vba_get("FullName").upper()])
    open_book({"B1": '=IFERROR(LIFE_SR(A1),"")', "B2": "=IFERROR(_xludf.LIFE_SR(A1),0)"})
    assert list(entered) == ["B2"]
    excel.click("XlfOnReconnect")
    assert set(entered) == {"B1", "B2"}
    assert excel.messages == ["Formulas reconnected: 2"]


def test_a_name_error_is_entered_again_even_in_a_bound_workbook(excel, open_book, entered):
    def errors(book, sheet):
        sheet.write_formula("B1", "=LIFE_SR(A1)", None, "#NAME?")
        sheet.write_formula("B2", "=LIFE_SR(A2)", None, "#N/A")

    excel.answers["LinkSources"] = VBAArray([(1, 1)], items=[excel.addin.vba_get("FullName")])
    open_book({}, errors)
    assert list(entered) == ["B1"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["dfr_single", "self_test"])
def test_every_call_in_our_own_workbooks_can_be_entered(excel, tmp_path, name):
    create(name, tmp_path / "ours.xlsx")
    with zipfile.ZipFile(tmp_path / "ours.xlsx") as package:
        xml = "".join(package.read(part).decode() for part in package.namelist() if part.endswith(".xml"))
    formulas = re.findall(r"<(?:f|definedName)(?: [^>]*)?>([^<]*)", xml)
    ours = [each for each in formulas if any(f"{function}(" in each for function in FUNCTIONS)]
    excel.book = excel.app.open_workbook(tmp_path / "ours.xlsx")
    excel.click("XlfOnReconnect")
    assert ours and excel.messages == [f"Formulas reconnected: {len(ours)}"]


def test_protection_with_no_password_is_put_back_as_it_was(excel, open_book):
    open_book(
        {"B1": "=_xludf.LIFE_SR(A1)"}, lambda book, sheet: sheet.protect("", {"sort": True, "objects": True})
    )
    sheet = excel.app.sheet(1).sheet
    assert formula(excel, "B1") == "=LIFE_SR(A1)"
    assert [sheet.vba_get(f"Protect{part}") for part in ("Contents", "DrawingObjects", "Scenarios")] == [
        True,
        False,
        True,
    ]
    assert [sheet.vba_get("Protection").vba_get(f"Allow{act}") for act in ("Sorting", "Filtering")] == [
        True,
        False,
    ]
    assert excel.messages == []


def test_a_password_is_respected_and_the_cells_are_named(excel, open_book):
    open_book({"B1": "=_xludf.LIFE_SR(A1)"}, lambda book, sheet: sheet.protect("secret"))
    assert "_xludf" in formula(excel, "B1")
    [message] = excel.messages
    assert "试验!B1" in message and "Unprotect" in message
    assert excel.application.vba_get("EnableEvents")


def test_an_array_formula_too_long_to_enter_is_kept_and_named(excel, open_book):
    long = "=_xludf.LIFE_FIT(A1:A3" + "+A1:A3" * 50 + ")"
    open_book({"D1:E1": "{" + long + "}", "B2": "=_xludf.LIFE_SR(A1)"})
    assert (formula(excel, "E1"), formula(excel, "B2")) == (long, "=LIFE_SR(A1)")
    [message] = excel.messages
    assert message.endswith("\n试验!D1")


def test_without_python_the_saved_results_stay(excel, open_book, entered):
    excel.python.refusal = "Access is denied."
    open_book({"B1": "=LIFE_SR(A1)"})
    assert entered == {}
    assert len(excel.messages) == 1
