package grin.core;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Text;
import grin.store.Difference;
import grin.store.Incoming;
import grin.store.Installed;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The {@code remove} and {@code prepare} scripts that one change has to run. Making a schedule checks that each script
 * lies in its package, and runs nothing.
 */
final class HookSchedule {
    private final Setup setup;
    private final Listener log;
    private final List<Hook> removeHooks = new ArrayList<>();
    private final Map<Locked, Hook> prepareHooks = new LinkedHashMap<>();

    HookSchedule(Setup setup, Installed installed, Lock next, FetchedPackages fetched, Listener log) {
        this.setup = setup;
        this.log = log;
        for (Locked entry : fetched.difference().removed()) {
            if (Difference.isLast(entry, next)) {
                Hook hook = find("remove", entry, installed.folder(entry).manifestOrEmpty(), installed.present(), null);
                if (hook != null) {
                    removeHooks.add(hook);
                }
            }
        }
        for (Locked entry : fetched.difference().added()) {
            Incoming files = fetched.files().get(entry.id());
            Hook hook = files == null ? null : find("prepare", entry, files.manifest(), next, files.tree());
            if (files != null && hook != null) {
                if (files.tree().find(hook.file()) == null) {
                    throw notAFile(entry, hook.name(), Text.fromBytes(hook.file()));
                }
                prepareHooks.put(entry, hook);
            }
        }
    }

    /** The script is looked for, in any letter case, among the incoming files, or on the disk if there are none. */
    private @Nullable Hook find(String name, Locked entry, Manifest manifest, Lock lock, @Nullable Tree incoming) {
        String written = manifest.scripts().get(name);
        if (written == null || !setup.scripts) {
            return null;
        }
        String script = GamePath.clean(Text.asBytes(written));
        if (script.isEmpty() || GamePath.escapes(script)) {
            throw notAFile(entry, name, written);
        }
        if (setup.hooks == null) {
            log.warning(entry + " has a " + name + " script, and there is nothing here to run it on.");
            return null;
        }
        InstalledPackage owner = InstalledPackage.of(entry, lock, setup.layout);
        if (incoming == null) {
            return new Hook(name, LetterCase.resolve(setup.disk, owner.path(), script), owner);
        }
        String spelled = Objects.requireNonNullElse(LetterCase.findAmong(incoming.paths(), script), script);
        return new Hook(name, GamePath.child(owner.path(), spelled), owner);
    }

    private static GrinException notAFile(Locked entry, String name, String written) {
        return new GrinException(
                GrinException.Kind.REFUSED,
                entry + ": its " + name + " script, \"" + written + "\", is not a file of the package."
                        + " To go on without scripts, add --no-scripts.");
    }

    /** Every hook, in the order in which they run. */
    List<Hook> all() {
        List<Hook> all = new ArrayList<>(removeHooks);
        all.addAll(prepareHooks.values());
        return all;
    }

    /** Call it while the packages that are leaving are still on the disk. */
    void runRemoveHooks() {
        removeHooks.forEach(this::run);
    }

    /** The added packages that have a {@code prepare} script, each after its dependencies. */
    List<Locked> packagesToPrepare() {
        return List.copyOf(prepareHooks.keySet());
    }

    void runPrepareHook(Locked entry) {
        run(prepareHooks.get(entry));
    }

    private void run(@Nullable Hook hook) {
        Hook.Runner runner = setup.hooks;
        if (hook == null || runner == null) {
            return;
        }
        try {
            runner.run(hook, setup.forHooks());
        } catch (GrinException e) {
            throw new GrinException(
                    GrinException.Kind.SCRIPT,
                    hook.owner() + ": its " + hook.name() + " script failed: " + e.getMessage()
                            + "\nThe packages are as they were. To go on without scripts, add --no-scripts.",
                    e);
        }
    }
}
