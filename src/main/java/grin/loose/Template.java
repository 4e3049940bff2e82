package grin.loose;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import grin.core.CommandWords;
import grin.model.GrinException;
import grin.model.Text;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the lines between a file's markers. Every other byte stays, whatever the encoding and the line ends. */
final class Template {
    /** A marker follows the signs that open a comment, in any language. */
    private static final Pattern MARKER =
            Pattern.compile("(?s)[^\\w\"]*(?:(?i:rem)\\s+)?grin:(begin|end)\\b(.*?)(?:\\s*-->|\\s+\\*/|\\s*]])?\\s*");

    private static final Pattern LINE = Pattern.compile("(?=[\\s\\S])([ \\t]*)([^\\r\\n]*)(\\r\\n?|\\n|\\z)");

    private final Recipe recipe;
    private final List<Placed> files;
    private final Path path;
    private final Consumer<String> warnings;

    Template(Recipe recipe, List<Placed> files, Path path, Consumer<String> warnings) {
        this.recipe = recipe;
        this.files = files;
        this.path = path;
        this.warnings = warnings;
    }

    byte[] rewrite(byte[] bytes) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        if (!Arrays.equals(text.getBytes(charset), bytes)) {
            throw GrinException.invalid(name() + " is not text that can be rewritten safely. Save it as UTF-8.");
        }
        StringBuilder out = new StringBuilder();
        int number = 0;
        int openedAt = 0;
        boolean marked = false;
        for (Matcher line = LINE.matcher(text); line.find(); ) {
            number++;
            Matcher marker = MARKER.matcher(line.group(2));
            boolean isMarker = line.group(2).contains("grin:") && marker.matches();
            boolean begins = isMarker && marker.group(1).equals("begin");
            if (begins && openedAt > 0) {
                break;
            } else if (isMarker && !begins && openedAt == 0) {
                throw GrinException.invalid(place(number) + ": this grin:end has no grin:begin above it.");
            }
            out.append(isMarker || openedAt == 0 ? line.group() : "");
            openedAt = begins ? number : isMarker ? 0 : openedAt;
            marked |= begins;
            if (begins) {
                boolean wide = !charset.equals(ISO_8859_1);
                String words =
                        wide ? marker.group(2) : Text.decode(marker.group(2).getBytes(ISO_8859_1));
                for (String made : block(words, number)) {
                    out.append(line.group(1))
                            .append(wide ? made : Text.asBytes(made))
                            .append(line.group(3));
                }
            }
        }
        if (openedAt > 0) {
            throw GrinException.invalid(place(openedAt) + ": this grin:begin has no grin:end. Add one below it.");
        } else if (!marked) {
            throw GrinException.invalid(name() + " is a template, but has no block. Add the comments"
                    + " \"grin:begin lua\" and \"grin:end\", each on a line of its own.");
        }
        return out.toString().getBytes(charset);
    }

    /** Latin-1 stands for UTF-8 and every code page, as it gives each byte back unchanged. */
    private static Charset charsetOf(byte[] bytes) {
        int start = bytes.length < 2 ? 1 << 8 | 1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        if (start == 0xFFFE || (start & 0xFF) == 0) {
            return UTF_16LE;
        }
        return start == 0xFEFF || start >> 8 == 0 ? UTF_16BE : ISO_8859_1;
    }

    private List<String> block(String marker, int number) {
        try {
            List<String> words = CommandWords.split(marker);
            String name = words.isEmpty() ? "" : words.remove(0);
            LineForm form = recipe.forms().get(name);
            if (form == null) {
                throw GrinException.invalid("after grin:begin must come the name of a block, and \"" + name
                        + "\" is none. "
                        + Placeholders.choices(
                                name, recipe.forms().keySet().stream().sorted().toList()));
            }
            Predicate<Placed> wanted = file -> words.stream().anyMatch(word -> word.startsWith("pattern="))
                    || form.pattern().test(shown(file));
            for (String word : words) {
                wanted = wanted.and(filter(word, number));
            }
            Map<Path, Placed> once = new LinkedHashMap<>();
            files.stream().filter(wanted).forEach(file -> once.putIfAbsent(file.target(), file));
            return once.values().stream()
                    .flatMap(file -> form.of(file, path.resolveSibling("")).lines())
                    .toList();
        } catch (GrinException e) {
            throw e.about(place(number));
        }
    }

    private Predicate<Placed> filter(String word, int number) {
        String kind = word.substring(0, word.indexOf('=') + 1);
        String value = word.substring(kind.length());
        switch (value.isEmpty() ? "" : kind) {
            case "folder=" -> {
                Path folder = recipe.folders().locate(value);
                return file -> file.target().startsWith(folder);
            }
            case "pattern=" -> {
                Predicate<String> pattern = PathPattern.parse(value);
                return file -> pattern.test(shown(file));
            }
            case "group=" -> {
                Predicate<Placed> inGroup = file -> file.entry().groups().contains(value);
                if (files.stream().noneMatch(inGroup)) {
                    warnings.accept(place(number) + ": no entry of files has the group \"" + value + "\".");
                }
                return inGroup;
            }
            default ->
                throw GrinException.invalid(
                        "\"" + word + "\" is not a filter. Write folder=FOLDER, pattern=GLOB or group=NAME.");
        }
    }

    private String shown(Placed file) {
        return recipe.folders().shown(file.target());
    }

    private String name() {
        return recipe.folders().shown(path);
    }

    private String place(int line) {
        return name() + ", line " + line;
    }
}
