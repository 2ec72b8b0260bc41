"""The report: a page that is signed, a page with the conditions, the plots and the method, and the tables."""

from itertools import zip_longest

from xl_fatigue.text import Text
from xl_fatigue.version import __version__
from xl_fatigue.workbooks.kit.book import DATE, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.charts import Plot
from xl_fatigue.workbooks.kit.doubts_tab import DOUBTS
from xl_fatigue.workbooks.kit.entry_tabs import write_figure, write_status, write_verdict
from xl_fatigue.workbooks.kit.formulas import NOTHING, first_of
from xl_fatigue.workbooks.kit.layout import Column, Layout, Result, Setting, Table, Verdict
from xl_fatigue.workbooks.kit.more_tab import CONDITIONS, IDENTITY, MORE
from xl_fatigue.workbooks.kit.pages import (
    COLUMN,
    COLUMNS,
    HEADING,
    WIDTH,
    Pages,
    lines_for,
    on_one_line,
    span,
)
from xl_fatigue.workbooks.kit.report_tables import write_tables
from xl_fatigue.workbooks.kit.words import (
    Either,
    Say,
    first_words,
    lines_of,
    number_of_things,
    outline,
    quoted,
    sentence,
    symbol,
    value_of,
)

# In columns of the grid: a label, a value and a unit, in the left half and in the right; and a field's label.
_HALVES, _FIELD = (((0, 10), (10, 3), (13, 2)), ((15, 8), (23, 4), (27, 2))), 7
_SETTING_LOOKS = {"label": "small line", "value": "value", "unit": "unit"}
_LINE, _SIGNING = 17, 44

_NO_CONCLUSION = Text("There is no result, and so no conclusion.", "尚无结果，故没有结论。")
_MESSAGES = Text("Doubts, reasons and notes", "疑点、理由和说明")
_NOT_ALL = Text(
    "Doubts, reasons and notes: the rest are on the Doubts tab", "疑点、理由和说明：其余见“疑点”页"
)
_NO_DOUBT = Text("No doubt was raised.", "未发现疑点。")
_ATTACH = Text(
    "Not all has room in this report. Attach these tabs:", "本报告未能容纳全部内容，请附上以下工作表："
)
_NOTES, _ON_MORE = Text("Notes", "说明"), Text("They are on the More tab.", "见“更多”页。")
_SIGNATURES = (Text("Prepared", "编制"), Text("Checked", "校对"), Text("Approved", "批准"))
_VERSIONS = Text(
    "xl_fatigue template {version}, format {format}, add-in {addin}",
    "xl_fatigue 模板 {version}，格式 {format}，插件 {addin}",
)


def _write_field(pages: Pages, place: Place, name: str, label: Text, tab: Text = MORE) -> None:
    """A user's text, or the date."""
    book, value = pages.book, span(place, place.column + _FIELD, place.columns - _FIELD)
    cell = book.places[f"in_{name}"].between_its_neighbours
    book.put(span(place, place.column, _FIELD), label, "small line")
    shown = first_of([(f'{cell}=""', NOTHING), (f"ISTEXT({cell})", on_one_line(cell, value))], cell)
    book.formula(value, f'IFERROR({shown},"?")', "small line", DATE if name == "date" else "General")
    pages.attach_if_cut(tab, value)


def _write_top(pages: Pages, layout: Layout) -> None:
    book, both = pages.book, pages.book.lang == "both"
    still_open = number_of_things(
        "out_doubts", "; {n} doubt is still open", "; {n} doubts are still open", "；尚有 {n} 项疑点未处理"
    )
    accepted = number_of_things(
        "doubts_raised", "; {n} doubt was accepted", "; {n} doubts were accepted", "；已接受 {n} 项疑点"
    )
    doubts = first_words([("out_doubts>0", still_open), ("doubts_raised>0", accepted)])
    conclusion = sentence(*layout.conclusion, doubts)
    # Its type is larger than that of the rest.
    box = pages.line(10 + (book.leading + 2) * lines_of(outline(conclusion, book.lang), round(WIDTH / 1.25)))
    said = book.say(Either("calculated", conclusion, _NO_CONCLUSION), "\n")
    book.formula(box, f'IFERROR({said},"?")', "conclusion", name="out_summary")
    pages.line(6)
    for name in ("detail", "laboratory", "date"):
        _write_field(pages, pages.line(_LINE), name, IDENTITY[name])
    for tab in layout.tabs:
        for setting in (one for one in tab.settings if one.is_text):
            _write_field(pages, pages.line(_LINE), setting.name, setting.label, tab.table.title)
    write_status(book, pages.line(4 + book.leading * (4 if both else 2)), "out_status")
    counted = lines_of(outline(layout.counted, book.lang), WIDTH)
    book.formula(pages.line(4 + book.leading * min(counted, 4 if both else 2)), "out_counted", "status")


def _figure_line(pages: Pages, *items: Result | Verdict | None) -> Place:
    lines = max(
        lines_of(outline(item.label, pages.book.lang, " "), half[0][1] * COLUMN - 10)
        if item and item.label
        else 1
        for item, half in zip(items, _HALVES, strict=False)
    )
    return pages.line(_LINE if lines == 1 else 2 + pages.book.leading * lines)


def _write_figure(
    pages: Pages, line: Place, half: int, item: Result | Verdict, *, is_main: bool = False
) -> None:
    """One that is not main is printed only if it has a value."""
    book = pages.book
    label, value, unit = (span(line, *place) for place in _HALVES[half])
    if isinstance(item, Verdict):
        book.put(label, Either(f'{item.name}_tone<>""', item.label or symbol(""), symbol(" ")), "small label")
        write_verdict(book, span(line, value.column, value.columns + unit.columns), item.name, original=True)
        book.when(value, f'{item.name}_tone=""', {"font_color": "#FFFFFF"})
        return
    known = f"ISNUMBER({item.step})" if item.always else f"AND(shown,ISNUMBER({item.step}))"
    shown = item if is_main else item._replace(when=f"AND({item.when},ISNUMBER(out_{item.name}))")
    write_figure(book, (label, value, unit), shown, f"IF({known},{item.step},{NOTHING})", ruled=True)
    book.name(f"out_{item.name}", value._replace(columns=1))


def _settings_used(pages: Pages, settings: list[Setting], sheet: CalculatingSheet) -> None:
    """Gives the table `used`. Each row has the label, value and unit of a setting, and its `line` if any."""
    book, values = pages.book, []
    for setting in settings:
        typed = book.places[f"in_{setting.name}"].between_its_neighbours
        shown = typed if setting.other_words else setting.shown
        values.append(f'IFERROR(IF(AND({setting.value}<>"",{setting.reported}),{shown},""),"?")')
    sheet.listed("used_value", values)
    sheet.listed("used_unit", [book.say(setting.unit) for setting in settings])
    sheet.constants("used_label", [book.text(setting.label) for setting in settings])
    sheet.column(Table("used", len(settings)), Column("line", 'N([above:line])+IF([@value]="",0,1)'))


def _write_figures(pages: Pages, layout: Layout, sheet: CalculatingSheet) -> None:
    """The results on the left. On the right the settings that were used, with no gaps."""
    book = pages.book
    results: list[Result | Verdict] = [verdict for verdict in layout.verdicts if verdict.label]
    results += sorted(layout.results, key=lambda result: (result.when != "TRUE", not result.always))
    settings = [one for one in layout.settings if one.reported != "FALSE" and not one.is_text]
    _settings_used(pages, settings, sheet)
    line = pages.line(HEADING - 2)
    book.put(span(line, 0, 15), Text("Results", "结果"), "heading")
    book.put(span(line, 15, 14), Text("Settings used", "采用的设置"), "heading")
    for number, (result, _) in enumerate(zip_longest(results, settings), 1):
        line = _figure_line(pages, result)
        if result:
            _write_figure(pages, line, 0, result, is_main=result.name == layout.headline[0][0])
        for (column, look), place in zip(_SETTING_LOOKS.items(), _HALVES[1], strict=True):
            shown = f'IFERROR(INDEX(used_{column},MATCH({number},used_line,0)),"")'
            book.formula(span(line, *place), shown, look)


def _write_messages(pages: Pages, sheet: CalculatingSheet) -> Place:
    """They have what is left above the signatures. Returns the line for the tabs to attach."""
    book = pages.book
    pages.heading(Either("report_overflows", _NOT_ALL, _MESSAGES))
    box = pages.box(pixels := pages.left - _SIGNING - _LINE - 2 * book.leading)
    sheet.cell(f"{pixels // book.leading}-IF(doubts_raised=0,1,0)", "report_room")
    none = f'IF(AND(calculated,doubts_raised=0),{book.say(_NO_DOUBT)}&CHAR(10),"")'
    book.formula(box, f"{none}&report_messages", "prose")
    pages.attach(DOUBTS, "report_overflows")
    return pages.line(2 * book.leading)


def _write_attachments(pages: Pages, place: Place, sheet: CalculatingSheet) -> None:
    book = pages.book
    tabs = sheet.cell(
        "&".join(
            f'IF(OR({",".join(tests)}),", "&{book.say(tab)},"")' for tab, tests in pages.attached.items()
        )
    )
    book.formula(place, f'IF({tabs}="","",{book.say(_ATTACH)}&MID({tabs},2,999))', "counted")
    book.tone(place, f'{tabs}<>""', "open")


def _write_signatures(pages: Pages) -> None:
    line = pages.line(_SIGNING)
    for number, who in enumerate(_SIGNATURES):
        pages.book.put(span(line, 10 * number, 9), Text(f"{who.en} by, date", f"{who.zh}、日期"), "signature")
    addin = f'IF(addin_version="",{NOTHING},addin_version)'
    versions = Say(_VERSIONS, version=quoted(__version__), format="xlf_format", addin=addin)
    frozen = Text("Frozen copy", "已固定的副本")
    said = f'IF(xlf_frozen,{pages.book.say(frozen)}&" · ","")&{pages.book.say(versions, " · ")}'
    pages.book.formula(pages.line(_LINE), said, "small print")


def _write_plots(pages: Pages, plots: list[Plot]) -> None:
    book, across = pages.book, COLUMNS // len(plots)
    height = {1: 320, 2: 290, 3: 250}[len(plots)] - 20 * (book.lang == "both")
    pages.line(6)
    lines = max(lines_of(outline(plot.chart.caption, book.lang), across * COLUMN - 10) for plot in plots)
    caption = pages.line(4 + book.leading * lines)
    pages.line(height + 4)
    for number, plot in enumerate(plots):
        plot.draw(span(caption, number * across, across), across * COLUMN, height)


def _write_method(pages: Pages, layout: Layout) -> None:
    book = pages.book
    pages.heading(Text("Constants used", "采用的常数"))
    half = (len(layout.constants) + 1) // 2
    for pair in zip_longest(layout.constants[:half], layout.constants[half:]):
        line = _figure_line(pages, *pair)
        for side, constant in enumerate(pair):
            if constant:
                _write_figure(pages, line, side, constant)
    pages.heading(Text("Method", "计算方法"))
    lines = sum(lines_of(outline(words, book.lang), WIDTH) for words in layout.conventions)
    said = (book.say(words, "\n") for words in layout.conventions)
    book.formula(
        pages.line(book.leading * lines), "&".join(f'IF({one}="","",{one}&CHAR(10))' for one in said), "prose"
    )


def _write_note(pages: Pages, note: str, sheet: CalculatingSheet) -> None:
    """It has the rest of its page. The note that the workbook was made with has a known size."""
    book, typed = pages.book, sheet.cell('IFERROR(note&"","")')
    pages.heading(Either(f'{typed}<>""', _NOTES))
    lines = f"IF(LEN({typed})={len(note)},{lines_of(note, WIDTH)},{lines_for(typed, book.lang)})"
    is_long = sheet.cell(f"{lines}>{pages.left // book.leading}")
    book.put(pages.box(pages.left), Either(is_long, _ON_MORE, value_of(typed)), "prose")
    pages.attach(MORE, is_long)


def write_report(pages: Pages, layout: Layout, plots: list[Plot], note: str, sheet: CalculatingSheet) -> None:
    """Gives `out_summary`, `out_status`, `report_room`, and the cell of each result and verdict."""
    _write_top(pages, layout)
    _write_figures(pages, layout, sheet)
    attachments = _write_messages(pages, sheet)
    _write_signatures(pages)

    pages.turn()
    if layout.is_tested:
        pages.heading(Text("Conditions of the test", "试验条件"))
        for name, label in CONDITIONS.items():
            _write_field(pages, pages.line(_LINE), name, label)
    _write_plots(pages, plots)
    _write_method(pages, layout)
    _write_note(pages, note, sheet)

    write_tables(pages, layout.listings, sheet)
    _write_attachments(pages, attachments, sheet)
