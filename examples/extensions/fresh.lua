-- A macro: `grin fresh PACKAGE PROGRAM [ARGS]` installs a package's best release, and then runs a program.
grin.registerCommand({
    name = "fresh",
    description = "Install a package, and run a program.",
    steps = { "install $1", "run $2 $@" },
})
