"""Native charts with axes of our own.

No spreadsheet program has Weibull paper, or picks a good range for a log axis. So every point is scaled to a
square from 0 to 1, and each grid line is a series whose name, taken from a cell, is its label.
"""

import math
from typing import Any, NamedTuple

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import GREY, RULE, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Series, Step, Table

# The shares failed that Weibull paper spans, and where it shows survivors.
LOWEST_SHARE, HIGHEST_SHARE, SURVIVORS_SHARE = 0.005, 0.995, 0.007
_PERCENTS = (1, 5, 10, 30, 63, 90, 99)
_TICKS = 8
_NO_DATA = Text("No\u00a0data\u00a0yet", "尚无数据")
_FONT = {"name": "Arial", "size": 8.5, "bold": False}

Options = dict[str, Any]


class _Scale(NamedTuple):
    """`place` turns the value {} into a share of the axis. Each tick is a value and its label."""

    start: str
    end: str
    place: str
    ticks: list[tuple[str, str]]


def _weibull_scale() -> _Scale:
    low, high = (math.log(-math.log(1 - share)) for share in (LOWEST_SHARE, HIGHEST_SHARE))
    ticks = [(str(percent / 100), f'"{percent}%"') for percent in _PERCENTS]
    return _Scale(
        str(LOWEST_SHARE), str(HIGHEST_SHARE), f"(LN(-LN(1-{{}}))+{-low:.6f})/{high - low:.6f}", ticks
    )


def _scale(axis: Axis, sheet: CalculatingSheet) -> _Scale:
    """Ticks at round steps, or at 1, 2 and 5 in each decade."""
    if axis.scale == "weibull":
        return _weibull_scale()

    def cell(formula: str) -> str:
        return sheet.cell(f'IFERROR({formula},"")')

    if axis.scale == "decades":
        low, high = cell(f"INT(3*LOG10({axis.low})-0.1)"), cell(f"-INT(-3*LOG10({axis.high})-0.1)")
        step = cell(f"IF({high}-{low}<=6,1,3*ROUNDUP(({high}-{low})/15,0))")
        value = "CHOOSE(MOD({0},3)+1,1,2,5)*10^INT({0}/3)"
        label = 'IF(OR({0}>=18,{0}<-9),CHOOSE(MOD({0},3)+1,1,2,5)&"e"&INT({0}/3),' + value + '&"")'
    else:
        low, high = cell(f"0+{axis.low}"), cell(f"0+{axis.high}")
        fifth = cell(f"MAX({high}-{low},ABS({high})/10)/5")
        step = cell(
            f"10^INT(LOG10({fifth}))*LOOKUP(10^MOD(LOG10({fifth}),1),{{0,1.001,2.001,5.001}},{{1,2,5,10}})"
        )
        value, label = "{0}", 'ROUND(100*{0},6)&"%"' if axis.scale == "percent" else 'ROUND({0},9)&""'
    first, last = cell(f"INT({low}/{step})*{step}"), cell(f"(INT({high}/{step}-0.001)+1)*{step}")
    start = cell(f"MAX({first},{low}/2)" if axis.scale == "log" else value.format(first))
    end = cell(f"MAX({value.format(last)},{value.format(f'({first}+{step})')})")
    ticks = [
        (value.format(tick), label.format(tick)) for tick in (f"({first}+{k}*{step})" for k in range(_TICKS))
    ]
    logarithmic = axis.scale in ("log", "decades")
    place = f"LN({{}}/{start})/LN({end}/{start})" if logarithmic else f"({{}}-{start})/({end}-{start})"
    return _Scale(start, end, place, ticks)


class Plot:
    """A chart's points, which any number of sheets can draw."""

    def __init__(self, book: Book, chart: Chart, sheet: CalculatingSheet) -> None:
        self._book, self._chart, self._sheet = book, chart, sheet
        self._drawn = sheet.cell(f"IFERROR(AND({chart.drawn}),FALSE)")
        self._x, self._y = _scale(chart.x, sheet), _scale(chart.y, sheet)
        self._columns: dict[tuple[str, int, str], str] = {}
        self._guides = [
            *self._grid(self._x, across=True),
            *self._grid(self._y, across=False),
            self._no_data(),
        ]
        self._series = [self._plotted(series) for series in chart.series]

    def _point(self, scale: _Scale, value: str) -> str:
        """A chart skips #N/A, but would draw empty text as 0."""
        value = value.replace("{left}", self._x.start).replace("{right}", self._x.end)
        return f"IF({self._drawn},IFERROR({scale.place.format(f'({value})')},NA()),NA())"

    def _cells(self, *formulas: str) -> str:
        places = [self._sheet.step(Step("", formula)) for formula in formulas]
        return f"={places[0]._replace(rows=len(places)).address}"

    def _grid(self, scale: _Scale, *, across: bool) -> list[Options]:
        lines, ends = [], self._cells("0", "1")
        for value, label in scale.ticks:
            place = self._sheet.cell(self._point(scale, value))
            inside = f"IF(AND({place}>-0.001,{place}<1.001),MAX(0,MIN(1,{place})),NA())"
            at = self._cells(inside, inside)
            labels = {"position": "below" if across else "left", "custom": [None, {"delete": True}]}
            lines.append(
                {
                    "name": self._cells(f'IFERROR({label},"")'),
                    "categories": at if across else ends,
                    # Where x is #N/A a program would count 1, 2 in its place, so y must be #N/A too.
                    "values": self._cells(f"0*{inside}", f"1+0*{inside}") if across else at,
                    "line": {"color": "#D5D9E0", "width": 0.75},
                    "marker": {"type": "none"},
                    "data_labels": {"series_name": True, "font": _FONT, **labels},
                }
            )
        return lines

    def _no_data(self) -> Options:
        return {
            "name": self._book.text(_NO_DATA),
            "categories": self._cells("0.5"),
            "values": self._cells(f"IF({self._drawn},NA(),0.5)"),
            "marker": {"type": "none"},
            "data_labels": {
                "series_name": True,
                "position": "center",
                "font": _FONT | {"size": 12, "color": GREY},
            },
        }

    def _column(self, table: Table, formula: str) -> str:
        key = table.name, table.rows, formula
        if key not in self._columns:
            place = self._sheet.reserve(table.rows)
            self._book.fill_down(place, table.name, formula, "General")
            self._columns[key] = f"={place.address}"
        return self._columns[key]

    def _plotted(self, series: Series) -> Options:
        table = series.rows if isinstance(series.rows, Table) else Table("", series.rows)
        options: Options = {
            "name": self._cells(f'IFERROR({self._book.say(series.label)},"—")'),
            "categories": self._column(table, self._point(self._x, series.x)),
            "values": self._column(table, self._point(self._y, series.y)),
        }
        if series.look in ("line", "dash"):
            line = {
                "color": series.colour,
                "width": 1.5,
                "dash_type": "solid" if series.look == "line" else "dash",
            }
            return options | {"line": line, "marker": {"type": "none"}}
        paint = {"fill": {"color": series.colour}, "border": {"color": series.colour}}
        size = 4 if table.rows > 500 else 9 if series.look == "diamond" else 6
        line = {"color": series.colour, "width": 1.25} if series.look == "trace" else {"none": True}
        if series.look == "trace":
            return options | {"line": line, "marker": {"type": "circle", "size": 3, **paint}}
        return options | {"line": line, "marker": {"type": series.look, "size": size, **paint}}

    def draw(self, caption: Place, width: int, height: int) -> None:
        """The caption, which names the units, goes in a cell, and the chart below it."""
        book, chart = self._book, self._chart
        book.put(caption, chart.caption, "header", between="\n")
        drawn = book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        for options in (*self._guides, *self._series):
            drawn.add_series(options)
        per_row = max(1, width // (165 if book.lang == "both" else 115))
        legend = 6 + 15 * math.ceil(len(self._series) / per_row)
        plot_height = height - legend - 48
        hidden = {"min": 0, "max": 1, "label_position": "none", "major_tick_mark": "none", "name_font": _FONT}
        hidden |= {"major_gridlines": {"visible": False}, "line": {"color": RULE}}
        x_title = {"x": 0.42, "y": (plot_height + 29) / height}
        drawn.set_x_axis(hidden | {"name": book.text(chart.x.label), "name_layout": x_title})
        drawn.set_y_axis(
            hidden | {"name": book.text(chart.y.label), "name_layout": {"x": 2 / width, "y": 0.1}}
        )
        area = {"x": 64 / width, "y": 10 / height, "width": 1 - 90 / width, "height": plot_height / height}
        drawn.set_plotarea({"layout": area, "border": {"color": RULE}})
        under = {"x": 0.01, "y": 1 - legend / height, "width": 0.98, "height": (legend - 2) / height}
        drawn.set_legend(
            {
                "position": "bottom",
                "font": _FONT,
                "layout": under,
                "delete_series": list(range(len(self._guides))),
            }
        )
        drawn.set_title({"none": True})
        drawn.set_chartarea({"border": {"none": True}})
        drawn.set_size({"width": width - 4, "height": height})
        drawn.show_hidden_data()
        options = {
            "x_offset": 2,
            "y_offset": 2,
            "description": book.text(chart.y.label),
            "object_position": 3,
        }
        caption.sheet.insert_chart(caption.row + 1, caption.column, drawn, options)
