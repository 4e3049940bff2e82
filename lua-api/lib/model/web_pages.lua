-- Knows the web pages that people paste in place of a spec, and the spec that each stands for. The address of a raw
-- file, a release's asset or an archive is not among them: it is downloaded as it is.
local lists = require("util.lists")
local strings = require("util.strings")

local webPages = {}

local REPOSITORY = "^github%.com/([^/]+/[^/]+)"
local SHORTEST_ID = 10

-- The first that matches is used. One without a spec is a download.
local PAGES = {
    { page = REPOSITORY .. "$", spec = "github:%1" },
    { page = REPOSITORY .. "/zipball$" },
    { page = REPOSITORY .. "/tarball$" },
    { page = REPOSITORY .. "/%l+$", spec = "github:%1" },
    { page = REPOSITORY .. "/releases/latest$", spec = "github:%1" },
    { page = REPOSITORY .. "/wiki/.+", spec = "github:%1" },
    { page = REPOSITORY .. "/issues/.+", spec = "github:%1" },
    { page = REPOSITORY .. "/releases/tag/(.+)", spec = "github:%1/%2" },
    { page = REPOSITORY .. "/releases/([^/]+)$", spec = "github:%1/%2" },
    { page = REPOSITORY .. "/tree/(.+)", spec = "github:%1#%2" },
    { page = REPOSITORY .. "/commits?/(.+)", spec = "github:%1#%2" },
    { page = REPOSITORY .. "/blob/([^/]+)/(.+)", spec = "github:%1#%2:%3" },
    { page = REPOSITORY .. "/blame/([^/]+)/(.+)", spec = "github:%1#%2:%3" },
    { page = "^gist%.github%.com/[^/]+/([^/]+)/revisions$", spec = "gist:%1" },
    { page = "^gist%.github%.com/([^/.]+)%.?%l*$", spec = "gist:%1" },
    { page = "^gist%.github%.com/[^/]+/([^/.]+)%.?%l*$", spec = "gist:%1" },
    { page = "^pastebin%.com/([^/]+)$", spec = "pastebin:%1" },
    { page = "^pastebin%.com/[%l_][%l_]+/([^/]+)$", spec = "pastebin:%1" },
    { page = "^(gitlab%.com/.+/%-)/blob/(.+)", spec = "https://%1/raw/%2" },
    { page = "^gitlab%.com/([^/]+/[^/]+)/%-/tree/([^/]+)$", spec = "gitlab:%1#%2" },
    { page = "^gitlab%.com/([^/]+/[^/]+)%.git$", spec = "gitlab:%1" },
    { page = "^gitlab%.com/([^/]+/[^/]+)$", spec = "gitlab:%1" },
    { page = "^codeberg%.org/([^/]+/[^/]+)/src/%l+/([^/]+)$", spec = "codeberg:%1#%2" },
    { page = "^(codeberg%.org/[^/]+/[^/]+)/src/(.+)", spec = "https://%1/raw/%2" },
    { page = "^codeberg%.org/([^/]+/[^/]+)%.git$", spec = "codeberg:%1" },
    { page = "^codeberg%.org/([^/]+/[^/]+)$", spec = "codeberg:%1" },
}

---@param host string
---@param path string
---@param url string the whole address
---@return string? spec the text of the spec that it stands for; nil if it is a download
function webPages.specOf(host, path, url)
    local page = host:lower():gsub("^www%.", "") .. path .. "/"
    page = page:gsub(" */[ /]*", "/"):sub(1, -2)
    if page:find("^github%.com/") then
        page = strings.percentDecode(page)
    end
    local paste = page:find("^pastebin%.com/[%l_]+%.php$") and url:match("[?&]i=(%w+)")
    if paste then
        return "pastebin:" .. paste
    end
    for _, form in ipairs(PAGES) do
        if page:find(form.page) then
            return form.spec and (page:gsub(form.page, form.spec))
        end
    end
    return page:find("/.*%.git$") and not url:find("%?") and "git+" .. url or nil
end

---Whether the last part of an address is no file's name, but a host, a server's script, a verb, a number or an id.
---@param url string
---@param lastPart string
---@return boolean
function webPages.namesNoFile(url, lastPart)
    local isOnlyAHost = url:match("^[^?#]*"):find("^[^/]*//[^/]*/*$")
    local isChosenByTheRest = url:find("%?") or url:sub(-#lastPart - 5) == "/raw/" .. lastPart
    local isId = lastPart:find("^%d+$") or (#lastPart >= SHORTEST_ID and lastPart:find("^%a*%d%w*$"))
    return (isOnlyAHost or isId or (isChosenByTheRest and not lastPart:find("%."))) and true
        or lists.contains({ "raw", "download", "dl", "content" }, lastPart)
        or lists.contains({ "php", "asp", "aspx", "cgi" }, lastPart:match("%.(%l+)$"))
end

return webPages
