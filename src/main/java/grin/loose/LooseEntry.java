package grin.loose;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.archive.Tree;
import grin.model.Fields;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One item of a manifest's {@code files} list: where loose files come from, which of them to take, and what to call
 * them. A pick or a rename that matches no file is an error.
 *
 * @param requirement for a local file, a path as it was written, placeholders and all
 * @param renames new names, by the glob of the files that get them
 */
record LooseEntry(
        Requirement requirement,
        List<String> picks,
        @Nullable String to,
        Map<String, String> renames,
        List<String> groups) {

    private static final List<String> FIELDS = List.of(
            "from", "pick", "to", "rename", "group", "version", "asset", "sha256", "export", "include", "ignore");

    /** A selected file of the source, and its path below the destination folder. */
    record Picked(Tree.File file, String path) {}

    static LooseEntry read(JsonValue json, ProjectPaths folders, Listener listener) {
        Fields fields = json.isString() ? new Fields(new JsonObject().set("from", json)) : Fields.of(json, "It");
        String from = fields.required("from").strip();
        for (String name : fields.json().names()) {
            if (!FIELDS.contains(name)) {
                listener.warning(from + ": \"" + name + "\" is not a field of a loose file, and is ignored. "
                        + Placeholders.suggestion(name, FIELDS));
            }
        }
        Map<String, String> renames = new LinkedHashMap<>();
        JsonValue rename = fields.value("rename");
        if (rename != null) {
            Fields byGlob = new Fields(rename.isObject() ? rename.asObject() : new JsonObject().set("*", rename));
            for (String glob : byGlob.json().names()) {
                String name = rename.isObject() ? byGlob.required(glob) : fields.required("rename");
                renames.put(glob, Placeholders.checked(name, Placeholders.FILE_NAME_PARTS));
            }
        }
        String to = fields.text("to");
        return new LooseEntry(
                isLocal(from, folders)
                        ? new Requirement(Spec.of(Spec.Kind.PATH, folders.checked(from)), Options.read(fields))
                        : Requirement.read(fields),
                Objects.requireNonNullElse(fields.texts("pick"), List.of()),
                to == null ? null : folders.checked(to.strip()),
                renames,
                Objects.requireNonNullElse(fields.texts("group"), List.of()));
    }

    /**
     * Whether {@code from} is a local path. A text like {@code art/logo.nfp} is one if the project has that file, and
     * otherwise names a repository.
     */
    private static boolean isLocal(String from, ProjectPaths folders) {
        return from.startsWith("{")
                || from.startsWith("$")
                || (!from.contains(":")
                        && Files.isRegularFile(ProjectPaths.child(folders.root, from.replace('\\', '/'))));
    }

    /** Whether the files come from a local path. Those are still being edited, so they are not pinned. */
    boolean isLocal() {
        return requirement.spec().isPath();
    }

    /** Returns the selected files, in the order of the picks and then of their paths. */
    List<Picked> pick(Tree tree) {
        List<Picked> picked = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (String pick : picks) {
            Glob glob = new Glob(pick);
            List<Tree.File> files =
                    tree.filter(path -> glob.matches(Text.fromBytes(path))).files();
            if (files.isEmpty()) {
                throw matchesNothing("pick", pick, tree.files());
            }
            for (Tree.File file : files) {
                if (taken.add(file.path())) {
                    picked.add(new Picked(file, destinationPath(pick, glob, Text.fromBytes(file.path()))));
                }
            }
        }
        for (Tree.File file : picks.isEmpty() ? tree.files() : List.<Tree.File>of()) {
            if (!file.path().equals(Manifest.FILE) || tree.paths().size() == 1) {
                picked.add(new Picked(file, Text.fromBytes(file.path())));
            }
        }
        return renamed(picked);
    }

    /**
     * Returns a picked file's path below its destination. It keeps the folders that {@code **} matched, or those below
     * a folder that the glob names.
     */
    private static String destinationPath(String pick, Glob glob, String path) {
        List<String> names = List.of(path.split("/", -1));
        List<String> parts = Text.split(pick.replace('\\', '/'), '/');
        parts.removeIf("."::equals);
        int dropped = parts.indexOf("**");
        if (dropped < 0) {
            do {
                dropped++;
            } while (!glob.matches(String.join("/", names.subList(0, dropped))));
        }
        return String.join("/", names.subList(Math.min(dropped, names.size() - 1), names.size()));
    }

    private List<Picked> renamed(List<Picked> picked) {
        List<Picked> result = new ArrayList<>(picked);
        Set<Picked> done = new HashSet<>();
        renames.forEach((pattern, name) -> {
            Glob glob = new Glob(pattern);
            boolean matched = false;
            for (int i = 0; i < picked.size(); i++) {
                Picked original = picked.get(i);
                if (glob.matches(original.path) || glob.matches(Text.fromBytes(original.file.path()))) {
                    matched = true;
                    if (done.add(original)) {
                        result.set(i, new Picked(original.file, withName(original.path, name)));
                    }
                }
            }
            if (!matched) {
                throw matchesNothing(
                        "rename", pattern, picked.stream().map(Picked::file).toList());
            }
        });
        return result;
    }

    private static String withName(String path, String nameFormat) {
        String name = Placeholders.fill(nameFormat, word -> Placeholders.fileNamePart(word, path));
        if (name.replace(".", "").isBlank() || name.contains("/") || name.contains("\\")) {
            throw GrinException.invalid(
                    "rename gives \"" + name + "\", which is no file's name. For a folder, use to.");
        }
        return path.substring(0, path.lastIndexOf('/') + 1) + name;
    }

    private static GrinException matchesNothing(String field, String glob, List<Tree.File> files) {
        List<String> paths =
                files.stream().map(file -> Text.fromBytes(file.path())).toList();
        return new GrinException(
                GrinException.Kind.NOT_FOUND,
                "the " + field + " \"" + glob + "\" matches nothing. There is " + Text.joinAtMost(paths, 12) + ".");
    }

    @Override
    public String toString() {
        return requirement.toString();
    }
}
