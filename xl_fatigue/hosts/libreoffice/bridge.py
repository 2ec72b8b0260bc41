"""Carries a call from Calc's Basic to the xl_fatigue worker, and its result back.

This file is copied into the LibreOffice profile and runs in LibreOffice's own Python, which may be
as old as 3.8 and has none of our packages. `worker.py` reads what it sends.
"""

from __future__ import annotations

import json
import math
import os
import re
import struct
import subprocess
import threading
import time
from contextlib import suppress
from typing import Any

# The installer appends the real command.
WORKER_COMMAND: list[str] = []

SECONDS_FOR_A_CALL = 120
SECONDS_BETWEEN_FAILED_STARTS = 10
MOST_CELLS = 1_048_576
# A range this tall is a whole column, or as good as one.
TALL_ROWS = 65_000

_ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_ERROR_CODES = {number: code for code, number in _ERROR_NUMBERS.items()}
# com.sun.star.sheet.CellFlags and com.sun.star.util.NumberFormat
_FORMULAS, _ANY_CONTENT = 16, 1 | 2 | 4 | 16
_DATE_OR_TIME, _LOGICAL = 2 | 4 | 8192, 1024
_EMPTY_ARGUMENT = re.compile(r"[(;]\s*;|;\s*\)")
_CREATE_NO_WINDOW = 0x08000000
_NO_WORKER = 'xl_fatigue 没有响应，请运行 / xl_fatigue did not answer. Run: "{}" -m xl_fatigue doctor'


class _Worker:
    def __init__(self) -> None:
        self.process: Any = None
        self.next_start = 0.0
        self.lock = threading.Lock()

    def ask(self, request: dict[str, Any]) -> Any:
        """The worker's reply, or None. Our functions are pure, so a lost call is safely sent again."""
        line = json.dumps(request).encode("ascii") + b"\n"
        with self.lock:
            reply = self._exchange(line) if self.process else None
            if reply is None and time.monotonic() >= self.next_start:
                reply = self._exchange(line)
                if reply is None:
                    # Or a sheet of 100 formulas would wait for 100 failed starts.
                    self.next_start = time.monotonic() + SECONDS_BETWEEN_FAILED_STARTS
            return reply

    def _exchange(self, line: bytes) -> Any:
        try:
            process = self.process = self.process or subprocess.Popen(
                WORKER_COMMAND,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=_CREATE_NO_WINDOW if os.name == "nt" else 0,
            )
        except OSError:
            return None
        assert process.stdin and process.stdout
        watchdog = threading.Timer(SECONDS_FOR_A_CALL, process.kill)
        watchdog.start()
        try:
            process.stdin.write(line)
            process.stdin.flush()
            return json.loads(process.stdout.readline())
        except (OSError, ValueError):
            self.process = None
            with suppress(OSError), process:
                process.kill()
            return None
        finally:
            watchdog.cancel()


_worker = _Worker()


class _Range:
    def __init__(self, cells: Any) -> None:
        self.cells = cells
        address = cells.getRangeAddress()
        self.top, self.left = address.StartRow, address.StartColumn
        self.height = address.EndRow - self.top + 1
        self.width = address.EndColumn - self.left + 1

    def document(self) -> Any:
        # The API has no shorter way from a range to its document, which need not be the active one.
        return self.cells.getSpreadsheet().getDrawPage().getForms().getParent()

    def blank_rows_at_end(self) -> int:
        used = self.cells.queryContentCells(_ANY_CONTENT).getRangeAddresses()
        return int(self.top + self.height - 1 - max((part.EndRow for part in used), default=self.top - 1))

    def drop_rows(self, count: int) -> None:
        self.height -= count
        self.cells = self.cells.getCellRangeByPosition(0, 0, self.width - 1, self.height - 1)

    def read(self) -> Any:
        if self.height * self.width > MOST_CELLS:
            return {"too_large": self.height * self.width}
        rows = [list(row) for row in self.cells.getDataArray()]
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is None:
                    number = self.cells.getCellByPosition(c, r).getError()
                    row[c] = {"error": _ERROR_CODES.get(number, "#VALUE!")}
        self._mark_dates_and_booleans(rows)
        return rows

    def _mark_dates_and_booleans(self, rows: list[list[Any]]) -> None:
        """Calc holds both as numbers. Only the cell's format tells them apart."""
        if not any(isinstance(value, float) for row in rows for value in row):
            return
        if self.cells.getPropertyState("NumberFormat").value == "AMBIGUOUS_VALUE":
            groups = list(self.cells.getUniqueCellFormatRanges())
        else:
            groups = [self.cells]
        document = None
        for group in groups:
            key = group.NumberFormat
            if key == 0:
                continue
            document = document or self.document()
            kind = document.getNumberFormats().getByKey(key).Type
            if not kind & (_DATE_OR_TIME | _LOGICAL):
                continue
            epoch = document.NullDate
            for part in [group.getRangeAddress()] if group is self.cells else group.getRangeAddresses():
                for row in rows[part.StartRow - self.top : part.EndRow - self.top + 1]:
                    for c in range(part.StartColumn - self.left, part.EndColumn - self.left + 1):
                        if isinstance(row[c], float):
                            date = {"days": row[c], "since": [epoch.Year, epoch.Month, epoch.Day]}
                            row[c] = bool(row[c]) if kind & _LOGICAL else date


def _trim_whole_columns(arguments: list[Any]) -> None:
    """Take the same number of blank rows off each, so that sizes match only if they did before."""
    tall = [a for a in arguments if isinstance(a, _Range) and a.height >= TALL_ROWS]
    if tall:
        sizes = [a.height * a.width for a in arguments if isinstance(a, _Range) and a not in tall]
        sizes += [len(a) * len(a[0]) for a in arguments if isinstance(a, tuple)]
        keep = max([1, *sizes]) + 1
        count = max(0, min(min(a.blank_rows_at_end(), a.height - keep) for a in tall))
        for column in tall:
            column.drop_rows(count)


def _formulas_calling(names: list[str], ranges: list[_Range]) -> list[str] | None:
    """Every formula that could be the calling one, which Calc does not name. None if none skips anything."""
    import uno

    context = uno.getComponentContext()
    desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
    documents = [document for document in desktop.getComponents() if hasattr(document, "getSheets")]
    # A workbook that is still loading is not yet on the desktop.
    if ranges and ranges[0].document() not in documents:
        documents.append(ranges[0].document())
    # Read rather than searched for: Calc's own search passes over filtered rows.
    sheets = [sheet for document in documents for sheet in document.getSheets()]
    blocks = [block for sheet in sheets for block in sheet.queryContentCells(_FORMULAS)]
    formulas = {formula for block in blocks for row in block.getFormulaArray() for formula in row}
    calling = list(filter(re.compile(rf"\b({'|'.join(names)})\s*\(", re.IGNORECASE).search, formulas))
    return None if calling and not any(map(_EMPTY_ARGUMENT.search, calling)) else calling


def _for_calc(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_for_calc(entry) for entry in value)
    if isinstance(value, dict):
        # Calc holds an error as a NaN with the error's number in its low bits.
        bits = 0x7FF8_0000_0000_0000 | _ERROR_NUMBERS.get(value["error"], _ERROR_NUMBERS["#VALUE!"])
        return struct.unpack("<d", struct.pack("<Q", bits))[0]
    return value


def _for_worker(value: Any) -> Any:
    if isinstance(value, _Range):
        return value.read()
    if isinstance(value, tuple):
        return [_for_worker(entry) for entry in value]
    if isinstance(value, float) and not math.isfinite(value):
        number = struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF
        return {"error": _ERROR_CODES.get(number, "#NUM!")}
    return value


def call(name: str, given: tuple[Any, ...]) -> Any:
    plain = (int, float, str, tuple, type(None))
    arguments = [value if isinstance(value, plain) else _Range(value) for value in given]
    _trim_whole_columns(arguments)
    # Reading a range may calculate its cells and so call us again. It must come before asking the worker.
    request = {"name": name, "arguments": [_for_worker(argument) for argument in arguments]}
    reply = _worker.ask(request)
    if reply and "send_formulas_of" in reply:
        ranges = [argument for argument in arguments if isinstance(argument, _Range)]
        reply = _worker.ask({**request, "formulas": _formulas_calling(reply["send_formulas_of"], ranges)})
    if reply is None:
        return _NO_WORKER.format(WORKER_COMMAND[0]) if name == "XLF_WHY" else _for_calc({"error": "#VALUE!"})
    return _for_calc(reply["result"])


g_exportedScripts = (call,)
