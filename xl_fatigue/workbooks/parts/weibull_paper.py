"""Lives on Weibull paper, by Herd and Johnson: k / (n + 1), adjusted for survivors.

The plots need what `add_reliable_life` gives.
"""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREEN, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.charts import HIGHEST_SHARE, LOWEST_SHARE, SURVIVORS_SHARE
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Column, Series, Table
from xl_fatigue.workbooks.kit.units import STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Say, Words, symbol
from xl_fatigue.workbooks.parts.log import Log
from xl_fatigue.workbooks.parts.reliable_life import RISK

_SHARE = f"IF([@row]=1,{LOWEST_SHARE},{HIGHEST_SHARE})"
_ASSUMED, _FITTED = Text("assumed", "假定"), Text("fitted", "拟合")
_FAILED, _SURVIVED = Text("Failed", "破坏"), Text("Survived", "未破坏")


def _points(
    log: Log, table: Table, labels: tuple[Words, Words], colours: tuple[str, str], times: str = "1"
) -> list[Series]:
    later, failed = f"{log}_count-[@row]+1", f"INDEX({log}_failed,[@order])=1"
    surviving = f"IF([@row]=1,1,[above:surviving])*IF({failed},({later})/({later}+1),1)"
    table.columns.append(Column("surviving", f'IF([@order]="","",{surviving})', sheet="plot"))
    life = f'IF([@order]="","",{times}*INDEX({log}_used,[@order]))'
    return [
        Series(labels[0], table, life, f'IF({failed},1-[@surviving],"")', "circle", colours[0]),
        Series(labels[1], table, life, f'IF({failed},"",{SURVIVORS_SHARE})', "triangle", colours[1]),
    ]


def _life_on_line(beta: str, alpha: str = "alpha") -> str:
    return f"{beta}*(-LN(1-{_SHARE}))^(1/{alpha})"


def _paper(caption: Words, unit: Text, lives: str, series: list[Series], drawn: str) -> Chart:
    x = Axis(Text(f"Life ({unit.en})", f"寿命（{unit.zh}）"), f"MIN({lives})", f"MAX({lives})", "decades")
    y = Axis(Text("Probability of failure", "破坏概率"), scale="weibull")
    return Chart("weibull", caption, x, y, series, f"shown,{drawn}")


def weibull_paper(log: Log, table: Table) -> Chart:
    fitted = f"{log}_fitted_alpha"
    fitted_beta = f"MAX({log}_used)*(INDEX({log}_fit_sum,ROWS({log}_fit_sum))/{log}_failures)^(1/{fitted})"
    shape = symbol("α = {alpha:.2f} {how}")
    return _paper(
        Text("Lives on Weibull paper", "威布尔概率纸上的寿命"),
        log.unit,
        f"{log}_used,{log}_safe_life",
        [
            *_points(log, table, (_FAILED, _SURVIVED), (NAVY, ORANGE)),
            Series(
                Say(shape, alpha="alpha", how=_ASSUMED), 2, _life_on_line(f"{log}_beta"), _SHARE, "line", BLUE
            ),
            Series(
                Say(shape, alpha=fitted, how=_FITTED),
                2,
                _life_on_line(fitted_beta, fitted),
                _SHARE,
                "dash",
                GREEN,
            ),
            Series(
                Text("Lower bound N_L", "置信下限 N_L"),
                2,
                _life_on_line(f"{log}_beta_bound"),
                _SHARE,
                "dash",
                GREY,
            ),
            Series(symbol("N95/95 = N_L ÷ S_T"), 1, f"{log}_safe_life", RISK, "diamond", RED),
        ],
        f"{log}_count>0",
    )


def two_groups_paper(groups: list[tuple[Log, Table]], names: list[Words]) -> Chart:
    """Both at the second group's load, so that the plot agrees with the verdict. Needs their amplitudes."""
    series, lives, second = [], [], groups[1][0]
    for (log, table), name, colour in zip(groups, names, (NAVY, ORANGE), strict=True):
        times = f"({log}_amplitude/{second}_amplitude)^exponent"
        survived = Say(symbol("{name}: {survived}"), name=name, survived=Text("survived", "未破坏"))
        series += [
            *_points(log, table, (name, survived), (colour, colour), times),
            Series(
                Say(symbol("{name}: α = {alpha:g}"), name=name, alpha="alpha"),
                2,
                _life_on_line(f"{times}*{log}_beta"),
                _SHARE,
                "line",
                colour,
            ),
        ]
        lives += [f"{times}*{end}({log}_used)" for end in ("MIN", "MAX")]
    caption = Say(
        Text(
            "Both groups' lives, converted to {stress:g} {unit} at R = {ratio:g}",
            "两组的寿命，均折算到 {stress:g} {unit}、R = {ratio:g}",
        ),
        stress=second.s_max,
        unit=STRESS_UNIT,
        ratio=second.ratio,
    )
    return _paper(caption, second.unit, ",".join(lives), series, "TRUE")
