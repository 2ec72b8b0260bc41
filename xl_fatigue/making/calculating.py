"""Calculating a workbook from what was written into it. Reading its XML back would take as long again."""

from xl_fatigue.formula.engine import Engine
from xl_fatigue.formula.nodes import Node
from xl_fatigue.formula.parser import parse
from xl_fatigue.formula.sheet import Area, Book, DefinedName, Formula, Sheet
from xl_fatigue.headless.calculation import CALCULATING, Calculation, Progress
from xl_fatigue.workbooks.kit.contents import Contents, Pattern, SheetContents
from xl_fatigue.xlsx.package import Package


def calculate_new(package: Package, contents: Contents, progress: Progress) -> Calculation:
    book = Book()
    for number, (name, written) in enumerate(contents.sheets.items(), 1):
        sheet = book.sheets[name.lower()] = Sheet(book, name, f"xl/worksheets/sheet{number}.xml")
        book.listed_sheets.append(sheet)
        _fill(sheet, written)
    for name in sorted(contents.names, key=str.lower):
        book.names[None, name.lower()] = DefinedName(name, None, parse(contents.names[name]))
    engine = Engine(book)
    engine.run(lambda share: progress(CALCULATING, share))
    return Calculation(package, engine, is_new=True)


def _fill(sheet: Sheet, written: SheetContents) -> None:
    sheet.dates = {(row + 1, column + 1) for row, column in written.dates}
    trees: dict[tuple[Pattern, int], tuple[Node, bool]] = {}
    for index in sorted(written.rows):
        for place, content in sorted(written.rows.pop(index).items()):
            row, column = index + 1, place + 1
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
