@echo off
rem Runs Tandem from the folder that this script was unpacked in. It has not been run on Windows.
setlocal

for %%F in ("%~dp0..") do set "TANDEM_ROOT=%%~fF"

set "JAVA_EXE=java.exe"
if defined JAVA_HOME set "JAVA_EXE=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%JAVA_EXE%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
>&2 echo tandem: cannot find java.exe; install Java 17 or later, or set JAVA_HOME
exit /b 1

:run
"%JAVA_EXE%" "@%TANDEM_ROOT%\conf\jvm.options" %JAVA_OPTS% "-Dtandem.home=%TANDEM_ROOT%" ^
  --module-path "%TANDEM_ROOT%\lib" --module dev.tandem.cli/dev.tandem.cli.Main %*
exit /b %ERRORLEVEL%
