package grin.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.core.Failures;
import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.core.Setup;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.disk.MemoryDisk;
import grin.disk.Quota;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Requirement;
import grin.model.Text;
import grin.store.Layout;
import grin.store.RuntimeFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/**
 * Writes a datapack that puts Grin, and chosen packages, into every computer's ROM. The packages are installed on a
 * computer in memory, hooks included, and that computer's {@code grin} folder becomes {@code rom/grin}.
 */
@API(status = API.Status.STABLE)
public final class Datapack {
    private static final String ROM = "data/computercraft/lua/rom";
    private static final String GRIN_FOLDER = ROM + "/grin";
    private static final String AUTORUN = ROM + "/autorun/grin-datapack.lua";
    private static final String STAGING_FOLDER = ".grin-new";
    private static final String METADATA = "pack.mcmeta";
    private static final Disk LUA = new ResourceDisk("grin/datapack");

    /**
     * Format 15 is Minecraft 1.20.1's, and 81 is 1.21.8's. Later versions read {@code min_format} and {@code max_format}.
     * The pack holds nothing that any version reads differently, so its upper end is far beyond today's formats.
     */
    private static final String DESCRIPTION = """
            {
              "pack": {
                "description": "Grin for every computer",
                "pack_format": 15,
                "supported_formats": [15, 81],
                "min_format": 15,
                "max_format": 999
              }
            }
            """;

    /** What Grin 2.0.0 wrote. It is brought up to date, whereas one that was edited stays. */
    private static final String FORMER_DESCRIPTION = """
            {
              "pack": {
                "description": "Grin for every computer",
                "pack_format": 15,
                "supported_formats": [15, 81]
              }
            }
            """;

    private Datapack() {}

    /**
     * Writes the pack, replacing what an earlier call put there and nothing else.
     *
     * @param configure applied to the set-up of the computer in memory
     * @return the packages in it
     */
    public static List<InstalledPackage> write(
            UnaryOperator<Setup> configure, List<Requirement> requirements, Path out) {
        try {
            Disk pack = new FolderDisk(out);
            if (Files.isRegularFile(out)
                    || !(pack.list("").isEmpty() || pack.exists(METADATA) || pack.exists(STAGING_FOLDER))) {
                throw GrinException.invalid(out + " is neither a datapack nor an empty folder. Name a folder of its"
                        + " own, such as world/datapacks/grin.");
            }
            Disk computer = new MemoryDisk();
            Grin grin =
                    configure.apply(Grin.builder(computer)).quota(Quota.NONE).build();
            List<InstalledPackage> packages = grin.install(requirements).added();
            refusePlacedPackages(packages);
            if (grin.isDryRun()) {
                return packages;
            }
            warnOfFilesOutsidePackages(computer, grin.listener());
            try (Closeable folderLock = pack.lockFolder(() -> grin.listener().note("Waiting for another Grin."))) {
                writeStagingFolder(grin, pack);
                pack.delete(GRIN_FOLDER);
                pack.move(STAGING_FOLDER, GRIN_FOLDER);
                pack.write(AUTORUN, LUA.read("autorun.lua"));
            }
            return packages;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    private static void refusePlacedPackages(List<InstalledPackage> packages) {
        for (InstalledPackage installed : packages) {
            if (!GamePath.contains(Layout.DEFAULT.packages(), installed.path())) {
                throw new GrinException(
                        GrinException.Kind.REFUSED,
                        installed + " has to be at /" + Text.fromBytes(installed.path())
                                + ", and a datapack can only add to the ROM. Put it on the computers with grin install"
                                + " --world.");
            }
        }
    }

    private static void writeStagingFolder(Grin grin, Disk pack) throws IOException {
        pack.delete(STAGING_FOLDER);
        UnaryOperator<String> lowerCase = name -> name.toLowerCase(Locale.ROOT);
        copy(RuntimeFiles.IMAGE, "grin", pack, STAGING_FOLDER, lowerCase);
        boolean anyEscaped = false;
        for (InstalledPackage installed : grin.list()) {
            String stored = String.join(
                    "/",
                    GamePath.segments(installed.id().toString()).stream()
                            .map(DatapackNames::escape)
                            .toList());
            anyEscaped |= !stored.equals(installed.id().toString());
            anyEscaped |= copy(
                    grin.disk(), installed.path(), pack, STAGING_FOLDER + "/packages/" + stored, DatapackNames::escape);
        }
        if (anyEscaped) {
            pack.write(STAGING_FOLDER + "/names.lua", LUA.read("names.lua"));
        }
        if (grin.disk().isFile(Layout.DEFAULT.lock())) {
            pack.write(STAGING_FOLDER + "/" + LockFile.NAME, grin.disk().read(Layout.DEFAULT.lock()));
        }
        if (!pack.exists(METADATA)
                || (pack.isFile(METADATA) && new String(pack.read(METADATA), UTF_8).equals(FORMER_DESCRIPTION))) {
            pack.write(METADATA, DESCRIPTION.getBytes(UTF_8));
        }
    }

    /** Copies a file or folder, and returns whether any name in it had to be escaped. */
    private static boolean copy(Disk from, String source, Disk to, String target, UnaryOperator<String> escape)
            throws IOException {
        if (from.isFile(source)) {
            to.write(target, from.read(source));
            return false;
        }
        boolean anyEscaped = false;
        for (String name : from.list(source)) {
            String stored = escape.apply(name);
            anyEscaped |= !stored.equals(name);
            anyEscaped |= copy(from, source + "/" + name, to, target + "/" + stored, escape);
        }
        return anyEscaped;
    }

    private static void warnOfFilesOutsidePackages(Disk computer, Listener listener) throws IOException {
        List<String> outside = new ArrayList<>(computer.list(""));
        outside.removeAll(RuntimeFiles.IMAGE.list(""));
        if (!outside.isEmpty()) {
            listener.warning("Prepare scripts wrote outside their packages, and the datapack leaves that out: "
                    + Text.fromBytes(Text.joinAtMost(outside, 8)) + ".");
        }
    }

    /** Returns the packages that a world's datapack puts into the ROM, or an empty lock if it has none. */
    static Lock inWorld(Path world, Listener listener) {
        Disk packs = new FolderDisk(world.resolve("datapacks"));
        try {
            for (String pack : packs.list("")) {
                String file = pack + "/" + GRIN_FOLDER + "/" + LockFile.NAME;
                if (packs.isFile(file)) {
                    return LockFile.read(Json.parse(packs.read(file), file, Limits.DEFAULT), file);
                }
            }
        } catch (IOException | GrinException e) {
            listener.warning("The packages in this world's datapacks are not counted: " + e.getMessage());
        }
        return Lock.EMPTY;
    }
}
