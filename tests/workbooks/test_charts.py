"""The charts as another program reads them: their XML, and the values cached in it."""

import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.workbooks.clean import CLEAN
from tests.workbooks.typing_in import Typed
from xl_fatigue.workbooks.catalog import TEMPLATES, shipped

C = {"c": "http://schemas.openxmlformats.org/drawingml/2006/chart"}


def charts_of(path):
    with zipfile.ZipFile(path) as archive:
        return [
            ElementTree.fromstring(archive.read(name))
            for name in archive.namelist()
            if "charts/chart" in name
        ]


def cached(series, part):
    return {
        int(point.get("idx")): point.find("c:v", C).text for point in series.findall(f"c:{part}//c:pt", C)
    }


@pytest.mark.parametrize("lang", ["both", "zh", "en"])
@pytest.mark.parametrize("example", [False, True])
@pytest.mark.parametrize("template", TEMPLATES)
def test_x_is_numeric_and_only_drawn_points_have_labels(template, example, lang):
    charts = charts_of(shipped(template, example, lang))
    assert charts
    for chart in charts:
        drawn, ticks = 0, {"b": [], "l": []}
        for series in chart.iterfind(".//c:ser", C):
            assert (
                series.find("c:xVal/c:numRef", C) is not None
                and series.find("c:yVal/c:numRef", C) is not None
            )
            x, y = ({k: float(v) for k, v in cached(series, part).items()} for part in ("xVal", "yVal"))
            assert y.keys() <= x.keys()
            if (position := series.find("c:dLbls/c:dLblPos", C)) is None:
                drawn += len(y)
                continue
            label = cached(series, "tx").get(0) or ""
            assert series.find("c:yVal//c:ptCount", C).get("val") == "1" and bool(label) == bool(y)
            ticks[position.get("val")] += [(x[0] + y[0], label)] if y else []
        assert (drawn > 1) == example
        for axis in filter(None, ticks.values()):
            places, labels = zip(*axis, strict=True)
            assert len(set(labels)) == len(labels) > 1 and (np.diff(places) > 0.02).all()
            assert len({("e" in label, "%" in label) for label in labels}) == 1


def test_the_cached_points_are_the_lives():
    """On a log axis, differences of place are in the ratio of those of ln N."""
    series = next(
        one
        for one in charts_of(shipped("dfr_single", True, "en"))[0].iterfind(".//c:ser", C)
        if cached(one, "tx") == {0: "Failed"}
    )
    places = np.array(list(map(float, cached(series, "xVal").values())))
    lives = np.sort(TEMPLATES["dfr_single"].example().entries["in_lives"])
    assert places == pytest.approx(np.log(lives / 50000) / np.log(10))


def test_two_groups_are_drawn_at_one_load_under_their_names():
    chart = charts_of(shipped("dfr_compare", True, "en"))[0]
    places = {
        cached(one, "tx").get(0): list(map(float, cached(one, "xVal").values()))
        for one in chart.iterfind(".//c:ser", C)
    }
    assert min(places["Filled hole"]) > max(places["Lap joint"])


@pytest.mark.xdist_group("detail_life")
def test_the_required_point_includes_the_reliability_factor():
    assert Typed("detail_life", CLEAN["detail_life"] | {"blocks": 40000, "frf": 1.5}).named("goal") == 60000


def test_each_specimens_readings_are_joined_and_no_others():
    names = TEMPLATES["eifs"].example().entries["in_specimen"]
    joined = set()
    for series in charts_of(shipped("eifs", True, "en"))[0].iterfind(".//c:ser", C):
        if series.find("c:dLbls", C) is None:
            rows = sorted(cached(series, "yVal"))
            joined |= {row for row in rows if row - 1 in rows}
    assert joined == {row for row, name in enumerate(names) if name is None}


def legend_of(chart):
    """What the legend shows, as pairs of a sign and a name. No series of it may have a key of its own."""
    unlisted = {int(index.get("val")) for index in chart.iterfind(".//c:legendEntry/c:idx", C)}
    listed = [one for k, one in enumerate(chart.iterfind(".//c:ser", C)) if k not in unlisted]
    for one in listed:
        assert one.find("c:marker/c:symbol", C).get("val") == "none"
        assert one.find("c:spPr/{*}ln/{*}noFill", C) is not None
    entries = "".join(cached(one, "tx")[0] for one in listed).split(" " * 4)
    return [re.fullmatch(r"([●▲■◆×+─–· ]+) (.+)", one.strip()).groups() for one in entries if one.strip()]


@pytest.mark.parametrize("example", [False, True])
@pytest.mark.parametrize("template", TEMPLATES)
def test_the_legend_names_the_series_that_have_points_and_each_axis_has_a_title(template, example):
    for chart in charts_of(shipped(template, example, "en")):
        plotted = [one for one in chart.iterfind(".//c:ser", C) if one.find("c:dLbls", C) is None]
        legend = legend_of(chart)
        assert {name for _, name in legend} == {
            cached(one, "tx")[0] for one in plotted if cached(one, "yVal")
        }
        assert len({sign for sign, _ in legend}) == len(legend)
        titles = [axis.findtext("c:title//{*}t", namespaces=C) for axis in chart.iterfind(".//c:valAx", C)]
        assert len(titles) == 2 and all(titles)


def test_survivors_are_in_the_legend_only_if_there_are_some():
    """The example of detail_life has a runout among its tests, and that of dfr_single has none."""
    for template, expected in (("detail_life", True), ("dfr_single", False)):
        legend = [entry for chart in charts_of(shipped(template, True, "en")) for entry in legend_of(chart)]
        assert ("●", "Failed") in legend and (("▲", "Survived") in legend) == expected


@pytest.mark.parametrize(
    ("template", "blank", "caption"),
    [
        ("eifs", {"design_stress": None}, "exceeds the repair"),
        ("dfr_strength", dict.fromkeys(["a0", "q", "a"]), "against crack"),
    ],
)
def test_a_chart_with_nothing_to_show_has_no_caption(template, blank, caption):
    assert caption in str(Typed(template, CLEAN[template]).printed("Report"))
    assert caption not in str(Typed(template, CLEAN[template] | blank).printed("Report"))
