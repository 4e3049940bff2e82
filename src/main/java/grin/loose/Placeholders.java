package grin.loose;

import grin.model.GrinException;
import grin.model.Text;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks and fills placeholders such as {@code {name}}. Braces around anything but one word are plain text, so a line
 * can contain a Lua table.
 */
final class Placeholders {
    /** The placeholders for the parts of a file's name. */
    static final List<String> FILE_NAME_PARTS = List.of("name", "stem", "ext");

    private static final Pattern WORD = Pattern.compile("\\{(\\w+)}");

    private Placeholders() {}

    static String fill(String text, UnaryOperator<String> valueOf) {
        return WORD.matcher(text).replaceAll(word -> Matcher.quoteReplacement(valueOf.apply(word.group(1))));
    }

    /** Returns the text, or fails at the first placeholder that is not known. */
    static String checked(String text, List<String> known) {
        return fill(text, word -> {
            if (!known.contains(word)) {
                throw unknown(word, text, known);
            }
            return "{" + word + "}";
        });
    }

    static GrinException unknown(String word, String text, Collection<String> known) {
        return GrinException.invalid("{" + word + "} in \"" + text + "\" is not known. " + suggestion(word, known));
    }

    /** Returns the hint for an unknown name: the nearest known one, or else the list of them. */
    static String suggestion(String typed, Collection<String> known) {
        List<String> names = List.copyOf(known);
        String near = Text.nearest(typed, names);
        return near != null
                ? "Did you mean " + near + "?"
                : names.isEmpty() ? "None is defined." : "Use one of " + Text.joinAtMost(names, 12) + ".";
    }

    /** Returns the value of one of the {@link #FILE_NAME_PARTS} placeholders for a path's file name. */
    static String fileNamePart(String word, String path) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        int dot = name.lastIndexOf('.');
        return switch (word) {
            case "stem" -> dot > 0 ? name.substring(0, dot) : name;
            case "ext" -> dot > 0 ? name.substring(dot + 1) : "";
            default -> name;
        };
    }
}
