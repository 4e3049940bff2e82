package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.Project;
import grin.model.Lock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin remove}: removes packages, and dependencies that nothing else needs, from one computer or many. With
 * {@code --project} it edits that project's manifest and lockfile instead.
 */
@Command(
        description = {
            "Remove packages, and the dependencies that nothing else needs.",
            "Without --world, --all is short for --all-packages. With it, --all chooses computers."
        },
        footer = {
            "  grin remove Team-CC-Corp/ClamShell",
            "  grin remove --all",
            "  grin remove migeyel/ccryptolib --project .",
            "  grin remove Team-CC-Corp/ClamShell --world ./world --all",
            "  grin remove --all-packages --world ./world --id 7"
        })
final class RemoveCommand extends WorldChangeCommand {
    @Parameters(paramLabel = "NAME", description = "user/repo, or user/repo/TAG for one version.")
    List<String> names = new ArrayList<>();

    @Option(names = "--all-packages", description = "Remove every package.")
    boolean allPackages;

    @Option(
            names = "--project",
            paramLabel = "DIR",
            description = "Take them out of this project's grin.json and lock, and leave the computer alone.")
    @Nullable
    String folder;

    @Override
    int run() {
        if (folder != null) {
            return removeFromProject();
        }
        if (world.folder == null) {
            allPackages |= world.all;
            world.all = false;
        } else if (world.all && names.isEmpty() && !allPackages) {
            throw new UsageException("With --world, --all means every computer. Name the packages to remove, or write"
                    + " --all-packages for every package.");
        }
        if (allPackages != names.isEmpty()) {
            throw new UsageException("Name the packages to remove, or give "
                    + (world.folder == null ? "--all" : "--all-packages") + "; not "
                    + (allPackages ? "both." : "neither."));
        }
        return super.run();
    }

    private int removeFromProject() {
        if (names.isEmpty() || allPackages || world.targetsWorld(this)) {
            throw new UsageException("--project takes the names of dependencies, and no --all-packages or --world.");
        }
        Project project = project(folder);
        Lock before = LockDiff.lockOrEmpty(project, this);
        LockDiff.printChanges(before, grin().drop(project, names), dryRun, this);
        if (!dryRun) {
            reporter().note("grin sync removes them from the computer.");
        }
        return 0;
    }

    @Override
    List<String> names() {
        return names;
    }

    @Override
    Change change(Grin grin) {
        return allPackages ? grin.removeAll() : grin.remove(namesOn(grin).toArray(String[]::new));
    }
}
