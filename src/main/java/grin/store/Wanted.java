package grin.store;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Dependencies;
import grin.model.Fields;
import grin.model.Manifest;
import grin.model.PackageName;
import grin.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A computer's direct requirements, which are the packages that its user asked for, as stored in
 * {@code grin/grin.json}. It is immutable. The methods that change it return a copy, which keeps every other field of
 * the file.
 */
@API(status = API.Status.INTERNAL)
public final class Wanted {
    public static final Wanted NOTHING = new Wanted(new JsonObject(), new TreeMap<>(String.CASE_INSENSITIVE_ORDER));

    /**
     * One direct requirement.
     *
     * @param project the project whose {@code sync} added it, or null
     * @param written its JSON value in the file
     */
    public record Entry(Requirement requirement, @Nullable String project, JsonValue written) {
        /** Returns the requirement that this link replaced, or null if there was none. */
        public @Nullable Entry replaced() {
            JsonValue value = written.isObject() ? written.asObject().get("replaces") : null;
            if (value == null) {
                return null;
            }
            Fields fields = Fields.of(value, "replaces");
            return new Entry(Requirement.read(fields), fields.text("for"), value);
        }
    }

    private final JsonObject file;
    private final SortedMap<String, Entry> entries;

    private Wanted(JsonObject file, SortedMap<String, Entry> entries) {
        this.file = file;
        this.entries = entries;
    }

    static Wanted read(JsonValue json, String name) {
        Manifest manifest = Manifest.of(json, name);
        SortedMap<String, Entry> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        JsonValue dependencies = json.asObject().get("dependencies");
        if (dependencies != null && dependencies.isObject()) {
            for (JsonObject.Member member : dependencies.asObject()) {
                JsonValue value = member.getValue();
                String project = value.isObject() ? new Fields(value.asObject()).text("for") : null;
                entries.put(member.getName(), new Entry(Dependencies.member(member.getName(), value), project, value));
            }
        } else {
            for (Requirement requirement : manifest.dependencies()) {
                entries.put(
                        requirement.toString(),
                        new Entry(requirement, null, requirement.options().toJson()));
            }
        }
        return new Wanted(manifest.toJson(), entries);
    }

    public List<Requirement> requirements() {
        List<Requirement> requirements = new ArrayList<>();
        for (Entry entry : entries.values()) {
            requirements.add(entry.requirement());
        }
        return requirements;
    }

    /** Returns a copy with a requirement on the named package, which replaces any that has the same key. */
    public Wanted with(Requirement requirement, PackageName name, @Nullable String project) {
        return with(Dependencies.key(requirement, name), Dependencies.value(requirement), project);
    }

    /**
     * Returns a copy with a link's {@code user/repo/dev} requirement, which records the requirement that it replaces.
     */
    public Wanted withLink(Requirement link, @Nullable String project, @Nullable Entry replaced) {
        JsonObject options = link.options().toJson();
        if (replaced != null) {
            Fields written = new Fields(replaced.requirement().toJson()).put("for", replaced.project());
            options.set("replaces", written.json());
        }
        String key = Dependencies.key(link, link.spec().repository());
        return with(key, options.isEmpty() ? Dependencies.value(link) : options, project);
    }

    /** Returns a copy without a link, and with the requirement that the link had replaced. */
    public Wanted withoutLink(Entry link) {
        Entry replaced = link.replaced();
        PackageName name = link.requirement().spec().repository();
        Wanted rest = without(link::equals);
        return replaced == null || rest.entries.containsKey(name.toString())
                ? rest
                : rest.with(replaced.requirement(), name, replaced.project());
    }

    private Wanted with(String key, JsonValue given, @Nullable String project) {
        JsonValue value = given;
        if (project != null) {
            value = (value.isObject() ? value.asObject() : new JsonObject().set("version", value)).set("for", project);
        }
        SortedMap<String, Entry> changed = new TreeMap<>(entries);
        changed.remove(key);
        changed.put(key, new Entry(Dependencies.member(key, value), project, value));
        return new Wanted(file, changed);
    }

    public Wanted without(Predicate<Entry> shouldRemove) {
        SortedMap<String, Entry> changed = new TreeMap<>(entries);
        changed.values().removeIf(shouldRemove);
        return new Wanted(file, changed);
    }

    public List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    JsonObject toJson() {
        JsonObject dependencies = new JsonObject();
        for (Map.Entry<String, Entry> entry : entries.entrySet()) {
            dependencies.add(entry.getKey(), entry.getValue().written());
        }
        return new JsonObject(file).set("dependencies", dependencies);
    }
}
