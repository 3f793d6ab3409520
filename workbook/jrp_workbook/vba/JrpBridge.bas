' Carries a worksheet function's call to jrp_udfs.bridge, and turns a failure into a real error.
Option Explicit
Option Private Module

Private reasons As New Collection
' Why Python would not start. Until a button clears this, no formula waits for another try.
Public JrpStartFailure As String

' given holds the function's name, then its arguments.
Public Function JrpCall(ByVal given As Variant) As Variant
#If Mac Then
    JrpCall = Failure(xlErrNA, "JRP formulas need Excel for Windows. Use Solve on the JRP tab.")
#Else
    Dim server As Object, answer As Variant
    Set server = StartedServer()
    If server Is Nothing Then
        JrpCall = Failure(xlErrValue, JrpStartFailure)
        Exit Function
    End If
    On Error GoTo unreachable
    answer = server.CallUDF("jrp_udfs.bridge", "call", Lightened(given))
    On Error GoTo 0
    If VarType(answer) = vbString Then
        If Left$(answer, Len(JRP_FAILED)) = JRP_FAILED Then
            answer = Mid$(answer, Len(JRP_FAILED) + 1) ' Excel's error number, then the reason
            JrpCall = Failure(CLng(Left$(answer, 4)), Mid$(answer, 5))
            Exit Function
        End If
    End If
    Remember ""
    JrpCall = answer
    Exit Function
unreachable:
    JrpCall = Failure(xlErrValue, _
        "Python did not answer. Run 'jrp doctor' in a terminal. " & Err.Description)
#End If
End Function

Private Function StartedServer() As Object
    If JrpStartFailure <> "" Then Exit Function
    On Error GoTo failed
    Set StartedServer = XLPy()
    Exit Function
failed:
    If InStr(Err.Description, "Could not create Python process") > 0 Then
        JrpStartFailure = JrpBlockedReason()
    Else
        JrpStartFailure = "Python did not start. Run 'jrp doctor' in a terminal, then click " & _
            "Self-test. " & Err.Description
    End If
End Function

Public Function JrpBlockedReason() As String
    JrpBlockedReason = "Windows did not let Excel start Python. The usual cause is Microsoft " & _
        "Defender's rule ""Block all Office applications from creating child processes"". " & _
        "Ask your administrator for an exception, or use the jrp command in a terminal."
End Function

Public Function JrpReason(ByVal cell As Range) As String
    If Not IsError(cell.Cells(1, 1).Value2) Then Exit Function
    JrpReason = "No JRP function is known to have failed in this cell. " & _
        "Press Ctrl+Alt+F9 to calculate it again."
    On Error Resume Next
    JrpReason = reasons(KeyOf(cell))
End Function

' True once Insert Function has the help texts.
Public Function JrpRegisterHelp() As Boolean
#If Mac = 0 Then
    On Error GoTo refused
    JrpDescribeFunctions
    If ThisWorkbook.IsAddin Then ThisWorkbook.Saved = True
#End If
    JrpRegisterHelp = True
refused:
End Function

Public Sub JrpDescribe(ByVal formulaName As String, ByVal purpose As String, ByVal hints As Variant)
#If Mac = 0 Then
    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & formulaName, _
        Description:=purpose, Category:="JRP", ArgumentDescriptions:=hints
#End If
End Sub

' Single cells go as values, since each range costs Python a dozen calls back into Excel.
Private Function Lightened(ByVal given As Variant) As Variant
    Dim light() As Variant, i As Long, area As Range
    ReDim light(0 To UBound(given))
    For i = 0 To UBound(given)
        If TypeName(given(i)) <> "Range" Then
            light(i) = given(i)
        Else
            Set area = given(i)
            If area.CountLarge > 1 Then
                Set light(i) = area
            ElseIf VarType(area.Value) = vbDate Then
                light(i) = area.Value
            Else
                light(i) = area.Value2 ' Value would cut a currency to four decimals
            End If
        End If
    Next i
    Lightened = light
End Function

Private Function Failure(ByVal errorNumber As Long, ByVal reason As String) As Variant
    Remember Left$(reason, 255)
    Failure = CVErr(errorNumber)
End Function

' Keep the calling cell's reason for JRP_WHY, or forget it.
Private Sub Remember(ByVal reason As String)
    Dim place As String
    On Error Resume Next ' nothing here is worth failing the formula for
    If TypeName(Application.Caller) <> "Range" Then Exit Sub
    place = KeyOf(Application.Caller)
    reasons.Remove place
    If reason <> "" Then reasons.Add reason, place
End Sub

' With the formula in the key, a reason does not pass to whatever takes the cell's place.
Private Function KeyOf(ByVal area As Range) As String
    With area.Cells(1, 1)
        KeyOf = .Address(External:=True) & .Formula
    End With
End Function
