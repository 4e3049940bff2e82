package grin.cli;

import grin.author.Pack;
import grin.author.Workspace;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code grin pack}: writes a project's release archives. The same files always give the same bytes. */
@Command(
        description = {"Write a project as a .zip and a .zip.base64.", "The same files give the same bytes."},
        footer = {"  grin pack", "  grin pack --out ../releases --list"})
final class PackCommand extends ProjectCommand {
    @Option(names = "--out", paramLabel = "DIR", description = "Where to write them. Default: the project's dist/.")
    @Nullable
    String out;

    @Option(names = "--list", description = "Name each file that is packed.")
    boolean list;

    @Override
    int run() throws IOException {
        Workspace workspace = workspace();
        Pack pack = Pack.of(workspace, reporter());
        if (list) {
            pack.paths().forEach(this::print);
        }
        for (Path file : pack.writeTo(out == null ? workspace.outputFolder() : path(out), reporter())) {
            print("Wrote " + displayPath(file) + " (" + Text.count(Files.size(file), "byte") + ")");
        }
        print(workspace.name() + " has " + Text.count(pack.paths().size(), "file") + ", and takes "
                + Text.count(pack.size(), "byte") + " of a computer's disk.");
        return 0;
    }
}
