"""Calculating a workbook from what was written into it. Reading its XML back would take as long again."""

from pathlib import Path

from xl_fatigue.formula.engine import Engine
from xl_fatigue.formula.nodes import Node
from xl_fatigue.formula.parser import parse
from xl_fatigue.formula.sheet import Area, Book, DefinedName, Formula, Sheet
from xl_fatigue.headless.calculation import CALCULATING, Calculation, Progress, result_on
from xl_fatigue.workbooks.kit.contents import Contents, Pattern, SheetContents
from xl_fatigue.xlsx.package import Package
from xl_fatigue.xlsx.sheet_patch import Value, fill_new_sheet


class _Outline(Package):
    """A sheet that is read from it has its formulas, and their results."""

    def __init__(self, content: bytes) -> None:
        self.sheets: dict[str, tuple[Sheet, SheetContents]] = {}
        super().__init__(Path("new.xlsx"), content)

    def read(self, part: str) -> bytes:
        if part not in self.sheets:
            return super().read(part)
        sheet, written = self.sheets[part]

        def cell(row: int, column: int) -> tuple[str, Value]:
            pattern = written.rows[row - 1][column - 1]
            assert isinstance(pattern, Pattern)
            return pattern.at(row - 1), result_on(sheet, row, column)

        return fill_new_sheet(super().read(part), cell, len(sheet.formulas) - len(sheet.arrays))


def calculate_new(outline: bytes, contents: Contents, progress: Progress) -> Calculation:
    book, package = Book(), _Outline(outline)
    for number, (name, written) in enumerate(contents.sheets.items(), 1):
        sheet = book.sheets[name.lower()] = Sheet(book, name, f"xl/worksheets/sheet{number}.xml")
        book.listed_sheets.append(sheet)
        package.sheets[sheet.part] = sheet, written
        _fill(sheet, written)
    for name in sorted(contents.names, key=str.lower):
        book.names[None, name.lower()] = DefinedName(name, None, parse(contents.names[name]))
    engine = Engine(book)
    engine.run(lambda share: progress(CALCULATING, share))
    return Calculation(package, engine, is_new=True)


def _fill(sheet: Sheet, written: SheetContents) -> None:
    sheet.dates = {(row + 1, column + 1) for row, column in written.dates}
    trees: dict[tuple[Pattern, int], tuple[Node, bool]] = {}
    for index, cells in sorted(written.rows.items()):
        row = index + 1
        for place, content in sorted(cells.items()):
            column = place + 1
            if isinstance(content, Pattern):
                # A pattern's tree serves all of its rows, once two of them have given the same.
                tree, is_shared = trees.get((content, column), (None, False))
                if tree is None or not is_shared:
                    above, tree = tree, parse(content.at(index), row, column)
                    trees[content, column] = tree, tree == above
                height, width = content.array or (1, 1)
                area = Area(sheet, row, column, index + height, place + width)
                sheet.add(Formula(area, tree, is_array=bool(content.array)))
            elif content is not None:
                sheet.put(row, column, content)
