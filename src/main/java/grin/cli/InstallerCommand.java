package grin.cli;

import grin.author.Installer;
import grin.author.Pack;
import grin.author.Workspace;
import grin.core.Grin;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code grin installer}: writes a Lua script that installs a project, at its locked versions, on a stock computer. */
@Command(
        description = {
            "Write a script that installs a project on a stock computer.",
            "It takes the locked versions, checks their hashes, and makes no request to GitHub's API."
        },
        footer = {"  grin installer", "  grin installer --embed --out offline.lua"})
final class InstallerCommand extends ProjectCommand {
    @Option(names = "--out", paramLabel = "FILE", description = "Default: dist/install.lua in the project.")
    @Nullable
    String out;

    @Option(names = "--embed", description = "Put every package inside, for servers with HTTP off.")
    boolean embed;

    @Option(names = "--frozen", description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() throws IOException {
        Workspace workspace = workspace();
        Grin grin = network.applyTo(inMemorySetup()).build();
        Path file = out == null ? workspace.outputFolder().resolve(Installer.FILE) : path(out);
        List<String> advice = Installer.write(Pack.of(workspace, reporter()), grin, embed, frozen, file);
        print("Wrote " + displayPath(file) + " (" + Text.count(Files.size(file), "byte") + ")");
        advice.forEach(this::print);
        return 0;
    }
}
