package grin.compatibility;

import grin.cli.CommandListing;
import grin.computer.ComputerBuilder;
import grin.core.Grin;
import grin.kit.Archives;
import grin.kit.Lua;
import grin.kit.User;
import grin.portable.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/**
 * Records the version that is checked out as released: it writes the listings and installers that later versions are
 * tested against. It never replaces an earlier recording. docs/development/compatibility.md gives the command.
 */
public final class ReleaseRecorder {
    private ReleaseRecorder() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = new RecordedRelease(Grin.version()).folder();
        if (Files.exists(folder)) {
            throw new IllegalStateException(folder + " exists. Give the new release its version in pom.xml first.");
        }
        List<Class<?>> library = JavaApiListing.mainClasses().stream()
                .filter(type -> !type.getName().matches("grin\\.(cli|assemble)\\..*"))
                .toList();
        try (User user = new User()) {
            write(folder, RecordedRelease.JAVA_API, JavaApiListing.of(library));
            write(folder, RecordedRelease.COMMANDS, CommandListing.lines());
            write(folder, RecordedRelease.LUA_API, luaListing(Engines.stock(user, Engines.diskWithGrin())));
            recordInstallers(user, folder);
        }
        System.out.println("Wrote " + folder);
    }

    /** The members of the {@code grin} table on a computer, and the commands and flags of its {@code grin-get}. */
    static List<String> luaListing(ComputerBuilder computer) {
        return Lua.run(computer, User.read(Path.of("src/test/resources/grin/list-interfaces.lua")))
                .output()
                .lines()
                .sorted()
                .toList();
    }

    private static void write(Path folder, String file, Collection<String> lines) {
        User.write(folder, file, String.join("\n", lines) + "\n");
    }

    private static void recordInstallers(User user, Path folder) {
        byte[] library = Archives.zipBase64("lib/loud.lua", "return string.upper");
        User.write(folder, RecordedRelease.LIBRARY_ASSET, library);
        user.github.repository("ann/loud").release("1.0").asset(RecordedRelease.LIBRARY_ASSET, library);
        user.github.repository("ann/app").branch("main", "README", "");
        user.grin("init", "--name", "ann/app");
        user.grin("add", "ann/loud");
        user.has("bin/app.lua", "print(require('loud')('hello, ' .. ...))");

        user.grin("installer", "--embed");
        User.write(folder, RecordedRelease.EMBEDDED_INSTALLER, installer(user));
        user.grin("installer");
        User.write(folder, RecordedRelease.DOWNLOADING_INSTALLER, installer(user));
    }

    private static String installer(User user) {
        return User.read(user.folder.resolve("dist/install.lua"))
                .replace(user.github.web.url(), RecordedRelease.GITHUB_PLACEHOLDER);
    }
}
