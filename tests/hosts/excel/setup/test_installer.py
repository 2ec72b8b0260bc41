"""The parts of installing that need no Windows: switching runtimes, unpacking, and reading settings."""

import importlib
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import pytest

from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.setup import doctor, installer, runtime, source, windows, wps
from xl_fatigue.hosts.excel.setup.office_settings import office_problems
from xl_fatigue.text import Refusal


@pytest.fixture(autouse=True)
def profile(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Local"))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def test_install_bat_is_ascii_with_crlf():
    content = source.install_bat().read_bytes()
    assert content.isascii()
    assert content.count(b"\n") == content.count(b"\r\n") > 0


def test_the_installer_needs_only_the_standard_library():
    code = (
        f"import sys; sys.path.insert(0, {str(source.ROOT)!r}); import xl_fatigue.hosts.excel.setup.installer"
    )
    assert subprocess.run([sys.executable, "-I", "-S", "-c", code]).returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="it would install")
def test_elsewhere_install_points_to_calc():
    refused = subprocess.run([sys.executable, "-m", "xl_fatigue", "install"], capture_output=True, text=True)
    assert refused.returncode == 2 and "--calc" in refused.stderr


@pytest.mark.parametrize("serving", ["print(clsid, flush=True)", "print(clsid, flush=True); 1 / 0"])
def test_the_server_never_runs_the_exit_handler_with_which_xlwings_kills_excel(tmp_path, serving):
    write(
        tmp_path / "xlwings.py", f"import atexit\natexit.register(print, 'kill')\ndef serve(clsid): {serving}"
    )
    command = [sys.executable, "-m", "xl_fatigue.hosts.excel.serve", "{class}"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout == "{class}\n"


def test_the_old_runtime_comes_back_if_the_addin_cannot_be_replaced():
    working = write(layout.runtime() / layout.ADDIN_NAME, "old")
    new, old = layout.home() / "runtime.new", layout.home() / "runtime.old"
    write(new / layout.ADDIN_NAME, "new")
    layout.addin().mkdir(parents=True)
    with pytest.raises(Refusal, match="Cannot write"):
        installer.switch(new, old)
    assert working.read_text() == "old"

    layout.addin().rmdir()
    installer.switch(new, old)
    assert working.read_text() == layout.addin().read_text() == "new"
    assert list(layout.home().iterdir()) == [layout.runtime()]


def test_a_wheel_damaged_on_the_way_is_named(tmp_path):
    wheel = write(tmp_path / "bundle" / "wheels" / "numpy.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("numpy/__init__.py", "")
    write(wheel.with_name("SHA256SUMS"), f"{runtime.checksum(wheel)}  numpy.whl\n")
    assert (runtime.from_bundle(tmp_path / "bundle", tmp_path / "good") / "numpy" / "__init__.py").exists()
    wheel.write_bytes(wheel.read_bytes()[:-1])
    with pytest.raises(Refusal, match=r"numpy\.whl is missing or damaged"):
        runtime.from_bundle(tmp_path / "bundle", tmp_path / "bad")


def test_a_copied_package_knows_what_it_needs_and_has_install_bat(tmp_path):
    source.copy_package(tmp_path / "site")
    code = "from xl_fatigue.hosts.excel.setup.source import *; print(requirements(), install_bat())"
    said = subprocess.check_output([sys.executable, "-S", "-c", code], cwd=tmp_path / "site", text=True)
    assert said.startswith(f"{source.requirements()} {tmp_path / 'site'}")


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (None, "Cannot read"),
        ({"python.exe": b"", "Lib/os.py": b""}, "not an embeddable"),
        ({"python310._pth": b"", "python.exe": b"PE\0\0\x64\x86", "pythonw.exe": b""}, "too old"),
        ({"python312._pth": b"", "python.exe": b"PE\0\0\x4c\x01", "pythonw.exe": b""}, "64-bit (x64)"),
        ({"python312._pth": b"", "python.exe": b"PE\0\0\x64\x86", "pythonw.exe": b""}, "pip could not"),
    ],
)
def test_a_bundle_that_cannot_be_made_gets_one_line_and_leaves_nothing(tmp_path, monkeypatch, files, cause):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    embeddable = write(tmp_path / "python.zip", "an installer, not a zip")
    if files:
        with zipfile.ZipFile(embeddable, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    command = [sys.executable, "-m", "xl_fatigue", "bundle", embeddable, tmp_path / "out.zip"]
    refused = subprocess.run(command, capture_output=True, text=True)
    [line] = refused.stderr.splitlines()
    assert refused.returncode == 2 and cause in line
    assert list(tmp_path.iterdir()) == [embeddable]


EXCEL = ("machine", r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe")
DEFENDER = r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
CHILDREN = {("machine", rf"{DEFENDER}\Rules"): {"d4f940ab-401b-4efc-aadc-ad5f3c50688a": "1"}}
INTUNE = ("machine", r"Software\Policies\Microsoft\Windows Defender\Policy Manager")
WPS = {("user", r"Software\kingsoft\office\6.0\common"): {"installroot": r"C:\WPS"}}
OWN, POLICY = r"Software\Microsoft\Office\16.0", r"Software\Policies\Microsoft\Office\16.0"


@pytest.fixture
def registry(monkeypatch):
    keys = {EXCEL: {"": r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"}}
    monkeypatch.setattr(windows, "registry_values", lambda *key: keys.get(key, {}))
    return keys


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({EXCEL: {}}, "WPS"),
        (
            {INTUNE: {"asrrules": "other=2|D4F940AB-401B-4EFC-AADC-AD5F3C50688A=1"}},
            "child",
        ),
        ({EXCEL: {"": r"C:\Program Files\WindowsApps\Microsoft.Office\EXCEL.EXE"}}, "Microsoft Store"),
        (CHILDREN, "child processes"),
        ({("machine", rf"{DEFENDER}\Rules"): {"92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "1"}}, "Win32 API"),
        ({("machine", rf"{POLICY}\Common"): {"vbaoff": 1}}, "VBA is switched off"),
        ({("user", rf"{OWN}\Excel\Security"): {"requireaddinsig": 1}}, "signed"),
        ({("user", rf"{POLICY}\Excel\Security\Trusted Locations"): {"alllocationsdisabled": 1}}, "Locations"),
        (
            {
                ("user", rf"{OWN}\Excel\Resiliency\DisabledItems"): {
                    "1": "c:\\XL_fatigue.xlam".encode("utf-16-le")
                }
            },
            "Disabled Items",
        ),
    ],
)
def test_the_doctor_names_each_setting(registry, settings, cause):
    assert office_problems() == []
    registry.update(settings)
    [problem] = office_problems()
    assert cause in problem.en


@pytest.mark.parametrize("settings", [WPS | {EXCEL: {}}, {EXCEL: {"": r"C:\WPS Office\office6\et.exe"}}])
def test_the_doctor_accepts_a_pc_with_only_wps(registry, settings):
    registry.update(settings)
    assert office_problems() == []


@pytest.mark.parametrize(
    ("at_a_console", "answer", "registered"), [(True, "Y", 1), (True, "", 0), (False, "y", 0)]
)
def test_the_installer_offers_wps(registry, monkeypatch, at_a_console, answer, registered):
    said, written = [], []
    registry.update(WPS)
    monkeypatch.setattr(windows, "set_user_value", lambda *value: written.append(value))
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: at_a_console))
    monkeypatch.setattr("builtins.input", lambda question: answer)
    wps.offer(said.append, wanted=False)
    assert "untried" in said[0].en and len(written) == registered


def test_udfs_say_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlwings", None)
    with pytest.raises(ModuleNotFoundError, match="pip install xlwings"):
        importlib.import_module("xl_fatigue.udfs")


def test_the_doctor_accepts_an_exemption_and_a_policy_that_overrides(registry):
    registry.update(CHILDREN)
    registry["machine", rf"{DEFENDER}\ASROnlyExclusions"] = {str(layout.home()).lower(): "0"}
    registry["user", rf"{OWN}\Excel\Security"] = {"disablealladdins": 1}
    registry["user", rf"{POLICY}\Excel\Security"] = {"disablealladdins": 0}
    assert office_problems() == []


def test_the_doctor_names_a_foreign_a_blocked_and_a_second_addin():
    assert "not installed" in doctor.diagnose()[0].en
    write(layout.runtime() / layout.ADDIN_NAME, "1.1")
    write(layout.addin(), "1.1")
    assert list(doctor.addin_problems()) == []
    write(layout.addin(), "1.0")
    write(layout.addin().with_name("xl_fatigue.xlam:Zone.Identifier"))
    write(layout.addin().with_name("xl_fatigue (2).xlam"))
    other, blocked, second = (problem.en for problem in doctor.addin_problems())
    assert "not the add-in" in other and "Unblock" in blocked and "second copy" in second


@pytest.mark.parametrize(
    ("base", "cause"),
    [(r"C:\Program Files\WindowsApps\Python.3.12", "Microsoft Store"), (r"C:\Gone", "no longer exists")],
)
def test_the_doctor_names_an_unusable_base_python(base, cause):
    for name in ("Scripts/python.exe", "Scripts/pythonw.exe", "xlwings32-0.37.8.dll", "xlwings64-0.37.8.dll"):
        write(layout.runtime() / name)
    write(layout.runtime() / "pyvenv.cfg", f"home = {base}\n")
    [problem] = doctor.runtime_problems(layout.runtime())
    assert cause in problem.en
