"""Installing, upgrading and removing the add-in for one user. Standard library only.

A new runtime is built and tested beside the old one, which goes only when all is in place.
"""

import shutil
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from xl_fatigue.files import writing
from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.setup import doctor, launchers, runtime, windows, wps
from xl_fatigue.text import Refusal, Text
from xl_fatigue.version import __version__

_EXCEL_IS_OPEN = Text(
    "Excel is open, or WPS is open. Close it and try again. "
    "If you see no window, end the program in Task Manager.",
    "Excel 或 WPS 正在运行。请将其关闭（若看不到窗口，请在任务管理器中结束），然后重试。",
)
_IN_USE = Text(
    "{path} is in use. Close Excel, LibreOffice and any window that shows that folder, and try again. "
    "Antivirus software can also keep the folder in use.",
    "{path} 正被占用。请关闭 Excel、LibreOffice 以及打开该文件夹的窗口，然后重试。杀毒软件也可能占用它。",
)
_FILE_TROUBLE = Text(
    "The files could not be written or removed ({error}). "
    "Check the free space on the disk, and ask IT whether antivirus software blocked them.",
    "无法写入或删除文件（{error}）。请检查磁盘剩余空间，并咨询 IT 人员是否被杀毒软件拦截。",
)
_UNCHANGED = Text(
    "{cause} Nothing was changed: any earlier installation stays as it was.",
    "{cause} 未作任何更改：原有的安装保持不变。",
)
_BUILDING = Text(
    "Installing xl_fatigue {version} in {path}. This takes a few minutes.",
    "正在将 xl_fatigue {version} 安装到 {path}，需要几分钟。",
)
_CHECKING = Text("Checking every function against its known answer.", "正在用已知答案检查每个函数。")
_FURNISHING = Text("Building the add-in for Excel.", "正在生成 Excel 加载项。")
_DIAGNOSING = Text("Checking the installation, and the settings of Excel.", "正在检查安装和 Excel 的设置。")
_READY = Text(
    "Installed, and the self-check passed. Open Excel and look for the Fatigue tab.",
    "安装完成，自检通过。请打开 Excel，查看“疲劳”选项卡。",
)
_NOT_READY = Text(
    "Installed, but the add-in may not work until these problems are corrected:",
    "安装完成，但须先解决以下问题，加载项才能正常使用：",
)
_RENAME_TRIES = 20


def install(say: Callable[[Text], None], *, for_wps: bool = False) -> bool:
    """True if the doctor then finds nothing wrong."""
    with windows.sole_installer():
        _require_excel_closed()
        windows.ansi_home()
        try:
            if runs_from_installation():
                (layout.runtime() / launchers.UNINSTALLED).unlink(missing_ok=True)
                _furnish(layout.runtime(), say)
                _place_addin()
            else:
                _replace_runtime(say)
        except Refusal as refusal:
            raise Refusal(_UNCHANGED.format(cause=refusal.text)) from refusal
        except OSError as error:
            raise Refusal(_UNCHANGED.format(cause=_FILE_TROUBLE.format(error=error))) from error
        launchers.write_launchers(layout.home())
    wps.offer(say, wanted=for_wps)
    say(_DIAGNOSING)
    problems = doctor.diagnose()
    for line in [_NOT_READY, *problems] if problems else [_READY]:
        say(line)
    return not problems


def runs_from_installation() -> bool:
    return Path(sys.executable).resolve().is_relative_to(layout.runtime().resolve())


def _require_excel_closed() -> None:
    if windows.excel_is_running():
        raise Refusal(_EXCEL_IS_OPEN)


def _beside_runtime(suffix: str) -> Path:
    return layout.runtime().with_suffix(suffix)


def _replace_runtime(say: Callable[[Text], None]) -> None:
    new, old = _beside_runtime(".new"), _beside_runtime(".old")
    say(_BUILDING.format(version=__version__, path=layout.home()))
    # An earlier run may have been cut off at any point.
    if old.exists() and not layout.runtime().exists():
        _rename(old, layout.runtime())
    _remove(new, old)
    try:
        runtime.build(new)
        say(_CHECKING)
        problems = doctor.runtime_problems(new)
        if problems:
            raise Refusal(problems[0])
        _furnish(new, say)
        _require_excel_closed()
        switch(new, old)
    finally:
        shutil.rmtree(new, ignore_errors=True)
        with suppress(OSError):
            layout.home().rmdir()


def _furnish(folder: Path, say: Callable[[Text], None]) -> None:
    say(_FURNISHING)
    runtime.run_module(folder, "furnish", str(folder))


def switch(new: Path, old: Path) -> None:
    """Put the new runtime and its add-in in place, or else put everything back."""
    current = layout.runtime()
    with ExitStack() as undo:
        if current.exists():
            _rename(current, old)
            undo.callback(_rename, old, current)
        _rename(new, current)
        undo.callback(_rename, current, new)
        _place_addin()
        undo.pop_all()
    shutil.rmtree(old, ignore_errors=True)


def _place_addin() -> None:
    layout.addin().parent.mkdir(parents=True, exist_ok=True)
    with writing(layout.addin(), replace=True) as draft:
        shutil.copyfile(layout.runtime() / layout.ADDIN_NAME, draft)


def _rename(folder: Path, target: Path) -> None:
    # A virus scanner holds new programs open for a moment.
    for _ in range(_RENAME_TRIES):
        with suppress(PermissionError):
            folder.rename(target)
            return
        time.sleep(0.5)
    raise Refusal(_IN_USE.format(path=folder))


def _remove(*folders: Path) -> None:
    for folder in folders:
        if folder.exists():
            shutil.rmtree(folder)


def uninstall() -> bool:
    """True if there was something to remove. A user's own files in our folder are kept."""
    folders = [layout.runtime(), _beside_runtime(".new"), _beside_runtime(".old")]
    if not any(path.exists() for path in (layout.addin(), *folders)):
        return False
    with windows.sole_installer():
        _require_excel_closed()
        try:
            wps.unregister()
            _remove(*folders[1:])
            layout.addin().unlink(missing_ok=True)
            if runs_from_installation():
                (layout.runtime() / launchers.UNINSTALLED).touch()
            else:
                _remove_home()
        except OSError as error:
            raise Refusal(_IN_USE.format(path=error.filename or layout.home())) from error
    return True


def _remove_home() -> None:
    _remove(layout.runtime())
    for name in launchers.NAMES:
        (layout.home() / name).unlink(missing_ok=True)
    with suppress(OSError):
        layout.home().rmdir()
