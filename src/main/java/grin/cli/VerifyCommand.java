package grin.cli;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.core.Change;
import grin.core.Grin;
import grin.core.Problem;
import grin.model.Text;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Check that packages' files are as they were installed.",
        footer = {"  grin verify", "  grin verify --repair"})
final class VerifyCommand extends ChangeCommand {
    @Option(names = "--repair", description = "Unpack the damaged packages again. Edited files are saved first.")
    boolean repair;

    @Option(names = "--json", description = "Print the problems as JSON.")
    boolean json;

    @Override
    Change change(Grin grin) {
        return grin.repair();
    }

    @Override
    int run() {
        Grin grin = grin();
        List<Problem> problems = grin.verify();
        JsonArray list = new JsonArray();
        for (Problem problem : problems) {
            String path = Text.fromBytes(problem.path());
            String state = problem.missing() ? "missing" : "changed";
            list.add(new JsonObject()
                    .add("package", problem.owner().toString())
                    .add("path", path)
                    .add("problem", state));
            if (!json) {
                print(problem.owner() + ": " + (path.isEmpty() ? "its folder" : path) + " is " + state);
            }
        }
        if (json) {
            printJson(list);
        } else if (problems.isEmpty()) {
            print("Every file is as it was installed.");
        }
        if (problems.isEmpty()) {
            return 0;
        }
        if (!repair) {
            reporter().error(Text.count(problems.size(), "problem") + ". grin verify --repair mends what it lists.");
            return Main.FAILED;
        }
        Change change = change(grin);
        if (!json) {
            report(change);
        }
        return 0;
    }
}
