package grin.cli;

import grin.core.Unpacked;
import grin.disk.FolderDisk;
import grin.disk.Quota;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin get}: unpacks one package into a host folder, or saves a single file from a static server. It fetches no
 * dependencies and records nothing.
 */
@Command(
        description = {
            "Unpack one package into a folder.",
            "Its dependencies are left out, and nothing is recorded.",
            "With name@version and no DIR, save the file that a static server has."
        },
        footer = {"  grin get Team-CC-Corp/ClamShell/1.3 ./clam", "  grin get dig@1.2 --url https://example.org/libs"})
final class GetCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "SPEC", description = "The package, as for install.")
    String spec = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DIR",
            description = "The folder. Files of the same name are replaced.")
    @Nullable
    String folder;

    @Option(names = "--dry-run", order = 50, description = "Say what would be written, and write nothing.")
    boolean dryRun;

    @Mixin
    RequirementOptions options = new RequirementOptions();

    @Mixin
    StaticFileOptions staticFiles = new StaticFileOptions();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() throws IOException {
        Requirement requirement = options.toRequirement(spec, this);
        if (folder == null && requirement.spec().kind() == Spec.Kind.SHORT) {
            staticFiles.run(requirement, network.applyTo(setup()), dryRun, this);
            return 0;
        }
        if (staticFiles.anyGiven()) {
            throw new UsageException("--url, --output, --config and --remove go with name@version and no DIR.");
        }
        if (folder == null) {
            throw new UsageException("Name the folder to unpack into: grin get " + spec + " DIR");
        }
        Unpacked unpacked = network.applyTo(setup()).build().get(requirement);
        if (!dryRun) {
            unpacked.writeTo(new FolderDisk(path(folder)), "", Quota.NONE);
        }
        print((dryRun ? "Would unpack " : "Unpacked ") + unpacked.entry() + " into " + folder + " ("
                + Text.count(unpacked.files().paths().size(), "file") + ")");
        return 0;
    }
}
