"""`--help` in the user's language. click has no translations, so its few fixed words are replaced."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from xl_fatigue.text import Text, language

_CLICK_IN_CHINESE = {
    "Usage:": "用法：",
    "Options:": "选项：",
    "Commands:": "命令：",
    "[OPTIONS]": "[选项]",
    "COMMAND [ARGS]...": "命令 [参数]...",
    "Show this message and exit.": "显示本帮助。",
    "Show the version and exit.": "显示版本号。",
}


class Command(click.Command):
    def __init__(self, *arguments: Any, words: Text, **settings: Any) -> None:
        settings.update(help=str(words), short_help=str(words).split("\n")[0])
        super().__init__(*arguments, **settings)

    def get_help(self, ctx: click.Context) -> str:
        text = super().get_help(ctx)
        for english, chinese in _CLICK_IN_CHINESE.items() if language() == "zh" else ():
            text = text.replace(english, chinese)
        return text


class Group(Command, click.Group):
    pass


def option(*names: str, help: Text, **settings: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(*names, help=str(help), **settings)


def command(name: str, en: str, zh: str, **settings: Any) -> Callable[[Callable[..., None]], click.Command]:
    return click.command(name, cls=Command, words=Text(en, zh), **settings)


PATH = click.Path(path_type=Path, readable=False)
FORCE = option(
    "--force",
    is_flag=True,
    help=Text("Replace the output file if it already exists.", "若输出文件已存在则覆盖。"),
)
