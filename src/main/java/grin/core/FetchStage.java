package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.resolve.Parallel;
import grin.source.Release;
import grin.store.Difference;
import grin.store.Incoming;
import grin.store.Installed;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The stage of a change that gets the files of every package that a new lock adds. Each download is checked against its
 * hash, and each package against the host that it says it needs. The computer is not touched.
 */
final class FetchStage {
    private final Installed installed;
    private final TrustedSources sources;
    private final HostCheck host;

    FetchStage(Installed installed, TrustedSources sources, HostCheck host) {
        this.host = host;
        this.installed = installed;
        this.sources = sources;
    }

    /** The packages in {@code reinstall} are fetched even if they are in place. */
    FetchedPackages run(Lock lock, Set<PackageId> reinstall) {
        Difference difference = Difference.between(installed, lock, reinstall);
        Map<PackageId, Incoming> files = new ConcurrentHashMap<>();
        Set<String> privateHashes = ConcurrentHashMap.newKeySet();
        Parallel.forEach(difference.added(), entry -> {
            if (entry.download() != null) {
                Incoming incoming = sources.files(entry);
                host.require(entry, incoming.manifest().runtimes());
                files.put(entry.id(), incoming);
                if (sources.isPrivate(entry)) {
                    privateHashes.add(String.valueOf(entry.download().sha256()));
                }
            }
        });
        Map<PackageName, List<Release>> releases = new LinkedHashMap<>();
        for (Locked entry : difference.added()) {
            releases.put(entry.name(), sources.listedReleases(entry.name()));
        }
        return new FetchedPackages(difference, files, releases, privateHashes);
    }
}
