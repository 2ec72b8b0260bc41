"""The hidden cells in which programs accept doubts: in_reason_… with in_reasons_for, or in_accept_…"""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import (
    BLANKS,
    NOTHING,
    UNREAD,
    among,
    first_of,
    text_in,
    without,
    word_in,
)
from xl_fatigue.workbooks.kit.layout import CYCLES, PERCENT, SIZE, Check, Column, Layout, Table
from xl_fatigue.workbooks.kit.numbers import number_of, tidied
from xl_fatigue.workbooks.kit.units import NO_UNIT

# What people write to say that they do not accept a doubt.
_NO_REASONS = (
    *BLANKS,
    *("?", "0", "no", "n", "x", "×", "false", "none", "na", "n/a", "notaccepted", "rejected", "todo", "tbd"),
    *(
        "donotaccept",
        "no,donotaccept",
        "否",
        "不",
        "无",
        "不是",
        "不接受",
        "不同意",
        "未接受",
        "不通过",
        "待定",
    ),
)
_IN_USE = Text(
    "The hidden tab “For programs” holds reasons, which may outlast a change of the entries. Before you work "
    "by hand, unhide that tab and clear them.",
    "隐藏的“供程序填写”页中填有理由，输入改动后它们可能仍然有效。手工使用本工作簿之前，请取消隐藏该页并将其清除。",
)
# The decimals with which a number format shows {0}.
_DECIMALS = {CYCLES: "IF({0}<100,2,0)", PERCENT: "3", SIZE: "IF({0}<0.001,2-INT(LOG10({0})),4)"}


def write_program_tab(book: Book, layout: Layout, filling: Filling) -> None:
    sheet = book.sheet(Text("For programs", "供程序填写"), (220, 320, 320, 8))
    sheet.hide()
    book.put(Place(sheet, 1, 0), "in_reasons_for", "label")
    book.entry(Place(sheet, 1, 1), "in_reasons_for", filling.entries.get("in_reasons_for"), "setting")
    frame = Place(sheet, FIRST_ROW, 0, len(layout.doubts), 4)
    for column, kind in enumerate(("reason", "accept"), 1):
        book.put(Place(sheet, FIRST_ROW - 1, column), f"in_{kind}_…", "header")
        book.framed[f"doubt_{kind}"] = frame, column + 1
        for row, doubt in enumerate(layout.doubts, FIRST_ROW):
            name = f"in_{kind}_{doubt.name}"
            book.put(Place(sheet, row, 0), doubt.name, "label")
            book.entry(Place(sheet, row, column), name, filling.entries.get(name), "writing", "@")


def _tie_reasons(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    """Gives `reasons_hold`: whether in_reasons_for is the main result, as that is displayed."""
    results = [(f"ISNUMBER(out_{name})", f"out_{name}", layout.result(name).style) for name in layout.main]
    places = (
        (test, _DECIMALS.get(style, str(len(style) - 2)).format(value)) for test, value, style in results
    )
    decimals = sheet.cell(first_of(places, "0"))
    rounded = ((test, f"ROUND({value},{decimals})") for test, value, _ in results)
    sheet.cell(first_of(rounded, NOTHING), "out_main_result")
    cell = book.places["in_reasons_for"].between_its_neighbours
    given = sheet.cell(number_of(sheet.cell(tidied(cell, NO_UNIT)), cell, NO_UNIT))
    sheet.cell(
        f"IF(COUNT(out_main_result,{given})=2,ROUND({given},{decimals})=out_main_result,FALSE)",
        "reasons_hold",
    )


def _is_reason(cell: str) -> str:
    word = without(word_in(cell), '"."', '"!"', '"。"', '"｡"')
    return f"NOT(OR({text_in(cell)}={UNREAD},{among(word, _NO_REASONS)}))"


def read_program_cells(book: Book, layout: Layout, doubts: Table, sheet: CalculatingSheet) -> None:
    """Gives each doubt what was `written`, and `by_program`: 1 if that accepts it, 2 whatever the data."""
    _tie_reasons(book, layout, sheet)
    cases = [
        ('[@written]=""', "0"),
        (_is_reason("[@accept]"), "2"),
        (f"AND(reasons_hold,{_is_reason('[@reason]')})", "1"),
    ]
    sheet.column(doubts, Column("written", text_in('[@reason]&" "&[@accept]')))
    sheet.column(doubts, Column("by_program", first_of(cases, "0")))
    layout.notes.insert(0, Check("SUMPRODUCT(LEN(doubt_written))>0", _IN_USE))
