package grin.net;

import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/**
 * Undoes the compression that some servers apply to a download although Grin asked for none. A gzip archive that the
 * server merely labelled as encoded is left as it is, because its hash is that of the compressed file.
 */
final class ContentEncoding {
    private static final int TAR_MAGIC_OFFSET = 257;
    private static final int HEAD_BYTES = 512;

    private ContentEncoding() {}

    /**
     * Replaces a saved response body by the file that it encodes.
     *
     * @param header the response's Content-Encoding, which lists the encodings in the order in which they were applied
     * @param url the address that was asked for
     * @param maxBytes the limit on the decoded size
     */
    static void decode(String header, String url, Path file, long maxBytes) throws IOException {
        List<String> encodings = Text.split(header.toLowerCase(Locale.ROOT), ',');
        for (int i = encodings.size() - 1; i >= 0; i--) {
            String encoding = encodings.get(i);
            try {
                if (List.of("br", "zstd", "compress").contains(encoding)) {
                    throw new ZipException("Grin cannot decode that");
                } else if (encoding.equals("deflate") || (encoding.endsWith("gzip") && isGzipLayer(url, file))) {
                    inflateInPlace(encoding, url, file, maxBytes);
                }
            } catch (ZipException | EOFException e) {
                throw new GrinException(
                        GrinException.Kind.NETWORK,
                        Urls.shown(url) + " was sent with the encoding " + encoding + ", unasked, and cannot be read ("
                                + e.getMessage() + "). Tell the server's owner.",
                        e);
            }
        }
    }

    /** Whether the gzip is the server's own layer. It is not if the file is plain, or is meant to be a gzip file. */
    private static boolean isGzipLayer(String url, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            if (!isGzip(in.readNBytes(2))) {
                return false;
            }
        }
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(raw)) {
            byte[] head = in.readNBytes(HEAD_BYTES);
            boolean isTar = new String(head, StandardCharsets.ISO_8859_1).startsWith("ustar", TAR_MAGIC_OFFSET);
            return isGzip(head) || !(isTar || Urls.fileName(url).matches("(?i).*\\.t?gz"));
        }
    }

    private static boolean isGzip(byte[] head) {
        return head.length >= 2 && head[0] == 0x1F && head[1] == (byte) 0x8B;
    }

    private static void inflateInPlace(String encoding, String url, Path file, long maxBytes) throws IOException {
        Path decoded = Files.createTempFile(file.toAbsolutePath().resolveSibling(""), "decoded", "");
        try {
            try (InputStream raw = Files.newInputStream(file);
                    InputStream in =
                            encoding.equals("deflate") ? new InflaterInputStream(raw) : new GZIPInputStream(raw);
                    OutputStream out = Files.newOutputStream(decoded)) {
                byte[] buffer = new byte[8192];
                long size = 0;
                for (int count; (count = in.read(buffer)) >= 0; ) {
                    size += count;
                    if (size > maxBytes) {
                        throw Limits.exceeded(
                                Urls.shown(url) + ": it is larger than " + Text.count(maxBytes, "byte"),
                                "downloadBytes");
                    }
                    out.write(buffer, 0, count);
                }
            }
            Files.move(decoded, file, StandardCopyOption.REPLACE_EXISTING);
        } finally {
            Files.deleteIfExists(decoded);
        }
    }
}
