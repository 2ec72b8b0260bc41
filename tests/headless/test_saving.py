"""-o and --values: the results change, and nothing else does."""

import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from tests.books import (
    CHEN,
    CHEN_N95_95,
    LIFE_ROWS,
    LIVES,
    MAIN,
    RELATIONS,
    SHEET,
    cached,
    parts,
    raw_book,
    write_book,
    write_parts,
)
from tests.libreoffice import LibreOffice
from xl_fatigue import __version__
from xl_fatigue.headless import recalculate, save


def saved(path, **options):
    output = path.with_stem("saved")
    save(recalculate(path), output, replace=True, **options)
    return output


@pytest.fixture
def lab_book(tmp_path):
    """With a chart, a comment, a macro, and what Excel adds for an add-in: a link and a calculation chain."""
    path = tmp_path / "lab.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", CHEN, book.add_format({"bold": True}))
        sheet.write("C1", '=[1]!N95_95(A1:A6,"Al",1.3)')
        sheet.write("C2", "=C1*2")
        sheet.write("C3", '=IFERROR(XLF_VERSION(),"")')
        sheet.write("C4", "=safe_life/2")
        sheet.write_array_formula("D1:D3", '{=DFR_LIFE(149.7,{127.7;127.7},0.06,"Al")}')
        sheet.write_comment("A1", "synthetic")
        book.define_name("safe_life", '=N95_95(Data!$A$1:$A$6,"Al",1.3)')
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Data!$A$1:$A$6"})
        sheet.insert_chart("F1", chart)
    content = parts(path)

    def insert(part, before, addition):
        content[part] = content[part].replace(before.encode(), (addition + before).encode())

    for kind, part in (("calcChain", "calcChain.xml"), ("externalLink", "externalLinks/externalLink1.xml")):
        media = f"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"
        insert("[Content_Types].xml", "</Types>", f'<Override PartName="/xl/{part}" ContentType="{media}"/>')
        link = f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{part}"/>'
        insert("xl/_rels/workbook.xml.rels", "</Relationships>", link)
    references = '<externalReferences><externalReference r:id="externalLink"/></externalReferences>'
    insert("xl/workbook.xml", "<definedNames>", references)
    content["xl/calcChain.xml"] = f'<calcChain xmlns="{MAIN}"><c r="C1" i="1"/></calcChain>'
    content["xl/externalLinks/externalLink1.xml"] = (
        f'<externalLink xmlns="{MAIN}" xmlns:r="{RELATIONS}"><externalBook r:id="a"/></externalLink>'
    )
    content["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship '
        f'Id="a" Type="{RELATIONS}/externalLinkPath" Target="xl_fatigue.xlam" '
        'TargetMode="External"/></Relationships>'
    )
    return write_parts(path, content | {"xl/vbaProject.bin": bytes(range(256))})


def test_only_the_values_change(lab_book):
    before, output = parts(lab_book), saved(lab_book)
    after = parts(output)
    assert list(after) == list(before)
    assert [name for name in before if after[name] != before[name]] == [SHEET]
    without_values = [
        re.sub(rb'<v>[^<]*</v>| t="(?:str|e)"', b"", content[SHEET]) for content in (before, after)
    ]
    assert without_values[0] == without_values[1]
    results = {
        "C1": approx(CHEN_N95_95),
        "C2": approx(2 * CHEN_N95_95),
        "C3": __version__,
        "C4": approx(CHEN_N95_95 / 2),
        "D3": "#N/A",
    }
    # 199,738 is from Fan (2015), table 2.
    results |= dict.fromkeys(("D1", "D2"), approx(199738, abs=0.5))
    assert cached(output) == LIVES | results


def test_a_copy_for_reviewers_is_free_of_our_functions(lab_book):
    results = cached(saved(lab_book))
    output = saved(lab_book, values_only=True)
    assert cached(output) == results
    content = parts(output)
    everything = " ".join(content).encode() + b"".join(content.values())
    assert re.findall(rb"N95_95|XLF_VERSION|DFR_LIFE|calcChain|external[LR]|xlam", everything) == []
    assert re.findall(rb"<f.*?</f>", content[SHEET]) == [b"<f>C1*2</f>"]
    assert recalculate(output).named("safe_life") == approx(CHEN_N95_95)


def test_a_link_that_is_still_used_is_kept(lab_book):
    content = parts(lab_book)
    write_parts(lab_book, content | {SHEET: content[SHEET].replace(b"C1*2", b"[1]!OTHER()")})
    assert "xl/externalLinks/externalLink1.xml" in parts(saved(lab_book, values_only=True))


@pytest.mark.libreoffice
def test_a_copy_for_reviewers_recalculates_without_the_add_in(lab_book):
    with LibreOffice(with_functions=False) as office:
        book = office.open(saved(lab_book, values_only=True))
        book.recalculate()
        assert book.get("Data!C1:C3") == [[approx(CHEN_N95_95)], [approx(2 * CHEN_N95_95)], [__version__]]


def test_an_uncalculated_cell_loses_its_stale_value(tmp_path):
    rows = '<row r="1"><c r="A1"><f>MY_MACRO()</f><v>7</v></c><c r="B1"><f>A1*2</f><v>14</v></c></row>'
    output = saved(raw_book(tmp_path / "book.xlsx", rows))
    assert cached(output) == {"A1": "#N/A", "B1": "#N/A"}
    assert b'<f ca="1">MY_MACRO()</f>' in parts(output)[SHEET]


def test_cells_and_rows_that_an_array_lacks_are_added(tmp_path):
    path = write_book(tmp_path / "book.xlsx", {"A1:B4": "={1,2;3,4;5,6;7,8}", "C1": "x", "C3": "y"})
    sheet = openpyxl.load_workbook(saved(path), data_only=True, read_only=True).active
    assert list(sheet.values) == [(1, 2, "x"), (3, 4, None), (5, 6, "y"), (7, 8, None)]


@pytest.mark.parametrize("text", ["=1+1", "<b>&amp;", " 007 ", "#N/A", "断裂\n二"])
def test_frozen_text_stays_text(tmp_path, text):
    path = write_book(tmp_path / "book.xlsx", {"A1": f'=IF(XLF_VERSION()<>"","{text}")'})
    cell = openpyxl.load_workbook(saved(path, values_only=True)).active["A1"]
    assert (cell.data_type, cell.value) == ("s", text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_other_writers_xml(tmp_path, encoding):
    """A namespace prefix, single quotes, no addresses, a phonetic guide, and another encoding."""
    rows = (
        LIFE_ROWS
        + "<row><c t='inlineStr'><is><r><t>铝</t></r><r><t>合金</t></r>"
        + "<rPh sb='0' eb='1'><t>lv</t></rPh></is></c>"
    )
    rows += "<c t = 'str' >\n<f>N95_95(A1:A6,A7,1.3)</f><!-- <v>1</v> --><v/></c ></row>"
    content = parts(raw_book(tmp_path / "book.xlsx", rows))
    xml = re.sub(r"<(/?)(?=\w)", r"<\1x:", content[SHEET].decode()).replace("xmlns=", "xmlns:x=")
    xml = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>{xml}'
    path = write_parts(tmp_path / "book.xlsx", content | {SHEET: xml.encode(encoding)})
    assert cached(saved(path))["B7"] == approx(CHEN_N95_95)


@pytest.mark.parametrize("existing", [False, True])
def test_an_interruption_leaves_no_half_written_file(lab_book, monkeypatch, existing):
    output = lab_book.with_stem("saved")
    if existing:
        output.write_bytes(b"earlier")
    before = {path: path.read_bytes() for path in lab_book.parent.iterdir()}
    write = zipfile.ZipFile.writestr

    def interrupted(archive, entry, *rest):
        write(archive, entry, *rest)
        if entry.filename == SHEET:
            raise KeyboardInterrupt

    monkeypatch.setattr(zipfile.ZipFile, "writestr", interrupted)
    with pytest.raises(KeyboardInterrupt):
        saved(lab_book)
    assert {path: path.read_bytes() for path in lab_book.parent.iterdir()} == before


def test_a_table_column_forgets_our_function_too(tmp_path):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        life = {"header": "life", "formula": '=DFR_LIFE(149.7,Details[[#This Row],[stress]],0.06,"Al")'}
        table = {"name": "Details", "data": [[127.7]], "columns": [{"header": "stress"}, life]}
        book.add_worksheet().add_table("A1:B2", table)
    output = saved(path, values_only=True)
    assert cached(output)["B2"] == approx(199738, abs=0.5)
    assert b"DFR_LIFE" not in b"".join(parts(output).values())


def test_a_reference_to_a_frozen_spill_is_frozen_too(tmp_path):
    rows = (
        '<row r="1"><c r="A1" cm="1"><f t="array" ref="A1:B1">DFR_LIFE(149.7,{127.7,127.7},0.06,"Al")</f></c>'
        '<c r="C1"><f>SUM(_xlfn.ANCHORARRAY(A1))</f></c></row>'
    )
    output = saved(raw_book(tmp_path / "book.xlsx", rows), values_only=True)
    assert cached(output)["C1"] == approx(2 * 199738, abs=1)
    assert re.findall(rb"<f| cm=", parts(output)[SHEET]) == []
