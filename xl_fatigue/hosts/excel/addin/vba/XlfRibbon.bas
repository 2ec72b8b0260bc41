' What the ribbon's buttons do. ribbon.py names these procedures.
Option Explicit
Option Private Module

Private Const WORKBOOKS_FILTER As String = "Excel (*.xlsx), *.xlsx"
Private Const DATA_FILTER As String = "CSV / Excel (*.csv;*.txt;*.dat;*.tsv;*.xlsx), *.csv;*.txt;*.dat;*.tsv;*.xlsx"

' The button's tag is the template's name, a space, and "blank", "example" or "import".
' Each of the three is offered its own file name, since no file is overwritten.
Public Sub XlfOnNew(control As IRibbonControl)
    Dim choice As Variant, target As Variant
    choice = Split(control.Tag, " ")
    target = Application.GetSaveAsFilename(Replace(control.Tag, " blank", "") & ".xlsx", WORKBOOKS_FILTER)
    If VarType(target) = vbString Then Written Array("create", choice(0), target, choice(1) = "example")
End Sub

' A refusal may name an option that settles it. The user can then type that, and try again.
Public Sub XlfOnImport(control As IRibbonControl)
    Dim choice As Variant, source As Variant, target As Variant, more As Variant, options As String
    choice = Split(control.Tag, " ")
    source = Application.GetOpenFilename(DATA_FILTER)
    If VarType(source) <> vbString Then Exit Sub
    target = Application.GetSaveAsFilename(control.Tag & ".xlsx", WORKBOOKS_FILTER)
    If VarType(target) <> vbString Then Exit Sub
    Do Until Written(Array("import", choice(0), target, source, options))
        If InStr(XlfFirstReason, "--") = 0 Then Exit Sub
        ' VBA's own InputBox would lose every character outside the PC's code page.
        more = Application.InputBox(XlfTextWhichOption(), XLF_TITLE, WithOptionToFill(options))
        If VarType(more) <> vbString Then Exit Sub
        options = more
    Loop
End Sub

' An option with question marks to replace is offered, since a message cannot be copied. Any other
' option is a choice that the user must make.
Private Function WithOptionToFill(ByVal options As String) As String
    Dim mark As Long, first As Long, last As Long, offered As String
    WithOptionToFill = options
    mark = InStr(XlfFirstReason, "=?")
    If mark = 0 Then Exit Function
    first = InStrRev(XlfFirstReason, "--column """, mark)
    last = InStr(mark, XlfFirstReason, """")
    If first = 0 Or last = 0 Then Exit Function
    offered = Mid$(XlfFirstReason, first, last - first + 1)
    If InStr(options, offered) = 0 Then WithOptionToFill = Trim$(options & " " & offered)
End Function

Public Sub XlfOnUpgrade(control As IRibbonControl)
    WriteFromActiveBook "upgrade"
End Sub

Public Sub XlfOnCopyForReviewer(control As IRibbonControl)
    WriteFromActiveBook "review"
End Sub

' Python reads a file, so it gets a scratch copy of what the user sees. The original is not saved.
Private Sub WriteFromActiveBook(ByVal request As String)
    Dim book As Workbook, target As Variant, scratch As Variant, stem As String, ending As String
    On Error GoTo Failed
    Set book = Application.ActiveWorkbook
    If book Is Nothing Then
        XlfTell XlfTextNoWorkbook(), vbInformation
        Exit Sub
    End If
    stem = book.Name
    If InStr(stem, ".") > 0 Then stem = Left$(stem, InStrRev(stem, ".") - 1)
    ' The dialog shows an empty name if its ending differs from the filter's.
    ending = ".xlsx"
    If request = "review" And LCase$(Right$(book.Name, 5)) = ".xlsm" Then ending = ".xlsm"
    target = Application.GetSaveAsFilename(request & " " & stem & ending, Replace(WORKBOOKS_FILTER, ".xlsx", ending))
    If VarType(target) <> vbString Then Exit Sub
    XlfFirstReason = ""
    scratch = XlfAsk(Array("scratch", book.Name))
    If IsError(scratch) Then
        XlfTell XlfFirstReason, vbExclamation
    Else
        book.SaveCopyAs CStr(scratch)
        Written Array(request, target, scratch)
    End If
    Exit Sub
Failed:
    XlfTell Err.Description, vbExclamation
End Sub

' Has Python write a workbook, opens it, and tells what Python has to say.
Private Function Written(ByVal request As Variant) As Boolean
    Dim outcome As Variant, said As String
    On Error GoTo Failed
    XlfFirstReason = ""
    XlfBusy True
    outcome = XlfAsk(request)
    said = XlfFirstReason
    If Not IsError(outcome) Then
        Application.Workbooks.Open CStr(outcome)
        Written = True
    End If
    XlfBusy False
    If Len(said) > 0 Then XlfTell said, IIf(IsError(outcome), vbExclamation, vbInformation)
    Exit Function
Failed:
    XlfTell Err.Description, vbExclamation
End Function

' Calculates the cell again and listens for the reason, which works however deep the call is nested.
Public Sub XlfOnExplain(control As IRibbonControl)
    On Error Resume Next
    XlfFirstReason = ""
    XlfExplaining = True
    WholeFormula(Application.ActiveCell).Calculate
    XlfExplaining = False
    If Len(XlfFirstReason) = 0 Then XlfFirstReason = XlfTextNothingToExplain()
    XlfTell XlfFirstReason, vbInformation
End Sub

Private Function WholeFormula(ByVal cell As Object) As Range
    Set WholeFormula = cell
    If cell.HasArray Then Set WholeFormula = cell.CurrentArray
    On Error GoTo NoSpilling
    If cell.HasSpill Then Set WholeFormula = cell.SpillParent
NoSpilling:
End Function

Public Sub XlfOnReconnect(control As IRibbonControl)
    XlfAllowAnotherStart
    If Application.ActiveWorkbook Is Nothing Then
        XlfTell XlfTextNoWorkbook(), vbInformation
    Else
        XlfReconnect Application.ActiveWorkbook, True
    End If
End Sub

Public Sub XlfOnHelp(control As IRibbonControl)
    On Error GoTo Failed
    ThisWorkbook.FollowHyperlink XlfRuntimeFolder() & "\" & XLF_HELP_PAGE
    Exit Sub
Failed:
    XlfTell Err.Description & vbLf & XlfRuntimeFolder() & "\" & XLF_HELP_PAGE, vbExclamation
End Sub
