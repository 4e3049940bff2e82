package grin.core;

import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** Grin's folders on the host: all inside {@code GRIN_HOME} if that is set, else the platform's fallback ones. */
@API(status = API.Status.STABLE)
public record Home(Path config, Path cache, Path data) {
    public static Home find(Map<String, String> environment) {
        String chosen = environment.getOrDefault("GRIN_HOME", "");
        if (!chosen.isEmpty()) {
            Path home = Path.of(chosen).toAbsolutePath();
            return new Home(home, home.resolve("cache"), home);
        }
        Path user = folder(environment, "HOME", Path.of(System.getProperty("user.home")));
        String system = System.getProperty("os.name", "");
        if (system.startsWith("Windows")) {
            Path roaming = folder(environment, "APPDATA", user.resolve("AppData/Roaming"));
            Path local = folder(environment, "LOCALAPPDATA", user.resolve("AppData/Local"));
            return new Home(roaming.resolve("grin"), local.resolve("grin/cache"), roaming.resolve("grin"));
        }
        if (system.startsWith("Mac")) {
            Path support = user.resolve("Library/Application Support/grin");
            return new Home(support, user.resolve("Library/Caches/grin"), support);
        }
        return new Home(
                folder(environment, "XDG_CONFIG_HOME", user.resolve(".config")).resolve("grin"),
                folder(environment, "XDG_CACHE_HOME", user.resolve(".cache")).resolve("grin"),
                folder(environment, "XDG_DATA_HOME", user.resolve(".local/share"))
                        .resolve("grin"));
    }

    private static Path folder(Map<String, String> environment, String variable, Path fallback) {
        String value = environment.getOrDefault(variable, "");
        return value.isEmpty() ? fallback : Path.of(value).toAbsolutePath();
    }

    public Path configFile() {
        return config.resolve("config.json");
    }

    /**
     * Refuses a path that lies in the configuration folder or holds it, also through links. A cloned project could
     * otherwise copy the token to where its code can read it.
     */
    public void checkApartFrom(Path path) {
        Path real = real(path);
        for (Path own : List.of(real(config), real(configFile()))) {
            if (real.startsWith(own) || own.startsWith(real)) {
                throw new GrinException(
                        GrinException.Kind.REFUSED,
                        path + (real.startsWith(own) ? " is part of" : " holds") + " Grin's own configuration, "
                                + config + ", where the token is kept. Use a folder apart from that.");
            }
        }
    }

    private static Path real(Path path) {
        Path absolute = path.toAbsolutePath();
        try {
            return absolute.toRealPath();
        } catch (IOException missing) {
            Path parent = absolute.getParent();
            return parent == null
                    ? absolute
                    : real(parent).resolve(absolute.getFileName()).normalize();
        }
    }

    /** The folder of the user's Lua extensions. */
    public Path extensions() {
        return config.resolve("extensions");
    }

    /** The computer that commands use when none is named. */
    public Path computer() {
        return data.resolve("computer");
    }
}
