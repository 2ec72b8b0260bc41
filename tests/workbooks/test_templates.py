"""Filled templates, recalculated with no spreadsheet program and in LibreOffice."""

import pytest

from tests.workbooks.scenarios import NONE, SCENARIOS, mismatches, named, write
from tests.workbooks.typing_in import ROWS, Typed, in_turn
from xl_fatigue import CellError
from xl_fatigue.headless import recalculate
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped

every_template = pytest.mark.parametrize("template", TEMPLATES)


def visible_errors(calculation):
    return [
        place
        for place, value in calculation.values.items()
        if isinstance(value, CellError) and place[0] not in ("绘图数据 Plot data", "插件 Add-in")
    ]


def is_long(scenario):
    longest = max((len(cells) for cells in scenario.entries.values() if isinstance(cells, list)), default=0)
    return longest > ROWS[TEMPLATES[scenario.template].rows]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.slow if is_long(one) else pytest.mark.xdist_group(one.template))
        for name, one in SCENARIOS.items()
        if not one.typed_only
    ],
)
def test_headless(name, tmp_path):
    scenario = SCENARIOS[name]
    if is_long(scenario):
        calculation = recalculate(write(scenario.template, scenario.entries, tmp_path / "filled.xlsx"))
    else:
        sheet = Typed(scenario.template, scenario.entries, "both")
        sheet.printed()
        calculation = sheet.calculation
    assert not mismatches(scenario.expected, calculation.named)
    assert not visible_errors(calculation)
    assert [problem.cell for problem in calculation.problems] == ["xlf_problem"] * scenario.refused


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.parametrize("office", ["with_functions", "without_functions"])
@every_template
def test_typed_into_libreoffice(template, office, request):
    """One blank workbook takes every scenario in turn."""
    book, wrong = request.getfixturevalue(office).open(shipped(template, False, "both")), {}
    book.recalculate()
    assert "Still missing" in book.get("out_status")
    for name, scenario in SCENARIOS.items():
        if scenario.template != template:
            continue
        expected, entries = scenario.expected, named(scenario.entries)
        if office == "without_functions":
            expected = scenario.alone or expected | (
                {"agreement": "not running"} if "agreement" in expected else {}
            )
        before = {
            key: [None] * len(new) if isinstance(new, list) else book.get(key) for key, new in entries.items()
        }
        book.fill(entries)
        wrong[name] = mismatches(expected, book.get)
        book.fill(before)
    book.close()
    assert wrong and not {name: found for name, found in wrong.items() if found}


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_a_blank_template_says_what_is_missing(template):
    sheet = Typed(template, {}, "both")
    sheet.printed()
    calculation = sheet.calculation
    results = {name: value for name, value in calculation.outputs.items() if value and "ranked" not in name}
    assert "Still missing" in results.pop("out_status") and "no conclusion" in results.pop("out_summary")
    assert set(results.values()) == {NONE}
    assert not visible_errors(calculation)
    assert not calculation.problems


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.parametrize(("template", "words"), [("dfr_single", "not running"), ("sn_curve", "needs the")])
def test_after_an_edit_the_saved_presence_of_the_add_in_is_not_believed(template, words, without_functions):
    book = without_functions.open(shipped(template, True, "en"))
    book.set("in_s_t", 1.2)
    assert words in book.get("out_status")
    book.close()


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.parametrize(
    ("template", "cell", "value"),
    [
        ("dfr_single", "in_lives", 123456),
        ("dfr_two_point", "in_lives_2", 123456),
        ("detail_life", "in_cycles", 7),
        ("dfr_strength", "in_dfr", 240),
        ("eifs", "in_a", 0.25),
        ("dfr_compare", "in_lives_1", 223456),
        ("sn_curve", "in_lives", 23456),
        ("detail_table", "in_cycles", 2),
    ],
)
def test_one_edit_makes_fewer_than_50_calls(template, cell, value, tmp_path, with_functions):
    book = with_functions.open(
        write(template, SCENARIOS[f"{template}, full"].entries, tmp_path / "full.xlsx")
    )
    book.recalculate()
    before = with_functions.call_count()
    book.set(cell, value)
    assert 0 < with_functions.call_count() - before < 50
    assert "Calculated" in book.get("out_status")
    book.close()
