package grin.server;

import grin.core.Config;
import grin.model.GrinException;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the size of a computer's disk from the configuration files of the mod or the emulator. The result is empty if
 * nothing sets it, and a value that is not a size is an error.
 */
final class WorldQuota {
    private static final long CCEMUX_DEFAULT_BYTES = 2 << 20;

    private static final List<String> WORLD_CONFIG_FILES =
            List.of("serverconfig/computercraft-server.toml", "config/global.json", "ccemux.json");
    private static final List<String> GAME_CONFIG_FILES = List.of(
            "config/computercraft-server.toml",
            "config/computercraft-common.toml",
            "config/computercraft.cfg",
            "config/ComputerCraft.cfg");

    /** Matches the setting in TOML, JSON and Forge's old format, which all write it in much the same way. */
    private static final Pattern SETTING = Pattern.compile(
            "(?m)^[^#\\n]*?\\b(computer_space_limit|computerSpaceLimit|maxComputerCapacity)\"?\\s*[=:]\\s*\"?([^\\s,}#\"]*)");

    private WorldQuota() {}

    static OptionalLong of(Path world) throws IOException {
        List<Path> files = new ArrayList<>();
        WORLD_CONFIG_FILES.forEach(name -> files.add(world.resolve(name)));
        Path parent = world.resolve("..").normalize();
        Path game = parent.endsWith("saves") ? parent.resolve("..").normalize() : parent;
        if (Files.exists(world.resolve("level.dat")) || Files.exists(world.resolve("computercraft"))) {
            GAME_CONFIG_FILES.forEach(name -> files.add(game.resolve(name)));
        }
        for (Path file : files) {
            Matcher setting = SETTING.matcher(Files.isRegularFile(file) ? Text.decode(Files.readAllBytes(file)) : "");
            if (setting.find()) {
                try {
                    return OptionalLong.of(Config.parseSize(setting.group(2), setting.group(1)));
                } catch (GrinException e) {
                    throw GrinException.invalid(file + ": " + setting.group(1) + " is \"" + setting.group(2)
                            + "\", which is not a number of bytes. Mend it, or give --quota.");
                }
            }
        }
        return world.endsWith("ccemux") || Files.exists(world.resolve("ccemux.json"))
                ? OptionalLong.of(CCEMUX_DEFAULT_BYTES)
                : OptionalLong.empty();
    }
}
