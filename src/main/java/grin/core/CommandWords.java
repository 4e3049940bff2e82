package grin.core;

import grin.model.GrinException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** Splits a command line that an alias, a macro or a template's marker holds. */
@API(status = API.Status.INTERNAL)
public final class CommandWords {
    private CommandWords() {}

    /**
     * Splits at white space, except inside single or double quotes. A backslash escapes nothing, because paths on Windows
     * are full of them.
     */
    public static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        StringBuilder word = null;
        for (int at = 0; at < line.length(); at++) {
            char c = line.charAt(at);
            if (Character.isWhitespace(c) || c == '\u00A0') {
                if (word != null) {
                    words.add(word.toString());
                }
                word = null;
                continue;
            }
            word = word == null ? new StringBuilder() : word;
            if (c != '"' && c != '\'') {
                word.append(c);
                continue;
            }
            int end = line.indexOf(c, at + 1);
            if (end < 0) {
                throw GrinException.invalid("a quote is not closed in: " + line.strip());
            }
            word.append(line, at + 1, end);
            at = end;
        }
        if (word != null) {
            words.add(word.toString());
        }
        return words;
    }
}
