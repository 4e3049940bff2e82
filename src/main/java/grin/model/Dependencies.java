package grin.model;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the {@code dependencies} field of a manifest. It reads all three forms, which are a string, a list
 * and an object, and writes the object form.
 */
@API(status = API.Status.INTERNAL)
public final class Dependencies {
    private Dependencies() {}

    public static List<Requirement> read(@Nullable JsonValue value) {
        List<Requirement> requirements = new ArrayList<>();
        if (value == null || value.isNull()) {
            return requirements;
        }
        if (value.isObject()) {
            for (JsonObject.Member member : value.asObject()) {
                requirements.add(member(member.getName(), member.getValue()));
            }
        } else if (value.isArray()) {
            for (JsonValue item : value.asArray()) {
                requirements.add(
                        item.isString()
                                ? Requirement.parse(item.asString())
                                : Requirement.read(Fields.of(item, "A dependency that is not text")));
            }
        } else if (value.isString()) {
            for (String spec : splitAtColons(value.asString())) {
                requirements.add(Requirement.parse(spec));
            }
        } else {
            throw GrinException.invalid("Dependencies must be text, a list or an object.");
        }
        return requirements;
    }

    /** Splits the original Grin's form {@code a/b:c/d}, and leaves a single spec that contains a colon whole. */
    private static List<String> splitAtColons(String text) {
        List<String> pieces = Text.split(text, ':');
        for (String piece : pieces) {
            if (piece.indexOf('/') <= 0) {
                return List.of(text);
            }
        }
        return pieces;
    }

    /** Reads one member of the object form. */
    public static Requirement member(String key, JsonValue value) {
        Fields fields = value.isObject() ? new Fields(value.asObject()) : shorthand(key, value);
        String from = fields.text("from");
        Requirement requirement = Requirement.read(Spec.parse(from == null ? key : from), fields);
        PackageName name = PackageName.tryParse(key);
        return name == null || requirement.name() != null || requirement.spec().kind() == Spec.Kind.SHORT
                ? requirement
                : new Requirement(requirement.spec(), requirement.options().with("name", name.toString()));
    }

    private static Fields shorthand(String key, JsonValue value) {
        String text = value.isTrue() || value.isNull() ? "*" : Fields.text(value, key);
        boolean isSpec = !text.startsWith("#")
                && (text.contains(":") || text.startsWith(".") || text.startsWith("/") || text.startsWith("~/"));
        return new Fields(new JsonObject().set(isSpec ? "from" : "version", text));
    }

    /** The key that a requirement on the named package has in the object form. */
    public static String key(Requirement requirement, PackageName name) {
        Spec spec = requirement.spec();
        return spec.range().isPin() ? name + "/" + spec.range() : name.toString();
    }

    /** Returns the value to store under {@link #key}, in the shortest form that reads back as the same requirement. */
    public static JsonValue value(Requirement requirement) {
        Spec spec = requirement.spec();
        JsonObject options = requirement.options().toJson().remove("name");
        if (spec.kind() != Spec.Kind.GITHUB || spec.file() != null) {
            return new JsonObject().set("from", spec.toString()).merge(options);
        }
        String version = spec.ref() != null
                ? "#" + spec.ref()
                : spec.range().isPin() ? "*" : spec.range().toString();
        if (options.isEmpty()) {
            return com.eclipsesource.json.Json.value(version);
        }
        return version.equals("*")
                ? options
                : new JsonObject().set("version", version).merge(options);
    }
}
