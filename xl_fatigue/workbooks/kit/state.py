"""The hidden cells that decide whether results are shown, and what the status line and the verdicts say."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import NOTHING, first_of, is_blank, text_in
from xl_fatigue.workbooks.kit.layout import REVIEW, Check, Column, Layout, Table, Verdict
from xl_fatigue.workbooks.kit.words import Say, Words, quoted, symbol

_BROKEN = Text(
    "A check cannot be evaluated. Look for an error in the entries, or a deleted row.",
    "有一项检查无法计算。请查看输入中是否有错误值，或是否删除了行。",
)
_MISSING = Text("Still missing: ", "尚缺：")
_NO_RESULT = Text("No result yet.", "尚无结果。")
_CLEAN = Text("Calculated. No doubts.", "计算完成，无疑点。")
_ACCEPTED = Text(
    "Calculated. Doubts accepted with a reason: {count}.", "计算完成，已说明理由并接受 {count} 项疑点。"
)
_OPEN = Text(
    "Calculated. Open doubts: {count}. See the Doubts tab.", "计算完成，有 {count} 项疑点，见“疑点”页。"
)


def _first_said(book: Book, checks: list[Check], sheet: CalculatingSheet, said: str = '""') -> str:
    """A check that cannot be evaluated counts as failed."""
    for test, words in checks:
        said = sheet.cell(
            f'IF({said}<>"",{said},IFERROR(IF({test},{book.say(words)},""),{book.say(_BROKEN)}))'
        )
    return said


def _write_doubts(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    """The table `doubt` has a row for each: its words if it is raised, its reason, and its running counts."""
    table = Table("doubt", len(layout.doubts))
    words, reasons = sheet.reserve(table.rows), sheet.reserve(table.rows)
    for index, doubt in enumerate(layout.doubts):
        said = f'IF({doubt.test},{book.say(doubt.words, chr(10))},"")'
        said = said if doubt.test == "TRUE" else f'IF(shown,{said},"")'
        book.formula(
            words._replace(row=words.row + index, rows=1), f"IFERROR({said},{book.say(_BROKEN)})", "listed"
        )
        reason = text_in(book.places[f"in_accept_{doubt.name}"].between_its_neighbours)
        given = f'IF(OR({is_blank(reason)},{reason}="?"),"",{reason})'
        book.formula(reasons._replace(row=reasons.row + index, rows=1), given, "listed")
    book.name("doubt_words", words)
    book.name("doubt_reason", reasons)
    line = '[@row]&". "&[@words]&CHAR(10)'
    for column in (
        Column("open", 'IF(AND([@words]<>"",[@reason]=""),1,0)'),
        Column("raised", 'N([above:raised])+IF([@words]="",0,1)'),
        Column("open_lines", f'IF([@row]=1,"",[above:open_lines])&IF([@open]=1,{line},"")'),
        Column("lines", f'IF([@row]=1,"",[above:lines])&IF([@words]="","",{line})'),
    ):
        sheet.column(table, column)
    sheet.cell("SUM(doubt_open)", "out_doubts")
    sheet.cell("MAX(doubt_raised)", "doubts_raised")


def _write_verdict(book: Book, verdict: Verdict, sheet: CalculatingSheet) -> None:
    number = first_of(((test, str(k)) for k, (test, _) in enumerate(verdict.cases, 1)), "0")
    case = sheet.cell(f"IFERROR(IF(AND(shown,{verdict.when}),{number},0),0)")
    tones = ",".join(quoted(outcome.tone) for _, outcome in verdict.cases)
    held = sheet.cell(f'AND(out_doubts>0,CHOOSE({case}+1,"",{tones})="good")')
    sheet.cell(f'IF({held},"open",CHOOSE({case}+1,"",{tones}))', f"{verdict.name}_tone")
    words = ",".join(book.say(outcome.words) for _, outcome in verdict.cases)
    sheet.cell(
        f"IF({held},{book.say(REVIEW.words)},CHOOSE({case}+1,{NOTHING},{words}))", f"{verdict.name}_words"
    )


def write_state(book: Book, layout: Layout, sheet: CalculatingSheet, how: str) -> None:
    """`how` says whether the add-in or the formulas calculated."""

    def joined(checks: list[Check], ending: str) -> str:
        cells = [
            sheet.cell(f'IFERROR(IF({test},{book.say(words)}&{ending},""),"")') for test, words in checks
        ]
        return "&".join(cells) or '""'

    def status(words: Words) -> str:
        return book.say(Say(symbol("{words} {how}"), words=words, how="out_agreement"))

    wrong = _first_said(book, layout.faults, sheet)
    missing = sheet.cell(joined(layout.missing, '"; "'))
    sheet.cell(f'AND({wrong}="",{missing}="")', "ready")
    late = sheet.cell(f'IF(ready,{_first_said(book, layout.late_faults, sheet)},"")')
    sheet.cell(f'AND(ready,{late}="")', "shown")
    # `xl-fatigue calc` reports this as an error, since the templates show no error cells.
    sheet.cell(f"{wrong}&{late}", "xlf_problem")
    _write_doubts(book, layout, sheet)
    for verdict in layout.verdicts:
        _write_verdict(book, verdict, sheet)
    sheet.cell(f'IF(shown,{joined(layout.notes, "CHAR(10)")},"")', "notes")
    last = len(layout.doubts)
    sheet.cell(f"INDEX(doubt_open_lines,{last})&notes", "open_warnings")
    sheet.cell(f"INDEX(doubt_lines,{last})&notes", "out_warnings")
    calculated = sheet.cell(f"ISNUMBER(out_{layout.results[0].name})", "calculated")
    sheet.cell(f'IF({calculated},{how},"")', "out_agreement")
    cases = [
        ('xlf_problem<>""', "xlf_problem"),
        (f'{missing}<>""', f"{book.say(_MISSING)}&{missing}"),
        (f"NOT({calculated})", f'{book.say(_NO_RESULT)}&" "&SUBSTITUTE(notes,CHAR(10)," ")'),
        ("out_doubts>0", book.say(Say(_OPEN, count="out_doubts"))),
        ("doubts_raised>0", status(Say(_ACCEPTED, count="doubts_raised"))),
    ]
    sentences = [
        sheet.cell(f"{one.name}_words", f"out_{one.name}") for one in layout.verdicts if not one.label
    ]
    lead = "".join(f'IF({sentence}={NOTHING},"",{sentence}&CHAR(10))&' for sentence in sentences)
    sheet.cell(lead + first_of(cases, status(_CLEAN)), "status")
