@echo off
if exist "%~dp0plugins\setup.cmd" "%~dp0plugins\setup.cmd" install
echo Extract the whole zip file first: right-click it and choose Extract All.
pause
exit /b 1
