package grin.computer;

import grin.disk.ResourceDisk;
import grin.vm.Table;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * A computer that runs beside another one, on the same clock, for as long as that one runs a job. At each boot it runs
 * its startup files and its command line, and then waits at a prompt. If the line fails or the computer crashes, that
 * is reported with its id, and the other computers go on.
 */
@API(status = API.Status.INTERNAL)
public final class BackgroundComputer {
    private static final String FOLDER = "rom/.background";

    final Computer computer;

    private final @Nullable String line;
    private final boolean startup;
    private final Consumer<String> onFailure;
    private volatile @Nullable JobRunner runner;
    private volatile boolean bootWanted = true;

    /**
     * Builds the computer, which boots at its first turn.
     *
     * @param line what to run as if it were typed at the prompt, or null
     * @param startup whether its startup files run
     */
    public BackgroundComputer(
            Computer first,
            ComputerBuilder builder,
            @Nullable String line,
            boolean startup,
            Consumer<String> onFailure) {
        this.line = line;
        this.startup = startup;
        this.onFailure = onFailure;
        ComputerBuilder config = builder.copy()
                .mount(FOLDER, new ResourceDisk("grin/computer/background"))
                .onBoot((booting, vm) -> vm.register("background", hostTable()));
        first.config.sceneMounts.forEach(config::mount);
        computer = new Computer(config, first.scheduler);
        computer.background = this;
        first.scheduler.add(this);
    }

    public Computer computer() {
        return computer;
    }

    void turnOn() {
        bootWanted |= runner == null;
        computer.scheduler.wake();
    }

    boolean isBooting() {
        return bootWanted;
    }

    /** Whether it has got as far as its command line, or as far as its startup files if it has none, or is off. */
    boolean hasStarted() {
        JobRunner current = runner;
        return current == null ? !bootWanted : line == null ? current.hasBooted() : current.hasStartedProgram();
    }

    /** Gives the computer its turn, and returns whether it had anything to do. */
    boolean step() {
        if (runner == null && bootWanted) {
            bootWanted = false;
            Job job = new Job(List.of("/" + FOLDER + "/run.lua"), startup);
            runner = new JobRunner(computer, job, new DisplayConsole(computer.terminal, new Relay()));
            computer.running = runner;
        }
        JobRunner current = runner;
        if (current == null) {
            return false;
        }
        boolean worked = current.step();
        Outcome outcome = current.outcome();
        if (outcome != null) {
            switchOff(current);
            bootWanted = current.wantsReboot();
            if (outcome.kind() == Outcome.Kind.CRASHED) {
                fail(outcome.message());
            }
        }
        return worked;
    }

    void halt() {
        JobRunner current = runner;
        if (current != null) {
            current.abort(Computer.CLOSED);
        }
    }

    /** Switches the computer off, so that it boots afresh at its next turn. */
    void reset() {
        JobRunner current = runner;
        if (current != null) {
            switchOff(current);
        }
        bootWanted = true;
    }

    private void switchOff(JobRunner current) {
        current.powerOff();
        runner = null;
        computer.running = null;
    }

    private Table hostTable() {
        return new Table()
                .with("line", JavaToLua.of(line == null ? null : GameCharset.fromUnicode(line)))
                .define("failed", args -> {
                    fail("\"" + line + "\" failed: " + GameCharset.toUnicode(args.string(1)));
                    return LuaValue.NONE;
                });
    }

    private void fail(String reason) {
        onFailure.accept("computer " + computer.id() + ": " + reason);
    }

    /** Passes a change of this computer's screen on to whoever watches the scene. */
    private final class Relay implements Display {
        @Override
        public void changed() {
            computer.screenChanged();
        }

        @Override
        public void scrolledOff(Row row) {}
    }
}
