package grin.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Decodes text files in the encodings that editors use, converts names to and from the byte strings that a computer
 * sees, and formats text for messages. Nothing here depends on the host's locale.
 */
@API(status = API.Status.INTERNAL)
public final class Text {
    private Text() {}

    /**
     * Reads a file that a person saved: UTF-8, or UTF-16 in either order, with or without a byte-order mark. Bytes that
     * are none of these are taken as Windows-1252.
     */
    public static String decode(byte[] bytes) {
        Charset utf16 = utf16Charset(bytes);
        String text = utf16 == null ? decodeUtf8OrWindows1252(bytes) : new String(bytes, utf16);
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\uFEFF') {
            start++;
        }
        return text.substring(start);
    }

    /** Whether {@link #decode} has to guess a code page, and so may get letters outside ASCII wrong. */
    public static boolean isGuessed(byte[] bytes) {
        return utf16Charset(bytes) == null && !Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
    }

    /** Returns the warning for a file whose encoding had to be guessed. */
    public static String notUtf8(Object file) {
        return file + " is not UTF-8, so its accents may be misread. Save it as UTF-8.";
    }

    /**
     * Decodes a file that will be written back. It fails instead of guessing, as a wrong guess would corrupt the file.
     */
    public static String decodeToEdit(byte[] bytes, Object file) {
        if (isGuessed(bytes)) {
            throw GrinException.invalid(
                    file + " is not UTF-8, so changing it could spoil its accents. Save it as UTF-8.");
        }
        return decode(bytes);
    }

    private static @Nullable Charset utf16Charset(byte[] bytes) {
        if (bytes.length < 2) {
            return null;
        }
        int first = bytes[0] & 0xFF;
        int second = bytes[1] & 0xFF;
        if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
            return UTF_16LE;
        }
        return (first == 0xFE && second == 0xFF) || (first == 0 && second != 0) ? UTF_16BE : null;
    }

    /** Decodes UTF-8, and reads only the invalid bytes as Windows-1252, since two editors may have saved the file. */
    private static String decodeUtf8OrWindows1252(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
        }
        return out.flip().toString();
    }

    /**
     * Converts text to a byte string, which has one character for each byte of its UTF-8 form, as names on a computer
     * do.
     */
    public static String asBytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    /** The reverse of {@link #asBytes}. */
    public static String fromBytes(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    /** Replaces control characters other than line feeds and tabs, so that untrusted text cannot control a terminal. */
    public static String printable(String text) {
        char[] shown = text.toCharArray();
        for (int i = 0; i < shown.length; i++) {
            if (isControl(shown[i]) && shown[i] != '\n' && shown[i] != '\t') {
                shown[i] = '?';
            }
        }
        return new String(shown);
    }

    /** Unicode's line separators, and its marks that reverse the direction of text, count as control characters too. */
    private static boolean isControl(char c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }

    /** Makes text {@link #printable} and joins its lines with spaces, so that it cannot pass for a line of Grin's own. */
    public static String oneLine(String text) {
        boolean hasBreak = text.indexOf('\n') >= 0 || text.indexOf('\r') >= 0 || text.indexOf('\t') >= 0;
        return printable(hasBreak ? text.replaceAll("[\t\r\n]+", " ") : text);
    }

    /** The pieces between the separators, trimmed, without the empty ones. */
    public static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>();
        for (int start = 0; start <= text.length(); ) {
            int end = text.indexOf(separator, start);
            end = end < 0 ? text.length() : end;
            String piece = text.substring(start, end).strip();
            if (!piece.isEmpty()) {
                pieces.add(piece);
            }
            start = end + 1;
        }
        return pieces;
    }

    /** A count with its noun: "1 file", "1,200 files". */
    public static String count(long number, String noun) {
        StringBuilder digits = new StringBuilder(Long.toString(number));
        for (int at = digits.length() - 3; at > (number < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits + " " + noun + (number == 1 ? "" : "s");
    }

    /** The word that was most likely meant, or null if none is close. */
    public static @Nullable String nearest(String typed, List<String> words) {
        String nearest = null;
        int least = Math.max(2, typed.length() / 3) + 1;
        for (String word : words) {
            int distance = editDistance(typed.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
            if (distance < least) {
                nearest = word;
                least = distance;
            }
        }
        return nearest;
    }

    private static int editDistance(String from, String to) {
        int[] row = new int[to.length() + 1];
        Arrays.setAll(row, i -> i);
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.length(); j++) {
                int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }

    /** Joins up to {@code max} items with commas and counts the rest, as in "a, b and 3 more". */
    public static String joinAtMost(List<?> items, int max) {
        StringBuilder text = new StringBuilder();
        for (Object item : items.subList(0, Math.min(max, items.size()))) {
            text.append(text.isEmpty() ? "" : ", ").append(item);
        }
        return items.size() > max ? text + " and " + (items.size() - max) + " more" : text.toString();
    }

    /** The earlier name of {@link #joinAtMost}. */
    public static String some(List<?> items, int max) {
        return joinAtMost(items, max);
    }
}
