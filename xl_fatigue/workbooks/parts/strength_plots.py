"""The plots of dfr_strength."""

from xl_fatigue.method import doubts
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREEN, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Series, Table
from xl_fatigue.workbooks.kit.units import STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Say, symbol
from xl_fatigue.workbooks.parts.material import amplitude_at, stress


def strength_plots(cracks: Table) -> list[Chart]:
    """Needs the steps of dfr_strength, and its table of crack sizes."""
    drawn, line = "shown,ISNUMBER(the_dfr)", doubts.OFF_THE_LINE
    life = f"({line.low}*{line.high / line.low}^(([@row]-1)/24))"
    with_knee = f"MAX({amplitude_at(life)},N(limit_amplitude))"
    mean, rest = "([@row]-1)*s_m0", "(2-[@row])"

    def caption(en: str, zh: str) -> Say:
        return Say(Text(en + " ({unit})", zh + "（{unit}）"), unit=STRESS_UNIT)

    s_n = [
        Series(symbol("R = 0.06"), 25, life, stress(with_knee), "line", NAVY),
        Series(symbol("R = r0"), 25, life, stress(with_knee, "reference_ratio"), "dash", ORANGE),
        Series(symbol("DFRS"), 1, "reference_life", "the_dfrs", "diamond", RED),
    ]
    constant_life = [
        *(
            Series(
                symbol(f"N = 1e{power}"), 2, mean, f"{amplitude_at(str(10**power))}*{rest}", "line", colour
            )
            for power, colour in ((4, BLUE), (5, NAVY), (6, GREEN))
        ),
        Series(Text("Fatigue limit", "疲劳极限"), 2, mean, f"limit_amplitude*{rest}", "dash", GREY),
    ]
    cracked = [
        Series(symbol("DFR"), cracks, "[@size]", "[@dfr]", "line", NAVY),
        Series(Text("At the size entered", "所填尺寸处"), 1, "crack_a", "the_at_crack", "diamond", RED),
    ]
    return [
        Chart(
            "s_n",
            caption("S-N curve", "S-N 曲线"),
            Axis(Text("N95/95 (cycles)", "N95/95（次）"), str(line.low), str(line.high), "decades"),
            Axis(symbol("σmax"), "0", stress(amplitude_at(str(line.low)), "MAX(reference_ratio,0.06)")),
            s_n,
            drawn,
        ),
        Chart(
            "constant_life",
            caption("Constant life", "等寿命图"),
            Axis(symbol("σm"), "0", "s_m0"),
            Axis(symbol("σa"), least=0),
            constant_life,
            drawn,
        ),
        Chart(
            "crack",
            caption("DFR against crack size in mm", "DFR 随裂纹尺寸（mm）的变化"),
            Axis(symbol("a (mm)"), "0", "MAX(crack_a0,crack_a)"),
            Axis(symbol("DFR"), "0", "MAX(the_dfr,the_at_crack)"),
            cracked,
            f"{drawn},ISNUMBER(crack_a0)",
        ),
    ]
