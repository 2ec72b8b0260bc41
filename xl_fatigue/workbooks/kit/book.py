"""A workbook being written: its looks, its names, and formulas that wait until every column is placed."""

import datetime
import re
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.words import Lang, Say, Words, formula_for, spoken, with_symbols

Worksheet = Any

# Every table starts on this row of its sheet, counted from 0, so that a row has one number on all sheets.
FIRST_ROW = 6
NAVY, BLUE, ORANGE, GREEN, RED, GREY = "#1F3864", "#2E75B6", "#D9730D", "#2E7D32", "#C00000", "#5F6670"
YELLOW, RULE = "#FFF9E0", "#C9CED6"
DATE = "yyyy-mm-dd"

_FONT: dict[str, object] = {"font_name": "Arial", "font_size": 10}
_RULED = {"border": 1, "border_color": RULE}
_UNDERLINED = {"bottom": 1, "bottom_color": RULE}
_TYPED = {"font_color": "#0B3D91", "locked": False, "align": "center"}
_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 11, "font_color": NAVY, "shrink": True},
    "heading": {"bold": True, "font_color": "white", "bg_color": NAVY, "indent": 1},
    "header": {
        "bold": True,
        "font_size": 8.5,
        "bg_color": "#DDE5F3",
        "text_wrap": True,
        "align": "center",
        **_RULED,
    },
    "label": {"indent": 1, "text_wrap": True, **_UNDERLINED},
    "small label": {"indent": 1, "font_size": 8.5, "align": "left", **_UNDERLINED},
    "section": {"bold": True, "font_size": 8.5, "font_color": NAVY, "valign": "bottom"},
    "column": {"bold": True, "font_size": 8.5, "text_wrap": True, "align": "center"},
    "signature": {"font_size": 8.5, "font_color": GREY, "valign": "top", "bottom": 1},
    "unit": {"font_color": GREY, "font_size": 8.5, "align": "center", **_UNDERLINED},
    "setting": {"bg_color": YELLOW, "shrink": True, **_TYPED, **_RULED},
    "writing": {"bg_color": YELLOW, "text_wrap": True, **_TYPED, **_RULED, "align": "left", "indent": 1},
    # A table's cells get their colour from a condition, so that its empty rows are not printed.
    "entry": _TYPED | {"shrink": True},
    "value": {"align": "right", **_UNDERLINED},
    "main": {"align": "right", "bold": True, "font_size": 12, "font_color": NAVY, **_UNDERLINED},
    "verdict": {"align": "center", "bold": True, "shrink": True, **_UNDERLINED},
    "listed": {"align": "center", "font_size": 8.5},
    "prose": {"text_wrap": True, "font_size": 8.5, "valign": "top", "align": "left"},
    "status": {"text_wrap": True, "indent": 1, "align": "left"},
    "note": {"text_wrap": True, "font_size": 8.5, "font_color": GREY, "align": "left"},
}
_TONES = {"good": (GREEN, "#E5F3E6"), "bad": (RED, "#FDE7E7"), "open": ("#8A4500", "#FFF1DF")}
_IN_ROW = re.compile(r'"[^"]*"|(\w*)\[(@|above:)(\w+)\]')
_THIS_ROW, _ROW_ABOVE = "\x01", "\x02"


class Place(NamedTuple):
    sheet: Worksheet
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.rows - 1, self.column + self.columns - 1

    @property
    def address(self) -> str:
        return f"{quote_sheetname(self.sheet.name)}!{xl_range_abs(*self.corners)}"

    @property
    def between_its_neighbours(self) -> str:
        """The cell, found from the locked ones beside it. Cutting and pasting it cannot move this along."""
        return f"INDEX({self._replace(column=self.column - 1, rows=1, columns=self.columns + 2).address},1,2)"


class Book:
    def __init__(self, path: Path, title: Text, lang: Lang) -> None:
        self.title = title
        self.lang = lang
        self.workbook = xlsxwriter.Workbook(path, {"default_format_properties": _FONT, "in_memory": True})
        self.workbook.set_properties({"title": spoken(title, lang, " · ")})
        self.places: dict[str, Place] = {}
        # For each entry of a table: the frame around the table, and its column in that.
        self.framed: dict[str, tuple[Place, int]] = {}
        self._styles: dict[tuple[str, str], Any] = {}
        self._columns: list[tuple[Place, str, str, Any]] = []

    def text(self, text: Text, between: str = " ") -> str:
        return spoken(text, self.lang, between)

    def say(self, words: Words, between: str = " ") -> str:
        return formula_for(words, self.lang, between)

    def style(self, look: str, number_format: str = "General") -> Any:
        if (look, number_format) not in self._styles:
            settings = _FONT | {"font_size": 9, "valign": "vcenter", "num_format": number_format}
            self._styles[look, number_format] = self.workbook.add_format(settings | _LOOKS[look])
        return self._styles[look, number_format]

    def sheet(self, title: Text, widths: tuple[int, ...] = (), *, protected: bool = True) -> Worksheet:
        sheet = self.workbook.add_worksheet(self.text(title))
        for column, pixels in enumerate(widths):
            sheet.set_column_pixels(column, column, pixels)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.set_margins(0.45, 0.45, 0.4, 0.55)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&9&F · &A&R&9&P / &N", {"margin": 0.25})
        if protected:
            # No password: it only keeps a formula from being typed over by accident.
            allowed = ("format_columns", "format_rows", "format_cells", "objects", "sort")
            sheet.protect(options=dict.fromkeys(allowed, True))
        return sheet

    def name(self, name: str, place: Place) -> None:
        if name in self.places:
            raise ValueError(f"{name} is placed twice")
        self.places[name] = place
        self.workbook.define_name(name, f"={place.address}")

    def _merged(self, place: Place, look: str, number_format: str) -> Any:
        style = self.style(look, number_format)
        if place.rows * place.columns > 1:
            place.sheet.merge_range(*place.corners, None, style)
        return style

    def put(
        self, place: Place, value: object, look: str, number_format: str = "General", between: str = " "
    ) -> None:
        """A constant, or words. Text is always text, whatever it begins with."""
        if isinstance(value, Say):
            return self.formula(place, self.say(value, between), look)
        if isinstance(value, Text) and self.lang == "zh" and look.endswith("label"):
            value = with_symbols(value)
        is_date = isinstance(value, datetime.date)
        style, (sheet, row, column, *_) = self._merged(place, look, DATE if is_date else number_format), place
        value = self.text(value, between) if isinstance(value, Text) else value
        if value is None or value == "":
            sheet.write_blank(row, column, None, style)
        elif is_date:
            sheet.write_datetime(row, column, value, style)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, style)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value, style)
        else:
            sheet.write_string(row, column, str(value), style)
        return None

    def formula(
        self, place: Place, text: str, look: str, number_format: str = "General", name: str = ""
    ) -> None:
        place.sheet.write_formula(
            place.row, place.column, f"={text}", self._merged(place, look, number_format), ""
        )
        if name:
            self.name(name, place._replace(rows=1, columns=1))

    def fill_down(self, place: Place, table: str, text: str, number_format: str) -> None:
        self._columns.append((place, table, text, self.style("listed", number_format)))

    def when(self, place: Place, test: str, look: dict[str, object], *, last: bool = False) -> None:
        """A conditional format; {} in `test` is the cell itself."""
        criteria = "=" + test.format(xl_rowcol_to_cell(place.row, place.column))
        rule = {
            "type": "formula",
            "criteria": criteria,
            "format": self.workbook.add_format(look),
            "stop_if_true": last,
        }
        place.sheet.conditional_format(*place.corners, rule)

    def tone(self, place: Place, test: str, tone: str) -> None:
        ink, fill = _TONES[tone]
        self.when(place, test, {"font_color": ink, "bg_color": fill}, last=True)

    def _in_row(self, found: re.Match[str], table: str, here: Worksheet) -> str:
        if not found[3]:
            return found[0]
        name, row = f"{found[1] or table}_{found[3]}", _THIS_ROW if found[2] == "@" else _ROW_ABOVE
        if found[3] == "row":
            return f"$E{row}"
        if name in self.framed:
            frame, column = self.framed[name]
            left, right = xl_col_to_name(frame.column), xl_col_to_name(frame.corners[3])
            return f"INDEX({quote_sheetname(frame.sheet.name)}!${left}{row}:${right}{row},1,{column})"
        place = self.places[name]
        sheet = "" if place.sheet is here else f"{quote_sheetname(place.sheet.name)}!"
        return f"{sheet}${xl_col_to_name(place.column)}{row}"

    def close(self) -> None:
        for place, table, text, style in self._columns:
            pattern = "=" + _IN_ROW.sub(partial(self._in_row, table=table, here=place.sheet), text)
            for row in range(place.row, place.row + place.rows):
                formula = pattern.replace(_THIS_ROW, str(row + 1)).replace(_ROW_ABOVE, str(row))
                place.sheet.write_formula(row, place.column, formula, style, "")
        self.workbook.close()
