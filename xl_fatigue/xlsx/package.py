"""Opening an .xlsx or .xlsm safely: any file that is not one gets a one-line refusal."""

import codecs
import io
import posixpath
import re
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from xl_fatigue.text import Refusal, Text

MOST_BYTES = 200_000_000
MOST_PARTS = 20_000
MOST_TAGS = 2_000_000

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")
_DECLARED_ENCODING = re.compile(rb"""(?:\xef\xbb\xbf)?<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError)

_MISSING = Text(
    "{path} is not a file. Check its name and its folder.",
    "找不到文件 {path}。请检查文件名和所在文件夹。",
)
_LOCKED = Text(
    "{path} is locked or cannot be read ({reason}). Close it in other programs, or work on a copy.",
    "{path} 被锁定或无法读取（{reason}）。请在其他程序中关闭它，或改用副本。",
)
_OVERSIZED = Text(
    "{path} is too large: a workbook may have at most {megabytes} MB when unpacked, and {parts} parts. "
    "Copy the sheets you need into a new workbook.",
    "{path} 过大：上限为解压后 {megabytes} MB、{parts} 个部件。请把需要的工作表复制到新工作簿。",
)
_BLOATED = Text(
    "{path} is too large: its part {part} has more than {limit} XML tags. "
    "Copy the cells you need into a new workbook.",
    "{path} 过大：{part} 的 XML 标记超过 {limit} 个。请把需要的单元格复制到新工作簿。",
)
_ENCRYPTED = Text(
    "{path} is encrypted. Open it in Excel or WPS, remove the password, and save a copy.",
    "{path} 已加密。请用 Excel 或 WPS 打开，取消密码后另存一份。",
)
_OTHER_FORMAT = Text(
    "{path} is in the {format} format. Open it in Excel or WPS and save it as .xlsx.",
    "{path} 是 {format} 格式。请用 Excel 或 WPS 打开，另存为 .xlsx。",
)
_NOT_A_WORKBOOK = Text(
    "{path} is not an .xlsx workbook, or document-protection software has scrambled it. "
    "Open it in Excel or WPS and save it as a plain .xlsx.",
    "{path} 不是 .xlsx 工作簿，或已被文档加密软件处理。请用 Excel 或 WPS 打开，另存为普通的 .xlsx。",
)
_EMPTY = Text(
    "{path} is empty (0 bytes). Copy or download it again.",
    "{path} 是空文件（0 字节）。请重新复制或下载。",
)
_DAMAGED = Text(
    "{path} is truncated or damaged ({detail}). Copy it again, or let Excel repair it and then save it.",
    "{path} 不完整或已损坏（{detail}）。请重新复制，或用 Excel 修复后另存。",
)


class Relationship(NamedTuple):
    kind: str
    target: str


class Package:
    """The parts of a workbook. The file is read once and closed, so it may be replaced afterwards."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.path = path
        self.content = content
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS as fault:
            raise self.damaged(fault) from fault
        self.members = self._archive.infolist()
        self._by_name = {part_key(member.filename): member for member in self.members}
        self._check_members()
        self.workbook_part = self._find_workbook()

    def __contains__(self, part: str) -> bool:
        return part_key(part) in self._by_name

    def damaged(self, detail: object) -> Refusal:
        return Refusal(_DAMAGED.format(path=self.path, detail=" ".join(str(detail).split())[:120] or "zip"))

    def size(self, part: str) -> int:
        return self._member(part).file_size

    def read(self, part: str) -> bytes:
        member = self._member(part)
        try:
            with self._archive.open(member) as stream:
                # A bounded read, because the directory may understate a size.
                return stream.read(member.file_size + 1)
        except _ZIP_FAULTS as fault:
            raise self.damaged(fault) from fault

    def xml(self, part: str) -> bytes:
        """An XML part, in UTF-8 whatever it was saved in."""
        content = self.read(part)
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        else:
            declared = _DECLARED_ENCODING.match(content)
            encoding = declared[1].decode() if declared else "utf-8"
        if encoding.lower() == "utf-8":
            return content
        try:
            text = content.decode(encoding)
            return re.sub(r"^<\?xml[^>]*>", '<?xml version="1.0" encoding="UTF-8"?>', text).encode()
        except (LookupError, ValueError) as fault:
            raise self.damaged(f"{part}: {fault}") from fault

    def tree(self, part: str) -> Element:
        """For the small parts, such as names and styles. Sheets must be streamed."""
        xml = self.xml(part)
        if xml.count(b"<") > MOST_TAGS:
            raise Refusal(_BLOATED.format(path=self.path, part=part, limit=MOST_TAGS))
        try:
            root: Element = ElementTree.fromstring(xml, forbid_dtd=True)
        except (ParseError, ValueError, LookupError) as fault:
            raise self.damaged(f"{part}: {fault}") from fault
        return root

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What `part` points to, by id. Targets inside the package are given as part names."""
        if relationships_part(part) not in self:
            return {}
        found = {}
        for link in self.tree(relationships_part(part)):
            target = link.get("Target", "")
            if link.get("TargetMode") != "External":
                target = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
                target = posixpath.normpath(target).lstrip("/")
            found[link.get("Id", "")] = Relationship(link.get("Type", "").rpartition("/")[2], target)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [link.target for link in self.relationships(part).values() if link.kind == kind]

    def _member(self, part: str) -> zipfile.ZipInfo:
        if part not in self:
            raise self.damaged(f"no {part}")
        return self._by_name[part_key(part)]

    def _check_members(self) -> None:
        if len(self.members) > MOST_PARTS or sum(member.file_size for member in self.members) > MOST_BYTES:
            raise _oversized(self.path)
        if any(member.flag_bits & 1 for member in self.members):
            raise Refusal(_ENCRYPTED.format(path=self.path))
        if len(self._by_name) < len(self.members):
            raise self.damaged("two parts share a name")
        if {member.compress_type for member in self.members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise self.damaged("unknown compression")

    def _find_workbook(self) -> str:
        if "content.xml" in self and "mimetype" in self:
            raise Refusal(_OTHER_FORMAT.format(path=self.path, format="OpenDocument (.ods)"))
        for part in self.related("", "officeDocument"):
            if part.endswith(".bin"):
                raise Refusal(_OTHER_FORMAT.format(path=self.path, format=".xlsb"))
            if self.tree(part).tag.rpartition("}")[2] == "workbook":
                return part
        raise Refusal(_NOT_A_WORKBOOK.format(path=self.path))


def open_package(path: Path) -> Package:
    """Read the workbook at `path`, or raise a Refusal that names the cause and the remedy."""
    try:
        if not path.is_file():
            raise Refusal(_MISSING.format(path=path))
        if path.stat().st_size > MOST_BYTES:
            raise _oversized(path)
        content = path.read_bytes()
    except OSError as error:
        raise Refusal(_LOCKED.format(path=path, reason=error.strerror or error)) from error
    if not content:
        raise Refusal(_EMPTY.format(path=path))
    if content.startswith(_COMPOUND_FILE):
        if _ENCRYPTED_STREAM in content:
            raise Refusal(_ENCRYPTED.format(path=path))
        raise Refusal(_OTHER_FORMAT.format(path=path, format="Excel 97-2003 (.xls)"))
    if not content.startswith(b"PK"):
        raise Refusal(_NOT_A_WORKBOOK.format(path=path))
    # The directory is parsed whole, so count its entries first.
    if content.count(b"PK\x01\x02") > MOST_PARTS:
        raise _oversized(path)
    return Package(path, content)


def part_key(part: str) -> str:
    """Part names ignore case, and some writers use backslashes or percent escapes."""
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _oversized(path: Path) -> Refusal:
    return Refusal(_OVERSIZED.format(path=path, megabytes=MOST_BYTES // 10**6, parts=MOST_PARTS))
