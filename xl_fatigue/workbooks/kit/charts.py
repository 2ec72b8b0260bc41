"""Native charts, with the program's own axes where those serve.

No program has Weibull paper, or picks a narrow range for a log axis. There every point is scaled to a square
from 0 to 1, and each tick is a series of one point: its name is the label, and its error bar the grid line.
Some programs draw the label of a point at #N/A, so a spare tick has no name.

A program's legend shows the key of a series that has no points. So each line of the legend is the name of a
series that has no key: a text that lists those with points, each by the sign of its shape.
"""

import math
from typing import Any, NamedTuple

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import NAVY, RULE, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Series, Table
from xl_fatigue.workbooks.kit.words import Either, outline, pixels_of, quoted

# The shares failed that Weibull paper spans, and where it shows survivors.
LOWEST_SHARE, HIGHEST_SHARE, SURVIVORS_SHARE = 0.005, 0.995, 0.007
_PERCENTS = (1, 5, 10, 30, 63, 90, 99)
_TICKS = 8
_NO_DATA = Text("There is nothing to plot.", "没有可绘制的数据。")
_FONT = {"name": "Arial", "size": 8.5, "bold": False}
# Calc draws the first series last. A dark line that is almost clear does not show on a marker even then.
_GRID = {"color": NAVY, "width": 0.75, "transparency": 82}
# XlsxWriter would take a formula with no result yet for text, and Excel plots text at 1, 2, 3.
_NUMERIC = {"categories_data": [0], "values_data": [0]}
_UNSEEN = {"line": {"none": True}, "marker": {"type": "none"}}
# No two series of a chart have one shape, which also serves a report printed in black and white.
_MARKERS = {"circle": "●", "triangle": "▲", "square": "■", "diamond": "◆", "x": "×", "plus": "+"}
_DASHES = {"solid": "───", "dash": "– – –", "round_dot": "·····", "dash_dot": "–·–·"}
# The pixels that a program keeps for a key and for its margins, and those of a line of the legend.
_KEY, _LEGEND_LINE, _GAP = 50, 16, " " * 4

Options = dict[str, Any]


class _Scale(NamedTuple):
    """`place` turns the value {} into what is plotted. Each tick is a value and its label."""

    start: str
    end: str
    place: str
    ticks: list[tuple[str, str]]


def _shapes(series: list[Series]) -> list[str]:
    """Each has the shape that it asks for, unless one before it has. Then it has one that none asks for."""
    asked = [{"line": "solid", "trace": "circle"}.get(one.look, one.look) for one in series]
    shapes: list[str] = []
    for shape in asked:
        spare = (one for one in (_DASHES if shape in _DASHES else _MARKERS) if one not in asked + shapes)
        shapes.append(next(spare) if shape in shapes else shape)
    return shapes


def _look(series: Series, shape: str, points: int) -> Options:
    if shape in _DASHES:
        return _UNSEEN | {"line": {"color": series.colour, "width": 1.5, "dash_type": shape}}
    is_trace, paint = series.look == "trace", {"color": series.colour}
    size = 3 if points > 500 else 4 if is_trace else 9 if shape == "diamond" else 6
    fill = {"none": True} if shape in ("x", "plus") else paint
    return {
        "line": paint | {"width": 0.75} if is_trace else {"none": True},
        "marker": {"type": shape, "size": size, "fill": fill, "border": paint},
    }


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
        label = (
            f'IF(OR({last}>=18,{first}<-12,AND({last}>=12,{last}-{first}>4*{step})),{as_power},{value}&"")'
        )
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
        self._zero = sheet.reserve(1)
        book.put(self._zero, 0, "listed")
        self._series = [*self._grid(self._x, across=True), *self._grid(self._y, across=False)]
        # Each series' entry in the legend, and about its pixels.
        self._entries: list[tuple[str, int]] = []
        for series, shape in zip(chart.series, _shapes(chart.series), strict=True):
            self._add(series, shape)

    def _point(self, scale: _Scale, value: str, when: str) -> str:
        """A chart skips #N/A, but would draw empty text as 0."""
        value = value.replace("{left}", self._x.start).replace("{right}", self._x.end)
        return f"IF({when},IFERROR({scale.place.format(f'({value})')},NA()),NA())"

    def _grid(self, scale: _Scale, *, across: bool) -> list[Options]:
        lines, bar = [], {"type": "fixed", "value": 1, "direction": "plus", "end_style": 0, "line": _GRID}
        cell = self._sheet.cell
        for value, label in scale.ticks:
            place = cell(f"ROUND({self._point(scale, value, self._drawn)},3)")
            height = cell(f"IF(AND({place}>=0,{place}<=1),{0 if across else place},NA())")
            name = cell(f'IF(ISNUMBER({height}),{label},"")')
            lines.append(
                _NUMERIC
                | _UNSEEN
                | {
                    "name": f"={name}",
                    "categories": f"={place if across else self._zero.address}",
                    "values": f"={height}",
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

    def _add(self, series: Series, shape: str) -> None:
        """Only an empty cell breaks a line in every program. So joined rows take three series in turn.

        Each of those has a row, the next if that is joined to it, and then an empty cell.
        """
        table = series.rows if isinstance(series.rows, Table) else Table("", series.rows)
        across, has_x = self._across(table, series)
        turns = [self._point(self._y, series.y, has_x)]
        if series.joined:
            turns += [self._point(self._y, series.y, f"IF({has_x},{series.joined},FALSE)"), ""]
        heights = [self._column(table, *turns[k:], *turns[:k]).address for k in range(len(turns))]
        name = self._sheet.cell(f'IFERROR({self._book.say(series.label)},"—")')
        for cells in heights:
            where = {"name": f"={name}", "categories": across, "values": f"={cells}"}
            self._series.append(_NUMERIC | where | _look(series, shape, table.rows))
        sign = (_MARKERS | _DASHES)[shape] + " "
        entry = f'IF(COUNT({",".join(heights)})>0,{quoted(sign)}&{name}&"{_GAP}","")'
        self._entries.append((entry, pixels_of(sign + outline(series.label, self._book.lang, " ") + _GAP)))

    def _legend(self, width: int) -> list[Options]:
        lines: list[list[str]] = []
        room = 0
        for entry, pixels in self._entries:
            if pixels > room:
                lines.append([])
                room = width - _KEY
            lines[-1].append(entry)
            room -= pixels
        nowhere = {"categories": f"={self._zero.address}", "values": f"={self._sheet.cell('NA()')}"}
        # For a name that is empty, a program may make one up.
        names = (self._sheet.cell("&".join([*line, '" "'])) for line in lines)
        return [_NUMERIC | _UNSEEN | nowhere | {"name": f"={name}"} for name in names]

    def draw(self, caption: Place, width: int, height: int) -> None:
        """The caption, which names the units, goes in a cell, and the chart below it."""
        book, chart = self._book, self.chart
        book.put(caption, Either(self._has_data, chart.caption, _NO_DATA), "header", between="\n")
        drawn = book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        lines = self._legend(width)
        for options in (*self._series, *lines):
            drawn.add_series(options)
        legend = 6 + _LEGEND_LINE * len(lines)
        plot_height = height - legend - 48
        x, y = _axis_options(chart.x, self._x), _axis_options(chart.y, self._y)
        x["name"], y["name"] = book.text(chart.x.label), book.text(chart.y.label)
        x["name_layout"] = {
            "x": (width + 38 - pixels_of(x["name"])) / 2 / width,
            "y": (plot_height + 29) / height,
        }
        y["name_layout"] = {
            "x": 2 / width,
            "y": max(1, 10 + (plot_height - pixels_of(y["name"])) / 2) / height,
        }
        drawn.set_x_axis(x)
        drawn.set_y_axis(y)
        under = {"x": 0.01, "y": 1 - legend / height, "width": 0.98, "height": (legend - 2) / height}
        unlisted = list(range(len(self._series)))
        drawn.set_legend({"position": "bottom", "font": _FONT, "layout": under, "delete_series": unlisted})
        area = {"x": 64 / width, "y": 10 / height, "width": 1 - 90 / width, "height": plot_height / height}
        drawn.set_plotarea({"layout": area, "border": {"color": RULE}})
        drawn.set_title({"none": True})
        drawn.set_chartarea({"border": {"none": True}})
        drawn.set_size({"width": width - 4, "height": height})
        drawn.show_hidden_data()
        options = {"x_offset": 2, "y_offset": 2, "description": y["name"], "object_position": 3}
        caption.sheet.insert_chart(caption.row + caption.rows, caption.column, drawn, options)
