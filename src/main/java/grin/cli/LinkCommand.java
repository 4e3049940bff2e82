package grin.cli;

import grin.author.Linker;
import grin.core.Change;
import grin.core.Failures;
import grin.core.Grin;
import grin.core.LinkRegistry;
import grin.model.PackageName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin link}: makes a working folder the {@code dev} version of its package on a computer, or lists such links.
 */
@Command(
        description = {
            "Use a working folder in place of its package's releases.",
            "Edits show at once in the emulator, and grin sync refreshes the copy that the game sees."
        },
        footer = {"  grin link", "  grin link ann/sorter --computer world/computercraft/computer/0"})
final class LinkCommand extends ChangeCommand {
    @Parameters(
            paramLabel = "PATH|NAME",
            description = "Folders, or names that were linked before. Default: this project.")
    List<String> targets = new ArrayList<>();

    @Option(names = "--all", description = "Link every folder that was linked before.")
    boolean all;

    @Option(names = "--name", paramLabel = "USER/REPO", description = "The package that the folder stands for.")
    @Nullable
    String name;

    @Option(names = "--list", description = "Show the folders that were linked before, and change nothing.")
    boolean list;

    @Override
    int run() {
        if (((all || list) && !targets.isEmpty()) || (name != null && (all || targets.size() > 1))) {
            throw new UsageException("--all and --list take no folders, and --name takes one.");
        }
        if (!list) {
            return super.run();
        }
        List<List<String>> rows = new ArrayList<>();
        for (LinkRegistry.Link link : new LinkRegistry(config().home()).links()) {
            String where = link.isOn(computerFolder()) ? "(on this computer)" : "";
            rows.add(List.of(link.name().toString(), link.folder().toString(), where));
        }
        printTable(rows.isEmpty() ? List.of(List.of("No links are remembered.")) : rows);
        return 0;
    }

    @Override
    Change change(Grin grin) {
        try {
            Linker linker = new Linker(config(), invocation().workingFolder());
            Map<PackageName, Path> folders = all ? linker.all() : linker.folders(targets, name);
            Change change = grin.link(folders);
            folders.forEach((linked, folder) -> print((dryRun ? "Would link " : "Linked ") + linked + " to " + folder));
            return change;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
