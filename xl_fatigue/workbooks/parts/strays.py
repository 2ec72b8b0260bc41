"""Lives that do not fit the known α, as method/life/review.py finds them."""

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.layout import CYCLES, FACTOR, SMALL, Check, Column, Layout, Step, Table
from xl_fatigue.workbooks.kit.words import Say
from xl_fatigue.workbooks.parts.log import Log

REFUTING_RUNOUT = Doubt(
    "refuting_runout",
    Text("A runout that contradicts α", "越出试件与 α 矛盾"),
    Text(
        "A runout at {life:.8g} is so long that it refutes α = {alpha:g}. Check that α suits these "
        "specimens. If the count is right, keep it.",
        "越出试件的 {life:.8g} 过长，与 α = {alpha:g} 矛盾。请核对 α 是否适用于这些试件；"
        "若循环数无误，应予保留。",
    ),
)
_CAPPED = Text(
    "A specimen that did not fail counts for at most {most:.0f}. A longer runout changes nothing.",
    "未破坏的试件最多按 {most:.0f} 计入，越出次数更长也不改变结果。",
)
_NEWTON_STEPS = 8
_CHANCE = "(1 + N_i^α / Σ(j<i) N_j^α)^(−Σ(j<i) r_j)"


def _entered(log: Log, column: str, value: str) -> str:
    """The life, as it was typed, of the row whose column has this value."""
    return f"INDEX({log}_life,MATCH({value},{log}_{column},0))"


def add_refutation(layout: Layout, log: Log, table: Table) -> None:
    """Needs `alpha` and the column `moved`. Gives `<log>_cap`, `_capped`, `broken`, `order` and `used`.

    `used` is the life that counts. A survivor's ends at the cap, where the failures would call it too long.
    No survivor's life enters the cap, so a longer one can never lower the result.
    """
    at, before = f"INDEX({log}_{{}},[@order])", "N([above:failures_so_far])"
    chance = f"{before}*LN([above:sum_so_far]/[@sum_so_far])<LN({doubts.REFUTING_LIFE.low})"
    long = f"OR({at.format('failed')}=0,[@row]-1>={log}_count/2)"
    refutes = f'IF(AND({before}>={doubts.LONG_LIFE.high},{long}),IF({chance},{at.format("moved")},""),"")'
    first, longest = f"{log}_first_refuting", f"{log}_longest_failure"
    powers = f"SUM({log}_broken_power)"
    odds = f"(({log}_count/{doubts.LONG_LIFE.low})^(1/{log}_failures)-1)"
    table.columns += [
        Column("broken", 'IF([@failed]=1,[@moved],"")'),
        Column(
            "broken_power",
            'IF(AND([@failed]=1,[@moved]<>""),([@moved]/100000)^alpha,0)',
            Text("(N/1e5)^α, if failed", "破坏件的 (N/1e5)^α"),
            "0.000;;",
        ),
        # Among equal lives, failures come first.
        Column("sort_key", 'IF([@moved]="","",LN([@moved])+([@row]+4000*(1-[@failed]))*1E-11)'),
        Column(
            "order",
            f'IF([@row]>COUNT({log}_sort_key),"",MATCH(SMALL({log}_sort_key,[@row]),{log}_sort_key,0))',
        ),
        Column("sum_so_far", f'IF([@order]="","",N([above:sum_so_far])+({at.format("moved")}/100000)^alpha)'),
        Column("failures_so_far", f'IF([@order]="","",{before}+{at.format("failed")})'),
        Column("refuting", f'IF([@order]="","",{refutes})'),
        Column(
            "used",
            f'IF([@moved]="","",MIN([@moved],{log}_cap))',
            Text("Life that is counted", "计入的寿命"),
            CYCLES,
        ),
    ]
    layout.steps += [
        Step(
            first,
            f'IF(COUNT({log}_refuting)>0,MIN({log}_refuting),"")',
            log.label("Shortest life that refutes α", "与 α 矛盾的最短寿命"),
            f"{_CHANCE} < {doubts.REFUTING_LIFE.low:g}",
            CYCLES,
        ),
        Step(longest, f"MAX({log}_broken)", log.label("Longest failure", "最长的破坏寿命"), style=CYCLES),
        Step(
            f"{log}_cap",
            f'IF({log}_failures=0,"",MAX({longest},100000*({powers}*{odds})^(1/alpha)))',
            log.label("Most that a survivor counts for", "未破坏试件最多计入的寿命"),
            f"max(N_f, (Σ N_f^α·((n / {doubts.LONG_LIFE.low})^(1/r) − 1))^(1/α))",
            CYCLES,
        ),
        Step(f"{log}_capped", f"MAX({log}_used)<MAX({log}_moved)"),
        Step(f"{log}_refuted", f"AND({log}_capped,ISNUMBER({first}))"),
    ]
    failure, life = _entered(log, "broken", longest), _entered(log, "moved", f"MAX({log}_moved)")
    layout.doubts.append(log.raised(REFUTING_RUNOUT, f"{log}_refuted", life=life, alpha="alpha"))
    layout.notes.append(Check(f"{log}_capped", log.about(Say(_CAPPED, most=f"{log}_cap"))))
    if log.s_max:
        refuted = log.raised(
            doubts.REFUTING_LIFE, f"AND(ISNUMBER({first}),{longest}>=N({first}))", life=failure
        )
        layout.late_faults.append(Check(refuted.test, refuted.words))


def add_fitted_shape(layout: Layout, log: Log, table: Table) -> None:
    """The maximum-likelihood α, by Newton's method on σ = 1/α, and the test of the known α against it.

    Needs the columns `used`, `broken` and `power`, and `<log>_sum`. Gives `<log>_fitted_alpha`.
    """
    logs, fit, last = f"{log}_log", f"{log}_fit", _NEWTON_STEPS
    table.columns.append(Column("log", f"IF([@power]>0,LN([@used]/MAX({log}_used)),0)"))
    newton = f"[@sigma]-([@sigma]+{log}_mean_log-[@mean])/(1+[@variance]/[@sigma]^2)"
    columns = {
        "sigma": f"IF([@row]=1,-{log}_mean_log/1.5,[above:next])",
        "sum": f"SUMPRODUCT({log}_counted,EXP({logs}/[@sigma]))",
        "mean": f"SUMPRODUCT({logs},EXP({logs}/[@sigma]))/[@sum]",
        "variance": f"SUMPRODUCT({logs},{logs},EXP({logs}/[@sigma]))/[@sum]-[@mean]^2",
        "next": f"MAX([@sigma]/4,{newton})",
    }
    fitting = f"ISNUMBER({log}_mean_log)"
    layout.tables.append(
        Table(
            fit,
            last,
            [Column(name, f'IF({fitting},IFERROR({formula},""),"")') for name, formula in columns.items()],
        )
    )
    fitted, failures = f"{log}_fitted_alpha", f"{log}_failures"
    gain = (
        f"LN({fitted}/alpha*{log}_sum/MAX({log}_power)/INDEX({fit}_sum,{last}))+"
        f"({fitted}-alpha)*{log}_mean_log"
    )
    score = f"1/alpha+{log}_mean_log-SUMPRODUCT({logs},{log}_power)/{log}_sum"
    layout.steps += [
        Step(
            f"{log}_mean_log",
            f'IF(MAX({log}_broken)>MIN({log}_broken),SUMPRODUCT({logs},{log}_failed)/{failures},"")',
        ),
        Step(
            fitted,
            f"1/INDEX({fit}_sigma,{last})",
            log.label("Fitted α", "拟合的 α"),
            Text("maximum likelihood", "极大似然"),
            FACTOR,
        ),
        Step(
            f"{log}_root", f'IF({fitted}<={doubts.WIDE_SCATTER.high}*alpha,-SQRT(2*{failures}*({gain})),"")'
        ),
        Step(
            f"{log}_score",
            f"({score})*SQRT({failures}/({fitted}^-2+INDEX({fit}_variance,{last})))*(alpha/{fitted})^2",
        ),
        Step(
            f"{log}_scatter_chance",
            f"NORMSDIST({log}_root+LN({log}_score/{log}_root)/{log}_root)",
            log.label("Probability of so wide a scatter", "分散性如此之大的概率"),
            Text("Φ(r*), Lawless's conditional test", "Φ(r*)，Lawless 条件检验"),
            FACTOR,
        ),
    ]
    test = f"IF(ISNUMBER({log}_scatter_chance),{log}_scatter_chance<{doubts.WIDE_SCATTER.low},FALSE)"
    layout.doubts.append(log.raised(doubts.WIDE_SCATTER, test, alpha="alpha", fitted=fitted))


def add_strays(layout: Layout, log: Log) -> None:
    """Needs the columns `broken` and `power`, `<log>_sum` and `<log>_events`."""
    power, first = f"{log}_power", f"{log}_first_power"
    shorter = f"--({power}<MAX({power}))"
    layout.steps += [
        Step(f"{log}_shorter_sum", f"SUMPRODUCT({power},{shorter})"),
        Step(f"{log}_shorter_failures", f"SUMPRODUCT({log}_failed,{shorter})"),
        Step(
            f"{log}_long_chance",
            f"IF({log}_shorter_failures<{doubts.LONG_LIFE.high},1,(1+MAX({power})/{log}_shorter_sum)^(-{log}_shorter_failures))",
            log.label("Probability of the longest life", "最长寿命的概率"),
            _CHANCE,
            SMALL,
        ),
        Step(first, f"(MIN({log}_broken)/100000)^alpha"),
        Step(f"{log}_clock", f"SUMPRODUCT(({power}<{first})*{power}+({power}>={first})*{first})"),
        Step(
            f"{log}_short_chance",
            f"IF(OR({log}_failures=0,{log}_events<2),1,1-MAX(0,1-{log}_clock/{log}_sum)^({log}_events-1))",
            log.label("Probability of the shortest life", "最短寿命的概率"),
            "1 − (1 − Σ min(N, N₁)^α / Σ N^α)^(k − 1)",
            SMALL,
        ),
    ]
    # Beside a capped survivor, a lone failure is the stray.
    unlikely = f"N({log}_long_chance)<{doubts.LONG_LIFE.low}/{log}_count"
    long = f"IF({log}_capped,{log}_failures>={doubts.LONG_LIFE.high},{unlikely})"
    short = f"AND(NOT({long}),OR({log}_capped,N({log}_short_chance)<{doubts.SHORT_LIFE.low}))"
    layout.doubts += [
        log.raised(
            doubts.LONG_LIFE,
            f"AND({long},NOT({log}_refuted))",
            life=_entered(log, "moved", f"MAX({log}_moved)"),
        ),
        log.raised(doubts.SHORT_LIFE, short, life=_entered(log, "broken", f"MIN({log}_broken)")),
    ]
