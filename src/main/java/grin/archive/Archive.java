package grin.archive;

import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.model.Limits;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * Lists the files of an archive, a folder or a single file in one form, within the limits on their number and size.
 * Their names are as the author wrote them and may be unsafe, so they can be read only through a {@link Selection},
 * which checks them.
 */
@API(status = API.Status.INTERNAL)
public final class Archive {
    final String label;
    final Limits limits;
    final List<ArchiveEntry> entries;

    /** Whether a lone top folder may be stripped. It is kept in a base64 zip, because the original Grin kept it. */
    final boolean mayBeWrapped;

    private Archive(EntryCollector collector, boolean mayBeWrapped) {
        this.label = collector.label;
        this.limits = collector.limits;
        this.entries = collector.entries;
        this.mayBeWrapped = mayBeWrapped;
    }

    /**
     * Lists a zip, a tar, or a zip in base64. A zip's files are unpacked and checked only when they are read.
     *
     * @param label what errors call it
     */
    public static Archive read(Bytes file, String label, Limits limits) throws IOException {
        EntryCollector collector = new EntryCollector(label, limits);
        Format format = Format.of(file);
        switch (format) {
            case ZIP -> ZipReader.read(file, collector);
            case ZIP_BASE64 -> ZipReader.read(Base64Decoder.decode(file, collector), collector);
            case TAR, TAR_GZ -> TarReader.read(file, format == Format.TAR_GZ, collector);
            case EMPTY, HTML, OTHER -> {
                refuseEmptyOrHtml(format, collector);
                throw collector.badArchive(
                        "is not a zip, a tar.gz or a zip in base64. Check that it is the right file.");
            }
        }
        return new Archive(collector, format != Format.ZIP_BASE64);
    }

    /**
     * Wraps one file under the given name. Fails if it is empty, or is an HTML page under a name that says otherwise.
     */
    public static Archive single(Bytes file, String name, String label, Limits limits) throws IOException {
        EntryCollector collector = new EntryCollector(label, limits);
        Format format = Format.of(file);
        if (format != Format.HTML || !name.toLowerCase(Locale.ROOT).contains(".htm")) {
            refuseEmptyOrHtml(format, collector);
        }
        collector.count(file.size());
        collector.add(ArchiveEntry.file(Text.asBytes(name), file.size(), file));
        return new Archive(collector, false);
    }

    /**
     * Wraps files whose paths are not trusted, such as those that a script returned, so that they are checked again.
     */
    public static Archive of(Tree files, String label, Limits limits) {
        EntryCollector collector = new EntryCollector(label, limits);
        for (Tree.File file : files.files()) {
            collector.count(file.size());
            collector.add(ArchiveEntry.file(file.path(), file.size(), file.contents()));
        }
        return new Archive(collector, false);
    }

    /** A folder on a computer's disk, without its {@code .git}. */
    public static Archive folder(Disk disk, String folder, String label, Limits limits) throws IOException {
        EntryCollector collector = new EntryCollector(label, limits);
        walk(disk, folder, "", false, collector);
        return new Archive(collector, false);
    }

    /**
     * Lists a folder on the host, converting names to their UTF-8 bytes as a zip would. Computers inside the folder are
     * left out, so that a project installed on one of them is not copied into itself.
     */
    public static Archive hostFolder(Path folder, String label, Limits limits) throws IOException {
        EntryCollector collector = new EntryCollector(label, limits);
        walk(new FolderDisk(folder.toRealPath()), "", "", true, collector);
        collector.entries.replaceAll(entry -> entry.withName(Text.asBytes(entry.name())));
        return new Archive(collector, false);
    }

    /** Whether a folder is the root of a computer with Grin on it, or is the {@code grin} folder of such a disk. */
    public static boolean isComputer(Disk disk, String folder) throws IOException {
        return disk.isFolder(folder + "/grin/packages") || (folder.equals("grin") && disk.isFolder("grin/packages"));
    }

    private static void walk(Disk disk, String root, String folder, boolean onHost, EntryCollector collector)
            throws IOException {
        for (String name : disk.list(GamePath.child(root, folder))) {
            String inside = GamePath.child(folder, name);
            String path = GamePath.child(root, inside);
            Disk.Stat stat = name.equals(".git") ? null : disk.stat(path);
            if (stat != null && !(onHost && stat.folder() && isComputer(disk, path))) {
                collector.count(stat.size());
                if (stat.folder()) {
                    walk(disk, root, inside, onHost, collector);
                } else {
                    collector.add(ArchiveEntry.file(inside, stat.size(), () -> disk.reader(path)));
                }
            }
        }
    }

    private static void refuseEmptyOrHtml(Format format, EntryCollector collector) {
        if (format == Format.EMPTY) {
            throw collector.badArchive("is empty: it has no bytes. Try again, or tell its author.");
        }
        if (format == Format.HTML) {
            throw collector.badArchive(
                    "is an HTML page, not the file itself. Use the address of the raw file or the download.");
        }
    }
}
