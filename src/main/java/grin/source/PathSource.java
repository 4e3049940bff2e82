package grin.source;

import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Format;
import grin.archive.Selection;
import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Manifest;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A folder, an archive or one file, on the host or on the computer's disk. It is read where it is, not cached. */
final class PathSource implements Source {
    private final @Nullable Disk disk;
    private final Network network;
    private final Limits limits;
    private final Once<Fetched> read = new Once<>();

    PathSource(@Nullable Disk disk, Network network) {
        this.disk = disk;
        this.network = network;
        this.limits = network.limits;
    }

    static Path onHost(String path) {
        try {
            return Path.of(path);
        } catch (InvalidPathException e) {
            throw GrinException.invalid("\"" + path + "\" is not a path here: " + e.getReason() + ".");
        }
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        String last = lastName(spec);
        Fetched files = fetch(
                Only.order(requirement, PackageName.derive("local", last), Download.of(Download.Kind.FILE, null)));
        String stem = files.download().kind() == Download.Kind.FOLDER ? last : Format.stem(last);
        PackageName name =
                requirement.options().name() == null && files.manifest().name() != null
                        ? files.manifest().name()
                        : Only.name(requirement, "local", stem);
        return Only.fetched(
                Only.order(requirement, name, files.download()),
                files,
                Objects.requireNonNullElse(files.manifest().version(), "local"));
    }

    /** What is at the path now decides the kind. */
    @Override
    public Fetched fetch(Order order) {
        Fetched files = read.get(List.of(order.source(), order.options()), () -> {
            try {
                Fetched found = read(order);
                Tree.File manifest = found.tree().find(Manifest.FILE);
                if (manifest != null && Text.isGuessed(manifest.read())) {
                    network.warnOnce(order.source().target() + ": " + Text.notUtf8(Manifest.FILE));
                }
                return found;
            } catch (IOException e) {
                throw Network.unreadable(order.source().target(), e);
            }
        });
        order.check(String.valueOf(files.download().sha256()));
        return files;
    }

    private Fetched read(Order order) throws IOException {
        String target = order.source().target();
        if (order.source().kind() == Spec.Kind.HOST_PATH) {
            Path path = onHost(target);
            if (Files.isDirectory(path)) {
                return folder(order, Archive.hostFolder(path, target, limits));
            }
            if (Files.isRegularFile(path)) {
                return file(order, Bytes.of(path));
            }
        } else if (disk != null && !GamePath.escapes(GamePath.clean(target))) {
            String path = GamePath.clean(target);
            if (disk.exists(path)) {
                return disk.isFolder(path)
                        ? folder(order, Archive.folder(disk, path, target, limits))
                        : file(order, Bytes.of(disk, path));
            }
        }
        throw new GrinException(
                GrinException.Kind.NOT_FOUND, "there is no file or folder " + target + ". Check the path.");
    }

    private Fetched folder(Order order, Archive archive) throws IOException {
        return as(order, Download.Kind.FOLDER, null).hashingFiles(Selection.of(archive, order.options()), null);
    }

    private Fetched file(Order order, Bytes bytes) throws IOException {
        String name = lastName(order.source());
        Order typed =
                Format.namesArchive(name) ? as(order, Download.Kind.ASSET, null) : as(order, Download.Kind.FILE, name);
        return typed.unpack(bytes, Sha256.of(bytes.open()), limits);
    }

    private static Order as(Order order, Download.Kind kind, @Nullable String file) {
        return new Order(
                order.name(), order.source(), new Download(kind, null, null, file, null, null), order.options());
    }

    private static String lastName(Spec spec) {
        List<String> names = Text.split(spec.target().replace('\\', '/'), '/');
        return names.isEmpty() ? "root" : names.get(names.size() - 1);
    }
}
