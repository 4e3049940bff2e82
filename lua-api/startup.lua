-- Becomes startup/00-grin.lua. The journal comes first, because the change it finishes may be to Grin's own files.
-- Where Grin is running already, as under the Java core, a change may be in progress and is not ours to finish.
local journal = require("journal")

if not grin then
    journal.recover("grin/.change")
end
shell.run("/grin/bin/grin-startup.lua")
