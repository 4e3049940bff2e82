-- Lua as CC:Tweaked speaks it: 5.2, with parts of 5.1 and 5.3, and the globals of a booted computer.
stds.craftos = {
    read_globals = {
        "_CC_DEFAULT_SETTINGS", "_HOST", "bit", "colors", "colours", "commands", "disk", "fs", "gps", "help", "http",
        "keys", "multishell", "paintutils", "parallel", "peripheral", "pocket", "printError", "read", "rednet",
        "redstone", "rs", "settings", "shell", "sleep", "term", "textutils", "turtle", "vector", "window", "write",
        os = { other_fields = true },
    },
}
std = "max+craftos"
max_line_length = 120
exclude_files = { "target/**", "src/test/resources/released/**" }

-- Grin's own Lua. Its built-in libraries are APIs, which export by setting globals.
files["lua-api"] = { globals = { "grin" } }
files["examples/extensions"] = { globals = { "grin" } }
files["examples/mod"] = { read_globals = { "grin" } }
files["installers"] = { globals = { "grin" } }
files["src/main/resources/grin/installer-host"] = { read_globals = { "grin" } }
files["lua-api/builtin/lib"] = { allow_defined_top = true, ignore = { "131" } }
files["lua-api/types"] = { globals = { "os" }, unused_args = false }

-- The BIOS and the API files are where those globals come from: an API is the globals that its file sets.
files["rom/bios.lua"] = {
    globals = { "bit", "dofile", "loadfile", "os", "print", "printError", "read", "sleep", "write" },
}
files["rom/rom/apis"] = { allow_defined_top = true, module = true, ignore = { "131" } }
files["rom/rom/apis/io.lua"] = { globals = { "read", "type", "write" } }
files["rom/rom/apis/settings.lua"] = { globals = { "load" } }

-- What the spec runner adds to those of busted, which luacheck assumes for these files.
files["**/*_spec.lua"] = { read_globals = { "expect", "fail", "scene" } }
files["lua-api/spec"] = { read_globals = { "expect", "json" } }

-- What `grin init` writes: specs under other names, and definitions whose functions have no bodies.
files["src/main/resources/grin/author/template"] = { read_globals = { "describe", "expect", "it" } }
files["src/main/resources/grin/author/types"] = { allow_defined_top = true, ignore = { "131", "212" } }
