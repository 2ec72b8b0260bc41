' Turns the arguments of a cell function into plain values.
Option Explicit
Option Private Module

Private Const MOST_ENTRIES As Long = 1048576

Public Function XlfCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim request() As Variant, position As Long, lastRow As Long
    On Error GoTo Unreadable
    ReDim request(0 To UBound(arguments) + 2)
    request(0) = IIf(XlfExplaining, "explain", "call")
    request(1) = functionName
    lastRow = LastRowToRead(arguments)
    For position = 0 To UBound(arguments)
        If IsObject(arguments(position)) Then
            request(position + 2) = RangeValues(arguments(position), lastRow)
        ElseIf Not IsMissing(arguments(position)) Then
            request(position + 2) = arguments(position)
        End If
    Next position
    XlfCall = XlfAsk(request)
    Exit Function
Unreadable:
    XlfNoteReason Err.Description & vbLf & XlfTextUnreadable()
    XlfCall = CVErr(xlErrValue)
End Function

Private Function RangeValues(ByVal area As Range, ByVal lastRow As Long) As Variant
    ' Value would give the first area and drop the rest.
    If area.Areas.Count > 1 Then
        RangeValues = CVErr(XLF_SEVERAL_AREAS)
        Exit Function
    End If
    If ReachesLastRow(area) And lastRow < area.Worksheet.Rows.Count Then
        Set area = area.Resize(lastRow - area.Row + 1)
    End If
    If area.CountLarge > MOST_ENTRIES Then
        RangeValues = CVErr(XLF_TOO_LARGE)
    Else
        RangeValues = XlfValuesOf(area)
    End If
End Function

' All whole columns of a call are cut at one row, so that pairs still match. They stay longer
' than any other argument, so that the cut never makes a match of two ranges that differ.
Private Function LastRowToRead(ByRef arguments As Variant) As Long
    Dim position As Long, area As Range, used As Range
    Dim lastUsed As Double, lowestStart As Double, longestOther As Double
    longestOther = 1
    For position = 0 To UBound(arguments)
        If IsObject(arguments(position)) Then
            Set area = arguments(position)
            If ReachesLastRow(area) Then
                Set used = area.Worksheet.UsedRange
                lastUsed = Larger(lastUsed, used.Row + used.Rows.Count - 1)
                lowestStart = Larger(lowestStart, area.Row)
            Else
                longestOther = Larger(longestOther, area.CountLarge)
            End If
        ElseIf IsArray(arguments(position)) Then
            longestOther = Larger(longestOther, EntryCount(arguments(position)))
        End If
    Next position
    lastUsed = Larger(lastUsed, lowestStart + longestOther)
    If lastUsed > MOST_ENTRIES Then lastUsed = MOST_ENTRIES
    LastRowToRead = CLng(lastUsed)
End Function

Private Function ReachesLastRow(ByVal area As Range) As Boolean
    ReachesLastRow = (area.Row + area.Rows.Count - 1 = area.Worksheet.Rows.Count)
End Function

Private Function EntryCount(ByRef entries As Variant) As Double
    Dim total As Double
    total = UBound(entries, 1) - LBound(entries, 1) + 1
    ' Excel gives a single row with one dimension only.
    On Error Resume Next
    total = total * (UBound(entries, 2) - LBound(entries, 2) + 1)
    On Error GoTo 0
    EntryCount = total
End Function

Private Function Larger(ByVal one As Double, ByVal other As Double) As Double
    If one > other Then Larger = one Else Larger = other
End Function
