"""Where LibreOffice differs from Excel or lacks the function. The values are worked out by hand."""

import pytest

from tests.books import calculate, raw_book
from xl_fatigue import CellError
from xl_fatigue.headless import UNCALCULATED, recalculate

CELLS = {
    "A1": 1,
    "A2": True,
    "A3": "5",
    "A4": 5,
    "B1": "a",
    "B2": "b",
    "B3": "c",
    "B4": "b",
    "C1": 4,
    "C3": 8,
}


def result(folder, formula):
    place = "F2:F2" if formula.startswith("{") else "F2"
    value = calculate(folder, CELLS | {place: "=" + formula.removeprefix("{")}).values["Data", "F2"]
    return value.code if isinstance(value, CellError) else value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(A1:A4)", 6.0),
        ('SUM("5",TRUE)', 6.0),
        ("COUNT(A1:A4)", 2.0),
        ("ISNUMBER(A2)", False),
        ("A2=1", False),
        ('A2>"z"', True),
        ('A2&""', "TRUE"),
        ("MATCH(TRUE,A1:A4,0)", 2.0),
        ("COUNTIF(A1:A4,1)", 1.0),
        ("COUNTIF(A1:A4,5)", 2.0),
        ('COUNTIF(A1:A4,">2")', 1.0),
        ('COUNTIF(A:A,"<>1")', 1_048_575.0),
        ("SUMPRODUCT(C1:C3>0)", 0.0),
        ("{MIN(IF(C1:C3<9,C1:C3))", 0.0),
        ("RANK(5,C1:C3)", "#N/A"),
        ("{SUM(A1:A3+C1:C2)", "#N/A"),
        ('COUNTIF(A1:B4,"?*")', 5.0),
        ('COUNTIF(B1:B4,">"&C2)', 0.0),
        ('AND(TRUE,"x")', True),
        ('AND("1",1)', "#VALUE!"),
        ('_xlfn.SWITCH(C2,0,"zero","","empty","none")', "none"),
        ("SUMPRODUCT(A3:A3,A4:A4)", "#VALUE!"),
        ('SUBSTITUTE("aa","a","b",TRUE)', "#VALUE!"),
        ("ISODD(A2)", "#VALUE!"),
        ("MATCH(C2,{-1,2})", 1.0),
        ('SEARCH("~d","my dear")', 4.0),
        ("{COUNT(IFERROR(C1:C3,1))", 3.0),
        ('{_xlfn.CONCAT(_xlfn._xlws.FILTER(A1:B4,B1:B4="b"))', "TRUEb5b"),
        ('{_xlfn._xlws.FILTER(A1:A4,B1:B4="z","none")', "none"),
        ("{_xlfn.CONCAT(_xlfn.UNIQUE(B1:B4))", "abc"),
        ("{_xlfn.CONCAT(_xlfn._xlws.SORT({2;10;1},,-1))", "1021"),
        ("0^0", "#NUM!"),
        ("LN(0)", "#NUM!"),
        ("INDEX(C1:C3,4)", "#REF!"),
        ("VALUE(A2)", "#VALUE!"),
        ('VALUE("0,06")', "#VALUE!"),
        ('FIND("","abc")', 1.0),
        ('1E+21&""', "1E+21"),
        ('LOOKUP(2,1/(B1:B4="b"),ROW(B1:B4))', 4.0),
        ('B1:B4&"!"', "b!"),
        ("A1:C1*2", "#VALUE!"),
        ("{_xlfn.SINGLE(B1:B4)", "b"),
        ('_xlfn.XLOOKUP("c",B1:B4,C1:C4)', 8.0),
        ('_xlfn.XLOOKUP("b",B1:B4,A1:A4,,0,-1)', 5.0),
        ('_xlfn.XLOOKUP("?",B1:B4,C1:C4,"none")', "none"),
        ("_xlfn.LET(_xlpm.x,C1:C3,_xlpm.n,COUNT(_xlpm.x),SUM(_xlpm.x)/_xlpm.n)", 6.0),
        ('LEN("a\nb")+\n1', 4.0),
    ],
)
def test_excel_rule(tmp_path, formula, expected):
    value = result(tmp_path, formula)
    assert (type(value), value) == (type(expected), expected)


@pytest.mark.parametrize(
    "formula",
    [
        'VALUE("1/2")',
        'VALUE("２３")',
        'ASC("＞5")',
        '"2024-01-05"+1',
        '"$5"*2',
        'COUNTIF(A1:A4,">2024/1/5")',
        '"铝"<"钛"',
        "CHAR(200)",
        'TEXT(1,"[>0]0.0")',
        'TEXT(45000,"mmm")',
        "MATCH(4,{5,1,9,2})",
        "MOD(-1.5,0.3)",
        "MROUND(6.05,0.1)",
        "SUM(INDEX(C1:C3,{1;3}))",
        "SUM(HLOOKUP(4,C1:C3,{1;3},0))",
        "(-8)^(1/3)",
        "SUMPRODUCT(IF(C1:C3>0,C1:C3))",
        "SUM((A1,C1))",
        "SUM(Data:Other!A1)",
        "[1]Sheet1!A1",
        "'C:\\lab\\[old.xlsx]Sheet1'!A1",
        "[1]!SUM(1)",
        'WEBSERVICE("x")',
        "RAND()",
        'COUNTIF(B1:B4,"1~2")',
        "AVERAGE(_xlfn._xlws.FILTER(C1:C3,{1;1;1}))",
        "LINEST({1;2;4},{1,5;2,3;3,9})",
        "undefined_name",
        "ROUND(1)",
        "SUM(1，2)",
        "SUMPRODUCT(A:XFD*1)",
        "(" * 2000 + "1" + ")" * 2000,
    ],
    ids=lambda formula: formula[:30],
)
def test_what_is_in_doubt_is_not_calculated_even_inside_iferror(tmp_path, formula):
    assert result(tmp_path, f"IFERROR({formula},0)") == UNCALCULATED


def test_subtotal_is_not_calculated_over_hidden_rows(tmp_path):
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    cells = CELLS | {"F1": "=SUBTOTAL(9,C1:C3)", "F2": "=SUBTOTAL(9,C1:C2)"}
    values = calculate(tmp_path, cells, prepare=hide).values
    assert (values["Data", "F1"].code, values["Data", "F2"]) == (UNCALCULATED, 4)


def test_many_wildcards_do_not_backtrack(tmp_path):
    cells = {"A1": "a" * 5000, "B1": '=COUNTIF(A1,"' + "*a" * 60 + '*b")'}
    assert calculate(tmp_path, cells).values["Data", "B1"] == 0


def test_an_is_function_padded_by_its_array_formula_is_not_calculated(tmp_path):
    values = calculate(tmp_path, CELLS | {"F1:F5": "=ISNUMBER(C1:C3)", "G1:G3": "=ISNUMBER(C1:C3)"}).values
    assert (values["Data", "F5"].code, values["Data", "G2"]) == (UNCALCULATED, False)


def test_a_stored_spill_error_is_not_taken_for_the_value_error_that_stands_for_it(tmp_path):
    row = '<row r="1"><c r="A1" t="e" vm="1"><v>#VALUE!</v></c><c r="B1"><f>ERROR.TYPE(A1)</f></c></row>'
    assert recalculate(raw_book(tmp_path / "a.xlsx", row)).values["Data", "B1"].code == UNCALCULATED


def test_a_form_that_calc_lacks_is_not_called_a_mistake(tmp_path):
    error = calculate(tmp_path, {"A1": "=_xlfn._xlws.SORT({2,1},1,1,TRUE)"}).values["Data", "A1"]
    assert (error.code, error.message[:41]) == (UNCALCULATED, "calc does not know SORT with 4 arguments.")
