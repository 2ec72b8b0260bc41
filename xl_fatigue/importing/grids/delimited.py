"""A text file as a grid."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice, starmap

from xl_fatigue.importing.grids.grid import FIRST_ROWS, TOO_LARGE, Grid, Row, text_row
from xl_fatigue.importing.grids.separators import separated, split
from xl_fatigue.text import Refusal, Text

_MOST_TABLE_BYTES = 5_000_000
_MOST_FIELDS = 16_384
# A little GBK, such as 状态, is valid UTF-8 as well, but for letters that no lab writes.
_GBK_AS_UTF8 = re.compile("[\u0180-\u036f\u0460-\u07ff]")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

_READ_AS = Text("The file was read as {name} text.", "文件按 {name} 编码读取。")
_ENCODING = Text(
    'Line {line}: The text is not in UTF-8, GBK, UTF-16 or Windows-1252. Save the file as "CSV UTF-8" or as '
    "an .xlsx workbook.",
    "第 {line} 行：文本不是 UTF-8、GBK、UTF-16 或 Windows-1252 编码。请另存为“CSV UTF-8”或 .xlsx 工作簿。",
)
_QUOTES = Text(
    'A quotation mark (") is out of place or is not closed. Correct it, or save the file as .xlsx.',
    '引号（"）位置不对或没有闭合。请改正，或把文件另存为 .xlsx。',
)


def _looks_chinese(text: str) -> bool:
    """Western and Japanese text often decodes as GBK too, but into rare characters."""
    foreign = re.sub(r"[\0-\x7f]+", "", text)
    common = len(foreign.encode("gb2312", errors="ignore")) // 2
    return common >= 0.7 * len(foreign)


def _decoded(content: bytes) -> tuple[str, list[Text]]:
    """The text, and a note if its encoding was a guess."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    start = content[:2000]
    if not encoding and start.count(0) > len(start) / 10:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text, line = None, content[: error.start].count(b"\n") + 1
    if not encoding and (text is None or _GBK_AS_UTF8.search(text[:100_000])):
        with suppress(UnicodeDecodeError):
            if _looks_chinese(chinese := content.decode("gb18030")):
                return chinese, [_READ_AS.format(name="GBK")]
    if text is not None:
        return text, []
    # Western text has its accents and signs one or two at a time.
    if not encoding and not re.search(rb"[\x80-\xff]{3}|\0", content):
        with suppress(UnicodeDecodeError):
            return content.decode("cp1252"), [_READ_AS.format(name="Windows-1252")]
    raise Refusal(_ENCODING.format(line=line))


def _lines(utf8: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(utf8), "utf-8")


def _fields(lines: Iterator[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader, line = split(lines, separator, strict=True), 1
    try:
        for fields in reader:
            count = len(fields)
            # Two stray quotation marks, such as ditto marks, swallow the rows between them.
            if reader.line_num > line and any(
                "\n" in part and part.count(separator) >= max(2, count - 1) for part in fields
            ):
                raise csv.Error
            if count > _MOST_FIELDS:
                raise Refusal(TOO_LARGE)
            if line > 1 or not re.fullmatch("sep=.?", "".join(fields)):
                yield line, fields
            line = reader.line_num + 1
    except csv.Error:
        raise Row(line, {}).refusal(_QUOTES) from None


def text_grid(content: bytes) -> Grid:
    text, notes = _decoded(content)
    utf8, grids = text.replace("\0", "").encode(), []
    for separator, first in separated(list(islice(_lines(utf8), FIRST_ROWS))).items():
        fields = _fields(chain(first, islice(_lines(utf8), len(first), None)), separator)
        rows = (row for row in starmap(text_row, fields) if row.cells)
        grids.append(Grid(rows, len(content) > _MOST_TABLE_BYTES, None, separator, notes, fields))
    grids[0].as_one_column = grids[1] if grids[1:] else None
    return grids[0]
