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
    boolean everything;

    @Option(
            names = "--project",
            paramLabel = "DIR",
            description = "Take them out of this project's grin.json and lock, and leave the computer alone.")
    @Nullable
    String folder;

    @Override
    int run() {
        if (folder != null) {
            return fromProject();
        }
        if (world.folder == null) {
            everything |= world.all;
            world.all = false;
        } else if (world.all && names.isEmpty() && !everything) {
            throw new WrongUsage("With --world, --all means every computer. Name the packages to remove, or write"
                    + " --all-packages for every package.");
        }
        if (everything != names.isEmpty()) {
            throw new WrongUsage("Name the packages to remove, or give "
                    + (world.folder == null ? "--all" : "--all-packages") + "; not "
                    + (everything ? "both." : "neither."));
        }
        return super.run();
    }

    private int fromProject() {
        if (names.isEmpty() || everything || world.areGiven(this)) {
            throw new WrongUsage("--project takes the names of dependencies, and no --all-packages or --world.");
        }
        Project project = project(folder);
        Lock before = LockCommand.readable(project, this);
        LockCommand.report(before, grin().drop(project, names), dryRun, this);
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
        return everything ? grin.removeAll() : grin.remove(namesOn(grin).toArray(String[]::new));
    }
}
