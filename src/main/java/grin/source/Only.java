package grin.source;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Lists for sources where a spec names just one thing. */
final class Only {
    private Only() {}

    /** The name that the user gave, else {@code user/stem}. */
    static PackageName name(Requirement requirement, String user, String stem) {
        return Objects.requireNonNullElse(requirement.options().name(), PackageName.derive(user, stem));
    }

    static Order order(Requirement requirement, PackageName name, Download download) {
        return new Order(name, requirement.spec().source(), download, requirement.options());
    }

    /** A version that is known without a download. */
    static List<Release> listed(Order order, String version) {
        return one(order, version, options -> order.download());
    }

    /** What was fetched, at its manifest's version, else at the start of its hash. */
    static List<Release> fetched(Order order, Fetched files) {
        String start = String.valueOf(files.download().sha256()).substring(0, 8);
        return fetched(order, files, Objects.requireNonNullElse(files.manifest().version(), start));
    }

    static List<Release> fetched(Order order, Fetched files, String version) {
        Download download = files.download();
        Options used = order.options();
        return one(
                order,
                version,
                options -> !download.kind().hashesFiles() || options.picksSameFiles(used)
                        ? download
                        : download.withSha256(null));
    }

    private static List<Release> one(Order order, String version, Function<Options, Download> download) {
        return List.of(
                new Release(order.name(), new Version(version), order.source(), Release.Standing.ONLY, null, download));
    }

    /** The one version that a spec's range spells, for a source that cannot list its versions. */
    static String exactVersion(Spec spec) {
        String text = spec.range().toString();
        String version = text.startsWith("=") ? text.substring(1).strip() : text;
        if (!version.matches("\\w[\\w.+-]*") || !spec.range().allows(new Version(version)) || version.endsWith(".x")) {
            throw GrinException.invalid(
                    "its source cannot list versions, so it takes no range. Name one version, as in " + spec.source()
                            + "@1.2.3.");
        }
        return version;
    }
}
