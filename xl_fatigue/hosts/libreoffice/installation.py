"""Putting our functions into a LibreOffice profile, taking them out, and finding what is wrong."""

import html
import json
import os
import re
import subprocess
import sys
from ast import literal_eval
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from xl_fatigue.cells.declaration import Function
from xl_fatigue.files import writing
from xl_fatigue.hosts.libreoffice.basic import MARK, module_xml
from xl_fatigue.hosts.libreoffice.profile import (
    Profile,
    find_soffice,
    lists_our_module,
    with_our_module,
    without_our_module,
)
from xl_fatigue.text import Refusal, Text, joined
from xl_fatigue.version import __version__

_COMMAND_LINE = b"\nWORKER_COMMAND = "
_PROCEDURE = re.compile(
    r"(?:^|>)[ \t]*(?:(?:public|private|static)\s+)*(?:function|sub)\s+(\w+)", re.I | re.M
)

_INSTALLED = Text(
    "Installed {count} functions for LibreOffice Calc in {folder}. "
    "Close every LibreOffice window and start it again. "
    "In a workbook made elsewhere, press Ctrl+Shift+F9 to recalculate.",
    "已为 LibreOffice Calc 安装 {count} 个函数，位置：{folder}。请关闭所有 LibreOffice 窗口后重新启动。"
    "打开在别处生成的工作簿后，请按 Ctrl+Shift+F9 重新计算。",
)
_NOT_FROM_THIS_TERMINAL = Text(
    "Start LibreOffice from the desktop, not from this terminal. "
    "It cannot run Python scripts while a virtual environment is active.",
    "请从桌面启动 LibreOffice：在已激活虚拟环境的终端中启动时，它无法运行 Python 脚本。",
)
_NO_PROFILE = Text(
    "There is no LibreOffice profile in {folder}. Install LibreOffice, start it once, and try again.",
    "{folder} 中没有 LibreOffice 用户配置。请安装 LibreOffice 并启动一次，然后重试。",
)
_BROKEN_LIST = Text(
    "LibreOffice's list of macros, {path}, is damaged. Restore it from a backup, and try again.",
    "LibreOffice 的宏列表 {path} 已损坏。请从备份恢复后重试。",
)
_CLASH = Text(
    "Your macro {name} in {path} has a name that xl_fatigue needs. "
    "Rename your macro under Tools > Macros, and try again.",
    "{path} 中您的宏 {name} 与 xl_fatigue 重名。请在“工具 > 宏”中将其改名后重试。",
)
_NO_ACCESS = Text(
    "{path} cannot be read or written ({reason}). Close LibreOffice and try again.",
    "无法访问 {path}（{reason}）。请关闭 LibreOffice 后重试。",
)
_INCOMPLETE = Text(
    "The functions for LibreOffice are incomplete or from another version ({path}).",
    "LibreOffice 中的函数不完整或版本不符（{path}）。",
)
_WORKER_FAILS = Text(
    "LibreOffice cannot run xl_fatigue with {path}.", "LibreOffice 无法通过 {path} 运行 xl_fatigue。"
)
# In full, since xl-fatigue is seldom on the PATH.
_INSTALL_AGAIN = Text(
    'Close LibreOffice and run: "{python}" -m xl_fatigue install --calc',
    '请关闭 LibreOffice 后运行："{python}" -m xl_fatigue install --calc',
).format(python=sys.executable)
_NO_PYTHON_SCRIPTS = Text(
    "LibreOffice in {folder} cannot run Python scripts. "
    "Install its Python support (on Debian and Ubuntu, the package libreoffice-script-provider-python).",
    "{folder} 中的 LibreOffice 不能运行 Python 脚本。"
    "请补装该组件（Debian 和 Ubuntu 上为 libreoffice-script-provider-python 软件包）。",
)


def install(profile: Path | None = None) -> Text:
    """Install or upgrade, and return what to tell the user."""
    place = Profile(profile)
    with _refusing_os_errors():
        if not place.module_list.is_file():
            place.create()
        if not place.module_list.is_file():
            raise Refusal(_NO_PROFILE.format(folder=place.folder))
        module_list = with_our_module(place.module_list.read_bytes())
        if not lists_our_module(module_list):
            raise Refusal(_BROKEN_LIST.format(path=place.module_list))
        for clash in _clashes(place):
            raise Refusal(clash)
        # -E: LibreOffice points PYTHONHOME at its own Python. -P: import nothing from the current folder.
        command = [sys.executable, "-E", "-P", "-m", "xl_fatigue.hosts.libreoffice.worker"]
        place.script.parent.mkdir(parents=True, exist_ok=True)
        _write(place.script, _bridge() + _COMMAND_LINE + ascii(command).encode() + b"\n")
        _write(place.module, module_xml(_functions().values()).encode())
        _write(place.module_list, module_list)
    done = _INSTALLED.format(count=len(_functions()), folder=place.folder)
    cautions = list(_missing_parts())
    if sys.platform == "linux" and "VIRTUAL_ENV" in os.environ:
        cautions.append(_NOT_FROM_THIS_TERMINAL)
    return joined(done, *cautions)


def uninstall(profile: Path | None = None) -> bool:
    """Remove all that `install` added. True if there was anything."""
    place = Profile(profile)
    with _refusing_os_errors():
        ours = [place.script] if place.script.exists() else []
        listed = False
        if not _module_is_the_users(place):
            ours += [place.module] if place.module.exists() else []
            listed = lists_our_module(_read(place.module_list))
        if listed:
            _write(place.module_list, without_our_module(_read(place.module_list)))
        for path in ours:
            path.unlink()
    return listed or bool(ours)


def diagnose(profile: Path | None = None) -> list[Text]:
    """Each problem with its remedy. Empty when all is well, or when nothing is installed."""
    place = Profile(profile)
    try:
        with _refusing_os_errors():
            listed = lists_our_module(_read(place.module_list))
            script, module = _read(place.script), _read(place.module)
            if not script and (_module_is_the_users(place) or not (module or listed)):
                return []
            problems = [*_clashes(place), *_missing_parts()]
            current = module_xml(_functions().values()).encode()
    except Refusal as refusal:
        return [refusal.text]
    except ImportError:
        return [joined(_WORKER_FAILS.format(path=sys.executable), _INSTALL_AGAIN)]
    bridge, _, command = script.rpartition(_COMMAND_LINE)
    sound = {
        place.module_list: listed,
        place.module: _basic_source(module) == _basic_source(current),
        place.script: bridge == _bridge(),
    }
    faults = [_INCOMPLETE.format(path=path) for path in sound if not sound[path]]
    if sound[place.script]:
        faults += _worker_problems(command.decode(errors="replace"))
    return problems + [joined(fault, _INSTALL_AGAIN) for fault in faults]


def _functions() -> dict[str, Function]:
    # Imported late, so that uninstall works where numpy is broken.
    from xl_fatigue.cells.registry import FUNCTIONS

    return FUNCTIONS


@contextmanager
def _refusing_os_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(_NO_ACCESS.format(path=error.filename, reason=error.strerror)) from error


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _write(path: Path, content: bytes) -> None:
    with writing(path, replace=True) as draft:
        draft.write_bytes(content)


def _bridge() -> bytes:
    return (files("xl_fatigue.hosts.libreoffice") / "bridge.py").read_bytes()


def _basic_source(module: bytes) -> list[str]:
    """The words of a module, which stay the same when LibreOffice saves it again in its own way."""
    return html.unescape(re.sub(r"<[^>]*>", "", module.decode(errors="replace"))).split()


def _module_is_the_users(place: Profile) -> bool:
    return place.module.is_file() and MARK.encode() not in place.module.read_bytes()


def _clashes(place: Profile) -> Iterator[Text]:
    if _module_is_the_users(place):
        yield _CLASH.format(name=place.module.stem, path=place.module)
    for module in sorted(set(place.library.glob("*.xba")) - {place.module}):
        for name in _PROCEDURE.findall(module.read_text(encoding="utf-8", errors="replace")):
            if name.upper() in _functions():
                yield _CLASH.format(name=name, path=module)


def _missing_parts() -> Iterator[Text]:
    soffice = find_soffice()
    program = soffice.resolve().parent if soffice else None
    # Judge only the usual layout: on macOS, or behind a launcher, the parts lie elsewhere.
    if program and program.name == "program" and not (program / "pythonscript.py").exists():
        yield _NO_PYTHON_SCRIPTS.format(folder=program.parent)


def _worker_problems(command_text: str) -> list[Text]:
    command = [command_text.strip()]
    request = json.dumps({"name": "XLF_VERSION", "arguments": []}).encode()
    try:
        command = literal_eval(command_text)
        run = subprocess.run(command, input=request, capture_output=True, timeout=120, check=False)
        answered = json.loads(run.stdout) == {"result": __version__}
    except (OSError, ValueError, SyntaxError, subprocess.TimeoutExpired):
        answered = False
    return [] if answered else [_WORKER_FAILS.format(path=command[0])]
