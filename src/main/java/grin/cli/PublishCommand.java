package grin.cli;

import grin.author.Pack;
import grin.author.Publication;
import grin.core.Grin;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code grin publish}: makes a GitHub release of a project. It can be repeated after a failure, and never changes a
 * published version.
 */
@Command(
        description = {
            "Make a GitHub release of a project.",
            "It needs GITHUB_TOKEN. After a failure, run it again. A published version is never changed."
        },
        footer = {"  grin publish --dry-run", "  grin publish --installer --notes \"Sorts faster\""})
final class PublishCommand extends ProjectCommand {
    @Option(names = "--tag", paramLabel = "TAG", description = "The release's tag. Default: the version in grin.json.")
    @Nullable
    String tag;

    @Option(names = "--notes", paramLabel = "TEXT", description = "The release's text. Default: the description.")
    @Nullable
    String notes;

    @Option(names = "--installer", description = "Attach an installer, for players to run with wget.")
    boolean installer;

    @Option(names = "--backport", description = "Publish although the repository has a higher version.")
    boolean backport;

    @Option(names = "--skip-existing", description = "Succeed and change nothing if the version is already published.")
    boolean skipExisting;

    @Option(names = "--dry-run", description = "Check and say what would be done, and change nothing.")
    boolean dryRun;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() throws IOException {
        Grin grin = network.applyTo(inMemorySetup()).dryRun(dryRun).build();
        Publication.Request request = new Publication.Request(tag, notes, installer, dryRun, backport, skipExisting);
        Publication.run(Pack.of(workspace(), reporter()), grin, request, this::print);
        return 0;
    }
}
