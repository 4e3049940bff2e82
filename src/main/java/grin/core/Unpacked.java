package grin.core;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.Requirement;
import grin.source.Release;
import grin.store.Incoming;
import grin.store.LooseCopy;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;

/** One package's files, fetched and checked, without its dependencies and without being recorded anywhere. */
@API(status = API.Status.STABLE)
public record Unpacked(Locked entry, Tree files, Manifest manifest) {
    static Locked choose(Road road, Requirement requirement) {
        Release release = Install.best(road, requirement);
        String caveat = release.caveat();
        if (caveat != null && !requirement.spec().range().spells(release.version())) {
            road.listener().note(caveat);
        }
        try {
            return new Locked(
                    PackageId.of(release.name(), release.version()),
                    release.version(),
                    release.source(),
                    List.of(),
                    release.download().apply(requirement.options()),
                    requirement.options().forLock(),
                    List.of());
        } catch (GrinException e) {
            throw e.about(requirement);
        }
    }

    static Unpacked fetch(Road road, Requirement requirement) {
        return fetchAgain(road, requirement, choose(road, requirement));
    }

    static Unpacked fetchAgain(Road road, Requirement requirement, Locked chosen) {
        Options options = requirement.options();
        Download download;
        try {
            download = road.supply
                    .open(chosen.name(), chosen.source(), Objects.requireNonNull(chosen.download()), options)
                    .download();
        } catch (GrinException e) {
            throw e.about(requirement);
        }
        return of(
                road,
                new Locked(
                        chosen.id(),
                        chosen.version(),
                        chosen.source(),
                        List.of(),
                        download,
                        options.forLock(),
                        List.of()));
    }

    static Unpacked of(Road road, Locked entry) {
        Incoming files = road.supply.files(entry);
        return new Unpacked(entry, files.tree(), files.manifest());
    }

    /**
     * Writes the files into a folder, over those of the same name. If one cannot be read or they do not fit, nothing is
     * written.
     *
     * @param quota the disk's capacity
     */
    public void writeTo(Disk disk, String folder, long quota) {
        String clean = GamePath.clean(folder);
        if (GamePath.escapes(clean)) {
            throw GrinException.invalid(folder + " is outside the disk.");
        }
        try {
            LooseCopy.write(files, disk, clean, quota);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
