package grin.cli;

import grin.core.Grin;
import grin.core.Project;
import grin.core.Setup;
import grin.disk.MemoryDisk;
import grin.model.Text;
import grin.server.Mirror;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin mirror}: adds packages, or a project's locked packages, to a folder of static files that Grin can install
 * from.
 */
@Command(
        description = {
            "Write packages as static files, to install from without GitHub.",
            "It adds to what the folder holds. Serve that over HTTP, or copy it to a floppy."
        },
        footer = {
            "  grin mirror Team-CC-Corp/ClamShell basalt --out /srv/grin",
            "  grin mirror basalt --out /srv/grin --url https://example.org/grin",
            "  grin mirror --project ./my-project --out world/computercraft/disk/0"
        })
final class MirrorCommand extends Subcommand {
    @Parameters(paramLabel = "SPEC", description = "The packages, as for install. Default: this project's lock.")
    List<String> specs = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The mirror's folder.")
    String out = "";

    @Option(
            names = "--url",
            paramLabel = "ADDRESS",
            description = "Where players reach that folder. Adds an installer that is set up for it, and a web page.")
    @Nullable
    String url;

    @Option(names = "--project", paramLabel = "DIR", description = "Mirror the lock of this project.")
    @Nullable
    String project;

    @Option(names = "--dry-run", order = 50, description = "Say what would be added, and add nothing.")
    boolean dryRun;

    @Mixin
    RequirementOptions options = new RequirementOptions();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        if (!specs.isEmpty() && project != null) {
            throw new UsageException("Name packages or give --project, not both.");
        }
        boolean ofProject = specs.isEmpty() && (project != null || Project.find(path("")) != null);
        if (specs.isEmpty() && !ofProject && url == null) {
            throw new UsageException("Name the packages to mirror, or run this in a project.");
        }
        Setup setup =
                network.applyTo(configured(Grin.builder(new MemoryDisk()))).dryRun(dryRun);
        List<Mirror.Entry> entries = ofProject
                ? Mirror.write(setup, project(project), path(out), url)
                : Mirror.write(setup, options.toRequirements(specs, this), path(out), url);
        for (Mirror.Entry entry : entries) {
            String title = entry.name() + " " + entry.version();
            print(
                    entry.added()
                            ? (dryRun ? "Would mirror " : "Mirrored ") + title + " (" + Text.count(entry.size(), "byte")
                                    + ")"
                            : title + " is already mirrored.");
        }
        if (url != null) {
            print((dryRun ? "Would write" : "Wrote") + " index.html and the installer. Players type: "
                    + Mirror.setupLine(url));
        } else if (entries.isEmpty()) {
            print("Nothing to mirror.");
        }
        return 0;
    }
}
