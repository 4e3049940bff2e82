package grin.model;

import com.eclipsesource.json.JsonObject;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What Grin decided about a download that has no manifest: which files to leave out, where its programs and modules are,
 * and which paths its code expects. A lock stores the decision, so an entry gives the same files under every later Grin,
 * however the rules of inference change. It is immutable, and docs/reference/formats.md describes each field.
 *
 * <p>Paths are text, and start at the package's top, which is itself written as a dot.
 */
@API(status = API.Status.STABLE)
public final class PackageLayout {
    /** The layout of a package that is installed as it was downloaded. */
    public static final PackageLayout NONE = new PackageLayout(new JsonObject());

    private static final List<String> LIST_FIELDS =
            List.of("omit", "bin", "lib", "names", "programs", "private", "keep");
    private static final List<String> MAP_FIELDS = List.of("rename", "paths", "submodules");

    /** Holds only known, validated fields in a fixed order, so that equal layouts have equal JSON. */
    private final JsonObject json;

    private PackageLayout(JsonObject json) {
        this.json = json;
    }

    /** Reads a layout. Any program can edit a lock, so a path that leads out of the package is refused. */
    @API(status = API.Status.INTERNAL)
    public static PackageLayout read(Fields fields) {
        Fields kept = new Fields(new JsonObject());
        for (String field : LIST_FIELDS) {
            kept.put(field, fields.texts(field));
        }
        for (String field : MAP_FIELDS) {
            JsonObject sorted = new JsonObject();
            readMap(fields, field).forEach((key, value) -> sorted.add(key, requireInside(value)));
            if (!sorted.isEmpty()) {
                kept.json().add(field, sorted);
            }
        }
        String at = fields.text("at");
        kept.put("startup", fields.text("startup")).put("at", at == null ? null : Options.parseFolderOnDisk(at));
        for (String field : List.of("startupOff", "writesStartup")) {
            if (fields.flag(field)) {
                kept.json().add(field, true);
            }
        }
        return kept.json().isEmpty() ? NONE : new PackageLayout(kept.json());
    }

    private static SortedMap<String, String> readMap(Fields fields, String field) {
        SortedMap<String, String> map = new TreeMap<>();
        for (JsonObject.Member member : fields.object(field).json()) {
            map.put(member.getName(), Fields.text(member.getValue(), field));
        }
        return map;
    }

    private static String requireInside(String path) {
        if (!path.equals(".") && !isPlainPath(path)) {
            throw GrinException.invalid("\"" + Text.printable(path) + "\" is not a path inside the package.");
        }
        return path;
    }

    /** Whether the game's path rules would leave a relative path exactly as it is. */
    static boolean isPlainPath(String path) {
        for (String name : path.split("/", -1)) {
            if (name.chars().allMatch(c -> c == '.')
                    || !name.equals(name.trim())
                    || name.chars().anyMatch(c -> c < ' ' || "\\\"*:<>?|".indexOf(c) >= 0)) {
                return false;
            }
        }
        return true;
    }

    /** The files and folders of the download that are not installed. */
    public List<String> omitted() {
        return list("omit");
    }

    /** The files that are installed under another name, from the name in the download. */
    public SortedMap<String, String> renamed() {
        return readMap(new Fields(json), "rename");
    }

    /** The folders for {@code bin} or {@code lib}, or null where the convention applies. */
    public @Nullable List<String> folders(String field) {
        return new Fields(json).texts(field);
    }

    /** The module names that stand for the library folders, as the repository's own name does. */
    public List<String> names() {
        return list("names");
    }

    /** The files that are meant to be run, the main one first; null if that is every file in a {@code bin} folder. */
    public @Nullable List<String> programs() {
        return new Fields(json).texts("programs");
    }

    /** The modules that only the package and its dependents find by their bare names. */
    public List<String> privateModules() {
        return list("private");
    }

    /** The paths that the code spells, each with the file or folder of the package that it means. */
    public SortedMap<String, String> fixedPaths() {
        return readMap(new Fields(json), "paths");
    }

    /** The folders that are Git submodules, each with the name of the dependency that stands in it. */
    public SortedMap<String, String> submodules() {
        return readMap(new Fields(json), "submodules");
    }

    public @Nullable String startup() {
        return new Fields(json).text("startup");
    }

    /** Whether the startup waits until the player turns it on. */
    public boolean isStartupOff() {
        return new Fields(json).flag("startupOff");
    }

    /** The folder of the disk that a recipe puts the files in. */
    public @Nullable String at() {
        return new Fields(json).text("at");
    }

    List<String> list(String field) {
        return Objects.requireNonNullElse(new Fields(json).texts(field), List.of());
    }

    /** Whether the other layout puts the same files in the same places. */
    public boolean givesSameFiles(PackageLayout other) {
        return omitted().equals(other.omitted())
                && renamed().equals(other.renamed())
                && Objects.equals(at(), other.at());
    }

    public boolean isEmpty() {
        return json.isEmpty();
    }

    public JsonObject toJson() {
        return new JsonObject(json);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackageLayout layout && json.equals(layout.json);
    }

    @Override
    public int hashCode() {
        return json.hashCode();
    }

    @Override
    public String toString() {
        return json.toString();
    }
}
