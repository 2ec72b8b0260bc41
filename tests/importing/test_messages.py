"""What the import says, and that the options which it prints lead to the right result. Data are synthetic."""

import importlib
import pkgutil
import re
import string

import openpyxl
import pytest
from click.testing import CliRunner

from tests.workbooks.typing_in import Typed
from xl_fatigue import importing
from xl_fatigue.cli import commands
from xl_fatigue.hosts.excel.bridge.workbooks import import_file
from xl_fatigue.importing.filling import imported
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.parts.log_slips import TELLING_REMARK

MESSAGES = {
    f"{module.name.rpartition('.')[2]}.{name}": value
    for module in pkgutil.walk_packages(importing.__path__, "xl_fatigue.importing.")
    for name, value in vars(importlib.import_module(module.name)).items()
    if isinstance(value, Text)
}
TWO_FAILED = {"in_failed": ["failed", "failed", "runout"]}
ROOT_COUNTED = {"in_s_max": [180], "in_s_min": [10]}
KSI = 6.894757
COUNTING = "cycles,Smax,Smin\n1,150,0\n2,90,60\n3,80,70"

# The message, the template, the file, which printed options apply, what the user fills in, and the entries.
FOLLOWED = [
    ("by_names._NO_COLUMN", "dfr_single", "id,Nx\nA,1000", [0], ["Nx"], {"in_lives": [1000]}),
    ("by_names._NO_COLUMN", "sn_curve", "Sx (ksi),cycles\n10,1000", [0], ["A"], {"in_s_max": 10 * KSI}),
    ("finding._OR_HISTORY", "detail_life", "cycle,root\n1,10\n1,180", [1], ["root"], ROOT_COUNTED),
    ("table._TWO_COLUMNS", "dfr_single", "cycles,kilocycles\n1000,2", [0], [], {"in_lives": [1000]}),
    ("table._TWO_COLUMNS", "dfr_single", "cycles,kilocycles\n1000,2", [1], [], {"in_lives": [2000]}),
    ("table._TWO_COLUMNS", "dfr_single", "life,life\n1000,2000", [1], [], {"in_lives": [2000]}),
    ("table._TWO_COLUMNS", "dfr_single", "life,state,runout\n10,a,0\n20,a,0\n40,a,1", [1], [], TWO_FAILED),
    ("tabular._UNKNOWN_UNIT", "dfr_single", "life (first crack)\n1000", [0], [], {"in_lives": [1000]}),
    ("tabular._UNKNOWN_UNIT", "sn_curve", "stress (net ksi),life\n10,1000", [0], [], {"in_s_max": 10 * KSI}),
    (
        "surroundings._UNIT_ELSEWHERE",
        "dfr_single",
        "单位：万次\n编号,寿命\nA,53",
        [0],
        [],
        {"in_lives": [530_000]},
    ),
    (
        "surroundings._UNIT_ELSEWHERE",
        "dfr_single",
        "Test 2 (×10³)\nid,life\nA,53",
        [0],
        [],
        {"in_lives": [53_000]},
    ),
    (
        "surroundings._UNIT_ELSEWHERE",
        "dfr_single",
        "Plan in kilocycles\nid,life\nA,53",
        [1],
        [],
        {"in_lives": [53]},
    ),
    (
        "surroundings._UNIT_ELSEWHERE",
        "sn_curve",
        "Oil in psi\nstress,life\n120,53",
        [1],
        [],
        {"in_s_max": 120},
    ),
    ("surroundings._QUALIFIED", "sn_curve", "Log,Result\nstress,cycles\n120,53", [0], [], {"in_s_max": 120}),
    ("numbers._FRACTION", "dfr_single", "id,life\nA,22.98", [0], [], {"in_lives": [22_980]}),
    ("numbers._FRACTION", "dfr_single", "id,life\nA,22.98", [1], [], {"in_lives": [229_800]}),
    ("numbers._FRACTION", "dfr_single", "id,life\nA,4.5", [2], [], {"in_lives": [31_623]}),
    ("choosing._COUNTER_OR_COUNTS", "detail_life", COUNTING, [0], [], {"in_cycles": [1, 1, 1]}),
    ("choosing._COUNTER_OR_COUNTS", "detail_life", COUNTING, [1], [], {"in_cycles": [1, 2, 3]}),
    ("by_names._NO_COLUMN", "dfr_single", "id,Rig 2 reversals\nA,1000", [0], ["B"], {"in_lives": [500]}),
    ("by_names._NO_COLUMN", "dfr_single", "id,Rig 2 lg(N)\nA,5", [0], ["B"], {"in_lives": [100_000]}),
    ("tabular._UNKNOWN_UNIT", "dfr_single", "2Nf (first crack)\n1000", [0], [], {"in_lives": [500]}),
    ("tabular._UNKNOWN_UNIT", "dfr_single", "lgN (first crack)\n5", [0], [], {"in_lives": [100_000]}),
    ("numbers._FRACTION", "dfr_single", "2Nf\n200.5", [0], [], {"in_lives": [100_250]}),
    ("by_names._NO_COLUMN", "eifs", "specimen,lg N,a\nM1,4,0.5", [0], ["B"], {"in_t": [10_000]}),
    (
        "surroundings._UNIT_ELSEWHERE",
        "detail_life",
        "from (ksi),to,n\n1,9,4",
        [0],
        [],
        {"in_s_max": [9 * KSI]},
    ),
    ("statuses._CODES", "dfr_single", "life,censor\n10,1\n20,1\n40,0", [0], [], TWO_FAILED),
    ("statuses._CODES", "dfr_single", "life,censor\n10,0\n20,0\n40,1", [1], [], TWO_FAILED),
    ("statuses._SAY", "dfr_single", "life,status\n10,B\n20,F\n40,X", [0], ["failed", "runout"], TWO_FAILED),
    ("statuses._SAY", "dfr_single", "life,是否断裂\n10,√\n20,√\n40,", [0], ["破坏", "越出"], TWO_FAILED),
    (
        "statuses._SAY",
        "dfr_single",
        'life;result\n10;"a=2, ""cracked"" (left)"\n20;1\n40;ok.',
        [0],
        ["failed", "failed", "runout"],
        TWO_FAILED,
    ),
    (
        "statuses._MEASURED",
        "dfr_single",
        "life,result\n" + "".join(f"1000,{k}.5\n" for k in range(6)),
        [0],
        [],
        {"in_lives": [1000] * 6},
    ),
    ("surroundings._GROUPED", "dfr_single", "life,count\n1000,2", [0], [], {"in_lives": [1000, 1000]}),
    ("surroundings._GROUPED", "dfr_single", "life,count\n1000,2", [1], [], {"in_lives": [1000]}),
    ("loads._ONLY_ONE", "sn_curve", "amplitude (ksi),life\n10,1000", [0], ["0"], {"in_s_max": 20 * KSI}),
    ("loads._ONLY_ONE", "detail_life", "Smax,cycles\n100,8", [0], ["0,5"], {"in_s_min": [50]}),
    (
        "loads._CLASSES",
        "detail_life",
        "Long range\nfrom (ksi),to (ksi),n\n9,1,4",
        [0],
        [],
        {"in_s_max": [9 * KSI]},
    ),
    ("loads._DISAGREE", "sn_curve", "Smax,Smin,R,life\n120,60,0.1,1000", [0], [], {"in_ratio": 0.1}),
    ("filling._NO_GROUPS", "dfr_compare", "x,life\n1,1000\n2,2000", [0], ["x"], {"in_lives_2": [2000]}),
    ("filling._NO_GROUPS", "dfr_compare", "life,y\n1000,2000", [1, 2], ["A", "y"], {"in_lives_2": [2000]}),
    ("history._OPTION", "detail_life", "# t tip root\n0 5 10\n1 90 180", [1], [], ROOT_COUNTED),
    ("history._OPTION", "detail_life", "t;G;G\ns;MPa;MPa\n0;5;10\n1;90;180", [1], [], ROOT_COUNTED),
    ("history._NO_HEADER", "detail_life", "0 10\n1 180\n2 10", [1], [], ROOT_COUNTED),
]


def printed(words):
    return re.findall(r'--column "([^"]*)"', words)


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(("message", "template", "text", "chosen", "filled", "expected"), FOLLOWED)
def test_the_printed_option_leads_to_the_right_result(
    fill, language, message, template, text, chosen, filled, expected
):
    with pytest.raises(Refusal) as refused:
        fill(text, template=template)
    assert max(re.split("{.*?}", MESSAGES[message].en), key=len) in refused.value.text.en
    options, answers = printed(getattr(refused.value.text, language)), iter(filled)
    options = [re.sub(r"HEADER|表头|\?", lambda _: next(answers), options[number]) for number in chosen]
    entries = fill(text, *options, template=template).entries
    for name, value in expected.items():
        assert entries[name] == pytest.approx(value)


def test_every_message_that_prints_an_option_is_followed():
    printing = {name for name, message in MESSAGES.items() if printed(message.en)}
    # These quote the user's own option.
    quoting = {"told._NO_MEANING", "told._UNFINISHED", "told._NO_STATUS"}
    assert printing - quoting == {case[0] for case in FOLLOWED}


def test_a_second_option_for_a_column_keeps_the_unit_of_the_first(fill):
    text, first = "y,life\n10,1000", "y=amplitude (ksi)"
    with pytest.raises(Refusal) as refused:
        fill(text, first)
    [second] = printed(refused.value.text.en)
    with pytest.raises(Refusal, match="Replace each question mark"):
        fill(text, first, second)
    assert fill(text, first, second.replace("?", "-1")).entries["in_s_max"] == pytest.approx(10 * KSI)


@pytest.mark.parametrize(
    "header", ["life (hours)", "life (×10^-3)", "stress (kN),life", "stress (×10 MPa),life"]
)
def test_no_option_is_printed_that_would_drop_a_unit(fill, header):
    with pytest.raises(Refusal, match="Convert the values") as refused:
        fill(f"{header}\n" + ",".join(["53"] * len(header.split(","))))
    assert not printed(refused.value.text.en)


def test_the_printed_sheet_leads_to_the_right_history(tmp_path):
    book = openpyxl.Workbook()
    for name, peak in (("tip", 90), ("root", 180)):
        sheet = book.create_sheet(name)
        for cell in ("stress", 10, peak):
            sheet.append([cell])
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(Refusal) as refused:
        imported("detail_life", [tmp_path / "loads.xlsx"])
    sheets = re.findall(r'--sheet "(.*?)"', refused.value.text.en)
    peaks = [
        imported("detail_life", [tmp_path / "loads.xlsx"], sheet=one).entries["in_s_max"] for one in sheets
    ]
    assert peaks == [[90], [180]]


@pytest.mark.parametrize(
    ("language", "columns", "first_row"),
    [
        ("en", 'C ("R") as the stress ratio', "Coupon 101: 150 MPa, R = 0.06, 181,250 cycles, failed."),
        ("zh", "C 列（“R”）作为应力比", "Coupon 101：150 MPa、R = 0.06、181,250 次、破坏。"),
    ],
)
def test_the_command_and_the_ribbon_say_what_was_read(tmp_path, monkeypatch, language, columns, first_row):
    monkeypatch.setenv("XL_FATIGUE_LANG", language)
    # Each title makes a note, and these are more than the ribbon's message has room for.
    (data := tmp_path / "log.txt").write_text(
        "A title\n" * 20 + "specimen\tstress (MPa)\tR\tcycles\nCoupon 101\t150\t0.06\t181250"
    )
    command = CliRunner().invoke(commands, ["new", "dfr_single", f"{tmp_path}/a.xlsx", "--from", str(data)])
    _, _, ribbon, _ = import_file("dfr_single", f"{tmp_path}/b.xlsx", str(data), "")
    for said in (command.stdout, ribbon):
        assert columns in said and first_row in said


@pytest.mark.parametrize(
    ("header", "remark", "by_workbook"),
    [
        ("remarks", "grip", True),
        ("remarks", "Broke in the GRIP", True),
        ("备注", "试件未断", True),
        ("location", "grip", True),
        ("remarks", "(intact)", False),
        ("remarks", "moved to rig 2", False),
        ("end", "grip", False),
    ],
)
def test_a_remark_raises_its_doubt_once(fill, header, remark, by_workbook):
    filling = fill(
        f"stress,R,cycles,{header}\n120,0,151300,\n120,0,188700,\n120,0,214100,{remark}", example=True
    )
    typed = Typed("dfr_single", {name.removeprefix("in_"): cell for name, cell in filling.entries.items()})
    assert (TELLING_REMARK.name in typed.doubts, len(filling.findings)) == (by_workbook, 1 - by_workbook)


def test_both_languages_have_the_same_placeholders_figures_and_options():
    def parts(words):
        fields = {field[1:3] for field in string.Formatter().parse(words) if field[1]}
        return fields, set(re.findall(r"\d+(?:\.\d+)?|MPa|\w+_\w+", words, re.A)), words.count("--")

    assert len(MESSAGES) > 80
    assert [name for name, message in MESSAGES.items() if parts(message.en) != parts(message.zh)] == []
