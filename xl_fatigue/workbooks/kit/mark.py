"""The mark: six digits that change with every entry that counts, and with where it stands."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.layout import Layout, Table
from xl_fatigue.workbooks.kit.numbers import ReadColumn
from xl_fatigue.workbooks.kit.words import quoted

# A prime, so that no change of one item and no swap of two can cancel, but by a chance of one in so many.
_MODULUS = 899_981


def _coded(words: str, choices: tuple[Text, ...]) -> str:
    """A number for a blank, one for each choice, and one for all else."""
    known = quoted("||" + "".join(f"{choice.en}|" for choice in choices))
    return f'FIND("|"&{words}&"|",{known}&{words}&"|")'


def _column_sums(table: Table) -> list[str]:
    """Each row has a weight of its own. COUNT tells a 0 from a blank."""
    read = {column.entry: column.name for column in table.columns if isinstance(column, ReadColumn)}
    weights, sums = f"SQRT(ROW({table.name}_fault)+1/7)", []
    for entry in (one for one in table.entries if one.counts):
        cells = f"{table.name}_{read.get(entry.key, entry.key)}"
        numbers = _coded(cells, entry.choices) if entry.choices else cells
        sums.append(f"SUMPRODUCT({numbers},{weights})+COUNT({cells})/3")
    return sums


def write_mark(layout: Layout, sheet: CalculatingSheet) -> None:
    """Needs `doubts_raised`, and gives `data_mark`. With no doubt raised, an edit skips the sums."""
    items = [
        # A blank or a choice becomes a number that no setting can have.
        f"IF(ISNUMBER({setting.value}),{setting.value},-1000000-{_coded(setting.value, setting.choices)})"
        for setting in layout.settings
        if setting.counts and not setting.is_text
    ]
    items += [*(one for tab in layout.tabs for one in _column_sums(tab.table)), *layout.marked]
    sheet.listed("mark_item", [f"IF(doubts_raised=0,0,IFERROR({item},0))" for item in items])
    # Ten digits of each item count. The rest could differ on a reviewer's PC.
    digits = f"MOD(ROUND(1E10*LN(1E-9+ABS(mark_item)),0)+(mark_item<0),{_MODULUS})"
    sheet.cell(f"100000+MOD(SUMPRODUCT({digits},1000+ROW(mark_item)),{_MODULUS})", "data_mark")
