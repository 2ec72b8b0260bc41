"""The More tab, with rare settings, the test's identity and notes; and the Doubts tab."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import DATE, Book, Place
from xl_fatigue.workbooks.kit.entry_tabs import TAB_COLOUR, write_setting
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.layout import Layout
from xl_fatigue.workbooks.kit.words import lines_of, outline

IDENTITY = {
    "test": Text("Test no.", "试验编号"),
    "detail": Text("Part or detail", "部件或细节"),
    "laboratory": Text("Laboratory", "试验单位"),
    "date": Text("Date", "日期"),
}
NOTES = Text("Notes", "说明")
# What the report has room for.
LONGEST_REASON = 150
_MOST_NOTE_LINES = 30

_CONTINUED = Text("The notes go on below this cell, on the More tab.", "其余说明见“更多”页本单元格的下方。")
_HOW = Text(
    "A doubt holds back every PASS until you correct the entry, or accept that one doubt by giving your "
    "reason. "
    "The report prints both. A reason stays when the data change, so read them again before you sign.",
    "存在疑点时不会给出“通过”，除非改正输入，或填写理由接受该项疑点。报告会印出疑点和理由。"
    "数据改变后理由仍会保留，签字前请再核对一遍。",
)
_OPEN, _ACCEPTED, _NONE = Text("Open", "未处理"), Text("Accepted", "已接受"), Text("none", "无")
_DOUBT_HEADERS = (
    Text("No.", "序号"),
    Text("State", "状态"),
    Text("Doubt", "疑点"),
    Text("Reason for accepting it", "接受该疑点的理由"),
)


def _note_and_rest(book: Book, filling: Filling) -> tuple[str, list[str]]:
    typed = filling.entries.get("in_note")
    said = [typed] if typed not in (None, "") else []
    lines = [
        book.text(note, "\n") if isinstance(note, Text) else str(note) for note in (*said, *filling.notes)
    ]
    fitting = max(
        len(said),
        sum(
            lines_of("\n".join(lines[:k]), 125) <= _MOST_NOTE_LINES for k in range(1, min(len(lines), 40) + 1)
        ),
    )
    rest = lines[fitting:]
    return "\n".join(lines[:fitting] + [book.text(_CONTINUED)] * bool(rest)), rest


def write_more(book: Book, layout: Layout, filling: Filling, workbook_format: int) -> str:
    """Returns the note."""
    sheet = book.sheet(Text("More", "更多"), (250, 130, 60, 560, 8))
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    book.put(
        Place(sheet, 0, 0, 1, 4),
        Text("Identity of the test, for the report", "试验信息（用于报告）"),
        "heading",
    )
    for row, (name, label) in enumerate(IDENTITY.items(), 1):
        book.put(Place(sheet, row, 0), label, "label")
        book.put(
            Place(sheet, row, 1, 1, 3),
            filling.entries.get(f"in_{name}"),
            "writing",
            DATE if name == "date" else "@",
        )
        book.name(f"in_{name}", Place(sheet, row, 1))
    row += 2
    book.put(Place(sheet, row, 0, 1, 4), Text("Rarely needed", "不常用的设置"), "heading")
    for setting in layout.rare_settings:
        row += 1
        write_setting(book, Place(sheet, row, 1), setting, filling, None)
        book.put(Place(sheet, row, 3), setting.hint, "note", between="\n")
        sheet.set_row_pixels(row, 30)
    book.put(Place(sheet, row + 1, 0), Text("Workbook format", "工作簿格式版本"), "label")
    book.put(Place(sheet, row + 1, 1), workbook_format, "value")
    book.name("xlf_format", Place(sheet, row + 1, 1))
    row += 3
    note, rest = _note_and_rest(book, filling)
    book.put(Place(sheet, row, 0), NOTES, "label")
    book.put(Place(sheet, row, 1, 1, 3), note, "writing", "General")
    book.name("in_note", Place(sheet, row, 1))
    for offset, text in enumerate([note, *rest]):
        sheet.set_row_pixels(row + offset, min(540, 17 * max(lines_of(text, 120), 1 if offset else 5) + 6))
        if offset:
            book.put(Place(sheet, row + offset, 1, 1, 3), text, "prose")
    return note


def write_doubts(book: Book, layout: Layout, filling: Filling) -> None:
    """Each doubt has a row for good, so that a reason can never slide to another one."""
    sheet = book.sheet(Text("Doubts", "疑点"), (60, 110, 740, 310, 8))
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    book.put(Place(sheet, 0, 0, 1, 4), _HOW, "note", between="\n")
    sheet.set_row_pixels(0, 48)
    for column, header in enumerate(_DOUBT_HEADERS):
        book.put(Place(sheet, 1, column), header, "header")
    sheet.freeze_panes(2, 0)
    for number, doubt in enumerate(layout.doubts, 1):
        row, name, words = number + 1, f"in_accept_{doubt.name}", f"INDEX(doubt_words,{number})"
        state = (
            f'IF({words}="",{book.say(_NONE)},IF(INDEX(doubt_open,{number})=1,{book.say(_OPEN)},'
            f"{book.say(_ACCEPTED)}))"
        )
        book.put(Place(sheet, row, 0), number, "label")
        book.formula(Place(sheet, row, 1), state, "label")
        book.formula(Place(sheet, row, 2), f'IF({words}="",{book.say(doubt.title)},{words})', "label")
        book.put(Place(sheet, row, 3), filling.entries.get(name), "writing", "@")
        book.name(name, Place(sheet, row, 3))
        sheet.set_row_pixels(row, min(400, 4 + 15 * max(2, lines_of(outline(doubt.words, book.lang), 135))))
    rows = Place(sheet, 2, 0, len(layout.doubts), 4)
    book.tone(rows._replace(columns=3), "INDEX(doubt_open,ROW()-2)=1", "open")
    book.when(rows, 'INDEX(doubt_words,ROW()-2)=""', {"font_color": "#9AA1AC", "bg_color": "#FFFFFF"})
    limit = {"validate": "length", "criteria": "<=", "value": LONGEST_REASON, "error_type": "warning"}
    too_long = Text("The report has room for {most} letters.", "报告中只能容纳 {most} 个字符。").format(
        most=LONGEST_REASON
    )
    sheet.data_validation(
        *rows._replace(column=3, columns=1).corners, limit | {"error_message": book.text(too_long)}
    )
