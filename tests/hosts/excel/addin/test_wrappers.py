"""From a cell's arguments, through the add-in's VBA, to Python and back."""

import pytest
from pyopenvba.interpreter._values import VBAArray

from tests.hosts.excel.addin.simulated_excel import LOCAL_APP_DATA, SimulatedExcel
from tests.hosts.excel.known import BETA, DIV0, LIVES, NA, NAME, NUM, SPILL, VALUE, expected
from xl_fatigue.cells.errors import CellError
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.hosts.excel.bridge import wire


@pytest.fixture(scope="module")
def shared_excel(addin):
    return SimulatedExcel(addin)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_wrapper_gives_its_known_answer(shared_excel, name):
    assert shared_excel.call_example(FUNCTIONS[name]) == expected(FUNCTIONS[name].example)
    assert shared_excel.messages == []


def test_the_command_is_constant(excel):
    excel.call("XLF_VERSION")
    excel.call("LIFE_SR", '" & calc.exe')
    folder = f"{LOCAL_APP_DATA}\\xl_fatigue\\runtime"
    command = f'"{folder}\\Scripts\\pythonw.exe" -I -m xl_fatigue.hosts.excel.serve $(CLSID)'
    assert excel.python.activations == [(command, 1)] * 2
    assert excel.python.loaded == [f"{folder}\\xlwings64-0.37.8.dll"]


def test_refusals_are_real_cell_errors(excel):
    assert excel.call("LIFE_BETA", excel.range("A1:A3"), "Al") == NA
    assert excel.call("LIFE_BETA", excel.fill("A1", [1e5, "oops"]), "Al") == VALUE
    assert excel.call("LIFE_SR", "Al", 1.5) == NUM


@pytest.mark.parametrize("error", [DIV0, NA, SPILL])
def test_an_error_cell_is_never_a_blank_or_a_number(excel, error):
    lives = VBAArray([(1, 4), (1, 1)], items=[*LIVES, error])
    assert excel.call("LIFE_BETA", lives, "Al") == (VALUE if error is SPILL else error)


def test_a_date_is_not_a_life(excel):
    lives = excel.fill("A1", LIVES)
    excel.range("A2").vba_set("NumberFormat", "yyyy-mm-dd")
    assert excel.call("LIFE_BETA", lives, "Al") == VALUE
    assert "date" in excel.call("XLF_WHY", "LIFE_BETA", lives, "Al")


def test_a_ratio_that_excel_took_for_a_time_is_not_a_number(excel):
    ratio = excel.fill("A1", ["1:10"])
    assert ratio.vba_get("Value2") == pytest.approx(70 / 1440)
    assert excel.call("DFR_LIFE", 150, 150, ratio, "Al") == VALUE


def test_times_are_told_from_other_formats_in_a_mixed_column(excel):
    times = ["h:mm", "[h]:mm", "mm:ss.0", "[mm]", 'h"时"mm"分"', "[$-F400]h:mm:ss AM/PM"]
    numbers = ["General", '0.0 "hours"', "0\\h", "[Magenta]0.00;[White]-0", "0.00E+00", "0%", "0_h"]
    formats = [*numbers[:3], *times, *numbers[3:]]
    ratios = excel.fill("A1", [0.06] * len(formats))
    for row, shown_as in enumerate(formats, start=1):
        excel.range(f"A{row}").vba_set("NumberFormat", shown_as)
    lives = excel.call("DFR_LIFE", 150, 150, ratios, "Al")
    assert lives == [[VALUE if shown_as in times else pytest.approx(1e5)] for shown_as in formats]


def test_a_currency_format_does_not_round(excel):
    area = excel.fill("A1", [0.123456789, 0.00001234])
    area.vba_set("NumberFormat", "$#,##0.00")
    excel.call("LIFE_BETA", area, excel.range("A2"))
    assert excel.python.requests[-1][2:4] == (((0.123456789,), (0.00001234,)), 0.00001234)


def test_a_union_of_ranges_is_refused_not_cut_to_its_first(excel):
    excel.fill("A1", [[life, None, life * 2] for life in LIVES])
    union = excel.range("A1:A3,C1:C3")
    assert excel.call("LIFE_BETA", union, "Al") == VALUE
    assert "several separate ranges" in excel.call("XLF_WHY", "LIFE_BETA", union, "Al")


def test_a_range_past_the_limit_is_refused_unread(excel):
    assert "1,048,576" in excel.call("XLF_WHY", "LIFE_BETA", excel.range("A1:Z100000"), "Al")


def test_whole_columns_on_two_sheets_are_cut_to_one_length(excel):
    excel.fill("A5", ["cycles", *LIVES, 9e9])
    other = excel.book.vba_get("Worksheets").vba_get("Add", named={"After": excel.app.sheet(1).sheet})
    other.vba_get("Range", ["B9"]).vba_set("Value", "invalid")
    other.vba_get("Range", ["D30"]).vba_set("Value", "a note")
    assert excel.call("LIFE_BETA", excel.range("A:A"), "Al", excel.range("B:B", sheet=2)) == BETA
    lives, _, failed = excel.python.requests[-1][2:]
    assert len(lives) == len(failed) == 30


def test_cutting_a_column_does_not_pair_it_with_a_shorter_range(excel):
    excel.fill("A1", LIVES)
    excel.book.vba_get("Worksheets").vba_get("Add", named={"After": excel.app.sheet(1).sheet})
    assert excel.call("LIFE_BETA", excel.range("A:A"), "Al", excel.range("B2:B4", sheet=2)) == VALUE
    assert excel.call("LIFE_BETA", excel.range("A:A"), "Al", VBAArray([(1, 3), (1, 1)])) == VALUE


def test_an_empty_whole_column_is_too_little_data(excel):
    assert excel.call("LIFE_BETA", excel.range("C:C"), "Al") == NA


def test_an_array_result_keeps_its_shape_blanks_and_errors(excel):
    # At the rated stress and ratio, the life is the 100,000 cycles that define a DFR.
    stresses = excel.fill("A1", [[150, None, 150], ["oops", 150, 150]])
    life = pytest.approx(1e5)
    assert excel.call("DFR_LIFE", 150, stresses, 0.06, "Al") == [[life, "", life], [VALUE, life, life]]
    one_row = VBAArray([(1, 2)], items=[150.0, 150.0])
    assert excel.call("DFR_LIFE", 150, one_row, 0.06, "Al") == [[life, life]]


def test_what_is_not_a_finite_number_comes_back_as_an_error():
    assert wire.reply([[float("nan"), float("inf"), CellError("#CALC!")]])[3:] == [2036, 2036, 2015]


@pytest.mark.parametrize(
    ("fault", "detail", "starts"),
    [
        ({"refusal": "Access is denied."}, "Access is denied.", 1),
        ({"has_dll": False}, ".dll", 0),
        ({"crashes": 99}, "remote", 2),
    ],
)
def test_a_python_that_will_not_run_is_told_once_and_not_waited_for_again(excel, fault, detail, starts):
    vars(excel.python).update(fault)
    assert [excel.call("LIFE_SR", "Al") for _ in range(5)] == [NAME] * 5
    [message] = excel.messages
    assert "doctor.bat" in message and detail in message
    assert [action for _, action in excel.python.activations].count(1) == starts

    excel.python.__init__()
    excel.click("XlfOnReconnect")
    assert excel.call("LIFE_BETA", excel.fill("A1", LIVES), "Al") == BETA


def test_a_python_that_dies_once_is_replaced_unnoticed(excel):
    excel.python.crashes = 1
    assert excel.call("LIFE_BETA", excel.fill("A1", LIVES), "Al") == BETA
    assert [action for _, action in excel.python.activations] == [1, -1, 1]
    assert excel.messages == []
