-- `grin.get`: unpacks one package into a folder of the caller's choice, as the `grin` program does. It takes no
-- dependencies, runs no hooks, and leaves what is installed and Grin's records as they are.
local ambiguousSpecs = require("engine.ambiguous_specs")
local choiceNotes = require("resolve.choice_notes")
local errors = require("errors")
local folderWriter = require("store.folder_writer")
local lists = require("util.lists")
local packageLookup = require("engine.package_lookup")
local requirementParser = require("model.requirement_parser")

local get = {}

local function fetchInto(job, release, requirement, folder)
    local files = job.sources.fetch(release, release.download(requirement), requirement).files
    if not job.options.dryRun then
        folderWriter.write(files, "/" .. fs.combine(folder, ""), job.progress)
    end
    return files
end

---@param job Job
---@param text string a spec
---@param folder string
---@return {name: string, version: string, files: string[]}
function get.run(job, text, folder)
    local written = ambiguousSpecs.settle(job, requirementParser.parse(job.options, text))
    local requirement = packageLookup.expand(job.sources, written)
    local release = packageLookup.bestRelease(job, requirement)
    choiceNotes.addForOne(job, requirement, release)
    local files = errors.about(requirement.from, fetchInto, job, release, requirement, folder)
    local paths = lists.map(files, function(file)
        return file.path
    end)
    return { name = release.name, version = release.version, files = paths }
end

return get
