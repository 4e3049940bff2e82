package grin.resolve;

import grin.model.Download;
import grin.model.PackageLayout;
import grin.model.Requirement;
import java.util.List;
import org.apiguardian.api.API;

/**
 * One version as it is to be installed, which is what a lock records about it.
 *
 * @param download with its hash filled in
 * @param dependencies those of its manifest and its options, and those that were inferred
 */
@API(status = API.Status.INTERNAL)
public record InstallableVersion(Download download, PackageLayout layout, List<Requirement> dependencies) {}
