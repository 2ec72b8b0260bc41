"""A copy for reviewers keeps the entries that it was frozen with, and compares each with the present one.

Freezing copies each xlf_entries_<k> into xlf_frozen_<k>, and sets xlf_frozen.
"""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW, Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.layout import Check
from xl_fatigue.workbooks.kit.words import Say, quoted

_EDITED = Text(
    "This is a frozen copy, and entries on the tab {tab} have changed since it was made. Undo the change, "
    "or use the original workbook.",
    "本文件是已固定的副本，而“{tab}”页的输入在固定之后被改动。请撤销修改，或使用原工作簿。",
)


def watch_frozen_entries(book: Book, sheet: CalculatingSheet) -> list[Check]:
    """Gives `xlf_frozen`."""
    flag, checks = sheet.reserve(1), []
    book.put(flag, False, "listed")
    book.name("xlf_frozen", flag)
    for number, frame in enumerate(book.entry_frames, 1):
        now, then = f"xlf_entries_{number}", f"xlf_frozen_{number}"
        kept = sheet.reserve(frame.rows, frame.columns)
        book.put(kept._replace(row=FIRST_ROW - 1, rows=1), then, "header")
        book.name(now, frame)
        book.name(then, kept)
        # A blank equals 0, so blanks are compared too.
        changed = f'SUMPRODUCT(({now}<>{then})+(({now}="")<>({then}="")))>0'
        checks.append(Check(f"IF(xlf_frozen,{changed},FALSE)", Say(_EDITED, tab=quoted(frame.sheet.name))))
    return checks
