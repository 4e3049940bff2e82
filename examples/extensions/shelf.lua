-- A source: `shelf:NAME` installs from a web server that has NAME/versions.txt and NAME/VERSION.lua.
-- Say which server with: grin config set extensions.shelf https://HOST/FOLDER

local function download(spec, file)
    local base = grin.getConfig("extensions.shelf") or error("set extensions.shelf to the shelf's address", 0)
    local name = spec:match("^shelf:(.+)$")
    return assert(grin.download(base .. "/" .. name .. "/" .. file)), name
end

grin.registerSource({
    match = "^shelf:",
    versions = function(spec)
        local versions = {}
        for version in download(spec, "versions.txt"):gmatch("%S+") do
            versions[#versions + 1] = version
        end
        return versions
    end,
    fetch = function(spec, version)
        local code, name = download(spec, version .. ".lua")
        return { [name .. ".lua"] = code }
    end,
})
