' Carries out a script of jrp_excel.hosts.excel.windows.script, which describes its columns.
' A step costs microseconds here, and milliseconds as a call from Python's process.
Option Explicit
Option Private Module

' True while a button waits for Python. Nobody else may have a script carried out.
Public JrpAtWork As Boolean

Private Const PART As Long = 0, KIND As Long = 1, OWNER As Long = 2, MEMBER As Long = 3
Private Const SOURCES As Long = 4, FIRST_ARGUMENT As Long = 5

' Gives the numbers of the parts that Excel refused, as text, and each step's answer.
Public Function JrpPerform(ByVal book As Workbook, ByVal steps As Variant) As Variant
    Dim results() As Variant, answers() As Variant, i As Long, failed As Long, refused As String
    If Not JrpAtWork Then Exit Function
    ReDim results(0 To UBound(steps, 1) + 1)
    ReDim answers(0 To UBound(steps, 1) + 1)
    Set results(0) = book
    failed = -1
    For i = 0 To UBound(steps, 1)
        If steps(i, PART) <> failed Then
            If Not Performed(steps, i, results) Then
                failed = steps(i, PART)
                refused = refused & " " & failed
            ElseIf Not IsObject(results(i + 1)) Then
                answers(i + 1) = results(i + 1)
            End If
        End If
    Next i
    JrpPerform = Array(refused, answers)
End Function

Private Function Performed(steps As Variant, ByVal i As Long, results() As Variant) As Boolean
    Dim a(0 To 4) As Variant, n As Long, target As Object, word As String, how As Long
    On Error GoTo refused
    For n = 0 To Len(steps(i, SOURCES)) - 1
        a(n) = steps(i, FIRST_ARGUMENT + n)
        If Mid$(steps(i, SOURCES), n + 1, 1) = "r" Then Keep a, n, results(a(n))
    Next n
    Set target = results(steps(i, OWNER))
    word = steps(i, MEMBER)
    how = steps(i, KIND)
    ' These three are written out, because such calls are known to speak English in any Excel.
    If word = "Formula" And how = VbLet Then
        target.Formula = a(0)
    ElseIf word = "NumberFormat" And how = VbLet Then
        target.NumberFormat = a(0)
    ElseIf word = "NumberFormat" Then
        results(i + 1) = target.NumberFormat
    ElseIf how = VbLet Then
        CallByName target, word, how, a(0)
    Else
        Select Case Len(steps(i, SOURCES))
        Case 0: Keep results, i + 1, CallByName(target, word, how)
        Case 1: Keep results, i + 1, CallByName(target, word, how, a(0))
        Case 2: Keep results, i + 1, CallByName(target, word, how, a(0), a(1))
        Case 3: Keep results, i + 1, CallByName(target, word, how, a(0), a(1), a(2))
        Case 4: Keep results, i + 1, CallByName(target, word, how, a(0), a(1), a(2), a(3))
        Case 5: Keep results, i + 1, CallByName(target, word, how, a(0), a(1), a(2), a(3), a(4))
        End Select
    End If
    Performed = True
refused:
End Function

Private Sub Keep(places() As Variant, ByVal n As Long, ByVal found As Variant)
    If IsObject(found) Then Set places(n) = found Else places(n) = found
End Sub
