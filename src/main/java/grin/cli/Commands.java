package grin.cli;

import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The registry of built-in commands. Dispatch, {@code grin --help}, suggestions and shell completion all come from it.
 *
 * <p>To add the command {@code grin frob}, write a {@link Subcommand} called {@code FrobCommand} in this package, and
 * add {@code "frob"} to a group below. The class is found by that name, so a run loads only the command that it needs.
 */
final class Commands {
    private record Group(String title, List<String> names) {}

    private static final List<Group> GROUPS = List.of(
            new Group(
                    "Packages",
                    List.of(
                            "install",
                            "wget",
                            "pastebin",
                            "remove",
                            "upgrade",
                            "reinstall",
                            "list",
                            "info",
                            "search",
                            "verify",
                            "undo",
                            "sync",
                            "get")),
            new Group("Computer", List.of("run", "shell", "try", "startup")),
            new Group(
                    "Project",
                    List.of(
                            "init",
                            "add",
                            "lock",
                            "tree",
                            "link",
                            "unlink",
                            "task",
                            "test",
                            "pack",
                            "publish",
                            "bundle",
                            "installer")),
            new Group("Server and set-up", List.of("mirror", "datapack", "cache", "config", "completion")));

    /** The commands of the first release. A user may already have given any later command's name to their own. */
    private static final String FIRST_COMMANDS =
            " help install remove upgrade list info search verify undo sync get run"
                    + " shell try init add lock link unlink task test pack publish bundle installer mirror datapack cache config"
                    + " completion ";

    private Commands() {}

    /** Returns a new instance of the built-in command with this name, or null if there is none. */
    static @Nullable Subcommand named(String name) {
        if (!names().contains(name)) {
            return null;
        }
        String className = "grin.cli." + Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
        try {
            return Class.forName(className)
                    .asSubclass(Subcommand.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The command " + name + " needs the class " + className, e);
        }
    }

    /** Returns the command that the user probably meant, by another package manager's word or by spelling, or null. */
    static @Nullable String suggestionFor(String name, List<String> known) {
        return switch (name) {
            case "uninstall", "rm", "delete" -> "remove";
            case "update" -> "upgrade";
            case "ls", "outdated" -> "list";
            case "show", "why" -> "info";
            case "new", "create" -> "init";
            case "build" -> "pack";
            case "rollback" -> "undo";
            default -> Text.nearest(name, known);
        };
    }

    /** Whether no alias or extension can have this name. */
    static boolean isReserved(String name) {
        return !name.contains(" ") && FIRST_COMMANDS.contains(" " + name + " ");
    }

    static List<String> names() {
        List<String> names = new ArrayList<>();
        for (Group group : GROUPS) {
            names.addAll(group.names());
        }
        return names;
    }

    /** Builds the picocli parser that fills in a command's fields from its arguments. */
    static CommandLine parser(Subcommand command) {
        return new CommandLine(command)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setOverwrittenOptionsAllowed(true)
                .setStopAtPositional(command.passesArgumentsOn());
    }

    /** Returns the text of {@code grin --help}, given the summaries of the user's own commands by name. */
    static String overview(Map<String, String> userSummaries) {
        StringBuilder text = new StringBuilder("""
                Grin installs Lua software on ComputerCraft computers, and runs it on an emulated one.

                Usage: grin [--computer DIR] COMMAND [ARGUMENTS]
                """);
        for (Group group : GROUPS) {
            text.append('\n').append(group.title()).append(":\n");
            for (String name : group.names()) {
                Subcommand command = named(name);
                text.append(row(name, command == null ? "" : command.summary()));
            }
        }
        text.append(userSummaries.isEmpty() ? "" : "\nYour aliases and extensions:\n");
        userSummaries.forEach((name, summary) -> text.append(row(name, summary)));
        return text + """

                Example:
                  grin install Team-CC-Corp/ClamShell && grin run clam echo hello

                grin COMMAND --help explains a command. grin --version gives the version.
                """;
    }

    private static String row(String name, String summary) {
        return ("  " + name + " ".repeat(Math.max(1, 12 - name.length())) + summary).stripTrailing() + "\n";
    }
}
