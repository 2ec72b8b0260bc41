"""What flows through the report's pages: its tables, line by line, and its doubts and notes, box by box.

A sheet cannot grow a row. So the tables share one grid and follow each other, a text that is too long for its
cell is printed whole as a footnote, and a paragraph goes into the first box that has room for all of it.
"""

from itertools import accumulate, zip_longest

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import NAVY, PALE_BLUE, RULE, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import first_of
from xl_fatigue.workbooks.kit.layout import Column, Layout, Listing, Printed, Table
from xl_fatigue.workbooks.kit.words import (
    LETTER,
    Lang,
    Say,
    Words,
    formula_for,
    lines_of,
    message_lines,
)

WIDTH = 696
_TITLE_LINES = 2

_NOT_ACCEPTED = Text("This doubt has not been accepted.", "该疑点尚未被接受。")
_REASON = Text("Reason, given for the result {result}:", "理由（针对结果 {result}）：")
_LAPSED = Text(
    "Not accepted. This reason has lapsed; it was given for {result}:",
    "未接受。以下理由针对 {result}，已失效：",
)
_UNTIED = Text("Not accepted. This reason was given for no result:", "未接受。以下理由未指定结果：")
_BY_PROGRAM = Text("Accepted, but this acceptance is tied to no data:", "已接受，但该接受不与任何数据绑定：")


def grid(listings: list[Listing]) -> list[int]:
    """The edges of the tables' columns, in pixels."""
    columns = zip_longest(
        *([column.width for column in listing.columns] for listing in listings), fillvalue=0
    )
    edges = list(accumulate(map(max, columns), initial=0))
    return [round(WIDTH * edge / edges[-1]) for edge in edges]


def head_lines(lang: Lang) -> int:
    """A table's title, its labels in each language, and its units."""
    return _TITLE_LINES + (3 if lang == "both" else 2)


def printed_value(book: Book, column: Printed, line: str) -> str:
    said = column.formula
    if not isinstance(said, str):
        said = first_of((test, book.say(words)) for test, words in said)
    return f'IFERROR({said.replace("{line}", line)},"")'


def _head(book: Book, listing: Listing, column: Printed) -> list[str]:
    languages: list[Lang] = ["zh", "en"] if book.lang == "both" else [book.lang]
    titles = [formula_for(listing.title, lang) for lang in languages if column is listing.columns[0]]
    labels = [formula_for(column.label, lang) for lang in languages]
    unit = book.say(column.unit)
    return [
        *['""'] * (_TITLE_LINES - len(titles)),
        *titles,
        *(['""', labels[0]] if labels[1:] == labels[:1] else labels),
        unit if unit == '""' else f'"("&{unit}&")"',
    ]


def _paginate(book: Book, listings: list[Listing], pages: list[int], sheet: CalculatingSheet) -> Table:
    """Gives each line's `table`, and its `item`: the row, or at 0 and below a line of the head."""
    head, done = head_lines(book.lang), ["0"] * len(listings)
    counts = [sheet.cell(f"IFERROR(0+{listing.lines},0)") for listing in listings]
    starts: list[str] = []
    earlier: list[str] = []
    line = "1"
    for page, end in enumerate(accumulate(pages)):
        waiting, line = "0", str(end - pages[page] + 1)
        for number, count in enumerate(counts):
            rest, room = f"({count}-{done[number]})", f"({end + 1 - head}-{line})"
            # A table starts only when the one before has ended, and never with a lone row.
            rows = sheet.cell(f"IF(OR({waiting}>0,{room}<MIN(2,{rest})),0,MIN({rest},{room}))")
            starts.append(line)
            earlier.append(done[number])
            line = sheet.cell(f"{line}+IF({rows}>0,{head}+{rows},0)")
            done[number] = sheet.cell(f"{done[number]}+{rows}")
            waiting = sheet.cell(f"{waiting}+{count}-{done[number]}")
        starts.append(line)
        earlier.append("0")
        sheet.cell(waiting, f"rows_after_page_{page + 1}")
    sheet.listed("part_start", starts)
    sheet.listed("part_done", earlier)
    return Table(
        "line",
        sum(pages),
        [
            Column("part", 'COUNTIF(part_start,"<="&[@row])'),
            Column("table", f"MOD([@part],{len(listings) + 1})"),
            Column("place", f"[@row]-INDEX(part_start,[@part])-{head - 1}"),
            Column("item", 'IF([@table]=0,"",[@place]+IF([@place]>0,INDEX(part_done,[@part]),0))'),
        ],
    )


def write_tables(book: Book, layout: Layout, pages: list[list[list[Place]]], sheet: CalculatingSheet) -> int:
    """`pages` holds each page's lines, and each line's cells. Returns the number of lines.

    Gives `rows_after_page_<k>`, and each line's `footnote`.
    """
    listings, edges, head = layout.listings, grid(layout.listings), head_lines(book.lang)
    lines, notes, shown = _paginate(book, listings, list(map(len, pages)), sheet), [], []
    for k, columns in enumerate(zip_longest(*(listing.columns for listing in listings))):
        heads = (
            _head(book, listing, column) if column else ['""'] * head
            for listing, column in zip(listings, columns, strict=True)
        )
        sheet.listed(f"head_{k}", [formula for one in heads for formula in one])
        values = ",".join(printed_value(book, column, "[@item]") if column else '""' for column in columns)
        cell = f"IF([@item]<1,INDEX(head_{k},{head}*[@table]+[@item]),CHOOSE([@table],{values}))"
        lines.columns.append(Column(f"cell_{k}", f'IF([@table]=0,"",{cell})'))
        shown.append(f"line[@cell_{k}]")
        if any(column and column.style == "@" for column in columns):
            # LENB counts a Chinese character twice, at least on a Chinese PC. The cell shrinks what remains.
            room = round((edges[k + 1] - edges[k]) / LETTER)
            long = f"AND(N([@item])>0,ISTEXT([@cell_{k}]),LENB([@cell_{k}])>{room})"
            label = '&" "&'.join(f"INDEX(head_{k},{head}*[@table]-{up})" for up in range(head - 3, 0, -1))
            notes.append(f'IF({long},"  "&{label}&": "&[@cell_{k}],"")')
            start = f"LEFT([@cell_{k}],{room - 6}*LEN([@cell_{k}])/LENB([@cell_{k}]))"
            shown[k] = f'IF({long},{start}&"… ["&[@number]&"]",[@cell_{k}])'
    lines.columns += [
        Column("long", "&".join(notes) or '""'),
        Column("number", 'N([above:number])+IF([@long]="",0,1)'),
        Column("footnote", 'IF([@long]="","","["&[@number]&"]"&[@long])'),
    ]
    for column in lines.columns:
        sheet.column(lines, column)
    before = 0
    for page in filter(None, pages):
        _write_page(book, listings, page, shown, before)
        before += len(page)
    return lines.rows


def _write_page(
    book: Book, listings: list[Listing], page: list[list[Place]], shown: list[str], before: int
) -> None:
    for number, cells in enumerate(page, before):
        for k, (place, formula) in enumerate(zip(cells, shown, strict=True)):
            book.formula(
                place, book.in_row(formula, "line", number, place.sheet), "cell" if k else "first cell"
            )
    top, labels = page[0][0], _TITLE_LINES - head_lines(book.lang)
    table, item = (f"INDEX(line_{name},ROW()-{top.row - before})" for name in ("table", "item"))
    whole = top._replace(rows=len(page), columns=page[0][-1].corners[3] + 1)
    book.when(whole, f"N({item})<={labels}", {"bold": True, "font_color": NAVY})
    book.when(whole, f"AND({table}>0,N({item})<1,N({item})>{labels})", {"bold": True, "bg_color": PALE_BLUE})
    rule = {"bottom": 1, "bottom_color": RULE}
    for k, cell in enumerate(page[0]):
        for number, listing in enumerate(listings, 1):
            if listing.columns[k:] and listing.columns[k].style not in ("General", "@"):
                # Calc applies only the first rule that holds, so this one draws the line too.
                look = rule | {"num_format": listing.columns[k].style}
                book.when(cell._replace(rows=len(page)), f"AND({table}={number},N({item})>0)", look)
        book.when(cell._replace(rows=len(page)), f"N({item})>0", rule)


def width_of(text: str, lang: Lang) -> str:
    """In Latin letters. Where LENB does not count a Chinese character twice, every one may be Chinese."""
    return f"LENB({text})" if lang == "en" else f'IF(LENB("中")=2,LENB({text}),2*LEN({text}))'


def _lines_for(text: str, lang: Lang) -> str:
    """The most lines that a user's text may take."""
    width = width_of(text, lang)
    return f'(1+INT({width}/{int(0.94 * WIDTH / LETTER)})+LEN({text})-LEN(SUBSTITUTE({text},CHAR(10),"")))'


def write_prose(
    book: Book, layout: Layout, note: str, footnotes: list[str], boxes: list[int], sheet: CalculatingSheet
) -> None:
    """`boxes` holds the lines of each. Gives `prose_<k>`, and `last_box`, which may be one past them."""
    texts, lines = [], []
    answers: list[tuple[str, Words, str]] = [
        ('AND([@reason]<>"",reasons_hold)', Say(_REASON, result="reasons_for_words"), "[@reason]"),
        ('[@accept]<>""', _BY_PROGRAM, "[@accept]"),
        ('[@reason]=""', _NOT_ACCEPTED, '""'),
        ('reasons_for=""', _UNTIED, "[@reason]"),
        ("TRUE", Say(_LAPSED, result="reasons_for_words"), "[@reason]"),
    ]
    for name, cases in (
        ("answer", [(test, book.say(words)) for test, words, _ in answers]),
        ("quote", [(test, quote) for test, _, quote in answers]),
    ):
        sheet.column(
            Table("doubt", len(layout.doubts)), Column(name, f'IF([@words]="","",{first_of(cases)})')
        )
    for k, words in enumerate(layout.messages, 1):
        text, count = (
            f"INDEX(message_text,{k})",
            str(message_lines(words, book.lang, WIDTH)),
        )
        if k <= len(layout.doubts):
            quote = f"INDEX(doubt_quote,{k})"
            answer = f'CHAR(10)&"→ "&INDEX(doubt_answer,{k})&IF({quote}="","",CHAR(10)&"    "&{quote})'
            text, count = (
                f'IF({text}="","",{text}&{answer})',
                f'{count}+1+IF({quote}="",0,{_lines_for(quote, book.lang)})',
            )
        texts.append(text)
        lines.append(count)
    for text in footnotes:
        texts.append(text)
        lines.append(_lines_for(text, book.lang))
    # The note that the workbook was made with has a known size.
    texts.append('IFERROR(note&"","")')
    lines.append(f"IF(LEN(note)={len(note)},{lines_of(note, WIDTH)},{_lines_for('note', book.lang)})")
    sheet.listed("paragraph_text", texts)
    sheet.listed("paragraph_size", [f"IFERROR({count},1)" for count in lines])
    fits = [
        (f"AND(N([above:box])<={k},[@lines]+IF(N([above:box])={k},N([above:used]),0)<={room})", str(k))
        for k, room in enumerate(boxes, 1)
    ]
    columns = [
        Column("lines", 'IF([@text]="",0,[@size])'),
        Column("box", first_of(fits, str(len(boxes) + 1))),
        Column("used", "[@lines]+IF(N([above:box])=[@box],N([above:used]),0)"),
        Column(
            "so_far",
            'IF(N([above:box])=[@box],[above:so_far],"")&IF([@text]="","",[@text]&CHAR(10))',
        ),
    ]
    for column in columns:
        sheet.column(Table("paragraph", len(texts)), column)
    sheet.cell("MAX(paragraph_box)", "last_box")
    for k in range(1, len(boxes) + 1):
        sheet.cell(
            f'IF(COUNTIF(paragraph_box,{k})=0,"",INDEX(paragraph_so_far,COUNTIF(paragraph_box,"<={k}")))',
            f"prose_{k}",
        )
