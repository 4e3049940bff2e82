package grin.core;

import grin.model.PackageName;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A file that a package runs at boot: its startup, which the shell waits for, or its service, which runs behind the
 * shell.
 *
 * @param path the file on the computer's disk
 * @param log the file that holds what it printed behind the shell, if it has run there
 */
@API(status = API.Status.STABLE)
public record Startup(
        PackageName name,
        boolean isService,
        String path,
        Choice choice,
        @Nullable String log) {

    /** What the player wants of one package's startup and service. */
    public enum Choice {
        ON,
        OFF,
        /** The startup runs behind the shell, as a service does. */
        BACKGROUND;

        /** The word that commands and files use. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
