"""What the screen and the report say of a specimen log. Both need what `log_table` gives."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import DATE
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.layout import CYCLES, Check, Listing, Printed
from xl_fatigue.workbooks.kit.units import STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, Words, number_of_things, symbol
from xl_fatigue.workbooks.parts.log import LIFE, LOCATION, NAME, REMARKS, S_MAX, STATUSES, Log

_OTHERS = {
    "runout": (", {n} runout", ", {n} runouts", "，越出 {n} 件"),
    "running": (", {n} running", ", {n} running", "，进行中 {n} 件"),
    "awaited": (", {n} with no life", ", {n} with no life", "，缺寿命 {n} 件"),
    "invalid": (", {n} marked invalid", ", {n} marked invalid", "，无效 {n} 件"),
}


def range_of(values: str, one: Text, several: Text) -> Either:
    """`one` has {low} for their one value, and `several` has {high} too. Both may have the stress {unit}."""
    low, high = f"MIN({values})", f"MAX({values})"
    return Either(
        f"{low}={high}", *(Say(text, low=low, high=high, unit=STRESS_UNIT) for text in (one, several))
    )


def specimens_counted(log: Log) -> list[Words]:
    """The pieces of "6 specimens: 5 failed, 1 runout, all at 120 MPa"."""
    pieces: list[Words] = [
        number_of_things(f"{log}_lines", "{n} specimen", "{n} specimens", "试件 {n} 件"),
        Say(Text(": {n} failed", "：破坏 {n} 件"), n=f"{log}_failures"),
        *(
            Either(f"{log}_{status}>0", number_of_things(f"{log}_{status}", *texts))
            for status, texts in _OTHERS.items()
        ),
    ]
    stresses, ratios = (f"{log}_stress", f"{log}_ratio") if log.own_loads else (log.s_max, log.ratio)
    loads = (
        (
            stresses,
            Text(", all at {low:g} {unit}", "，均为 {low:g} {unit}"),
            Text(", at {low:g} to {high:g} {unit}", "，应力 {low:g} 至 {high:g} {unit}"),
        ),
        (
            ratios,
            Text(", R = {low:g}", "，R = {low:g}"),
            Text(", R = {low:g} to {high:g}", "，R = {low:g} 至 {high:g}"),
        ),
    )
    # Lives in blocks have no load, and a ratio that cannot be entered needs no mention.
    for values, one, several in loads[: bool(log.s_max) * (1 if log.ratio[0].isdigit() else 2)]:
        pieces.append(Either(f"COUNT({values})>0", range_of(values, one, several)))
    return pieces


def two_logs_counted(logs: list[Log]) -> list[Words]:
    first, second = (
        [Say(Text("{title} has ", "{title}有"), title=log.title), *specimens_counted(log)] for log in logs
    )
    return [*first, Text(". ", "。"), *second]


def specimen_listing(filling: Filling, *logs: Log) -> Listing:
    """Every specimen that is listed, those left out too. A second log follows the first."""

    first, last = logs[0], logs[-1]
    row = f"MATCH({{line}},{first}_listed,0)"
    if logs[1:]:
        # A row of the second log is negative.
        row = f"IF({{line}}<={first}_lines,{row},-MATCH({{line}}-{first}_lines,{last}_listed,0))"

    def cell(column: str) -> str:
        own = f"INDEX({first}_{column},{{row}})"
        return f"IF({{row}}>0,{own},INDEX({last}_{column},-{{row}}))" if logs[1:] else own

    loads = [
        Printed(S_MAX, cell("stress"), "0.0#", 48, STRESS_UNIT),
        Printed(symbol("R"), cell("ratio"), "0.00#", 48),
    ]
    kind = Text(first.title.en.removesuffix(" 1"), first.title.zh.strip("第1"))
    group = Printed(kind, "IF({row}>0,1,2)", width=48)
    columns = [
        Printed(NAME, f'{cell("typed_name")}&""', "@", 120),
        *([group] if logs[1:] else loads if first.own_loads else []),
        Printed(LIFE, cell("number"), CYCLES, 72, first.unit),
        Printed(
            Text("Status", "状态"),
            [Check(f'{cell("status")}="{status.en}"', status) for status in STATUSES],
            width=96,
        ),
        Printed(Text("Date", "日期"), f'IF({cell("date")}="","",{cell("date")})', DATE, 72),
        Printed(LOCATION, f'{cell("location")}&""', "@", 240),
        Printed(REMARKS, f'{cell("remark")}&""', "@", below=True),
    ]
    count = "+".join(f"{log}_lines" for log in logs)
    entered = sum(len(filling.column(f"in_lives{log.suffix}")) for log in logs)
    tabs = tuple(log.title for log in logs)
    return Listing(Text("Specimens", "试件"), f"({count})", columns, max(entered, 12), tabs, row)
