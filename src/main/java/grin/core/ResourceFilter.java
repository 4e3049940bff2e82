package grin.core;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Text;
import java.util.List;

/** Leaves out the files of a manifest's {@code resources} that a requirement's {@code resources} option does not take. */
final class ResourceFilter {
    private ResourceFilter() {}

    /** Without the option, every resource is taken. A file that belongs to no resource always stays. */
    static Tree apply(Tree tree, Manifest manifest, Options options) {
        if (options.resources() == null) {
            return tree;
        }
        List<Manifest.Resource> all = List.copyOf(manifest.resources().values());
        List<Manifest.Resource> taken = manifest.taken(options);
        return tree.filter(path -> path.equals(Manifest.FILE) || !anyHolds(all, path) || anyHolds(taken, path));
    }

    private static boolean anyHolds(List<Manifest.Resource> resources, String file) {
        return resources.stream()
                .flatMap(resource -> resource.paths().stream())
                .anyMatch(path -> GamePath.contains(GamePath.clean(Text.asBytes(path)), file));
    }
}
