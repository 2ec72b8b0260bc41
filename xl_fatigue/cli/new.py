"""`xl-fatigue new`."""

from pathlib import Path

import click

from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES

_SUFFIX = Text(
    "{path} must end in .xlsx. Choose another name.", "{path} 的扩展名须为 .xlsx。请换一个文件名。"
)
_NO_ENTRIES = Text("self_test takes no data. Leave out --from.", "self_test 不接受数据。请去掉 --from。")
_WRITTEN = Text("Wrote {path}.", "已写入 {path}。")
_SETTINGS = Text(
    "Open it, and check the material and the other settings on the Input tab.",
    "请打开它，并核对“输入”页的材料等设置。",
)


@click.command("new")
@click.argument("template", type=click.Choice([*TEMPLATES, SELF_TEST]))
@click.argument("out", type=click.Path(path_type=Path, readable=False))
@click.option("--example", is_flag=True, help="Fill in the example. With --from, only its settings.")
@click.option(
    "--from",
    "data",
    type=click.Path(path_type=Path, readable=False),
    help="Fill the entry table from a CSV or .xlsx file.",
)
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
def new_command(template: str, out: Path, example: bool, data: Path | None, force: bool) -> None:
    """Write a template, or the self-test, to OUT (.xlsx)."""
    from xl_fatigue.hosts.creating import create
    from xl_fatigue.importing import read_entries
    from xl_fatigue.importing.filling import entries_from

    if out.suffix.lower() != ".xlsx":
        raise Refusal(_SUFFIX.format(path=out))
    entries, notes = None, []
    if data:
        if template not in TEMPLATES:
            raise Refusal(_NO_ENTRIES)
        imported = read_entries(template, data)
        entries, notes = (
            entries_from(template, imported.columns, imported.ratio),
            [*imported.notes, _SETTINGS],
        )
    create(template, out, example, entries=entries, replace=force)
    for line in (_WRITTEN.format(path=out), *notes):
        click.echo(str(line))


COMMANDS = [new_command]
