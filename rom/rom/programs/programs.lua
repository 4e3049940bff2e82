-- Lists the programs on the shell's path.
textutils.pagedTabulate(shell.programs(... == "all"))
