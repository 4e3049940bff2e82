package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.disk.FolderDisk;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.source.RepositoryAccess;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The host paths, addresses and repositories that the user has named for a computer. Programs can rewrite the computer's own
 * {@code grin.json} and lock, so those prove nothing, and this record is kept in Grin's home.
 */
final class TrustRecord {
    /** Starts the line of a repository or a gist that the token may serve. */
    private static final String REPOSITORY = "repository ";

    /** Starts the line of one that was in the computer's lock when Grin first saw that. Alone, it says that Grin has. */
    private static final String LOCKED = "locked ";

    private final Home home;
    private final Supplier<Lock> computerLock;
    private final Set<Spec> shortNames = new HashSet<>();
    private final @Nullable Path computer;
    private final Set<String> named = new TreeSet<>();
    private @Nullable Set<String> recorded;

    /** If the computer has no folder on the host, the record lasts only for this command. */
    TrustRecord(Home home, @Nullable Path computer, Supplier<Lock> computerLock) {
        this.home = home;
        this.computerLock = computerLock;
        this.computer = computer;
    }

    /** Whether a spec could reach the host's files or a private address, and so depends on who named it. */
    static boolean needsTrust(Spec spec) {
        return spec.kind() == Spec.Kind.HOST_PATH || addressOf(spec) != null;
    }

    /** The address or path that a spec spells out itself, or null if its source works one out. */
    static @Nullable String addressOf(Spec spec) {
        InstallerLine line = InstallerLine.of(spec);
        if (line != null) {
            return line.isPaste() ? null : line.address();
        }
        return spec.kind() == Spec.Kind.ADDRESS || spec.kind() == Spec.Kind.GIT ? spec.target() : null;
    }

    synchronized void add(Spec spec) {
        if (needsTrust(spec)) {
            named.add(spec.source().toString());
        }
        addRepository(spec);
    }

    synchronized boolean contains(Spec spec) {
        return needsTrust(spec) && hasLine(spec.source().toString());
    }

    /** Lets the token serve a spec, or what an index says that it stands for. It is trusted in nothing else. */
    synchronized void addRepository(Spec spec) {
        String subject = RepositoryAccess.subjectOf(spec);
        if (subject != null) {
            addRepository(subject);
        } else if (spec.kind() == Spec.Kind.SHORT) {
            shortNames.add(spec.source());
        }
    }

    /** Does the same for a requirement, and for those in its option {@code dependencies}. */
    void addRepositories(Requirement requirement) {
        addRepository(requirement.spec());
        requirement.options().dependencies().forEach(this::addRepositories);
    }

    synchronized void addRepository(String subject) {
        named.add(REPOSITORY + subject);
    }

    /** Passes a short name's right to the token on to what it stands for. */
    synchronized void addExpansion(Spec shortName, Spec expanded) {
        if (shortNames.contains(shortName.source())) {
            addRepository(expanded);
        }
    }

    synchronized boolean hasRepository(String subject) {
        return hasLine(REPOSITORY + subject);
    }

    /** Whether a repository or a gist was in the computer's lock when Grin first saw that. */
    synchronized boolean wasLocked(String subject) {
        readLockIfNew();
        return hasLine(LOCKED + subject);
    }

    Lock computerLock() {
        return computerLock.get();
    }

    /** The repositories and gists that a lock's packages come from. */
    static Set<String> subjectsOf(Lock lock) {
        Set<String> subjects = new HashSet<>();
        for (Locked entry : lock.packages()) {
            Download download = entry.download();
            subjects.add(RepositoryAccess.subjectOf(entry.source()));
            subjects.add(download == null ? null : RepositoryAccess.subjectOf(download));
        }
        subjects.remove(null);
        return subjects;
    }

    private void readLockIfNew() {
        if (!hasLine(LOCKED)) {
            subjectsOf(computerLock()).forEach(subject -> named.add(LOCKED + subject));
            named.add(LOCKED);
        }
    }

    private boolean hasLine(String line) {
        try {
            return named.contains(line) || recorded().contains(line);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Refuses to make a package of the folder that holds the token, even if the user named it. */
    void checkApartFromHome(Spec spec) {
        if (spec.isLocal() && needsTrust(spec)) {
            try {
                home.checkApartFrom(Path.of(spec.target().replaceFirst("^file://", "")));
            } catch (InvalidPathException e) {
                throw GrinException.invalid("\"" + spec.target() + "\" is not a path: " + e.getReason() + ".");
            }
        }
    }

    /** Adds what this command named to the record in Grin's home, taking turns with other processes. */
    synchronized void save() throws IOException {
        if (computer == null) {
            return;
        }
        readLockIfNew();
        // A name with a line break in it would be read back as two.
        named.removeIf(line -> line.lines().count() > 1);
        if (recorded().containsAll(named)) {
            return;
        }
        Path file = file(computer);
        FolderDisk folder = new FolderDisk(file.resolveSibling(""));
        try (Closeable folderLock = folder.lockFolder(() -> {})) {
            recorded = null;
            recorded().addAll(named);
            folder.replace(String.valueOf(file.getFileName()), (String.join("\n", recorded()) + "\n").getBytes(UTF_8));
        }
    }

    private Set<String> recorded() throws IOException {
        if (recorded == null) {
            recorded = new TreeSet<>();
            if (computer != null && Files.exists(file(computer))) {
                recorded.addAll(Files.readAllLines(file(computer)));
            }
        }
        return recorded;
    }

    private Path file(Path folder) {
        return home.data().resolve("named").resolve(Sha256.of(folder.toString().getBytes(UTF_8)));
    }
}
