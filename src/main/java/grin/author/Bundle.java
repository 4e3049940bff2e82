package grin.author;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.archive.Tree;
import grin.core.Grin;
import grin.core.Unpacked;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Text;
import grin.model.Version;
import grin.store.PackageFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Turns a program and its locked libraries into one Lua file, or a plain folder, that runs on a computer without Grin.
 * It warns about what a bundle cannot do, such as run a prepare script.
 */
@API(status = API.Status.INTERNAL)
public final class Bundle {
    /**
     * One package in the bundle: the project itself or a dependency.
     *
     * @param libraries its library folders, from its top
     */
    record BundledPackage(PackageId id, Tree files, Manifest manifest, List<String> libraries, List<PackageId> needs) {}

    private static final String PACKAGES = "packages";

    /** The project comes first, then its dependencies, with the active versions before the others. */
    private final List<BundledPackage> bundledPackages = new ArrayList<>();

    private final String program;
    private final Listener listener;

    /**
     * Prepares to bundle the named program. With a null name it takes the program named after the package, or else
     * "main", or else the only one.
     */
    public Bundle(Pack pack, @Nullable String name, Grin grin, boolean frozen) throws IOException {
        listener = grin.listener();
        PackageName project = pack.workspace.name();
        program = chooseProgram(pack, name, project);
        Lock lock = pack.workspace.runtimeLock(grin, frozen);
        PlacedDependencies.refuse(lock);
        Version version = new Version(Objects.requireNonNullElse(pack.manifest.version(), Workspace.LOCAL));
        add(PackageId.of(project, version), pack.files, pack.installed, lock.requires());

        List<Unpacked> dependencies = new ArrayList<>(grin.unpack(lock));
        dependencies.removeIf(
                other -> other.entry().id().equals(bundledPackages.get(0).id()));
        dependencies.sort(Comparator.comparing(other -> !lock.isActive(other.entry())));
        for (Unpacked dependency : dependencies) {
            Locked entry = dependency.entry();
            PackageFolder folder = PackageTrees.asPackage(
                    dependency.files(), entry.options(), grin.config().limits());
            add(entry.id(), dependency.files(), folder, entry.dependencies());
        }
    }

    private void add(PackageId id, Tree files, PackageFolder folder, List<Lock.Edge> needs) throws IOException {
        List<String> libraries =
                folder.folders("lib").stream().map(PackageTrees::relativeToRoot).toList();
        bundledPackages.add(
                new BundledPackage(id, files, folder.manifestOrEmpty(), libraries, List.copyOf(Lock.targets(needs))));
        if (folder.manifestOrEmpty().scripts().containsKey("prepare")
                || folder.startup() != null
                || folder.service() != null) {
            listener.warning(id.name() + " has a prepare script, a startup or a service, and a bundle runs none."
                    + " If the program needs it, use grin installer.");
        }
    }

    private static String chooseProgram(Pack pack, @Nullable String name, PackageName project) throws IOException {
        String asked = name == null ? null : GamePath.clean(Text.asBytes(name));
        List<String> programs = pack.installed.programs().stream()
                .map(PackageTrees::relativeToRoot)
                .toList();
        for (String wanted : asked == null ? List.of(project.repo(), "main") : List.of(asked)) {
            for (String program : programs) {
                if (PackageFolder.command(program).equalsIgnoreCase(wanted)) {
                    return program;
                }
            }
        }
        if (asked != null ? pack.files.find(asked) != null : programs.size() == 1) {
            return asked != null ? asked : programs.get(0);
        }
        List<String> commands = programs.stream().map(PackageFolder::command).toList();
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                project + " has no program called " + (name == null ? project.repo() : name) + ". Name "
                        + (commands.isEmpty() ? "" : "one of " + Text.joinAtMost(commands, 20) + ", or ")
                        + "a file of the package: grin bundle PROGRAM");
    }

    /** Returns the name of the Lua file that players run. */
    public String fileName() {
        return Text.fromBytes(PackageFolder.command(program)) + ".lua";
    }

    /** Writes one file, with the modules that the program can reach. */
    public void writeFile(Path file) throws IOException {
        ReachableFiles reachable = new ReachableFiles(bundledPackages, program, listener);
        reachable.warnOfOtherFiles();
        JsonObject files = new JsonObject();
        for (BundledPackage bundled : bundledPackages) {
            for (Tree.File module : reachable.modulesOf(bundled)) {
                files.add(bundled.id() + "/" + module.path(), new String(module.read(), ISO_8859_1));
            }
        }
        GeneratedScript script = script(reachable, files);
        script.writeTo(file);
        script.warnIfTooLarge(listener);
    }

    /** Writes every file of every package as it is, and a program that starts them. Returns that program. */
    public Path writeFolder(Path folder) throws IOException {
        GeneratedScript script = script(new ReachableFiles(bundledPackages, program, listener), null);
        Path start = folder.resolve(fileName());
        Disk disk = new FolderDisk(Files.exists(folder) ? folder.toRealPath() : folder);
        if (disk.exists(PACKAGES) && !Files.exists(start)) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    folder.resolve(PACKAGES) + " exists, and is not this bundle's. Name another folder.");
        }
        script.writeTo(start);
        disk.delete(PACKAGES);
        for (BundledPackage bundled : bundledPackages) {
            for (Tree.File file : bundled.files().files()) {
                disk.write(PACKAGES + "/" + bundled.id() + "/" + file.path(), file.read());
            }
        }
        return start;
    }

    private GeneratedScript script(ReachableFiles reachable, @Nullable JsonObject files) throws IOException {
        JsonArray packages = new JsonArray();
        for (BundledPackage bundled : bundledPackages) {
            packages.add(new JsonObject()
                    .set("id", bundled.id().toString())
                    .set("lib", Json.array(bundled.libraries()))
                    .set(
                            "needs",
                            Json.array(bundled.needs().stream()
                                    .map(PackageId::toString)
                                    .toList()))
                    .set("browses", reachable.hasDynamicRequires(bundled)));
        }
        JsonObject data = new JsonObject().set("program", program).set("packages", packages);
        return new GeneratedScript("bundle", bundledPackages.get(0).id().name())
                .local("BUNDLE", files == null ? data : data.set("files", files))
                .code("author/bundle.lua");
    }
}
