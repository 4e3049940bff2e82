-- Old installers run against newer Grins, and call `write` under this module's name. Never remove it. New code uses
-- the modules in the folder `util`.
return { write = require("util.disk").write }
