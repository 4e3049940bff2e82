package grin.core;

import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Finds installed packages by what a user calls them: a name, a version, a spec, or the repository's name alone. */
final class Lookup {
    private Lookup() {}

    static List<Locked> required(Road road, String text) {
        List<Locked> found = installed(road, text);
        if (!found.isEmpty()) {
            return found;
        }
        Spec spec = Spec.parse(text);
        List<Locked> others = spec.isByName() ? road.state().lock().versionsOf(spec.repository()) : List.of();
        throw new GrinException(
                GrinException.Kind.NOT_FOUND,
                text + " is not installed. "
                        + (others.isEmpty() ? guess(road, spec) : "There is " + Text.some(others, 8) + "."));
    }

    private static String guess(Road road, Spec spec) {
        List<String> names = new ArrayList<>();
        for (Locked entry : road.state().lock().packages()) {
            names.add(spec.isByName() ? entry.name().toString() : entry.name().repo());
        }
        String near = Text.nearest(spec.target(), names);
        return (near == null ? "" : "Did you mean " + near + "? ") + "The list command shows what is installed.";
    }

    static List<Locked> installed(Road road, String text) {
        Lock lock = road.state().lock();
        Spec spec = Spec.parse(text).inFolder(road.setup.workingFolder());
        List<Locked> found = new ArrayList<>(lock.packages());
        found.removeIf(entry -> !matches(spec, entry));
        if (spec.kind() != Spec.Kind.SHORT) {
            return found;
        }
        checkOneName(text, found.stream().map(Locked::name).toList());
        if (found.isEmpty()) {
            Spec indexed = road.supply.expand(Requirement.of(spec)).spec().source();
            found.addAll(lock.packages());
            found.removeIf(entry -> !matches(indexed, entry));
        }
        return found;
    }

    /** Refuses a short name that fits several packages. */
    static void checkOneName(String text, List<PackageName> fitting) {
        Set<PackageName> names = new TreeSet<>(fitting);
        if (names.size() > 1) {
            throw GrinException.invalid(
                    text + " could be " + Text.some(List.copyOf(names), 8) + ". Write the whole name.");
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
