"""Edits a workbook in LibreOffice. It runs in either checkout, with that one's templates and functions.

Each line of JSON that comes in asks for one edit, and the answer is its seconds and its calls of Python.
"""

import json
import sys
import tempfile
from pathlib import Path

from tests.libreoffice import LibreOffice
from tests.workbooks.scenarios import write

with tempfile.TemporaryDirectory() as folder, LibreOffice(with_functions=True) as office:
    book = opened = None
    for line in sys.stdin:
        template, entries, cell, factor = json.loads(line)
        if opened != (template, entries):
            if book:
                book.close()
            book, opened = (
                office.open(write(template, entries, Path(folder, "book.xlsx"))),
                (template, entries),
            )
            book.recalculate()
            value = book.get(cell)[0][0]
        before = office.call_count()
        seconds = book.set(cell, value * factor)
        if "Calculated" not in book.get("out_status"):
            raise RuntimeError(book.get("out_status"))
        print(json.dumps([seconds, office.call_count() - before]), flush=True)
