"""The spectrum table of detail_life, with the life and damage of each row."""

from xl_fatigue.method.dfr.spectrum import LIMIT_TOLERANCE
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import UNREAD, all_numbers, number_in
from xl_fatigue.workbooks.kit.layout import (
    NOT_NEGATIVE,
    PERCENT,
    SMALL,
    Bounds,
    Column,
    RowRule,
    Table,
)
from xl_fatigue.workbooks.parts.material import (
    life_at,
)
from xl_fatigue.workbooks.parts.specimens import PLAIN_NUMBER

ROWS = 500


def spectrum_table() -> Table:
    any_number = Bounds("TRUE", "MPa")
    high, low, count = "@w_high", "@w_low", "@w_cycles"
    used = f"AND(w_ready,ISNUMBER(w_rated),ISNUMBER({high}))"
    counts = f"AND(@w_amplitude>0,@w_amplitude>=w_threshold*(1-{LIMIT_TOLERANCE:.0E}))"
    columns = (
        Column("in_labels", Text("Load case", "载荷情况"), style="@", width=24),
        Column("in_s_max", Text("σmax, MPa", "最大应力"), bounds=any_number),
        Column("in_s_min", Text("σmin, MPa", "最小应力"), bounds=any_number),
        Column("in_cycles", Text("Cycles a block", "每块循环数"), bounds=NOT_NEGATIVE),
        Column(
            "w_row_life",
            Text("N95/95, cycles", "寿命"),
            f'IF({used},IF({counts},{life_at("@w_amplitude")},"∞"),"")',
            "[<1000000000]#,##0;0.00E+00",
        ),
        Column(
            "w_row_damage",
            Text("Damage a block", "每块损伤"),
            f'IF({used},IF({counts},{count}/@w_row_life,0),"")',
            SMALL,
        ),
        Column(
            "w_row_share",
            Text("Share of damage", "损伤占比"),
            'IF(AND(w_plotted,N(w_damage)>0,ISNUMBER(@w_row_damage)),@w_row_damage/w_damage,"")',
            PERCENT,
        ),
        Column("w_high", Text("σmax as read", "读取的最大应力"), number_in("@in_s_max"), working=True),
        Column("w_low", Text("σmin as read", "读取的最小应力"), number_in("@in_s_min"), working=True),
        Column("w_cycles", Text("Cycles as read", "读取的循环数"), number_in("@in_cycles"), working=True),
        Column(
            "w_amplitude",
            Text("A, MPa", "当量幅值"),
            f'IF({used},({high}-{low})/2*w_s_m0/(w_s_m0-({high}+{low})/2),"")',
            working=True,
        ),
    )
    rules = (
        RowRule(
            f'AND({high}&{low}&{count}<>"",OR({high}="",{low}="",{count}=""))',
            Text("Complete the row", "请补全该行"),
        ),
        RowRule(
            f"AND({all_numbers(high, low)},N({low})>N({high}))",
            Text("σmin is above σmax", "最小应力大于最大应力"),
        ),
        RowRule(f"N({count})<0", Text("Cycles cannot be negative", "循环数不能为负")),
        RowRule(
            f"AND({all_numbers(high, low, 'w_s_m0')},(N({high})+N({low}))/2>=N(w_s_m0))",
            Text("Mean stress reaches σm0", "平均应力达到 σm0"),
        ),
        RowRule(f"OR({high}={UNREAD},{low}={UNREAD},{count}={UNREAD})", PLAIN_NUMBER, only_working=True),
    )
    note = Text(
        "The cycles of one block or flight. For constant amplitude enter one row with 1 cycle: blocks are "
        "then cycles.",
        "填写一个谱块（或一次飞行）的循环。等幅载荷只填一行、循环数填 1，此时谱块数即循环数。",
    )
    return Table("spectrum", Text("Spectrum", "载荷谱"), ROWS, columns, rules, note=note)
