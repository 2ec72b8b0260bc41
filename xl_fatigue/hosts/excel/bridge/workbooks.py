"""The ribbon's work on files. Each reply is the new workbook's path, with what the user is to be told."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from xl_fatigue.hosts.excel.bridge import wire
from xl_fatigue.text import Refusal, Text, language

_MOST_LINES = 14
_OPTION = re.compile(r'--(column|sheet)\s+(?:["“”](.*?)["“”]|(\S+))')

_EXISTS = Text("{path} exists already. Choose another name.", "{path} 已存在。请换一个文件名。")
_ONLINE = Text(
    "{path} is an online address, as OneDrive gives. Please choose a local folder, or save a copy in one.",
    "{path} 是网络地址（如 OneDrive）。请选择本地文件夹，或先把副本保存到本地。",
)
_CUT = Text(
    "… Earlier lines do not fit here. The commands xl-fatigue new and xl-fatigue upgrade print them all.",
    "……前面的内容在此显示不下。命令 xl-fatigue new 和 xl-fatigue upgrade 会显示全部内容。",
)
_COPIED = Text(
    "This copy holds the add-in's results as values, and opens without it.",
    "此副本已把插件的结果存为数值，无需插件即可打开。",
)
_HAS_ERRORS = Text(
    "It has {count} errors or cells that could not be calculated. The first: {cell} {reason}",
    "其中有 {count} 处错误或未能计算的单元格。第一处：{cell} {reason}",
)

_scratch_folders: dict[str, tempfile.TemporaryDirectory[str]] = {}


def scratch(name: str) -> wire.Reply:
    """Where Excel may save a copy of the open workbook for us to read. It may never have been saved."""
    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    path = str(Path(folder.name, name if "." in name else f"{name}.xlsx"))
    _scratch_folders[path] = folder
    return wire.reply(path)


@contextmanager
def _read_once(source: str) -> Iterator[Path]:
    """A scratch copy is removed afterwards. An add-in of an earlier release names the user's own file."""
    with _scratch_folders.pop(source, nullcontext()):
        yield _local(source)


def _local(chosen: str) -> Path:
    if re.match("https?://", chosen, re.I):
        raise Refusal(_ONLINE.format(path=chosen))
    return Path(chosen)


def _new(chosen: str, suffix: str = ".xlsx") -> Path:
    path = _local(chosen if chosen.lower().endswith(suffix.lower()) else chosen + suffix)
    if path.exists():
        raise Refusal(_EXISTS.format(path=path))
    return path


def _reply(path: Path, said: list[Text]) -> wire.Reply:
    """A message box does not scroll, and the last lines matter most."""
    if len(said) > _MOST_LINES:
        said = [_CUT, *said[1 - _MOST_LINES :]]
    return wire.reply(str(path), "\n".join(map(str, said)))


def create(template: str, chosen: str, example: bool) -> wire.Reply:
    from xl_fatigue.making import creating

    creating.create(template, path := _new(chosen), example, language())
    return _reply(path, [])


def import_file(template: str, chosen: str, source: str, options: str) -> wire.Reply:
    from xl_fatigue.making import creating

    given = [(name, quoted or bare) for name, quoted, bare in _OPTION.findall(options)]
    # Never dropped: it may be an option that a slip has broken.
    if rest := _OPTION.sub("", options).strip(' "“”,;，；'):
        given.append(("column", rest))
    columns = [value for name, value in given if name == "column"]
    path, sheet = _new(chosen), dict(given).get("sheet")
    said = creating.create(
        template, path, lang=language(), data=[_local(source)], columns=columns, sheet=sheet
    )
    return _reply(path, said)


def upgrade(chosen: str, source: str) -> wire.Reply:
    from xl_fatigue.making import upgrading

    with _read_once(source) as old:
        path = _new(chosen)
        return _reply(path, upgrading.upgrade(old, path, language()))


def copy_for_reviewer(chosen: str, source: str) -> wire.Reply:
    from xl_fatigue.headless import recalculate, save

    with _read_once(source) as original:
        path, calculation = _new(chosen, original.suffix), recalculate(original)
    save(calculation, path, values_only=True)
    problems = calculation.problems
    said = [
        _HAS_ERRORS.format(count=len(problems), cell=first.cell, reason=first.reason)
        for first in problems[:1]
    ]
    return _reply(path, [_COPIED, *said])
