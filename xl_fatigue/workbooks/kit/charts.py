"""Native charts, with the program's own axes where those serve.

No program has Weibull paper, or picks a narrow range for a log axis. There every point is scaled to a square
from 0 to 1, and each tick is a series of one point: its name is the label, and its error bar the grid line.
Some programs draw the label of a point at #N/A, so a spare tick has no name.
"""

import math
from typing import Any, NamedTuple

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import NAVY, PALE_BLUE, RULE, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Series, Step, Table
from xl_fatigue.workbooks.kit.words import Either, outline, pixels_of

# The shares failed that Weibull paper spans, and where it shows survivors.
LOWEST_SHARE, HIGHEST_SHARE, SURVIVORS_SHARE = 0.005, 0.995, 0.007
_PERCENTS = (1, 5, 10, 30, 63, 90, 99)
_TICKS = 8
_NO_DATA = Text("There is nothing to plot yet.", "尚无可绘制的数据。")
_FONT = {"name": "Arial", "size": 8.5, "bold": False}
# Calc draws the first series last. A dark line that is almost clear does not show on a marker even then.
_GRID = {"color": NAVY, "width": 0.75, "transparency": 82}
# XlsxWriter would take a formula with no result yet for text, and Excel plots text at 1, 2, 3.
_NUMERIC = {"categories_data": [0], "values_data": [0]}

Options = dict[str, Any]


class _Scale(NamedTuple):
    """`place` turns the value {} into what is plotted. Each tick is a value and its label."""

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
    logarithmic = axis.scale in ("log", "decades")
    if not axis.low:
        return _Scale("", "", "EXP(LN({}))" if logarithmic else "0+{}", [])

    def cell(formula: str) -> str:
        return sheet.cell(f'IFERROR({formula},"")')

    if axis.scale == "decades":
        low, high = cell(f"INT(3*LOG10({axis.low})-0.1)"), cell(f"-INT(-3*LOG10({axis.high})-0.1)")
        step = cell(f"IF({high}-{low}<=6,1,3*ROUNDUP(({high}-{low})/15,0))")
    else:
        low, high = cell(f"0+{axis.low}"), cell(f"0+{axis.high}")
        fifth = cell(f"MAX({high}-{low},ABS({high})/10)/5")
        step = cell(
            f"10^INT(LOG10({fifth}))*LOOKUP(10^MOD(LOG10({fifth}),1),{{0,1.001,2.001,5.001}},{{1,2,5,10}})"
        )
    first, last = cell(f"INT({low}/{step})*{step}"), cell(f"(INT({high}/{step}-0.001)+1)*{step}")
    value, label = "{0}", 'ROUND(100*{0},6)&"%"' if axis.scale == "percent" else 'ROUND({0},9)&""'
    if axis.scale == "decades":
        value = "CHOOSE(MOD({0},3)+1,1,2,5)*10^INT({0}/3)"
        as_power = 'CHOOSE(MOD({0},3)+1,1,2,5)&"e"&INT({0}/3)'
        label = f'IF(OR({last}>=18,{first}<-12),{as_power},{value}&"")'
    start = cell(f"MAX({first},{low}/2)" if axis.scale == "log" else value.format(first))
    end = cell(f"MAX({value.format(last)},{value.format(f'({first}+{step})')})")
    ticks = [
        (value.format(tick), label.format(tick)) for tick in (f"({first}+{k}*{step})" for k in range(_TICKS))
    ]
    place = f"LN({{}}/{start})/LN({end}/{start})" if logarithmic else f"({{}}-{start})/({end}-{start})"
    return _Scale(start, end, place, ticks)


def _axis_options(axis: Axis, scale: _Scale) -> Options:
    options: Options = {"major_tick_mark": "none", "name_font": _FONT, "num_font": _FONT}
    if scale.ticks:
        hidden = {"label_position": "none", "major_gridlines": {"visible": False}, "line": {"none": True}}
        return options | hidden | {"min": 0, "max": 1}
    return options | {
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": _GRID},
        "line": {"color": RULE},
        "num_format": "0%" if axis.scale == "percent" else "General",
        "log_base": 10 if axis.scale == "decades" else None,
        "min": axis.least,
    }


class Plot:
    """A chart's points, which any number of sheets can draw."""

    def __init__(self, book: Book, chart: Chart, sheet: CalculatingSheet) -> None:
        self._book, self.chart, self._sheet = book, chart, sheet
        self._has_data = sheet.cell(f"IFERROR(AND({chart.drawn}),FALSE)")
        # Points that stand for themselves need not wait for it, and so are not all calculated at each edit.
        self._drawn = "TRUE" if chart.of_entries else self._has_data
        self._x, self._y = _scale(chart.x, sheet), _scale(chart.y, sheet)
        self._columns: dict[tuple[str, int, str], str] = {}
        self._unlisted = [*self._grid(self._x, across=True), *self._grid(self._y, across=False)]
        for series in chart.series:
            self._unlisted += self._segments(series) if series.joined else []
        self._listed = [series for series in chart.series if not series.joined]
        self._series = [self._plotted(series) for series in self._listed]

    def _point(self, scale: _Scale, value: str, when: str) -> str:
        """A chart skips #N/A, but would draw empty text as 0."""
        value = value.replace("{left}", self._x.start).replace("{right}", self._x.end)
        return f"IF({when},IFERROR({scale.place.format(f'({value})')},NA()),NA())"

    def _cell(self, formula: str) -> str:
        return self._sheet.step(Step("", formula)).address

    def _grid(self, scale: _Scale, *, across: bool) -> list[Options]:
        lines, bar = [], {"type": "fixed", "value": 1, "direction": "plus", "end_style": 0, "line": _GRID}
        for value, label in scale.ticks:
            place = self._cell(self._point(scale, value, self._drawn))
            at = self._cell(f"IF(AND({place}>-0.001,{place}<1.001),MAX(0,MIN(1,{place})),NA())")
            edge = self._cell(f"0*{at}")
            name = self._cell(f'IF(ISNUMBER({at}),{label},"")')
            lines.append(
                _NUMERIC
                | {
                    "name": f"={name}",
                    "categories": f"={at if across else edge}",
                    "values": f"={edge if across else at}",
                    "line": {"none": True},
                    "marker": {"type": "none"},
                    "y_error_bars" if across else "x_error_bars": bar,
                    "data_labels": {
                        "series_name": True,
                        "font": _FONT,
                        "position": "below" if across else "left",
                    },
                }
            )
        return lines

    def _column(self, table: Table, *formulas: str) -> Place:
        """The formulas take turns down the rows."""
        place = self._sheet.reserve(table.rows)
        self._book.fill_down(place, table.name, formulas, "General")
        return place

    def _across(self, table: Table, series: Series) -> tuple[str, str]:
        """The range of its x, and the test that this row has one."""
        key = table.name, table.rows, series.x
        if key not in self._columns:
            name = self._columns[key] = f"{self.chart.name}_x_{len(self._columns)}"
            self._book.places[f"plot_{name}"] = self._column(
                table, self._point(self._x, series.x, self._drawn)
            )
        name = self._columns[key]
        return f"={self._book.places[f'plot_{name}'].address}", f"ISNUMBER(plot[@{name}])"

    def _segments(self, series: Series) -> list[Options]:
        """Only an empty cell breaks a line in every program. So each of three series has every third step."""
        assert isinstance(series.rows, Table)
        across, has_x = self._across(series.rows, series)
        turns = [
            self._point(self._y, series.y, f"AND({has_x},N([{row}{series.joined}])=1)")
            for row in ("below:", "@")
        ] + [""]
        return [
            _NUMERIC
            | {
                "name": self._book.text(self.chart.y.label),
                "categories": across,
                "values": f"={self._column(series.rows, *turns[shift:], *turns[:shift]).address}",
                "line": {"color": series.colour, "width": 0.75},
                "marker": {"type": "none"},
            }
            for shift in range(len(turns))
        ]

    def _plotted(self, series: Series) -> Options:
        table = series.rows if isinstance(series.rows, Table) else Table("", series.rows)
        across, has_x = self._across(table, series)
        name = self._cell(f'IFERROR({self._book.say(series.label)},"—")')
        options: Options = _NUMERIC | {
            "name": f"={name}",
            "categories": across,
            "values": f"={self._column(table, self._point(self._y, series.y, has_x)).address}",
        }
        line = {
            "color": series.colour,
            "width": 1.5,
            "dash_type": "dash" if series.look == "dash" else "solid",
        }
        paint = {"fill": {"color": series.colour}, "border": {"color": series.colour}}
        if series.look in ("line", "dash"):
            return options | {"line": line, "marker": {"type": "none"}}
        if series.look == "trace":
            return options | {"line": line, "marker": {"type": "circle", "size": 3, **paint}}
        size = 3 if table.rows > 500 else 9 if series.look == "diamond" else 6
        return options | {"line": {"none": True}, "marker": {"type": series.look, "size": size, **paint}}

    def _caption(self, place: Place) -> None:
        book, chart = self._book, self.chart
        if chart.optional:
            book.formula(place, f'IF({self._drawn},{book.say(chart.caption, chr(10))},"")', "column")
            book.when(place, '{}<>""', {"bg_color": PALE_BLUE})
        else:
            words = Either(self._has_data, chart.caption, _NO_DATA)
            book.put(place, words, "header", between="\n")

    def draw(self, caption: Place, width: int, height: int) -> None:
        """The caption, which names the units, goes in a cell, and the chart below it."""
        book, chart = self._book, self.chart
        self._caption(caption)
        drawn = book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        for options in (*self._unlisted, *self._series):
            drawn.add_series(options)
        widest = max(pixels_of(outline(series.label, book.lang, " ")) for series in self._listed)
        legend = 6 + 16 * math.ceil(len(self._series) / max(1, width // (widest + 56)))
        plot_height = height - legend - 48
        x, y = _axis_options(chart.x, self._x), _axis_options(chart.y, self._y)
        if chart.optional:
            drawn.set_legend({"none": True})
        else:
            x |= {"name": book.text(chart.x.label)}
            x["name_layout"] = {
                "x": (width + 38 - pixels_of(x["name"])) / 2 / width,
                "y": (plot_height + 29) / height,
            }
            y |= {"name": book.text(chart.y.label)}
            y["name_layout"] = {
                "x": 2 / width,
                "y": max(1, 10 + (plot_height - pixels_of(y["name"])) / 2) / height,
            }
            under = {"x": 0.01, "y": 1 - legend / height, "width": 0.98, "height": (legend - 2) / height}
            hidden = list(range(len(self._unlisted)))
            drawn.set_legend({"position": "bottom", "font": _FONT, "layout": under, "delete_series": hidden})
        drawn.set_x_axis(x)
        drawn.set_y_axis(y)
        area = {"x": 64 / width, "y": 10 / height, "width": 1 - 90 / width, "height": plot_height / height}
        drawn.set_plotarea({"layout": area, "border": {"none": True} if chart.optional else {"color": RULE}})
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
