"""The More tab: the test's identity and conditions, rare settings, and notes."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import DATE, Book, Place
from xl_fatigue.workbooks.kit.entry_tabs import TAB_COLOUR, write_setting, write_title
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import text_in
from xl_fatigue.workbooks.kit.layout import Layout
from xl_fatigue.workbooks.kit.words import lines_of

MORE = Text("More", "更多")
IDENTITY = {
    "test": Text("Test no.", "试验编号"),
    "detail": Text("Part or detail", "部件或细节"),
    "laboratory": Text("Laboratory", "试验单位"),
    "date": Text("Date", "日期"),
}
CONDITIONS = {
    "standard": Text("Test standard", "试验标准"),
    "specimen_type": Text("Specimen type", "试件形式"),
    "machine": Text("Test machine", "试验机"),
    "frequency": Text("Frequency (Hz)", "频率 (Hz)"),
    "waveform": Text("Waveform", "波形"),
    "environment": Text("Environment", "试验环境"),
}
_MOST_NOTE_LINES, _NOTE_WIDTH = 24, 690

_CONTINUED = Text(
    "The notes continue below this cell, on the More tab.", "其余说明见“更多”页本单元格的下方。"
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
            lines_of("\n".join(lines[:k]), _NOTE_WIDTH) <= _MOST_NOTE_LINES
            for k in range(1, min(len(lines), 40) + 1)
        ),
    )
    rest = lines[fitting:]
    return "\n".join(lines[:fitting] + [book.text(_CONTINUED)] * bool(rest)), rest


def write_more(book: Book, layout: Layout, filling: Filling, workbook_format: int) -> str:
    """Gives `identity_test` and `note`, and returns the note."""
    sheet = book.sheet(MORE, (290, 130, 60, 620, 8))
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    write_title(book, Place(sheet, 0, 0, 1, 4))
    sheet.set_row_pixels(0, 36)
    row, sections = 1, {Text("Identity of the test, for the report", "试验信息（用于报告）"): IDENTITY}
    if layout.is_tested:
        sections[Text("Conditions of the test, for the report", "试验条件（用于报告）")] = CONDITIONS
    for heading, labels in sections.items():
        book.put(Place(sheet, row, 0, 1, 4), heading, "heading")
        for name, label in labels.items():
            row, style = row + 1, DATE if name == "date" else "@"
            book.put(Place(sheet, row, 0), label, "label")
            book.entry(
                Place(sheet, row, 1, 1, 3), f"in_{name}", filling.entries.get(f"in_{name}"), "writing", style
            )
        row += 1
    if layout.rare_settings:
        book.put(
            Place(sheet, row, 0, 1, 4), Text("Settings that are rarely needed", "不常用的设置"), "heading"
        )
        book.entry_frames.append(Place(sheet, row + 1, 0, len(layout.rare_settings), 3))
    for setting in layout.rare_settings:
        row += 1
        write_setting(book, Place(sheet, row, 1), setting, filling, None)
        book.put(Place(sheet, row, 3), setting.hint, "note", between="\n")
        sheet.set_row_pixels(row, 32)
    book.put(Place(sheet, row + 1, 0), Text("Workbook format", "工作簿格式版本"), "label")
    book.put(Place(sheet, row + 1, 1), workbook_format, "value")
    book.name("xlf_format", Place(sheet, row + 1, 1))
    row += 3
    note, rest = _note_and_rest(book, filling)
    book.put(Place(sheet, row, 0), Text("Notes, for the report", "说明（用于报告）"), "label")
    book.entry(Place(sheet, row, 1, 1, 3), "in_note", note, "writing")
    for offset, text in enumerate([note, *rest]):
        sheet.set_row_pixels(
            row + offset, min(540, 17 * max(lines_of(text, _NOTE_WIDTH), 1 if offset else 5) + 6)
        )
        if offset:
            book.put(Place(sheet, row + offset, 1, 1, 3), text, "prose")
    book.define("note", book.places["in_note"].between_its_neighbours)
    book.define("identity_test", text_in(book.places["in_test"].between_its_neighbours))
    return note
