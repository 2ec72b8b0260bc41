' Finds, reads and enters the formulas that may call our functions.
Option Explicit
Option Private Module

Private Const CELLS_AT_ONCE As Long = 50000

' Of an array formula, only its first cell. Find would skip filtered rows and change the user's
' search settings, and SpecialCells fails on a protected sheet.
Public Function XlfCellsOn(ByVal sheet As Worksheet) As Collection
    Dim found As Collection, used As Range, rowsAtOnce As Long, first As Long, rowsLeft As Long
    Set found = New Collection
    Set used = sheet.UsedRange
    rowsAtOnce = CELLS_AT_ONCE \ used.Columns.Count
    For first = 1 To used.Rows.Count Step rowsAtOnce
        rowsLeft = used.Rows.Count - first + 1
        If rowsLeft > rowsAtOnce Then rowsLeft = rowsAtOnce
        Collect used.Cells(first, 1).Resize(rowsLeft, used.Columns.Count), found
    Next first
    Set XlfCellsOn = found
End Function

Private Sub Collect(ByVal block As Range, ByVal found As Collection)
    Dim hasFormulas As Variant, formulas As Variant, down As Long, across As Long
    hasFormulas = block.HasFormula
    If Not IsNull(hasFormulas) Then
        If Not hasFormulas Then Exit Sub
    End If
    formulas = block.Formula
    If Not IsArray(formulas) Then
        If XlfMentionsOurs(CStr(formulas)) Then Keep block, found
        Exit Sub
    End If
    For down = 1 To UBound(formulas, 1)
        For across = 1 To UBound(formulas, 2)
            If XlfMentionsOurs(CStr(formulas(down, across))) Then Keep block.Cells(down, across), found
        Next across
    Next down
End Sub

Private Sub Keep(ByVal cell As Range, ByVal found As Collection)
    ' A label can look like a formula.
    If Not cell.HasFormula Then Exit Sub
    If cell.HasArray Then
        If cell.Row <> cell.CurrentArray.Row Or cell.Column <> cell.CurrentArray.Column Then Exit Sub
    End If
    found.Add cell
End Sub

' A quick test, so that other workbooks never start Python. stale.py has the last word.
Public Function XlfMentionsOurs(ByVal content As String) As Boolean
    Static prefixes As Variant, callNames As Variant
    If Left$(content, 1) <> "=" Then Exit Function
    If Not IsArray(prefixes) Then
        prefixes = Split(XlfNamePrefixes(), " ")
        callNames = Split(XlfCallNames(), " ")
    End If
    content = UCase$(content)
    If ContainsAny(content, prefixes) Then XlfMentionsOurs = ContainsAny(content, callNames)
End Function

Private Function ContainsAny(ByRef content As String, ByRef words As Variant) As Boolean
    Dim position As Long
    For position = 0 To UBound(words)
        If InStr(content, words(position)) > 0 Then
            ContainsAny = True
            Exit Function
        End If
    Next position
End Function

' The cell is an Object here and below, because Excel 2016 could not compile Formula2.
Public Function XlfFormulaOf(ByVal cell As Object) As String
    If cell.HasArray Then
        XlfFormulaOf = cell.FormulaArray
    ElseIf HasFormula2(cell) Then
        XlfFormulaOf = cell.Formula2
    Else
        XlfFormulaOf = cell.Formula
    End If
End Function

' False if Excel refused: a locked cell, or an array formula of over 255 characters.
Public Function XlfEntered(ByVal cell As Object, ByVal content As String) As Boolean
    Dim target As Object, shownAs As String
    On Error GoTo Refused
    If cell.Worksheet.ProtectContents And cell.Locked Then Exit Function
    If cell.HasArray Then
        Set target = cell.CurrentArray
        target.FormulaArray = content
        ' FormulaArray takes both A1 and R1C1, so see that it was read as we meant.
        XlfEntered = (UCase$(cell.FormulaArray) = UCase$(content))
        Exit Function
    End If
    ' In a cell formatted as text a formula would become text, and a General cell can pick up a format.
    shownAs = cell.NumberFormat
    If shownAs = "@" Then cell.NumberFormat = "General"
    If HasFormula2(cell) Then cell.Formula2 = content Else cell.Formula = content
    XlfEntered = True
Refused:
    If Len(shownAs) > 0 Then RestoreFormat cell, shownAs
End Function

Private Sub RestoreFormat(ByVal cell As Object, ByVal shownAs As String)
    On Error Resume Next
    If cell.NumberFormat <> shownAs Then cell.NumberFormat = shownAs
End Sub

' Where formulas can spill, writing Formula would stop them.
Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = (Len(cell.Formula2) > 0)
End Function
