"""From a specimen log to N95/95, with the known α: its settings, steps and doubts."""

from xl_fatigue.cells.functions.shared import S_T_ADVICE
from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.method.life.known_shape import HANDBOOK_S_C, HANDBOOK_S_R
from xl_fatigue.method.life.sequential import THETA
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import first_of
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    ONE_OR_MORE,
    SMALL,
    Check,
    Column,
    Layout,
    Result,
    Setting,
    Step,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.words import symbol
from xl_fatigue.workbooks.parts.specimens import Log

WEIBULL = Text(
    "Lives are Weibull with known α; N95/95 = β/(S_T·S_C·S_R). The exact S_C uses χ² with ν = 2r, or 2r + 2 "
    "if "
    "any specimen survived.",
    "寿命服从形状参数已知的威布尔分布；有未破坏试件时精确 S_C 的自由度取 2r + 2，否则取 2r。",
)
S_T_BLANK = Doubt(
    "s_t_blank",
    Text("S_T not entered", "未填试件系数"),
    Text(
        f"S_T is blank, and counts as 1. Enter it: {S_T_ADVICE.en}",
        f"S_T 未填写，按 1 计。请填写：{S_T_ADVICE.zh}",
    ),
)
SEQUENTIAL = 'plan="sequential"'

_EXACT = Text("exact", "精确")
_FACTOR_HINT = Text(
    "exact; handbook, to match an earlier report; or your own number.",
    "“精确”为精确值；“手册”为手册值（用于核对旧报告）；也可直接填数。",
)
_NO_S_R = Text("There is no handbook S_R for this α. Choose exact.", "该 α 没有手册 S_R。请选“精确”。")
_NO_S_C = Text(
    "There is no such S_C for this α and this number of failures. Choose exact.",
    "该 α 和破坏数下没有可用的 S_C。请选“精确”。",
)
_NEWTON_STEPS = 8


def boundary(failures: str) -> str:
    """The sequential test's b(k)."""
    return f"(LN(20)-({failures})*LN({THETA}))/(1-{THETA})"


def add_specimen_factor(layout: Layout, used: str = "TRUE") -> Setting:
    """Gives `specimen_factor`, and returns its setting."""
    label = Text("Specimen factor S_T", "试件系数")
    layout.steps.append(Step("specimen_factor", 'IF(s_t="",1,s_t)', label, "S_T"))
    layout.constants.append(Result("s_t", label, "specimen_factor"))
    layout.doubts.append(raised(S_T_BLANK, f'AND({used},s_t="")'))
    return Setting("s_t", label, bounds=ONE_OR_MORE, hint=S_T_ADVICE, reported=False)


def add_factors(layout: Layout) -> None:
    """Gives the settings `s_c` and `s_r`, and the step `reliability_factor`."""
    layout.rare_settings += [
        Setting(
            name,
            label,
            bounds=ONE_OR_MORE,
            choices=(_EXACT, Text("handbook", "手册")),
            default=_EXACT,
            initial=_EXACT,
            hint=_FACTOR_HINT,
        )
        for name, label in (
            ("s_c", Text("Choice of S_C", "置信度系数取法")),
            ("s_r", Text("Choice of S_R", "可靠度系数取法")),
        )
    ]
    layout.steps += [
        Step(
            "handbook_s_r",
            first_of((f"alpha={alpha:g}", str(factor)) for alpha, factor in HANDBOOK_S_R.items()),
        ),
        Step(
            "exact_s_r",
            "(-LN(0.95))^(-1/alpha)",
            Text("Exact S_R", "精确的可靠度系数"),
            "(−ln 0.95)^(−1/α)",
            FACTOR,
        ),
        Step(
            "reliability_factor",
            'IF(s_r="exact",exact_s_r,IF(s_r="handbook",handbook_s_r,s_r))',
            Text("S_R as chosen", "采用的可靠度系数"),
            "S_R",
            FACTOR,
        ),
    ]
    layout.late_faults.append(Check("NOT(ISNUMBER(reliability_factor))", _NO_S_R))


def factors_used(log: Log) -> list[Result]:
    return [
        Result("s_c", Text("Confidence factor S_C", "置信度系数"), f"{log}_s_c", style=FACTOR),
        Result("s_r", Text("Reliability factor S_R", "可靠度系数"), "reliability_factor", style=FACTOR),
    ]


def _add_fitted_shape(layout: Layout, log: Log, table: Table) -> None:
    """The maximum-likelihood α, by Newton's method on σ = 1/α, and the test of the known α against it."""
    logs, fit, last = f"{log}_log", f"{log}_fit", _NEWTON_STEPS
    table.columns += [
        Column("log", f"IF([@power]>0,LN([@moved]/MAX({log}_moved)),0)"),
        Column("broken", 'IF([@failed]=1,[@moved],"")'),
    ]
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
            log.label("Fitted α", "拟合的形状参数"),
            "maximum likelihood",
            FACTOR,
        ),
        Step(f"{log}_root", f'IF({fitted}<=0.9*alpha,-SQRT(2*{failures}*({gain})),"")'),
        Step(
            f"{log}_score",
            f"({score})*SQRT({failures}/({fitted}^-2+INDEX({fit}_variance,{last})))*(alpha/{fitted})^2",
        ),
        Step(
            f"{log}_scatter_chance",
            f"NORMSDIST({log}_root+LN({log}_score/{log}_root)/{log}_root)",
            log.label("Chance of so wide a scatter", "分散性检验的 p 值"),
            "Φ(r*), Lawless's conditional test",
            FACTOR,
        ),
    ]
    test = f"IF(ISNUMBER({log}_scatter_chance),{log}_scatter_chance<{doubts.WIDE_SCATTER.low},FALSE)"
    layout.doubts.append(log.raised(doubts.WIDE_SCATTER, test, alpha="alpha", fitted=fitted))


def _add_strays(layout: Layout, log: Log) -> None:
    power, failures = f"{log}_power", f"{log}_failures"
    shorter = f"--({power}<MAX({power}))"
    layout.steps += [
        Step(f"{log}_shorter_sum", f"SUMPRODUCT({power},{shorter})"),
        Step(f"{log}_shorter_failures", f"SUMPRODUCT({log}_failed,{shorter})"),
        Step(
            f"{log}_long_chance",
            f"IF({log}_shorter_failures<2,1,(1+MAX({power})/{log}_shorter_sum)^(-{log}_shorter_failures))",
            log.label("Chance of the longest life", "最长寿命的概率"),
            "(1 + N^α / Σ shorter^α)^(−their r)",
            SMALL,
        ),
        Step(
            f"{log}_short_chance",
            f"IF({failures}<3,1,1-(1-(MIN({log}_broken)/100000)^alpha/{log}_sum)^({failures}-1))",
            log.label("Chance of the shortest life", "最短寿命的概率"),
            "1 − (1 − N^α / Σ N^α)^(r − 1)",
            SMALL,
        ),
    ]
    longest = f"INDEX({log}_life,MATCH(MAX({power}),{power},0))"
    shortest = f"INDEX({log}_life,MATCH(MIN({log}_broken),{log}_broken,0))"
    long = f"N({log}_long_chance)<{doubts.LONG_LIFE.low}/{log}_count"
    short = f"AND(NOT({long}),N({log}_short_chance)<{doubts.SHORT_LIFE.low}/{log}_count)"
    layout.doubts += [
        log.raised(doubts.LONG_LIFE, long, life=longest),
        log.raised(doubts.SHORT_LIFE, short, life=shortest),
    ]
    if log.s_max:
        refuted = log.raised(
            doubts.REFUTING_LIFE, f"N({log}_long_chance)<{doubts.REFUTING_LIFE.low}", life=longest
        )
        layout.late_faults.append(Check(refuted.test, refuted.words))


def add_reliable_life(layout: Layout, log: Log, table: Table, *, sequential: str = "") -> None:
    """Gives the log's `beta`, `s_c` and `safe_life`.

    `sequential` is the test for that plan, if there is one.
    """
    count, failures = f"{log}_count", f"{log}_failures"
    moved = "[@life]*[@factor]" if log.own_loads else "[@life]"
    table.columns += [
        Column(
            "moved",
            f'IF(AND(ready,[@counted]=1),{moved},"")',
            Text("Life at the test load", "折算后的寿命") if log.own_loads else None,
            CYCLES,
        ),
        Column("power", 'IF([@moved]="",0,([@moved]/100000)^alpha)', symbol("(N/1e5)^α"), "0.000;;"),
    ]
    fixed = f"CHIINV(0.05,2*{log}_events)/2"
    printed = first_of(
        (f"AND(alpha={alpha:g},{failures}={r})", str(factor))
        for alpha, by_r in HANDBOOK_S_C.items()
        for r, factor in by_r.items()
    )
    layout.steps += [
        Step(
            f"{log}_sum",
            f"SUM({log}_power)",
            log.label("Sum of powers", "寿命的幂之和"),
            "U = Σ (N/1e5)^α",
            FACTOR,
        ),
        Step(
            f"{log}_beta",
            f"100000*({log}_sum/{failures})^(1/alpha)",
            log.label("Characteristic life", "特征寿命"),
            "β = 1e5·(U / r)^(1/α)",
            CYCLES,
        ),
        Step(
            f"{log}_events",
            f"{failures}+IF({count}>{failures},1,0)",
            log.label("Failures allowed for", "计入的破坏数"),
            "k = r, or r + 1 with survivors",
        ),
        Step(
            f"{log}_needed",
            f"IF({sequential},{boundary(f'{log}_events-1')},{fixed})" if sequential else fixed,
            log.label("Sum for 95% confidence", "95% 置信度所需的和"),
            "G = χ²(0.95; 2k) / 2" + "; sequential: b(k − 1)" * bool(sequential),
            FACTOR,
        ),
        Step(
            f"{log}_exact_s_c",
            f"({log}_needed/{failures})^(1/alpha)",
            log.label("Exact S_C", "精确的置信度系数"),
            "(G / r)^(1/α)",
            FACTOR,
        ),
        Step(f"{log}_handbook_s_c", printed),
        Step(
            f"{log}_s_c",
            f'IF(s_c="exact",{log}_exact_s_c,IF(s_c="handbook",{log}_handbook_s_c,s_c))',
            log.label("S_C as chosen", "采用的置信度系数"),
            "S_C",
            FACTOR,
        ),
        Step(
            f"{log}_beta_bound",
            f'IF({count}=0,"",IF(s_c="exact",100000*({log}_sum/{log}_needed)^(1/alpha),{log}_beta/{log}_s_c))',
            log.label("Lower bound on β", "特征寿命的置信下限"),
            "β / S_C = 1e5·(U / G)^(1/α)",
            CYCLES,
        ),
        Step(
            f"{log}_safe_life",
            f"{log}_beta_bound/(specimen_factor*reliability_factor)",
            log.label("Reliable life", "可靠寿命"),
            "N95/95 = β / (S_T·S_C·S_R)",
            CYCLES,
        ),
    ]
    layout.late_faults.append(
        Check(f'AND({count}>0,s_c<>"exact",NOT(ISNUMBER({log}_beta_bound)))', log.about(_NO_S_C))
    )
    layout.doubts.append(
        log.raised(
            doubts.FEW_FAILURES,
            f"AND(NOT({sequential or 'FALSE'}),{failures}<{doubts.FEW_FAILURES.low})",
            failures=failures,
        )
    )
    if sequential:
        layout.doubts.append(
            log.raised(doubts.FEW_SPECIMENS, f"AND({sequential},{count}<{doubts.FEW_SPECIMENS.low})")
        )
    _add_fitted_shape(layout, log, table)
    _add_strays(layout, log)
    low = (
        f"OR(IF(ISNUMBER(s_c),s_c<{doubts.LOW_FACTOR.low}*{log}_exact_s_c,FALSE),IF(ISNUMBER(s_r),"
        f"s_r<{doubts.LOW_FACTOR.low}*exact_s_r,FALSE))"
    )
    layout.doubts += [
        log.raised(doubts.HANDBOOK_SURVIVORS, f'AND(s_c="handbook",{count}>{failures})'),
        log.raised(doubts.LOW_FACTOR, low),
    ]
