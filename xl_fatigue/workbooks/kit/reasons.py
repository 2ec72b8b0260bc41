"""The Doubts tab, and which doubts are open. A reason counts only for the result for which it was given."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.entry_tabs import TAB_COLOUR, write_title
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import (
    BLANKS,
    NOTHING,
    UNREAD,
    among,
    first_of,
    text_in,
    without,
    word_in,
)
from xl_fatigue.workbooks.kit.layout import CYCLES, PERCENT, SIZE, Column, Layout, Table
from xl_fatigue.workbooks.kit.numbers import number_of, tidied
from xl_fatigue.workbooks.kit.units import NO_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, lines_of, outline

BROKEN = Text(
    "A check cannot be evaluated. Look for an error value in the entries, or for a deleted row.",
    "有一项检查无法计算。请查看输入中是否有错误值，或是否删除了行。",
)
LAPSED = Either(
    'reasons_for=""',
    Text(
        "Your reasons do not count yet. On the Doubts tab, pick the result for which you give them.",
        "所填理由尚未生效。请在“疑点”页选定这些理由所针对的结果。",
    ),
    Say(
        Text(
            "The reasons have lapsed: they were given for {then}, and the result is now {now}. "
            "Review them on the Doubts tab.",
            "理由已失效：它们针对的结果是 {then}，而现在的结果是 {now}。请在“疑点”页重新审核。",
        ),
        then="reasons_for_words",
        now="main_result_words",
    ),
)
# What people write to say that they do not accept a doubt.
NO_REASONS = (
    *BLANKS,
    *("?", "0", "no", "n", "x", "×", "false", "none", "na", "n/a", "notaccepted", "rejected", "todo", "tbd"),
    *("否", "不", "无", "不是", "不接受", "不同意", "未接受", "不通过", "待定"),
)

_HOW = Text(
    "A doubt holds back a PASS until you correct the entry, or write beside it why the result can "
    "still be trusted. Then pick the present result below. Your reasons count only while the "
    "result stays that number.",
    "存在疑点时不会给出“通过”，除非改正输入，或在该疑点旁写明结果仍然可信的理由。"
    "写好后请在下方选定当前的结果。只有结果保持该数值时，理由才有效。",
)
_HEADERS = (
    Text("No.", "序号"),
    Text("State", "状态"),
    Text("Doubt", "疑点"),
    Text("Your reason for accepting it", "接受该疑点的理由"),
    None,
    Text("For programs only: tied to no data", "仅供程序填写：不与数据绑定"),
)
_OPEN_ONES = Text("Open, below:", "未处理项：")
_NOW = Text("The main result now is: {label}", "当前的主要结果：{label}")
_GIVEN_FOR = Text("The reasons below were given for this result (pick it)", "以下理由所针对的结果（请选择）")
_WIDTHS = (44, 104, 590, 300, 8, 170, 8)
_TOP = 5
# The decimals with which a number format shows {0}.
_DECIMALS = {CYCLES: "IF({0}<100,2,0)", PERCENT: "3", SIZE: "IF({0}<0.001,2-INT(LOG10({0})),4)"}


def write_doubts_tab(book: Book, layout: Layout, filling: Filling) -> None:
    """Each doubt has a row for good, so that a reason can never slide to another one."""
    sheet = book.sheet(Text("Doubts", "疑点"), _WIDTHS)
    sheet.set_tab_color(TAB_COLOUR)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    write_title(book, Place(sheet, 0, 0, 1, 6))
    book.put(Place(sheet, 1, 0, 1, 6), _HOW, "prose", between="\n")
    for row, pixels in enumerate((38, 36, 24, 24)):
        sheet.set_row_pixels(row, pixels)
    numbers = f"MID(INDEX(doubt_open_numbers,{len(layout.doubts)}),3,999)"
    book.formula(
        Place(sheet, 2, 0, 2, 2), f'IF(out_doubts=0,"",{book.say(_OPEN_ONES)}&CHAR(10)&{numbers})', "counted"
    )
    labels = [
        (f"ISNUMBER(out_{name})", book.say(Say(_NOW, label=layout.result(name).label)))
        for name in layout.main
    ]
    book.formula(Place(sheet, 2, 2), first_of(labels), "label")
    book.formula(Place(sheet, 2, 3), "main_result", "figure", name="main_result_to_pick")
    book.put(Place(sheet, 3, 2), _GIVEN_FOR, "label")
    book.entry(Place(sheet, 3, 3), "in_reasons_for", filling.entries.get("in_reasons_for"), "setting")
    sheet.data_validation(3, 3, 3, 3, {"validate": "list", "source": "=$D$3", "show_error": False})
    book.when(Place(sheet, 2, 3, 2), "main_result_is_share", {"num_format": PERCENT})
    for column, header in enumerate(_HEADERS):
        book.put(Place(sheet, _TOP - 1, column), header, "header", between="\n")
    sheet.set_row_pixels(_TOP - 1, 48)
    sheet.freeze_panes(_TOP, 0)
    for number, doubt in enumerate(layout.doubts, 1):
        row, words = number + _TOP - 1, f"INDEX(doubt_words,{number})"
        states = (
            (f'{words}=""', Text("Not raised", "无")),
            (f"INDEX(doubt_open,{number})=0", Text("Accepted", "已接受")),
            (f'INDEX(doubt_reason,{number})=""', Text("Open", "未处理")),
            ('reasons_for=""', Text("Pick the result", "待选结果")),
            ("TRUE", Text("Lapsed", "已失效")),
        )
        book.put(Place(sheet, row, 0), number, "label")
        book.formula(
            Place(sheet, row, 1), first_of((test, book.say(said, "\n")) for test, said in states), "label"
        )
        book.formula(Place(sheet, row, 2), f'IF({words}="",{book.say(doubt.title)},{words})', "label")
        names = {3: f"in_reason_{doubt.name}", 5: f"in_accept_{doubt.name}"}
        for column, name in names.items():
            book.entry(Place(sheet, row, column), name, filling.entries.get(name), "writing", "@")
        reason = filling.entries.get(names[3], "")
        lines = max(3, lines_of(outline(doubt.words, book.lang), _WIDTHS[2] - 40), lines_of(str(reason), 270))
        sheet.set_row_pixels(row, min(400, 4 + 16 * lines))
    rows = Place(sheet, _TOP, 0, len(layout.doubts), 4)
    book.tone(rows._replace(columns=3), f"INDEX(doubt_open,ROW()-{_TOP})=1", "open")
    book.when(rows, f'INDEX(doubt_words,ROW()-{_TOP})=""', {"font_color": "#9AA1AC", "bg_color": "#FFFFFF"})
    book.when(rows._replace(column=5, columns=1), "TRUE", {"bg_color": "#F1F3F6"})


def _tie_reasons(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    results = [(f"ISNUMBER(out_{name})", f"out_{name}", layout.result(name).style) for name in layout.main]
    decimals = sheet.cell(
        first_of(
            (
                (test, _DECIMALS.get(style, str(len(style) - 2)).format(value))
                for test, value, style in results
            ),
            "0",
        )
    )
    sheet.cell(
        first_of(((test, f"ROUND({value},{decimals})") for test, value, _ in results), NOTHING), "main_result"
    )
    sheet.cell("main_result", "out_main_result")
    shares = ((test, str(style == PERCENT).upper()) for test, _, style in results)
    sheet.cell(first_of(shares, "FALSE"), "main_result_is_share")
    cell = book.places["in_reasons_for"].between_its_neighbours
    sheet.cell(number_of(sheet.cell(tidied(cell, NO_UNIT)), cell, NO_UNIT), "reasons_for")
    sheet.cell(
        f"IF(COUNT(main_result,reasons_for)=2,ROUND(reasons_for,{decimals})=main_result,FALSE)",
        "reasons_hold",
    )
    for name in ("main_result", "reasons_for"):
        shown = f'IF(main_result_is_share,ROUND(100*{name},1)&"%",ROUND({name},{decimals}))'
        sheet.cell(f"IF(ISNUMBER({name}),{shown},{name})", f"{name}_words")


def _reason_in(cell: str) -> str:
    word = without(word_in(cell), '"."', '"!"', '"。"', '"｡"')
    return f'IF(OR({text_in(cell)}={UNREAD},{among(word, NO_REASONS)}),"",{text_in(cell)})'


def write_doubts(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    """Gives `out_doubts`, `doubts_raised`, `doubts_lapsed`, and the table `doubt`, with a row for each."""
    _tie_reasons(book, layout, sheet)
    words = []
    for doubt in layout.doubts:
        said = f'IF({doubt.test},{book.say(doubt.words, chr(10))},"")'
        words.append(
            "IFERROR(" + (said if doubt.test == "TRUE" else f'IF(shown,{said},"")') + f",{book.say(BROKEN)})"
        )
    sheet.listed("doubt_words", words)
    for kind in ("reason", "accept"):
        cells = (book.places[f"in_{kind}_{doubt.name}"].between_its_neighbours for doubt in layout.doubts)
        sheet.listed(f"doubt_{kind}", [f'IF(ISBLANK({cell}),"",{_reason_in(cell)})' for cell in cells])
    for column in (
        Column("open", 'IF(OR([@words]="",[@accept]<>"",AND([@reason]<>"",reasons_hold)),0,1)'),
        Column("open_numbers", 'IF([@row]=1,"",[above:open_numbers])&IF([@open]=1,", "&[@row],"")'),
        Column("lapsed", 'IF([@reason]="",0,[@open])'),
        Column("raised", 'IF([@words]="",0,1)'),
    ):
        sheet.column(Table("doubt", len(words)), column)
    for name, column_name in (
        ("out_doubts", "open"),
        ("doubts_raised", "raised"),
        ("doubts_lapsed", "lapsed"),
    ):
        sheet.cell(f"SUM(doubt_{column_name})", name)
