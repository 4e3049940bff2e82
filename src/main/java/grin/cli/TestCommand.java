package grin.cli;

import grin.author.CoverageReport;
import grin.author.JUnitReport;
import grin.author.Stage;
import grin.author.TestRun;
import grin.author.Workspace;
import grin.cli.screen.Screenshot;
import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Pipes;
import grin.computer.SpecResult;
import grin.computer.SpecResult.Status;
import grin.core.Grin;
import grin.model.GrinException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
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
            "Each gets a fresh computer with the project and all its dependencies. A test may take two minutes."
        },
        footer = {
            "  grin test",
            "  grin test spec/sorter_spec.lua --filter empty",
            "  grin test --stock --junit report.xml",
            "  grin test --fast --coverage --watch"
        })
final class TestCommand extends ProjectCommand {
    /** The limit for one test. {@code --timeout} replaces it with a limit for a whole file. */
    private static final Duration DEFAULT_TEST_TIMEOUT = Duration.ofMinutes(2);

    @Parameters(paramLabel = "PATH", description = "Spec files, or folders of them. Default: the whole project.")
    List<String> paths = new ArrayList<>();

    @Option(names = "--filter", paramLabel = "TEXT", description = "Run only the tests with this in their names.")
    String filter = "";

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write the results as JUnit XML.")
    @Nullable
    String junit;

    @Option(names = "--coverage", description = "Show which lines ran, and write dist/lcov.info.")
    boolean coverage;

    @Option(names = "--lcov", paramLabel = "FILE", description = "Like --coverage, but write the LCOV here.")
    @Nullable
    String lcov;

    @Option(names = "--watch", description = "Run again whenever a file of the project changes.")
    boolean watch;

    @Mixin
    ProjectComputerOptions options = new ProjectComputerOptions();

    /** The computer of the spec file that is running. */
    private @Nullable Computer testComputer;

    /** The screens after the first test that failed, or else after the latest test. */
    private @Nullable Screenshot screenshot;

    private boolean anyFailed;

    @Override
    int run() throws IOException {
        options.computer.checkScreenshotName(this);
        return watch ? runOnEachChange() : runOnce();
    }

    /** Runs the tests until the user interrupts, and returns the exit code of the last run. */
    private int runOnEachChange() throws IOException {
        Path projectFolder = Path.of(project(folder).location().target());
        while (true) {
            FolderWatcher watcher = new FolderWatcher(projectFolder);
            int exitCode = Main.FAILED;
            try {
                exitCode = runOnce();
            } catch (GrinException | IOException | UncheckedIOException e) {
                // The files may be half edited, or vanish during the run. The next change may put that right.
                reporter().error(Main.describe(e, verbose));
            }
            print("\nWatching for changes. Press Ctrl+C to stop.");
            try {
                watcher.awaitChange();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return exitCode;
            }
            print("");
        }
    }

    private int runOnce() throws IOException {
        Workspace workspace = workspace();
        anyFailed = false;
        CoverageReport report = coverage || lcov != null ? new CoverageReport(workspace) : null;
        options.computer.onEachBoot = report == null ? null : report::measure;
        options.computer.hardware.forTests(workspace.folder(), workspace.scene());
        Stage stage = options.installProject(workspace, inMemorySetup());
        Pipes pipes = new Pipes(
                InputStream.nullInputStream(), invocation().out(), invocation().err());
        List<SpecResult> results = new TestRun(stage, this::computerBuilder, pipes)
                .run(paths.stream().map(this::path).toList(), filter, this::onResult);
        if (junit != null) {
            JUnitReport.write(results, path(junit));
        }
        if (screenshot != null) {
            options.computer.save(screenshot, this);
        }
        if (report != null) {
            Path file = lcov != null ? path(lcov) : workspace.outputFolder().resolve("lcov.info");
            report.writeLcov(file);
            print("");
            printTable(report.table());
            print("Wrote " + displayPath(file));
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
        ComputerBuilder builder = options.computer.builder(grin, this).onBuild(built -> testComputer = built);
        return options.computer.timeout == null ? builder.timeout(DEFAULT_TEST_TIMEOUT) : builder;
    }

    private void onResult(SpecResult result) {
        if (options.computer.timeout == null && testComputer != null) {
            testComputer.restartTimeout();
        }
        if (options.computer.screenshot != null && testComputer != null && !anyFailed) {
            screenshot = new Screenshot(testComputer);
        }
        anyFailed |= result.status() == Status.FAILED;
        String label =
                switch (result.status()) {
                    case PASSED -> "ok    ";
                    case FAILED -> "FAIL  ";
                    case PENDING -> "skip  ";
                };
        print(label + result.name());
    }
}
