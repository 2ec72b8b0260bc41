"""From a file to a template's entries: loads, unknown columns, options and assumptions.

Data are synthetic.
"""

import csv
import io
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import independent
from xl_fatigue.importing.filling import imported
from xl_fatigue.making.creating import write_filled
from xl_fatigue.text import Refusal
from xl_fatigue.workbooks.catalog import TEMPLATES

LIVES = [151000, 188000, 214000, 243000, 260000]


def doubts(filling):
    return " ".join(finding.words.en for finding in filling.findings)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("max stress,min stress", "120,60"),
        ("最大应力,R值", "120,0.5"),
        ("Stress amplitude (MPa),Mean stress (MPa)", "30,90"),
        ("Δσ,R", "60,0.5"),
        ("应力幅,应力比", "30,0.5"),
        ("Smin,stress range", "60,60"),
        ("σm,σmax,σa,R", "90,120,30,0.5"),
        ("最大载荷/kN,最小载荷/kN,截面积/mm2", "24,12,200"),
        ("Pmax (N),R,area (cm²)", "24000,0.5,2"),
        ("max load (MPa),R", "120,0.5"),
    ],
)
def test_any_two_figures_give_the_load(fill, header, row):
    filling = fill(f"{header},cycles\n{row},1000\n")
    assert (filling.entries["in_s_max"], filling.entries["in_ratio"], filling.findings) == (120, 0.5, [])


@pytest.mark.parametrize(
    "text", ["range (MPa),mean (MPa),count\n140,70,1\n40,90,25", "σa,R,n\n70,0,1\n20,0.636363636363636,25"]
)
def test_a_spectrum_likewise(fill, text):
    entries = fill(text, template="detail_life").entries
    assert [entries[f"in_{name}"] for name in ("s_max", "s_min", "cycles")] == [[140, 110], [0, 70], [1, 25]]


def test_rows_may_differ_in_ratio(fill, tmp_path):
    filling = fill("max stress,R,cycles\n120,0.06,151000\n120,0.2,288000\n", example=True)
    moved = (
        288000
        * independent.fan_life(100, 120, 0.06, independent.AL)
        / independent.fan_life(100, 120, 0.2, independent.AL)
    )
    expected = independent.chen_dfr(independent.n95([151000, moved], 4, 1.3), 120, 0.06, independent.AL)
    assert write_filled("dfr_single", tmp_path / "out.xlsx", filling).named("out_dfr") == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("temperature", "23 23 150", 'into groups: D ("temperature")'),
        ("temperature", "23 23 23", ""),
        ("thickness", "2.5 2.5 2.5", ""),
        ("Slow (MPa)", "60 60 60", "hold numbers"),
        ("stopped", "1 1 1", "hold numbers"),
        ("geometry", "notched notched notched", ""),
        ("load (kN)", "24 24 24", 'into groups: D ("load (kN)")'),
        ("valid", "yes yes no", 'such as "no" in column D ("valid")'),
        ("工艺", "压铆 压铆 锤铆", "into groups"),
        ("mark", "- - *", "into groups"),
        ("remarks", "- intact whatever", "count as failed: 4."),
        ("备注", "孔边断裂 - 转下一级", "count as failed: 4."),
        ("operator", "Wu Wu Wu", ""),
        ("photo", "a.jpg b.jpg c.jpg", ""),
    ],
)
def test_what_could_change_the_answer_raises_a_doubt(fill, header, cells, words):
    text = f"max stress,R,cycles,{header}\n" + "".join(
        f"120,0.1,{n},{c}\n" for n, c in zip(LIVES, cells.split(), strict=False)
    )
    assert (words in doubts(fill(text))) if words else not fill(text).findings
    assert not fill(text, f"{header}=ignore").findings


@pytest.mark.parametrize(
    ("text", "ratio", "words"),
    [
        ("max stress,cycles\n120,1000", 0.06, "R = 0.06 was assumed"),
        ("Tests at R = -1\nmax stress,cycles\n120,1000", -1, "R = -1 was assumed"),
        ("R,cycles\n-1,1000", -1, "the example's 105 MPa"),
        ("R,cycles\n0.1,1000", 0.1, "the example's 105 MPa"),
        ("max load,min load,cycles\n120,12,1000", 0.1, "Check that they are not forces"),
        ("MPa,R,cycles\n120,0.1,1000", 0.1, '("MPa") as the max stress'),
    ],
)
def test_what_was_assumed_raises_a_doubt(fill, text, ratio, words):
    filling = fill(text, example=True)
    assert filling.entries["in_ratio"] == ratio and words in doubts(filling)


def test_a_doubt_of_the_import_holds_the_verdict_until_it_is_answered(fill, tmp_path):
    filling = fill("max stress,cycles\n" + "".join(f"120,{life}\n" for life in LIVES), example=True)
    for change, verdict in (({}, "REVIEW"), ({"in_accept_import_1": "By the plan"}, "PASS")):
        filling.entries |= change
        assert verdict in write_filled("dfr_single", tmp_path / f"{verdict}.xlsx", filling).named(
            "out_verdict"
        )


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("cycles,censor\n1000,1\n2000,0", ["censor=failed"], {"failed": ["failed", "runout"]}),
        ("cycles,censor\n1000,1\n2000,0", ["Censor=越出"], {"failed": ["runout", "failed"]}),
        ("cycles,x (1=no)\n1000,1\n2000,0", ["x (1=no)=runout"], {"failed": ["runout", "failed"]}),
        ("cycles,end\n1000,Failure\n2000,Right", [], {"failed": ["failed", "runout"]}),
        ("cycles,comment\n1000,Failure\n2000,RunOut", [], {"failed": ["failed", "runout"]}),
        ("x\n22.98", ["x=life (kilocycles)"], {"lives": [22980]}),
        ("Sx (ksi),cycles\n10,1000", ["Sx (ksi)=max stress"], {"s_max": pytest.approx(68.94757)}),
        ("Sa,cycles\n60,1000", ["Sa=amplitude R=-1"], {"s_max": 60, "ratio": -1}),
        ("cycles,life\n1000,2000", ["life=cycles"], {"lives": [2000]}),
        ("120,1000\n120,2000", ["A=max stress", "B=life"], {"s_max": 120, "lives": [1000, 2000]}),
        ("cycles,count\n1000,1\n2000,2", ["count=specimens in the row"], {"lives": [1000, 2000, 2000]}),
    ],
)
def test_an_option_settles_a_column(fill, text, options, expected):
    entries = fill(text, *options).entries
    assert {name: entries[f"in_{name}"] for name in expected} == expected


@pytest.mark.parametrize(
    ("option", "words"),
    [("x=nonsense", "not understood"), ("y=ignore", 'names "y"'), ("x (hours)=life", "is not a unit")],
)
def test_an_option_that_cannot_hold_is_refused(fill, option, words):
    with pytest.raises(Refusal, match=words):
        fill("cycles,x (hours)\n1000,5", option)


def test_a_ratio_in_an_option_may_not_contradict_the_file(fill):
    with pytest.raises(Refusal, match="gives another"):
        fill("Sx,R,cycles\n60,0.1,1000", "Sx=amplitude R=-1")
    with pytest.raises(Refusal, match=r"maximum of 0 .* column A"):
        fill("Sx,cycles\n0,1000", "Sx=amplitude R=0")


def test_detail_table_takes_options_for_either_table_and_both_files(fill, tmp_path):
    assert fill("s_max,x,cycles\n130,-20,1", "x=min stress", template="detail_table").entries["in_s_min"] == [
        -20
    ]
    assert fill("scale,x\n1.1,121", "x=base DFR", template="detail_table").entries["in_bases"] == [121]
    for name in ("detail_table", "detail_life"):
        (tmp_path / f"{name}.csv").write_text(TABLES[name])
    entries = imported("detail_table", [tmp_path / "detail_table.csv", tmp_path / "detail_life.csv"]).entries
    assert (entries["in_scales"], entries["in_cycles"]) == ([1.1, 0.9], [1, 8])


def test_groups_are_split(fill):
    entries = fill(
        "side,max stress,cycles\nleft,120,1000\nright,130,2000\nleft,120,3000", template="dfr_compare"
    ).entries
    assert [entries[f"in_{name}"] for name in ("name_1", "lives_1", "s_max_2", "lives_2")] == [
        "left",
        [1000, 3000],
        130,
        [2000],
    ]
    with pytest.raises(Refusal, match="has 3"):
        fill("batch,cycles\nA,1000\nB,2000\nC,3000", template="dfr_compare")
    with pytest.raises(Refusal, match="several loads"):
        fill("batch,stress,cycles\nA,100,1000\nA,110,2000\nB,100,3000", template="dfr_compare")


TABLES = {
    "dfr_single": "id,max stress,R,cycles,status\nA1,120.5,0.1,151000,failed\nA2,120.5,0.1,188000,runout",
    "dfr_two_point": "max stress,cycles\n500.5,29898\n370,214969",
    "dfr_compare": "group,max stress,cycles\n1,120.5,151000\n2,130,188000",
    "sn_curve": "max stress,cycles\n500.5,29898\n370,214969",
    "detail_life": "max stress,min stress,cycles\n130,-20.5,1\n100,60,8",
    "detail_table": "detail,scale,base DFR,A\nD1,1.1,121,0.95\nD2,0.9,110,1",
    "dfr_strength": "max stress,cycles\n120.5,151000\n120.5,188000",
    "eifs": "specimen,stress,flight hours,a\nM1,120.5,2000,0.5\nM1,120.5,4000,0.75",
}


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_reads_its_table_saved_in_other_ways(fill, template, tmp_path):
    text = TABLES[template]
    header, body = text.split("\n", 1)
    expected = fill(text, template=template).entries
    assert any(isinstance(cells, list) and cells for cells in expected.values())
    for other in (
        text.encode("utf-16"),
        f"Café, 23 °C\n\n{text}\n\n".encode("cp1252"),
        f"试验记录\n{text}".encode("gbk"),
        text.replace(",", ";").replace(".", ","),
        text.replace(",", "\t").replace("\n", "\r\n\r\n"),
        f"{header.upper()}\n{body}",
    ):
        assert fill(other, template=template).entries == expected
    book = openpyxl.Workbook()
    for row in [["Test log"], [], *csv.reader(io.StringIO(text))]:
        book.active.append(
            [None, *(float(cell) if cell[-1].isdigit() and not cell[0].isalpha() else cell for cell in row)]
        )
    book.save(tmp_path / "data.xlsx")
    assert imported(template, [tmp_path / "data.xlsx"]).entries == expected


# tests/cli/test_new.py calculates the other two.
@pytest.mark.parametrize("template", sorted(TEMPLATES.keys() - {"eifs", "detail_life"}))
@pytest.mark.slow
def test_every_template_calculates_its_import_and_the_doubts_of_it(fill, template, tmp_path):
    text = TABLES[template]
    filling = fill("cycles\n151000" if template == "dfr_single" else text, template=template, example=True)
    calculation = write_filled(template, tmp_path / "out.xlsx", filling)
    assert {problem.cell for problem in calculation.problems} <= {"xlf_problem"}
    names = {name for finding in filling.findings for name in re.findall(r"[a-z_]+\d?(?==)", finding.test)}
    assert all(isinstance(calculation.named(name), float) for name in names)


@settings(max_examples=5)
@given(
    st.sampled_from(["dfr_single", "dfr_strength"]),
    st.integers(0, 2),
    st.text("xyz试#=", min_size=2, max_size=5).map("q{}".format),
    st.lists(st.integers(2, 999) | st.text("xyz甲=+@", min_size=1, max_size=4), min_size=5, max_size=5),
)
def test_an_unknown_column_reaches_the_workbook(tmp_path_factory, template, position, header, cells):
    folder = tmp_path_factory.mktemp("unknown")
    rows = [["max stress", "cycles"], *([120, life] for life in LIVES)]
    lines = (
        ",".join(map(str, [*row[:position], cell, *row[position:]]))
        for row, cell in zip(rows, [header, *cells], strict=True)
    )
    (folder / "data.csv").write_text("\n".join(lines), encoding="utf-8")
    TEMPLATES[template].write(folder / "out.xlsx", imported(template, [folder / "data.csv"]), "en")
    book = openpyxl.load_workbook(folder / "out.xlsx", read_only=True)
    columns = list(zip(*book.worksheets[0].iter_rows(min_row=6, max_row=11, values_only=True), strict=True))
    book.close()
    assert (header, *cells) in columns and ("Specimen", *[None] * 5) in columns
    assert any(list(column[1:]) == LIVES for column in columns)


def test_like_doubts_become_one(fill):
    names = [f"element {number}" for number in range(21)]
    rows = [f"120,0.1,{life}," + ",".join(f"0.{life % 7}{n}" for n in range(21)) for life in LIVES]
    [finding] = fill("\n".join([f"max stress,R,cycles,{','.join(names)}", *rows])).findings
    assert 'D ("element 0"), E ("element 1")' in finding.words.en
    assert len(fill("max load,min load,cycles\n120,12,1000").findings) == 1
    assert (
        len(fill("stress,R,cycles,remarks,end\n120,0,1000,intact,stopped\n120,0,2000,,stopped").findings) == 1
    )


def test_a_doubt_that_two_groups_share_stands_while_it_holds_for_either(fill):
    [finding] = fill(TABLES["dfr_compare"], template="dfr_compare").findings
    assert finding.test == "OR(ratio_1=0.06,ratio_2=0.06)"


def test_a_remark_does_not_question_a_status_that_is_stated(fill):
    text = "stress,R,cycles,status,remarks\n120,0,1000,failed,no fretting\n120,0,2000,{},moved to rig 2"
    assert not fill(text.format("failed")).findings
    assert "count as failed: 3." in doubts(fill(text.format("")))


@pytest.mark.parametrize(("header", "doubted"), [("repeats", True), ("frequency", False)])
def test_one_value_throughout_a_spectrum_may_be_a_factor(fill, header, doubted):
    text = f"s_max,s_min,cycles,{header}\n130,0,1,10\n100,60,8,10"
    assert bool(fill(text, template="detail_life").findings) == doubted


def test_two_point_heeds_a_ratio_in_a_title(fill):
    for title in ("Tests at R = 0.1", "R = -1", "Charge 7; R=0,1"):
        with pytest.raises(Refusal, match=r"title or a footnote says R = (0.1|-1), "):
            fill(f'"{title}"\n{TABLES["dfr_two_point"]}', template="dfr_two_point")
    assert fill(f"R = 0.06\n{TABLES['dfr_two_point']}", template="dfr_two_point").entries["in_s_max_2"] == 370


@pytest.mark.parametrize(
    ("header", "cells", "options", "statuses"),
    [
        ("status", "F,C", [], "failed,runout"),
        ("status", ",>", [], ",runout"),
        ("censored", ",c", [], ",runout"),
        ("status", "C,S", ["status=status (C=failed)"], "failed,runout"),
        (
            "x",
            "B,did not break,grip",
            ["x=status (b=failed; Did not break=越出, grip=invalid)"],
            "failed,runout,invalid",
        ),
        ("x", "1,2", ["x=状态（1＝越出，2＝断裂）"], "runout,failed"),
        ("x", "X,", ["x=status (X=failed, blank=runout)"], "failed,runout"),
        ("x", "S,F", ["x=status (S=failed, F=runout)"], "failed,runout"),
        ("runout", "0,1", ["runout=status"], "failed,runout"),
        ("censor", "1,0", ["censor=status"], "failed,runout"),
    ],
)
def test_a_labs_own_words_for_a_status(fill, header, cells, options, statuses):
    text = f"cycles,{header}\n" + "".join(f"{n},{c}\n" for n, c in zip(LIVES, cells.split(","), strict=False))
    assert fill(text, *options).entries["in_failed"] == [status or None for status in statuses.split(",")]


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        ("C,S", [], r"\(C=[?]\)"),
        ("F,C,S", [], r"\(C=[?]\)"),
        ("C,", [], r"\(C=[?]\)"),
        ("X,", ["status=status (X=failed)"], r"\(X=[?], blank=[?]\)"),
        ("X,1", ["status=status (X=failed)"], r"\(X=[?], 1=[?]\)"),
        ("X,F", ["status=status (X=maybe)"], '"maybe" is not a status'),
    ],
)
def test_a_status_is_never_guessed(fill, cells, options, words):
    text = "cycles,status\n" + "".join(f"{n},{c}\n" for n, c in zip(LIVES, cells.split(","), strict=False))
    with pytest.raises(Refusal, match=words) as refused:
        fill(text, *options)
    assert "=ignore" not in refused.value.text.en


@pytest.mark.parametrize(
    "text", ["300 31200\n240 121000", "Lap joints\n300\t31200\n240\t121000", "300;31200;a;b\n240;121000;c;d"]
)
def test_a_table_with_no_header_is_named_by_its_letters(fill, text):
    entries = fill(text, "A=max stress", "B=cycles", template="sn_curve").entries
    assert (entries["in_stresses"], entries["in_lives"]) == ([300, 240], [31200, 121000])


def test_with_no_header_no_row_is_lost_and_no_life_is_cut_in_two(fill):
    with pytest.raises(Refusal, match=r"Line 1.*3OO"):
        fill("3OO 31200\n240 121000\n240 150300", "A=max stress", "B=cycles")
    with pytest.raises(Refusal, match="one number or several"):
        fill("151,000\n188,000\n214,000", "A=life")
    for text in ("151 000\n188 000\n214 000", "x\n151,000\n188,000\n214,000"):
        assert fill(text, "A=life").entries["in_lives"] == LIVES[:3]


def test_with_two_files_an_option_need_fit_only_one(tmp_path):
    paths = [tmp_path / "details.csv", tmp_path / "loads.csv"]
    paths[0].write_text("scale,x\n1.1,121")
    paths[1].write_text("time,root,tip\n0,10,5\n1,180,90")
    for order in (paths, paths[::-1]):
        entries = imported("detail_table", order, ["x=base DFR", "B=history"]).entries
        assert (entries["in_bases"], entries["in_s_max"]) == ([121], [180])
    with pytest.raises(Refusal, match='names "y"'):
        imported("detail_table", paths[::-1], ["x=base DFR", "B=history", "y=ignore"])


def test_readings_need_a_stress_from_their_first_row_or_none(fill):
    text = "specimen,stress,t,a\nM1,,2000,0.5\nM1,{},4000,0.75"
    assert fill(text.format(""), template="eifs").entries["in_stress"] == [None, None]
    with pytest.raises(Refusal, match=r"Line 2.*stress.* is blank"):
        fill(text.format(120), template="eifs")


def test_more_than_two_loads_must_agree_to_a_hundredth(fill):
    text = "max stress,R,min stress,cycles\n100,0.5,{},1000"
    assert fill(text.format(50.9)).entries["in_ratio"] == 0.5
    with pytest.raises(Refusal, match="does not agree"):
        fill(text.format(51.1))


def test_a_ratio_stands_for_blank_rows_only_if_it_is_the_only_one(fill):
    text = "max stress,R,cycles\n120,0.1,1000\n120,{},2000\n120,,4000"
    assert fill(text.format(0.1)).entries["in_ratio"] == 0.1
    with pytest.raises(Refusal, match=r"Line 4.*incomplete"):
        fill(text.format(0.5))
    assert fill("max stress,R,cycles\n120,0.1,1000\n120,0.5,2000").entries["in_ratios"] == [0.1, 0.5]


def test_a_group_is_named_once_above_its_rows(fill):
    entries = fill("batch,cycles\nA,1000\n,2000\nB,4000\n,8000", template="dfr_compare").entries
    assert (entries["in_lives_1"], entries["in_lives_2"]) == ([1000, 2000], [4000, 8000])


def test_a_last_life_that_equals_the_sum_of_the_others_is_doubted(fill):
    assert "equals the total" in doubts(fill("cycles\n151000\n188000\n339000"))
