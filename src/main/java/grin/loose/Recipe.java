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

/** All that a manifest says about loose files, read and checked. */
record Recipe(
        Folders folders, List<Entry> entries, List<Route> routes, Map<String, LineForm> forms, List<String> templates) {

    /** Where the files go that match, if their entry does not say. */
    record Route(Predicate<String> pattern, String folder) {}

    static boolean isIn(Fields manifest) {
        for (String field : List.of("files", "paths", "routes", "blocks", "templates")) {
            if (manifest.value(field) != null) {
                return true;
            }
        }
        return false;
    }

    static Recipe read(Fields manifest, Path root, Grin grin) {
        String part = "paths";
        try {
            Folders folders =
                    new Folders(root, manifest.object(part), grin.config().environment());
            List<Entry> entries = new ArrayList<>();
            for (JsonValue item : manifest.items("files")) {
                part = "files, entry " + (entries.size() + 1);
                entries.add(Entry.read(item, folders, grin.listener()));
            }
            part = "routes";
            List<Route> routes = new ArrayList<>();
            for (JsonValue pair : manifest.items(part)) {
                routes.add(route(pair, folders));
            }
            part = "blocks";
            Map<String, LineForm> forms = new HashMap<>(LineForm.builtIn());
            for (String name : manifest.object(part).json().names()) {
                forms.put(name, LineForm.read(manifest.object(part), name));
            }
            part = "templates";
            List<String> templates = Objects.requireNonNullElse(manifest.texts(part), List.of());
            templates.forEach(folders::checked);
            return new Recipe(folders, entries, routes, forms, templates);
        } catch (GrinException e) {
            throw e.about(root.resolve(Manifest.FILE) + ", " + part);
        }
    }

    private static Route route(JsonValue pair, Folders folders) {
        List<JsonValue> both = pair.isArray() ? pair.asArray().values() : List.of();
        if (both.size() != 2 || !both.stream().allMatch(JsonValue::isString)) {
            throw GrinException.invalid(pair + " is not a pair. Write a list like [[\"*.dfpwm\", \"sounds\"]].");
        }
        return new Route(
                PathPattern.parse(both.get(0).asString()),
                folders.checked(both.get(1).asString()));
    }

    /** The folder for a file of an entry, by the path that it will have below it. */
    Path folderFor(Entry entry, String path) {
        if (entry.to() != null) {
            return folders.locate(entry.to());
        }
        for (Route route : routes) {
            if (route.pattern.test(path)) {
                return folders.locate(route.folder);
            }
        }
        String extension = Placeholders.ofName("ext", path).toLowerCase(Locale.ROOT);
        if (!folders.has(extension)) {
            throw GrinException.invalid("nothing says where " + path + " goes. Give the entry a \"to\", or add a route"
                    + (extension.isEmpty() ? "." : ", or a path named \"" + extension + "\"."));
        }
        return folders.locate("{" + extension + "}");
    }
}
