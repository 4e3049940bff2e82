local greeting = require("greeting")

print(greeting.to(... or "world"))
