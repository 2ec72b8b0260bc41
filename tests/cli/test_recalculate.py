"""`xl-fatigue eval` and `calc`, as a person or a script meets them."""

import json
import signal
import subprocess
import sys
import zipfile

import pytest
from pytest import approx

from tests.books import CHEN_DFR, LIVES, cached, write_book
from xl_fatigue import headless
from xl_fatigue.cli import main
from xl_fatigue.cli.recalculate import ProgressLines


@pytest.fixture
def run(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["xl-fatigue", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def book(tmp_path):
    cells = LIVES | {"C1": '=DFR_SINGLE(A:A,105,0.06,"Al",1.3)', "C2": "=ROUND(C1,2)", "C3": "=NA()"}
    return write_book(tmp_path / "试验 & 1.xlsx", cells, {"out_dfr": "Data!$C$2"})


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        # Fan (2015), table 2.
        ('=ROUND(DFR_LIFE(149.7,127.7,0.06,"Al"),0)', "199738\n"),
        ("ROUND(N9595({229846,340122,267432,195697,342748,191576},4,1.3),0)", "89703\n"),
        ('={1,"a";TRUE,2.5}', "1\ta\nTRUE\t2.5\n"),
        ("'=1+1'", "2\n"),
        ("-2^2", "4\n"),
    ],
)
def test_eval_prints_the_result(run, formula, printed):
    assert run("eval", formula) == (0, printed, "")


@pytest.mark.parametrize("stress", ["-5", "{120;-5}"])
def test_eval_gives_the_reason_for_an_error(run, stress):
    code, out, _ = run("eval", f'=DFR_LIFE(149.7,{stress},0.06,"Al")')
    assert code == 1 and "#NUM! In argument s_max" in out


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=DFR_LIFE(149.7,127.7,0.06,Al)", "double quotes"),
        ("=DFR_LIF(1)", "DFR_LIF"),
        ("=SUM(1,2", "brackets"),
        ("=SUM（1，2）", "full-width"),
        ("=A1", "no cells"),
        ("", "cannot be read"),
    ],
)
def test_eval_refuses_in_one_line(run, formula, cause):
    code, out, err = run("eval", formula)
    assert (code, out, err.count("\n")) == (2, "", 1) and cause in err


def test_calc_prints_results_and_writes_nothing(run, book):
    before = book.read_bytes()
    code, out, _ = run("calc", book)
    assert code == 0
    assert out.startswith("Data!C1  DFR_SINGLE = 102.21139") and "\nout_dfr = 102.21\n" in out
    assert list(book.parent.iterdir()) == [book] and book.read_bytes() == before


def test_calc_lists_causes_before_consequences(run, tmp_path, monkeypatch):
    path = write_book(tmp_path / "bad.xlsx", {f"A{row}": "=$B$20" for row in range(1, 13)} | {"B20": "=1/0"})
    code, out, _ = run("calc", path)
    cause, consequences, summary = out.splitlines()
    assert code == 1 and cause.startswith("Data!B20: #DIV/0!")
    assert consequences.endswith(
        "Data!A10 and 2 more: #DIV/0! The error comes from Data!B20. Correct that cell first."
    )
    assert summary == "Formula cells: 13. Errors: 13. Not calculated: 0."
    monkeypatch.setenv("XL_FATIGUE_LANG", "zh")
    assert "除数为零" in run("calc", path)[1]


def test_json(run, tmp_path):
    cells = LIVES | {"C1": '=DFR_SINGLE(A:A,105,0.06,"铝合金",1.3)', "结果!A1": "=FOO()"}
    path = write_book(tmp_path / "book.xlsx", cells, {"out_dfr": "Data!$C$1"})
    code, out, _ = run("calc", path, "--json", "-o", tmp_path / "out.xlsx")
    report = json.loads(out)
    assert (code, report["ok"], out.isascii()) == (1, False, True)
    assert report["names"] == {"out_dfr": approx(CHEN_DFR)}
    assert report["cells"][0] == {
        "sheet": "Data",
        "cell": "C1",
        "functions": ["DFR_SINGLE"],
        "value": approx(CHEN_DFR),
    }
    assert report["cells"][1]["value"]["error"] == "#UNCALCULATED"
    assert [(problem["sheet"], problem["kind"]) for problem in report["problems"]] == [
        ("结果", "uncalculated")
    ]


def test_only_force_overwrites(run, book):
    before = book.read_bytes()
    code, _, err = run("calc", book, "-o", book)
    assert code == 2 and "--force" in err and book.read_bytes() == before
    assert run("calc", book, "-o", book, "--force")[0] == 0
    assert cached(book)["C2"] == 102.21


def test_outputs_that_are_refused(run, book):
    before = book.read_bytes()
    for options, cause in [
        (["--values"], "-o"),
        (["--values", "--force", "-o", book], "erase"),
        (["-o", book.with_suffix(".xlsm")], "must end in .xlsx"),
        (["-o", book.parent / "missing" / "out.xlsx"], "Cannot write"),
    ]:
        code, out, err = run("calc", book, *options)
        assert (code, out, err.count("\n")) == (2, "", 1) and cause in err
    assert list(book.parent.iterdir()) == [book] and book.read_bytes() == before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_writing_leaves_nothing(run, book, monkeypatch, stop):
    monkeypatch.setattr(zipfile.ZipFile, "writestr", lambda *_: signal.raise_signal(stop))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert run("calc", book, "-o", book.with_stem("out"))[0] == 130
    finally:
        signal.signal(signal.SIGINT, previous)
    assert list(book.parent.iterdir()) == [book]


def test_running_out_of_memory_is_a_refusal(run, book, monkeypatch):
    monkeypatch.setattr(headless, "recalculate", lambda *_: bytes(2**60))
    code, _, err = run("calc", book)
    assert code == 2 and "not enough memory" in err


def test_progress_appears_only_on_long_work(book, capsys):
    headless.recalculate(book, ProgressLines(lambda: 0.0))
    assert capsys.readouterr().err == ""
    headless.recalculate(book, ProgressLines(iter(range(0, 1000, 5)).__next__))
    lines = capsys.readouterr().err.splitlines()
    assert lines[0].startswith("Reading") and lines[-1] == "Calculating 100%"


def test_an_ordinary_book_loads_no_heavy_library(book):
    script = (
        "import sys; from xl_fatigue.headless import recalculate; recalculate(sys.argv[1]);"
        "print({'formulas', 'scipy.stats'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, book], text=True).strip() == "set()"
