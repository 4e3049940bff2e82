package grin.model;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a requirement says about a package apart from where it comes from: its name, its expected hash, and how to
 * unpack it. It is immutable, and every option may be unset. docs/reference/manifest.md lists the options.
 */
@API(status = API.Status.STABLE)
public final class Options {
    public static final Options NONE = new Options(new JsonObject());

    private static final int MAX_NESTING = 16;
    private static final List<String> TEXT_OPTIONS = List.of("name", "asset", "sha256", "export", "at");
    private static final List<String> LIST_OPTIONS = List.of("include", "ignore", "resources", "program", "keep");
    private static final List<String> FOLDER_OPTIONS = List.of("bin", "lib", "help");

    /** Holds only known, validated options in a fixed order, so that equal options have equal JSON. */
    private final JsonObject json;

    /** This is no option, and is never stored or compared. It only accompanies one question to a release. */
    private final DownloadRule downloadRule;

    private Options(JsonObject json) {
        this(json, DownloadRule.FIRST_ASSET);
    }

    private Options(JsonObject json, DownloadRule downloadRule) {
        this.json = json;
        this.downloadRule = downloadRule;
    }

    /** These options, for asking a release which download a rule gives. */
    Options choosing(DownloadRule rule) {
        return new Options(json, rule);
    }

    @API(status = API.Status.INTERNAL)
    public DownloadRule downloadRule() {
        return downloadRule;
    }

    /** The options among an object's members. Others are ignored. */
    @API(status = API.Status.INTERNAL)
    public static Options read(Fields fields) {
        Fields kept = new Fields(new JsonObject());
        for (String option : TEXT_OPTIONS) {
            String text = fields.text(option);
            kept.put(option, text == null ? null : normalize(option, text));
        }
        for (String option : LIST_OPTIONS) {
            kept.put(option, fields.texts(option));
        }
        for (String option : FOLDER_OPTIONS) {
            kept.put(option, Manifest.folders(fields, option));
        }
        if (fields.flag("allFiles")) {
            kept.json().set("allFiles", true);
        }
        JsonArray dependencies = new JsonArray();
        for (Requirement dependency : Dependencies.read(fields.value("dependencies"))) {
            dependencies.add(dependency.toJson());
        }
        if (!dependencies.isEmpty()) {
            kept.json().set("dependencies", dependencies);
            checkNesting(kept.json(), 0);
        }
        return kept.json().isEmpty() ? NONE : new Options(kept.json());
    }

    /** Limits nesting, because a lock stores options deeper than a manifest does and must still be readable. */
    private static void checkNesting(JsonObject options, int depth) {
        if (depth > MAX_NESTING) {
            throw GrinException.invalid("\"dependencies\" are nested past the limit of " + MAX_NESTING
                    + " levels. Name the inner ones beside the outer ones.");
        }
        for (JsonValue dependency : new Fields(options).items("dependencies")) {
            checkNesting(dependency.asObject(), depth + 1);
        }
    }

    private static String normalize(String option, String text) {
        return switch (option) {
            case "name" -> PackageName.given(text).toString();
            case "sha256" -> Sha256.parse(text);
            case "at" -> parseFolderOnDisk(text);
            default -> text;
        };
    }

    /** Gives a folder of a computer's disk a leading slash and no other ornament, or says why it is not one. */
    static String parseFolderOnDisk(String text) {
        List<String> names = new ArrayList<>();
        for (String name : Text.split(text.replace('\\', '/'), '/')) {
            if (!name.equals(".")) {
                names.add(name);
            }
        }
        String path = String.join("/", names);
        if (text.isBlank() || (!path.isEmpty() && !PackageLayout.isPlainPath(path))) {
            throw GrinException.invalid(
                    "\"" + Text.printable(text) + "\" is not a folder of the disk. Write one such as / or /apps.");
        }
        return "/" + path;
    }

    /** Returns a copy that does, or does not, install every file of the download. */
    public Options withAllFiles(boolean value) {
        return read(new Fields(toJson().set("allFiles", value)));
    }

    /** Returns a copy with one text option set. Null unsets it. */
    public Options with(String option, @Nullable String text) {
        return read(new Fields(toJson().remove(option)).put(option, text));
    }

    /** Returns a copy with one list option set. Null unsets it. */
    public Options withList(String option, @Nullable List<String> texts) {
        return read(new Fields(toJson().remove(option)).put(option, texts));
    }

    /** Returns these options, with the other's values as defaults for those that are unset. */
    public Options over(Options other) {
        JsonObject both = other.toJson();
        for (JsonObject.Member member : json) {
            both.set(member.getName(), member.getValue());
        }
        return read(new Fields(both));
    }

    /**
     * Merges the options of two requirements that share one package. The lists {@code include}, {@code resources}
     * and {@code program} are combined, and for any other option this object's value wins.
     */
    public Options sharedWith(Options later) {
        if (equals(later)) {
            return this;
        }
        boolean allResources = resources() == null || later.resources() == null;
        boolean allPrograms = programs() == null || later.programs() == null;
        return over(later)
                .withList("program", allPrograms ? null : union(programs(), later.programs()))
                .withList("include", union(include(), later.include()))
                .withList("resources", allResources ? null : union(resources(), later.resources()));
    }

    private static @Nullable List<String> union(@Nullable List<String> first, @Nullable List<String> second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        Set<String> union = new LinkedHashSet<>(first);
        union.addAll(second);
        return new ArrayList<>(union);
    }

    public @Nullable PackageName name() {
        String name = text("name");
        return name == null ? null : PackageName.parse(name);
    }

    public @Nullable String asset() {
        return text("asset");
    }

    public @Nullable String sha256() {
        return text("sha256");
    }

    public @Nullable String export() {
        return text("export");
    }

    public @Nullable List<String> include() {
        return list("include");
    }

    public @Nullable List<String> ignore() {
        return list("ignore");
    }

    public @Nullable List<String> resources() {
        return list("resources");
    }

    /** The only programs to install, with what they use; null for the whole package. */
    public @Nullable List<String> programs() {
        return list("program");
    }

    /** The folder of the computer's disk that the files go into, with a leading slash; null for Grin's own. */
    public @Nullable String at() {
        return text("at");
    }

    /** Whether documentation, tests and pictures are installed too. */
    public boolean allFiles() {
        return new Fields(json).flag("allFiles");
    }

    /** The globs of the files whose edits are carried into each new version. */
    public @Nullable List<String> keep() {
        return list("keep");
    }

    /** The folders that replace the package's own {@code bin}, {@code lib} or {@code help}. */
    public @Nullable List<String> folders(String field) {
        return list(field);
    }

    public List<Requirement> dependencies() {
        return Dependencies.read(json.get("dependencies"));
    }

    private @Nullable String text(String option) {
        return new Fields(json).text(option);
    }

    @Nullable
    List<String> list(String option) {
        return new Fields(json).texts(option);
    }

    /** Whether the other options pick the same files from a download, so that a hash of its files still holds. */
    public boolean picksSameFiles(Options other) {
        for (String option : List.of("export", "include", "ignore")) {
            JsonValue mine = json.get(option);
            if (mine == null ? other.json.get(option) != null : !mine.equals(other.json.get(option))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the options that a lock entry records. The name and hash are left out, as the entry has its own. */
    public Options forLock() {
        return isEmpty() ? this : new Options(toJson().remove("name").remove("sha256"));
    }

    public boolean isEmpty() {
        return json.isEmpty();
    }

    public JsonObject toJson() {
        return new JsonObject(json);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Options options && json.equals(options.json);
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
