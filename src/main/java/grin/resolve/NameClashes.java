package grin.resolve;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import org.apiguardian.api.API;

/**
 * Sees to it that two sources never share a package's name unnoticed. A name that Grin makes from a file's name, such as
 * {@code url/main}, can easily come from two unrelated places, and then one package would take the other's place.
 */
@API(status = API.Status.INTERNAL)
public final class NameClashes {
    private NameClashes() {}

    /** Fails if two requirements of one command, which both lead to this name, are on different sources. */
    public static void checkTogether(Requirement first, Requirement second, PackageName name) {
        if (!isSameOrigin(first.spec(), second.spec())
                && !first.spec().range().isPin()
                && !second.spec().range().isPin()) {
            throw clash(name, first.spec(), second.spec(), "");
        }
    }

    /** Fails if a requirement would replace one on another source only because Grin made up the same name for both. */
    public static void checkReplacing(Lock lock, Requirement requirement, PackageName name) {
        Spec spec = requirement.spec();
        // A path's name is its manifest's, unless it is below local/.
        boolean nameWasGiven =
                requirement.name() != null || (spec.isPath() && !name.user().equals("local"));
        for (Locked entry : lock.versionsOf(name)) {
            boolean wasAskedFor = lock.isDirect(entry.id())
                    && entry.download() != null
                    && !entry.id().isDev();
            if (wasAskedFor && !nameWasGiven && !isSameOrigin(entry.source(), spec)) {
                throw clash(name, entry.source(), spec, ", or replace the first with --name " + name);
            }
        }
    }

    /** Looks at the names that a new lock gives to new sources. */
    static void check(Lock lock, Lock previous, Listener listener) {
        for (Locked entry : lock.packages()) {
            Locked before = previous.get(entry.id());
            if (entry.id().isDev() || (before != null && isSameOrigin(before.source(), entry.source()))) {
                continue;
            }
            for (Locked other : lock.versionsOf(entry.name())) {
                if (!areRivals(entry, other)
                        || entry.source().isByName()
                        || other.source().isByName()) {
                    continue;
                }
                if (lock.isDirect(entry.id()) && lock.isDirect(other.id())) {
                    throw clash(entry.name(), other.source(), entry.source(), "");
                }
                listener.warning(
                        "Two sources are called " + entry.name() + ". Both are installed, and each dependent gets"
                                + " its own. To tell them apart, give one another name with --name user/repo.");
            }
            for (Locked replaced : previous.versionsOf(entry.name())) {
                boolean isGone =
                        lock.get(replaced.id()) == null || replaced.id().equals(entry.id());
                if (isGone
                        && previous.isDirect(replaced.id())
                        && replaced.download() != null
                        && areRivals(entry, replaced)) {
                    listener.note(entry.name() + " now comes from " + entry.source() + ", in place of "
                            + replaced.source() + ".");
                }
            }
        }
    }

    private static boolean areRivals(Locked entry, Locked other) {
        return entry.name().equals(other.name())
                && !other.id().isDev()
                && !isSameOrigin(entry.source(), other.source());
    }

    /** Whether two specs differ at most in the version or ref that they ask for. */
    private static boolean isSameOrigin(Spec a, Spec b) {
        return withoutVersion(a).equals(withoutVersion(b));
    }

    private static Spec withoutVersion(Spec spec) {
        int ref = spec.kind() == Spec.Kind.PREFIXED ? spec.target().indexOf('#') : -1;
        return new Spec(
                spec.kind(), ref < 0 ? spec.target() : spec.target().substring(0, ref), Range.ANY, null, spec.file());
    }

    private static GrinException clash(PackageName name, Spec first, Spec second, String otherWay) {
        return new GrinException(
                GrinException.Kind.CONFLICT,
                first + " and " + second + " would both be called " + name
                        + ". Give one another name with --name user/repo" + otherWay + ".");
    }
}
