package grin.archive;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/**
 * Decodes a zip that was saved as base64, which is the original Grin's release format. It accepts what tools and
 * editors produce: wrapped lines, any line endings, certutil's header and footer lines, and UTF-16.
 */
final class Base64Decoder {
    private final byte[] digits = new byte[32 << 10];
    private int digitCount;
    private boolean inDashedLine;

    private Base64Decoder() {}

    /** Whether these first bytes of a file are the start of an encoded zip. */
    static boolean startsZip(byte[] head) {
        Base64Decoder decoder = new Base64Decoder();
        for (int i = 0; i < head.length && decoder.digitCount < 4; i++) {
            decoder.accept(head[i] & 0xff);
        }
        String start = new String(decoder.digits, 0, decoder.digitCount, StandardCharsets.ISO_8859_1);
        return start.equals("UEsD") || start.equals("UEsF") || start.equals("UEsH");
    }

    static Bytes decode(Bytes file, EntryCollector collector) throws IOException {
        Base64Decoder decoder = new Base64Decoder();
        SpooledBytes decoded = new SpooledBytes();
        byte[] buffer = new byte[32 << 10];
        try (InputStream in = file.open()) {
            for (int count; (count = in.read(buffer)) >= 0; ) {
                decoder.acceptAll(buffer, count, decoded);
            }
            if (decoder.digitCount % 4 == 1) {
                throw collector.truncated();
            }
            decoder.flush(decoded);
        } catch (IllegalArgumentException e) {
            throw collector.damaged("it holds characters that are not base64");
        }
        return decoded;
    }

    private void acceptAll(byte[] buffer, int count, SpooledBytes decoded) {
        for (int i = 0; i < count; i++) {
            byte c = buffer[i];
            // Most digits are letters, which are quicker to take without a call.
            if (c >= 'A' && !inDashedLine) {
                digits[digitCount++] = c;
            } else {
                accept(c & 0xff);
            }
            if (digitCount == digits.length) {
                flush(decoded);
            }
        }
    }

    private void accept(int c) {
        if (c == '-' || c == '\n' || c == '\r') {
            inDashedLine = c == '-';
        } else if (!inDashedLine && c > ' ' && c != '=' && !isByteOrderMarkByte(c)) {
            digits[digitCount++] = (byte) c;
        }
    }

    private static boolean isByteOrderMarkByte(int c) {
        return c >= 0xbb && (c == 0xef || c == 0xbb || c == 0xbf || c >= 0xfe);
    }

    private void flush(SpooledBytes decoded) {
        byte[] bytes = Base64.getDecoder().decode(Arrays.copyOf(digits, digitCount));
        decoded.append(bytes, bytes.length);
        digitCount = 0;
    }
}
