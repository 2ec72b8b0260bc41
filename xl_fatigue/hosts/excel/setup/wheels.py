"""Fetching, on any system, the wheels that xl_fatigue needs on 64-bit Windows."""

import importlib.metadata
import subprocess
import sys
import zipfile
from collections.abc import Iterable
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from xl_fatigue.text import Refusal, Text

_NO_WHEELS = Text(
    "pip could not fetch the packages for Python {version} ({reason}). "
    "Make the bundle on a computer that has pip and a network.",
    "pip 未能获取 Python {version} 所需的软件包（{reason}）。请在装有 pip 且能联网的计算机上制作离线安装包。",
)


def download(requirements: Iterable[str], version: str, folder: Path) -> list[Path]:
    """`version` is Python's, as 3.11. `folder` must hold no other wheels."""
    # pip judges "only on Windows" by the system it runs on, so such needs are added here, round by round.
    wanted = _on_windows(requirements, version)
    while True:
        _pip_download(wanted, version, folder)
        wheels = sorted(folder.glob("*.whl"))
        found = [distribution(wheel) for wheel in wheels]
        present = {canonicalize_name(each.name) for each in found}
        needed = _on_windows((line for each in found for line in each.requires or []), version)
        absent = [each for each in needed if canonicalize_name(each.name) not in present]
        if not absent:
            return wheels
        wanted += absent
        for wheel in wheels:
            wheel.unlink()


def distribution(wheel: Path) -> importlib.metadata.Distribution:
    information = next(entry for entry in zipfile.Path(wheel).iterdir() if entry.name.endswith(".dist-info"))
    return importlib.metadata.PathDistribution(information)


def _on_windows(lines: Iterable[str], version: str) -> list[Requirement]:
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "python_version": version,
        "python_full_version": f"{version}.0",
        "extra": "",
    }
    needed = [each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate(windows)]
    for requirement in needed:
        requirement.marker = None
    return needed


def _pip_download(wanted: list[Requirement], version: str, folder: Path) -> None:
    target = ["--only-binary=:all:", "--platform=win_amd64", f"--python-version={version}"]
    command = [sys.executable, "-m", "pip", "download", *target, f"--dest={folder}", *map(str, wanted)]
    pip = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if pip.returncode:
        lines = [line for line in pip.stderr.splitlines() if line.strip() and not line.startswith("[notice]")]
        raise Refusal(_NO_WHEELS.format(version=version, reason=lines[-1] if lines else pip.returncode))
