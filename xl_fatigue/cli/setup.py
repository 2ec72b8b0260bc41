"""Commands that set up the hosts: install, uninstall, doctor, addin and bundle."""

import sys
from pathlib import Path

import click

from xl_fatigue.cli.help import FORCE, PATH, command, option
from xl_fatigue.files import WRITTEN
from xl_fatigue.text import Refusal, Text

PROBLEMS_FOUND = 1

_REMOVED = Text("xl_fatigue is uninstalled.", "xl_fatigue 已卸载。")
_FOLDER_LEFT = Text(
    "If the folder {path} remains after this window closes, delete it.",
    "若关闭本窗口后文件夹 {path} 仍然存在，请将其删除。",
)
_NOTHING_INSTALLED = Text("xl_fatigue was not installed.", "xl_fatigue 尚未安装。")
_ONLY_CALC = Text(
    "No problem found. On this system, "
    "the doctor checks only the functions for LibreOffice Calc, if they are installed.",
    "未发现问题。在本系统上只检查 LibreOffice Calc（若已为其安装函数）。",
)
_HEALTHY = Text("No problem found.", "未发现问题。")
_NOT_XLAM = Text(
    "The name of an add-in must end in .xlam, and {path} does not. Choose another name.",
    "加载项的文件名必须以 .xlam 结尾，而 {path} 不是。请换一个文件名。",
)


def _say(text: Text) -> None:
    click.echo(str(text))


@command("install", "Install the functions into Excel, for this user.", "为当前用户把函数安装到 Excel。")
@option(
    "--calc",
    "for_calc",
    is_flag=True,
    help=Text("Install into LibreOffice Calc instead.", "改为安装到 LibreOffice Calc。"),
)
@option(
    "--wps",
    "for_wps",
    is_flag=True,
    help=Text(
        "Also register the add-in for WPS. This has never been tried in WPS.",
        "同时为 WPS 注册加载项。此功能从未在 WPS 中试用过。",
    ),
)
def install(for_calc: bool, for_wps: bool) -> None:
    if for_calc:
        from xl_fatigue.hosts import libreoffice

        _say(libreoffice.install())
        return
    from xl_fatigue.hosts.excel.setup import installer

    if not installer.install(_say, for_wps=for_wps):
        sys.exit(PROBLEMS_FOUND)


@command(
    "uninstall",
    "Remove the functions from Excel, WPS and LibreOffice Calc.",
    "从 Excel、WPS 和 LibreOffice Calc 中卸载。",
)
def uninstall() -> None:
    from xl_fatigue.hosts import libreoffice
    from xl_fatigue.hosts.excel import layout
    from xl_fatigue.hosts.excel.setup import installer

    # Calc comes first: it may use the Python that is about to go.
    from_calc = libreoffice.uninstall()
    from_excel = sys.platform == "win32" and installer.uninstall()
    _say(_REMOVED if from_calc or from_excel else _NOTHING_INSTALLED)
    if from_excel and installer.runs_from_installation():
        _say(_FOLDER_LEFT.format(path=layout.runtime()))


@command(
    "doctor",
    "Check the installation, and say how to correct each problem.",
    "检查安装情况，并给出每个问题的解决办法。",
)
def doctor() -> None:
    from xl_fatigue.hosts import libreoffice
    from xl_fatigue.hosts.excel.setup.doctor import diagnose

    on_windows = sys.platform == "win32"
    problems = (diagnose() if on_windows else []) + libreoffice.diagnose()
    for line in problems or [_HEALTHY if on_windows else _ONLY_CALC]:
        _say(line)
    if problems:
        sys.exit(PROBLEMS_FOUND)


@command(
    "addin",
    "Write the Excel add-in to the file OUT, for review.\n\n"
    "The add-in runs only where xl_fatigue is installed.",
    "把 Excel 加载项写入文件 OUT，供审查。\n\n加载项须在安装 xl_fatigue 后才能运行。",
)
@click.argument("out", type=PATH)
@FORCE
def addin(out: Path, force: bool) -> None:
    from xl_fatigue.hosts.excel.addin.building import write_addin

    if out.suffix.lower() != ".xlam":
        raise Refusal(_NOT_XLAM.format(path=out))
    write_addin(out, replace=force)
    _say(WRITTEN.format(path=out))


@command(
    "bundle",
    "Write a zip to OUT that installs on a PC with no network and no Python.\n\n"
    "PYTHON_ZIP is python.org's Windows embeddable package (64-bit).",
    "生成离线安装包 OUT，用于没有网络和 Python 的电脑。\n\n"
    "PYTHON_ZIP 是 python.org 的 Windows embeddable package (64-bit)。",
)
@click.argument("python_zip", type=PATH)
@click.argument("out", type=PATH)
@FORCE
def bundle(python_zip: Path, out: Path, force: bool) -> None:
    from xl_fatigue.hosts.excel.setup.bundle import write_bundle

    write_bundle(python_zip, out, replace=force, say=_say)
    _say(WRITTEN.format(path=out))


COMMANDS = [install, uninstall, doctor, addin, bundle]
