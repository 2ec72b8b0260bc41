"""The tabs on which users type. Each fits a small screen, with the answer frozen above the entries.

A table holds no formula, border or fill, so that only its used rows are printed.
"""

from itertools import accumulate

from xlsxwriter.utility import xl_rowcol_to_cell

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BARE, FIRST_ROW, RULE, YELLOW, Book, Place, Worksheet
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import NOTHING
from xl_fatigue.workbooks.kit.layout import Bounds, Entry, Layout, Result, Setting, Tab, Table
from xl_fatigue.workbooks.kit.units import NO_UNIT
from xl_fatigue.workbooks.kit.words import Either, symbol, with_unit

TAB_COLOUR = "#F2C94C"
# The results and the plot; a gap; the settings; and a gap.
_WIDTHS = (196, 76, 56, 112, 8, 232, 88, 56, 8)
_SETTINGS, _SCREEN, _BESIDE = 5, 1226, 56
PLOT_WIDTH, PLOT_HEIGHT, PLOT_COLUMNS = sum(_WIDTHS[:4]), 306, 4
# The status, what was counted, three rows of doubts, and the headers.
_HEIGHTS = (38, 34, 33, 33, 33, 48)
WARNINGS_HEIGHT = sum(_HEIGHTS[2:5])
# So many rows are printed of a table with results beside it, or as many as it was made with.
PRINTED_ROWS = 60
_CHOOSE = Text("Choose one of the entries in the list.", "请从列表中选择。")
_NUMBER = Text("Enter a number in this range:", "请输入此范围内的数字：")


def validate(
    book: Book, place: Place, bounds: Bounds | None, choices: list[str], hint: Text | None = None
) -> None:
    """Only a warning, since more forms can be read than a rule can list."""
    rule: dict[str, object] = {"validate": "any", "error_type": "warning"}
    if choices:
        rule |= {"validate": "list", "source": choices, "error_message": book.text(_CHOOSE)}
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
    name, is_text = f"in_{setting.name}", not (setting.bounds or setting.choices)
    book.put(place._replace(column=place.column - 1), setting.label, "one line")
    book.entry(
        place, name, filling.entries.get(name, setting.initial), "setting", "@" if is_text else "General"
    )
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
    between: str = " ",
) -> None:
    """Its label, value and unit. `calc` looks for the unit to the right, so no unit is a space."""
    label, value, unit = places
    sometimes = result.when != "TRUE"
    units = symbol(" ") if result.unit == NO_UNIT else result.unit
    bare = BARE * sometimes
    words = Either(result.when, result.label) if sometimes else result.label
    book.put(label, words, "small label" + bare, between=between)
    book.formula(value, formula, look + bare, result.style)
    book.put(unit, Either(result.when, units) if sometimes else units, "unit" + bare)
    if sometimes:
        book.when(value, f"NOT({result.when})", {"font_color": "#FFFFFF"})


def write_status(book: Book, place: Place, layout: Layout, name: str = "") -> None:
    """With a `name`, a verdict that is a sentence leads it."""
    sentences = [f"out_{verdict.name}" for verdict in layout.verdicts if name and not verdict.label]
    lead = "".join(f'IF({one}={NOTHING},"",{one}&CHAR(10))&' for one in sentences)
    book.formula(place, f"{lead}status", "status", name=name)
    book.tone(place, "NOT(calculated)", "bad")
    book.tone(place, "out_doubts>0", "open")


def write_verdict(book: Book, place: Place, verdict: str, *, original: bool = False) -> None:
    book.formula(place, f"{verdict}_words", "verdict", name=f"out_{verdict}" if original else "")
    for tone in ("good", "bad", "open"):
        book.tone(place, f'{verdict}_tone="{tone}"', tone)


def _write_result(book: Book, label: Place, result: Result, look: str) -> None:
    places = label, label._replace(column=label.column + 1), label._replace(column=label.column + 2)
    write_figure(book, places, result, f"out_{result.name}", look, "\n" if label.row < FIRST_ROW else " ")


def _write_answer(book: Book, layout: Layout, sheet: Worksheet, across: int) -> None:
    write_title(book, Place(sheet, 0, 0, 1, PLOT_COLUMNS))
    write_status(book, Place(sheet, 0, _SETTINGS, 1, across), layout)
    book.formula(Place(sheet, 1, _SETTINGS, 1, across), "out_counted", "counted")
    warnings = Place(sheet, 2, _SETTINGS, FIRST_ROW - 3, across)
    book.formula(warnings, "open_warnings", "prose")
    book.tone(warnings, "out_doubts>0", "open")
    for row, pixels in enumerate(_HEIGHTS):
        sheet.set_row_pixels(row, pixels)
    for row, (name, verdict) in enumerate(layout.headline, 1):
        _write_result(
            book, Place(sheet, row, 0), layout.result(name), "main" if verdict or row == 1 else "value"
        )
        if verdict:
            write_verdict(book, Place(sheet, row, 3), verdict)
        else:
            book.put(Place(sheet, row, 3), None, "unit" + BARE * (layout.result(name).when != "TRUE"))


def _write_table(book: Book, table: Table, sheet: Worksheet, first: int, filling: Filling) -> None:
    """Its entries start in the column `first`."""
    frame = book.frames[table.name] = Place(sheet, FIRST_ROW, first - 1, table.rows, len(table.entries) + 2)
    book.entry_frames.append(frame)
    for number, column in enumerate(table.beside, len(_WIDTHS)):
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
        for row in range(table.rows):
            cell = cells[row] if row < len(cells) else None
            cell = cell[sides[0]] if isinstance(cell, Text) and entry.choices else cell
            book.put(Place(sheet, FIRST_ROW + row, whole.column), cell, "entry", entry.style)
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


def write_tab(book: Book, layout: Layout, tab: Tab, filling: Filling) -> Place:
    """Returns the place of the plot's caption."""
    _add_extras(tab.table, filling)
    # The locked column that frames the table must hold no result, or that would depend on itself.
    before = (*_WIDTHS, *[_BESIDE] * len(tab.table.beside), *[4] * bool(tab.table.beside))
    widths = (*before, *(entry.width for entry in tab.table.entries))
    widths += (max(8, _SCREEN - sum(widths)),)
    sheet = book.sheet(tab.table.title, widths)
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    sheet.set_default_row(15)
    seen = [edge for edge in accumulate(widths) if edge <= _SCREEN]
    book.warnings_width = min(book.warnings_width or _SCREEN, seen[-1] - sum(widths[:_SETTINGS]))
    _write_answer(book, layout, sheet, len(seen) - _SETTINGS)
    for row, setting in enumerate(tab.settings, FIRST_ROW):
        write_setting(book, Place(sheet, row, _SETTINGS + 1), setting, filling, setting.hint)
    if tab.settings:
        book.put(Place(sheet, FIRST_ROW - 1, _SETTINGS, 1, 3), Text("Settings", "设置"), "header")
        book.entry_frames.append(Place(sheet, FIRST_ROW, _SETTINGS, len(tab.settings), 3))
    for row, name in enumerate(tab.results, FIRST_ROW + len(tab.settings)):
        _write_result(book, Place(sheet, row, _SETTINGS), layout.result(name), "value")
    _write_table(book, tab.table, sheet, len(before), filling)
    sheet.freeze_panes(FIRST_ROW, 0)
    sheet.repeat_rows(0, FIRST_ROW - 1)
    if tab.table.beside:
        filled = max(len(filling.column(f"in_{entry.name}")) for entry in tab.table.entries)
        sheet.print_area(
            0, 0, FIRST_ROW + min(tab.table.rows, max(PRINTED_ROWS, filled)) - 1, len(widths) - 2
        )
    # On a cell with no hint, which would cover its neighbours.
    sheet.set_selection(FIRST_ROW, len(before), FIRST_ROW, len(before))
    return Place(sheet, FIRST_ROW - 1, 0, 1, PLOT_COLUMNS)
