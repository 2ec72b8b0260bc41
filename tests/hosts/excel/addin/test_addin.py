import dataclasses
import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest
from pyvbaanalysis import analyze_office_file
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from tests.hosts.excel.addin.simulated_excel import SimulatedExcel, sources
from xl_fatigue.cells.parameters import Parameter
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.addin.building import write_addin
from xl_fatigue.hosts.excel.addin.help_page import write_help
from xl_fatigue.hosts.excel.addin.vba_text import check_function_name, parameter_name
from xl_fatigue.hosts.excel.setup import source
from xl_fatigue.text import Text


def findings(path):
    return [
        (module, each.code, each.message)
        for module, found in analyze_office_file(path).items()
        for each in found
    ]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_vba_passes_analysis_and_fits_the_compiler(tmp_path, monkeypatch, language):
    monkeypatch.setenv("XL_FATIGUE_LANG", language)
    path = tmp_path / "xl_fatigue.xlam"
    write_addin(path)
    assert findings(path) == []
    for code in sources(path).values():
        assert code.isascii()
        assert max(map(len, code.splitlines())) < 1023
        assert not re.search(r"(.* _\r\n){25}", code)


def test_both_dlls_are_declared_at_the_pinned_version(addin):
    declared = re.findall(r'Lib "(xlwings.*?)"', sources(addin)["XlfBridge"])
    pin = next(line for line in source.requirements() if line.startswith("xlwings"))
    version = re.match(r"xlwings==([\d.]+)", pin)[1]
    assert declared == [f"xlwings64-{version}.dll", f"xlwings32-{version}.dll"]
    assert version == layout.XLWINGS_VERSION


def test_cells_can_call_our_functions_and_no_helper(addin):
    exposed = "".join(code for code in sources(addin).values() if "Option Private Module" not in code)
    assert re.findall(r"(?m)^(?:Public )?(?:Function|Sub) (\w+)", exposed) == list(FUNCTIONS)


@pytest.mark.parametrize(
    "name", ["N9595", "a1", "XFD1048576", "DFR95", "R", "RC", "R2C3", "C7", "Loop", "2X"]
)
def test_a_name_that_excel_would_not_call_is_refused(name, tmp_path, monkeypatch):
    monkeypatch.setitem(FUNCTIONS, name, dataclasses.replace(FUNCTIONS["N95_95"], name=name))
    with pytest.raises(ValueError, match=name):
        write_addin(tmp_path / "xl_fatigue.xlam")
    assert list(tmp_path.iterdir()) == []


def test_names_just_off_the_sheet_are_not_addresses():
    assert [check_function_name(name) for name in ("XFE1", "A1048577", "N95_95", "EIFS95")] == [None] * 4


def test_every_reserved_word_is_renamed():
    assert [word for word in RESERVED_IDENTIFIERS if parameter_name(word, "F") == word] == []


@pytest.mark.slow
def test_a_function_added_later_is_wrapped_and_described(tmp_path, monkeypatch):
    long_help = Text('σ "quoted" \\0041 疲劳 ' * 12, "")
    added = dataclasses.replace(
        FUNCTIONS["LIFE_SR"],
        name="LATER",
        help=long_help,
        parameters=tuple(Parameter(name, Text(name, name)) for name in ("type", "end", "later")),
    )
    monkeypatch.setitem(FUNCTIONS, "LATER", added)
    path = tmp_path / "xl_fatigue.xlam"
    write_addin(path)
    assert findings(path) == []
    excel = SimulatedExcel(path)
    excel.call("LATER", 1, None, "x")
    assert excel.python.requests == [("call", "LATER", 1.0, None, "x")]
    excel.app.run("XlfDescribeFunctions")
    assert excel.calls["MacroOptions"][-1]["Description"] == long_help.en


def test_the_wizard_gets_help_once_a_workbook_is_visible(tmp_path, monkeypatch):
    monkeypatch.setenv("XL_FATIGUE_LANG", "zh")
    write_addin(tmp_path / "xl_fatigue.xlam")
    excel = SimulatedExcel(tmp_path / "xl_fatigue.xlam")
    excel.application.active_book = None
    excel.event("Workbook_Open")
    excel.idle()
    assert not excel.calls["MacroOptions"]
    for _ in range(2):
        excel.app.activate_workbook(excel.book)
        excel.event("host_WorkbookActivate", excel.book)
        excel.idle()
    for options, function in zip(excel.calls["MacroOptions"], FUNCTIONS.values(), strict=True):
        assert options["Macro"] == f"'xl_fatigue.xlam'!{function.name}"
        assert options["Description"] == function.help.zh
        notes = options["ArgumentDescriptions"].items if function.parameters else []
        assert [note.removeprefix("可选。") for note in notes] == [
            each.help.zh for each in function.parameters
        ]
    assert excel.python.activations == []


def test_the_package_holds_the_ribbon_and_its_callbacks(addin):
    with zipfile.ZipFile(addin) as package:
        relationships = {
            each.get("Type"): each for each in ElementTree.fromstring(package.read("_rels/.rels"))
        }
        part = relationships["http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"]
        ribbon = ElementTree.fromstring(package.read(part.get("Target")))
        assert b"addin.macroEnabled" in package.read("[Content_Types].xml")
    assert ribbon.tag == "{http://schemas.microsoft.com/office/2009/07/customui}customUI"
    identities = [each.get("id") for each in ribbon.iterfind(".//*[@id]")]
    assert len(set(identities)) == len(identities)
    actions = {each.get("onAction") for each in ribbon.iterfind(".//*[@onAction]")}
    assert actions == set(re.findall(r"Public Sub (\w+)\(control As", sources(addin)["XlfRibbon"]))
    tags = {each.get("tag") for each in ribbon.iterfind(".//*[@tag]")}
    assert tags >= {"dfr_single blank", "eifs example", "self_test example"}


def test_the_help_page_covers_every_function_and_needs_no_network(tmp_path):
    write_help(tmp_path / "help.html")
    page = (tmp_path / "help.html").read_text("utf-8")
    assert re.findall(r'<h3 id="(\w+)"', page) == list(FUNCTIONS)
    assert "N95_95(lives, material, [s_t], [failed], [s_c], [s_r])" in page
    assert "//" not in page


def test_the_command_overwrites_only_with_force(tmp_path):
    def run(*arguments):
        return subprocess.run([sys.executable, "-m", "xl_fatigue", "addin", *arguments], capture_output=True)

    path = tmp_path / "疲劳.xlam"
    path.write_text("mine")
    assert (run(path).returncode, path.read_text()) == (2, "mine")
    assert run(tmp_path / "wrong.xlsx").returncode == 2
    assert run(path, "--force").returncode == 0
    assert "XlfFunctions" in sources(path)
    assert list(tmp_path.iterdir()) == [path]
