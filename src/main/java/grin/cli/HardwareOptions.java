package grin.cli;

import grin.computer.ComputerBuilder;
import grin.core.Project;
import grin.disk.Disk;
import grin.scene.SceneBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give an emulated computer peripherals, a turtle's body, or a whole scene around it. */
final class HardwareOptions {
    @Option(
            names = "--attach",
            paramLabel = "SIDE=TYPE[:ARG]",
            order = 25,
            description = "Attach a monitor:3x2, modem, speaker, drive:DIR, chest or lua:FILE. Repeatable.")
    List<String> attachments = new ArrayList<>();

    @Option(names = "--turtle", order = 26, description = "Run on a mining turtle with fuel, on flat ground.")
    boolean turtle;

    @Option(
            names = "--scene",
            paramLabel = "FILE",
            order = 27,
            description = "A JSON file of several computers and the blocks around them.")
    @Nullable
    String scene;

    @Option(names = "--fast", order = 28, description = "When every computer waits, jump to the next timer.")
    boolean fast;

    /** The folder of the project whose tests are to run, and the scene that its manifest names. */
    private @Nullable Path testedProject;

    private @Nullable String projectScene;

    /**
     * Prepares for a project's tests. They always have a scene, which is the project's own unless a flag names another,
     * and they never write to the folders that it names.
     */
    void forTests(Path project, @Nullable String sceneInManifest) {
        testedProject = project;
        projectScene = sceneInManifest;
    }

    boolean isForTests() {
        return testedProject != null;
    }

    boolean needsScene() {
        return turtle || scene != null || !attachments.isEmpty() || isForTests();
    }

    /**
     * Makes the first computer's builder put it in the scene that the flags describe.
     *
     * @param machines configures each other computer, given its disk
     * @param startups whether their startup files run
     */
    ComputerBuilder addScene(
            ComputerBuilder first,
            Subcommand command,
            Function<Disk, ComputerBuilder> machines,
            boolean startups,
            Consumer<String> onFailure) {
        SceneBuilder builder =
                new SceneBuilder(command.path("")).machines(machines).onFailure(onFailure);
        if (!startups) {
            builder.withoutStartups();
        }
        if (scene != null) {
            builder.file(command.path(""), scene, Project.find(command.path(scene)));
        } else if (testedProject != null && projectScene != null) {
            builder.file(testedProject, projectScene, testedProject);
        }
        if (testedProject != null) {
            builder.forTestsOf(testedProject);
        }
        attachments.forEach(builder::attach);
        return (turtle ? builder.turtle() : builder).applyTo(first);
    }
}
