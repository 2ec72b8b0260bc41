"""A text file as grids: one for each encoding and separator that it could have."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice, starmap

from xl_fatigue.importing.sources.grid import FIRST_ROWS, TOO_LARGE, Grid, Row, text_row
from xl_fatigue.text import Refusal, Text

SPACES = " "
# For a file of one column, whose commas are inside its numbers.
NO_SEPARATOR = "\x1f"
_SEPARATORS = ("\t", ";", ",", "|", "，", "；", SPACES, NO_SEPARATOR)
_MOST_TABLE_BYTES = 5_000_000
_MOST_FIELDS = 16_384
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


def _decodings(content: bytes) -> list[tuple[str, list[Text]]]:
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    start = content[:2000]
    if not encodings and start.count(0) > len(start) / 10:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    found: list[tuple[str, list[Text]]] = []
    first_bad_byte = None
    # Both are tried, since a little GBK, such as 状态, is valid UTF-8 as well.
    for encoding in encodings or (["utf-8"] if content.isascii() else ["utf-8", "gb18030"]):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            first_bad_byte = error.start if first_bad_byte is None else first_bad_byte
            continue
        if encoding != "gb18030":
            found.append((text, []))
        elif _looks_chinese(text):
            found.append((text, [_READ_AS.format(name="GBK")]))
    # Western text has its accents and signs one or two at a time.
    if first_bad_byte is not None and not encodings and not re.search(rb"[\x80-\xff]{3}|\0", content):
        with suppress(UnicodeDecodeError):
            found.append((content.decode("cp1252"), [_READ_AS.format(name="Windows-1252")]))
    if not found:
        raise Refusal(_ENCODING.format(line=content[:first_bad_byte].count(b"\n") + 1))
    return found


def _fitted(header: str, width: int) -> str:
    """Where spaces separate the columns, a name with a space in it, such as "root (MPa)", is quoted."""
    for text in (header, header.lstrip("#% ")):
        for name in (r"\S+", r"[^\s(\[]+ ?[(\[].*?[)\]]|\S+", r"\S+(?: \S+)*"):
            if '"' not in text and len(names := re.findall(name, text)) == width:
                return " ".join(f'"{name}"' for name in names)
    return header


def _spaced(lines: Iterator[str]) -> Iterator[str]:
    first = [line.strip() for line in islice(lines, FIRST_ROWS)]
    numbered = [line for line in first if re.search(r"(^|\s)[+-]?\.?\d", line)]
    if numbered:
        width = Counter(len(line.split()) for line in numbered[-5:]).most_common(1)[0][0]
        top = first.index(next(line for line in numbered if len(line.split()) == width))
        first[:top] = [_fitted(line, width) for line in first[:top]]
    return (line.strip().replace("\t", " ") + "\n" for line in chain(first, lines))


def _fields(utf8: bytes, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines: Iterator[str] = io.TextIOWrapper(io.BytesIO(utf8), "utf-8")
    if separator == SPACES:
        lines = _spaced(lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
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


def text_grids(content: bytes) -> Iterator[Grid]:
    """The likelier readings come first."""
    is_large = len(content) > _MOST_TABLE_BYTES
    for text, notes in _decodings(content):
        utf8 = text.replace("\0", "").encode()
        for separator in _SEPARATORS:
            # A file with no comma at all is one column, as good read by commas as any other way.
            if separator in text or separator in (",", NO_SEPARATOR):
                fields = _fields(utf8, separator)
                rows = (row for row in starmap(text_row, fields) if row.cells)
                yield Grid(rows, is_large, separator=separator, notes=notes, unread_fields=fields)
