"""Lives on Weibull paper, by Herd and Johnson: k / (n + 1), adjusted for survivors."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import BLUE, GREEN, GREY, NAVY, ORANGE, RED
from xl_fatigue.workbooks.kit.charts import HIGHEST_SHARE, LOWEST_SHARE, SURVIVORS_SHARE
from xl_fatigue.workbooks.kit.layout import Axis, Chart, Column, Series, Table
from xl_fatigue.workbooks.kit.words import Say, Words, symbol
from xl_fatigue.workbooks.parts.specimens import Log

_SHARE = f"IF([@row]=1,{LOWEST_SHARE},{HIGHEST_SHARE})"
_ASSUMED, _FITTED = Text("assumed", "假定"), Text("fitted", "拟合")
_FAILED, _SURVIVED = Text("Failed", "破坏"), Text("Survived", "未破坏")


def _points(log: Log, table: Table, labels: tuple[Words, Words], colours: tuple[str, str]) -> list[Series]:
    later = f"{log}_count-[@row]+1"
    failed = f"INDEX({log}_failed,[@order])=1"
    table.columns += [
        # Among equal lives, failures come first.
        Column("sort_key", 'IF([@moved]="","",LN([@moved])+([@row]+4000*(1-[@failed]))*1E-11)', sheet="plot"),
        Column(
            "order",
            f'IF([@row]>COUNT({log}_sort_key),"",MATCH(SMALL({log}_sort_key,[@row]),{log}_sort_key,0))',
            sheet="plot",
        ),
        Column(
            "surviving",
            f'IF([@order]="","",IF([@row]=1,1,[above:surviving])*IF({failed},({later})/({later}+1),1))',
            sheet="plot",
        ),
    ]
    life = f'IF([@order]="","",INDEX({log}_moved,[@order]))'
    return [
        Series(
            labels[0], table, life, f'IF([@order]="","",IF({failed},1-[@surviving],""))', "circle", colours[0]
        ),
        Series(
            labels[1],
            table,
            life,
            f'IF([@order]="","",IF({failed},"",{SURVIVORS_SHARE}))',
            "triangle",
            colours[1],
        ),
    ]


def _life_on_line(beta: str, alpha: str = "alpha") -> str:
    return f"{beta}*(-LN(1-{_SHARE}))^(1/{alpha})"


def _paper(logs: list[Log], series: list[Series]) -> Chart:
    lives = ",".join(f"{log}_moved,{log}_safe_life" for log in logs)
    x = Axis(
        Text(f"Life ({logs[0].unit.en})", f"寿命（{logs[0].unit.zh}）"),
        f"MIN({lives})",
        f"MAX({lives})",
        "decades",
    )
    y = Axis(Text("Share failed", "破坏概率"), scale="weibull")
    return Chart("weibull", Text("Weibull paper", "威布尔概率纸"), x, y, series, f"shown,COUNT({lives})>0")


def weibull_paper(log: Log, table: Table) -> Chart:
    fitted = f"{log}_fitted_alpha"
    fitted_beta = f"MAX({log}_moved)*(INDEX({log}_fit_sum,ROWS({log}_fit_sum))/{log}_failures)^(1/{fitted})"
    shape = symbol("α = {alpha:.2f} {how}")
    return _paper(
        [log],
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
            Series(Text("95% bound", "置信限"), 2, _life_on_line(f"{log}_beta_bound"), _SHARE, "dash", GREY),
            Series(Text("N95/95", "N95/95"), 1, f"{log}_safe_life", "0.05", "diamond", RED),
        ],
    )


def two_groups_paper(groups: list[tuple[Log, Table]]) -> Chart:
    series = []
    for (log, table), colour in zip(groups, (NAVY, ORANGE), strict=True):
        survived = Text(f"{log.suffix[1:]}: survived", f"{log.suffix[1:]}：未破坏")
        shapes = Say(
            symbol("α = {alpha:g} ({how} {fitted:.1f})"),
            alpha="alpha",
            how=_FITTED,
            fitted=f"{log}_fitted_alpha",
        )
        series += [
            *_points(log, table, (log.title, survived), (colour, colour)),
            Series(shapes, 2, _life_on_line(f"{log}_beta"), _SHARE, "line", colour),
        ]
    return _paper([log for log, _ in groups], series)
