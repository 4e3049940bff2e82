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

/**
 * Builds the list of releases for a source that has no versions to choose from, such as an address, a path or a paste.
 * The list always holds exactly one release.
 */
final class SingleRelease {
    private SingleRelease() {}

    /** Returns the name that the user gave the package, or else {@code user/stem}. */
    static PackageName packageName(Requirement requirement, String user, String stem) {
        return Objects.requireNonNullElse(requirement.options().name(), PackageName.derive(user, stem));
    }

    /** Lists a release whose version is known without downloading it. */
    static List<Release> withoutFetching(FetchRequest request, String version) {
        return listOf(request, version, options -> request.download());
    }

    /** Lists a release that has been fetched. Its version is the manifest's, or else the first digits of its hash. */
    static List<Release> ofFetched(FetchRequest request, Fetched files) {
        String shortHash = String.valueOf(files.download().sha256()).substring(0, 8);
        return ofFetched(
                request, files, Objects.requireNonNullElse(files.manifest().version(), shortHash));
    }

    static List<Release> ofFetched(FetchRequest request, Fetched files, String version) {
        Download download = files.download();
        Options fetchedWith = request.options();
        return listOf(
                request,
                version,
                options -> !download.kind().hashesFiles() || options.picksSameFiles(fetchedWith)
                        ? download
                        : download.withSha256(null));
    }

    private static List<Release> listOf(FetchRequest request, String version, Function<Options, Download> download) {
        return List.of(new Release(
                request.name(), new Version(version), request.source(), Release.Standing.ONLY, null, download));
    }

    /** Returns the one version that a spec's range names, and fails if the range is anything broader. */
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
