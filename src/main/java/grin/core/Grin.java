package grin.core;

import com.eclipsesource.json.JsonArray;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.resolve.Goal;
import grin.source.IndexEntry;
import grin.source.InstallReport;
import grin.store.Installed;
import grin.store.Journal;
import grin.store.RuntimeFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * The packages of one computer.
 *
 * <pre>{@code
 * Grin grin = Grin.open(Path.of("world/computercraft/computer/0"));
 * Change change = grin.install("Team-CC-Corp/ClamShell");
 * }</pre>
 *
 * <p>It is immutable, holds nothing open, and may be used from any thread. Each change is one transaction, and changes
 * to one folder wait for each other, also between processes. Every failure is a {@link GrinException}.
 */
@API(status = API.Status.STABLE)
public final class Grin {
    /** The work of one call, done with the parts of an operation. */
    private interface Action<T> {
        T run(Operation operation) throws IOException;
    }

    private final Setup setup;

    Grin(Setup setup) {
        this.setup = setup;
    }

    /** The computer in a folder, with the user's configuration. The folder is made by the first change. */
    public static Grin open(Path computer) {
        return builder(computer).build();
    }

    public static Setup builder(Path computer) {
        Path folder = computer.toAbsolutePath().normalize();
        return new Setup(new FolderDisk(folder), folder);
    }

    /** Sets up a Grin for a disk that the host supplies. */
    public static Setup builder(Disk disk) {
        return new Setup(disk, null);
    }

    /** A builder with this Grin's settings, for making another that differs in some of them. */
    public Setup toBuilder() {
        return new Setup(setup);
    }

    /** Grin's own version. */
    public static String version() {
        try {
            return RuntimeFiles.version();
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    public Disk disk() {
        return setup.disk;
    }

    public Config config() {
        return setup.config();
    }

    /** The capacity of the disk in bytes. */
    public long quota() {
        return setup.quota();
    }

    /** The private hosts that packages may reach. */
    public List<String> allowedHosts() {
        return setup.allowedHosts();
    }

    public boolean isOffline() {
        return setup.isOffline();
    }

    public boolean isDryRun() {
        return setup.dryRun;
    }

    public boolean runsScripts() {
        return setup.scripts;
    }

    public Listener listener() {
        return setup.listener;
    }

    /** Installs packages with their dependencies. A relative path is taken from the working folder. */
    public Change install(String... specs) {
        return install(List.of(specs).stream().map(Requirement::parse).toList());
    }

    public Change install(List<Requirement> requirements) {
        return change(
                operation -> new InstallAction(operation.state(), operation.requirements()).request(requirements));
    }

    /**
     * Makes a package of a {@code wget} or {@code pastebin} line, and runs the line without asking. That takes a {@link
     * Setup#installers runner}. If the installer fails, what it did stays installed, so that {@link #remove} clears it.
     *
     * @param options may give the package's name and the script's hash
     */
    public Change runInstaller(InstallerLine line, Options options) {
        return new InstallerRuns(this, setup).install(line, options);
    }

    /** Removes packages and the dependencies that nothing else needs. One that is still needed is refused. */
    public Change remove(String... names) {
        return change(operation ->
                new RemoveAction(operation.state(), operation.lookup(), operation.log()).request(List.of(names)));
    }

    public Change removeAll() {
        return change(operation -> RemoveAction.everything(operation.state()));
    }

    /**
     * Moves packages to the best releases that their ranges allow.
     *
     * @param names none for all
     * @param latest change the ranges where they would hold a package back
     */
    public Change upgrade(List<String> names, boolean latest) {
        return change(operation -> {
            operation.sources().trustRepositories(names);
            return operation.upgrade(operation.log()).request(names, latest);
        });
    }

    /** Goes back to the packages before the last change. That is a change too, so a second undo redoes. */
    public Change undo() {
        return change(operation -> UndoAction.request(operation.installed(), operation.log()));
    }

    /**
     * Brings the computer to its own {@code grin/grin.json} and lock.
     *
     * @param frozen fail if the lock does not cover the requirements
     */
    public Change sync(boolean frozen) {
        return change(operation -> SyncAction.ofComputer(operation.state(), frozen));
    }

    /**
     * Installs a project's dependencies at its locked versions.
     *
     * @param frozen fail if the project's lock is missing or stale, and never write it
     */
    public Change sync(Project project, boolean frozen) {
        return change(operation -> SyncAction.ofProject(operation.state().wanted(), operation.lockOf(project), frozen)
                .build());
    }

    /** Unpacks afresh each package that {@link #verify} finds fault with. Edited files are saved first. */
    public Change repair() {
        return change(operation -> RepairAction.request(operation.installed(), operation.downloader()));
    }

    /** Unpacks these packages afresh at the versions that they have, and runs their {@code prepare} scripts again. */
    public Change reinstall(List<String> names) {
        return change(operation ->
                RepairAction.ofNames(names, operation.lookup(), operation.installed(), operation.downloader()));
    }

    /** Copies working folders in as the {@code dev} versions of packages, and remembers them in Grin's home. */
    public Change link(Map<PackageName, Path> folders) {
        return change(operation -> LinkAction.link(operation.state(), folders, setup.limits()));
    }

    /** Syncs a working folder, and copies it in as the {@code dev} version of a package without remembering it. */
    public Change develop(PackageName name, Path folder, boolean frozen) {
        return change(operation ->
                LinkAction.develop(operation.state(), name, folder, operation.lockOf(Project.at(folder)), frozen));
    }

    /** Read-only views of the working folders that are linked here. Each key is the path of the copy on the disk. */
    public Map<String, Disk> liveLinks() {
        return LinkedFolderView.all(setup, this::installed);
    }

    /** Removes {@code dev} versions. Their dependents go back to releases. */
    public Change unlink(Set<PackageName> names) {
        return change(operation -> LinkAction.unlink(operation.state(), names));
    }

    /** What is installed, by name and version. */
    public List<InstalledPackage> list() {
        Installed installed = installed();
        installed.warnings().forEach(setup.listener::warning);
        return InstalledPackage.all(installed);
    }

    /** Whether a package is installed. It is named as for {@link #remove}. */
    public boolean has(String name) {
        return query(operation -> !operation.lookup().find(name).isEmpty());
    }

    /** The installed packages that an upgrade with {@code latest} would change, each with what it would become. */
    public Map<PackageId, String> outdated() {
        Map<PackageId, String> latest = new HashMap<>();
        upgrades().forEach((id, upgrade) -> latest.put(id, upgrade.latest()));
        return latest;
    }

    /** The same packages, each also with what a plain upgrade would make of it. New versions are fetched to tell. */
    public Map<PackageId, AvailableUpgrade> upgrades() {
        return query(operation -> operation.outdated().run());
    }

    /** Describes a package. It makes a request only if the package is not installed. */
    public Info info(String name) {
        return query(operation -> new InfoQuery(
                        operation.installed(), operation.lookup(), operation.requirements(), operation.sources())
                .describe(name));
    }

    /** The startups and services of the active packages, by name. */
    public List<Startup> startups() {
        return query(operation -> new StartupSettings(operation.installed()).list());
    }

    /**
     * Chooses whether a package's startup and service run, from the next boot, and returns them. The package is named as
     * for {@link #remove}. The choice outlasts upgrades, and is forgotten with the package.
     */
    public List<Startup> setStartup(String name, Startup.Choice choice) {
        try (Closeable folderLock = lockFolder()) {
            Journal.recover(setup.disk, setup.layout);
            return query(operation -> new StartupSettings(operation.installed())
                    .choose(operation.lookup().findOrFail(name).get(0), choice));
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** The files that are not as Grin installed them. */
    public List<Problem> verify() {
        return query(operation -> Verification.problems(operation.installed()));
    }

    /** The index entries that have every one of the words. */
    public List<IndexEntry> search(List<String> words) {
        return query(operation -> operation.sources().search(words));
    }

    /**
     * Tells a PineStore catalogue that the installer of one of its projects has run, as its terms ask. It does nothing
     * for any other package. Grin calls it for the installers that it runs itself.
     */
    @API(status = API.Status.INTERNAL)
    public void reportInstall(PackageName name) {
        InstallReport report = setup.installReports.remove(name);
        if (report != null && !query(operation -> operation.sources().send(report))) {
            setup.listener.warning("The install of " + name + " could not be reported to its catalogue.");
        }
    }

    /** A repository's releases from GitHub, in the original Grin's shape. */
    public JsonArray releases(PackageName repository) {
        return query(operation -> StoredReleases.of(operation.sources().gitHubReleases(repository)));
    }

    /** What installing these would choose on an empty computer. This computer is not changed. */
    public Lock resolve(List<Requirement> requirements) {
        return query(operation -> {
            List<Requirement> direct = new ArrayList<>();
            requirements.forEach(
                    requirement -> direct.add(operation.requirements().complete(requirement)));
            direct.removeIf(UserRequirements::isBuiltIn);
            return new HostCheck(setup)
                    .resolver(operation.sources(), operation.log())
                    .resolve(new Goal(direct, Lock.EMPTY));
        });
    }

    /** Fetches one package and records nothing. */
    public Unpacked get(Requirement requirement) {
        return query(operation ->
                operation.downloader().fetch(operation.requirements().complete(requirement)));
    }

    /** Fetches for a requirement what an earlier {@link #get} chose, and checks it against that entry's hash. */
    public Unpacked get(Requirement requirement, Locked chosen) {
        return query(operation ->
                operation.downloader().fetch(operation.requirements().complete(requirement), chosen));
    }

    /** What {@link #get} would choose. Where its source lists versions, nothing is downloaded, and the hash may be missing. */
    public Locked resolve(Requirement requirement) {
        return query(operation ->
                operation.downloader().choose(operation.requirements().complete(requirement)));
    }

    /** Brings a project's lock up to date, keeping what still fits. The computer is not changed. */
    public Lock lock(Project project, boolean upgrade) {
        return query(operation -> operation.lockOf(project).update(entry -> upgrade));
    }

    /** A project's lock; it fails if {@link #lock} would change it. */
    public Lock checkLock(Project project) {
        return query(operation -> operation.lockOf(project).check());
    }

    /** What a project needs to run, at its locked versions: its lock without what only {@code devDependencies} bring. */
    public Lock runtimeLock(Project project, boolean frozen) {
        return query(operation -> operation.lockOf(project).withoutDevDependencies(frozen));
    }

    /** The files of each package of a project's lock. */
    public List<Unpacked> unpack(Lock lock) {
        return query(operation -> operation.downloader().fetchAll(lock));
    }

    /** Adds dependencies to a project's manifest and lock. A bare name is recorded as {@code ^VERSION}. */
    public Lock add(Project project, List<Requirement> requirements, boolean dev) {
        return query(operation -> operation.dependenciesOf(project).add(requirements, dev));
    }

    /** Takes dependencies out of a project's manifest and lock. They are named as for {@link #remove}. */
    public Lock drop(Project project, List<String> names) {
        return query(operation -> operation.dependenciesOf(project).remove(names));
    }

    /** A snapshot of the packages' folders and of Grin's records. */
    @API(status = API.Status.INTERNAL)
    public Installed installed() {
        recover();
        return snapshot();
    }

    private Installed snapshot() {
        try {
            return new Installed(setup.disk, setup.layout, setup.limits(), setup.rom).showing(setup.liveLinks);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Finishes or takes back an interrupted change. Every other method does this first. */
    public void recover() {
        try {
            if (!setup.inChange && Journal.isPending(setup.disk, setup.layout)) {
                try (Closeable folderLock = lockFolder()) {
                    Journal.recover(setup.disk, setup.layout);
                }
            }
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /**
     * Notes in Grin's home which repositories the computer's lock has, unless that was done before. Call it before any
     * program runs on the computer, so that one which rewrites the lock gains no private repository by it.
     */
    @API(status = API.Status.INTERNAL)
    public void rememberLock() {
        try {
            new TrustRecord(config().home(), setup.folder, () -> snapshot()
                            .state()
                            .lock())
                    .save();
        } catch (IOException | GrinException e) {
            setup.listener.warning("Grin's home has no record of this computer's lock: " + e.getMessage());
        }
    }

    private Closeable lockFolder() throws IOException {
        return setup.disk.lockFolder(
                () -> setup.listener.note("Waiting for another Grin to finish with this computer."));
    }

    /** Runs an action on a fresh snapshot of the computer, without the folder lock. */
    private <T> T query(Action<T> action) {
        try (Operation operation = new Operation(setup, installed())) {
            return action.run(operation);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Makes a change, and then runs the installers that it added. They may make changes of their own. */
    private Change change(Action<ResolutionRequest> requirementsStage) {
        return new InstallerRuns(this, setup).runAll(runStages(requirementsStage));
    }

    /** Runs the requirements stage of a change, and then the other stages, under the folder lock. */
    private Change runStages(Action<ResolutionRequest> requirementsStage) {
        if (setup.inChange) {
            throw new GrinException(GrinException.Kind.CONFLICT, "A hook cannot install or remove packages.");
        }
        Action<Change> allStages = operation -> operation.apply(requirementsStage.run(operation));
        if (setup.dryRun) {
            return query(allStages);
        }
        try (Closeable folderLock = lockFolder()) {
            Journal.recover(setup.disk, setup.layout);
            return query(allStages);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
