package grin.source;

import grin.model.PackageName;
import grin.model.Spec;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** One package of a catalogue. Its texts are single lines that are safe to show. */
@API(status = API.Status.INTERNAL)
public interface CatalogueEntry {
    /** The format of its catalogue, which is also the prefix of its spec. */
    String format();

    /** The short name that installs it. */
    String name();

    String description();

    /** The description, with whatever else a user should know before installing it. */
    default String details() {
        return description();
    }

    /** More words that a search finds it by. */
    default String keywords() {
        return "";
    }

    default @Nullable String version() {
        return null;
    }

    default Spec spec() {
        return Spec.of(Spec.Kind.PREFIXED, format() + ":" + name());
    }

    default PackageName packageName() {
        return PackageName.derive(format(), name());
    }
}
