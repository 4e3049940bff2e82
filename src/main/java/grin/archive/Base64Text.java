package grin.archive;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/** Base64 as tools and editors save it: wrapped, with any line ends, between certutil's dashed lines, or in UTF-16. */
final class Base64Text {
    private final byte[] digits = new byte[32 << 10];
    private int held;
    private boolean inDashedLine;

    private Base64Text() {}

    /** Whether these first bytes of a file are the start of an encoded zip. */
    static boolean startsZip(byte[] head) {
        Base64Text text = new Base64Text();
        for (int i = 0; i < head.length && text.held < 4; i++) {
            text.take(head[i] & 0xff);
        }
        String start = new String(text.digits, 0, text.held, StandardCharsets.ISO_8859_1);
        return start.equals("UEsD") || start.equals("UEsF") || start.equals("UEsH");
    }

    static Bytes decode(Bytes file, Entries entries) throws IOException {
        Base64Text text = new Base64Text();
        Spool decoded = new Spool();
        byte[] buffer = new byte[32 << 10];
        try (InputStream in = file.open()) {
            for (int count; (count = in.read(buffer)) >= 0; ) {
                for (int i = 0; i < count; i++) {
                    text.take(buffer[i] & 0xff);
                    if (text.held == text.digits.length) {
                        text.flush(decoded);
                    }
                }
            }
            if (text.held % 4 == 1) {
                throw entries.cut();
            }
            text.flush(decoded);
        } catch (IllegalArgumentException e) {
            throw entries.damaged("it holds characters that are not base64");
        }
        return decoded;
    }

    private void take(int c) {
        if (c == '-' || c == '\n' || c == '\r') {
            inDashedLine = c == '-';
        } else if (!inDashedLine && c > ' ' && c != '=' && !isOfByteOrderMark(c)) {
            digits[held++] = (byte) c;
        }
    }

    private static boolean isOfByteOrderMark(int c) {
        return c >= 0xbb && (c == 0xef || c == 0xbb || c == 0xbf || c >= 0xfe);
    }

    private void flush(Spool decoded) {
        byte[] bytes = Base64.getDecoder().decode(Arrays.copyOf(digits, held));
        decoded.append(bytes, bytes.length);
        held = 0;
    }
}
