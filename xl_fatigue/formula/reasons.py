"""Why a cell is an error or was not calculated, in the user's words."""

from xl_fatigue.text import Text

UNKNOWN_FUNCTION = Text(
    "calc does not know the function {name}. Check its spelling, or recalculate in Excel.",
    "calc 不支持函数 {name}。请检查拼写，或在 Excel 中重新计算。",
)
UNKNOWN_NAME = Text(
    "{name} is not a defined name. Check its spelling; text needs double quotes.",
    "{name} 不是已定义的名称。请检查拼写；文本须加英文双引号。",
)
UNKNOWN_SHEET = Text(
    "There is no single sheet called {name}. Refer to one sheet of this workbook.",
    "没有名为 {name} 的单个工作表。请引用本工作簿中的一个工作表。",
)
NO_CELLS = Text(
    'eval has no cells to refer to. Type the values, as in {1,2,3} or "Al", or use calc on a workbook.',
    'eval 不能引用单元格。请直接写出数值，如 {1,2,3} 或 "Al"，或对工作簿使用 calc。',
)
LINKED = Text(
    "It refers to another workbook, and calc follows no links. Copy those values into this workbook.",
    "公式引用了其他工作簿，calc 不跟随链接。请把这些数值复制到本工作簿。",
)
UNREADABLE = Text(
    "The formula cannot be read at {place}. Check its brackets, quotes and commas (ASCII, not full-width).",
    "公式在 {place} 处无法解析。请检查括号、引号和逗号（须为英文半角）。",
)
ARGUMENT_COUNT = Text(
    "calc does not know {name} with {count} arguments. If Excel takes this form, recalculate in Excel.",
    "calc 不支持带 {count} 个参数的 {name}。若 Excel 接受这种写法，请在 Excel 中重新计算。",
)
UNSUPPORTED = Text(
    "calc cannot be sure what Excel gives for {what}. Rewrite the formula, or recalculate in Excel.",
    "calc 无法确定 Excel 对 {what} 的计算结果。请改写公式，或在 Excel 中重新计算。",
)
REGIONAL_TEXT = Text(
    'The text "{text}" may be a date or a number, depending on regional settings. Enter it as a number.',
    "文本“{text}”是日期还是数字取决于区域设置。请改为数值输入。",
)
NEEDS_ARRAY_ENTRY = Text(
    "It works on a range where Excel 2016 would take one cell of it. Enter it with Ctrl+Shift+Enter.",
    "公式对区域做运算，而 Excel 2016 在此只取其中一个单元格。请按 Ctrl+Shift+Enter 以数组公式输入。",
)
SPILL_CHANGED = Text(
    "Its result is now {rows} by {columns} cells and no longer matches the saved spill range. "
    "Recalculate in Excel.",
    "结果现为 {rows} 行 {columns} 列，与保存的溢出区域不符。请在 Excel 中重新计算。",
)
CIRCULAR = Text(
    "It is part of a circular reference. Break the circle.",
    "存在循环引用。请消除循环。",
)
TOO_LARGE = Text(
    "It works on more than {limit} cells at once. Use a smaller range.",
    "公式一次处理的单元格超过 {limit} 个。请缩小区域。",
)
TOO_COMPLEX = Text(
    "The formula is too long or too deeply nested. Split it over several cells.",
    "公式过长或嵌套过深。请拆分到多个单元格。",
)
DEPENDS = Text("It depends on {cell}, which was not calculated.", "依赖于未能计算的 {cell}。")
INHERITED = Text("The error comes from {cell}.", "错误来自 {cell}。")

BY_CODE = {
    "#DIV/0!": Text("A division by zero, or by a blank cell.", "除数为零或为空单元格。"),
    "#VALUE!": Text(
        "A value is of the wrong kind, such as text in place of a number.",
        "值的类型不对，例如应为数字却是文本。",
    ),
    "#NUM!": Text("A number is outside the range that the function allows.", "数值超出函数允许的范围。"),
    "#N/A": Text("A value was not found, or is not available.", "找不到所需的值。"),
    "#REF!": Text("It refers to cells that do not exist.", "引用的单元格不存在。"),
    "#NULL!": Text("The two ranges have no cell in common.", "两个区域没有交集。"),
}
OTHER_ERROR = Text("An error value is among its inputs.", "输入中含有错误值。")
