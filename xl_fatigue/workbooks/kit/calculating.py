"""The sheets that calculate. Each has its steps on the left, and its tables' columns side by side."""

import re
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
    "flow": Text("Report data", "报告数据"),
    "addin": Text("Add-in", "插件"),
}
_INTRODUCTION = Text(
    "The settings, as they were read, come first. Each line below them is one step of the calculation. The "
    "entries of each specimen or load case, as they were read, stand to the right with its steps, on the "
    "row where they were typed. Hidden tabs hold the checks, the plots' points and the calls of the add-in.",
    "最前面是读得的各项设置，其后每行是计算的一步。各试件或载荷情况读得的输入及其逐行计算在右侧，"
    "行号与输入表相同。状态 failed、runout、running、invalid、awaited 依次为断裂、越出、进行中、无效、"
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


Sheets = dict[Sheet, CalculatingSheet]


def calculating_sheets(book: Book) -> Sheets:
    return {kind: CalculatingSheet(book, kind) for kind in _TITLES}


def _labelled(table: Table) -> list[Column]:
    """What was read has its entry's label, and a column that a labelled one rests on at least its name."""
    entries, columns = {entry.key: entry.label for entry in table.entries}, {}
    for column in table.columns:
        label = column.label or (entries[column.entry] if isinstance(column, ReadColumn) else None)
        columns[column.name] = replace(column, label=label)
    waiting = [column for column in columns.values() if column.label and not isinstance(column, ReadColumn)]
    while waiting:
        for name in re.findall(r"\[(?:@|above:)(\w+)\]", waiting.pop().formula):
            if name in columns and not columns[name].label:
                columns[name] = replace(columns[name], label=symbol(name))
                waiting.append(columns[name])
    return list(columns.values())


def write_working(layout: Layout, sheets: Sheets) -> None:
    """A step that fails is "". A row's working is left to fail loudly, since a sum would skip ""."""
    tables = (*(tab.table for tab in layout.tabs), *layout.tables)
    columns = [(table, column) for table in tables for column in _labelled(table)]
    shown = (column for _, column in columns if column.label and not isinstance(column, ReadColumn))
    needed = {name for column in shown for name in re.findall(r"(?<![@:\w])\w+", column.formula)}
    for setting in layout.settings:
        if setting.bounds or setting.choices:
            as_read = Step("", setting.value + "_words" * bool(setting.choices), setting.label)
            sheets["working"].step(as_read, setting.unit, setting.value)
    for step in layout.steps:
        formula = step.formula if step.always else f'IF(ready,{step.formula},"")'
        label = step.label or (symbol(step.name) if step.name in needed else None)
        step = replace(step, formula=f'IFERROR({formula},"")', label=label)
        sheets["working" if label else "reading"].step(step)
    for table, column in columns:
        sheets["working" if column.label else column.sheet].column(table, column)
