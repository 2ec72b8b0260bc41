"""A zip that installs xl_fatigue on a PC with no network and no Python."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from xl_fatigue.files import writing
from xl_fatigue.hosts.excel.setup import runtime, source, wheels
from xl_fatigue.text import Refusal, Text

_WANTED = Text(
    "Download the 'Windows embeddable package (64-bit)' of Python 3.11 or later from python.org.",
    "请从 python.org 下载 Python 3.11 或更高版本的“Windows embeddable package (64-bit)”。",
)
_UNREADABLE = Text("Cannot read {path} ({reason}). {wanted}", "无法读取 {path}（{reason}）。{wanted}")
_NOT_EMBEDDABLE = Text("{path} is not an embeddable Python. {wanted}", "{path} 不是嵌入式 Python。{wanted}")
_UNSUITABLE = Text(
    "{path} is too old, or is not for 64-bit (x64) processors. {wanted}",
    "{path} 版本过旧，或不是 64 位（x64）版本。{wanted}",
)
_FETCHING = Text("Downloading the packages. This can take a few minutes.", "正在获取软件包，可能需要几分钟。")
_OLDEST_MINOR = 11
_AMD64_HEADER = b"PE\0\0\x64\x86"
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write_bundle(embeddable: Path, path: Path, *, say: Callable[[Text], None], replace: bool = False) -> None:
    with writing(path, replace=replace) as draft, tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        version = _unpack_python(embeddable, folder / runtime.EMBEDDED_PYTHON)
        shutil.copyfile(source.install_bat(), folder / "install.bat")
        source.copy_package(folder)
        say(_FETCHING)
        fetched = wheels.download(source.requirements(), version, folder / runtime.WHEELS)
        sums = "".join(f"{runtime.checksum(wheel)}  {wheel.name}\n" for wheel in fetched)
        (folder / runtime.WHEELS / runtime.CHECKSUMS).write_text(sums, "ascii", newline="\n")
        _gather_licences(fetched, version, folder / "licences")
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for file in sorted(folder.rglob("*")):
                archive.write(file, file.relative_to(folder))


def _unpack_python(embeddable: Path, folder: Path) -> str:
    """Returns its version, as 3.11."""
    try:
        with zipfile.ZipFile(embeddable) as archive:
            names = archive.namelist()
            minors = [found[1] for name in names if (found := re.fullmatch(r"python3(\d+)\._pth", name))]
            if not minors or not {"python.exe", "pythonw.exe"} <= set(names):
                raise Refusal(_NOT_EMBEDDABLE.format(path=embeddable, wanted=_WANTED))
            if int(minors[0]) < _OLDEST_MINOR or _AMD64_HEADER not in archive.read("python.exe")[:1024]:
                raise Refusal(_UNSUITABLE.format(path=embeddable, wanted=_WANTED))
            archive.extractall(folder)
    except (OSError, zipfile.BadZipFile, zlib.error) as error:
        raise Refusal(_UNREADABLE.format(path=embeddable, reason=error, wanted=_WANTED)) from error
    return f"3.{minors[0]}"


def _gather_licences(fetched: list[Path], version: str, folder: Path) -> None:
    """Each wheel's metadata, which names its licence, and every licence file in it."""
    index = [f"Python {version}: see ../{runtime.EMBEDDED_PYTHON}/LICENSE.txt"]
    for wheel in fetched:
        package = wheels.distribution(wheel)
        index.append(f"{package.name} {package.version}: see {package.name}/")
        with zipfile.ZipFile(wheel) as archive:
            for member in archive.infolist():
                in_metadata = member.filename.partition("/")[0].endswith(".dist-info")
                name = Path(member.filename).name
                if (in_metadata and name == "METADATA") or (_LICENCE.match(name) and ".py" not in name):
                    archive.extract(member, folder / package.name)
    (folder / "README.txt").write_text("\n".join(index) + "\n", "utf-8", newline="\r\n")
