"""The report holds every entry whole, and its tables follow each other."""

import openpyxl
import pytest

from tests.workbooks.clean import CLEAN, LIVES
from tests.workbooks.typing_in import Typed
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped

single = pytest.mark.xdist_group("dfr_single")
MANY = [life + 1009 * k for k in range(5) for life in LIVES]


def tables(sheet):
    """The rows of the report and of its annex that hold a life."""
    return [[row for row in sheet.printed(tab) if set(row) & set(MANY)] for tab in ("Report", "Annex")]


@single
@pytest.mark.parametrize("lang", ["en", "both"])
def test_no_name_remark_or_reason_is_cut_off(lang):
    texts = {
        "ids": [f"WING-LOWER-PANEL-2026-BATCH-7-{k}" for k in range(12)],
        "locations": [f"Second rivet row, hole {k}, at the edge of the countersink" for k in range(12)],
        "remarks": [f"断口 {k} 的裂纹源位于孔边划痕处，已拍照存档" for k in range(12)],
    }
    single_texts = {
        "detail": "Lap joint " * 30,
        "machine": "Rig seven " * 9,
        "accept_s_t_blank": "By the plan. " * 40,
    }
    sheet = Typed(
        "dfr_single", CLEAN["dfr_single"] | {"lives": MANY[:12], "s_t": None} | texts | single_texts, lang
    )
    said = str(
        sheet.printed(
            *(f"{zh} " * (lang == "both") + en for zh, en in (("报告", "Report"), ("附页", "Annex")))
        )
    )
    wanted = [*(text for column in texts.values() for text in column), *single_texts.values()]
    assert not [text for text in wanted if text.strip() not in said] and "Not all fit" not in said


@single
def test_a_table_goes_on_overleaf_under_its_head_with_each_row_once():
    sheet = Typed(
        "dfr_single", CLEAN["dfr_single"] | {"lives": MANY, "dates": [46000 + k for k in range(30)]}
    )
    report, annex = tables(sheet)
    assert [(row[2], row[4]) for row in report + annex] == list(zip(MANY, range(46000, 46030), strict=True))
    rows = sheet.printed("Report")
    assert rows.count(["Specimens"]) == 2 and ["The tables continue on the next page."] in rows


@pytest.mark.xdist_group("detail_life")
def test_a_second_table_follows_the_first_on_the_same_page():
    sheet = Typed("detail_life", CLEAN["detail_life"] | {"lives": LIVES[:3], "s_t": 1})
    rows = sheet.printed("Report")
    signed = next(number for number, row in enumerate(rows) if "Prepared" in str(row))
    assert rows.index(["Specimens"]) < rows.index(["Spectrum"]) < signed and "continue" not in str(
        rows[:signed]
    )
    assert "complete without this annex" in str(sheet.printed("Annex"))


@single
def test_the_conditions_and_the_forces():
    """Fan 2015: 750 kN on 5,873 mm² is 127.7 MPa. The forces do not wait for the lives."""
    conditions = {
        name: f"<{name}>"
        for name in ("standard", "specimen_type", "machine", "frequency", "waveform", "environment")
    }
    sheet = Typed("dfr_single", {"s_max": 127.7, "area": 5873} | conditions)
    assert (sheet["force_max"], sheet["force_min"]) == pytest.approx((750, 45), abs=0.05)
    assert not [text for text in conditions.values() if text not in str(sheet.printed("Report"))]


@pytest.mark.xdist_group("detail_table")
def test_details_show_their_margins_and_what_they_are_made_of():
    entries = {
        "details": ["a", "b"],
        "scales": [0.8, 1],
        "factors_a": [None, 0.95],
        "factors_u": [None, 1.2],
        "cutoffs": [165],
    }
    sheet = Typed("detail_table", CLEAN["detail_table"] | entries)
    [worst], [best] = sheet["ranked_margins"][:2]
    beside = {
        row[row.index(name) - 1]: name for row in sheet.printed("Details") for name in "ab" if name in row
    }
    assert beside == {best: "a", worst: "b"}
    assert [row[:4] for row in sheet.printed("Report") if row[0] in ("a", "b")] == [
        ["b", 1, 140, "A 0.95  U 1.2"],
        ["a", 0.8, 150, 165],
    ]


@pytest.mark.slow
@pytest.mark.parametrize("template", TEMPLATES)
def test_every_printed_page_carries_the_test_number(template):
    book = openpyxl.load_workbook(shipped(template, True, "en"), data_only=True)
    for sheet in (one for one in book if one.sheet_state == "visible"):
        assert "Test no. Example" in sheet["A1"].value
        assert (sheet.print_title_rows or "").startswith("$1:") or sheet.page_setup.fitToHeight in (1, None)
