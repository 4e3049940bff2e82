package grin.source;

import grin.model.GrinException;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Predicate;

/**
 * Stands in for the source of a prefix that is not configured here. Listing fails with an error that names the known
 * prefixes. Fetching still works if a lock written elsewhere recorded an address, or the files are in the cache or on a
 * mirror.
 */
final class UnknownPrefixSource implements Source {
    private final SortedSet<String> knownPrefixes;
    private final PackageFetcher fetcher;

    UnknownPrefixSource(SortedSet<String> knownPrefixes, PackageFetcher fetcher) {
        this.knownPrefixes = knownPrefixes;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        throw unknownPrefix(requirement.spec());
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return request.download().url() != null
                ? fetcher.fetch(request)
                : fetcher.fetch(request, (file, progress) -> {
                    throw unknownPrefix(request.source());
                });
    }

    private GrinException unknownPrefix(Spec spec) {
        return GrinException.invalid("there is no source \"" + spec.prefix() + "\". Use one of "
                + String.join(", ", knownPrefixes) + ", or add a URL rule or an extension for it.");
    }
}
