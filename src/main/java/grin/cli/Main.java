package grin.cli;

import grin.core.Failures;
import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The entry point of the {@code grin} command. It finds the command that a command line names, runs it, and prints any
 * failure as a message. The exit code is 0 for success, 1 for failure and 2 for wrong usage.
 */
@API(status = API.Status.INTERNAL)
public final class Main {
    static final int FAILED = 1;
    static final int WRONG_USAGE = 2;

    private final Invocation invocation;
    private final ProgressReporter reporter;
    private @Nullable UserCommands userCommands;

    public Main(Invocation invocation) {
        this.invocation = invocation;
        this.reporter = new ProgressReporter(invocation);
    }

    public static void main(String[] arguments) {
        // Java replaces characters that it cannot decode in the working folder's name, and would then use another
        // folder.
        String folder = System.getProperty("user.dir");
        if (folder.indexOf('\uFFFD') >= 0) {
            System.err.println("error: " + describe(new InvalidPathException(folder, "unreadable"), false));
            System.exit(FAILED);
        }
        if (arguments.length > 0) {
            Preloader.startFor(arguments[0]);
        }
        InterruptHandler interruptHandler = InterruptHandler.install();
        int exitCode;
        try {
            exitCode = new Main(Invocation.ofProcess()).run(List.of(arguments));
        } finally {
            interruptHandler.finish();
        }
        System.exit(exitCode);
    }

    public int run(List<String> arguments) {
        try {
            int exitCode = dispatch(new ArrayList<>(arguments));
            if (exitCode == 0 && invocation.out().checkError()) {
                reporter.error("The result could not be written to standard output. Check that its disk has room.");
                return FAILED;
            }
            return exitCode;
        } catch (GrinException | InvalidPathException e) {
            reporter.error(describe(e, false));
            return FAILED;
        } catch (OutOfMemoryError e) {
            reporter.error("Java ran out of memory. Give it more, as with GRIN_JAVA_OPTIONS=-Xmx2g.");
            return FAILED;
        } finally {
            userCommands = null;
            invocation.out().flush();
            invocation.err().flush();
        }
    }

    /**
     * Finds the command's name and runs it. Options before the name are treated as if they came after it, so that only
     * one parser has to be built.
     */
    private int dispatch(List<String> arguments) {
        int index = 0;
        while (index < arguments.size() && arguments.get(index).startsWith("-")) {
            index += arguments.get(index).equals("--computer") ? 2 : 1;
        }
        if (index >= arguments.size()) {
            return printVersionOrHelp(arguments);
        }
        String name = arguments.remove(index);
        if (name.equals("help")) {
            arguments.add("--help");
            return dispatch(arguments);
        }
        Subcommand command = Commands.named(name);
        if (command == null) {
            return runUserCommand(name, arguments, index);
        } else if (!Commands.isReserved(name) && userCommands().has(name)) {
            reporter.note("Your own command " + name + " hides Grin's. Rename yours to use Grin's.");
            return runUserCommand(name, arguments, index);
        }
        return execute(command, command.tryFastParse(arguments) ? null : Commands.parser(command), name, arguments);
    }

    /** Runs an alias or an extension's command. Its name has been removed from {@code arguments} at {@code index}. */
    private int runUserCommand(String name, List<String> arguments, int index) {
        List<String> expansion = userCommands().expand(name);
        if (expansion != null) {
            arguments.addAll(index, expansion);
            return dispatch(arguments);
        }
        ExtensionCommand command = userCommands().named(name);
        if (command != null) {
            return execute(command, command.parser(), name, arguments);
        }
        List<String> names = Commands.names();
        names.addAll(userCommands().summaries().keySet());
        String suggestion = Commands.suggestionFor(name, names);
        reporter.error("There is no command \"" + name + "\". "
                + (suggestion == null ? "" : "Did you mean " + suggestion + "? ") + "grin --help lists them.");
        return WRONG_USAGE;
    }

    private UserCommands userCommands() {
        if (userCommands == null) {
            userCommands = new UserCommands(invocation, reporter);
        }
        return userCommands;
    }

    /** Describes the user's commands. A broken configuration is only a warning here, because help must still work. */
    private Map<String, String> userCommandSummaries() {
        try {
            return userCommands().summaries();
        } catch (GrinException e) {
            reporter.warning(e.getMessage());
            return Map.of();
        }
    }

    private int printVersionOrHelp(List<String> options) {
        if (options.contains("--version") || options.contains("-V")) {
            invocation.out().println("grin " + Grin.version());
            return 0;
        }
        boolean helpRequested = options.contains("--help") || options.contains("-h");
        (helpRequested ? invocation.out() : invocation.err()).print(Commands.overview(userCommandSummaries()));
        return helpRequested ? 0 : WRONG_USAGE;
    }

    /** Parses the arguments and runs the command. The parser is null if the command has already read them. */
    private int execute(Subcommand command, @Nullable CommandLine parser, String name, List<String> arguments) {
        command.attach(invocation, reporter);
        try {
            if (parser != null
                    && parser.parseArgs(arguments.toArray(String[]::new)).isUsageHelpRequested()) {
                parser.setCommandName("grin " + name).usage(invocation.out(), CommandLine.Help.Ansi.OFF);
                return 0;
            }
            return command.run();
        } catch (CommandLine.ParameterException | Subcommand.UsageException e) {
            reporter.error(e.getMessage() + optionSuggestion(e) + "\nSee grin " + name + " --help.");
            return WRONG_USAGE;
        } catch (IOException | RuntimeException e) {
            reporter.error(describe(e, command.verbose));
            if (command.verbose) {
                reporter.trace(e);
            }
            return FAILED;
        }
    }

    private static String optionSuggestion(Exception usage) {
        if (!(usage instanceof CommandLine.UnmatchedArgumentException e) || !e.isUnknownOption()) {
            return "";
        }
        String suggestion = Text.nearest(
                e.getUnmatched().get(0),
                List.copyOf(e.getCommandLine().getCommandSpec().optionsMap().keySet()));
        return suggestion == null ? "" : ". Did you mean " + suggestion + "?";
    }

    /** Returns the message that the user sees for a failure. */
    static String describe(Exception failure, boolean verbose) {
        if (failure instanceof GrinException e) {
            return e.getMessage();
        } else if (failure instanceof IOException e) {
            return Failures.of(e).getMessage();
        } else if (failure instanceof UncheckedIOException && failure.getCause() instanceof IOException e) {
            return Failures.of(e).getMessage();
        } else if (failure instanceof InvalidPathException e) {
            return e.getInput() + " cannot be used as a path here. If it has accents, run Grin in a UTF-8 locale.";
        }
        return "Grin has a fault: " + failure + (verbose ? "" : "\nRun it again with --verbose, and report that.");
    }
}
