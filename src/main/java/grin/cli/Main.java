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

/** Runs one command line. The exit code is 0 when it was done, 1 when it failed, and 2 for wrong usage. */
@API(status = API.Status.INTERNAL)
public final class Main {
    static final int FAILED = 1;
    static final int WRONG_USAGE = 2;

    private final Invocation invocation;
    private final Reporter reporter;
    private @Nullable UserCommands userCommands;

    public Main(Invocation invocation) {
        this.invocation = invocation;
        this.reporter = new Reporter(invocation);
    }

    public static void main(String[] arguments) {
        // Java would take a working folder whose name it could not read for another one, with question marks.
        String folder = System.getProperty("user.dir");
        if (folder.indexOf('\uFFFD') >= 0) {
            System.err.println("error: " + describe(new InvalidPathException(folder, "unreadable"), false));
            System.exit(FAILED);
        }
        System.exit(new Main(Invocation.ofProcess()).run(List.of(arguments)));
    }

    public int run(List<String> arguments) {
        try {
            return dispatch(new ArrayList<>(arguments));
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

    /** Options before the command's name count as if they stood after it, so only that command's parser is built. */
    private int dispatch(List<String> arguments) {
        int at = 0;
        while (at < arguments.size() && arguments.get(at).startsWith("-")) {
            at += arguments.get(at).equals("--computer") ? 2 : 1;
        }
        if (at >= arguments.size()) {
            return withoutCommand(arguments);
        }
        String name = arguments.remove(at);
        if (name.equals("help")) {
            arguments.add("--help");
            return dispatch(arguments);
        }
        Subcommand command = Commands.named(name);
        if (command == null) {
            return usersOwn(name, arguments, at);
        }
        return execute(command, command.readsPlainly(arguments) ? null : Commands.parser(command), name, arguments);
    }

    /** Runs an alias or an extension's command, whose name stood at that place among the arguments. */
    private int usersOwn(String name, List<String> arguments, int at) {
        List<String> line = userCommands().expand(name);
        if (line != null) {
            arguments.addAll(at, line);
            return dispatch(arguments);
        }
        ExtensionCommand command = userCommands().named(name);
        if (command != null) {
            return execute(command, command.parser(), name, arguments);
        }
        List<String> names = Commands.names();
        names.addAll(userCommands().summaries().keySet());
        String near = Commands.meantBy(name, names);
        reporter.error("There is no command \"" + name + "\". " + (near == null ? "" : "Did you mean " + near + "? ")
                + "grin --help lists them.");
        return WRONG_USAGE;
    }

    private UserCommands userCommands() {
        if (userCommands == null) {
            userCommands = new UserCommands(invocation, reporter);
        }
        return userCommands;
    }

    /** Help must work when the configuration does not. */
    private Map<String, String> usersSummaries() {
        try {
            return userCommands().summaries();
        } catch (GrinException e) {
            reporter.warning(e.getMessage());
            return Map.of();
        }
    }

    private int withoutCommand(List<String> options) {
        if (options.contains("--version") || options.contains("-V")) {
            invocation.out().println("grin " + Grin.version());
            return 0;
        }
        boolean asked = options.contains("--help") || options.contains("-h");
        (asked ? invocation.out() : invocation.err()).print(Commands.overview(usersSummaries()));
        return asked ? 0 : WRONG_USAGE;
    }

    /** The parser is null for a command that has read its arguments already. */
    private int execute(Subcommand command, @Nullable CommandLine line, String name, List<String> arguments) {
        command.attach(invocation, reporter);
        try {
            if (line != null && line.parseArgs(arguments.toArray(String[]::new)).isUsageHelpRequested()) {
                line.setCommandName("grin " + name).usage(invocation.out(), CommandLine.Help.Ansi.OFF);
                return 0;
            }
            return command.run();
        } catch (CommandLine.ParameterException | Subcommand.WrongUsage e) {
            reporter.error(e.getMessage() + nearOption(e) + "\nSee grin " + name + " --help.");
            return WRONG_USAGE;
        } catch (IOException | RuntimeException e) {
            reporter.error(describe(e, command.verbose));
            if (command.verbose) {
                reporter.trace(e);
            }
            return FAILED;
        }
    }

    private static String nearOption(Exception usage) {
        if (!(usage instanceof CommandLine.UnmatchedArgumentException e) || !e.isUnknownOption()) {
            return "";
        }
        String near = Text.nearest(
                e.getUnmatched().get(0),
                List.copyOf(e.getCommandLine().getCommandSpec().optionsMap().keySet()));
        return near == null ? "" : ". Did you mean " + near + "?";
    }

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
