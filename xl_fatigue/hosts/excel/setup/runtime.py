"""Building the private Python that the add-in starts. Standard library only.

Either way it has python.exe in Scripts, and xlwings' DLLs at the top.
"""

import hashlib
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.setup import source
from xl_fatigue.text import Refusal, Text

# The parts of a bundle.
EMBEDDED_PYTHON = "python"
WHEELS = "wheels"
CHECKSUMS = "SHA256SUMS"
# We use none of these, and Defender has quarantined them.
_XLWINGS_MACROS = re.compile(r"xlwings/.*\.(xlsm|xlam|bas|cls)")

STORE_PYTHON = Text(
    "Python from the Microsoft Store hides its files from Excel. "
    "Install Python from python.org, or use the offline bundle, and run install.bat again.",
    "Microsoft Store 版 Python 的文件对 Excel 不可见。"
    "请安装 python.org 的 Python 或使用离线安装包，再运行 install.bat。",
)
_NOT_64_BIT = Text(
    "This Python is not the 64-bit (x64) version, which scipy needs. Install that version from python.org. "
    "It also works with 32-bit Excel.",
    "当前 Python 不是 scipy 所需的 64 位（x64）版本。请从 python.org 安装该版本；它同样适用于 32 位 Excel。",
)
_DAMAGED = Text(
    "{path} is missing or damaged. Copy the bundle again, and extract all of it.",
    "{path} 缺失或已损坏。请重新复制离线安装包并完整解压。",
)
_NO_VENV = Text(
    "{python} could not create an environment. Install Python from python.org, or use the offline bundle.",
    "{python} 无法创建虚拟环境。请安装 python.org 的 Python，或使用离线安装包。",
)
_NO_PACKAGES = Text(
    "pip could not install the packages. Its reason is printed above. "
    "Ask IT about a mirror, a proxy or antivirus software, or use the offline bundle. See docs\\install.md.",
    "pip 未能安装所需的软件包，原因见上方。"
    "请向 IT 人员咨询镜像、代理或杀毒软件，或使用离线安装包。详见 docs\\install.zh.md。",
)
_FAILS = Text(
    "The Python that was installed with xl_fatigue fails ({error}). Run install.bat again. "
    "If that does not help, ask IT whether programs may run from %LOCALAPPDATA%.",
    "xl_fatigue 自带的 Python 运行出错（{error}）。"
    "请重新运行 install.bat；若仍不行，请咨询 IT 人员是否允许运行 %LOCALAPPDATA% 中的程序。",
)
_NO_ANSWER = Text("no answer in {minutes} minutes", "{minutes} 分钟内没有响应")
_PATIENCE_MINUTES = 10


def is_store_python(folder: str) -> bool:
    return "\\windowsapps\\" in folder.lower()


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def build(folder: Path) -> None:
    bundled = (source.ROOT / EMBEDDED_PYTHON / "python.exe").is_file()
    site_packages = from_bundle(source.ROOT, folder) if bundled else _from_this_python(folder)
    source.copy_package(site_packages)
    # Else pywin32 keeps this in TEMP, which the DLL garbles if the user's name is outside the code page.
    (site_packages / "win32com" / "gen_py").mkdir(parents=True, exist_ok=True)


def from_bundle(bundle: Path, folder: Path) -> Path:
    """Returns the new site-packages."""
    scripts = layout.python(folder).parent
    source.copy_tree(bundle / EMBEDDED_PYTHON, scripts)
    site_packages = scripts / "Lib" / "site-packages"
    for search_path in scripts.glob("python*._pth"):
        # pywin32 needs site to read its .pth file.
        search_path.write_text(f"{search_path.stem}.zip\n.\nLib\\site-packages\nimport site\n", "ascii")
    for wheel in _intact_wheels(bundle / WHEELS):
        with zipfile.ZipFile(wheel) as archive:
            wanted = [name for name in archive.namelist() if not _XLWINGS_MACROS.fullmatch(name)]
            archive.extractall(site_packages, wanted)
    for extra in list(site_packages.glob("*.data")):
        for scheme, target in (("data", folder), ("purelib", site_packages), ("platlib", site_packages)):
            source.copy_tree(extra / scheme, target)
        shutil.rmtree(extra)
    return site_packages


def _intact_wheels(folder: Path) -> list[Path]:
    if not (folder / CHECKSUMS).is_file():
        raise Refusal(_DAMAGED.format(path=folder / CHECKSUMS))
    wheels = []
    for line in (folder / CHECKSUMS).read_text("ascii", "replace").splitlines():
        expected, _, name = line.partition("  ")
        wheel = folder / name
        if not wheel.is_file() or checksum(wheel) != expected:
            raise Refusal(_DAMAGED.format(path=wheel))
        wheels.append(wheel)
    return wheels


def _from_this_python(folder: Path) -> Path:
    if is_store_python(sys.base_prefix):
        raise Refusal(STORE_PYTHON)
    if sysconfig.get_platform() != "win-amd64":
        raise Refusal(_NOT_64_BIT)
    if subprocess.run([sys.executable, "-I", "-m", "venv", folder]).returncode:
        raise Refusal(_NO_VENV.format(python=sys.executable))
    # A lab's PC has no compiler, and most modules are never imported.
    options = [
        "--only-binary=:all:",
        "--no-compile",
        "--no-warn-script-location",
        "--disable-pip-version-check",
    ]
    pip = [str(layout.python(folder)), "-I", "-m", "pip", "install", *options]
    if subprocess.run([*pip, *source.requirements()]).returncode:
        raise Refusal(_NO_PACKAGES)
    site_packages = folder / "Lib" / "site-packages"
    for file in list(site_packages.glob("xlwings/**/*")):
        if _XLWINGS_MACROS.fullmatch(file.relative_to(site_packages).as_posix()):
            file.unlink()
    return site_packages


def run_module(folder: Path, module: str, *arguments: str) -> str:
    """Run one of this package's modules in a runtime, and return the last line that it prints."""
    command = [str(layout.python(folder)), "-I", "-X", "utf8", "-m", f"{__package__}.{module}", *arguments]
    # Files, because a pipe would stay open in any process that this one leaves behind.
    with tempfile.TemporaryFile() as printed, tempfile.TemporaryFile() as errors:
        try:
            process = subprocess.run(
                command,
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=errors,
                timeout=_PATIENCE_MINUTES * 60,
            )
        except subprocess.TimeoutExpired as error:
            raise Refusal(_FAILS.format(error=_NO_ANSWER.format(minutes=_PATIENCE_MINUTES))) from error
        except OSError as error:
            raise Refusal(_FAILS.format(error=error)) from error
        output = errors if process.returncode else printed
        output.seek(0)
        last_line = output.read().decode("utf-8", "replace").strip().rpartition("\n")[2]
    if process.returncode:
        raise Refusal(_FAILS.format(error=last_line or f"exit code {process.returncode:#x}"))
    return last_line
