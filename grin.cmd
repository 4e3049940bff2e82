@echo off
rem Runs Grin. In a checkout it first builds target\grin.jar, if that is missing or older than the source.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JAR=%~dp0grin.jar"
if not exist "%~dp0pom.xml" goto run

set "JAR=%~dp0target\grin.jar"
pushd "%~dp0"
if not exist "%JAR%" goto build
powershell -NoProfile -Command "$built = (Get-Item target\grin.jar).LastWriteTime; exit @(Get-ChildItem -Recurse src\main, rom, lua-api, installers, .\pom.xml | Where-Object LastWriteTime -gt $built).Count"
if not errorlevel 1 goto built
:build
echo Building Grin... 1>&2
call mvn -B -q -Dquick -Dmaven.test.skip=true package 1>&2
if errorlevel 1 exit /b 1
:built
popd

:run
"%JAVA%" %GRIN_JAVA_OPTIONS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
