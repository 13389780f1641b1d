@echo off
rem Drop a saved workbook on this file. It needs no macros, so it works where they are blocked.
setlocal
set "OURS=%~dp0python\python.exe"
if not exist "%OURS%" set "OURS=%USERPROFILE%\.xlsolver\env\Scripts\python.exe"
if not exist "%OURS%" goto missing
if "%~1"=="" goto usage

"%OURS%" -m xlsolver analyze "%~1" --out "%~dpn1-plan.xlsx" --open
if errorlevel 1 goto stop
exit /b 0

:missing
echo Unpack the whole download, and double-click "Set up xlsolver" first.
goto stop

:usage
echo Save your workbook, then drag it onto this file. The report is saved beside the workbook.

:stop
pause
exit /b 1
