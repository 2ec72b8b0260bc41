"""The xl-fatigue command. Each module here is thin, and imports the heavy parts when a command runs."""

import atexit
import gc
import io
import sys

import click

from xl_fatigue.cli import new, recalculate, setup
from xl_fatigue.cli.help import Group
from xl_fatigue.text import Refusal, Text
from xl_fatigue.version import __version__

REFUSED = 2


@click.group(
    cls=Group,
    words=Text(
        "Calculate the 95/95 life, "
        "the detail fatigue rating (DFR) and the equivalent initial flaw size (EIFS) in spreadsheet cells.",
        "在电子表格中计算 95/95 寿命、细节疲劳额定值（DFR）和当量初始缺陷尺寸（EIFS）。",
    ),
    commands=[*new.COMMANDS, *recalculate.COMMANDS, *setup.COMMANDS],
)
@click.version_option(__version__, prog_name="xl-fatigue")
def commands() -> None:
    pass


def main() -> None:
    # On its way out, Python would walk through every cell of a workbook and free them one by one.
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A console's code page may lack Greek or Chinese.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        commands(prog_name="xl-fatigue")
    except Refusal as refusal:
        click.echo(str(refusal), err=True)
        sys.exit(REFUSED)
