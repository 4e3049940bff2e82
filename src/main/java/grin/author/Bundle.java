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

    /** The project, then its dependencies with the active versions first. */
    private final List<BundledPackage> parts = new ArrayList<>();

    private final String program;
    private final Listener listener;

    /** Bundles the named program of a pack; with no name, the one named after the package, or its only one. */
    public Bundle(Pack pack, @Nullable String name, Grin grin, boolean frozen) throws IOException {
        listener = grin.listener();
        PackageName project = pack.workspace.name();
        program = chooseProgram(pack, name, project);
        Lock lock = pack.workspace.runtimeLock(grin, frozen);
        Version version = new Version(Objects.requireNonNullElse(pack.manifest.version(), Workspace.LOCAL));
        add(PackageId.of(project, version), pack.files, pack.installed, lock.requires());

        List<Unpacked> dependencies = new ArrayList<>(grin.unpack(lock));
        dependencies.removeIf(other -> other.entry().id().equals(parts.get(0).id()));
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
        parts.add(new BundledPackage(id, files, folder.manifestOrEmpty(), libraries, List.copyOf(Lock.targets(needs))));
        if (folder.manifestOrEmpty().scripts().containsKey("prepare") || folder.startup() != null) {
            listener.warning(id.name() + " has a prepare script or a startup, and a bundle runs neither."
                    + " If the program needs it, use grin installer.");
        }
    }

    private static String chooseProgram(Pack pack, @Nullable String name, PackageName project) throws IOException {
        String asked = name == null ? null : GamePath.clean(Text.asBytes(name));
        List<String> programs =
                pack.installed.programs().stream().map(PackageTrees::relativeToRoot).toList();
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
                        + (commands.isEmpty() ? "" : "one of " + Text.some(commands, 20) + ", or ")
                        + "a file of the package: grin bundle PROGRAM");
    }

    /** Returns the name of the Lua file that players run. */
    public String fileName() {
        return Text.fromBytes(PackageFolder.command(program)) + ".lua";
    }

    /** Writes one file, with the modules that the program can reach. */
    public void writeFile(Path file) throws IOException {
        ReachableFiles reachable = new ReachableFiles(parts, program, listener);
        reachable.warnOfOtherFiles();
        JsonObject files = new JsonObject();
        for (BundledPackage part : parts) {
            for (Tree.File module : reachable.modulesOf(part)) {
                files.add(part.id() + "/" + module.path(), new String(module.read(), ISO_8859_1));
            }
        }
        GeneratedScript script = script(reachable, files);
        script.writeTo(file);
        script.warnIfTooLarge(listener);
    }

    /** Writes every file of every package as it is, and a program that starts them. Returns that program. */
    public Path writeFolder(Path folder) throws IOException {
        GeneratedScript script = script(new ReachableFiles(parts, program, listener), null);
        Path start = folder.resolve(fileName());
        Disk disk = new FolderDisk(Files.exists(folder) ? folder.toRealPath() : folder);
        if (disk.exists(PACKAGES) && !Files.exists(start)) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    folder.resolve(PACKAGES) + " exists, and is not this bundle's. Name another folder.");
        }
        script.writeTo(start);
        disk.delete(PACKAGES);
        for (BundledPackage part : parts) {
            for (Tree.File file : part.files().files()) {
                disk.write(PACKAGES + "/" + part.id() + "/" + file.path(), file.read());
            }
        }
        return start;
    }

    private GeneratedScript script(ReachableFiles reachable, @Nullable JsonObject files) throws IOException {
        JsonArray packages = new JsonArray();
        for (BundledPackage part : parts) {
            packages.add(new JsonObject()
                    .set("id", part.id().toString())
                    .set("lib", Json.array(part.libraries()))
                    .set(
                            "needs",
                            Json.array(part.needs().stream()
                                    .map(PackageId::toString)
                                    .toList()))
                    .set("browses", reachable.hasDynamicRequires(part)));
        }
        JsonObject data = new JsonObject().set("program", program).set("packages", packages);
        return new GeneratedScript("bundle", parts.get(0).id().name())
                .local("BUNDLE", files == null ? data : data.set("files", files))
                .code("author/bundle.lua");
    }
}
