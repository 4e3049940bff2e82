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

@Command(
        description = {
            "Install a project's dependencies at its locked versions.",
            "Its loose files and templates are brought up to date too.",
            "Outside a project, bring the computer to its own grin/grin.json."
        },
        footer = {"  grin sync", "  grin sync ./my-project --frozen --computer ./computer"})
final class SyncCommand extends WorldChangeCommand {
    @Parameters(arity = "0..1", paramLabel = "PROJECT", description = "A folder with a grin.json. Default: this one.")
    @Nullable
    String folder;

    @Option(names = "--frozen", description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Option(names = "--allow-outside", description = "Let loose files be written outside the project's folder.")
    boolean outside;

    private boolean filesChange;
    private int code;

    @Override
    String plainFlag() {
        return "--frozen";
    }

    @Override
    boolean takeWords(List<String> words) {
        List<String> folders = new ArrayList<>(words);
        boolean flagged = folders.removeAll(List.of(plainFlag()));
        if (folders.size() > 1) {
            return false;
        }
        frozen = flagged;
        folder = folders.isEmpty() ? null : folders.get(0);
        return true;
    }

    /** Null where the computer's own grin.json is meant. */
    private @Nullable Project chosen() {
        Path found = folder != null ? path(folder) : Project.find(invocation().workingFolder());
        return found == null || found.equals(computerFolder().resolve("grin")) ? null : Project.at(found);
    }

    @Override
    int run() {
        Project project = chosen();
        if (project == null) {
            return super.run();
        }
        List<FileChange> files = new LooseFiles(grin(), project).sync(frozen, outside, planned -> {
            filesChange = !planned.isEmpty();
            code = super.run();
            return code == 0;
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
        return code;
    }

    @Override
    String nothingDone() {
        return filesChange ? "The packages are up to date." : super.nothingDone();
    }

    @Override
    Change change(Grin grin) {
        Project project = chosen();
        return project == null ? grin.sync(frozen) : grin.sync(project, frozen);
    }
}
