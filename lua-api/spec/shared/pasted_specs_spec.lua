local kit = require("/spec/kit")

local github = kit.github

local function installed(spec, options)
    kit.wipe()
    local package = kit.install(spec, options).added[1]
    return expect(kit.files("grin/packages/" .. package.id)), package
end

before_each(function()
    kit.reset()
    github.branch("k/farm", "main", { ["top.lua"] = "top", ["tools/dig.lua"] = "main", ["my tools/a/b.lua"] = "b" })
    github.branch("k/farm", "feature/x", { ["top.lua"] = "x", ["tools/dig.lua"] = "feature" })
end)

describe("a pasted address", function()
    it("of a folder installs that folder, also where the branch has a slash", function()
        installed("github.com/k/farm/tree/main/tools"):same({ ["dig.lua"] = "main" })
        expect(kit.read("grin/grin.json")):contains('"#main"'):contains('"export"')
        installed("https://github.com/k/farm/tree/main/my%20tools/a"):same({ ["b.lua"] = "b" })
        installed("https://github.com/k/farm/tree/feature/x/tools"):same({ ["dig.lua"] = "feature" })
        installed("https://github.com/k/farm/tree/feature/x"):same({ ["top.lua"] = "x", ["tools/dig.lua"] = "feature" })
    end)

    it("of a file installs that file, also where the branch has a slash", function()
        installed("https://github.com/k/farm/blob/main/tools/dig.lua#L3"):same({ ["dig.lua"] = "main" })
        installed("https://github.com/k/farm/blob/feature/x/tools/dig.lua"):same({ ["dig.lua"] = "feature" })
    end)

    it("is refused if no branch fits", function()
        kit.refused(grin.install, "github.com/k/farm/tree/gone/tools"):contains('no branch, tag or commit "gone/tools"')
    end)

    it("of a paste may be in the old form", function()
        github.paste("Ab12Cd34", "paste")
        installed("pastebin.com/raw.php?i=Ab12Cd34"):same({ ["Ab12Cd34.lua"] = "paste" })
    end)

    it("that names no file takes the package's name, if one is given", function()
        for _, path in ipairs({ "/uc?id=1", "/get.php", "/raw/abc", "/f/a1b2c3d4e5" }) do
            local url = github.serve(path:match("[^?]*"), "code") .. (path:match("%?.*") or "")
            installed(url, { name = "k/dig" }):same({ ["dig.lua"] = "code" })
        end
        installed(github.serve("/apis/button", "code"), { name = "k/dig" }):same({ button = "code" })
    end)

    it("for Git over SSH is understood on GitHub, and elsewhere shows what to type", function()
        installed("git@github.com:k/farm.git#main", { include = { "top.lua" } }):same({ ["top.lua"] = "top" })
        kit.refused(grin.install, "git@h.example:a/b.git"):contains("Write git+https://h.example/a/b.git")
    end)
end)

describe("in a manifest", function()
    it("a spec that needs a guess is refused with the form to write", function()
        kit.library("u/app", "1.0", "https://github.com/k/farm/tree/main/tools")
        kit.refused(grin.install, "u/app"):contains("a folder as the option export")
        kit.library("u/other", "1.0", "k/farm@main")
        kit.refused(grin.install, "u/other"):contains("write k/farm#main.")
    end)
end)

describe("a word after the @", function()
    it("is a branch if no tag has that name", function()
        local _, package = installed("k/farm@feature/x")
        expect(package.version):eq("feature/x")
        kit.publish("k/farm", "main", { ["released.lua"] = "" })
        installed("k/farm@main"):same({ ["released.lua"] = "" })
        kit.refused(grin.install, "k/farm@gone"):contains("no version matches gone")
    end)
end)
