import datetime
import inspect
import math
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xl_fatigue
from tests.published import CHEN_LAP
from xl_fatigue import CellError, call
from xl_fatigue.cells.evaluation import evaluate
from xl_fatigue.cells.registry import FUNCTIONS

every_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)

# The first promise: a released name keeps these arguments, in this order. Lines are only ever added.
RELEASED = """
N95_95 lives material [s_t] [failed] [s_c] [s_r]
LIFE_BETA lives material [failed]
LIFE_BOUND lives material reliability confidence [s_t] [failed]
LIFE_SC n material [confidence]
LIFE_SR material [reliability]
LIFE_FIT lives [failed]
LIFE_FIT_BOUND lives reliability confidence [failed]
LIFE_CHECK lives material [s_t] [failed]
DFR_SINGLE lives s_max ratio material [s_t] [failed] [s_c] [s_r]
DFR_TWO_POINT lives_1 s_max_1 lives_2 s_max_2 material [s_t] [axes] [failed_1] [failed_2] [s_c] [s_r]
DFR_POOLED lives s_max ratio material [s_t] [failed]
DFR_RUN_TO target_dfr lives running s_max ratio material [s_t] [failed]
DFR_FROM_LIFE life s_max ratio material [n0] [r0]
DFR_LIFE dfr s_max ratio material [n0] [r0]
DFR_STRESS dfr life ratio material [n0] [r0]
DFR_RATIO dfr life s_max material [n0] [r0]
DFR_DETAIL base factors [cutoff]
DFR_AT_RELIABILITY dfr reliability material [slope]
DFR_AT_CRACK dfr a a0 q slope
CRACK_LIFE life_0 a a0 q [form]
DFR_LIMIT_STRESS limit limit_ratio ratio material
DFR_KNEE_LIFE dfr limit limit_ratio material [n0] [r0]
SPECTRUM_COUNT history [mode]
DFR_DAMAGE dfr s_max s_min cycles material [limit]
DFR_BLOCKS dfr s_max s_min cycles material [limit]
DFR_REQUIRED blocks s_max s_min cycles material [frf] [limit]
DFR_MARGIN dfr blocks s_max s_min cycles material [frf] [limit]
EIFS_95 x_u alpha q_beta [probability]
EIFS_BOUND eifs x_u [probability] [confidence]
EIFS_CDF x x_u alpha q_beta
CRACK_Q t a
CRACK_TTCI t a a_r
EIFS_SPECIMENS specimen stress t a a_r
EIFS_LEVELS specimen stress t a a_r x_u
EIFS_POOL alpha beta epsilon a_r x_u
EIFS_FIT specimen stress t a [a_r] [x_u]
CRACK_Q_FIT stresses qs
CRACK_Q_AT stress stresses qs
EIFS_LIFE a q x_u alpha q_beta [reliability]
EIFS_EXCEEDANCE a t q x_u alpha q_beta
XLF_VERSION
EIFS_CHECK specimen stress t a [a_r] [x_u]
XLF_WHY name
XLF_DOUBTS name
LIFE_SEQUENTIAL lives material [s_t] [failed]
LIFE_LOGNORMAL lives [sigma] [s_t] [failed] [reliability] [confidence]
LIFE_COMPARE lives_1 lives_2 material [failed_1] [failed_2] [confidence]
DFR_SEQUENTIAL lives s_max ratio material [s_t] [failed]
DFR_RUN_TO target_dfr lives running s_max ratio material [s_t] [failed] [plan]
DFR_PASS_CHANCE n true_dfr target_dfr material [plan]
DFR_COMPARE lives_1 s_max_1 ratio_1 lives_2 s_max_2 ratio_2 material [s_t] [failed_1] [failed_2] [confidence]
SN_FIT lives s_max ratio [material] [failed] [scatter]
SN_LIFE at_s_max at_ratio lives s_max ratio [material] [s_t] [failed] [scatter]
SN_DFR lives s_max ratio material [s_t] [failed] [scatter]
DFR_DAMAGE dfr s_max s_min cycles material [limit] [scale]
DFR_BLOCKS dfr s_max s_min cycles material [limit] [scale]
DFR_REQUIRED blocks s_max s_min cycles material [frf] [limit] [scale]
DFR_MARGIN dfr blocks s_max s_min cycles material [frf] [limit] [scale]
EIFS_95_95 specimen stress t a a_r [b]
CRACK_B specimen stress t a
XLF_SN lives s_max ratio at_ratio [material] [s_t] [failed] [at_s_max] [stamp]
EIFS_LIFE_BOUND specimen stress t a a_repair design_stress [reliability] [confidence]
XLF_EIFS specimen stress t a [a_r] [x_u] [a_repair] [design_stress] [reliability] [trials] [stamp]
EIFS_95_FIT specimen stress t a [a_r] [x_u]
"""


@pytest.mark.parametrize("line", RELEASED.strip().splitlines())
def test_released_signatures_hold(line):
    name, *arguments = line.split()
    now = [f"[{one.name}]" if one.optional else one.name for one in FUNCTIONS[name].parameters]
    assert now[: len(arguments)] == arguments
    assert all(added.startswith("[") for added in now[len(arguments) :])


@every_function
def test_help_is_in_both_languages_and_fits_the_wizard(function):
    for words in (function.help, *(parameter.help for parameter in function.parameters)):
        assert 0 < len(words.zh) <= len(f"Optional. {words.en}") <= 255
        assert any("一" <= letter <= "鿿" for letter in words.zh)


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if not name.startswith("XLF_")])
def test_python_takes_the_same_arguments(name):
    plain = getattr(xl_fatigue, "n9595" if name == "N95_95" else name.lower())
    declared = [(parameter.name, parameter.optional) for parameter in FUNCTIONS[name].parameters]
    assert [
        (one.name, one.default is not one.empty) for one in inspect.signature(plain).parameters.values()
    ] == declared


def test_names():
    assert call("n9595", CHEN_LAP, "Al", 1.3) == pytest.approx(89703.1858)
    assert call("N9999").code == call(None).code == "#NAME?"
    assert "at most 2" in call("LIFE_SR", "Al", 0.95, 1).message


def test_why():
    assert "row 2" in call("XLF_WHY", "N95_95", [1e5, "x"], "Al")
    assert "row 2" in call("XLF_WHY", "dfr_life", 150, [100, 900], 0.06, "Al")
    assert "error cell" in call("XLF_WHY", "LIFE_SR", CellError("#REF!"))
    assert "not a function" in call("XLF_WHY", "NOPE")
    assert len(FUNCTIONS["XLF_WHY"].parameters) > max(
        len(f.parameters) for f in FUNCTIONS.values() if not f.name.startswith("XLF_")
    )


values = (
    st.floats()
    | st.integers()
    | st.text(max_size=5)
    | st.sampled_from(
        [0, 1, -1, 0.5, 1e-310, 1e-200, 1e200, 1.7e308, 10**400, None, "", True, "Al", "runout", "invalid"]
    )
    | st.sampled_from(
        [">5", "handbook", "title", CellError("#N/A"), datetime.date(2024, 1, 1), b"1", {}, 1j, [[]]]
    )
)
cells = values | st.lists(values, max_size=6) | st.lists(st.lists(values, min_size=2, max_size=2), max_size=3)


@st.composite
def spoiled(draw, example):
    """The example with a few cells changed: that reaches deeper than random arguments."""
    arguments = [list(argument) if isinstance(argument, list) else argument for argument in example]
    for _ in range(draw(st.integers(1, 3))):
        index = draw(st.integers(0, len(arguments)))
        if index == len(arguments):
            arguments.append(draw(cells))
        elif isinstance(arguments[index], list) and arguments[index] and draw(st.integers(0, 3)):
            arguments[index][draw(st.integers(0, len(arguments[index]) - 1))] = draw(values)
        else:
            arguments[index] = draw(cells)
    return tuple(arguments)


@every_function
@settings(max_examples=80)
@given(data=st.data())
def test_call_never_raises_and_never_returns_nan(function, data):
    arguments = data.draw(spoiled(function.example.arguments) | st.lists(cells, max_size=8).map(tuple))
    # `evaluate` is `call` without its last guard, which would hide a fault from this test.
    result = evaluate(function, arguments, doubts=[])
    for value in [value for row in result for value in row] if isinstance(result, list) else [result]:
        if isinstance(value, CellError):
            assert value.code.startswith("#")
            assert value.message
        else:
            assert type(value) is str or (type(value) is float and math.isfinite(value))


def test_the_first_result_loads_nothing_heavy():
    script = (
        "import sys, xl_fatigue; assert 'numpy' not in sys.modules;"
        "assert xl_fatigue.call('N95_95', [1e5, 2e5], 'Al') > 0;"
        "print([*{'scipy.stats', 'scipy.optimize', 'openpyxl'} & set(sys.modules)])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_ten_billion_cells_are_refused_under_a_cap_on_memory_and_time():
    script = (
        "import resource; from xl_fatigue import call;"
        "resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30));"
        "resource.setrlimit(resource.RLIMIT_CPU, (20, 20));"
        "print(call('N95_95', [[1e5] * 10**5] * 10**5, 'Al'))"
    )
    assert "more than 1,048,576 entries" in subprocess.check_output([sys.executable, "-c", script], text=True)
