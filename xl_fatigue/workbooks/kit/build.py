"""Writes a whole template. Its formulas have no cached values until `making` calculates them."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.addin import write_calls
from xl_fatigue.workbooks.kit.book import Book
from xl_fatigue.workbooks.kit.calculating import calculating_sheets, write_working
from xl_fatigue.workbooks.kit.charts import Plot
from xl_fatigue.workbooks.kit.doubts_tab import write_doubts_tab
from xl_fatigue.workbooks.kit.entry_tabs import PRINTED_ROWS, write_tab
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.frozen import watch_frozen_entries
from xl_fatigue.workbooks.kit.layout import Layout, Raised
from xl_fatigue.workbooks.kit.more_tab import write_more
from xl_fatigue.workbooks.kit.pages import Pages
from xl_fatigue.workbooks.kit.program_cells import write_program_tab
from xl_fatigue.workbooks.kit.ranking import write_ranking
from xl_fatigue.workbooks.kit.reading import (
    EXAMPLE_REMAINS,
    check_rows,
    read_settings,
    row_apart,
    watch_example,
)
from xl_fatigue.workbooks.kit.report import write_report
from xl_fatigue.workbooks.kit.state import write_state
from xl_fatigue.workbooks.kit.words import Lang

# Raise it when a filled workbook of the old layout needs an upgrade, and keep a fixture of each.
FORMAT = 4

_IMPORTED = Text("Finding {number} of the import or the upgrade", "导入或升级时发现的问题 {number}")


def build(path: Path | BinaryIO, title: Text, layout: Layout, filling: Filling, lang: Lang) -> Book:
    """The sheets are written in the order of their tabs. The caller closes the book."""
    book, filling = Book(path, title, lang), replace(filling, entries=dict(filling.entries))
    found = [
        Raised(f"import_{number}", _IMPORTED.format(number=number), test, words)
        for number, (words, test) in enumerate(filling.findings, 1)
    ]
    layout.doubts[:0] = [EXAMPLE_REMAINS] * filling.is_example + found
    layout.doubts += [row_apart(tab.table) for tab in layout.tabs]

    rooms = [write_tab(book, layout, tab, filling) for tab in layout.tabs]
    note = write_more(book, layout, filling, FORMAT)
    write_doubts_tab(book, layout, filling)
    if layout.ranking:
        filled = len(filling.column(f"in_{layout.tabs[0].table.entries[1].name}"))
        write_ranking(book, layout.ranking, min(layout.ranking.rows, max(PRINTED_ROWS, filled)))
    report, sheets = Pages(book), calculating_sheets(book)
    write_program_tab(book, layout, filling)

    layout.faults[:0] = [
        check for tab in layout.tabs for check in check_rows(book, tab.table, sheets["reading"])
    ]
    read_settings(book, layout, sheets["reading"])
    layout.faults[:0] = watch_frozen_entries(book, sheets["addin"])
    if filling.is_example:
        watch_example(book, layout, filling, sheets["reading"])
    write_working(layout, sheets)
    write_state(book, layout, sheets["reading"], write_calls(book, layout, sheets["addin"]))

    charts = {chart.name: chart for chart in (*layout.charts, *(tab.chart for tab in layout.tabs))}
    plots = {name: Plot(book, chart, sheets["plot"]) for name, chart in charts.items()}
    for room, tab in zip(rooms, layout.tabs, strict=True):
        plots[tab.chart.name].draw(*room)
    write_report(report, layout, [plots[chart.name] for chart in layout.charts], note, sheets["reading"])
    return book
