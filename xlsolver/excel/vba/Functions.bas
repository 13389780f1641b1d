Attribute VB_Name = "Functions"
Option Explicit
' The wrappers that xlwings generates for xlsolver.excel.functions, less their #If branches for
' other Office programs. Windows only.

Private server As Object

' Stands in for the add-in's function of this name, so that the workbook needs no reference to it.
' The add-in looks for Python in the active workbook's settings, so only then may it be asked.
Private Function XLPy() As Object
    If ActiveWorkbook Is ThisWorkbook Then
        On Error GoTo notSetUp
        Set server = Application.Run("xlwings.xlam!XLPy")
    ElseIf server Is Nothing Then
        Err.Raise 1000, "xlsolver", "#xlsolver: switch to this workbook and press Ctrl+Alt+F9."
    End If
    Set XLPy = server
    Exit Function
notSetUp:
    Err.Raise 1000, "xlsolver", "#xlsolver: this function needs Excel for Windows and xlsolver setup."
End Function

Function XlsolverCost(ships, speeds, ports, routes, settings, Optional overrides, Optional demand, Optional services)
Attribute XlsolverCost.VB_Description = "The optimal total cost in USD, from the input tables with their headers."
    If TypeOf Application.Caller Is Range Then On Error GoTo failed
    XlsolverCost = XLPy.CallUDF("xlsolver.excel.functions", "XlsolverCost", Array(ships, speeds, ports, routes, settings, overrides, demand, services), ThisWorkbook, Application.Caller)
    Exit Function
failed:
    XlsolverCost = Err.Description
End Function

Function XlsolverPlan(ships, speeds, ports, routes, settings, Optional overrides, Optional demand, Optional services)
Attribute XlsolverPlan.VB_Description = "The optimal plan as a table, one row a leg, from the input tables with their headers."
    If TypeOf Application.Caller Is Range Then On Error GoTo failed
    XlsolverPlan = XLPy.CallUDF("xlsolver.excel.functions", "XlsolverPlan", Array(ships, speeds, ports, routes, settings, overrides, demand, services), ThisWorkbook, Application.Caller)
    Exit Function
failed:
    XlsolverPlan = Err.Description
End Function

Function XlsolverVoyageCost(ship, route, ships, speeds, ports, routes, settings, Optional overrides, Optional demand, Optional services)
Attribute XlsolverVoyageCost.VB_Description = "The least cost in USD of one ship on one route, whatever the other routes need."
    If TypeOf Application.Caller Is Range Then On Error GoTo failed
    XlsolverVoyageCost = XLPy.CallUDF("xlsolver.excel.functions", "XlsolverVoyageCost", Array(ship, route, ships, speeds, ports, routes, settings, overrides, demand, services), ThisWorkbook, Application.Caller)
    Exit Function
failed:
    XlsolverVoyageCost = Err.Description
End Function
