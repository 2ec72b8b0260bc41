"""The entry tables of eifs, and the add-in's fits to them: readings, or each level's TTCI parameters."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import first_of, number_in
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    NOT_NEGATIVE,
    POSITIVE,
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
from xl_fatigue.workbooks.kit.words import Say, Words, symbol, value_of, with_unit
from xl_fatigue.workbooks.parts.material import STRESS_UNIT

DATA = "readings_specimen,readings_stress,readings_t,readings_a"
FROM_READINGS = 'source="readings"'
FITTED = "ISNUMBER(fit_error)"
MM, TIME_UNIT = symbol("mm"), value_of("unit_of_time")
SIZE = "[<0.001]0.00E+00;0.0000"
LEVELS, TRIALS = 10, 5
STRESS_LABEL = with_unit(Text("Stress", "应力水平"), STRESS_UNIT)
PARAMETERS: dict[str, Words] = {
    "alpha": symbol("α"),
    "beta": with_unit(symbol("β"), TIME_UNIT),
    "epsilon": with_unit(symbol("ε"), TIME_UNIT),
}

_TOO_MANY = Text(
    "The tables hold {specimens} specimens and {levels} levels. For more specimens, import the readings, or "
    "use --rows.",
    "表格最多容纳 {specimens} 个试件、{levels} 个应力水平。试件更多时请导入判读数据，或使用 --rows。",
)


def tabled(row: str, column: int) -> str:
    """A cell of XLF_EIFS's table, counted from below its two rows of figures."""
    return f"INDEX(tables_{column},2+{row})"


def readings_table(filling: Filling) -> Table:
    """The add-in reads this table and names most faults. The columns here only feed the plot."""
    entries = [
        Entry("specimen", "specimen", Text("Specimen", "试件编号"), 90, style="@"),
        Entry("stress", "stress", STRESS_LABEL, 100, POSITIVE),
        Entry("t", "t", with_unit(Text("Time t", "时间"), TIME_UNIT), 104, NOT_NEGATIVE),
        Entry("a", "a", with_unit(Text("Crack size a", "裂纹尺寸"), MM), 104, POSITIVE),
    ]
    rules = [
        Rule(f"AND({FROM_READINGS},ISBLANK([@t]),ISNUMBER([@a]))", Text("enter the time.", "请填写时间。")),
        Rule(
            f"AND({FROM_READINGS},IF(ISNUMBER([@a]),[@a]<=0,FALSE))",
            Text("the crack size must exceed 0.", "裂纹尺寸必须大于 0。"),
        ),
    ]
    load = Column("load", "IF(ISNUMBER([@stress]),[@stress],N([above:load]))", sheet="plot")
    return Table(
        "readings",
        filling.room("readings", "in_t"),
        [load],
        Text("Readings", "判读数据"),
        entries,
        rules,
        ("t", "a"),
    )


def levels_table() -> Table:
    labels = {"stress": STRESS_LABEL, **PARAMETERS}
    read = ",".join(f"[@{name}]" for name in labels)
    begun = f'AND(NOT({FROM_READINGS}),[@stress]&[@alpha]&[@beta]&[@epsilon]<>"")'
    return Table(
        "given",
        LEVELS,
        [Column(name, number_in(f"[@typed_{name}]")) for name in labels],
        Text("Levels", "分布参数"),
        [Entry(f"typed_{name}", f"level_{name}", label, 100, POSITIVE) for name, label in labels.items()],
        [
            Rule(f"AND({begun},COUNT({read})<4)", Text("enter four plain numbers.", "请填写四个纯数字。")),
            Rule(f"AND({begun},MIN({read})<=0)", Text("every number must exceed 0.", "各值必须大于 0。")),
            Rule(
                f"IF({begun},COUNTIF(given_stress,[@stress])>1,FALSE)",
                Text("this stress is repeated.", "应力水平重复。"),
            ),
        ],
        ("typed_stress", "typed_beta"),
    )


def add_fits(layout: Layout, readings: Table, filling: Filling) -> tuple[Table, Table]:
    """Gives `used_a_r`, `used_x_u`, `alpha` and `q_beta`, and returns the tables `level` and `specimen`."""
    entered = len(
        {
            cell
            for cell in zip(filling.column("in_specimen"), filling.column("in_stress"), strict=False)
            if cell[0] is not None
        }
    )
    most = max(readings.rows // 10, entered + 20)
    figures = {
        **{
            name: (1, column)
            for column, name in enumerate(("a_r", "x_u", "alpha", "q_beta", "error", "life"), 1)
        },
        **{name: (2, column) for column, name in enumerate(("levels", "specimens", "doubts"), 2)},
    }
    layout.steps += [
        Step(f"fit_{name}", f"INDEX(tables_{column},{row})") for name, (row, column) in figures.items()
    ]
    layout.calls += [
        Call(
            "tables",
            "XLF_EIFS",
            f"{DATA},a_r,x_u,repair_size,design_stress,reliability,{TRIALS}",
            FROM_READINGS,
            columns=tuple("123456"),
            rows=2 + TRIALS + LEVELS + most,
        ),
        Call(
            "pool",
            "EIFS_POOL",
            "given_alpha,given_beta,given_epsilon,a_r,x_u",
            f"NOT({FROM_READINGS})",
            columns=("alpha", "q_beta"),
        ),
    ]
    for name, fitted, entered_as, label in (
        ("used_a_r", "fit_a_r", "a_r", Text("a_r used", "采用的参考裂纹尺寸")),
        ("used_x_u", "fit_x_u", "x_u", Text("x_u used", "采用的 EIFS 上界")),
        ("alpha", "fit_alpha", "pool_alpha", Text("General shape α", "通用形状参数")),
        ("q_beta", "fit_q_beta", "pool_q_beta", Text("General scale Qβ", "通用尺度参数")),
    ):
        layout.steps.append(
            Step(
                name,
                f"IF({FROM_READINGS},{fitted},{entered_as})",
                label,
                "EIFS_FIT; for levels, EIFS_POOL",
                "0.0000",
            )
        )
    is_given = "AND(ISNUMBER(given[@stress]),ISNUMBER(pool_alpha))"
    columns = [Column("fitted", "[@row]<=N(fit_levels)"), Column("given", is_given)]
    kinds: tuple[tuple[str, str, Words, str], ...] = (
        ("stress", "given[@stress]", STRESS_LABEL, "General"),
        ("n", '""', Text("Specimens", "试件数"), "General"),
        ("q", "LN(a_r/x_u)/given[@epsilon]", symbol("Q"), SMALL),
        ("alpha", "given[@alpha]", PARAMETERS["alpha"], FACTOR),
        ("beta", "given[@beta]", PARAMETERS["beta"], CYCLES),
        ("epsilon", "given[@epsilon]", PARAMETERS["epsilon"], CYCLES),
    )
    for column, (name, typed, heading, style) in enumerate(kinds, 1):
        cases = [("[@fitted]", tabled(f"{TRIALS}+[@row]", column)), ("[@given]", typed)]
        columns.append(Column(name, first_of(cases), heading, style))
    of_specimens: tuple[tuple[str, Words, str], ...] = (
        ("name", Text("Specimen", "试件编号"), "General"),
        ("stress", STRESS_LABEL, "General"),
        ("q", Text("Own Q", "自身的 Q"), SMALL),
        ("ttci", with_unit(symbol("TTCI"), TIME_UNIT), CYCLES),
        ("eifs", with_unit(symbol("EIFS"), MM), SIZE),
    )
    specimens = [
        Column(
            name,
            f'IF([@row]<=N(fit_specimens),{tabled(f"{TRIALS}+fit_levels+[@row]", column)},"")',
            heading,
            style,
        )
        for column, (name, heading, style) in enumerate(of_specimens, 1)
    ]
    overflow = f"OR(N(fit_specimens)>{most},N(fit_levels)>{LEVELS})"
    layout.late_faults.append(Check(overflow, Say(_TOO_MANY, specimens=most, levels=LEVELS)))
    tables = Table("level", LEVELS, columns), Table("specimen", most, specimens)
    layout.tables += tables
    return tables
