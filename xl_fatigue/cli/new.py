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
    help=Text("Choose the workbook's language. The default is both.", "选择工作簿的语言。默认为中英对照。"),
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
        "Fill in the example. With --from, only the example's settings are used.",
        "填入示例。与 --from 同用时，只使用示例的设置。",
    ),
)
@option(
    "--from",
    "data",
    type=PATH,
    multiple=True,
    help=Text("Import the data from a CSV, text or .xlsx file.", "从 CSV、文本或 .xlsx 文件导入数据。"),
)
@option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEADER=MEANING",
    help=Text(
        'Say what a column of the file holds, as in "Nf=life (x1000)", "result=status (B=failed, X=runout)", '
        '"gauge=history" or "rig=ignore".',
        '指明文件中某列的含义，如 "Nf=寿命(x1000)"、"结果=状态(B=破坏, X=越出)"、"测点=载荷历程" 或 '
        '"试验机=忽略"。',
    ),
)
@option("--sheet", help=Text("Import this sheet of the workbook.", "导入工作簿中的这个工作表。"))
@option("--rows", type=int, help=Text("Give the first table this many rows.", "指定第一张表的行数。"))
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
