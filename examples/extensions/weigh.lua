-- A command: `grin weigh SPEC` says how much of a disk a package would take, and installs nothing.
grin.registerCommand({
    name = "weigh",
    description = "Say how large a package is.",
    run = function(spec)
        local package, problem = grin.fetch(spec or error("Name a package, as in: grin weigh user/repo", 0))
        if not package then
            return nil, problem
        end
        local bytes = 0
        for _, contents in pairs(package.files) do
            bytes = bytes + #contents
        end
        print(("%s %s: %d bytes of %s"):format(package.name, package.version, bytes, grin.getConfig("quota")))
    end,
})
