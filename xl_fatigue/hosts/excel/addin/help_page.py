"""The page that the ribbon's Help opens. It is one file, and needs no network."""

from html import escape
from pathlib import Path

from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.registry import FUNCTIONS, GROUPS
from xl_fatigue.files import writing
from xl_fatigue.text import Text, language
from xl_fatigue.version import __version__

_STYLE = (
    "body{font:16px/1.5 'Segoe UI','Microsoft YaHei',sans-serif;max-width:52em;margin:2em auto;padding:0 1em}"
    "td{padding:.15em 1em .15em 0;vertical-align:top}h3{margin-bottom:.2em}nav a{margin-right:.8em}"
    "code,h3{font-family:Consolas,monospace}"
)
_ADVICE = (
    Text(
        "To start, click New workbook or Examples on the Fatigue tab, or type a function into any cell. "
        "Arguments in [brackets] are optional.",
        "可从“疲劳”选项卡的“新建工作簿”或“示例”开始，也可在任意单元格中输入函数。[方括号] 中的参数可以省略。",
    ),
    Text(
        "#N/A means that there is not enough data yet. #VALUE! means that an entry cannot be read. "
        "#NUM! means that the model does not hold for these numbers. "
        "To see the reason, select the cell and click Explain. For #NAME?, click Reconnect.",
        "#N/A 表示数据尚不足，#VALUE! 表示有无法识别的输入，#NUM! 表示超出模型范围。"
        "选中单元格并单击“解释”可查看原因。出现 #NAME? 时请单击“重新连接”。",
    ),
    Text(
        "Some functions return several cells. In Excel 2016 or 2019, first select that many cells, "
        "then type the formula and press Ctrl+Shift+Enter.",
        "在 Excel 2016 或 2019 中，若结果占多个单元格，请先选中这些单元格，输入公式后按 Ctrl+Shift+Enter。",
    ),
)


def write_help(path: Path) -> None:
    parts = [
        f'<!doctype html><html lang="{language()}"><meta charset="utf-8"><title>xl_fatigue</title>',
        f"<style>{_STYLE}</style><h1>xl_fatigue {__version__}</h1>",
        *(f"<p>{escape(str(advice))}</p>" for advice in _ADVICE),
        "<nav>" + " ".join(f'<a href="#{name}">{name}</a>' for name in FUNCTIONS) + "</nav>",
    ]
    for group, functions in GROUPS.items():
        parts += [f"<h2>{escape(str(group))}</h2>", *map(_section, functions)]
    with writing(path, replace=True) as draft:
        draft.write_text("\n".join(parts), encoding="utf-8")


def _section(function: Function) -> str:
    rows = "".join(
        f"<tr><td><code>{each.name}</code></td><td>{escape(str(each.help))}</td></tr>"
        for each in function.parameters
    )
    return (
        f'<h3 id="{function.name}">{function.signature}</h3>'
        f"<p>{escape(str(function.help))}</p><table>{rows}</table><p>{escape(str(function.holds or ''))}</p>"
    )
