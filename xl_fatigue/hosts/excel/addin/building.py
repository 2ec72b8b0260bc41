"""Building xl_fatigue.xlam from the registry, without Excel."""

import re
import tempfile
import zipfile
from pathlib import Path

from pyopenvba import ExcelFile

from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.files import writing
from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.addin import generated_vba
from xl_fatigue.hosts.excel.addin.ribbon import ribbon_xml

_VBA = Path(__file__).with_name("vba")
_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_RELATIONSHIP = (
    '<Relationship Id="rIdRibbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/'
    f'extensibility" Target="{_RIBBON_PART}"/></Relationships>'
)


def write_addin(path: Path, *, runtime_folder: str | None = None, replace: bool = False) -> None:
    """The add-in speaks the language of the user who builds it."""
    with writing(path, replace=replace) as draft, tempfile.TemporaryDirectory() as folder:
        code_only = Path(folder, layout.ADDIN_NAME)
        with ExcelFile.create_new(code_only) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, source in _modules(runtime_folder).items():
                project.add_module(name, _for_vba(source))
            book.set_module("ThisWorkbook", _for_vba((_VBA / "ThisWorkbook.cls").read_text("ascii")))
            book.save()
        _add_ribbon(code_only, draft)


def _modules(runtime_folder: str | None) -> dict[str, str]:
    functions = list(FUNCTIONS.values())
    return {
        "XlfFunctions": generated_vba.wrappers(functions),
        "XlfWizardHelp": generated_vba.wizard_help(functions),
        "XlfSettings": generated_vba.settings(functions, runtime_folder),
        **{source.stem: source.read_text("ascii") for source in sorted(_VBA.glob("*.bas"))},
    }


def _for_vba(source: str) -> str:
    return source.replace("@XLWINGS@", layout.XLWINGS_VERSION).replace("\n", "\r\n")


def _add_ribbon(source: Path, target: Path) -> None:
    with zipfile.ZipFile(source) as plain, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as package:
        for name in plain.namelist():
            content = plain.read(name)
            if name == "_rels/.rels":
                content = content.replace(b"</Relationships>", _RIBBON_RELATIONSHIP.encode())
            elif name == "docProps/core.xml":
                # The blank add-in names the author of pyOpenVBA.
                content = re.sub(rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1xl_fatigue", content)
            package.writestr(name, content)
        package.writestr(_RIBBON_PART, ribbon_xml())
