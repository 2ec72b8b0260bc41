"""How entries are read, and what is said when one is missing or wrong."""

from itertools import zip_longest
from string import ascii_lowercase, digits

from xl_fatigue.cells.numbers import word_key
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW, Book, Place
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.formulas import UNREAD, among, first_of, is_blank, narrowed, text_in, word_in
from xl_fatigue.workbooks.kit.layout import Check, Column, Layout, Raised, Setting, Table
from xl_fatigue.workbooks.kit.numbers import DECIMAL_POINT, number_of, tidied
from xl_fatigue.workbooks.kit.words import Say, quoted, spoken

EXAMPLE_REMAINS = Raised(
    "example_remains",
    Text("Remains of the example", "示例数据残留"),
    "example_remains",
    Text(
        "Rows of the example, or its test number, remain among your own data. Start from a blank template.",
        "示例的数据行或试验编号仍与您的数据混在一起。请从空白模板开始。",
    ),
)
_GAP = Text(
    "On the tab {table}, row {row} stands apart from the rows above it, but it is counted. Clear it if it "
    "is left over from other data, or move it up.",
    "“{table}”页第 {row} 行与上方的数据不相连，但已被计入。若是以前遗留的数据请清除，否则请把它上移。",
)
_NOT_A_NUMBER = Text(
    "The setting “{label}” cannot be used. Enter one number in this range: {bounds}",
    "设置“{label}”无法使用。请输入此范围内的一个数：{bounds}",
)
_NOT_A_CHOICE = Text(
    "The setting “{label}” is not known. Choose it from the list.", "无法识别设置“{label}”。请从列表中选择。"
)
_IN_ROW = Text("Tab {table}, row {row}: {fault}", "“{table}”页第 {row} 行：{fault}")
_RESIZED = Text(
    "The table on the tab {table} holds {rows} rows. Undo any inserted or deleted rows and columns, and "
    "clear what is below the table.",
    "“{table}”页的表格固定为 {rows} 行。请撤销插入或删除行列的操作，并清除表格下方的内容。",
)
# How far below a table entries are looked for, so that none there is ignored in silence.
_WATCHED_ROWS = 2000


def _setting_formula(book: Book, setting: Setting, sheet: CalculatingSheet) -> str:
    cell = book.places[f"in_{setting.name}"].between_its_neighbours
    if setting.is_text:
        return text_in(cell)
    default = setting.default.en if isinstance(setting.default, Text) else setting.default
    otherwise = str(default) if isinstance(default, int | float) else quoted(default or "")
    cases, other = [], UNREAD
    if setting.bounds:
        text = sheet.cell(tidied(cell, setting.unit))
        cases, other = [(f'{text}=""', otherwise)], number_of(text, cell, setting.unit)
    if setting.choices:
        word = sheet.cell(word_in(cell))
        if setting.other_words:
            word = sheet.cell(narrowed(word, f"{ascii_lowercase}{digits}-"))
            other = setting.other_words.replace("{word}", word)
        cases = [(is_blank(word), otherwise)] + [
            (among(word, dict.fromkeys(map(word_key, (*choice, spoken(choice))))), quoted(choice.en))
            for choice in setting.choices
        ]
    return first_of(cases, other)


def read_settings(book: Book, layout: Layout, sheet: CalculatingSheet) -> None:
    faults, missing = [], []
    sheet.cell(DECIMAL_POINT, "decimal_point")
    for setting in layout.settings:
        value = sheet.cell(_setting_formula(book, setting, sheet), setting.value)
        if setting.choices:
            chosen = [(f"{value}={quoted(choice.en)}", book.say(choice)) for choice in setting.choices]
            sheet.cell(first_of(chosen, value), setting.shown)
        if setting.bounds:
            wrong = f"IF(ISNUMBER({value}),NOT({setting.bounds.test.format(x=value)}),{value}={UNREAD})"
            faults.append(
                Check(wrong, Say(_NOT_A_NUMBER, label=setting.label, bounds=quoted(setting.bounds.words)))
            )
        elif setting.choices:
            faults.append(Check(f"{value}={UNREAD}", Say(_NOT_A_CHOICE, label=setting.label)))
        if setting.needed != "FALSE":
            missing.append(Check(f'AND({setting.needed},{value}="")', setting.label))
    layout.faults[:0] = faults
    layout.missing[:0] = missing


def row_apart(table: Table) -> Raised:
    """For an entry far below the others, where nobody looks. It needs `check_rows`."""
    words = Say(_GAP, table=table.title, row=f"({table.name}_apart+{FIRST_ROW})")
    title = Text(f"A row apart on the tab {table.title.en}", f"“{table.title.zh}”页有孤立的行")
    return Raised(f"row_apart_{table.name}", title, f"{table.name}_apart>0", words, table.bears_on)


def check_rows(book: Book, table: Table, sheet: CalculatingSheet) -> list[Check]:
    """A row's fault is the number of the first rule that it breaks.

    In a sound row it is 0, or minus the row's number if the two rows above are empty.
    """
    frame = book.frames[table.name]
    faults = f"{table.name}_fault"
    cases = [(rule.test, str(number)) for number, rule in enumerate(table.rules, 1)]
    cases = [("COUNTA([entries])=0", "0"), *cases, ("COUNTA([entries above])=0", "-[@row]")]
    sheet.column(table, Column("fault", first_of(cases, "0")))
    last = sheet.cell(f"-MIN({faults},0)")
    above = f"INDEX({frame.address},1,1):INDEX({frame.address},{last}-1,{frame.columns})"
    sheet.cell(f"IF({last}=0,0,IF(COUNTA({above})=0,0,{last}))", f"{table.name}_apart")
    row = sheet.cell(f"IFERROR(MATCH(MAX({faults}),{faults},0),1)")
    below = frame._replace(row=FIRST_ROW + table.rows, rows=_WATCHED_ROWS)
    resized = (
        f"OR(ROWS({frame.address})<>{table.rows},COLUMNS({frame.address})<>{frame.columns},"
        f"COUNTA({below.address})>0)"
    )
    return [
        Check(f"IFERROR({resized},TRUE)", Say(_RESIZED, table=table.title, rows=table.rows)),
        *(
            Check(
                f"MAX({faults})={number}",
                Say(_IN_ROW, table=table.title, row=f"({row}+{FIRST_ROW})", fault=rule.words),
            )
            for number, rule in enumerate(table.rules, 1)
        ),
    ]


def watch_example(book: Book, layout: Layout, filling: Filling, sheet: CalculatingSheet) -> None:
    """Keeps a copy of the example's rows, to know them again among a user's own."""
    entered, remaining = [], ["0"]
    for table in (tab.table for tab in layout.tabs):
        entries = [entry for entry in table.entries if entry.key in table.fingerprint]
        rows = zip_longest(*(filling.column(f"in_{entry.name}") for entry in entries))
        pairs, known = [], list(zip(*dict.fromkeys(rows), strict=True))
        for entry, cells in zip(entries, known, strict=False):
            copy = sheet.reserve(len(cells))
            for index, cell in enumerate(cells):
                book.put(Place(copy.sheet, copy.row + index, copy.column), cell, "listed")
            pairs.append(f"{table.name}_{entry.key},{copy.address}")
        if pairs:
            remaining.append(sheet.cell(f"SUMPRODUCT(COUNTIFS({','.join(pairs)}))"))
        entered.append(f"{table.name}_{entries[-1].key}")
    test_number = filling.entries["in_test"]
    assert isinstance(test_number, Text)
    left = f"SUM({','.join(remaining)})"
    test = f"AND(COUNTA({','.join(entered)})>{left},OR({left}>0,identity_test={book.say(test_number)}))"
    sheet.cell(test, EXAMPLE_REMAINS.test)
