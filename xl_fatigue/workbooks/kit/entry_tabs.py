"""The tabs on which users type. Each fits a small screen, with the answer frozen above the entries.

A table holds no formula, border or fill, so that only its used rows are printed.
"""

from itertools import accumulate

from xlsxwriter.utility import xl_rowcol_to_cell

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BARE, FIRST_ROW, RULE, YELLOW, Book, Place, Worksheet
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.layout import Bounds, Entry, Layout, Result, Setting, Tab, Table
from xl_fatigue.workbooks.kit.units import NO_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, lines_of, outline, symbol, with_unit

TAB_COLOUR = "#F2C94C"
# Every column that counts ends within so many pixels, which a small laptop shows.
SCREEN = 1150
# The results and the plot; a gap; the settings; and a gap. They narrow as far as the table needs.
_SIDE_BY_SIDE = (196, 76, 56, 112, 8, 232, 88, 56, 8)
# Beside a wide table the results, the settings and the plot stand one below another.
_STACKED = (212, 92, 52, 8)
_BESIDE = 56
# From the first row of a table to the foot of the screen.
_PLOT_HEIGHT = 340
# The status, what was counted, three rows of doubts, and the headers.
_HEIGHTS = (38, 34, 33, 33, 33, 48)
WARNINGS_HEIGHT = sum(_HEIGHTS[2:5])
# So many rows are printed of a table with results beside it, or as many as it was made with.
PRINTED_ROWS = 60
NOT_ALL_PRINTED = Text(
    "Only {rows} rows are printed. To print all, extend the print area.",
    "只打印前 {rows} 行。若要全部打印，请扩大打印区域。",
)
_SPACE = symbol(" ")
_NUMBER = Text("Enter a number in this range:", "请输入此范围内的数字：")


def validate(
    book: Book, place: Place, bounds: Bounds | None, choices: list[str], hint: Text | None = None
) -> None:
    """A list only offers its words, and a range only warns: the formulas read more, and refuse the rest."""
    rule: dict[str, object] = {"validate": "any", "error_type": "warning"}
    if choices:
        rule |= {"validate": "list", "source": choices, "show_error": False}
    elif bounds:
        cell = xl_rowcol_to_cell(place.row, place.column)
        rule |= {"validate": "custom", "value": f"=IF(ISNUMBER({cell}),{bounds.test.format(x=cell)},TRUE)"}
        rule["error_message"] = f"{book.text(_NUMBER)} {bounds.words}"
    if hint:
        rule["input_message"] = book.text(hint, "\n")
    if choices or bounds or hint:
        place.sheet.data_validation(*place.corners, rule)


def write_setting(book: Book, place: Place, setting: Setting, filling: Filling, hint: Text | None) -> None:
    """Its label to the left of `place`, and its unit to the right."""
    name, style = f"in_{setting.name}", "@" if setting.is_text else "General"
    book.put(place._replace(column=place.column - 1), setting.label, "one line")
    book.entry(place, name, filling.entries.get(name, setting.initial), "setting", style)
    book.put(place._replace(column=place.column + 1), setting.unit, "unit")
    validate(book, place, setting.bounds, [book.text(choice) for choice in setting.choices], hint)


def write_title(book: Book, place: Place, look: str = "title") -> None:
    """With the number of the test, so that every printed page carries it."""
    label = book.say(Text("Test no.", "试验编号"))
    book.formula(
        place,
        f'{book.say(book.title, "  ·  ")}&IF(identity_test="","",CHAR(10)&{label}&" "&identity_test)',
        look,
    )


def write_figure(
    book: Book,
    places: tuple[Place, Place, Place],
    result: Result,
    formula: str,
    look: str = "value",
    *,
    ruled: bool = False,
) -> None:
    """Its label, value and unit. `calc` looks beside the value for those, so neither is ever empty."""
    label, value, unit = places
    words, units = result.label, _SPACE if result.unit == NO_UNIT else result.unit
    if result.when != "TRUE":
        words, units = (Either(result.when, one, _SPACE) for one in (words, units))
        book.when(value, f"NOT({result.when})", {"font_color": "#FFFFFF"})
    bare = BARE * (result.when != "TRUE" and not ruled)
    book.put(label, words, "small label" + bare, between="\n" if label.row < FIRST_ROW and not ruled else " ")
    book.formula(value, formula, look + bare, result.style)
    book.put(unit, units, "unit" + bare)


def write_status(book: Book, place: Place, name: str = "") -> None:
    book.formula(place, "status", "status", name=name)
    book.tone(place, "NOT(calculated)", "bad")
    book.tone(place, "out_doubts>0", "open")


def write_verdict(book: Book, place: Place, verdict: str, *, original: bool = False) -> None:
    book.formula(place, f"{verdict}_words", "verdict", name=f"out_{verdict}" if original else "")
    for tone in ("good", "bad", "open"):
        book.tone(place, f'{verdict}_tone="{tone}"', tone)


def _write_result(book: Book, label: Place, result: Result, look: str) -> None:
    places = label, label._replace(column=label.column + 1), label._replace(column=label.column + 2)
    write_figure(book, places, result, f'IF({result.when},out_{result.name},"")', look)


def _write_answer(book: Book, layout: Layout, title: Place, status: Place) -> None:
    """The title stands over the results and their verdicts, and the status over the doubts."""
    write_title(book, title)
    write_status(book, status)
    book.formula(status._replace(row=1), "out_counted", "counted")
    warnings = status._replace(row=2, rows=FIRST_ROW - 3)
    book.formula(warnings, "open_warnings", "prose")
    book.tone(warnings, "out_doubts>0", "open")
    for row, pixels in enumerate(_HEIGHTS):
        title.sheet.set_row_pixels(row, pixels)
    # Two logs in two languages. The outline has every status, which a test seldom has.
    if lines_of(outline(layout.counted, book.lang), book.warnings_width) > 4:
        title.sheet.set_row_pixels(1, 62)
    for row, (name, verdict) in enumerate(layout.headline, 1):
        result, place = layout.result(name), Place(title.sheet, row, 3, 1, title.columns - 3)
        _write_result(book, Place(title.sheet, row, 0), result, "main" if verdict or row == 1 else "value")
        if verdict:
            write_verdict(book, place, verdict)
        else:
            book.put(place, None, "unit" + BARE * (result.when != "TRUE"))


def _write_table(book: Book, table: Table, sheet: Worksheet, first: int, filling: Filling) -> None:
    """Its entries start in the column `first`."""
    frame = book.frames[table.name] = Place(sheet, FIRST_ROW, first - 1, table.rows, len(table.entries) + 2)
    book.entry_frames.append(frame)
    for number, column in enumerate(table.beside, first - 1 - len(table.beside)):
        header = with_unit(column.label or NO_UNIT, column.unit)
        book.put(Place(sheet, FIRST_ROW - 1, number), header, "header", between="\n")
        place = Place(sheet, FIRST_ROW, number, table.rows)
        book.fill_down(place, table.name, (column.formula,), column.style, "cell")
    for index, entry in enumerate(table.entries):
        whole, cells = Place(sheet, FIRST_ROW, first + index, table.rows), filling.column(f"in_{entry.name}")
        book.put(Place(sheet, FIRST_ROW - 1, whole.column), entry.label, "header", between="\n")
        book.open_for_typing(whole, f"in_{entry.name}")
        book.framed[f"{table.name}_{entry.key}"] = frame, index + 2
        for prefix, rows in (("", frame), ("whole_", frame._replace(row=0, rows=FIRST_ROW + table.rows))):
            if not prefix or table.passed_whole:
                book.define(f"{prefix}{table.name}_{entry.key}", f"INDEX({rows.address},0,{index + 2})")
        # One language at a time, since the functions read these words too.
        sides = [1, 0] if book.lang == "both" else [book.lang == "zh"]
        validate(book, whole, entry.bounds, [choice[side] for side in sides for choice in entry.choices])
        look = "long entry" if entry.style == "@" and index else "entry"
        for row in range(table.rows):
            cell = cells[row] if row < len(cells) else None
            cell = cell[sides[0]] if isinstance(cell, Text) and entry.choices else cell
            book.put(Place(sheet, FIRST_ROW + row, whole.column), cell, look, entry.style)
    cells_place = frame._replace(column=first, columns=len(table.entries))
    book.tone(cells_place, f"INDEX({table.name}_fault,ROW()-{FIRST_ROW})>0", "bad")
    book.when(cells_place, "TRUE", {"bg_color": YELLOW, "border": 1, "border_color": RULE})


def _add_extras(table: Table, filling: Filling) -> None:
    """Columns of an imported file that we do not know stand beside their rows."""
    for entry in list(table.entries):
        for number, (header, cells) in enumerate(filling.extras.get(f"in_{entry.name}", ()), 1):
            name = f"extra_{entry.name}_{number}"
            table.entries.append(Entry(name, name, symbol(header), 110))
            filling.entries[f"in_{name}"] = cells


def _limit_printing(book: Book, table: Table, notice: Place, filling: Filling) -> None:
    """The results beside the rows would print all rows, used or not. The notice is under the plot."""
    filled = max(len(filling.column(f"in_{entry.name}")) for entry in table.entries)
    rows, frame = min(table.rows, max(PRINTED_ROWS, filled)), book.frames[table.name]
    notice.sheet.print_area(0, 0, FIRST_ROW + rows - 1, frame.corners[3] - 1)
    if rows < table.rows:
        rest = frame._replace(row=FIRST_ROW + rows, rows=table.rows - rows)
        words = Either(f"COUNTA({rest.address})>0", Say(NOT_ALL_PRINTED, rows=rows))
        book.put(notice._replace(row=FIRST_ROW + rows - 2, rows=2), words, "counted", between="\n")


def _widths_before(table: Table) -> list[int]:
    """Of the columns to the left of the entries."""
    # The locked column that frames the table must hold no result, or that would depend on itself.
    beside = [*[_BESIDE] * len(table.beside), *[4] * bool(table.beside)]
    last = max(index for index, entry in enumerate(table.entries) if entry.counts)
    room = SCREEN - sum(beside) - sum(entry.width for entry in table.entries[: last + 1])
    share = min(1, room / sum(_SIDE_BY_SIDE))
    return [*([int(share * width) for width in _SIDE_BY_SIDE] if share > 0.8 else _STACKED), *beside]


def write_tab(book: Book, layout: Layout, tab: Tab, filling: Filling) -> tuple[Place, int, int]:
    """Returns the place of the plot's caption, and the plot's width and height."""
    _add_extras(tab.table, filling)
    before = _widths_before(tab.table)
    widths = (*before, *(entry.width for entry in tab.table.entries))
    widths += (max(8, SCREEN - sum(widths)),)
    sheet = book.sheet(tab.table.title, widths)
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    sheet.set_default_row(15)
    is_stacked = len(before) < len(_SIDE_BY_SIDE)
    settings, told = (0, len(before)) if is_stacked else (5, 5)
    seen = [edge for edge in accumulate(widths) if edge <= SCREEN]
    book.warnings_width = min(book.warnings_width or SCREEN, seen[-1] - sum(widths[:told]))
    _write_answer(book, layout, Place(sheet, 0, 0, 1, told - 1), Place(sheet, 0, told, 1, len(seen) - told))
    for row, setting in enumerate(tab.settings, FIRST_ROW):
        write_setting(book, Place(sheet, row, settings + 1), setting, filling, setting.hint)
    if tab.settings:
        book.put(Place(sheet, FIRST_ROW - 1, settings, 1, 3), Text("Settings", "设置"), "header")
        book.entry_frames.append(Place(sheet, FIRST_ROW, settings, len(tab.settings), 3))
    row = FIRST_ROW + len(tab.settings)
    for result in map(layout.result, tab.results):
        rows = lines_of(outline(result.label, book.lang, " "), widths[settings])
        _write_result(book, Place(sheet, row, settings, rows), result, "value")
        row += rows
    _write_table(book, tab.table, sheet, len(before), filling)
    sheet.freeze_panes(FIRST_ROW, 0)
    sheet.repeat_rows(0, FIRST_ROW - 1)
    # On a cell with no hint, which would cover its neighbours.
    sheet.set_selection(FIRST_ROW, len(before), FIRST_ROW, len(before))
    caption = Place(sheet, row, 0, 2, 3) if is_stacked else Place(sheet, FIRST_ROW - 1, 0, 1, 4)
    if tab.table.beside:
        _limit_printing(book, tab.table, caption, filling)
    return (
        caption,
        sum(widths[: caption.columns]),
        _PLOT_HEIGHT - 20 * (caption.row + caption.rows - FIRST_ROW),
    )
