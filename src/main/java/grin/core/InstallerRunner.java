package grin.core;

import org.apiguardian.api.API;

/**
 * Runs the {@code wget} or {@code pastebin} line of a package, and records what that does to the disk. An installer must
 * only ever run inside an emulated computer, as {@code grin.lua.Emulator::runInstaller} does it.
 */
@API(status = API.Status.STABLE)
public interface InstallerRunner {
    /**
     * Runs the line to its end, and throws a {@link grin.model.GrinException} if it fails. The package is installed by
     * then, and no change is in progress.
     */
    void run(InstalledPackage installer, Grin grin);
}
