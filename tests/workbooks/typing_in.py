"""Typing into a small blank template, headless. It is built once, and calculates only what is asked."""

import tempfile
from functools import cache
from pathlib import Path

import pytest

from xl_fatigue.cells.calling import examine
from xl_fatigue.formula.engine import Engine
from xl_fatigue.formula.sheet import Pending
from xl_fatigue.headless.calculation import Calculation
from xl_fatigue.headless.reader import read_book
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.xlsx.package import open_package

ROWS = {"specimens": 32, "spectrum": 12, "details": 6, "readings": 240}


@cache
def _blank(template, lang):
    if isinstance(template, Path):
        package = open_package(template)
    else:
        with tempfile.TemporaryDirectory() as folder:
            TEMPLATES[template].write(path := Path(folder, "blank.xlsx"), Filling(rows=ROWS), lang)
            package = open_package(path)
    book = read_book(package, lambda share: None)
    cells = {
        sheet: {k: dict(column) for k, column in sheet.columns.items()} for sheet in book.sheets.values()
    }
    return package, book, cells


def in_turn(names, template_of=str):
    """One worker takes all cases of a template, since it builds that once."""
    return [pytest.param(name, marks=pytest.mark.xdist_group(template_of(name))) for name in names]


class Typed:
    """Entries are named without in_, and results without out_. It lasts until its template is next used.

    `template` may be a workbook's path.
    """

    def __init__(self, template, entries, lang="en"):
        package, book, blank = _blank(template, lang)
        for sheet, columns in blank.items():
            sheet.columns = {k: dict(column) for k, column in columns.items()}
        for formula in book.formulas():
            formula.done, formula.failure = False, None
        book._grids.clear()
        self._engine = Engine(book)
        self.calculation = Calculation(package, self._engine)
        self.type(entries)

    def type(self, entries):
        """Only before a result has been asked for."""
        for name, entry in entries.items():
            area = self.area(f"in_{name}")
            cells = entry if isinstance(entry, list) else [entry]
            assert len(cells) <= area.height
            for row, cell in enumerate(cells, area.top):
                is_number = not isinstance(cell, str | bool | None)
                area.sheet.put(row, area.left, float(cell) if is_number else cell)

    def area(self, name):
        return self._engine.evaluate(self.calculation.book.names[None, name].tree, None)

    def named(self, name):
        while True:
            try:
                self._calculate(self.area(name))
                return self.calculation.named(name)
            except Pending as pending:
                self._calculate(pending.area)

    def _calculate(self, area):
        for formula in area.waiting():
            self._engine._calculate_with_precedents(formula, lambda: None)

    def __getitem__(self, result):
        return self.named(f"out_{result}")

    @property
    def doubts(self):
        """The names of those that are open."""
        self.named("doubt_open")
        found = {doubt.name for doubt in self.calculation._open_doubts()}
        assert len(found) == self["doubts"]
        return found

    def printed(self, *tabs):
        """The rows of text on these tabs."""
        self._engine.run(lambda share: None)
        assert not [problem for problem in self.calculation.problems if problem.cell != "xlf_problem"]
        sheets = [self.calculation.book.sheets[tab.lower()] for tab in tabs]
        rows = (
            [sheet.content(row, k) for k in range(1, sheet.last_column + 1)]
            for sheet in sheets
            for row in range(1, sheet.last_row + 1)
        )
        return [cells for row in rows if (cells := [cell for cell in row if cell not in (None, "", " ")])]


def _calls(template, e):
    """The calls with which a user would repeat the template in a sheet of their own."""
    material = [e["alpha"], e["s"], e["s_m0"]] if e.get("material") == "custom" else e.get("material")
    factors, s_t = (e.get("s_c"), e.get("s_r")), e.get("s_t")
    spectrum = (e.get("s_max"), e.get("s_min"), e.get("cycles"), material, e.get("frf"), e.get("limit"))
    if template == "dfr_single":
        load = (e.get("stresses", e["s_max"]), e.get("ratio", 0.06))
        name = (
            "DFR_SEQUENTIAL"
            if e.get("plan") == "sequential"
            else "DFR_POOLED"
            if "stresses" in e
            else "DFR_SINGLE"
        )
        return {
            "dfr": (
                name,
                e["lives"],
                *load,
                material,
                s_t,
                e.get("failed"),
                *factors[: 2 * (name == "DFR_SINGLE")],
            )
        }
    if template == "dfr_two_point":
        levels = (e["lives_1"], e["s_max_1"], e["lives_2"], e["s_max_2"])
        return {"dfr": ("DFR_TWO_POINT", *levels, material, s_t, None, e.get("failed_1"), e.get("failed_2"))}
    if template == "dfr_compare":
        groups = [
            cell for k in "12" for cell in (e[f"lives_{k}"], e[f"s_max_{k}"], e.get(f"ratio_{k}", 0.06))
        ]
        return {"ratio": ("DFR_COMPARE", *groups, material, s_t, e.get("failed_1"), e.get("failed_2"))}
    if template == "sn_curve":
        data = (e["lives"], e["stresses"], e.get("ratio", 0.06), material, s_t, e.get("failed"))
        life = {"life": ("SN_LIFE", e["at_stress"], data[2], *data)} if "at_stress" in e else {}
        return {"dfr": ("SN_DFR", *data), **life}
    if template == "detail_life":
        detail = ("DFR_DETAIL", e["base"], e.get("factor_a", 1), e.get("cutoff"))
        return {"dfr": detail, "margin": ("DFR_MARGIN", examine(*detail)[0], e["blocks"], *spectrum)}
    if template == "detail_table":
        details = [
            ("DFR_MARGIN", base, e["blocks"], *spectrum, scale)
            for base, scale in zip(e["bases"], e["scales"], strict=True)
        ]
        return {"margin": min(details, key=lambda cells: examine(*cells)[0])}
    if template == "dfr_strength":
        return {
            "dfrs": ("DFR_STRESS", e["dfr"], e["n0"], e["r0"], material),
            "at_crack": ("DFR_AT_CRACK", e["dfr"], e["a"], e["a0"], e["q"], e["slope"]),
        }
    readings = [e[name] for name in ("specimen", "stress", "t", "a")]
    reliability = e.get("reliability", 0.95) ** (1 / e.get("holes", 1))
    return {
        "eifs_95_95": ("EIFS_95_95", *readings, e["a_r"]),
        "a_r": ("EIFS_FIT", *readings, e["a_r"], e.get("x_u")),
        "life_bound": ("EIFS_LIFE_BOUND", *readings, e["repair_size"], e["design_stress"], reliability),
    }


def by_the_functions(template, entries):
    """Their results, by the template's names, and the names of their doubts."""
    answers = {name: examine(*cells) for name, cells in _calls(template, entries).items()}
    results = {
        name: result[0][0] if isinstance(result, list) else result for name, (result, _) in answers.items()
    }
    return results, {doubt.name for _, doubts in answers.values() for doubt in doubts}
