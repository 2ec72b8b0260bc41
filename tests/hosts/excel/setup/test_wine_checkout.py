"""install.bat in a checkout, with a Python that the user has installed."""

import shutil

import pytest

from tests.hosts.excel.known import BETA, LIVES
from tests.hosts.excel.setup import windows_files
from xl_fatigue.hosts.excel.setup import source

pytestmark = [pytest.mark.wine, pytest.mark.xdist_group("wine_checkout")]


@pytest.fixture(scope="module")
def checkout(pc):
    folder = pc.drive / "源码 A&B"
    source.copy_tree(source.PACKAGE, folder / "xl_fatigue")
    source.copy_tree(source.ROOT / "templates", folder / "templates")
    for name in ("install.bat", "pyproject.toml"):
        shutil.copy(source.ROOT / name, folder)
    return folder


def test_it_says_when_python_is_missing(pc, checkout):
    code, said = pc.double_click(checkout / "install.bat")
    assert code == 2 and "No Python 3.11" in said, said


def test_it_says_when_run_from_inside_a_zip(pc, checkout):
    code, said = pc.double_click(shutil.copy(checkout / "install.bat", pc.drive / "install.bat"))
    assert code == 2 and "Extract the whole zip" in said, said


def test_it_installs_calculates_and_uninstalls(pc, checkout):
    python = pc.drive / "Python 311" / "python.exe"
    for name, content in windows_files.python_files(*windows_files.FULL).items():
        if "site-packages/" not in name:
            (python.parent / name).parent.mkdir(parents=True, exist_ok=True)
            (python.parent / name).write_bytes(content)
    shutil.copytree(windows_files.wheel_folder(), pc.drive / "wheels")
    variables = {
        "WINEPATH": pc.windows_path(python.parent),
        "PIP_NO_INDEX": "1",
        "PIP_FIND_LINKS": "C:\\wheels",
    }

    code, said = pc.double_click(checkout / "install.bat", **variables)
    assert code == 0 and "self-check passed" in said, said
    assert not list(pc.home.glob("runtime/Lib/site-packages/xlwings/**/*.xl*"))
    with pc.excel(python) as excel:
        assert excel.call("LIFE_BETA", excel.fill("A1", LIVES), "Al") == BETA

    (pc.home / "my results.xlsx").touch()
    code, said = pc.double_click(pc.home / "xl-fatigue.bat", "uninstall")
    assert code == 0, said
    assert [each.name for each in pc.home.iterdir()] == ["my results.xlsx"]
    assert not pc.addin.exists()
    shutil.rmtree(pc.home)
