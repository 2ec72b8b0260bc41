"""`xl-fatigue new` and `xl-fatigue upgrade`."""

from pathlib import Path

import click

from xl_fatigue.cli.help import FORCE, PATH, command, option
from xl_fatigue.cli.recalculate import ProgressLines
from xl_fatigue.text import Text
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES
from xl_fatigue.workbooks.kit.words import Lang

_LANGUAGE = option(
    "--lang",
    type=click.Choice(["zh", "en", "both"]),
    default="both",
    help=Text("The workbook's language. Both, if left out.", "工作簿的语言。默认中英对照。"),
)


@command(
    "new", "Write a template, or the self-test, to OUT (.xlsx).", "把模板或自检工作簿写入 OUT（.xlsx）。"
)
@click.argument("template", type=click.Choice([*TEMPLATES, SELF_TEST]))
@click.argument("out", type=PATH)
@option(
    "--example",
    is_flag=True,
    help=Text(
        "Fill in the example. With --from, only its settings.", "填入示例。与 --from 同用时只取其设置。"
    ),
)
@option(
    "--from",
    "data",
    type=PATH,
    multiple=True,
    help=Text("Fill the table from a CSV or .xlsx file.", "从 CSV 或 .xlsx 文件导入数据。"),
)
@option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEADER=MEANING",
    help=Text(
        'Say what a column holds: "Nf=life (kilocycles)", "flag=runout", "rig=ignore".',
        '指明某列的含义，如 "Nf=寿命(万次)"、"标记=越出"、"试验机=忽略"。',
    ),
)
@option("--sheet", help=Text("The sheet to import.", "要导入的工作表。"))
@option("--rows", type=int, help=Text("Rows for the first table.", "第一张表的行数。"))
@_LANGUAGE
@FORCE
def new_command(
    template: str,
    out: Path,
    example: bool,
    data: tuple[Path, ...],
    columns: tuple[str, ...],
    sheet: str | None,
    rows: int | None,
    lang: Lang,
    force: bool,
) -> None:
    from xl_fatigue.making.creating import create

    said = create(
        template,
        out,
        example,
        lang,
        data=data,
        columns=columns,
        sheet=sheet,
        rows=rows,
        replace=force,
        progress=ProgressLines(),
    )
    click.echo("\n".join(map(str, said)))


@command(
    "upgrade",
    "Carry every entry of the workbook OLD into today's template, as NEW.",
    "把工作簿 OLD 的全部输入转入现行模板，另存为 NEW。",
)
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@_LANGUAGE
@FORCE
def upgrade_command(old: Path, new: Path, lang: Lang, force: bool) -> None:
    from xl_fatigue.making.upgrading import upgrade

    click.echo("\n".join(map(str, upgrade(old, new, lang, replace=force))))


COMMANDS = [new_command, upgrade_command]
