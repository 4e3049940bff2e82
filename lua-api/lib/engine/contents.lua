-- Old installers run against newer Grins, and call `checkHash` under this module's name. Never remove it. New code
-- calls `verify` of `format.hash`.
return { checkHash = require("format.hash").verify }
