"""Writing files so that a failure or an interruption loses nothing."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from xl_fatigue.text import Refusal, Text

WRITTEN = Text("Wrote {path}.", "已写入 {path}。")
_EXISTS = Text(
    "{path} already exists. Choose another name, or add --force to replace it.",
    "{path} 已存在。请换一个文件名，或加 --force 覆盖。",
)
_UNWRITABLE = Text(
    "Cannot write {path} ({reason}). If it is open, close it, or choose another folder. "
    "Antivirus software can also block writing.",
    "无法写入 {path}（{reason}）。若文件已打开请先关闭，或换一个文件夹。杀毒软件也可能拒绝写入。",
)


def refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise Refusal(_EXISTS.format(path=path))


@contextmanager
def writing(path: Path, *, replace: bool = False) -> Iterator[Path]:
    """Yield a draft beside `path`, and rename it to `path` once the block has finished."""
    if not replace:
        refuse_existing(path)
    draft = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        draft.touch()
        yield draft
        if not replace:
            refuse_existing(path)
        draft.replace(path)
    except OSError as error:
        raise Refusal(_UNWRITABLE.format(path=path, reason=error.strerror or error)) from error
    finally:
        with suppress(OSError):
            draft.unlink()
