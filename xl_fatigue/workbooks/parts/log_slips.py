"""The slips that a specimen log can hold, whatever is calculated from it."""

from xl_fatigue.cells.status import NOT_A_FAILURE, SUMMARY_WORDS
from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import ROUND_LIFE, Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import among, is_blank, text_in, word_in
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


def _add_means(layout: Layout, log: Log, table: Table) -> None:
    """As `slips` in method/life/review.py."""
    doubt, least = doubts.MEAN_AS_LIFE, doubts.LEAST_FOR_A_MEAN
    above, number = f"INDEX({log}_life,1):INDEX({log}_life,[@row]-1)", "[@number_counted]"
    gaps = ",".join(f"ABS([@life]-{average}({above}))" for average in ("AVERAGE", "MEDIAN", "GEOMEAN"))
    gap = f"MIN(ABS([@life]-AVERAGE({log}_life)),IF({number}>{least},MIN({gaps}),1))"
    telling = f"OR([@unround]=1,AND({number}={log}_count,{number}>{least}))"
    judged = f"AND([@failed]=1,{telling},{log}_count>={least},{log}_count<={doubt.high},NOT({log}_repeated))"
    table.columns += [
        Column("number_counted", "N([above:number_counted])+[@counted]"),
        Column("is_mean", f"IF({judged},IF({gap}<=MIN(0.5,{doubt.low:.6f}*[@life]),1,0),0)"),
        Column("named_mean", f"IF([@counted]=0,0,IF({among(word_in('[@typed_name]'), SUMMARY_WORDS)},1,0))"),
    ]
    layout.doubts.append(log.raised(doubt, f"SUM({log}_is_mean,{log}_named_mean)>0"))


def _add_statuses(layout: Layout, log: Log, table: Table) -> None:
    remark = f'" "&LOWER({text_in("[@remark]")}&" "&{text_in("[@location]")})&" "'
    said = f"SUMPRODUCT(--ISNUMBER(FIND({{{','.join(map(quoted, NOT_A_FAILURE))}}},{remark})))"
    table.columns += [
        Column("unstated", f'IF(AND([@failed]=1,{is_blank("[@word]")}),[@life],"")'),
        Column("questioned", f'IF(OR([@unstated]="",COUNTA([@location],[@remark])=0),0,{said})'),
        Column(
            "unexplained", f'IF([@status]="invalid",IF(AND([@number]<>"",{text_in("[@remark]")}=""),1,0),0)'
        ),
    ]
    longest, at_longest = f"MAX({log}_life)", f"COUNTIF({log}_unstated,MAX({log}_life))"
    is_round = f"MOD({longest},IF({at_longest}>1,{LIKE_RUNOUTS.low},{LIKE_RUNOUTS.high}))=0"
    layout.doubts += [
        log.raised(TELLING_REMARK, f"SUM({log}_questioned)>0"),
        log.raised(LIKE_RUNOUTS, f"AND({at_longest}>0,{is_round})", life=longest),
        log.raised(UNEXPLAINED_EXCLUSION, f"SUM({log}_unexplained)>0"),
    ]


def add_log(layout: Layout, log: Log, filling: Filling) -> Table:
    """Needs and gives what `log_table` does, and watches the log for slips."""
    table = log_table(layout, log, filling)
    name = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({text_in("[@typed_name]")},"~","_"),"*","_"),"?","_")'
    load = '&"|"&[@stress]&"|"&[@ratio]' * log.own_loads
    table.columns += [
        Column("key", f'IF([@counted]=0,"",IF({text_in("[@typed_name]")}="","",LEFT({name},200){load}))'),
        Column("same_name", f'IF([@key]="","",IF(MATCH([@key],{log}_key,0)<[@row],1,0))'),
        Column("failure", 'IF([@failed]=1,[@life],"")'),
        Column("repeat", f"IF([@failed]=0,0,IF(MATCH([@life],{log}_failure,0)<[@row],1,0))"),
        Column("unround", f"IF([@counted]=0,0,IF(MOD([@life],{ROUND_LIFE})>0,1,0))"),
    ]
    repeats, named, longest = f"SUM({log}_repeat)", f"COUNT({log}_same_name)", f"MAX({log}_life)"
    often = f"{repeats}>=MAX(2,{doubts.REPEATS.low}*{log}_failures)"
    exactly = f"AND({log}_failures<={doubts.REPEATS.high},SUMPRODUCT({log}_repeat,{log}_unround)>0)"
    layout.steps.append(Step(f"{log}_repeated", f"OR({often},{exactly})", always=True))
    layout.doubts += [
        log.raised(doubts.REPEATS._replace(brief=None), f"{log}_repeated", count=repeats),
        log.raised(REPEATED_NAME, f"SUM({log}_same_name)>0"),
        log.raised(UNNAMED, f"AND({named}>0,{named}<{log}_count)"),
        log.raised(DRAGGED, dragged(table, "life", *["own_stress"] * log.own_loads)),
    ]
    _add_means(layout, log, table)
    _add_statuses(layout, log, table)
    is_total = (
        f"AND({log}_count>=4,{longest}>10000,SUM({log}_unround)>0,ABS(SUM({log}_life)-2*{longest})<0.000001)"
    )
    layout.faults.append(Check(is_total, about(log.title, _TOTAL)))
    return table
