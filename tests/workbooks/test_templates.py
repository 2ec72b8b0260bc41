"""Filled templates, recalculated with no spreadsheet program and in LibreOffice."""

import pytest

from tests import independent
from tests.published import ROOT
from tests.workbooks.scenarios import NONE, SCENARIOS, mismatches, named, write
from xl_fatigue import CellError, call
from xl_fatigue.headless import recalculate, save
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped

every_template = pytest.mark.parametrize("template", TEMPLATES)


def visible_errors(calculation):
    return [
        place
        for place, value in calculation.values.items()
        if isinstance(value, CellError) and place[0] not in ("绘图数据 Plot data", "插件 Add-in")
    ]


@pytest.mark.parametrize("name", [name for name, scenario in SCENARIOS.items() if not scenario.typed_only])
def test_headless(name, tmp_path):
    scenario = SCENARIOS[name]
    calculation = recalculate(write(scenario.template, scenario.entries, tmp_path / "filled.xlsx"))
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


def test_eifs_shows_what_the_single_functions_give(tmp_path):
    entries = SCENARIOS["eifs, full"].entries
    readings = [entries[name] for name in ("specimen", "stress", "t", "a")]
    shown = recalculate(write("eifs", entries, tmp_path / "eifs.xlsx")).named
    assert shown("out_eifs_95_95") == pytest.approx(call("EIFS_95_95", *readings, 1))
    assert shown("out_life_bound") == pytest.approx(call("EIFS_LIFE_BOUND", *readings, 0.8, 120))
    for [x_u], [alpha] in zip(shown("trial_x_u"), shown("trial_alpha"), strict=True):
        assert alpha == pytest.approx(independent.zhou(*readings, 1, x_u)[2][0])


@every_template
def test_a_blank_template_says_what_is_missing(template):
    calculation = recalculate(ROOT / "templates" / f"{template}.xlsx")
    results = {name: value for name, value in calculation.outputs.items() if value and "ranked" not in name}
    assert "Still missing" in results.pop("out_status")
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
    ("template", "result", "cell", "value", "words"),
    [
        ("dfr_single", "dfr", "in_lives", 100000, "DISAGREE"),
        ("eifs", "eifs_95", "in_a", 1.7, "have changed"),
        # Choices of equal length, and two readings swapped.
        ("sn_curve", "dfr", "in_material", "Al", "have changed"),
        ("eifs", "eifs_95", "in_stress_unit", "ksi", "have changed"),
        ("eifs", "eifs_95", "in_t", [18750, 19125], "have changed"),
    ],
)
def test_an_edit_to_a_reviewers_copy_leaves_no_stale_result(
    template, result, cell, value, words, tmp_path, without_functions
):
    calculation = recalculate(ROOT / "templates" / "examples" / f"{template}.xlsx")
    save(calculation, tmp_path / "copy.xlsx", values_only=True)
    book = without_functions.open(tmp_path / "copy.xlsx")
    book.recalculate()
    assert book.get(f"out_{result}") == pytest.approx(calculation.named(f"out_{result}"))
    book.fill({cell: value})
    assert not mismatches({result: NONE, "status": words}, book.get)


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
