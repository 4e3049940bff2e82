package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.MergeConflicts;
import grin.model.PackageName;
import grin.model.Spec;
import grin.model.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A folder with a {@code grin.json} and a {@code grin.lock} of its own, on the host or on a computer's disk. */
@API(status = API.Status.STABLE)
public final class Project {
    private final Disk disk;
    private final String folder;
    private final Spec location;

    /** One command asks for the lock several times, and parsing it takes far longer than reading it. */
    private volatile @Nullable ParsedLock lastLock;

    private record ParsedLock(ByteBuffer bytes, Limits limits, Lock lock) {}

    private Project(Disk disk, String folder, Spec location) {
        this.disk = disk;
        this.folder = folder;
        this.location = location;
    }

    public static Project at(Path folder) {
        Path absolute = folder.toAbsolutePath().normalize();
        return new Project(new FolderDisk(absolute), "", Spec.of(Spec.Kind.HOST_PATH, absolute.toString()));
    }

    public static Project on(Disk disk, String folder) {
        String clean = GamePath.clean(folder);
        if (GamePath.escapes(clean)) {
            throw GrinException.invalid(folder + " is outside the disk.");
        }
        return new Project(disk, clean, Spec.of(Spec.Kind.PATH, "/" + clean));
    }

    /** The nearest folder, from this one upwards, that holds a {@code grin.json}; null if none does. */
    public static @Nullable Path find(Path start) {
        Path folder = start.toAbsolutePath().normalize();
        while (folder != null && !Files.isRegularFile(folder.resolve(Manifest.FILE))) {
            folder = folder.getParent();
        }
        return folder;
    }

    /** The folder as a spec. */
    public Spec location() {
        return location;
    }

    /** The manifest's {@code name}, else {@code local/} and the folder's. */
    public PackageName name(Limits limits) {
        PackageName name = manifest(limits).name();
        return name != null ? name : PackageName.derive("local", GamePath.name(location.target()));
    }

    public Manifest manifest(Limits limits) {
        byte[] bytes = read(Manifest.FILE);
        if (bytes == null) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    location.target() + " has no " + Manifest.FILE + ". Make one with grin init or grin add.");
        }
        try {
            return Manifest.parse(bytes, describe(Manifest.FILE), limits);
        } catch (GrinException e) {
            throw Objects.requireNonNullElse(MergeConflicts.in(bytes, describe(Manifest.FILE)), e);
        }
    }

    /** The lock with its paths made absolute, or null if there is none. */
    public @Nullable Lock lock(Limits limits) {
        byte[] bytes = read(LockFile.NAME);
        if (bytes == null) {
            return null;
        }
        ParsedLock last = lastLock;
        if (last != null
                && last.bytes().equals(ByteBuffer.wrap(bytes))
                && last.limits().equals(limits)) {
            return last.lock();
        }
        String name = describe(LockFile.NAME);
        Lock lock = LockFile.read(MergeConflicts.parse(bytes, name, limits), name)
                .mapSpecs(spec -> spec.inFolder(location));
        lastLock = new ParsedLock(ByteBuffer.wrap(bytes), limits, lock);
        return lock;
    }

    /** The lock, or an empty one if it is missing or damaged. */
    Lock lockOrEmpty(Limits limits) {
        try {
            return Objects.requireNonNullElse(lock(limits), Lock.EMPTY);
        } catch (GrinException damaged) {
            if (damaged.kind() == GrinException.Kind.CONFLICT) {
                throw damaged;
            }
            return Lock.EMPTY;
        }
    }

    /** The whole lock file, with the members that are not about packages; empty if it is missing or damaged. A merge conflict in it is an error. */
    public JsonObject lockJson(Limits limits) {
        byte[] bytes = read(LockFile.NAME);
        try {
            return bytes == null
                    ? new JsonObject()
                    : Fields.of(MergeConflicts.parse(bytes, describe(LockFile.NAME), limits), LockFile.NAME)
                            .json();
        } catch (GrinException damaged) {
            return new JsonObject();
        }
    }

    /** A lock as this project stores it. Folders are being worked on, so they have no hash. */
    JsonObject toJson(Lock lock) {
        List<Locked> entries = new ArrayList<>();
        for (Locked entry : lock.packages()) {
            Download download = entry.download();
            boolean isFolder = download != null && download.kind() == Download.Kind.FOLDER;
            entries.add(download != null && isFolder ? entry.withDownload(download.withSha256(null)) : entry);
        }
        return LockFile.toJson(new Lock(lock.requires(), entries).mapSpecs(this::relative));
    }

    /** A path as the project's files write it, so that they work wherever the project is checked out. */
    Spec relative(Spec spec) {
        if (spec.kind() != location.kind()) {
            return spec;
        }
        List<String> from = Text.split(location.target().replace('\\', '/'), '/');
        List<String> to = Text.split(spec.target().replace('\\', '/'), '/');
        int shared = 0;
        while (shared < Math.min(from.size(), to.size()) && from.get(shared).equals(to.get(shared))) {
            shared++;
        }
        String up = shared == from.size() ? "./" : "../".repeat(from.size() - shared);
        return shared == 0 && !from.isEmpty()
                ? Spec.of(Spec.Kind.PATH, spec.target())
                : Spec.of(Spec.Kind.PATH, up + String.join("/", to.subList(shared, to.size())));
    }

    String describe(String file) {
        return location.target().replaceFirst("/?$", "/") + file;
    }

    byte @Nullable [] read(String file) {
        try {
            String path = GamePath.child(folder, file);
            return disk.isFile(path) ? disk.read(path) : null;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /**
     * Waits until no other thread or process is changing the project's files, and keeps them out until the result is
     * closed. A folder that cannot be written needs no lock, and one on a computer is covered by the computer's.
     */
    @API(status = API.Status.INTERNAL)
    public Closeable lockFolder(Listener listener) throws IOException {
        Path root = location.kind() == Spec.Kind.HOST_PATH ? Path.of(location.target()) : null;
        return root == null || (Files.exists(root) && !Files.isWritable(root))
                ? () -> {}
                : new FolderDisk(root)
                        .lockFolder(() -> listener.note("Waiting for another Grin to finish with " + root));
    }

    /** Reads, changes and writes the project's files under its folder lock. A dry run writes nothing, so takes none. */
    <T> T change(Setup setup, Supplier<T> work) {
        try (Closeable folderLock = setup.dryRun ? null : lockFolder(setup.listener)) {
            return work.get();
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Whether the project is the computer's own folder, whose lock a change to the computer already holds. */
    boolean isAt(@Nullable Path computer) {
        try {
            return computer != null
                    && location.kind() == Spec.Kind.HOST_PATH
                    && Files.isSameFile(computer, Path.of(location.target()));
        } catch (IOException oneIsMissing) {
            return false;
        }
    }

    public void writeLock(JsonValue lock) {
        write(LockFile.NAME, Json.write(lock).getBytes(UTF_8));
    }

    void write(String file, byte[] contents) {
        try {
            disk.replace(GamePath.child(folder, file), contents);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
