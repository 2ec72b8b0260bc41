"""The curves of dfr_strength, as tables and plots: reliability, crack size, S-N and constant life."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREEN, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.formulas import point
from xl_fatigue.workbooks.kit.layout import (
    FACTOR,
    STRESS,
    Axis,
    Chart,
    Column,
    Layout,
    Series,
    Table,
)
from xl_fatigue.workbooks.parts.material import (
    STRAIGHT_LINE,
    amplitude_at,
    stress,
)

_DRAWN = "AND(w_plotted,ISNUMBER(w_rated))"


def life_share(size: str) -> str:
    return f"(LN({size}+v_q)/LN(v_a0+v_q))"


def life_factor(reliability: str) -> str:
    return f"((LN({reliability})/LN(0.95))^(1/w_alpha))"


def _shown(formula: str) -> str:
    return f'IFERROR(IF({_DRAWN},{formula},""),"")'


def add_tables(layout: Layout) -> None:
    k = life_factor("@w_levels")
    reliabilities = (
        Column(
            "w_levels", Text("Reliability Rs", "可靠度"), "CHOOSE(@k,0.5,0.9,0.95,0.99,0.999,0.9999)", "0.00%"
        ),
        Column("w_level_k", Text("Life factor k", "寿命系数"), _shown(k), FACTOR),
        Column(
            "w_level_dfrr",
            Text("DFRR, MPa", "按模型"),
            _shown(stress("(w_rated*@w_level_k^LOG10(w_s))")),
            STRESS,
        ),
        Column(
            "w_level_power",
            Text("DFRR by power law, MPa", "按幂律"),
            _shown("w_dfr*@w_level_k^(1/v_slope)"),
            STRESS,
        ),
        Column(
            "w_level_dfrsr",
            Text("DFRSR, MPa", "n0、r0 下"),
            _shown(stress("(w_at_n0*@w_level_k^LOG10(w_s))", "v_r0")),
            STRESS,
        ),
    )
    cracks = (
        Column("w_sizes", Text("Crack size a, mm", "裂纹尺寸"), _shown("v_a0*(@k-1)/14"), FACTOR),
        Column("w_size_share", Text("N / N0", "寿命比"), _shown(life_share("@w_sizes")), "0.00"),
        Column("w_size_dfr", Text("DFR, MPa", "DFR"), _shown("w_dfr*@w_size_share^(1/v_slope)"), "0.0"),
    )
    layout.shown_tables += [
        Table("levels", Text("Rating at other reliabilities", "其他可靠度下的额定值"), 6, reliabilities),
        Table("sizes", Text("Life and DFR against crack size", "寿命、DFR 与裂纹尺寸"), 15, cracks),
    ]


def add_charts(layout: Layout) -> None:
    def column(name: str, formula: str) -> Column:
        return Column(f"p_{name}", Text(name, name), point(formula, _DRAWN))

    low, high = STRAIGHT_LINE
    s_n, haigh, crack = (
        Text("S-N", "S-N 曲线"),
        Text("Constant life", "等寿命图"),
        Text("Crack size", "裂纹尺寸"),
    )
    curves = (
        column("n", f"{low:.0f}*{high / low:.0f}^((@k-1)/24)"),
        column("standard", stress(f"MAX({amplitude_at('@p_n')},N(w_floor))")),
        column("at_r0", stress(f"MAX({amplitude_at('@p_n')},N(w_floor))", "v_r0")),
    )
    rest = "(1-@p_mean/w_s_m0)"
    lines = (
        column("mean", "(@k-1)*w_s_m0"),
        *(column(f"life_{power}", f"{amplitude_at(str(10**power))}*{rest}") for power in (4, 5, 6)),
        column("floor", f"w_floor*{rest}"),
    )
    marks = (column("n0", "v_n0"), column("dfrs", "w_dfrs"), column("a", "v_a"), column("at_a", "w_at_crack"))
    cracks = (column("size", "@w_sizes"), column("size_dfr", "@w_size_dfr"))
    layout.hidden_tables += [
        Table("curves", s_n, 25, curves),
        Table("lines", haigh, 2, lines),
        Table("marks", s_n, 1, marks),
        Table("cracks", crack, 15, cracks),
    ]
    s_n_series = (
        Series(Text("R = 0.06", "R = 0.06"), "p_n", "p_standard", "line", NAVY),
        Series(Text("R = r0", "R = r0"), "p_n", "p_at_r0", "dash", ORANGE),
        Series(Text("DFRS", "DFRS"), "p_n0", "p_dfrs", "diamond", RED),
    )
    haigh_series = (
        *(
            Series(Text(f"1e{power}", f"1e{power}"), "p_mean", f"p_life_{power}", "line", colour)
            for power, colour in ((4, BLUE), (5, NAVY), (6, GREEN))
        ),
        Series(Text("Limit", "极限"), "p_mean", "p_floor", "dash", GREY),
    )
    crack_series = (
        Series(Text("DFR", "DFR"), "p_size", "p_size_dfr", "line", NAVY),
        Series(Text("At a", "所求"), "p_a", "p_at_a", "diamond", RED),
    )
    zero = (0, None)
    layout.charts += [
        Chart(
            s_n,
            Axis(Text("N95/95 (cycles)", "寿命"), True, (1e3, 1e7), "0E+0"),
            Axis(Text("σmax (MPa)", "最大应力"), limits=zero),
            s_n_series,
            _DRAWN,
            (1e5, 100),
        ),
        Chart(
            haigh,
            Axis(Text("σm (MPa)", "平均应力"), limits=zero),
            Axis(Text("σa (MPa)", "应力幅"), limits=zero),
            haigh_series,
            _DRAWN,
            (150, 50),
        ),
        Chart(
            crack,
            Axis(Text("a (mm)", "裂纹尺寸"), limits=zero),
            Axis(Text("DFR (MPa)", "DFR (MPa)"), limits=zero),
            crack_series,
            f"AND({_DRAWN},ISNUMBER(v_a0))",
            (0.5, 50),
        ),
    ]
