"""Registering the add-in for WPS, as public installers of other add-ins do. It has never run in WPS."""

import sys
from collections.abc import Callable
from contextlib import suppress

from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.setup import windows
from xl_fatigue.text import Text

_WPS = r"Software\kingsoft\office\6.0"
_LOADED = rf"{_WPS}\et\LoadMacros"
EXCEL_PROGRAM = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"

_UNTRIED = Text(
    "The add-in is untried in WPS, and needs WPS's VBA module. Use it only if the self-test passes in WPS. "
    "You find the self-test under Fatigue > Examples.",
    "此方式未经试用，且需要 WPS 的 VBA 模块。只有自检在 WPS 中通过（“疲劳 > 示例”）才可使用。",
)
_REGISTERED = Text("Registered for WPS. {untried}", "已为 WPS 注册。{untried}").format(untried=_UNTRIED)
_FOUND = Text(
    "WPS was found. {untried} To register the add-in later, type in Command Prompt: {command} install --wps",
    "发现了 WPS。{untried}若要以后再注册加载项，请在命令提示符中输入：{command} install --wps",
).format(untried=_UNTRIED, command=layout.COMMAND)
_NOW = Text("Register it now? (y/N) ", "现在注册吗？(y/N) ")


def is_present() -> bool:
    """WPS may also have taken over Excel's entry."""
    program = str(windows.registry_values("machine", EXCEL_PROGRAM).get("", "")).lower()
    common = rf"{_WPS}\common"
    for_all = (common, common.replace("Software", r"Software\WOW6432Node"))
    settings = [
        windows.registry_values("user", common),
        *(windows.registry_values("machine", key) for key in for_all),
    ]
    return any("installroot" in values for values in settings) or program.endswith(("\\et.exe", "\\wps.exe"))


def _is_registered() -> bool:
    return str(layout.addin()).lower() in windows.registry_values("user", _LOADED)


def offer(say: Callable[[Text], None], *, wanted: bool) -> None:
    """A script is never asked a question."""
    if not wanted and is_present() and not _is_registered():
        say(_FOUND)
        with suppress(EOFError):
            wanted = sys.stdin.isatty() and input(str(_NOW)).strip().lower() in ("y", "yes", "是")
    if wanted:
        windows.set_user_value(_LOADED, str(layout.addin()), "1")
        say(_REGISTERED)


def unregister() -> None:
    if _is_registered():
        windows.set_user_value(_LOADED, str(layout.addin()), None)
