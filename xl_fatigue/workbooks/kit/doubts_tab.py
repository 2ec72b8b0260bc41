"""The Doubts tab: the doubts that were raised, and under them the log in which they are accepted.

The log's rows are tied to no doubt, so that a reason cannot slide to another when the list above changes.
"""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book, Place, Worksheet
from xl_fatigue.workbooks.kit.entry_tabs import TAB_COLOUR, write_title
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.layout import Layout
from xl_fatigue.workbooks.kit.reasons import ACCEPTED, LAPSED, in_state, state_words
from xl_fatigue.workbooks.kit.words import Either, lines_of, outline

DOUBTS = Text("Doubts", "疑点")
# So many doubts stand above the log, which then still begins on the first screen.
ABOVE_THE_LOG = 3
_LOG_ROWS = 12
# A state, a row's number, its pick and its reason. The number and the last column frame what is typed.
_WIDTHS = (184, 32, 460, 448, 8)

_HOW = Text(
    "A doubt holds back a PASS. Correct the entry, or accept the doubt below: pick it from the list, and "
    "type why the result can still be trusted. If an entry changes, the acceptance lapses, and you must "
    "pick it again.",
    "存在疑点时不会给出“通过”。请改正输入，或在下方接受该疑点：从列表中选定它，并写明结果仍然可信的理由。"
    "输入一旦改动，接受即失效，须重新选定。",
)
_HEADERS = (
    Text("State", "状态"),
    Text("No.", "序号"),
    Text("Pick a doubt to accept (Alt+↓ opens the list)", "选定要接受的疑点（按 Alt+↓ 打开列表）"),
    Text("Your reason", "接受的理由"),
)
_NONE = Either(
    "shown",
    Text("No doubt is raised.", "未发现疑点。"),
    Text("Doubts are looked for once the entries are complete.", "输入完整之后才会检查疑点。"),
)
_FURTHER = Text("Further doubts, and notes", "其他疑点和说明")
_MORE_BELOW = Text("More doubts stand below this log.", "本表下方还有其他疑点。")


def _write_raised(book: Book, layout: Layout, sheet: Worksheet, top: int) -> None:
    lines = max(lines_of(outline(doubt.words, book.lang), sum(_WIDTHS[1:4]) - 20) for doubt in layout.doubts)
    for rank in range(1, ABOVE_THE_LOG + 1):
        row, number = top + rank - 1, f"MATCH({rank},doubt_rank,0)"
        is_open = f"INDEX(doubt_open,{number})=1"
        state = book.say(Either(is_open, Text("Open", "未处理"), ACCEPTED), "\n")
        otherwise = book.say(_NONE) if rank == 1 else '""'
        sheet.set_row_pixels(row, 4 + book.leading * (1 + lines))
        book.formula(Place(sheet, row, 0), f'IF(doubts_raised<{rank},"",{state})', "column")
        # Under the title by which it is picked.
        said = f"INDEX(doubt_title,{number})&CHAR(10)&INDEX(doubt_words,{number})"
        book.formula(Place(sheet, row, 1, 1, 3), f"IF(doubts_raised<{rank},{otherwise},{said})", "status")
        line = Place(sheet, row, 0, 1, 4)
        book.tone(line, f"IFERROR({is_open},FALSE)", "open")
        book.tone(line, f"doubts_raised>={rank}", "good")


def _write_log(book: Book, filling: Filling, sheet: Worksheet, top: int) -> int:
    """Returns the row after it."""
    typed = [filling.column(f"in_log_{kind}") for kind in ("picks", "reasons")]
    rows = max(_LOG_ROWS, len(typed[0]) + 4)
    book.frames["log"] = Place(sheet, top, 1, rows, 4)
    for column, header in enumerate(_HEADERS):
        book.put(Place(sheet, top - 1, column), header, "header", between="\n")
    sheet.set_row_pixels(top - 1, 38)
    for index, row in enumerate(range(top, top + rows)):
        book.formula(Place(sheet, row, 0), state_words(book, f"INDEX(log_state,{index + 1})"), "column")
        book.put(Place(sheet, row, 1), index + 1, "listed")
        for column, cells in enumerate(typed, 2):
            book.put(Place(sheet, row, column), cells[index] if index < len(cells) else None, "writing", "@")
    picks = Place(sheet, top, 2, rows)
    book.open_for_typing(picks, "in_log_picks")
    book.open_for_typing(picks._replace(column=3), "in_log_reasons")
    sheet.data_validation(
        *picks.corners, {"validate": "list", "source": "=picks_offered", "show_error": False}
    )
    state, states = f"INDEX(log_state,ROW()-{top})", picks._replace(column=0)
    book.tone(states, in_state(ACCEPTED, state), "good")
    book.tone(states, in_state(LAPSED, state), "bad")
    book.tone(states, f"{state}>0", "open")
    sheet.set_selection(top, 2, top, 2)
    return top + rows


def write_doubts_tab(book: Book, layout: Layout, filling: Filling) -> None:
    """Needs what `write_doubts` and `write_messages` give."""
    sheet = book.sheet(DOUBTS, _WIDTHS)
    sheet.set_tab_color(TAB_COLOUR)
    sheet.fit_to_pages(1, 1)
    write_title(book, Place(sheet, 0, 0, 1, 4))
    book.put(Place(sheet, 1, 0, 1, 4), _HOW, "note", between="\n")
    for row, pixels in enumerate((36, 6 + book.leading * lines_of(book.text(_HOW, "\n"), sum(_WIDTHS)))):
        sheet.set_row_pixels(row, pixels)
    _write_raised(book, layout, sheet, 2)
    row = 2 + ABOVE_THE_LOG
    book.put(Place(sheet, row, 0, 1, 4), Either(f"doubts_raised>{ABOVE_THE_LOG}", _MORE_BELOW), "section")
    row = _write_log(book, filling, sheet, row + 2) + 1
    book.put(Place(sheet, row, 0, 1, 4), Either('further_messages<>""', _FURTHER), "section")
    # No row can be taller than 546 pixels.
    for offset in (1, 2):
        sheet.set_row_pixels(row + offset, 400)
    book.formula(Place(sheet, row + 1, 0, 2, 4), "further_messages", "prose")
