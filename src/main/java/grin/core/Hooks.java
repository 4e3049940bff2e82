package grin.core;

import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.Text;
import grin.store.Difference;
import grin.store.Incoming;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code remove} and {@code prepare} scripts of one change. */
final class Hooks {
    private final Road road;
    private final List<Hook> removals = new ArrayList<>();
    private final Map<Locked, Hook> preparations = new LinkedHashMap<>();

    Hooks(Road road, Lock next, Difference difference, Map<PackageId, Incoming> incoming) {
        this.road = road;
        Lock present = road.installed.present();
        for (Locked entry : difference.removed()) {
            if (Difference.isLast(entry, next)) {
                Hook hook = find("remove", entry, road.installed.folder(entry).manifestOrEmpty(), present);
                if (hook != null) {
                    removals.add(hook);
                }
            }
        }
        for (Locked entry : difference.added()) {
            Incoming files = incoming.get(entry.id());
            Hook hook = files == null ? null : find("prepare", entry, files.manifest(), next);
            if (files != null && hook != null) {
                if (files.tree().find(hook.file()) == null) {
                    throw notAFile(entry, hook.name(), Text.fromBytes(hook.file()));
                }
                preparations.put(entry, hook);
            }
        }
    }

    private @Nullable Hook find(String name, Locked entry, Manifest manifest, Lock lock) {
        String written = manifest.scripts().get(name);
        if (written == null || !road.setup.scripts) {
            return null;
        }
        String script = GamePath.clean(Text.asBytes(written));
        if (script.isEmpty() || GamePath.escapes(script)) {
            throw notAFile(entry, name, written);
        }
        if (road.setup.hooks == null) {
            road.listener().warning(entry + " has a " + name + " script, and there is nothing here to run it on.");
            return null;
        }
        InstalledPackage owner = InstalledPackage.of(entry, lock, road.setup.layout);
        return new Hook(name, owner.path() + "/" + script, owner);
    }

    private static GrinException notAFile(Locked entry, String name, String written) {
        return new GrinException(
                GrinException.Kind.REFUSED,
                entry + ": its " + name + " script, \"" + written + "\", is not a file of the package."
                        + " To go on without scripts, add --no-scripts.");
    }

    List<Hook> all() {
        List<Hook> all = new ArrayList<>(removals);
        all.addAll(preparations.values());
        return all;
    }

    void beforeRemoval() {
        removals.forEach(this::run);
    }

    /** Dependencies first. */
    List<Locked> toPrepare() {
        return List.copyOf(preparations.keySet());
    }

    void prepare(Locked entry) {
        run(preparations.get(entry));
    }

    private void run(@Nullable Hook hook) {
        Hook.Runner runner = road.setup.hooks;
        if (hook == null || runner == null) {
            return;
        }
        try {
            runner.run(hook, road.setup.duringChange());
        } catch (GrinException e) {
            throw new GrinException(
                    GrinException.Kind.SCRIPT,
                    hook.owner() + ": its " + hook.name() + " script failed: " + e.getMessage()
                            + "\nThe packages are as they were. To go on without scripts, add --no-scripts.",
                    e);
        }
    }
}
