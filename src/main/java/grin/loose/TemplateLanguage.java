package grin.loose;

import grin.model.GrinException;
import grin.model.Text;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The language of a template block, which decides how a file's name is written into a line. Whatever the name holds, it
 * stays text: inside quotes it is escaped, and where it could be neither escaped nor quoted, it is refused.
 */
enum TemplateLanguage {
    LUA,
    /** JavaScript, and the other languages with C's comments and backslash escapes. */
    SCRIPT,
    MARKUP,
    SHELL,
    /** Any other file, such as a list of paths. Only quotes have a meaning in it. */
    PLAIN;

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\w+}");

    /** A run of letters and placeholders, which outside quotes becomes one word of code. */
    private static final Pattern WORD = Pattern.compile("(?:\\w|\\{\\w+})++");

    private static final Pattern LONG_BRACKET = Pattern.compile("\\[(=*)\\[");

    private static final Set<String> LUA_KEYWORDS = Set.of(
            ("and break do else elseif end false for function goto if in local nil not or repeat return then true until"
                            + " while")
                    .split(" "));

    /** Goes by the file's extension, and for an unknown one by the comment that the block's marker is written in. */
    static TemplateLanguage of(String fileName, String markerLine) {
        String extension = Placeholders.fileNamePart("ext", fileName).toLowerCase(Locale.ROOT);
        String comment = markerLine.replaceFirst("^[^!-~]+", "");
        return switch (extension) {
            case "lua" -> LUA;
            case "sh", "bash", "zsh" -> SHELL;
            case "txt" -> PLAIN;
            default ->
                comment.startsWith("--")
                        ? LUA
                        : comment.startsWith("<!--")
                                ? MARKUP
                                : comment.startsWith("/") ? SCRIPT : extension.isEmpty() ? SHELL : PLAIN;
        };
    }

    /** Fills in a line's placeholders, each in the way that its place in the line needs. */
    String fill(String line, UnaryOperator<String> valueOf) {
        StringBuilder out = new StringBuilder();
        // What ends the string or comment that the position is in. It is empty in code.
        String closer = "";
        for (int at = 0; at < line.length(); ) {
            Matcher word = WORD.matcher(line).region(at, line.length());
            if (word.lookingAt()) {
                String text = Placeholders.fill(word.group(), valueOf);
                if (!PLACEHOLDER.matcher(word.group()).find()) {
                    out.append(text);
                } else if (closer.isEmpty()) {
                    appendInCode(out, text, line.substring(word.end()));
                } else {
                    out.append(enclosed(text, closer, line.substring(word.end())));
                }
                at = word.end();
                continue;
            }
            int length = 1;
            if (line.charAt(at) == '\\'
                    && isQuote(closer)
                    && !WORD.matcher(line).region(at + 1, line.length()).lookingAt()) {
                length = Math.min(2, line.length() - at);
            } else if (line.charAt(at) == '\\' && isQuote(closer) && line.startsWith("{", at + 1) && this != PLAIN) {
                throw GrinException.invalid(
                        "the backslash before a placeholder in " + line + " would escape the name.");
            } else if (closer.isEmpty()) {
                closer = closerOf(line, at);
            } else if (line.startsWith(closer, at)) {
                length = closer.length();
                closer = "";
            }
            out.append(line, at, at + length);
            at += length;
        }
        return out.toString();
    }

    private static boolean isQuote(String closer) {
        return closer.equals("\"") || closer.equals("'") || closer.equals("`");
    }

    /** Returns what ends the string or comment that starts at a position, or nothing if none starts there. */
    private String closerOf(String line, int at) {
        Matcher bracket = LONG_BRACKET.matcher(line).region(line.startsWith("--", at) ? at + 2 : at, line.length());
        String character = line.substring(at, at + 1);
        if (this == LUA && bracket.lookingAt()) {
            return "]" + bracket.group(1) + "]";
        } else if (this == SCRIPT && line.startsWith("/*", at)) {
            return "*/";
        } else if (line.startsWith(this == LUA ? "--" : "//", at) && (this == LUA || this == SCRIPT)) {
            return "\n";
        }
        return isQuote(character) && this != MARKUP && (this == SCRIPT || !character.equals("`")) ? character : "";
    }

    /** Writes text that stands inside a string or a comment. */
    private String enclosed(String text, String closer, String rest) {
        if (!isQuote(closer)) {
            // A name may also end in the start of the closer, and so end a long string early.
            int end = (withoutControls(text) + rest).indexOf(closer);
            // The game's Lua rejects a long string that has another's opening inside it.
            boolean nests = closer.equals("]]") && text.contains("[[");
            if (nests || (end >= 0 && end < text.length())) {
                throw refusal(text);
            }
            return text;
        }
        if (this == SHELL) {
            return closer.equals("'")
                    ? withoutControls(text).replace("'", "'\\''")
                    : withoutControls(text).replaceAll("[\"$`\\\\]", "\\\\$0");
        }
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || (this == SCRIPT && "<$\u2028\u2029".indexOf(c) >= 0)) {
                out.append(String.format(Locale.ROOT, this == LUA ? "\\%03d" : "\\u%04x", (int) c));
            } else {
                out.append(c == '\\' || c == closer.charAt(0) ? "\\" : "").append(c);
            }
        }
        return out.toString();
    }

    /** Writes text that stands outside quotes. The rest of the line tells a table's key from other names. */
    private void appendInCode(StringBuilder out, String text, String rest) {
        switch (this) {
            case PLAIN -> out.append(withoutControls(text));
            case MARKUP ->
                withoutControls(text)
                        .chars()
                        .forEach(c -> out.append("<>&\"'".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c)));
            case SHELL -> out.append(text.matches("[\\w./+,@-]*") ? text : "'" + enclosed(text, "'", rest) + "'");
            case LUA, SCRIPT -> appendName(out, text, rest);
        }
    }

    private void appendName(StringBuilder out, String text, String rest) {
        String before = out.toString().strip();
        String quoted = "\"" + enclosed(text, "\"", rest) + "\"";
        boolean isIdentifier = text.matches("[A-Za-z_]\\w*") && !(this == LUA && LUA_KEYWORDS.contains(text));
        boolean isKey = rest.matches(this == LUA ? "(?s)\\s*=[^=].*" : "(?s)\\s*:.*")
                && ((before.isEmpty() && rest.matches("(?s).*[,;{].*"))
                        || before.endsWith("{")
                        || before.endsWith(","));
        if (isIdentifier) {
            out.append(text);
        } else if (isKey) {
            out.append(this == LUA ? "[" + quoted + "]" : quoted);
        } else if (before.matches("(?s).*[\\w\\])]\\.")) {
            out.replace(out.lastIndexOf("."), out.length(), "[" + quoted + "]");
        } else if (this == LUA ? text.matches("\\d+") && takesValue(before, rest) : text.matches("[\\w./-]*")) {
            out.append(text);
        } else {
            throw refusal(text);
        }
    }

    /** Whether a number may stand between these pieces of Lua. It cannot be declared, assigned to, indexed or called. */
    private static boolean takesValue(String before, String rest) {
        return !before.matches("(?s)(.*\\W)?(local|function)") && !rest.matches("(?s)\\s*(=[^=]|\\.[^.]|[(:\\[]).*");
    }

    private static String withoutControls(String text) {
        if (!Text.oneLine(text).equals(text)) {
            throw refusal(text);
        }
        return text;
    }

    private static GrinException refusal(String text) {
        return GrinException.invalid("the name \"" + Text.oneLine(text) + "\" would not stay text in the block's line."
                + " Put the placeholder in quotes, or rename the file.");
    }
}
