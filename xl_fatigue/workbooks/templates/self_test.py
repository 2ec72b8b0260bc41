"""The workbook with which a lab validates its own installation."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.registry import FUNCTIONS
from xl_fatigue.text import Text
from xl_fatigue.version import __version__
from xl_fatigue.workbooks.kit.words import quoted, spoken

SHEET = "自检 Self-test"
_INPUTS = "输入 Inputs"
_HIDDEN, _PROTECTED = "隐藏 Hidden", "保护 Protected"
_FIRST_ROW = 9
_BAND_WIDTH = 7
_ERROR_TEXTS = '"#NULL!","#DIV/0!","#VALUE!","#REF!","#NAME?","#NUM!","#N/A"'

_NOT_CALCULATED = (
    "尚未计算。请点击“启用编辑”，再按 Ctrl+Alt+F9（LibreOffice：Ctrl+Shift+F9）。\n"
    "Not calculated yet. Enable editing, then press Ctrl+Alt+F9 (LibreOffice: Ctrl+Shift+F9)."
)
_NONE_RIGHT = (
    "未加载 xl_fatigue，或它没有响应。请运行 xl-fatigue doctor。\n"
    "xl_fatigue is not loaded, or does not answer. Run xl-fatigue doctor."
)
_SOME_WRONG = (
    "请勿使用此安装的结果。请查看标有 FAIL 的行，并运行 xl-fatigue doctor。\n"
    "Do not use this installation. See the rows marked FAIL, and run xl-fatigue doctor."
)
_SEND = (
    "此项未通过。请把本工作簿（保存后）和 doctor.bat 的输出发给我们。 "
    "This check failed. Save this workbook, and send it to us with what doctor.bat prints."
)
_ALL_RIGHT = (
    "全部一致。仅当下方的计算时间为当前时间时，此结论才有效。\n"
    "Every result agrees. This holds only if the time below is the present time."
)


@dataclass(frozen=True)
class _Check:
    label: str
    formula: str
    expected: float | str
    source: str = ""
    tolerance: float = 1e-9


class _Inputs:
    """The ranges that the checks read: short columns, in bands that fit across a page."""

    def __init__(self) -> None:
        self.cells: dict[tuple[int, int], object] = {}
        self.titles: dict[tuple[int, int], str] = {}
        self._top = self._next = 0

    def add(self, title: str, cells: list[object], *, whole_column: bool = False) -> str:
        if self._next == _BAND_WIDTH:
            self._top, self._next = max(row for row, _ in self.cells) + 2, 0
        top, column = (0, _BAND_WIDTH) if whole_column else (self._top, self._next)
        self._next += not whole_column
        self.titles[top, column] = title
        self.cells |= {(row, column): cell for row, cell in enumerate(cells, top + 1)}
        letter = "$" + ascii_uppercase[column]
        address = (
            f"{letter}:{letter}" if whole_column else f"{letter}${top + 2}:{letter}${top + len(cells) + 1}"
        )
        return f"'{_INPUTS}'!{address}"

    def written(self, title: str, argument: object) -> str:
        if isinstance(argument, list):
            return self.add(title, argument)
        if isinstance(argument, str):
            return quoted(argument)
        return "" if argument is None else repr(argument).upper()


def _example_checks(function: Function, inputs: _Inputs) -> Iterator[_Check]:
    name, example = function.name, function.example
    pairs = zip(function.parameters, example.arguments, strict=False)
    call = f"{name}({','.join(inputs.written(f'{name} {p.name}', argument) for p, argument in pairs)})"
    if not isinstance(example.expected, list):
        yield _Check(name, call, example.expected, example.source, example.tolerance)
        return
    size = f"{len(example.expected)} × {len(example.expected[0])}"
    yield _Check(f"{name} 大小 size", f'ROWS({call})&" × "&COLUMNS({call})', size, example.source)
    for r, row in enumerate(example.expected, 1):
        for c, value in enumerate(row, 1):
            yield _Check(f"{name} ({r}, {c})", f"INDEX({call},{r},{c})", value, "", example.tolerance)


def _error_of(call: str) -> str:
    return f'IFERROR(CHOOSE(ERROR.TYPE({call}),{_ERROR_TEXTS}),"no error")'


def _bridge_checks(inputs: _Inputs) -> Iterator[_Check]:
    """That cells reach Python as they are, and results come back as they are."""

    def check(what: Text, formula: str, expected: float | str, source: str = "") -> _Check:
        return _Check(spoken(what, between="\n"), formula, expected, source)

    def beta(what: Text, cells: list[object], expected: float | str, *, whole_column: bool = False) -> _Check:
        call = f'LIFE_BETA({inputs.add(what.en, cells, whole_column=whole_column)},"铝合金")'
        if isinstance(expected, str):
            return check(what, _error_of(call), expected)
        return check(what, call, expected, "β = (ΣN⁴ / r)^¼")

    both_failed, one_failed = ((1e5**4 + 2e5**4) / 2) ** 0.25, (1e5**4 + 2e5**4) ** 0.25
    yield beta(Text("Numbers as text", "文本形式的数字"), ["100 000", "２０万"], both_failed)
    yield beta(Text("Blank cells", "空单元格"), [1e5, None, '=""', "—", 2e5], both_failed)
    yield beta(Text("A whole column", "整列引用"), [1e5, None, 2e5], both_failed, whole_column=True)
    yield beta(Text("A runout", "越出试件"), [1e5, ">200000"], one_failed)
    lives, statuses = inputs.add("Lives", [1e5, 2e5]), inputs.add("Statuses", [True, False])
    yield check(
        Text("TRUE and FALSE as status", "TRUE 和 FALSE 作状态"),
        f'LIFE_BETA({lives},"Al",{statuses})',
        one_failed,
    )
    yield beta(Text("No data", "没有数据"), [None, None], "#N/A")
    yield beta(Text("A typing error", "输入有误"), [1e5, "2OO000"], "#VALUE!")
    yield beta(Text("A negative life", "寿命为负"), [1e5, -2e5], "#NUM!")
    yield beta(Text("A date is no life", "日期不是寿命"), [1e5, datetime(2024, 3, 5)], "#VALUE!")
    yield beta(Text("TRUE is no life", "TRUE 不是寿命"), [1e5, True], "#VALUE!")
    yield beta(Text("#N/A among the lives", "寿命中有 #N/A"), [1e5, "=NA()", 2e5], "#N/A")
    yield beta(Text("#DIV/0! among the lives", "寿命中有 #DIV/0!"), [1e5, "=1/0", 2e5], "#DIV/0!")
    error, zero = inputs.add("An error", ["=NA()"]), inputs.add("Zero", [0])
    yield check(
        Text("An error as an option", "可选参数为错误值"), _error_of(f'LIFE_SR("Al",{error})'), "#N/A"
    )
    definition = "DFR 的定义 Definition of DFR"
    yield check(
        Text("A skipped argument", "省略的参数"), 'DFR_LIFE(100,100,0.06,"Al",,0.06)', 1e5, definition
    )
    yield check(
        Text("Zero is not omitted", "0 不是省略"), f'DFR_LIFE(100,100,{zero},"Al",,{zero})', 1e5, definition
    )
    column = f'DFR_LIFE(100,{inputs.add("Stresses", [100, -5])},0.06,"Al")'
    yield check(Text("A number in an array", "数组中的数值"), f"INDEX({column},1,1)", 1e5, definition)
    yield check(Text("An error in an array", "数组中的错误"), _error_of(f"INDEX({column},2,1)"), "#NUM!")
    why = 'IF(ISNUMBER(FIND("奶酪",XLF_WHY("LIFE_SR","奶酪"))),"奶酪","?")'
    yield check(Text("Chinese text comes back", "中文原样返回"), why, "奶酪", "XLF_WHY")


def _template_checks() -> Iterator[_Check]:
    """How the templates reach the functions. `_write_mechanisms` writes what these read."""
    astm = "ASTM E1049: 0, 5, 2, 4"
    for what, formula, expected, source in (
        (
            Text("A multi-cell array formula", "多单元格数组公式"),
            "SUMPRODUCT(counted_max,counted_min)",
            8,
            astm,
        ),
        (Text("The unused rows of an array", "数组公式多余的行"), "COUNT(counted_all)", 6, astm),
        (
            Text("A defined name as an argument", "名称作参数"),
            'LIFE_BETA(named_lives,"Al")',
            2,
            "β of one life",
        ),
        (
            Text("A name for a table's column", "指向表格某列的名称"),
            "ROWS(SPECTRUM_COUNT(table_column))",
            2,
            astm,
        ),
        (Text("A call on a hidden sheet", "隐藏工作表上的调用"), "on_hidden", 2, "β of one life"),
        (Text("A call on a protected sheet", "受保护工作表上的调用"), "on_protected", 2, "β of one life"),
    ):
        yield _Check(spoken(what, between="\n"), formula, expected, source)


def _write_mechanisms(book: Any) -> None:
    hidden, protected = book.add_worksheet(_HIDDEN), book.add_worksheet(_PROTECTED)
    hidden.write_column("B1", [0, 5, 2, 4])
    hidden.write_array_formula("D1:F3", '{=IFERROR(IF(NOW()>0,SPECTRUM_COUNT(table_column)),"")}', None, "—")
    for sheet in (hidden, protected):
        sheet.write_formula("A1", '=IF(NOW()>0,LIFE_BETA(named_lives,"Al"))', None, "—")
        sheet.hide()
    protected.protect()
    for name, cells in {
        "named_lives": "$B$3",
        "counted_max": "$D$1:$D$2",
        "counted_min": "$E$1:$E$2",
        "counted_all": "$D$1:$F$3",
        "on_hidden": "$A$1",
    }.items():
        book.define_name(name, f"='{_HIDDEN}'!{cells}")
    book.define_name("table_column", f"=INDEX('{_HIDDEN}'!$B$1:$C$4,0,1)")
    book.define_name("on_protected", f"='{_PROTECTED}'!$A$1")
    # The add-in looks only at workbooks with this name. 0 says that this one is no template.
    book.define_name("xlf_format", "=0")


def _write_checks(book: Any, sheet: Any, checks: list[_Check]) -> None:
    cell = {"valign": "vcenter", "bottom": 1, "border_color": "#D9D9D9", "text_wrap": True, "font_size": 9}
    plain, value = book.add_format(cell), book.add_format({**cell, "align": "right"})
    small = book.add_format({**cell, "num_format": "0.0E+00", "align": "center"})
    mark = book.add_format({**cell, "align": "center", "bold": True})
    for row, check in enumerate(checks, _FIRST_ROW):
        want, got, tolerance = f"B{row}", f"C{row}", f"D{row}"
        sheet.set_row(row - 1, 13 * max(2, -(-len(check.source) // 78)) + 3)
        sheet.write_string(f"A{row}", check.label, plain)
        # NOW() makes every opening calculate the call again, so that no saved result is believed.
        sheet.write_formula(got, f"=IF(NOW()>0,{check.formula})", value, "—")
        if isinstance(check.expected, str):
            sheet.write_string(want, check.expected, value)
            sheet.write_blank(tolerance, None, small)
            agrees = f"AND(ISTEXT({got}),EXACT({got},{want}))"
        else:
            sheet.write_number(want, check.expected, value)
            sheet.write_number(tolerance, check.tolerance, small)
            agrees = f"AND(ISNUMBER({got}),ABS({got}-{want})<={tolerance}*ABS({want}))"
        sheet.write_formula(f"E{row}", f'=IFERROR(IF({agrees},"OK","FAIL"),"FAIL")', mark, "—")
        source = f'=IF(E{row}="FAIL",what_to_send,{quoted(check.source)})'
        sheet.write_formula(f"F{row}", source, plain, check.source)


def _write_verdict(book: Any, sheet: Any, count: int) -> None:
    label = book.add_format({"bold": True, "valign": "vcenter"})
    left = book.add_format({"align": "left"})
    verdict = book.add_format(
        {"bold": True, "font_size": 24, "align": "center", "valign": "vcenter", "border": 1}
    )
    sheet.write(
        "A1", "xl_fatigue 安装自检  Installation self-test", book.add_format({"bold": True, "font_size": 15})
    )
    sheet.write_column("A3", ["结论 Verdict", "一致项数 Checks that agree", "计算时间 Calculated at"], label)
    sheet.write("A6", "工作簿版本 Workbook version", label)
    marks = f"E{_FIRST_ROW}:E{_FIRST_ROW + count - 1}"
    agreeing = f'COUNTIF({marks},"OK")'
    sheet.set_row(0, 26)
    sheet.set_row(2, 44)
    sheet.write_formula("B3", f'=IF({agreeing}={count},"PASS","FAIL")', verdict, "FAIL")
    book.define_name("what_to_send", f"={quoted(_SEND)}")
    book.define_name("out_verdict", f"='{SHEET}'!$B$3")
    advice = book.add_format({"text_wrap": True, "valign": "vcenter", "indent": 1, "font_size": 10})
    sheet.merge_range("C3:F3", "", advice)
    # Without the functions, a check that expects #VALUE! may still agree. The version cannot.
    loaded = "ISTEXT(XLF_VERSION())"
    words = f'=IF(B3="PASS","{_ALL_RIGHT}",IF({loaded},"{_SOME_WRONG}","{_NONE_RIGHT}"))'
    sheet.write_formula("C3", words.replace("\n", '"&CHAR(10)&"'), advice, _NOT_CALCULATED)
    sheet.write_formula("B4", f'={agreeing}&" / {count}"', left, f"0 / {count}")
    sheet.write_formula(
        "B5", "=NOW()", book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"}), "—"
    )
    sheet.write_string("B6", __version__, left)
    for words, ink, paper in (("FAIL", "#9C0006", "#FFC7CE"), ("PASS", "#006100", "#C6EFCE")):
        colours = book.add_format({"font_color": ink, "bg_color": paper})
        for cells in ("B3", marks):
            rule = {"type": "cell", "criteria": "==", "value": f'"{words}"', "format": colours}
            sheet.conditional_format(cells, rule)


def _write_inputs(book: Any, inputs: _Inputs, heading: Any) -> None:
    sheet = book.add_worksheet(_INPUTS)
    sheet.set_column(0, _BAND_WIDTH, 20, book.add_format({"align": "center"}))
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    for (row, column), title in inputs.titles.items():
        sheet.set_row(row, 32)
        sheet.write_string(row, column, title, heading)
    cached = {"=NA()": "#N/A", "=1/0": "#DIV/0!", '=""': ""}
    for (row, column), cell in inputs.cells.items():
        if cell in cached:
            sheet.write_formula(row, column, cell, None, cached[str(cell)])
        else:
            sheet.write(row, column, cell)


def build(path: Path) -> None:
    """Write the self-test workbook. `making.creating` keeps a user's file safe."""
    import xlsxwriter

    inputs = _Inputs()
    checks = [*_template_checks(), *_bridge_checks(inputs)]
    checks += [check for function in FUNCTIONS.values() for check in _example_checks(function, inputs)]
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet(SHEET)
        for column, width in enumerate((30, 18, 22, 11, 9, 72)):
            sheet.set_column(column, column, width)
        heading = book.add_format(
            {"bold": True, "bg_color": "#DDE5F0", "text_wrap": True, "align": "center", "valign": "vcenter"}
        )
        titles = [
            "检查项\nCheck",
            "期望值\nExpected",
            "计算值\nResult",
            "相对容差\nTolerance",
            "判定\nAgrees",
        ]
        sheet.set_row(_FIRST_ROW - 2, 32)
        sheet.write_row(_FIRST_ROW - 2, 0, [*titles, "期望值来源\nSource of the expected value"], heading)
        _write_verdict(book, sheet, len(checks))
        _write_checks(book, sheet, checks)
        sheet.hide_gridlines(2)
        sheet.freeze_panes(_FIRST_ROW - 1, 0)
        sheet.repeat_rows(_FIRST_ROW - 2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&C&P / &N")
        _write_inputs(book, inputs, heading)
        _write_mechanisms(book)
