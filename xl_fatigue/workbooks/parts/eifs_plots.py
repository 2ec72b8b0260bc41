"""The plots of eifs: the readings, the distribution of flaws, and the exceedance. They need its steps."""

from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Series, Table
from xl_fatigue.workbooks.kit.units import TIME_UNIT
from xl_fatigue.workbooks.kit.words import Say, symbol
from xl_fatigue.workbooks.parts.eifs_steps import exceedance_at, flaw_at


def readings_plot(readings: Table) -> Chart:
    """Each specimen's readings are joined. On the program's own axes, an edit moves only its own point."""
    time = 'IF(COUNT([@t],[@a])=2,[@t],"")'
    same = ",".join(f'OR([@{key}]="",[@{key}]=[above:{key}])' for key in ("specimen", "stress"))
    joined = f"IFERROR(AND({same}),FALSE)"
    series = [Series(Text("Readings", "判读值"), readings, time, "LN([@a])", "trace", NAVY, joined)]
    return Chart(
        "readings",
        Text("Crack growth: a straight line is exponential", "裂纹扩展：呈直线即为指数规律"),
        Axis(Text("Time t", "时间 t"), least=0),
        Axis(symbol("ln (a / mm)")),
        series,
        "COUNT(readings_t)>0,COUNT(readings_a)>0",
        of_entries=True,
    )


def distribution_plot(specimens: Table) -> Chart:
    share = "MAX(0.02,([@row]-1)/40)"
    return Chart(
        "flaws",
        Text("Distribution of the EIFS", "EIFS 的分布"),
        Axis(
            symbol("EIFS (mm)"),
            f"MIN(specimen_eifs,{flaw_at(0.02)})",
            "MAX(used_x_u,flaw_bound,allowed)",
            "decades",
        ),
        Axis(Text("Cumulative probability", "累积概率"), "0", "1", "percent"),
        [
            Series(
                Text("Specimens", "试件"),
                specimens,
                "SMALL(specimen_eifs,[@row])",
                "[@row]/(specimen_count+1)",
                "circle",
                NAVY,
            ),
            Series(Text("Fit", "拟合"), 41, flaw_at(share), share, "line", BLUE),
            Series(symbol("EIFS_95"), 1, "flaw", str(LEVEL), "diamond", RED),
            Series(symbol("95/95"), 1, "flaw_bound", str(LEVEL), "square", ORANGE),
            Series(Text("Allowed", "许用值"), 2, "allowed", "[@row]-1", "dash", GREY),
        ],
    )


def exceedance_plot() -> Chart:
    time, end = "{right}*([@row]-1)/40", "1.3*MAX(economic_life,design_life)"
    return Chart(
        "exceedance",
        Say(
            Text(
                "Probability that a hole's crack exceeds the repair size, against time ({unit})",
                "单孔裂纹超过修理尺寸的概率随时间（{unit}）的变化",
            ),
            unit=TIME_UNIT,
        ),
        Axis(Text("Time t", "时间 t"), "0", end),
        Axis(Text("Probability", "概率"), "0", exceedance_at(end), "percent"),
        [
            Series(Text("Estimate", "估计"), 41, time, exceedance_at(time), "line", NAVY),
            Series(Text("Design life", "设计寿命"), 1, "design_life", "exceedance", "diamond", RED),
        ],
        "shown,ISNUMBER(economic_life)",
    )
