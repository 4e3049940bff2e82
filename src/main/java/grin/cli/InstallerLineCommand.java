package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.Setup;
import grin.disk.MemoryDisk;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The base of {@code grin wget} and {@code grin pastebin}, which make a package of a line from a README. The installer
 * runs on the emulated computer, with the user's terminal, and what it does to the disk is recorded.
 */
abstract class InstallerLineCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "LINE", description = "The rest of the line, as the README has it.")
    List<String> words = new ArrayList<>();

    @Option(names = "--name", paramLabel = "USER/REPO", description = "The name to install it under.")
    @Nullable
    String name;

    @Option(names = "--sha256", paramLabel = "HEX", description = "The hash that the script must have.")
    @Nullable
    String sha256;

    @Option(names = "--dry-run", order = 50, description = "Run it on a copy of the computer, and list its files.")
    boolean dryRun;

    @Option(names = "--no-scripts", order = 51, description = "Refuse a line that runs a script.")
    boolean noScripts;

    @Mixin
    InstallerOptions installers = new InstallerOptions();

    @Mixin
    ComputerOptions machine = new ComputerOptions();

    /** The flags are here only so that they are refused with the reason. */
    @Mixin
    WorldOptions world = new WorldOptions();

    /** The first word of the line. */
    abstract String program();

    @Override
    boolean passesArgumentsOn() {
        return true;
    }

    @Override
    int run() throws IOException {
        if (world.folder != null || world.targetsWorld(this)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    "An installer runs in the foreground and may ask questions, so it cannot run with --world."
                            + " Give one computer's folder with --computer.");
        }
        InstallerLine line = InstallerOptions.line(program(), words);
        Setup setup = dryRun ? setup().on(MemoryDisk.copyOf(setup().build().disk())) : setup();
        Grin grin = machine.grin(installers.applyTo(setup.scripts(!noScripts), machine, this));
        Options options = Options.NONE.with("name", name).with("sha256", sha256);
        if (dryRun) {
            int exitCode =
                    new InstallerTrial(this, "Would write", "Would replace", "Would delete").run(grin, line, options);
            print("This was a dry run: nothing changed.");
            return exitCode;
        }
        Change change = grin.runInstaller(line, options);
        change.asked().forEach(installed -> print("Installed " + installed));
        return 0;
    }
}
