package grin.cli;

import grin.author.Workspace;
import grin.core.Grin;
import grin.core.Setup;
import grin.disk.MemoryDisk;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The base of the commands that work on an author's project folder. It supplies {@code --project}, and without that
 * flag finds the nearest project from the working folder upwards.
 */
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

    /** Returns the set-up of a computer whose disk is in memory, and is discarded when the command ends. */
    final Setup inMemorySetup() {
        return configured(Grin.builder(new MemoryDisk()));
    }

    /** Returns the path relative to the working folder if it is inside it, and otherwise unchanged. */
    final Path displayPath(Path path) {
        Path here = invocation().workingFolder();
        return path.startsWith(here) ? here.relativize(path) : path;
    }
}
