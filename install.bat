@echo off
rem Installs or upgrades xl_fatigue for this user. This file only finds a Python: see docs\install.md.
setlocal DisableDelayedExpansion
set code=2
if not exist "%~dp0xl_fatigue\hosts\excel\setup\bootstrap.py" goto not_extracted

rem Nothing is hidden: Windows may say that a program is blocked, and py may start a download.
echo Looking for Python. If Python's install manager has to download it first, this takes a few minutes.
set "new_enough=import sys; sys.exit(sys.version_info < (3, 11))"
set python="%~dp0python\python.exe"
if exist %python% goto last_try
set python=py -3
%python% -I -c "%new_enough%"
if "%errorlevel%"=="0" goto install
set python=python.exe

:last_try
%python% -I -c "%new_enough%"
if "%errorlevel%"=="0" goto install
chcp 65001 >nul
type "%~dp0xl_fatigue\hosts\excel\setup\no_python.txt"
goto finish

:not_extracted
echo Extract the whole zip first: right-click it and choose Extract All. Then run install.bat there.
goto finish

:install
echo Python was found. Starting the installer.
%python% -I -B "%~dp0xl_fatigue\hosts\excel\setup\bootstrap.py"
set code=%errorlevel%

:finish
pause
exit /b %code%
