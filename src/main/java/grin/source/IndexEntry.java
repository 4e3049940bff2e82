package grin.source;

import grin.model.Requirement;
import java.util.List;
import org.apiguardian.api.API;

/**
 * One entry of a package index: a short name that a user can install, and the requirement that it stands for. The
 * description may be empty.
 *
 * @param provides the first parts of the module names that the package has, by which a missing {@code require} finds it
 */
@API(status = API.Status.STABLE)
public record IndexEntry(String name, String description, Requirement requirement, List<String> provides) {
    public IndexEntry {
        provides = List.copyOf(provides);
    }

    /** An entry that provides no module. */
    public IndexEntry(String name, String description, Requirement requirement) {
        this(name, description, requirement, List.of());
    }
}
