package grin.infer;

import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the files of a source archive that a computer needs. Documentation, tests, examples and pictures are not among
 * them, unless the rest of the code refers to them.
 */
final class ClutterFilter {
    private ClutterFilter() {}

    /** The files that are not clutter by their names. A repository whose code is all examples keeps those. */
    static Set<String> withoutClutter(PackageCode code) {
        Set<String> kept = new TreeSet<>();
        boolean hasCode = false;
        for (String path : code.paths()) {
            if (!FileNames.isClutterFile(path) && !FileNames.isInClutterFolder(path)) {
                kept.add(path);
                hasCode = hasCode || (code.isCode(path) && !code.isInstaller(path));
            }
        }
        for (String path : hasCode ? Set.<String>of() : code.paths()) {
            if (!FileNames.isClutterFile(path)) {
                kept.add(path);
            }
        }
        return kept;
    }

    /** Those files, and the clutter that they refer to. An installer or a build script names every file, in vain. */
    static Set<String> withReferences(Set<String> kept, PackageCode code, PathLocator locator) {
        return Reachability.from(
                kept,
                code,
                locator,
                (from, literal, target, file) -> !code.isTool(from) && isMeant(literal, target, file));
    }

    /** A bare word such as "test" is rarely a path, and a reference to a folder does not mean the tests inside it. */
    static boolean isMeant(Literal literal, PathLocator.Target target, String file) {
        boolean isBareWord = literal.use() == Literal.Use.OTHER
                && !literal.isPrefix()
                && !literal.text().contains("/")
                && !literal.text().contains(".");
        if (target.path().equals(file)) {
            return !isBareWord || !FileNames.isInClutterFolder(file);
        }
        if (target.path().isEmpty()) {
            return !FileNames.isClutterFile(file) && !FileNames.isInClutterFolder(file);
        }
        return !FileNames.isInClutterFolder(file.substring(target.path().length() + 1))
                && !(isBareWord && FileNames.isInClutterFolder(file) && !literal.namesFolder());
    }
}
