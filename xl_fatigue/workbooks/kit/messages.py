"""Doubts, reasons and notes as paragraphs. A box takes those that fit whole, and tells of the rest."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.doubts_tab import ABOVE_THE_LOG
from xl_fatigue.workbooks.kit.entry_tabs import WARNINGS_HEIGHT
from xl_fatigue.workbooks.kit.formulas import first_of
from xl_fatigue.workbooks.kit.layout import Column, Layout, Table
from xl_fatigue.workbooks.kit.pages import WIDTH, lines_for
from xl_fatigue.workbooks.kit.reasons import GONE, state_words
from xl_fatigue.workbooks.kit.words import Say, Words, lines_of, number_of_things, outline

_MORE_NOTES = Text("There are more notes on the Doubts tab.", "“疑点”页还有其他说明。")
_ACCEPTED, _NOT_ACCEPTED = (
    Text("Accepted, for this reason:", "已接受，理由："),
    Text("Not accepted.", "未接受。"),
)
# By the column `by_program`.
_WRITTEN = (
    Text("This hidden reason does not count:", "此隐藏的理由无效："),
    Say(
        Text("Accepted by a program, for {result}:", "已由程序针对 {result} 接受："), result="out_main_result"
    ),
    Text("Accepted by a program, whatever the data:", "已由程序接受，不与数据绑定："),
)


def _gathered(name: str, test: str, text: str) -> Column:
    """The paragraphs so far for which the test holds."""
    return Column(name, f'IF([@row]=1,"",[above:{name}])&IF({test},"• "&{text}&CHAR(10),"")')


def _fitted(box: str, text: str, lines: str, room: str) -> list[Column]:
    """The `lines` of a paragraph that does not belong in the box are 0."""
    used = f"{box}_used"
    return [
        Column(used, f"N([above:{used}])+{lines}"),
        _gathered(box, f"AND([@{used}]>N([above:{used}]),[@{used}]<={room})", text),
    ]


def _write_answers(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    """Gives each doubt its `answer`, and the log its `record` of the reasons that answer none."""
    sheet.constants("doubt_title", [outline(doubt.title, book.lang, " ") for doubt in layout.doubts])
    arrow, written = 'CHAR(10)&"→ "&', ",".join(book.say(words) for words in _WRITTEN)
    by_hand = [
        ("[@in_log]>0", f'{arrow}{book.say(_ACCEPTED)}&" "&INDEX(log_reason,[@in_log])'),
        ("[@open]=1", arrow + book.say(_NOT_ACCEPTED)),
    ]
    by_program = [
        ('[@written]=""', '""'),
        ('[@words]=""', f'[@title]&{arrow}{book.say(GONE)}&": "&[@written]'),
        ("TRUE", f'{arrow}CHOOSE([@by_program]+1,{written})&" "&[@written]'),
    ]
    sheet.column(
        Table("doubt", len(layout.doubts)), Column("answer", f"{first_of(by_hand)}&{first_of(by_program)}")
    )
    is_loose = "IF([@accepts]>0,INDEX(doubt_in_log,[@accepts])<>[@row],[@state]>0)"
    subject = "IF([@doubt]=0,[@pick],INDEX(doubt_title,[@doubt]))"
    said = f'{subject}&{arrow}{state_words(book, "[@state]")}&": "&[@reason]'
    sheet.column(Table("log", book.frames["log"].rows), _gathered("record", is_loose, said))


def _screen_lead(book: Book, layout: Layout) -> tuple[str, int]:
    """A verdict that is a sentence stands first, once no doubt is open. Returns it, and its lines."""
    for verdict in (one for one in layout.verdicts if not one.label):
        lines = max(
            lines_of(outline(words, book.lang), book.warnings_width) for _, (words, _) in verdict.cases
        )
        return f'IF(OR({verdict.name}_tone="",out_doubts>0),"",{verdict.name}_words&CHAR(10))', lines
    return '""', 0


def write_messages(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    """Needs what `write_doubts` gives, and the lines that the report has for them, `report_room`.

    Gives `out_warnings`, `open_warnings` for the first screen, `further_messages` for the Doubts tab, and
    `report_messages` with `report_overflows`.
    """
    said: list[Words] = [*(doubt.words for doubt in layout.doubts), *(note.words for note in layout.notes)]
    doubts, messages = len(layout.doubts), Table("message", len(said))
    _write_answers(book, layout, sheet)
    notes = [
        f'IFERROR(IF(AND(shown,{test}),{book.say(words, chr(10))},""),"")' for test, words in layout.notes
    ]
    sheet.listed("message_words", [*(f"INDEX(doubt_words,{k})" for k in range(1, doubts + 1)), *notes])
    for box, width in (("screen", book.warnings_width), ("report", WIDTH)):
        sheet.constants(
            f"message_{box}_lines", [lines_of("• " + outline(one, book.lang), width) for one in said]
        )
    # A note's row of the table `doubt` is empty.
    whole, is_note = "[@words]&doubt[@answer]", f"[@row]>{doubts}"
    lead, lead_lines = _screen_lead(book, layout)
    lines = f"({WARNINGS_HEIGHT // book.leading}-IF(out_doubts=0,{lead_lines},0))"
    sheet.cell(f"{lines}-IF(MAX(message_screen_used)>{lines},1,0)", "screen_room")
    on_screen = f'IF(AND([@words]<>"",OR({is_note},doubt[@open]=1)),[@screen_lines],0)'
    in_report = f'IF([@words]="",0,[@report_lines])+{lines_for("doubt[@answer]", book.lang)}'
    in_report += "-IF(LEFT(doubt[@answer])=CHAR(10),1,0)"
    is_further = f'OR({is_note},doubt[@rank]>{ABOVE_THE_LOG},doubt[@written]<>"")'
    for column in (
        *_fitted("screen", "[@words]", on_screen, "screen_room"),
        *_fitted("report", whole, in_report, "report_room"),
        _gathered("further", f'AND({whole}<>"",{is_further})', whole),
        _gathered("all", '[@words]<>""', "[@words]"),
    ):
        sheet.column(messages, column)

    def last(column: str) -> str:
        return f"INDEX(message_{column},{len(said)})"

    left_out = sheet.cell(
        f"SUMPRODUCT(doubt_open*(INDEX(message_screen_used,1):INDEX(message_screen_used,{doubts})>screen_room))"
    )
    more = number_of_things(
        left_out,
        "{n} more doubt is on the Doubts tab.",
        "{n} more doubts are on the Doubts tab.",
        "另有 {n} 项疑点，见“疑点”页。",
    )
    rest = [(f"{left_out}>0", book.say(more)), (f"{last('screen_used')}>screen_room", book.say(_MORE_NOTES))]
    sheet.cell(f"{lead}&{last('screen')}&{first_of(rest)}", "open_warnings")
    sheet.cell(last("all"), "out_warnings")
    sheet.cell(last("further"), "further_messages")
    record = sheet.cell(f"INDEX(log_record,{book.frames['log'].rows})")
    sheet.cell(f"{last('report_used')}+{lines_for(record, book.lang)}>report_room", "report_overflows")
    sheet.cell(f'{last("report")}&IF(report_overflows,"",{record})', "report_messages")
