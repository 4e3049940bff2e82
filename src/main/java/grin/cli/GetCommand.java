package grin.cli;

import grin.core.Unpacked;
import grin.disk.FolderDisk;
import grin.disk.Quota;
import grin.model.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {"Unpack one package into a folder.", "Its dependencies are left out, and nothing is recorded."},
        footer = "  grin get Team-CC-Corp/ClamShell/1.3 ./clam")
final class GetCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "SPEC", description = "The package, as for install.")
    String spec = "";

    @Parameters(index = "1", paramLabel = "DIR", description = "The folder. Files of the same name are replaced.")
    String folder = "";

    @Option(names = "--dry-run", order = 50, description = "Say what would be written, and write nothing.")
    boolean dryRun;

    @Mixin
    RequirementOptions options = new RequirementOptions();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        Unpacked unpacked = network.applyTo(setup()).build().get(options.on(spec, this));
        if (!dryRun) {
            unpacked.writeTo(new FolderDisk(path(folder)), "", Quota.NONE);
        }
        print((dryRun ? "Would unpack " : "Unpacked ") + unpacked.entry() + " into " + folder + " ("
                + Text.count(unpacked.files().paths().size(), "file") + ")");
        return 0;
    }
}
