package grin.core;

import grin.disk.GamePath;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A script that a package's manifest asks to have run when the package is installed or removed.
 *
 * @param name {@code prepare} or {@code remove}
 * @param script its path on the computer's disk
 */
@API(status = API.Status.STABLE)
public record Hook(String name, String script, InstalledPackage owner) {
    /** Runs hooks. Package code must only ever run inside an emulated computer. */
    public interface Runner {
        /**
         * Runs the hook to its end, and throws a {@link grin.model.GrinException} if it fails.
         *
         * @param grin answers questions about the computer as it is in the middle of the change, and makes no changes
         */
        void run(Hook hook, Grin grin);
    }

    /** The script's arguments: the package's id, its folder, and whether it is only a dependency. */
    public List<String> arguments() {
        return List.of(owner.id().toString(), owner.path(), Boolean.toString(!owner.direct()));
    }

    /** The script's path in its package. */
    String file() {
        return GamePath.relative(owner.path(), script);
    }

    @Override
    public String toString() {
        return owner + ": " + name + " (" + file() + ")";
    }
}
