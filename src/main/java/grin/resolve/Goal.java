package grin.resolve;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.Requirement;
import java.util.List;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * What to resolve.
 *
 * @param previous what is kept while it satisfies
 * @param setAside the entries of {@code previous} that are to be chosen afresh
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
