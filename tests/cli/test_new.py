"""`xl-fatigue new`, as a user runs it."""

import os
import subprocess
import sys
from types import SimpleNamespace

import openpyxl
import pytest
from click.testing import CliRunner

from tests import independent
from tests.published import CHEN_LAP, YAO_370, YAO_500, public_data, public_path
from xl_fatigue.cli import REFUSED, commands
from xl_fatigue.headless import recalculate
from xl_fatigue.importing.filling import imported
from xl_fatigue.making.creating import write_filled
from xl_fatigue.text import Refusal
from xl_fatigue.workbooks.kit.build import FORMAT


def new(*arguments):
    try:
        done = CliRunner().invoke(commands, ["new", *map(str, arguments)], catch_exceptions=False)
    except Refusal as refusal:
        return SimpleNamespace(returncode=REFUSED, stdout="", stderr=str(refusal))
    return SimpleNamespace(returncode=done.exit_code, stdout=done.output, stderr="")


def from_rows(tmp_path, template, rows, *flags, encoding="utf-8"):
    (tmp_path / "data.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding=encoding)
    return new(template, tmp_path / "out.xlsx", "--from", tmp_path / "data.csv", *flags)


def test_an_existing_file_is_kept_unless_forced(tmp_path):
    path = tmp_path / "mine.xlsx"
    path.write_text("mine")
    refused = new("dfr_single", path)
    assert (refused.returncode, path.read_text()) == (2, "mine")
    assert "--force" in refused.stderr
    assert new("dfr_single", path, "--force").returncode == 0
    assert recalculate(path).named("xlf_format") == FORMAT


@pytest.mark.parametrize(
    ("name", "words"), [("book.xls", "must end in .xlsx"), ("nowhere/book.xlsx", "Cannot write")]
)
def test_a_bad_name_gets_one_line(tmp_path, name, words):
    [line] = new("dfr_single", tmp_path / name).stderr.splitlines()
    assert words in line
    assert not list(tmp_path.iterdir())


def test_imported_text_stays_text(tmp_path):
    rows = [("编号", "寿命", "备注"), *((f"00{k}", life, "=1+1") for k, life in enumerate(CHEN_LAP))]
    assert from_rows(tmp_path, "dfr_single", rows, "--example", encoding="gbk").returncode == 0
    calculation = recalculate(tmp_path / "out.xlsx")
    assert calculation.named("out_dfr") == pytest.approx(102.211396)
    assert (calculation.named("in_ids")[0], calculation.named("in_remarks")[0]) == (["000"], ["=1+1"])
    assert calculation.named("in_test") is None
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["试验 Test"]["Q7"].data_type == "s"


def test_mixed_stresses_are_imported_row_by_row(tmp_path):
    rows = [("stress", "cycles"), *zip([105, 105, 110, 110, 100, 100], CHEN_LAP, strict=True)]
    from_rows(tmp_path, "dfr_single", rows, "--example")
    assert recalculate(tmp_path / "out.xlsx").named("out_dfr") == pytest.approx(102.077492)


def test_the_files_stress_ratio_replaces_the_preset(tmp_path):
    ratio = 0
    done = from_rows(
        tmp_path, "dfr_single", [("R", "cycles"), *((ratio, life) for life in CHEN_LAP)], "--example"
    )
    assert "was assumed" not in done.stdout and "Doubt: The file gives no stress" in done.stdout
    expected = independent.chen_dfr(independent.n95(CHEN_LAP, 4, 1.3), 105, ratio, independent.AL)
    assert recalculate(tmp_path / "out.xlsx").named("out_dfr") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("template", "ratio", "words"),
    [("dfr_two_point", 0.1, "is for R = 0.06"), ("dfr_single", "1:10", "is not a number")],
)
def test_a_stress_ratio_that_cannot_be_used_is_refused(tmp_path, template, ratio, words):
    rows = [("stress", "应力比", "cycles"), (500, ratio, 29898), (370, ratio, 214969)]
    assert words in from_rows(tmp_path, template, rows).stderr
    assert not (tmp_path / "out.xlsx").exists()


def test_two_levels_are_split(tmp_path):
    pairs = [row for high, low in zip(YAO_500, YAO_370, strict=True) for row in ((500, high), (370, low))]
    from_rows(tmp_path, "dfr_two_point", [("stress", "cycles"), *pairs], "--example")
    assert recalculate(tmp_path / "out.xlsx").named("out_dfr_linear") == pytest.approx(375.83, abs=0.005)


def test_three_levels_are_refused(tmp_path):
    refused = from_rows(tmp_path, "dfr_two_point", [("stress", "cycles"), (500, 1e4), (400, 1e5), (300, 1e6)])
    assert "has 3" in refused.stderr
    assert not (tmp_path / "out.xlsx").exists()


def test_lives_replace_the_examples_known_dfr(tmp_path):
    from_rows(
        tmp_path, "dfr_strength", [("stress", "cycles"), *((105, life) for life in CHEN_LAP)], "--example"
    )
    expected = independent.chen_dfr(independent.n95(CHEN_LAP, 4), 105, 0.06, independent.AL)
    assert recalculate(tmp_path / "out.xlsx").named("out_dfr") == pytest.approx(expected)


def test_a_spectrum_is_imported(tmp_path):
    flight = [(130, -20, 1), (100, 60, 8)]
    from_rows(tmp_path, "detail_life", [("s_max", "s_min", "cycles"), *flight], "--example")
    expected = 1 / independent.miner(149.333982, flight, independent.AL)
    assert recalculate(tmp_path / "out.xlsx").named("out_life") == pytest.approx(expected)


@pytest.mark.slow
def test_readings_are_imported(tmp_path):
    readings = independent.synthetic_readings(1, each=4, readings=4)
    from_rows(tmp_path, "eifs", [("specimen", "stress", "t", "a"), *zip(*readings, strict=True)], "--example")
    assert recalculate(tmp_path / "out.xlsx").named("out_alpha") == pytest.approx(
        independent.zhou(*readings, 0.9, 0.5)[2][0]
    )


def test_rows_and_language(tmp_path):
    new("dfr_single", tmp_path / "out.xlsx", "--rows", 75, "--lang", "zh")
    calculation = recalculate(tmp_path / "out.xlsx")
    assert len(calculation.named("in_lives")) == 75
    assert (calculation.named("in_plan"), calculation.named("out_status")[:2]) == ("固定", "尚缺")
    assert "from 2 to 2000" in new("dfr_single", tmp_path / "big.xlsx", "--rows", 2001).stderr


@pytest.mark.slow
def test_a_table_takes_the_size_of_its_data(tmp_path):
    lives = [150000 + 997 * k for k in range(100)]
    from_rows(tmp_path, "dfr_single", [("cycles",), *zip(lives)], "--example")
    calculation = recalculate(tmp_path / "out.xlsx")
    assert len(calculation.named("in_lives")) == 120
    assert calculation.named("out_n95_95") == pytest.approx(independent.n95(lives, 4, 1.3))


@pytest.mark.parametrize("command", [[], ["new"], ["calc"]])
def test_help_in_chinese(command):
    run = [sys.executable, "-X", "utf8", "-m", "xl_fatigue", *command, "--help"]
    done = subprocess.run(
        run, env=os.environ | {"XL_FATIGUE_LANG": "zh"}, capture_output=True, encoding="utf-8"
    )
    assert done.stdout.startswith("用法：") and "Options" not in done.stdout and " the " not in done.stdout


def test_superalloy_from_file_to_report(tmp_path):
    """R's survreg gives a slope of −5.96002 and σ = 0.45239; see docs/validation.md."""
    filling = imported("sn_curve", [public_path("superalloy.csv")], ["pstress=max stress (ksi)"])
    calculation = write_filled("sn_curve", tmp_path / "out.xlsx", filling)
    assert calculation.named("out_slope") == pytest.approx(-5.960, abs=5e-4)
    assert 1 / calculation.named("out_fitted_alpha") == pytest.approx(0.4524, abs=5e-5)
    assert calculation.named("out_failures") == 22


def test_two_steels_from_file_to_report(tmp_path):
    options = ["steel_1=life 1 (millions)", "steel_5=life 2 (millions)"]
    filling = imported("dfr_compare", [public_path("mccool_five_steels.csv")], options)
    own = {"material": "custom", "alpha": 3, "s": 1.8, "s_m0": 930, "s_max_1": 300, "s_max_2": 300, "s_t": 1}
    filling.entries |= {f"in_{name}": value for name, value in own.items()}
    calculation = write_filled("dfr_compare", tmp_path / "out.xlsx", filling)
    steels = public_data("mccool_five_steels.csv")
    first, second = (
        independent.chen_dfr(1e6 * independent.n95(steels[name], 3), 300, 0.06, (3, 1.8, 930))
        for name in ("steel_1", "steel_5")
    )
    assert [calculation.named(f"out_dfr_{k}") for k in (1, 2)] == pytest.approx([first, second])
    assert calculation.named("out_upper") < 1
