return { name = "log" }
