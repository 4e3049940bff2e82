package grin.cli;

import grin.author.OutputFiles;
import grin.cli.screen.Screenshot;
import grin.cli.screen.TerminalRunner;
import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.ComputerKind;
import grin.computer.GameCharset;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Pipes;
import grin.computer.Rom;
import grin.core.Grin;
import grin.core.Project;
import grin.core.Setup;
import grin.lua.Emulator;
import grin.vm.ErrorTrace;
import grin.vm.Vm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags that configure an emulated computer, shared by the commands that start one. It also runs a job on such a
 * computer, and turns the outcome into an error message and an exit code.
 */
final class ComputerOptions {
    @Option(names = "--stock", order = 20, description = "Use a computer as the game makes it, without Grin built in.")
    boolean stock;

    @Option(
            names = "--rom",
            paramLabel = "JAR|DIR",
            order = 21,
            description = "Boot the ROM of your CC:Tweaked jar, or a folder with bios.lua and rom/.")
    @Nullable
    String rom;

    @Option(names = "--size", paramLabel = "WxH", order = 22, description = "The screen's size, such as 51x19.")
    @Nullable
    String size;

    @Option(names = "--timeout", paramLabel = "SECONDS", order = 23, description = "Stop the computer after this long.")
    @Nullable
    Double timeout;

    @Option(names = "--no-startup", order = 24, description = "Skip the computer's and the packages' startups.")
    boolean noStartup;

    @Option(
            names = "--screenshot",
            paramLabel = "FILE.png",
            order = 29,
            description = "Draw the screens and monitors when the run ends.")
    @Nullable
    String screenshot;

    @Mixin
    HardwareOptions hardware = new HardwareOptions();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    QuotaOption quota = new QuotaOption();

    /** What to do with the VM of every computer of the scene, each time that it boots. */
    @Nullable
    Consumer<Vm> onEachBoot;

    /** What went wrong on the scene's other computers while a terminal was showing a screen. */
    private final List<String> heldFailures = new ArrayList<>();

    Grin grin(Setup setup) {
        return quota.applyTo(network.applyTo(setup)).build();
    }

    /** Configures the command's own computer, with its hardware. */
    ComputerBuilder builder(Grin grin, Subcommand command) {
        ComputerBuilder builder = machine(grin, command);
        if (hardware.fast) {
            builder.fast();
        }
        if (!hardware.needsScene()) {
            return builder;
        }
        boolean showsScreen = command.invocation().terminal() && !hardware.isForTests();
        return hardware.addScene(
                builder,
                command,
                disk -> machine(grin.toBuilder().on(disk).build(), command),
                !noStartup,
                showsScreen ? heldFailures::add : command.reporter()::error);
    }

    /** Configures a computer by the flags that hold for every computer of a scene. */
    private ComputerBuilder machine(Grin grin, Subcommand command) {
        ComputerBuilder builder = stock ? Emulator.stock(grin) : Emulator.withGrin(grin);
        if (noStartup) {
            Emulator.withoutStartups(builder);
        }
        Consumer<Vm> bootHook = onEachBoot;
        if (bootHook != null) {
            builder.onBoot((computer, vm) -> bootHook.accept(vm));
        }
        if (rom != null) {
            builder.rom(Rom.from(command.path(rom)));
        }
        if (size != null) {
            String[] dimensions = size.split("[xX]", -1);
            builder.size(dimension(dimensions, 0), dimension(dimensions, 1));
        }
        if (timeout != null && !(timeout > 0)) {
            throw new Subcommand.UsageException("--timeout must be more than 0 seconds.");
        }
        return timeout == null ? builder : builder.timeout(Duration.ofMillis((long) Math.ceil(timeout * 1000)));
    }

    private int dimension(String[] dimensions, int index) {
        int dimension = dimensions.length == 2 && dimensions[index].matches("\\d{1,4}")
                ? Integer.parseInt(dimensions[index])
                : 0;
        if (dimension < 1 || dimension > Computer.LARGEST_SIDE) {
            throw new Subcommand.UsageException("--size must be like 51x19, with each side from 1 to "
                    + Computer.LARGEST_SIDE + ", not \"" + size + "\".");
        }
        return dimension;
    }

    /** Runs the job to its end, and returns the exit code. */
    int run(Grin grin, Job job, Subcommand command) {
        grin.recover();
        return run(builder(grin, command), job, command);
    }

    int run(ComputerBuilder builder, Job job, Subcommand command) {
        checkScreenshotName(command);
        ErrorTrace trace = new ErrorTrace();
        if (!job.isShell()) {
            builder.onBoot((booting, vm) -> vm.traceErrors(trace));
        }
        try (Computer computer = builder.build()) {
            Outcome outcome = runOn(computer, noStartup ? job.withoutStartup() : job, size == null, command);
            boolean threw =
                    outcome.kind() == Outcome.Kind.FAILED && outcome.message().isEmpty();
            if (threw && !trace.traceback().isEmpty() && (command.verbose || !trace.wasDeliberate())) {
                command.invocation().err().println(GameCharset.toUnicode(trace.traceback()));
            }
            int exitCode = report(outcome, job, command);
            heldFailures.forEach(command.reporter()::error);
            if (screenshot != null) {
                save(new Screenshot(computer), command);
            }
            return exitCode;
        }
    }

    /** Refuses a wrong name before the run. The flag would otherwise overwrite a program whose name follows it. */
    void checkScreenshotName(Subcommand command) {
        if (screenshot != null
                && (!screenshot.toLowerCase(Locale.ROOT).endsWith(".png")
                        || Files.isDirectory(command.path(screenshot)))) {
            throw new Subcommand.UsageException(
                    "--screenshot takes a file whose name ends in .png, not \"" + screenshot + "\".");
        }
    }

    void save(Screenshot picture, Subcommand command) {
        try {
            OutputFiles.write(command.path(Objects.requireNonNull(screenshot)), picture.toPng());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a job on the user's terminal, or on pipes if there is none, and returns the exit code. */
    static int run(ComputerBuilder builder, Job job, boolean fitToTerminal, Subcommand command) {
        try (Computer computer = builder.build()) {
            return report(runOn(computer, job, fitToTerminal, command), job, command);
        }
    }

    private static Outcome runOn(Computer computer, Job job, boolean fitToTerminal, Subcommand command) {
        Invocation invocation = command.invocation();
        Pipes pipes = new Pipes(invocation.in(), invocation.out(), invocation.err());
        boolean hasOwnSize = computer.kind() == ComputerKind.TURTLE || computer.kind() == ComputerKind.POCKET;
        return invocation.terminal()
                ? TerminalRunner.run(computer, job, pipes, fitToTerminal && !hasOwnSize)
                : computer.run(job, pipes);
    }

    private static int report(Outcome outcome, Job job, Subcommand command) {
        if (outcome.kind() == Outcome.Kind.NO_PROGRAM) {
            command.reporter()
                    .error(outcome.message() + ". "
                            + missingProgramHint(job.command().get(0), command));
        } else if (!outcome.message().isEmpty()) {
            command.reporter().error(outcome.message());
        }
        return outcome.succeeded() ? 0 : Main.FAILED;
    }

    private static String missingProgramHint(String program, Subcommand command) {
        if (Files.isRegularFile(command.path(program)) || Files.isRegularFile(command.path(program + ".lua"))) {
            return "That file is not on the computer. To make this folder its disk, put --computer . before the name.";
        }
        return Project.find(command.path("")) == null
                ? "grin run programs lists those that the computer has."
                : "grin link puts this project's programs on the computer.";
    }
}
