"""The VBA modules that come from the registry: wrappers, wizard help, and settings."""

from collections.abc import Sequence

from xl_fatigue.cells.declaration import Function
from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.addin.vba_text import check_function_name, literal, parameter_name, quoted
from xl_fatigue.hosts.excel.bridge import wire
from xl_fatigue.text import Text
from xl_fatigue.version import __version__

_OPTIONAL = Text("Optional. {help}", "可选。{help}")
_MESSAGES = {
    "CannotStart": Text(
        "xl_fatigue cannot run Python, so its functions show #NAME?. To find the cause, "
        "double-click doctor.bat in the folder %LOCALAPPDATA%\\xl_fatigue, or run install.bat again. "
        "To try once more, click Reconnect on the Fatigue tab.",
        "xl_fatigue 无法运行 Python，其函数将显示 #NAME?。"
        "请双击文件夹 %LOCALAPPDATA%\\xl_fatigue 中的 doctor.bat 查找原因，或重新运行 install.bat。"
        "如需重试，请单击“疲劳”选项卡中的“重新连接”。",
    ),
    "NoDll": Text("Cannot load ", "无法加载 "),
    "Unreadable": Text(
        "Excel could not read an argument. Look for a cell that shows #### because it is formatted as a "
        "date, and format it as a number.",
        "Excel 无法读取某个参数。请检查是否有单元格因设为日期格式而显示 ####，并改为数值格式。",
    ),
    "NotReconnected": Text(
        "These places could not be reconnected to xl_fatigue, and may show old results. "
        "Unprotect the sheet and click Reconnect on the Fatigue tab. For a long array formula, select it, "
        "press F2, delete any path before the function's name, and press Ctrl+Shift+Enter.",
        "以下位置未能重新连接到 xl_fatigue，显示的可能是旧结果。请撤消工作表保护，"
        "再单击“疲劳”选项卡中的“重新连接”。对于较长的数组公式：选中后按 F2，"
        "删去函数名前的路径，再按 Ctrl+Shift+Enter。",
    ),
    "Reconnected": Text("Formulas reconnected: ", "已重新连接的公式数："),
    "NoWorkbook": Text("Open a workbook and enable editing first.", "请先打开工作簿并启用编辑。"),
    "Working": Text("xl_fatigue is working…", "xl_fatigue 正在处理…"),
    "WhichOption": Text(
        'To try again, type the options that the last message suggested. For example: --column "flag=runout"'
        "\nIf an arrow key puts a cell's address into the text, delete the address and press F2.",
        '如需重试，请输入提示中给出的选项，如：--column "标记=越出"'
        "\n若按方向键时文本中出现了单元格地址，请删去该地址，再按 F2。",
    ),
    "NothingToExplain": Text(
        "No xl_fatigue function in this cell gives an error or a doubt. "
        "If the error comes from another cell, select that cell and click Explain again. "
        "If this cell shows #NAME?, check the spelling, and then click Reconnect.",
        "此单元格中没有出错或有疑点的 xl_fatigue 函数。若错误来自其他单元格，请选中那个单元格后再单击“解释”。"
        "若显示 #NAME?，请检查拼写，再单击“重新连接”。",
    ),
}
_PRIVATE = "Option Explicit\nOption Private Module\n"


def wrappers(functions: Sequence[Function]) -> str:
    """Every parameter is Optional, so that a skipped one reaches Python, which can say what is missing."""
    procedures = []
    for function in functions:
        check_function_name(function.name)
        names = [parameter_name(parameter.name, function.name) for parameter in function.parameters]
        signature = ", ".join(f"Optional {name} As Variant" for name in names)
        procedures.append(
            f"Public Function {function.name}({signature}) As Variant\n"
            f'    {function.name} = XlfCall("{function.name}", Array({", ".join(names)}))\n'
            "End Function\n"
        )
    return "\n".join(["Option Explicit\n", *procedures])


def wizard_help(functions: Sequence[Function]) -> str:
    """One procedure a function, since VBA limits the size of a procedure."""
    calls = "".join(f"    Describe{function.name}\n" for function in functions)
    every = f"Public Sub XlfDescribeFunctions()\n{calls}End Sub\n"
    return "\n".join([_PRIVATE, every, *map(_description, functions)])


def _description(function: Function) -> str:
    lines = [f"Private Sub Describe{function.name}()"]
    if function.parameters:
        lines.append(f"    Dim notes(1 To {len(function.parameters)}) As String")
    for position, parameter in enumerate(function.parameters, start=1):
        note = _OPTIONAL.format(help=parameter.help) if parameter.optional else parameter.help
        lines.append(f"    notes({position}) = {literal(str(note))}")
    notes = "notes" if function.parameters else "Empty"
    lines.append(f'    XlfDescribe "{function.name}", {literal(str(function.help))}, {notes}')
    return "\n".join([*lines, "End Sub\n"])


def settings(functions: Sequence[Function], runtime_folder: str | None) -> str:
    """`runtime_folder` is None for the usual place, which each PC then finds for itself."""
    constants = {
        "XLF_TITLE": "xl_fatigue",
        "XLF_HELP_PAGE": layout.HELP_PAGE,
        "XLF_SERVER_MODULE": layout.SERVER_MODULE,
        "XLF_SERVER_FUNCTION": layout.SERVER_FUNCTION,
        "XLF_SERVER_COMMAND_TAIL": layout.SERVER_COMMAND_TAIL,
    }
    usual = f'Environ$("LOCALAPPDATA") & "\\{layout.HOME_NAME}\\{layout.RUNTIME_NAME}"'
    names = [name.upper() for function in functions for name in (function.name, *function.aliases)]
    texts = {
        "XlfRuntimeFolder": usual if runtime_folder is None else literal(runtime_folder),
        "XlfNamePrefixes": literal(" ".join(sorted({"".join(name.partition("_")[:2]) for name in names}))),
        "XlfCallNames": literal(" ".join(f"{name}(" for name in names)),
        **{f"XlfText{key}": literal(str(message)) for key, message in _MESSAGES.items()},
    }
    return "\n".join(
        [
            f"' Built by xl_fatigue {__version__}\n{_PRIVATE}",
            *(f"Public Const {name} As String = {quoted(value)}" for name, value in constants.items()),
            f"Public Const XLF_SEVERAL_AREAS As Long = {wire.SEVERAL_AREAS}",
            f"Public Const XLF_TOO_LARGE As Long = {wire.TOO_LARGE}\n",
            *(
                f"Public Function {name}() As String\n    {name} = {expression}\nEnd Function\n"
                for name, expression in texts.items()
            ),
        ]
    )
