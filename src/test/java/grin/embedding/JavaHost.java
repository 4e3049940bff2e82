package grin.embedding;

import grin.core.Grin;
import grin.lua.Emulator;
import grin.lua.Extensions;
import java.nio.file.Path;

/** A host that uses only the Java API, and names none of LuaJ's types. Tests load it as they load {@link LuaHost}. */
public final class JavaHost {
    private JavaHost() {}

    static Grin open(Path world) {
        return Grin.builder(world.resolve("computer/0"))
                .home(world.resolve("grin"))
                .hooks(Emulator::runHook)
                .installers(Emulator::runInstaller)
                .extensions(Extensions::new)
                .build();
    }

    /** Installs a package on the computer in {@code world}, and returns what was added, as text. */
    public static String install(Path world, String spec) {
        return open(world).install(spec).added().toString();
    }
}
