@echo off
rem Double-click this on Windows. It needs no administrator rights, and is safe to repeat.
setlocal
set "ENV=%LOCALAPPDATA%\xlsolver\env"
set "NEW_ENOUGH=import sys; sys.exit(sys.version_info < (3, 11))"

set "PYTHON=py -3"
%PYTHON% -c "%NEW_ENOUGH%" >nul 2>&1
if "%errorlevel%"=="0" goto install
set "PYTHON=python"
%PYTHON% -c "%NEW_ENOUGH%" >nul 2>&1
if "%errorlevel%"=="0" goto install
echo xlsolver needs Python 3.11 or newer, and this computer does not have it.
echo Install Python from www.python.org/downloads, then double-click this file again.
goto stop

:install
if not exist "%~dp0pyproject.toml" goto zipped
echo Installing xlsolver. This takes a few minutes, and needs the internet.
%PYTHON% -m venv "%ENV%"
if errorlevel 1 goto failed
"%ENV%\Scripts\python.exe" -m pip install --quiet --upgrade "%~dp0."
if errorlevel 1 goto failed
"%ENV%\Scripts\python.exe" -m xlsolver setup
if errorlevel 1 goto failed
"%ENV%\Scripts\python.exe" -m xlsolver open "%~dp0workbook\TollLaut.xlsm"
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
