"""One table in every form, and the ways to write lives and readings. Data are synthetic, but Virkler's."""

import csv
import io
import math
import re

import pytest
import xlsxwriter
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.published import public_path
from xl_fatigue.importing.filling import imported
from xl_fatigue.text import Refusal

SEPARATORS = ["\t", ",", ";", "|", "，", "；", " "]
HEADERS = {
    "ids": ["specimen", "Specimen No.", "试件编号"],
    "s_max": ["stress (MPa)", "max stress, MPa", "Max. stress [N/mm2]", "最大应力/MPa"],
    "ratio": ["R", "stress ratio"],
    "lives": ["cycles", "Cycles to failure", "life; cycles", "寿命（次）"],
    "remarks": ["remarks", "notes, rig 2", "remarks (a; b | 3)", "备注"],
}
NAMES = ["Coupon {}", "{}", "L{},a", "lot 7; no {}", "2 | {}", "试件 {}", "{} 250"]
WORDS = ["crack", "hole 2", "3", "0.5", "1,5", "mm", "孔边", *SEPARATORS[1:]]
REMARKS = st.lists(st.sampled_from(WORDS), min_size=1, max_size=5).map(lambda words: " ".join(["at", *words]))


def forms(rows, folder):
    for number, separator in enumerate(SEPARATORS):
        csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
        (path := folder / f"{number}.txt").write_bytes(text.getvalue().encode())
        yield path
    with xlsxwriter.Workbook(path := folder / "table.xlsx") as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
    yield path


@settings(max_examples=120)
@given(
    headers=st.fixed_dictionaries({key: st.sampled_from(names) for key, names in HEADERS.items()}),
    order=st.permutations(list(HEADERS)),
    name=st.sampled_from(NAMES),
    stress=st.sampled_from([150, 120.5]),
    remarks=st.lists(REMARKS.map(str.strip), min_size=1, max_size=6),
    thousands=st.sampled_from(["", " ", ","]),
)
@example({key: names[0] for key, names in HEADERS.items()}, list(HEADERS), NAMES[0], 150, ["at 3"] * 5, " ")
def test_one_table_written_with_every_separator(
    tmp_path_factory, headers, order, name, stress, remarks, thousands
):
    count = len(remarks)
    lives = [181_250, 243_870, 132_940, 305_615, 214_480, 167_333][:count]
    ids = [name.format(101 + 2 * row) for row in range(count)]
    columns = {"ids": ids, "s_max": [stress] * count, "ratio": [0.1] * count, "remarks": remarks}
    columns["lives"] = [f"{life:,}".replace(",", thousands) for life in lives]
    rows = list(zip(*([headers[key], *columns[key]] for key in order), strict=True))
    expected = {"in_ids": ids, "in_s_max": stress, "in_ratio": 0.1, "in_lives": lives, "in_remarks": remarks}
    for path in forms(rows, tmp_path_factory.getbasetemp()):
        assert imported("dfr_single", [path]).entries == expected, path.name


@pytest.mark.parametrize(
    "text",
    [
        "specimen   max stress (MPa)   cycles\nCoupon 101   150   181 250\nCoupon 103   150   243 870",
        "specimen\tstress\tcycles\nCoupon 101\t150\t\t181250\nCoupon 103\t150\t\t243870",
        "id  stress  cycles\nA,1  150  181,250\nA,2  150  243,870\nNote: 2 rigs, 10 Hz",
        "Rig: 3\n\nstress life (cycles)\n150 181,250\n150 243,870\nNote: 2 rigs, 10 Hz",
        "id stress cycles status\n- 150 181,250 failed\nB 150 243,870 failed",
        'stress remarks cycles\n150 "at ; 3 ; x" 181250\n150 "at ; 4 ; x" 243870',
        "stress\tcycles\n150\t181250\n150\t243870\nNote: 2",
    ],
)
def test_columns_that_spaces_line_up(fill, text):
    entries = fill(text).entries
    assert (entries["in_s_max"], entries["in_lives"]) == (150, [181_250, 243_870])


@pytest.mark.parametrize(
    ("header", "value", "options"),
    [
        *((name, 200_000, []) for name in ("2Nf", "2N", "reversals", "life (reversals)", "反向次数")),
        *((name, 5, []) for name in ("lg N", "lgNf", "log10(N)", "log N", "对数寿命", "lg(cycles)")),
        ("ln N", math.log(1e5), []),
        ("lg 2Nf", math.log10(2e5), []),
        ("reversals (x1000)", 200, []),
        ("x", 200_000, ["x=reversals"]),
        ("x", 5, ["x=lg N"]),
        ("Rig 2N", 100_000, ["A=life (cycles)"]),
    ],
)
def test_a_life_as_reversals_or_as_a_logarithm(fill, header, value, options):
    assert fill(f"{header};R\n{value};0", *options).entries["in_lives"] == [100_000]


@pytest.mark.parametrize("other", ["2Nf,362500", "lg N,5.26"])
def test_cycles_are_preferred_to_their_other_forms(fill, other):
    header, value = other.split(",")
    assert fill(f"{header},cycles\n{value},181250").entries["in_lives"] == [181_250]


def test_a_counter_is_no_life(fill):
    assert fill("cycle,N\n1,181250\n2,243870\n3,132940").entries["in_lives"] == [181_250, 243_870, 132_940]
    for options in ([], ["A=cycles"]):
        with pytest.raises(Refusal, match="counts 1, 2, 3"):
            fill("cycle,stress\n1,150\n2,150\n3,150", *options)


@pytest.mark.parametrize("counts", [[1, 2], [1, 2, 4], [1, 2, 3, 40], [2, 3, 4], [3, 2, 1]])
def test_small_counts_are_no_counter(fill, counts):
    text = "Smax,Smin,cycles\n" + "".join(f"100,10,{count}\n" for count in counts)
    assert fill(text, template="detail_life").entries["in_cycles"] == counts


@pytest.mark.parametrize(
    "counts", [[1, 2, 3, 5, 6], [1, 2, 3, 1, 2, 3], [1, 2, 3, 4, 5, 10, 20], [7, 8, 9, 10, 11]]
)
def test_a_counter_may_skip_or_begin_again(fill, counts):
    with pytest.raises(Refusal, match="counts up by one"):
        fill("Smax,Smin,cycle\n" + "".join(f"100,10,{count}\n" for count in counts), template="detail_life")


@pytest.mark.parametrize("ends", ["0,10", "PEK,SHA"])
def test_from_and_to_are_loads_only_where_nothing_else_is(fill, ends):
    entries = fill(f"from,to,Smax,Smin,cycles\n{ends},150,4,10", template="detail_life").entries
    assert (entries["in_s_max"], entries["in_s_min"]) == ([150], [4])


def test_from_and_to_with_no_counts_are_no_history(fill):
    with pytest.raises(Refusal, match='No column is headed "cycles"'):
        fill("from,to\n10,150\n95,20\n3,110", template="detail_life")


@pytest.mark.parametrize(
    "form",
    [
        *(
            f"{title}\n{{}}"
            for title in ("Stress range (MPa)", "Amplitudes,,", "Δσ", "应力幅", "应力范围统计")
        ),
        "{}\nNote: classes of stress range",
    ],
)
@pytest.mark.parametrize("header", ["from,to,cycles", "起点,终点,次数"])
def test_a_histogram_of_ranges_is_refused(fill, form, header):
    with pytest.raises(Refusal, match="classes in a histogram"):
        fill(form.format(f"{header}\n80,100,100\n100,120,10\n120,140,4"), template="detail_life")


@pytest.mark.parametrize(
    ("ends", "doubts"),
    [
        ("80,100 100,120 120,150", 1),
        ("120,150 100,120 80,100", 1),
        ("80,99 100,119 140,159", 1),
        ("80,100 99,120 120,150", 0),
        ("0,100 100,20 20,80", 0),
        ("-40,-10 70,110", 0),
        ("80,100", 0),
    ],
)
@pytest.mark.parametrize("top", ["Variable amplitude test\nfrom,to,cycles", "变幅载荷谱\n起点,终点,次数"])
def test_from_and_to_raise_a_doubt_if_they_look_like_classes(fill, top, ends, doubts):
    findings = fill(top + "".join(f"\n{pair},10" for pair in ends.split()), template="detail_life").findings
    assert ["histogram" in finding.words.en for finding in findings] == [True] * doubts


def test_sorted_lives_are_no_log_of_one_specimen(fill):
    assert not fill(
        "stress,R,cycles\n" + "".join(f"150,0,{n}\n" for n in (132940, 181250, 214480, 305615))
    ).findings


@pytest.mark.parametrize("unit", ["kgf/cm2", "tsi", "furlongs"])
def test_an_unknown_unit_is_refused_in_a_history_as_in_a_table(fill, unit):
    for text in (f"time,stress ({unit})\n0,1\n1,18\n2,2", f"max stress ({unit}),R,cycles\n18,0,10"):
        with pytest.raises(Refusal, match=f"{unit}.*not a unit"):
            fill(text, template="detail_life")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("t,A (mm),B (mm)\n1000,0.5,\n2000,1,0.5\n3000,,1", "AB"),
        ("hours,crack length (cm)\n,A,B\n1000,0.05,\n2000,0.1,0.05\n3000,,0.1", "AB"),
        ("hours,A,B\n1000,0.5 mm,\n2000,1 mm,0.5 mm\n3000,,1 mm", "AB"),
        ("hours,1,2\n1000,0.5,\n2000,1,0.5\n3000,,1", "12"),
        ("a (mm),S1,S2\n0.5,1000,2000\n1,2000,3000", ["S1", "S2"]),
        ("裂纹长度/mm,试件1(千次),试件2(千次),平均\n0.5,1,2,1.5\n1,2,3,2.5", ["试件1", "试件2"]),
    ],
)
def test_readings_side_by_side(fill, text, names):
    assert {
        name: cells for name, cells in fill(text, template="eifs").entries.items() if "unit" not in name
    } == {
        "in_specimen": [names[0], names[0], names[1], names[1]],
        "in_t": [1000, 2000, 2000, 3000],
        "in_a": [0.5, 1, 0.5, 1],
    }


@pytest.mark.parametrize("header", ["a1 (mm),t2,a2 (mm)", "a left (mm),x,a right (mm)", "a (mm),x,2c (mm)"])
def test_other_columns_of_sizes_are_not_taken_for_specimens(fill, header):
    with pytest.raises(Refusal, match="side by side"):
        fill(f"t,{header}\n1000,0.5,1500,0.4\n2000,1,2500,0.9", template="eifs")


SIZES = "\n1000,0.5,0.4,0.6\n2000,1,0.9,1.2"
THREE = "cycles,S1 (mm),S2 (mm),S3 (mm)"


@pytest.mark.parametrize(
    ("top", "doubts"),
    [
        (f",120 MPa,120 MPa,150 MPa\n{THREE}", 1),
        (f"stress (MPa),120,120,150\n{THREE}", 1),
        (f"Tested at 120 and 150 MPa\n{THREE}", 1),
        ("cycles,S1 (mm),S2 (mm),S3 150 MPa (mm)", 1),
        ("应力,120,120,150\n循环次数,试件1(mm),试件2(mm),试件3(mm)", 1),
        ("循环次数,试件1 120MPa(mm),试件2 120MPa(mm),试件3 150MPa(mm)", 1),
        (f",120 MPa,120 MPa,120 MPa\n{THREE}", 0),
        (f"Table 2a: 2A12 at 120 MPa and R = 0.06\n{THREE}", 0),
        ("cycles,S1 120 MPa (mm),S2 120 MPa (mm),S3 120 MPa (mm)", 0),
        ("cycles,1a (mm),2a (mm),3a (mm)", 0),
    ],
)
def test_specimens_side_by_side_raise_a_doubt_if_their_stresses_differ(fill, top, doubts):
    filling = fill(top + SIZES, template="eifs")
    assert ["150" in finding.words.en for finding in filling.findings] == [True] * doubts
    assert any("each specimen's first" in note.en and "每个试件" in note.zh for note in filling.notes)


@pytest.mark.parametrize(
    ("top", "why"),
    [
        ("a (mm),S1 (hours),S2 (cycles),S3 (hours)", "different units of time"),
        ("a (mm),S1 (hours),S2,S3 (blocks)", "different units of time"),
        ("裂纹长度,试件1(小时),试件2(小时),试件3(次)", "different units of time"),
        ("cycles,S1 (mm),S2 (mm),S3 2a (mm)", '"2a"'),
        (f"裂纹长度2a\n{THREE}", '"2a"'),
    ],
)
def test_specimens_side_by_side_must_have_the_same_measure(fill, top, why):
    with pytest.raises(Refusal, match=why):
        fill(top + SIZES, template="eifs")


@pytest.mark.parametrize("names", ["H (cycles),G (cycles),F", "H1 cycles,G1 (次),F1"])
def test_a_specimen_called_h_is_not_in_hours(fill, names):
    assert fill(f"a (mm),{names}{SIZES}", template="eifs").entries["in_time_unit"].en == "cycles"


@pytest.mark.parametrize(
    ("middle", "names"), [("Allowed", "S1, S2"), ("允许值", "S1, S2"), ("Goal", "S1, Goal, S2")]
)
def test_what_was_read_names_every_specimen(fill, middle, names):
    said = fill(f"cycles,S1 (mm),{middle} (mm),S2 (mm){SIZES}", template="eifs").notes[-2]
    assert f"({names})" in said.en and f"（{names}）" in said.zh


def test_virklers_cracks():
    path = public_path("virkler.csv")
    header, *rows = csv.reader(path.read_text().splitlines())
    entries = imported("eifs", [path]).entries
    assert list(zip(entries["in_specimen"], entries["in_t"], entries["in_a"], strict=True)) == [
        (name, float(row[index]), float(row[0])) for index, name in enumerate(header) if index for row in rows
    ]


@pytest.mark.parametrize("constant_memory", [False, True], ids=["shared strings", "inline strings"])
def test_a_superscript_in_a_header(tmp_path, constant_memory):
    with xlsxwriter.Workbook(tmp_path / "data.xlsx", {"constant_memory": constant_memory}) as book:
        sheet, raised = book.add_worksheet(), book.add_format({"font_script": 1})
        sheet.write_rich_string("A1", "N/10", raised, "3")
        sheet.write_rich_string("B1", "stress (N/mm", raised, "2", ")")
        sheet.write_row("A2", [181.25, 150])
    entries = imported("dfr_single", [tmp_path / "data.xlsx"]).entries
    assert (entries["in_lives"], entries["in_s_max"]) == ([181_250], 150)


@pytest.mark.parametrize(
    ("template", "text", "said"),
    [
        (
            "detail_life",
            "to,from,n\n-40,120,1",
            r"to.*end.*from.*start.*maximum 120 MPa, minimum -40 MPa, 1 cycle\.",
        ),
        ("detail_life", "stress (GPa)\n0.01\n0.18", r"column A .* as the load history.*10, 180 MPa"),
        ("detail_table", "name,scale,base DFR\nD1,1.1,121", "D1: scale = 1.1, base DFR 121 MPa"),
        ("eifs", "t,S1 (in),S2 (in)\n9,1,2", r'B \("S1.*crack length of 2 specimens.*S1: t = 9, a = 25.4 mm'),
        ("dfr_single", "2Nf\n>2000", "as the reversals.* 1,000 cycles, runout"),
    ],
)
def test_every_kind_of_file_says_what_was_read(fill, template, text, said):
    assert re.search(said, " ".join(note.en for note in fill(text, template=template).notes[-2:]))
