"""Which doubts are open. A row of the log accepts one: its pick names the doubt and the entries' mark."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import UNREAD, first_of, is_blank, text_in
from xl_fatigue.workbooks.kit.layout import Column, Layout, Raised, Table
from xl_fatigue.workbooks.kit.mark import write_mark
from xl_fatigue.workbooks.kit.program_cells import read_program_cells
from xl_fatigue.workbooks.kit.words import Say, outline, quoted

BROKEN = Text(
    "A check cannot be evaluated. Look for an error value in the entries, or for a deleted row.",
    "有一项检查无法计算。请查看输入中是否有错误值，或是否删除了行。",
)
ACCEPTED, LAPSED = Text("Accepted", "已接受"), Text("Lapsed", "已失效")
GONE = Text("No longer raised", "疑点已消失")
# The states of a row of the log, from 1. The first whose test holds is its own.
_STATES = {
    Text("No doubt is picked", "未选疑点"): "[@doubt]=0",
    Text("No reason is given", "未填理由"): f"OR([@reason]={UNREAD},{is_blank('[@reason]')})",
    GONE: 'INDEX(doubt_words,[@doubt])=""',
    LAPSED: "NOT(EXACT([@pick],INDEX(doubt_stem,[@doubt])&pick_ending))",
    ACCEPTED: "TRUE",
}
_ACCEPT = Text("Accept: {title}", "接受：{title}")


def in_state(state: Text, number: str = "[@state]") -> str:
    return f"{number}={list(_STATES).index(state) + 1}"


def state_words(book: Book, number: str) -> str:
    return f'CHOOSE({number}+1,"",{",".join(book.say(state) for state in _STATES)})'


def _stem(book: Book, doubt: Raised) -> str:
    """A pick up to its mark."""
    return outline(Say(_ACCEPT, title=doubt.title), book.lang, " ") + " ("


def _words(book: Book, doubt: Raised) -> str:
    said = f'IF({doubt.test},{book.say(doubt.words, chr(10))},"")'
    said = said if doubt.test == "TRUE" else f'IF(shown,{said},"")'
    return f"IFERROR({said},{book.say(BROKEN)})"


def _read_log(book: Book, sheet: CalculatingSheet) -> None:
    """Gives the table `log`: each row's `pick`, `reason`, the number of its `doubt`, and its `state`."""
    frame = book.frames["log"]
    # A no-break space and a line break look like no reason.
    reason = f'SUBSTITUTE(SUBSTITUTE(INDEX({frame.address},[@row],3),"\u00a0"," "),CHAR(10)," ")'
    picked = "SUMPRODUCT(EXACT(LEFT([@pick],LEN(doubt_stem)),doubt_stem)*doubt_number)"
    states = [(test, str(number)) for number, test in enumerate(_STATES.values(), 1)]
    for column in (
        Column("pick", text_in(f"INDEX({frame.address},[@row],2)")),
        Column("reason", text_in(reason)),
        Column("doubt", f'IF([@pick]="",0,{picked})'),
        Column("state", first_of([('[@pick]&[@reason]=""', "0"), *states])),
        Column("accepts", f"IF({in_state(ACCEPTED)},[@doubt],0)"),
        Column("lapsed", f"IF({in_state(LAPSED)},INDEX(doubt_open,[@doubt]),0)"),
    ):
        sheet.column(Table("log", frame.rows), column)


def write_doubts(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    """Gives `out_doubts`, `doubts_raised`, `doubts_lapsed`, `picks_offered`, and tables `doubt` and `log`."""
    doubts = Table("doubt", len(layout.doubts))
    sheet.listed("doubt_words", [_words(book, doubt) for doubt in layout.doubts])
    sheet.constants("doubt_stem", [_stem(book, doubt) for doubt in layout.doubts])
    sheet.constants("doubt_number", range(1, doubts.rows + 1))
    write_mark(layout, sheet)
    sheet.cell(f'{quoted(book.text(Text("data", "数据")) + " ")}&data_mark&")"', "pick_ending")
    _read_log(book, sheet)
    read_program_cells(book, layout, doubts, sheet)
    for column in (
        Column("in_log", 'IF([@words]="",0,IFERROR(MATCH([@row],log_accepts,0),0))'),
        Column("open", 'IF(AND([@words]<>"",[@in_log]+[@by_program]=0),1,0)'),
        Column("rank", 'N([above:rank])+IF([@words]="",0,1)'),
        Column(
            "offered", 'IF([@row]>doubts_raised,"",INDEX(doubt_stem,MATCH([@row],doubt_rank,0))&pick_ending)'
        ),
    ):
        sheet.column(doubts, column)
    sheet.cell("SUM(doubt_open)", "out_doubts")
    sheet.cell("MAX(doubt_rank)", "doubts_raised")
    sheet.cell("SUM(log_lapsed)", "doubts_lapsed")
    book.define("picks_offered", "INDEX(doubt_offered,1):INDEX(doubt_offered,MAX(1,doubts_raised))")
