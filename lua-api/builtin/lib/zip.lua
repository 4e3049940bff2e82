-- The `zip` library of Team-CC-Corp/Grin. Its code is one of Grin's modules, since those are stored compressed.
local library = grin._load("format.zip_library")

adler32 = library.adler32
inflate = library.inflate
gunzip = library.gunzip
inflate_zlib = library.inflate_zlib
open = library.open
