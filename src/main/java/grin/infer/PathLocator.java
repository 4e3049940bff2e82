package grin.infer;

import grin.disk.GamePath;
import grin.model.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the file or folder of a package that a literal in its code means. The code was written for wherever its author
 * keeps the files, so a path is tried as it is, then without its leading folders, then at the end of any file's path.
 */
final class PathLocator {
    /**
     * What a literal means.
     *
     * @param spelled the path as the code spells it, cleaned
     * @param path the file or folder of the package
     * @param isFoundAnyway whether {@code require} finds it with no help from the layout
     * @param rootName the first part of a module's name, if that stands for the library folder itself
     */
    record Target(
            String spelled,
            String path,
            boolean isFoundAnyway,
            @Nullable String rootName) {}

    private static final List<String> SIGNS_OF_PLAYERS_FILES = List.of("fs.exists", "\"w", "'w", "settings.");

    private final PackageCode code;
    private final List<String> libraryFolders;

    /** Tells the first parts of module names that belong to other packages. */
    private final Predicate<String> isForeign;

    private final Map<String, Map<Literal, Target>> targets = new HashMap<>();

    /** What follows from all the literals of a file. Each of them may ask, so it is worked out once for the file. */
    private final Map<String, Set<String>> incompletePrefixes = new HashMap<>();

    private final Map<String, Boolean> namesOwnCode = new HashMap<>();
    private final Map<String, Boolean> handlesFiles = new HashMap<>();

    PathLocator(PackageCode code, List<String> libraryFolders, Predicate<String> isForeign) {
        this.code = code;
        this.libraryFolders = libraryFolders;
        this.isForeign = isForeign;
    }

    /** The literals of a file that mean something in the package, in order, each with what it means. */
    Map<Literal, Target> targetsOf(String file) {
        Map<Literal, Target> found = targets.get(file);
        if (found == null) {
            found = new LinkedHashMap<>();
            for (Literal literal : code.literals(file)) {
                Target target = locate(literal, file);
                if (target != null) {
                    found.put(literal, target);
                }
            }
            targets.put(file, found);
        }
        return found;
    }

    /** The clean path that a literal spells. A module's dots are slashes, and leading {@code ..} are dropped. */
    static String spelledPath(Literal literal) {
        String text = literal.isModule() ? literal.text().replace('.', '/') : literal.text();
        List<String> names = new ArrayList<>();
        for (String name : Text.split(text, '/')) {
            if (!name.replace(".", "").isBlank()) {
                names.add(name.strip());
            }
        }
        return String.join("/", names);
    }

    private @Nullable Target locate(Literal literal, String file) {
        String spelled = spelledPath(literal);
        if (spelled.startsWith("rom/") || (literal.isModule() && isBuiltIn(spelled) && !code.isFolder("cc"))) {
            return literal.isModule() ? asSpelled(literal, spelled, file) : null;
        }
        Target target = locatePath(literal, spelled, file);
        if (target == null
                && literal.isPrefix()
                && spelled.contains("/")
                && !literal.text().endsWith("/")) {
            // What the code adds completes a file's name, so the literal names the folder of that file.
            target = locatePath(literal, FileNames.folder(spelled), file);
        }
        if (target == null && literal.use() == Literal.Use.RUN && spelled.contains(" ")) {
            target = locatePath(literal, spelled.substring(0, spelled.indexOf(' ')), file);
        }
        return target;
    }

    static boolean isBuiltIn(String modulePath) {
        return NameRules.BUILT_IN_MODULES.contains(FileNames.lower(firstPart(modulePath)));
    }

    static String firstPart(String path) {
        return path.contains("/") ? path.substring(0, path.indexOf('/')) : path;
    }

    private @Nullable Target locatePath(Literal literal, String spelled, String file) {
        Target target = asSpelled(literal, spelled, file);
        if (target == null) {
            target = withoutLeadingFolders(literal, spelled, file);
        }
        if (target == null) {
            target = asOwnFolder(literal, spelled, file);
        }
        return target != null || !literal.isNeeded() || literal.isPrefix() ? target : byEnding(literal, spelled, file);
    }

    private @Nullable Target asSpelled(Literal literal, String spelled, String file) {
        String beside = FileNames.folder(file);
        List<String> bases = new ArrayList<>(literal.isModule() ? libraryFolders : List.of(""));
        bases.add(beside);
        bases.addAll(literal.isModule() ? List.of("") : libraryFolders);
        // The author may copy any folder above the file to the top of a disk.
        for (String above = FileNames.folder(beside); !above.isEmpty(); above = FileNames.folder(above)) {
            bases.add(above);
        }
        for (String base : bases) {
            String path = find(FileNames.join(base, spelled), literal);
            // A module that requires its own name wants another of that name.
            if (path != null && !(literal.isModule() && path.equals(file))) {
                boolean isSearched = libraryFolders.contains(base) || (base.equals(beside) && !code.isModule(file));
                boolean isFoundAnyway =
                        isRelativeModule(literal) && isSearched && path.startsWith(FileNames.join(base, spelled));
                return new Target(spelled, path, isFoundAnyway, null);
            }
        }
        return null;
    }

    private static boolean isRelativeModule(Literal literal) {
        return literal.isModule()
                && !literal.text().startsWith("/")
                && !literal.text().startsWith(".");
    }

    /** The file or folder at a path, with the endings that the literal's call would add or that its installer drops. */
    private @Nullable String find(String path, Literal literal) {
        if (path.isEmpty()) {
            return null;
        }
        String exact = literal.namesCode() || literal.text().contains("/") ? code.spelling(path) : path;
        if (exact != null && code.isFolder(exact) && (literal.isPrefix() || !literal.namesCode())) {
            return exact;
        }
        if (literal.isPrefix() && literal.use() != Literal.Use.RUN) {
            return null;
        }
        for (String ending : endings(literal)) {
            String found = ending.isEmpty() ? exact : code.spelling(path + ending);
            if (found != null && code.isFile(found)) {
                return found;
            }
        }
        return null;
    }

    private static List<String> endings(Literal literal) {
        if (literal.isModule()) {
            return List.of("", ".lua", "/init.lua");
        }
        return literal.namesCode() || literal.text().contains("/") ? List.of("", ".lua") : List.of("");
    }

    /** Code that neither writes a file nor asks whether one exists can only be reading what was installed with it. */
    private boolean handlesPlayersFiles(String file) {
        return SIGNS_OF_PLAYERS_FILES.stream().anyMatch(code.source(file)::contains);
    }

    private @Nullable Target withoutLeadingFolders(Literal literal, String spelled, String file) {
        String first = firstPart(spelled);
        boolean isOwnName = FileNames.areAlike(first, code.repo);
        for (int slash = spelled.indexOf('/'); slash >= 0; slash = spelled.indexOf('/', slash + 1)) {
            String rest = spelled.substring(slash + 1);
            // A file such as /etc/app/config is the player's own, and not the package's module of that name.
            boolean isPlayersFile = !isOwnName
                    && !literal.namesCode()
                    && NameRules.COMMON_NAMES.contains(FileNames.lower(rest).replaceFirst("\\..*", ""))
                    && (!rest.contains(".") || handlesFiles.computeIfAbsent(file, this::handlesPlayersFiles));
            Target target = isPlayersFile ? null : asSpelled(literal, rest, file);
            if (target == null) {
                continue;
            }
            if (!isRelativeModule(literal)) {
                boolean isTopFolder =
                        literal.isModule() && slash == first.length() && FileNames.extendsName(first, code.repo);
                return new Target(spelled, target.path(), false, isTopFolder ? first : null);
            }
            if (!isOwnName && !isPrefixOfOwnModules(first, file)) {
                return null;
            }
            boolean isRootName = target.isFoundAnyway() && slash == first.length() && !isFolderOfModules(first);
            return new Target(spelled, target.path(), isRootName, isRootName ? first : null);
        }
        return null;
    }

    private static boolean isFolderOfModules(String name) {
        return NameRules.MODULE_FOLDERS.contains(FileNames.lower(name));
    }

    /**
     * Whether a first part of module names means this package. It does not if another package provides it, or if the
     * file requires a module under it that this package lacks.
     */
    private boolean isPrefixOfOwnModules(String first, String file) {
        return isFolderOfModules(first)
                || (!incompletePrefixes
                                .computeIfAbsent(file, this::prefixesOfLackingModules)
                                .contains(first)
                        && !isForeign.test(first));
    }

    private Set<String> prefixesOfLackingModules(String file) {
        Set<String> prefixes = new HashSet<>();
        for (Literal other : code.literals(file)) {
            String spelled = spelledPath(other);
            String first = firstPart(spelled);
            if (other.use() == Literal.Use.REQUIRE
                    && !other.isPrefix()
                    && spelled.startsWith(first + "/")
                    && code.named(GamePath.name(spelled) + ".lua").isEmpty()
                    && asSpelled(other, spelled.substring(first.length() + 1), file) == null) {
                prefixes.add(first);
            }
        }
        return prefixes;
    }

    /** A name like the repository's may be the folder that its installer makes, which is the package's top. */
    private @Nullable Target asOwnFolder(Literal literal, String spelled, String file) {
        boolean couldBeFolder = literal.isModule() || literal.isPrefix() || literal.namesFolder();
        if (!couldBeFolder || !FileNames.areAlike(GamePath.name(spelled), code.repo)) {
            return null;
        }
        if (literal.isModule() && !literal.isPrefix()) {
            Target init = asSpelled(literal, "init", file);
            return init == null
                    ? null
                    : new Target(spelled, init.path(), init.isFoundAnyway(), init.isFoundAnyway() ? spelled : null);
        }
        boolean isWrittenAsPath = literal.text().contains("/")
                || literal.text().startsWith(".")
                || literal.isModule()
                || (literal.namesFolder() && code.source(file).contains("fs.combine"));
        return isWrittenAsPath && (literal.isModule() || namesOwnCode.computeIfAbsent(file, this::namesCodeAtTop))
                ? new Target(spelled, "", false, null)
                : null;
    }

    /** A folder that only holds the player's data has no literal beside it that names the package's own code. */
    private boolean namesCodeAtTop(String file) {
        for (Literal other : code.literals(file)) {
            String path = spelledPath(other);
            if (!other.isModule()
                    && !path.isEmpty()
                    && !path.equals(file)
                    && (code.isCode(path) || !code.codeIn(path).isEmpty())) {
                return true;
            }
        }
        return false;
    }

    private @Nullable String shortestEndingIn(List<String> endings, String file) {
        String best = null;
        for (String ending : endings) {
            for (String path : code.named(GamePath.name(ending))) {
                boolean fits = FileNames.endsWith(path, ending) && !path.equals(file);
                if (fits && (best == null || path.length() < best.length())) {
                    best = path;
                }
            }
        }
        return best;
    }

    /**
     * The code may extend {@code package.path}, or its installer may move files, so any folder will do at last. A module
     * of settings that the player is meant to make from a sample is that sample until then.
     */
    private @Nullable Target byEnding(Literal literal, String spelled, String file) {
        String wanted = FileNames.lower(literal.isModule() ? spelled : GamePath.name(spelled));
        String best =
                shortestEndingIn(endings(literal).stream().map(wanted::concat).toList(), file);
        if (best == null && literal.isModule()) {
            best = movedModule(spelled, file);
            best = best != null ? best : shortestEndingIn(FileNames.samplesOf(wanted), file);
        }
        if (best == null && !literal.isModule() && spelled.endsWith(".lua")) {
            return withoutExtension(literal, spelled, file);
        }
        return best == null ? null : new Target(spelled, best, false, null);
    }

    /**
     * An installer may sort files into other folders. Then one file has the name, below a folder that the code spells. If
     * it gathers them in a folder such as {@code lib}, a module anywhere will do, unless another package is known by that name.
     */
    private @Nullable String movedModule(String spelled, String file) {
        String name = GamePath.name(spelled);
        boolean isGathered = NameRules.MODULE_FOLDERS.contains(FileNames.folder(spelled)) && !isForeign.test(name);
        List<String> found = new ArrayList<>(code.named(name + ".lua"));
        found.removeIf(path -> path.equals(file)
                || !(FileNames.passesThrough(path, firstPart(spelled)) || (isGathered && code.isModule(path))));
        return found.size() == 1 ? found.get(0) : null;
    }

    private @Nullable Target withoutExtension(Literal literal, String spelled, String file) {
        Target target = asSpelled(literal, FileNames.command(spelled), file);
        return target == null || target.path().equals(file) ? null : new Target(spelled, target.path(), false, null);
    }
}
