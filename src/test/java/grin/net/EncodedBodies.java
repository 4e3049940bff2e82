package grin.net;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Lets the fuzzers decode a response's body without a server. */
public final class EncodedBodies {
    private EncodedBodies() {}

    public static byte[] decode(String contentEncoding, byte[] body, int maxBytes) throws IOException {
        Path file = Files.write(Files.createTempFile("body", null), body);
        try {
            ContentEncoding.decode(contentEncoding, "https://h.example/a.lua", file, maxBytes);
            return Files.readAllBytes(file);
        } finally {
            Files.delete(file);
        }
    }
}
