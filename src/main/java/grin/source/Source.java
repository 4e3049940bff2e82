package grin.source;

import grin.model.Requirement;
import grin.model.Version;
import java.util.List;
import java.util.function.Predicate;

/** One kind of place that packages come from. {@link Sources} picks one by the spec, and calls it from any thread. */
interface Source {
    /**
     * The versions on offer, in any order. Where finding more costs a request, {@code wanted} says whether those found
     * so far will do.
     */
    List<Release> list(Requirement requirement, Predicate<Version> wanted);

    /** The files of a version that was listed, now or when a lock was written. */
    Fetched fetch(Order order);
}
