package grin.cli;

import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.core.Project;
import grin.model.Lock;
import grin.model.PackageId;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code grin tree}: draws a project's dependencies at the versions that its lock gives them. It writes nothing. */
@Command(
        description = {
            "Show a project's dependencies as a tree.",
            "Where grin.lock is missing or out of date, it shows what grin lock would choose."
        },
        footer = {"  grin tree", "  grin tree --project ./my-project"})
final class TreeCommand extends ProjectCommand {
    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        Grin grin = network.applyTo(setup()).dryRun(true).build();
        Project project = project(folder);
        List<InstalledPackage> packages = InstalledPackage.all(grin.lock(project, false));
        Lock atRunTime = grin.runtimeLock(project, false);
        Set<PackageId> devOnly = packages.stream()
                .map(InstalledPackage::id)
                .filter(id -> atRunTime.get(id) == null)
                .collect(Collectors.toSet());
        if (packages.isEmpty()) {
            reporter().note("The project has no dependencies. Add one with grin add user/repo.");
        }
        DependencyTree.renderProject(packages, devOnly).forEach(this::print);
        return 0;
    }
}
