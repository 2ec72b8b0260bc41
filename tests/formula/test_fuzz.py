"""Seeded fuzzing of the evaluator, the reader and the patcher."""

import math
from contextlib import suppress
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.books import (
    LIFE_ROWS,
    LIVES,
    SHEET,
    cached,
    calculate,
    parts,
    raw_book,
    write_parts,
)
from xl_fatigue import CellError
from xl_fatigue.formula.forms import FORMS
from xl_fatigue.formula.library import BUILTINS
from xl_fatigue.headless import evaluate, recalculate, save
from xl_fatigue.headless.reader import read_book
from xl_fatigue.headless.report import report_json, report_lines
from xl_fatigue.text import Refusal
from xl_fatigue.xlsx.package import open_package

COUNTS = {name: builtin.counts for name, builtin in BUILTINS.items()} | {
    name: form[1] for name, form in FORMS.items()
}
COUNTS = {name: counts[:3] for name, counts in COUNTS.items() if name[0].isalpha()} | {"N95_95": [2, 4]}
LEAVES = (
    '0 1 2 -1 0.5 1E+308 -1E+308 1E-308 1E+9 "" "a*" "0.0" "5" TRUE #N/A #REF! '
    'A1 B1 B2 A1:A6 A1:B2 Z9:Z10 {1,2} {1;"a"}'
)
ROWS = LIFE_ROWS + (
    '<row r="8" spans="1:3"><c r="A8" t="inlineStr"><is><t>Al</t></is></c>'
    '<c r="B8" s="0"><f t="shared" ref="B8:C8" si="0">N95_95($A1:$A6,$A8)</f><v>0</v></c>'
    '<c r="C8" t="str"><f t="shared" si="0"/><v>x</v></c></row>'
    '<row r="9"><c r="B9"><f t="array" ref="B9:C11">A1:A2&amp;"x"</f></c><c r="D9" t="b"><v>1</v></c></row>'
    '<row r="11"/>'
)
PIECES = [
    "",
    "<",
    ">",
    "/",
    '"',
    "0",
    "9",
    "-",
    ":",
    " ",
    "x:",
    "<f/>",
    "<v/>",
    "<c/>",
    "<row/>",
    "<!-- -->",
    "_xD800_",
    "铝",
]


def calls(arguments):
    def of(name):
        lists = st.sampled_from(COUNTS[name]).flatmap(lambda n: st.lists(arguments, min_size=n, max_size=n))
        return lists.map(lambda chosen: f"{name}({','.join(chosen)})")

    operations = st.tuples(arguments, st.sampled_from("+-*/^&=<:"), arguments).map("".join)
    return st.sampled_from(sorted(COUNTS)).flatmap(of) | operations


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.fixture(scope="module")
def sound(folder):
    return parts(raw_book(folder / "sound.xlsx", ROWS))


@given(st.text("=+-*/^&<>%:,;(){}[]@!$#'\" .AB1E_铝\n", max_size=20))
def test_any_text_is_a_result_or_a_refusal(formula):
    with suppress(Refusal):
        assert isinstance(evaluate(formula), float | str | bool | list | CellError)


@given(
    st.lists(
        calls(st.sampled_from(LEAVES.split()) | calls(st.sampled_from(LEAVES.split()))),
        min_size=5,
        max_size=10,
    )
)
def test_any_formula_gives_a_value_that_a_cell_can_hold(folder, formulas):
    cells = LIVES | {"B1": "text"}
    for row, formula in enumerate(formulas, 1):
        cells |= {f"D{row}": f"={formula}", f"E{row}:F{row}": f"={formula}"}
    for value in calculate(folder, cells).values.values():
        assert type(value) in (str, bool, CellError) or (type(value) is float and math.isfinite(value))


@given(
    st.lists(
        st.integers(1, 0xFFFF).filter(lambda code: not 0xD800 <= code <= 0xDFFF)
        | st.sampled_from(b"_x0D \r&<"),
        max_size=9,
    )
)
def test_any_text_survives_saving(folder, codes):
    formula = "=LEFT(XLF_VERSION(),0)" + "".join(f"&UNICHAR({code})" for code in codes)
    save(calculate(folder, {"A1": formula}), folder / "out.xlsx", values_only=True, replace=True)
    assert constants(folder / "out.xlsx") == {(1, 1): "".join(map(chr, codes))}


def constants(path):
    [sheet] = read_book(open_package(path), lambda share: None).sheets.values()
    cells = {
        (row, column): value for column, values in sheet.columns.items() for row, value in values.items()
    }
    return {place: value for place, value in cells.items() if isinstance(value, float | str | bool)}


def check_saving(path, values_only):
    """Either a refusal, or well-formed XML with the same constants that gives the same results."""
    output = path.with_stem("out")
    try:
        calculation = recalculate(path)
        save(calculation, output, values_only=values_only, replace=True)
    except Refusal as refusal:
        assert "\n" not in str(refusal)
        return
    assert report_json(calculation) and list(report_lines(calculation))
    assert constants(path).items() <= constants(output).items()
    again = recalculate(output).values
    if not values_only:
        assert again == calculation.values


@settings(max_examples=300)
@given(st.data(), st.booleans())
def test_a_mangled_part_is_refused_or_patched_soundly(folder, sound, data, values_only):
    part = data.draw(
        st.sampled_from([SHEET] * 6 + ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"])
    )
    xml, random = sound[part], data.draw(st.randoms(use_true_random=True))
    for _ in range(random.randint(1, 2)):
        marks = [place + 1 for place, byte in enumerate(xml) if byte in b'>"']
        start = random.choice(marks)
        stop = random.choice([start, start + 1, *[mark for mark in marks if mark > start][:4]])
        xml = xml[:start] + random.choice(PIECES).encode() + xml[stop:]
    check_saving(write_parts(folder / "mangled.xlsx", sound | {part: xml}), values_only)


@settings(max_examples=200)
@given(st.randoms(use_true_random=True))
def test_a_mangled_zip_is_refused_or_patched_soundly(folder, sound, random):
    path = write_parts(folder / "mangled.xlsx", sound)
    content = bytearray(path.read_bytes())
    # The directory is at the end, and a change elsewhere only fails a checksum.
    content[random.randrange(-700, 0)] = random.randrange(256)
    path.write_bytes(content)
    check_saving(path, values_only=False)


@given(st.integers(1, 4), st.integers(1, 4), st.sets(st.tuples(st.integers(1, 6), st.sampled_from("ABCDEF"))))
def test_an_array_is_written_among_any_neighbours(folder, height, width, filled):
    covered = {
        f"{'BCDE'[column]}{row + 2}": (row + 2) * 10 + column + 2
        for row in range(height)
        for column in range(width)
    }
    neighbours = {f"{column}{row}": "old" for row, column in filled}
    cells = {cell: value for cell, value in neighbours.items() if cell != "B2"}
    cells[f"B2:{max(covered)}"] = "=ROW()*10+COLUMN()"
    save(calculate(folder, cells), folder / "out.xlsx", replace=True)
    assert cached(folder / "out.xlsx") == neighbours | covered
    rows = ElementTree.fromstring(parts(folder / "out.xlsx")[SHEET]).findall(".//{*}row")
    written = [(int(row.get("r")), cell.get("r")) for row in rows for cell in row]
    assert written == sorted(set(written))


def test_find_a_stray_dimension_inside_a_cell(folder):
    path = raw_book(folder / "stray.xlsx", ROWS.replace("<v>0</v>", "<v><dimension/>0</v>"))
    save(recalculate(path), folder / "out.xlsx", replace=True)
    assert cached(folder / "out.xlsx")["B10"] == f"{LIVES['A2']}x"


def test_find_a_huge_factorial_does_not_hang():
    assert evaluate("=FACT(1E+15)").code == "#NUM!"
