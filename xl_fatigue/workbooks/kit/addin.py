"""The add-in's calls, and what follows if one is refused, differs from the formulas, or is not there."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.book import FIRST_ROW, Book
from xl_fatigue.workbooks.kit.calculating import CalculatingSheet
from xl_fatigue.workbooks.kit.formulas import all_numbers, first_of
from xl_fatigue.workbooks.kit.layout import Call, Check, Layout
from xl_fatigue.workbooks.kit.words import Say, value_of

# Relative. Far above rounding in either calculation, and far below any digit that is shown.
_TOLERANCE = "0.000001"

_DISAGREE = Text(
    "The add-in and the formulas DISAGREE, so no result is shown. Press Ctrl+Alt+F9. If this is a copy for "
    "reviewers, undo the edit.",
    "插件与普通公式的结果不一致，故不显示结果。请按 Ctrl+Alt+F9 重算；若这是送审副本，请撤销修改。",
)
_NEEDED = Text(
    "This template needs the xl_fatigue add-in. Without it, ask for a copy for reviewers (calc --values).",
    "本模板需要 xl_fatigue 插件。若没有插件，请索取送审副本（calc --values）。",
)
_EDITED = Text(
    "Entries have changed since this copy's results were fixed. Undo the change, or use the original "
    "workbook.",
    "本副本的结果已固定，而输入已被修改。请撤销修改，或使用原工作簿。",
)
_RANGE = Text(" (The range starts on row {row}.)", "（区域从第 {row} 行开始。）")
_AGREE = Text("The add-in and the formulas agree.", "插件与普通公式的结果一致。")
_ONLY_FORMULAS = Text("By ordinary formulas: the add-in is not running.", "由普通公式算得：插件未运行。")
_BY_ADDIN = Text("By the add-in.", "由插件算得。")


def _write_call(book: Book, call: Call, sheet: CalculatingSheet) -> str:
    """Returns its first figure. Excel 2016 does not spill, so a table is a fixed array formula."""
    formula = f'IFERROR(IF(AND(ready,{call.when}),{call.function}({call.arguments}),""),"")'
    if not call.columns:
        return sheet.cell(formula, call.name)
    block = sheet.reserve(call.rows, len(call.columns))
    block.sheet.write_array_formula(*block.corners, f"{{={formula}}}", book.style("listed"))
    for offset, column in enumerate(call.columns):
        book.name(f"{call.name}_{column}", block._replace(column=block.column + offset, columns=1))
    # Its second column, since the first may be a name.
    return f"INDEX({block.address},1,{min(2, len(call.columns))})"


def write_calls(book: Book, layout: Layout, sheet: CalculatingSheet) -> str:
    """Returns a formula that says how the results were calculated."""
    # By naming `ready` it is asked again after each edit. Else a saved answer would outlive the add-in.
    sheet.cell('IFERROR(XLF_VERSION()&LEFT(ready,0),"")', "addin_version")
    reasons, differences = [], []
    for call in layout.calls:
        figure = _write_call(book, call, sheet)
        if not call.may_fail:
            why = f'XLF_WHY("{call.function}",{call.arguments})'
            reasons.append(
                sheet.cell(f'IFERROR(IF(AND(ready,{call.when},NOT(ISNUMBER({figure}))),{why},""),"")')
            )
        if call.checks:
            figure = f"{call.name}_{call.columns[0]}" if call.columns else figure
            gap = f"ABS({figure}-{call.checks})>{_TOLERANCE}*ABS({figure})+1E-12"
            differences.append(sheet.cell(f"IF({all_numbers(figure, call.checks)},{gap},FALSE)"))
    why = sheet.cell(first_of((f'{reason}<>""', reason) for reason in reasons))
    about_a_row = f'COUNT(FIND("of the range",{why}),FIND("区域第",{why}))>0'
    where = f'IF({about_a_row},{book.say(Say(_RANGE, row=FIRST_ROW + 1))},"")'
    layout.late_faults.append(Check(f'{why}<>""', value_of(f"{why}&{where}")))
    if not layout.checksums:
        layout.late_faults.append(Check(f"OR({','.join(differences)})", _DISAGREE))
        return f'IF(addin_version="",{book.say(_ONLY_FORMULAS)},{book.say(_AGREE)})'
    numbers = [
        f"N({one.value})" if one.bounds else f'(LEN({one.value})+10*CODE({one.value}&" "))'
        for one in layout.settings
        if one.bounds or one.choices
    ]
    terms = (f"{weight}*LN(1+ABS({term}))" for weight, term in enumerate([*layout.checksums, *numbers], 1))
    now = sheet.cell(f"IFERROR({'+'.join(terms)},0)")
    # It calls the add-in so that `calc --values` fixes it together with the results.
    then = sheet.cell(f'IFERROR(IF(XLF_VERSION()="",{now},{now}),{now})')
    layout.late_faults[:0] = [Check('addin_version=""', _NEEDED), Check(f"ABS({then}-{now})>1E-11", _EDITED)]
    return book.say(_BY_ADDIN)
