"""The add-in's calls, and what follows if one is refused, stale, unlike the formulas, or not there."""

from string import ascii_letters

from xl_fatigue.cells.ranges import OF_THE_RANGE
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import all_numbers, first_of
from xl_fatigue.workbooks.kit.layout import Call, Check, Layout
from xl_fatigue.workbooks.kit.words import quoted, value_of

# Relative. Far above rounding in either calculation, and far below any digit that is shown.
_TOLERANCE = "0.000001"

_DISAGREE = Text(
    "The add-in and the sheet's formulas give different results, so none is shown. Press "
    "Ctrl+Alt+F9 to calculate again.",
    "插件与工作表公式的结果不一致，故不显示结果。请按 Ctrl+Alt+F9 重算。",
)
_STALE = Text(
    "The add-in's results were not calculated from the present entries, so none is shown. Press "
    "Ctrl+Alt+F9 to calculate again.",
    "插件的结果不是由当前输入算得的，故不显示。请按 Ctrl+Alt+F9 重算。",
)
_NEEDED = Text(
    "This calculation needs the xl_fatigue add-in. If you have none, ask the author to send a copy "
    "made with Copy for reviewer.",
    "本计算需要 xl_fatigue 插件。若没有插件，请让作者发来送审副本。",
)
_OF_THE_SHEET = Text("of this sheet", "本页")
_AGREE = Text("The add-in and the sheet's formulas agree.", "插件与工作表公式的结果一致。")
_ONLY_FORMULAS = Text(
    "The sheet's formulas gave the results; the add-in is not running.", "结果由工作表公式算得，插件未运行。"
)
_BY_ADDIN = Text("The add-in calculated the results.", "结果由插件算得。")
_BY_FORMULAS = Text("The sheet's formulas gave the results.", "结果由工作表公式算得。")
_FROZEN = Text("This is a frozen copy for reviewers.", "本文件是已固定的送审副本。")


def stamp(columns: tuple[str, ...], numbers: tuple[str, ...]) -> str:
    """A sum that changes with any of these numbers, and with their order."""
    terms = [f"SUMPRODUCT({name},SQRT(ROW({name})+{k}/9))" for k, name in enumerate(columns, 1)]
    return "+".join([*terms, *(f"N({name})*LN({k}.5)" for k, name in enumerate(numbers, 1))])


def text_stamp(cell: str) -> str:
    """A number for `stamp` that changes with a text's length, and with its last eight digits or letters."""
    letter = f'MID(RIGHT("        "&{cell},8),{{1,2,3,4,5,6,7,8}},1)'
    digits = f'SUMPRODUCT(FIND({letter},"0123456789{ascii_letters}"&{letter}),SQRT({{2,3,5,7,11,13,17,19}}))'
    return f"IF(ISTEXT({cell}),LEN({cell})+{digits},0)"


def addin_found(doubt: Doubt, names: str) -> str:
    """The test that the doubt is among the `names` that a call returned, as `names_of` writes them."""
    return f'ISNUMBER(FIND("[{doubt.name}]",{names}))'


def _write_call(book: Book, call: Call, sheet: CalculatingSheet) -> str:
    """Returns a figure of its result. Excel 2016 does not spill, so a table is a fixed array formula."""
    formula = f'IFERROR(IF(AND(ready,{call.when}),{call.function}({call.arguments}),""),"")'
    if not call.columns:
        return sheet.cell(formula, call.name)
    block = sheet.reserve(call.rows, len(call.columns))
    block.sheet.write_array_formula(*block.corners, f"{{={formula}}}", book.style("listed"))
    for offset, column in enumerate(call.columns):
        book.name(f"{call.name}_{column}", block._replace(column=block.column + offset, columns=1))
    return f"INDEX({block.address},1,1)"


def write_calls(book: Book, layout: Layout, sheet: CalculatingSheet) -> str:
    """Gives `addin_version`, and returns a formula that says how the results were calculated."""
    # By naming `ready` it is asked again after each edit. Else a saved answer would outlive the add-in.
    sheet.cell('IFERROR(XLF_VERSION()&LEFT(ready,0),"")', "addin_version")
    reasons, differences, faults = [], [], []
    how = f'IF(addin_version="",{book.say(_ONLY_FORMULAS)},{book.say(_AGREE)})'
    for call in layout.calls:
        figure = _write_call(book, call, sheet)
        if not call.may_fail:
            why = f'XLF_WHY("{call.function}",{call.arguments})'
            reasons.append(
                sheet.cell(f'IFERROR(IF(AND(ready,{call.when},NOT(ISNUMBER({figure}))),{why},""),"")')
            )
        if call.checks:
            gap = f"ABS({figure}-{call.checks})>{_TOLERANCE}*ABS({figure})+1E-12"
            differences.append(sheet.cell(f"IF({all_numbers(figure, call.checks)},{gap},FALSE)"))
        if call.echo:
            # Another program may round the sum differently, so a frozen copy compares its entries instead.
            differs = f"ABS(N({call.echo})-stamp)>1E-14*ABS(stamp)"
            stale = f"IF(xlf_frozen,FALSE,AND(ISNUMBER({figure}),{differs}))"
            faults += [Check(f'AND({call.when},addin_version="")', _NEEDED), Check(stale, _STALE)]
            how = f"IF({call.when},{book.say(_BY_ADDIN)},{book.say(_BY_FORMULAS)})"
    why = said = sheet.cell(first_of((f'{reason}<>""', reason) for reason in reasons))
    # A column that the add-in may find fault with is passed from the sheet's first row.
    for old, new in zip(OF_THE_RANGE, _OF_THE_SHEET, strict=True):
        said = f"SUBSTITUTE({said},{quoted(old)},{quoted(new)})"
    layout.late_faults[:0] = faults
    layout.late_faults.append(Check(f'{why}<>""', value_of(said)))
    if differences:
        layout.late_faults.append(Check(f"OR({','.join(differences)})", _DISAGREE))
    return f"IF(xlf_frozen,{book.say(_FROZEN)},{how})"
