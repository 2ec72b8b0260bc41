"""Reading all that a user entered in a workbook of an earlier format, and naming what cannot be carried."""

import re
from collections import Counter
from contextlib import suppress
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from xl_fatigue.cells.errors import CellError
from xl_fatigue.cells.numbers import read_life, read_number, word_key
from xl_fatigue.formula.sheet import Area, Sheet
from xl_fatigue.headless import Calculation
from xl_fatigue.making.formats import REASONS, SETTINGS
from xl_fatigue.method.checks import ModelError, Unreadable
from xl_fatigue.method.materials import ALUMINIUM, constants
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import MOST_ROWS, USUAL_ROWS, Filling, Finding
from xl_fatigue.workbooks.kit.words import symbol
from xl_fatigue.workbooks.parts.material import ALUMINIUM_NAMES, TITANIUM_NAMES
from xl_fatigue.xlsx.addresses import address, qualified
from xl_fatigue.xlsx.sheet_xml import scan_elements

_OUR_SHEETS = re.compile(
    "(.* )?(Report|Working|Add-in|Checks|Plot data|Tables|Reading|Doubts|Ranking|Annex|Report data)"
    "|报告|计算过程|插件|绘图数据|读取|疑点|排序|附页|报告数据"
)
_TEXTS = re.compile(
    r"in_(ids|labels|locations|remarks|dates?|specimen|failed|test|detail|laboratory|note)(_\d)?"
)
_DAYS_TO_1904 = 1462

_TORN = Text(
    "The columns of the table on {sheet} no longer line up, after a cut and paste. Copy the table into a "
    "new workbook, and import that with new --from.",
    "剪切粘贴后，“{sheet}”页表格的各列已错位。请把表格复制到新工作簿，再用 new --from 导入。",
)
_MOVED = Text(
    "Settings had been cut and pasted in the old workbook, so each was read beside "
    "its label. Check them all.",
    "旧工作簿中的设置曾被剪切粘贴，现按标签旁的位置读取。请逐项核对。",
)
_WAS = Text("{cell} was {old}, and is now {new}.", "{cell} 原为 {old}，现为 {new}。")
_WAS_FORMULA = Text("{cell} was a formula. Its value was carried over.", "{cell} 原为公式，已转入其数值。")
_OTHER_SHEETS = Text(
    "Your own sheets stay in the old workbook: {sheets}.", "您自己的工作表仍留在旧工作簿中：{sheets}。"
)
_COMMENTS = Text(
    "The comments and notes on these cells stay in the old workbook: {cells}.",
    "以下单元格的批注仍留在旧工作簿中：{cells}。",
)
_S_T = Text(
    "S_T is 1, which the old template had filled in. Check that it is the value for these specimens.",
    "S_T 为 1，这是旧模板预填的值。请核对它是否适用于这些试件。",
)


class Reason(NamedTuple):
    """`doubt` is its name in today's template, if it has one there."""

    doubt: str | None
    text: str
    accepted: bool


def _plain(name: str, text: str) -> object:
    """Format 1 left to the add-in some text that today's formulas do not read."""
    key = word_key(text)
    if name == "in_material":
        if key not in (*ALUMINIUM_NAMES, *TITANIUM_NAMES, "al", "ti") and not re.match(
            r"[2567]\d{3}-t|.合金", key
        ):
            with suppress(ModelError):
                return "Al" if constants(text) == ALUMINIUM else "Ti"
    elif not _TEXTS.fullmatch(name) and not re.fullmatch(r">?\d+(\.\d+)?万?", text):
        with suppress(Unreadable):
            if name.startswith("in_lives"):
                life, survived = read_life(text)
                return f">{life:.15g}" if survived else life
        for quantity in ("plain", "stress", "length"):
            with suppress(Unreadable):
                return read_number(text, quantity)
    return text


class Carrier:
    """Fills `filling` and `reasons` from the old workbook."""

    def __init__(self, old: Calculation, template: str) -> None:
        self._old, self._template, self._places = old, template, old.places("in_")
        self._used = {area.sheet for table in self._columns for area in table.values()}
        self.filling, self.reasons = Filling(), list[Reason]()
        self._settings()
        self._tables()
        self._left_behind()
        if old.format > 1:
            self._reasons()
        elif self.filling.entries.get("in_s_t") == 1 and any(
            map(self.filling.column, ("in_lives", "in_lives_1", "in_lives_2"))
        ):
            self.filling.findings.append(Finding(_S_T, "s_t=1"))

    def _entry(self, name: str, sheet: Sheet, row: int, column: int) -> object:
        old, notes = self._old, self.filling.notes
        value, cell = (
            old.shown(Area(sheet, row, column, row, column)),
            qualified(sheet.name, address(row, column)),
        )
        self._used.add(sheet)
        if (sheet.name, address(row, column)) in old.values:
            notes.append(_WAS_FORMULA.format(cell=cell))
        if isinstance(value, CellError):
            return value.code
        if isinstance(value, float) and name.startswith("in_date"):
            return value + _DAYS_TO_1904 * old.book.counts_from_1904
        if old.format == 1 and isinstance(value, str) and (plain := _plain(name, value)) != value:
            notes.append(_WAS.format(cell=cell, old=value, new=plain))
            return plain
        return value

    def _settings(self) -> None:
        """By name; but if a name has been moved, by where the format had each."""
        blocks = SETTINGS[self._old.format][self._template]
        tabs = [next(iter(table.values())) for table in self._columns] if self._old.format > 1 else []
        for block, tab in zip_longest(blocks, tabs[: len(blocks) - 1]):
            rows = block.rows()
            named = [area for name in rows if (area := self._places[name])]
            sheet = tab.sheet if tab else Counter(area.sheet for area in named).most_common(1)[0][0]
            tops = [area.top for area in named if area.sheet is sheet and area.left == block.column]
            # Inserted rows keep the names in order.
            if len(tops) == len(rows) and tops == sorted(set(tops)):
                rows = dict(zip(rows, tops, strict=True))
            elif Finding(_MOVED) not in self.filling.findings:
                self.filling.findings.append(Finding(_MOVED))
            self.filling.entries |= {
                name: self._entry(name, sheet, row, block.column) for name, row in rows.items()
            }
        if note := self._places["in_note"]:
            # A long note of format 2 goes on in the cells below.
            rows_of_note = range(note.top, (note.sheet.last_row if self._old.format > 1 else note.top) + 1)
            lines = (self._entry("in_note", note.sheet, row, note.left) for row in rows_of_note)
            self.filling.entries["in_note"], *rest = lines
            self.filling.notes += [symbol(str(line)) for line in rest if line]

    @cached_property
    def _columns(self) -> list[dict[str, Area]]:
        """Each table's columns. Format 2 has names for them that a cut cannot move."""
        old, tables = self._old, []
        places, displaced = old.places(""), old.displaced_entries() if old.format == 1 else []
        for table in (tab.table for tab in TEMPLATES[self._template].layout(Filling()).tabs):
            keys = {f"in_{entry.name}": entry.key for entry in table.entries if f"in_{entry.name}" in places}
            keys |= {
                name: name[3:]
                for name in places
                if name.startswith("in_extra_") and f"{table.name}_{name[3:]}" in places
            }
            columns = {
                name: places[name if old.format == 1 else f"{table.name}_{key}"] for name, key in keys.items()
            }
            found = {name: area for name, area in columns.items() if area and name not in displaced}
            if len(found) < len(columns) or len({(a.sheet, a.top, a.bottom) for a in found.values()}) > 1:
                raise Refusal(
                    _TORN.format(sheet=next((area.sheet.name for area in found.values()), table.title))
                )
            tables.append(found)
        return tables

    def _tables(self) -> None:
        for columns in self._columns:
            # To the sheet's end, so that what was typed below the table is carried too.
            table = {
                name: [
                    self._entry(name, area.sheet, row, area.left)
                    for row in range(area.top, area.sheet.last_row + 1)
                ]
                for name, area in columns.items()
            }
            rows = max(
                (row for cells in table.values() for row, cell in enumerate(cells, 1) if cell is not None),
                default=0,
            )
            for name, area in columns.items():
                if extra := re.fullmatch(r"in_extra_(.*)_\d+", name):
                    header = str(area.sheet.content(area.top - 1, area.left))
                    self.filling.extras.setdefault(f"in_{extra[1]}", []).append((header, table[name][:rows]))
                else:
                    self.filling.entries[name] = table[name][:rows]
        kind = TEMPLATES[self._template].rows
        height = next(iter(self._columns[0].values())).height
        self.filling.rows[kind] = min(max(height, USUAL_ROWS[kind]), MOST_ROWS[kind])

    def _reasons(self) -> None:
        """A doubt that an import or an example left is carried with its words, while it is raised."""
        old, filling = self._old, self.filling
        known = {doubt.name for doubt in TEMPLATES[self._template].layout(Filling()).doubts}
        places = old.places("in_accept_")
        rows = Counter(area.top for area in places.values() if area)
        names = {
            area.top: name.removeprefix("in_accept_")
            for name, area in places.items()
            if area and rows[area.top] == 1
        }
        words, still_open = old.named("doubt_words"), old.named("doubt_open")
        assert isinstance(words, list) and isinstance(still_open, list)
        sheet = Counter(area.sheet for area in places.values() if area).most_common(1)[0][0]
        top, columns = REASONS[old.format]
        for row, ([said], [is_open]) in enumerate(zip(words, still_open, strict=True), top):
            name = names.get(row)
            if name not in known and not str(name).startswith("row_apart"):
                name = None
                if said:
                    filling.findings.append(Finding(symbol(str(said))))
                    name = f"import_{len(filling.findings)}"
            written = (self._entry("in_reason", sheet, row, column) for column in columns)
            if text := " ".join(str(cell) for cell in written if cell is not None).strip():
                self.reasons.append(Reason(name, text, bool(said) and not is_open))

    def _left_behind(self) -> None:
        package, sheets = self._old.package, self._old.book.listed_sheets
        if own := [
            one.name for one in sheets if one not in self._used and not _OUR_SHEETS.fullmatch(one.name)
        ]:
            self.filling.notes.append(_OTHER_SHEETS.format(sheets=", ".join(own)))
        cells = [
            qualified(sheet.name, comment.attributes.get("ref", ""))
            for sheet in sheets
            if sheet.name not in own
            for part in package.related(sheet.part, "comments")
            for comment in scan_elements(package.xml(part), "comment", depth=3)
        ]
        if cells:
            self.filling.notes.append(_COMMENTS.format(cells=", ".join(cells)))
