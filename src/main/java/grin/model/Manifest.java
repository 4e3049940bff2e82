package grin.model;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a {@code grin.json} file, which describes a package or a project. The fields that Grin knows are
 * validated when it is read, and unknown fields are kept unchanged.
 */
@API(status = API.Status.STABLE)
public final class Manifest {
    public static final String FILE = "grin.json";
    public static final Manifest EMPTY = new Manifest(new JsonObject());

    /** A named part of a package, which a dependent may leave out. */
    public record Resource(List<String> paths, List<Requirement> dependencies) {}

    /** A host that a package runs on, and its versions. */
    public record Host(String name, Range range) {
        @Override
        public String toString() {
            return range.isAny() ? name : name + " " + range;
        }
    }

    private final Fields fields;
    private final List<Requirement> dependencies;
    private final Map<String, Resource> resources = new LinkedHashMap<>();
    private final List<Host> runtimes = new ArrayList<>();
    private final Map<String, String> scripts = new LinkedHashMap<>();

    private Manifest(JsonObject json) {
        fields = new Fields(json);
        dependencies = List.copyOf(Dependencies.read(fields.value("dependencies")));
        for (String text : List.of("name", "version", "description", "startup", "export")) {
            fields.text(text);
        }
        for (String list : List.of("bin", "lib", "help", "include", "ignore", "keep")) {
            fields.texts(list);
        }
        for (JsonObject.Member resource : fields.object("resources").json()) {
            resources.put(resource.getName(), resource(resource.getName(), resource.getValue()));
        }
        for (JsonObject.Member script : fields.object("scripts").json()) {
            scripts.put(script.getName(), Fields.text(script.getValue(), "scripts." + script.getName()));
        }
        for (JsonValue runtime : fields.items("runtimes")) {
            readRuntime(runtime);
        }
    }

    /** Reads a manifest; {@code file} is what errors call it. */
    public static Manifest parse(byte[] bytes, String file, Limits limits) {
        checkSize(bytes.length, file, limits);
        return of(Json.parse(bytes, file, limits), file);
    }

    /** Refuses a manifest by its size, before it is read. */
    public static void checkSize(long size, String file, Limits limits) {
        if (size > limits.manifestBytes()) {
            throw Limits.exceeded(
                    file + " is larger than " + Text.count(limits.manifestBytes(), "byte"), "manifestBytes");
        }
    }

    public static Manifest of(JsonValue json, String file) {
        try {
            return new Manifest(Fields.of(json, "The manifest").json());
        } catch (GrinException e) {
            throw e.about(file);
        }
    }

    private static Resource resource(String name, JsonValue value) {
        Fields part = new Fields(value.isObject() ? value.asObject() : new JsonObject().set("path", value));
        return new Resource(
                Objects.requireNonNullElse(part.texts("path"), List.of(name)),
                Dependencies.read(part.value("dependencies")));
    }

    private void readRuntime(JsonValue value) {
        if (value.isObject()) {
            for (JsonObject.Member host : value.asObject()) {
                runtimes.add(new Host(host.getName(), Range.parse(Fields.text(host.getValue(), "runtimes"))));
            }
            return;
        }
        String text = Fields.text(value, "runtimes").strip();
        int end = 0;
        while (end < text.length() && PackageName.isNameCharacter(text.charAt(end))) {
            end++;
        }
        runtimes.add(new Host(
                text.substring(0, end), Range.parse(text.substring(text.startsWith("@", end) ? end + 1 : end))));
    }

    static @Nullable List<String> folders(Fields fields, String field) {
        JsonValue value = fields.value(field);
        return value != null && value.isString() ? Text.split(value.asString(), ':') : fields.texts(field);
    }

    /** The folders named for {@code bin}, {@code lib} or {@code help}; null where the convention applies. */
    public @Nullable List<String> folders(String field, Options options) {
        List<String> replaced = options.list(field);
        return replaced != null ? replaced : folders(fields, field);
    }

    public @Nullable PackageName name() {
        String name = fields.text("name");
        return name == null ? null : PackageName.given(name);
    }

    public @Nullable String version() {
        return fields.text("version");
    }

    public @Nullable String description() {
        return fields.text("description");
    }

    public @Nullable String startup() {
        return fields.text("startup");
    }

    /** The file that runs behind the shell. A value that is not a text is ignored, as it was before the field was known. */
    public @Nullable String service() {
        JsonValue service = fields.value("service");
        return service != null && service.isString() ? service.asString() : null;
    }

    public List<Requirement> dependencies() {
        return dependencies;
    }

    /**
     * Returns the package's own dependencies, those of the resources that the options select, and those that the
     * options add.
     */
    public List<Requirement> dependencies(Options options) {
        List<Requirement> all = new ArrayList<>(dependencies);
        for (Resource part : taken(options)) {
            all.addAll(part.dependencies());
        }
        all.addAll(options.dependencies());
        return all;
    }

    public List<Requirement> devDependencies() {
        return Dependencies.read(fields.value("devDependencies"));
    }

    /** Returns {@code export}, {@code include} and {@code ignore} as options, which a requirement may override. */
    public Options selection() {
        return Options.NONE
                .with("export", fields.text("export"))
                .withList("include", fields.texts("include"))
                .withList("ignore", fields.texts("ignore"));
    }

    public Map<String, Resource> resources() {
        return resources;
    }

    /** Returns the resources that the options select, which is all by default. Naming an unknown one is an error. */
    public List<Resource> taken(Options options) {
        List<String> names = options.resources();
        List<Resource> taken = new ArrayList<>();
        for (String name : names == null ? resources.keySet() : names) {
            Resource part = resources.get(name);
            if (part == null) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        "there is no resource \"" + name + "\". It has "
                                + (resources.isEmpty() ? "none" : String.join(", ", resources.keySet())) + ".");
            }
            taken.add(part);
        }
        return taken;
    }

    public List<Host> runtimes() {
        return runtimes;
    }

    public List<String> keep() {
        return Objects.requireNonNullElse(fields.texts("keep"), List.of());
    }

    public Map<String, String> scripts() {
        return scripts;
    }

    /** A copy of the whole file, unknown fields included. */
    public JsonObject toJson() {
        return new JsonObject(fields.json());
    }
}
