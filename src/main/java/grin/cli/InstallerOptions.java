package grin.cli;

import grin.computer.ComputerBuilder;
import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.core.Setup;
import grin.lua.Emulator;
import grin.model.GrinException;
import grin.model.InstallerLine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Option;

/**
 * The flag {@code --yes}, and how a command runs installers: in the foreground of an emulated computer, and for a line
 * that the user did not type, only after a yes.
 */
final class InstallerOptions {
    @Option(
            names = {"-y", "--yes"},
            order = 53,
            description = "Run the installers that a lock, a dependency or an index names, without asking.")
    boolean yes;

    /** The addresses that the installers have asked for. */
    final Set<String> requested = ConcurrentHashMap.newKeySet();

    /** Reads the words that follow {@code wget} or {@code pastebin}. A line of any other form is wrong usage. */
    static InstallerLine line(String program, List<String> rest) {
        List<String> words = new ArrayList<>(List.of(program));
        words.addAll(rest);
        try {
            return InstallerLine.of(words);
        } catch (GrinException e) {
            throw new Subcommand.UsageException(
                    e.getMessage() + "\nGrin's own options go straight after " + program + ".");
        }
    }

    /** Lets a set-up run installers on a computer with these machine flags. */
    Setup applyTo(Setup setup, ComputerOptions machine, Subcommand command) {
        return setup.installers((installer, grin) -> run(installer, grin, machine, command))
                .allowInstallers(yes)
                .confirmInstallers(line -> confirm(line, command));
    }

    /** Shows a line and asks whether to run it. Without a terminal the answer is no. */
    static boolean confirm(InstallerLine line, Subcommand command) {
        Invocation invocation = command.invocation();
        if (!invocation.terminal()) {
            return false;
        }
        command.reporter().clear();
        invocation.err().print("This installer can do anything on the computer:\n  " + line + "\nRun it? [y/N] ");
        invocation.err().flush();
        // A buffered reader would take input that is meant for the installer.
        StringBuilder answer = new StringBuilder();
        try {
            for (int next = invocation.in().read();
                    next >= 0 && next != '\n';
                    next = invocation.in().read()) {
                answer.append((char) next);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return List.of("y", "yes").contains(answer.toString().strip().toLowerCase(Locale.ROOT));
    }

    private void run(InstalledPackage installer, Grin grin, ComputerOptions machine, Subcommand command) {
        command.reporter().clear();
        ComputerBuilder builder = Emulator.forInstaller(machine.builder(grin, command));
        if (machine.run(builder.watchRequests(requested::add), Emulator.installerJob(installer), command) != 0) {
            throw new GrinException(GrinException.Kind.SCRIPT, "see the error above.");
        }
    }
}
