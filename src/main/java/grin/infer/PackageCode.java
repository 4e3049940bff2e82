package grin.infer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.model.GrinException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The files of one package, with what inference has read of them. A file is read and scanned when it is first asked
 * about, and only once. Paths are those of the disk, and the top is the empty path. It is for one thread at a time.
 */
final class PackageCode {
    /** A larger file would fill a computer's whole disk. It is taken for data, and is not read. */
    private static final long LARGEST_SCANNED = 1_000_000;

    /** With these two, no package makes inference take long or fill the heap. Both are far above real use. */
    private static final long MOST_CODE_SCANNED = 8_000_000;

    private static final int MOST_OF_ONE_NAME = 200;

    /** The repository's part of the package's name. */
    final String repo;

    private final NavigableMap<String, Tree.File> files = new TreeMap<>();
    private final Map<String, List<String>> filesByFolder = new TreeMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, List<String>> filesByName = new HashMap<>();
    private final Map<String, String> sources;
    private final Map<String, List<Literal>> literals;

    PackageCode(Tree tree, String repo) {
        this(tree.files(), repo, new HashMap<>(), new HashMap<>());
        long scanned = 0;
        for (Tree.File file : files.values()) {
            String name = GamePath.name(file.path());
            if ((name.endsWith(".lua") || !name.contains(".")) && file.size() <= LARGEST_SCANNED) {
                scanned += file.size();
                if (scanned > MOST_CODE_SCANNED) {
                    sources.put(file.path(), "");
                }
            }
        }
    }

    private PackageCode(
            List<Tree.File> all, String repo, Map<String, String> sources, Map<String, List<Literal>> literals) {
        this.repo = repo;
        this.sources = sources;
        this.literals = literals;
        filesByFolder.put("", new ArrayList<>());
        for (Tree.File file : all) {
            String path = file.path();
            files.put(path, file);
            spellings.put(FileNames.lower(path), path);
            filesByName
                    .computeIfAbsent(FileNames.lower(GamePath.name(path)), name -> new ArrayList<>())
                    .add(path);
            addFolder(FileNames.folder(path)).add(path);
        }
    }

    private List<String> addFolder(String folder) {
        List<String> inside = filesByFolder.get(folder);
        if (inside == null) {
            inside = new ArrayList<>();
            filesByFolder.put(folder, inside);
            spellings.putIfAbsent(FileNames.lower(folder), folder);
            addFolder(FileNames.folder(folder));
        }
        return inside;
    }

    /** The same package with only some of its files. What was read is shared. */
    PackageCode only(Predicate<String> keep) {
        List<Tree.File> kept = new ArrayList<>(files.values());
        kept.removeIf(file -> !keep.test(file.path()));
        return new PackageCode(kept, repo, sources, literals);
    }

    /** Every file, in sorted order. */
    Set<String> paths() {
        return files.keySet();
    }

    /** Every folder that holds a file at any depth, in sorted order, the top included. */
    Set<String> folders() {
        return filesByFolder.keySet();
    }

    boolean isFile(String path) {
        return files.containsKey(path);
    }

    boolean isFolder(String path) {
        return filesByFolder.containsKey(path);
    }

    /** A file or folder as the package spells it. Code written on Windows may have the letter case wrong. */
    @Nullable
    String spelling(String path) {
        return isFile(path) || isFolder(path) ? path : spellings.get(FileNames.lower(path));
    }

    /** The files that have this name in any folder and any letter case, or the first of them if there are very many. */
    List<String> named(String name) {
        List<String> all = filesByName.getOrDefault(FileNames.lower(name), List.of());
        return all.subList(0, Math.min(all.size(), MOST_OF_ONE_NAME));
    }

    /** The file itself, or all the files below a folder. */
    Collection<String> within(String path) {
        if (isFile(path)) {
            return List.of(path);
        }
        // The digit 0 comes right after the slash.
        return path.isEmpty() ? paths() : files.subMap(path + "/", path + "0").keySet();
    }

    /** The Lua files directly in a folder. */
    List<String> codeIn(String folder) {
        List<String> code = new ArrayList<>(filesByFolder.getOrDefault(folder, List.of()));
        code.removeIf(path -> !isCode(path));
        return code;
    }

    long size(String path) {
        return Objects.requireNonNull(files.get(path)).size();
    }

    /** Whether a file is Lua. Older programs have no extension, and are told from data by folder or contents. */
    boolean isCode(String path) {
        String name = GamePath.name(path);
        if (name.contains(".") || !isFile(path)) {
            return name.endsWith(".lua") && isFile(path);
        }
        if (NameRules.DOCUMENTS.contains(FileNames.lower(name)) || FileNames.isLicence(path)) {
            return false;
        }
        String source = source(path);
        boolean isInBin = path.equals("bin/" + name);
        return (isInBin || source.contains("(") || source.contains("return") || source.contains("print"))
                && !source.startsWith("#!/")
                && !source.startsWith("#! /")
                && source.indexOf(0) < 0;
    }

    /** A file's contents, one character for each byte. It is empty for a file that is too large to read. */
    String source(String path) {
        return sources.computeIfAbsent(path, unused -> {
            Tree.File file = Objects.requireNonNull(files.get(path));
            try {
                return file.size() > LARGEST_SCANNED ? "" : new String(file.read(), ISO_8859_1);
            } catch (IOException e) {
                throw new GrinException(GrinException.Kind.IO, path + " cannot be read: " + e.getMessage(), e);
            }
        });
    }

    /** The literals of a Lua file; none for any other file. */
    List<Literal> literals(String path) {
        return literals.computeIfAbsent(path, unused -> isCode(path) ? CodeScanner.literals(source(path)) : List.of());
    }

    boolean isModule(String path) {
        return CodeTraits.returnsValue(source(path));
    }

    boolean isNamedAsRepository(String path) {
        return FileNames.areAlike(FileNames.command(path), repo);
    }

    /** Whether a file installs, builds or tests the package, and so tells nothing about how the package runs. */
    boolean isTool(String path) {
        return isInstaller(path) || FileNames.isDeveloperScript(path, repo);
    }

    boolean isInstaller(String path) {
        return FileNames.isInstaller(path, repo);
    }
}
