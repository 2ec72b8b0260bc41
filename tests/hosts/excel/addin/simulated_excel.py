"""The VBA of a built add-in, run by pyOpenVBA's interpreter and its model of Excel.

The Declare lines are the only VBA that is replaced. The model has no WithEvents, so `event` calls
the handlers. Members of Excel that it lacks are added here, and record how they were called.
"""

import re
from collections import defaultdict

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method, setter
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
    error,
)

from xl_fatigue.hosts.excel.bridge import answering

LOCAL_APP_DATA = "C:\\Users\\lab\\AppData\\Local"

_DECLARED = """
Public XlfNative As Object
Public Sub UseNative(ByVal native As Object)
    Set XlfNative = native
End Sub
Public Function LoadLibraryA(ByVal libraryPath As String) As Long
    LoadLibraryA = XlfNative.Load(libraryPath)
End Function
Public Function XLPyDLLActivateAuto(ByRef server As Variant, ByVal commandLine As String, ByVal action)
    Dim refusal As String
    refusal = XlfNative.Activate(commandLine, action)
    If Len(refusal) > 0 Then server = refusal Else Set server = XlfNative
    XLPyDLLActivateAuto = IIf(Len(refusal) > 0, &H80004005, 0)
End Function
Public Function StrPtr(ByVal words As String) As String
    StrPtr = words
End Function
Public Function MessageBoxW(ByVal owner, ByVal words, ByVal caption, ByVal style) As Long
    MessageBoxW = MsgBox(words, style And &HFF, caption)
End Function
Public Function Environ(ByVal variable As String) As String
    If variable = "LOCALAPPDATA" Then Environ = XlfNative.LocalAppData
End Function
"""


def sources(addin):
    with ExcelFile(addin) as book:
        return {name: book.get_module(name) for name in book.module_names()}


def as_pywin32_gives(value):
    """test_wine_bundle.py holds this against the real pywin32."""
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(as_pywin32_gives, value.items))
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(tuple(map(as_pywin32_gives, value.items[row::height])) for row in range(height))
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 + value.number - 2**32
    if isinstance(value, VBADate):
        return value.to_datetime()
    assert not isinstance(value, VBAObject | VBACurrency), "only plain values may go to Python"
    return None if value is EMPTY else value


class PythonHere:
    """In place of the DLL: answers in this process, and can be made to fail."""

    def __init__(self):
        self.loaded, self.activations, self.requests = [], [], []
        self.has_dll, self.refusal, self.crashes = True, "", 0

    def load(self, path):
        self.loaded.append(path)
        return self.has_dll

    def activate(self, command, action):
        self.activations.append((command, action))
        return self.refusal

    def call(self, module, function, request):
        assert (module, function) == ("xl_fatigue.hosts.excel.server", "answer")
        self.requests.append(as_pywin32_gives(request))
        if self.crashes:
            self.crashes -= 1
            raise error(462, "The remote server machine does not exist or is unavailable")
        return answering.answer(*self.requests[-1])


class _Native(VBAObject):
    def __init__(self, python):
        self.python = python

    @member
    def LocalAppData(self):
        return LOCAL_APP_DATA

    @method
    def Load(self, path):
        return VBAInt(int(self.python.load(path)), "Long")

    @method
    def Activate(self, command, action):
        return self.python.activate(command, int(action))

    @method
    def CallUDF(self, module, function, request):
        reply = self.python.call(module, function, request)
        items = [VBAInt(item, "Long") if isinstance(item, int) else item for item in reply]
        return VBAArray([(0, len(items) - 1)], items=items)


class _AutoCorrect(VBAObject):
    fills = True

    @member
    def AutoFillFormulasInLists(self):
        return self.fills

    @setter("AutoFillFormulasInLists")
    def _set(self, value):
        self.fills = value


class _Button(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


def _add_recorded(owner, name, *parameters):
    def record(self, *given):
        excel = getattr(self, "application", self).simulated
        excel.calls[name].append(dict(zip(parameters, given, strict=True)))
        answer = excel.answers[name]
        return answer(self) if callable(answer) else answer

    owner.vba_add_member(MemberSpec(name=name, kind="method", getter=record, parameters=parameters))


_add_recorded(Application, "OnTime", "EarliestTime", "Procedure")
_add_recorded(Application, "MacroOptions", "Macro", "Description", "Category", "ArgumentDescriptions")
_add_recorded(Application, "GetSaveAsFilename", "InitialFilename", "FileFilter")
_add_recorded(Application, "GetOpenFilename", "FileFilter")
_add_recorded(Application, "InputBox", "Prompt", "Title", "Default")
_add_recorded(Application, "AutoCorrect")
_add_recorded(Workbook, "LinkSources", "Type")
_add_recorded(Workbook, "FollowHyperlink", "Address")
_add_recorded(Workbook, "IsAddin")
_add_recorded(Workbook, "SaveCopyAs", "Filename")
for _name in ("EnableCancelKey", "Cursor"):
    Application.vba_add_member(
        MemberSpec(
            name=_name,
            kind="property",
            setter=lambda self, value, name=_name: self.simulated.calls[name].append(value),
        )
    )
# The model cuts every range to the used cells. Excel does not, and the VBA must do its own cutting.
Range.bounded = lambda self: self.first


class SimulatedExcel:
    def __init__(self, addin, python=None, edit=lambda source: source):
        self.python = python or PythonHere()
        self.app = ExcelApplication()
        self.application = self.app.application
        self.application.simulated = self
        self.addin = self.application._this_workbook = self.app.add_workbook()
        self.addin.path, self.addin.name = "C:\\XLSTART", addin.name
        self.addin.code_name = "ThisWorkbook"
        self.calls = defaultdict(list)
        self.answers = defaultdict(lambda: EMPTY, AutoCorrect=_AutoCorrect())
        self.answers["IsAddin"] = lambda book: book is self.addin
        for name, source in sources(addin).items():
            runnable = re.sub(r"(?m)^Private Declare .*", "", edit(source)).replace(" WithEvents ", " ")
            if name != "Sheet1":
                self.app.add_module(
                    runnable, name=name, kind="document" if name == "ThisWorkbook" else "standard"
                )
        self.app.add_module(_DECLARED, name="Declared")
        self.app.run("UseNative", _Native(self.python))
        self.book = self.app.add_workbook()

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.app.dialogs]

    def range(self, address, sheet=1):
        return self.app.sheet(sheet, workbook=self.book).sheet.vba_get("Range", [address])

    def fill(self, corner, rows):
        """Put a column, or a list of rows, on the sheet, and return its range."""
        rows = [row if isinstance(row, list) else [row] for row in rows]
        area = self.range(corner).vba_get("Resize", [len(rows), len(rows[0])])
        for down, row in enumerate(rows, start=1):
            for across, value in enumerate(row, start=1):
                if value is not None:
                    area.vba_get("Cells", [down, across]).vba_set("Value", value)
        return area

    def call(self, name, *arguments):
        """As a cell does: None is a skipped argument, and every number is a Double."""
        doubles = [float(each) if type(each) is int else each for each in arguments]
        return self.app.run(name, *(MISSING if each is None else each for each in doubles))

    def call_example(self, function):
        arguments = [
            self.fill(f"A{1 + 1000 * position}", argument) if isinstance(argument, list) else argument
            for position, argument in enumerate(function.example.arguments)
        ]
        result = self.call(function.name, *arguments)
        for argument in arguments:
            if isinstance(argument, Range):
                argument.vba_get("Clear")
        return result

    def event(self, procedure, *arguments):
        document = self.addin.vba_document
        found = document.module.procedure(procedure)
        self.app.interpreter.call(found, document.module, list(arguments), {}, me=document)

    def idle(self):
        """Run what OnTime was given."""
        for scheduled in self.calls.pop("OnTime", []):
            book, procedure = scheduled["Procedure"].split("!")
            assert book == f"'{self.addin.name}'"
            self.app.run(procedure)

    def open(self, path):
        self.book = self.app.open_workbook(path)
        self.event("host_WorkbookOpen", self.book)
        self.idle()

    def click(self, action, tag=""):
        self.app.run(action, _Button(tag))
