package grin.resolve;

import grin.model.Download;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Release;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What the resolver needs to know of the world. It asks from several threads, and may ask the same thing twice. */
@API(status = API.Status.INTERNAL)
public interface Catalog {
    /** A download with its hash filled in, and the manifest found in it. */
    record Contents(Download download, Manifest manifest) {}

    /** The requirement that an index name stands for; any other requirement as it is. */
    Requirement expand(Requirement requirement);

    /** The versions at the requirement's source: at least the best one in its range, if there is any. */
    List<Release> list(Requirement requirement);

    /** The working folder that is the {@code dev} version of a package, and meets every dependency on it. */
    default @Nullable Release link(PackageName name) {
        return null;
    }

    Contents open(PackageName name, Spec source, Download download, Options options);
}
