package grin.loose;

import grin.archive.Tree;
import grin.model.Sha256;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Compares text files without regard to their line endings. Git may check a file out with CRLF where Grin wrote LF, or
 * the other way round, and that is not an edit. A file with a zero byte is binary, as it is for Git.
 */
final class LineEndings {
    /** A larger file is not read into memory, and counts as binary. */
    private static final long MAX_TEXT_BYTES = 16 << 20;

    private LineEndings() {}

    /** Whether a file on the host has the text of a fetched file. */
    static boolean hasSameText(Path file, Tree.File fetched) throws IOException {
        String text = textOf(file);
        return text != null && fetched.size() <= MAX_TEXT_BYTES && text.equals(withLineFeeds(fetched.read()));
    }

    /** Whether a file would have this hash if all its lines ended in LF, or all in CRLF. */
    static boolean hasHashWithOtherEndings(Path file, @Nullable String sha256) throws IOException {
        String text = textOf(file);
        return text != null
                && (hashOf(text).equals(sha256)
                        || hashOf(text.replace("\n", "\r\n")).equals(sha256));
    }

    private static @Nullable String textOf(Path file) throws IOException {
        String text = Files.size(file) > MAX_TEXT_BYTES ? null : withLineFeeds(Files.readAllBytes(file));
        return text == null || text.indexOf(0) >= 0 ? null : text;
    }

    private static String withLineFeeds(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1).replace("\r\n", "\n");
    }

    private static String hashOf(String text) {
        return Sha256.of(text.getBytes(StandardCharsets.ISO_8859_1));
    }
}
