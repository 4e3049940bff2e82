package grin.core;

import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Spec;
import grin.store.Wanted;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The links that a command itself makes or takes away. A link is a working folder on the host that is copied in as a
 * package's {@code dev} version.
 *
 * @param folders the folders to link, by package
 * @param remember whether Grin's home is to record those folders for later commands
 * @param unlink the packages that go back to releases
 */
record LinkRequest(Map<PackageName, Path> folders, boolean remember, Set<PackageName> unlink) {
    static final LinkRequest NONE = new LinkRequest(Map.of(), false, Set.of());

    /** The spec {@code user/repo/dev}, which is how a link is written among a computer's requirements. */
    static Spec devSpec(PackageName name) {
        return Spec.of(name).withRange(Range.pin(PackageId.DEV));
    }

    static boolean isLink(Spec spec) {
        return spec.range().equals(Range.pin(PackageId.DEV));
    }

    /** A computer's requirement on the link to a package, or null if it has none. */
    static Wanted.@Nullable Entry linkIn(Wanted requirements, PackageName name) {
        for (Wanted.Entry entry : requirements.entries()) {
            if (entry.requirement().spec().equals(devSpec(name))) {
                return entry;
            }
        }
        return null;
    }
}
