package grin.infer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the modules and APIs that a package's code loads and that the package does not have. Only code that a program or
 * a main module can reach counts, and a build script or an installer never does.
 */
final class MissingModules {
    /** Telling whether a load is certain means reading its file again, so a generated list of them is cut short. */
    private static final int MOST_REPORTED = 50;

    private static final List<String> SIGNS_OF_SUPPLY =
            List.of("fs.exists", "pcall", "preload", "loaded", "require =", "require=", "function require");
    private static final Pattern PRELOAD = Pattern.compile("preload\\.(\\w+)");

    private MissingModules() {}

    static List<MissingModule> find(PackageCode code, EntryPoints entryPoints, PathLocator locator) {
        List<String> starts = startingFiles(code, entryPoints);
        Set<String> direct = Reachability.from(
                starts,
                code,
                locator,
                (from, literal, target, file) -> literal.namesCode() && file.equals(target.path()));
        Set<String> reached = Reachability.from(
                direct,
                code,
                locator,
                (from, literal, target, file) -> literal.namesCode()
                        && (file.equals(target.path())
                                || (FileNames.folder(file).equals(target.path())
                                        && code.source(from).contains("fs.list"))));
        Set<String> supplied = suppliedByCode(reached, code);
        Map<String, MissingModule> missing = new LinkedHashMap<>();
        for (String file : reached) {
            for (Literal literal : code.literals(file)) {
                String path = PathLocator.spelledPath(literal);
                MissingModule known = missing.get(path);
                if (literal.isNeeded()
                        && !literal.isPrefix()
                        && (known == null ? missing.size() < MOST_REPORTED : !known.isCertain())
                        && !locator.targetsOf(file).containsKey(literal)
                        && !isOnEveryComputer(literal, path)
                        && !supplied.contains(FileNames.withoutLua(path))) {
                    boolean isCertain = !CodeTraits.isConditional(code.source(file), literal.position());
                    missing.put(
                            path,
                            new MissingModule(
                                    literal.text(), path, file, literal.isModule(), isCertain, !direct.contains(file)));
                }
            }
        }
        return List.copyOf(missing.values());
    }

    /** The main files and the programs. In a package with no main file, every file that a user could ask for. */
    static List<String> startingFiles(PackageCode code, EntryPoints entryPoints) {
        List<String> starts = new ArrayList<>(entryPoints.mainFiles(code));
        boolean hasMain = !starts.isEmpty();
        for (String path : code.paths()) {
            String folder = FileNames.folder(path);
            boolean isOffered = hasMain
                    ? entryPoints.bin().contains(folder) && code.isCode(path) && !code.isModule(path)
                    : code.isCode(path)
                            && (entryPoints.allFolders().contains(folder)
                                    || entryPoints.lib().contains(FileNames.folder(folder)));
            if (isOffered && !code.isInstaller(path) && !FileNames.isDeveloperScript(path, code.repo)) {
                starts.add(path);
            }
        }
        return starts;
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
                    supplied.add(FileNames.withoutLua(PathLocator.spelledPath(literal))
                            .replace('.', '/'));
                }
            }
            for (Matcher preload = PRELOAD.matcher(source.contains("preload.") ? source : ""); preload.find(); ) {
                supplied.add(preload.group(1));
            }
        }
        return supplied;
    }
}
