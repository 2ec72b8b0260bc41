"""Redraw the manual's pictures. It needs LibreOffice, Xvfb, ImageMagick, pdftoppm and a Chinese font.

python -m tools.pictures
"""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from tests.libreoffice import Book, LibreOffice
from tests.published import CHEN_LAP, ROOT
from tools.screen import calc_window, screenshot
from xl_fatigue.importing.filling import imported
from xl_fatigue.making.creating import write_filled
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling

_CAMPAIGN = {"in_plan": "sequential", "in_material": "Al", "in_s_max": 105, "in_s_t": 1.3, "in_target": 100}
_RUNNING = {
    "in_ids": [f"LJ-{number}" for number in range(1, 7)],
    "in_lives": [*CHEN_LAP[:3], 120000, 0, 0],
    "in_failed": ["failed"] * 3 + ["running"] * 3,
    "in_expected": 106,
}
_DOUBTS_TAB, _REPORT_PAGE = 2, "4"
# The sheet and its tabs, without Calc's toolbars.
_SHEET = "1320x640+0+106"


def _pictured(folder: Path) -> dict[str, tuple[str, Filling, str]]:
    """Each picture's template, entries and language."""
    loads = np.random.default_rng(1).normal(70, 12, 600).round()
    (folder / "synthetic.csv").write_text("stress (MPa)\n" + "\n".join(map(str, loads)))
    examples = ("dfr_compare", "sn_curve", "detail_table", "eifs")
    return {
        "dfr_single": ("dfr_single", TEMPLATES["dfr_single"].example(), "en"),
        "dfr_single_zh": ("dfr_single", TEMPLATES["dfr_single"].example(), "zh"),
        "running": ("dfr_single", Filling(_CAMPAIGN | _RUNNING), "en"),
        "doubted": ("dfr_single", Filling(_CAMPAIGN | {"in_lives": CHEN_LAP * 2}), "en"),
        "detail_life": (
            "detail_life",
            imported("detail_life", [folder / "synthetic.csv"], example=True),
            "en",
        ),
        **{name: (name, TEMPLATES[name].example(), "en") for name in examples},
    }


def _take(office: LibreOffice, book: Book, sheet: int, picture: Path) -> None:
    screenshot(office, book, sheet, picture)
    subprocess.run(["mogrify", "-crop", _SHEET, "+repage", "-strip", picture], check=True)


def main() -> None:
    os.environ["XL_FATIGUE_LANG"] = "en"
    pictures = ROOT / "docs" / "pictures"
    with tempfile.TemporaryDirectory() as scratch, calc_window() as office:
        folder = Path(scratch)
        for name, (template, filling, lang) in _pictured(folder).items():
            write_filled(template, folder / f"{name}.xlsx", filling, lang)
            book = office.open(folder / f"{name}.xlsx")
            _take(office, book, 0, pictures / f"{name}.png")
            if name == "dfr_single":
                book.export_pdf(folder / "report.pdf")
            if name == "doubted":
                _take(office, book, _DOUBTS_TAB, pictures / "doubts.png")
            book.close()
        options = ["-png", "-singlefile", "-r", "100", "-f", _REPORT_PAGE, "-l", _REPORT_PAGE]
        subprocess.run(["pdftoppm", *options, folder / "report.pdf", pictures / "report"], check=True)


if __name__ == "__main__":
    main()
