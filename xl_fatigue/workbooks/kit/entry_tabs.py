"""The tabs on which users type. Each fits a small screen, with the answer frozen above the entries.

A table holds no formula, border or fill, so that only its used rows are printed.
"""

from itertools import accumulate

from xlsxwriter.utility import xl_rowcol_to_cell

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW, RULE, YELLOW, Book, Place, Worksheet
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.layout import Bounds, Entry, Layout, Setting, Tab, Table
from xl_fatigue.workbooks.kit.words import symbol

TAB_COLOUR = "#F2C94C"
# The results and the plot; a gap; the settings; and a gap that frames the table.
_WIDTHS = (196, 76, 56, 112, 8, 200, 100, 56, 8)
_SETTINGS, _TABLE = 5, len(_WIDTHS)
_SCREEN = 1226
PLOT_WIDTH, PLOT_HEIGHT, PLOT_COLUMNS = sum(_WIDTHS[:4]), 306, 4
_CHOOSE, _NUMBER = Text("Choose from the list.", "请从列表中选择。"), Text("Enter a number", "请输入数字")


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
    book.put(place._replace(column=place.column - 1), setting.label, "label")
    book.put(place, filling.entries.get(name, setting.initial), "setting", "@" if is_text else "General")
    book.put(place._replace(column=place.column + 1), setting.unit, "unit")
    book.name(name, place)
    validate(book, place, setting.bounds, [book.text(choice) for choice in setting.choices], hint)


def write_status(book: Book, place: Place, name: str = "") -> None:
    book.formula(place, "status", "status", name=name)
    book.tone(place, "NOT(calculated)", "bad")
    book.tone(place, "out_doubts>0", "open")


def write_verdict(book: Book, place: Place, verdict: str, *, original: bool = False) -> None:
    book.formula(place, f"{verdict}_words", "verdict", name=f"out_{verdict}" if original else "")
    for tone in ("good", "bad", "open"):
        book.tone(place, f'{verdict}_tone="{tone}"', tone)


def _write_answer(book: Book, layout: Layout, sheet: Worksheet, last_column: int) -> None:
    book.put(Place(sheet, 0, 0, 1, PLOT_COLUMNS), book.title, "title")
    across = last_column - _SETTINGS + 1
    write_status(book, Place(sheet, 0, _SETTINGS, 1, across))
    warnings = Place(sheet, 1, _SETTINGS, FIRST_ROW - 2, across)
    book.formula(warnings, "open_warnings", "prose")
    book.tone(warnings, "out_doubts>0", "open")
    for row, pixels in enumerate((36, 27, 27, 27, 27, 48)):
        sheet.set_row_pixels(row, pixels)
    for row, (name, verdict) in enumerate(layout.headline, 1):
        result = layout.result(name)
        book.put(Place(sheet, row, 0), result.label, "small label")
        book.formula(
            Place(sheet, row, 1), f"out_{name}", "main" if verdict or row == 1 else "value", result.style
        )
        book.put(Place(sheet, row, 2), result.unit, "unit")
        if verdict:
            write_verdict(book, Place(sheet, row, 3), verdict)
        else:
            book.put(Place(sheet, row, 3), None, "unit")


def _write_table(book: Book, table: Table, sheet: Worksheet, filling: Filling) -> None:
    frame = Place(sheet, FIRST_ROW, _TABLE - 1, table.rows, len(table.entries) + 2)
    for index, entry in enumerate(table.entries):
        whole, cells = Place(sheet, FIRST_ROW, _TABLE + index, table.rows), filling.column(f"in_{entry.name}")
        book.put(Place(sheet, FIRST_ROW - 1, whole.column), entry.label, "header", between="\n")
        book.name(f"in_{entry.name}", whole)
        book.framed[f"{table.name}_{entry.key}"] = frame, index + 2
        book.workbook.define_name(f"{table.name}_{entry.key}", f"=INDEX({frame.address},0,{index + 2})")
        # One language at a time, since the functions read these words too.
        sides = [1, 0] if book.lang == "both" else [book.lang == "zh"]
        validate(book, whole, entry.bounds, [choice[side] for side in sides for choice in entry.choices])
        for row in range(table.rows):
            cell = cells[row] if row < len(cells) else None
            cell = cell[sides[0]] if isinstance(cell, Text) and entry.choices else cell
            book.put(Place(sheet, FIRST_ROW + row, whole.column), cell, "entry", entry.style)
    cells_place = frame._replace(column=_TABLE, columns=len(table.entries))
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
    widths = (*_WIDTHS, *(entry.width for entry in tab.table.entries))
    widths += (max(8, _SCREEN - sum(widths)),)
    sheet = book.sheet(tab.table.title, widths)
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    sheet.set_default_row(15)
    _write_answer(book, layout, sheet, sum(edge <= _SCREEN for edge in accumulate(widths)) - 1)
    book.put(Place(sheet, FIRST_ROW - 1, _SETTINGS, 1, 3), Text("Settings", "设置"), "header")
    for row, setting in enumerate(tab.settings, FIRST_ROW):
        write_setting(book, Place(sheet, row, _SETTINGS + 1), setting, filling, setting.hint)
    _write_table(book, tab.table, sheet, filling)
    sheet.freeze_panes(FIRST_ROW, 0)
    sheet.repeat_rows(FIRST_ROW - 1)
    # On a cell with no hint, which would cover its neighbours.
    sheet.set_selection(FIRST_ROW, _TABLE, FIRST_ROW, _TABLE)
    return Place(sheet, FIRST_ROW - 1, 0, 1, PLOT_COLUMNS)
