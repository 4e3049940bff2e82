local kit = require("/spec/kit")

local ROOT = "grin/packages/u/app/1.0"

-- In the files that these two take, contents such as "-> a.lua" make a symbolic link.
local function zip(files)
    local contents = {}
    for path, text in pairs(files) do
        contents[path] = text:gsub("^%-> ", "")
    end
    local data = kit.archive("zip", contents)
    for at in data:gmatch("()PK\1\2") do
        if files[data:sub(at + 46, at + 45 + string.unpack("<I2", data, at + 28))]:find("^%-> ") then
            data = data:sub(1, at + 39) .. "\255\161" .. data:sub(at + 42)
        end
    end
    return data
end

local function tarRecord(path, typeFlag, target, contents)
    local function header(checksum)
        return string.pack("c124c24c8c1c100c255", path, ("%011o\0%011o"):format(#contents, 0), checksum, typeFlag,
            target, "ustar\0" .. "00")
    end
    local sum = 0
    for _, value in ipairs({ header((" "):rep(8)):byte(1, -1) }) do
        sum = sum + value
    end
    return header(("%06o\0 "):format(sum)) .. contents .. ("\0"):rep(-#contents % 512)
end

local function tar(files, moreRecords)
    local records = {}
    for path, text in pairs(files) do
        local target = text:match("^%-> (.*)")
        records[#records + 1] = target and tarRecord(path, "2", target, "") or tarRecord(path, "0", "", text)
    end
    return table.concat(records) .. (moreRecords or "") .. ("\0"):rep(1024)
end

local function publish(data)
    kit.wipe()
    kit.publish("u/app", "1.0", { ["source.lua"] = "" }, { assets = { ["app.zip"] = data } })
end

local function unpacked(data, options)
    publish(data)
    kit.install("u/app", options)
    return expect(kit.files(ROOT))
end

local function refused(data, options)
    publish(data)
    return kit.refused(grin.install, "u/app", options)
end

before_each(kit.reset)

for format, pack in pairs({ zip = zip, tar = tar }) do
    describe("a link in a " .. format, function()
        it("is copied if it leads to a file, also through other links", function()
            unpacked(pack({
                ["top/README.md"] = "read",
                ["top/docs/index.md"] = "-> ../README.md",
                ["top/chain"] = "-> ./docs//index.md",
                ["top/deep/er/a"] = "a",
                ["top/folder"] = "-> deep/er",
                ["top/through"] = "-> folder/../er/a",
            })):same({
                ["README.md"] = "read", ["docs/index.md"] = "read", chain = "read", ["deep/er/a"] = "a", through = "a",
            })
        end)

        it("is left out if it leads anywhere else", function()
            unpacked(pack({
                ["top/a"] = "a",
                ["top/absolute"] = "-> /a",
                ["top/outside"] = "-> ../a",
                ["top/back"] = "-> ../top/a",
                ["top/missing"] = "-> b",
                ["top/here"] = "-> .",
                ["top/one"] = "-> two",
                ["top/two"] = "-> one",
                ["top/growing"] = "-> growing/growing",
            })):same({ a = "a" })
            refused(pack({ only = "-> nothing" })):contains("holds no files")
        end)

        it("may be the manifest, and may bring a file into the exported folder", function()
            unpacked(pack({ ["grin.json"] = "-> m.json", ["m.json"] = '{"export": "src"}', ["src/a"] = "-> ../b",
                b = "b" })):same({ ["grin.json"] = '{"export": "src"}', a = "b" })
        end)
    end)
end

describe("a tar", function()
    it("has its hard links and long targets copied", function()
        local target = ("./"):rep(60) .. "a"
        unpacked(tar({ ["top/a"] = "a" }, tarRecord("top/hard", "1", "top/a", "") .. tarRecord("top/lost", "1", "a", "")
            .. tarRecord("././@LongLink", "K", "", target .. "\0") .. tarRecord("top/gnu", "2", "cut", "")
            .. tarRecord("pax", "x", "", "135 linkpath=" .. target .. "\n") .. tarRecord("top/pax", "2", "cut", "")))
            :same({ a = "a", hard = "a", gnu = "a", pax = "a" })
    end)

    it("is refused for a device", function()
        refused(tar({ a = "a" }, tarRecord("pipe", "6", "", ""))):contains("is a device")
    end)
end)

describe("the limits", function()
    it("refuse a path that is too deep or too long, unless it is left out", function()
        local deep = zip({ a = "", [("d/"):rep(100) .. "a"] = "" })
        refused(deep):contains("limit of 100 levels")
        unpacked(deep, { ignore = { "d" } }):same({ a = "" })
        refused(zip({ a = "", [(("n"):rep(204) .. "/"):rep(5) .. "a"] = "" })):contains("limit of 1,024 bytes")
    end)

    it("allow 1,000 globs of 1,024 bytes in a list, and no more", function()
        local globs = { ("x"):rep(1024) }
        for index = 2, 1000 do
            globs[index] = "*." .. index
        end
        local data = zip({ a = "", ["a.1000"] = "" })
        unpacked(data, { ignore = globs }):same({ a = "" })
        refused(data, { ignore = { ("x"):rep(1025) } }):contains("1,024 bytes")
        globs[1001] = "a"
        for _, field in ipairs({ "include", "ignore", "keep" }) do
            refused(zip({ a = "", ["grin.json"] = textutils.serialiseJSON({ [field] = globs }) }))
                :contains('"' .. field .. '"'):contains("limit of 1,000 globs")
        end
    end)
end)
