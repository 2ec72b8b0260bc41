' Enters our formulas again, less any stale path, which makes Excel bind them to this add-in.
Option Explicit
Option Private Module

Private Const PLACES_TO_LIST As Long = 8
' A sheet with no password opens to any. Giving none would make Excel ask for it.
Private Const ANY_PASSWORD As String = "none is set?"

Private asked As Boolean
Private renewAll As Boolean
Private renewedCount As Long
Private leftCount As Long
Private leftPlaces As String

Private paused As Boolean
Private oldCalculation As Long
Private oldEvents As Boolean
Private oldTableFilling As Boolean

' Unless the user asked, a workbook that is bound already is left alone, and only failures are told.
Public Sub XlfReconnect(ByVal book As Workbook, ByVal userAsked As Boolean)
    Dim sheet As Worksheet, wasSaved As Boolean
    wasSaved = book.Saved
    asked = userAsked
    renewAll = userAsked Or Not XlfLinksTo(book, ThisWorkbook.FullName)
    renewedCount = 0
    leftCount = 0
    leftPlaces = ""
    ' Whatever fails, calculation must not be left manual.
    On Error Resume Next
    XlfBusy True
    RenewNames book
    For Each sheet In book.Worksheets
        RenewSheet sheet
    Next sheet
    If paused Then
        Unpause
        book.Saved = wasSaved
    End If
    XlfBusy False
    If leftCount > 0 Then
        XlfTell book.Name & vbLf & XlfTextNotReconnected() & leftPlaces, vbExclamation
    ElseIf userAsked Then
        XlfTell XlfTextReconnected() & CStr(renewedCount), vbInformation
    End If
End Sub

Public Function XlfLinksTo(ByVal book As Workbook, ByVal pathEnd As String) As Boolean
    Dim links As Variant, position As Long
    On Error GoTo Unknown
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For position = LBound(links) To UBound(links)
        If UCase$(Right$(links(position), Len(pathEnd))) = UCase$(pathEnd) Then XlfLinksTo = True
    Next position
Unknown:
End Function

Private Sub RenewNames(ByVal book As Workbook)
    Dim defined As Object
    For Each defined In book.Names
        RenewName defined
    Next defined
End Sub

Private Sub RenewName(ByVal defined As Object)
    Dim before As String, fresh As Variant
    On Error GoTo Failed
    before = defined.RefersTo
    If Not XlfMentionsOurs(before) Then Exit Sub
    fresh = XlfAsk(Array("freshen", before))
    If Not IsArray(fresh) Then GoTo Failed
    If Len(fresh(1, 1)) = 0 Or (fresh(1, 1) = before And Not renewAll) Then Exit Sub
    Pause
    defined.RefersTo = fresh(1, 1)
    renewedCount = renewedCount + 1
    Exit Sub
Failed:
    If Len(before) > 0 Then NoteLeft defined.Name
End Sub

Private Sub RenewSheet(ByVal sheet As Worksheet)
    Dim found As Collection, cell As Range, request() As Variant, fresh As Variant
    Dim position As Long, triedUnlocking As Boolean, locks As Variant
    On Error GoTo Failed
    Set found = XlfCellsOn(sheet)
    If found.Count = 0 Then Exit Sub
    ReDim request(0 To found.Count)
    request(0) = "freshen"
    For Each cell In found
        position = position + 1
        request(position) = XlfFormulaOf(cell)
    Next cell
    fresh = XlfAsk(request)
    If Not IsArray(fresh) Then GoTo Failed
    position = 0
    For Each cell In found
        position = position + 1
        If NeedsRenewing(cell, CStr(request(position)), CStr(fresh(position, 1))) Then
            Pause
            If Not triedUnlocking Then locks = Unlocked(sheet)
            triedUnlocking = True
            If XlfEntered(cell, CStr(fresh(position, 1))) Then
                renewedCount = renewedCount + 1
            Else
                NoteLeft sheet.Name & "!" & cell.Address(False, False)
            End If
        End If
    Next cell
    Relock sheet, locks
    Exit Sub
Failed:
    ' Hidden formulas cannot be read, and most such sheets are nothing to do with us. If it
    ' was Python that failed, the user has been told.
    If asked Or triedUnlocking Then NoteLeft sheet.Name
    Relock sheet, locks
End Sub

Private Function NeedsRenewing(ByVal cell As Range, ByVal before As String, ByVal fresh As String) As Boolean
    Dim shown As Variant
    If Len(fresh) = 0 Then Exit Function
    NeedsRenewing = renewAll Or fresh <> before
    shown = cell.Value2
    If IsError(shown) Then
        If CStr(shown) = CStr(CVErr(xlErrName)) Then NeedsRenewing = True
    End If
End Function

' The sheet's protection as it was, or Empty if it has none or has a password.
Private Function Unlocked(ByVal sheet As Worksheet) As Variant
    Dim locks As Variant
    If Not sheet.ProtectContents Then Exit Function
    On Error GoTo HasPassword
    With sheet.Protection
        locks = Array(sheet.ProtectDrawingObjects, sheet.ProtectScenarios, sheet.ProtectionMode, _
            .AllowFormattingCells, .AllowFormattingColumns, .AllowFormattingRows, _
            .AllowInsertingColumns, .AllowInsertingRows, .AllowInsertingHyperlinks, _
            .AllowDeletingColumns, .AllowDeletingRows, .AllowSorting, .AllowFiltering, .AllowUsingPivotTables)
    End With
    sheet.Unprotect ANY_PASSWORD
    Unlocked = locks
HasPassword:
End Function

Private Sub Relock(ByVal sheet As Worksheet, ByRef locks As Variant)
    If Not IsArray(locks) Then Exit Sub
    On Error GoTo Failed
    sheet.Protect DrawingObjects:=locks(0), Contents:=True, Scenarios:=locks(1), UserInterfaceOnly:=locks(2), _
        AllowFormattingCells:=locks(3), AllowFormattingColumns:=locks(4), AllowFormattingRows:=locks(5), _
        AllowInsertingColumns:=locks(6), AllowInsertingRows:=locks(7), AllowInsertingHyperlinks:=locks(8), _
        AllowDeletingColumns:=locks(9), AllowDeletingRows:=locks(10), AllowSorting:=locks(11), _
        AllowFiltering:=locks(12), AllowUsingPivotTables:=locks(13)
    Exit Sub
Failed:
    NoteLeft sheet.Name
End Sub

Private Sub NoteLeft(ByVal place As String)
    leftCount = leftCount + 1
    If leftCount <= PLACES_TO_LIST Then leftPlaces = leftPlaces & vbLf & place
    If leftCount = PLACES_TO_LIST + 1 Then leftPlaces = leftPlaces & vbLf & "..."
End Sub

' No recalculation after each cell, none of the workbook's own event macros, no filling of table columns.
Private Sub Pause()
    If paused Then Exit Sub
    paused = True
    On Error Resume Next
    ' Esc would leave Excel in this state. Excel resets the key when the macro ends.
    Application.EnableCancelKey = xlDisabled
    oldEvents = Application.EnableEvents
    oldCalculation = Application.Calculation
    oldTableFilling = Application.AutoCorrect.AutoFillFormulasInLists
    Application.EnableEvents = False
    Application.Calculation = xlCalculationManual
    Application.AutoCorrect.AutoFillFormulasInLists = False
End Sub

Private Sub Unpause()
    paused = False
    On Error Resume Next
    Application.AutoCorrect.AutoFillFormulasInLists = oldTableFilling
    Application.Calculation = oldCalculation
    Application.EnableEvents = oldEvents
End Sub
