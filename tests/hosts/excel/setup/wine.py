"""A Windows PC under wine: code page 936, and a user whose name has Chinese, a space and an ampersand."""

import itertools
import json
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from pyopenvba.interpreter._values import EMPTY, VBAArray, VBADate, VBAErrorValue, error

from tests.hosts.excel.addin.simulated_excel import SimulatedExcel

WINE = shutil.which("wine64", path=f"/usr/lib/wine:{os.environ['PATH']}")
_CMD = r"C:\windows\system32\cmd.exe"
USER = "张三 R&D"
EXCEL_PROGRAM = r"HKLM\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


class WindowsPC:
    def __init__(self, folder):
        self.drive = folder / "prefix" / "drive_c"
        self.profile = self.drive / "users" / USER
        self.home = self.profile / "AppData" / "Local" / "xl_fatigue"
        self.addin = (
            self.profile / "AppData" / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "xl_fatigue.xlam"
        )
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "USER": USER,
            "WINEPREFIX": str(self.drive.parent),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe=d",
            "LOCPATH": str(folder),
            "LC_ALL": "zh_CN.UTF-8",
            "XL_FATIGUE_LANG": "en",
        }
        for locale in ("zh_CN", "en_US"):
            subprocess.run(["localedef", "-i", locale, "-f", "UTF-8", folder / f"{locale}.UTF-8"], check=True)

    def set_up(self):
        self.drive.parent.mkdir()
        self._server("-p")
        # Any command creates the prefix. `wineboot -i` would start a second set of services, and break COM.
        self._unwatched(WINE, "cmd", "/c", "exit")
        self.run("winecfg", "-v", "win10")
        self.set_registry(EXCEL_PROGRAM, "", r"C:\Program Files\Microsoft Office\root\Office16\EXCEL.EXE")

    def _server(self, option):
        server = shutil.which("wineserver", path=f"{Path(WINE).parent}:{os.environ['PATH']}")
        self._unwatched(server, option)

    def _unwatched(self, *command):
        # Wine's services outlive the command that starts them, and would hold its pipes open.
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        subprocess.run(command, env=self.environment, timeout=600, **quiet)

    def stop(self):
        self._server("-k")
        self._server("-w")

    def windows_path(self, path):
        return "C:\\" + "\\".join(path.relative_to(self.drive).parts)

    def run(self, *command, folder=None, **variables):
        process = subprocess.run(
            [WINE, *command],
            env=self.environment | variables,
            cwd=folder or self.drive,
            input=b"\r\n",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=900,
        )
        return process.returncode, process.stdout.decode("gbk", "replace")

    def double_click(self, batch_file, *arguments, **variables):
        # By its bare name, wine would start cmd from a helper that keeps the folder open.
        return self.run(_CMD, "/c", batch_file.name, *arguments, folder=batch_file.parent, **variables)

    def type_in(self, folder, lines, **variables):
        """As in a Command Prompt that was opened in `folder`."""
        (self.drive / "typed.bat").write_text("\n".join([*lines, ""]), "ascii", newline="\r\n")
        return self.run(_CMD, "/c", r"C:\typed.bat", folder=folder, **variables)

    def set_registry(self, key, name, value, kind="REG_SZ"):
        code, said = self.run(
            "reg", "add", key, *(["/v", name] if name else ["/ve"]), "/t", kind, "/d", value, "/f"
        )
        assert code == 0, said

    @contextmanager
    def excel(self, program):
        """The installed add-in's VBA, run here, with its DLL calls made by `program`, a Python under wine."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [WINE, program, "-I", Path(__file__).with_name("dll_client.py")]
        with subprocess.Popen(command, env=self.environment, cwd=self.drive, text=True, **pipes) as client:
            yield SimulatedExcel(self.addin, _RealDll(client))


class _RealDll:
    def __init__(self, client):
        self.client = client
        self.code_page = self._ask("code_page")

    def _ask(self, *request):
        print(json.dumps(request, default=_typed), file=self.client.stdin, flush=True)
        line = self.client.stdout.readline()
        assert line, self.client.stderr.read()
        return json.loads(line)

    def load(self, path):
        return self._ask("load", path)

    def activate(self, command, action):
        return self._ask("activate", command, action)

    def call(self, *arguments):
        reply = self._ask("call", *arguments)
        if reply is None:
            raise error(440, "Automation error")
        return reply


def _typed(value):
    if isinstance(value, VBAArray):
        every = itertools.product(*(range(lower, upper + 1) for lower, upper in value.bounds))
        return {"bounds": value.bounds, "items": [(place, value.get(list(place))) for place in every]}
    if isinstance(value, VBADate):
        return {"date": value.serial}
    if isinstance(value, VBAErrorValue):
        return {"error": value.number}
    assert value is EMPTY
    return None
