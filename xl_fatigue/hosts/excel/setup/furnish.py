"""Run by the installer in a new runtime: writes the add-in and the help page of that version into it."""

import sys
from pathlib import Path

from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.addin.building import write_addin
from xl_fatigue.hosts.excel.addin.help_page import write_help
from xl_fatigue.hosts.excel.setup import windows

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    # Written into the add-in, since VBA's Environ can garble a Chinese user name.
    final_place = str(windows.ansi_home() / layout.RUNTIME_NAME)
    write_addin(folder / layout.ADDIN_NAME, runtime_folder=final_place, replace=True)
    write_help(folder / layout.HELP_PAGE)
