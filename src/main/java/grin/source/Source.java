package grin.source;

import grin.model.Requirement;
import grin.model.Version;
import java.util.List;
import java.util.function.Predicate;

/**
 * One kind of origin for packages, such as GitHub or a local path. A source lists the versions that a requirement could
 * get, and fetches one of them. It may be called from several threads at once.
 *
 * <p>To add a source with its own {@code prefix:}, implement this interface and add one line to
 * {@code SourceRegistry.prefixedSources}. {@link PastebinSource} is a short example.
 */
interface Source {
    /**
     * Lists the available versions in any order. If finding more would cost another request, the source may stop once
     * it has found one that is {@code wanted}.
     */
    List<Release> list(Requirement requirement, Predicate<Version> wanted);

    /** Fetches a version that was listed, either by this command or by the one that wrote a lock. */
    Fetched fetch(FetchRequest request);
}
