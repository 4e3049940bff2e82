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

/** What every command has: the common options, and the way to the computer and the terminal. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n", usageHelpWidth = 100)
abstract class Subcommand {
    /** Arguments that parse, and make no sense together. */
    static final class WrongUsage extends RuntimeException {
        private static final long serialVersionUID = 1L;

        WrongUsage(String message) {
            super(message);
        }
    }

    @Option(names = "--computer", paramLabel = "DIR", order = 100, description = "The computer's folder.")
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
    private @Nullable Reporter reporter;
    private @Nullable Config config;

    /** Returns the exit code. */
    abstract int run() throws IOException;

    /** Whether everything after the first plain argument belongs to a program, and is no option of Grin's. */
    boolean passesArgumentsOn() {
        return false;
    }

    /**
     * Reads a line that has no option but {@code --computer} and this command's plain flag, if it can. Building a parser
     * takes as long as all the rest of a short command, so the everyday ones do without.
     */
    final boolean readsPlainly(List<String> arguments) {
        List<String> words = new ArrayList<>();
        String folder = null;
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (!word.startsWith("-") || word.equals(plainFlag()) || (passesArgumentsOn() && !words.isEmpty())) {
                words.add(word);
                continue;
            }
            folder = word.equals("--computer") && rest.hasNext() ? rest.next() : "-";
            if (folder.startsWith("-")) {
                return false;
            }
        }
        if (!takeWords(words)) {
            return false;
        }
        computer = folder;
        return true;
    }

    /** A flag that {@link #takeWords} gets among the words. */
    @Nullable
    String plainFlag() {
        return null;
    }

    /** Takes the plain arguments as the parser would. False leaves them to it, as for any that are wrong. */
    boolean takeWords(List<String> words) {
        return false;
    }

    final String summary() {
        return Objects.requireNonNull(getClass().getAnnotation(Command.class)).description()[0];
    }

    final void attach(Invocation process, Reporter progress) {
        invocation = process;
        reporter = progress;
    }

    final Invocation invocation() {
        return Objects.requireNonNull(invocation);
    }

    final Reporter reporter() {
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

    /** A path from the command line, made absolute. */
    final Path path(String text) {
        return invocation().workingFolder().resolve(text).normalize();
    }

    /** The computer that the command line names, or the default one. */
    final Path computerFolder() {
        return computer == null ? config().home().computer() : path(computer);
    }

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

    final Setup configured(Setup setup) {
        return setup.config(config())
                .listener(reporter())
                .workingFolder(invocation().workingFolder())
                // A method reference would load the emulator for every command.
                .hooks((hook, grin) -> Emulator.runHook(hook, grin))
                .extensions(Extensions::new);
    }

    /** The project in the named folder; with none named, the nearest one from the working folder upwards. */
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
        table(rows).forEach(this::print);
    }

    static List<String> table(List<List<String>> rows) {
        List<String> lines = new ArrayList<>();
        int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines;
    }
}
