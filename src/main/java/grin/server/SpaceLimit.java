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

/** Finds the size of a computer's disk in the configuration of the mod or the emulator. */
final class SpaceLimit {
    private static final long CCEMUX = 2 << 20;

    private static final List<String> IN_THE_WORLD =
            List.of("serverconfig/computercraft-server.toml", "config/global.json", "ccemux.json");
    private static final List<String> IN_THE_GAME = List.of(
            "config/computercraft-server.toml",
            "config/computercraft-common.toml",
            "config/computercraft.cfg",
            "config/ComputerCraft.cfg");

    /** The one line that matters reads much the same in TOML, JSON and Forge's old format. */
    private static final Pattern SETTING = Pattern.compile(
            "(?m)^[^#\\n]*?\\b(computer_space_limit|computerSpaceLimit|maxComputerCapacity)\"?\\s*[=:]\\s*\"?([^\\s,}#\"]*)");

    private SpaceLimit() {}

    static OptionalLong of(Path world) throws IOException {
        List<Path> files = new ArrayList<>();
        IN_THE_WORLD.forEach(name -> files.add(world.resolve(name)));
        Path above = world.resolve("..").normalize();
        Path game = above.endsWith("saves") ? above.resolve("..").normalize() : above;
        if (Files.exists(world.resolve("level.dat")) || Files.exists(world.resolve("computercraft"))) {
            IN_THE_GAME.forEach(name -> files.add(game.resolve(name)));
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
                ? OptionalLong.of(CCEMUX)
                : OptionalLong.empty();
    }
}
