package grin.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.model.GrinException;
import grin.model.Text;
import java.io.IOException;
import java.util.List;

/** What the targets have in common. */
final class TargetSupport {
    interface Parser {
        Object parse() throws IOException;
    }

    private TargetSupport() {}

    static List<String> words(String spaced) {
        return List.of(spaced.replace("SPACE", "\0").split(" ")).stream()
                .map(word -> word.replace('\0', ' '))
                .toList();
    }

    static String text(byte[] input) {
        return new String(input, ISO_8859_1);
    }

    /** Lua knows no letters or spaces outside ASCII, so the engines are compared within it. */
    static boolean isPlain(byte[] input) {
        return text(input).chars().allMatch(c -> c >= ' ' && c < 127);
    }

    /** The same for a text of several lines, which end as on Unix or as on Windows. */
    static boolean isPlainLines(byte[] input) {
        return isPlain(text(input).replaceAll("\r?\n|\t", " ").getBytes(ISO_8859_1));
    }

    /** The result as Lua would spell it, or that it was refused with a message for the user. */
    static String answer(Parser parser) throws IOException {
        try {
            return Text.asBytes(String.valueOf(parser.parse()));
        } catch (GrinException e) {
            return BareLua.REFUSED;
        }
    }

    static boolean accepted(String answer) {
        return !answer.equals(BareLua.REFUSED);
    }

    static void same(String what, Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new AssertionError(what + ": " + expected + " against " + actual);
        }
    }

    static boolean agree(String java, String lua) {
        same("the engines differ", java, lua);
        return accepted(java);
    }

    /** For where one engine may overlook what the other refuses: two answers have to be the same one. */
    static boolean agreeIfBothAnswer(String java, String lua) {
        return accepted(java) && accepted(lua) && agree(java, lua);
    }
}
