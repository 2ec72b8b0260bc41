' What the ribbon's buttons do. ribbon.py names these procedures.
Option Explicit
Option Private Module

' The button's tag is the template's name, a space, and "blank" or "example".
Public Sub XlfOnNew(control As IRibbonControl)
    Dim choice As Variant, chosenPath As Variant, outcome As Variant
    On Error GoTo Failed
    choice = Split(control.Tag, " ")
    chosenPath = Application.GetSaveAsFilename(choice(0) & ".xlsx", "Excel (*.xlsx), *.xlsx")
    If VarType(chosenPath) <> vbString Then Exit Sub
    XlfFirstReason = ""
    outcome = XlfAsk(Array("create", choice(0), chosenPath, choice(1) = "example"))
    If IsError(outcome) Then
        MsgBox XlfFirstReason, vbExclamation, XLF_TITLE
    Else
        Application.Workbooks.Open CStr(outcome)
    End If
    Exit Sub
Failed:
    MsgBox Err.Description, vbExclamation, XLF_TITLE
End Sub

' Calculates the cell again and listens for the reason, which works however deep the call is nested.
Public Sub XlfOnExplain(control As IRibbonControl)
    On Error GoTo NoCell
    XlfFirstReason = ""
    WholeFormula(Application.ActiveCell).Calculate
    If Len(XlfFirstReason) > 0 Then
        MsgBox XlfFirstReason, vbInformation, XLF_TITLE
        Exit Sub
    End If
NoCell:
    MsgBox XlfTextNothingToExplain(), vbInformation, XLF_TITLE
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
        MsgBox XlfTextNoWorkbook(), vbInformation, XLF_TITLE
    Else
        XlfReconnect Application.ActiveWorkbook, True
    End If
End Sub

Public Sub XlfOnHelp(control As IRibbonControl)
    On Error GoTo Failed
    ThisWorkbook.FollowHyperlink XlfRuntimeFolder() & "\" & XLF_HELP_PAGE
    Exit Sub
Failed:
    MsgBox Err.Description & vbLf & XlfRuntimeFolder() & "\" & XLF_HELP_PAGE, vbExclamation, XLF_TITLE
End Sub
