package grin.cli;

import grin.author.Stage;
import grin.author.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code grin task}: runs one of the scripts in a project's manifest on an emulated computer, or lists them. */
@Command(
        description = {
            "Run a script from a project's grin.json.",
            "It runs on a throw-away computer, or with --computer on one that keeps its files.",
            "Grin's own options go before the name."
        },
        footer = {"  grin task", "  grin task --computer ./out report --days 7"})
final class TaskCommand extends ProjectCommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "NAME", description = "The script. Left out: list them.")
    @Nullable
    String name;

    @Parameters(index = "1..*", paramLabel = "ARGS", description = "Its arguments.")
    List<String> arguments = new ArrayList<>();

    @Mixin
    ProjectComputerOptions options = new ProjectComputerOptions();

    @Override
    boolean passesArgumentsOn() {
        return true;
    }

    @Override
    int run() throws IOException {
        Workspace workspace = workspace();
        if (name == null) {
            List<List<String>> rows = new ArrayList<>();
            workspace.scripts().forEach((task, file) -> rows.add(List.of(task, file)));
            printTable(rows.isEmpty() ? List.of(List.of("grin.json has no \"scripts\".")) : rows);
            return 0;
        }
        String script = Stage.script(workspace, name);
        Stage stage = options.installProject(workspace, computer == null ? inMemorySetup() : setup());
        return options.computer.run(
                stage.computer(grin -> options.computer.builder(grin, this)), stage.job(script, arguments), this);
    }
}
