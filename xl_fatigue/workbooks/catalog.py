"""The templates, by name. Light to import: a template's module loads when it is built."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.contents import Contents
from xl_fatigue.workbooks.kit.filling import Filling, Rows
from xl_fatigue.workbooks.kit.words import Lang

if TYPE_CHECKING:
    from xl_fatigue.workbooks.kit.layout import Layout

# Made like a template, but it takes no entries.
SELF_TEST = "self_test"


class Template(NamedTuple):
    name: str
    title: Text
    # What its first table holds.
    rows: Rows

    def example(self) -> Filling:
        return Filling(
            import_module(f"xl_fatigue.workbooks.templates.{self.name}").example(), is_example=True
        )

    def layout(self, filling: Filling) -> "Layout":
        layout: Layout = import_module(f"xl_fatigue.workbooks.templates.{self.name}").layout(filling)
        return layout

    def write(
        self, path: Path | BinaryIO, filling: Filling, lang: Lang, *, outline: bool = False
    ) -> Contents:
        """With no results. For `outline`, see `Book.close`."""
        from xl_fatigue.workbooks.kit.build import build

        return build(path, self.title, self.layout(filling), filling, lang).close(outline=outline)


TEMPLATES = {
    template.name: template
    for template in (
        Template("dfr_single", Text("DFR by the single-point method", "单点法 DFR"), "specimens"),
        Template(
            "dfr_two_point", Text("DFR cutoff by the two-point method", "双点法 DFR 截止值"), "specimens"
        ),
        Template("dfr_compare", Text("Two groups compared", "两组试件对比"), "specimens"),
        Template("sn_curve", Text("S-N curve with runouts", "S-N 曲线拟合"), "specimens"),
        Template("detail_life", Text("Life and margin of a detail", "细节寿命与裕度"), "spectrum"),
        Template("detail_table", Text("Margins of many details", "多细节裕度表"), "details"),
        Template(
            "dfr_strength",
            Text("DFRS, fatigue limit and crack size", "DFRS、疲劳极限与裂纹尺寸"),
            "specimens",
        ),
        Template("eifs", Text("Initial fatigue quality (EIFS)", "原始疲劳质量（EIFS）"), "readings"),
    )
}


def shipped_folder() -> Path:
    """Beside this file once installed, and at the top of a checkout."""
    installed = Path(__file__).with_name("shipped")
    return installed if installed.is_dir() else Path(__file__).resolve().parents[2] / "templates"


def shipped(name: str, example: bool, lang: Lang) -> Path:
    return shipped_folder().joinpath(*[lang] * (lang != "both"), *["examples"] * example, f"{name}.xlsx")
