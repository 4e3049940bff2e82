package grin.cli;

import grin.author.JUnitReport;
import grin.author.Stage;
import grin.author.TestRun;
import grin.author.Workspace;
import grin.computer.ComputerBuilder;
import grin.computer.Pipes;
import grin.computer.SpecResult;
import grin.computer.SpecResult.Status;
import grin.core.Grin;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin test}: runs a project's spec files, each on a fresh computer, and fails if any test does. */
@Command(
        description = {
            "Run a project's *_spec.lua files.",
            "Each gets a fresh computer with the project and all its dependencies, and two minutes."
        },
        footer = {
            "  grin test",
            "  grin test spec/sorter_spec.lua --filter empty",
            "  grin test --stock --junit report.xml"
        })
final class TestCommand extends ProjectCommand {
    private static final Duration DEFAULT_FILE_TIMEOUT = Duration.ofMinutes(2);

    @Parameters(paramLabel = "PATH", description = "Spec files, or folders of them. Default: the whole project.")
    List<String> paths = new ArrayList<>();

    @Option(names = "--filter", paramLabel = "TEXT", description = "Run only the tests with this in their names.")
    String filter = "";

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write the results as JUnit XML.")
    @Nullable
    String junit;

    @Mixin
    ProjectComputerOptions options = new ProjectComputerOptions();

    @Override
    int run() throws IOException {
        Workspace workspace = workspace();
        options.computer.hardware.forTests(workspace.folder(), workspace.scene());
        Stage stage = options.installProject(workspace, inMemorySetup());
        Pipes pipes = new Pipes(
                InputStream.nullInputStream(), invocation().out(), invocation().err());
        List<SpecResult> results = new TestRun(stage, this::computerBuilder, pipes)
                .run(paths.stream().map(this::path).toList(), filter, this::printResult);
        if (junit != null) {
            JUnitReport.write(results, path(junit));
        }
        for (SpecResult result : results) {
            if (result.status() == Status.FAILED) {
                print("\n" + result.place() + ": " + result.name() + "\n"
                        + result.message().indent(4).stripTrailing());
            }
        }
        long failed = JUnitReport.count(results, Status.FAILED);
        long pending = JUnitReport.count(results, Status.PENDING);
        print("\n" + JUnitReport.count(results, Status.PASSED) + " passed, " + failed + " failed"
                + (pending > 0 ? ", " + pending + " pending" : ""));
        return failed > 0 ? Main.FAILED : 0;
    }

    private ComputerBuilder computerBuilder(Grin grin) {
        ComputerBuilder builder = options.computer.builder(grin, this);
        return options.computer.timeout == null ? builder.timeout(DEFAULT_FILE_TIMEOUT) : builder;
    }

    private void printResult(SpecResult result) {
        String label =
                switch (result.status()) {
                    case PASSED -> "ok    ";
                    case FAILED -> "FAIL  ";
                    case PENDING -> "skip  ";
                };
        print(label + result.name());
    }
}
