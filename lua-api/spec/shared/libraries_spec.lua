local kit = require("/spec/kit")

local function library(name)
    return grin.getPackageAPI("Team-CC-Corp/Grin", name)
end

describe("the built-in package", function()
    it("answers to its old name and to any version", function()
        expect(grin.getPackageAPI("ElvishJerricco/Grin/1.2.4", "json")):eq(json)
        expect(grin.require("Team-CC-Corp/Grin", "argparse")):eq(library("argparse"))
        expect(fs.exists(grin.resolveInPackage("Team-CC-Corp/Grin", "grin"))):eq(true)
    end)
end)

describe("json", function()
    it("encodes, plainly or with tabs", function()
        expect(json.encode({ b = { 1, 2.5, false }, a = 'x\n"\1', c = {} }))
            :eq('{"a":"x\\n\\"\\u0001","b":[1,2.5,false],"c":[]}')
        expect(json.encodePretty({ a = { 1 } })):eq('{\n\t"a": [\n\t\t1\n\t]\n}')
        local loop = {}
        loop[1] = loop
        expect.error(json.encode, loop):contains("holds itself")
    end)

    it("decodes escapes, and leaves holes for null", function()
        expect(json.decode(' {"a": [1, null, -2e1], "b": "\\u00e9\\ud83d\\ude00\\/"}'))
            :same({ a = { 1, nil, -20 }, b = "\195\169\240\159\152\128/" })
        expect(json.decode("<html>")):eq(nil)
        expect.error(json.decode, "[1, 2"):contains("line 1, column 6")
    end)

    it("parses a piece at a time", function()
        expect({ json.parseNumber("12, 13") }):same({ 12, "13" })
        expect({ json.parseMember('"k": [true], "next"') }):same({ "k", { true }, '"next"' })
        expect({ json.parseMember("}") }):same({})
        expect(json.removeWhite(" ,:\n x ")):eq("x ")
    end)
end)

describe("argparse", function()
    local function parser()
        local made = library("argparse").new()
        made:parameter("name"):shortcut("n")
        made:parameter("tag"):multi()
        made:switch("all"):shortcut("a")
        made:argument("first")
        made:usage("try again")
        return made
    end

    it("fills in a table of defaults", function()
        local made = parser()
        made:argument("rest"):count("*")
        expect(made:parse({ kept = 1 }, "-n", "x", "-tag", "1", "one", "-a", "-tag", "2", "two", "-a"))
            :same({ kept = 1, name = "x", tag = { "1", "2" }, all = true, first = "one", rest = { "two", "-a" } })
    end)

    it("prints the usage for a word too many", function()
        local made = parser()
        expect({ kit.screen(51, 5, made.parse, made, {}, "one", "two") })
            :same({ "Unknown argument: two\ntry again", false })
    end)
end)

describe("base64 and zip", function()
    it("open a release as a file system", function()
        local bytes, at = library("base64").decode(kit.archive("zipBase64", { ["a/b.txt"] = "one\ntwo", c = "\255" })),
            0
        local archive = library("zip").open({
            read = function()
                at = at + 1
                return bytes[at]
            end,
        })
        expect({ archive.list(""), archive.list("a"), archive.isDir("a"), archive.exists("x") })
            :same({ { "a", "c" }, { "b.txt" }, true, false })
        local text = archive.open("a/b.txt", "r")
        expect({ text.readLine(), text.readAll(), text.readLine() }):same({ "one", "two" })
        expect(archive.open("c", "rb").read()):eq(255)
    end)

    it("inflate raw, zlib and gzip streams a byte at a time", function()
        local function result(name, input)
            local bytes = {}
            library("zip")[name]({
                input = input,
                output = function(byte)
                    bytes[#bytes + 1] = string.char(byte)
                end,
            })
            return table.concat(bytes)
        end
        expect(result("inflate", "\203\200\4\0")):eq("hi")
        expect(result("inflate_zlib", "\120\156\203\200\4\0\1\59\0\210")):eq("hi")
        expect.error(result, "inflate_zlib", "\120\156\203\200\4\0\1\59\0\211"):contains("checksum")
        expect(result("gunzip", kit.archive("tarGz", { name = "hi" }))):matches("^name.*hi")
    end)
end)
