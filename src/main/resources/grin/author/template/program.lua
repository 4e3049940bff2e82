local library = require("@MODULE@")

print(library.greeting(...))
