package grin.assemble;

import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The modules of one pack, with their quoted strings taken out of their code. Messages have little in common with code,
 * so the two deflate better apart. In each text a NUL ends a module's part.
 *
 * @param strings each module's name, then the contents of each of its strings after a tab
 * @param code each module's code, in which only the opening quote is left of a string
 */
record PackText(String strings, String code) {
    private static final Pattern QUOTED =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'", Pattern.DOTALL);

    /** Takes minified chunks by their names. They must have no tab in a quoted string, and no quote in a long one. */
    static PackText of(Map<String, String> chunks) {
        StringBuilder strings = new StringBuilder();
        StringBuilder code = new StringBuilder();
        chunks.forEach((name, chunk) -> {
            strings.append(name);
            code.append(QUOTED.matcher(chunk).replaceAll(literal -> {
                strings.append('\t').append(chunk, literal.start() + 1, literal.end() - 1);
                return literal.group().substring(0, 1);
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
