"""The report's sheet, written from the top down on a grid of equal columns. Every part has a fixed place."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import GREEN, Book, Place
from xl_fatigue.workbooks.kit.entry_tabs import write_title
from xl_fatigue.workbooks.kit.words import LETTER, Lang, Words

# In pixels. At 95%, A4 has room for 744 by 1085 inside the margins; printers differ by less than the rest.
COLUMNS, COLUMN, _PAGE, _SCALE = 29, 24, 1040, 95
WIDTH, HEADING = COLUMNS * COLUMN, 22
CUT = "…"


def lines_for(text: str, lang: Lang) -> str:
    """The most lines that a user's text takes across the page.

    Only a Chinese PC counts a Chinese character twice in LENB. Elsewhere every character may be one.
    """
    letters = f"LENB({text})" if lang == "en" else f'IF(LENB("中")=2,LENB({text}),2*LEN({text}))'
    breaks = f'LEN({text})-LEN(SUBSTITUTE({text},CHAR(10),""))'
    return f'IF({text}="",0,1+INT({letters}/{int(0.94 * WIDTH / LETTER)})+{breaks})'


def on_one_line(text: str, place: Place) -> str:
    """A user's text, for a cell that shrinks it. What would become too small to read ends in CUT."""
    letters = round(1.3 * place.columns * COLUMN / LETTER)
    kept = f'IF(LENB({text})>{letters},LEFT({text},{letters // 2})&"{CUT}",{text})'
    return f'SUBSTITUTE({kept},CHAR(10)," ")'


def span(line: Place, first: int, columns: int) -> Place:
    return line._replace(column=first, columns=columns)


class Pages:
    """Its first row heads each page."""

    def __init__(self, book: Book) -> None:
        self.book, self.row, self.left = book, 0, _PAGE
        # For each tab, the tests of which any one means that it holds what has no room here.
        self.attached: dict[Text, list[str]] = {}
        self._breaks: list[int] = []
        self.sheet = book.sheet(Text("Report", "报告"), (COLUMN,) * COLUMNS)
        self.sheet.set_tab_color(GREEN)
        # Not fitted to the page, since Excel may then ignore the breaks.
        self.sheet.set_print_scale(_SCALE)
        self.sheet.center_horizontally()
        self.sheet.repeat_rows(0)
        write_title(book, self.line(42), "report title")
        self._head = _PAGE - self.left

    def line(self, pixels: int) -> Place:
        if not 0 < pixels <= self.left:
            raise ValueError(f"the page has no room for row {self.row + 1} of the report")
        self.sheet.set_row_pixels(self.row, pixels)
        self.sheet.print_area(0, 0, self.row, COLUMNS - 1)
        self.row, self.left = self.row + 1, self.left - pixels
        return Place(self.sheet, self.row - 1, 0, 1, COLUMNS)

    def box(self, pixels: int) -> Place:
        """Of two rows, since no row can be taller than 546 pixels."""
        first, _ = self.line(pixels // 2), self.line(pixels - pixels // 2)
        return first._replace(rows=2)

    def turn(self) -> None:
        self._breaks.append(self.row)
        self.sheet.set_h_pagebreaks(self._breaks)
        self.left = _PAGE - self._head

    @property
    def is_fresh(self) -> bool:
        return self.left == _PAGE - self._head

    def heading(self, words: Words) -> None:
        self.book.put(self.line(HEADING), words, "section")

    def attach(self, tab: Text, test: str) -> None:
        self.attached.setdefault(tab, []).append(test)

    def attach_if_cut(self, tab: Text, place: Place) -> None:
        self.attach(tab, f'SUMPRODUCT(--(RIGHT({place.address})="{CUT}"))>0')
