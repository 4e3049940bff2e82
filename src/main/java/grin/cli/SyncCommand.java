package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.Project;
import grin.loose.FileChange;
import grin.loose.LooseFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin sync}: makes a computer match a project's lockfile, and updates the project's loose files. Outside a
 * project it uses the computer's own manifest. If the packages fail, the loose files are left as they were.
 */
@Command(
        description = {
            "Install a project's dependencies at its locked versions.",
            "Its loose files and templates are brought up to date too.",
            "Outside a project, install what the computer's own grin/grin.json lists."
        },
        footer = {"  grin sync", "  grin sync ./my-project --frozen --computer ./computer"})
final class SyncCommand extends WorldChangeCommand {
    @Parameters(arity = "0..1", paramLabel = "PROJECT", description = "A folder with a grin.json. Default: this one.")
    @Nullable
    String folder;

    @Option(names = "--frozen", description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Option(names = "--allow-outside", description = "Let loose files be written outside the project's folder.")
    boolean allowOutside;

    private boolean looseFilesChange;
    private int exitCode;

    @Override
    String fastParseFlag() {
        return "--frozen";
    }

    @Override
    boolean acceptFastArguments(List<String> words) {
        List<String> folders = new ArrayList<>(words);
        boolean hasFrozenFlag = folders.removeAll(List.of(fastParseFlag()));
        if (folders.size() > 1) {
            return false;
        }
        frozen = hasFrozenFlag;
        folder = folders.isEmpty() ? null : folders.get(0);
        return true;
    }

    /** Returns the project to sync, or null if the computer's own grin.json is meant. */
    private @Nullable Project chosenProject() {
        Path found = folder != null ? path(folder) : Project.find(invocation().workingFolder());
        return found == null || found.equals(computerFolder().resolve("grin")) ? null : Project.at(found);
    }

    @Override
    int run() {
        Project project = chosenProject();
        if (project == null) {
            return super.run();
        }
        List<FileChange> files = new LooseFiles(grin(), project).sync(frozen, allowOutside, planned -> {
            looseFilesChange = !planned.isEmpty();
            exitCode = super.run();
            return exitCode == 0;
        });
        for (FileChange file : files) {
            String verb =
                    switch (file.kind()) {
                        case ADDED -> verb("Added", "add");
                        case UPDATED -> verb("Updated", "update");
                        case REMOVED -> verb("Removed", "remove");
                    };
            print(verb + file.path());
        }
        return exitCode;
    }

    @Override
    String noChangeMessage() {
        return looseFilesChange ? "The packages are up to date." : super.noChangeMessage();
    }

    @Override
    Change change(Grin grin) {
        Project project = chosenProject();
        return project == null ? grin.sync(frozen) : grin.sync(project, frozen);
    }
}
