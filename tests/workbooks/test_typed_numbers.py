"""One list of texts, for the functions' reader and for the templates' formulas."""

from contextlib import nullcontext

import pytest

from tests.published import ROOT
from tests.workbooks.clean import CLEAN
from tests.workbooks.typing_in import Typed
from xl_fatigue.cells.ranges import Range
from xl_fatigue.cells.status import read_status
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.workbooks.catalog import shipped

# Each text with its number, or None if it is refused.
TEXTS = {
    "life": {
        **dict.fromkeys(
            ["230000", " 230000 ", "230,000", "230 000", "230\u00a0000", "２３００００", "230000.0"], 230000
        ),
        **dict.fromkeys(
            ["23万", "23.0万", "23 万", "23万次", "2.3e5", "2.30E+05", "2.3×10^5", "2.3×10⁵"], 230000
        ),
        **dict.fromkeys(
            ["230000 cycles", "230000次", ">230000", ">2.3e5", "≥ 230,000", "230000+", "＞23万"], 230000
        ),
        **dict.fromkeys(["＞230000", "230000\u3000", "230，000", "230000＋", "＞＝２．３Ｅ５"], 230000),
        "1,230,000": 1230000,
        "22.985万": 229850,
        "1,5": 1.5,
        **dict.fromkeys(
            ["229.846", "23O000", "2万3", "23,0000", "1 230,000", "2-3", "1:10", "3/4", "5%"], None
        ),
        **dict.fromkeys(
            [">", "万", "次", "1e", "e5", "2.3.4", "23|0", ">>5", "2>3", "1-feb-2020", "5 MPa", "2 3"], None
        ),
    },
    "stress": {
        **dict.fromkeys(["105.5", "105.50", "105,5", "105.5 MPa", "105.5兆帕", "1.055e2"], 105.5),
        "１０５．５ＭＰａ": 105.5,
        **dict.fromkeys(["134,676", "105 ksi", "1O5", "MPa", "10 5", "105%"], None),
    },
    "plain": {
        **dict.fromkeys(["0.06", "0,06", "0,060", ".06", "6%", "6e-2", "+0.06"], 0.06),
        **dict.fromkeys(["-0.5", "−0.5", "-0,5", "－０．５", "－５０％"], -0.5),
        **dict.fromkeys(["1:10", "1/10", "R=0.1", "%", "0.1.", "0,0,1"], None),
    },
}
# Only the functions read these. A template refuses them, and never gives another number.
RARER = {
    "life": ["1.230.000", "10^5", "2.3*10^5", "0.0023亿", "23,5万", "2,3e5"],
    "stress": ["1 105.5"],
    "plain": [],
}
# What is typed as a status, and what it means.
STATUSES = [
    *((typed, "failed") for typed in (True, 1, "TRUE", "Failed", "Ｆ", "断裂\u3000", "１")),
    *((typed, "runout") for typed in (False, 0, "Run out", "ＲＵＮ－ＯＵＴ", "越出", "０")),
    *((typed, "?") for typed in (2, "WAHR", "fai", "failed?", "*")),
]
# Where each kind is typed, in a table and as a setting, and where it is read.
CELLS = {
    "life": [("lives", "test_number"), ("runout", "runout_count")],
    "stress": [("stresses", "test_own_stress"), ("target", "target")],
    "plain": [("ratios", "test_own_ratio"), ("ratio", "ratio")],
}


def cases(kind):
    for text, number in (TEXTS[kind] | dict.fromkeys(RARER[kind])).items():
        for entry, read in CELLS[kind]:
            is_marked = text.strip()[0] in ">≥＞" or text[-1] in "+＋"
            yield (
                text,
                entry,
                read,
                "?" if number is None or (is_marked and entry != "lives") else pytest.approx(number),
            )


def first(value):
    return value[0][0] if isinstance(value, list) else value


@pytest.mark.parametrize("kind", TEXTS)
def test_the_functions(kind):
    def read(text):
        numbers = Range("x", text).numbers(kind, survivors=kind == "life")
        return None if numbers.problems else numbers.values[0]

    assert {text: read(text) for text in TEXTS[kind]} == TEXTS[kind]
    assert None not in map(read, RARER[kind])


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize("kind", TEXTS)
def test_the_formulas(kind):
    for text, entry, read, number in cases(kind):
        assert first(Typed("dfr_single", {entry: text}).named(read)) == number, (text, entry)


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize(("typed", "status"), STATUSES)
def test_a_status_in_the_functions_and_in_the_formulas(typed, status):
    assert first(Typed("dfr_single", {"lives": 230000, "failed": typed}).named("test_status")) == status
    with pytest.raises(Unreadable) if status == "?" else nullcontext():
        assert read_status(typed) == status


@pytest.mark.slow
@pytest.mark.libreoffice
def test_the_formulas_in_libreoffice(without_functions):
    book = without_functions.open(shipped("dfr_single", False, "en"))
    for text, entry, read, number in (case for kind in TEXTS for case in cases(kind)):
        book.fill({f"in_{entry}": text})
        assert first(book.get(read)) == number, (text, entry)
    for typed, status in STATUSES:
        book.set("in_failed", f"={typed}()" if isinstance(typed, bool) else typed)
        assert first(book.get("test_status")) == status, typed
    book.close()


@pytest.mark.xdist_group("dfr_single")
def test_a_mark_makes_a_runout_and_a_typed_unit_outranks_the_chosen_one():
    lives = [">230", "230+", "23万", "230000 cycles", "230", 230]
    sheet = Typed("dfr_single", CLEAN["dfr_single"] | {"life_unit": "thousands", "lives": lives})
    assert sheet.named("test_life")[:6] == [[230000]] * 6
    assert sheet.named("test_failed")[:6] == [[0], [0], [1], [1], [1], [1]]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_released_workbook_still_reads_full_width_digits(version):
    path = ROOT / "tests" / "workbooks" / "released" / f"format_{version}" / "dfr_single.xlsx"
    dfr = Typed(path, {"lives": 230000})["dfr"]
    assert isinstance(dfr, float) and Typed(path, {"lives": "２３００００"})["dfr"] == pytest.approx(dfr)
