package grin.cli;

import grin.author.Workspace;
import grin.core.Grin;
import grin.core.Setup;
import grin.disk.MemoryDisk;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that works on an author's folder. */
abstract class ProjectCommand extends Subcommand {
    @Option(
            names = "--project",
            paramLabel = "DIR",
            order = 40,
            description = "The project's folder. Default: this one.")
    @Nullable
    String folder;

    final Workspace workspace() {
        return new Workspace(Path.of(project(folder).location().target()), config());
    }

    /** A computer that is gone when the command ends. */
    final Setup throwAway() {
        return configured(Grin.builder(new MemoryDisk()));
    }

    /** A path as the user would type it here. */
    final Path shown(Path path) {
        Path here = invocation().workingFolder();
        return path.startsWith(here) ? here.relativize(path) : path;
    }
}
