---@meta
-- The `grin` API, for the Lua language server.

---@class grin.Package
---@field name string such as "ann/app"
---@field version string
---@field id string such as "ann/app/v1.2"
---@field path string its folder, without a leading slash
---@field source string
---@field aliases string[] earlier names
---@field direct boolean whether it was asked for
---@field active boolean whether its programs are the ones on the path
---@field dependencies string[] ids
---@field bin string[]? from `grin.list`
---@field lib string[]? from `grin.list`
---@field help string[]? from `grin.list`
---@field startup string? from `grin.list`
---@field service string? from `grin.list`
---@field latest string? from `grin.list` with `outdated`
---@field wanted string? with `outdated`, what an upgrade without `latest` gives
---@field size number? from `grin.info`
---@field neededBy string[]? from `grin.info`

---@class grin.Change
---@field added grin.Package[]
---@field removed grin.Package[]
---@field notes string[]
---@field warnings string[]
---@field hooks string[]

---@class grin.Options
---@field dryRun boolean? work it out, and write nothing
---@field offline boolean? make no request
---@field noScripts boolean? skip the prepare and remove hooks
---@field lowSpace boolean? portable engine: write the new files over the old
---@field onProgress fun(text: string)?
---@field onMessage fun(text: string, isWarning: boolean)?

---@class grin.InstallOptions: grin.Options
---@field name string? the package's name, for one that is not a GitHub repository
---@field asset string? a glob that picks the release asset
---@field sha256 string? the hash that the download must have
---@field export string? the subfolder that is the package
---@field include string|string[]|nil globs to keep
---@field ignore string|string[]|nil globs to leave out
---@field resources string[]? the parts to take
---@field program string|string[]|nil the only programs to install, with what they use
---@field at string? the folder of the disk to put the files in
---@field allFiles boolean? also install documentation, tests and pictures
---@field keep string|string[]|nil globs of files whose edits outlast an upgrade

---@class grin.Release
---@field tag_name string
---@field name string?
---@field published_at string?
---@field target_commitish string?

---@class grin
---@field engine "java"|"portable"
---@field VERSION string
---@field PASTEBIN_CODE string the code of the original's one-file installer
grin = {}

---Installs packages and what they need.
---@param specs string|string[]
---@param options grin.InstallOptions?
---@return grin.Change? change
---@return string? problem
function grin.install(specs, options) end

---Runs a `wget` or `pastebin` line without asking, and keeps what it writes as a package.
---@param line string|string[] the line, or its words
---@param options grin.Options|{name: string?, folder: string?}|nil `folder` is the working folder
---@return grin.Change? change
---@return string? problem
function grin.runInstaller(line, options) end

---Removes packages, and the dependencies that nothing else needs.
---@param names string|string[]|nil
---@param options grin.Options|{all: boolean?}|nil
---@return grin.Change? change
---@return string? problem
function grin.remove(names, options) end

---Moves packages, or with no names all of them, to the best releases that their ranges allow.
---@param names string|string[]|nil
---@param options grin.Options|{latest: boolean?}|nil
---@return grin.Change? change
---@return string? problem
function grin.upgrade(names, options) end

---Unpacks packages again at the versions that they have, and runs their `prepare` scripts again.
---@param names string|string[]
---@param options grin.Options?
---@return grin.Change? change
---@return string? problem
function grin.reinstall(names, options) end

---Goes back to the packages before the last change.
---@param options grin.Options?
---@return grin.Change? change
---@return string? problem
function grin.undo(options) end

---Brings the computer to a project's lock, or with no folder to its own `grin/grin.json`.
---@param folder string?
---@param options grin.Options|{frozen: boolean?}|nil
---@return grin.Change? change
---@return string? problem
function grin.sync(folder, options) end

---The files that are not as they were installed.
---@param options grin.Options|{repair: boolean?}|nil
---@return {package: string, path: string, problem: "missing"|"changed"}[]? problems
---@return string? problem
function grin.verify(options) end

---What is installed, by name and version, without Grin itself.
---@param options {outdated: boolean?}?
---@return grin.Package[]? packages
---@return string? problem
function grin.list(options) end

---What is known of a package. It asks the source only if the package is not installed.
---@param name string
---@param options grin.Options?
---@return {name: string, description: string?, installed: grin.Package[], versions: string[]}? info
---@return string? problem
function grin.info(name, options) end

---The index entries that have every one of the words.
---@param words string|string[]
---@param options grin.Options?
---@return {name: string, description: string, from: string}[]? entries
---@return string? problem
function grin.search(words, options) end

---Unpacks a package into a folder, over what is there, and records nothing.
---@param spec string
---@param folder string
---@param options grin.InstallOptions?
---@return {name: string, version: string, files: any}? unpacked
---@return string? problem
function grin.get(spec, folder, options) end

---A module from one package's libraries. It raises, as `require` does.
---@param package string
---@param module string
---@return any
function grin.require(package, module) end

---@param package string user/repo for the active version, or user/repo/version
---@return string user
---@return string repo
---@return string? version nil if none is installed
function grin.packageNameComponents(package) end

---@param package string
---@return boolean
function grin.isPackageInstalled(package) end

---@param name string
---@return string? version the active one
function grin.getLatestInstalledVersion(name) end

---@param package string
---@return string folder such as "grin/packages/user/repo/version"
function grin.resolvePackageRoot(package) end

---@param package string
---@return string[] folders of programs
function grin.getPackagePathItems(package) end

---@param package string
---@return string[] folders of libraries
function grin.getPackageLibItems(package) end

---@param package string
---@return string[] folders of help pages
function grin.getPackageHelpItems(package) end

---@param package string
---@param program string its exact name
---@return string? path
function grin.resolveInPackage(package, program) end

---@param package string
---@param path string from the package's top
---@return string path
function grin.getFromPackage(package, path) end

---@param package string
---@return table? manifest
function grin.getPackageGrinJSON(package) end

---A library, loaded once through `os.loadAPI`.
---@param package string
---@param name string
---@return table|false|nil api nil if there is none, false if it fails
function grin.getPackageAPI(package, name) end

---@param path string
---@return string? id of the package that holds the file
function grin.packageFromExecutable(path) end

---Calls a function for each installed name, Grin's own included.
---@param callback fun(name: string, folder: string)
function grin.forEach(callback) end

---The stored release list, or with a version, that release alone. It asks GitHub if the package is absent.
---@param package string
---@return grin.Release[]|grin.Release|nil
function grin.getReleaseInfo(package) end

---@param name string
---@return grin.Release[]
function grin.getReleaseInfoFromGithub(name) end

---Puts the active packages on a shell's path, and takes removed ones off.
---@param shell table
function grin.refreshPath(shell) end

---Does the same for the help path.
function grin.refreshHelpPath() end

---Lists the startups and services of the active packages.
---@return { name: string, kind: string, path: string, choice: string, state: string?, log: string? }[]
function grin.startups() end

---Chooses whether a package's startup and service run.
---@param name string
---@param choice "on"|"off"|"background"
---@return string? name the package's in full
---@return string? problem
function grin.setStartup(name, choice) end

---@return string folder that Grin keeps its state in
function grin.getGrinDir() end

---@param folder string
function grin.setGrinDir(folder) end

---Joins any number of paths.
---@param ... string
---@return string
function grin.combine(...) end

---@generic T
---@param value T?
---@param message any?
---@param level integer?
---@return T
function grin.assert(value, message, level) end

---Raises unless the value has the type.
---@param type string
---@param value any
function grin.expect(type, value) end
