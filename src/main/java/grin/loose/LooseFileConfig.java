package grin.loose;

import com.eclipsesource.json.JsonValue;
import grin.core.Grin;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Manifest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The fields of a manifest that configure loose files: {@code files}, {@code paths}, {@code routes}, {@code blocks} and
 * {@code templates}. They are validated as they are read, and an error names the field.
 */
record LooseFileConfig(
        ProjectPaths folders,
        List<LooseEntry> entries,
        List<Route> routes,
        Map<String, LineFormat> lineFormats,
        List<String> templates) {

    /** Sends the files that match a pattern to a folder, unless their entry has a {@code to}. */
    record Route(Predicate<String> pattern, String folder) {}

    static boolean isDeclaredIn(Fields manifest) {
        for (String field : List.of("files", "paths", "routes", "blocks", "templates")) {
            if (manifest.value(field) != null) {
                return true;
            }
        }
        return false;
    }

    static LooseFileConfig read(Fields manifest, Path root, Grin grin) {
        String section = "paths";
        try {
            ProjectPaths folders = new ProjectPaths(
                    root, manifest.object(section), grin.config().environment());
            List<LooseEntry> entries = new ArrayList<>();
            for (JsonValue item : manifest.items("files")) {
                section = "files, entry " + (entries.size() + 1);
                entries.add(LooseEntry.read(item, folders, grin.listener()));
            }
            section = "routes";
            List<Route> routes = new ArrayList<>();
            for (JsonValue pair : manifest.items(section)) {
                routes.add(route(pair, folders));
            }
            section = "blocks";
            Map<String, LineFormat> lineFormats = new HashMap<>(LineFormat.builtIn());
            for (String name : manifest.object(section).json().names()) {
                lineFormats.put(name, LineFormat.read(manifest.object(section), name));
            }
            section = "templates";
            List<String> templates = Objects.requireNonNullElse(manifest.texts(section), List.of());
            templates.forEach(folders::checked);
            return new LooseFileConfig(folders, entries, routes, lineFormats, templates);
        } catch (GrinException e) {
            throw e.about(root.resolve(Manifest.FILE) + ", " + section);
        }
    }

    private static Route route(JsonValue pair, ProjectPaths folders) {
        List<JsonValue> both = pair.isArray() ? pair.asArray().values() : List.of();
        if (both.size() != 2 || !both.stream().allMatch(JsonValue::isString)) {
            throw GrinException.invalid(pair + " is not a pair. Write a list like [[\"*.dfpwm\", \"sounds\"]].");
        }
        return new Route(
                PathPattern.parse(both.get(0).asString()),
                folders.checked(both.get(1).asString()));
    }

    /**
     * Returns a file's destination folder: the entry's {@code to}, or else the first matching route, or else the path
     * named after its extension.
     */
    Path folderFor(LooseEntry entry, String path) {
        if (entry.to() != null) {
            return folders.resolvePath(entry.to());
        }
        for (Route route : routes) {
            if (route.pattern.test(path)) {
                return folders.resolvePath(route.folder);
            }
        }
        String extension = Placeholders.fileNamePart("ext", path).toLowerCase(Locale.ROOT);
        if (!folders.has(extension)) {
            throw GrinException.invalid("nothing says where " + path + " goes. Give the entry a \"to\", or add a route"
                    + (extension.isEmpty() ? "." : ", or a path named \"" + extension + "\"."));
        }
        return folders.resolvePath("{" + extension + "}");
    }
}
