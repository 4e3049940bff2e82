package grin.server;

import grin.core.Failures;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the computers in a Minecraft save, or in the data folder of CraftOS-PC or CCEmuX. The list of computers is read
 * once, when the world is opened. This class never writes.
 */
@API(status = API.Status.STABLE)
public final class World {
    private static final String LEVEL = "level.dat";
    /** Minecraft before 1.16 saves its level every 45 seconds. */
    private static final long AUTOSAVE_MILLIS = 60_000;

    private final Path folder;
    private final Path computers;
    private final SortedSet<Integer> idsWithFolder = new TreeSet<>();
    private final int lastId;

    private World(Path folder, Path computers) throws IOException {
        this.folder = folder;
        this.computers = computers;
        if (Files.isDirectory(computers)) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(computers)) {
                for (Path entry : entries) {
                    int id = Ids.parseId(entry.getFileName().toString());
                    if (id >= 0 && Files.isDirectory(computer(id))) {
                        idsWithFolder.add(id);
                    }
                }
            }
        }
        lastId = readLastId();
    }

    /** Opens the folder that holds {@code level.dat}, or an emulator's data folder. It must have a computer. */
    public static World open(Path path) {
        Path folder = path.toAbsolutePath().normalize();
        Path parent = folder.getParent();
        if (parent != null && folder.endsWith("computercraft") && Files.exists(parent.resolve(LEVEL))) {
            folder = parent;
        }
        Path modern = folder.resolve("computercraft/computer");
        boolean isModern = Files.isDirectory(modern) || Files.exists(modern.resolveSibling("ids.json"));
        try {
            World world = new World(folder, isModern ? modern : folder.resolve("computer"));
            if (world.idsWithFolder.isEmpty() && world.lastId < 0) {
                throw new GrinException(GrinException.Kind.NOT_FOUND, folder + notAWorldMessage(folder));
            }
            return world;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    private static String notAWorldMessage(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return (Files.exists(folder) ? " is a file" : " does not exist") + ". Give the folder of a world save.";
        }
        if (Files.exists(folder.resolve(LEVEL))) {
            return " has no computers yet. Place one in the game and switch it on.";
        }
        List<Path> worlds = new ArrayList<>();
        try (DirectoryStream<Path> entries =
                Files.newDirectoryStream(folder, entry -> Files.exists(entry.resolve(LEVEL)))) {
            entries.forEach(worlds::add);
        }
        return " is not a world: it has no computer under computercraft/computer or computer. "
                + (worlds.isEmpty()
                        ? "Give the folder that holds level.dat, or an emulator's data folder."
                        : "Did you mean " + Collections.min(worlds) + "?");
    }

    /** Returns the highest id that the game has assigned, or -1 if its counter is missing or damaged. */
    private int readLastId() throws IOException {
        Path modern = computers.resolveSibling("ids.json");
        Path old = computers.resolve("lastid.txt");
        if (!Files.isRegularFile(modern)) {
            return Files.isRegularFile(old)
                    ? Ids.parseId(Text.decode(Files.readAllBytes(old)).strip())
                    : -1;
        }
        try {
            Fields counters = Fields.of(Json.parse(Files.readAllBytes(modern), "", Limits.DEFAULT), "");
            return Ids.parseId(Objects.requireNonNullElse(counters.text("computer"), ""));
        } catch (GrinException damaged) {
            return -1;
        }
    }

    public Path folder() {
        return folder;
    }

    /** Returns a computer's folder, which may not exist: the game creates it with the computer's first file. */
    public Path computer(int id) {
        return computers.resolve(Integer.toString(id));
    }

    /** The computers that have a folder. */
    public SortedSet<Integer> ids() {
        return Collections.unmodifiableSortedSet(idsWithFolder);
    }

    /** How many ids the game has handed out to computers that never saved a file. */
    public int idsWithoutFolder() {
        return lastId + 1 - idsWithFolder.headSet(lastId + 1).size();
    }

    /** Returns the size of a computer's disk, if the world's configuration or the kind of emulator determines it. */
    public OptionalLong quota() {
        try {
            return WorldQuota.of(folder);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /**
     * Whether Minecraft has the save open. Do not call it inside the game's own process: on POSIX, looking at the
     * session lock from there would release it.
     */
    public boolean isRunning() {
        Path lock = folder.resolve("session.lock");
        if (!Files.isRegularFile(lock)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(lock)) {
            return channel.tryLock(0, Long.MAX_VALUE, true) == null || (channel.size() == Long.BYTES && wasJustSaved());
        } catch (OverlappingFileLockException heldByThisProcess) {
            return true;
        } catch (IOException cannotTell) {
            return false;
        }
    }

    /**
     * Whether the level was saved recently. Old versions of Minecraft do not hold the session lock, so this is the only
     * sign that one is running.
     */
    private boolean wasJustSaved() {
        return System.currentTimeMillis() - folder.resolve(LEVEL).toFile().lastModified() < AUTOSAVE_MILLIS;
    }

    /** Who owns the computers' folders, if that is not this process's user. */
    @Nullable
    String otherOwner() throws IOException {
        PosixFileAttributeView view =
                Files.getFileAttributeView(nearestExisting(computers), PosixFileAttributeView.class);
        String owner = view == null ? null : view.getOwner().getName();
        return Objects.equals(owner, System.getProperty("user.name")) ? null : owner;
    }

    void checkKnown(Collection<Integer> ids) {
        SortedSet<Integer> unknown = new TreeSet<>(ids);
        unknown.removeIf(id -> idsWithFolder.contains(id) || (id >= 0 && id <= lastId));
        if (!unknown.isEmpty()) {
            String known = lastId >= 0
                    ? "The highest id that it has given out is " + lastId + "."
                    : "It has " + Text.joinAtMost(Text.split(Ids.format(idsWithFolder), ','), 12) + ".";
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    folder + " has no computer " + Ids.format(unknown) + ". " + known
                            + " On a computer, the id program shows its own.");
        }
    }

    /**
     * Fails unless every computer's folder can be written. A folder without its owner's write permission is refused
     * even for the superuser, since someone made it read-only on purpose.
     */
    void checkWritable(Collection<Integer> ids) throws IOException {
        for (int id : ids) {
            Path target = nearestExisting(computer(id));
            PosixFileAttributeView view = Files.getFileAttributeView(target, PosixFileAttributeView.class);
            if (!Files.isWritable(target)
                    || (view != null
                            && !view.readAttributes().permissions().contains(PosixFilePermission.OWNER_WRITE))) {
                throw new GrinException(
                        GrinException.Kind.IO,
                        target + " is read-only, so no computer was changed. Run Grin as the user that runs the"
                                + " server, on a save that can be written.");
            }
        }
    }

    private static Path nearestExisting(Path path) {
        Path parent = path.getParent();
        return parent == null || Files.exists(path) ? path : nearestExisting(parent);
    }
}
