"""The half of tests/libreoffice.py that needs `uno`, and so runs in the system's Python.

One line of JSON in (a method of Office and its arguments), one line out.
"""

import json
import sys
import time
import traceback

ERROR_CODES = {
    502: "#NUM!",
    503: "#NUM!",
    519: "#VALUE!",
    521: "#NULL!",
    524: "#REF!",
    525: "#NAME?",
    529: "#NAME?",
    530: "#NAME?",
    531: "#NAME?",
    532: "#DIV/0!",
    32767: "#N/A",
}
FILTERS = {"pdf": "calc_pdf_Export", "xlsx": "Calc MS Excel 2007 XML", "ods": "calc8"}


def properties(**values):
    from com.sun.star.beans import PropertyValue

    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(pipe):
    import uno
    from com.sun.star.connection import NoConnectException

    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def value_of(cell, value):
    if value is None:
        number = cell().getError()
        return {"error": ERROR_CODES.get(number, f"Err:{number}")}
    return None if value == "" and cell().getType().value == "EMPTY" else value


def holds(cell, text):
    return cell.getType().value == "FORMULA" if text.startswith("=") else cell.getString() == text


class Office:
    def __init__(self, pipe):
        self.desktop = connect(pipe)
        self.books = []

    def open(self, url, hidden):
        # As a template, so that it is never read-only and leaves no lock file.
        book = self.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=hidden, AsTemplate=True))
        if book is None:
            raise OSError(f"LibreOffice could not open {url}")
        self.books.append(book)
        return len(self.books) - 1

    def cells(self, number, where):
        book = self.books[number]
        if "!" not in where:
            return book.NamedRanges.getByName(where).getReferredCells()
        sheet, address = where.rsplit("!", 1)
        return book.Sheets.getByName(sheet.strip("'")).getCellRangeByName(address)

    def recalculate(self, number):
        self.books[number].calculateAll()

    def get(self, number, where):
        cells = self.cells(number, where)
        return [
            [value_of(lambda c=c, r=r: cells.getCellByPosition(c, r), value) for c, value in enumerate(row)]
            for r, row in enumerate(cells.getDataArray())
        ]

    def set(self, number, where, value):
        cell = self.cells(number, where).getCellByPosition(0, 0)
        start = time.perf_counter()
        if value is None or str(value).startswith("="):
            cell.setFormula(value or "")
        elif isinstance(value, str):
            cell.setString(value)
        else:
            cell.setValue(value)
        # With no window to paint, Calc would put off the cells that the edit made dirty.
        self.books[number].calculate()
        seconds = time.perf_counter() - start
        if cell.getValue() != value if isinstance(value, (int, float)) else not holds(cell, value or ""):
            raise PermissionError(f"LibreOffice ignored the edit of {where}")
        return seconds

    def fill(self, number, columns):
        """Type columns of numbers, text and blanks, and calculate once."""
        self.books[number].enableAutomaticCalculation(False)
        for where, values in columns.items():
            cells = self.cells(number, where)
            for row, value in enumerate(values):
                cell = cells.getCellByPosition(0, row)
                if isinstance(value, str):
                    cell.setString(value)
                else:
                    cell.setFormula("") if value is None else cell.setValue(value)
        self.books[number].enableAutomaticCalculation(True)
        self.books[number].calculate()

    def address(self, number, name):
        return self.cells(number, name).AbsoluteName.replace("$", "").replace(".", "!", 1)

    def cut_and_paste(self, number, source, target):
        cells = self.cells(number, source)
        cells.Spreadsheet.moveRange(
            self.cells(number, target).getCellByPosition(0, 0).CellAddress, cells.RangeAddress
        )

    def unprotect(self, number, sheet):
        self.books[number].Sheets.getByName(sheet).unprotect("")

    def show(self, number, sheet):
        view = self.books[number].CurrentController
        view.setActiveSheet(self.books[number].Sheets.getByIndex(sheet))
        view.Frame.ContainerWindow.setPosSize(0, 0, 1366, 768, 15)

    def store(self, number, url, kind):
        self.books[number].storeToURL(url, properties(FilterName=FILTERS[kind]))

    def close(self, number):
        self.books[number].close(True)

    def quit(self):
        self.desktop.terminate()


def serve(pipe):
    office = Office(pipe)
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        try:
            reply = {"value": getattr(office, method)(*arguments)}
        except Exception:
            reply = {"failure": traceback.format_exc()}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
