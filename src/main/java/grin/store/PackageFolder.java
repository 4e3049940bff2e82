package grin.store;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.disk.Quota;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the programs, libraries, help files and startup file in an installed package's folder, using its manifest, its
 * inferred layout, or else the conventional folder names. Every path that it returns is a path on the disk, and is
 * inside the package's top. Where that top is a folder that {@code --at} named, only the package's own files count.
 */
@API(status = API.Status.INTERNAL)
public final class PackageFolder {
    private final Disk disk;
    private final String ownFolder;
    private final Options options;
    private final Limits limits;
    private String root;
    private @Nullable PlacedRecord placed;
    private PackageLayout layout = PackageLayout.NONE;
    private @Nullable Manifest manifest;

    public PackageFolder(Disk disk, String root, Options options, Limits limits) {
        this.disk = disk;
        this.ownFolder = root;
        this.root = root;
        this.options = options;
        this.limits = limits;
    }

    /** The same folder, read with what was inferred about its package. */
    public PackageFolder withLayout(PackageLayout inferred) {
        PackageFolder folder = new PackageFolder(disk, ownFolder, options, limits);
        folder.layout = inferred;
        folder.root = root;
        folder.placed = placed;
        return folder;
    }

    /** The same package, with the files that are in a record and the folder that is their top. Its manifest stays. */
    PackageFolder placedAt(String top, PlacedRecord record) {
        PackageFolder folder = withLayout(layout);
        folder.root = top;
        folder.placed = record;
        return folder;
    }

    /** Returns the package's folder under {@code grin/packages}, which is its {@link #root} unless it was placed. */
    public String ownFolder() {
        return ownFolder;
    }

    /** Returns the folder that the package's files start from. It is empty for the top of the disk. */
    public String root() {
        return root;
    }

    /** Reads the package's manifest, or returns null if it has none. */
    public @Nullable Manifest manifest() throws IOException {
        String file = ownFolder + "/" + Manifest.FILE;
        Disk.Stat stat = disk.stat(file);
        if (stat == null || stat.folder()) {
            return null;
        }
        Manifest.checkSize(stat.size(), "/" + file, limits);
        return Manifest.parse(disk.read(file), "/" + file, limits);
    }

    /** Returns the manifest, or an empty one if it is missing or broken. A bad edit must not stop the computer. */
    public Manifest manifestOrEmpty() {
        if (manifest == null) {
            try {
                manifest = manifest();
            } catch (GrinException | IOException broken) {
                manifest = null;
            }
            manifest = manifest == null ? Manifest.EMPTY : manifest;
        }
        return manifest;
    }

    /** The folders for {@code bin}, {@code lib} or {@code help}. Those that a manifest names need not exist. */
    public List<String> folders(String field) throws IOException {
        List<String> named = manifestOrEmpty().folders(field, options);
        if (named == null) {
            named = layout.folders(field);
        }
        if (named == null) {
            String conventional = GamePath.child(root, field);
            return (placed == null ? disk.isFolder(conventional) : placed.hasFilesIn(conventional))
                    ? List.of(conventional)
                    : field.equals("help") ? List.of() : List.of(root);
        }
        List<String> folders = new ArrayList<>();
        for (String folder : named) {
            String path = resolveInside(folder);
            if (path != null) {
                folders.add(path);
            }
        }
        return folders;
    }

    /** The file for Grin to run at boot, if any. One that the game runs by itself is left to the game. */
    public @Nullable String startup() throws IOException {
        String file = findStartup();
        return file == null || file.matches("startup(\\.lua|/[^/]+)?") || file.equals(service()) ? null : file;
    }

    /** The file to run behind the shell, if any. It is never the startup as well. */
    public @Nullable String service() {
        String named = manifestOrEmpty().service();
        return named == null ? null : resolveInside(named);
    }

    private @Nullable String findStartup() throws IOException {
        String named = manifestOrEmpty().startup();
        if (named == null && layout.folders("bin") != null) {
            named = layout.startup();
            return named == null ? null : resolveInside(named);
        }
        if (named != null) {
            return resolveInside(named);
        }
        for (String folder : folders("bin")) {
            for (String name : List.of("startup", "startup.lua")) {
                if (hasFile(GamePath.child(folder, name))) {
                    return GamePath.child(folder, name);
                }
            }
        }
        return null;
    }

    public boolean hasFile(String path) throws IOException {
        return (placed == null || placed.files.containsKey(path)) && disk.isFile(path);
    }

    /**
     * Finds a library's file, or returns null. A name that differs in letter case is accepted as a last resort, because
     * packages written on Windows rely on that.
     */
    public @Nullable String library(String name) throws IOException {
        String clean = GamePath.clean(name);
        String caseInsensitiveMatch = null;
        for (String folder : GamePath.escapes(clean) ? List.<String>of() : folders("lib")) {
            for (String file : List.of(GamePath.child(folder, clean), GamePath.child(folder, clean + ".lua"))) {
                if (hasFile(file)) {
                    return file;
                }
            }
            for (String file :
                    caseInsensitiveMatch == null && disk.isFolder(folder) ? disk.list(folder) : List.<String>of()) {
                if (command(file).equalsIgnoreCase(clean) && hasFile(GamePath.child(folder, file))) {
                    caseInsensitiveMatch = GamePath.child(folder, file);
                }
            }
        }
        return caseInsensitiveMatch;
    }

    /** The files that a user would call its programs: {@code .lua} files, and those that look like commands. */
    public List<String> programs() throws IOException {
        List<String> programs = new ArrayList<>();
        for (String folder : folders("bin")) {
            for (String name : disk.isFolder(folder) ? disk.list(folder) : List.<String>of()) {
                boolean command = name.endsWith(".lua")
                        || (!name.contains(".") && (!folder.equals(root) || !Character.isUpperCase(name.charAt(0))));
                if (command
                        && !List.of("startup", "init").contains(command(name))
                        && hasFile(GamePath.child(folder, name))) {
                    programs.add(GamePath.child(folder, name));
                }
            }
        }
        return programs;
    }

    /** Returns the command that runs a program, which is its file name without {@code .lua}. */
    public static String command(String program) {
        String name = program.substring(program.lastIndexOf('/') + 1);
        return name.endsWith(".lua") ? name.substring(0, name.length() - ".lua".length()) : name;
    }

    /** Returns the space that the package uses, as the game's quota counts it. */
    public long size() throws IOException {
        long size = Quota.usage(disk, ownFolder);
        if (placed != null) {
            for (String path : placed.files.keySet()) {
                size += disk.isFile(path) ? Quota.usage(disk, path) : 0;
            }
            size += placed.folders.size() * Quota.ENTRY;
        }
        return size;
    }

    /** Converts a path from the manifest to a path on the disk, or returns null if it leads out of the package. */
    private @Nullable String resolveInside(String path) {
        String clean = GamePath.clean(Text.asBytes(path));
        return GamePath.escapes(clean) ? null : LetterCase.resolve(disk, root, clean);
    }
}
