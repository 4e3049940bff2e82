-- Converts any Lua value to a `cc.pretty` document, so that it can be printed in colour and wrapped to the screen.
local isName = debug.getregistry().romImport("system/lua_names").isName

local inspect = {}

local keyRank = { string = 1, number = 2 }

local function keyComesFirst(a, b)
    local rankA, rankB = keyRank[type(a)] or 3, keyRank[type(b)] or 3
    if rankA ~= rankB then return rankA < rankB end
    return rankA < 3 and a < b
end

local function functionText(value, options)
    local info = debug.getinfo(value, "Su")
    local text = tostring(value)
    if info.what == "C" then return text end
    if options.source then text = "function<" .. info.short_src .. ":" .. info.linedefined .. ">" end
    if not options.parameters then return text end
    local names = {}
    for i = 1, info.nparams do names[i] = debug.getlocal(value, i) or "?" end
    if info.isvararg then names[#names + 1] = "..." end
    return text .. "(" .. table.concat(names, ", ") .. ")"
end

local function keysBeyond(length, value)
    local found = {}
    for key in pairs(value) do
        if type(key) ~= "number" or key < 1 or key > length or key % 1 ~= 0 then found[#found + 1] = key end
    end
    table.sort(found, keyComesFirst)
    return found
end

---@param pretty table the copy of `cc.pretty` whose documents are wanted
---@param root any
---@param options { parameters?: boolean, source?: boolean } what to show of functions
---@return Doc
function inspect.describe(pretty, root, options)
    local text, concat, open = pretty.text, pretty.concat, {}
    local describe

    local function describeTable(value)
        local parts = {}
        local function add(entry)
            parts[#parts + 1] = concat(#parts > 0 and "," or "", pretty.space_line, entry)
        end

        open[value] = true
        for i = 1, #value do add(describe(value[i])) end
        for _, key in ipairs(keysBeyond(#value, value)) do
            add(concat(isName(key) and key or concat("[", describe(key), "]"), " = ", describe(value[key])))
        end
        open[value] = nil

        if #parts == 0 then return text("{}") end
        return pretty.group(concat("{", pretty.nest(2, concat(table.unpack(parts))), pretty.space_line, "}"))
    end

    function describe(value)
        local kind = type(value)
        if kind == "string" then return text((("%q"):format(value):gsub("\\\n", "\\n")), colors.red) end
        if kind == "number" then return text(tostring(value), colors.magenta) end
        if kind == "function" then return text(functionText(value, options), colors.lightGray) end
        if kind ~= "table" or open[value] then return text(tostring(value), colors.lightGray) end
        local meta = getmetatable(value)
        if type(meta) == "table" and meta.__tostring then return text(tostring(value)) end
        return describeTable(value)
    end

    return describe(root)
end

return inspect
