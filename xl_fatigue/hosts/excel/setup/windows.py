"""What the installer and the doctor ask of Windows. Standard library only."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import wintypes
from pathlib import Path
from typing import Any, Literal

from xl_fatigue.hosts.excel import layout
from xl_fatigue.text import Refusal, Text

_NOT_WINDOWS = Text(
    "The Excel add-in needs Windows. Add --calc to install into LibreOffice, or use the command `calc`.",
    "Excel 加载项只能用于 Windows。请加上 --calc 安装到 LibreOffice，或使用 `calc` 命令。",
)
_UNSPELLABLE = Text(
    "Excel cannot start a program in {path}, because of the characters in that name. "
    "In Windows, set 'Language for non-Unicode programs' to the language of those characters, "
    "or use an account whose name has only English letters.",
    "路径 {path} 含有特殊字符，Excel 无法启动其中的程序。"
    "请把 Windows 的“非 Unicode 程序的语言”设为相应的语言，或改用英文名称的账户。",
)
_BUSY = Text(
    "Another installation of xl_fatigue is in progress. Wait for it to finish.",
    "另一个 xl_fatigue 安装程序正在运行。请等待其结束。",
)
_SPREADSHEETS = ("excel.exe", "et.exe", "wps.exe")
_SNAPSHOT_OF_PROCESSES = 2
_ALREADY_EXISTS = 183


class _ProcessEntry(ctypes.Structure):
    _fields_ = (
        ("size", wintypes.DWORD),
        ("usage", wintypes.DWORD),
        ("id", wintypes.DWORD),
        ("heap", ctypes.c_size_t),
        ("unused", wintypes.DWORD * 5),
        ("program", wintypes.WCHAR * 260),
    )


def _kernel() -> Any:
    if sys.platform != "win32":
        raise Refusal(_NOT_WINDOWS)
    kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    kernel.CreateToolhelp32Snapshot.restype = kernel.CreateMutexW.restype = wintypes.HANDLE
    return kernel


def ansi_home() -> Path:
    """The installation's folder, spelled so that VBA and the DLL, which use the ANSI API, can name it."""
    parent = os.environ["LOCALAPPDATA"]
    short = ctypes.create_unicode_buffer(32768)
    _kernel().GetShortPathNameW(parent, short, len(short))
    for spelling in (parent, short.value):
        # The DLL takes $( for the start of a macro.
        if (
            spelling
            and "$(" not in spelling
            and spelling.encode("mbcs", "replace").decode("mbcs") == spelling
        ):
            return Path(spelling, layout.HOME_NAME)
    raise Refusal(_UNSPELLABLE.format(path=parent))


def excel_is_running() -> bool:
    """Or WPS, in this user's session. Another user's Excel on the same server does not matter."""
    kernel = _kernel()

    def session(process: int) -> int | None:
        number = wintypes.DWORD()
        return number.value if kernel.ProcessIdToSessionId(process, ctypes.byref(number)) else None

    snapshot = wintypes.HANDLE(kernel.CreateToolhelp32Snapshot(_SNAPSHOT_OF_PROCESSES, 0))
    entry = _ProcessEntry(size=ctypes.sizeof(_ProcessEntry))
    try:
        more = kernel.Process32FirstW(snapshot, ctypes.byref(entry))
        while more:
            if entry.program.lower() in _SPREADSHEETS and session(entry.id) == session(os.getpid()):
                return True
            more = kernel.Process32NextW(snapshot, ctypes.byref(entry))
        return False
    finally:
        kernel.CloseHandle(snapshot)


@contextmanager
def sole_installer() -> Iterator[None]:
    """Refuse while another installer runs, as after a second double-click."""
    if sys.platform != "win32":
        raise Refusal(_NOT_WINDOWS)
    kernel = _kernel()
    mutex = wintypes.HANDLE(kernel.CreateMutexW(None, False, "xl_fatigue installer"))
    try:
        if ctypes.get_last_error() == _ALREADY_EXISTS:
            raise Refusal(_BUSY)
        yield
    finally:
        kernel.CloseHandle(mutex)


def registry_values(hive: Literal["user", "machine"], key: str) -> dict[str, object]:
    """The values under a key, by lower-case name. Empty if the key is absent or may not be read."""
    if sys.platform != "win32":
        raise Refusal(_NOT_WINDOWS)
    import winreg

    root = winreg.HKEY_CURRENT_USER if hive == "user" else winreg.HKEY_LOCAL_MACHINE
    try:
        with winreg.OpenKey(root, key) as opened:
            values = [winreg.EnumValue(opened, index) for index in range(winreg.QueryInfoKey(opened)[1])]
    except OSError:
        return {}
    return {name.lower(): value for name, value, _ in values}


def set_user_value(key: str, name: str, text: str | None) -> None:
    """None deletes the value."""
    if sys.platform != "win32":
        raise Refusal(_NOT_WINDOWS)
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as opened:
        if text is None:
            winreg.DeleteValue(opened, name)
        else:
            winreg.SetValueEx(opened, name, 0, winreg.REG_SZ, text)
