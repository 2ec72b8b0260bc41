"""Why the add-in would not work on this PC, each cause with its remedy. Changes nothing."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.setup import runtime, windows
from xl_fatigue.hosts.excel.setup.office_settings import office_problems
from xl_fatigue.text import Refusal, Text

_NOT_INSTALLED = Text(
    "xl_fatigue is not installed for Excel. Run install.bat.",
    "尚未为 Excel 安装 xl_fatigue。请运行 install.bat。",
)
_MISSING = Text(
    "{path} is missing. Run install.bat again. "
    "If the file disappears again, ask IT whether antivirus software removes it.",
    "缺少 {path}。请重新运行 install.bat。若再次丢失，可能是被杀毒软件删除，请联系 IT 人员。",
)
_BASE_GONE = Text(
    "The Python in {path}, which was used to install xl_fatigue, no longer exists. Run install.bat again.",
    "安装 xl_fatigue 时所用的 Python（{path}）已不存在。请重新运行 install.bat。",
)
_OTHER_ADDIN = Text(
    "{path} is not the add-in that was installed with this version. Run install.bat again.",
    "{path} 不是随本版本安装的加载项。请重新运行 install.bat。",
)
_DOWNLOADED = Text(
    "{path} is marked as downloaded, so Excel may block it. "
    "Right-click the file, choose Properties, and tick Unblock.",
    "{path} 带有“来自网络”的标记，可能被 Excel 阻止。请右键单击该文件，选择“属性”，勾选“解除锁定”。",
)
_SECOND_COPY = Text(
    "{path} is a second copy of the add-in, which Excel would load too. Delete it.",
    "{path} 是加载项的另一份副本，Excel 也会加载它。请将其删除。",
)


def diagnose() -> list[Text]:
    if not layout.runtime().exists() and not layout.addin().exists():
        return [_NOT_INSTALLED]
    return [*addin_problems(), *runtime_problems(layout.runtime()), *office_problems()]


def addin_problems() -> Iterator[Text]:
    addin, original = layout.addin(), layout.runtime() / layout.ADDIN_NAME
    if not addin.is_file():
        yield _MISSING.format(path=addin)
    elif original.is_file() and addin.read_bytes() != original.read_bytes():
        yield _OTHER_ADDIN.format(path=addin)
    if os.path.exists(f"{addin}:Zone.Identifier"):  # noqa: PTH110
        yield _DOWNLOADED.format(path=addin)
    for copy in addin.parent.glob(f"{addin.stem}?*.xlam"):
        yield _SECOND_COPY.format(path=copy)


def runtime_problems(folder: Path) -> list[Text]:
    """Empty only if the real DLL started this runtime, and every function gave its known answer."""
    python = layout.python(folder)
    needed = (python, python.with_name("pythonw.exe"), layout.dll(folder, 32), layout.dll(folder, 64))
    missing = [path for path in needed if not path.is_file()]
    if missing:
        return [_MISSING.format(path=missing[0])]
    base = _base_python(folder)
    if base and runtime.is_store_python(base):
        return [runtime.STORE_PYTHON]
    if base and not Path(base).is_dir():
        return [_BASE_GONE.format(path=base)]
    try:
        printed = runtime.run_module(folder, "probe", str(windows.ansi_home() / folder.name))
    except Refusal as refusal:
        return [refusal.text]
    return [Text(*problem) for problem in json.loads(printed)]


def _base_python(folder: Path) -> str | None:
    """Where a virtual environment's real Python is. A bundle's runtime has its own."""
    settings = folder / "pyvenv.cfg"
    for line in settings.read_text("utf-8", "replace").splitlines() if settings.is_file() else []:
        key, _, value = line.partition("=")
        if key.strip() == "home":
            return value.strip()
    return None
