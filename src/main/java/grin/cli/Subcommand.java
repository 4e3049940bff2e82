package grin.cli;

import com.eclipsesource.json.JsonValue;
import grin.core.Config;
import grin.core.Grin;
import grin.core.Project;
import grin.core.Setup;
import grin.lua.Emulator;
import grin.lua.Extensions;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The base of every command. It supplies the common options, the user's configuration, the chosen computer and the
 * printing of results.
 *
 * <p>A subclass declares its help text and flags with picocli's annotations, and implements {@link #run}. The first
 * line of its description is its summary in {@code grin --help}.
 */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n", usageHelpWidth = 100)
abstract class Subcommand {
    /** Thrown for arguments that parse but are not valid together. The exit code is then 2. */
    static final class UsageException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        UsageException(String message) {
            super(message);
        }
    }

    @Option(
            names = "--computer",
            paramLabel = "DIR",
            order = 100,
            description = "The folder that is the computer's disk. Default: Grin's own computer.")
    @Nullable
    String computer;

    @Option(names = "--verbose", order = 101, description = "Show a stack trace with an error.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 102,
            description = "Show this help.")
    boolean help;

    private @Nullable Invocation invocation;
    private @Nullable ProgressReporter reporter;
    private @Nullable Config config;

    /** Runs the command, whose fields have been set from the arguments, and returns the exit code. */
    abstract int run() throws IOException;

    /** Whether everything after the first positional argument is passed on to a program, options included. */
    boolean passesArgumentsOn() {
        return false;
    }

    /**
     * Tries to read the arguments without picocli, and returns whether it did. Building a parser takes as long as all
     * the rest of a short command, so the everyday commands have this fast path. It accepts only positional arguments,
     * {@code --computer} and the {@link #fastParseFlag}.
     */
    final boolean tryFastParse(List<String> arguments) {
        List<String> words = new ArrayList<>();
        String folder = null;
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (!word.startsWith("-") || word.equals(fastParseFlag()) || (passesArgumentsOn() && !words.isEmpty())) {
                words.add(word);
                continue;
            }
            folder = word.equals("--computer") && rest.hasNext() ? rest.next() : "-";
            if (folder.startsWith("-")) {
                return false;
            }
        }
        if (!acceptFastArguments(words)) {
            return false;
        }
        computer = folder;
        return true;
    }

    /** Returns the one flag that the fast path passes to {@link #acceptFastArguments}, or null if there is none. */
    @Nullable
    String fastParseFlag() {
        return null;
    }

    /**
     * Sets the command's fields from its positional arguments, exactly as picocli would, and returns true. Returning
     * false leaves the arguments to picocli, which also reports any that are wrong.
     */
    boolean acceptFastArguments(List<String> words) {
        return false;
    }

    final String summary() {
        return Objects.requireNonNull(getClass().getAnnotation(Command.class)).description()[0];
    }

    final void attach(Invocation invocation, ProgressReporter reporter) {
        this.invocation = invocation;
        this.reporter = reporter;
    }

    final Invocation invocation() {
        return Objects.requireNonNull(invocation);
    }

    final ProgressReporter reporter() {
        return Objects.requireNonNull(reporter);
    }

    final Config config() {
        if (config == null) {
            config = Config.load(invocation().environment());
            for (String warning : config.warnings()) {
                reporter().warning(warning);
            }
        }
        return config;
    }

    /** Resolves a path from the command line against the working folder. */
    final Path path(String text) {
        return invocation().workingFolder().resolve(text).normalize();
    }

    /** Returns the folder of the computer that {@code --computer} names, or of the default computer. */
    final Path computerFolder() {
        return computer == null ? config().home().computer() : path(computer);
    }

    /** Returns the configured set-up for the chosen computer. A file or a world save in its place is an error. */
    final Setup setup() {
        Path folder = computerFolder();
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw GrinException.invalid(folder + " is a file. --computer takes a computer's folder.");
        }
        if (computer != null && Files.exists(folder.resolve("level.dat"))) {
            throw GrinException.invalid(folder + " is a world, and --computer takes one computer's folder, such as "
                    + folder.resolve("computercraft/computer/0") + ". For many, there is --world.");
        }
        return configured(Grin.builder(folder));
    }

    /** Adds the user's configuration, progress reporting, hooks and extensions to a set-up. */
    final Setup configured(Setup setup) {
        return setup.config(config())
                .listener(reporter())
                .workingFolder(invocation().workingFolder())
                // A method reference would load the emulator for every command.
                .hooks((hook, grin) -> Emulator.runHook(hook, grin))
                .extensions(Extensions::new);
    }

    /** Returns the project in the named folder, or with no name the nearest one from the working folder upwards. */
    final Project project(@Nullable String folder) {
        Path here = invocation().workingFolder();
        return Project.at(folder != null ? path(folder) : Objects.requireNonNullElse(Project.find(here), here));
    }

    /** Prints a line of the result. */
    final void print(Object line) {
        reporter().clear();
        invocation().out().println(Text.printable(line.toString()));
    }

    final void printJson(JsonValue json) {
        print(Json.write(json).stripTrailing());
    }

    /** Prints rows with their columns lined up. */
    final void printTable(List<List<String>> rows) {
        TextTable.format(rows).forEach(this::print);
    }
}
