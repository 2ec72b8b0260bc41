"""A tab for one listing that is too long for the report."""

from xl_fatigue.workbooks.kit.book import GREEN, RULE, Book, Place
from xl_fatigue.workbooks.kit.entry_tabs import NOT_ALL_PRINTED, write_status, write_title
from xl_fatigue.workbooks.kit.layout import Listing
from xl_fatigue.workbooks.kit.report_tables import printed_value
from xl_fatigue.workbooks.kit.words import Say, with_unit

_TOP = 4


def write_ranking(book: Book, listing: Listing, printed: int) -> None:
    """Only the first `printed` lines are printed, since the rest would be empty pages."""
    sheet = book.sheet(listing.title, tuple(column.width for column in listing.columns))
    sheet.set_tab_color(GREEN)
    top, line = Place(sheet, 0, 0, 1, len(listing.columns)), f"(ROW()-{_TOP})"
    write_title(book, top)
    write_status(book, top._replace(row=1))
    book.formula(
        top._replace(row=2),
        f'IF({listing.lines}>{printed},{book.say(Say(NOT_ALL_PRINTED, rows=printed))},"")',
        "section",
    )
    for row, pixels in enumerate((36, 48, 18, 46)):
        sheet.set_row_pixels(row, pixels)
    for number, column in enumerate(listing.columns):
        book.put(Place(sheet, _TOP - 1, number), with_unit(column.label, column.unit), "header", between="\n")
        place = Place(sheet, _TOP, number, listing.rows)
        formula = f'IF({listing.lines}>={line},IFERROR({printed_value(book, column, line)},""),"")'
        book.fill_down(place, "", (formula,), column.style, "cell")
        if column.name:
            book.name(f"out_{column.name}", place)
    book.when(
        top._replace(row=_TOP, rows=listing.rows),
        f"{line}<={listing.lines}",
        {"bottom": 1, "bottom_color": RULE},
    )
    sheet.freeze_panes(_TOP, 0)
    sheet.repeat_rows(0, _TOP - 1)
    sheet.print_area(0, 0, _TOP + printed - 1, top.columns - 1)
