"""What scripts and notebooks get: docstrings, pandas and masked arrays."""

import doctest
import inspect
import io
import pickle
import pydoc
import re
import subprocess
import sys
import typing
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.typing import ArrayLike

import xl_fatigue as xf
from tests import independent
from tests.published import CHEN_LAP, FAN, FAN_FAILED, ROOT
from tools.record_release import public_functions
from tools.release_cases import CASES, READINGS
from xl_fatigue import call

PLAIN = {name: function for name, function in public_functions(xf).items() if name != "call"}
every_function = pytest.mark.parametrize("name", PLAIN)
CHEN = pytest.approx(independent.n95(CHEN_LAP, 4))


def printed(script):
    return subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], encoding="utf-8")


def masked(values, *places):
    return np.ma.array(values, mask=[place in places for place in range(len(values))])


def test_dir_lists_the_functions_before_any_is_used():
    assert {*PLAIN, "call"} <= set(printed("import xl_fatigue; print(*dir(xl_fatigue))").split())


@every_function
def test_a_docstring_gives_each_parameter_the_result_and_the_range(name):
    words = PLAIN[name].__doc__
    assert re.findall(r"^(\w+) : .+\n    \S", words, re.M) == list(inspect.signature(PLAIN[name]).parameters)
    assert re.search(r"\nReturns\n-+\n.+\n    \S", words) and re.search(r"\nValid range\n-+\n\S", words)
    assert "In a sheet" not in words and "blank" not in words


def heading(function):
    return pydoc.plaintext.docroutine(function).partition("\n    " + function.__doc__[:20])[0]


@pytest.mark.parametrize("name", public_functions(xf))
def test_help_opens_with_a_signature_of_two_lines_at_most(name):
    assert len(" ".join(heading(getattr(xf, name)).split())) <= 160


def test_help_gives_the_defaults_and_the_types_stay_for_checkers():
    assert heading(xf.life_sr) == "life_sr(material, reliability=0.95)"
    hints = typing.get_type_hints(xf.dfr_single)
    assert (hints["lives"], hints["s_max"], hints["return"]) == (ArrayLike, float, float)


def test_a_docstring_has_units_and_says_what_takes_an_array():
    words = xf.dfr_life.__doc__
    assert "s_max : float or array\n    Maximum stress of the load cycle, in MPa." in words
    assert "3,500 to 3,500,000 cycles" in words and ">>> round(dfr_life(" in words
    assert "s_max : float\n" in xf.dfr_single.__doc__
    assert "\nWeibullFit(alpha, beta)\n" in xf.life_fit.__doc__


def test_a_docstring_follows_the_language(monkeypatch):
    monkeypatch.setenv("XL_FATIGUE_LANG", "zh")
    words = printed("import xl_fatigue; print(xl_fatigue.n9595.__doc__)")
    assert "各试件的寿命（循环数）。\n" in words and "在表格中" not in words


def test_a_doubt_points_at_the_users_line_and_a_function_pickles():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pickle.loads(pickle.dumps(xf.n9595))(CHEN_LAP[:3], material="Al")
    assert [(one.message.name, one.filename) for one in caught] == [("few_failures", __file__)]


@every_function
def test_no_plain_function_counts_a_masked_or_missing_value(name):
    for case in CASES[name]:
        for argument, value in case.items():
            spoilt = [np.ma.masked]
            if isinstance(value, list):
                spoilt = [masked(value, 1), pd.Series([value[0], None, *value[2:]])]
            for given in spoilt:
                with pytest.raises(xf.ModelError, match=f"^{argument}: It holds a masked"):
                    PLAIN[name](**case | {argument: given})


def test_plain_functions_take_whole_series_and_arrays_with_nothing_masked():
    assert xf.n9595(masked(CHEN_LAP), "Al") == xf.n9595(pd.Series(CHEN_LAP), "Al") == CHEN
    with pytest.raises(xf.ModelError, match=r"^lives"):
        xf.n9595(masked(CHEN_LAP, 0), "Al")


def test_call_leaves_out_a_masked_row():
    lives = masked([*CHEN_LAP, 5], 6)
    assert call("N95_95", lives, "Al") == call("N95_95", lives, "Al", 1, masked([1] * 7, 6)) == CHEN


@pytest.mark.parametrize(
    ("cells", "argument"),
    [
        (("N95_95", FAN, "Al", 1, masked(FAN_FAILED, 1)), "failed, row 2"),
        (("N95_95", FAN, "Al", 1, np.ma.masked), "failed"),
        (("N95_95", FAN, "Al", np.ma.masked), "s_t"),
        (("DFR_LIFE", 150, [100, 110], 0.06, "Al", masked([1e4, 1e4], 1)), "n0, row 2"),
        *(
            (
                ("EIFS_SPECIMENS", *(READINGS | {name: masked(READINGS[name], 6)}).values(), 1),
                f"{name}, row 7",
            )
            for name in ("specimen", "stress")
        ),
    ],
)
def test_call_refuses_a_masked_value_where_a_blank_would_stand_for_one(cells, argument):
    error = call(*cells)
    assert error.code == "#VALUE!"
    assert re.search(f"rgument {argument} .*is masked", error.message)


@pytest.mark.parametrize(
    "lives",
    [
        pd.Series(CHEN_LAP, index=list("fedcba"), name="life (cycles)"),
        pd.Index(CHEN_LAP),
        pd.Series([np.nan, *CHEN_LAP]),
        pd.Series([*CHEN_LAP, pd.NA], dtype="Int64"),
        pd.Series([*map(str, CHEN_LAP), pd.NaT, None], dtype=object),
        pd.DataFrame({"batch A": [*CHEN_LAP[:4]], "batch B": [*CHEN_LAP[4:], None, None]}),
    ],
    ids=range(6),
)
def test_call_takes_pandas_with_what_is_missing_as_blank(lives):
    assert call("N95_95", lives, "Al") == CHEN


def test_a_table_read_by_pandas_means_what_it_does_in_a_sheet():
    table = pd.read_csv(io.StringIO("life,status\n240465,\n276790,runout\n,\n>180772,\n172956,failed\n"))
    expected = independent.n95(FAN[:4], 4, 1, [1, 0, 0, 1])
    assert call("N95_95", table["life"], "Al", 1, table["status"]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("SPECTRUM_COUNT", pd.Series([0, 5, np.nan, 2])), "row 3 of the range is a gap"),
        (("N95_95", pd.Series(pd.to_datetime(["2024-01-05", None])), "Al"), "is a date"),
        (("DFR_LIFE", 150, pd.Series([15, 16], name="stress (ksi)"), 0.06, "Al"), "another unit"),
        (("DFR_LIFE", 150, pd.DataFrame({"stress (ksi)": [15, 16]}), 0.06, "Al"), "another unit"),
        (("DFR_LIFE", 150, pd.Series(["stress (ksi)", 16], name=0), 0.06, "Al"), "another unit"),
    ],
)
def test_pandas_is_refused_as_a_sheet_is(cells, words):
    assert words in call(*cells).message == call("XLF_WHY", *cells)


def test_pandas_is_not_needed():
    script = (
        "import sys; sys.modules['pandas'] = None; import xl_fatigue; print(xl_fatigue.call('LIFE_SR', 4))"
    )
    assert float(printed(script)) == pytest.approx((-np.log(0.95)) ** -0.25)


def test_the_manuals_examples_print_what_it_says():
    page = (ROOT / "docs" / "python.md").read_text("utf-8").replace("```", "")
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(page, {}, "python.md", "", 0)
    )
    assert tried > 5 and not failed
