package grin.computer;

import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.ResourceDisk;
import grin.disk.SubDisk;
import grin.disk.ZipDisk;
import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipException;
import org.apiguardian.api.API;

/**
 * The operating system that a computer boots: a {@code bios.lua}, and the folder that is mounted as {@code /rom}. It is
 * either Grin's own, or read from the user's copy of CC:Tweaked.
 */
@API(status = API.Status.STABLE)
public final class Rom {
    private static final String BIOS = "bios.lua";
    private static final List<String> SEARCH_FOLDERS =
            List.of("", "data/computercraft/lua", "assets/computercraft/lua");

    private final Disk disk;

    private Rom(Disk disk) {
        this.disk = disk;
    }

    /** Returns the ROM that is shipped with Grin. */
    public static Rom builtIn() {
        return new Rom(new ResourceDisk("grin/rom"));
    }

    /** Opens the ROM in a mod jar, in an unpacked one, or in a folder that holds {@code bios.lua} and {@code rom/}. */
    public static Rom from(Path source) {
        if (!Files.exists(source)) {
            throw unusable(GrinException.Kind.NOT_FOUND, source, "there is no such file or folder");
        }
        try {
            for (String folder : SEARCH_FOLDERS) {
                Disk disk = Files.isDirectory(source)
                        ? new SubDisk(new FolderDisk(source), folder)
                        : new ZipDisk(source, folder);
                if (disk.isFile(BIOS) && disk.isFolder("rom")) {
                    return new Rom(disk);
                }
                if (disk instanceof ZipDisk zip) {
                    zip.close();
                }
            }
        } catch (ZipException e) {
            throw unusable(GrinException.Kind.INVALID_INPUT, source, "it is not a jar, or is damaged");
        } catch (IOException e) {
            throw unusable(GrinException.Kind.IO, source, "it cannot be read (" + e.getMessage() + ")");
        }
        throw unusable(GrinException.Kind.INVALID_INPUT, source, "it holds no ROM");
    }

    private static GrinException unusable(GrinException.Kind kind, Path source, String cause) {
        return new GrinException(
                kind, source + ": " + cause + ". Name CC:Tweaked's mod jar, or a folder that holds bios.lua and rom/.");
    }

    byte[] bios() throws IOException {
        return disk.read(BIOS);
    }

    Disk files() {
        return new SubDisk(disk, "rom");
    }
}
