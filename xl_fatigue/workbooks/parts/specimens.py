"""The specimen log: its columns, how the formulas read a row, and the slips that a log can hold."""

from dataclasses import dataclass

from xl_fatigue.cells.status import FLAGS, SUMMARY_WORDS, WORDS
from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import DATE
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import (
    UNREAD,
    among,
    by_kind,
    first_of,
    is_blank,
    number_in,
    plain_number,
    text_in,
    without,
    word_in,
)
from xl_fatigue.workbooks.kit.layout import (
    BELOW_ONE,
    CYCLES,
    NOT_NEGATIVE,
    POSITIVE,
    WHOLE,
    Check,
    Column,
    Entry,
    Layout,
    Listing,
    Printed,
    Raised,
    Rule,
    Setting,
    Step,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.words import Say, Words, about, symbol, value_of, with_unit
from xl_fatigue.workbooks.parts.material import MEAN_TOO_HIGH, STRESS_UNIT, mean_too_high

IN_CYCLES, IN_BLOCKS = Text("cycles", "次"), Text("blocks", "块")
FAILED, RUNOUT = Text("failed", "断裂"), Text("runout", "越出")
STATUSES = (FAILED, RUNOUT, Text("running", "进行中"), Text("invalid", "无效"))
LIFE_UNIT = value_of("life_unit_words")
UNIT_OF_LIFE = Setting(
    "life_unit",
    Text("Lives are typed in", "寿命的输入单位"),
    bounds=None,
    choices=(IN_CYCLES, Text("thousands", "千"), Text("10000s", "万")),
    default=IN_CYCLES,
    initial=IN_CYCLES,
)
CYCLES_A_UNIT = 'IF(life_unit="thousands",1000,IF(life_unit="10000s",10000,1))'
PLAIN_NUMBER = Text("enter plain numbers.", "请输入纯数字。")

REPEATED_NAME = Doubt(
    "repeated_name",
    Text("A repeated name", "编号重复"),
    Text(
        "Two specimens have the same name. Check that no row was pasted twice.",
        "有两个试件编号相同。请检查是否重复粘贴。",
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
_TOTAL = Text(
    "one life is the sum of all the others. Take the total out.", "有一个寿命等于其余寿命之和。请删去合计行。"
)
_NAME, _STATUS = Text("Specimen", "试件编号"), Text("Status", "状态")
_LIFE, _LOCATION = Text("Life", "寿命"), Text("Failure location", "破坏部位")
_REMARKS, _S_MAX = Text("Remarks; why excluded", "备注、剔除原因"), symbol("σmax")


@dataclass(frozen=True)
class Log:
    """`name` begins the names of its columns and steps, and `suffix` ends those of its entries.

    `s_max` and `ratio` are the test's load; lives in blocks have none. With `own_loads` each row may have
    its own.
    """

    title: Text
    name: str = "test"
    suffix: str = ""
    s_max: str = "s_max"
    ratio: str = "ratio"
    own_loads: bool = False

    def __str__(self) -> str:
        return self.name

    @property
    def unit(self) -> Text:
        return IN_CYCLES if self.s_max else IN_BLOCKS

    def label(self, en: str, zh: str) -> Text:
        """With the log's title, where a template has two."""
        return (
            Text(f"{en}, {self.title.en.lower()}", f"{self.title.zh} {zh}") if self.suffix else Text(en, zh)
        )

    def about(self, words: Words) -> Words:
        return about(self.title, words) if self.suffix else words

    def raised(self, doubt: Doubt, test: str, **figures: str) -> Raised:
        found = raised(doubt, f"IF({self}_count>0,{test},FALSE)", **figures)
        return Raised(found.name + self.suffix, self.about(found.title), found.test, self.about(found.words))

    def example(self, lives: list[int], statuses: list[Text] | None = None) -> Entries:
        return {
            f"in_ids{self.suffix}": [str(number) for number in range(1, len(lives) + 1)],
            f"in_lives{self.suffix}": lives,
            f"in_failed{self.suffix}": statuses or [FAILED] * len(lives),
        }


def _entries(log: Log) -> list[Entry]:
    life = with_unit(_LIFE, LIFE_UNIT if log.s_max else IN_BLOCKS)
    loads = [
        Entry("typed_stress", "stresses", with_unit(_S_MAX, STRESS_UNIT), 56, POSITIVE),
        Entry("typed_ratio", "ratios", symbol("R"), 44, BELOW_ONE),
    ]
    return [
        Entry("typed_name", f"ids{log.suffix}", _NAME, 70, style="@"),
        Entry("typed_life", f"lives{log.suffix}", life, 84, NOT_NEGATIVE),
        Entry("typed_status", f"failed{log.suffix}", _STATUS, 62, choices=STATUSES),
        *(loads if log.own_loads else []),
        Entry("location", f"locations{log.suffix}", _LOCATION, 100, style="@"),
        Entry("date", f"dates{log.suffix}", Text("Date", "日期"), 76, style=DATE),
        Entry("remark", f"remarks{log.suffix}", _REMARKS, 140, style="@"),
    ]


def _life_as_read(log: Log) -> list[Column]:
    """Text such as ">500000", "229,846" and "23万" is read too; a 万 outranks the chosen unit."""
    text = 'SUBSTITUTE(TRIM(SUBSTITUTE(LOWER(ASC([@typed_life])),CHAR(160)," "))," ",",")'
    digits = without(
        "[@text]",
        '",cycles"',
        '"cycles"',
        '",次"',
        '"次"',
        '">=,"',
        '">,"',
        '"≥,"',
        '">="',
        '">"',
        '"≥"',
        '",万"',
        '"万"',
    )
    ungrouped = without("[@digits]", '","')
    grouped = f'AND(TEXT(VALUE({ungrouped}),"#,##0")=[@digits],LEN([@digits])<14)'
    in_10000s = 'ISNUMBER(FIND("万",[@text]))'
    # In 229.846 the point may be a thousands mark.
    doubtful = f'AND(LEFT(RIGHT([@digits],4),1)=".",NOT({in_10000s}))'
    number = first_of(
        [(doubtful, UNREAD), (f"IFERROR({grouped},FALSE)", f"VALUE({ungrouped})")], plain_number("[@digits]")
    )
    times = f"IF({in_10000s},10000,{CYCLES_A_UNIT if log.s_max else 1})"
    return [
        Column("text", by_kind("[@typed_life]", f'IF({is_blank("TRIM([@typed_life])")},"",{text})')),
        Column(
            "marked", f'IF(ISTEXT([@text]),OR({among("LEFT([@text],1)", ">≥")},RIGHT([@text],1)="+"),FALSE)'
        ),
        Column(
            "digits",
            f'IF(AND(ISTEXT([@text]),[@text]<>""),IF(RIGHT([@text],1)="+",SUBSTITUTE({digits},"+",""),{digits}),"")',
        ),
        Column("number", f'IF([@text]="","",IFERROR(IF(ISTEXT([@text]),{number},[@text])*{times},{UNREAD}))'),
    ]


def _status_as_read() -> list[Column]:
    stated = [
        (
            among("[@word]", (*words, *(flag for flag, meant in FLAGS.items() if meant == status))),
            f'"{status}"',
        )
        for status, words in WORDS.items()
    ]
    unstated = first_of(
        [
            ("[@marked]", '"runout"'),
            ('[@number]<>""', '"failed"'),
            ("COUNTA([@typed_name]:[@date])>0", '"awaited"'),
        ]
    )
    return [
        Column("word", f'IF(ISBLANK([@typed_status]),"",{word_in("[@typed_status]")})'),
        Column("status", first_of([(f'OR([@word]="",{is_blank("[@word]")})', unstated), *stated], UNREAD)),
        Column("counted", 'IF(AND(N([@number])>0,[@status]<>"invalid"),1,0)'),
    ]


def _rules(log: Log) -> list[Rule]:
    rules = [
        Rule(
            f"[@number]={UNREAD}",
            Text(
                "the life is not a number. Enter one number, such as 229846.",
                "寿命不是数字。请只输入一个数，如 229846。",
            ),
        ),
        Rule(f"[@status]={UNREAD}", Text("choose a status from the list.", "请从列表中选择状态。")),
        Rule(
            'AND([@number]="",OR([@status]="failed",[@status]="runout"))',
            Text("enter the life.", "请填写寿命。"),
        ),
        Rule('AND([@marked],[@status]="failed")', Text("> contradicts the status.", "“>”与状态矛盾。")),
        Rule(
            'OR(N([@number])<0,AND([@number]=0,[@status]="failed"))',
            Text("the life must exceed 0.", "寿命必须大于 0。"),
        ),
    ]
    if log.own_loads:
        rules += [
            Rule(f"OR([@stress]={UNREAD},[@ratio]={UNREAD})", PLAIN_NUMBER),
            Rule(
                "AND(ISNUMBER([@stress]),N([@stress])<=0)",
                Text("the stress must exceed 0.", "应力必须大于 0。"),
            ),
            Rule("N([@ratio])>=1", Text("the ratio must be below 1.", "应力比必须小于 1。")),
            Rule(mean_too_high("[@stress]", "[@ratio]"), MEAN_TOO_HIGH),
        ]
    return [Rule(f'AND([@status]<>"invalid",{test})', words) for test, words in rules]


def _loads_as_read(log: Log) -> list[Column]:
    in_use = 'OR([@counted]=1,[@status]="running")'
    columns = []
    for name, usual, label in (("stress", log.s_max, _S_MAX), ("ratio", log.ratio, symbol("R"))):
        columns += [
            Column(f"own_{name}", number_in(f"[@typed_{name}]")),
            Column(name, f'IF({in_use},IF([@own_{name}]="",{usual},[@own_{name}]),"")', label),
        ]
    return columns


def _slips(layout: Layout, log: Log, table: Table) -> None:
    name = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({text_in("[@typed_name]")},"~","_"),"*","_"),"?","_")'
    load = '&"|"&[@stress]&"|"&[@ratio]' * log.own_loads
    mean = f"{log}_mean"
    is_mean = (
        f"AND([@failed]=1,ABS([@life]-{mean})<=MIN(0.5,{doubts.MEAN_AS_LIFE.low}*{mean}),OR(MOD([@life],"
        f"100)>0,AND([@listed]=MAX({log}_listed),{log}_count>3)))"
    )
    in_range = f"AND({log}_count>=3,{log}_count<={doubts.MEAN_AS_LIFE.high})"
    left_out = f'{text_in("[@typed_name]")}&" ("&{text_in("[@remark]")}&"); "'
    table.columns += [
        Column("listed", 'N([above:listed])+IF([@status]="",0,1)'),
        Column("key", f'IF([@counted]=0,"",IF({text_in("[@typed_name]")}="","",LEFT({name},200){load}))'),
        Column("same_name", f'IF([@key]="",0,IF(MATCH([@key],{log}_key,0)<[@row],1,0))'),
        Column("failure", 'IF([@failed]=1,[@life],"")'),
        Column("repeat", f"IF([@failed]=0,0,IF(MATCH([@life],{log}_failure,0)<[@row],1,0))"),
        Column("unround", "IF([@counted]=0,0,IF(MOD([@life],100)>0,1,0))"),
        Column(
            "is_mean",
            f"IF([@counted]=0,0,IF(OR({among(word_in('[@typed_name]'), SUMMARY_WORDS)},AND({in_range},"
            f"{log}_repeats=0,{is_mean})),1,0))",
        ),
        Column(
            "unexplained", f'IF([@status]="invalid",IF(AND([@number]<>"",{text_in("[@remark]")}=""),1,0),0)'
        ),
        Column("left_out", f'IF([@row]=1,"",[above:left_out])&IF([@status]="invalid",{left_out},"")'),
    ]
    layout.steps += [
        Step(mean, f"AVERAGE({log}_life)", always=True),
        Step(f"{log}_repeats", f"SUM({log}_repeat)", always=True),
    ]
    often = f"{log}_repeats>=MAX(2,{doubts.REPEATS.low}*{log}_failures)"
    exactly = f"AND({log}_failures<={doubts.REPEATS.high},SUMPRODUCT({log}_repeat,{log}_unround)>0)"
    layout.doubts += [
        log.raised(doubts.REPEATS, f"OR({often},{exactly})", count=f"{log}_repeats"),
        log.raised(REPEATED_NAME, f"SUM({log}_same_name)>0"),
        log.raised(doubts.MEAN_AS_LIFE, f"SUM({log}_is_mean)>0"),
        log.raised(UNEXPLAINED_EXCLUSION, f"SUM({log}_unexplained)>0"),
    ]
    longest = f"MAX({log}_life)"
    is_total = (
        f"AND({log}_count>=4,{longest}>10000,SUM({log}_unround)>0,ABS(SUM({log}_life)-2*{longest})<0.000001)"
    )
    layout.faults.append(Check(is_total, about(log.title, _TOTAL)))


def add_log(layout: Layout, log: Log, filling: Filling) -> Table:
    """Gives the columns `life`, `failed` and `counted`, and the counts of each status."""
    table = Table(
        log.name,
        filling.room("specimens", f"in_lives{log.suffix}"),
        title=log.title,
        entries=_entries(log),
        rules=_rules(log),
        fingerprint=("typed_life",),
    )
    table.columns += [
        *_life_as_read(log),
        *_status_as_read(),
        Column(
            "life", 'IF([@counted]=1,[@number],"")', with_unit(log.label("Life N", "寿命"), log.unit), CYCLES
        ),
        Column("failed", 'IF(AND([@counted]=1,[@status]="failed"),1,0)', Text("Failed", "破坏"), "0;;"),
        *(_loads_as_read(log) if log.own_loads else []),
    ]
    layout.steps += [
        Step(
            f"{log}_count",
            f"COUNT({log}_life)",
            log.label("Specimens with a life", "有寿命的试件数"),
            "n",
            WHOLE,
            always=True,
        ),
        Step(
            f"{log}_failures", f"SUM({log}_failed)", log.label("Failures", "破坏数"), "r", WHOLE, always=True
        ),
        *(
            Step(f"{log}_{status}", f'COUNTIF({log}_status,"{status}")', always=True)
            for status in ("running", "awaited", "invalid")
        ),
    ]
    _slips(layout, log, table)
    notes = {
        "running": Text(
            "{n} still running: results are those shown so far.", "{n} 件仍在进行中，结果为目前的值。"
        ),
        "awaited": Text("{n} listed with no life and no status.", "{n} 件已列出但没有寿命和状态。"),
        "invalid": Text("{n} marked invalid and left out.", "{n} 件标为无效，未计入。"),
    }
    for status, text in notes.items():
        words = log.about(Say(text, n=f"{log}_{status}"))
        if status == "invalid":
            words = Say(symbol("{words} {which}"), words=words, which=f"INDEX({log}_left_out,{table.rows})")
        layout.notes.append(Check(f"{log}_{status}>0", words))
    return table


def specimen_listing(filling: Filling, *logs: Log) -> Listing:
    """Every specimen that is listed, those left out too. A second log follows the first."""

    def cell(column: str) -> str:
        cases, before = [], "0"
        for log in logs:
            cases.append(
                (
                    f"{{line}}<={before}+MAX({log}_listed)",
                    f"INDEX({log}_{column},MATCH({{line}}-({before}),{log}_listed,0))",
                )
            )
            before += f"+MAX({log}_listed)"
        return first_of(cases[:-1], cases[-1][1])

    def text(column: str, room: int) -> str:
        return f'IF(LEN({cell(column)})>{room},LEFT({cell(column)},{room - 1})&"…",{cell(column)}&"")'

    first = logs[0]
    group = [Check(f"{{line}}<=MAX({first}_listed)", first.title), Check("TRUE", logs[-1].title)]
    loads = [
        Printed(with_unit(_S_MAX, STRESS_UNIT), cell("stress"), "0.0#"),
        Printed(symbol("R"), cell("ratio"), "0.00#"),
    ]
    columns = [
        *([Printed(Text("Group", "组别"), group, share=4)] if logs[1:] else []),
        Printed(_NAME, text("typed_name", 18), share=4),
        *(loads if first.own_loads else []),
        Printed(with_unit(_LIFE, first.unit), cell("number"), CYCLES, 3),
        Printed(_STATUS, [Check(f'{cell("status")}="{status.en}"', status) for status in STATUSES], share=4),
        Printed(_LOCATION, text("location", 26), share=6),
        Printed(_REMARKS, text("remark", 32), share=7),
    ]
    count = "+".join(f"MAX({log}_listed)" for log in logs)
    return Listing(
        Text("Specimens", "试件"),
        f"({count})",
        columns,
        sum(len(filling.column(f"in_lives{log.suffix}")) for log in logs),
    )
