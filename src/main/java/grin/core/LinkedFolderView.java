package grin.core;

import grin.archive.Archive;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.disk.OverlayDisk;
import grin.disk.ReadOnlyDisk;
import grin.disk.SubDisk;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.Text;
import grin.store.Installed;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view of a linked working folder, mounted in place of its copy so that edits show at once. It shows only
 * the files that the copy would hold.
 */
final class LinkedFolderView extends ReadOnlyDisk {
    private final Disk top;
    private final Disk exported;
    private final String root;
    private final List<Glob> include;
    private final List<Glob> ignore;

    /** Its paths start with {@code root}, as they do on the computer. */
    private LinkedFolderView(Disk top, String export, Options selection, String root) {
        this.top = top;
        this.exported = new SubDisk(top, export);
        this.root = root;
        this.include = Glob.forDisk(Objects.requireNonNullElse(selection.include(), List.of()));
        this.ignore = Glob.forDisk(Objects.requireNonNullElse(selection.ignore(), List.of()));
    }

    /**
     * The views of a computer's links, keyed by the paths of their copies. Grin's home must record each link, because a
     * program could write one into the computer's own lock.
     */
    static Map<String, Disk> all(Setup setup, Supplier<Installed> reader) {
        Map<String, Disk> views = new HashMap<>();
        Path computer = setup.folder;
        if (computer == null || setup.inChange) {
            return views;
        }
        Installed installed = null;
        for (LinkRegistry.Link link : new LinkRegistry(setup.config().home()).links()) {
            if (!link.isOn(computer) || !Files.isDirectory(link.folder())) {
                continue;
            }
            installed = installed == null ? reader.get() : installed;
            Locked entry = installed.present().get(new PackageId(link.name(), PackageId.DEV));
            try {
                if (entry != null && link.isIn(installed.present())) {
                    views.put(setup.layout.root(entry.id()), view(setup, link.folder(), entry));
                }
            } catch (GrinException | IOException e) {
                setup.listener.warning(
                        link.name() + " runs as it was last copied, not from " + link.folder() + ": " + e.getMessage());
            }
        }
        return views;
    }

    private static Disk view(Setup setup, Path folder, Locked entry) throws IOException {
        Disk top = new FolderDisk(folder.toRealPath());
        Manifest outer = manifest(top, Manifest.EMPTY, setup);
        // Programs can edit the lock, so its options may narrow what the author exports, and never widen it.
        String written = Objects.requireNonNullElse(
                outer.selection().export(),
                Objects.requireNonNullElse(entry.options().export(), ""));
        String export = LetterCase.resolve(top, "", GamePath.clean(written));
        if (GamePath.escapes(export) || isHostMetadata(export) || !top.isFolder(export)) {
            throw GrinException.invalid("it has no folder \"" + written + "\" to export.");
        }
        Manifest manifest = manifest(new SubDisk(top, export), outer, setup);
        String root = setup.layout.root(entry.id());
        Disk live = new LinkedFolderView(top, export, manifest.selection().over(entry.options()), root);
        // What a prepare script makes exists only in the copy.
        return manifest.scripts().containsKey("prepare") ? new OverlayDisk(List.of(setup.disk, live)) : live;
    }

    private static Manifest manifest(Disk folder, Manifest otherwise, Setup setup) throws IOException {
        return folder.isFile(Manifest.FILE)
                ? Manifest.parse(folder.read(Manifest.FILE), Manifest.FILE, setup.limits())
                : otherwise;
    }

    private static boolean isHostMetadata(String path) {
        for (String name : GamePath.segments(path)) {
            if (name.equalsIgnoreCase(".git") || name.equals(".DS_Store") || name.startsWith("._")) {
                return true;
            }
        }
        return false;
    }

    private boolean isInComputer(String path) throws IOException {
        return !path.isEmpty() && (Archive.isComputer(exported, path) || isInComputer(GamePath.parent(path)));
    }

    /** As in an archive, a name reaches the computer as its UTF-8 bytes. */
    private List<String> names(String inside) throws IOException {
        return exported.list(Text.fromBytes(inside)).stream().map(Text::asBytes).toList();
    }

    private Disk diskFor(String inside) throws IOException {
        return inside.equals(Manifest.FILE) && !exported.exists(inside) ? top : exported;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        if (!GamePath.contains(root, path)) {
            return null;
        }
        String inside = GamePath.relative(root, path);
        Stat stat = isHostMetadata(inside) ? null : diskFor(inside).stat(Text.fromBytes(inside));
        if (stat == null || inside.isEmpty() || inside.equals(Manifest.FILE)) {
            return stat;
        }
        if (Glob.anyMatches(ignore, inside) || isInComputer(Text.fromBytes(inside))) {
            return null;
        }
        if (!stat.folder()) {
            return include.isEmpty() || Glob.anyMatches(include, inside) ? stat : null;
        }
        for (String name : names(inside)) {
            if (exists(path + "/" + name)) {
                return stat;
            }
        }
        return null;
    }

    @Override
    public List<String> list(String path) throws IOException {
        if (!isFolder(path)) {
            throw new NoSuchFileException(path);
        }
        SortedSet<String> candidates = new TreeSet<>(names(GamePath.relative(root, path)));
        candidates.add(Manifest.FILE);
        List<String> names = new ArrayList<>();
        for (String name : candidates) {
            if (exists(path + "/" + name)) {
                names.add(name);
            }
        }
        return names;
    }

    @Override
    protected SeekableByteChannel open(String path) throws IOException {
        if (!isFile(path)) {
            throw new NoSuchFileException(path);
        }
        String inside = GamePath.relative(root, path);
        return diskFor(inside).open(Text.fromBytes(inside), Mode.READ);
    }
}
