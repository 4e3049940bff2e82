package grin.source;

import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Format;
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

/**
 * The source for a local folder, archive or single file, on the host or on the computer's disk. It is read in place,
 * once for each command, and is never copied to the cache.
 */
final class PathSource implements Source {
    private final @Nullable Disk disk;
    private final SourceContext context;
    private final PackageFetcher fetcher;
    private final Limits limits;
    private final Memo<Fetched> fetched = new Memo<>();

    PathSource(@Nullable Disk disk, SourceContext context, PackageFetcher fetcher) {
        this.disk = disk;
        this.context = context;
        this.fetcher = fetcher;
        this.limits = context.limits;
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
        String last = lastSegment(spec);
        Fetched files = fetch(
                FetchRequest.of(requirement, PackageName.derive("local", last), Download.of(Download.Kind.FILE, null)));
        String stem = files.download().kind() == Download.Kind.FOLDER ? last : Format.stem(last);
        PackageName name =
                requirement.options().name() == null && files.manifest().name() != null
                        ? files.manifest().name()
                        : SingleRelease.packageName(requirement, "local", stem);
        return SingleRelease.ofFetched(
                FetchRequest.of(requirement, name, files.download()),
                files,
                Objects.requireNonNullElse(files.manifest().version(), "local"));
    }

    /** Reads whatever is at the path now, even if the lock recorded another kind of download for it. */
    @Override
    public Fetched fetch(FetchRequest request) {
        Fetched files = fetched.get(List.of(request.source(), request.options()), () -> {
            try {
                Fetched found = read(request);
                Tree.File manifest = found.tree().find(Manifest.FILE);
                if (manifest != null && Text.isGuessed(manifest.read())) {
                    context.warnOnce(request.source().target() + ": " + Text.notUtf8(Manifest.FILE));
                }
                return found;
            } catch (IOException e) {
                throw SourceContext.unreadable(request.source().target(), e);
            }
        });
        request.checkHash(String.valueOf(files.download().sha256()));
        return files;
    }

    private Fetched read(FetchRequest request) throws IOException {
        String target = request.source().target();
        if (request.source().kind() == Spec.Kind.HOST_PATH) {
            Path path = onHost(target);
            if (Files.isDirectory(path)) {
                return readFolder(request, Archive.hostFolder(path, target, limits));
            }
            if (Files.isRegularFile(path)) {
                return readFile(request, Bytes.of(path));
            }
        } else if (disk != null && !GamePath.escapes(GamePath.clean(target))) {
            String path = GamePath.clean(target);
            if (disk.exists(path)) {
                return disk.isFolder(path)
                        ? readFolder(request, Archive.folder(disk, path, target, limits))
                        : readFile(request, Bytes.of(disk, path));
            }
        }
        throw new GrinException(
                GrinException.Kind.NOT_FOUND, "there is no file or folder " + target + ". Check the path.");
    }

    private Fetched readFolder(FetchRequest request, Archive archive) throws IOException {
        return fetcher.fromFolder(withKind(request, Download.Kind.FOLDER, null), archive);
    }

    private Fetched readFile(FetchRequest request, Bytes bytes) throws IOException {
        String name = lastSegment(request.source());
        FetchRequest typed = Format.hasArchiveExtension(name)
                ? withKind(request, Download.Kind.ASSET, null)
                : withKind(request, Download.Kind.FILE, name);
        return fetcher.fromFile(typed, bytes, Sha256.of(bytes.open()));
    }

    private static FetchRequest withKind(FetchRequest request, Download.Kind kind, @Nullable String file) {
        return new FetchRequest(
                request.name(), request.source(), new Download(kind, null, null, file, null, null), request.options());
    }

    private static String lastSegment(Spec spec) {
        List<String> names = Text.split(spec.target().replace('\\', '/'), '/');
        return names.isEmpty() ? "root" : names.get(names.size() - 1);
    }
}
