"""What a template declares.

Formulas are Excel's, with no leading =. A setting, a step and a call go by their names, and a whole column by
`table_column`. As in an Excel table, `[@column]` is this row's cell; `[above:column]` and `[below:column]`
are its neighbours, and `[@row]` counts the rows from 1. `[entries]` is all that can be typed in this row, and
`[entries above]` the same in the two rows above it.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.units import NO_UNIT
from xl_fatigue.workbooks.kit.words import Say, Words

# Working is for reviewers. The others are hidden: the reading of text, the plots' points, and the
# add-in's calls.
Sheet: TypeAlias = Literal["working", "reading", "plot", "addin"]

CYCLES = "[<100]0.00;[<1000000000]#,##0;0.00E+00"
STRESS = "0.00"
FACTOR = "0.000"
SMALL = "0.000E+00"
WHOLE = "0"
PERCENT = "0.0%"
SIZE = "[<0.001]0.00E+00;0.0000"


class Bounds(NamedTuple):
    """What a number must satisfy. `test` has {x} for the number."""

    test: str
    words: str


ANY_NUMBER = Bounds("TRUE", "")
POSITIVE = Bounds("{x}>0", "> 0")
NOT_NEGATIVE = Bounds("{x}>=0", "≥ 0")
ONE_OR_MORE = Bounds("{x}>=1", "≥ 1")
BELOW_ONE = Bounds("{x}<1", "< 1")
PROBABILITY = Bounds("AND({x}>0,{x}<1)", "> 0, < 1")


def whole_numbers(most: int) -> Bounds:
    return Bounds(f"AND({{x}}>=1,{{x}}<={most},{{x}}=INT({{x}}))", f"1, 2, 3 … {most}")


@dataclass(frozen=True)
class Setting:
    """The cell in_<name>. Formulas know it, once read, by `name` or `read_as`; a blank is "".

    It holds a number within `bounds`, or one of `choices`, whose English word is what it is read as.
    That choice in the workbook's language is `<name>_words`. With neither it is free text.
    """

    name: str
    label: Text
    unit: Words = NO_UNIT
    bounds: Bounds | None = POSITIVE
    choices: tuple[Text, ...] = ()
    # The condition under which it may not be blank.
    needed: str = "FALSE"
    # What a blank means, and what a new workbook starts with.
    default: float | Text | None = None
    initial: float | Text | None = None
    hint: Text | None = None
    read_as: str = ""
    # A formula that reads a word which is none of the choices; {word} stands for it.
    other_words: str = ""
    # The condition under which the report prints it.
    reported: str = "TRUE"
    # One that bears on no verdict can be changed without an acceptance lapsing.
    counts: bool = True

    @property
    def value(self) -> str:
        return self.read_as or self.name

    @property
    def shown(self) -> str:
        """The name of its value as it is printed: a choice is in the workbook's language."""
        return f"{self.value}_words" if self.choices else self.value

    @property
    def is_text(self) -> bool:
        return not (self.bounds or self.choices)


@dataclass(frozen=True)
class Entry:
    """A column that users fill, named in_<name>. Formulas know its cells as `[@<key>]`."""

    key: str
    name: str
    label: Words
    width: int = 76
    bounds: Bounds | None = None
    choices: tuple[Text, ...] = ()
    style: str = "General"

    @property
    def counts(self) -> bool:
        return bool(self.bounds or self.choices)


@dataclass(frozen=True)
class Column:
    name: str
    formula: str
    # With a label it stands on the Working tab, and so does every column that its formula names.
    label: Words | None = None
    style: str = "General"
    sheet: Sheet = "reading"
    unit: Words = NO_UNIT


class Rule(NamedTuple):
    """A fault in one row. The first that holds is named, and stops the results."""

    test: str
    words: Text


@dataclass
class Table:
    name: str
    rows: int
    columns: list[Column] = field(default_factory=list)
    title: Text = NO_UNIT
    entries: list[Entry] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    # The entries by which a row of the example is known again.
    fingerprint: tuple[str, ...] = ()
    # Results that are shown before the entries of their row.
    beside: list[Column] = field(default_factory=list)
    # Whether it gives `whole_<table>_<key>`, from the sheet's first row, so that the add-in names true rows.
    passed_whole: bool = False
    # The verdicts that rest on it, as for a doubt.
    bears_on: dict[str, str] | None = None


@dataclass(frozen=True)
class Step:
    """One line of the working: "" until the entries are complete, unless it runs `always`.

    With no label it stands on the hidden sheet.
    """

    name: str
    formula: str
    label: Text | None = None
    equation: Text | str = ""
    style: str = "General"
    always: bool = False


@dataclass(frozen=True)
class Call:
    """A call of the add-in, made `when` it applies; "" if it is not, or if there is no add-in.

    Its result goes by `name`, or fills a table of that name with `columns`. If it differs from the step that
    it `checks`, or is refused though it may not fail, no result is shown. A call on which the results rest
    takes the step `stamp`, and gives it back as its `echo`.
    """

    name: str
    function: str
    arguments: str
    when: str = "TRUE"
    checks: str = ""
    columns: tuple[str, ...] = ()
    rows: int = 1
    may_fail: bool = False
    echo: str = ""


class Result(NamedTuple):
    """The cell out_<name>, which shows a step. Its line is seen only `when` that holds.

    One that is shown `always` does not wait for the other entries.
    """

    name: str
    label: Words
    step: str
    unit: Words = NO_UNIT
    style: str = STRESS
    when: str = "TRUE"
    always: bool = False


class Outcome(NamedTuple):
    words: Words
    # One that is good says REVIEW while a doubt is open.
    tone: Literal["good", "bad", "open", "plain"]


PASS = Outcome(Text("PASS", "通过"), "good")
FAIL = Outcome(Text("FAIL", "不通过"), "bad")
REVIEW = Outcome(Text("REVIEW", "待复核"), "open")


class Verdict(NamedTuple):
    """The cell out_<name>: the first outcome whose test holds, given only `when` that does.

    With no label it is a sentence, which the first screen shows.
    """

    name: str
    label: Words | None
    when: str
    cases: list[tuple[str, Outcome]]


class Check(NamedTuple):
    test: str
    words: Words


class Raised(NamedTuple):
    """A doubt of this template. Users pick it by its title, and programs know it as in_reason_<name>.

    It holds back the verdicts that it `bears_on`, each while its test holds; with none named, all.
    """

    name: str
    title: Words
    test: str
    words: Words
    bears_on: dict[str, str] | None = None

    def only(self, *verdicts: str) -> "Raised":
        return self._replace(bears_on=dict.fromkeys(verdicts, "TRUE"))


def raised(doubt: Doubt, test: str, **figures: str | float) -> Raised:
    words = Say(doubt.brief or doubt.words, low=doubt.low, high=doubt.high, **figures)
    return Raised(doubt.name, doubt.title, test, words)


class Axis(NamedTuple):
    """`low` and `high` are formulas for the range of the data. Without them the axis is the program's own.

    "log" suits a narrow range, "decades" a wide. `least` is where the program's own axis starts.
    """

    label: Text
    low: str = ""
    high: str = ""
    scale: Literal["linear", "percent", "log", "decades", "weibull"] = "linear"
    least: float | None = None


class Series(NamedTuple):
    """A point for each row of a table, or for each of so many rows. One whose x or y is "" is left out.

    `{left}` and `{right}` in a formula are the ends of the x axis. With `joined`, a row is joined to the
    row above only if that test holds.
    """

    label: Words
    rows: Table | int
    x: str
    y: str
    look: Literal["line", "dash", "trace", "circle", "square", "triangle", "diamond"]
    colour: str
    joined: str = ""


class Chart(NamedTuple):
    name: str
    caption: Words
    x: Axis
    y: Axis
    series: list[Series]
    drawn: str = "shown"
    of_entries: bool = False


@dataclass
class Tab:
    """A tab on which users type: its settings and its table, beside the results and a plot."""

    table: Table
    settings: list[Setting]
    chart: Chart
    # The names of results that stand under the settings.
    results: list[str] = field(default_factory=list)


class Printed(NamedTuple):
    """A column of the report, so many pixels wide. One in the style "@" holds a user's text."""

    label: Words
    # Or the words of the first check that holds.
    formula: str | list[Check]
    style: str = "General"
    width: int = 70
    unit: Words = NO_UNIT
    # In the ranking, the column is named out_<name>.
    name: str = ""
    # A long text has a line of its own, below the others of its row.
    below: bool = False


class Listing(NamedTuple):
    """A table on the report, of so many `lines`. Its formulas have `{line}` for the number of the line.

    It has room for so many `rows`. For more, or for a text that is too long, the report names its `tabs`.
    """

    title: Text
    lines: str
    columns: list[Printed]
    rows: int
    tabs: tuple[Text, ...] = ()
    # Looked up once for each line, and known to the columns as `{row}`.
    row: str = ""


def listing_of(title: Text, lines: str, table: Table, rows: int, *tabs: Text) -> Listing:
    """The table's columns that have a label."""
    columns = [
        Printed(one.label, f"INDEX({table.name}_{one.name},{{line}})", one.style, 70 if k else 112, one.unit)
        for k, one in enumerate(column for column in table.columns if column.label)
        if one.label
    ]
    return Listing(title, f"IF(shown,{lines},0)", columns, rows, tabs)


@dataclass
class Layout:
    tabs: list[Tab] = field(default_factory=list)
    # Settings that stay out of the way, on the More tab.
    rare_settings: list[Setting] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    # What stops the results: entries that are missing or wrong, and faults that only the steps can find.
    missing: list[Check] = field(default_factory=list)
    faults: list[Check] = field(default_factory=list)
    late_faults: list[Check] = field(default_factory=list)
    doubts: list[Raised] = field(default_factory=list)
    notes: list[Check] = field(default_factory=list)
    # The line that says what was counted.
    counted: Words = NO_UNIT
    # Without the first result the status says that there is none yet, and what is `awaited`.
    awaited: list[Check] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    constants: list[Result] = field(default_factory=list)
    verdicts: list[Verdict] = field(default_factory=list)
    # The lines of the first screen: a result's name, and its verdict's or "".
    headline: list[tuple[str, str]] = field(default_factory=list)
    # The pieces of the sentence that opens the report.
    conclusion: list[Words] = field(default_factory=list)
    # Numbers for the mark of the entries, where a text counts too.
    marked: list[str] = field(default_factory=list)
    # A program gives its reasons for the first of these results that is a number.
    main: list[str] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    ranking: Listing | None = None
    conventions: list[Words] = field(default_factory=list)
    is_tested: bool = True

    @property
    def settings(self) -> list[Setting]:
        return [*(setting for tab in self.tabs for setting in tab.settings), *self.rare_settings]

    def result(self, name: str) -> Result:
        return next(result for result in (*self.results, *self.constants) if result.name == name)
