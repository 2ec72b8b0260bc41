"""Why a cell is an error or was not calculated, in the user's words."""

from xl_fatigue.text import Text

UNKNOWN_FUNCTION = Text(
    "calc does not know the function {name}. Check its spelling, or recalculate in Excel.",
    "calc 不支持函数 {name}。请检查拼写，或在 Excel 中重新计算。",
)
UNKNOWN_NAME = Text(
    "{name} is not a defined name. Check its spelling. If it is text, put it in double quotes.",
    "{name} 不是已定义的名称。请检查拼写；文本须加英文双引号。",
)
UNKNOWN_SHEET = Text(
    "The workbook has no sheet called {name}, or the formula refers to several sheets at once. "
    "Refer to one sheet of this workbook.",
    "工作簿中没有名为 {name} 的工作表，或公式同时引用了多个工作表。请引用本工作簿中的一个工作表。",
)
NO_CELLS = Text(
    'eval has no cells to refer to. Type the values, as in {1,2,3} or "Al", or use calc on a workbook.',
    'eval 不能引用单元格。请直接写出数值，如 {1,2,3} 或 "Al"，或对工作簿使用 calc。',
)
LINKED = Text(
    "The formula refers to another workbook, and calc does not follow links. "
    "Copy those values into this workbook.",
    "公式引用了其他工作簿，calc 不跟随链接。请把这些数值复制到本工作簿。",
)
UNREADABLE = Text(
    "The formula cannot be read at {place}. Check its brackets, quotes and commas. "
    "They must be ASCII characters, not full-width ones.",
    "公式在 {place} 处无法解析。请检查括号、引号和逗号：须为英文半角（ASCII）字符，不能是全角。",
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
    "The formula calculates with a whole range, but Excel 2016 would use only one of its cells here. "
    "Enter the formula with Ctrl+Shift+Enter.",
    "公式对区域做运算，而 Excel 2016 在此只取其中一个单元格。请按 Ctrl+Shift+Enter 以数组公式输入。",
)
SPILL_CHANGED = Text(
    "The result now has {rows} rows and {columns} columns, "
    "and no longer matches the saved spill range. Recalculate in Excel.",
    "结果现为 {rows} 行 {columns} 列，与保存的溢出区域不符。请在 Excel 中重新计算。",
)
CIRCULAR = Text(
    "The formula depends on its own result (a circular reference). Change one of the formulas in the circle.",
    "公式依赖于自身的结果（循环引用）。请修改循环中的某个公式。",
)
TOO_LARGE = Text(
    "The formula works on more than {limit} cells at once. Use a smaller range.",
    "公式一次处理的单元格超过 {limit} 个。请缩小区域。",
)
TOO_COMPLEX = Text(
    "The formula is too long or too deeply nested. Split it over several cells.",
    "公式过长或嵌套过深。请拆分到多个单元格。",
)
DEPENDS = Text(
    "The formula depends on {cell}, which was not calculated. Correct that cell first.",
    "公式依赖于未能计算的 {cell}。请先改正该单元格。",
)
INHERITED = Text(
    "The error comes from {cell}. Correct that cell first.", "错误来自 {cell}。请先改正该单元格。"
)

BY_CODE = {
    "#DIV/0!": Text(
        "The formula divides by zero, or by a blank cell. Check the divisor.",
        "除数为零或为空单元格。请检查除数。",
    ),
    "#VALUE!": Text(
        "A value is of the wrong kind, such as text in place of a number. "
        "Check the cells that the formula uses.",
        "值的类型不对，例如应为数字却是文本。请检查公式引用的单元格。",
    ),
    "#NUM!": Text(
        "A number is outside the range that the function allows. Check the function's arguments.",
        "数值超出函数允许的范围。请检查函数的参数。",
    ),
    "#N/A": Text(
        "A value was not found, or is not available. Check what the formula looks up.",
        "找不到所需的值。请检查公式查找的内容。",
    ),
    "#REF!": Text(
        "The formula refers to cells that do not exist. Enter the reference again.",
        "引用的单元格不存在。请重新输入引用。",
    ),
    "#NULL!": Text(
        "The two ranges have no cell in common. Check for a space typed in place of a comma.",
        "两个区域没有交集。请检查是否把逗号误输为空格。",
    ),
}
OTHER_ERROR = Text(
    "One of the formula's inputs is an error value. Correct that input first.",
    "公式的输入中含有错误值。请先改正该输入。",
)
