"""The installing page, typed as it is written, with a Python that the user has installed."""

import shutil

import pytest

from tests.hosts.excel.known import BETA, LIVES
from tests.hosts.excel.setup import installing_page, windows_files
from tests.hosts.excel.setup.mirror import serving
from xl_fatigue import __version__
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


@pytest.fixture(scope="module")
def python(pc):
    program = pc.drive / "Python 311" / "python.exe"
    for name, content in windows_files.python_files(*windows_files.FULL).items():
        if "site-packages/" not in name:
            (program.parent / name).parent.mkdir(parents=True, exist_ok=True)
            (program.parent / name).write_bytes(content)
    return program


def calculates(pc, python):
    with pc.excel(python) as excel:
        return excel.call("LIFE_BETA", excel.fill("A1", LIVES), "Al") == BETA


def test_it_says_when_python_is_missing(pc, checkout):
    code, said = pc.double_click(checkout / "install.bat")
    assert code == 2 and said.index("Looking for Python") < said.index("No Python 3.11"), said


def test_it_says_that_a_bundles_python_may_be_blocked(pc, checkout):
    (checkout / "python").mkdir()
    (checkout / "python" / "python.exe").write_bytes(b"Windows will not start this.")
    code, said = pc.double_click(checkout / "install.bat")
    shutil.rmtree(checkout / "python")
    assert code == 2 and "may be blocked" in said, said


def test_it_says_when_run_from_inside_a_zip(pc, checkout):
    code, said = pc.double_click(shutil.copy(checkout / "install.bat", pc.drive / "install.bat"))
    assert code == 2 and "Extract the whole zip" in said, said


def test_every_command_of_the_page_from_installing_to_a_colleagues_bundle(pc, checkout, python):
    version, by_mirror, by_proxy, bundle, wps, review = installing_page.commands("install.md")
    downloads = pc.profile / "下载"
    downloads.mkdir()
    on_path = {"WINEPATH": pc.windows_path(python.parent)}

    with serving(windows_files.wheel_folder()) as (address, fetched):
        by_mirror[0] = by_mirror[0].replace("https://mirror.example.com", address)
        by_proxy[0] = by_proxy[0].replace("http://proxy.example.com:8080", address)
        code, said = pc.type_in(checkout, by_mirror, **on_path)
        assert code == 0 and "self-check passed" in said, said
        assert "/simple/scipy/" in fetched
        # A proxy is asked for whole addresses.
        code, said = pc.type_in(checkout, by_proxy, PIP_INDEX_URL=f"{address}/simple", **on_path)
        assert code == 0 and f"{address}/simple/scipy/" in fetched, said
        assert not list(pc.home.glob("runtime/Lib/site-packages/xlwings/**/*.xl*"))
        assert calculates(pc, python)

        windows_files.write_embeddable(downloads / "python-3.11.9-embed-amd64.zip")
        code, said = pc.type_in(downloads, [by_mirror[0], *bundle])
        assert code == 0 and "Wrote xl_fatigue-offline.zip" in said, said

    for lines, answer in ((version, __version__), (review, "Wrote review.xlam"), (wps, "Registered for WPS")):
        code, said = pc.type_in(downloads, lines)
        assert code == 0 and answer in said, said

    (pc.home / "my results.xlsx").touch()
    code, said = pc.double_click(pc.home / "xl-fatigue.bat", "uninstall")
    assert code == 0, said
    assert [each.name for each in pc.home.iterdir()] == ["my results.xlsx"]
    assert not pc.addin.exists()
    shutil.rmtree(pc.home)

    # Now as the PC with no network, and no Python on its PATH.
    shutil.unpack_archive(downloads / "xl_fatigue-offline.zip", downloads / "offline")
    code, said = pc.type_in(downloads / "offline", ["install.bat < nul"])
    assert code == 0 and calculates(pc, python), said
    shutil.rmtree(pc.home)
    shutil.rmtree(downloads)
    pc.addin.unlink()
