@echo off
rem Double-click this on Windows. It needs no administrator rights, and is safe to repeat.
setlocal
rem The portable zip brings its own Python.
set "OURS=%~dp0python\python.exe"
if exist "%OURS%" goto connect
if not exist "%~dp0pyproject.toml" goto zipped

set "NEW_ENOUGH=import sys; sys.exit(sys.version_info < (3, 11))"
set "PYTHON=py -3"
%PYTHON% -c "%NEW_ENOUGH%" >nul 2>&1
if "%errorlevel%"=="0" goto install
set "PYTHON=python"
%PYTHON% -c "%NEW_ENOUGH%" >nul 2>&1
if "%errorlevel%"=="0" goto install
echo This download needs Python 3.11 or newer, and this computer does not have it.
echo Use xlsolver-windows.zip, which needs no Python. Or install Python from
echo www.python.org/downloads, then double-click this file again.
goto stop

:install
echo Installing xlsolver. This takes a few minutes, and needs the internet.
rem Not under AppData: what Microsoft Store Python writes there, other programs cannot see.
set "OURS=%USERPROFILE%\.xlsolver\env\Scripts\python.exe"
%PYTHON% -m venv "%USERPROFILE%\.xlsolver\env"
if errorlevel 1 goto failed
"%OURS%" -m pip install --quiet --upgrade "%~dp0."
if errorlevel 1 goto failed

:connect
echo Connecting Excel to xlsolver.
"%OURS%" -m xlsolver setup --open
if errorlevel 1 goto failed
echo Done.
pause
exit /b 0

:zipped
echo Unpack the whole download first: right-click the zip file and choose Extract All.
goto stop

:failed
echo Set-up did not finish. The lines above say why. Close Excel and try again.

:stop
pause
exit /b 1
