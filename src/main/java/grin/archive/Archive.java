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

/** The entries of an archive, a folder or a single file, as they were found. A {@link Selection} makes them safe. */
@API(status = API.Status.INTERNAL)
public final class Archive {
    final String label;
    final Limits limits;
    final List<Entry> entries;

    /** Whether a single top folder may be only a wrapper. The original Grin unpacked base64 as it was. */
    final boolean mayBeWrapped;

    private Archive(Entries read, boolean mayBeWrapped) {
        this.label = read.label;
        this.limits = read.limits;
        this.entries = read.found;
        this.mayBeWrapped = mayBeWrapped;
    }

    /**
     * Lists a zip, a tar, or a zip in base64. A zip's files are unpacked and checked only when they are read.
     *
     * @param label what errors call it
     */
    public static Archive read(Bytes file, String label, Limits limits) throws IOException {
        Entries entries = new Entries(label, limits);
        Format format = Format.of(file);
        switch (format) {
            case ZIP -> ZipReader.read(file, entries);
            case ZIP_BASE64 -> ZipReader.read(Base64Text.decode(file, entries), entries);
            case TAR, TAR_GZ -> TarReader.read(file, format == Format.TAR_GZ, entries);
            case EMPTY, HTML, OTHER -> {
                refuseNonFile(format, entries);
                throw entries.bad("is not a zip, a tar.gz or a zip in base64. Check that it is the right file.");
            }
        }
        return new Archive(entries, format != Format.ZIP_BASE64);
    }

    /** One file, under a name. No bytes, or a web page in place of the file, is an error. */
    public static Archive single(Bytes file, String name, String label, Limits limits) throws IOException {
        Entries entries = new Entries(label, limits);
        Format format = Format.of(file);
        if (format != Format.HTML || !name.toLowerCase(Locale.ROOT).contains(".htm")) {
            refuseNonFile(format, entries);
        }
        entries.count(file.size());
        entries.found.add(new Entry(Text.asBytes(name), file.size(), true, file));
        return new Archive(entries, false);
    }

    /** Files that were made up by something that is not trusted to name them. */
    public static Archive of(Tree files, String label, Limits limits) {
        Entries entries = new Entries(label, limits);
        for (Tree.File file : files.files()) {
            entries.count(file.size());
            entries.found.add(new Entry(file.path(), file.size(), true, file.contents()));
        }
        return new Archive(entries, false);
    }

    /** A folder on a computer's disk, without its {@code .git}. */
    public static Archive folder(Disk disk, String folder, String label, Limits limits) throws IOException {
        Entries entries = new Entries(label, limits);
        walk(disk, folder, "", false, entries);
        return new Archive(entries, false);
    }

    /**
     * Like {@link #folder}, for a folder of the user's. Its names become their UTF-8 bytes, as they would in a zip of it.
     * Computers inside it are left out, or one that it is installed on would be copied into itself.
     */
    public static Archive hostFolder(Path folder, String label, Limits limits) throws IOException {
        Entries entries = new Entries(label, limits);
        walk(new FolderDisk(folder.toRealPath()), "", "", true, entries);
        entries.found.replaceAll(entry -> entry.named(Text.asBytes(entry.name())));
        return new Archive(entries, false);
    }

    /** Whether a folder is that of a computer with Grin on it, or where the whole disk is such a one, Grin's own. */
    public static boolean isComputer(Disk disk, String folder) throws IOException {
        return disk.isFolder(folder + "/grin/packages") || (folder.equals("grin") && disk.isFolder("grin/packages"));
    }

    private static void walk(Disk disk, String root, String folder, boolean onHost, Entries entries)
            throws IOException {
        for (String name : disk.list(GamePath.child(root, folder))) {
            String inside = GamePath.child(folder, name);
            String path = GamePath.child(root, inside);
            Disk.Stat stat = name.equals(".git") ? null : disk.stat(path);
            if (stat != null && !(onHost && stat.folder() && isComputer(disk, path))) {
                entries.count(stat.size());
                if (stat.folder()) {
                    walk(disk, root, inside, onHost, entries);
                } else {
                    entries.found.add(new Entry(inside, stat.size(), true, () -> disk.reader(path)));
                }
            }
        }
    }

    private static void refuseNonFile(Format format, Entries entries) {
        if (format == Format.EMPTY) {
            throw entries.bad("is empty: it has no bytes. Try again, or tell its author.");
        }
        if (format == Format.HTML) {
            throw entries.bad("is an HTML page, not the file itself. Use the address of the raw file or the download.");
        }
    }
}
