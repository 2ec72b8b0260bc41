"""Names and string literals that VBA accepts."""

import re

# The reserved identifiers of [MS-VBAL] 3.3.5.2.
_RESERVED = re.compile(
    """
    abs|addressof|and|any|array|as|attribute|boolean|byref|byte|byval|call|case|cbool|cbyte|ccur|cdate|cdbl
    |cdec|cdecl|cint|circle|clng|clnglng|clngptr|close|const|csng|cstr|currency|cvar|cverr|date|debug|decimal
    |declare|def(bool|byte|cur|date|dbl|dec|int|lng|lnglng|lngptr|obj|sng|str|var)|dim|do|doevents|double
    |each|else|elseif|empty|end|endif|enum|eqv|erase|event|exit|false|fix|for|friend|function|get|global
    |gosub|goto|if|imp|implements|in|input|inputb|int|integer|is|lbound|len|lenb|let|like|lineinput|local
    |lock|long|longlong|longptr|loop|lset|me|mod|new|next|not|nothing|null|on|open|option|optional|or
    |paramarray|preserve|print|private|pset|public|put|raiseevent|redim|rem|resume|return|rset|scale|seek
    |select|set|sgn|shared|single|spc|static|stop|string|sub|tab|then|to|true|type|typeof|ubound|unlock
    |until|variant|vb_.*|wend|while|with|withevents|write|xor
    """,
    re.VERBOSE | re.IGNORECASE,
)
_A1 = re.compile(r"([A-Z]{1,3})(\d+)")
_R1C1 = re.compile(r"(R\d*)?(C\d*)?")
_LAST_COLUMN = "XFD"
_LAST_ROW = 1_048_576
# Five characters each when escaped, and VBA takes 1,023 in a line.
_CHARACTERS_A_LINE = 150


def check_function_name(name: str) -> None:
    """Raise ValueError unless a cell can call a VBA function by this name."""
    upper = name.upper()
    address = _A1.fullmatch(upper)
    on_the_sheet = address and address[1].rjust(3) <= _LAST_COLUMN and 1 <= int(address[2]) <= _LAST_ROW
    if on_the_sheet or _R1C1.fullmatch(upper):
        raise ValueError(f"{name} is a cell address, so Excel would show #REF! instead of calling it")
    if _RESERVED.fullmatch(name) or not re.fullmatch(r"[A-Z][A-Z0-9_]*", upper):
        raise ValueError(f"{name} is not a legal name for a VBA function")


def parameter_name(name: str, function_name: str) -> str:
    clashes = _RESERVED.fullmatch(name) or name.upper() == function_name.upper()
    return f"arg_{name}" if clashes else name


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def literal(text: str) -> str:
    """An expression in ASCII that gives `text`. Excel reads source code in the PC's own code page."""
    starts = range(0, max(len(text), 1), _CHARACTERS_A_LINE)
    lines = [quoted(_escaped(text[start : start + _CHARACTERS_A_LINE])) for start in starts]
    return "XlfUnescaped(" + " & _\n        ".join(lines) + ")"


def _escaped(text: str) -> str:
    def units(character: re.Match[str]) -> str:
        return "\\" + character[0].encode("utf-16-be").hex("\\", 2).upper()

    return re.sub(r"[^ -~]|\\", units, text)
