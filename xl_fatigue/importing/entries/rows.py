"""Which rows under the header are entries, and which are totals, footnotes or damage."""

import re
from collections.abc import Iterator

from xl_fatigue.cells.numbers import is_blank
from xl_fatigue.cells.status import status_word
from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.grids.grid import ERROR_VALUE, Row, column_letter, is_number, lines_of
from xl_fatigue.importing.grids.separators import GAPS, SPACES
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.layouts import NUMERIC
from xl_fatigue.text import Text

_TOTALS = (
    "(grand |sub )?totals?|sum|(log |geometric )?(mean|average|avg)|[合总小共]计|总和|(对数|几何)?(平均|均值)"
)
# In a spectrum these may be the names of loads.
_STATISTICS = (
    "median|min|minimum|max|maximum|(std|st|standard) (dev|deviation)|std|sd|cv|cov|count"
    "|β|beta|dfr|n 95( 95)?|characteristic life"
    "|中值|中位数|最[大小]|标准[偏]?差|方差|(变异|离散)系数|特征寿命|可靠性?寿命"
)
_OF_WHAT = "( ?(values?|life|lives|cycles|stress|mpa|值|数|寿命|循环|次|应力))*"
_AGGREGATE = re.compile(
    r"\b(SUM|SUBTOTAL|AVERAGE|GEOMEAN|MEDIAN|MIN|MAX|STDEV[.\w]*|COUNTA?)\((\d+,)?\$?([A-Z]+)\$?\d+:\$?\3\$?\d+"
)
_FOOTNOTE = re.compile(r"notes?\b|注|备注|说明|[#*`]|.*[:：]", re.I)

_LEFT_OUT = Text('This row was left out, as it holds no data: "{row}".', "此行不是数据，未导入：“{row}”。")
_SUMMARY = Text(
    'This row was left out, as it is a total or a statistic: "{row}".',
    "此行是合计或统计值，未导入：“{row}”。",
)
_MAYBE_SUMMARY = Text(
    'The row "{row}" may be a total or a statistic. If it is, delete it. If it is data, give it a name like '
    "those of the other rows.",
    "“{row}”可能是合计或统计值。若是，请删除该行；若是数据，请给它一个与其他各行相似的编号或名称。",
)
_EQUALS_TOTAL = Text(
    'The row "{row}" was imported, but it equals the total or the mean of the rows above it. Check that it '
    "is data.",
    "“{row}”已导入，但它等于以上各行的合计或平均值。请核对它是否为数据。",
)
_HEADING = Text(
    'The text "{row}" stands between the rows of data, and may apply to those below it. Put what it says '
    "into a column, and delete this row.",
    "“{row}”夹在数据行中间，可能是对其下各行的说明。请把其内容写入相应的列，再删除该行。",
)
_HIDDEN = Text(
    "These rows of the file are hidden or struck through, but were imported: {rows}. Delete from the "
    "workbook any that should not count.",
    "文件中以下各行被隐藏或带删除线，但已导入：{rows}。若某行不应计入，请从工作簿中删除。",
)


def _shape(name: object) -> str:
    return re.sub(r"\d+", "0", str(name))


def is_aggregate(row: Row, index: int) -> bool:
    """Whether the cell's formula sums up its own column."""
    aggregate = _AGGREGATE.search(row.formulas.get(index, ""))
    return bool(aggregate and aggregate[3] == column_letter(index))


def left_out(row: Row) -> Text:
    return row.says(_LEFT_OUT, row=row.whole())


def is_footnote(row: Row) -> bool:
    first = next(iter(row.cells.values()))
    # Not by isinstance: a formula with no result is a kind of text too.
    return type(first) is str and bool(_FOOTNOTE.match(first)) and not ERROR_VALUE.fullmatch(first)


class Body:
    """Sorts the rows under a header. `at` says where each of the template's columns is."""

    def __init__(self, table: Table, at: dict[str, int]) -> None:
        layout = table.layout
        self.table, self.layout, self.at = table, layout, at
        self.numeric = [index for index in at.values() if table.headers[index].column.kind in NUMERIC]
        self.name_at = at.get(layout.columns[0].key, -1)
        self.name_shapes = {_shape(self._name(row)) for row in table.body if self._has_number(row)} - {""}
        summary = _TOTALS if layout.rows_are in ("spectrum", "details") else f"{_TOTALS}|{_STATISTICS}"
        self.summary_word = re.compile(pattern(summary))
        self.summary_label = re.compile(pattern(summary) + _OF_WHAT)
        self.notes: list[Text] = []
        self.doubts: list[Text] = []
        # The columns that a doubt names already.
        self.doubted: set[int] = set()
        self.hidden: list[Row] = []
        self.left_out: list[Row] = []
        self.entries = list(self._entries())
        if self.hidden:
            self.doubts.append(_HIDDEN.format(rows=lines_of(self.hidden)))

    def _name(self, row: Row) -> object:
        return "" if is_blank(row.cells.get(self.name_at)) else row.cells[self.name_at]

    def _has_number(self, row: Row) -> bool:
        return any(is_number(row.cells.get(index)) for index in self.numeric)

    def _is_summary(self, row: Row) -> bool:
        if any(is_aggregate(row, index) for index in self.numeric):
            return True
        first = next(iter(row.cells.values()))
        name = self._name(row)
        if any(self.summary_label.fullmatch(words(str(cell))) for cell in (first, name)):
            return True
        # Beside a name, "average" is a remark. A load may be called "Mean gust", a specimen "MAX-1".
        if name:
            odd = self.layout.rows_are not in ("spectrum", "details") and not re.search(r"\d$", str(name))
            doubt = odd and bool(self.summary_word.search(words(str(name))))
        else:
            inside = [cell for index, cell in row.cells.items() if index <= max(self.at.values())]
            doubt = any(self.summary_word.match(words(str(cell))) for cell in inside)
        if doubt and self._has_number(row):
            raise row.refusal(_MAYBE_SUMMARY)
        return False

    def _is_entry(self, row: Row) -> bool:
        """Even a faulty one, which must be refused rather than taken for a footnote."""
        if self._has_number(row) or any(index in row.formulas for index in self.numeric):
            return True
        numeric = [row.cells[index] for index in self.numeric if not is_blank(row.cells.get(index))]
        if any(ERROR_VALUE.fullmatch(str(cell)) for cell in numeric):
            return True
        if is_footnote(row) and not self._is_named(row):
            return False
        # A line that was typed with another separator.
        name, *rest = re.split(r"[\s,;|，；]+", row.whole())
        if row.field_count == 1 and _shape(name) in self.name_shapes and any(map(is_number, rest)):
            raise self.table.ragged(row, self.table.header_row.field_count)
        if any(not isinstance(cell, str) or re.search(r"\d", cell) for cell in numeric):
            return True
        status = row.cells.get(self.at.get("status", -1))
        return bool((status_word(status) and len(row.cells) > 1) or (numeric and self._is_named(row)))

    def _is_named(self, row: Row) -> bool:
        return _shape(self._name(row)) in self.name_shapes

    def _refuse_ragged(self, row: Row) -> None:
        header = self.table.grid.rows[self.table.start : self.table.end] or self.table.body[:1]
        expected = max(tier.field_count for tier in header)
        if self.table.grid.sheet is not None:
            return
        split_number = any(re.fullmatch(r"\d+", str(row.cells.get(index + 1))) for index in self.numeric)
        too_many = row.field_count > expected and (max(row.cells) >= expected or split_number)
        if too_many or (self.table.grid.separator in (SPACES, GAPS) and row.field_count != expected):
            raise self.table.ragged(row, expected)

    def _entries(self) -> Iterator[Row]:
        rows = [row for row in self.table.body if not all(map(is_blank, row.cells.values()))]
        summaries = {row.line for row in rows if self._is_summary(row)}
        entries = {row.line for row in rows if row.line not in summaries and self._is_entry(row)}
        last = max(entries, default=0)
        for row in rows:
            named = self._is_named(row) or (self.layout.rows_are == "readings" and self._name(row))
            # A name alone is a specimen with no result yet, or the first row of a run of readings.
            if row.line not in summaries and (row.line in entries or (row.line < last and named)):
                self._refuse_ragged(row)
                if row.hidden_or_struck:
                    self.hidden.append(row)
                yield row
            elif row.line in summaries:
                self.notes.append(row.says(_SUMMARY, row=row.whole()))
            elif row.line < last and min(row.cells) <= max(self.at.values()):
                if any(not is_blank(row.cells.get(index)) for index in self.numeric) and len(row.cells) > 1:
                    yield row
                else:
                    raise row.refusal(_HEADING)
            else:
                self.left_out.append(row)
                self.notes.append(left_out(row))

    def check_unlabelled_total(self, counts: list[float]) -> None:
        """`counts` holds the cycles of each entry. The last may be a total or a mean with no label."""
        *others, last = counts
        if len(set(others)) < 2:
            return
        row, before = self.entries[-1], self.entries[-2]
        mean = sum(others) / len(others)
        is_mean = abs(last - mean) <= max(0.5 * (mean > 1000), 1e-5 * mean)
        if not (is_mean or abs(last - sum(others)) <= 1e-9 * last):
            return
        shapes = {_shape(self._name(other)) for other in self.entries[:-1]}
        # An odd name, such as x̄ under 1, 2 and 3, is as good as none.
        if self._name(row) and (len(shapes) > 1 or _shape(self._name(row)) in shapes):
            return
        if shapes != {""} or row.line > before.line + 1:
            raise row.refusal(_MAYBE_SUMMARY)
        self.doubts.append(row.says(_EQUALS_TOTAL))
