@echo off
rem setup install, or setup remove: the plugins in this folder, to or from the folders that hosts scan.
rem Paths stay in quotes and are never passed to call, since they may hold any character.
setlocal DisableDelayedExpansion
set "source=%~dp0"
set "shared=%CommonProgramFiles%"
if defined CommonProgramW6432 set "shared=%CommonProgramW6432%"
set "own=%LOCALAPPDATA%\Programs\Common"

rem Only an administrator can write to the folders of all users.
set "is_administrator="
mkdir "%shared%\sidsynth-setup" 2>nul
if not errorlevel 1 set "is_administrator=yes"
if defined is_administrator rmdir "%shared%\sidsynth-setup"

rem An older copy goes first, so that no host finds two.
set "plugins=%own%"
set "presets=%APPDATA%\VST3 Presets\sidsynth"
call :remove
if defined remains goto in_use
if not defined is_administrator goto as_user
set "plugins=%shared%"
set "presets=%ProgramData%\VST3 Presets\sidsynth"
call :remove
if defined remains goto in_use
goto removed

:as_user
if exist "%shared%\VST3\sidsynth.vst3" goto needs_administrator
if exist "%shared%\CLAP\sidsynth.clap" goto needs_administrator

:removed
if "%1"=="install" goto install
echo The plugins are gone. Your own presets and settings stay.
goto done

:install
for %%n in (sidsynth sidsynth-filter) do (
    set "name=%%n"
    call :copy_plugin
    if errorlevel 1 goto cannot_copy
)
xcopy "%source%vst3-presets" "%presets%\sidsynth" /i /q /y >nul
if errorlevel 1 goto cannot_copy
echo Installed sidsynth and sidsynth filter in
echo   "%plugins%\VST3"
echo   "%plugins%\CLAP"
echo Now let your DAW scan for plugins.
if defined is_administrator goto done
echo.
echo These folders are yours alone, and some DAWs do not look there. If yours finds nothing,
echo right-click "Install plugins" and choose "Run as administrator".

:done
pause
exit /b 0

:in_use
echo Could not take the plugins out of "%plugins%".
echo Close your DAW, and try again.
goto failed

:needs_administrator
echo The plugins are installed for all users, in "%shared%".
echo Right-click this script and choose "Run as administrator".
goto failed

:cannot_copy
echo Could not copy the plugins from "%source%" to "%plugins%".
echo Check that the whole zip file was extracted, and that the disk has room.

:failed
pause
exit /b 1

:copy_plugin
xcopy "%source%%name%.vst3" "%plugins%\VST3\%name%.vst3" /e /i /q /y >nul
if errorlevel 1 exit /b 1
if not exist "%plugins%\CLAP" mkdir "%plugins%\CLAP"
copy /b /y "%source%%name%.clap" "%plugins%\CLAP\%name%.clap" >nul
if not exist "%plugins%\CLAP\%name%.clap" exit /b 1
exit /b 0

:remove
set "remains="
for %%n in (sidsynth sidsynth-filter) do (
    set "name=%%n"
    call :remove_plugin
)
if defined remains exit /b 0
rem By name, in case the user has put presets among them.
if not exist "%presets%\sidsynth" exit /b 0
pushd "%source%vst3-presets"
for %%p in (*.vstpreset) do del /q "%presets%\sidsynth\%%~nxp" >nul 2>nul
popd
rmdir "%presets%\sidsynth" 2>nul
rmdir "%presets%" 2>nul
exit /b 0

:remove_plugin
if exist "%plugins%\VST3\%name%.vst3" rmdir /s /q "%plugins%\VST3\%name%.vst3" 2>nul
if exist "%plugins%\CLAP\%name%.clap" del /f /q "%plugins%\CLAP\%name%.clap" 2>nul
if exist "%plugins%\VST3\%name%.vst3" set "remains=yes"
if exist "%plugins%\CLAP\%name%.clap" set "remains=yes"
exit /b 0
