return { name = "tools" }
