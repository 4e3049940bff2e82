package grin.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.model.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apiguardian.api.API;

/**
 * The format of a downloaded file, detected from its first bytes and not from its name. Empty files and HTML pages are
 * told apart from other files, because they usually mean that a download went wrong.
 */
@API(status = API.Status.INTERNAL)
public enum Format {
    ZIP,
    TAR,
    TAR_GZ,
    ZIP_BASE64,
    EMPTY,
    HTML,
    OTHER;

    private static final int TAR_HEADER = 512;
    private static final List<String> EXTENSIONS = List.of(".zip.base64", ".zip", ".tar.gz", ".tgz", ".tar");

    public static Format of(Bytes file) throws IOException {
        byte[] head = file.read(0, TAR_HEADER);
        String start = new String(head, ISO_8859_1);
        if (head.length == 0) {
            return EMPTY;
        }
        if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6") || start.startsWith("PK\7\b")) {
            return ZIP;
        }
        if (start.startsWith("\037\213")) {
            return holdsTar(file) ? TAR_GZ : OTHER;
        }
        if (isTarHeader(head)) {
            return TAR;
        }
        if (Base64Decoder.startsZip(head)) {
            return ZIP_BASE64;
        }
        return isHtml(head) ? HTML : OTHER;
    }

    public boolean isArchive() {
        return this != EMPTY && this != HTML && this != OTHER;
    }

    /** Whether a file's name ends in the extension of an archive that Grin can read. */
    public static boolean hasArchiveExtension(String name) {
        return !archiveExtension(name).isEmpty();
    }

    /** The earlier name of {@link #hasArchiveExtension}. */
    public static boolean namesArchive(String name) {
        return hasArchiveExtension(name);
    }

    /** A file's name without its extension, where {@code .tar.gz} and {@code .zip.base64} count as one. */
    public static String stem(String name) {
        int end = hasArchiveExtension(name)
                ? name.length() - archiveExtension(name).length()
                : name.lastIndexOf('.');
        return end > 0 ? name.substring(0, end) : name;
    }

    private static String archiveExtension(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        for (String extension : EXTENSIONS) {
            if (lower.endsWith(extension)) {
                return extension;
            }
        }
        return "";
    }

    /**
     * Whether a gzip file holds a tar, since Minecraft's data files are gzipped too. One that is too damaged to tell
     * counts as a tar, so that the tar reader reports the damage.
     */
    private static boolean holdsTar(Bytes file) throws IOException {
        try (InputStream raw = file.open();
                InputStream in = new GZIPInputStream(raw)) {
            return isTarHeader(in.readNBytes(TAR_HEADER));
        } catch (ZipException | EOFException e) {
            return true;
        }
    }

    private static boolean isTarHeader(byte[] head) {
        if (head.length < TAR_HEADER) {
            return false;
        }
        int sum = 0;
        for (int i = 0; i < TAR_HEADER; i++) {
            sum += i >= 148 && i < 156 ? ' ' : head[i] & 0xff;
        }
        String written = new String(head, 148, 8, ISO_8859_1).trim();
        String octal = Integer.toOctalString(sum);
        return written.equals("0".repeat(Math.max(written.length() - octal.length(), 0)) + octal);
    }

    private static boolean isHtml(byte[] head) {
        String text = Text.decode(head).stripLeading().toLowerCase(Locale.ROOT);
        return text.startsWith("<")
                && (text.contains("<!doctype html")
                        || text.contains("<html")
                        || text.startsWith("<head")
                        || text.startsWith("<body"));
    }
}
