local kit = require("/spec/kit")

local FILES = { ["bin/a.lua"] = "print('a')", ["lib/deep/b.lua"] = kit.prose(3000) }
local ROOT = "grin/packages/u/app/1.0"

local function publish(assets)
    kit.publish("u/app", "1.0", { ["source.lua"] = "" }, { assets = assets })
end

local function unpacked(assets, options)
    kit.wipe()
    publish(assets)
    kit.install("u/app", options)
    return expect(kit.files(ROOT))
end

local function refused(name, data, options)
    publish({ [name] = data })
    return kit.refused(grin.install, "u/app", options)
end

local function zip(files)
    return kit.archive("zip", files)
end

-- A zip with some bytes of its last entry's central record replaced.
local function patched(offset, bytes)
    local data = zip(FILES)
    local at = data:match(".*()PK\1\2") + offset
    return data:sub(1, at - 1) .. bytes .. data:sub(at + #bytes)
end

before_each(kit.reset)

describe("an archive", function()
    it("may be base64 however it was wrapped", function()
        local line = kit.archive("zipBase64", FILES):gsub("%s", "")
        local wrapped = line:gsub(("."):rep(76), "%0\r\n")
        local certutil = "-----BEGIN CERTIFICATE-----\r\n" .. wrapped .. "\r\n-----END CERTIFICATE-----\r\n"
        for _, text in ipairs({ line .. "\n", wrapped, certutil, "\255\254" .. certutil:gsub(".", "%0\0") }) do
            unpacked({ ["app.zip.base64"] = text }):same(FILES)
        end
    end)

    it("may be a zip or a tar.gz, whatever its name says", function()
        unpacked({ ["app.zip"] = zip(FILES) }):same(FILES)
        unpacked({ ["app.zip"] = kit.archive("tarGz", FILES) }):same(FILES)
    end)

    it("loses a wrapper folder and litter, and may use backslashes", function()
        unpacked({ ["app.zip"] = zip({ ["app-1\\a\\b"] = "1", ["__MACOSX/x"] = "", ["app-1/.DS_Store"] = "" }) })
            :same({ ["a/b"] = "1" })
    end)

    it("keeps a top folder that is meant", function()
        unpacked({ ["app.zip"] = zip({ ["bin/a"] = "" }) }):same({ ["bin/a"] = "" })
        unpacked({ ["app.zip"] = zip({ ["ui/init.lua"] = "" }) }):same({ ["ui/init.lua"] = "" })
        unpacked({ ["app.zip.base64"] = kit.archive("zipBase64", { ["top/a"] = "" }) }):same({ ["top/a"] = "" })
    end)

    it("keeps every byte, and does not check that files are Lua", function()
        local bytes = {}
        for value = 0, 255 do
            bytes[value + 1] = string.char(value)
        end
        local files = { all = table.concat(bytes), ["other.lua"] = "@class Foo : Bar", ["old.lua"] = "\27LuaQ\0\1\4" }
        unpacked({ ["app.zip"] = zip(files) }):same(files)
        expect((kit.program("print(select(2, loadfile('" .. ROOT .. "/old.lua')))"))):contains("binary chunk")
    end)

    it("is cut down by export, include and ignore", function()
        local data = zip({ ["src/a.lua"] = "", ["src/a.md"] = "", ["src/test/t.lua"] = "", ["grin.json"] = "{}",
            x = "" })
        unpacked({ ["app.zip"] = data }, { export = "src", include = { "*.lua" }, ignore = { "test" } })
            :same({ ["a.lua"] = "", ["grin.json"] = "{}" })
        refused("app.zip", data, { include = { "lib/**" } }):contains("matches nothing"):contains("src/")
        refused("app.zip", data, { export = "lib" }):contains('no folder "lib"')
    end)

    it("is refused whole for an entry that would land outside", function()
        for _, name in ipairs({ "../x", "a/../../x", "..\\x", "/x", "C:/x", ".:./x" }) do
            refused("app.zip", zip({ fine = "", [name] = "" })):contains("would land outside")
        end
        unpacked({ ["app.zip"] = zip({ fine = "", ["../x"] = "" }) }, { include = { "fine" } }):same({ fine = "" })
    end)

    it("is refused whole for names that collide", function()
        for _, pair in ipairs({ { "a.lua", "A.lua" }, { "ab", "a?b" }, { "a", "a/b" } }) do
            refused("app.zip", zip({ [pair[1]] = "", [pair[2]] = "", other = "" })):contains("collide")
        end
    end)

    it("changes nothing when it is damaged", function()
        refused("app.zip", patched(16, "\0\0\0\0")):contains("lib/deep/b.lua"):contains("damaged")
        refused("app.zip", patched(10, "\14")):contains("compress")
        refused("app.zip", zip(FILES):sub(1, -40)):contains("cut")
        refused("app.tar.gz", kit.archive("tarGz", FILES):sub(1, -40)):contains("cut")
        refused("app.zip", "just text"):contains("is not a zip")
    end)

    it("has to match GitHub's digest and the user's hash", function()
        local data, wrong = zip(FILES), ("0"):rep(64)
        local right = kit.github.sha256(nil, data)
        refused("app.zip", data, { sha256 = wrong }):contains(wrong):contains(right)
        kit.publish("u/app", "1.0", nil, { assets = { ["app.zip"] = data }, digest = "sha256:" .. wrong })
        kit.refused(grin.install, "u/app"):contains(wrong):contains(right)
    end)
end)

describe("the asset", function()
    it("is the .zip.base64, else the archive of that name, else the only .lua, else the source", function()
        local other = zip({ other = "" })
        unpacked({ ["sums.txt"] = "1", ["docs.zip"] = other, ["x.zip.base64"] = kit.archive("zipBase64", FILES) })
            :same(FILES)
        unpacked({ ["a.zip"] = other, ["app-docs.zip"] = other, ["App.zip"] = zip(FILES) }):same(FILES)
        unpacked({ ["sums.txt"] = "1", ["run.lua"] = "x = 1" }):same({ ["run.lua"] = "x = 1" })
        unpacked({}):same({ ["source.lua"] = "" })
    end)

    it("has to be chosen when several fit", function()
        local assets = { ["one.zip"] = zip({ one = "" }), ["two.zip"] = zip({ two = "" }) }
        publish(assets)
        kit.refused(grin.install, "u/app"):contains("one.zip, two.zip"):contains("--asset")
        unpacked(assets, { asset = "t*" }):same({ two = "" })
    end)
end)

describe("grin.json", function()
    it("may be as an editor saved it", function()
        local text = '{\r\n  // needs\r\n  "dependencies": {"u/lib": 1.10,}, /* done */\r\n}'
        kit.publish("u/lib", "1.1 1.10")
        for _, saved in ipairs({ "\239\187\191" .. text, "\255\254" .. text:gsub(".", "%0\0"),
            (text:gsub(".", "\0%0")) }) do
            kit.wipe()
            kit.publish("u/app", "1.0", { ["grin.json"] = saved })
            kit.install("u/app")
            expect(kit.installed()):eq("u/app/1.0 u/lib/1.10")
        end
    end)

    it("is named with line and column when it is broken", function()
        kit.publish("u/app", "1.0", { ["grin.json"] = '{\n  "bin": oops\n}' })
        kit.refused(grin.install, "u/app"):matches("grin.json%D+2%D+10")
    end)

    it("is refused when it nests too deeply, has a wrong type, or names a path", function()
        for text, reason in pairs({
            ['{"x": ' .. ("["):rep(100) .. ("]"):rep(100) .. "}"] = "jsonDepth",
            ['{"startup": []}'] = '"startup" must be text',
            ['{"dependencies": ["/disk/x"]}'] = "only a local folder",
        }) do
            kit.publish("u/app", "1.0", { ["grin.json"] = text })
            kit.refused(grin.install, "u/app"):contains(reason)
        end
    end)
end)
