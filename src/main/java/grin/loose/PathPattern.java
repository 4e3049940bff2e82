package grin.loose;

import grin.model.Glob;
import grin.model.GrinException;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Parses the patterns that select loose files. A pattern is a glob, or {@code re:} followed by a regular expression
 * that may match anywhere in the path.
 */
final class PathPattern {
    private PathPattern() {}

    static Predicate<String> parse(String text) {
        if (!text.startsWith("re:")) {
            return new Glob(text)::matches;
        }
        try {
            return Pattern.compile(text.substring("re:".length())).asPredicate();
        } catch (PatternSyntaxException e) {
            throw GrinException.invalid("\"" + text + "\" is not a regular expression: " + e.getDescription() + ".");
        }
    }
}
