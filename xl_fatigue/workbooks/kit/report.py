"""The report: a first page that stands alone and is signed, and a second with the method and longer tables.

It has no boxes, so that room which is not needed stays plain paper.
"""

from itertools import accumulate, pairwise

from xl_fatigue.text import Text
from xl_fatigue.version import __version__
from xl_fatigue.workbooks.kit.book import DATE, GREEN, RULE, Book, Place, Worksheet
from xl_fatigue.workbooks.kit.charts import Plot
from xl_fatigue.workbooks.kit.entry_tabs import write_status, write_verdict
from xl_fatigue.workbooks.kit.formulas import NOTHING, first_of
from xl_fatigue.workbooks.kit.layout import NO_UNIT, Layout, Listing, Result, Setting, Verdict
from xl_fatigue.workbooks.kit.side_tabs import IDENTITY, NOTES
from xl_fatigue.workbooks.kit.words import Say, Words, lines_of, quoted

# In pixels. A4 has room for 707 by 1030 inside the margins, so nothing is scaled.
_COLUMNS, _COLUMN, _PAGE, _LINE, _TEXT_LINE = 28, 24, 1020, 16, 14
_HALF, _LETTERS = _COLUMNS // 2, 120
_AROUND_A_LISTING = 22 + 46
_PLOT_HEIGHT, _SIGNING, _DOUBTS_ON_FIRST_PAGE = 240, 54, 2

_DOUBTS = Text("Doubts and reasons", "疑点及理由")
_NOT_ACCEPTED = Text("NOT ACCEPTED", "尚未接受")
_MORE_DOUBTS = Text("({count} more overleaf, or on the Doubts tab)", "（另有 {count} 项，见下页或“疑点”页）")
_CONTINUED = Text("({count} more overleaf, or on their tab)", "（另有 {count} 行，见下页或其所在的页）")
_CUT_SHORT = Text("({count} more: attach their tab)", "（另有 {count} 行，请附上其所在的页）")
_EXTEND = Text(
    "To print more than {rows} lines, extend the print area.", "若要打印 {rows} 行以上，请扩大打印区域。"
)
_SIGNATURES = (Text("Prepared", "编制"), Text("Checked", "校对"), Text("Approved", "批准"))
_VERSIONS = Text(
    "xl_fatigue template {version}, format {format}, add-in {addin}",
    "xl_fatigue 模板 {version}，格式 {format}，插件 {addin}",
)


class _Pages:
    """Writes a sheet from the top down, and knows how much of the page is left."""

    def __init__(self, book: Book, sheet: Worksheet, columns: int = _COLUMNS) -> None:
        self.columns = columns
        self.book, self.sheet, self.row, self.left = book, sheet, 0, _PAGE

    def line(self, pixels: int = _LINE) -> Place:
        self.sheet.set_row_pixels(self.row, pixels)
        self.row, self.left = self.row + 1, self.left - pixels
        return Place(self.sheet, self.row - 1, 0, 1, self.columns)

    def heading(
        self, words: Words, when: str = "TRUE", left_over: str = "0", overflow: Text = NO_UNIT
    ) -> None:
        """If any lines are `left_over`, it says where they are."""
        more = f'IF({left_over}>0,"   "&{self.book.say(Say(overflow, count=f"({left_over})"))},"")'
        self.book.formula(self.line(22), f'IF({when},{self.book.say(words)}&{more},"")', "section")

    def listing(self, listing: Listing, first: int, rows: int, overflow: Text) -> None:
        """Its lines from `first` on. Headers show only above lines that are used."""
        book, used = self.book, f"{listing.lines}>={first}"
        self.heading(listing.title, used, f"{listing.lines}-{first + rows - 1}", overflow)
        shares = list(accumulate((column.share for column in listing.columns), initial=0))
        edges = list(pairwise(round(_COLUMNS * share / shares[-1]) for share in shares))
        if self.columns == len(listing.columns):
            edges = list(pairwise(range(self.columns + 1)))
        header = self.line(46 if book.lang == "both" else 30)
        for column, (left, right) in zip(listing.columns, edges, strict=True):
            place = header._replace(column=left, columns=right - left)
            book.formula(place, f'IF({used},{book.say(column.label, chr(10))},"")', "column")
        book.when(header, used, {"bg_color": "#DDE5F3"})
        lines, number = header._replace(row=header.row + 1, rows=rows), f"(ROW()-{header.row + 2 - first})"
        for _ in range(rows):
            self.line(15)
        for column, (left, right) in zip(listing.columns, edges, strict=True):
            said = (
                column.formula
                if isinstance(column.formula, str)
                else first_of((test, book.say(words)) for test, words in column.formula)
            )
            value = f'IF({listing.lines}>={number},IFERROR({said.replace("{line}", number)},""),"")'
            for row in range(lines.row, self.row):
                book.formula(Place(self.sheet, row, left, 1, right - left), value, "listed", column.style)
            if column.name and self.columns == len(listing.columns):
                book.name(f"out_{column.name}", lines._replace(column=left, columns=1))
        book.when(lines, f"{number}<={listing.lines}", {"bottom": 1, "bottom_color": RULE})

    @property
    def doubt_height(self) -> int:
        return {"both": 68, "zh": 52, "en": 42}[self.book.lang]

    def doubts(self, first: int, rows: int) -> None:
        book = self.book
        self.heading(_DOUBTS, f"doubts_raised>={first}", f"doubts_raised-{first + rows - 1}", _MORE_DOUBTS)
        for number in range(first, first + rows):
            line, row = self.line(self.doubt_height), f"MATCH({number},doubt_raised,0)"
            book.formula(
                line._replace(columns=18), f'IFERROR({row}&". "&INDEX(doubt_words,{row}),"")', "prose"
            )
            reason = f"IF(INDEX(doubt_open,{row})=1,{book.say(_NOT_ACCEPTED)},INDEX(doubt_reason,{row}))"
            book.formula(line._replace(column=18, columns=_COLUMNS - 18), f'IFERROR({reason},"")', "prose")

    def plots(self, plots: list[Plot]) -> None:
        caption, across = self.line(30 if self.book.lang == "both" else 18), _COLUMNS // len(plots)
        self.line(_PLOT_HEIGHT + 4)
        for number, plot in enumerate(plots):
            plot.draw(
                caption._replace(column=number * across, columns=across), across * _COLUMN, _PLOT_HEIGHT
            )


def _write_figure(book: Book, place: Place, item: Text | Result | Verdict | Setting) -> None:
    """Half a line: a heading, or a label with its value and unit."""
    if isinstance(item, Text):
        return book.put(place, item, "heading")
    value, unit = (
        place._replace(column=place.column + 8, columns=4),
        place._replace(column=place.column + 12, columns=2),
    )
    book.put(place._replace(columns=7 if isinstance(item, Verdict) else 8), item.label, "small label")
    if isinstance(item, Verdict):
        return write_verdict(
            book, value._replace(column=value.column - 1, columns=7), item.name, original=True
        )
    book.put(unit, item.unit, "unit")
    if isinstance(item, Result):
        shown = f"IF(AND(shown,ISNUMBER({item.step})),{item.step},{NOTHING})"
        return book.formula(value, shown, "value", item.style, f"out_{item.name}")
    typed = book.places[f"in_{item.name}"].between_its_neighbours
    shown = first_of(
        [(f'{item.value}=""', NOTHING)],
        typed if item.other_words else item.value + "_words" * bool(item.choices),
    )
    return book.formula(value, f'IFERROR({shown},"?")', "value")


def _write_figures(pages: _Pages, layout: Layout) -> None:
    """Results, settings and constants, running down two columns."""
    items: list[Text | Result | Verdict | Setting] = [
        Text("Results", "结果"),
        *(one for one in layout.verdicts if one.label),
        *layout.results,
    ]
    items += [
        Text("Settings and constants", "设置与常数"),
        *(one for one in layout.settings if one.reported),
        *layout.constants,
    ]
    left = -(-len(items) // 2)
    left -= isinstance(items[left - 1], Text)
    lines = [pages.line() for _ in range(max(left, len(items) - left))]
    for number, item in enumerate(items):
        place = (lines[number] if number < left else lines[number - left]._replace(column=_HALF))._replace(
            columns=_HALF
        )
        _write_figure(pages.book, place, item)


def _write_top(pages: _Pages) -> None:
    book = pages.book
    book.put(pages.line(28), book.title, "title", between="  ·  ")
    for name, label in IDENTITY.items():
        if name != "date":
            line = pages.line()
        left, right = {"laboratory": (0, 20), "date": (20, _COLUMNS)}.get(name, (0, _COLUMNS))
        typed, start = book.places[f"in_{name}"].between_its_neighbours, left + (3 if left else 6)
        book.put(line._replace(column=left, columns=start - left), label, "small label")
        value = line._replace(column=start, columns=right - start)
        book.formula(
            value,
            f'IFERROR(IF({typed}="","",{typed}),"?")',
            "small label",
            DATE if name == "date" else "General",
            f"identity_{name}",
        )
    write_status(book, pages.line(44 if book.lang == "both" else 30), "out_status")


def _write_signatures(pages: _Pages) -> None:
    line = pages.line(_SIGNING - _LINE)
    for number, who in enumerate(_SIGNATURES):
        label = Text(f"{who.en}, date", f"{who.zh}、日期")
        pages.book.put(line._replace(column=10 * number, columns=8), label, "signature")
    addin = f'IF(addin_version="",{NOTHING},addin_version)'
    versions = Say(_VERSIONS, version=quoted(__version__), format="xlf_format", addin=addin)
    pages.book.formula(pages.line(), pages.book.say(versions, " · "), "note")


def add_report(book: Book) -> Worksheet:
    sheet = book.sheet(Text("Report", "报告"), (_COLUMN,) * _COLUMNS)
    sheet.set_tab_color(GREEN)
    return sheet


def write_report(book: Book, layout: Layout, sheet: Worksheet, plots: list[Plot], note: str) -> None:
    pages, (main, *others) = _Pages(book, sheet), layout.listings
    _write_top(pages)
    _write_figures(pages, layout)
    pages.plots(plots[:2])
    closing = 22 + _DOUBTS_ON_FIRST_PAGE * pages.doubt_height + _SIGNING
    first_lines = max(3, (pages.left - closing - _AROUND_A_LISTING) // 15)
    pages.listing(main, 1, first_lines, _CONTINUED)
    pages.doubts(1, _DOUBTS_ON_FIRST_PAGE)
    _write_signatures(pages)

    sheet.set_h_pagebreaks([pages.row])
    pages.left = _PAGE
    pages.heading(Text("Method", "计算方法"))
    method = "\n".join(book.text(convention, "\n") for convention in layout.conventions)
    book.put(pages.line(_TEXT_LINE * lines_of(method, _LETTERS) + 4), method, "prose")
    pages.heading(NOTES, 'notes&note<>""')
    typed = book.places["in_note"].between_its_neighbours
    book.workbook.define_name("note", f"={typed}")
    book.formula(
        pages.line(min(540, _TEXT_LINE * (6 + lines_of(note, _LETTERS)))), 'notes&IFERROR(note,"")', "prose"
    )
    for listing in others:
        pages.listing(listing, 1, listing.rows, _CUT_SHORT)
    if plots[2:]:
        pages.plots(plots[2:])
    # What the data need comes first. Nothing that may be empty is let onto a further page.
    needed = max(0, main.rows - first_lines)
    spare = (pages.left - _AROUND_A_LISTING - 15 * needed) if pages.left > 0 else 0
    doubts = min(4, max(0, (spare - 22) // pages.doubt_height - 1))
    rest = needed + max(0, spare - (22 + doubts * pages.doubt_height)) // 15
    if rest:
        pages.listing(main, first_lines + 1, rest, _CUT_SHORT)
    if doubts:
        pages.doubts(_DOUBTS_ON_FIRST_PAGE + 1, doubts)
    sheet.print_area(0, 0, pages.row - 1, _COLUMNS - 1)


def write_long_listing(book: Book, listing: Listing, printed: int) -> None:
    """Only the first `printed` lines are printed, since the rest would be empty pages."""
    share = _COLUMNS * _COLUMN // sum(column.share for column in listing.columns)
    widths = tuple(share * column.share for column in listing.columns)
    pages = _Pages(book, book.sheet(Text("Ranking", "排序"), widths), len(widths))
    pages.sheet.set_tab_color(GREEN)
    write_status(book, pages.line(44))
    pages.heading(Say(_EXTEND, rows=printed), f"{listing.lines}>{printed}")
    pages.listing(listing, 1, listing.rows, _CUT_SHORT)
    pages.sheet.freeze_panes(4, 0)
    pages.sheet.repeat_rows(3)
    pages.sheet.print_area(0, 0, 3 + printed, len(widths) - 1)
