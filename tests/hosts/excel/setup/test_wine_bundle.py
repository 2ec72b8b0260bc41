"""The offline bundle, from building to uninstalling. Each test leaves the installation working."""

import json
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from pyopenvba.interpreter._values import VBAArray

from tests.hosts.excel.addin.simulated_excel import SimulatedExcel
from tests.hosts.excel.known import BETA, DIV0, LIVES, NA, NAME, NUM, SPILL, VALUE, expected
from tests.hosts.excel.setup import windows_files
from xl_fatigue.cells.registry import FUNCTIONS

pytestmark = [pytest.mark.wine, pytest.mark.xdist_group("wine_bundle")]
WPS_ADDINS = r"HKCU\Software\kingsoft\office\6.0\et\LoadMacros"


@pytest.fixture(scope="module")
def bundle(pc, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("bundle")
    windows_files.write_embeddable(scratch / "embed.zip")
    command = [sys.executable, "-m", "xl_fatigue", "bundle", scratch / "embed.zip", scratch / "bundle.zip"]
    subprocess.run(command, check=True, env=windows_files.only_from(windows_files.wheel_folder()))
    folder = pc.drive / "下载 A&B (1)"
    shutil.unpack_archive(scratch / "bundle.zip", folder)
    shutil.rmtree(scratch)
    return folder


@pytest.fixture(scope="module")
def installed(pc, bundle):
    code, said = pc.double_click(bundle / "install.bat")
    assert code == 0 and "self-check passed" in said, said
    yield
    shutil.rmtree(pc.home, ignore_errors=True)
    pc.addin.unlink(missing_ok=True)


@pytest.fixture
def open_excel(pc, bundle, installed):
    return lambda: pc.excel(bundle / "python" / "python.exe")


@contextmanager
def changed(path, content):
    """None deletes the file."""
    original = path.read_bytes()
    path.unlink() if content is None else path.write_bytes(content)
    try:
        yield
    finally:
        path.write_bytes(original)


def calculates(excel):
    return excel.call("LIFE_BETA", excel.fill("A1", LIVES), "Al") == BETA


def created(excel, path):
    return excel.app.run("XlfAsk", VBAArray([(0, 3)], items=["create", "dfr_single", path, True]))


def test_every_wheel_has_its_licence(bundle):
    names = {wheel.name.partition("-")[0].lower() for wheel in (bundle / "wheels").glob("*.whl")}
    licensed = {
        each.name.lower().replace("-", "_") for each in (bundle / "licences").iterdir() if each.is_dir()
    }
    assert all(len(list(each.rglob("*"))) > 2 for each in (bundle / "licences").glob("*/"))
    assert licensed == names >= {"xlwings", "pywin32", "numpy", "scipy", "rainflow"}
    assert "BSD" in next(bundle.glob("licences/xlwings/*/LICENSE.txt")).read_text()


def test_the_vba_and_the_real_dll_give_every_known_answer(open_excel):
    with open_excel() as excel:
        assert excel.python.code_page == 936
        for function in FUNCTIONS.values():
            assert excel.call_example(function) == expected(function.example), (function.name, excel.messages)


def test_errors_dates_blanks_and_chinese_cross_com_unharmed(addin, open_excel):
    def results(excel):
        block = excel.fill("A1", [[150, None, "１５０ MPa"], [True, 45000, 0.5]])
        excel.range("B2").vba_set("NumberFormat", "yyyy-mm-dd")
        excel.range("C2").vba_set("NumberFormat", "hh:mm")
        calls = [
            *(
                ("LIFE_BETA", VBAArray([(1, 2), (1, 1)], items=[1e5, error]), "Al")
                for error in (NA, DIV0, SPILL)
            ),
            ("LIFE_BETA", excel.range("F:F"), "铝合金"),
            ("LIFE_SR", "Al", 1.5),
            ("DFR_LIFE", 150, block, 0.06, "铝合金"),
            ("DFR_LIFE", 150, VBAArray([(1, 2)], items=[150.0, 150.0]), 0.06, "Al"),
            ("LIFE_BETA", excel.range("A1:A2,C1:C2"), "Al"),
        ]
        return [excel.call(*call) for call in calls], [excel.call("XLF_WHY", *call) for call in calls]

    with open_excel() as excel:
        values, reasons = results(excel)
        assert "铝铝" in excel.call("XLF_WHY", "LIFE_SR", "铝铝")
    life = pytest.approx(1e5)
    assert values == [NA, DIV0, VALUE, NA, NUM, [[life, "", life], [VALUE] * 3], [[life, life]], VALUE]
    assert reasons == results(SimulatedExcel(addin))[1]


def test_the_ribbon_and_the_commands_work_from_the_installation(pc, open_excel):
    with open_excel() as excel:
        assert created(excel, "C:\\试验 1") == "C:\\试验 1.xlsx"
    code, said = pc.double_click(pc.home / "xl-fatigue.bat", "calc", "C:\\试验 1.xlsx")
    assert code == 0 and "102.2" in said, said
    assert "DFR_SINGLE" in (pc.home / "runtime" / "help.html").read_text("utf-8")


def test_xlwings_own_importer_and_call_path(pc, installed):
    python = pc.home / "runtime" / "Scripts" / "python.exe"
    code, said = pc.run(python, "-I", Path(__file__).with_name("udfs_client.py"))
    assert code == 0, said
    found = json.loads(said.splitlines()[-1])
    signatures = dict(re.findall(r"(?m)^Function (\w+)\((.*)\)", found["vba"]))
    assert signatures.keys() == FUNCTIONS.keys()
    assert signatures["DFR_BLOCKS"].endswith("Optional limit, Optional arg_scale")
    for name, function in FUNCTIONS.items():
        wanted = expected(function.example)
        assert found["results"][name] == (wanted if isinstance(wanted, list) else [[wanted]]), name
    assert [text.split()[0] for [[text]] in found["errors"]] == ["#DIV/0!", "#VALUE!"]


def test_xlwings_macro_files_are_left_out(pc, installed):
    files = {file.suffix for file in pc.home.glob("runtime/Scripts/Lib/site-packages/xlwings/**/*")}
    assert ".py" in files and not files & {".xlsm", ".xlam", ".bas", ".cls"}


def test_a_killed_python_comes_back(pc, open_excel):
    with open_excel() as excel:
        assert calculates(excel)
        assert pc.run("taskkill", "/f", "/im", "pythonw.exe")[0] == 0
        assert (calculates(excel), excel.messages) == (True, [])


@pytest.mark.parametrize(
    ("file", "content", "in_excel", "by_doctor"),
    [
        ("xlwings64-0.37.8.dll", None, "Cannot load", "xlwings64-0.37.8.dll is missing"),
        ("Scripts/Lib/site-packages/pythoncom.py", b"import gone", "process exited", "pywin32"),
        (
            "Scripts/Lib/site-packages/xl_fatigue/cells/registry.py",
            b"raise OSError('damaged')",
            "Automation error",
            "damaged",
        ),
    ],
)
def test_a_broken_installation_is_told_once_and_diagnosed(pc, open_excel, file, content, in_excel, by_doctor):
    with changed(pc.home / "runtime" / file, content):
        with open_excel() as excel:
            assert [excel.call("LIFE_SR", "Al") for _ in range(3)] == [NAME] * 3
            [message] = excel.messages
            assert in_excel in message
        code, said = pc.double_click(pc.home / "doctor.bat")
    assert code == 1 and by_doctor in said, said


def test_the_doctor_names_another_xlwings(pc, installed):
    [metadata] = pc.home.glob("runtime/Scripts/Lib/site-packages/xlwings-*/METADATA")
    with changed(metadata, b"Name: xlwings\nVersion: 0.30.1\n"):
        code, said = pc.double_click(pc.home / "doctor.bat")
    assert code == 1 and "0.30.1 is installed" in said, said


def test_the_doctor_reads_the_registry_and_speaks_chinese(pc, installed):
    key = r"HKCU\Software\Microsoft\Office\16.0\Excel\Security"
    pc.set_registry(key, "DisableAllAddins", "1", "REG_DWORD")
    try:
        code, said = pc.double_click(pc.home / "doctor.bat", XL_FATIGUE_LANG="")
    finally:
        pc.set_registry(key, "DisableAllAddins", "0", "REG_DWORD")
    assert code == 1 and "禁用所有应用程序加载项" in said, said


@pytest.mark.parametrize("name", ["EXCEL.EXE", "et.exe"])
def test_nothing_changes_while_excel_or_wps_is_open(pc, bundle, installed, name):
    program = shutil.copy(bundle / "python" / "python.exe", bundle / "python" / name)
    with pc.excel(program):
        outcomes = [pc.double_click(bundle / "install.bat"), pc.double_click(pc.home / "uninstall.bat")]
    program.unlink()
    assert [(code, "Excel is open" in said) for code, said in outcomes] == [(2, True)] * 2, outcomes
    assert pc.addin.exists()


def test_an_upgrade_that_calculates_wrongly_leaves_the_working_installation(pc, bundle, open_excel):
    door = bundle / "xl_fatigue" / "cells" / "calling.py"
    wrong = b"\ncall = lambda name, *cells, right=call: 1.0 if name == 'LIFE_SR' else right(name, *cells)\n"
    before = sorted(pc.home.iterdir()), pc.addin.stat().st_mtime_ns
    with changed(door, door.read_bytes() + wrong):
        code, said = pc.double_click(bundle / "install.bat")
    assert code == 2 and "LIFE_SR gives [1.0]" in said, said
    assert (sorted(pc.home.iterdir()), pc.addin.stat().st_mtime_ns) == before
    with open_excel() as excel:
        assert calculates(excel)


def test_a_second_install_upgrades_even_where_the_code_page_lacks_the_users_name(pc, bundle, open_excel):
    pc.environment["LC_ALL"] = "en_US.UTF-8"
    try:
        with changed(bundle / "xl_fatigue" / "version.py", b'__version__ = "99.0"\n'):
            code, said = pc.double_click(bundle / "install.bat")
        assert code == 0, said
        with open_excel() as excel:
            assert excel.python.code_page == 1252
            assert excel.call("XLF_VERSION") == "99.0"
            assert created(excel, "C:\\试验 2") == "C:\\试验 2.xlsx"
    finally:
        pc.environment["LC_ALL"] = "zh_CN.UTF-8"
    assert {each.name for each in pc.home.iterdir()} == {
        "runtime",
        "xl-fatigue.bat",
        "doctor.bat",
        "uninstall.bat",
    }


def test_install_from_the_installation_repairs_the_addin_and_registers_it_for_wps(pc, installed):
    pc.addin.unlink()
    code, said = pc.double_click(pc.home / "xl-fatigue.bat", "install", "--wps")
    assert code == 0 and pc.addin.exists() and "untried" in said, said
    assert re.search(r"XLSTART\\xl_fatigue.xlam\s+REG_SZ\s+1", pc.run("reg", "query", WPS_ADDINS)[1])


def test_uninstalling_removes_all_of_ours_and_nothing_else(pc, installed):
    theirs = pc.addin.with_name("PERSONAL.XLSB")
    theirs.touch()
    pc.set_registry(WPS_ADDINS, "theirs.xlam", "1")
    code, said = pc.double_click(pc.home / "uninstall.bat")
    assert code == 0 and "is uninstalled" in said, said
    # Wine keeps a running batch file open, so the emptied folder itself may stay.
    assert [path for path in pc.profile.rglob("*fatigue*") if path != pc.home] == []
    assert list(pc.home.glob("*")) == []
    assert theirs.exists()
    assert re.findall(r"\w+\.xlam", pc.run("reg", "query", WPS_ADDINS)[1]) == ["theirs.xlam"]
