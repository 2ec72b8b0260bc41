"""The hidden cells that decide whether results are shown, and what the status line and the verdicts say."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import NOTHING, first_of
from xl_fatigue.workbooks.kit.layout import REVIEW, Check, Layout, Verdict
from xl_fatigue.workbooks.kit.messages import write_messages
from xl_fatigue.workbooks.kit.reasons import BROKEN, write_doubts
from xl_fatigue.workbooks.kit.words import Say, Words, number_of_things, quoted, symbol

_MISSING = Text("Still missing: ", "尚缺：")
_NO_RESULT = Text("There is no result yet.", "尚无结果。")
_CLEAN = Text("Calculated, with no doubts.", "计算完成，无疑点。")
_ACCEPTED = Text("Calculated. Every doubt has been accepted.", "计算完成，各项疑点均已接受。")
_OPEN = Text(
    "Calculated, with {open}. Correct the entries, or go to the Doubts tab to accept.",
    "计算完成，有 {open}。请改正输入，或到“疑点”页接受疑点。",
)
_LAPSED = Text(
    "An acceptance has lapsed, since the entries changed. Review it on the Doubts tab, and pick it again.",
    "输入已改动，原先对疑点的接受已失效。请在“疑点”页重新审核并再次选定。",
)


def _first_said(book: Book, checks: list[Check], sheet: CalculatingSheet) -> str:
    """A check that cannot be evaluated counts as failed."""
    said = '""'
    for test, words in checks:
        said = sheet.cell(
            f'IF({said}<>"",{said},IFERROR(IF({test},{book.say(words, chr(10))},""),{book.say(BROKEN)}))'
        )
    return said


def _write_verdict(book: Book, layout: Layout, verdict: Verdict, sheet: CalculatingSheet) -> None:
    number = first_of(((test, str(k)) for k, (test, _) in enumerate(verdict.cases, 1)), "0")
    case = sheet.cell(f"IFERROR(IF(AND(shown,{verdict.when}),{number},0),0)")
    tones = ",".join(quoted(outcome.tone) for _, outcome in verdict.cases)
    spared = "".join(
        f"-INDEX(doubt_open,{row})*IF({doubt.bears_on.get(verdict.name, 'FALSE')},0,1)"
        for row, doubt in enumerate(layout.doubts, 1)
        if doubt.bears_on
    )
    held = sheet.cell(f'AND(IFERROR(out_doubts{spared}>0,TRUE),CHOOSE({case}+1,"",{tones})="good")')
    sheet.cell(f'IF({held},"open",CHOOSE({case}+1,"",{tones}))', f"{verdict.name}_tone")
    words = ",".join(book.say(outcome.words) for _, outcome in verdict.cases)
    sheet.cell(
        f"IF({held},{book.say(REVIEW.words)},CHOOSE({case}+1,{NOTHING},{words}))", f"{verdict.name}_words"
    )


def write_state(book: Book, layout: Layout, sheet: CalculatingSheet, how: str) -> None:
    """Gives `ready`, `shown`, `calculated` and `status`. `how` says what calculated the results."""

    def status(words: Words) -> str:
        return book.say(Say(symbol("{words}\n{how}"), words=words, how="out_agreement"))

    wrong = _first_said(book, layout.faults, sheet)
    wanted = (f'IFERROR(IF({test},"; "&{book.say(words)},""),"")' for test, words in layout.missing)
    missing = sheet.cell(f"MID({'&'.join(map(sheet.cell, wanted))},3,999)")
    sheet.cell(f'AND({wrong}="",{missing}="")', "ready")
    late = sheet.cell(f'IF(ready,{_first_said(book, layout.late_faults, sheet)},"")')
    sheet.cell(f'AND(ready,{late}="")', "shown")
    # `xl-fatigue calc` reports this as an error, since the templates show no error cells.
    sheet.cell(f"{wrong}&{late}", "xlf_problem")
    write_doubts(book, layout, sheet)
    for verdict in layout.verdicts:
        _write_verdict(book, layout, verdict, sheet)
    write_messages(book, layout, sheet)
    sheet.cell(f'IF(shown,IFERROR({book.say(layout.counted, chr(10))},""),"")', "out_counted")
    calculated = sheet.cell(f"ISNUMBER(out_{layout.results[0].name})", "calculated")
    sheet.cell(f'IF({calculated},{how},"")', "out_agreement")
    doubts = number_of_things("out_doubts", "{n} open doubt", "{n} open doubts", "{n} 项疑点")
    cases = [
        ('xlf_problem<>""', "xlf_problem"),
        (f'{missing}<>""', f"{book.say(_MISSING)}&{missing}"),
        (f"NOT({calculated})", f'{book.say(_NO_RESULT)}&" "&{_first_said(book, layout.awaited, sheet)}'),
        ("doubts_lapsed>0", book.say(_LAPSED, "\n")),
        ("out_doubts>0", book.say(Say(_OPEN, open=doubts), "\n")),
        ("doubts_raised>0", status(_ACCEPTED)),
    ]
    sheet.cell(first_of(cases, status(_CLEAN)), "status")
    for verdict in layout.verdicts:
        if not verdict.label:
            sheet.cell(f"{verdict.name}_words", f"out_{verdict.name}")
