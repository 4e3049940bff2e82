package grin.cli;

import grin.author.Bundle;
import grin.author.Pack;
import grin.author.Workspace;
import grin.core.Grin;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin bundle}: writes a program with its libraries, as one file or a folder that runs without Grin. */
@Command(
        description = "Write a program and its libraries so that they run with no Grin.",
        footer = {"  grin bundle", "  grin bundle report --out report.lua", "  grin bundle --dir ../plain"})
final class BundleCommand extends ProjectCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "PROGRAM",
            description = "Its name or file. Default: the one named after the package, or its only one.")
    @Nullable
    String program;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "One Lua file. Default: dist/PROGRAM.lua in the project.")
    @Nullable
    String out;

    @Option(names = "--dir", paramLabel = "DIR", description = "A plain folder with every file, in place of one file.")
    @Nullable
    String dir;

    @Option(names = "--frozen", description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() throws IOException {
        if (out != null && dir != null) {
            throw new UsageException("Give --out for one file or --dir for a folder, not both.");
        }
        Workspace workspace = workspace();
        Grin grin = network.applyTo(inMemorySetup()).build();
        Bundle bundle = new Bundle(Pack.of(workspace, reporter()), program, grin, frozen);
        if (dir != null) {
            print("Wrote " + displayPath(bundle.writeFolder(path(dir))) + ", and its packages beside it");
            return 0;
        }
        Path file = out == null ? workspace.outputFolder().resolve(bundle.fileName()) : path(out);
        bundle.writeFile(file);
        print("Wrote " + displayPath(file) + " (" + Text.count(Files.size(file), "byte") + ")");
        return 0;
    }
}
