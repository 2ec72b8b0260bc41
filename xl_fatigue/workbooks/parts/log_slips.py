"""The slips that a specimen log can hold, whatever is calculated from it."""

from xl_fatigue.cells.status import NOT_A_FAILURE, SUMMARY_WORDS
from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import ROUND_LIFE, Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import among, first_of, holds, is_blank, squeezed, text_in
from xl_fatigue.workbooks.kit.layout import Check, Column, Layout, Step, Table
from xl_fatigue.workbooks.kit.words import about, quoted
from xl_fatigue.workbooks.parts.log import Log, log_table
from xl_fatigue.workbooks.parts.slips import DRAGGED, dragged

REPEATED_NAME = Doubt(
    "repeated_name",
    Text("A repeated name", "编号重复"),
    Text(
        "Two specimens have the same name. Check that no row was pasted twice.",
        "有两个试件编号相同。请检查是否重复粘贴。",
    ),
)
UNNAMED = Doubt(
    "unnamed_specimen",
    Text("A specimen with no name", "有试件没有编号"),
    Text(
        "Some lives have a specimen's name and others have none. Name every specimen, and clear any life "
        "that is left over from another test.",
        "有的寿命有试件编号，有的没有。请给每个试件填写编号，并清除其他试验遗留的寿命。",
    ),
)
UNEXPLAINED_EXCLUSION = Doubt(
    "unexplained_exclusion",
    Text("An exclusion with no reason", "剔除未说明原因"),
    Text(
        "A specimen is marked invalid with no reason. Give the reason in its remarks.",
        "有试件标为无效而没有说明。请在其备注中写明原因。",
    ),
)
TELLING_REMARK = Doubt(
    "remark_without_status",
    Text("A remark that questions a failure", "备注与破坏状态不符"),
    Text(
        "A specimen with no status is counted as a failure, but its remark or location suggests a runout, a "
        "running test or a break in the grip. Choose its status.",
        "有试件未填状态而被计为破坏，"
        "但其备注或破坏部位表明它可能是越出、仍在试验或断于夹持段。请选择其状态。",
    ),
)
# The longest life is a multiple of the first if two have it, and of the second if one has.
LIKE_RUNOUTS = Doubt(
    "like_runouts",
    Text("Failures that look like runouts", "疑似越出却计为破坏"),
    Text(
        "The longest life, {life:.8g}, is a round count with no status, and it is counted as a failure. If "
        "the test was stopped there, set the status to runout.",
        "最长的寿命 {life:.8g} 是个整数且未填状态，已被计为破坏。若试验是在此停止的，请把状态设为“越出”。",
    ),
    low=10_000,
    high=500_000,
)
_TOTAL = Text(
    "One life is the sum of all the others. Clear the row with the total.",
    "有一个寿命等于其余寿命之和。请清除合计行。",
)


def _is_unround(life: str) -> str:
    return f"MOD({life},{ROUND_LIFE})>0"


def _above(log: Log, column: str) -> str:
    """The column's cells above this row, which may not be the first."""
    return f"INDEX({log}_{column},1):INDEX({log}_{column},[@row]-1)"


def _add_repeats(layout: Layout, log: Log, table: Table) -> None:
    """As `slips` in method/life/review.py. MATCH is quick, and spares most rows the count."""
    earlier = f"COUNTIFS({_above(log, 'life')},[@life],{_above(log, 'failed')},1)"
    table.columns.append(
        Column("repeat", f"IF([@failed]=0,0,IF(MATCH([@life],{log}_life,0)=[@row],0,MIN(1,{earlier})))")
    )
    repeats, unround = f"SUM({log}_repeat)", holds(_is_unround(f"{log}_life"))
    often = f"{repeats}>=MAX(2,{doubts.REPEATS.low}*{log}_failures)"
    exactly = f"IF({log}_failures<={doubts.REPEATS.high},SUMPRODUCT({log}_repeat*{unround})>0,FALSE)"
    layout.steps.append(Step(f"{log}_repeated", f"OR({often},{exactly})", always=True))
    layout.doubts.append(log.raised(doubts.REPEATS._replace(brief=None), f"{log}_repeated", count=repeats))


def _add_names(layout: Layout, log: Log, table: Table) -> None:
    key, name = f"{log}_key", text_in("[@typed_name]")
    tamed = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({name},"~","_"),"*","_"),"?","_")'
    load = '&"|"&[@stress]&"|"&[@ratio]' * log.own_loads
    # A row with no name has its number for a key, which no other row has.
    table.columns.append(
        Column("key", f'IF([@counted]=0,[@row],IF({name}="",[@row],"#"&LEFT({tamed},200){load}))')
    )
    named = f"(ROWS({key})-COUNT({key}))"
    layout.doubts += [
        log.raised(REPEATED_NAME, f"SUMPRODUCT(--(MATCH({key},{key},0)<ROW({key})-{FIRST_ROW}))>0"),
        log.raised(UNNAMED, f"AND({named}>0,{named}<{log}_count)"),
    ]


def _add_means(layout: Layout, log: Log, table: Table) -> None:
    """As `slips` in method/life/review.py."""
    doubt, least, above = doubts.MEAN_AS_LIFE, doubts.LEAST_FOR_A_MEAN, _above(log, "life")
    before = f"IF([@row]=1,0,COUNT({above}))"
    gaps = ",".join(f"ABS([@life]-{average}({above}))" for average in ("AVERAGE", "MEDIAN", "GEOMEAN"))
    gap = f"MIN(ABS([@life]-AVERAGE({log}_life)),IF({before}>={least},MIN({gaps}),1))"
    cases = [
        (f"OR([@failed]=0,{log}_count<{least},{log}_count>{doubt.high},{log}_repeated)", "0"),
        (
            f"OR({_is_unround('[@life]')},{before}=MAX({least},{log}_count-1))",
            f"IF({gap}<=MIN(0.5,{doubt.low:.6f}*[@life]),1,0)",
        ),
    ]
    table.columns.append(Column("is_mean", first_of(cases, "0")))
    named = f"SUMPRODUCT({log}_counted*{among(squeezed(f'{log}_typed_name'), SUMMARY_WORDS)})"
    layout.steps.append(Step(f"{log}_named_means", named, always=True))
    layout.doubts.append(log.raised(doubt, f"SUM({log}_is_mean,{log}_named_means)>0"))


def _add_statuses(layout: Layout, log: Log, table: Table) -> None:
    remark = f'" "&LOWER({text_in("[@remark]")}&" "&{text_in("[@location]")})&" "'
    said = f"SUMPRODUCT(--ISNUMBER(FIND({{{','.join(map(quoted, NOT_A_FAILURE))}}},{remark})))"
    cases = [
        ("OR([@failed]=0,COUNTA([@location],[@remark])=0)", "0"),
        (is_blank(squeezed("[@typed_status]")), said),
    ]
    table.columns.append(Column("questioned", first_of(cases, "0")))
    # An acceptance does not cover a remark that is typed later.
    layout.marked.append(f"SUMPRODUCT({log}_questioned,SQRT(ROW({log}_questioned)))")
    longest, at_longest = f"MAX({log}_life)", f"{log}_unstated_longest"
    unstated = f"{log}_failed*{is_blank(squeezed(f'{log}_typed_status'))}"
    layout.steps.append(Step(at_longest, f"SUMPRODUCT(({log}_life={longest})*{unstated})", always=True))
    unexplained = f'({log}_status="invalid")*({log}_number<>"")*' + holds(squeezed(f"{log}_remark") + '=""')
    is_round = f"MOD({longest},IF({at_longest}>1,{LIKE_RUNOUTS.low},{LIKE_RUNOUTS.high}))=0"
    layout.doubts += [
        log.raised(TELLING_REMARK, f"SUM({log}_questioned)>0"),
        log.raised(LIKE_RUNOUTS, f"AND({at_longest}>0,{is_round})", life=longest),
        log.raised(UNEXPLAINED_EXCLUSION, f"IF({log}_invalid>0,SUMPRODUCT({unexplained})>0,FALSE)"),
    ]


def add_log(layout: Layout, log: Log, filling: Filling) -> Table:
    """Needs and gives what `log_table` does, and watches the log for slips."""
    table = log_table(layout, log, filling)
    _add_repeats(layout, log, table)
    _add_names(layout, log, table)
    layout.doubts.append(log.raised(DRAGGED, dragged(table, "life", *["own_stress"] * log.own_loads)))
    _add_means(layout, log, table)
    _add_statuses(layout, log, table)
    longest, unround = f"MAX({log}_life)", holds(_is_unround(f"{log}_life"))
    sums_up = f"AND({log}_count>=4,{longest}>10000,ABS(SUM({log}_life)-2*{longest})<0.000001)"
    is_total = f"IF({sums_up},SUMPRODUCT(--{unround})>0,FALSE)"
    layout.faults.append(Check(is_total, about(log.title, _TOTAL)))
    return table
