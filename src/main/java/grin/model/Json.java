package grin.model;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import com.eclipsesource.json.ParseException;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Reads JSON as people write it, with comments and trailing commas, and writes it in one stable, readable form. Reading
 * is bounded in depth and in memory, and a syntax error gives its line and column.
 */
@API(status = API.Status.INTERNAL)
public final class Json {
    /** The most values in one file. Each can take 170 bytes of memory once parsed, however short its text is. */
    private static final long MAX_VALUES = Runtime.getRuntime().maxMemory() / 400;

    private Json() {}

    /**
     * Parses a file in any encoding that {@link Text#decode} knows, allowing comments and trailing commas. An empty
     * file is an empty object.
     *
     * @param file what errors call it
     */
    public static JsonValue parse(byte[] bytes, String file, Limits limits) {
        String text = toStrictJson(Text.decode(bytes), file, limits.jsonDepth());
        try {
            boolean empty = text.isBlank() && text.trim().isEmpty();
            return empty ? new JsonObject() : com.eclipsesource.json.Json.parse(text);
        } catch (ParseException e) {
            String problem = String.valueOf(e.getMessage());
            throw GrinException.invalid(file + ", line " + e.getLocation().line + ", column " + e.getLocation().column
                    + ": this is not JSON. " + problem.substring(0, problem.lastIndexOf(" at "))
                    + hint(bytes, text, e.getLocation().offset) + ".");
        }
    }

    private static String hint(byte[] bytes, String text, int offset) {
        char found = offset < text.length() ? text.charAt(offset) : ' ';
        if (found == '`') {
            return "; take out the lines with ``` round it";
        }
        if (text.startsWith("\\", offset - 1)) {
            return Text.isGuessed(bytes) ? "; save the file as UTF-8" : "; write a backslash twice, or use /";
        }
        return "'\u2018\u2019\u201C\u201D".indexOf(found) >= 0 ? "; JSON takes only straight double quotes" : "";
    }

    /**
     * Replaces comments and trailing commas by spaces, so that positions in errors stay right, and checks the limits.
     */
    static String toStrictJson(String text, String file, int maxDepth) {
        char[] chars = text.toCharArray();
        int depth = 0;
        int comma = -1;
        char previous = ' ';
        long values = 0;
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            if (text.startsWith("//", i) || text.startsWith("/*", i)) {
                i = blankComment(text, chars, i) - 1;
            } else if (c == '\r' && !text.startsWith("\n", i + 1)) {
                chars[i] = '\n';
            } else if (c == '\u00A0' || (c < ' ' && "\0\t\n\r".indexOf(c) < 0)) {
                chars[i] = ' ';
            } else if (c > ' ') {
                if (c == '"') {
                    i = endOfString(chars, i);
                } else if ((c == '{' || c == '[') && ++depth > maxDepth) {
                    throw Limits.exceeded(file + " is nested more than " + maxDepth + " levels deep", "jsonDepth");
                } else if (c == '}' || c == ']') {
                    depth--;
                    if (comma >= 0) {
                        chars[comma] = ' ';
                    }
                }
                comma = c == ',' && previous != '{' && previous != '[' ? i : -1;
                previous = c;
                if ((c == ',' || c == '{' || c == '[') && ++values > MAX_VALUES) {
                    throw new GrinException(
                            GrinException.Kind.LIMIT,
                            file + " has more than " + Text.count(MAX_VALUES, "value")
                                    + ", the limit for JSON that is held in memory. Give Java more with -Xmx.");
                }
            }
        }
        return new String(chars);
    }

    private static int endOfString(char[] chars, int quote) {
        int at = quote + 1;
        while (at < chars.length && chars[at] != '"') {
            at += chars[at] == '\\' ? 2 : 1;
        }
        return at;
    }

    /** Returns the index after the comment. A block comment that never ends is left for the parser to report. */
    private static int blankComment(String text, char[] chars, int start) {
        int end = start;
        if (chars[start + 1] == '/') {
            while (end < chars.length && chars[end] != '\n' && chars[end] != '\r') {
                end++;
            }
        } else if (text.indexOf("*/", start + 2) < 0) {
            return chars.length;
        } else {
            end = text.indexOf("*/", start + 2) + 2;
        }
        for (int i = start; i < end; i++) {
            chars[i] = chars[i] == '\n' ? '\n' : ' ';
        }
        return end;
    }

    public static JsonArray array(List<String> strings) {
        JsonArray array = new JsonArray();
        for (String string : strings) {
            array.add(string);
        }
        return array;
    }

    /**
     * Formats JSON with one member on each line and a list of plain values on a single line, ending with a line feed.
     */
    public static String write(JsonValue value) {
        StringBuilder out = new StringBuilder();
        write(value, "\n", false, out);
        return out.append('\n').toString();
    }

    private static void write(JsonValue value, String newline, boolean inline, StringBuilder out) {
        if (!value.isObject() && !value.isArray()) {
            out.append(value);
            return;
        }
        List<String> names = value.isObject() ? value.asObject().names() : List.of();
        List<JsonValue> items = value.isArray() ? value.asArray().values() : values(value.asObject());
        boolean oneLine =
                inline || items.isEmpty() || (value.isArray() && !items.get(0).isObject());
        String inner = newline + "  ";
        out.append(value.isObject() ? '{' : '[');
        for (int i = 0; i < items.size(); i++) {
            out.append(i == 0 ? "" : oneLine ? ", " : ",").append(oneLine ? "" : inner);
            if (value.isObject()) {
                out.append(com.eclipsesource.json.Json.value(names.get(i))).append(": ");
            }
            write(items.get(i), inner, oneLine || value.isArray(), out);
        }
        out.append(oneLine ? "" : newline).append(value.isObject() ? '}' : ']');
    }

    private static List<JsonValue> values(JsonObject object) {
        JsonArray values = new JsonArray();
        for (JsonObject.Member member : object) {
            values.add(member.getValue());
        }
        return values.values();
    }
}
