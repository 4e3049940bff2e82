package grin.resolve;

import grin.model.Download;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Spec;
import grin.model.Version;
import java.util.List;
import org.apiguardian.api.API;

/**
 * One version that the resolver has chosen, and the downloads that could be it.
 *
 * @param downloads the likeliest first; there is at least one
 * @param installed the versions of the same package that the previous lock has
 */
@API(status = API.Status.INTERNAL)
public record VersionOffer(
        PackageName name,
        Version version,
        Spec source,
        List<Download> downloads,
        Options options,
        List<Locked> installed) {}
