"""Reading a workbook's constants, formulas, names and tables. Cached results are never read."""

import math
from collections.abc import Callable
from xml.etree.ElementTree import Element

from xl_fatigue.cells.errors import CellError
from xl_fatigue.formula import reasons
from xl_fatigue.formula.nodes import Node, Unreadable
from xl_fatigue.formula.parser import ColumnParser, parse
from xl_fatigue.formula.sheet import Area, Book, DefinedName, Formula, Sheet, Table
from xl_fatigue.formula.values import Scalar, unsupported
from xl_fatigue.text import Refusal, Text
from xl_fatigue.xlsx.addresses import address, bounds, qualified
from xl_fatigue.xlsx.package import Package, part_key
from xl_fatigue.xlsx.sheet_xml import Cell, scan_elements, scan_rows, unescaped

MOST_FORMULA_CELLS = 2_000_000

# ECMA-376 part 1, 18.8.30. Those from 27 to 36 and 50 to 58 are the East Asian ones.
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_TRUE = ("1", "true")

_DATA_TABLE = Text("a what-if data table", "模拟运算表")
_RICH_VALUE = Text("a stored #SPILL!, #CALC! or picture", "已存储的 #SPILL!、#CALC! 或图片")
_TOO_MANY_FORMULAS = Text(
    "{path} is too large: it has more than {limit} formula cells. Split the workbook.",
    "{path} 过大：公式单元格超过 {limit} 个。请拆分工作簿。",
)
_PRECISION_AS_DISPLAYED = Text(
    "{path} is set to round every result to its displayed digits, and calc cannot do that. "
    "Turn off 'Set precision as displayed' in Excel's advanced options.",
    "{path} 会把每个结果舍入到显示的位数，calc 不这样计算。"
    "请在 Excel 高级选项中关闭“将精度设为所显示的精度”。",
)


def read_book(package: Package, on_read: Callable[[float], None]) -> Book:
    """`on_read` is told the share of the sheets' bytes read so far."""
    try:
        return _Reader(package).read(on_read)
    except (ValueError, LookupError, OverflowError) as fault:
        raise package.damaged(fault) from fault


class _Reader:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._book = Book()
        self._strings: list[str] = []
        self._date_styles: set[int] = set()
        self._formula_cells = 0
        self._parser = ColumnParser()

    def read(self, on_read: Callable[[float], None]) -> Book:
        package, book = self._package, self._book
        root = package.tree(package.workbook_part)
        if any(item.get("fullPrecision", "1") not in _TRUE for item in root.findall("{*}calcPr")):
            raise Refusal(_PRECISION_AS_DISPLAYED.format(path=package.path))
        book.counts_from_1904 = any(item.get("date1904") in _TRUE for item in root.findall("{*}workbookPr"))
        self._list_sheets(root)
        self._read_names(root)
        for part in package.related(package.workbook_part, "sharedStrings"):
            if part in package:
                self._strings = [unescaped(item.text) for item in scan_elements(package.xml(part), "si")]
        for part in package.related(package.workbook_part, "styles"):
            self._date_styles = _date_styles(package.tree(part))
        done, total = 0, sum(package.size(sheet.part) for sheet in book.sheets.values())
        for sheet in book.sheets.values():
            shared: dict[str, Node] = {}
            for row in scan_rows(package.xml(sheet.part)):
                if row.attributes.get("hidden") in _TRUE:
                    sheet.hidden_rows.add(row.number)
                for cell in row.cells:
                    self._read_cell(sheet, row.number, cell, shared)
                on_read((done + row.close) / total)
            done += package.size(sheet.part)
            self._read_tables(sheet)
        return book

    def _list_sheets(self, root: Element) -> None:
        links = self._package.relationships(self._package.workbook_part)
        sheets = self._book.listed_sheets
        for entry in root.findall("{*}sheets/{*}sheet"):
            name = unescaped(entry.get("name", ""))
            link = next((links.get(value) for key, value in entry.items() if key.endswith("}id")), None)
            if link is None:
                raise ValueError(f"sheet {name} has no part")
            sheets.append(Sheet(self._book, name, link.target))
            # An Excel 4 macro sheet holds commands, and is neither read nor run.
            if link.kind == "worksheet":
                self._book.sheets[name.lower()] = sheets[-1]
        names, parts = {sheet.name.lower() for sheet in sheets}, {part_key(sheet.part) for sheet in sheets}
        if not len(sheets) == len(names) == len(parts) or not self._book.sheets:
            raise ValueError("the list of sheets")

    def _read_names(self, root: Element) -> None:
        for entry in root.findall("{*}definedNames/{*}definedName"):
            name, local = entry.get("name", ""), entry.get("localSheetId")
            scope = None if local is None else self._book.listed_sheets[int(local)]
            self._book.names[scope, name.lower()] = DefinedName(
                name, scope, parse(unescaped(entry.text or ""))
            )

    def _read_tables(self, sheet: Sheet) -> None:
        for part in self._package.related(sheet.part, "table"):
            table = self._package.tree(part)
            columns = table.findall("{*}tableColumns/{*}tableColumn")
            self._book.tables[table.get("displayName", "").lower()] = Table(
                Area(sheet, *bounds(table.get("ref", ""))),
                tuple(unescaped(column.get("name", "")).lower() for column in columns),
                int(table.get("headerRowCount", 1)),
                int(table.get("totalsRowCount", 0)),
                part,
            )

    def _read_cell(self, sheet: Sheet, row: int, cell: Cell, shared: dict[str, Node]) -> None:
        if cell.formula is None and not cell.stored:
            return
        if cell.attributes.get("t") == "d" or int(cell.attributes.get("s") or 0) in self._date_styles:
            sheet.dates.add((row, cell.column))
        if sheet.arrays and isinstance(sheet.content(row, cell.column), Formula):
            if cell.formula and cell.formula.text:
                raise ValueError(f"{address(row, cell.column)} has a formula inside an array formula")
        elif cell.formula:
            formula = _formula(sheet, row, cell, shared, self._parser)
            self._formula_cells += formula.area.height * formula.area.width
            if self._formula_cells > MOST_FORMULA_CELLS:
                raise Refusal(_TOO_MANY_FORMULAS.format(path=self._package.path, limit=MOST_FORMULA_CELLS))
            sheet.add(formula)
        elif "vm" in cell.attributes and cell.attributes.get("t") == "e":
            # Excel stores #SPILL!, #CALC! and pictures as #VALUE!, with the true value in another part.
            area = Area(sheet, row, cell.column, row, cell.column)
            failure = unsupported(_RICH_VALUE)
            sheet.put(row, cell.column, Formula(area, Unreadable(failure.reason), done=True, failure=failure))
        elif (value := self._constant(cell)) is not None:
            if isinstance(value, CellError):
                place = qualified(sheet.name, address(row, cell.column))
                value = CellError(value.code, str(reasons.INHERITED.format(cell=place)))
            sheet.put(row, cell.column, value)

    def _constant(self, cell: Cell) -> Scalar:
        kind, text = cell.attributes.get("t", "n"), cell.stored[-1].text
        if kind in ("str", "inlineStr"):
            return unescaped(text)
        text = text.strip()
        if not text:
            return None
        if kind == "n" and math.isfinite(number := float(text)):
            return number
        if kind == "s" and 0 <= int(text) < len(self._strings):
            return self._strings[int(text)]
        if kind == "b" and text.lower() in (*_TRUE, "0", "false"):
            return text.lower() in _TRUE
        if kind == "e":
            return CellError(text)
        if kind == "d":
            from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel

            return float(
                to_excel(from_ISO8601(text), MAC_EPOCH if self._book.counts_from_1904 else WINDOWS_EPOCH)
            )
        raise ValueError(f"cell {cell.attributes.get('r', '')} holds {text!r}")


def _formula(sheet: Sheet, row: int, cell: Cell, shared: dict[str, Node], parser: ColumnParser) -> Formula:
    assert cell.formula is not None
    attributes, text = cell.formula.attributes, unescaped(cell.formula.text)
    kind, area = attributes.get("t"), Area(sheet, row, cell.column, row, cell.column)
    tree = parser.parse(text, row, cell.column)
    if kind == "shared":
        group = attributes.get("si", "")
        if text:
            shared.setdefault(group, tree)
        else:
            tree = shared.get(group, tree)
    if kind not in ("array", "dataTable"):
        return Formula(area, tree)
    area = Area(sheet, *bounds(attributes.get("ref", address(row, cell.column))))
    if (area.top, area.left) != (row, cell.column):
        raise ValueError(f"the array formula in {address(row, cell.column)} is outside its range")
    if kind == "dataTable":
        tree = Unreadable(reasons.UNSUPPORTED.format(what=_DATA_TABLE))
    return Formula(area, tree, is_array=True, spills="cm" in cell.attributes)


def _date_styles(styles: Element) -> set[int]:
    from openpyxl.styles.numbers import is_date_format

    is_date = dict.fromkeys(_DATE_FORMATS, True)
    for entry in styles.findall("{*}numFmts/{*}numFmt"):
        is_date[int(entry.get("numFmtId", 0))] = is_date_format(entry.get("formatCode", "")[:255])
    formats = [int(style.get("numFmtId", 0)) for style in styles.findall("{*}cellXfs/{*}xf")]
    return {style for style, number in enumerate(formats) if is_date.get(number)}
