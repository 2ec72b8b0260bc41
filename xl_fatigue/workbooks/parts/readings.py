"""The entry tables of eifs, and the add-in's fits to them: readings, or each level's TTCI parameters."""

from itertools import zip_longest

from xl_fatigue.method.eifs.summary import STAMPED_WIDTH
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.addin import stamp, text_stamp
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import first_of
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    NOT_NEGATIVE,
    POSITIVE,
    SIZE,
    SMALL,
    Call,
    Check,
    Column,
    Entry,
    Layout,
    Rule,
    Step,
    Table,
)
from xl_fatigue.workbooks.kit.numbers import read_column
from xl_fatigue.workbooks.kit.units import MM, NO_UNIT, STRESS_UNIT, TIME_UNIT
from xl_fatigue.workbooks.kit.words import Say, Words, symbol, with_unit

FROM_READINGS = 'source="readings"'
FITTED = "ISNUMBER(fit_error)"
LEVELS, TRIALS = 10, 5
STRESS_LABEL = Text("Stress", "应力水平")

_DATA = ("readings_specimen", "readings_stress", "readings_t", "readings_a")
_SETTINGS = ("a_r", "x_u", "repair_size", "design_stress", "hole_reliability")
# What the first two rows of XLF_EIFS hold.
_FIGURES = (
    "a_r x_u alpha q_beta error life echo bound bound_at_x_u doubts life_doubts",
    "_ levels specimens _ _ _ b b_lower b_upper bound_at_b",
)
_PARAMETERS: dict[str, tuple[Text, Words]] = {
    "stress": (STRESS_LABEL, STRESS_UNIT),
    "alpha": (symbol("α"), NO_UNIT),
    "beta": (symbol("β"), TIME_UNIT),
    "epsilon": (symbol("ε"), TIME_UNIT),
}
_TOO_MANY = Text(
    "This workbook has room for {specimens} specimens and {levels} stress levels. For more specimens, "
    "import the readings into a new workbook.",
    "本工作簿最多容纳 {specimens} 个试件、{levels} 个应力水平。试件更多时，请把判读数据导入新的工作簿。",
)
_NO_Q = Text(
    "x_u must be below a_r, since Q = ln(a_r / x_u) / ε. Check both sizes.",
    "x_u 必须小于 a_r，因为 Q = ln(a_r / x_u) / ε。请核对这两个尺寸。",
)


def tabled(row: str, column: int) -> str:
    """A cell of XLF_EIFS's table, counted from below its two rows of figures."""
    return f"INDEX(tables_{column},2+{row})"


def readings_table(filling: Filling) -> Table:
    """Needs `source`. The add-in reads this table, and names most faults."""
    entries = [
        Entry("specimen", "specimen", Text("Specimen", "试件编号"), 80, style="@"),
        Entry("stress", "stress", with_unit(STRESS_LABEL, STRESS_UNIT), 70, POSITIVE),
        Entry("t", "t", with_unit(Text("Time t", "时间 t"), TIME_UNIT), 82, NOT_NEGATIVE),
        Entry("a", "a", with_unit(Text("Crack size a", "裂纹尺寸 a"), MM), 86, POSITIVE),
    ]
    rules = [
        Rule(
            f"AND({FROM_READINGS},ISBLANK([@t]),ISNUMBER([@a]))",
            Text("The crack size has no time. Enter the time.", "该裂纹尺寸没有对应的时间。请填写时间。"),
        ),
        Rule(
            f"AND({FROM_READINGS},IF(ISNUMBER([@a]),[@a]<=0,FALSE))",
            Text("The crack size must be greater than 0. Correct it.", "裂纹尺寸必须大于 0。请改正。"),
        ),
    ]
    texts = "+".join(f"{k}*{text_stamp(f'[@{entry.key}]')}" for k, entry in enumerate(entries, 1))
    return Table(
        "readings",
        filling.room("readings", "in_t"),
        [Column("texts", texts)],
        Text("Readings", "判读数据"),
        entries,
        rules,
        ("t", "a"),
        passed_whole=True,
    )


def levels_table() -> Table:
    """Needs `source`. Gives the columns `stress`, `alpha`, `beta` and `epsilon` of the table `given`."""
    read = ",".join(f"[@{name}]" for name in _PARAMETERS)
    begun = f'AND(NOT({FROM_READINGS}),[@stress]&[@alpha]&[@beta]&[@epsilon]<>"")'
    return Table(
        "given",
        LEVELS,
        [
            column
            for name, (_, unit) in _PARAMETERS.items()
            for column in read_column(name, f"typed_{name}", unit)
        ],
        Text("Levels", "分布参数"),
        [
            Entry(f"typed_{name}", f"level_{name}", with_unit(*words), 78, POSITIVE)
            for name, words in _PARAMETERS.items()
        ],
        [
            Rule(
                f"AND({begun},COUNT({read})<4)",
                Text("A level needs four numbers. Complete the row.", "每个应力水平需要四个数。请补全该行。"),
            ),
            Rule(
                f"AND({begun},MIN({read})<=0)",
                Text("Every number must be greater than 0. Correct the row.", "各值必须大于 0。请改正该行。"),
            ),
            Rule(
                f"IF({begun},COUNTIF(given_stress,[@stress])>1,FALSE)",
                Text(
                    "This stress stands in another row too. Check the stresses: each level takes one row.",
                    "该应力水平重复出现。请核对应力：每个水平只占一行。",
                ),
            ),
        ],
        ("typed_stress", "typed_beta"),
    )


def specimens_entered(filling: Filling) -> int:
    rows = zip_longest(filling.column("in_specimen"), filling.column("in_stress"))
    return len({row for row in rows if row[0] is not None})


def add_fits(layout: Layout, readings: Table, filling: Filling) -> tuple[Table, Table]:
    """Needs the settings of eifs, `hole_reliability`, and both entry tables.

    Gives `used_a_r`, `used_x_u`, `alpha`, `q_beta`, and `fit_<figure>` for each of the add-in's figures.
    Returns the tables `level` and `specimen`.
    """
    most = max(readings.rows // 10, specimens_entered(filling) + 20)
    layout.steps += [
        Step(f"fit_{name}", f"INDEX(tables_{column},{row})")
        for row, names in enumerate(_FIGURES, 1)
        for column, name in enumerate(names.split(), 1)
        if name != "_"
    ]
    layout.marked += ["N(stamp)", "N(fit_specimens)"]
    layout.steps.append(Step("stamp", stamp((*_DATA, "readings_texts"), _SETTINGS)))
    layout.calls.append(
        Call(
            "tables",
            "XLF_EIFS",
            ",".join([*(f"whole_{name}" for name in _DATA), *_SETTINGS, str(TRIALS), "stamp"]),
            FROM_READINGS,
            columns=tuple(map(str, range(1, STAMPED_WIDTH + 1))),
            rows=2 + TRIALS + LEVELS + most,
            echo="fit_echo",
        )
    )
    layout.faults.append(Check(f"AND(NOT({FROM_READINGS}),COUNT(a_r,x_u)=2,N(x_u)>=N(a_r))", _NO_Q))
    for name, fitted, entered_as, label in (
        ("used_a_r", "fit_a_r", "a_r", Text("a_r used", "采用的 a_r")),
        ("used_x_u", "fit_x_u", "x_u", Text("x_u used", "采用的 x_u")),
        ("alpha", "fit_alpha", "AVERAGE(given_alpha)", Text("General shape α", "通用形状参数 α")),
        (
            "q_beta",
            "fit_q_beta",
            "SUMPRODUCT(level_q,level_beta)/level_count",
            Text("General scale Qβ", "通用尺度参数 Qβ"),
        ),
    ):
        layout.steps.append(
            Step(
                name,
                f"IF({FROM_READINGS},{fitted},{entered_as})",
                label,
                Text("EIFS_FIT, or the mean of the levels", "EIFS_FIT，或各水平的均值"),
                "0.0000",
            )
        )
    columns, is_given = [], f"AND(ready,NOT({FROM_READINGS}),ISNUMBER(given[@stress]))"
    kinds: tuple[tuple[str, str, Text, Words, str], ...] = (
        ("stress", "given[@stress]", *_PARAMETERS["stress"], "General"),
        ("n", '""', Text("Specimens", "试件数"), NO_UNIT, "General"),
        ("q", "LN(a_r/x_u)/given[@epsilon]", symbol("Q"), NO_UNIT, SMALL),
        ("alpha", "given[@alpha]", *_PARAMETERS["alpha"], FACTOR),
        ("beta", "given[@beta]", *_PARAMETERS["beta"], CYCLES),
        ("epsilon", "given[@epsilon]", *_PARAMETERS["epsilon"], CYCLES),
        ("shortest", '""', Text("Shortest tested", "试验最短寿命"), TIME_UNIT, CYCLES),
        ("mean", '""', Text("Mean tested", "试验平均寿命"), TIME_UNIT, CYCLES),
    )
    for column, (name, typed, heading, unit, style) in enumerate(kinds, 1):
        cases = [("[@row]<=N(fit_levels)", tabled(f"{TRIALS}+[@row]", column)), (is_given, typed)]
        columns.append(Column(name, first_of(cases), heading, style, unit=unit))
    of_specimens: tuple[tuple[str, Text, Words, str], ...] = (
        ("name", Text("Specimen", "试件编号"), NO_UNIT, "@"),
        ("stress", *_PARAMETERS["stress"], "General"),
        ("q", Text("Q of the specimen", "该试件的 Q"), NO_UNIT, SMALL),
        ("ttci", symbol("TTCI"), TIME_UNIT, CYCLES),
        ("eifs", symbol("EIFS"), MM, SIZE),
    )
    specimens = [
        Column(
            name,
            f'IF([@row]<=N(fit_specimens),{tabled(f"{TRIALS}+fit_levels+[@row]", column)},"")',
            heading,
            style,
            unit=unit,
        )
        for column, (name, heading, unit, style) in enumerate(of_specimens, 1)
    ]
    overflow = f"OR(N(fit_specimens)>{most},N(fit_levels)>{LEVELS})"
    layout.late_faults.append(Check(overflow, Say(_TOO_MANY, specimens=most, levels=LEVELS)))
    tables = Table("level", LEVELS, columns), Table("specimen", most, specimens)
    layout.tables += tables
    return tables
