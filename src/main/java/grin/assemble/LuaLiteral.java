package grin.assemble;

import java.nio.charset.StandardCharsets;
import org.apiguardian.api.API;

/** Writes bytes as a Lua string literal that is printable ASCII on one line, so that pastes and CRLF cannot hurt it. */
@API(status = API.Status.INTERNAL)
public final class LuaLiteral {
    private LuaLiteral() {}

    /** The literal for a text's UTF-8 bytes. */
    public static String of(String text) {
        return of(text.getBytes(StandardCharsets.UTF_8));
    }

    /** The literal for these bytes, valid in Lua 5.1 and later. */
    public static String of(byte[] bytes) {
        int doubleQuoteSurplus = 0;
        for (byte b : bytes) {
            doubleQuoteSurplus += (b == '"' ? 1 : 0) - (b == '\'' ? 1 : 0);
        }
        char quote = doubleQuoteSurplus > 0 ? '\'' : '"';
        StringBuilder out = new StringBuilder().append(quote);
        for (int i = 0; i < bytes.length; i++) {
            int c = bytes[i] & 0xff;
            if (c == quote || c == '\\') {
                out.append('\\').append((char) c);
            } else if (c == '\n') {
                out.append("\\n");
            } else if (c >= ' ' && c <= '~') {
                out.append((char) c);
            } else {
                String digits = Integer.toString(c);
                boolean digitFollows = i + 1 < bytes.length && bytes[i + 1] >= '0' && bytes[i + 1] <= '9';
                out.append('\\')
                        .append("0".repeat(digitFollows ? 3 - digits.length() : 0))
                        .append(digits);
            }
        }
        return out.append(quote).toString();
    }
}
