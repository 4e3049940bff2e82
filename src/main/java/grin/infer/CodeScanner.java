package grin.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Lua as text, without parsing it. It finds the strings and comments, so it works as well on minified code and on
 * code with syntax errors, and takes time in proportion to the text's length.
 */
final class CodeScanner {
    private static final int LONGEST_LITERAL = 200;

    /** How many characters before a literal are looked at to tell what it is for. */
    private static final int CONTEXT = 60;

    /** A string or a comment, from its first character to just past its last. */
    private interface SpanVisitor {
        void visit(int start, int end, boolean isQuoted);
    }

    private CodeScanner() {}

    /**
     * The literals that could be paths, in order. Of several that are alike, only the first is kept. A string that is
     * joined to a variable also counts with the string that the variable was last given in front.
     */
    static List<Literal> literals(String source) {
        List<Literal> literals = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        Map<String, String> variables = new HashMap<>();
        Consumer<Literal> add = literal -> {
            if (seen.add(literal.text() + "\n" + literal.use() + literal.isPrefix() + literal.namesFolder())) {
                literals.add(literal);
            }
        };
        forEachSpan(source, source.length(), (start, end, isQuoted) -> {
            if (isQuoted && couldBePath(source, start + 1, end - 1)) {
                String before = source.substring(Math.max(start - CONTEXT, 0), start);
                Literal literal = literalAt(source, before, start, end);
                String joined = joinedPath(literal.text(), before, variables);
                String variable = nameBefore(before, "=", "");
                add.accept(literal);
                if (joined != null) {
                    add.accept(new Literal(joined, Literal.Use.OTHER, literal.isPrefix(), false, start));
                } else if (!variable.isEmpty() && !literal.isPrefix()) {
                    variables.put(variable, literal.text());
                }
            }
        });
        return literals;
    }

    /** The path that {@code ROOT .. "/x"} or {@code fs.combine(ROOT, "x")} comes to. */
    private static @Nullable String joinedPath(String text, String before, Map<String, String> variables) {
        String joinedTo = variables.get(nameBefore(before, "..", ""));
        String combinedWith = variables.get(nameBefore(before, ",", "fs.combine("));
        String path = joinedTo != null ? joinedTo + text : combinedWith != null ? combinedWith + "/" + text : "";
        return path.length() <= LONGEST_LITERAL && path.contains("/") ? path : null;
    }

    /** The name in a text that ends with an opening, a name and an operator. It is empty for any other text. */
    private static String nameBefore(String text, String operator, String opening) {
        int operatorStart = skipSpaceBackwards(text, text.length()) - operator.length();
        if (!text.startsWith(operator, operatorStart)) {
            return "";
        }
        int end = skipSpaceBackwards(text, operatorStart);
        int start = end;
        while (start > 0 && isWordPart(text.charAt(start - 1))) {
            start--;
        }
        boolean isOpened = text.startsWith(opening, skipSpaceBackwards(text, start) - opening.length());
        return isOpened ? text.substring(start, end) : "";
    }

    private static void forEachSpan(String source, int limit, SpanVisitor visitor) {
        for (int at = 0; at < limit; ) {
            char c = source.charAt(at);
            int end = -1;
            if (c == '"' || c == '\'') {
                end = endOfQuoted(source, at);
            } else if (c == '[') {
                end = endOfLongBracket(source, at);
            } else if (c == '-' && source.startsWith("--", at)) {
                end = endOfLongBracket(source, at + 2);
                end = end >= 0 ? end : indexOrLength(source, "\n", at);
            }
            if (end >= 0) {
                visitor.visit(at, end, c == '"' || c == '\'');
            }
            at = Math.max(end, at + 1);
        }
    }

    /** A string that is not closed ends with its line. */
    private static int endOfQuoted(String source, int start) {
        for (int at = start + 1; at < source.length(); at++) {
            char c = source.charAt(at);
            if (c == source.charAt(start) || c == '\n') {
                return at + 1;
            }
            at += c == '\\' ? 1 : 0;
        }
        return source.length();
    }

    /** Returns -1 if no long bracket opens there. */
    private static int endOfLongBracket(String source, int start) {
        if (!source.startsWith("[", start)) {
            return -1;
        }
        int at = start + 1;
        while (source.startsWith("=", at)) {
            at++;
        }
        if (!source.startsWith("[", at)) {
            return -1;
        }
        String closing = "]" + "=".repeat(at - start - 1) + "]";
        return Math.min(indexOrLength(source, closing, at + 1) + closing.length(), source.length());
    }

    private static int indexOrLength(String source, String text, int from) {
        int index = source.indexOf(text, from);
        return index < 0 ? source.length() : index;
    }

    private static boolean couldBePath(String source, int start, int end) {
        boolean hasWord = false;
        for (int at = start; at < end && end - start <= LONGEST_LITERAL; at++) {
            char c = source.charAt(at);
            if (!isWordPart(c) && " ./+-".indexOf(c) < 0) {
                return false;
            }
            hasWord |= isWordPart(c);
        }
        return hasWord;
    }

    private static boolean isWordPart(char c) {
        return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
    }

    private static Literal literalAt(String source, String before, int start, int end) {
        String line = FileNames.lower(before.substring(before.lastIndexOf('\n') + 1));
        int next = end;
        while (next < source.length() && isSpace(source.charAt(next))) {
            next++;
        }
        boolean namesFolder =
                line.contains("dir") || line.contains("root") || line.contains("folder") || line.contains("install");
        return new Literal(
                source.substring(start + 1, end - 1),
                useAfter(before),
                source.startsWith("..", next),
                namesFolder,
                start);
    }

    private static boolean isSpace(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    private static Literal.Use useAfter(String before) {
        int end = skipSpaceBackwards(before, before.length());
        char separator = end > 0 ? before.charAt(end - 1) : ' ';
        end = separator == '(' || separator == ',' ? skipSpaceBackwards(before, end - 1) : end;
        int start = end;
        while (start > 0 && (isWordPart(before.charAt(start - 1)) || ".:".indexOf(before.charAt(start - 1)) >= 0)) {
            start--;
        }
        String callee = before.substring(start, end);
        if (separator == ',') {
            return callee.equals("require") ? Literal.Use.OPTIONAL_REQUIRE : Literal.Use.OTHER;
        }
        return switch (callee) {
            case "require" -> Literal.Use.REQUIRE;
            case "os.loadAPI" -> Literal.Use.API;
            case "dofile", "loadfile" -> Literal.Use.LOAD;
            case "shell.run", "shell.execute", "shell.openTab", "shell.resolveProgram" -> Literal.Use.RUN;
            case "io.open", "io.lines", "shell.resolve", "paintutils.loadImage", "settings.load" -> Literal.Use.FILE;
            default -> callee.startsWith("fs.") ? Literal.Use.FILE : Literal.Use.OTHER;
        };
    }

    private static int skipSpaceBackwards(String text, int from) {
        int end = from;
        while (end > 0 && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return end;
    }

    /** The code before a position, with its comments taken out and its strings emptied. */
    static String bareCode(String source, int position) {
        StringBuilder code = new StringBuilder();
        int[] copied = {0};
        forEachSpan(source, position, (start, end, isQuoted) -> {
            code.append(source, copied[0], start).append(source.charAt(start) == '-' ? " " : "\"\"");
            copied[0] = end;
        });
        return code.append(source, Math.min(copied[0], position), position).toString();
    }
}
