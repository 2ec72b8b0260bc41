import sys
from pathlib import Path

import pytest
import xlsxwriter

from tests.libreoffice import LibreOffice
from tests.needs import need
from xl_fatigue import CellError, __version__
from xl_fatigue.hosts import libreoffice
from xl_fatigue.hosts.libreoffice import profile as profiles
from xl_fatigue.hosts.libreoffice.profile import Profile, default_folder
from xl_fatigue.text import Refusal

LIST_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<library:library '
    'xmlns:library="http://openoffice.org/2000/library" library:name="Standard"'
)


def add_macro(place, module, source):
    (place.library / f"{module}.xba").write_text(
        '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="{module}" script:language="StarBasic">{source}</script:module>'
    )
    entry = f' <library:element library:name="{module}"/>\n</library:library>'
    place.module_list.write_text(place.module_list.read_text().replace("</library:library>", entry))


def contents(place):
    return {path: path.read_bytes() for path in place.folder.rglob("*") if path.is_file()}


@pytest.fixture
def place(tmp_path):
    place = Profile(tmp_path / "配置 & co")
    place.library.mkdir(parents=True)
    place.module_list.write_text(f"{LIST_HEAD}>\n</library:library>")
    add_macro(place, "Mine", "Function Twice(x)\nTwice = 2 * x\nEnd Function")
    return place


def test_installing_twice_and_uninstalling_leaves_every_file_as_it_was(place):
    before = contents(place)
    assert libreoffice.diagnose(place.folder) == []
    assert not libreoffice.uninstall(place.folder)
    assert "Ctrl+Shift+F9" in libreoffice.install(place.folder).en
    installed = contents(place)
    libreoffice.install(place.folder / "user")
    assert contents(place) == installed != before
    assert libreoffice.diagnose(place.folder) == []
    assert libreoffice.uninstall(place.folder)
    assert contents(place) == before


def test_a_library_with_no_modules(place):
    place.module_list.write_text(f"{LIST_HEAD}/>")
    libreoffice.install(place.folder)
    assert libreoffice.diagnose(place.folder) == []


@pytest.mark.parametrize(
    ("module", "source"),
    [("Old", "Public Function dfr_life(x)\nEnd Function"), ("XlFatigue", "Sub A\nEnd Sub")],
)
def test_a_macro_of_the_user_with_one_of_our_names_is_left_alone(place, module, source):
    add_macro(place, module, source)
    before = contents(place)
    with pytest.raises(Refusal, match="Rename your macro"):
        libreoffice.install(place.folder)
    assert not libreoffice.uninstall(place.folder)
    assert contents(place) == before


def test_a_damaged_list_is_not_touched(place):
    place.module_list.write_text(LIST_HEAD)
    before = contents(place)
    with pytest.raises(Refusal, match="damaged"):
        libreoffice.install(place.folder)
    assert contents(place) == before


def test_without_libreoffice(tmp_path, monkeypatch):
    monkeypatch.setattr(profiles, "find_soffice", lambda: None)
    with pytest.raises(Refusal, match="start it once"):
        libreoffice.install(tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("part", "old", "new", "problem"),
    [
        ("module_list", "XlFatigue", "Other", "script.xlb"),
        ("module", "LIFE_BETA", "LIFE_GAMMA", "XlFatigue.xba"),
        ("script", "TALL_ROWS", "ROWS", "xl_fatigue_bridge.py"),
        ("script", ascii(sys.executable), "'gone/python'", "gone/python"),
    ],
)
def test_each_fault_is_named_and_mended_by_installing(place, part, old, new, problem):
    libreoffice.install(place.folder)
    path = getattr(place, part)
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))
    (found,) = libreoffice.diagnose(place.folder)
    assert problem in found.en and problem in found.zh
    assert found.en.endswith(f'"{sys.executable}" -m xl_fatigue install --calc')
    libreoffice.install(place.folder)
    assert libreoffice.diagnose(place.folder) == []


def test_where_each_system_keeps_the_profile(monkeypatch):
    monkeypatch.setenv("APPDATA", "roaming")
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    assert default_folder("win32") == Path("roaming/LibreOffice/4")
    assert default_folder("darwin") == Path.home() / "Library/Application Support/LibreOffice/4"
    assert default_folder("linux") == Path.home() / ".config/libreoffice/4"


def calculate(place, tmp_path, *formulas):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as workbook:
        workbook.add_worksheet("S").write_row("A1", formulas)
    with LibreOffice(with_functions=False, profile=place.folder) as office:
        book = office.open(tmp_path / "book.xlsx")
        book.recalculate()
        return book.get("S!A1:B1")[0]


# In place of the bridge. An event is queued in the first call, as a key is while Python starts.
QUEUES_AN_EVENT = b"""
import uno, unohelper
from com.sun.star.awt import XCallback

class Event(unohelper.Base, XCallback):
    handled = False
    def notify(self, data):
        self.handled = True

def call(name, given):
    global event
    if given == ("queue",):
        event = Event()
        services = uno.getComponentContext().ServiceManager
        services.createInstance("com.sun.star.awt.AsyncCallback").addCallback(event, None)
        # Basic looks for events only once 5 ms have passed, and only every few steps.
        time.sleep(0.05)
        return ((1.0,) * 20,) * 20
    return "handled" if event.handled else "waits"
"""


@pytest.mark.libreoffice
def test_calc_handles_no_key_or_other_event_in_the_middle_of_a_formula(tmp_path):
    place = Profile(tmp_path / "profile")
    need(profiles.find_soffice(), "LibreOffice")
    libreoffice.install(place.folder)
    place.script.write_bytes(place.script.read_bytes() + QUEUES_AN_EVENT)
    assert calculate(place, tmp_path, '=SUM(LIFE_FIT("queue"))&LIFE_SR("ask")')[0] == "400waits"


@pytest.mark.libreoffice
@pytest.mark.slow
def test_the_users_macros_work_beside_ours_and_after_them(tmp_path):
    place = Profile(tmp_path / "配置 & co")
    with LibreOffice(with_functions=True, profile=place.folder):
        pass
    add_macro(place, "Mine", "Function Twice(x)\nTwice = 2 * x\nEnd Function")
    formulas = ("=TWICE(21)", "=XLF_VERSION()")
    assert calculate(place, tmp_path, *formulas) == [42, __version__]
    assert libreoffice.diagnose(place.folder) == []

    place.script.write_bytes(place.script.read_bytes() + b"WORKER_COMMAND = ['gone/python']\n")
    value, why = calculate(place, tmp_path, '=LIFE_SR("Al")', '=XLF_WHY("LIFE_SR","Al")')
    assert value == CellError("#VALUE!")
    assert why.endswith('"gone/python" -m xl_fatigue doctor')

    place.script.unlink()
    assert calculate(place, tmp_path, *formulas) == [42, CellError("#VALUE!")]

    libreoffice.uninstall(place.folder)
    assert calculate(place, tmp_path, *formulas) == [42, CellError("#NAME?")]
