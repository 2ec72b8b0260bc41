' Messages, and signs that Excel is busy.
Option Explicit
Option Private Module

Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal owner As LongPtr, ByVal words As LongPtr, ByVal caption As LongPtr, ByVal style As Long) As Long

' MB_TASKMODAL: Excel's windows wait until the box is closed.
Private Const TASK_MODAL As Long = &H2000

' MsgBox would show ? for every character outside the PC's code page.
Public Sub XlfTell(ByVal words As String, ByVal icon As Long)
    Dim caption As String
    caption = XLF_TITLE
    XlfBusy False
    MessageBoxW 0, StrPtr(words), StrPtr(caption), icon Or TASK_MODAL
End Sub

Public Sub XlfBusy(ByVal busy As Boolean)
    Static shown As Boolean
    If busy = shown Then Exit Sub
    shown = busy
    On Error Resume Next
    If busy Then Application.StatusBar = XlfTextWorking() Else Application.StatusBar = False
    If busy Then Application.Cursor = xlWait Else Application.Cursor = xlDefault
End Sub
