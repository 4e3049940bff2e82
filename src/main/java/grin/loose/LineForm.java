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
 * One of {@code blocks}: the line that a template gets for each file.
 *
 * @param pattern the files that a block takes, unless its marker has a pattern of its own
 */
record LineForm(String line, Predicate<String> pattern) {
    private static final List<String> WORDS = List.of("path", "url", "module", "name", "stem", "ext", "group");

    static Map<String, LineForm> builtIn() {
        return Map.of(
                "lua", new LineForm("require(\"{module}\")", PathPattern.parse("*.lua")),
                "script", new LineForm("<script src=\"{url}\"></script>", PathPattern.parse("*.js")),
                "stylesheet", new LineForm("<link rel=\"stylesheet\" href=\"{url}\">", PathPattern.parse("*.css")));
    }

    static LineForm read(Fields blocks, String name) {
        JsonValue json = blocks.value(name);
        boolean whole = json != null && json.isObject();
        String line = whole ? blocks.object(name).required("line") : blocks.required(name);
        String pattern = whole ? blocks.object(name).text("pattern") : null;
        LineForm usual = builtIn().get(name);
        if (line.contains("grin:begin") || line.contains("grin:end")) {
            throw GrinException.invalid("the line of \"" + name + "\" cannot hold a marker.");
        }
        return new LineForm(
                Placeholders.checked(line, WORDS),
                pattern != null ? PathPattern.parse(pattern) : usual != null ? usual.pattern : path -> true);
    }

    /** The line for a file, in a template in that folder. */
    String of(Placed file, Path folder) {
        String path = Folders.between(folder, file.target());
        return Placeholders.fill(line, word -> switch (word) {
            case "path" -> path;
            case "url" -> Urls.encodePath(path);
            case "module" -> module(path);
            case "group" -> String.join(" ", file.entry().groups());
            default -> Placeholders.ofName(word, path);
        });
    }

    /** {@code require} takes every dot for a slash, so it cannot go up, nor find a name with one. */
    private static String module(String path) {
        String module = path.replaceFirst("\\.lua$", "");
        if (module.contains(".")) {
            throw GrinException.invalid("require cannot load " + path + " from this file's folder. Rename or move it,"
                    + " narrow the block with folder= or pattern=, or use a form with {path}.");
        }
        return module.replace('/', '.');
    }
}
