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
 * What a requirement says about a package besides where it comes from: its name, its hash, and how to unpack it. Each
 * option may be unset. Immutable; docs/manifest.md lists the options.
 */
@API(status = API.Status.STABLE)
public final class Options {
    public static final Options NONE = new Options(new JsonObject());

    private static final int DEEPEST = 16;
    private static final List<String> TEXTS = List.of("name", "asset", "sha256", "export");
    private static final List<String> LISTS = List.of("include", "ignore", "resources");
    private static final List<String> FOLDERS = List.of("bin", "lib", "help");

    /** Only known options, checked, in a fixed order, so that equal options are equal objects. */
    private final JsonObject json;

    private Options(JsonObject json) {
        this.json = json;
    }

    /** The options among an object's members. Others are ignored. */
    public static Options read(Fields fields) {
        Fields kept = new Fields(new JsonObject());
        for (String option : TEXTS) {
            String text = fields.text(option);
            kept.put(option, text == null ? null : checked(option, text));
        }
        for (String option : LISTS) {
            kept.put(option, fields.texts(option));
        }
        for (String option : FOLDERS) {
            kept.put(option, Manifest.folders(fields, option));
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

    /** A lock holds options some levels deeper than a manifest does, and must stay within the limit on JSON. */
    private static void checkNesting(JsonObject options, int depth) {
        if (depth > DEEPEST) {
            throw GrinException.invalid("\"dependencies\" are nested past the limit of " + DEEPEST
                    + " levels. Name the inner ones beside the outer ones.");
        }
        for (JsonValue dependency : new Fields(options).items("dependencies")) {
            checkNesting(dependency.asObject(), depth + 1);
        }
    }

    private static String checked(String option, String text) {
        return switch (option) {
            case "name" -> PackageName.given(text).toString();
            case "sha256" -> Sha256.parse(text);
            default -> text;
        };
    }

    /** These options with one of them set, or unset by null. */
    public Options with(String option, @Nullable String text) {
        return read(new Fields(toJson().remove(option)).put(option, text));
    }

    /** These options with a list set, or unset by null. */
    public Options withList(String option, @Nullable List<String> texts) {
        return read(new Fields(toJson().remove(option)).put(option, texts));
    }

    /** These options, and the other's where these are unset. */
    public Options over(Options other) {
        JsonObject both = other.toJson();
        for (JsonObject.Member member : json) {
            both.set(member.getName(), member.getValue());
        }
        return read(new Fields(both));
    }

    /** The options of a package that these and a later requirement share. */
    public Options sharedWith(Options later) {
        if (equals(later)) {
            return this;
        }
        boolean allResources = resources() == null || later.resources() == null;
        return over(later)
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

    /** The options that a lock entry records: those that its id and hash do not already tell. */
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
