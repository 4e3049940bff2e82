package grin.core;

import com.eclipsesource.json.JsonArray;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Goal;
import grin.resolve.Resolver;
import grin.source.IndexEntry;
import grin.store.Installed;
import grin.store.Journal;
import grin.store.RuntimeFiles;
import grin.store.State;
import grin.store.Wanted;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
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
 * to one folder take turns, also between processes. Every failure is a {@link GrinException}.
 */
@API(status = API.Status.STABLE)
public final class Grin {
    private interface Errand<T> {
        T on(Road road) throws IOException;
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

    /** For a disk that the host supplies. */
    public static Setup builder(Disk disk) {
        return new Setup(disk, null);
    }

    /** The set-up of this one, to make another that differs in some. */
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
        return change(road -> Install.of(road, requirements));
    }

    /** Removes packages and the dependencies that nothing else needs. One that is still needed is refused. */
    public Change remove(String... names) {
        return change(road -> Remove.of(road, List.of(names)));
    }

    public Change removeAll() {
        return change(road -> new State(road.state().wanted().without(entry -> true), Lock.EMPTY));
    }

    /**
     * Moves packages to the best releases that their ranges allow.
     *
     * @param names none for all
     * @param latest change the ranges where they would hold a package back
     */
    public Change upgrade(List<String> names, boolean latest) {
        return change(road -> Upgrade.of(road, names, latest));
    }

    /** Goes back to the packages before the last change. That is a change too, so a second undo redoes. */
    public Change undo() {
        return change(Undo::of);
    }

    /**
     * Brings the computer to its own {@code grin/grin.json} and lock.
     *
     * @param frozen fail if the lock does not cover the requirements
     */
    public Change sync(boolean frozen) {
        return change(road -> road.resolveAsItIs(frozen));
    }

    /**
     * Installs a project's dependencies at its locked versions.
     *
     * @param frozen fail if the project's lock is missing or stale, and never write it
     */
    public Change sync(Project project, boolean frozen) {
        return change(road -> new ProjectLock(road, project).sync(frozen));
    }

    /** Unpacks afresh each package that {@link #verify} finds fault with. Edited files are saved first. */
    public Change repair() {
        return change(Problem::repair);
    }

    /** Copies working folders in as the {@code dev} versions of packages, and remembers them in Grin's home. */
    public Change link(Map<PackageName, Path> folders) {
        return change(road -> road.links.link(folders));
    }

    /** Syncs a working folder, and copies it in as the {@code dev} version of a package without remembering it. */
    public Change develop(PackageName name, Path folder, boolean frozen) {
        return change(road -> {
            Project project = Project.at(folder);
            Wanted wanted = road.links.with(road.state().wanted(), name, folder);
            return project.read(Manifest.FILE) == null
                    ? road.resolve(wanted, entry -> false)
                    : new ProjectLock(road, project).sync(wanted, frozen);
        });
    }

    /** The working folders that are linked here, read-only, by the folders that their copies have on the disk. */
    public Map<String, Disk> liveLinks() {
        return LiveFolder.all(setup, this::installed);
    }

    /** Removes {@code dev} versions. Their dependents go back to releases. */
    public Change unlink(Set<PackageName> names) {
        return change(road -> road.links.unlink(names));
    }

    /** What is installed, by name and version. */
    public List<InstalledPackage> list() {
        Installed installed = installed();
        installed.warnings().forEach(setup.listener::warning);
        return InstalledPackage.all(installed);
    }

    /** Whether a package is installed. It is named as for {@link #remove}. */
    public boolean has(String name) {
        return ask(road -> !Lookup.installed(road, name).isEmpty());
    }

    /** The installed packages whose sources have something newer, each with that version. */
    public Map<PackageId, String> outdated() {
        return ask(Upgrade::outdated);
    }

    /** Makes a request only if the package is not installed. */
    public Info info(String name) {
        return ask(road -> Info.of(road, name));
    }

    /** The files that are not as Grin installed them. */
    public List<Problem> verify() {
        return ask(road -> Problem.find(road.installed));
    }

    /** The index entries that have every one of the words. */
    public List<IndexEntry> search(List<String> words) {
        return ask(road -> road.supply.sources().search(words));
    }

    /** A repository's releases from GitHub, in the original Grin's shape. */
    public JsonArray releases(PackageName repository) {
        return ask(road -> StoredReleases.of(road.supply.sources().releases(repository)));
    }

    /** What installing these would choose, were the computer empty. It is not changed. */
    public Lock resolve(List<Requirement> requirements) {
        return ask(road -> {
            List<Requirement> direct = new ArrayList<>();
            requirements.forEach(requirement -> direct.add(road.named(requirement)));
            direct.removeIf(Install::isBuiltIn);
            return new Resolver(road.supply, setup.limits(), road.listener()).resolve(new Goal(direct, Lock.EMPTY));
        });
    }

    /** Fetches one package and records nothing. */
    public Unpacked get(Requirement requirement) {
        return ask(road -> Unpacked.fetch(road, road.named(requirement)));
    }

    /** Fetches for a requirement what an earlier {@link #get} chose, and checks it against that entry's hash. */
    public Unpacked get(Requirement requirement, Locked chosen) {
        return ask(road -> Unpacked.fetchAgain(road, road.named(requirement), chosen));
    }

    /** What {@link #get} would choose. Where its source lists versions, nothing is downloaded, and the hash may be missing. */
    public Locked resolve(Requirement requirement) {
        return ask(road -> Unpacked.choose(road, road.named(requirement)));
    }

    /** Brings a project's lock up to date, keeping what still fits. The computer is not changed. */
    public Lock lock(Project project, boolean upgrade) {
        return ask(road -> new ProjectLock(road, project).update(entry -> upgrade));
    }

    /** A project's lock; it fails if {@link #lock} would change it. */
    public Lock checkLock(Project project) {
        return ask(road -> new ProjectLock(road, project).check());
    }

    /** What a project needs to run, at its locked versions: its lock without what only {@code devDependencies} bring. */
    public Lock runtimeLock(Project project, boolean frozen) {
        return ask(road -> new ProjectLock(road, project).runtime(frozen));
    }

    /** The files of each package of a project's lock. */
    public List<Unpacked> unpack(Lock lock) {
        return ask(road -> {
            lock.packages().stream().map(Locked::source).filter(Spec::isLocal).forEach(road::trust);
            lock.requires().forEach(edge -> road.trust(edge.requirement().spec()));
            return lock.packages().stream()
                    .map(entry -> Unpacked.of(road, entry))
                    .toList();
        });
    }

    /** Adds dependencies to a project's manifest and lock. A bare name is recorded as {@code ^VERSION}. */
    public Lock add(Project project, List<Requirement> requirements, boolean dev) {
        return ask(road -> new ProjectLock(road, project).add(requirements, dev));
    }

    /** Takes dependencies out of a project's manifest and lock. They are named as for {@link #remove}. */
    public Lock drop(Project project, List<String> names) {
        return ask(road -> new ProjectLock(road, project).drop(names));
    }

    /** The folders and records as they are now. */
    public Installed installed() {
        recover();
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
                try (Closeable turn = takeTurn()) {
                    Journal.recover(setup.disk, setup.layout);
                }
            }
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    private Closeable takeTurn() throws IOException {
        return setup.disk.takeTurn(() -> setup.listener.note("Waiting for another Grin to finish with this computer."));
    }

    private <T> T ask(Errand<T> errand) {
        try (Road road = new Road(setup, installed())) {
            return errand.on(road);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    private Change change(Errand<State> destination) {
        if (setup.inChange) {
            throw new GrinException(GrinException.Kind.CONFLICT, "A hook cannot install or remove packages.");
        }
        Errand<Change> errand = road -> road.arriveAt(destination.on(road));
        if (setup.dryRun) {
            return ask(errand);
        }
        try (Closeable turn = takeTurn()) {
            Journal.recover(setup.disk, setup.layout);
            return ask(errand);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
