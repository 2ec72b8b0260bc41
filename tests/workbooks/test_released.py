"""Workbooks filled in with a released format. These fixtures are never rebuilt.

Their expected values came from `tests.independent`.
"""

import json
from datetime import datetime

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.published import ROOT
from tests.workbooks.scenarios import mismatches
from xl_fatigue.headless import recalculate
from xl_fatigue.making.upgrading import upgrade
from xl_fatigue.text import Refusal
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.build import FORMAT

RELEASED = ROOT / "tests" / "workbooks" / "released"
FORMAT_1 = ["dfr_single", "dfr_two_point", "detail_life", "dfr_strength", "eifs"]


def expected(version, template):
    return json.loads((RELEASED / f"format_{version}" / "expected.json").read_text(encoding="utf-8"))[
        template
    ]


def entries(calculation):
    found = {name: calculation.named(name) for name in calculation.places("in_")}
    return {
        name: {row: cell for row, [cell] in enumerate(value) if cell is not None}
        if isinstance(value, list)
        else value
        for name, value in found.items()
        if not name.startswith(("in_note", "in_reason", "in_accept"))
    }


def log(calculation):
    """Each reason, with the number of its state."""
    rows = zip(calculation.named("in_log_reasons"), calculation.named("log_state"), strict=True)
    return {reason: state for [reason], [state] in rows if reason}


def cell(book, name, row=0):
    sheet, address = next(book.defined_names[name].destinations)
    return book[sheet][address.replace("$", "").partition(":")[0]].offset(row)


def upgraded(old):
    said = " ".join(line.en for line in upgrade(old, old.with_name("new.xlsx")))
    return said, recalculate(old.with_name("new.xlsx"))


EARLIER = [*((1, name) for name in FORMAT_1), *((version, name) for version in (2, 3) for name in TEMPLATES)]
GONE, LAPSED, ACCEPTED = 3, 4, 5


def each_of(workbooks):
    """The README's command takes dfr_single; the others wait for .ci/run."""
    cases = [
        pytest.param(*one, marks=[] if one[1] == "dfr_single" else pytest.mark.slow) for one in workbooks
    ]
    return pytest.mark.parametrize(("version", "template"), cases)


@each_of([*EARLIER, *((FORMAT, name) for name in TEMPLATES)])
def test_it_recalculates_unchanged(version, template):
    calculation = recalculate(RELEASED / f"format_{version}" / f"{template}.xlsx")
    assert calculation.format == version
    assert not calculation.problems
    assert not mismatches(expected(version, template), calculation.named)


@each_of(EARLIER)
def test_it_upgrades_with_no_entry_and_no_name_lost(version, template, tmp_path):
    source = RELEASED / f"format_{version}" / f"{template}.xlsx"
    said = " ".join(line.en for line in upgrade(source, tmp_path / "new.xlsx"))
    old, new = recalculate(source), recalculate(tmp_path / "new.xlsx")
    assert "own sheets" not in said and "cut and pasted" not in said
    assert new.format == FORMAT and entries(old).items() <= entries(new).items()
    assert old.outputs.keys() <= new.outputs.keys()
    assert version < 3 or old.places("in_").keys() <= new.places("in_").keys()
    assert not mismatches(
        {k: v for k, v in expected(version, template).items() if isinstance(v, float)}, new.named
    )
    for name in old.outputs:
        if "verdict" in name:
            assert (f"Changed: {name} " in said) == (old.named(name) != new.named(name))


def edited(tmp_path, template, edit, version=1):
    book = openpyxl.load_workbook(RELEASED / f"format_{version}" / f"{template}.xlsx")
    edit(book)
    book.save(tmp_path / "old.xlsx")
    return tmp_path / "old.xlsx"


@pytest.mark.slow
def test_settings_that_share_a_cell_are_reported_and_upgraded_by_their_labels(tmp_path):
    def move_the_hole_factor_down(book):
        book["输入 Input"].move_range("B10", rows=1)
        book.defined_names["in_factor_a"].attr_text = book.defined_names["in_factor_b"].attr_text

    old = edited(tmp_path, "detail_life", move_the_hole_factor_down)
    [problem] = recalculate(old).problems
    assert "in_factor_a, in_factor_b" in problem.reason
    said, _ = upgraded(old)
    assert "Changed: out_dfr was 126.36, and is now 140.4" in said and "cut and pasted" in said


@pytest.mark.slow
def test_what_the_old_template_left_to_the_add_in_is_carried(tmp_path):
    def edit(book):
        log = book["试件 Specimens"]
        log["D5"], log["D6"], log["D66"], book["输入 Input"]["B10"] = ">2.3×10⁵", "=2*100000", 123456, "0,06"
        log["D7"], log["D8"], log["D9"].comment = "23.0万", ">4e5", Comment("Check this one", "Lab")
        book.create_sheet("Mine")["A1"] = 1

    said = " ".join(line.en for line in upgrade(edited(tmp_path, "dfr_single", edit), tmp_path / "new.xlsx"))
    new = entries(recalculate(tmp_path / "new.xlsx"))
    assert [new["in_lives"][row] for row in (0, 1, 61)] + [new["in_ratio"]] == [
        ">230000",
        200000,
        123456,
        0.06,
    ]
    assert "was a formula" in said and "Mine" in said and "Specimens'!D9" in said
    assert recalculate(tmp_path / "new.xlsx").named("test_number")[2:4] == [[230000], [400000]]


def test_format_2_keeps_its_reasons_and_what_was_cut_and_pasted(tmp_path):
    def edit(book):
        cell(book, "in_s_t").value, cell(book, "in_accept_s_t_blank").value = None, "=Coupons"
        cell(book, "in_accept_s_t_blank").data_type = "s"
        # As if the target had been cut from the cell of the expected DFR.
        book.defined_names["in_expected"].attr_text = book.defined_names["in_target"].attr_text
        book.defined_names["in_lives"].attr_text = "'试验 Test'!$K$9:$K$68"

    said, new = upgraded(edited(tmp_path, "dfr_single", edit, 2))
    assert (log(new), new.named("in_target"), new.named("in_expected")) == ({"=Coupons": ACCEPTED}, 100, None)
    assert [doubt.name for doubt in new.doubts] == ["import_1"] and "cut and pasted" in said
    assert new.named("out_n") == 60


@pytest.mark.slow
def test_format_2_keeps_what_an_import_left(tmp_path):
    """Release 1.1.0 imported this one from a synthetic file with a column of its own, and no ratio."""
    upgrade(RELEASED / "format_2" / "imported.xlsx", tmp_path / "new.xlsx")
    old, new = recalculate(RELEASED / "format_2" / "imported.xlsx"), recalculate(tmp_path / "new.xlsx")
    assert (
        new.named("in_extra_lives_1")[:2] == [["A"], ["B"]]
        and "Rig" in new.book.listed_sheets[0].columns[18].values()
    )
    assert [doubt.words for doubt in new.doubts] == [doubt.words for doubt in old.doubts] != []
    assert log(new) == {"By the plan": ACCEPTED}


@pytest.mark.parametrize(
    ("reason", "given_for", "factor", "state", "verdict"),
    [
        ("Coupons", 342.34, 1, ACCEPTED, "PASS"),
        ("Coupons", 300, 1, LAPSED, "REVIEW"),
        ("No, do not accept", 342.34, 1, LAPSED, "REVIEW"),
        ("Coupons", 342.34, 1.000001, LAPSED, "REVIEW"),
    ],
)
def test_a_reason_of_format_3_holds_only_if_it_held_and_the_result_is_the_same(
    reason, given_for, factor, state, verdict, tmp_path
):
    def edit(book):
        cell(book, "in_s_t").value, cell(book, "in_reasons_for").value = None, given_for
        cell(book, "in_reason_s_t_blank").value = reason
        cell(book, "in_reason_few_failures").value = "Early days"
        # As if the old release had another result.
        result = cell(book, "out_dfr")
        result.value = f"={factor}*{result.value[1:]}"

    said, new = upgraded(edited(tmp_path, "dfr_single", edit, 3))
    assert log(new) == {reason: state, "Early days": GONE} and new.named("out_verdict").endswith(verdict)
    assert ("Changed: out_dfr " in said) == (factor != 1)


def test_a_verdict_in_another_language_is_no_change(tmp_path):
    said = upgrade(RELEASED / "format_3" / "dfr_single.xlsx", tmp_path / "new.xlsx", "en")
    assert recalculate(tmp_path / "new.xlsx").named("out_verdict") == "PASS"
    assert "No result changed." in [line.en for line in said]


@pytest.mark.slow
def test_a_change_in_a_list_of_results_is_reported(tmp_path):
    def edit(book):
        cell(book, "out_ranked_margins", 2).value = 0.5

    said, _ = upgraded(edited(tmp_path, "detail_table", edit, 3))
    assert said.count("Changed:") == 1 and "Changed: out_ranked_margins in row 3 was" in said


def test_dates_that_count_from_1904_stay_the_same_days(tmp_path):
    def edit(book):
        book.epoch = CALENDAR_MAC_1904
        cell(book, "in_date").value = cell(book, "in_dates").value = datetime(2026, 3, 5)

    upgrade(edited(tmp_path, "dfr_single", edit, 3), tmp_path / "new.xlsx")
    new = openpyxl.load_workbook(tmp_path / "new.xlsx")
    assert cell(new, "in_date").value == cell(new, "in_dates").value == datetime(2026, 3, 5)


def test_what_cannot_be_upgraded(tmp_path):
    def tear(book):
        book.defined_names["in_lives"].attr_text = "'试件 Specimens'!$D$6:$D$65"

    old = edited(tmp_path, "dfr_single", tear)
    for source, target, words in (
        (old, tmp_path / "new.xlsx", "no longer line up"),
        (old, old, "another name"),
        (RELEASED / f"format_{FORMAT}" / "dfr_single.xlsx", tmp_path / "new.xlsx", "nothing to upgrade"),
    ):
        with pytest.raises(Refusal, match=words):
            upgrade(source, target, replace=True)
    assert list(tmp_path.iterdir()) == [old]
