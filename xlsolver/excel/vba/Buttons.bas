Attribute VB_Name = "Buttons"
Option Explicit

Private Const PERMISSION_DENIED As Long = 70
Private Const SET_UP As String = "Double-click Set up xlsolver in the xlsolver folder, or run: xlsolver setup. Then restart Excel."

Sub Optimize()
    RunXlsolver "optimize"
End Sub

Sub Analyze()
    RunXlsolver "analyze"
End Sub

Sub Export()
    RunXlsolver "export"
End Sub

Private Sub RunXlsolver(ByVal action As String)
    Dim inLibreOffice As Boolean
    ' LibreOffice ignores #If and compiles what is inside.
#If False Then
    inLibreOffice = True
#End If
    If inLibreOffice Then
        RunInLibreOffice action
    Else
        RunInExcel action
    End If
End Sub

Private Sub RunInExcel(ByVal action As String)
    Dim result As Variant
    If Not PythonIsThere() Then
        Complain "xlsolver is not set up on this computer, or its Python has moved. " & SET_UP
        Exit Sub
    End If
    On Error GoTo failed
    ' The add-in takes its settings, and the workbook to solve, from the active one.
    ThisWorkbook.Activate
    If Not OnAMac() Then
        ' Esc is for Python, which then stops its search and keeps the best plan.
        Application.EnableCancelKey = 0
        ' If starting a program is forbidden, find out here: the add-in does not trap that.
        CreateObject("WScript.Shell").Run "cmd.exe /C exit", 0, True
    End If
    ' Bound late, so that the workbook compiles for a reader who has no add-in.
    result = Application.Run("xlwings.xlam!RunPython", "import xlsolver.excel.buttons as b; b." & action & "()")
    If result = -1 Then Complain "xlsolver did not finish. If this keeps happening: " & SET_UP
    Exit Sub
failed:
    Complain Explanation(Err.Number, Err.Description)
End Sub

Private Function Explanation(ByVal errorNumber As Long, ByVal errorText As String) As String
    If errorNumber = PERMISSION_DENIED Then
        Explanation = "This computer does not let Excel start other programs (a Microsoft Defender rule), so the buttons cannot run. " & _
            "Save this workbook, and drop it on 'Solve a workbook' in the xlsolver folder. Or ask your IT staff to allow it."
    Else
        Explanation = "The xlwings add-in is missing or did not run (" & errorText & "). " & SET_UP
    End If
End Function

Private Function OnAMac() As Boolean
    OnAMac = (Left(Application.OperatingSystem, 3) = "Mac")
End Function

Private Function PythonIsThere() As Boolean
    Dim python As String
    ' If we cannot tell, let the add-in try.
    PythonIsThere = True
    On Error GoTo cannotTell
    If OnAMac() Then
        PythonIsThere = (Dir(Environ("HOME") & "/xlsolver-python") <> "")
    Else
        python = CreateObject("WScript.Shell").ExpandEnvironmentStrings(ThisWorkbook.Worksheets("xlwings.conf").Range("B1").Value)
        PythonIsThere = CreateObject("Scripting.FileSystemObject").FileExists(python)
    End If
cannotTell:
End Function

Private Sub RunInLibreOffice(ByVal action As String)
    Dim q As String
    q = Chr(34)
    If Environ("XLSOLVER_PIPE") = "" Then
        Complain "In LibreOffice, close this workbook and open it with the command: xlsolver open"
        Exit Sub
    End If
    On Error GoTo noPython
    Shell q & Environ("XLSOLVER_PYTHON") & q & " -P -m xlsolver.excel.libreoffice " & action & " " & q & ThisWorkbook.Name & q, 0
    Exit Sub
noPython:
    Complain "Python did not start. Close LibreOffice and run xlsolver open again."
End Sub

Private Sub Complain(ByVal message As String)
    MsgBox message, vbExclamation, "xlsolver"
End Sub
