"""The specimen log: its columns, and how the formulas read a row."""

from dataclasses import dataclass
from itertools import accumulate

from xl_fatigue.cells.status import FLAGS, STATUS_NAMES, WORDS
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import DATE
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import BLANKS, UNREAD, first_of, spellings, word_in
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
    Raised,
    Rule,
    Setting,
    Step,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.numbers import ReadColumn, is_marked, read_column
from xl_fatigue.workbooks.kit.units import IN_BLOCKS, IN_CYCLES, LIFE_UNIT, LIFE_UNITS, NO_UNIT, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Words, about, quoted, symbol, with_unit
from xl_fatigue.workbooks.parts.material import MEAN_TOO_HIGH, mean_too_high

FAILED, RUNOUT = STATUS_NAMES["failed"], STATUS_NAMES["runout"]
STATUSES = tuple(STATUS_NAMES.values())
UNIT_OF_LIFE = Setting(
    "life_unit",
    Text("Unit of the typed lives", "寿命的输入单位"),
    bounds=None,
    choices=tuple(LIFE_UNITS),
    default=IN_CYCLES,
    initial=IN_CYCLES,
    reported="FALSE",
)
PLAIN_NUMBER = Text(
    "An entry cannot be read as a number. Enter one number in each cell.",
    "有一项无法读作数字。请每格只输入一个数。",
)
NAME, STATUS, LIFE = Text("Specimen", "试件编号"), Text("Status", "状态"), Text("Life", "寿命")
LOCATION, REMARKS, S_MAX = Text("Failure location", "破坏部位"), Text("Remarks", "备注"), symbol("σmax")
_AS_READ = Text("Life as read", "读得的寿命")


@dataclass(frozen=True)
class Log:
    """`name` begins the names of its columns and steps, and `suffix` ends those of its entries.

    `s_max` and `ratio` are the test's load; lives in blocks have none. With `own_loads` each row may have
    its own. Its doubts hold back the `verdicts` named, or else all.
    """

    title: Text
    name: str = "test"
    suffix: str = ""
    s_max: str = "s_max"
    ratio: str = "ratio"
    own_loads: bool = False
    verdicts: tuple[str, ...] = ()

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
        own = Raised(found.name + self.suffix, self.about(found.title), found.test, self.about(found.words))
        return own.only(*self.verdicts)

    def example(self, lives: list[int], statuses: list[Text] | None = None) -> Entries:
        return {
            f"in_ids{self.suffix}": [str(number) for number in range(1, len(lives) + 1)],
            f"in_lives{self.suffix}": lives,
            f"in_failed{self.suffix}": statuses or [FAILED] * len(lives),
        }


def _entries(log: Log, unit: Words) -> list[Entry]:
    loads = [
        Entry("typed_stress", "stresses", with_unit(S_MAX, STRESS_UNIT), 52, POSITIVE),
        Entry("typed_ratio", "ratios", symbol("R"), 42, BELOW_ONE),
    ]
    return [
        Entry("typed_name", f"ids{log.suffix}", NAME, 70, style="@"),
        Entry("typed_life", f"lives{log.suffix}", with_unit(LIFE, unit), 80, NOT_NEGATIVE),
        Entry("typed_status", f"failed{log.suffix}", STATUS, 60, choices=STATUSES),
        *(loads if log.own_loads else []),
        Entry("location", f"locations{log.suffix}", LOCATION, 130, style="@"),
        Entry("date", f"dates{log.suffix}", Text("Date", "日期"), 76, style=DATE),
        Entry(
            "remark",
            f"remarks{log.suffix}",
            Text("Remarks, or why it is invalid", "备注或无效的原因"),
            260,
            style="@",
        ),
    ]


def _status_as_read(layout: Layout, log: Log) -> list[Column]:
    """All words stand in one text, status by status, so where a word is found tells its status."""
    words = [spellings(BLANKS)] + [
        spellings((*known, *(flag for flag, meant in FLAGS.items() if meant == status)))
        for status, known in WORDS.items()
    ]
    layout.steps.append(Step(f"{log}_status_words", quoted("|" + "".join(words)), always=True))
    starts = ",".join(map(str, accumulate(map(len, words[:-1]), initial=1)))
    found = f'MATCH(FIND("|"&{word_in("[@typed_status]")}&"|",{log}_status_words),{{{starts}}})'
    unstated = first_of(
        [
            (is_marked("[@typed_life]"), '"runout"'),
            ('[@number]<>""', '"failed"'),
            ("COUNTA([@typed_name]:[@date])>0", '"awaited"'),
        ]
    )
    status = f"IFERROR(CHOOSE({found},{unstated},{','.join(map(quoted, WORDS))}),{UNREAD})"
    return [
        ReadColumn("status", f'IF(COUNTA([entries])=0,"",{status})', entry="typed_status"),
        Column("counted", 'IF(AND(N([@number])>0,[@status]<>"invalid"),1,0)', Text("Counted", "计入"), "0;;"),
        Column("listed", 'N([above:listed])+IF([@status]="",0,1)'),
    ]


def _rules(log: Log) -> list[Rule]:
    rules = [
        Rule(
            f"[@number]={UNREAD}",
            Text(
                "The life is not a number. Enter one number, such as 229846.",
                "寿命不是数字。请只输入一个数，如 229846。",
            ),
        ),
        Rule(
            f"[@status]={UNREAD}",
            Text("The status is not known. Choose it from the list.", "无法识别该状态。请从列表中选择。"),
        ),
        Rule(
            'AND([@number]="",OR([@status]="failed",[@status]="runout"))',
            Text(
                "The specimen has a status but no life. Enter the life.",
                "该试件有状态而没有寿命。请填写寿命。",
            ),
        ),
        Rule(
            f'AND({is_marked("[@typed_life]")},[@status]="failed")',
            Text(
                "The life is marked as a runout's, but the status says failed. Correct one of them.",
                "寿命带有越出标记，而状态为破坏。请改正其中之一。",
            ),
        ),
        Rule(
            'OR(N([@number])<0,AND([@number]=0,[@status]="failed"))',
            Text("The life must be greater than 0. Correct it.", "寿命必须大于 0。请改正。"),
        ),
    ]
    if log.own_loads:
        rules += [
            Rule(f"OR([@stress]={UNREAD},[@ratio]={UNREAD})", PLAIN_NUMBER),
            Rule(
                "AND(ISNUMBER([@stress]),N([@stress])<=0)",
                Text("The stress must be greater than 0. Correct it.", "应力必须大于 0。请改正。"),
            ),
            Rule(
                "N([@ratio])>=1",
                Text(
                    "The stress ratio must be below 1. Enter it as a decimal number, such as 0.1.",
                    "应力比必须小于 1。请按小数输入，如 0.1。",
                ),
            ),
            Rule(mean_too_high("[@stress]", "[@ratio]"), MEAN_TOO_HIGH),
        ]
    return [Rule(f'AND([@status]<>"invalid",{test})', words) for test, words in rules]


def _loads_as_read(log: Log) -> list[Column]:
    in_use = 'OR([@counted]=1,[@status]="running")'
    columns = []
    for name, usual, label, unit in (
        ("stress", log.s_max, S_MAX, STRESS_UNIT),
        ("ratio", log.ratio, symbol("R"), NO_UNIT),
    ):
        columns += [
            *read_column(f"own_{name}", f"typed_{name}", unit),
            Column(
                name,
                f'IF({in_use},IF([@own_{name}]="",{usual},[@own_{name}]),"")',
                Text(f"{label.en} used", f"采用的 {label.zh}"),
                unit=unit,
            ),
        ]
    return columns


def log_table(layout: Layout, log: Log, filling: Filling) -> Table:
    """Needs the log's load, and `life_unit` if it has a load.

    Gives the columns `number`, `life`, `status`, `failed`, `counted` and `listed`; with own loads `stress`
    and `ratio`; and `<log>_lines`, `_count`, `_failures`, `_runout`, `_running`, `_awaited` and `_invalid`.
    """
    unit = LIFE_UNIT if log.s_max else IN_BLOCKS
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
        Step(f"{log}_lines", f"MAX({log}_listed)", always=True),
        *(
            Step(f"{log}_{status}", f'COUNTIF({log}_status,"{status}")', always=True)
            for status in ("runout", "running", "awaited", "invalid")
        ),
    ]
    notes = {
        "running": Text(
            "Some specimens are still running, so the results are those shown so far.",
            "有试件仍在试验中，结果只是目前的值。",
        ),
        "awaited": Text(
            "A specimen is listed with no life and no status. Enter its life, or set "
            "it to running or invalid.",
            "有试件已列出，但没有寿命和状态。请填写寿命，或把状态设为“进行中”或“无效”。",
        ),
    }
    layout.notes += [Check(f"{log}_{status}>0", log.about(text)) for status, text in notes.items()]
    columns = [
        *read_column("number", "typed_life", unit, with_unit(_AS_READ, log.unit), survivors=True),
        *_status_as_read(layout, log),
        Column("life", 'IF([@counted]=1,[@number],"")', log.label("Life N", "寿命 N"), CYCLES, unit=log.unit),
        Column("failed", 'IF(AND([@counted]=1,[@status]="failed"),1,0)', Text("Failed", "破坏"), "0;;"),
        *(_loads_as_read(log) if log.own_loads else []),
    ]
    return Table(
        log.name,
        filling.room("specimens", f"in_lives{log.suffix}"),
        columns,
        log.title,
        _entries(log, unit),
        _rules(log),
        ("typed_life",),
        bears_on=dict.fromkeys(log.verdicts, "TRUE"),
    )
