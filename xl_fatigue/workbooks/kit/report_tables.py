"""The report's tables, one after another from a new page. A table that has no rows leaves no trace."""

from itertools import accumulate, pairwise, product

from xl_fatigue.workbooks.kit.book import PALE_BLUE, RULE, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import first_of
from xl_fatigue.workbooks.kit.layout import Listing, Printed
from xl_fatigue.workbooks.kit.pages import COLUMN, COLUMNS, HEADING, Pages, on_one_line, span
from xl_fatigue.workbooks.kit.words import Either, lines_of, number_of_things, outline, with_unit

_LINE = 16
# More rows than these are better read on their own tab.
_MOST_ROWS = 200


def printed_value(book: Book, column: Printed, line: str) -> str:
    said = column.formula
    if not isinstance(said, str):
        said = first_of((test, book.say(words)) for test, words in said)
    return said.replace("{line}", line)


def _spans(columns: list[Printed]) -> list[tuple[int, int]]:
    """Each column's first and number of the grid's. A narrow table is widened, but not across the page."""
    edges = list(accumulate((column.width for column in columns), initial=0))
    scale = min(COLUMNS / edges[-1], 1.5 / COLUMN)
    return [(left, right - left) for left, right in pairwise(round(edge * scale) for edge in edges)]


class _Table:
    def __init__(self, pages: Pages, listing: Listing, sheet: CalculatingSheet) -> None:
        self._pages, self._book, self._listing, self._sheet = pages, pages.book, listing, sheet
        self._count = sheet.cell(f"IFERROR(0+{listing.lines},0)")
        self._beside = [column for column in listing.columns if not column.below]
        self._below = [column for column in listing.columns if column.below]
        self._spans = _spans(self._beside)
        self._headers = [with_unit(column.label, column.unit) for column in self._beside]
        self._header_height = 6 + self._book.leading * max(
            lines_of(outline(header, self._book.lang), COLUMN * columns + 6)
            for header, (_, columns) in zip(self._headers, self._spans, strict=True)
        )
        self._lines = 1 + len(self._below)

    def rows_that_fit(self) -> int:
        """Under a head, with a line left for the foot."""
        return (self._pages.left - HEADING - self._header_height - _LINE) // (_LINE * self._lines)

    def _cell(self, place: Place, column: Printed, number: int, row: str, look: str) -> None:
        book, whole = self._book, printed_value(self._book, column, str(number)).replace("{row}", row)
        value = on_one_line(whole, place) if column.style == "@" else whole
        if column.below:
            value = f'IF({whole}="","",{book.say(column.label)}&": "&{value})'
        style = "General" if column.style == "@" else column.style
        book.formula(place, f'IF({self._count}<{number},"",IFERROR({value},""))', look, style)

    def write(self, numbers: range) -> None:
        """The rows of these numbers, under a head of their own."""
        pages, book, used = self._pages, self._book, f"{self._count}>={numbers.start}"
        pages.heading(Either(used, self._listing.title))
        head = span(pages.line(self._header_height), 0, sum(self._spans[-1]))
        for header, place in zip(self._headers, self._spans, strict=True):
            book.put(span(head, *place), Either(used, header), "column", between="\n")
        book.when(head, used, {"bg_color": PALE_BLUE})
        for number in numbers:
            line, row = pages.line(_LINE), self._listing.row.replace("{line}", str(number))
            row = row and self._sheet.cell(f"IFERROR({row},0)")
            for column, place in zip(self._beside, self._spans, strict=True):
                self._cell(span(line, *place), column, number, row, "cell")
            for column in self._below:
                self._cell(span(pages.line(_LINE), 1, COLUMNS - 1), column, number, row, "line of text")
        body = head._replace(row=head.row + 1, rows=len(numbers) * self._lines)
        ended = f"(ROW()-{body.row})/{self._lines}"
        is_ruled = f"AND(MOD({ended},1)=0,{ended}+{numbers.start - 1}<={self._count})"
        book.when(body, is_ruled, {"bottom": 1, "bottom_color": RULE})
        texts = [
            first for one, (first, _) in zip(self._beside, self._spans, strict=True) if one.style == "@"
        ] + [1] * bool(self._below)
        for tab, first in product(self._listing.tabs, texts):
            pages.attach_if_cut(tab, span(body, first, 1))

    def end(self, rows: int) -> None:
        """After so many rows, says if there are more."""
        more = number_of_things(
            f"({self._count}-{rows})",
            "{n} more row has no room here. Attach the tab that page 1 names.",
            "{n} more rows have no room here. Attach the tab that page 1 names.",
            "另有 {n} 行未能列出。请附上第 1 页所指的工作表。",
        )
        self._book.put(self._pages.line(_LINE), Either(f"{self._count}>{rows}", more), "section")
        for tab in self._listing.tabs:
            self._pages.attach(tab, f"{self._count}>{rows}")


def write_tables(pages: Pages, listings: list[Listing], sheet: CalculatingSheet) -> None:
    """Each has the room that it asks for, on one page if it can. The last has the rest of its page too."""
    pages.turn()
    for listing in listings:
        table = _Table(pages, listing, sheet)
        wanted, done = min(listing.rows, _MOST_ROWS), 0
        while done < wanted:
            if table.rows_that_fit() < wanted - done and not pages.is_fresh:
                pages.turn()
            rows = table.rows_that_fit()
            rows = rows if listing is listings[-1] else min(rows, wanted - done)
            table.write(range(done + 1, done + rows + 1))
            done += rows
        table.end(done)
