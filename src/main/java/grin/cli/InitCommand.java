package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.author.Scaffold;
import grin.model.GrinException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin init}: creates the files of a new package, asking on a terminal for what the flags leave open. It never
 * overwrites a file.
 */
@Command(
        description = {
            "Start a package, or describe the code that a folder has.",
            "It overwrites nothing. On a terminal it asks for what the options leave open."
        },
        footer = {"  grin init", "  grin init sorter --name ann/sorter --description \"Sorts the chests\""})
final class InitCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "DIR", description = "The package's folder. Default: this one.")
    String folder = ".";

    @Option(
            names = "--name",
            paramLabel = "USER/REPO",
            description = "Default: its GitHub origin, or the folder's name.")
    @Nullable
    String name;

    @Option(
            names = "--version",
            paramLabel = "VERSION",
            description = "Default: the one after the highest Git tag, or 0.1.0.")
    @Nullable
    String version;

    @Option(names = "--description", paramLabel = "TEXT", description = "What it does, in a line.")
    @Nullable
    String description;

    @Option(
            names = {"-y", "--yes"},
            description = "Ask nothing.")
    boolean yes;

    @Override
    int run() throws IOException {
        Scaffold scaffold = new Scaffold(path(folder), config());
        Scaffold.Answers defaults = scaffold.suggestions();
        if (scaffold.hasManifest() && (name != null || version != null || description != null)) {
            reporter().warning("There is a grin.json already, and it stays as it is. Edit it to change it.");
        }
        scaffold.write(scaffold.hasManifest() ? defaults : answers(defaults), this::print);
        String quoted = folder.matches("[\\w./\\\\:-]+") ? folder : "\"" + folder + "\"";
        reporter().note("Next: " + (folder.equals(".") ? "" : "cd " + quoted + ", then ") + "grin test");
        return 0;
    }

    private Scaffold.Answers answers(Scaffold.Answers defaults) throws IOException {
        BufferedReader keyboard = invocation().terminal() && !yes
                ? new BufferedReader(new InputStreamReader(invocation().in(), UTF_8))
                : null;
        String chosen = name;
        while (chosen == null) {
            chosen = ask(keyboard, "Name, as user/repo on GitHub", defaults.name());
            try {
                Scaffold.checkedName(chosen);
            } catch (GrinException e) {
                if (keyboard != null) {
                    reporter().error(e.getMessage());
                    chosen = null;
                }
            }
        }
        return new Scaffold.Answers(
                chosen,
                version != null ? version : ask(keyboard, "Version", defaults.version()),
                description != null ? description : ask(keyboard, "Description", defaults.description()));
    }

    private String ask(@Nullable BufferedReader keyboard, String question, String fallback) throws IOException {
        if (keyboard == null) {
            return fallback;
        }
        invocation().out().print(question + (fallback.isEmpty() ? "" : " [" + fallback + "]") + ": ");
        invocation().out().flush();
        String line = keyboard.readLine();
        if (line == null) {
            print("");
            throw new GrinException(GrinException.Kind.CONFLICT, "Stopped. Nothing was written.");
        }
        return line.isBlank() ? fallback : line.strip();
    }
}
