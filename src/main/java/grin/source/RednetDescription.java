package grin.source;

import grin.model.PackageLayout;
import grin.model.Requirement;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The layout and the dependencies that a rednet server locked a package with. A client takes them as they are, since it
 * gets only the files that the layout kept, and may have no HTTP to look submodules up with.
 */
@API(status = API.Status.INTERNAL)
public record RednetDescription(PackageLayout layout, List<Requirement> dependencies) {}
