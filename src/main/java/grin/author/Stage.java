package grin.author;

import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.MemoryDisk;
import grin.disk.Quota;
import grin.lua.Emulator;
import grin.model.GrinException;
import grin.model.PackageId;
import grin.model.Text;
import grin.store.Layout;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * A computer that is set up to work on a project: its dependencies and {@code devDependencies} are installed, the
 * project is the {@code dev} version of itself, and its whole folder can be read at {@code /project}.
 */
@API(status = API.Status.INTERNAL)
public final class Stage {
    static final String MOUNT = "project";

    final Workspace workspace;
    /** The project's folder as a package on the computer. */
    final String root;

    private final Grin grin;
    private final Disk sources;
    private final long quota;

    /** Installs on the computer of this Grin. */
    public Stage(Workspace workspace, Grin grin, boolean frozen) throws IOException {
        this.workspace = workspace;
        this.grin = grin;
        this.sources = new SourceView(new LocalFiles(workspace));
        this.root = Layout.DEFAULT.root(new PackageId(workspace.name(), PackageId.DEV));
        // A working folder may hold much that is never released, so on a throw-away disk its copy does not count.
        boolean lenient = grin.disk() instanceof MemoryDisk && grin.quota() != Quota.NONE;
        Grin installer = lenient ? grin.toBuilder().quota(Quota.NONE).build() : grin;
        installer.develop(workspace.name(), workspace.folder(), frozen);
        this.quota = grin.quota() + (lenient ? Quota.usage(grin.disk(), root) : 0);
    }

    /** The computer, with no package's startup running. {@code kind} says what sort it is. */
    public ComputerBuilder computer(Function<Grin, ComputerBuilder> kind) {
        return equip(kind, grin);
    }

    /** Like {@link #computer}, on a copy of the disk that nothing else has touched. */
    ComputerBuilder freshComputer(Function<Grin, ComputerBuilder> kind) throws IOException {
        Disk disk = new MemoryDisk();
        copy(grin.disk(), disk, "");
        return equip(kind, grin.toBuilder().on(disk).build());
    }

    private ComputerBuilder equip(Function<Grin, ComputerBuilder> kind, Grin on) {
        return Emulator.withoutStartups(kind.apply(on.toBuilder().quota(quota).build()))
                .mount(MOUNT, sources);
    }

    private static void copy(Disk from, Disk to, String path) throws IOException {
        if (from.isFile(path)) {
            to.write(path, from.read(path));
            return;
        }
        to.makeDir(path);
        for (String name : from.list(path)) {
            copy(from, to, GamePath.child(path, name));
        }
    }

    /** The file of a script in the manifest. */
    public static String script(Workspace workspace, String name) {
        Map<String, String> scripts = workspace.scripts();
        String script = scripts.get(name);
        if (script == null) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "grin.json has no script called \"" + name + "\". "
                            + (scripts.isEmpty()
                                    ? "Add one, as in \"scripts\": {\"" + name + "\": \"tasks/main.lua\"}."
                                    : "It has " + Text.some(List.copyOf(scripts.keySet()), 20) + "."));
        }
        return script;
    }

    /** The job that runs a file of the project. Where the package has the file, it runs as part of the package. */
    public Job job(String script, List<String> arguments) throws IOException {
        String path = GamePath.clean(script);
        String export = workspace.export();
        if (!GamePath.escapes(path)) {
            if (grin.disk().isFile(root + "/" + Text.asBytes(path))) {
                return Job.program("/" + root + "/" + Text.asBytes(path), arguments);
            }
            for (String source : List.of(GamePath.child(export, path), path)) {
                if (sources.isFile(source)) {
                    return Job.program("/" + MOUNT + "/" + source, arguments);
                }
            }
        }
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                "The script \"" + script + "\" is not a file of the project. Correct \"scripts\" in grin.json.");
    }
}
