"""The plots of eifs: the readings, the distribution of flaws, and the exceedance."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Series, Table
from xl_fatigue.workbooks.kit.words import symbol, with_unit
from xl_fatigue.workbooks.parts.readings import TIME_UNIT


def readings_plot(readings: Table) -> Chart:
    """Straight runs of points are exponential growth."""
    low, high = "[@load]=lowest_load", "[@load]=highest_load"
    series = [
        Series(Text("Lowest σ", "低应力"), readings, "[@t]", f'IF({low},[@a],"")', "circle", BLUE),
        Series(Text("Between", "中"), readings, "[@t]", f'IF(OR({low},{high}),"",[@a])', "square", GREY),
        Series(
            Text("Highest σ", "高应力"),
            readings,
            "[@t]",
            f'IF({low},"",IF({high},[@a],""))',
            "triangle",
            ORANGE,
        ),
    ]
    return Chart(
        "readings",
        with_unit(Text("Readings", "判读数据"), TIME_UNIT, " "),
        Axis(Text("Time t", "时间"), "0", "MAX(readings_t)"),
        Axis(symbol("a (mm)"), "MIN(readings_a)", "MAX(readings_a)", "decades"),
        series,
        "COUNT(readings_a)>0,MIN(readings_a)>0",
    )


def distribution_plot(specimens: Table) -> Chart:
    share = "MAX(0.02,([@row]-1)/40)"
    smallest = "used_x_u*EXP(-q_beta*(-LN(0.02))^(1/alpha))"
    return Chart(
        "flaws",
        Text("Distribution of the EIFS", "EIFS 的分布"),
        Axis(
            symbol("EIFS (mm)"),
            f"MIN(specimen_eifs,{smallest})",
            "MAX(used_x_u,flaw_bound,allowed)",
            "decades",
        ),
        Axis(Text("Share below", "累积概率"), "0", "1", "percent"),
        [
            Series(
                Text("Specimens", "试件"),
                specimens,
                "SMALL(specimen_eifs,[@row])",
                "[@row]/(specimen_count+1)",
                "circle",
                NAVY,
            ),
            Series(
                Text("Fit", "拟合"),
                41,
                f"used_x_u*EXP(-q_beta*(-LN({share}))^(1/alpha))",
                share,
                "line",
                BLUE,
            ),
            Series(symbol("EIFS_95"), 1, "flaw", "0.95", "diamond", RED),
            Series(symbol("95/95"), 1, "flaw_bound", "0.95", "square", ORANGE),
            Series(Text("Allowed", "许用值"), 2, "allowed", "[@row]-1", "dash", GREY),
        ],
    )


def exceedance_plot() -> Chart:
    def chance(time: str) -> str:
        return f"1-EXP(-((MAX(0,LN(used_x_u/repair_size)+design_q*{time})/q_beta)^alpha))"

    time, end = "{right}*([@row]-1)/40", "1.3*MAX(economic_life,design_life)"
    return Chart(
        "exceedance",
        with_unit(Text("Cracks past the repair size", "裂纹超越概率"), TIME_UNIT, " "),
        Axis(Text("Time t", "时间"), "0", end),
        Axis(Text("Chance", "概率"), "0", chance(end), "percent"),
        [
            Series(Text("Estimate", "估计"), 41, time, chance(time), "line", NAVY),
            Series(Text("Design life", "设计寿命"), 1, "design_life", "exceedance", "diamond", RED),
        ],
        "shown,ISNUMBER(economic_life)",
    )
