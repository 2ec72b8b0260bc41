"""A new workbook is calculated in memory. It must be what a recalculation of its file gives, every time."""

import datetime
import gc
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.books import parts
from tools.regenerate import filling_of, update
from xl_fatigue.cells.errors import CellError
from xl_fatigue.headless import recalculate, save
from xl_fatigue.making.creating import calculated, write_filled
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling

ROWS = {"specimens": 12, "spectrum": 12, "details": 6, "readings": 30}
# Text that is easily taken for something else, or that XML cannot hold as it is.
AWKWARD = ["#N/A", "=1+1", " a<b & c ", "two\r\nlines", "bell\x07", "_x000D_", "<r>a&b</r>", "TRUE"]


def case(name, *others):
    """The quick run takes one template with an array formula, and one without."""
    is_quick = name in ("dfr_single", "sn_curve") and all(others)
    return pytest.param(name, *others, marks=[] if is_quick else pytest.mark.slow)


def without_dates(path):
    return {name: xml for name, xml in parts(path).items() if name != "docProps/core.xml"}


def assert_as_recalculated(name, filling, lang, folder):
    """The other way, XlsxWriter takes every formula, and `calc -o` reads them back and stores the results."""
    calculation = write_filled(name, folder / "new.xlsx", filling, lang)
    again = recalculate(folder / "new.xlsx")
    assert (calculation.values, calculation.outputs) == (again.values, again.outputs)
    TEMPLATES[name].write(folder / "bare.xlsx", filling, lang)
    save(recalculate(folder / "bare.xlsx"), folder / "patched.xlsx")
    assert without_dates(folder / "new.xlsx") == without_dates(folder / "patched.xlsx")
    return again


@pytest.mark.parametrize(
    ("name", "is_example"), [case(name, is_example) for name in TEMPLATES for is_example in (True, False)]
)
def test_cached_values_equal_a_recalculation_of_the_file(name, is_example, tmp_path):
    filling = filling_of(name, is_example)
    filling.rows = ROWS
    values = assert_as_recalculated(name, filling, "both", tmp_path).values
    book = openpyxl.load_workbook(tmp_path / "new.xlsx", data_only=True)
    # openpyxl gives None for empty text, and keeps the type.
    cells = {place: book[place[0]][place[1]] for place in values}
    assert len(values) > 500
    assert {place: "" if cell.data_type == "str" else cell.value for place, cell in cells.items()} == {
        place: value.code if isinstance(value, CellError) else value for place, value in values.items()
    }


def test_entries_are_calculated_as_the_file_keeps_them(tmp_path):
    days = [datetime.date(2024, 2, 29), datetime.datetime(2024, 3, 1, 18), datetime.date(1900, 2, 28)]
    entries = {
        "in_lives": [1e5 * (1.1 + k / 7) for k in range(len(AWKWARD))],
        "in_remarks": AWKWARD,
        "in_dates": days,
        "in_s_max": 0.1 + 127.6,
        "in_material": "Al",
    }
    again = assert_as_recalculated("dfr_single", Filling(entries, rows=ROWS), "en", tmp_path)
    assert [remark for [remark] in again.named("in_remarks")][: len(AWKWARD)] == AWKWARD
    assert again.named("in_dates")[:3] == [[45351], [45352.75], [59]]
    assert isinstance(again.named("out_dfr"), float)


def test_a_new_workbook_can_be_frozen_at_once(tmp_path):
    calculation = calculated("sn_curve", filling_of("sn_curve", True), "en")
    save(calculation, tmp_path / "copy.xlsx", values_only=True)
    copy = recalculate(tmp_path / "copy.xlsx")
    assert calculation.own_formulas and not copy.own_formulas
    assert copy.named("out_dfr") == pytest.approx(calculation.named("out_dfr"), rel=1e-14)
    assert gc.isenabled()


@pytest.mark.parametrize("name", [SELF_TEST, *map(case, TEMPLATES)])
def test_two_builds_give_the_same_bytes(name, tmp_path):
    script = f"import sys, tools.regenerate as r; sys.stdout.buffer.write(r.built({name!r}, True, 'both'))"
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[2],
            env=os.environ | {"PYTHONHASHSEED": seed, "TZ": zone},
        )
        for seed, zone in (("1", "UTC0"), ("2", "CST-8"))
    )
    assert first == second
    # Both may have been built within the same second.
    (tmp_path / "new.xlsx").write_bytes(first)
    assert not re.search(rb"\d{4}-\d\d-\d\dT", parts(tmp_path / "new.xlsx")["docProps/core.xml"])


def test_regenerating_touches_only_a_file_that_changes(tmp_path):
    update(path := tmp_path / "templates" / "new.xlsx", b"first")
    os.utime(path, (0, 0))
    update(path, b"first")
    assert path.stat().st_mtime == 0
    update(path, b"second")
    assert path.read_bytes() == b"second"
