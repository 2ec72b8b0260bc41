"""The sheets that calculate. Each has its steps on the left, and its tables' columns side by side."""

import re
from collections.abc import Sequence
from dataclasses import replace

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW, Book, Place
from xl_fatigue.workbooks.kit.entry_tabs import write_title
from xl_fatigue.workbooks.kit.layout import Column, Layout, Sheet, Step, Table
from xl_fatigue.workbooks.kit.numbers import ReadColumn
from xl_fatigue.workbooks.kit.words import Words, symbol, with_unit

_TITLES: dict[Sheet, Text] = {
    "working": Text("Working", "计算过程"),
    "reading": Text("Reading", "读取"),
    "plot": Text("Plot data", "绘图数据"),
    "addin": Text("Add-in", "插件"),
}
_INTRODUCTION = Text(
    "The settings, as they were read, come first. Each line below them is one step of the calculation. The "
    "entries of each specimen or load case, as they were read, stand to the right with its steps, on the "
    "row where they were typed. Hidden tabs hold the checks, the plots' points and the calls of the add-in.",
    "最前面是读得的各项设置，其后每行是计算的一步。各试件或载荷情况读得的输入及其逐行计算在右侧，"
    "行号与输入表相同。状态 failed、runout、running、invalid、awaited 依次为破坏、越出、进行中、无效、"
    "缺寿命。隐藏的工作表用于检查、绘图和调用插件。",
)
_HEADERS = (Text("Step", "步骤"), Text("Equation", "公式"), Text("Name", "名称"), Text("Value", "数值"))
_WIDTHS = (380, 330, 140, 100, 44)
_VALUE, _ROW_NUMBER = 3, 4


class CalculatingSheet:
    def __init__(self, book: Book, kind: Sheet) -> None:
        self._book, self._is_seen = book, kind == "working"
        # The add-in enters its formulas again when the workbook opens, which protection would stop.
        self.sheet = book.sheet(_TITLES[kind], _WIDTHS, protected=kind != "addin")
        self._row, self._column, self._numbered = FIRST_ROW, len(_WIDTHS), 0
        if not self._is_seen:
            self.sheet.hide()
            return
        write_title(book, Place(self.sheet, 0, 0, 1, 4))
        self.sheet.set_row_pixels(0, 36)
        self.sheet.repeat_rows(0)
        book.put(Place(self.sheet, 1, 0, 3, 4), _INTRODUCTION, "note", between="\n")
        for column, header in enumerate((*_HEADERS, Text("No.", "序号"))):
            book.put(Place(self.sheet, FIRST_ROW - 1, column), header, "header", between="\n")
        self.sheet.set_row_pixels(FIRST_ROW - 1, 56)
        self.sheet.freeze_panes(FIRST_ROW, 0)

    def step(self, step: Step, *beside: Words | str) -> Place:
        """A step with no name is known only by the place returned. `beside` replaces equation and name."""
        book, place = self._book, Place(self.sheet, self._row, _VALUE)
        if step.label:
            book.put(place._replace(column=0), step.label, "one line")
            self.sheet.print_area(0, 0, self._row, _VALUE)
        for column, words in enumerate(beside or (step.equation, step.name), 1):
            book.put(place._replace(column=column), words, "unit")
        book.formula(place, step.formula, "value", step.style, step.name)
        self._row += 1
        return place

    def cell(self, formula: str, name: str = "") -> str:
        """A step that nobody reads. Returns how formulas refer to it."""
        place = self.step(Step(name, formula))
        return name or place.address

    def reserve(self, rows: int, columns: int = 1) -> Place:
        """A hidden column stands before each block.

        LibreOffice calculates adjacent columns as one group, and then reports circles that are not there.
        """
        self.sheet.set_column(self._column, self._column, options={"hidden": True})
        place = Place(self.sheet, FIRST_ROW, self._column + 1, rows, columns)
        self.sheet.set_column_pixels(place.column, place.corners[3], 104)
        self._column += 1 + columns
        for index in range(self._numbered, rows):
            self._book.put(Place(self.sheet, FIRST_ROW + index, _ROW_NUMBER), index + 1, "listed")
        self._numbered = max(rows, self._numbered)
        return place

    def column(self, table: Table, column: Column) -> Place:
        book, place, name = self._book, self.reserve(table.rows), f"{table.name}_{column.name}"
        header = with_unit(column.label, column.unit) if column.label else name
        book.put(place._replace(row=FIRST_ROW - 1, rows=1), header, "header", between="\n")
        book.put(place._replace(row=FIRST_ROW - 2, rows=1), name if column.label else None, "listed")
        if self._is_seen and not column.label:
            self.sheet.set_column(place.column, place.column, options={"hidden": True})
        book.name(name, place)
        book.fill_down(place, table.name, (column.formula,), column.style)
        return place

    def listed(self, name: str, formulas: list[str]) -> None:
        """A column with a formula of its own in each row."""
        place = self.reserve(len(formulas))
        self._book.name(name, place)
        for row, formula in enumerate(formulas, place.row):
            self._book.formula(place._replace(row=row, rows=1), formula, "listed")

    def constants(self, name: str, values: Sequence[str | int]) -> None:
        place = self.reserve(len(values))
        self._book.name(name, place)
        for row, value in enumerate(values, place.row):
            self._book.put(place._replace(row=row, rows=1), value, "listed")


Sheets = dict[Sheet, CalculatingSheet]


def calculating_sheets(book: Book) -> Sheets:
    return {kind: CalculatingSheet(book, kind) for kind in _TITLES}


def _rested_on(formulas: dict[str, str], shown: list[str]) -> list[str]:
    """The names that those `shown` rest on, directly or not, and that are not shown themselves."""
    found = list(shown)
    for name in found:
        words = dict.fromkeys(re.findall(r"\w+", re.sub(r'"[^"]*"', "", formulas[name])))
        found += [word for word in words if word in formulas and word not in found]
    return [name for name in formulas if name in found[len(shown) :]]


def _by_names(table: Table, column: Column) -> str:
    """Its formula, with a column's name for each cell of its row. What was read rests on its entry alone."""
    if isinstance(column, ReadColumn):
        return ""
    return re.sub(r"(\w*)\[(?:@|above:|below:)", lambda cell: f"{cell[1] or table.name}_", column.formula)


def write_working(layout: Layout, sheets: Sheets) -> None:
    """All that has a label stands on Working, and after it, under its name, all that it rests on.

    A step that fails is "". A row's working is left to fail loudly, since a sum would skip "".
    """
    steps, columns = {step.name: step for step in layout.steps}, {}
    for table in (*(tab.table for tab in layout.tabs), *layout.tables):
        entries = {entry.key: entry.label for entry in table.entries}
        for column in table.columns:
            label = column.label or (entries[column.entry] if isinstance(column, ReadColumn) else None)
            columns[f"{table.name}_{column.name}"] = table, replace(column, label=label)
    formulas = {name: step.formula for name, step in steps.items()}
    formulas |= {name: _by_names(*column) for name, column in columns.items()}
    shown = [name for name in formulas if (steps.get(name) or columns[name][1]).label]
    if len(formulas) < len(layout.steps) + len(columns):
        raise ValueError("A step's name is used twice")
    helping = _rested_on(formulas, shown)

    for setting in layout.settings:
        if not setting.is_text:
            as_read = Step("", setting.shown, setting.label)
            sheets["working"].step(as_read, setting.unit, setting.value)
    for name in sorted(formulas, key=lambda name: name in helping):
        named = symbol(name) if name in helping else None
        if step := steps.get(name):
            formula = step.formula if step.always else f'IF(ready,{step.formula},"")'
            step = replace(step, formula=f'IFERROR({formula},"")', label=step.label or named)
            sheets["working" if step.label else "reading"].step(step)
        else:
            table, column = columns[name]
            column = replace(column, label=column.label or named)
            sheets["working" if column.label else column.sheet].column(table, column)
