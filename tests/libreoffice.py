"""A real headless LibreOffice Calc with a profile of its own, for tests and the benchmark.

with LibreOffice(with_functions=True) as office:
    book = office.open(path)
    book.recalculate()
    before = office.call_count()
    seconds = book.set("in_s_max", 120)
    print(book.get("out_dfr"), seconds, office.call_count() - before)
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

from tests.needs import need
from xl_fatigue.cells.errors import CellError
from xl_fatigue.hosts import libreoffice
from xl_fatigue.hosts.libreoffice.profile import find_soffice
from xl_fatigue.hosts.libreoffice.worker import LOG_VARIABLE

SECONDS_FOR_A_STEP = 180


@cache
def python_with_uno():
    for python in ("/usr/bin/python3", sys.executable):
        with suppress(OSError):
            if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
                return python
    return None


class Book:
    """`where` is a defined name, "Sheet!A1" or "Sheet!A1:B9"."""

    def __init__(self, ask, number):
        self._ask = lambda method, *arguments: ask(method, number, *arguments)

    def recalculate(self):
        """Calculate every formula. Until then Calc shows the values cached in the file."""
        self._ask("recalculate")

    def get(self, where):
        """A float, text, None for an empty cell, or a CellError; rows of them for a range."""
        rows = [
            [CellError(value["error"]) if isinstance(value, dict) else value for value in row]
            for row in self._ask("get", where)
        ]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def set(self, where, value):
        """Enter a number, text, None or "=F(A1;2)" in the first cell. Returns seconds, with recalculation."""
        return self._ask("set", where, value)

    def fill(self, entries):
        """Type values, or lists of them, into the named cells."""
        self._ask(
            "fill", {where: cells if isinstance(cells, list) else [cells] for where, cells in entries.items()}
        )

    def address(self, name):
        return self._ask("address", name)

    def cut_and_paste(self, source, target):
        self._ask("cut_and_paste", source, target)

    def unprotect(self, sheet):
        self._ask("unprotect", sheet)

    def show(self, sheet):
        """Bring up the sheet with this number, in a window of 1366 by 768."""
        self._ask("show", sheet)

    def export_pdf(self, path):
        self._ask("store", Path(path).absolute().as_uri(), "pdf")

    def save_as(self, path):
        self._ask("store", Path(path).absolute().as_uri(), Path(path).suffix[1:])

    def close(self):
        self._ask("close")


class LibreOffice:
    """`profile` is a folder that the test has prepared. By default it is new, and removed afterwards.

    With an X `display`, it has a window there.
    """

    def __init__(self, with_functions, profile=None, display=None):
        self.display = display
        self.with_functions = with_functions
        self.profile = profile

    def __enter__(self):
        need(find_soffice() and python_with_uno(), "LibreOffice Calc with python3-uno")
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="calc-")))
            self.profile = self.profile or folder / "profile"
            self._log = folder / "calls.log"
            self._log.touch()
            if self.with_functions:
                libreoffice.install(self.profile)
            pipe = uuid.uuid4().hex
            options = [
                "--nologo" if self.display else "--headless",
                "--nodefault",
                "--norestore",
                f"--accept=pipe,name={pipe};urp;",
            ]
            variables = {"PATH": os.defpath, "TMPDIR": str(folder), LOG_VARIABLE: str(self._log)}
            variables |= {"DISPLAY": self.display, "SAL_USE_VCLPLUGIN": "gen"} if self.display else {}
            self._office = subprocess.Popen(
                [find_soffice(), f"-env:UserInstallation={self.profile.as_uri()}", *options],
                # With a virtual environment first on the PATH, LibreOffice runs no Python scripts.
                env=os.environ | variables,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            stack.enter_context(self._office)
            stack.callback(self._kill_office)
            script = Path(__file__).with_name("libreoffice_remote.py")
            self._remote = subprocess.Popen(
                [python_with_uno(), "-I", script, pipe], stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
            stack.enter_context(self._remote)
            stack.callback(self._remote.kill)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *exception):
        with self._cleanup, suppress(RuntimeError, OSError, subprocess.TimeoutExpired):
            self._ask("quit")
            self._office.wait(10)

    def open(self, path):
        return Book(self._ask, self._ask("open", Path(path).absolute().as_uri(), not self.display))

    def calls(self):
        """The name of each function call that has reached the worker so far."""
        return self._log.read_text().split()[1::2]

    def call_count(self):
        return len(self.calls())

    def worker_id(self):
        """The process that answered the latest call."""
        return int(self._log.read_text().split()[-2])

    def _kill_office(self):
        with suppress(ProcessLookupError):
            os.killpg(self._office.pid, signal.SIGKILL)

    def _ask(self, *request):
        watchdog = threading.Timer(SECONDS_FOR_A_STEP, self._remote.kill)
        watchdog.start()
        try:
            self._remote.stdin.write(json.dumps(request).encode() + b"\n")
            self._remote.stdin.flush()
            line = self._remote.stdout.readline()
        finally:
            watchdog.cancel()
        reply = json.loads(line) if line else {"failure": f"LibreOffice did not answer {request}"}
        if "failure" in reply:
            raise RuntimeError(reply["failure"])
        return reply["value"]
