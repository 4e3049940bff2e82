package grin.core;

import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.resolve.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds a lock's packages by what a user calls them. That may be a name, a name with a version, any other spec, or the
 * repository's part of a name alone.
 */
final class PackageLookup {
    private static final int NAMES_SHOWN = 8;

    private final Lock lock;
    private final Catalog catalog;
    private final Spec workingFolder;

    PackageLookup(Lock lock, Catalog catalog, Spec workingFolder) {
        this.lock = lock;
        this.catalog = catalog;
        this.workingFolder = workingFolder;
    }

    /** Like {@link #find}, but finding nothing is an error, which says what may have been meant. */
    List<Locked> findOrFail(String text) {
        List<Locked> found = find(text);
        if (!found.isEmpty()) {
            return found;
        }
        Spec spec = Spec.parse(text);
        List<Locked> others = spec.isByName() ? lock.versionsOf(spec.repository()) : List.of();
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                text + " is not installed. "
                        + (others.isEmpty()
                                ? suggestion(spec)
                                : "There is " + Text.joinAtMost(others, NAMES_SHOWN) + "."));
    }

    private String suggestion(Spec spec) {
        List<String> names = new ArrayList<>();
        for (Locked entry : lock.packages()) {
            names.add(spec.isByName() ? entry.name().toString() : entry.name().repo());
        }
        String near = Text.nearest(spec.target(), names);
        return (near == null ? "" : "Did you mean " + near + "? ") + "The list command shows what is installed.";
    }

    /** A short name is first taken for a repository's, and failing that for an index's. */
    List<Locked> find(String text) {
        Spec spec = Spec.parse(text).inFolder(workingFolder);
        List<Locked> found = matching(spec);
        if (spec.kind() != Spec.Kind.SHORT) {
            return found;
        }
        requireUnambiguous(text, found.stream().map(Locked::name).toList());
        return found.isEmpty()
                ? matching(catalog.expand(Requirement.of(spec)).spec().source())
                : found;
    }

    private List<Locked> matching(Spec spec) {
        List<Locked> found = new ArrayList<>(lock.packages());
        found.removeIf(entry -> !matches(spec, entry));
        return found;
    }

    /** Refuses a short name that fits several packages. */
    static void requireUnambiguous(String text, List<PackageName> fitting) {
        Set<PackageName> names = new TreeSet<>(fitting);
        if (names.size() > 1) {
            throw GrinException.invalid(
                    text + " could be " + Text.joinAtMost(List.copyOf(names), NAMES_SHOWN) + ". Write the whole name.");
        }
    }

    /** Whether the spec is this name, or the repository's part of it. */
    static boolean isCalled(PackageName name, Spec spec) {
        return spec.isByName()
                ? name.equals(spec.repository())
                : spec.kind() == Spec.Kind.SHORT && spec.target().equalsIgnoreCase(name.repo());
    }

    private static boolean matches(Spec spec, Locked entry) {
        boolean named = spec.source().equals(entry.source())
                || isCalled(entry.name(), spec)
                || (spec.isByName() && entry.answersTo(spec.repository()));
        return named
                && (spec.range().allows(entry.version())
                        || spec.range().toString().equals(entry.id().folder()));
    }
}
