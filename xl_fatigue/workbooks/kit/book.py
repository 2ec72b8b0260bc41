"""A workbook being written: its looks, its names, and formulas that wait until every column is placed."""

import datetime
import re
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range, xl_range_abs, xl_rowcol_to_cell

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.contents import ROW_MARKS, Contents, Pattern, SheetContents
from xl_fatigue.workbooks.kit.words import Either, Lang, Say, Words, formula_for, spoken

Worksheet = Any

# Every table starts on this row of its sheet, counted from 0, so that a row has one number on all sheets.
FIRST_ROW = 6
NAVY, BLUE, ORANGE, GREEN, RED, GREY = "#1F3864", "#2E75B6", "#D9730D", "#2E7D32", "#C00000", "#5F6670"
YELLOW, RULE, PALE_BLUE = "#FFF9E0", "#C9CED6", "#DDE5F3"
DATE = "yyyy-mm-dd"
# After the name of a look, it takes the underline away.
BARE = ", bare"
_LONGEST_TEXT = 32_767

_FONT: dict[str, object] = {"font_name": "Arial", "font_size": 10}
_RULED = {"border": 1, "border_color": RULE}
_UNDERLINED = {"bottom": 1, "bottom_color": RULE}
_TYPED = {"font_color": "#0B3D91", "locked": False, "align": "center"}
_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 9, "font_color": NAVY, "text_wrap": True},
    "report title": {"bold": True, "font_size": 11, "font_color": NAVY, "text_wrap": True},
    "heading": {"bold": True, "font_color": "white", "bg_color": NAVY, "indent": 1},
    "header": {
        "bold": True,
        "font_size": 8.5,
        "bg_color": PALE_BLUE,
        "text_wrap": True,
        "align": "center",
        **_RULED,
    },
    "label": {"indent": 1, "text_wrap": True, **_UNDERLINED},
    "one line": {"indent": 1, "shrink": True, **_UNDERLINED},
    "small label": {"indent": 1, "font_size": 8.5, "align": "left", "text_wrap": True, **_UNDERLINED},
    "small line": {"indent": 1, "font_size": 8.5, "align": "left", "shrink": True, **_UNDERLINED},
    "conclusion": {"bold": True, "font_size": 10, "text_wrap": True, "bg_color": PALE_BLUE, "indent": 1},
    "small print": {"font_size": 8.5, "font_color": GREY, "shrink": True},
    "section": {"bold": True, "font_size": 8.5, "font_color": NAVY, "valign": "bottom", "shrink": True},
    "column": {"bold": True, "font_size": 8.5, "text_wrap": True, "align": "center"},
    "signature": {"font_size": 8.5, "font_color": GREY, "valign": "top", "bottom": 1},
    "unit": {"font_color": GREY, "font_size": 8.5, "align": "center", "shrink": True, **_UNDERLINED},
    "setting": {"bg_color": YELLOW, "shrink": True, **_TYPED, **_RULED},
    "writing": {"bg_color": YELLOW, "text_wrap": True, **_TYPED, **_RULED, "align": "left", "indent": 1},
    # A table's cells get their colour from a condition, so that its empty rows are not printed.
    "entry": _TYPED | {"shrink": True},
    "long entry": _TYPED | {"text_wrap": True, "align": "left"},
    "value": {"align": "right", "shrink": True, **_UNDERLINED},
    "cell": {"align": "center", "font_size": 8.5, "shrink": True},
    "line of text": {"align": "left", "font_size": 8.5, "shrink": True},
    "main": {
        "align": "right",
        "bold": True,
        "font_size": 12,
        "font_color": NAVY,
        "shrink": True,
        **_UNDERLINED,
    },
    "verdict": {"align": "center", "bold": True, "shrink": True, **_UNDERLINED},
    "listed": {"align": "center", "font_size": 8.5},
    "prose": {"text_wrap": True, "font_size": 8.5, "valign": "top", "align": "left"},
    "status": {"text_wrap": True, "font_size": 8.5, "align": "left"},
    "counted": {"text_wrap": True, "font_size": 8.5, "bold": True, "font_color": NAVY, "align": "left"},
    "note": {"text_wrap": True, "font_size": 8.5, "font_color": GREY, "align": "left"},
}
_TONES = {"good": (GREEN, "#E5F3E6"), "bad": (RED, "#FDE7E7"), "open": ("#8A4500", "#FFF1DF")}
_IN_ROW = re.compile(r'"[^"]*"|\[(entries(?: above)?)\]|(\w*)\[(@|above:|below:)(\w+)\]')


class _Sheet(xlsxwriter.worksheet.Worksheet):  # type: ignore[misc]
    contents: SheetContents

    def write_array_formula(
        self, top: int, left: int, bottom: int, right: int, text: str, style: Any
    ) -> None:
        super().write_array_formula(top, left, bottom, right, text, style)
        self.contents.rows[top][left] = Pattern(text[2:-1], (bottom - top + 1, right - left + 1))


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
    def __init__(self, path: Path | BinaryIO, title: Text, lang: Lang) -> None:
        self.title = title
        self.lang = lang
        # The pixels of a line of small print. Chinese fonts are taller.
        self.leading = {"en": 15, "both": 16, "zh": 17}[lang]
        self.workbook = xlsxwriter.Workbook(path, {"default_format_properties": _FONT, "in_memory": True})
        self.workbook.set_properties({"title": spoken(title, lang, " · ")})
        self.places: dict[str, Place] = {}
        # For each entry of a table: the frame around the table, and its column in that.
        self.framed: dict[str, tuple[Place, int]] = {}
        # All entries that count, each block with the locked cells beside it.
        self.entry_frames: list[Place] = []
        self.frames: dict[str, Place] = {}
        self.warnings_width = 0
        self._contents = Contents({}, {})
        self._styles: dict[tuple[str, str], Any] = {}
        self._columns: list[tuple[Place, str, tuple[str, ...], Any]] = []

    def text(self, text: Text, between: str = " ") -> str:
        return spoken(text, self.lang, between)

    def say(self, words: Words, between: str = " ") -> str:
        return formula_for(words, self.lang, between)

    def style(self, look: str, number_format: str = "General") -> Any:
        if (look, number_format) not in self._styles:
            settings = _FONT | {"font_size": 9, "valign": "vcenter", "num_format": number_format}
            settings |= _LOOKS[look.removesuffix(BARE)] | ({"bottom": 0} if look.endswith(BARE) else {})
            self._styles[look, number_format] = self.workbook.add_format(settings)
        return self._styles[look, number_format]

    def sheet(self, title: Text, widths: tuple[int, ...] = (), *, protected: bool = True) -> Worksheet:
        sheet = self.workbook.add_worksheet(self.text(title), _Sheet)
        sheet.contents = self._contents.sheets[sheet.name] = SheetContents()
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
        self.define(name, place.address)
        self.places[name] = place

    def define(self, name: str, formula: str) -> None:
        if name in self._contents.names:
            raise ValueError(f"{name} is defined twice")
        self._contents.names[name] = formula
        self.workbook.define_name(name, f"={formula}")

    def _merged(self, place: Place, look: str, number_format: str) -> Any:
        style = self.style(look, number_format)
        if place.rows * place.columns > 1:
            place.sheet.merge_range(*place.corners, None, style)
            for row in range(place.row, place.row + place.rows):
                place.sheet.contents.rows[row] |= dict.fromkeys(range(place.column, place.corners[3] + 1))
        if number_format == DATE:
            place.sheet.contents.dates.add((place.row, place.column))
        return style

    def put(
        self, place: Place, value: object, look: str, number_format: str = "General", between: str = " "
    ) -> None:
        """A constant, or words. Text is always text, whatever it begins with."""
        if isinstance(value, Say | Either):
            return self.formula(place, self.say(value, between), look)
        is_date = isinstance(value, datetime.date)
        style, (sheet, row, column, *_) = self._merged(place, look, DATE if is_date else number_format), place
        value = self.text(value, between) if isinstance(value, Text) else value
        value = _serial(value) if isinstance(value, datetime.date) else value
        if value is None or value == "":
            sheet.write_blank(row, column, value := None, style)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, style)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value, style)
            # The file keeps 16 digits, and the results must follow from what it keeps.
            value = float(f"{value:.16G}")
        else:
            sheet.write_string(row, column, value := str(value)[:_LONGEST_TEXT], style)
        sheet.contents.rows[row][column] = value
        return None

    def open_for_typing(self, place: Place, name: str) -> None:
        """Pasted text takes the locked Normal style, so the cells are opened as a range too."""
        self.name(name, place)
        place.sheet.unprotect_range(xl_range(*place.corners), name)

    def entry(
        self, place: Place, name: str, value: object, look: str, number_format: str = "General"
    ) -> None:
        self.put(place, value, look, number_format)
        self.open_for_typing(place._replace(columns=1), name)

    def formula(
        self, place: Place, text: str, look: str, number_format: str = "General", name: str = ""
    ) -> None:
        place.sheet.write_formula(
            place.row, place.column, f"={text}", self._merged(place, look, number_format), ""
        )
        place.sheet.contents.rows[place.row][place.column] = Pattern(text)
        if name:
            self.name(name, place._replace(rows=1, columns=1))

    def fill_down(
        self, place: Place, table: str, formulas: tuple[str, ...], number_format: str, look: str = "listed"
    ) -> None:
        """The formulas take turns, and "" leaves a cell empty."""
        # In a cell that is formatted as text, a formula would become text once it is edited.
        style = self.style(look, "General" if number_format == "@" else number_format)
        self._columns.append((place, table, formulas, style))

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

    def _reference(self, found: re.Match[str], table: str, here: Worksheet) -> str:
        entries, owner, offset, column = found.groups()
        if not (entries or column):
            return found[0]
        name, row = f"{owner or table}_{column}", ROW_MARKS[offset or "@"]
        if column == "row":
            return f"$E{row}"
        if entries or name in self.framed:
            frame, index = (self.frames[table], 0) if entries else self.framed[name]
            above = ROW_MARKS["two above"], ROW_MARKS["above:"]
            top, bottom = above if entries == "entries above" else (row, row)
            left, right = xl_col_to_name(frame.column), xl_col_to_name(frame.corners[3])
            cells = f"{quote_sheetname(frame.sheet.name)}!${left}{top}:${right}{bottom}"
            return cells if entries else f"INDEX({cells},1,{index})"
        place = self.places[name]
        sheet = "" if place.sheet is here else f"{quote_sheetname(place.sheet.name)}!"
        return f"{sheet}${xl_col_to_name(place.column)}{row}"

    def _pattern(self, formula: str, table: str, here: Worksheet) -> Pattern:
        return Pattern(_IN_ROW.sub(partial(self._reference, table=table, here=here), formula))

    def close(self, *, outline: bool = False) -> Contents:
        """An outline only keeps the places of the filled-down formulas: XlsxWriter is slow to take them."""
        for place, table, formulas, style in self._columns:
            patterns = cycle([self._pattern(formula, table, place.sheet) for formula in formulas])
            for row, pattern in zip(range(place.row, place.row + place.rows), patterns, strict=False):
                if pattern.text:
                    place.sheet.write_formula(
                        row, place.column, "NA()" if outline else pattern.at(row), style, ""
                    )
                    place.sheet.contents.rows[row][place.column] = pattern
        self.workbook.close()
        return self._contents


def _serial(day: datetime.date) -> float:
    """Excel counts a 29 February 1900, which never was."""
    moment = day if isinstance(day, datetime.datetime) else datetime.datetime.combine(day, datetime.time())
    days = (moment - datetime.datetime(1899, 12, 31)) / datetime.timedelta(days=1)
    return days + (days >= 60)
