"""Scanning a worksheet's XML. The reader and the patcher share it, so they see the same cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from xml.parsers import expat

from xl_fatigue.xlsx.addresses import LAST_COLUMN, LAST_ROW, position

Found = TypeVar("Found")

_CHUNK = 1 << 16
_DEEPEST = 64
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


@dataclass(slots=True)
class Element:
    """`start` and `close` are the byte offsets of its opening and closing tags."""

    attributes: dict[str, str]
    start: int
    close: int = 0
    text: str = ""


@dataclass(slots=True)
class Cell(Element):
    column: int = 0
    formula: Element | None = None
    stored: list[Element] = field(default_factory=list)


@dataclass(slots=True)
class Row(Element):
    number: int = 0
    cells: list[Cell] = field(default_factory=list)


def unescaped(text: str) -> str:
    """Undo the _x000D_ escapes of ECMA-376's ST_Xstring."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Scanner(Generic[Found]):
    """Follows the path of open elements, without their namespace prefixes. Raises ValueError."""

    def __init__(self) -> None:
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self.characters
        self.path: list[str] = []
        self.finished: list[Found] = []
        self.pieces: list[str] = []

    def scan(self, xml: bytes) -> Iterator[Found]:
        start = 0
        try:
            while start <= len(xml):
                # Expat rescans an unfinished token with each chunk, so chunks grow with it.
                stop = start + max(_CHUNK, start - self.parser.CurrentByteIndex)
                self.parser.Parse(xml[start:stop], stop > len(xml))
                start = stop
                yield from self.finished
                self.finished.clear()
        except expat.ExpatError as fault:
            raise ValueError(str(fault)) from fault

    def _refuse_doctype(self, *_: object) -> None:
        raise ValueError("a DOCTYPE, which no workbook has")

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        self.path.append(name.rpartition(":")[2] if ":" in name else name)
        if len(self.path) > _DEEPEST:
            raise ValueError("elements nested too deeply")
        self.opened(attributes)

    def _close(self, _: str) -> None:
        self.closed()
        self.path.pop()

    def in_string(self) -> bool:
        """Inside the text of a string, and not that of its phonetic guide."""
        return self.path[-1] == "t" and self.path[-2] != "rPh"

    def opened(self, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def closed(self) -> None:
        raise NotImplementedError

    def characters(self, text: str) -> None:
        raise NotImplementedError


class _SheetScanner(_Scanner[Row]):
    def __init__(self) -> None:
        super().__init__()
        self._row = Row({}, 0)
        self._cell: Cell | None = None
        self._child: Element | None = None

    def _in_row(self) -> bool:
        return self.path[2] == "row" and self.path[1] == "sheetData"

    def opened(self, attributes: dict[str, str]) -> None:
        depth, name, offset = len(self.path), self.path[-1], self.parser.CurrentByteIndex
        if depth == 5 and self._cell and name in ("f", "v", "is"):
            self._child, self.pieces = Element(attributes, offset), []
            if name != "f":
                self._cell.stored.append(self._child)
            elif self._cell.formula is None:
                self._cell.formula = self._child
            else:
                raise ValueError(f"two formulas in a cell of row {self._row.number}")
        elif depth == 4 and name == "c" and self._in_row():
            self._open_cell(attributes, offset)
        elif depth == 3 and self._in_row():
            number = int(attributes.get("r", self._row.number + 1))
            if not self._row.number < number <= LAST_ROW:
                raise ValueError(f"row {number} is out of order")
            self._row = Row(attributes, offset, number=number)

    def _open_cell(self, attributes: dict[str, str], offset: int) -> None:
        cells = self._row.cells
        previous = cells[-1].column if cells else 0
        row, column = position(attributes["r"]) if "r" in attributes else (self._row.number, previous + 1)
        if row != self._row.number or not previous < column <= LAST_COLUMN:
            raise ValueError(f"a cell of row {self._row.number} is out of order")
        self._cell = Cell(attributes, offset, column=column)
        cells.append(self._cell)

    def closed(self) -> None:
        depth = len(self.path)
        if depth == 5 and self._child:
            self._child.close, self._child.text = self.parser.CurrentByteIndex, "".join(self.pieces)
            self._child = None
        elif depth == 4 and self._cell:
            self._cell.close = self.parser.CurrentByteIndex
            self._cell = None
        elif depth == 3 and self._in_row():
            self._row.close = self.parser.CurrentByteIndex
            self.finished.append(self._row)

    def characters(self, text: str) -> None:
        if self._child and (self.path[-1] in ("v", "f") or self.in_string()):
            self.pieces.append(text)


class _ElementScanner(_Scanner[Element]):
    def __init__(self, name: str, depth: int) -> None:
        super().__init__()
        self._name, self._depth = name, depth
        self._element: Element | None = None

    def opened(self, attributes: dict[str, str]) -> None:
        if len(self.path) == self._depth and self.path[-1] == self._name:
            self._element, self.pieces = Element(attributes, self.parser.CurrentByteIndex), []

    def closed(self) -> None:
        if self._element and len(self.path) == self._depth:
            self._element.close, self._element.text = self.parser.CurrentByteIndex, "".join(self.pieces)
            self.finished.append(self._element)
            self._element = None

    def characters(self, text: str) -> None:
        # A shared string keeps its text in runs, and any other element directly.
        if self._element and (self.in_string() if self._name == "si" else len(self.path) == self._depth):
            self.pieces.append(text)


def scan_elements(xml: bytes, name: str, depth: int = 2) -> Iterator[Element]:
    """The elements of that name in any part, `depth` levels down. The root is level 1."""
    return _ElementScanner(name, depth).scan(xml)


def scan_rows(xml: bytes) -> Iterator[Row]:
    return _SheetScanner().scan(xml)
