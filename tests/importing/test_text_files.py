"""CSV files as labs write them. All data are synthetic."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xl_fatigue.importing.filling import imported
from xl_fatigue.importing.reader import read_entries
from xl_fatigue.importing.vocabulary.layouts import LAYOUTS
from xl_fatigue.text import Refusal

LOG = "id,stress,cycles,status\n007,105.5,229846,failed\nA2,105.5,1300000,runout\nA3,110,198765,\n"
COLUMNS = {
    "id": ["007", "A2", "A3"],
    "stress": [105.5, 105.5, 110],
    "cycles": [229846, 1300000, 198765],
    "status": ["failed", "runout", None],
}
BODY = LOG.split("\n", 1)[1]
CHINESE = "试件编号,最大应力σmax/MPa,疲劳寿命 N（次）,状态\n" + BODY.replace("failed", "断裂")
SEMICOLONS = LOG.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, template="dfr_single"):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_entries(LAYOUTS[template], path)

    return read


def notes(entries):
    return " ".join(note.en for note in entries.notes)


def test_a_plain_file_needs_no_note(read):
    entries = read(LOG)
    assert (entries.columns, entries.notes) == (COLUMNS, [])
    assert {type(life) for life in entries.columns["cycles"]} == {float}


@pytest.mark.parametrize(
    "content",
    [
        *(CHINESE.encode(name) for name in ("utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be")),
        # These four bytes of GBK are valid UTF-8 too.
        LOG.replace("status", "状态").encode("gbk"),
        *(LOG.replace(",", separator) for separator in ("\t", ";", "|", "，", ", ")),
        LOG.replace("198765,", "198765,-").replace(",", "   "),
        LOG.replace("\n", "\r"),
        LOG.replace("\n", ",\r\n") + ",,,,\r\n",
        LOG.replace("\nA2", "\n  \nA2").upper(),
        "\n".join(",".join(reversed(line.split(","))) for line in LOG.splitlines()),
        "sep=;\n" + SEMICOLONS,
        SEMICOLONS.replace("229846", "229.846").replace("1300000", "1.300.000"),
        LOG.replace("229846", '"229,846"').replace("1300000", "130万").replace("110", "１１０ MPa"),
        LOG.replace("1300000,runout", ">1.3×10⁶,"),
        "Life, lap joints\nStress:,105.5\n目标寿命 10 万次\n\n" + LOG,
        "Fatigue life (Al)\n" + LOG,
        "Specimen,Test,Test,Test\n" + LOG,
        "id,stress,cycles,status\n-,MPa,cycles,-\n" + BODY,
        "编号,应力,寿命,状态\nID,Stress,Life,Status\n,(MPa),(次),\n" + BODY,
        "Specimen No.,Max. stress [N/mm²],Cycles to failure Nf,Result\n" + BODY,
        f"```\n{LOG}```\n",
    ],
)
def test_the_same_table_written_another_way(read, content):
    assert read(content).columns == COLUMNS


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (LOG + "Total,321,1728611,\n", "Line 5: This row was left out, as it is a total"),
        (LOG + "平均寿命,,576204,\n", "平均寿命"),
        (LOG + ",Mean,576204,\n", "Mean"),
        (LOG.replace("A3", "N95/95,,89799,\nA3"), "N95/95"),
        (LOG + "\n试验：,,审核：,\n", "Line 6: This row was left out"),
        (LOG + "A4,,,\nA5,,,\n", '"A5"'),
        ("Lap joints\n" + LOG, 'Line 1: This text stands above the table: "Lap joints"'),
        (LOG.replace("status", "status,rig").replace("failed", "failed,2"), 'but are not used: E ("rig")'),
        (CHINESE.encode("gbk"), "GBK"),
    ],
)
def test_what_is_left_out_or_assumed_is_said(read, content, note):
    entries = read(content)
    assert entries.columns == COLUMNS
    assert note in notes(entries)


@pytest.mark.parametrize(
    ("header", "cycles"),
    [
        ("kilocycles", 22_980),
        ("Life (kcycles)", 22_980),
        ("N/10³", 22_980),
        ("cycles x1000", 22_980),
        ("Life in thousands of cycles", 22_980),
        ("寿命/千次", 22_980),
        ("寿命（万次）", 229_800),
        ("循环次数(单位:万)", 229_800),
        ("寿命 Life (×10^4 cycles)", 229_800),
        ("寿命\n万次", 229_800),
        ("cycles\n×10⁴", 229_800),
        ("megacycles", 22_980_000),
    ],
)
def test_a_multiple_of_cycles_is_converted_openly(read, header, cycles):
    entries = read(f"{header}\n22.98\n")
    assert entries.columns == {"cycles": [cycles]}
    assert "was multiplied by" in notes(entries)


@pytest.mark.parametrize("header", ["crack_in", "a (in.)", "Crack length, inches", "裂纹长度/英寸"])
def test_inches_and_ksi_are_converted_openly(read, header):
    entries = read(f'specimen,stress_ksi,t,"{header}"\n1,10,5,0.9\n', "eifs")
    # NIST SP 811: 1 ksi = 6.894757 MPa.
    assert entries.columns == {"specimen": ["1"], "stress": [pytest.approx(68.94757)], "t": [5], "a": [22.86]}
    assert notes(entries).count("was multiplied by") == 2


@pytest.mark.parametrize(
    ("content", "cycles"),
    [
        ("cycles\n229,846\n1,300,000\n", [229846, 1300000]),
        ("寿命\n23万\n>50万\n", [230000, 500000]),
        ("stress;kilocycles\n105,5;229,846\n", [229846]),
        ("kilocycles\n229.846\n", [229846]),
        ("cycles,cracked?\n1000,N\n2000,Y\n", [1000, 2000]),
        ("序号,试件编号,n,寿命\n1,A,1,1000\n", [1000]),
        ("id,cycles,status\nA1,,running\nA2,,\nA3,5000,\n", [None, None, 5000]),
        ("cycles,frequency,R\n1000,10,0.1\n2000,10,0.10\n", [1000, 2000]),
        ("id,cycles,remarks\nA1,1000,average\nMAX-2,2000,\n", [1000, 2000]),
    ],
)
def test_lives(read, content, cycles):
    assert read(content).columns["cycles"] == cycles


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("failed", "1", "0"),
        ("status (1=failed; 0=runout)", "1", "0"),
        ("status", "TRUE", "FALSE"),
        ("是否断裂", "是", "否"),
        ("Runout?", "no", "yes"),
        ("censored", "0", "1"),
        ("是否越出", "否", "是"),
        ("试验结果", "破坏", "未断"),
    ],
)
def test_a_flag_means_what_its_header_asks(read, header, failed, survived):
    assert read(f"cycles,{header}\n1000,{failed}\n2000,{survived}\n").columns["status"] == [
        "failed",
        "runout",
    ]


@pytest.mark.parametrize(
    "content",
    [
        "specimen  stress, MPa  R  cycles\nA1  150  0.06  355,183\nA2  150  0.06  255,100",
        "cycles    stress,MPa\n355,183   150\n255,100   150",
        "最大应力, MPa   循环次数\n150   355,183\n150   255,100",
        # Here the commas do separate the columns.
        "specimen id,stress,cycles\nCoupon 101,150,355183\nCoupon 102,150,255100",
        "id,  stress,  cycles\nA1,  150,  355183\nA2,  150,  255100",
        "id  ,stress  ,cycles\nA1  ,150     ,355183\nA2  ,150     ,255100",
    ],
)
def test_commas_in_a_header_and_in_every_life_need_not_separate(read, content):
    columns = read(content).columns
    assert (columns["stress"], columns["cycles"]) == ([150, 150], [355183, 255100])


def test_a_marked_life_makes_a_status_column(read):
    assert read("cycles\n1000\n>500000\n").columns == {"cycles": [1000, 500000], "status": [None, "runout"]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no data"),
        ("id,cycles\n", "no values"),
        ("229846\n340122\n", 'Line 1: No column is headed "cycles"'),
        ("id,log N\nA,12.3\n", "no likely logarithm"),
        ("id,life (hours)\nA,53\n", '"hours", which is not a unit'),
        ("id,life (×10^-3)\nA,53\n", "is not a unit"),
        ("stress (kN),cycles\n12,53\n", "kN"),
        ("stress (MPa) (ksi),cycles\n12,53\n", "is not a unit"),
        ("stress,cycles\nMPa,hours\n12,53\n", "hours"),
        ("id,cycles\n,furlongs\nA,53\n", "Line 2.*furlongs"),
        ("单位：万次\n编号,寿命\nA,53\n", "Line 1.*万次.*unit of column B"),
        ("Stresses in ksi\nstress,cycles\n12,53\n", "ksi"),
        ("id,cycles\nA,53\nNote: lives are in kilocycles\n", "Line 3.*kilocycles"),
        ("Amplitude,Result\nstress,cycles\n12,53\n", "Amplitude"),
        ("寿命(万次)\n23万\n", "unit of its own"),
        ("cycles,life\n1,2\n", "could both be the cycles"),
        ("id,cycles\nA,229.846\n", "Line 2.*229.846.*ambiguous"),
        ("stress;cycles\n105,5;229,846\n", "ambiguous"),
        ('stress,cycles\n"134,676",1000\n', "134,676.*ambiguous"),
        ("id,cycles\nA,229,846\n", "Line 2: .* has 3 fields"),
        ("id,cycles,remarks\nA,229,846,\n", "Line 2: .* has 4 fields"),
        ("id stress cycles\nA 105 1000\nB 2000\n", "Line 3: .* has 2 fields"),
        ('id,cycles,remarks\nA,1000,"open\nB,2000,\n', "Line 2: A quotation mark"),
        ('id,cycles,remarks\nA,1000,"\nB,2000,"\nC,3000,\n', "Line 2: A quotation mark"),
        (LOG.replace("198765", "19B765"), "Line 4.*19B765.*not a number"),
        (LOG.replace("229846", "n/a"), "Line 2.*n/a"),
        (LOG.replace("198765", "NaN"), "Line 4.*NaN"),
        ("cycles\n1000\n#DIV/0!\n", "Line 3.*error value"),
        (LOG.replace("229846", ">229846"), "Line 2.*status says that the specimen failed"),
        (LOG.replace("runout", "maybe"), "Line 3.*maybe.*not a status"),
        ("cycles,status (0=failed)\n1000,0\n", "is a code"),
        ("cycles,status\n1000,yes\n", "is a code"),
        ("cycles,是否断裂\n1000,√\n2000,\n", "Line 3.*may mean that the specimen did not fail"),
        ("cycles,cens\n1000,1\n2000,0\n", 'is a code.*--column "cens=failed".*--column "cens=runout"'),
        ("id,life,unit\nA,229,kcycles\n", "Line 2.*kcycles.*unit of column B"),
        ("id,life\nA,22.98\n", "not a whole number"),
        ("id,Life to crack,N\nA,1000,1\n", "could both be the cycles"),
        ("id,life\n1,1000\n2,3000\nx̄,2000\n", "Line 4.*may be a total"),
        ("cycles,count\n1000,1\n2000,91\n", "Line 3.*several specimens"),
        ("amplitude (MPa),cycles\n60,1000\n", 'alone does not give.*amplitude stress R=[?]"'),
        ("max stress,min stress,R,cycles\n120,60,0.1,1000\n", "Line 2.*min stress.*does not agree"),
        ("max stress,min stress,cycles\n60,120,1000\n", "Line 2.*maximum of 60 and a minimum of 120"),
        ("max stress,min stress,cycles\n120,60,1000\n120,,2000\n", "Line 3.*blank or incomplete"),
        (LOG + "\n" + LOG, "Line 6: Another table"),
        ("cycles\n1000\n\n" + LOG, "Line 1: Another table"),
        (LOG.replace("A3", "Runouts below\nA3"), "Line 4.*between the rows"),
        (LOG + ",,576203.7,\n", "Line 5.*may be a total"),
        (LOG + "Mean of three,,576204,\n", "Line 5.*may be a total"),
        ("cycles\n" + "1000\n" * 2001, "2001 entries.*holds 2000"),
        ("cycles\n" + "1000\n" * 22000, "too large"),
        ("cycles,remarks\n1000,折れずに終了ｱ\n".encode("shift_jis"), "Line 2.*not in UTF-8"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(tmp_path, content, message):
    (tmp_path / "data.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(Refusal) as refused:
        imported("dfr_single", [tmp_path / "data.csv"])
    assert re.search(message, refused.value.text.en), refused.value.text.en
    assert refused.value.text.en.startswith("data.csv") and "\n" not in "".join(refused.value.text)


def test_two_point_needs_a_stress_on_every_row(read):
    with pytest.raises(Refusal, match='No column is headed "max stress"'):
        read("cycles\n1000\n", "dfr_two_point")
    with pytest.raises(Refusal, match=r"Line 3.*is blank"):
        read("stress,cycles\n500,1000\n,2000\n", "dfr_two_point")


@pytest.mark.parametrize(
    "header",
    ["label,s_max,s_min,cycles", "工况,最大应力(MPa),最小应力(MPa),每次飞行次数", "Load case,σmax,σmin,n"],
)
def test_a_spectrum(read, header):
    entries = read(f"{header}\nMean gust,130,-20,0.5\nMax,100,60,8\n合计,,,8.5\n", "detail_life")
    assert entries.columns == {
        "label": ["Mean gust", "Max"],
        "s_max": [130, 100],
        "s_min": [-20, 60],
        "cycles": [0.5, 8],
    }


@pytest.mark.parametrize(
    ("row", "message"),
    [("130;;5\n130;0;5", "is blank"), ("130;0;>5", "not a number"), ("130;0;1,500", "ambiguous")],
)
def test_a_faulty_spectrum(read, row, message):
    with pytest.raises(Refusal, match=f"Line 2.*{message}"):
        read(f"s_max;s_min;cycles\n{row}\n", "detail_life")


def test_specimen_and_stress_fill_down(read):
    entries = read("试件,应力,飞行小时,裂纹长度\nM1,120,2000,0.5\n,,4000,\nM2,,,\n,,3000,1.250\n", "eifs")
    assert entries.columns == {
        "specimen": ["M1", "M1", "M2", "M2"],
        "stress": [120] * 4,
        "t": [2000, 4000, None, 3000],
        "a": [0.5, None, None, 1.25],
    }
    assert 'no value for "a": 3, 4' in notes(entries) and "keeps its unit of time" in notes(entries)
    with pytest.raises(Refusal, match=r"Line 2.*is blank"):
        read("specimen,stress,t,a\n,120,2000,0.5\n", "eifs")


def test_a_time_may_repeat_the_unit_of_its_header_but_no_other(read):
    assert read("specimen,stress,t (h),a\nM1,120,2000 h,0.5\n", "eifs").columns["t"] == [2000]
    with pytest.raises(Refusal, match="2000 min"):
        read("specimen,stress,t (h),a\nM1,120,2000 min,0.5\n", "eifs")


def test_a_missing_file(tmp_path):
    with pytest.raises(Refusal, match="cannot be read"):
        imported("eifs", [tmp_path / "none.csv"])


NAMES = ["id", "cycles", "stress", "status", "t", "a", "s_max", "specimen", "万次", "mean", "runout"]
CELLS = st.sampled_from([*NAMES, "0", "1", "2.5", "1,500", ">9", "1e999", "-", "²", "", '"'])
HEADERS = {"dfr_single": "id;stress;cycles;status", "detail_life": "s_max;s_min;n", "eifs": "id;stress;t;a"}


@settings(max_examples=60)
@given(
    st.sampled_from(sorted(HEADERS)), st.lists(st.lists(CELLS | st.text(max_size=3), max_size=4), max_size=5)
)
def test_any_text_is_read_or_refused(tmp_path_factory, template, rows):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes("\n".join([HEADERS[template], *map(";".join, rows)]).encode())
    try:
        columns = read_entries(LAYOUTS[template], path).columns
    except Refusal as refusal:
        assert len(refusal.text.en.splitlines()) == 1
    else:
        assert len({len(column) for column in columns.values()}) == 1
