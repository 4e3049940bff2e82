package grin.computer;

import grin.computer.SpecResult.Status;
import grin.disk.FileSystem;
import grin.disk.GamePath;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import grin.vm.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;

/**
 * Runs Lua spec files on an emulated computer, and reports a result for every test. Each file gets a fresh boot, and
 * the builder's timeout applies to each file separately.
 */
@API(status = API.Status.STABLE)
public final class SpecRunner {
    private static final String FOLDER = "rom/.spec";

    private final ComputerBuilder computer;
    private final Pipes pipes;
    private final List<String> moduleFolders = new ArrayList<>();
    private String filter = "";

    /** Creates a runner. The pipes carry what the tests themselves print and read, not their results. */
    public SpecRunner(ComputerBuilder computer, Pipes pipes) {
        this.computer = computer.copy().mount(FOLDER, new ResourceDisk("grin/computer/spec"));
        this.pipes = pipes;
    }

    /** Runs only the tests whose full name holds this text. */
    public SpecRunner only(String text) {
        filter = text;
        return this;
    }

    /** Lets specs {@code require} from a folder of the computer, besides their own. */
    public SpecRunner requireFrom(String folder) {
        moduleFolders.add(folder);
        return this;
    }

    /** Lists the {@code *_spec.lua} files in and below a folder of the computer. Given a file, lists only that. */
    public List<String> find(String path) {
        try (Computer idleComputer = computer.build()) {
            String clean = GamePath.clean(path);
            if (!idleComputer.files().existing(clean).folder()) {
                return List.of(clean);
            }
            List<String> found = new ArrayList<>();
            collect(idleComputer.files(), clean, found);
            return found;
        } catch (IOException e) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND, e.getMessage() + ". Name a spec file, or a folder of them.", e);
        }
    }

    /**
     * Runs one file. If the computer stops on the way, the test under way fails with the reason, and so do the rest.
     *
     * @param onResult called with each result as soon as it is known
     */
    public List<SpecResult> run(String file, Consumer<SpecResult> onResult) {
        Report report = new Report(GameCharset.toUnicode(file), onResult);
        List<String> arguments = new ArrayList<>(List.of(file, filter));
        arguments.addAll(moduleFolders);
        try (Computer specComputer = computer.copy()
                .onBoot((booting, vm) -> vm.register("specs", report.table()))
                .build()) {
            report.close(specComputer.run(Job.program("/" + FOLDER + "/run.lua", arguments), pipes));
        }
        return report.results;
    }

    private static void collect(FileSystem files, String folder, List<String> found) throws IOException {
        for (String name : files.list(folder)) {
            String path = GamePath.child(folder, name);
            if (files.existing(path).folder()) {
                collect(files, path, found);
            } else if (name.endsWith("_spec.lua")) {
                found.add(path);
            }
        }
    }

    /** Pairs the tests that a file declares with the results that follow, in the same order. */
    private static final class Report {
        final List<SpecResult> results = new ArrayList<>();

        private final String file;
        private final Consumer<SpecResult> onResult;
        private final Deque<SpecResult> declared = new ArrayDeque<>();
        private boolean loaded;

        Report(String file, Consumer<SpecResult> onResult) {
            this.file = file;
            this.onResult = onResult;
        }

        Table table() {
            return new Table()
                    .define("declare", args -> {
                        declare(GameCharset.toUnicode(args.string(1)), args.integer(2));
                        return LuaValue.NONE;
                    })
                    .define("loaded", args -> {
                        loaded = true;
                        return LuaValue.NONE;
                    })
                    .define("report", args -> {
                        Status status = Status.valueOf(args.string(1).toUpperCase(Locale.ROOT));
                        report(status, GameCharset.toUnicode(args.string(2, "")), args.integer(3, 0));
                        return LuaValue.NONE;
                    });
        }

        void close(Outcome outcome) {
            if (!loaded) {
                declare("(while loading)", 0);
            }
            String reason = outcome.message().isEmpty() ? "the computer stopped early." : outcome.message();
            while (!declared.isEmpty()) {
                report(Status.FAILED, reason, 0);
                reason = "not run, because an earlier test stopped the computer.";
            }
        }

        private void declare(String name, int line) {
            declared.add(new SpecResult(file, line, name, Status.PENDING, ""));
        }

        private void report(Status status, String message, int line) {
            SpecResult test = declared.remove();
            SpecResult result = new SpecResult(file, line > 0 ? line : test.line(), test.name(), status, message);
            results.add(result);
            onResult.accept(result);
        }
    }
}
