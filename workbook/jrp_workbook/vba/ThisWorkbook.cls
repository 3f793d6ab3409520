Option Explicit

Private WithEvents watched As Application

Private Sub Workbook_Open()
    ' Excel refuses help texts while no workbook is visible, as at start-up: wait for one.
    If Not JrpRegisterHelp() Then Set watched = Application
End Sub

Private Sub watched_WorkbookActivate(ByVal Wb As Workbook)
    If JrpRegisterHelp() Then Set watched = Nothing
End Sub
