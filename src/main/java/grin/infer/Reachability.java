package grin.infer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Follows the paths that code spells, to find every file that some files use. */
final class Reachability {
    /** Decides whether a reference is followed to one of the files that it covers. */
    interface Rule {
        boolean follows(String from, Literal literal, PathLocator.Target target, String file);
    }

    private Reachability() {}

    /** The starting files and all that they lead to, in the order in which they were reached. */
    static Set<String> from(Collection<String> starts, PackageCode code, PathLocator locator, Rule rule) {
        Set<String> reached = new LinkedHashSet<>(starts);
        List<String> queue = new ArrayList<>(reached);
        for (int next = 0; next < queue.size() && reached.size() < code.paths().size(); next++) {
            String from = queue.get(next);
            locator.targetsOf(from).forEach((literal, target) -> {
                for (String file : code.within(target.path())) {
                    if (!reached.contains(file) && rule.follows(from, literal, target, file)) {
                        reached.add(file);
                        queue.add(file);
                    }
                }
            });
        }
        return reached;
    }
}
