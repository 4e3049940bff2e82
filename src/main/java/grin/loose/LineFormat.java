package grin.loose;

import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.net.Urls;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * One item of a manifest's {@code blocks}: the line that a template block gets for each loose file, with placeholders
 * such as {@code {path}}. An unknown placeholder is an error when the manifest is read.
 *
 * @param pattern the files that a block takes, unless its marker has a pattern of its own
 */
record LineFormat(String line, Predicate<String> pattern) {
    private static final List<String> PLACEHOLDERS = List.of("path", "url", "module", "name", "stem", "ext", "group");

    static Map<String, LineFormat> builtIn() {
        return Map.of(
                "lua", new LineFormat("require(\"{module}\")", PathPattern.parse("*.lua")),
                "script", new LineFormat("<script src=\"{url}\"></script>", PathPattern.parse("*.js")),
                "stylesheet", new LineFormat("<link rel=\"stylesheet\" href=\"{url}\">", PathPattern.parse("*.css")));
    }

    static LineFormat read(Fields blocks, String name) {
        JsonValue json = blocks.value(name);
        boolean isObject = json != null && json.isObject();
        String line = isObject ? blocks.object(name).required("line") : blocks.required(name);
        String pattern = isObject ? blocks.object(name).text("pattern") : null;
        LineFormat builtInFormat = builtIn().get(name);
        if (line.contains("grin:begin") || line.contains("grin:end")) {
            throw GrinException.invalid("the line of \"" + name + "\" cannot hold a marker.");
        }
        return new LineFormat(
                Placeholders.checked(line, PLACEHOLDERS),
                pattern != null
                        ? PathPattern.parse(pattern)
                        : builtInFormat != null ? builtInFormat.pattern : path -> true);
    }

    /** Returns the line for a file, with paths relative to the template's folder. */
    String of(TargetFile file, Path folder, TemplateLanguage language) {
        String path = ProjectPaths.relativePath(folder, file.target());
        String filled = language.fill(line, word -> switch (word) {
            case "path" -> path;
            case "url" -> Urls.encodePath(path);
            case "module" -> module(path);
            case "group" -> String.join(" ", file.entry().groups());
            default -> Placeholders.fileNamePart(word, path);
        });
        if (filled.contains("grin:begin") || filled.contains("grin:end")) {
            throw GrinException.invalid("the name of " + path + " holds a block's marker. Rename it.");
        }
        return filled;
    }

    /**
     * Returns the module name for a path. {@code require} reads every dot as a slash, so a path that goes up a folder
     * or has a dot in a name is an error.
     */
    private static String module(String path) {
        String module = path.replaceFirst("\\.lua$", "");
        if (module.contains(".")) {
            throw GrinException.invalid("require cannot load " + path + " from this file's folder. Rename or move it,"
                    + " narrow the block with folder= or pattern=, or use a form with {path}.");
        }
        return module.replace('/', '.');
    }
}
