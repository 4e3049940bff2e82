@echo off
rem Runs Grin. In a checkout it first builds target\grin.jar, if that is missing or older than the source.
rem A path may hold brackets and ampersands, so every path is quoted and no command is inside a bracketed block.
setlocal EnableExtensions DisableDelayedExpansion

rem grin.cli.WindowsMain splits this line, because java.exe would expand its globs and lose some of its letters.
set GRIN_COMMAND_LINE=%*

set "JAVA="
if defined JAVA_HOME goto javaFromHome
for %%F in (java.exe) do set "JAVA=%%~$PATH:F"
if defined JAVA goto findJar
>&2 echo error: Grin needs Java 17 or later, and found none. Install it, or set JAVA_HOME.
exit /b 1

:javaFromHome
set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%JAVA%" goto findJar
>&2 echo error: Grin needs Java 17 or later, and there is no "%JAVA%". Correct JAVA_HOME.
exit /b 1

:findJar
set "ROOT=%~dp0"
set "FOLDER=%ROOT%"
if exist "%ROOT%pom.xml" call :buildIfStale
if exist "%ROOT%pom.xml" if errorlevel 1 exit /b 1
set "JAR=%FOLDER%grin.jar"
if exist "%JAR%" goto checkArchive
>&2 echo error: There is no "%JAR%". Unpack the whole archive, and keep grin.cmd beside grin.jar.
exit /b 1

rem Most of a short command's time is class loading, so the classes are kept in a class-data archive beside the jar.
rem It is valid only for the jar and the JVM that made it, so a stamp file holds the time, size and path of both.
rem The files have other names than those of ./grin, which may share the folder through WSL.
:checkArchive
set "ARCHIVE=%FOLDER%grin-windows.jsa"
for %%F in ("%JAR%") do set "STAMP=%%~tF %%~zF %%~fF"
for %%F in ("%JAVA%") do set "STAMP=%STAMP% %%~tF %%~zF %%~fF"
set "STAMP_FILE=%ARCHIVE%.stamp"
call :readStamp
if "%STORED%"=="%STAMP%" goto run
call :makeArchive 2>nul
if not errorlevel 1 goto run
>&2 echo error: Grin needs Java 17 or later, and "%JAVA%" is older or does not start. Install a later one, or set JAVA_HOME.
exit /b 1

rem Short commands end before the optimising JIT compiler pays off, so it is turned off for them. The others may open
rem the terminal screen, which calls native code.
:run
set "OPTIONS=--enable-native-access=ALL-UNNAMED"
set "SHORT="
for %%C in (install remove upgrade sync undo list info add lock) do if "%%C"=="%~1" set "SHORT=yes"
if not defined SHORT goto start
rem Without its own quotes, the line can safely stand inside a pair.
set "WORDS=%GRIN_COMMAND_LINE:"=%"
if "%WORDS:--world=%"=="%WORDS%" set "OPTIONS=-XX:TieredStopAtLevel=1"

:start
if exist "%ARCHIVE%" set OPTIONS=%OPTIONS% "-XX:SharedArchiveFile=%ARCHIVE%" -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0
rem The old console window would print the escape codes of colours and progress bars as text.
if not defined WT_SESSION if not defined TERM if not defined TERM_PROGRAM set OPTIONS=%OPTIONS% -Dgrin.errorTerminal=false
"%JAVA%" -XX:+IgnoreUnrecognizedVMOptions -XX:-PrintWarnings -Xlog:disable -XX:-UsePerfData %OPTIONS% %GRIN_JAVA_OPTIONS% -cp "%JAR%" grin.cli.WindowsMain
exit /b %ERRORLEVEL%

:readStamp
set "STORED="
if exist "%STAMP_FILE%" for /f "usebackq delims=" %%L in ("%STAMP_FILE%") do set "STORED=%%~L"
exit /b 0

rem Fails only if Java is too old. A stamp with no archive records that this JVM could not make one.
:makeArchive
set "RESULT=0"
rem An archive that another Grin is using cannot be deleted. The JVM ignores one that does not fit.
if exist "%ARCHIVE%" del /f /q "%ARCHIVE%" >nul
if exist "%ARCHIVE%" exit /b 0
set "NEW=%ARCHIVE%.%RANDOM%%TIME:~-2%"
set "STAMP_FILE=%NEW%.stamp"
>"%STAMP_FILE%" echo "%STAMP%"
rem In a read-only folder, or with a path that the console's code page cannot spell, the stamp does not read back.
call :readStamp
if not "%STORED%"=="%STAMP%" goto cleanUp
"%JAVA%" -Xshare:off -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=%NEW%.list" -cp "%JAR%" grin.cli.ClassDataTraining <nul >nul
if errorlevel 1 goto checkVersion
"%JAVA%" -Xshare:dump "-XX:SharedClassListFile=%NEW%.list" "-XX:SharedArchiveFile=%NEW%" -cp "%JAR%" <nul >nul
if not errorlevel 1 move /y "%NEW%" "%ARCHIVE%" >nul
goto keepStamp
:checkVersion
rem Java knows this option from version 17 on.
"%JAVA%" --enable-native-access=ALL-UNNAMED -version <nul >nul
if errorlevel 1 set "RESULT=1"
:keepStamp
if "%RESULT%"=="0" move /y "%STAMP_FILE%" "%ARCHIVE%.stamp" >nul
:cleanUp
for %%F in ("%NEW%" "%NEW%.list" "%NEW%.stamp") do if exist "%%~F" del /f /q "%%~F" >nul
exit /b %RESULT%

:buildIfStale
set "FOLDER=%ROOT%target\"
pushd "%ROOT%"
if not exist target\grin.jar goto build
powershell -NoProfile -Command "$built = (Get-Item target\grin.jar).LastWriteTime; exit @(Get-ChildItem -Recurse src\main, rom, lua-api, installers, .\pom.xml | Where-Object LastWriteTime -gt $built).Count" <nul
if not errorlevel 1 goto built
:build
>&2 echo Building Grin...
call mvn -B -q -Dquick -Dmaven.test.skip=true package <nul 1>&2
if not errorlevel 1 goto built
popd
>&2 echo error: The build failed. It needs Maven, as mvn on the PATH.
exit /b 1
:built
popd
exit /b 0
