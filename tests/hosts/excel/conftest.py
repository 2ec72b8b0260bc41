import shutil
from pathlib import Path

import pytest

from tests.hosts.excel.addin.simulated_excel import SimulatedExcel
from tests.hosts.excel.setup.wine import WINE, WindowsPC
from tests.needs import need
from xl_fatigue.hosts.excel.addin.building import write_addin


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xl_fatigue.xlam"
    write_addin(path)
    return path


@pytest.fixture
def excel(addin):
    return SimulatedExcel(addin)


@pytest.fixture(scope="session")
def pc(tmp_path_factory):
    need(WINE, "wine64")
    need(Path("/usr/share/i18n/locales/zh_CN").exists(), "locales")
    folder = tmp_path_factory.mktemp("wine")
    computer = WindowsPC(folder)
    try:
        computer.set_up()
        yield computer
    finally:
        computer.stop()
        shutil.rmtree(folder)
