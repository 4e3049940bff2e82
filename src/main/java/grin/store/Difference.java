package grin.store;

import grin.model.Download;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * The packages whose folders must be added and removed to bring a computer to a new lock. A package that is reinstalled
 * is in both lists.
 *
 * @param added ordered so that dependencies come first
 */
@API(status = API.Status.INTERNAL)
public record Difference(List<Locked> added, List<Locked> removed) {
    /** Compares what is installed with a lock. The packages in {@code rewrite} are reinstalled even if they match. */
    public static Difference between(Installed installed, Lock lock, Set<PackageId> rewrite) {
        List<PackageId> ids = new ArrayList<>();
        for (Locked entry : lock.packages()) {
            ids.add(entry.id());
        }
        List<Locked> added = new ArrayList<>();
        for (Locked entry : lock.dependenciesFirst(ids)) {
            Locked old = installed.present().get(entry.id());
            if (old == null ? !installed.isInRom(entry) : rewrite.contains(entry.id()) || !hasSameFiles(old, entry)) {
                added.add(entry);
            }
        }
        Lock written = new Lock(List.of(), added);
        List<Locked> removed = new ArrayList<>(installed.present().packages());
        removed.removeIf(old -> lock.get(old.id()) != null && written.get(old.id()) == null);
        return new Difference(added, removed);
    }

    static boolean hasSameFiles(Locked old, Locked entry) {
        Download before = old.download();
        Download after = entry.download();
        if (before == null || after == null) {
            return before == null && after == null;
        }
        return Objects.equals(before.sha256(), after.sha256())
                && Objects.equals(before.file(), after.file())
                && old.layout().givesSameFiles(entry.layout())
                && old.options().forLock().equals(entry.options().forLock());
    }

    /** Whether the lock has no version left of a removed package. */
    public static boolean isLast(Locked removed, Lock lock) {
        return lock.versionsOf(removed.name()).isEmpty();
    }
}
