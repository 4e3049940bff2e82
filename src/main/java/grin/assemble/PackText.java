package grin.assemble;

import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The modules of one pack, with their quoted strings taken out of their code. Messages have little in common with code,
 * so the two deflate better apart. In each text a NUL ends a module's part.
 *
 * @param strings each module's name and a NUL, then the contents of its double-quoted strings, a line each
 * @param code each module's code, with a tab in place of each of those strings
 */
record PackText(String strings, String code) {
    /** Every kind of string is matched, so that a quote inside one is not taken for the start of another. */
    private static final Pattern STRING =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|\\[(=*)\\[.*?]\\1]", Pattern.DOTALL);

    /** Takes minified chunks, which must hold no tab, by their names. */
    static PackText of(Map<String, String> chunks) {
        StringBuilder strings = new StringBuilder();
        StringBuilder code = new StringBuilder();
        chunks.forEach((name, chunk) -> {
            strings.append(name).append('\0');
            code.append(STRING.matcher(chunk).replaceAll(match -> {
                String literal = match.group();
                if (!literal.startsWith("\"") || literal.contains("\n")) {
                    return Matcher.quoteReplacement(literal);
                }
                strings.append(literal, 1, literal.length() - 1).append('\n');
                return "\t";
            }));
            strings.append('\0');
            code.append('\0');
        });
        return new PackText(strings.toString(), code.toString());
    }

    PackText map(UnaryOperator<String> change) {
        return new PackText(change.apply(strings), change.apply(code));
    }

    PackText followedBy(PackText next) {
        return new PackText(strings + next.strings, code + next.code);
    }

    /** Each text as a DEFLATE stream that may refer back to the earlier packs' text of its kind. */
    PackText deflated(PackText before) {
        return new PackText(TightDeflater.deflate(strings, before.strings), TightDeflater.deflate(code, before.code));
    }

    /** Both texts as they are stored, after the length of the first. */
    String joined() {
        return strings.length() + " " + strings + code;
    }
}
