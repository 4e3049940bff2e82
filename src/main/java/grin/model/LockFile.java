package grin.model;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * Converts a {@link Lock} to and from the JSON of a {@code grin.lock} file. It refuses a file in a newer format instead
 * of misreading it. docs/reference/formats.md describes the fields.
 */
@API(status = API.Status.INTERNAL)
public final class LockFile {
    public static final String NAME = "grin.lock";
    private static final int FORMAT = 1;

    private LockFile() {}

    /**
     * Reads a lock. A damaged one fails as {@code INVALID_INPUT}, and one from a later Grin as {@code CONFLICT}.
     *
     * @param file what errors call it
     */
    public static Lock read(JsonValue json, String file) {
        try {
            Fields fields = Fields.of(json, "A lock");
            checkFormat(fields.required("format"));
            List<Locked> packages = new ArrayList<>();
            for (JsonObject.Member member : fields.object("packages").json()) {
                packages.add(entry(PackageId.parse(member.getName()), Fields.of(member.getValue(), member.getName())));
            }
            return new Lock(edges(fields.items("requires")), packages);
        } catch (GrinException e) {
            throw e.about(file);
        }
    }

    private static void checkFormat(String format) {
        if (format.equals(Integer.toString(FORMAT))) {
            return;
        }
        if (!format.matches("[1-9][0-9]*")) {
            throw GrinException.invalid("\"" + format + "\" is not a format number.");
        }
        throw new GrinException(
                GrinException.Kind.CONFLICT,
                "this lock has format " + format + ", and this Grin reads format " + FORMAT + ". Use a newer Grin.");
    }

    private static Locked entry(PackageId id, Fields fields) {
        List<PackageName> aliases = new ArrayList<>();
        for (String alias : Objects.requireNonNullElse(fields.texts("aliases"), List.<String>of())) {
            aliases.add(PackageName.parse(alias));
        }
        return new Locked(
                id,
                new Version(fields.required("version")),
                Spec.parse(fields.required("source")),
                aliases,
                Download.read(fields),
                Options.read(fields.object("options")),
                edges(fields.items("dependencies")),
                PackageLayout.read(fields.object("layout")));
    }

    private static List<Lock.Edge> edges(List<JsonValue> items) {
        List<Lock.Edge> edges = new ArrayList<>();
        for (JsonValue item : items) {
            Fields fields = Fields.of(item, "A requirement");
            edges.add(new Lock.Edge(Requirement.read(fields), PackageId.parse(fields.required("package"))));
        }
        return edges;
    }

    public static JsonObject toJson(Lock lock) {
        JsonObject packages = new JsonObject();
        for (Locked entry : lock.packages()) {
            packages.add(entry.id().toString(), toJson(entry));
        }
        return new JsonObject()
                .add("format", FORMAT)
                .add("requires", toJson(lock.requires()))
                .add("packages", packages);
    }

    /** One entry of the lock's {@code packages}. */
    public static JsonObject toJson(Locked entry) {
        Fields fields = new Fields(new JsonObject())
                .put("version", entry.version().tag())
                .put("source", entry.source().toString());
        if (!entry.aliases().isEmpty()) {
            fields.put(
                    "aliases",
                    entry.aliases().stream().map(PackageName::toString).toList());
        }
        Download download = entry.download();
        if (download != null) {
            download.writeTo(fields);
        }
        if (!entry.options().isEmpty()) {
            fields.json().add("options", entry.options().toJson());
        }
        if (!entry.layout().isEmpty()) {
            fields.json().add("layout", entry.layout().toJson());
        }
        if (!entry.dependencies().isEmpty()) {
            fields.json().add("dependencies", toJson(entry.dependencies()));
        }
        return fields.json();
    }

    private static JsonArray toJson(List<Lock.Edge> edges) {
        JsonArray array = new JsonArray();
        for (Lock.Edge edge : edges) {
            array.add(edge.requirement().toJson().add("package", edge.target().toString()));
        }
        return array;
    }
}
