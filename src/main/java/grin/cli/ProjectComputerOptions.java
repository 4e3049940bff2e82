package grin.cli;

import grin.author.Stage;
import grin.author.Workspace;
import grin.core.LinkPolicy;
import grin.core.Setup;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code grin test} and {@code grin task}, which set up the computer that a project's code runs on. */
final class ProjectComputerOptions {
    @Option(names = "--frozen", order = 41, description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Option(names = "--no-links", order = 42, description = "Take releases in place of linked folders.")
    boolean noLinks;

    @Option(names = "--no-scripts", order = 43, description = "Skip the packages' prepare scripts.")
    boolean noScripts;

    @Mixin
    ComputerOptions computer = new ComputerOptions();

    /** Installs the project and its dependencies, development ones included, on the computer of this set-up. */
    Stage installProject(Workspace workspace, Setup setup) throws IOException {
        setup.scripts(!noScripts).links(noLinks ? LinkPolicy.REFUSE : LinkPolicy.PREFER);
        return new Stage(workspace, computer.grin(setup), frozen);
    }
}
