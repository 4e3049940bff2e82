return { name = "notes" }
