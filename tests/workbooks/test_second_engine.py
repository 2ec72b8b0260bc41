"""The examples in Formulon, which follows Excel's rules and has its regional settings. It is not Excel."""

import re
from dataclasses import replace
from importlib.util import find_spec
from unittest.mock import patch

import pytest
from openpyxl.utils.cell import get_column_letter

from tests.needs import need
from tests.workbooks.test_typed_numbers import STATUSES, TEXTS, cases
from xl_fatigue import CellError
from xl_fatigue.formula.library import BUILTINS
from xl_fatigue.headless import recalculate, save
from xl_fatigue.making.creating import write_filled
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import MOST_ROWS

# One worker takes them all, since Formulon is compiled once in each process.
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("formulon")]
CHINESE, ENGLISH, GERMAN = "zh_CN", "en_US", "de_DE"
ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


class Reviewed:
    """An example's copy for reviewers, since Formulon has no add-in.

    Its tables are cut to a few spare rows: loading takes as long as there are formulas.
    """

    def __init__(self, template, folder):
        need(find_spec("formulon"), "Formulon")
        from formulon import Workbook

        example = replace(TEMPLATES[template].example(), rows=dict.fromkeys(MOST_ROWS, 12))
        write_filled(template, folder / "own.xlsx", example)
        save(recalculate(folder / "own.xlsx"), folder / "copy.xlsx", values_only=True)
        self.ours = recalculate(folder / "copy.xlsx")
        # The report measures text with LENB, which is LEN outside East Asia.
        with patch.dict(BUILTINS, LENB=BUILTINS["LEN"]):
            self.ours_elsewhere = recalculate(folder / "copy.xlsx")
        self.book = Workbook.load((folder / "copy.xlsx").read_bytes())
        self.sheets = [self.book.sheet_name(number) for number in range(self.book.sheet_count())]
        self.formulas = {
            (sheet, cell.row, cell.col): cell.formula
            for sheet in range(len(self.sheets))
            for cell in self.book.iter_cells(sheet)
            if cell.formula
        }
        self._spell_out_names()

    def _spell_out_names(self):
        """Formulon 0.18 is wrong about a name in ROW, and in MIN if its cell holds text."""
        names = {one.name: one.formula.removeprefix("=") for one in self.book.iter_defined_names()}

        def spelled_out(call):
            return re.sub(r"\b[a-z]\w*", lambda name: names.get(name[0], name[0]), call[0])

        for place, formula in self.formulas.items():
            if (changed := re.sub(r'\b(?:ROW|MIN|MAX)\([^()"]*', spelled_out, formula)) != formula:
                self.book.set_formula(*place, changed)

    def choose(self, region):
        self.book.set_excel_profile_id(f"win-365-{region}")
        self.book.recalc()
        assert self.first("decimal_point") == ("," if region == GERMAN else ".")

    def _value(self, place):
        value = self.book.get_value(*place)
        return value.to_python() if value.error_code is None else ERRORS[value.error_code]

    def _place(self, name):
        area = self.ours.places(name)[name]
        return self.sheets.index(area.sheet.name), area.top - 1, area.left - 1

    def first(self, name):
        return self._value(self._place(name))

    def type(self, name, entry):
        enter = {str: self.book.set_text, bool: self.book.set_bool}.get(type(entry), self.book.set_number)
        enter(*self._place(name), entry)
        self.book.recalc()

    def differences(self, region):
        self.choose(region)
        values, found = (self.ours if region == CHINESE else self.ours_elsewhere).values, {}
        assert len(self.formulas) == len(values)
        for sheet, row, column in self.formulas:
            cell = self.sheets[sheet], f"{get_column_letter(column + 1)}{row + 1}"
            ours, theirs = values[cell], self._value((sheet, row, column))
            if not is_same(ours, theirs, region):
                found[cell] = ours, theirs, self.formulas[sheet, row, column][:200]
        return found


def is_same(ours, theirs, region):
    if isinstance(ours, float):
        return isinstance(theirs, float) and theirs == pytest.approx(ours, rel=1e-9, abs=1e-12)
    if region == GERMAN and isinstance(ours, str) and isinstance(theirs, str):
        return ours.replace(",", ".") == theirs.replace(",", ".")
    return theirs == (ours.code if isinstance(ours, CellError) else ours)


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_formula_gives_our_value(template, tmp_path):
    copy = Reviewed(template, tmp_path)
    for region in [CHINESE, ENGLISH] + [GERMAN] * (template == "dfr_single"):
        assert not copy.differences(region), region


def test_what_is_typed_is_read_alike_in_every_region(tmp_path):
    copy = Reviewed("dfr_single", tmp_path)
    statuses = [(typed, "failed", "test_status", status) for typed, status in STATUSES]
    for region in (CHINESE, ENGLISH, GERMAN):
        copy.choose(region)
        for typed, entry, read, expected in [*(case for kind in TEXTS for case in cases(kind)), *statuses]:
            copy.type(f"in_{entry}", typed)
            assert copy.first(read) == expected, (region, entry, typed)
