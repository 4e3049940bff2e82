package grin.cli;

import grin.computer.Job;
import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.core.Setup;
import grin.disk.MemoryDisk;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Options;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin try}: installs a package on a computer in memory and runs its program. The user's computers are not
 * touched.
 */
@Command(
        description = {"Run a package on a throw-away computer.", "Grin's own options go before the spec."},
        footer = {
            "  grin try ./examples/hello",
            "  grin try Team-CC-Corp/ClamShell echo hello",
            "  grin try wget run https://example.com/install.lua"
        })
final class TryCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "SPEC",
            description = "The package, as for install, or a wget or pastebin line.")
    String spec = "";

    @Parameters(index = "1..*", paramLabel = "ARGS", description = "The arguments of its program.")
    List<String> arguments = new ArrayList<>();

    @Option(
            names = "--program",
            paramLabel = "NAME",
            description = "The program to run. Default: the one named after the package, or its only one.")
    @Nullable
    String program;

    @Option(names = "--no-scripts", order = 51, description = "Skip the packages' prepare scripts.")
    boolean noScripts;

    @Mixin
    RequirementOptions requirement = new RequirementOptions();

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Mixin
    ComputerOptions options = new ComputerOptions();

    @Mixin
    InstallerOptions installers = new InstallerOptions();

    @Override
    boolean passesArgumentsOn() {
        return true;
    }

    @Override
    int run() throws IOException {
        InstallerLine line = InstallerLine.isProgram(spec) && !arguments.isEmpty() ? readLine() : null;
        Setup setup = configured(Grin.builder(new MemoryDisk())).scripts(!noScripts);
        Grin grin = options.grin(installers.applyTo(setup, options, this));
        if (line != null) {
            return tryInstaller(grin, line);
        }
        List<InstalledPackage> asked = grin.install(
                        layout.applyTo(List.of(requirement.toRequirement(spec, this)), null))
                .asked();
        if (asked.isEmpty()) {
            throw GrinException.invalid(spec + " is Grin itself. Try it with grin shell.");
        }
        String path = grin.info(asked.get(0).id().toString()).installed().get(0).program(program);
        return options.run(grin, Job.program("/" + path, arguments), this);
    }

    /** Grin's options may also stand straight after {@code wget} or {@code pastebin}, so the rest is parsed again. */
    private InstallerLine readLine() {
        String first = spec;
        String[] rest = arguments.toArray(String[]::new);
        arguments = new ArrayList<>();
        Commands.parser(this).parseArgs(rest);
        List<String> words = new ArrayList<>(List.of(spec));
        words.addAll(arguments);
        return InstallerOptions.line(first, words);
    }

    /** Ends with what the installer wrote, and the hosts that it asked, whether or not they let it in. */
    private int tryInstaller(Grin grin, InstallerLine line) throws IOException {
        Options given =
                requirement.toRequirement(line.toSpec().toString(), this).options();
        int exitCode = new InstallerTrial(this, "Wrote", "Replaced", "Deleted").run(grin, line, given);
        SortedSet<String> hosts = new TreeSet<>(Set.of(line.isPaste() ? "pastebin.com" : hostOf(line.address())));
        installers.requested.forEach(url -> hosts.add(hostOf(url)));
        print("Asked " + Text.oneLine(String.join(", ", hosts)));
        return exitCode;
    }

    private static String hostOf(String url) {
        return url.replaceFirst("(?s)^[^/]*//(?:[^/?#]*@)?([^/?#]*).*", "$1");
    }
}
