"""From a specimen log to N95/95, with the known α: its settings, steps and doubts."""

from xl_fatigue.cells.functions.shared import S_T_ADVICE
from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.method.life.known_shape import HANDBOOK_S_C, HANDBOOK_S_R, LEVEL
from xl_fatigue.method.life.sequential import THETA
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW
from xl_fatigue.workbooks.kit.formulas import first_of, text_in
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    ONE_OR_MORE,
    Check,
    Column,
    Layout,
    Result,
    Setting,
    Step,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.words import Either, Say, symbol
from xl_fatigue.workbooks.parts.log import Log
from xl_fatigue.workbooks.parts.strays import add_fitted_shape, add_refutation, add_strays

WEIBULL = Text(
    "Lives have a Weibull distribution with the known shape α. β = (Σ N^α / r)^(1/α) for r failures, and "
    "N95/95 = β/(S_T·S_C·S_R). The exact S_C uses χ² with ν = 2r, or with 2r + 2 if any specimen survived.",
    "寿命服从形状参数 α 已知的威布尔分布。破坏 r 件时 β = (Σ N^α / r)^(1/α)，N95/95 = β/(S_T·S_C·S_R)。"
    "精确的 S_C 按 χ² 分布求得，ν = 2r；有未破坏试件时取 2r + 2。",
)
S_T_BLANK = Doubt(
    "s_t_blank",
    Text("S_T has not been entered", "未填试件系数 S_T"),
    Text(
        "The specimen factor S_T is blank, so it counts as 1. Enter the value that your test standard "
        "gives for these specimens.",
        "试件系数 S_T 未填写，已按 1 计。请填写试验标准对这类试件规定的值。",
    ),
)
SEQUENTIAL = 'plan="sequential"'
_G = "G = χ²(0.95; 2k) / 2"
# The chance that a bound is wrong, and the share of lives below it.
RISK = f"{1 - LEVEL:.2f}"

_EXACT = Text("exact", "精确")
_FACTOR_HINT = Text(
    "Choose exact. Choose handbook only to match an earlier report. You may also enter your own number.",
    "通常选“精确”。仅在核对旧报告时选“手册”。也可直接填数。",
)
_BROKE_EARLY = Text(
    "{name} (row {row}) failed at {life:g}, before N95/95 for its load. That happens in some sound tests.",
    "{name}（第 {row} 行）在 {life:g} 时破坏，早于其载荷下的 N95/95。正常的试验中也会出现这种情况。",
)
_NO_S_R = Text(
    "There is no handbook S_R for this α. Choose exact, on the More tab.",
    "该 α 没有手册 S_R。请在“更多”页选“精确”。",
)
_NO_S_C = Text(
    "There is no such S_C for this α and this number of failures. Choose exact, on the More tab.",
    "该 α 和破坏数下没有可用的 S_C。请在“更多”页选“精确”。",
)


def boundary(failures: str) -> str:
    """The sequential test's b(k)."""
    return f"(-LN({RISK})-({failures})*LN({THETA}))/(1-{THETA})"


def add_specimen_factor(layout: Layout, used: str = "TRUE", *verdicts: str) -> Setting:
    """Gives `specimen_factor`, and returns the setting `s_t`. A blank holds back the `verdicts`, or all."""
    label = Text("Specimen factor S_T", "试件系数 S_T")
    layout.steps.append(Step("specimen_factor", 'IF(s_t="",1,s_t)', label, "S_T"))
    layout.constants.append(Result("s_t", label, "specimen_factor", when=used))
    layout.doubts.append(raised(S_T_BLANK, f'AND({used},s_t="")').only(*verdicts))
    return Setting("s_t", label, bounds=ONE_OR_MORE, hint=S_T_ADVICE, reported="FALSE")


def add_factors(layout: Layout, used: str = "TRUE") -> None:
    """Needs `alpha`. Gives the settings `s_c` and `s_r`, `exact_s_r` and `reliability_factor`."""
    layout.rare_settings += [
        Setting(
            name,
            label,
            bounds=ONE_OR_MORE,
            choices=(_EXACT, Text("handbook", "手册")),
            default=_EXACT,
            initial=_EXACT,
            hint=_FACTOR_HINT,
            reported=used,
        )
        for name, label in (
            ("s_c", Text("Choice of S_C", "系数取法 S_C")),
            ("s_r", Text("Choice of S_R", "系数取法 S_R")),
        )
    ]
    layout.steps += [
        Step(
            "handbook_s_r",
            first_of((f"alpha={alpha:g}", str(factor)) for alpha, factor in HANDBOOK_S_R.items()),
        ),
        Step(
            "exact_s_r",
            f"(-LN({LEVEL}))^(-1/alpha)",
            Text("Exact S_R", "精确的 S_R"),
            "(−ln 0.95)^(−1/α)",
            FACTOR,
        ),
        Step(
            "reliability_factor",
            'IF(s_r="exact",exact_s_r,IF(s_r="handbook",handbook_s_r,s_r))',
            Text("S_R as chosen", "采用的 S_R"),
            "S_R",
            FACTOR,
        ),
    ]
    layout.late_faults.append(Check("NOT(ISNUMBER(reliability_factor))", _NO_S_R))


def factors_used(log: Log, used: str = "TRUE") -> list[Result]:
    return [
        Result("s_c", Text("Confidence factor S_C", "置信度系数 S_C"), f"{log}_s_c", style=FACTOR, when=used),
        Result(
            "s_r",
            Text("Reliability factor S_R", "可靠度系数 S_R"),
            "reliability_factor",
            style=FACTOR,
            when=used,
        ),
    ]


def add_reliable_life(
    layout: Layout, log: Log, table: Table, *, sequential: str = "", more_planned: str = "FALSE"
) -> None:
    """Needs `alpha`, what `add_specimen_factor` and `add_factors` give, and with own loads `[@factor]`.

    Gives `<log>_sum`, `_events`, `_needed`, `_beta`, `_beta_bound`, `_s_c` and `_safe_life`, and what the
    parts of `strays` give. `sequential` is the test for that plan, if there is one.
    """
    count, failures = f"{log}_count", f"{log}_failures"
    moved = "[@life]*[@factor]" if log.own_loads else "[@life]"
    label = Text("Life at the test load", "折算后的寿命") if log.own_loads else None
    table.columns.append(Column("moved", f'IF(AND(ready,[@counted]=1),{moved},"")', label, CYCLES))
    add_refutation(layout, log, table)
    table.columns.append(
        Column("power", 'IF([@used]="",0,([@used]/100000)^alpha)', symbol("(N/1e5)^α"), "0.000;;")
    )
    fixed = f"CHIINV({RISK},2*{log}_events)/2"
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
            "k = min(r + 1, n)",
        ),
        Step(
            f"{log}_needed",
            f"IF({sequential},{boundary(f'{log}_events-1')},{fixed})" if sequential else fixed,
            log.label("Sum for 95% confidence", "95% 置信度所需的和"),
            Text(f"{_G}; sequential: b(k − 1)", f"{_G}；序贯：b(k − 1)") if sequential else _G,
            FACTOR,
        ),
        Step(
            f"{log}_exact_s_c",
            f"({log}_needed/{failures})^(1/alpha)",
            log.label("Exact S_C", "精确的 S_C"),
            "(G / r)^(1/α)",
            FACTOR,
        ),
        Step(f"{log}_handbook_s_c", printed),
        Step(
            f"{log}_s_c",
            f'IF(s_c="exact",{log}_exact_s_c,IF(s_c="handbook",{log}_handbook_s_c,s_c))',
            log.label("S_C as chosen", "采用的 S_C"),
            "S_C",
            FACTOR,
        ),
        Step(
            f"{log}_beta_bound",
            f'IF({count}=0,"",IF(s_c="exact",100000*({log}_sum/{log}_needed)^(1/alpha),{log}_beta/{log}_s_c))',
            log.label("Lower confidence bound on β", "β 的置信下限"),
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
    first = f"MATCH(MIN({log}_broken),{log}_broken,0)"
    name = text_in(f"INDEX({log}_typed_name,{first})")
    early = Say(
        _BROKE_EARLY,
        name=Either(
            f'{name}=""', Text("A specimen", "有试件"), Say(Text("Specimen {name}", "试件 {name}"), name=name)
        ),
        row=f"({first}+{FIRST_ROW})",
        life=f"INDEX({log}_life,{first})",
    )
    layout.notes.append(Check(f"AND({failures}>0,MIN({log}_broken)<N({log}_safe_life))", log.about(early)))
    ended = f"NOT(OR({sequential or 'FALSE'},{more_planned},{log}_running+{log}_awaited>0))"
    layout.doubts.append(
        log.raised(
            doubts.FEW_FAILURES, f"AND({ended},{failures}<{doubts.FEW_FAILURES.low})", failures=failures
        )
    )
    if sequential:
        layout.doubts.append(
            log.raised(doubts.FEW_SPECIMENS, f"AND({sequential},{count}<{doubts.FEW_SPECIMENS.low})")
        )
    add_fitted_shape(layout, log, table)
    add_strays(layout, log)
    low = (
        f"OR(IF(ISNUMBER(s_c),s_c<{doubts.LOW_FACTOR.low}*{log}_exact_s_c,FALSE),IF(ISNUMBER(s_r),"
        f"s_r<{doubts.LOW_FACTOR.low}*exact_s_r,FALSE))"
    )
    layout.doubts += [
        log.raised(doubts.HANDBOOK_SURVIVORS, f'AND(s_c="handbook",{count}>{failures})'),
        log.raised(doubts.LOW_FACTOR, low),
    ]
