package grin.cli;

import grin.core.InstalledPackage;
import grin.server.Datapack;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin datapack}: writes a Minecraft datapack that puts Grin and the given packages into every computer's ROM.
 */
@Command(
        description = {
            "Put Grin and packages into every computer's ROM, where they cost no disk.",
            "Running it again replaces the packages in the datapack."
        },
        footer = {
            "  grin datapack --out world/datapacks/grin",
            "  grin datapack Team-CC-Corp/ClamShell basalt --out world/datapacks/grin"
        })
final class DatapackCommand extends Subcommand {
    @Parameters(paramLabel = "SPEC", description = "The packages, as for install. With none, Grin alone.")
    List<String> specs = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The datapack's own folder.")
    String out = "";

    @Option(names = "--dry-run", order = 50, description = "Say what would be packed, and write nothing.")
    boolean dryRun;

    @Option(names = "--no-scripts", order = 51, description = "Skip the packages' prepare scripts.")
    boolean noScripts;

    @Mixin
    RequirementOptions options = new RequirementOptions();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        List<InstalledPackage> packages = Datapack.write(
                setup -> network.applyTo(configured(setup)).scripts(!noScripts).dryRun(dryRun),
                options.toRequirements(specs, this),
                path(out));
        for (InstalledPackage installed : packages) {
            print((dryRun ? "Would pack " : "Packed ") + installed + (installed.direct() ? "" : " (dependency)"));
        }
        print((dryRun ? "Would write" : "Wrote") + " the datapack " + out);
        if (!dryRun) {
            reporter().note("In the game, run /reload, and reboot the computers that are on.");
        }
        return 0;
    }
}
