"""The docstring of a public Python function: the method's own, then the words of its declaration."""

import inspect
import re
from typing import Any, get_args, get_origin

from numpy.typing import ArrayLike

from xl_fatigue.cells.declaration import Function
from xl_fatigue.cells.parameters import IN_A_SHEET, Parameter
from xl_fatigue.method.checks import Array, Real
from xl_fatigue.method.reviewing import Method
from xl_fatigue.text import Text, language

_KINDS = {"table": "sequence", "factor": "float or str", "word": "str", "material": "str or numbers"}
_RESULTS = {float: "float", Real: "float or array", Array: "array", Text: "Text"}
_NUMBERS_ONLY = Text(
    'Give numbers, not cell text such as ">500000". To read cells as a sheet does, use `call`.',
    '请传入数值，而不是 ">500000" 之类的单元格文本。若要像表格那样读取单元格，请用 `call`。',
)
_NEXT_SENTENCE = re.compile(r'(?<=\.) (?=[A-Z"]|[a-z]_)|(?<=。)(?=.)')


def _kind(declared: Parameter, taken: inspect.Parameter) -> str:
    number = "float or array" if taken.annotation in (ArrayLike, ArrayLike | None) else "float"
    kind = _KINDS.get(declared.kind, number)
    return f"{kind}, optional" if declared.optional else kind


def _result(annotation: Any) -> str:
    if get_origin(annotation) is list:
        return f"list of {_result(get_args(annotation)[0])}"
    return _RESULTS.get(annotation) or f"{annotation.__name__}({', '.join(annotation._fields)})"


def docstring(method: Method, declared: Function) -> str:
    side, signature = Text._fields.index(language()), inspect.signature(method)

    def lines(words: Text, indent: str = "    ") -> str:
        """A sentence a line, less what holds only in a sheet."""
        return indent + _NEXT_SENTENCE.sub("\n" + indent, words[side].partition(IN_A_SHEET[side])[0].strip())

    summary, example, rest = (inspect.getdoc(method) or "").partition(">>>")
    sections = {
        "Parameters": "\n".join(
            f"{one.name} : {_kind(one, signature.parameters[one.name])}\n{lines(one.help)}"
            for one in declared.parameters
        ),
        "Returns": f"{_result(signature.return_annotation)}\n{lines(declared.help)}",
        "Valid range": declared.holds and lines(declared.holds, ""),
        "Notes": lines(_NUMBERS_ONLY, ""),
        "Examples": example + rest,
    }
    parts = (f"{title}\n{'-' * len(title)}\n{body}" for title, body in sections.items() if body)
    return "\n\n".join([summary.strip(), *parts])
