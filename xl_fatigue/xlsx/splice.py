"""Changing XML in place, so that every byte not named in an edit stays as it was."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from xl_fatigue.xlsx.sheet_xml import Element

_TAG = re.compile(rb"""<([^\s/>]+)((?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*+)\s*(/?)>""")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""")
_NOT_FOR_XML = re.compile(r"_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})


class Edit(NamedTuple):
    start: int
    stop: int
    replacement: bytes = b""


class Span:
    """Where an element's tags and content lie in the bytes of its part."""

    def __init__(self, xml: bytes, element: Element) -> None:
        tag = _TAG.match(xml, element.start)
        assert tag is not None
        self._name, self._attributes = tag[1], tag[2]
        self.prefix = self._name[: self._name.rfind(b":") + 1]
        self.start, self.inside = element.start, tag.end()
        self.close = self.inside if tag[3] else element.close
        self.stop = self.inside if tag[3] else xml.index(b">", element.close) + 1

    def rewritten(self, content: bytes, **changes: str | None) -> Edit:
        """The element with other content. Each named attribute is set, or removed if given as None."""
        kept = [item[0] for item in _ATTRIBUTE.finditer(self._attributes) if item[1].decode() not in changes]
        added = [f' {name}="{value}"'.encode() for name, value in changes.items() if value is not None]
        element = b"<%s%s>%s</%s>" % (self._name, b"".join(kept + added), content, self._name)
        return Edit(self.start, self.stop, element)

    def removed(self) -> Edit:
        return Edit(self.start, self.stop)


def spliced(xml: bytes, edits: Iterable[Edit], start: int = 0, stop: int | None = None) -> bytes:
    """`xml[start:stop]` with the edits made. Insertions at one place keep their order."""
    pieces = []
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [xml[start : edit.start], edit.replacement]
        start = edit.stop
    return b"".join([*pieces, xml[start:stop]])


def tagged(prefix: bytes, name: bytes, content: bytes, attributes: str = "") -> bytes:
    return b"<%s%s%s>%s</%s%s>" % (prefix, name, attributes.encode(), content, prefix, name)


def escaped(text: str) -> bytes:
    return _NOT_FOR_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text).translate(_ENTITIES).encode()
