-- Failures that a user can act on, each of a kind that code can branch on. The kinds are those of the Java core's
-- `GrinException.Kind`.
--
-- An error is always a plain string with no position, so it can be shown, joined, returned from the public API or
-- raised again as it is. Its kind is remembered here, by message: ask with `errors.is`, and never match on the words.
local errors = {}

---@alias ErrorKind string one of the constants below

---A spec, range, manifest, lock or setting cannot be read.
errors.INVALID_INPUT = "INVALID_INPUT"
---There is no such repository, release, file or installed package.
errors.NOT_FOUND = "NOT_FOUND"
---A server could not be reached or answered with an error, or the network is needed while offline.
errors.NETWORK = "NETWORK"
---GitHub's request limit is used up.
errors.RATE_LIMITED = "RATE_LIMITED"
---An archive is damaged, or is no archive.
errors.BAD_ARCHIVE = "BAD_ARCHIVE"
---A download differs from the hash that it was pinned to.
errors.HASH_MISMATCH = "HASH_MISMATCH"
---The trust rules forbid it, as they do a path that escapes its package.
errors.REFUSED = "REFUSED"
---One of the limits in the settings was passed.
errors.LIMIT = "LIMIT"
---The change does not fit on the computer's disk.
errors.NO_SPACE = "NO_SPACE"
---The change contradicts what is there: a package is still needed, or needs another host.
errors.CONFLICT = "CONFLICT"
---A hook failed.
errors.SCRIPT = "SCRIPT"
---A file could not be read or written.
errors.IO = "IO"

-- A program may fail in a loop for days, so only the latest messages are kept: between this many and twice as many.
local MESSAGES_KEPT = 1000

local recentKinds = {}
local olderKinds = {}
local recentCount = 0

---Makes an error without raising it.
---@param kind ErrorKind?
---@param format string as for `string.format`
---@return string message
function errors.new(kind, format, ...)
    if recentCount == MESSAGES_KEPT then
        olderKinds = recentKinds
        recentKinds = {}
        recentCount = 0
    end
    local message = format:format(...)
    recentKinds[message] = kind
    recentCount = recentCount + 1
    return message
end

---An INVALID_INPUT quotes the input, so it is made one line: no part of the input can pass for a line of Grin's.
---@param kind ErrorKind?
---@param format string as for `string.format`
function errors.raise(kind, format, ...)
    local message = format:format(...)
    error(errors.new(kind, "%s", kind == errors.INVALID_INPUT and message:gsub("[\t\r\n]+", " ") or message), 0)
end

---Raises again what `pcall` caught or `errors.new` made, with its words and its kind unchanged.
---@param problem any
function errors.rethrow(problem)
    error(problem, 0)
end

---@param problem any what `pcall` caught
---@return ErrorKind? kind nil for an error that Grin did not make, such as a bug or "Terminated"
function errors.kindOf(problem)
    return recentKinds[problem] or olderKinds[problem]
end

---@param problem any what `pcall` caught
---@param kind ErrorKind
---@return boolean
function errors.is(problem, kind)
    return errors.kindOf(problem) == kind
end

---Calls a function and returns its first result. If it fails, the error gets `subject` in front and keeps its kind.
---@param subject string the package or file that the work concerns
---@param work function
---@return any
function errors.about(subject, work, ...)
    local ok, result = pcall(work, ...)
    if not ok then
        errors.rethrow(errors.new(errors.kindOf(result), "%s: %s", subject, tostring(result)))
    end
    return result
end

return errors
