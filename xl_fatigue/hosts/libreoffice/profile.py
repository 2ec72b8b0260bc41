"""Where LibreOffice and its user profile are, and the profile's list of Basic modules."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from xl_fatigue.hosts.libreoffice.basic import MODULE, SCRIPT

_OUR_ENTRY = re.compile(rb'[ \t]*<library:element\s+library:name="%s"\s*/>\r?\n?' % MODULE.encode())
_END_OF_LIST = b"</library:library>"
_EMPTY_LIST = re.compile(rb"(<library:library\b[^>]*)/>")


def default_folder(platform: str = sys.platform) -> Path:
    """Every LibreOffice since version 4 keeps its profile in a folder named 4."""
    if platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming") / "LibreOffice/4"
    if platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "libreoffice/4"


def find_soffice() -> Path | None:
    places = [shutil.which("soffice"), "/Applications/LibreOffice.app/Contents/MacOS/soffice"]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)"):
        if variable in os.environ:
            places.append(f"{os.environ[variable]}/LibreOffice/program/soffice.exe")
    return next((Path(place) for place in places if place and Path(place).is_file()), None)


class Profile:
    def __init__(self, folder: Path | None = None) -> None:
        folder = (folder or default_folder()).absolute()
        # LibreOffice's own help calls the inner folder, user, the profile.
        self.folder = folder.parent if (folder / "basic/Standard").is_dir() else folder
        self.library = self.folder / "user/basic/Standard"
        self.module_list = self.library / "script.xlb"
        self.module = self.library / f"{MODULE}.xba"
        self.script = self.folder / "user/Scripts/python" / SCRIPT

    def create(self) -> None:
        """Let LibreOffice do it: its first start would overwrite a module list that we had written."""
        soffice = find_soffice()
        if soffice:
            options = [
                f"-env:UserInstallation={self.folder.as_uri()}",
                "--headless",
                "--terminate_after_init",
            ]
            with suppress(OSError, subprocess.TimeoutExpired):
                subprocess.run([str(soffice), *options], capture_output=True, timeout=120, check=False)


# The list is edited as bytes so that the user's entries stay exactly as they were.
def lists_our_module(module_list: bytes) -> bool:
    return bool(_OUR_ENTRY.search(module_list))


def with_our_module(module_list: bytes) -> bytes:
    """Unchanged if the list has our module already, or is not a list of modules at all."""
    if lists_our_module(module_list):
        return module_list
    entry = b' <library:element library:name="%s"/>\n' % MODULE.encode()
    module_list = _EMPTY_LIST.sub(rb"\1>\n" + _END_OF_LIST, module_list)
    return module_list.replace(_END_OF_LIST, entry + _END_OF_LIST)


def without_our_module(module_list: bytes) -> bytes:
    return _OUR_ENTRY.sub(b"", module_list)
