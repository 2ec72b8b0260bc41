"""A real Calc window on a virtual screen of 1366 by 768. It needs Xvfb and ImageMagick."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.libreoffice import Book, LibreOffice
from xl_fatigue.hosts import libreoffice

_QUIET = """
<item oor:path="/org.openoffice.Office.Common/Misc">
<prop oor:name="ShowTipOfTheDay"><value>false</value></prop>
<prop oor:name="FirstRun"><value>false</value></prop></item>
<item oor:path="/org.openoffice.Setup/Product">
<prop oor:name="ooSetupLastVersion"><value>99.9</value></prop></item>
<item oor:path="/org.openoffice.Office.Linguistic/SpellChecking">
<prop oor:name="IsSpellAuto"><value>false</value></prop></item>
</oor:items>"""


@contextmanager
def calc_window(*, with_functions: bool = True) -> Iterator[LibreOffice]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-dpi", "96"]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server,
    ):
        try:
            profile, display = Path(folder) / "profile", f":{int(server.stdout.readline())}"
            libreoffice.install(profile)
            if not with_functions:
                libreoffice.uninstall(profile)
            settings = profile / "user" / "registrymodifications.xcu"
            settings.write_text(settings.read_text().replace("</oor:items>", _QUIET))
            with LibreOffice(with_functions=False, profile=profile, display=display) as office:
                yield office
        finally:
            server.terminate()


def screenshot(office: LibreOffice, book: Book, sheet: int, path: Path) -> None:
    book.show(sheet)
    time.sleep(1.5)
    subprocess.run(
        ["import", "-window", "root", path], env=os.environ | {"DISPLAY": office.display}, check=True
    )
