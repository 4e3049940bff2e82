package grin.cli;

import grin.author.Stage;
import grin.author.Workspace;
import grin.core.LinkPolicy;
import grin.core.Setup;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to set up the computer that a project's tests and tasks run on. */
final class StageOptions {
    @Option(names = "--frozen", order = 41, description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Option(names = "--no-links", order = 42, description = "Take releases in place of linked folders.")
    boolean noLinks;

    @Option(names = "--no-scripts", order = 43, description = "Skip the packages' prepare scripts.")
    boolean noScripts;

    @Mixin
    ComputerOptions computer = new ComputerOptions();

    Stage stage(Workspace workspace, Setup setup) throws IOException {
        setup.scripts(!noScripts).links(noLinks ? LinkPolicy.REFUSE : LinkPolicy.PREFER);
        return new Stage(workspace, computer.grin(setup), frozen);
    }
}
