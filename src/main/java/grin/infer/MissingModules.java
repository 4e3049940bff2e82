package grin.infer;

import grin.disk.GamePath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the modules and APIs that a package's code loads and that the package does not have. Only code that a program or
 * a main module can reach counts, and a build script or an installer never does.
 */
final class MissingModules {
    /** Telling whether a load is certain means reading its file again, so a generated list of them is cut short. */
    private static final int MOST_REPORTED = 50;

    /** A collection counts as working while it has this many programs for each one that lacks a module. */
    private static final int PROGRAMS_PER_BROKEN_ONE = 8;

    private static final List<String> SIGNS_OF_SUPPLY =
            List.of("fs.exists", "http.get", "pcall", "preload", "loaded", "require =", "require=", "function require");
    private static final Pattern PRELOAD = Pattern.compile("preload\\.(\\w+)");

    private MissingModules() {}

    /**
     * The files of a package that count.
     *
     * @param central those that its main files or programs reach
     * @param named the central ones that are loaded by name
     */
    record FilesInUse(Set<String> reached, Set<String> central, Set<String> named) {}

    /** With {@code isChosen}, every program counts as central, because the user or a manifest has picked them. */
    static FilesInUse filesInUse(PackageCode code, EntryPoints entryPoints, PathLocator locator, boolean isChosen) {
        List<String> mainFiles = entryPoints.mainFiles(code);
        List<String> offered = offeredFiles(code, entryPoints, !mainFiles.isEmpty());
        List<String> central = new ArrayList<>(mainFiles);
        for (String path : offered) {
            if (isChosen || EntryPoints.isUsual(FileNames.folder(path))) {
                central.add(path);
            }
        }
        Reachability.Rule byName = (from, literal, target, file) -> literal.namesCode() && file.equals(target.path());
        Reachability.Rule orAsPlugin = (from, literal, target, file) -> byName.follows(from, literal, target, file)
                || ((literal.namesCode() || NameRules.MODULE_FOLDERS.contains(FileNames.lower(literal.text())))
                        && FileNames.folder(file).equals(target.path())
                        && code.source(from).contains("fs.list"));
        Set<String> named = Reachability.from(central.isEmpty() ? offered : central, code, locator, byName);
        Set<String> centralFiles = Reachability.from(named, code, locator, orAsPlugin);
        Set<String> reached = new LinkedHashSet<>(centralFiles);
        reached.addAll(Reachability.from(offered, code, locator, byName));
        return new FilesInUse(reached, centralFiles, named);
    }

    static List<MissingModule> find(PackageCode code, EntryPoints entryPoints, PathLocator locator, boolean isChosen) {
        FilesInUse files = filesInUse(code, entryPoints, locator, isChosen);
        Set<String> supplied = null;
        Map<String, MissingModule> missing = new LinkedHashMap<>();
        for (String file : files.reached()) {
            for (Literal literal : code.literals(file)) {
                if (!literal.isNeeded()
                        || literal.isPrefix()
                        || locator.targetsOf(file).containsKey(literal)) {
                    continue;
                }
                String path = PathLocator.spelledPath(literal);
                MissingModule known = missing.get(path);
                if (isOnEveryComputer(literal, path)
                        || (known == null ? missing.size() >= MOST_REPORTED : known.isCertain())) {
                    continue;
                }
                supplied = supplied != null ? supplied : suppliedByCode(files.reached(), code);
                if (!supplied.contains(FileNames.withoutLua(path))) {
                    boolean isDesktop = NameRules.DESKTOP_MODULES.contains(FileNames.root(path));
                    boolean isCertain = !CodeTraits.isConditional(code.source(file), literal.position(), isDesktop);
                    missing.put(
                            path,
                            new MissingModule(
                                    literal.text(),
                                    path,
                                    libraryPath(literal, path),
                                    file,
                                    literal.isModule(),
                                    isCertain,
                                    files.central().contains(file),
                                    !files.named().contains(file)));
                }
            }
        }
        List<MissingModule> found = List.copyOf(missing.values());
        return isChosen || found.isEmpty() || !entryPoints.mainFiles(code).isEmpty()
                ? found
                : weighBrokenPrograms(found, entryPoints.programs(code, locator));
    }

    /** What the programs of a collection lack is central to it, in whatever folder they are, unless only a few are broken. */
    private static List<MissingModule> weighBrokenPrograms(List<MissingModule> found, List<String> programs) {
        long broken = found.stream()
                .filter(missing -> missing.isCertain() && programs.contains(missing.file()))
                .map(MissingModule::file)
                .distinct()
                .count();
        boolean areFew = broken * PROGRAMS_PER_BROKEN_ONE <= programs.size();
        return found.stream()
                .map(missing -> programs.contains(missing.file()) ? missing.inProgram(!areFew) : missing)
                .toList();
    }

    private static @Nullable String libraryPath(Literal literal, String path) {
        if (literal.use() == Literal.Use.LOAD || path.startsWith("rom/")) {
            return null;
        }
        return literal.isModule() ? FileNames.belowModuleFolder(path) : GamePath.name(path);
    }

    /** The programs. In a package with no main file, also every module that a user could ask for. */
    private static List<String> offeredFiles(PackageCode code, EntryPoints entryPoints, boolean hasMain) {
        List<String> offered = new ArrayList<>();
        Set<String> folders = entryPoints.allFolders();
        for (String path : code.paths()) {
            String folder = FileNames.folder(path);
            boolean isOffered = hasMain
                    ? entryPoints.bin().contains(folder)
                    : folders.contains(folder)
                            || !Collections.disjoint(entryPoints.lib(), List.of("", PathLocator.firstPart(folder)));
            if (isOffered && code.isCode(path) && !code.isTool(path) && !(hasMain && code.isModule(path))) {
                offered.add(path);
            }
        }
        return offered;
    }

    private static boolean isOnEveryComputer(Literal literal, String path) {
        if (path.startsWith("rom/programs/")) {
            String program = PathLocator.firstPart(path.substring("rom/programs/".length()));
            return NameRules.ROM_PROGRAMS.contains(FileNames.withoutLua(program));
        }
        return path.startsWith("rom/") || (literal.isModule() && PathLocator.isBuiltIn(path));
    }

    /**
     * A bundle registers each of its modules by name, and a program that downloads a library first checks for its file.
     * Either way the name also stands in the code outside a {@code require}.
     */
    private static Set<String> suppliedByCode(Set<String> files, PackageCode code) {
        Set<String> supplied = new HashSet<>();
        for (String file : files) {
            String source = code.source(file);
            boolean canSupply = SIGNS_OF_SUPPLY.stream().anyMatch(source::contains);
            for (Literal literal : canSupply ? code.literals(file) : List.<Literal>of()) {
                if (!literal.isNeeded()) {
                    String path = FileNames.withoutLua(PathLocator.spelledPath(literal));
                    supplied.add(path);
                    supplied.add(path.replace('.', '/'));
                }
            }
            for (Matcher preload = PRELOAD.matcher(source.contains("preload.") ? source : ""); preload.find(); ) {
                supplied.add(preload.group(1));
            }
        }
        return supplied;
    }
}
