' Sends a request to Python and reads the reply. wire.py describes both.
Option Explicit
Option Private Module

#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-@XLWINGS@.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal action As Long) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-@XLWINGS@.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal action As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryA Lib "kernel32" (ByVal libraryPath As String) As LongPtr

Private Const START_SERVER As Long = 1
Private Const STOP_SERVER As Long = -1
Private Const FIRST_VALUE As Long = 3

' The reason for the first error since this was last emptied.
Public XlfFirstReason As String
' While this is set, a call's doubts count as a reason too.
Public XlfExplaining As Boolean

Private dllLoaded As Boolean
Private hasStarted As Boolean
Private restarts As Long
Private lastFault As String
Private whyGivenUp As String

' Python's answer: a number, text, an error value or a two-dimensional array of these.
Public Function XlfAsk(ByVal request As Variant) As Variant
    Dim reply As Variant
    reply = Sent(request)
    If Not IsArray(reply) Then reply = Sent(request)
    If IsArray(reply) Then
        XlfNoteReason CStr(reply(2))
        XlfAsk = Unpacked(reply)
    Else
        GiveUp lastFault
        XlfNoteReason whyGivenUp
        ' What the cell would show with no add-in at all.
        XlfAsk = CVErr(xlErrName)
    End If
End Function

Public Sub XlfNoteReason(ByVal reason As String)
    If Len(XlfFirstReason) = 0 Then XlfFirstReason = reason
End Sub

Public Sub XlfAllowAnotherStart()
    whyGivenUp = ""
End Sub

' Empty if there was no reply. Python is then stopped, so that the next request starts a new one.
Private Function Sent(ByRef request As Variant) As Variant
    Dim server As Variant
    If Len(whyGivenUp) > 0 Then Exit Function
    On Error GoTo Lost
    If Not dllLoaded Then dllLoaded = (LoadLibraryA(XlfRuntimeFolder() & "\" & DLL_NAME) <> 0)
    If Not dllLoaded Then
        GiveUp XlfTextNoDll() & XlfRuntimeFolder() & "\" & DLL_NAME
    ElseIf XLPyDLLActivateAuto(server, ServerCommand(), START_SERVER) = 0 Then
        hasStarted = True
        ' The inner brackets pass a copy, which COM need not carry back.
        Sent = server.CallUDF(XLF_SERVER_MODULE, XLF_SERVER_FUNCTION, (request))
    Else
        lastFault = CStr(server)
        ' A failed start can take two minutes, so only a Python that once ran is tried again.
        If Not hasStarted Then GiveUp lastFault
        StopServer
    End If
    Exit Function
Lost:
    lastFault = Err.Description
    StopServer
End Function

Private Sub StopServer()
    Dim unused As Variant
    On Error Resume Next
    If dllLoaded Then XLPyDLLActivateAuto unused, ServerCommand(), STOP_SERVER
    hasStarted = False
    restarts = restarts + 1
End Sub

' The DLL keeps one COM class for each command, and a dead Python's class can stay registered.
' The count, which Python ignores, gets a new one.
Private Function ServerCommand() As String
    ServerCommand = """" & XlfRuntimeFolder() & XLF_SERVER_COMMAND_TAIL & IIf(restarts > 0, " " & CStr(restarts), "")
End Function

Private Sub GiveUp(ByVal detail As String)
    If Len(whyGivenUp) > 0 Then Exit Sub
    whyGivenUp = XlfTextCannotStart() & vbLf & vbLf & Left$(detail, 500)
    XlfTell whyGivenUp, vbExclamation
End Sub

Private Function Unpacked(ByRef reply As Variant) As Variant
    Dim grid() As Variant, down As Long, across As Long, position As Long
    If reply(0) = 0 Then
        Unpacked = CellValue(reply(FIRST_VALUE))
        Exit Function
    End If
    ReDim grid(1 To reply(0), 1 To reply(1))
    position = FIRST_VALUE
    For down = 1 To UBound(grid, 1)
        For across = 1 To UBound(grid, 2)
            grid(down, across) = CellValue(reply(position))
            position = position + 1
        Next across
    Next down
    Unpacked = grid
End Function

Private Function CellValue(ByVal entry As Variant) As Variant
    Select Case VarType(entry)
        Case vbDouble, vbString
            CellValue = entry
        Case Else
            CellValue = CVErr(entry)
    End Select
End Function
