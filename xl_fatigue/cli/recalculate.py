"""`xl-fatigue eval` and `xl-fatigue calc`."""

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from xl_fatigue.cli.help import FORCE, PATH, command, option
from xl_fatigue.files import WRITTEN, refuse_existing
from xl_fatigue.text import Refusal, Text

HAS_ERRORS = 1
INTERRUPTED = 130

_QUIET_SECONDS = 3.0
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm")

_VALUES_NEEDS_OUTPUT = Text(
    "--values writes a copy. Add -o and a name for it.",
    "--values 会另存一份副本。请加上 -o 和副本的文件名。",
)
_VALUES_OVER_INPUT = Text(
    "--values would erase the formulas in {path}. Give the copy another name.",
    "--values 会清除 {path} 中的公式。请为副本另取文件名。",
)
_OTHER_SUFFIX = Text(
    "{path} must end in {suffix}, as the workbook does, or Excel will not open it. Choose another name.",
    "{path} 的扩展名须与原工作簿一样为 {suffix}，否则 Excel 无法打开。请换一个文件名。",
)
_OUT_OF_MEMORY = Text(
    "There is not enough memory. Close other programs, or copy the sheets you need into a new workbook.",
    "内存不足。请关闭其他程序，或把需要的工作表复制到新工作簿。",
)
_STOPPED = Text("Interrupted. No partly written file was left behind.", "已中断。没有留下写了一半的文件。")


class ProgressLines:
    """A line on standard error every few seconds, so quick work prints none."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._due = clock() + _QUIET_SECONDS

    def __call__(self, stage: Text, share: float) -> None:
        now = self._clock()
        if now >= self._due:
            self._due = now + _QUIET_SECONDS
            click.echo(f"{stage} {share:.0%}", err=True)


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """A request to end is treated like Ctrl+C, so that the draft of the output is removed."""
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        click.echo(str(_STOPPED), err=True)
        sys.exit(INTERRUPTED)
    except MemoryError as error:
        # The traceback's frames hold the memory that the message needs.
        error.__traceback__ = None
        raise Refusal(_OUT_OF_MEMORY) from None
    finally:
        signal.signal(signal.SIGTERM, previous)


@command(
    "eval",
    "Print the result of one FORMULA, such as '=DFR_LIFE(149.7,127.7,0.06,\"Al\")'.\n\n"
    "Exit code: 0 for a result, 1 for a cell error, 2 if the formula cannot be calculated.",
    "计算一个公式 FORMULA，如 '=DFR_LIFE(149.7,127.7,0.06,\"Al\")'。\n\n"
    "退出码：0 为有结果，1 为单元格错误，2 为无法计算。",
    context_settings={"ignore_unknown_options": True},
)
@click.argument("formula")
def evaluate_command(formula: str) -> None:
    from xl_fatigue.headless.calculation import errors_in, evaluate
    from xl_fatigue.headless.report import result_lines

    # cmd.exe passes on the single quotes that other shells remove.
    if formula.startswith("'=") and formula.endswith("'"):
        formula = formula[1:-1]
    with _stopping_cleanly():
        result = evaluate(formula)
    click.echo("\n".join(result_lines(result)))
    if errors_in(result):
        sys.exit(HAS_ERRORS)


@command(
    "calc",
    "Recalculate BOOK (.xlsx or .xlsm) without Excel, and print its results.\n\n"
    "Exit code: 0 if all is well, 1 if a cell is an error or was not calculated, 2 if a file is refused.",
    "不用 Excel 重新计算工作簿 BOOK（.xlsx 或 .xlsm），并显示结果。\n\n"
    "退出码：0 为正常，1 为有单元格出错或未能计算，2 为文件被拒绝。",
)
@click.argument("book", type=PATH)
@option(
    "-o",
    "--output",
    type=PATH,
    help=Text("Save a copy with the new results to this file.", "把带有新结果的副本保存到此文件。"),
)
@option(
    "--values",
    is_flag=True,
    help=Text(
        "In the saved copy, replace the xl_fatigue functions by their results, "
        "so that a reviewer needs no add-in.",
        "在副本中把 xl_fatigue 函数换成其结果，审阅者无需安装加载项（送审副本）。",
    ),
)
@option(
    "--json",
    "as_json",
    is_flag=True,
    help=Text("Print every formula cell and problem as JSON.", "以 JSON 输出全部公式单元格和问题。"),
)
@FORCE
def calculate_command(book: Path, output: Path | None, values: bool, as_json: bool, force: bool) -> None:
    _check_output(book, output, values=values, force=force)
    with _stopping_cleanly():
        from xl_fatigue.headless import recalculate, save
        from xl_fatigue.headless.report import report_json, report_lines

        progress = ProgressLines()
        calculation = recalculate(book, progress)
        if output:
            save(calculation, output, values_only=values, replace=force, progress=progress)
        click.echo(report_json(calculation) if as_json else "\n".join(report_lines(calculation)))
    if output and not as_json:
        click.echo(str(WRITTEN.format(path=output)))
    if calculation.problems:
        sys.exit(HAS_ERRORS)


def _check_output(book: Path, output: Path | None, *, values: bool, force: bool) -> None:
    if output is None:
        if values:
            raise Refusal(_VALUES_NEEDS_OUTPUT)
        return
    if book.suffix.lower() in _WORKBOOK_SUFFIXES and output.suffix.lower() != book.suffix.lower():
        raise Refusal(_OTHER_SUFFIX.format(path=output, suffix=book.suffix))
    if values and _same_file(book, output):
        raise Refusal(_VALUES_OVER_INPUT.format(path=book))
    if not force:
        refuse_existing(output)


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


COMMANDS = [evaluate_command, calculate_command]
