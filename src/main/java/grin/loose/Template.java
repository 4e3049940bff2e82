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

/**
 * Regenerates the lines between {@code grin:begin} and {@code grin:end} comments in a user's file, with one line for
 * each matching loose file. Every other byte is preserved, whatever the encoding and the line endings.
 */
final class Template {
    /** Matches a marker after the characters that open a comment, in any language. */
    private static final Pattern MARKER =
            Pattern.compile("(?s)[^\\w\"]*(?:(?i:rem)\\s+)?grin:(begin|end)\\b(.*?)(?:\\s*-->|\\s+\\*/|\\s*]])?\\s*");

    private static final Pattern LINE = Pattern.compile("(?=[\\s\\S])([ \\t]*)([^\\r\\n]*)(\\r\\n?|\\n|\\z)");

    private final LooseFileConfig config;
    private final List<TargetFile> files;
    private final Path path;
    private final Consumer<String> warnings;

    Template(LooseFileConfig config, List<TargetFile> files, Path path, Consumer<String> warnings) {
        this.config = config;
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
        int lineNumber = 0;
        int openedAt = 0;
        boolean hasBlock = false;
        for (Matcher line = LINE.matcher(text); line.find(); ) {
            lineNumber++;
            Matcher marker = MARKER.matcher(line.group(2));
            boolean isMarker = line.group(2).contains("grin:") && marker.matches();
            boolean begins = isMarker && marker.group(1).equals("begin");
            if (begins && openedAt > 0) {
                break;
            } else if (isMarker && !begins && openedAt == 0) {
                throw GrinException.invalid(location(lineNumber) + ": this grin:end has no grin:begin above it.");
            }
            out.append(isMarker || openedAt == 0 ? line.group() : "");
            openedAt = begins ? lineNumber : isMarker ? 0 : openedAt;
            hasBlock |= begins;
            if (begins) {
                boolean isUtf16 = !charset.equals(ISO_8859_1);
                String words =
                        isUtf16 ? marker.group(2) : Text.decode(marker.group(2).getBytes(ISO_8859_1));
                TemplateLanguage language = TemplateLanguage.of(name(), line.group(2));
                for (String generated : block(words, language, lineNumber)) {
                    out.append(line.group(1))
                            .append(isUtf16 ? generated : Text.asBytes(generated))
                            .append(line.group(3));
                }
            }
        }
        if (openedAt > 0) {
            throw GrinException.invalid(location(openedAt) + ": this grin:begin has no grin:end. Add one below it.");
        } else if (!hasBlock) {
            throw GrinException.invalid(name() + " is a template, but has no block. Add the comments"
                    + " \"grin:begin lua\" and \"grin:end\", each on a line of its own.");
        }
        return out.toString().getBytes(charset);
    }

    /** Detects UTF-16. Anything else is read as Latin-1, which preserves every byte of UTF-8 and of any code page. */
    private static Charset charsetOf(byte[] bytes) {
        int start = bytes.length < 2 ? 1 << 8 | 1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        if (start == 0xFFFE || (start & 0xFF) == 0) {
            return UTF_16LE;
        }
        return start == 0xFEFF || start >> 8 == 0 ? UTF_16BE : ISO_8859_1;
    }

    private List<String> block(String marker, TemplateLanguage language, int lineNumber) {
        try {
            List<String> words = CommandWords.split(marker);
            String name = words.isEmpty() ? "" : words.remove(0);
            LineFormat format = config.lineFormats().get(name);
            if (format == null) {
                throw GrinException.invalid("after grin:begin must come the name of a block, and \"" + name
                        + "\" is none. "
                        + Placeholders.suggestion(
                                name,
                                config.lineFormats().keySet().stream().sorted().toList()));
            }
            Predicate<TargetFile> wanted = file -> words.stream().anyMatch(word -> word.startsWith("pattern="))
                    || format.pattern().test(displayPath(file));
            for (String word : words) {
                wanted = wanted.and(filter(word, lineNumber));
            }
            Map<Path, TargetFile> distinct = new LinkedHashMap<>();
            files.stream().filter(wanted).forEach(file -> distinct.putIfAbsent(file.target(), file));
            return distinct.values().stream()
                    .flatMap(file ->
                            format.of(file, path.resolveSibling(""), language).lines())
                    .toList();
        } catch (GrinException e) {
            throw e.about(location(lineNumber));
        }
    }

    private Predicate<TargetFile> filter(String word, int lineNumber) {
        String kind = word.substring(0, word.indexOf('=') + 1);
        String value = word.substring(kind.length());
        switch (value.isEmpty() ? "" : kind) {
            case "folder=" -> {
                Path folder = config.folders().resolvePath(value);
                return file -> file.target().startsWith(folder);
            }
            case "pattern=" -> {
                Predicate<String> pattern = PathPattern.parse(value);
                return file -> pattern.test(displayPath(file));
            }
            case "group=" -> {
                Predicate<TargetFile> inGroup = file -> file.entry().groups().contains(value);
                if (files.stream().noneMatch(inGroup)) {
                    warnings.accept(location(lineNumber) + ": no entry of files has the group \"" + value + "\".");
                }
                return inGroup;
            }
            default ->
                throw GrinException.invalid(
                        "\"" + word + "\" is not a filter. Write folder=FOLDER, pattern=GLOB or group=NAME.");
        }
    }

    private String displayPath(TargetFile file) {
        return config.folders().displayPath(file.target());
    }

    private String name() {
        return config.folders().displayPath(path);
    }

    private String location(int line) {
        return name() + ", line " + line;
    }
}
