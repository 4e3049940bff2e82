package grin.author;

import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.core.Grin;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.LetterCase;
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
 * The development environment in which a project's tests and tasks run; the name has nothing to do with the stages of
 * an install. It is a computer with the project's dependencies and {@code devDependencies} installed, the project
 * itself as its {@code dev} version, and the working folder readable at {@code /project}.
 */
@API(status = API.Status.INTERNAL)
public final class Stage {
    static final String MOUNT = "project";

    final Workspace workspace;
    /** The folder on the computer where the project is installed as a package. */
    final String root;

    private final Grin grin;
    private final Disk sources;
    private final long quota;

    /** Installs the project and all its dependencies on the computer of this Grin. */
    public Stage(Workspace workspace, Grin grin, boolean frozen) throws IOException {
        this.workspace = workspace;
        this.grin = grin;
        this.sources = new WorkspaceDisk(new LocalFileFilter(workspace));
        this.root = Layout.DEFAULT.root(new PackageId(workspace.name(), PackageId.DEV));
        // A working folder may hold much that is never released, so on a disk in memory its copy does not count towards
        // the quota.
        boolean exemptFromQuota = grin.disk() instanceof MemoryDisk && grin.quota() != Quota.NONE;
        Grin installer = exemptFromQuota ? grin.toBuilder().quota(Quota.NONE).build() : grin;
        installer.develop(workspace.name(), workspace.folder(), frozen);
        this.quota = grin.quota() + (exemptFromQuota ? Quota.usage(grin.disk(), root) : 0);
    }

    /**
     * Builds the computer, with packages' startups turned off. {@code newBuilder} supplies the builder to start from, such as
     * a stock computer's.
     */
    public ComputerBuilder computer(Function<Grin, ComputerBuilder> newBuilder) {
        return withProjectMounted(newBuilder, grin);
    }

    /** Like {@link #computer}, on a copy of the disk that nothing else has touched. */
    ComputerBuilder freshComputer(Function<Grin, ComputerBuilder> newBuilder) throws IOException {
        Disk disk = MemoryDisk.copyOf(grin.disk());
        return withProjectMounted(newBuilder, grin.toBuilder().on(disk).build());
    }

    private ComputerBuilder withProjectMounted(Function<Grin, ComputerBuilder> newBuilder, Grin target) {
        return Emulator.withoutStartups(
                        newBuilder.apply(target.toBuilder().quota(quota).build()))
                .mountInScene(MOUNT, sources);
    }

    /** Returns the file of the named script in the manifest, and fails if there is no such script. */
    public static String script(Workspace workspace, String name) {
        Map<String, String> scripts = workspace.scripts();
        String script = scripts.get(name);
        if (script == null) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "grin.json has no script called \"" + name + "\". "
                            + (scripts.isEmpty()
                                    ? "Add one, as in \"scripts\": {\"" + name + "\": \"tasks/main.lua\"}."
                                    : "It has " + Text.joinAtMost(List.copyOf(scripts.keySet()), 20) + "."));
        }
        return script;
    }

    /**
     * Returns the job that runs a file of the project. If the package includes the file, it runs as part of the
     * package.
     */
    public Job job(String script, List<String> arguments) throws IOException {
        String path = GamePath.clean(script);
        String export = workspace.export();
        if (!GamePath.escapes(path)) {
            String installed = LetterCase.resolve(grin.disk(), root, Text.asBytes(path));
            if (grin.disk().isFile(installed)) {
                return Job.program("/" + installed, arguments);
            }
            for (String written : List.of(GamePath.child(export, path), path)) {
                String source = LetterCase.resolve(sources, "", written);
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
