"""Where an installation lives, and the command that starts its Python."""

import os
from pathlib import Path

XLWINGS_VERSION = "0.37.8"
ADDIN_NAME = "xl_fatigue.xlam"
HELP_PAGE = "help.html"
HOME_NAME = "xl_fatigue"
RUNTIME_NAME = "runtime"
# As a user types it in Command Prompt, since nothing is put on the PATH.
COMMAND = f'"%LOCALAPPDATA%\\{HOME_NAME}\\xl-fatigue.bat"'

SERVER_MODULE = "xl_fatigue.hosts.excel.server"
SERVER_FUNCTION = "answer"
# Follows a quotation mark and the runtime's folder. -I keeps the environment and the current
# folder, which a workbook chooses, off Python's path. The DLL fills in $(CLSID).
SERVER_COMMAND_TAIL = '\\Scripts\\pythonw.exe" -I -m xl_fatigue.hosts.excel.serve $(CLSID)'


def home() -> Path:
    return Path(os.environ["LOCALAPPDATA"], HOME_NAME)


def runtime() -> Path:
    return home() / RUNTIME_NAME


def addin() -> Path:
    """Excel opens whatever is in this folder, and trusts it by default."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def python(runtime_folder: Path) -> Path:
    return runtime_folder / "Scripts" / "python.exe"


def dll(runtime_folder: Path, bits: int) -> Path:
    return runtime_folder / f"xlwings{bits}-{XLWINGS_VERSION}.dll"
