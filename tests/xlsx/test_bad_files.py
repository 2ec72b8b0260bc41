"""A file that cannot be used gets one line with the cause, and is left as it was."""

import io
import os
import struct
import zipfile
from pathlib import Path

import pytest

from tests.books import LIVES, SHEET, parts, raw_book, sheet_xml, write_book, write_parts
from xl_fatigue.headless import recalculate
from xl_fatigue.text import Refusal

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book.xlsx", LIVES)


def refusal(path):
    with pytest.raises(Refusal) as caught:
        recalculate(path)
    message = str(caught.value)
    assert "\n" not in message and path.name in message
    return message


def zipped(content):
    return write_parts(io.BytesIO(), content).getvalue()


def with_declared_size(content, size):
    """The zip's directory gives the sheet this size."""
    entry = content.rindex(SHEET.encode()) - 46
    return content[: entry + 24] + struct.pack("<I", size) + content[entry + 28 :]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda _: COMPOUND_FILE + "Workbook".encode("utf-16-le"), "(.xls)"),
        (lambda _: COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (lambda content: content[: len(content) // 2], "truncated"),
        (lambda _: b"", "empty"),
        (lambda _: b"life,status\n229846,failed\n", "not an .xlsx"),
        (lambda _: zipped({"notes.txt": "x"}), "not an .xlsx"),
        (lambda _: zipped({"mimetype": "x", "content.xml": "<a/>"}), "(.ods)"),
        (lambda content: with_declared_size(content, 200_000_001), "200 MB"),
        (lambda content: with_declared_size(content, 100), "damaged"),
    ],
)
def test_the_cause_is_named(book, spoil, cause):
    book.write_bytes(content := spoil(book.read_bytes()))
    assert cause in refusal(book)
    assert book.read_bytes() == content


def test_a_missing_file_and_a_folder(tmp_path):
    assert "not a file" in refusal(tmp_path / "nothing.xlsx")
    assert "not a file" in refusal(tmp_path)


def test_a_locked_file(book, monkeypatch):
    def locked(path):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "read_bytes", locked)
    assert "locked" in refusal(book)


def test_an_oversized_file_is_refused_unread(book, monkeypatch):
    os.truncate(book, 200_000_001)
    monkeypatch.setattr(Path, "read_bytes", lambda path: pytest.fail("it was read"))
    assert "200 MB" in refusal(book)


def test_two_parts_of_one_name(book):
    with zipfile.ZipFile(book, "a") as archive:
        archive.writestr(SHEET.upper(), sheet_xml(""))
    assert "share a name" in refusal(book)


@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml"])
def test_entities_are_not_expanded(book, part):
    content = parts(book)
    write_parts(book, content | {part: b'<!DOCTYPE a [<!ENTITY b "c">]>' + content[part]})
    assert "damaged" in refusal(book)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ('<row r="1"><c r="A1"><f t="array" ref="A1:XFD1048576">1</f></c></row>', "too large"),
        ('<row r="2"/><row r="1"/>', "out of order"),
        ('<row r="1"><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>', "out of order"),
        ('<row r="1"><c r="A1"><v>NaN</v></c></row>', "A1"),
        ('<row r="1"><c r="A1" t="s"><v>-1</v></c></row>', "A1"),
        ('<row r="1"><c r="A1"><f t="array" ref="A1:B1">1</f></c><c r="B1"><f>2</f></c></row>', "B1"),
        ('<row r="1"><c r="A1"><v>1</v></row>', "damaged"),
    ],
)
def test_a_sheet_that_breaks_the_format(tmp_path, rows, cause):
    assert cause in refusal(raw_book(tmp_path / "book.xlsx", rows))


def test_precision_as_displayed(tmp_path):
    path = write_book(
        tmp_path / "b.xlsx", LIVES, prepare=lambda book: setattr(book.calculation, "fullPrecision", False)
    )
    assert "precision as displayed" in refusal(path)


def test_bloated_styles_are_refused_before_they_fill_the_memory(book):
    write_parts(book, parts(book) | {"xl/styles.xml": "<a>" + "<b/>" * 2_000_000 + "</a>"})
    assert "too large" in refusal(book)
