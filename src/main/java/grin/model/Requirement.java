package grin.model;

import com.eclipsesource.json.JsonObject;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A request for a package, from a user or from a manifest. The spec says where it comes from and which versions are
 * acceptable, and the options say how to unpack it.
 */
@API(status = API.Status.STABLE)
public record Requirement(Spec spec, Options options) {
    public static Requirement parse(String spec) {
        return of(Spec.parse(spec));
    }

    public static Requirement of(Spec spec) {
        return new Requirement(spec, Options.NONE);
    }

    /** Reads the object form, which has {@code from} and perhaps {@code version}, beside the options. */
    @API(status = API.Status.INTERNAL)
    public static Requirement read(Fields fields) {
        return read(Spec.parse(fields.required("from")), fields);
    }

    static Requirement read(Spec from, Fields fields) {
        String version = fields.text("version");
        return new Requirement(version == null ? from : withVersion(from, version), Options.read(fields));
    }

    /** Applies a range or a {@code #REF}. */
    static Spec withVersion(Spec spec, String version) {
        if (version.startsWith("#")) {
            return Spec.parse(spec.source() + version);
        }
        Range range = Range.parse(version);
        return range.isAny() || !spec.takesRange() ? spec : spec.withRange(range);
    }

    public Requirement map(UnaryOperator<Spec> change) {
        return new Requirement(change.apply(spec), options);
    }

    /** Returns the package's name, or null if that cannot be known without asking its source. */
    public @Nullable PackageName name() {
        return spec.kind() == Spec.Kind.GITHUB && spec.file() == null ? spec.repository() : options.name();
    }

    public JsonObject toJson() {
        return new JsonObject().set("from", spec.toString()).merge(options.toJson());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Requirement that && spec.equals(that.spec) && options.equals(that.options);
    }

    @Override
    public int hashCode() {
        return spec.hashCode();
    }

    @Override
    public String toString() {
        return spec.toString();
    }
}
