"""The Basic module that gives Calc one wrapper for each function of the registry."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from xl_fatigue.cells.declaration import Function

MODULE = "XlFatigue"
SCRIPT = "xl_fatigue_bridge.py"
MARK = "Written by xl-fatigue install --calc. Changes here are lost at the next install."

# With VBASupport Calc passes references as ranges. Without it, it passes bare values: dates and
# booleans as numbers, a cell holding 0 like a skipped argument, a whole column as a million entries.
_SHARED = f"""' {MARK}
Option VBASupport 1
Option Explicit

Private Function XlFatigueCall(functionName As String, given As Variant) As Variant
    Dim i As Long, j As Long, answer As Variant, factory As Object, script As Object
    ' Calc shows an array of three dimensions as #VALUE!. Basic has no other way to return an error.
    Dim failure(0, 0, 0) As Variant
    On Error GoTo Failed
    For i = 0 To UBound(given)
        If IsObject(given(i)) And Not IsArray(given(i)) Then
            Set given(i) = given(i).getCellRange()
            ' This calculates the range's formulas, which may call us, before Python is on the stack.
            given(i).queryFormulaCells(4)
        End If
    Next
    ' A new script object each time: LibreOffice crashes if Basic re-enters a method of the same one.
    Set factory = CreateUnoService("com.sun.star.script.provider.MasterScriptProviderFactory")
    Set script = factory.createScriptProvider("").getScript( _
        "vnd.sun.star.script:{SCRIPT}$call?language=Python&location=user")
    answer = script.invoke(Array(functionName, given), Array(), Array())
    If IsArray(answer) Then
        Dim table(UBound(answer), UBound(answer(0))) As Variant
        For i = 0 To UBound(table, 1)
            For j = 0 To UBound(table, 2)
                table(i, j) = answer(i)(j)
            Next
        Next
        XlFatigueCall = table
    Else
        XlFatigueCall = answer
    End If
    Exit Function
Failed:
    XlFatigueCall = failure
End Function
"""


def _wrapper(function: Function) -> str:
    # Numbered, since our names may be Basic's words. One more than declared, since Basic would drop a
    # surplus argument unseen. All optional, since a missing one would stop Basic with a dialog.
    names = [f"a{number}" for number in range(1, len(function.parameters) + 2)]
    lines = [f"Function {function.name}({', '.join(f'Optional {name}' for name in names)})"]
    # Else every 16 steps Basic lets Calc take the waiting keys, which it loses while it ends the last entry.
    lines.append("    EnableReschedule False")
    for count in range(len(names) + 1):
        test = f"{'ElseIf' if count else 'If'} IsMissing({names[count]}) Then" if names[count:] else "Else"
        given = ", ".join(names[:count])
        lines += [
            f"    {test}",
            f'        {function.name} = XlFatigueCall("{function.name}", Array({given}))',
        ]
    return "\n".join([*lines, "    End If", "End Function", ""])


def module_xml(functions: Iterable[Function]) -> str:
    source = "\n".join([_SHARED, *map(_wrapper, functions)])
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="{MODULE}" script:language="StarBasic">{escape(source)}</script:module>\n'
    )
