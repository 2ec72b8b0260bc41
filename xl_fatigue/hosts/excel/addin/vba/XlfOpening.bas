' The work that follows the opening of a workbook. It waits until Excel is idle, since much of
' Excel cannot be used while it starts or while a workbook leaves Protected View.
Option Explicit
Option Private Module

Private waiting As Collection
Private described As Boolean

Public Sub XlfOpened(ByVal book As Workbook)
    If waiting Is Nothing Then Set waiting = New Collection
    waiting.Add book
    XlfScheduleWork
End Sub

Public Sub XlfScheduleWork()
    If described And (waiting Is Nothing) Then Exit Sub
    ' If Excel refuses now, the next workbook to be activated asks again.
    On Error Resume Next
    Application.OnTime Now, "'" & ThisWorkbook.Name & "'!XlfWhenIdle"
End Sub

Public Sub XlfWhenIdle()
    Dim books As Collection, book As Variant
    ' MacroOptions and Calculation fail while no workbook is visible.
    If Application.ActiveWorkbook Is Nothing Then Exit Sub
    If Not described Then
        described = True
        XlfDescribeFunctions
        ThisWorkbook.Saved = True
    End If
    If waiting Is Nothing Then Exit Sub
    Set books = waiting
    Set waiting = Nothing
    For Each book In books
        ReconnectIfOpen book
    Next book
End Sub

Private Sub ReconnectIfOpen(ByVal book As Variant)
    ' It may have been closed since.
    On Error Resume Next
    If book.IsAddin Then Exit Sub
    If IsOurs(book) Then XlfReconnect book, False
End Sub

' Reading every formula of someone's large test log would freeze Excel.
Private Function IsOurs(ByVal book As Workbook) As Boolean
    IsOurs = XlfLinksTo(book, XLF_TITLE & ".xlam")
    On Error GoTo NoSuchName
    If Len(book.Names("xlf_format").Name) > 0 Then IsOurs = True
NoSuchName:
End Function

' The wizard's help is not worth an error message.
Public Sub XlfDescribe(ByVal functionName As String, ByVal summary As String, ByVal argumentHelp As Variant)
    Dim macro As String
    macro = "'" & ThisWorkbook.Name & "'!" & functionName
    On Error Resume Next
    If IsArray(argumentHelp) Then
        Application.MacroOptions Macro:=macro, Description:=summary, Category:=XLF_TITLE, ArgumentDescriptions:=argumentHelp
    Else
        Application.MacroOptions Macro:=macro, Description:=summary, Category:=XLF_TITLE
    End If
End Sub

' Source code is ASCII, so other characters are written as a backslash and four hexadecimal digits.
Public Function XlfUnescaped(ByVal escaped As String) As String
    Dim pieces As Variant, position As Long
    pieces = Split(escaped, "\")
    For position = 1 To UBound(pieces)
        pieces(position) = ChrW(CLng("&H" & Left$(pieces(position), 4))) & Mid$(pieces(position), 5)
    Next position
    XlfUnescaped = Join(pieces, "")
End Function
