"""Doubts about a table or a setting that several templates share."""

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.addin import addin_found
from xl_fatigue.workbooks.kit.formulas import first_of, outside, rises_by_one
from xl_fatigue.workbooks.kit.layout import Check, Column, Layout, Raised, Table, raised
from xl_fatigue.workbooks.kit.words import Say

# The fewest rows of such a series.
DRAGGED = Doubt(
    "dragged_series",
    Text("A value dragged into a series", "拖动填充成了序列"),
    Text(
        "A column rises by exactly 1 from row to row, as it does when a cell is dragged down. Check the "
        "loads and the other numbers of each row.",
        "有一列逐行恰好增加 1，像是向下拖动单元格时生成的序列。请核对各行的载荷和其他数值。",
    ),
    low=3,
)
RATIO_AS_TIME = Doubt(
    "ratio_as_time",
    Text("A ratio that became a time", "应力比变成了时间"),
    Text(
        "A stress ratio may have been typed like 1:10, which the spreadsheet reads as a time of day. Enter "
        "it as a decimal number, such as 0.1.",
        "有应力比可能是按 1:10 的形式输入的，已被电子表格当作时间。请按小数输入，如 0.1。",
    ),
)
_JUST_OUTSIDE = Text(
    "The stress {stress:g} is a little outside the stresses that were tested, so the result is extrapolated.",
    "应力 {stress:g} 略在试验应力范围之外，结果是外推得到的。",
)


def dragged(table: Table, *columns: str) -> str:
    """The test that one of these columns of numbers is such a series."""
    series = (rises_by_one(f"{table.name}_{name}", table.rows, int(DRAGGED.low)) for name in columns)
    return f"OR({','.join(series)})"


def _is_time(ratio: str) -> str:
    """A whole number of minutes, but neither a whole hour, as 1/3 is, nor a figure of three decimals."""
    minutes, thousandths = f"1440*N({ratio})", f"1000*N({ratio})"
    return (
        f"AND(N({ratio})>0,ABS({minutes}-ROUND({minutes},0))<0.001,MOD(ROUND({minutes},0),60)>0,"
        f"ABS({thousandths}-ROUND({thousandths},0))>0.001)"
    )


def ratio_doubts(*settings: str, table: Table | None = None) -> list[Raised]:
    """For settings that hold a stress ratio, and a table's column `ratio`."""
    times, ratios = list(map(_is_time, settings)), list(settings)
    if table:
        table.columns.append(Column("timed", f'IF([@ratio]="",0,IF({_is_time("[@ratio]")},1,0))'))
        times.append(f"SUM({table.name}_timed)>0")
        ratios.append(f"{table.name}_ratio")
    return [
        raised(doubts.COMPRESSION, outside(doubts.COMPRESSION.low, 1, *ratios)),
        raised(RATIO_AS_TIME, f"OR({','.join(times)})"),
    ]


def add_extrapolation(layout: Layout, lowest: str, highest: str, *stresses: str) -> Raised:
    """Adds the note for stresses just outside the tested ones, and returns the doubt for those far off."""

    def beyond(low: float, high: float) -> tuple[str, str]:
        tests = [outside(f"{low}*{lowest}", f"{high}*{highest}", stress) for stress in stresses]
        shown = [f"ROUND({stress},2)" for stress in stresses]
        return f"OR({','.join(tests)})", first_of(zip(tests[:-1], shown, strict=False), shown[-1])

    far, far_stress = beyond(doubts.EXTRAPOLATED.low, doubts.EXTRAPOLATED.high)
    near, near_stress = beyond(1 - doubts.SAME_STRESS, 1 + doubts.SAME_STRESS)
    layout.notes.append(Check(f"AND({near},NOT({far}))", Say(_JUST_OUTSIDE, stress=near_stress)))
    return raised(doubts.EXTRAPOLATED, far, stress=far_stress)


def out_of_range(doubt: Doubt, *values: str, **figures: str) -> Raised:
    """Raised if one of the values lies outside the doubt's thresholds."""
    return raised(doubt, outside(doubt.low, doubt.high, *values), **figures)


def odd_factor(*factors: str) -> Raised:
    return out_of_range(doubts.ODD_FACTOR, *factors)


def large_crack(*sizes: str) -> Raised:
    doubt = doubts.LARGE_CRACK
    return raised(doubt, outside(0, doubt.high, *sizes), size=f"MAX({','.join(sizes)})")


def by_addin(doubt: Doubt, names: str, **figures: str | float) -> Raised:
    """Raised if it is among the `names` that a call of the add-in returned."""
    return raised(doubt, addin_found(doubt, names), **figures)
