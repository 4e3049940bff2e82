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

/** What a computer was asked to have: its {@code grin/grin.json}. Immutable; what a change does not touch is kept. */
@API(status = API.Status.INTERNAL)
public final class Wanted {
    public static final Wanted NOTHING = new Wanted(new JsonObject(), new TreeMap<>(String.CASE_INSENSITIVE_ORDER));

    /**
     * One direct requirement.
     *
     * @param project the project whose {@code sync} brought it
     */
    public record Entry(Requirement requirement, @Nullable String project, JsonValue written) {
        /** The requirement that a link stands in for. */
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

    /** With a requirement on the named package, in place of one with the same key. */
    public Wanted with(Requirement requirement, PackageName name, @Nullable String project) {
        return with(Dependencies.key(requirement, name), Dependencies.value(requirement), project);
    }

    /** With a requirement {@code user/repo/dev}, and the one that {@link #withoutLink} is to bring back. */
    public Wanted withLink(Requirement link, @Nullable String project, @Nullable Entry replaced) {
        JsonObject options = link.options().toJson();
        if (replaced != null) {
            Fields written = new Fields(replaced.requirement().toJson()).put("for", replaced.project());
            options.set("replaces", written.json());
        }
        String key = Dependencies.key(link, link.spec().repository());
        return with(key, options.isEmpty() ? Dependencies.value(link) : options, project);
    }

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

    public Wanted without(Predicate<Entry> unwanted) {
        SortedMap<String, Entry> changed = new TreeMap<>(entries);
        changed.values().removeIf(unwanted);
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
