package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Version;
import grin.resolve.Catalog;
import grin.resolve.Resolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges whether a package's {@code runtimes} include the computer's host. The host's version is the setting
 * {@code hostVersion}, else that of the mod beside the computer's world, else the one that Grin's emulator imitates.
 */
final class HostCheck {
    private static final String HOST = "cc-tweaked";
    private static final String EMULATED_VERSION = "1.113.1";

    /** The mod's own version is the last in its file's name, as in {@code cc-tweaked-1.20.1-forge-1.113.1.jar}. */
    private static final String MOD_FILE = "(?i)cc[-_ ]?tweaked-(?:.*-)?v?(1\\.\\d{2,3}\\.\\d+)\\D[^-]*jar";

    private final Setup setup;

    HostCheck(Setup setup) {
        this.setup = setup;
    }

    /** A resolver that prefers the versions that this host can run. */
    Resolver resolver(Catalog catalog, Listener log) {
        return new Resolver(catalog, setup.limits(), log, this::runs);
    }

    void require(Locked entry, List<Manifest.Host> hosts) {
        if (!runs(hosts)) {
            List<String> names = hosts.stream().map(Object::toString).toList();
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    entry + " runs on " + String.join(" or ", names) + ", and this computer is " + HOST + " "
                            + version() + ". Try another version of it, with @RANGE, or correct the setting "
                            + Setting.HOST_VERSION.key + ".");
        }
    }

    /** A package that names no host runs on any. */
    private boolean runs(List<Manifest.Host> hosts) {
        for (Manifest.Host host : hosts) {
            if (host.name().equalsIgnoreCase(HOST) && host.range().allows(version())) {
                return true;
            }
        }
        return hosts.isEmpty();
    }

    private Version version() {
        String configured = setup.config().text(Setting.HOST_VERSION);
        if (!configured.isEmpty()) {
            return new Version(ConfigValues.version(Key.of(Setting.HOST_VERSION), configured)
                    .asString());
        }
        Version installed = setup.folder == null ? null : modVersion(setup.folder);
        return installed != null ? installed : new Version(EMULATED_VERSION);
    }

    /** A server has its mods beside the world, and a client has them beside the folder {@code saves}. */
    private static @Nullable Version modVersion(Path computer) {
        if (!computer.resolve("../..").normalize().endsWith("computercraft")) {
            return null;
        }
        Path aboveWorld = computer.resolve("../../../..").normalize();
        Path mods = aboveWorld
                .resolve(aboveWorld.endsWith("saves") ? "../mods" : "mods")
                .normalize();
        try (Stream<Path> files = Files.list(mods)) {
            Pattern modFile = Pattern.compile(MOD_FILE);
            return files.map(file -> modFile.matcher(String.valueOf(file.getFileName())))
                    .filter(Matcher::matches)
                    .map(name -> new Version(name.group(1)))
                    .max(Comparator.naturalOrder())
                    .orElse(null);
        } catch (IOException noModsFolder) {
            return null;
        }
    }
}
