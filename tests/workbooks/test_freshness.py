"""No result of the add-in stands beside entries that it was not calculated from."""

import openpyxl
import pytest

from tests.workbooks.clean import CLEAN
from tests.workbooks.scenarios import NONE, mismatches, named
from tests.workbooks.typing_in import ROWS, Typed, in_turn
from xl_fatigue.headless import recalculate, save
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped
from xl_fatigue.workbooks.kit.filling import Filling

# What is entered before the copy is made, and edits of it.
EDITS = {
    "sn_curve": (
        {"ratio": -0.3},
        [
            {"ratio": 0.3},
            {"material": "Ti"},
            {"ratios": [0]},
            {"failed": ["runout"]},
            {"s_t": 1.31},
            {"at_stress": 150},
        ],
    ),
    "eifs": (
        {},
        [
            {"specimen": ["S7"] * 6},
            {"t": CLEAN["eifs"]["t"][1::-1]},
            {"a": ["0.31"]},
            {"holes": 2},
            {"design_stress": 125.01},
        ],
    ),
    "dfr_single": ({}, [{"target": 99}, {"s_c": 1.2}]),
}
RESULT = {"sn_curve": "dfr", "eifs": "eifs_95", "dfr_single": "dfr"}


def with_edit(source, path, entries):
    book = openpyxl.load_workbook(source)
    for name, cells in named(entries).items():
        title, address = next(book.defined_names[name].destinations)
        first = book[title][address.partition(":")[0].replace("$", "")]
        for offset, cell in enumerate(cells if isinstance(cells, list) else [cells]):
            first.offset(offset).value = cell
    book.save(path)
    return path


@pytest.mark.parametrize("template", in_turn(EDITS))
def test_a_frozen_copy_withholds_its_results_after_any_edit(template, tmp_path):
    before, edits = EDITS[template]
    TEMPLATES[template].write(
        tmp_path / "own.xlsx", Filling(named(CLEAN[template] | before), rows=ROWS), "en"
    )
    original = recalculate(tmp_path / "own.xlsx")
    save(original, copy := tmp_path / "copy.xlsx", values_only=True)
    frozen = Typed(copy, {"test": "T-1", "note": "Seen"})
    assert frozen[RESULT[template]] == pytest.approx(original.named(f"out_{RESULT[template]}"))
    assert "Frozen copy" in str(frozen.printed("Report")) and not frozen.calculation.own_formulas
    assert "frozen" not in str(original.values.values()).lower()
    for edit in [*edits, {"stress_unit": "ksi"}]:
        sheet = Typed(copy, edit)
        assert (sheet[RESULT[template]], "have changed" in sheet["status"]) == (NONE, True), edit


@pytest.mark.xdist_group("sn_curve")
def test_freezing_an_edited_copy_again_does_not_revive_it(tmp_path):
    save(recalculate(shipped("sn_curve", True, "en")), tmp_path / "copy.xlsx", values_only=True)
    edited = recalculate(with_edit(tmp_path / "copy.xlsx", tmp_path / "edited.xlsx", {"ratio": 0.3}))
    save(edited, tmp_path / "again.xlsx", values_only=True)
    assert recalculate(tmp_path / "again.xlsx").named("out_dfr") == NONE


@pytest.mark.xdist_group("sn_curve")
def test_a_frozen_copy_does_without_the_checksum(tmp_path):
    """Another program may fail to calculate it, and the step is then empty text."""
    original = recalculate(shipped("sn_curve", True, "en"))
    save(original, tmp_path / "copy.xlsx", values_only=True)
    sheet = Typed(tmp_path / "copy.xlsx", {})
    stamp = sheet.area("stamp")
    stamp.sheet.put(stamp.top, stamp.left, "")
    assert sheet["dfr"] == original.named("out_dfr")


@pytest.mark.parametrize("template", in_turn(["sn_curve", "eifs"]))
def test_a_table_that_missed_the_last_edit_is_detected(template):
    before, edits = EDITS[template]
    sheet, first = (
        Typed(template, CLEAN[template] | before),
        "fit_1" if template == "sn_curve" else "tables_1",
    )
    assert isinstance(sheet[RESULT[template]], float)
    area = sheet.area(first)
    block = next(formula for formula in area.sheet.formulas if formula.area[1:3] == area[1:3]).area
    stale = {cell: block.sheet.content(*cell) for cell in block.positions()}
    for edit in [{}, *edits]:
        sheet = Typed(template, CLEAN[template] | before)
        sheet.type(edit)
        for cell, value in stale.items():
            block.sheet.put(*cell, value)
        assert (sheet[RESULT[template]] == NONE, "present entries" in sheet["status"]) == (bool(edit),) * 2, (
            edit
        )


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.parametrize("template", EDITS)
def test_a_frozen_copy_in_libreoffice_with_no_add_in(template, tmp_path, without_functions):
    calculation, result = recalculate(shipped(template, True, "both")), RESULT[template]
    save(calculation, tmp_path / "copy.xlsx", values_only=True)
    book = without_functions.open(tmp_path / "copy.xlsx")
    book.recalculate()
    assert book.get(f"out_{result}") == pytest.approx(calculation.named(f"out_{result}"))
    book.fill(named(EDITS[template][1][0]))
    assert not mismatches({result: NONE, "status": "have changed"}, book.get)
    book.close()
