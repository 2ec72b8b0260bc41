"""Every kind of file that we write, against Microsoft's Open XML SDK and Excel's own limits."""

import json
import re
import subprocess
import sys
import zipfile
from html import unescape
from pathlib import Path

import pytest

from tests.needs import need
from tests.published import ROOT
from xl_fatigue.headless import recalculate, save
from xl_fatigue.hosts.excel.addin.building import write_addin
from xl_fatigue.making.creating import create
from xl_fatigue.making.upgrading import upgrade

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("schema")]
# .ci/run puts it there.
VALIDATOR = Path(sys.prefix, "validator", "node_modules", ".bin", "ooxml-validator")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    write_addin(folder / "xl_fatigue.xlam")
    long = '很长的 "标题" ' * 40
    (folder / "data.csv").write_text(
        f"Title\ncycles,x{long},remarks\n1000,5,=1\n2000,6,{long}\n", encoding="utf-8"
    )
    create("dfr_single", folder / "imported.xlsx", data=[folder / "data.csv"])
    upgrade(
        ROOT / "tests" / "workbooks" / "released" / "format_1" / "dfr_two_point.xlsx",
        folder / "upgraded.xlsx",
    )
    calculation = recalculate(ROOT / "templates" / "examples" / "eifs.xlsx")
    save(calculation, folder / "recalculated.xlsx")
    save(calculation, folder / "values.xlsx", values_only=True)
    return [*folder.glob("*.xl*"), *(ROOT / "templates").rglob("*.xlsx")]


def faults(path):
    said = subprocess.run([VALIDATOR, path, "--officeVersion", "Office2016"], capture_output=True, text=True)
    return json.loads(said.stdout)["errors"]


def test_the_open_xml_sdk_accepts_them_and_not_a_spoilt_one(files, tmp_path):
    need(VALIDATOR.exists(), "ooxml-validator")
    # The one-language workbooks differ from the bilingual ones only in their words.
    chosen = [path for path in files if not {"zh", "en"} & set(path.parts[-3:]) or path.stem == "dfr_single"]
    assert {path: found for path in chosen if (found := faults(path))} == {}
    with (
        zipfile.ZipFile(ROOT / "templates" / "self_test.xlsx") as good,
        zipfile.ZipFile(tmp_path / "bad.xlsx", "w") as bad,
    ):
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(b"<sheetData>", b"<nonsense/><sheetData>"))
    assert faults(tmp_path / "bad.xlsx")


def test_they_keep_to_the_limits_of_excel(files):
    for path in files:
        with zipfile.ZipFile(path) as archive:
            xml = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))

        def found(pattern, xml=xml):
            return {unescape(text) for text in set(re.findall(pattern, xml))}

        for formula in found(r"<(?:f|formula\d?|definedName)(?: [^>]*)?>([^<]+)"):
            texts = re.findall(r'"((?:[^"]|"")*)"', formula)
            assert len(formula) <= 8192 and all(len(text.replace('""', '"')) <= 255 for text in texts), path
            assert formula.count("(") <= 64 or nesting(formula) <= 64, path
        assert all(len(text) <= 255 for text in found(r' (?:prompt|error|formatCode)="([^"]*)"')), path
        assert all(len(text) <= 255 for text in found(r"<oddFooter>([^<]*)")), path
        assert all(len(name) <= 31 for name in found(r'<sheet name="([^"]*)"')), path
        addresses = re.compile(r"[a-z]{1,3}\d+|(r\d*)?(c\d*)?", re.I)
        assert not list(filter(addresses.fullmatch, found(r'<definedName name="([^"]*)"'))), path
        assert max(map(float, found(r' ht="([^"]*)"')), default=0) <= 409.5, path


def nesting(formula):
    depth = deepest = 0
    for bracket in re.findall(r"[()]", re.sub(r'"[^"]*"', "", formula)):
        depth += 1 if bracket == "(" else -1
        deepest = max(depth, deepest)
    return deepest
