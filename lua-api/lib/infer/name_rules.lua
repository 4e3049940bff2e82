-- The lists of names that inference goes by, all in lower case. Both engines read this one file: the Java core takes
-- the text between each pair of double brackets, so keep to that form. No list names a repository.
local nameRules = {}

local function words(text)
    local set = {}
    for word in text:gmatch("%S+") do
        set[word] = true
    end
    return set
end

-- Folders of documentation, tests, examples and developers' tools, at any depth.
nameRules.clutterFolders = words([[
    doc docs documentation wiki test tests testing spec specs example examples sample samples demo demos screenshots
    bench benchmark benchmarks .github .gitlab .vscode .idea .devcontainer .circleci node_modules
]])

-- Pictures, pages and programs in formats that a computer has no use for, unless its code names them.
nameRules.clutterExtensions = words([[
    png jpg jpeg gif svg webp bmp ico psd xcf ase aseprite blend mp4 webm mov pdf md rst adoc html htm css js ts py sh
    c h cpp hpp cs go java kt rs
    bat ps1 exe jar yml yaml rockspec ld gitignore gitattributes gitmodules editorconfig luacheckrc luacov busted
]])

-- Files with no extension that are not Lua.
nameRules.documents = words([[
    readme changelog changes authors contributing todo makefile doxyfile dockerfile justfile gemfile cname version
]])

-- Files that stay, whatever their extension, because a copy of the code has to carry them.
nameRules.licences = words([[ license licenses licence licences copying notice unlicense ]])

-- A file or an asset with "install" or one of these words in its name fetches the package, and is not the package.
nameRules.installers = words([[ setup updater update downloader ]])

-- An asset or a submodule with one of these words in its name is about the package, and is not the package.
nameRules.sideAssets = words([[
    doc docs documentation manual wiki example examples screenshots test tests types annotations luals ls debug
]])

-- Programs that the authors run on their own machines, where other modules exist.
nameRules.developerScripts = words([[
    build make bundle bundler minify minifier release pack howlfile test tests bench benchmark profile example demo
    spec
]])

-- Where modules are looked for, besides the top.
nameRules.libraryFolders = words([[ lib libs api apis src src/lib lua ]])

-- Where programs are looked for, besides the top.
nameRules.programFolders = words([[ bin src programs lua ]])

-- Where a repository keeps what its build has made.
nameRules.builtFolders = words([[ build dist release ]])

-- Folders whose files are loaded by other code or no longer used, and are never programs.
nameRules.moduleFolders = words([[
    lib libs library libraries api apis modules plugins util utils common shared core vendor deps dependencies types
    internal old archive deprecated
]])

-- Many unrelated programs have a module or a data file of one of these names.
nameRules.commonNames = words([[
    config configuration conf cfg settings options constants defaults data state secrets env startup main util utils
    common helper helpers
]])

-- A file with one of these words in its path may be a sample of settings, which the player is meant to copy and edit.
nameRules.samples = words([[ default example sample template ]])

-- What people put before or after a name, as in CC-Name or libname.
nameRules.affixes = words([[ computercraft cctweaked cct cc lib lua ]])

-- The modules that every computer has, by the first part of their names.
nameRules.builtInModules = words([[ cc _g bit32 coroutine debug io math os package string table utf8 ]])

-- Modules that exist only outside the game. A portable library asks for them in functions that a player never calls.
nameRules.desktopModules = words([[ lpeg lfs ffi jit socket ssl posix cjson ltn12 mime luarocks luv ]])

-- What the file that starts a program is called, when it is not named after the repository.
nameRules.entryNames = words([[ main boot start run launch ]])

-- The programs, aliases and folders at the top of the game's /rom/programs.
nameRules.romPrograms = words([[
    about adventure advanced alias apis background bg cd chat clear clr command copy cp delete dir dj drive edit eject
    exit fg foreground fun gps hello help http id import label list ls lua mkdir monitor motd move multishell mv paint
    pastebin peripherals pocket programs reboot redirection rednet redstone rename repeat rm rs set sh shell shutdown
    speaker time turtle type wget worm
]])

return nameRules
