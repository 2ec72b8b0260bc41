"""New workbooks, with their results cached so that previews and Protected View show them."""

import gc
import io
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from xl_fatigue.cells.collector import collector_paused
from xl_fatigue.files import WRITTEN, refuse_existing, writing
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES, shipped
from xl_fatigue.workbooks.kit.filling import MOST_ROWS, Filling
from xl_fatigue.workbooks.kit.words import Lang

if TYPE_CHECKING:
    from xl_fatigue.headless.calculation import Calculation, Progress


DOUBT = Text("Doubt: {words}", "疑点：{words}")
_SUFFIX = Text(
    "{path} must end in .xlsx. Choose another name.", "{path} 的扩展名须为 .xlsx。请换一个文件名。"
)
_NO_ENTRIES = Text(
    "self_test takes no data. Leave out --from and --rows.", "self_test 不接受数据。请去掉 --from 和 --rows。"
)
_NEEDS_DATA = Text(
    "The options --column and --sheet describe a file to import. Name that file with --from.",
    "选项 --column 和 --sheet 用于说明要导入的文件。请用 --from 指定该文件。",
)
_ROWS = Text("Give --rows a number from 2 to {most}.", "请把 --rows 设为 2 至 {most} 之间的数。")


def check_name(path: Path, *, replace: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise Refusal(_SUFFIX.format(path=path))
    if not replace:
        refuse_existing(path)


@collector_paused()
def calculated(
    name: str, filling: Filling, lang: Lang, progress: "Progress" = lambda stage, share: None
) -> "Calculation":
    from xl_fatigue.making.calculating import calculate_new

    contents = TEMPLATES[name].write(file := io.BytesIO(), filling, lang, outline=True)
    # XlsxWriter's copy of the cells makes room for the calculation.
    gc.collect(0)
    return calculate_new(file.getvalue(), contents, progress)


@collector_paused()
def write_filled(
    name: str,
    path: Path,
    filling: Filling,
    lang: Lang = "both",
    *,
    replace: bool = False,
    progress: "Progress" = lambda stage, share: None,
) -> "Calculation":
    from xl_fatigue.headless import save

    calculation = calculated(name, filling, lang, progress)
    save(calculation, path, replace=replace, progress=progress)
    return calculation


@collector_paused()
def create(
    name: str,
    path: Path,
    example: bool = False,
    lang: Lang = "both",
    *,
    data: Sequence[Path] = (),
    columns: Sequence[str] = (),
    sheet: str | None = None,
    rows: int | None = None,
    replace: bool = False,
    progress: "Progress" = lambda stage, share: None,
) -> list[Text]:
    """A template or the self-test, as `xl-fatigue new` writes it. Returns what the user is to be told."""
    check_name(path, replace=replace)
    if (columns or sheet) and not data:
        raise Refusal(_NEEDS_DATA)
    if not data and rows is None:
        with writing(path, replace=replace) as draft:
            _write_as_shipped(name, draft, example, lang)
        return [WRITTEN.format(path=path)]
    if name == SELF_TEST:
        raise Refusal(_NO_ENTRIES)
    template = TEMPLATES[name]
    if rows is not None and not 2 <= rows <= MOST_ROWS[template.rows]:
        raise Refusal(_ROWS.format(most=MOST_ROWS[template.rows]))
    if data:
        from xl_fatigue.importing.filling import imported

        filling = imported(name, data, columns, sheet, example=example)
    else:
        filling = template.example() if example else Filling()
    filling.rows = {template.rows: rows} if rows else {}
    calculation = write_filled(name, path, filling, lang, replace=replace, progress=progress)
    raised = {doubt.name for doubt in calculation.doubts}
    doubts = [
        DOUBT.format(words=finding.words)
        for number, finding in enumerate(filling.findings, 1)
        if f"import_{number}" in raised
    ]
    status = str(calculation.named("out_status"))
    return [WRITTEN.format(path=path), *filling.notes, *doubts, Text(status, status)]


def _write_as_shipped(name: str, path: Path, example: bool, lang: Lang) -> None:
    """A template is copied, not built: Excel is frozen while it waits."""
    if name == SELF_TEST:
        from xl_fatigue.headless.freeze import Draft
        from xl_fatigue.headless.saving import packed
        from xl_fatigue.workbooks.templates import self_test
        from xl_fatigue.xlsx.package import open_package

        self_test.build(path)
        path.write_bytes(packed(Draft(open_package(path)), dated=False))
    else:
        shutil.copyfile(shipped(name, example, lang), path)
