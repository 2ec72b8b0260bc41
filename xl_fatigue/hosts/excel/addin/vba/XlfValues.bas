' Reads a range so that no number is rounded, and no date or time passes for a number.
Option Explicit
Option Private Module

' Value2 hides that a cell is a date, and Value rounds a currency cell to four decimals.
Public Function XlfValuesOf(ByVal area As Range) As Variant
    Dim entries As Variant, exact As Variant, down As Long, across As Long
    entries = AsGrid(area.Value)
    For across = 1 To UBound(entries, 2)
        For down = 1 To UBound(entries, 1)
            If VarType(entries(down, across)) = vbCurrency Then
                If Not IsArray(exact) Then exact = AsGrid(area.Value2)
                entries(down, across) = exact(down, across)
            End If
        Next down
        MarkTimes area, entries, across, 1, UBound(entries, 1)
    Next across
    If area.CountLarge = 1 Then XlfValuesOf = entries(1, 1) Else XlfValuesOf = entries
End Function

Private Function AsGrid(ByVal entries As Variant) As Variant
    Dim lone(1 To 1, 1 To 1) As Variant
    If IsArray(entries) Then
        AsGrid = entries
    Else
        lone(1, 1) = entries
        AsGrid = lone
    End If
End Function

' Excel makes a time of a ratio typed as 1:10, and Value gives a time as a plain number.
' NumberFormat is Null where formats differ, so a column is halved until each part has one.
Private Sub MarkTimes(ByVal area As Range, ByRef entries As Variant, ByVal across As Long, ByVal first As Long, ByVal last As Long)
    Dim shownAs As Variant, down As Long
    shownAs = area.Cells(first, across).Resize(last - first + 1, 1).NumberFormat
    If IsNull(shownAs) Then
        If first = last Then Exit Sub
        MarkTimes area, entries, across, first, (first + last) \ 2
        MarkTimes area, entries, across, (first + last) \ 2 + 1, last
    ElseIf ShowsTime(CStr(shownAs)) Then
        For down = first To last
            If VarType(entries(down, across)) = vbDouble Then entries(down, across) = CDate(entries(down, across))
        Next down
    End If
End Sub

' Whether a number format has hours or seconds, outside its quoted text, colours and conditions.
Private Function ShowsTime(ByVal shownAs As String) As Boolean
    Dim position As Long, letter As String, closing As String, found As Boolean
    shownAs = LCase$(shownAs)
    position = 1
    Do While position <= Len(shownAs) And Not found
        letter = Mid$(shownAs, position, 1)
        If Len(closing) > 0 Then
            If letter = closing Then closing = ""
        ElseIf letter = """" Then
            closing = letter
        ElseIf letter = "[" Then
            closing = "]"
            ' [h] and [mm] are times; [Magenta] is not.
            found = (Mid$(shownAs, position + 1, 2) Like "[hms][!a]")
        ElseIf InStr("\_*", letter) > 0 Then
            position = position + 1
        Else
            found = (letter = "h" Or Mid$(shownAs, position, 2) = "ss")
        End If
        position = position + 1
    Loop
    ShowsTime = found
End Function
