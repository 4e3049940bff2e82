package grin.cli;

import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The commands, by group. A command's class is loaded only when it is asked for. */
final class Commands {
    private record Group(String title, List<String> names) {}

    private static final List<Group> GROUPS = List.of(
            new Group(
                    "Packages",
                    List.of("install", "remove", "upgrade", "list", "info", "search", "verify", "undo", "sync", "get")),
            new Group("Computer", List.of("run", "shell", "try")),
            new Group(
                    "Project",
                    List.of(
                            "init",
                            "add",
                            "lock",
                            "link",
                            "unlink",
                            "task",
                            "test",
                            "pack",
                            "publish",
                            "bundle",
                            "installer")),
            new Group("Server and set-up", List.of("mirror", "datapack", "cache", "config", "completion")));

    private Commands() {}

    static @Nullable Subcommand named(String name) {
        return switch (name) {
            case "install" -> new InstallCommand();
            case "remove" -> new RemoveCommand();
            case "upgrade" -> new UpgradeCommand();
            case "list" -> new ListCommand();
            case "info" -> new InfoCommand();
            case "search" -> new SearchCommand();
            case "verify" -> new VerifyCommand();
            case "undo" -> new UndoCommand();
            case "sync" -> new SyncCommand();
            case "get" -> new GetCommand();
            case "run" -> new RunCommand();
            case "shell" -> new ShellCommand();
            case "try" -> new TryCommand();
            case "add" -> new AddCommand();
            case "lock" -> new LockCommand();
            case "init" -> new InitCommand();
            case "link" -> new LinkCommand();
            case "unlink" -> new UnlinkCommand();
            case "task" -> new TaskCommand();
            case "test" -> new TestCommand();
            case "pack" -> new PackCommand();
            case "publish" -> new PublishCommand();
            case "bundle" -> new BundleCommand();
            case "installer" -> new InstallerCommand();
            case "mirror" -> new MirrorCommand();
            case "datapack" -> new DatapackCommand();
            case "completion" -> new CompletionCommand();
            case "cache" -> new CacheCommand();
            case "config" -> new ConfigCommand();
            default -> null;
        };
    }

    /** The command that an unknown name may stand for: by what other package managers call it, or by its spelling. */
    static @Nullable String meantBy(String name, List<String> known) {
        return switch (name) {
            case "uninstall", "rm", "delete" -> "remove";
            case "update" -> "upgrade";
            case "ls", "tree", "outdated" -> "list";
            case "show", "why" -> "info";
            case "new", "create" -> "init";
            case "build" -> "pack";
            case "rollback" -> "undo";
            default -> Text.nearest(name, known);
        };
    }

    static boolean isBuiltIn(String name) {
        return name.equals("help") || names().contains(name);
    }

    static List<String> names() {
        List<String> names = new ArrayList<>();
        for (Group group : GROUPS) {
            names.addAll(group.names());
        }
        return names;
    }

    static CommandLine parser(Subcommand command) {
        return new CommandLine(command)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setOverwrittenOptionsAllowed(true)
                .setStopAtPositional(command.passesArgumentsOn());
    }

    /** What {@code grin --help} prints, given the summaries of the user's own commands by name. */
    static String overview(Map<String, String> usersOwn) {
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
        text.append(usersOwn.isEmpty() ? "" : "\nYour aliases and extensions:\n");
        usersOwn.forEach((name, summary) -> text.append(row(name, summary)));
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
