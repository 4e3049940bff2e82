package grin.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Translates between a range's symbols and the words that can stand for them, as {@code compatible:1.2} stands for
 * {@code ^1.2}. Windows' shells drop or act on the symbols, and pass the words on unchanged. No tag can have a colon, so
 * the words never hide one.
 */
@API(status = API.Status.INTERNAL)
public final class RangeWords {
    private static final Map<String, String> SYMBOLS =
            Map.of("compatible", "^", "min", ">=", "above", ">", "max", "<=", "below", "<", "or", "|| ");

    private static final Pattern TERM = Pattern.compile("(\\|\\||[<>]=?|[\\^~=]?)\\s*([^\\s,|<>=^~]*)");

    private RangeWords() {}

    /** Spells a range with symbols, which is the only way that it is stored. Text with no words is returned as it is. */
    static String toSymbols(String text) {
        String[] parts = text.split(":", -1);
        if (List.of(parts).contains("")) {
            return text;
        }
        StringBuilder symbols = new StringBuilder();
        for (int index = 0; index < parts.length - 1; index++) {
            symbols.append(SYMBOLS.getOrDefault(parts[index], parts[index] + " "));
        }
        return symbols + parts[parts.length - 1];
    }

    /** Spells a range so that it needs no quotes in cmd.exe, PowerShell or a Unix shell. */
    public static String toWords(Range range) {
        List<String> parts = new ArrayList<>();
        Matcher term = TERM.matcher(range.toString().replace(".*", ".x"));
        while (term.find()) {
            String word = wordFor(term.group(1));
            String operand = word.isEmpty() ? term.group(1) + term.group(2) : term.group(2);
            parts.add(word);
            parts.add(operand);
        }
        parts.removeIf(String::isEmpty);
        return String.join(":", parts);
    }

    /** Returns the empty text for an operator that shells leave alone. */
    private static String wordFor(String operator) {
        for (Map.Entry<String, String> entry : SYMBOLS.entrySet()) {
            if (entry.getValue().strip().equals(operator)) {
                return entry.getKey();
            }
        }
        return "";
    }
}
