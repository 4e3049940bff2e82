package grin.assemble;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Wraps a minified program in a shorter one, which restores it from a {@link PhraseBook} and runs it. The result is
 * printable ASCII if the program is, and works with any line endings, so that it can be a paste.
 */
final class SelfExpandingProgram {
    private static final char FIRST_CODE = '#';
    private static final String ESCAPE = "`";

    /** A code is the escape and one more character. Followed by a space, the escape stands for itself. */
    private static final List<String> CODES = IntStream.rangeClosed(FIRST_CODE, '~')
            .mapToObj(character -> ESCAPE + (char) character)
            .toList();

    private static final String WRAPPER = """
            local phrases, code = { [" "] = "`" }, %d
            for phrase in (%s):gmatch("[^\\r\\n]+") do
                phrases[string.char(code)] = phrase
                code = code + 1
            end
            return assert(load((%s):gsub("`(.)", phrases), "=%s", "t", _ENV or getfenv()))(...)
            """;

    private SelfExpandingProgram() {}

    /** The name is the one that the program's errors carry. */
    static String of(String name, String program) {
        String marked = program.replace(ESCAPE, "\0");
        PhraseBook book = new PhraseBook(marked, CODES, '\n');
        String phrases = longString(String.join("\n", book.phrases()));
        String shortened = longString(book.shorten(marked).replace("\0", ESCAPE + " "));
        return LuaMinifier.minify(name, WRAPPER.formatted((int) FIRST_CODE, phrases, shortened, name));
    }

    /** The level starts at 1 because Lua 5.1 refuses {@code [[} inside a long string of level 0. */
    private static String longString(String text) {
        String level = "=";
        while ((text + "]").contains("]" + level + "]")) {
            level += "=";
        }
        return "[" + level + "[" + text + "]" + level + "]";
    }
}
