-- The one-file `grin`, for an author's installer to call.
require("layer.unpack").run(grin.get, shell, { ... })
