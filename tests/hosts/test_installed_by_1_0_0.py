"""What release 1.0.0 installed or documented goes on calculating with today's package."""

import io
import json
import os
import re
import subprocess
import sys
import tarfile

import pytest

from tests.books import CHEN_DFR, LIVES, write_book
from tests.hosts.excel import known
from tests.hosts.excel.addin.simulated_excel import SimulatedExcel
from tests.libreoffice import LibreOffice
from tests.needs import need
from tests.published import ROOT
from xl_fatigue.headless import evaluate

RELEASE = "747aa5c"
# In place of xlwings, which needs Windows: it imports the module that the add-in names, and calls it.
XLWINGS = """
import importlib
arg = ret = lambda *options: lambda function: function
def serve(clsid):
    print(getattr(importlib.import_module({0!r}), {1!r})("call", "LIFE_SR", "Ti")[3], flush=True)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    archive = subprocess.run(
        ["git", "archive", RELEASE, "xl_fatigue", "docs/functions.md"], cwd=ROOT, capture_output=True
    )
    need(archive.returncode == 0, "A git checkout with its history")
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


@pytest.fixture
def released(folder):
    """Runs Python with the released package in place of today's."""
    return lambda code, *given: subprocess.check_output([sys.executable, "-c", code, *given], cwd=folder)


def near(value):
    if isinstance(value, list):
        return [near(part) for part in value]
    return value if isinstance(value, str) else pytest.approx(value, rel=1e-12)


def test_the_examples_of_its_reference(folder, released):
    formulas = re.findall(r"(?m)^=(?!XLF_VERSION).*", (folder / "docs" / "functions.md").read_text("utf-8"))
    code = "import sys, json, xl_fatigue.hosts.headless as h\n"
    code += "print(json.dumps([*map(h.evaluate, sys.argv[1:])]))"
    assert len(formulas) == 42
    for formula, then in zip(formulas, json.loads(released(code, *formulas)), strict=True):
        if formula.startswith("=EIFS_CHECK("):
            # Its example has two readings of each crack, which now draw a doubt.
            assert then == "OK" and evaluate(formula).startswith("b = 1 was assumed")
        else:
            assert evaluate(formula) == near(then), formula


@pytest.mark.libreoffice
def test_its_libreoffice_module(released, tmp_path):
    with LibreOffice(with_functions=False, profile=tmp_path / "profile"):
        pass
    released(
        "import sys, pathlib, xl_fatigue.hosts.calc as c; c.install(pathlib.Path(sys.argv[1]))",
        tmp_path / "profile",
    )
    assert "hosts.calc.worker" in next(tmp_path.rglob("xl_fatigue_bridge.py")).read_text("utf-8")
    path = write_book(tmp_path / "book.xlsx", LIVES | {"B1": '=DFR_SINGLE(A1:A6,105,0.06,"Al",1.3)'})
    with LibreOffice(with_functions=False, profile=tmp_path / "profile") as office:
        book = office.open(path)
        book.recalculate()
        assert book.get("Data!B1") == pytest.approx(CHEN_DFR)


def test_its_add_in(released, tmp_path):
    code = "import sys, pathlib, xl_fatigue.hosts.excel.addin as a; a.write_addin(pathlib.Path(sys.argv[1]))"
    released(code, tmp_path / "xl_fatigue.xlam")
    excel = SimulatedExcel(tmp_path / "xl_fatigue.xlam")
    assert excel.call("LIFE_BETA", excel.fill("A1", known.LIVES), "Al") == known.BETA
    module = re.search(r"-m (\S+)", excel.python.activations[0][0])[1]
    (tmp_path / "xlwings.py").write_text(XLWINGS.format("xl_fatigue.hosts.excel.server", "answer"))
    served = subprocess.run(
        [sys.executable, "-m", module, "{class}"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
    )
    assert float(served.stdout) == pytest.approx(2.69140963)
