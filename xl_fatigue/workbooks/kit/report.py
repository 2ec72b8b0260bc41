"""The report: a page that is signed, a page with the plots and the method, and an annex for what is left."""

from itertools import pairwise, zip_longest

from xl_fatigue.text import Text
from xl_fatigue.version import __version__
from xl_fatigue.workbooks.kit.book import DATE, GREEN, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.charts import Plot
from xl_fatigue.workbooks.kit.entry_tabs import write_figure, write_status, write_title, write_verdict
from xl_fatigue.workbooks.kit.flow import WIDTH, grid, head_lines, width_of, write_prose, write_tables
from xl_fatigue.workbooks.kit.formulas import NOTHING
from xl_fatigue.workbooks.kit.layout import Layout, Result, Setting, Verdict
from xl_fatigue.workbooks.kit.more_tab import CONDITIONS, IDENTITY
from xl_fatigue.workbooks.kit.words import LETTER, Say, Words, lines_of, outline, quoted

Figure = Text | Result | Verdict | Setting

# In pixels. A4 has room for 707 by 1030 inside the margins, so nothing is scaled.
_PAGE, _LINE, _TABLE_LINE, _HEADING = 1016, 16, 15, 20
_HALF, _THIRD, _LABEL, _VALUE, _NAME = WIDTH // 2, WIDTH // 3, 226, 294, 160
_SIGNING = 56
# The lines of the boxes for doubts and notes, or their least and most.
_FIRST_BOX, _SECOND_BOX, _LAST_BOX = 7, (8, 16), (26, 32)

ANNEX = Text("Annex", "附页")
_TABLES_GO_ON = (
    Text("The tables continue on the next page.", "表格续见下页。"),
    Text("The tables continue on the Annex tab. Print it too.", "表格续见“附页”，请一并打印。"),
    Text(
        "{rows} more rows do not fit. Attach the tabs that hold them.",
        "另有 {rows} 行未能列出，请附上其所在的页。",
    ),
)
_PROSE = Text("Doubts, reasons and notes", "疑点、理由和说明")
_PROSE_GOES_ON = (
    Text("They continue on the next page.", "续见下页。"),
    Text("They continue on the Annex tab. Print it too.", "续见“附页”，请一并打印。"),
    Text("Not all fit. Attach the tabs that hold them.", "未能全部列出，请附上其所在的页。"),
)
_NO_DOUBT = Text("No doubt was raised.", "未发现疑点。")
_NOT_NEEDED = Text(
    "The report is complete without this annex. Do not print it.", "报告已完整，无需打印本附页。"
)
_SIGNATURES = (Text("Prepared", "编制"), Text("Checked", "校对"), Text("Approved", "批准"))
_VERSIONS = Text(
    "xl_fatigue template {version}, format {format}, add-in {addin}",
    "xl_fatigue 模板 {version}，格式 {format}，插件 {addin}",
)


class Pages:
    """Writes a sheet from the top down, and knows what is left of the page. Its first row heads each page."""

    def __init__(self, book: Book, title: Text, layout: Layout) -> None:
        self.book, self.row, self.left = book, 0, _PAGE
        self.long_texts: list[str] = []
        self._grid, self._breaks = grid(layout.listings), list[int]()
        halves = (start + edge for start in (0, _HALF) for edge in (0, _NAME, _LABEL, _VALUE))
        self._edges = sorted({*halves, _THIRD, 2 * _THIRD, WIDTH})
        # A column too narrow to see is not worth having.
        for edge in self._grid:
            self._edges = sorted(
                {*self._edges, edge} if min(abs(edge - one) for one in self._edges) > 5 else self._edges
            )
        self.sheet = book.sheet(title, tuple(right - left for left, right in pairwise(self._edges)))
        self.sheet.set_tab_color(GREEN)
        self.sheet.repeat_rows(0)
        write_title(book, self.line(42), "report title")
        self._head = _PAGE - self.left

    def span(self, line: Place, left: int, right: int) -> Place:
        first, last = (
            min(range(len(self._edges)), key=lambda k: abs(self._edges[k] - x)) for x in (left, right)
        )
        return line._replace(column=first, columns=last - first)

    def line(self, pixels: int = _LINE) -> Place:
        self.sheet.set_row_pixels(self.row, pixels)
        self.sheet.print_area(0, 0, self.row, len(self._edges) - 2)
        self.row, self.left = self.row + 1, self.left - pixels
        return Place(self.sheet, self.row - 1, 0, 1, len(self._edges) - 1)

    def turn(self) -> None:
        self._breaks.append(self.row)
        self.sheet.set_h_pagebreaks(self._breaks)
        self.left = _PAGE - self._head

    def heading(self, words: Words) -> None:
        self.book.put(self.line(_HEADING), words, "section")

    def prose(self, number: int, lines: int) -> None:
        """The box of this number, from 1."""
        book, text = self.book, f"prose_{number}"
        goes_on = f'IF(last_box>{number},":  "&{book.say(_PROSE_GOES_ON[number - 1])},"")'
        used = f'OR({text}<>"",last_box>{number})' if number > 1 else "TRUE"
        book.formula(self.line(_HEADING), f'IF({used},{book.say(_PROSE)}&{goes_on},"")', "section")
        if number == 1:
            text = f'IF(AND(calculated,doubts_raised=0),{book.say(_NO_DOUBT)}&CHAR(10),"")&{text}'
        box = self.line(self.book.leading * lines)
        book.formula(box, text, "prose")

    def tables(self, page: int, reserved: int, going_on: Text | None) -> list[list[Place]]:
        """The lines that the page has room for, with `reserved` pixels left below them."""
        lines = [self.line(_TABLE_LINE) for _ in range((self.left - reserved - _LINE) // _TABLE_LINE)]
        if going_on:
            rest = f"rows_after_page_{page}"
            self.book.formula(
                self.line(), f'IF({rest}>0,{self.book.say(Say(going_on, rows=rest))},"")', "section"
            )
        return [[self.span(line, *edges) for edges in pairwise(self._grid)] for line in lines]

    def plots(self, plots: list[Plot]) -> None:
        across, height = (
            WIDTH // len(plots),
            {1: 280, 2: 250, 3: 220}[len(plots)] - 30 * (self.book.lang == "both"),
        )
        self.line(6)
        caption = self.line(
            4
            + self.book.leading
            * max(lines_of(outline(plot.chart.caption, self.book.lang), across - 10) for plot in plots)
        )
        self.line(height + 4)
        for number, plot in enumerate(plots):
            plot.draw(self.span(caption, number * across, (number + 1) * across), across, height)

    def typed(self, name: str, label: Text, pixels: int) -> str:
        """A user's text. What is too long for so many pixels is printed whole among the notes."""
        cell, room = self.book.places[f"in_{name}"].between_its_neighbours, int(pixels / LETTER)
        long = f"AND(ISTEXT({cell}),{width_of(cell, self.book.lang)}>{room})"
        self.long_texts.append(f'IFERROR(IF({long},"[*] "&{self.book.say(label)}&": "&{cell},""),"")')
        return f'IFERROR(IF({cell}="",{NOTHING},IF({long},LEFT({cell},{room // 2 - 4})&"… [*]",{cell})),"?")'

    def fields(self, labels: dict[str, Text], across: int) -> None:
        """Texts of the More tab, so many to a line. Each has room for two lines."""
        for number, (name, label) in enumerate(labels.items()):
            left, width = _HALF * (number % across), WIDTH // across
            line = self.line(1 + 2 * self.book.leading) if not left else Place(self.sheet, self.row - 1, 0)
            self.book.put(self.span(line, left, left + _NAME), label, "small label")
            self.book.formula(
                self.span(line, left + _NAME, left + width),
                self.typed(name, label, 2 * (width - _NAME - 24)),
                "small label",
                DATE if name == "date" else "General",
            )


def _write_item(pages: Pages, line: Place, left: int, item: Figure) -> None:
    """Half a line: a heading, or a label with its value and unit."""
    book, edges = pages.book, (left, left + _LABEL, left + _VALUE, left + _HALF)
    label, value, unit = (pages.span(line, *pair) for pair in pairwise(edges))
    if isinstance(item, Text):
        book.put(pages.span(line, left, edges[-1]), item, "heading")
    elif isinstance(item, Verdict):
        book.put(label, item.label, "small label")
        write_verdict(book, pages.span(line, edges[1], edges[-1]), item.name, original=True)
    elif isinstance(item, Result):
        known = f"ISNUMBER({item.step})" if item.always else f"AND(shown,ISNUMBER({item.step}))"
        write_figure(book, (label, value, unit), item, f"IF({known},{item.step},{NOTHING})")
        book.name(f"out_{item.name}", value._replace(columns=1))
    elif not (item.bounds or item.choices):
        book.put(label, item.label, "small label")
        book.formula(pages.span(line, edges[1], edges[-1]), pages.typed(item.name, item.label, 200), "value")
    else:
        typed = book.places[f"in_{item.name}"].between_its_neighbours
        shown = typed if item.other_words else item.value + "_words" * bool(item.choices)
        figure = Result(item.name, item.label, "", item.unit, "General")
        write_figure(
            book, (label, value, unit), figure, f'IFERROR(IF({item.value}="",{NOTHING},{shown}),"?")'
        )


def _write_figures(pages: Pages, layout: Layout) -> None:
    """The results on the left, the settings on the right, and the constants under the shorter."""
    results: list[Figure] = [Text("Results", "结果"), *(one for one in layout.verdicts if one.label)]
    results += sorted(layout.results, key=lambda result: (result.when != "TRUE", not result.always))
    settings: list[Figure] = [Text("Settings", "设置"), *(one for one in layout.settings if one.reported)]
    min(results, settings, key=len).extend([Text("Constants used", "采用的常数"), *layout.constants])
    for items in zip_longest(results, settings):
        labels = (item.label for item in items if item and not isinstance(item, Text) and item.label)
        lines = max(
            (lines_of(outline(label, pages.book.lang, " "), _LABEL - 10) for label in labels), default=1
        )
        line = pages.line(2 + (14 if lines == 1 else pages.book.leading) * lines)
        for left, item in zip((0, _HALF), items, strict=True):
            if item:
                _write_item(pages, line, left, item)


def _write_top(pages: Pages, layout: Layout) -> None:
    book, both = pages.book, pages.book.lang == "both"
    pages.fields({"detail": IDENTITY["detail"]}, 1)
    pages.fields({name: IDENTITY[name] for name in ("laboratory", "date")}, 2)
    lines = (3 if both else 2) + sum(1 + both for verdict in layout.verdicts if not verdict.label)
    write_status(book, pages.line(2 + book.leading * lines), layout, "out_status")
    book.formula(pages.line(4 + book.leading * (1 + both)), "out_counted", "status")


def _write_signatures(pages: Pages) -> None:
    line = pages.line(_SIGNING - _LINE)
    for number, who in enumerate(_SIGNATURES):
        label = Text(f"{who.en} by, date", f"{who.zh}、日期")
        pages.book.put(pages.span(line, number * _THIRD, (number + 1) * _THIRD), label, "signature")
    addin = f'IF(addin_version="",{NOTHING},addin_version)'
    versions = Say(_VERSIONS, version=quoted(__version__), format="xlf_format", addin=addin)
    frozen = Text("Frozen copy", "已固定的副本")
    said = f'IF(xlf_frozen,{pages.book.say(frozen)}&" · ","")&{pages.book.say(versions, " · ")}'
    pages.book.formula(pages.line(), said, "note")


def write_report(
    report: Pages, annex: Pages, layout: Layout, plots: list[Plot], note: str, sheet: CalculatingSheet
) -> None:
    book = report.book
    _write_top(report, layout)
    _write_figures(report, layout)
    # The line about no doubts needs room too.
    tables = [report.tables(1, _HEADING + book.leading * (_FIRST_BOX + 1) + _SIGNING, _TABLES_GO_ON[0])]
    report.prose(1, _FIRST_BOX + 1)
    _write_signatures(report)

    report.turn()
    if layout.is_tested:
        report.heading(Text("Conditions of the test", "试验条件"))
        report.fields(CONDITIONS, 2)
    report.plots(plots)
    report.heading(Text("Method", "计算方法"))
    method = "\n".join(book.text(convention, "\n") for convention in layout.conventions)
    book.put(report.line(book.leading * lines_of(method, WIDTH)), method, "prose")
    head = head_lines(book.lang)
    wanted = sum(listing.rows + head for listing in layout.listings if listing.rows)
    # The notes get what the tables leave.
    for_tables = _TABLE_LINE * max(wanted + head - len(tables[0]), 4 + head)
    spare = (report.left - _HEADING - _LINE - for_tables) // book.leading
    second = sorted((spare, *_SECOND_BOX))[1]
    report.prose(2, second)
    tables.append(report.tables(2, 0, _TABLES_GO_ON[1]))

    book.formula(
        annex.line(), f'IF(AND(rows_after_page_2=0,last_box<3),{book.say(_NOT_NEEDED)},"")', "section"
    )
    last = sorted((lines_of(note, WIDTH), *_LAST_BOX))[1]
    reserved = _HEADING + book.leading * last
    while wanted - sum(len(page) - head for page in tables) > (annex.left - reserved) // _TABLE_LINE:
        tables.append(annex.tables(len(tables) + 1, 0, None))
        annex.turn()
    tables.append(annex.tables(len(tables) + 1, reserved, _TABLES_GO_ON[2]))
    annex.prose(3, last)
    footnotes = [f"INDEX(line_footnote,{k + 1})" for k in range(write_tables(book, layout, tables, sheet))]
    write_prose(
        book,
        layout,
        note,
        [*map(sheet.cell, report.long_texts), *footnotes],
        [_FIRST_BOX, second, last],
        sheet,
    )
