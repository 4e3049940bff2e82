package grin.cli;

import grin.core.InstalledPackage;
import grin.model.PackageId;
import grin.model.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;

/**
 * Draws installed packages as a text tree, each under the packages that need it. A package's dependencies are drawn
 * only once, which also ends cycles, and a branch that gets too deep continues below as a tree of its own.
 */
final class DependencyTree {
    private static final int MAX_INDENT = 120;

    private final Queue<InstalledPackage> tooDeep = new ArrayDeque<>();
    private final List<String> lines = new ArrayList<>();
    private final Map<PackageId, InstalledPackage> byId;
    private final Function<InstalledPackage, String> versionLabel;
    private final Set<PackageId> shown = new HashSet<>();

    private DependencyTree(Map<PackageId, InstalledPackage> byId, Function<InstalledPackage, String> versionLabel) {
        this.byId = byId;
        this.versionLabel = versionLabel;
    }

    /** Returns the lines of the tree. {@code newer} has the newer version of each package that is outdated. */
    static List<String> render(List<InstalledPackage> packages, Map<PackageId, String> newer) {
        return renderLabelled(packages, installed -> versionLabel(installed, newer));
    }

    /** Returns the lines of a project's tree, in which the packages that only its developers need are marked. */
    static List<String> renderProject(List<InstalledPackage> packages, Set<PackageId> devOnly) {
        return renderLabelled(
                packages, one -> Text.oneLine(one.version()) + (devOnly.contains(one.id()) ? " (dev)" : ""));
    }

    private static List<String> renderLabelled(
            List<InstalledPackage> packages, Function<InstalledPackage, String> versionLabel) {
        Map<PackageId, InstalledPackage> byId = new LinkedHashMap<>();
        packages.forEach(installed -> byId.put(installed.id(), installed));
        DependencyTree tree = new DependencyTree(byId, versionLabel);
        packages.stream().filter(InstalledPackage::direct).forEach(tree::drawFrom);
        packages.stream()
                .filter(unreached -> !tree.shown.contains(unreached.id()))
                .forEach(tree::drawFrom);
        return tree.lines;
    }

    /** Returns the version, followed by the newer one if there is one. */
    static String versionLabel(InstalledPackage installed, Map<PackageId, String> newer) {
        return Text.oneLine(
                installed.version() + (newer.containsKey(installed.id()) ? " -> " + newer.get(installed.id()) : ""));
    }

    private void drawFrom(InstalledPackage root) {
        for (InstalledPackage next = root; next != null; next = tooDeep.poll()) {
            draw(next, "", "");
        }
    }

    private void draw(InstalledPackage installed, String prefix, String childIndent) {
        if (childIndent.length() > MAX_INDENT && !shown.contains(installed.id())) {
            lines.add(prefix + installed.name() + " " + versionLabel.apply(installed) + " (see below)");
            tooDeep.add(installed);
            return;
        }
        List<PackageId> needs = installed.dependencies();
        boolean isRepeat = !shown.add(installed.id()) && !needs.isEmpty();
        lines.add(prefix + installed.name() + " " + versionLabel.apply(installed) + (isRepeat ? " (see above)" : ""));
        for (int i = 0; !isRepeat && i < needs.size(); i++) {
            boolean last = i == needs.size() - 1;
            String childPrefix = childIndent + (last ? "`-- " : "|-- ");
            InstalledPackage dependency = byId.get(needs.get(i));
            if (dependency == null) {
                lines.add(childPrefix + needs.get(i) + " (not on the disk)");
            } else {
                draw(dependency, childPrefix, childIndent + (last ? "    " : "|   "));
            }
        }
    }
}
