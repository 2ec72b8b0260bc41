import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from pyopenvba.apps.excel import Range

from tests.hosts.excel.addin.simulated_excel import LOCAL_APP_DATA, sources
from tests.hosts.excel.known import LIVES
from tests.published import ROOT
from xl_fatigue.headless import recalculate
from xl_fatigue.hosts.excel.bridge.answering import answer


@pytest.fixture
def explain(excel, monkeypatch):
    """pyOpenVBA's cells cannot call VBA, so calculating one makes the call that Excel would."""

    def click(address, *call):
        calculated = []
        original = Range.vba_get

        def calculating(self, name, *more, **named):
            if name != "Calculate":
                return original(self, name, *more, **named)
            calculated.append(original(self, "Address", [False, False]))
            return excel.call(*call)

        monkeypatch.setattr(Range, "vba_get", calculating)
        excel.range(address).vba_get("Select")
        excel.click("XlfOnExplain")
        return calculated

    return click


def test_explain_gives_the_reason_for_this_cell_not_an_earlier_one(excel, explain):
    excel.call("LIFE_SR", "cheese")
    excel.range("D1:E1").vba_set("FormulaArray", "=LIFE_FIT(A1:A4)")
    assert explain("E1", "LIFE_FIT", excel.fill("A1", [*LIVES, "12x45"])) == ["D1:E1"]
    [message] = excel.messages
    assert "12x45" in message and "cheese" not in message


def test_explain_says_when_our_function_is_not_at_fault(excel, explain):
    excel.call("LIFE_SR", "cheese")
    assert explain("B1", "LIFE_SR", "Al") == ["B1"]
    assert excel.messages[0].startswith("No xl_fatigue function")


def test_new_writes_a_template_and_opens_it(excel, tmp_path):
    excel.answers["GetSaveAsFilename"] = str(tmp_path / "试验 1.5")
    excel.click("XlfOnNew", "dfr_single example")
    assert excel.messages == []
    assert excel.app.workbook.name == "试验 1.5.xlsx"
    book = openpyxl.load_workbook(tmp_path / "试验 1.5.xlsx", data_only=True)
    [(sheet, address)] = book.defined_names["out_dfr"].destinations
    # Chen's lap joints, with exact factors.
    assert book[sheet][address].value == pytest.approx(102.21, abs=0.005)


def test_new_never_overwrites(excel, tmp_path):
    (tmp_path / "a.xlsx").write_text("mine")
    excel.answers["GetSaveAsFilename"] = str(tmp_path / "a.xlsx")
    excel.click("XlfOnNew", "dfr_single blank")
    assert "exists already" in excel.messages[0]
    assert (tmp_path / "a.xlsx").read_text() == "mine"


def test_a_blank_its_example_and_an_import_are_offered_different_names(excel):
    excel.answers.update(GetOpenFilename="data.csv", GetSaveAsFilename=False)
    for action, kind in (("XlfOnNew", "blank"), ("XlfOnNew", "example"), ("XlfOnImport", "import")):
        excel.click(action, f"eifs {kind}")
    offered = [call["InitialFilename"] for call in excel.calls["GetSaveAsFilename"]]
    assert offered == ["eifs.xlsx", "eifs example.xlsx", "eifs import.xlsx"]


def test_new_can_be_cancelled(excel):
    excel.answers["GetSaveAsFilename"] = False
    excel.click("XlfOnNew", "dfr_single blank")
    assert (excel.python.requests, excel.messages) == ([], [])


def test_help_opens_the_installed_page_without_python(excel):
    excel.click("XlfOnHelp")
    assert excel.calls["FollowHyperlink"] == [
        {"Address": f"{LOCAL_APP_DATA}\\xl_fatigue\\runtime\\help.html"}
    ]
    assert excel.python.activations == []


def test_explain_gives_the_doubts_of_a_result(excel, explain):
    explain("B1", "N95_95", excel.fill("A1", LIVES), "Al")
    assert "these data have 3" in excel.messages[0]
    excel.call("LIFE_SR", "Al")
    assert excel.python.requests[-1][0] == "call"


def test_new_is_in_the_users_language_and_shows_that_it_works(excel, tmp_path, monkeypatch):
    during, call = [], excel.python.call
    excel.python.call = lambda *request: (
        during.append(excel.application.vba_get("StatusBar")) or call(*request)
    )
    monkeypatch.setenv("XL_FATIGUE_LANG", "zh")
    excel.answers["GetSaveAsFilename"] = str(tmp_path / "a.xlsx")
    excel.click("XlfOnNew", "dfr_single blank")
    assert excel.app.sheet(1).sheet.vba_get("Name") == "试验"
    # xlWait, then xlDefault.
    assert excel.calls["Cursor"] == [2, -4143]
    assert during == ["xl_fatigue is working…"] and not excel.application.vba_get("StatusBar")


def test_a_onedrive_address_is_refused(excel):
    excel.answers["GetSaveAsFilename"] = "https://example.invalid/Documents/a.xlsx"
    excel.click("XlfOnNew", "dfr_single blank")
    assert "choose a local folder" in excel.messages[0]


def test_no_message_goes_through_the_code_page(addin):
    assert not re.search(r"(?m)^[^']*\bMsgBox", "\n".join(sources(addin).values()))


def test_import_asks_for_the_option_that_settles_a_refusal(excel, tmp_path):
    (tmp_path / "数据.csv").write_text("cycles,censor\n1000,1\n2000,0\n")
    excel.answers["GetOpenFilename"] = str(tmp_path / "数据.csv")
    excel.answers["GetSaveAsFilename"] = str(tmp_path / "a.xlsx")
    excel.answers["InputBox"] = "--column “censor=runout”"
    excel.click("XlfOnImport", "dfr_single import")
    refusal, done = excel.messages
    assert '--column "censor=runout"' in refusal and "imported from 数据.csv" in done
    assert recalculate(tmp_path / "a.xlsx").named("in_failed")[:2] == [["runout"], ["failed"]]
    assert excel.calls["InputBox"][0]["Default"] == ""


@pytest.mark.parametrize(
    "typed",
    [
        '--column "censor=runout"+$A$1',
        '--column "cen+$A$1sor=runout"',
        '--column "censor=run+$A$1out"',
        '--column "censor=runout" --col+$A$1umn "second=life"',
    ],
)
def test_an_address_that_an_arrow_key_put_into_an_option_is_refused(excel, tmp_path, typed):
    (tmp_path / "data.csv").write_text("cycles,censor,second\n1000,1,3000\n2000,0,4000\n")
    excel.answers["GetOpenFilename"] = str(tmp_path / "data.csv")
    excel.answers["GetSaveAsFilename"] = str(tmp_path / "a.xlsx")
    answers = iter([typed, False])
    excel.answers["InputBox"] = lambda application: next(answers)
    excel.click("XlfOnImport", "dfr_single import")
    assert "$A$1" in excel.messages[1] and not (tmp_path / "a.xlsx").exists()
    # The user can mend it, and is told how. Excel takes no longer prompt.
    again = excel.calls["InputBox"][1]
    assert again["Default"] == typed and "F2" in again["Prompt"] and len(again["Prompt"]) <= 255


@pytest.mark.slow
def test_import_offers_the_labs_own_status_words_to_be_filled_in(excel, tmp_path):
    (tmp_path / "data.csv").write_text("cycles,status\n1000,B\n2000,not broken\n")
    excel.answers["GetOpenFilename"] = str(tmp_path / "data.csv")
    excel.answers["GetSaveAsFilename"] = str(tmp_path / "a.xlsx")
    offered = '--column "status=status (B=?, not broken=?)"'
    # First unchanged, then filled in and without the word --column.
    typed = iter([offered, "status=status (B=failed, not broken=runout)"])
    excel.answers["InputBox"] = lambda application: next(typed)
    excel.click("XlfOnImport", "dfr_single import")
    assert [call["Default"] for call in excel.calls["InputBox"]] == [offered, offered]
    assert "Replace each question mark" in excel.messages[1]
    assert recalculate(tmp_path / "a.xlsx").named("in_failed")[:2] == [["failed"], ["runout"]]


@pytest.mark.parametrize(
    ("action", "ending", "offered", "words"),
    [
        ("XlfOnUpgrade", ".xlsx", "upgrade old.v1.xlsx", "upgraded from old.v1.xlsx"),
        ("XlfOnUpgrade", ".xlsm", "upgrade old.v1.xlsx", "upgraded from old.v1.xlsm"),
        ("XlfOnCopyForReviewer", ".xlsx", "review old.v1.xlsx", "opens without it"),
        ("XlfOnCopyForReviewer", ".xlsm", "review old.v1.xlsm", "opens without it"),
    ],
)
@pytest.mark.slow
def test_the_open_workbook_is_upgraded_or_copied_and_need_not_be_saved(
    excel, tmp_path, action, ending, offered, words
):
    original, target = tmp_path / f"old.v1{ending}", tmp_path / offered
    shutil.copyfile(ROOT / "tests" / "workbooks" / "released" / "format_1" / "dfr_single.xlsx", original)
    excel.answers["GetSaveAsFilename"] = str(target)
    excel.answers["SaveCopyAs"] = lambda book: (
        shutil.copyfile(original, excel.calls["SaveCopyAs"][0]["Filename"]) and None
    )
    excel.app.open_workbook(original)
    excel.click(action)
    [asked], [copy] = excel.calls["GetSaveAsFilename"], excel.calls["SaveCopyAs"]
    assert (asked["InitialFilename"], asked["FileFilter"][-5:]) == (offered, target.suffix)
    assert words in excel.messages[0] and original.exists() and not Path(copy["Filename"]).exists()
    assert bool(recalculate(target).own_formulas) == (action == "XlfOnUpgrade")


@pytest.mark.parametrize("count", [14, 15, 40])
def test_a_message_that_is_too_long_for_the_box_says_that_it_was_cut(tmp_path, monkeypatch, count):
    said = [f"Result {number} changed." for number in range(count)]
    monkeypatch.setattr("xl_fatigue.making.upgrading.upgrade", lambda *arguments: said)
    first, *rest = answer("upgrade", str(tmp_path / "new.xlsx"), str(tmp_path / "old.xlsx"))[2].splitlines()
    assert rest == said[-13:]
    assert first == said[0] if count == 14 else "do not fit" in first
