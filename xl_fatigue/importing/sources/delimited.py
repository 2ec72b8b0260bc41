"""A text file as grids: one for each encoding and separator that it could have."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from xl_fatigue.importing.sources.grid import MOST_COLUMNS, MOST_ROWS, Grid, Row
from xl_fatigue.text import Refusal, Text

SPACES = " "
# For a file of one column, whose commas are inside its numbers.
NO_SEPARATOR = "\x1f"
_SEPARATORS = ("\t", ";", ",", "|", "，", "；", SPACES, NO_SEPARATOR)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

_READ_AS = Text("The file was read as {name} text.", "文件按 {name} 编码读取。")
_ENCODING = Text(
    'line {line}: the text is not UTF-8, GBK, UTF-16 or Windows-1252. Save the file as "CSV UTF-8" or as '
    ".xlsx.",
    "第 {line} 行：文本不是 UTF-8、GBK、UTF-16 或 Windows-1252 编码。请另存为“CSV UTF-8”或 .xlsx。",
)
_QUOTES = Text(
    'a quotation mark (") is out of place or not closed. Correct it, or save the file as .xlsx.',
    '引号（"）位置不对或没有闭合。请改正，或另存为 .xlsx。',
)


def _looks_chinese(text: str) -> bool:
    """Western and Japanese text often decodes as GBK too, but into rare characters."""
    foreign = [character for character in text if not character.isascii()]
    common = len("".join(foreign).encode("gb2312", errors="ignore")) // 2
    return common >= 0.7 * len(foreign)


def decodings(content: bytes) -> list[tuple[str, list[Text]]]:
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    start = content[:2000]
    if not encodings and start.count(0) > len(start) / 10:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    found: list[tuple[str, list[Text]]] = []
    first_bad_byte = None
    # Both are tried, since a little GBK, such as 状态, is valid UTF-8 as well.
    for encoding in encodings or ["utf-8", "gb18030"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            first_bad_byte = error.start if first_bad_byte is None else first_bad_byte
            continue
        if encoding != "gb18030":
            found.append((text, []))
        elif not text.isascii() and _looks_chinese(text):
            found.append((text, [_READ_AS.format(name="GBK")]))
    # Western text has its accents and signs one or two at a time.
    if first_bad_byte is not None and not encodings and not re.search(rb"[\x80-\xff]{3}|\0", content):
        with suppress(UnicodeDecodeError):
            found.append((content.decode("cp1252"), [_READ_AS.format(name="Windows-1252")]))
    if not found:
        raise Refusal(_ENCODING.format(line=content[:first_bad_byte].count(b"\n") + 1))
    return found


def _split(text: str, separator: str, notes: list[Text]) -> Grid:
    grid = Grid([], separator=separator, notes=notes)
    lines: Iterator[str] = io.StringIO(text, newline=None)
    if separator == SPACES:
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for fields in reader:
            # Two stray quotation marks, such as ditto marks, swallow the rows between them.
            if any("\n" in part and part.count(separator) >= max(2, len(fields) - 1) for part in fields):
                raise csv.Error
            if line == 1 and re.fullmatch("sep=.?", "".join(fields)):
                fields = []
            cells: dict[int, object] = {c: part.strip() for c, part in enumerate(fields) if part.strip()}
            if len(grid.rows) == MOST_ROWS or max(cells, default=0) >= MOST_COLUMNS:
                grid.cut_short = True
                break
            if cells:
                grid.rows.append(Row(line, cells, field_count=len(fields)))
            line = reader.line_num + 1
    except csv.Error:
        grid.damage = Row(line, {}).says(_QUOTES)
    return grid


def text_grids(content: bytes) -> Iterator[Grid]:
    """The likelier readings come first."""
    for text, notes in decodings(content):
        for separator in _SEPARATORS:
            # A file with no comma at all is one column, as good read by commas as any other way.
            if separator in text or separator in (",", NO_SEPARATOR):
                yield _split(text.replace("\0", ""), separator, notes)
