package grin.store;

import grin.disk.Disk;
import grin.disk.ResourceDisk;
import grin.model.PackageName;
import grin.model.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Installs and updates Grin's own Lua files on every computer that Grin changes, so that the computer's packages work
 * in the game without the Java core. A newer Grin on the computer is never downgraded.
 */
@API(status = API.Status.INTERNAL)
public final class RuntimeFiles {
    /**
     * A read-only disk that holds Grin's files as they are laid out on a computer. It is built from {@code lua-api}.
     */
    public static final Disk IMAGE = new ResourceDisk("grin/runtime");

    /** The folder of the built-in package, which holds one version. */
    public static final String BUILT_IN = Layout.DEFAULT.repository(PackageName.BUILT_IN);

    static final String STARTUP = "startup/00-grin.lua";

    static final String STARTUP_FILE_WARNING =
            "This computer has a file called /startup, so the game will not run /" + STARTUP
                    + ". Rename it to /startup.lua, or add this line to it: shell.run(\"/grin/bin/grin-startup.lua\")";

    private static final String LOADER = "grin/bin/grin-startup.lua";
    /** Files of the original Grin-Get that this version replaces. */
    private static final List<String> LEGACY_FILES = List.of(
            "grin/bin/grin-install.lua", "grin/bin/grin-remove.lua", "grin/bin/grin-setup.lua", "grin/lib/grin");

    private static final String LIBRARY = "grin/lib";
    /** What any version has kept its modules in. One that this version lacks would only take up space. */
    private static final Pattern MODULE_FILE =
            Pattern.compile(".*\\.pack|index\\.json|((engine|format|layer|model|store)\\..*|journal|task|util)\\.lua");

    private static @Nullable Map<String, byte[]> contents;

    private RuntimeFiles() {}

    /** This Grin's version, which is also the built-in package's. */
    public static String version() throws IOException {
        return IMAGE.list(BUILT_IN).get(0);
    }

    /** The files under {@code grin/}, read once however many computers get them. */
    private static synchronized Map<String, byte[]> contents() throws IOException {
        if (contents == null) {
            Map<String, byte[]> files = new TreeMap<>();
            for (String path : FileSizes.of(IMAGE, "grin").keySet()) {
                files.put("grin/" + path, IMAGE.read("grin/" + path));
            }
            contents = files;
        }
        return contents;
    }

    /**
     * Returns the files of Grin's own that are missing from a computer or differ from this version's. Of another version
     * of Grin, only the files that begin a boot are looked for. A computer with no Grin on its disk has no faults.
     */
    public static List<String> faults(Disk disk) throws IOException {
        List<String> versions = versionsOn(disk);
        List<String> faults = new ArrayList<>();
        boolean isOurs = versions.isEmpty() ? disk.exists(LIBRARY + "/boot") : versions.contains(version());
        // The original Grin-Get, whose versions are below 2, has other files.
        if (!isOurs && versions.stream().allMatch(name -> new Version(name).compareTo(new Version("2")) < 0)) {
            return faults;
        }
        List<String> paths = new ArrayList<>(disk.isFile("startup") ? List.of() : List.of(STARTUP));
        paths.addAll(isOurs ? contents().keySet() : List.of(LOADER));
        for (String path : paths) {
            if (!disk.isFile(path) || (isOurs && !Arrays.equals(disk.read(path), IMAGE.read(path)))) {
                faults.add(path);
            }
        }
        return faults;
    }

    /** Whether the computer has a newer Grin than this one, whose files are never written. */
    public static boolean hasNewer(Disk disk) throws IOException {
        Version ours = new Version(version());
        return versionsOn(disk).stream().anyMatch(name -> new Version(name).compareTo(ours) > 0);
    }

    private static List<String> versionsOn(Disk disk) throws IOException {
        List<String> names = new ArrayList<>(disk.isFolder(BUILT_IN) ? disk.list(BUILT_IN) : List.of());
        names.removeIf(name -> !new Version(name).isNumbered());
        return names;
    }

    /** Adds the writes and deletions that bring the computer's runtime up to date to the transaction. */
    static void update(Disk disk, Transaction transaction) throws IOException {
        if (hasNewer(disk)) {
            return;
        }
        List<String> obsolete = new ArrayList<>(LEGACY_FILES);
        obsolete.add(BUILT_IN + "/releases.json");
        versionsOn(disk).forEach(name -> obsolete.add(BUILT_IN + "/" + name));
        for (String name : disk.isFolder(LIBRARY) ? disk.list(LIBRARY) : List.<String>of()) {
            if (MODULE_FILE.matcher(name).matches()) {
                obsolete.add(LIBRARY + "/" + name);
            }
        }
        // The startup file is written first, because it is what finishes an interrupted change at boot.
        if (!disk.isFile("startup")) {
            transaction.write(STARTUP, IMAGE.read(STARTUP));
        }
        for (Map.Entry<String, byte[]> file : contents().entrySet()) {
            transaction.write(file.getKey(), file.getValue());
        }
        for (String path : obsolete) {
            if (!IMAGE.exists(path)) {
                transaction.delete(path);
            }
        }
    }
}
