"""The copy of xl_fatigue that is running, as the source of an installation or a bundle."""

import importlib.metadata
import shutil
import tomllib
from pathlib import Path

from xl_fatigue.text import Refusal, Text
from xl_fatigue.version import __version__
from xl_fatigue.workbooks.catalog import shipped_folder

PACKAGE = Path(__file__).resolve().parents[3]
# A checkout, an unpacked bundle, or site-packages.
ROOT = PACKAGE.parent

_INCOMPLETE = Text(
    "{name} is missing from this copy of xl_fatigue. Download the whole project again.",
    "这份 xl_fatigue 缺少 {name}。请重新下载完整的项目。",
)


def requirements() -> list[str]:
    """What xl_fatigue needs, less its extras."""
    project_file = ROOT / "pyproject.toml"
    if project_file.is_file():
        project = tomllib.loads(project_file.read_text("utf-8")).get("project", {})
        if project.get("name") == "xl_fatigue":
            return list(project["dependencies"])
    for found in importlib.metadata.distributions(name="xl_fatigue", path=[str(ROOT)]):
        return [line for line in found.requires or [] if "extra ==" not in line]
    raise Refusal(_INCOMPLETE.format(name=project_file.name))


def install_bat() -> Path:
    """At the top of a checkout or a bundle, and beside this file once installed."""
    for folder in (Path(__file__).parent, ROOT):
        if (folder / "install.bat").is_file():
            return folder / "install.bat"
    raise Refusal(_INCOMPLETE.format(name="install.bat"))


def copy_tree(source: Path, target: Path) -> None:
    """Contents only, which leaves behind a download's Mark of the Web and a disc's read-only flags."""
    for file in source.rglob("*"):
        relative = file.relative_to(source)
        if file.is_file() and "__pycache__" not in relative.parts:
            (target / relative).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target / relative)


def copy_package(folder: Path) -> None:
    """Put xl_fatigue in `folder`, with all that lets that copy be a source in its turn."""
    copy_tree(PACKAGE, folder / PACKAGE.name)
    copy_tree(shipped_folder(), folder / PACKAGE.name / "workbooks" / "shipped")
    shutil.copyfile(
        install_bat(), folder / Path(__file__).resolve().relative_to(ROOT).with_name("install.bat")
    )
    fields = ["Metadata-Version: 2.1", "Name: xl_fatigue", f"Version: {__version__}"]
    fields += [f"Requires-Dist: {requirement}" for requirement in requirements()]
    information = folder / f"xl_fatigue-{__version__}.dist-info"
    information.mkdir()
    (information / "METADATA").write_text("\n".join(fields) + "\n", "utf-8")
