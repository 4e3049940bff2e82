package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Change;
import grin.core.Grin;
import grin.core.Problem;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code grin verify}: lists installed files that are missing or changed, and fails if there are any. It writes only
 * with {@code --repair}.
 */
@Command(
        description = "Check that packages' files are as they were installed.",
        footer = {"  grin verify", "  grin verify --repair --world ./world --all"})
final class VerifyCommand extends WorldChangeCommand {
    @Option(names = "--repair", description = "Unpack the damaged packages again. Edited files are saved first.")
    boolean repair;

    @Option(names = "--json", description = "Print the problems as JSON.")
    boolean json;

    @Override
    Change change(Grin grin) {
        return grin.repair();
    }

    /** Grin's own files are mended without any package changing. */
    @Override
    String noChangeMessage() {
        return verb("Repaired", "repair") + "Grin's own files.";
    }

    @Override
    boolean writes() {
        return repair && !dryRun;
    }

    @Override
    @Nullable
    String jsonMember() {
        return json ? "problems" : null;
    }

    @Override
    CommandResult resultFor(Grin grin) {
        List<Problem> problems = grin.verify();
        List<String> lines = new ArrayList<>();
        JsonArray list = new JsonArray();
        for (Problem problem : problems) {
            String path = Text.fromBytes(problem.path());
            String state = problem.missing() ? "missing" : "changed";
            list.add(new JsonObject()
                    .add("package", problem.owner().toString())
                    .add("path", path)
                    .add("problem", state));
            lines.add(problem.owner() + ": " + (path.isEmpty() ? "its folder" : path) + " is " + state);
        }
        String error = null;
        if (problems.isEmpty()) {
            lines.add("Every file is as it was installed.");
        } else if (repair) {
            lines.addAll(describe(change(grin)));
        } else {
            error = Text.count(problems.size(), "problem") + ". grin verify --repair mends what it lists.";
        }
        return new CommandResult(lines, json ? list : null, error);
    }
}
