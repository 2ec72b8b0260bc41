import ast
import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import independent
from tests.independent import AL, TI
from tests.published import CHEN_LAP, ROOT
from xl_fatigue import CellError, call
from xl_fatigue.cells.ranges import OF_THE_RANGE

CHEN = pytest.approx(independent.n95(CHEN_LAP, 4))
LAST_SURVIVED = pytest.approx(independent.n95(CHEN_LAP, 4, 1, [1, 1, 1, 1, 1, 0]))


def life(dfr, s_max, material=AL):
    return pytest.approx(independent.fan_life(dfr, s_max, 0.06, material))


@pytest.mark.parametrize(
    "lives",
    [
        [CHEN_LAP],
        [[value] for value in CHEN_LAP],
        [CHEN_LAP[:3], CHEN_LAP[3:]],
        np.array(CHEN_LAP),
        ["Lap joints", None, "寿命（次）", *CHEN_LAP],
        [*CHEN_LAP[:3], "", "-", "—", "/", " ", None, *CHEN_LAP[3:]],
        CHEN_LAP + [None] * (1_048_576 - 6),
    ],
    ids=range(7),
)
def test_shapes_headers_and_blanks(lives):
    assert call("N95_95", lives, "Al") == CHEN


@given(st.lists(st.tuples(st.floats(1e5, 2e5), st.booleans()), min_size=1, max_size=9), st.data())
def test_order_and_blanks_do_not_matter(specimens, data):
    blank = st.sampled_from([None, "", "-", "—", "/"])
    messy = data.draw(st.permutations(specimens + data.draw(st.lists(st.tuples(blank, blank), max_size=5))))
    (lives, failed), (messy_lives, messy_failed) = zip(*specimens, strict=True), zip(*messy, strict=True)
    expected = independent.chen_dfr(independent.n95(lives, 4, 1, failed), 105, 0.06, AL)
    assert call("DFR_SINGLE", messy_lives, 105, 0.06, "Al", None, messy_failed) == pytest.approx(expected)


@pytest.mark.parametrize(
    "word", [None, "", 1, 1.0, "1", True, "TRUE", "F", " Failed ", "断裂", "破坏", "开 裂"]
)
def test_words_for_failed(word):
    assert call("N95_95", CHEN_LAP, "Al", 1, [1] * 5 + [word]) == CHEN


@pytest.mark.parametrize(
    "word", [0, "0", False, "false", "s", "Run out", "suspended", "running", "越出", "未断", "中止", "进行中"]
)
def test_words_for_survived(word):
    assert call("N95_95", CHEN_LAP, "Al", 1, [None] * 5 + [word]) == LAST_SURVIVED


@pytest.mark.parametrize("word", ["invalid", "无效", "作废"])
@pytest.mark.parametrize("entry", [1234, "grip slipped", None])
def test_invalid_specimens_are_left_out(word, entry):
    assert call("N95_95", [*CHEN_LAP, entry], "Al", 1, [None] * 6 + [word]) == CHEN


@pytest.mark.parametrize("title", ["状态", "failed", None])
def test_pairs_stay_aligned_past_headers_and_blanks(title):
    lives = ["cycles", *CHEN_LAP[:2], None, *CHEN_LAP[2:], None]
    assert call("N95_95", lives, "Al", 1, [title, 1, 1, 1, 1, 1, 1, 0, "running"]) == LAST_SURVIVED


def test_round_lives_may_add_up_to_one_of_them():
    lives = [1e5, 2e5, 3e5, 6e5]
    assert call("N95_95", lives, "Al") == pytest.approx(independent.n95(lives, 4))


def test_a_lone_zero_is_a_survivor():
    assert call("N95_95", 5e5, "Al", 1, 0) == pytest.approx(independent.n95([5e5], 4, 1, [0]))


@pytest.mark.parametrize(
    ("lives", "failed", "code", "words"),
    [
        (
            [1e5, "34O122"],
            None,
            "#VALUE!",
            'In argument lives, row 2 of the range, the entry "34O122" is not a number. ',
        ),
        ([[1e5, "x"]], None, "#VALUE!", 'lives, column 2 of the range, the entry "x"'),
        ([[1e5, 2e5], [3e5, "x"]], None, "#VALUE!", "row 2, column 2 of the range"),
        (["N1", 1e5], None, "#VALUE!", "row 1"),
        (["runout", 1e5], None, "#VALUE!", "row 1"),
        (["二十三万", 1e5], None, "#VALUE!", "row 1"),
        (["n/a", 1e5], None, "#VALUE!", "row 1"),
        (["lost", 1e5], ["failed", "failed"], "#VALUE!", 'lives, row 1 of the range, the entry "lost"'),
        (["229.846", "340.122"], None, "#VALUE!", "thousands mark"),
        ([*CHEN_LAP, None, sum(CHEN_LAP)], None, "#VALUE!", "lives, the entry 1567421 is the sum"),
        (["NaN", 1e5], None, "#VALUE!", "row 1"),
        (["#N/A", 1e5], None, "#N/A", "error cell"),
        ([1e5, CellError("#DIV/0!")], None, "#DIV/0!", "row 2"),
        ([1e5, CellError("#REF!")], [1, "invalid"], "#REF!", "row 2"),
        ([1e5, 2e5], [1, CellError("#REF!")], "#REF!", "failed, row 2 of the range, the entry #REF!"),
        ([1e5, True], None, "#VALUE!", "TRUE or FALSE"),
        ([1e5, datetime.date(2024, 1, 5)], None, "#VALUE!", "date"),
        ([1e5, float("nan")], None, "#VALUE!", "finite"),
        ([1e5, None, float("inf")], None, "#VALUE!", "finite"),
        ([1e5, 10**400], None, "#VALUE!", "finite"),
        ([[1e5], [1e5, 2e5]], None, "#VALUE!", "rectangular"),
        ("abc", None, "#VALUE!", "not a number"),
        (["cycles", None], None, "#N/A", "Argument lives needs more data. No life"),
        ([1e5, ">2e5"], [1, 1], "#VALUE!", "its status says failed"),
        ([1e5, 2e5], [1, 2], "#VALUE!", "failed, row 2 of the range, the entry 2 is not a status"),
        ([1e5, 2e5], ["runuot", 1], "#VALUE!", 'failed, row 1 of the range, the entry "runuot"'),
        ([1e5, 2e5], [1], "#VALUE!", "same size"),
        ([1e5, 2e5], 0, "#VALUE!", "same size"),
        ([[1, 2, 3], [4, 5, 6]], [[1, 1], [1, 1], [1, 0]], "#VALUE!", "same size"),
        ([1e5, None], [1, "断裂"], "#N/A", "lives, row 2"),
        (["lost", 1e5], ["断裂", 1], "#VALUE!", 'lives, row 1 of the range, the entry "lost"'),
        ([1e5] * 1_048_577, None, "#VALUE!", "1,048,576"),
        ([[1e5] * 2000] * 2000, None, "#VALUE!", "1,048,576"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_nothing_is_dropped_or_guessed(lives, failed, code, words):
    error = call("N95_95", lives, "Al", None, failed)
    assert error.code == code
    assert words in error.message


@pytest.mark.parametrize(
    ("material", "constants"),
    [
        *(
            (name, AL)
            for name in ["Al", " aluminium ", "铝合金", "2024-T351", "7475-T7351", "Al-Li-S4", "ＡＬ", "LY12"]
        ),
        *((name, TI) for name in ["Ti", "tc4", "Ti-6Al-4V", "钛合金", [["Ti"]], ["Ti", None, None]]),
        ([["3", 1.8, "930 MPa"]], (3, 1.8, 930)),
    ],
)
def test_materials(material, constants):
    assert call("DFR_LIFE", 150, 120, 0.06, material) == life(150, 120, constants)


@pytest.mark.parametrize(
    "material",
    [
        "steel",
        "4340",
        2024,
        "7075",
        "5160H",
        "300M",
        "TiAl",
        "Al2O3",
        True,
        [310, 2, 4],
        [4, 310, 2],
        [None, 2, None],
        ["Al", "Ti"],
    ],
)
def test_no_material_is_guessed(material):
    assert call("N95_95", CHEN_LAP, material).message.startswith(
        ("In argument material", "Argument material")
    )


def test_blank_optionals_are_omitted():
    assert call("N95_95", CHEN_LAP, 4, "", [[None]], "-", [None, None]) == CHEN
    assert call("N95_95", CHEN_LAP, "4", "1", None, "Exact", "精确") == CHEN


def test_ranges_give_one_result_a_cell_in_their_shape():
    assert call("DFR_LIFE", 150, [[100, 110], [120, 130]], 0.06, "Al") == [
        [life(150, 100), life(150, 110)],
        [life(150, 120), life(150, 130)],
    ]


def test_each_cell_has_its_own_error():
    dfr = ["DFR", 150, None, 150, 150, "x", CellError("#REF!"), -1, 140]
    s_max = ["stress", 100, None, 700, None, 100, 100, 100, "110 MPa"]
    results = [row[0] for row in call("DFR_LIFE", dfr, s_max, 0.06, "Al")]
    codes = [getattr(result, "code", result) for result in results]
    assert codes == ["", life(150, 100), "", "#NUM!", "#N/A", "#VALUE!", "#REF!", "#NUM!", life(140, 110)]
    assert "s_max, row 4 of the range, the entry 700 cannot be used. The mean" in results[3].message
    assert "dfr, row 8 of the range, the entry -1" in results[7].message


def test_each_cell_may_have_its_own_material_and_optionals():
    results = call("DFR_LIFE", [150] * 4, 120, 0.06, ["Al", "Ti", "steel", "Al"], [None, None, None, 2e5])
    assert [results[0], results[1], results[2][0].code] == [[life(150, 120)], [life(150, 120, TI)], "#VALUE!"]
    assert results[3][0] / 2 == life(150, 120)


def test_messages_follow_the_language(monkeypatch):
    monkeypatch.setenv("XL_FATIGUE_LANG", "zh")
    assert call("N95_95", [1, "x"], "Al").message.startswith('参数 lives 中，所选区域第 2 行的 "x" 不是数字')


def test_the_words_that_a_template_replaces_stand_only_in_the_place():
    sources = [
        path for folder in ("cells", "method") for path in (ROOT / "xl_fatigue" / folder).rglob("*.py")
    ]
    texts = [
        node.value
        for path in sources
        for found in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(found, ast.Call)
        for node in found.args
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    assert [text for text in texts if any(words in text for words in OF_THE_RANGE)] == list(OF_THE_RANGE)
