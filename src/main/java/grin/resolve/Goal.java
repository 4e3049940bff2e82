package grin.resolve;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.Requirement;
import java.util.List;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * The input of one resolution: the requirements, and the locks whose choices should be kept.
 *
 * @param direct the requirements that the user or a project has, without those of their dependencies
 * @param previous the lock so far, whose versions are kept while they meet the requirements
 * @param setAside tells which entries of {@code previous} are unlocked, so that their versions are chosen afresh
 * @param fixed a project's lock, whose choices hold whatever else is asked for
 */
@API(status = API.Status.INTERNAL)
public record Goal(List<Requirement> direct, Lock previous, Predicate<Locked> setAside, Lock fixed) {
    public Goal(List<Requirement> direct, Lock previous, Predicate<Locked> setAside) {
        this(direct, previous, setAside, Lock.EMPTY);
    }

    public Goal(List<Requirement> direct, Lock previous) {
        this(direct, previous, entry -> false);
    }
}
