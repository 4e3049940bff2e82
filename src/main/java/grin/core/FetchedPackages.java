package grin.core;

import grin.model.PackageId;
import grin.model.PackageName;
import grin.source.Release;
import grin.store.Difference;
import grin.store.Incoming;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The result of the fetch stage: which packages come and go, and the checked files of those that come.
 *
 * @param files has no entry for an adopted folder, which has no download
 * @param releases what the sources listed of each added package, to be stored beside it
 * @param privateHashes the hashes of those downloads that are private
 */
record FetchedPackages(
        Difference difference,
        Map<PackageId, Incoming> files,
        Map<PackageName, List<Release>> releases,
        Set<String> privateHashes) {}
